"""Plans, profiles, list files and CAP alerts, from the file to the verdict."""

import json
from xml.sax.saxutils import escape

from support import ERROR, FAIL, FAILING, PASS, PASSING, CommandTest, failures


def alert(text, language="en-GB", more=""):
    return ('<?xml version="1.0" encoding="UTF-8"?>\n'
            '<alert xmlns="urn:oasis:names:tc:emergency:cap:1.2">\n'
            "<sent>2030-05-17T14:00:00+02:00</sent>\n"
            f"<info><language>{language}</language>{more}\n"
            f"<instruction>{escape(text)}</instruction></info>\n</alert>\n")


class Plans(CommandTest):
    def setUp(self):
        super().setUp()
        self.write("day/a.pcap", PASSING)
        self.write("day/b.pcap", FAILING)

    def test_rows_are_judged_in_their_order(self):
        self.write("day/plan.csv", "file,test_case\nb.pcap,stop8\na.pcap,STOP-8\na.pcap,none\n")
        judged = self.captures("--plan", "day/plan.csv", status=FAIL)
        keys = ("file", "test_case", "chosen_by", "verdict")
        self.assertEqual([tuple(capture[key] for key in keys) for capture in judged],
                         [("day/b.pcap", "STOP-8", "plan", "fail"),
                          ("day/a.pcap", "STOP-8", "plan", "pass"),
                          ("day/a.pcap", None, None, "pass")])

    def test_a_bad_row_names_its_line_and_the_rest_go_on(self):
        self.write("plan.csv", "file,test_case,iteration,period\nday/a.pcap,STPO-8\n"
                   "day/a.pcap,STOP-8,99\nday/a.pcap,STOP-8,,soon\ngone.pcap\nday/a.pcap,STOP-8\n")
        done = self.sbcheck("--plan", "plan.csv", "-T", "json", status=ERROR)
        lines = done.stderr.splitlines()
        self.assertEqual(len(lines), 4)
        for number, cause in enumerate(['"STOP-8"', "99", '"soon"', "gone.pcap"]):
            self.assertRegex(lines[number], f"^sbcheck: plan.csv:{number + 2}: .*{cause}")
        self.assertEqual(json.loads(done.stdout)["captures"][4]["verdict"], "pass")

    def test_a_stored_plan_may_mean_something_else_by_a_newer_name(self):
        self.write("cells.txt", "ECGI,Site\n001-01:0x1234501,Harbour\n")
        self.write("plan.csv", "file,ignore,ignored,new cells,UDP port,UDP port\n"
                   "day/a.pcap,no,no,@cells.txt,n/a,9900\n")
        done = self.sbcheck("--plan", "plan.csv", "-T", "json", status=PASS)
        self.assertEqual(len(done.stderr.splitlines()), 3)
        self.assertIn('plan.csv:2: ignore: "no" names no alert', done.stderr)
        settings = json.loads(done.stdout)["captures"][0]["settings"]
        self.assertEqual([settings.get(key) for key in ("ignore", "new_cells", "udp_port")],
                         [None, ["001-01:0x1234501"], ["9900"]])

    def test_a_part_is_named_in_the_reports(self):
        [whole] = self.captures("day/a.pcap")
        self.assertNotIn("frames", whole)
        for part, frames in ("2-9", [2, 9]), ("-9", [1, 9]), ("2-", [2, whole["frame_count"]]):
            self.assertEqual(self.captures("day/a.pcap", "--frames", part)[0]["frames"], frames)
        for form in "text", "junit", "html", "markdown", "csv":
            report = self.sbcheck("day/a.pcap", "--frames=2-9", "-T", form).stdout
            self.assertIn("frames 2-9", report)
        for part in "9", "-", "0-9", "9-2", "1-2-3", "a-b", "1-99999999999":
            self.assert_refused(["day/a.pcap", "--frames", part], "--frames", f'"{part}"')

    def test_a_folder_adds_only_what_the_plan_lacks(self):
        self.write("plan.csv", "file,test_case\nday/b.pcap,STOP-8\n")
        judged = self.captures("day", "--plan=plan.csv")
        self.assertEqual([(capture["file"], capture["test_case"]) for capture in judged],
                         [("day/b.pcap", "STOP-8"), ("day/a.pcap", None)])

    def test_a_row_may_name_a_folder(self):
        self.write("plan.csv", "file,test_case\nday,STOP-8\n")
        self.assertEqual([c["verdict"] for c in self.captures("--plan", "plan.csv")],
                         ["pass", "fail"])

    def test_ranks(self):
        self.write("lab/profile.yaml", "period: 1\nbroadcasts: 1\nnew_period: 1\ntais: 001-01:1\n"
                   "cells: @cells.txt\ntext: profile\nwaive: a=profile\n")
        self.write("lab/cells.txt", "001-01:0x1234501\n")
        self.write("day/alert.xml", alert("row's alert", "de"))
        self.write("day/plan.csv", "file,case,period,broadcasts,tais,cap,language,waive\n"
                   "a.pcap,STOP-7,2,2,001-01:2,alert.xml,sl,b=row\n")
        inputs = ["--plan", "day/plan.csv", "--profile", "lab/profile.yaml"]
        [judged] = self.captures("-o", "period:3", "--tc", "STOP-8", *inputs)
        expected = {"period": "3", "broadcasts": "2", "new_period": "1", "tais": ["001-01:2"],
                    "cells": ["001-01:0x1234501"], "text": ["row's alert"], "language": ["sl"],
                    "waive": ["a=profile", "b=row"]}
        self.assertEqual({key: judged["settings"][key] for key in expected}, expected)
        self.assertEqual(judged["test_case"], "STOP-8")

        [judged] = self.captures("--cap", self.write("top.xml", alert("top", "fr")), *inputs)
        self.assertEqual([judged["settings"][key] for key in ("text", "language")],
                         [["top"], ["fr"]])

    def test_the_profiles_alert_types_shape_the_coverage(self):
        self.write("lab.yaml", "types: level 2, amber\n")
        report = json.loads(self.sbcheck("day", "--profile", "lab.yaml", "-T", "json").stdout)
        [case] = [case for case in report["coverage"] if case["test_case"] == "STOP-5"]
        self.assertEqual([each["iteration"] for each in case["iterations"]
                          if each["status"] != "not-applicable"], [2, 4])

    def test_files_from_windows_give_the_same_report(self):
        files = {"plan.csv": "file,test_case,cap,cells\nday/a.pcap,STOP-8,alert.xml,@cells.txt\n",
                 "lab.yaml": "timeout: 2.5\nwaive: stop.Serial-Number.value=agreed with Zoë\n",
                 "cells.txt": "001-01:1\n001-01:2\n",
                 "alert.xml": alert("Évacuez, s’il vous plaît")}
        reports = set()
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"):
            for name, content in files.items():
                ending = "\n" if encoding == "utf-8" else "\r\n"
                self.write(name, content.replace("\n", ending).encode(encoding))
            done = self.sbcheck("--plan=plan.csv", "--profile=lab.yaml", "-Tjson", status=FAIL)
            self.assertEqual("Windows-1252" in done.stderr, encoding == "cp1252")
            reports.add(json.dumps({**json.loads(done.stdout), "inputs": "their hashes differ"}))
        self.assertEqual(len(reports), 1)

    def test_a_file_that_cannot_be_read_is_wrong_usage(self):
        self.write("bad", "file,perod\n")
        self.assert_refused(["--plan", "bad"], "bad:1:", '"period"')
        self.assert_refused(["day", "--profile", "bad"], "bad:1:")
        self.assert_refused(["day", "--cap", "bad"], "bad:1:", "not XML")
        self.assert_refused(["--plan", "day/a.pcap"], "day/a.pcap:")


class CapAlerts(CommandTest):
    def setUp(self):
        super().setUp()
        [self.sent] = self.captures(PASSING)[0]["runs"][0]["alerts"]
        self.language = self.sent["language"] or "en"

    def judge(self, text, more="", **options):
        self.write("alert.xml", alert(text, self.language, more))
        return self.captures(PASSING, "--cap", "alert.xml", **options)[0]

    def test_the_text_is_checked(self):
        self.judge(self.sent["text"], status=PASS)
        self.assertEqual([check["ie"] for check in failures(self.judge("Another text"))],
                         ["Warning-Message-Content"])

    def test_an_alert_that_expires_is_not_continuous(self):
        judged = self.judge(self.sent["text"], "<expires>2030-05-17T15:00:00+02:00</expires>")
        self.assertIn("Number-of-Broadcasts-Requested",
                      [check["ie"] for check in judged["runs"][0]["checks"]
                       if check["result"] in ("fail", "warn")])
