"""The command line: options, settings, exit status, and what it says when they are wrong."""

import json
import os
import pty
import re
import struct
import subprocess

from support import (ERROR, FAIL, FAILING, INCONCLUSIVE, PASS, PASSING, ROOT, SBCHECK, CommandTest,
                     failures, posix_only)


class Verdicts(CommandTest):
    def test_each_verdict_has_its_status(self):
        for capture, case, verdict, status in [(PASSING, "STOP-8", "pass", PASS),
                                               (FAILING, "stop8", "fail", FAIL),
                                               (PASSING, "Error_2", "inconclusive", INCONCLUSIVE)]:
            with self.subTest(verdict):
                [judged] = self.captures("-r", capture, "--tc", case, status=status)
                self.assertEqual(judged["verdict"], verdict)

    def test_strict_does_not_pass_what_is_unchecked(self):
        self.assertIn("unchecked", self.sbcheck(PASSING, "-q", status=PASS).stdout)
        self.sbcheck(PASSING, "--strict", status=INCONCLUSIVE)

    def test_a_setting_is_checked(self):
        [judged] = self.captures(PASSING, "-o", "period=4000", status=FAIL)
        self.assertEqual([check["ie"] for check in failures(judged)], ["Repetition-Period"])

    def test_an_iteration_is_checked(self):
        iteration = self.captures(PASSING)[0]["runs"][0]["iteration"]
        self.sbcheck(PASSING, "--iteration", iteration, status=PASS)
        self.sbcheck(PASSING, "--iteration", iteration % 2 + 1, status=FAIL)

    def test_a_waiver_shows_its_reason(self):
        [check] = failures(self.captures(FAILING)[0])
        done = self.sbcheck(FAILING, "-o", f"waive:{check['id']}=agreed in May", status=PASS)
        self.assertIn("agreed in May", done.stdout)
        self.assertEqual(done.stderr, "")

    def test_an_unknown_waiver_only_warns(self):
        done = self.sbcheck(PASSING, "-o", "waive:stop.Serial-Numbr.value=x", status=PASS)
        self.assertRegex(done.stderr, r"\Asbcheck: warning: .*stop\.Serial-Number\.value.*\n\Z")

    def test_quiet_and_verbose(self):
        quiet, plain, verbose = (self.sbcheck(PASSING, *flags).stdout.count("\n")
                                 for flags in (["-q"], [], ["-V"]))
        self.assertEqual(quiet, 1)
        self.assertLess(plain, verbose)

    def test_messages_give_no_verdict(self):
        self.assertIn("Serial-Number", self.sbcheck(FAILING, "--messages", status=PASS).stdout)
        self.write("silent.pcap", PASSING.read_bytes()[:24])
        self.sbcheck("silent.pcap", "--messages", status=INCONCLUSIVE)

    def test_standard_input(self):
        done = self.sbcheck("-", "--tc", "STOP-8", "-T", "json", input=FAILING.read_bytes(),
                            encoding=None, status=FAIL)
        [piped], [read] = json.loads(done.stdout)["captures"], self.captures(FAILING)
        self.assertEqual((piped["sha256"], piped["runs"]), (read["sha256"], read["runs"]))


class Recognition(CommandTest):
    def case_of(self, name, *arguments, **options):
        self.write(name, PASSING)
        [judged] = self.captures(*(arguments or [name]), **options)
        return judged["test_case"], judged["chosen_by"]

    def test_the_nearest_folder_outranks_the_file_name(self):
        for name, expected in {
            "stop8_it3.pcapng": ("STOP-8", "file-name"),
            "STOP-8/start1.pcap": ("STOP-8", "folder"),
            "START-1/stop_7 again/a.pcap": ("STOP-7", "folder"),
            "STOP-6/monday/a.pcap": ("STOP-6", "folder"),
            "release-update-2/monday/a.pcap": (None, None),
            "STOP-8/../a.pcap": (None, None),
        }.items():
            with self.subTest(name):
                self.assertEqual(self.case_of(name), expected)

    def test_folders_that_are_searched_need_only_mention_the_case(self):
        self.assertEqual(self.case_of("STOP-8 again/monday/a.pcap", "."), ("STOP-8", "folder"))

    def test_the_working_folder_counts(self):
        self.assertEqual(self.case_of("STOP-8/a.pcap", "a.pcap", cwd=self.folder / "STOP-8"),
                         ("STOP-8", "folder"))

    def test_the_option_outranks_the_path(self):
        self.assertEqual(self.case_of("STOP-7/a.pcap", ".", "--tc=stop8"), ("STOP-8", "option"))
        self.assertEqual(self.case_of("STOP-7/a.pcap", ".", "--tc=none"), (None, None))

    def test_with_no_case_a_run_lists_those_that_it_satisfies(self):
        [judged] = self.captures(self.write("a.pcap", PASSING), status=PASS)
        self.assertIn("STOP-8", judged["runs"][0]["satisfies"])

    def test_a_name_pins_no_iteration(self):
        [judged] = self.captures(self.write("stop8_it9.pcap", PASSING), status=PASS)
        self.assertIsNone(judged["iteration"])


