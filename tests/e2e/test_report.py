"""Each format but HTML, read back by a parser that is not ours."""

import csv
import hashlib
import io
import json
import subprocess
import unittest
from xml.etree import ElementTree

from report_support import (ALERT_TEXT, CAPTURES, FAILED, NAME, OPTIONS, REASON, SHOWN_ALERT_TEXT,
                            SHOWN_NAME, SHOWN_REASON, WAIVED, ReportTest, needs, start, stop)
from support import FAIL, INCONCLUSIVE, PASS, ROOT

try:
    import jsonschema
except ImportError:
    jsonschema = None
try:
    import markdown_it
except ImportError:
    markdown_it = None

FORMATS = ["text", "json", "junit", "html", "markdown", "csv"]


class EveryFormat(ReportTest):
    def test_has_the_provenance_and_always_the_same_bytes(self):
        digest = hashlib.sha256((self.folder / "failed.pcap").read_bytes()).hexdigest()
        known = json.loads(self.report("json"))
        date = known["captures"][1]["first_time"][:10]
        for form in FORMATS:
            with self.subTest(form):
                report = self.report(form, "-o", "timeout:9.5")
                for fact in digest, date, known["version"], known["rules_sha256"], "9.5":
                    self.assertIn(fact, report)
                self.assertIn("broken.pcap", report)
                self.assertEqual(report, self.report(form, "-o", "timeout:9.5"))

    def test_lists_the_alerts_that_it_did_not_judge(self):
        self.capture("two.pcap", start() + stop() + "alert other id=4370\n+1 cbc > mme start\n"
                                                    "+0.1 mme > cbc start-response")
        for form in FORMATS:
            with self.subTest(form):
                done = self.sbcheck("two.pcap", "--tc", "STOP-8", "-T", form, status=PASS)
                self.assertIn("4370/0x4020", done.stdout)

    def test_names_the_files_that_were_merged(self):
        whole = (self.folder / "failed.pcap").read_bytes()
        header, first_end = whole[:24], 40 + int.from_bytes(whole[32:36], "little")
        parts = {"a.pcap": whole[:first_end], "b.pcap": header + whole[first_end:]}
        for name, content in parts.items():
            self.write(name, content)
        for form in FORMATS:
            with self.subTest(form):
                done = self.sbcheck("--merge", *parts, "--tc", "STOP-8", "-T", form, status=FAIL)
                for content in parts.values():
                    self.assertIn(hashlib.sha256(content).hexdigest(), done.stdout)


class Text(ReportTest):
    def test_a_failure_says_where_what_and_who(self):
        report = self.sbcheck("failed.pcap", "--tc", "STOP-8", status=FAIL).stdout
        self.assertRegex(report, r"\AFAIL, .*: failed.pcap \(STOP-8\)\n")
        self.assertRegex(report, r"\n +9 +13.020 +CBC -> MME +Stop-Warning-Request .*<< FAIL\n")
        self.assertRegex(report, r"FAIL in frame 9, Serial-Number: the CBC is at fault\n.*\n"
                                 r" +expected +0x4010.*frame 5.*\n +actual +0x4130.*\n"
                                 rf" +check +{FAILED}")
        self.assertRegex(report, r"(?s)FAIL in.*Unchecked\n.*-o period.*To check by hand\n")
        self.assertIn(SHOWN_ALERT_TEXT, report)

    def test_quiet_is_a_line_for_each_capture(self):
        lines = self.report("text", "-q").splitlines()
        self.assertEqual([line.replace(":", ",").split(",")[0] for line in lines],
                         ["PASS", "FAIL", "INCONCLUSIVE", "ERROR"])
        self.assertIn(SHOWN_NAME, lines[0])

    def test_a_batch_closes_with_coverage_waivers_and_totals(self):
        report = self.report("text")
        self.assertRegex(report, r"STOP-8 +1 of 9 +failed 2; inconclusive 3; not yet run 4-9\n")
        self.assertIn(", STOP-1 to STOP-7, STOP-9, UPDATE-1 to ", report)
        self.assertIn(f"{WAIVED}, 1 time: {SHOWN_REASON}\n", report)
        self.assertRegex(report, r"1 inconclusive, 1 unreadable\nERROR, 1 failure, .*\n\Z")

    def test_every_attempt_at_an_iteration_is_shown(self):
        self.capture("again.pcap", start(4384) + stop())
        report = self.report("text", "again.pcap")
        self.assertRegex(report, r"STOP-8 +2 +failed .* failed.pcap\n")
        self.assertRegex(report, r"STOP-8 +2 +passed .* again.pcap\n")

    def test_repeats_are_folded_unless_verbose(self):
        self.capture("many.pcap", start() + "+0.1 mme > cbc start-indication +serial\n" * 8)
        report = self.sbcheck("many.pcap", status=FAIL).stdout
        self.assertIn("and 7 more of this kind, to frame 23", report)
        self.assertIn("FAIL in frames 9, 11, 13, 15, 17, 19 and 2 more, Serial-Number", report)
        verbose = self.sbcheck("many.pcap", "-V").stdout
        self.assertEqual(verbose.count("CBC <- MME  Write-Replace-Warning-Indication"), 8)

    def test_messages_are_decoded(self):
        report = self.report("text", "--messages")
        self.assertIn(f"{SHOWN_NAME}: 5 SBc-AP messages", report)
        self.assertIn("CBC 192.0.2.1 -> MME 198.51.100.1: Stop-Warning-Request\n", report)
        self.assertIn("    Serial-Number: 0x4130", report)
        self.assertIn(SHOWN_ALERT_TEXT, report)


