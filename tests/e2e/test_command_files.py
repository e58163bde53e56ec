"""The files of a batch: folders, ring buffers, and outputs that lose nothing."""

import gzip
import json
import os
import resource
import signal
import struct
import subprocess
import unittest

from support import (ERROR, FAIL, FAILING, INCONCLUSIVE, PASS, PASSING, ROOT, SBCHECK, SCENARIO,
                     CommandTest, failures, posix_only, sbcheck)

HAS_WIRETAP = "With libwiretap" in sbcheck("--version").stdout


def pieces_of(path, count):
    """A little-endian pcap file, cut into that many."""
    data = path.read_bytes()
    packets, at = [], 24
    while at < len(data):
        size = 16 + struct.unpack_from("<I", data, at + 8)[0]
        packets.append(data[at:at + size])
        at += size
    ends = [len(packets) * n // count for n in range(count + 1)]
    return [data[:24] + b"".join(packets[start:end]) for start, end in zip(ends, ends[1:])]


class Batches(CommandTest):
    def names(self, *arguments, **options):
        return [capture["file"] for capture in self.captures(*arguments, **options)]

    def test_the_worst_status_wins_and_all_are_judged(self):
        self.write("ERROR-2/a.pcap", PASSING)
        self.sbcheck(PASSING, "ERROR-2/a.pcap", status=INCONCLUSIVE)
        self.sbcheck(FAILING, "ERROR-2/a.pcap", PASSING, status=FAIL)
        judged = self.captures("missing.pcap", FAILING, PASSING, status=ERROR)
        self.assertIn("No such file", judged[0]["error"])
        self.assertEqual([capture["verdict"] for capture in judged[1:]], ["fail", "pass"])

    def test_the_order_is_natural_and_the_same_on_any_number_of_cores(self):
        names = [f"in/{folder}/{n}.pcap" for folder in ("a", "a-2", "a-10") for n in range(40)]
        for index, name in reversed(list(enumerate(names))):
            self.write(name, FAILING if index % 7 else PASSING)
        self.assertEqual(self.names("in"), names)
        outputs = {self.sbcheck("in", "--tc", "STOP-8", "-j", jobs).stdout for jobs in (1, 2, 9)}
        self.assertEqual(len(outputs), 1)

    def test_a_folders_other_files_are_skipped(self):
        for name in ("no extension", "a.PCAP07", ".git/b.pcap"):
            self.write(name, PASSING)
        for name, content in {"notes.txt": "x", "empty": "", "alert.cap": "<alert/>",
                              "._a.pcap": b"\0\5\x16\7", "a.pcap.json": "{}"}.items():
            self.write(name, content)
        os.mkfifo(self.folder / "pipe.pcap")
        (self.folder / "loop").symlink_to(".")
        (self.folder / "dangling").symlink_to("nowhere")
        self.assertEqual(self.names(".", status=PASS), ["./a.PCAP07", "./no extension"])
        self.assertEqual(self.sbcheck(".").stderr, "")

    @unittest.skipUnless(HAS_WIRETAP, "built without libwiretap")
    def test_compressed_files_are_told_by_their_content(self):
        self.write("trace.gz", gzip.compress(PASSING.read_bytes()))
        self.write("log.gz", gzip.compress(b"The CBC has started.\n" * 50))
        self.write("report.json.gz", gzip.compress(b'{"schema": 1}'))
        self.assertEqual(self.names(".", status=PASS), ["./trace.gz"])

    def test_a_linked_folder_is_searched_once_under_its_real_name(self):
        self.write("in/run3/a.pcap", PASSING)
        self.write("elsewhere/b.pcap", PASSING)
        (self.folder / "in/latest").symlink_to("run3")
        (self.folder / "in/more").symlink_to("../elsewhere")
        self.assertEqual(self.names("in"), ["in/more/b.pcap", "in/run3/a.pcap"])

    def test_a_bad_capture_in_a_folder_is_an_error(self):
        self.write("a.pcap", PASSING)
        self.write("b.pcap", b"")
        self.write("c.pcapng", "<html>Please log in</html>")
        judged = self.captures(".", status=ERROR)
        self.assertEqual([bool(capture["error"]) for capture in judged], [False, True, True])

    @posix_only("symbolic links")
    def test_so_is_a_link_to_nothing(self):
        self.write("a.pcap", PASSING)
        (self.folder / "d.pcap").symlink_to("nowhere")
        self.assertIn("No such file", self.captures(".", status=ERROR)[1]["error"])

    def test_a_folder_with_no_capture_is_an_error(self):
        self.write("in/notes.txt", "x")
        self.assertIn("in: this folder holds no capture", self.sbcheck("in", status=ERROR).stderr)

    def test_our_own_outputs_are_not_judged(self):
        self.write("a.pcap", PASSING)
        for _ in range(2):
            arguments = [".", "-w", "b.pcapng", "--report", "c.json", "--report", "d.html"]
            self.assertEqual(self.names(*arguments, status=PASS), ["./a.pcap"])
        self.assertIn("b.pcapng: skipped", self.sbcheck(".").stderr)
        self.assertEqual(self.names("b.pcapng", status=PASS), ["b.pcapng"])


class Merging(CommandTest):
    def setUp(self):
        super().setUp()
        # The ring has wrapped round, so the names are not in the order of time.
        self.pieces = ["STOP-8/ring.pcap1", "STOP-8/ring.pcap2", "STOP-8/ring.pcap0"]
        for name, content in zip(self.pieces, pieces_of(FAILING, 3)):
            self.write(name, content)

    def test_pieces_give_the_findings_of_the_whole(self):
        [whole] = self.captures(FAILING)
        for named in (["STOP-8"], self.pieces[::-1], ["STOP-8", self.pieces[0]]):
            with self.subTest(named):
                [merged] = self.captures("--merge", *named, status=FAIL)
                self.assertEqual([piece["file"] for piece in merged["merged"]], self.pieces)
                self.assertEqual(merged["runs"], whole["runs"])

    def test_the_copy_is_numbered_as_the_report_is(self):
        [merged] = self.captures("--merge", "STOP-8", "-w", "stop8.pcapng")
        self.assertEqual(failures(self.captures("stop8.pcapng")[0]), failures(merged))

    def test_a_piece_may_be_piped(self):
        self.sbcheck("--merge", "-", *self.pieces[:2], input=pieces_of(FAILING, 3)[2],
                     encoding=None, status=FAIL)

    def test_a_bad_piece_spoils_the_whole(self):
        self.assert_refused(["--merge", "STOP-8", "gone.pcap"], "gone.pcap")
        self.assert_refused(["--merge", "STOP-8", self.write("start1.pcap", PASSING)], "--tc")


class Outputs(CommandTest):
    def contents(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def test_a_report_is_what_standard_output_would_get(self):
        formats = {"a.txt": "text", "a.json": "json", "a.xml": "junit", "a.html": "html",
                   "a.md": "markdown", "a.csv": "csv"}
        self.sbcheck(FAILING, "-q", *(f"--report={name}" for name in formats), status=FAIL)
        for name, form in formats.items():
            with self.subTest(form):
                self.assertEqual((self.folder / name).read_bytes(),
                                 self.sbcheck(FAILING, "-T", form, encoding=None).stdout)

    def test_no_input_is_written_over(self):
        self.write("a.pcap", PASSING)
        self.write("plan.csv", "file,period,cap\na.pcap,bad,alert.xml\n")
        self.write("lab.txt", "cells: @cells.csv\n")
        self.write("cells.csv", "001-01:1\n")
        self.write("alert.xml", "<broken")
        self.write("mine/STOP-8.yaml", ROOT / "rules/STOP-8.yaml")
        (self.folder / "soft.html").symlink_to("a.pcap")
        (self.folder / "rule.md").symlink_to("mine/STOP-8.yaml")
        os.link(self.folder / "a.pcap", self.folder / "hard.html")
        before = self.contents()
        inputs = ["--plan", "plan.csv", "--profile", "lab.txt", "--rules", "mine"]
        for name in ("plan.csv", "./lab.txt", "cells.csv", "alert.xml", "soft.html", "hard.html",
                     "rule.md"):
            with self.subTest(name):
                self.assert_refused([*inputs, "--report", "new.json", "--report", name], name,
                                    "one of the inputs")
        self.assert_refused(["a.pcap", "-w", "a.pcap"], "one of the inputs")
        self.assertEqual(self.contents(), before)

    @posix_only("inherited files; see windows.py")
    def test_nor_by_way_of_a_standard_stream(self):
        with open(self.write("a.pcap", PASSING), "r+b") as capture:
            self.assert_refused(["-", "-w", "a.pcap"], "one of the inputs", stdin=capture)
            self.assert_refused(["a.pcap"], "one of the inputs", stdout=capture)
        self.assertEqual((self.folder / "a.pcap").read_bytes(), PASSING.read_bytes())

    def test_other_mistakes_write_nothing(self):
        self.write("a.pcap", FAILING)
        before = self.contents()
        self.assert_refused(["-w", "a.pcap", PASSING], "did not write")
        self.assert_refused([PASSING, FAILING, "-w", "b.pcapng"], "one capture")
        self.assert_refused([PASSING, "--report", "a.md", "--report", "./a.md"], "two outputs")
        self.assert_refused([PASSING, "-T", "json", "--report", "no/a.md"], "No such file")
        self.assert_refused(["missing.pcap", "-w", "b.pcapng"], "missing.pcap")
        self.assertEqual(self.contents(), before)

    @posix_only("inherited files; see windows.py")
    def test_a_report_is_not_put_over_standard_output(self):
        with open(self.folder / "a.json", "wb") as redirected:
            self.assert_refused([PASSING, "--report", "a.json"], "two outputs", stdout=redirected)

    @posix_only("symbolic links and modes")
    def test_a_report_keeps_the_link_and_the_mode_of_the_one_before(self):
        self.write("real/a.json", "earlier").chmod(0o640)
        (self.folder / "a.json").symlink_to("real/a.json")
        self.sbcheck(PASSING, "--report", "a.json", status=PASS)
        self.assertEqual(json.loads((self.folder / "real/a.json").read_bytes())["schema"], 1)
        self.assertEqual((self.folder / "real/a.json").stat().st_mode & 0o777, 0o640)

    @posix_only("resource limits")
    def test_a_full_disk_leaves_the_earlier_file(self):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))
        for option, name in (("--report", "a.html"), ("-w", "a.pcapng")):
            self.write(name, "earlier")
            before = self.contents()
            done = self.sbcheck(PASSING, option, name, preexec_fn=limit, status=ERROR)
            self.assertIn(f"{name}: cannot write: File too large", done.stderr)
            self.assertEqual(self.contents(), before)

    @posix_only("resource limits")
    def test_lack_of_memory_or_of_threads_is_said_and_leaves_nothing(self):
        if b"__asan_init" in SBCHECK.read_bytes():
            self.skipTest("the sanitizer reserves more than any such limit")
        scenario = b"repeat 16000\n+0 cbc > mme start\n+0.01 mme > cbc start-response\ndone\n"
        self.write("a.pcap", subprocess.run([SCENARIO, "-"], input=scenario, check=True,
                                            stdout=subprocess.PIPE).stdout)
        before = self.contents()
        for megabytes in range(20, 91, 5):
            done = self.sbcheck("a.pcap", "./a.pcap", "-j2", "-q", "--report=a.html", status=ERROR,
                                preexec_fn=lambda size=megabytes << 20: resource.setrlimit(
                                    resource.RLIMIT_AS, (size, size)))
            # GLib may write too, from any thread and at any moment.
            self.assertEqual(done.stderr.count("sbcheck: out of memory; "), 1, done.stderr)
            self.assertEqual(self.contents(), before)

    def test_a_closed_pipe_is_no_pass_and_spares_the_reports(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        for arguments in ([PASSING], ["--list"], [PASSING] * 99,
                          [PASSING] * 99 + ["--report=a.json"]):
            self.assert_refused(arguments, "standard output", "Broken pipe", stdout=writer)
        self.assertEqual(len(json.loads((self.folder / "a.json").read_bytes())["captures"]), 99)

    def test_an_interruption_leaves_the_earlier_file(self):
        self.write("a.html", "earlier")
        os.mkfifo(self.folder / "live")
        before = self.contents()
        with subprocess.Popen([SBCHECK, "live", "--report", "a.html"], cwd=self.folder) as command:
            with open(self.folder / "live", "wb"):  # returns once the command reads
                command.terminate()
                self.assertEqual(command.wait(), -signal.SIGTERM)
        self.assertEqual(self.contents(), before)

    def test_a_copy_of_a_pipe_into_a_pipe(self):
        copy = self.sbcheck("-", "--tc", "STOP-8", "-w", "-", input=FAILING.read_bytes(),
                            encoding=None, status=FAIL).stdout
        [check] = failures(self.captures(self.write("stop8.pcapng", copy))[0])
        self.assertIn(check["id"].encode(), copy)