class Refusals(CommandTest):
    def test_bad_files(self):
        self.write("empty.pcap", b"")
        self.write("notes.pcap", "Not a capture at all, only some notes.\n")
        self.assert_refused(["missing.pcap"], "missing.pcap", "No such file")
        self.assert_refused(["empty.pcap"], "empty.pcap", "empty")
        self.assert_refused(["notes.pcap"], "notes.pcap", "not")
        self.assert_refused(["-"], "standard input", "empty")

    def test_a_capture_past_a_limit(self):
        packet = b""
        for _ in range(40):  # IP in IP
            packet = struct.pack(">BxH4xBB10x", 0x45, 20 + len(packet), 64, 4) + packet
        header = struct.pack("<IHH8xII", 0xa1b2c3d4, 2, 4, 65535, 101)
        self.write("deep.pcap", header + struct.pack("<8xII", len(packet), len(packet)) + packet)
        self.assert_refused(["deep.pcap"], "deep.pcap: frame 1:", "tunnels")

    def test_wrong_usage(self):
        for arguments, words in [
            (["--tc", "STPO-8"], '"STOP-8"'),
            (["--tc", "STOP-8", "--tc", "STOP-7"], "twice"),
            (["--tc", ""], "empty"),
            (["--tc"], "--tc needs its ID"),
            (["-o", "perod:60"], '"period"'),
            (["-o", "period:soon"], '"soon"'),
            (["-o", "period"], "period:SECONDS"),
            (["-o", "waive:stop.Serial-Number.value"], "no reason"),
            (["-o", "cells:@nowhere.txt"], "nowhere.txt"),
            (["--iteration", "0"], '"0"'),
            (["--iteration", "10"], "its last is 9"),
            (["--iteration", "1", "--tc", "none"], "needs a test case"),
            (["--iteration", "1", "--tc", "ERROR-6"], "has no iterations"),
            (["--stirct"], "--strict"),
            (["--strict=yes"], "takes no value"),
            (["-Z"], "-Z"),
            (["-T", "jsno"], "json"),
            (["-T", "html", "--messages"], "text or json"),
            (["--report", "a.pdf"], "a.pdf"),
            (["--rules", "nowhere"], "nowhere"),
            (["--list"], "no capture"),
            (["-", "-"], "only once"),
        ]:
            with self.subTest(arguments):
                self.assert_refused([PASSING, *arguments], words)
        self.assert_refused([], "no capture is named")
        self.assert_refused(["--explain", "STOP-88"], "STOP-8")
        self.assert_refused(["--list", "-T", "csv"], "markdown")

    def test_the_habits_of_tshark_get_an_answer(self):
        for words, answer in [
                ("-i eth0", "| sbcheck -r -"), ("-qieth0", "-i; sbcheck does not"),
                ("-Y sbcap", "--frames"), ("-z expert", "-T csv"), ("--case=STOP-8", "--tc"),
                ("-d sctp.port==5000,sbcap", "-o port:5000"), ("-T fields", "-T csv"),
                ("--html out.html", "--report FILE.html"), ("-w out.html", "--report out.html"),
                ("-o sbcheck.tc:STOP-8", "--tc"), ("-o sctp.checksum:none", "Wireshark's"),
                ("-iteration 3", "did you mean --iteration?")]:
            self.assert_refused([PASSING, *words.split()], answer)
        [judged] = self.captures(PASSING, "-o", "sbcheck.period:10")
        self.assertEqual(judged["settings"]["period"], "10")

    def test_nothing_from_outside_reaches_the_terminal_as_it_is(self):
        for arguments in (["\x1b[2J\n.pcap"], [PASSING, "--tc", "\x1b[2J"], ["--\x1b[2J"],
                          [PASSING, "-o", "gs:\x1b[2J\n"]):
            with self.subTest(arguments):
                self.assert_refused(arguments, r"\x1b[2J")


