"""The acceptance record: who tested what, the tester's results, and what is left open."""

import csv
import hashlib
import io
import json

from report_support import FAILED, REASON, SHOWN_REASON, ReportTest, start, stop
from support import ERROR, FAIL, PASS

ENDED = "manual.broadcast-ended"
FORMATS = ["text", "json", "junit", "html", "markdown", "csv"]


class RecordTest(ReportTest):
    def setUp(self):
        super().setUp()
        self.capture("good.pcap", start(4384) + stop())

    def sha256(self, name):
        return hashlib.sha256((self.folder / name).read_bytes()).hexdigest()

    def judge(self, *arguments, status=None):
        return json.loads(
            self.sbcheck(*arguments, "--tc", "STOP-8", "-T", "json", status=status).stdout)

    def manual(self, *arguments, status=None):
        """The result and the remark of each run's manual check."""
        return [(check["result"], check.get("remark"))
                for capture in self.judge(*arguments, status=status)["captures"]
                for run in capture["runs"] for check in run["checks"] if check["id"] == ENDED]


class Labels(RecordTest):
    def test_they_add_up_over_the_ranks(self):
        self.write("lab.yaml", "name: unread\nx-record: unread\nrecord:\n  CBC: Example #2\n"
                               "  version: 4.20\n  notes: a: b\n  tester: day shift\n")
        self.write("plan.csv", "file,record,remarks\ngood.pcap,,a=b\nfailed.pcap,tester=night\n")
        report = self.judge("--plan=plan.csv", "--profile=lab.yaml", "-o", "record:site=Lab 2")
        self.assertEqual(report["record"], {"CBC": "Example #2", "version": "4.20", "notes": "a: b",
                                            "tester": "day shift; night", "site": "Lab 2"})

    def test_every_report_shows_them(self):
        for form in FORMATS:
            for captures in ["good.pcap"], ["good.pcap", "failed.pcap"]:
                done = self.sbcheck(*captures, "-o", "record:site=Harbour", "-T", form)
                self.assertIn("Harbour", done.stdout, form)

    def test_labels_and_remarks_stay_text(self):
        label = REASON.replace("=", "")
        hostile = ["-o", f"record:{label}={REASON}", "-o", f"manual:{ENDED}=pass {REASON}"]
        for form in FORMATS:
            report = self.report(form, "good.pcap", *hostile)
            if form in ("html", "junit", "markdown"):
                self.assertNotRegex(report, r"(?<!\\)<(img|script>x)")
        self.assertEqual(self.judge("good.pcap", *hostile)["record"], {label: REASON})
        rows = csv.DictReader(io.StringIO(self.report("csv", *hostile)))
        self.assertIn("'" + SHOWN_REASON.replace(";@", ";'@"), [row["remark"] for row in rows])

    def test_every_input_is_named_with_its_hash(self):
        self.write("cells.txt", "001-01:0x1234501\n")
        self.write("lab.yaml", "timeout: 5\n")
        self.write("alert.xml", "<alert><sent>2030-05-17T14:00:00+02:00</sent><info>"
                                "<instruction>Go</instruction></info></alert>")
        self.write("plan.csv", "file,cells,cap\n" + "good.pcap,@cells.txt,alert.xml\n" * 2)
        self.write("results.csv", "sha256,check,result\n")
        arguments = ["--plan=plan.csv", "--profile=lab.yaml", "--results=results.csv"]
        names = ["lab.yaml", "plan.csv", "cells.txt", "alert.xml", "results.csv"]
        inputs = self.judge(*arguments)["inputs"]
        self.assertEqual([(each["file"], each["sha256"]) for each in inputs],
                         [(name, self.sha256(name)) for name in names])
        for form in "text", "html", "markdown":
            report = self.sbcheck(*arguments, "-T", form).stdout
            for name in names:
                self.assertIn(self.sha256(name), report)
        self.assert_refused([*arguments, "--report=results.csv"], "one of the inputs")

    def test_a_bad_setting_names_its_place(self):
        for line, cause in [("record: Lab 2", "LABEL=VALUE"), ("attempts: last", '"last"'),
                            ("manual: {broadcast-ended: fial}", '"fial"'),
                            ("cases: STPO-8", "STOP-8"), ("manual: broadcast-endd=fail", ENDED)]:
            self.write("lab.yaml", f"gs: 1\n{line}\n")
            self.assert_refused(["good.pcap", "--profile=lab.yaml"], "lab.yaml:2: ", cause)

    def test_a_stored_plan_only_gets_warnings(self):
        self.write("plan.csv", "file,record,manual,attempts\ngood.pcap,17,yes,2\n")
        done = self.sbcheck("--plan=plan.csv", status=PASS)
        self.assertEqual(done.stderr.count("warning: plan.csv:2: "), 3)

    def test_a_cell_that_is_passed_over_shows_in_the_report(self):
        self.write("plan.csv", "file,network\ngood.pcap,missing.csv\n")
        [check] = self.captures("--plan=plan.csv", status=PASS)[0]["checks"]
        self.assertEqual((check["id"], check["result"]), ("capture.plan", "warn"))
        self.assertIn("plan.csv:2", check["actual"])


