"""Wireshark's real window under Xvfb, driven with the keyboard."""

import hashlib
import os
import shutil
import subprocess
import time
import unittest

from support import FAILING
from wireshark import PluginTest

PROGRAMS = ["wireshark", "Xvfb", "xdotool"]


@unittest.skipUnless(all(map(shutil.which, PROGRAMS)), "needs " + ", ".join(PROGRAMS))
class Window(PluginTest):
    def launch(self, command, **options):
        process = subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=self.folder, **options)
        self.addCleanup(process.__exit__, None, None, None)
        self.addCleanup(process.terminate)
        return process

    def open(self, capture):
        server = self.launch(["Xvfb", "-displayfd", "1", "-nolisten", "tcp", "-screen", "0",
                              "1280x800x24"], stdout=subprocess.PIPE, text=True)
        self.display = ":" + server.stdout.readline().strip()
        self.launch(self.command_as_user("wireshark", "-n", "-r", capture, DISPLAY=self.display,
                                         WIRESHARK_PLUGIN_DIR=self.plugins))
        self.window = self.find(capture.name)

    def xdotool(self, *words):
        return subprocess.run(["xdotool", *words], env={**os.environ, "DISPLAY": self.display},
                              stdout=subprocess.PIPE, text=True, timeout=60, check=True).stdout

    def find(self, title):
        return self.xdotool("search", "--sync", "--onlyvisible", "--name", title).split()[0]

    def choose(self, *keys):
        """An item of Tools > sbcheck. There is no window manager."""
        self.xdotool("windowfocus", "--sync", self.window, "sleep", "1",
                     "key", "--delay", "300", "alt+t", "s", *keys)

    def save(self, report):
        self.choose("s")
        self.xdotool("windowfocus", "--sync", self.find("Save sbcheck Report"), "sleep", "0.5",
                     "key", "Return")
        for _ in range(300):
            if report.exists():
                break
            time.sleep(0.1)
        return report.read_text()

    def test_from_opening_a_sample_to_a_saved_report(self):
        capture = self.write("STOP-8/a.pcap", FAILING)
        capture.parent.chmod(0o777)
        self.open(capture)
        report = self.save(capture.with_name("a.html"))
        self.assertIn(hashlib.sha256(FAILING.read_bytes()).hexdigest(), report)
        self.assertEqual(report, self.sbcheck(capture, "-T", "html").stdout)

        self.choose("t", "p")
        self.assertRegex(self.save(capture.with_name("a-2.html")),
                         "<h1>.*only the protocol was checked")