def closed(schema):
    """The schema, which lets later releases add members, changed to refuse those it lacks."""
    def members(node):
        base = node.get("$ref", "").split("/")[-1]
        return [*node.get("properties", ()), *(members(schema["$defs"][base]) if base else ())]

    def close(node):
        if members(node.get("items", {})):
            node["items"]["propertyNames"] = {"enum": members(node["items"])}
        for child in node.values():
            if isinstance(child, dict):
                close(child)

    close(schema)
    return schema


class Json(ReportTest):
    def test_hostile_text_reads_back(self):
        waived, failed, unfinished, broken = json.loads(self.report("json"))["captures"]
        self.assertEqual(waived["file"], NAME.replace("\udcff", "\\xff"))
        run = waived["runs"][0]
        self.assertEqual(run["alerts"][0]["text"], ALERT_TEXT)
        self.assertEqual([(check["id"], check["waiver"]) for check in run["checks"]
                          if check["result"] == "waived"], [(WAIVED, REASON)])
        self.assertEqual([capture["verdict"] for capture in (waived, failed, unfinished, broken)],
                         ["pass", "fail", "inconclusive", "error"])
        self.assertIn("broken.pcap", broken["error"])

    def test_passed_checks_come_only_with_verbose(self):
        def results(*arguments):
            run = self.captures("failed.pcap", *OPTIONS, *arguments)[0]["runs"][0]
            return [check["result"] for check in run["checks"]]
        self.assertNotIn("pass", results())
        self.assertIn("pass", results("-V"))
        self.assertCountEqual([result for result in results("-V") if result != "pass"], results())

    @unittest.skipUnless(jsonschema, "python3-jsonschema is not installed")
    def test_the_schema_holds(self):
        schema = json.loads((ROOT / "docs" / "report.schema.json").read_text())
        jsonschema.Draft202012Validator.check_schema(schema)
        validator = jsonschema.Draft202012Validator(closed(schema))
        self.capture("odd.pcap", start() + "+1 mme > cbc raw ff00\n+1 cbc > mme start id=4370 "
                                           "ie199=raw:00 serial=raw:01")
        for arguments in ["-o", "mmes:198.51.100.1"], ["-V", "--strict"], ["--messages"]:
            validator.validate(json.loads(self.report("json", "odd.pcap", *arguments)))
        for arguments in ["odd.pcap"], ["broken.pcap"], ["--merge", NAME, "failed.pcap"]:
            validator.validate(json.loads(self.sbcheck(*arguments, "-T", "json").stdout))

        for change in {"frames": [0]}, {"undocumented": 1}:
            report = json.loads(self.report("json"))
            report["captures"][1]["runs"][0]["checks"][0].update(change)
            self.assertFalse(validator.is_valid(report))


class Junit(ReportTest):
    def test_only_a_pass_looks_like_one(self):
        root = ElementTree.fromstring(self.report("junit"))
        tests = list(root.iter("testcase"))
        self.assertEqual([(test[0].tag, test[0].get("type")) for test in tests],
                         [("system-out", None), ("failure", "fail"), ("error", "inconclusive"),
                          ("error", "error")])
        self.assertIn(FAILED, tests[1][0].get("message"))
        self.assertEqual(root[0].get("name"), SHOWN_NAME)
        self.assertIn(SHOWN_REASON, tests[0][0].text)
        self.assertIn(SHOWN_ALERT_TEXT, tests[0][0].text)
        self.assert_counted(root)

    def test_a_capture_without_runs_is_a_test(self):
        self.capture("idle.pcap", "connect cbc mme\nend 20")
        root = ElementTree.fromstring(
            self.sbcheck("idle.pcap", "-T", "junit", status=INCONCLUSIVE).stdout)
        self.assertEqual(root.find("testsuite/testcase/error").get("type"), "inconclusive")
        self.assert_counted(root)

    def test_a_run_that_is_set_aside_is_skipped(self):
        self.capture("trial.pcap", "0 cbc > mme start\n+0.1 mme > cbc start-response\n"
                                   "+20 cbc > mme start serial=0x4020\n"
                                   "+0.1 mme > cbc start-response unknown-tais=9")
        root = ElementTree.fromstring(
            self.sbcheck("trial.pcap", "--tc", "ERROR-6", "-T", "junit", status=PASS).stdout)
        self.assertEqual([test[0].tag for test in root.iter("testcase")], ["skipped", "system-out"])
        self.assert_counted(root)

    def assert_counted(self, root):
        for element in root, *root:
            for count, tag in [("tests", "testcase"), ("failures", "failure"), ("errors", "error"),
                               ("skipped", "skipped")]:
                self.assertEqual(int(element.get(count)), len(list(element.iter(tag))))
        names = [test.get("name") for test in root.iter("testcase")]
        self.assertEqual(len(names), len(set(names)))