class ManualResults(RecordTest):
    def test_a_setting_gives_the_result(self):
        self.assertEqual(self.manual("good.pcap"), [("manual", None)])
        for verbose in [], ["-V"]:
            self.assertEqual(self.manual("good.pcap", "-o", "manual:broadcast-ended=Pass: 3 phones",
                                         *verbose, status=PASS), [("pass", "3 phones")])
        self.assertEqual(self.manual("good.pcap", "-o", f"manual:{ENDED}=fail", status=FAIL),
                         [("fail", None)])

    def test_a_failure_counts_when_quiet_and_can_be_waived(self):
        arguments = ["good.pcap", "--tc", "STOP-8", "-q", "-o", f"manual:{ENDED}=fail"]
        self.sbcheck(*arguments, status=FAIL)
        done = self.sbcheck(*arguments, "-o", f"waive:{ENDED}=known", status=PASS)
        self.assertEqual((done.stderr, "1 waived" in done.stdout), ("", True))

    def test_a_result_that_no_case_takes_is_told(self):
        done = self.sbcheck("good.pcap", "-o", f"manual:{ENDED}=fail", status=PASS)
        self.assertIn(f'has the check "{ENDED}"', done.stderr)

    def test_a_file_as_a_spreadsheet_saves_it(self):
        text = (f"Results of Monday\r\n\r\nSHA-256;Run;Check;Result;Remarks\r\n"
                f"{self.sha256('good.pcap').upper()};1,0;{ENDED};FAILED;\"'=1; für 2\"\r\n;;;;\r\n")
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            self.write("results.csv", text.encode(encoding))
            self.assertEqual(self.manual("good.pcap", "--results=results.csv", status=FAIL),
                             [("fail", "=1; für 2")])
        self.sbcheck("good.pcap", "--tc=STOP-8", "--results=results.csv", "-q", status=FAIL)

    def test_a_failure_outlasts_a_pass_from_elsewhere(self):
        row = f"{self.sha256('good.pcap')},{ENDED}"
        self.write("results.csv", f"sha256,check,result\n{row},fail\n{row},pass\n")
        self.judge("good.pcap", "--results=results.csv", "-o", f"manual:{ENDED}=pass", status=FAIL)
        self.write("results.csv", f"sha256,check,result\n{row},pass\n")
        self.judge("good.pcap", "--results=results.csv", "-o", f"manual:{ENDED}=fail", status=FAIL)

    def test_a_changed_capture_is_refused_by_name(self):
        self.write("results.csv", "file,sha256,check,result\n"
                                  f"lab/good.pcap,{self.sha256('good.pcap')},{ENDED},pass\n")
        self.capture("good.pcap", start(4385) + stop())
        done = self.sbcheck("good.pcap", "--tc=STOP-8", "--results=results.csv", status=ERROR)
        self.assertRegex(done.stderr, r"\Asbcheck: results.csv:2: .*good.pcap has changed.*\n\Z")
        self.assertRegex(done.stdout, r"(?s)1 warning, 1 manual.*good.pcap has changed")

    def test_a_result_for_another_capture_only_warns(self):
        self.write("results.csv", f"file,sha256,check,result\nother.pcap,{'0' * 64},{ENDED},fail\n")
        done = self.sbcheck("good.pcap", "--tc=STOP-8", "--results=results.csv", status=PASS)
        self.assertIn("warning: results.csv:2: the result for other.pcap is not used", done.stderr)

    def test_frames_name_the_run_whatever_its_number(self):
        self.capture("two.pcap", start() + stop() +
                     "alert next id=4384 period=5\n+60 cbc > mme start indicate\n"
                     "+0.02 mme > cbc start-response\n" + stop())
        second = self.judge("two.pcap")["captures"][0]["runs"][1]
        frames = [message["frame"] for message in second["messages"]]
        head = f"sha256,check,result,run,first_frame,last_frame\n{self.sha256('two.pcap')},{ENDED}"
        self.write("results.csv", f"{head},fail,1,{frames[0]},{frames[-1]}\n")
        self.assertEqual(self.manual("two.pcap", "--results=results.csv"),
                         [("manual", None), ("fail", None)])
        for cells, part, cause in [("3", [], "no such run"), ("1,5,7", [], "no such run"),
                                   ("1", [f"--frames={frames[0]}-"], "judged in parts")]:
            self.write("results.csv", f"{head},pass,{cells}\n")
            done = self.sbcheck("two.pcap", "--tc=STOP-8", "--results=results.csv", *part,
                                status=ERROR)
            self.assertIn(cause, done.stderr)
            self.assertNotIn("passed by hand", done.stdout)

    def test_a_bad_file_names_its_line(self):
        head, good = "sha256,run,check,result\n", self.sha256("good.pcap")
        for text, words in [("", [":1:", "header"]), ("sha256,check\n", [":1:", '"result"']),
                            (f"{head}1.2E+63,1,{ENDED},pass", [":2:", "hexadecimal"]),
                            (f"{head}{good},one,{ENDED},pass", [":2:", '"one"']),
                            (f"{head}{good},1,ended,pass", [":2:", "no manual check"]),
                            (f"{head}{good},1,{ENDED},maybe", [":2:", '"maybe"']),
                            (f"{head}{good},1,{ENDED},pass,x", [":2:", "no heading"])]:
            self.write("results.csv", text)
            self.assert_refused(["good.pcap", "--results=results.csv"], "results.csv", *words)


