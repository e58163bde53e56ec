"""What is special about the zip for Windows. .ci/windows runs this under Wine.

SBCHECK_NATIVE is the command for this system, and SBCHECK_LABELLED lists folders of captures.
"""

import gzip
import json
import os
import pty
import re
import subprocess

from pcapng import commented
from support import BUILD, ERROR, FAIL, FAILING, PASS, PASSING, CommandTest


class Windows(CommandTest):
    def cmd(self, line):
        """Runs the line as a batch file, and returns what it prints."""
        self.write("sbcheck.exe", BUILD / "sbcheck.exe")
        self.write("line.bat", f"@{line}\r\n")
        return subprocess.run(["wine", "cmd", "/c", "line.bat"], cwd=self.folder, text=True,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT).stdout

    def test_the_zip_has_all_that_it_needs(self):
        self.sbcheck(r"pcaps\STOP-8\pass.pcap", cwd=BUILD, status=PASS)
        for name in "LICENSE", "docs/install.md", "licences/glib2.0.txt", "rules/STOP-8.yaml":
            self.assertTrue((BUILD / name).is_file(), name)

    def test_every_report_is_that_of_the_native_command(self):
        for folder in os.environ["SBCHECK_LABELLED"].split(os.pathsep):
            for options in ["-V"], ["--tc", "none"]:
                with self.subTest(folder, options=options):
                    native = subprocess.run([os.environ["SBCHECK_NATIVE"], ".", "-Tjson", *options],
                                            cwd=folder, stdout=subprocess.PIPE).stdout
                    expected = json.loads(native)["captures"]
                    self.assertGreater(len(expected), 100)
                    actual = self.captures(".", *options, cwd=folder)
                    for ours, theirs in zip(actual, expected, strict=True):
                        if ours["file"].endswith(".gz"):
                            self.assertIn("libwiretap", ours["error"])
                        else:
                            self.assertEqual(ours, theirs)

    def test_backslashes_spaces_and_other_alphabets(self):
        self.write("Prüfung 1/STOP-8/Σεισμός 地震.pcap", FAILING)
        [capture] = self.captures(r"Prüfung 1\STOP-8\Σεισμός 地震.pcap", "--report",
                                  r"Prüfung 1\報告.json", "-w", r".\Prüfung 1\複製.pcapng")
        self.assertEqual((capture["file"], capture["test_case"], capture["verdict"]),
                         ("Prüfung 1/STOP-8/Σεισμός 地震.pcap", "STOP-8", "fail"))
        report = json.loads((self.folder / "Prüfung 1/報告.json").read_bytes())
        self.assertEqual(report["captures"], [capture])
        self.sbcheck(r"Prüfung 1\複製.pcapng", status=FAIL)

    def test_a_drive_letter_in_a_plan_and_a_setting(self):
        folder = "Z:" + str(self.folder).replace("/", "\\")
        self.write("a.pcap", FAILING)
        self.write("mmes.txt", "198.51.100.1")
        self.write("plans/plan.csv", f"file,test_case\r\n{folder}\\a.pcap,STOP-8\r\n")
        self.sbcheck("--plan", r"plans\plan.csv", "-o", f"mmes:@{folder}\\mmes.txt", status=FAIL)

    def test_wildcards_from_cmd(self):
        for name in "day 1/a.pcap", "day 2/B.PCAP", "day 2/c.pcapng":
            self.write(name, PASSING)
        said = self.cmd(r'sbcheck -q "day ?\*.pcap"')
        self.assertEqual(re.findall(r"day \d/\S+", said), ["day 1/a.pcap", "day 2/B.PCAP"])
        self.assertIn("No such file", self.sbcheck("*.cap", status=ERROR).stderr)

    def test_the_standard_streams_are_binary(self):
        self.write("a.pcapng", commented(FAILING.read_bytes(), {0: "tc:STOP-8 # \r\n\x1a"}))
        self.cmd("sbcheck - -w - < a.pcapng > b.pcapng")
        self.assertEqual(self.captures("b.pcapng", status=FAIL)[0]["runs"],
                         self.captures("a.pcapng")[0]["runs"])

    def test_a_redirected_file_is_known_for_what_it_is(self):
        self.write("a.pcap", PASSING)
        self.assertIn("one of the inputs", self.cmd("sbcheck - -w a.pcap < a.pcap"))
        self.assertIn("one of the inputs", self.cmd("sbcheck a.pcap >> a.pcap"))
        self.assertIn("two outputs", self.cmd("sbcheck a.pcap --report a.json > a.json"))
        self.assertEqual((self.folder / "a.pcap").read_bytes(), PASSING.read_bytes())

    def test_the_console_shows_other_alphabets(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, terminal)
        self.sbcheck("-q", self.write("Σεισμός.pcap", PASSING).name, stdout=terminal)
        os.write(terminal, b"\0")
        shown = b""
        while b"\0" not in shown:
            shown += os.read(reader, 4096)
        self.assertIn("Σεισμός.pcap", re.sub(r"\x1b\[[?\d;]*[a-zA-Z]", "", shown.decode()))

    def test_it_reads_what_wireshark_saves_and_says_what_it_cannot(self):
        subprocess.run(["editcap", "-a", "1:tc:STOP-8", FAILING, self.folder / "a.pcapng"],
                       check=True)
        self.assertEqual(self.captures("a.pcapng", status=FAIL)[0]["test_case"], "STOP-8")
        self.write("a.pcap.gz", gzip.compress(PASSING.read_bytes()))
        self.assertIn("libwiretap", self.sbcheck("a.pcap.gz", status=ERROR).stderr)