class Information(CommandTest):
    def test_the_lists_agree(self):
        cases = json.loads(self.sbcheck("--list", "-T", "json", status=PASS).stdout)["cases"]
        lines = self.sbcheck("--list", status=PASS).stdout.splitlines()
        catalogue = self.sbcheck("--list", "-T", "markdown", status=PASS).stdout
        self.assertEqual([line.split()[0] for line in lines], [case["id"] for case in cases])
        self.assertEqual([case["id"] for case in cases if case["id"] not in catalogue], [])
        self.assertEqual([len(c["iterations"]) for c in cases if c["id"] == "STOP-8"], [9])

    def test_explain(self):
        self.assertIn("Stop-All-Indicator", self.sbcheck("--explain", "stop8", status=PASS).stdout)

    def test_version(self):
        self.assertRegex(self.sbcheck("--version", status=PASS).stdout,
                         r"\Asbcheck \d+\.\d+\.\d+\nWith(out)? libwiretap")

    def test_the_manuals_have_every_option_and_setting(self):
        usage = self.sbcheck("--help", status=PASS).stdout
        options = re.findall(r"^  ... (--\w+)", usage, re.M)
        keys = re.findall(r"^  (\w+):", usage, re.M)
        self.assertLessEqual({"--tc", "--report", "period", "port"}, {*options, *keys})
        manual = (ROOT / "docs/command.md").read_text("utf-8")
        page = (ROOT / "verifier/cli/sbcheck.1.in").read_text("utf-8").replace("\\-", "-")
        self.assertEqual([o for o in options if f"`{o}" not in manual or o not in page], [])
        self.assertEqual([k for k in keys if f"`{k}`" not in manual or f" {k}:" not in page], [])

    def test_completion(self):
        script = '. "$1"; shift; _sbcheck "$@"; echo "${COMPREPLY[*]}"'
        for previous, current, expected in [("x", "--str", "--strict"), ("-T", "ju", "junit"),
                                            ("--tc", "stop-8", "STOP-8"), ("-o", "ti", "timeout:")]:
            with self.subTest(current):
                offered = subprocess.check_output(
                    ["bash", "-c", script, "bash", ROOT / "verifier/cli/sbcheck.bash", SBCHECK,
                     current, previous], text=True)
                self.assertEqual(offered.strip(), expected)


class Terminal(CommandTest):
    def on_a_terminal(self, stream, *arguments, **variables):
        """What the command shows when that stream is a terminal."""
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        environment = {**os.environ, "TERM": "xterm", "NO_COLOR": "", **variables}
        self.sbcheck("-q", *arguments, env=environment, **{stream: terminal})
        os.write(terminal, b"\0")
        shown = b""
        while not shown.endswith(b"\0"):
            shown += os.read(reader, 4096)
        os.close(terminal)
        return shown[:-1].decode()

    @posix_only("a terminal that nothing redraws")
    def test_colour_only_on_a_terminal(self):
        self.assertIn("\x1b[", self.on_a_terminal("stdout", FAILING))
        self.assertNotIn("\x1b", self.on_a_terminal("stdout", FAILING, NO_COLOR="1"))
        self.assertNotIn("\x1b", self.sbcheck(FAILING, status=FAIL).stdout)

    def test_a_report_has_no_colour(self):
        self.on_a_terminal("stdout", FAILING, "--report", "a.txt")
        self.assertNotIn(b"\x1b", (self.folder / "a.txt").read_bytes())

    @posix_only("a terminal that nothing redraws")
    def test_progress_only_on_a_terminal_and_wiped_at_the_end(self):
        self.assertRegex(self.on_a_terminal("stderr", PASSING, FAILING),
                         r"\A\rjudged 0 of 2.*\r +\r\Z")
        self.assertEqual(self.on_a_terminal("stderr", PASSING), "")
        self.assertEqual(self.sbcheck(PASSING, FAILING).stderr, "")

    def test_it_does_not_wait_for_a_capture_to_be_typed(self):
        reader, terminal = pty.openpty()
        self.addCleanup(os.close, reader)
        self.addCleanup(os.close, terminal)
        self.assertIn("terminal", self.sbcheck("-", stdin=terminal, status=ERROR).stderr)