class Coverage(RecordTest):
    def setUp(self):
        super().setUp()
        self.capture("later.pcap", start(4384).replace("+0 ", "+900 ") + stop())

    def status(self, report):
        [row] = [row for row in report["coverage"] if row["test_case"] == "STOP-8"]
        return row["iterations"][1]["status"], [attempt["closed"] for attempt in row["attempts"]]

    def test_only_the_agreed_cases_count(self):
        report = self.judge("good.pcap", "later.pcap", "-o", "cases:timeout,stop8")
        self.assertEqual([row["test_case"] for row in report["coverage"]],
                         ["STOP-8", "TIMEOUT-1", "TIMEOUT-2"])

    def test_the_headline_is_a_pass_only_when_nothing_is_left(self):
        self.capture("other.pcap", start(4383) + stop())
        arguments = ["good.pcap", "other.pcap", "--tc=STOP-8", "-o", "cases:STOP-8", "-T", "html"]
        self.assertRegex(self.sbcheck(*arguments, status=PASS).stdout,
                         '(?s)<header class="incomplete">.*<h1>INCOMPLETE: 2 of 9 iterations run, '
                         "both passed<")
        self.write("lab.yaml", "types: 1-2\n")
        self.assertIn("<h1>PASS: 2 of 2 iterations run, both passed<",
                      self.sbcheck(*arguments, "--profile=lab.yaml").stdout)

    def test_a_later_pass_closes_a_failure_only_if_asked(self):
        self.assertEqual(self.status(self.judge("later.pcap", "failed.pcap", status=FAIL)),
                         ("fail", [False, False]))
        latest = ["later.pcap", "failed.pcap", "-o", "attempts:latest"]
        report = self.judge(*latest, status=PASS)
        self.assertEqual((self.status(report), report["defects"], report["verdict"]),
                         (("pass", [True, False]), [], "pass"))
        self.sbcheck(*latest, "--tc=STOP-8", "-q", status=PASS)

    def test_an_earlier_pass_closes_nothing(self):
        self.capture("relapse.pcap", start(4384).replace("+0 ", "+1800 ") + stop("serial=0x4130"))
        report = self.judge("relapse.pcap", "later.pcap", "failed.pcap", "-o", "attempts:latest",
                            status=FAIL)
        self.assertEqual(self.status(report), ("fail", [True, False, False]))
        self.assertEqual([defect["count"] for defect in report["defects"]], [1])

    def test_a_pass_that_left_the_check_unmade_closes_nothing(self):
        for cell, status in ("", FAIL), (f"{ENDED}=pass", PASS):
            self.write("plan.csv", f"file,manual,attempts\ngood.pcap,{ENDED}=fail,latest\n"
                                   f"later.pcap,{cell}\n")
            self.sbcheck("--plan=plan.csv", "--tc=STOP-8", "-q", status=status)

    def test_a_defect_is_given_once_with_its_node_and_count(self):
        self.capture("again.pcap", start(4385) + stop("serial=0x4140"))
        self.capture("mute.pcap", start() + "+12 cbc > mme stop indicate\nend 60")
        defects = self.judge("failed.pcap", "mute.pcap", "again.pcap")["defects"]
        self.assertEqual((defects[0]["node"], defects[0]["id"], defects[0]["count"]),
                         ("CBC 192.0.2.1", FAILED, 2))
        self.assertEqual({defect["node"] for defect in defects[1:]}, {"MME 198.51.100.1"})
