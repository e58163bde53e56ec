"""A pipe that stays open, with a terminal to watch it on."""

import json
import os
import pty
import select
import signal
import subprocess

from pcapng import commented, records
from support import FAIL, FAILING, SBCHECK, CommandTest, posix_only


@posix_only("a pipe that can be polled")
class OpenPipe(CommandTest):
    def start(self, *arguments):
        self.terminal, far_end = pty.openpty()
        self.addCleanup(os.close, self.terminal)
        self.addCleanup(os.close, far_end)
        self.seen = b""
        self.process = subprocess.Popen(
            [SBCHECK, "-r", "-", "-T", "json", *arguments], cwd=self.folder, bufsize=0,
            stdin=subprocess.PIPE, stdout=subprocess.PIPE,
            stderr=far_end,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(self.process.__exit__, None, None, None)
        self.addCleanup(self.process.kill)

    def await_words(self, words):
        while words.encode() not in self.seen:
            self.assertTrue(select.select([self.terminal], [], [], 30)[0], self.seen)
            self.seen += os.read(self.terminal, 1 << 16)

    def interrupt(self):
        self.process.send_signal(signal.SIGINT)
        report = json.load(self.process.stdout)
        self.assertEqual(self.process.wait(30), FAIL)
        return report["captures"][0]

    def test_messages_and_failures_show_as_they_come(self):
        data = FAILING.read_bytes()
        packets = list(records(data))
        self.start("--tc=STOP-8", "--report=a.html", "-w", "a.pcapng")
        self.process.stdin.write(data[:24] + b"".join(packets[:8]))
        self.await_words("Write-Replace-Warning-Response")
        self.assertNotIn(b"FAIL", self.seen)
        self.process.stdin.write(b"".join(packets[8:]))
        self.await_words("stop.Serial-Number.value")
        self.await_words("Stop-Warning-Indication")
        self.assertEqual(self.seen.count(b"Write-Replace-Warning-Request"), 1)
        capture = self.interrupt()
        [whole] = self.captures(FAILING)
        self.assertEqual((capture["sha256"], capture["runs"]), (whole["sha256"], whole["runs"]))
        self.assertIn("</html>", (self.folder / "a.html").read_text())
        self.assertEqual(self.captures("a.pcapng")[0]["runs"], whole["runs"])

    def test_a_marker_gives_the_case(self):
        self.start()
        self.process.stdin.write(commented(FAILING.read_bytes(), {0: "tc:STOP-8"}))
        self.await_words("stop.Serial-Number.value")
        self.assertEqual(self.interrupt()["test_case"], "STOP-8")

    def test_a_pipe_that_ends_shows_nothing_more(self):
        self.start("--tc=STOP-8")
        self.process.communicate(FAILING.read_bytes())
        self.assertEqual(self.process.returncode, FAIL)
        self.assertFalse(select.select([self.terminal], [], [], 0)[0])