class Csv(ReportTest):
    def test_a_row_for_each_finding(self):
        rows = list(csv.DictReader(io.StringIO(self.report("csv")), strict=True))
        checks = [check for capture in json.loads(self.report("json"))["captures"]
                  for run in capture["runs"] for check in run["checks"]]
        self.assertEqual([(row["id"], row["result"], row["frames"]) for row in rows[:-1]],
                         [(check["id"], check["result"], " ".join(map(str, check["frames"])))
                          for check in checks])
        self.assertLessEqual(set(checks[0]), set(rows[0]))
        self.assertEqual((rows[-1]["file"], rows[-1]["verdict"]), ("broken.pcap", "error"))
        self.assertEqual(rows[0]["file"], "'" + SHOWN_NAME)
        self.assertEqual([row["waiver"] for row in rows if row["waiver"]],
                         ["'" + SHOWN_REASON.replace(";@", ";'@")])

    def test_no_cell_is_a_formula_whatever_the_separator(self):
        report = self.report("csv", "-V")
        for separator in ",;":
            for row in csv.reader(io.StringIO(report), delimiter=separator):
                for cell in row:
                    self.assertNotRegex(cell, r"\A\s*[-=+@]")

    def test_a_capture_without_findings_has_a_row(self):
        self.capture("clean.pcap", "0 cbc > mme start\n+0.1 mme > cbc start-response")
        rows = list(csv.DictReader(io.StringIO(self.sbcheck("clean.pcap", "-T", "csv").stdout)))
        self.assertEqual([(row["verdict"], row["id"]) for row in rows], [("pass", "")])


@unittest.skipUnless(markdown_it, "python3-markdown-it is not installed")
class Markdown(ReportTest):
    def test_hostile_text_stays_text(self):
        parser = markdown_it.MarkdownIt("commonmark").enable(["table", "strikethrough"])
        blocks = parser.parse(self.report("markdown", "-V", NAME, "failed.pcap"))
        inlines = [block.children for block in blocks if block.type == "inline"]
        self.assertEqual({token.type for tokens in inlines for token in tokens},
                         {"text", "strong_open", "strong_close", "code_inline"})
        self.assertFalse({block.type for block in blocks} & {"html_block", "code_block", "fence"})
        texts = ["".join(token.content for token in tokens) for tokens in inlines]
        for text in SHOWN_ALERT_TEXT, f"waiver: {SHOWN_REASON}", "Stop-Warning-Request", "1 of 9":
            self.assertIn(text, texts)
        self.assertTrue(any(text.startswith("PASS") and text.endswith(SHOWN_NAME)
                            for text in texts))


@needs("tshark")
class Copy(ReportTest):
    def tshark(self, name, *arguments):
        return subprocess.run(["tshark", "-n", "-r", name, *arguments], cwd=self.folder, check=True,
                              capture_output=True, encoding="utf-8").stdout

    def comments(self, text):
        """A line for each frame. Not by -T fields, where Wireshark 4.4 doubles backslashes."""
        packets = json.loads(self.tshark("copy.pcapng", "-Y", f'frame.comment contains "{text}"',
                                         "-T", "json", "-e", "frame.number", "-e", "frame.comment"))
        return "".join(f"{fields['frame.number'][0]}\t{','.join(fields['frame.comment'])}\n"
                       for fields in (packet["_source"]["layers"] for packet in packets))

    def test_the_packets_are_the_same_and_the_failure_is_on_its_frame(self):
        self.sbcheck("failed.pcap", *OPTIONS, "-w", "copy.pcapng", status=FAIL)
        fields = ["-o", "frame.generate_md5_hash:TRUE", "-T", "fields", "-e", "frame.time_epoch",
                  "-e", "frame.len", "-e", "frame.protocols", "-e", "frame.md5_hash"]
        self.assertEqual(self.tshark("copy.pcapng", *fields), self.tshark("failed.pcap", *fields))
        self.assertRegex(self.comments("sbcheck FAIL"), rf"\A9\t.*0x4130.*{FAILED}.*\n\Z")

    def test_a_waiver_keeps_its_reason(self):
        self.sbcheck(CAPTURES[0], *OPTIONS, "-w", "copy.pcapng", status=PASS)
        self.assertIn(SHOWN_REASON, self.comments("sbcheck WAIVED"))
        self.assertIn(SHOWN_NAME.encode(), (self.folder / "copy.pcapng").read_bytes())

    def test_a_comment_too_long_for_its_option_is_cut(self):
        profile = self.write("lab.yaml", f"waive: {WAIVED}={'é' * 40000}")
        self.sbcheck(NAME, "--tc", "STOP-8", "--profile", profile, "-w", "copy.pcapng", status=PASS)
        self.assertRegex(self.comments("sbcheck WAIVED"), r"\A5\t.*é{100}")
