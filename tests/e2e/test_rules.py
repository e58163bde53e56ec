"""A user's own rules: what they can do, and what is said of a mistake in them."""

import re

from flows import FlowTest, start
from support import PASS, ROOT

CASE = """\
id: LAB-1
title: Start an alert
flow:
  - step: start
    send: Write-Replace-Warning-Request
    ies:
      Repetition-Period: {value: 60}
  - {step: started, answers: start, table: accepted}
"""

ROW = "Repetition-Period: {value: 60}"


class OwnRules(FlowTest):
    def rules(self, text, name="lab.yaml"):
        self.write(f"rules/{name}", text)
        return ["--rules", "rules"]

    def test_a_case_is_added(self):
        rules = self.rules(CASE)
        self.passes("lab1", start(), *rules)
        finding = self.fails("lab1", start("period=30"), "start.Repetition-Period.value", *rules)
        self.assertEqual(finding["source"], "rules/lab.yaml:7")
        self.assertIn("LAB-1", self.judge(None, start(), *rules)["runs"][0]["satisfies"])

    def test_an_ie_of_octets_compares_with_a_text(self):
        rules = self.rules(CASE.replace("Repetition-Period:", "Omc-Id: {value: \"'abc'\"}\n"
                                                              "      Repetition-Period:"))
        self.passes("lab1", start("Omc-Id=abc"), *rules)
        self.fails("lab1", start("Omc-Id=abd"), "start.Omc-Id.value", *rules)

    def test_a_case_is_replaced(self):
        self.passes("STOP-8", start(), *self.rules(CASE.replace("LAB-1", "stop_8")))

    def test_a_table_is_replaced_in_every_case(self):
        rules = self.rules("tables:\n  accepted:\n    ies:\n      Cause: {in: [0, 4]}\n")
        self.passes("START-1", start(response="cause=4"), *rules)

    def test_a_copy_of_the_built_in_rules_loads(self):
        self.passes("START-1", start(), "--rules", ROOT / "rules")

    def test_a_copy_of_a_template_may_lack_a_parameter_that_a_built_in_case_gives(self):
        rules = self.rules("templates:\n  accepted-alert:\n    flow:\n"
                           "      - {step: start, send: Write-Replace-Warning-Request}\n")
        self.passes("START-5", "alert a\nalert b\n" + start("a") + start("b"), *rules, warn=[])

    def test_a_check_of_a_column_that_the_case_lacks_is_unchecked_with_a_warning(self):
        rules = self.rules("id: LAB-1\ntitle: Mine\nflow:\n  - step: start\n"
                           "    send: Write-Replace-Warning-Request\n"
                           "    ies: {Message-Identifier: {in: iteration.identifier}}\n")
        self.passes("LAB-1", start(), *rules, unchecked=["start.Message-Identifier.value"])
        done = self.sbcheck("--tc", "LAB-1", self.capture(start()), *rules)
        self.assertRegex(done.stderr, r"yaml:6: LAB-1 has no iteration.identifier")

    def test_files_saved_on_windows(self):
        text = CASE.replace("an alert", "une alerte à Genève").replace("\n", "\r\n")
        for encoding in "utf-8-sig", "utf-16", "cp1252":
            with self.subTest(encoding):
                rules = self.rules(text.encode(encoding), "LAB.YML")
                done = self.sbcheck("--explain", "LAB-1", *rules, status=PASS)
                self.assertIn("à Genève", done.stdout)

    def test_another_code_page_is_not_guessed_at(self):
        rules = self.rules(CASE.replace("an alert", "тревога").encode("cp1251"))
        self.assert_refused(["--list", *rules], "lab.yaml:2", "UTF-8")

    def test_operators(self):
        for condition, holds in {
            "period + 2 * 3 == 66": True,
            "period - 10 - 20 == 30": True,
            "floor(period / 7) == 8": True,
            "not period < 60 and period <= 60": True,
            "period > 60 or identifier in [4370, 4371]": True,
            "period in 61..70": False,
            "period in around(58, 2)": True,
            "serial == 0x4010 and code == 1 and update-number == 0": True,
            "language == 'de'": False,
            "count(cells + cells) == 3 and count(enbs(cells)) == 1": True,
            "has(Omc-Id)": False,
            "if(has(Omc-Id), 1, period) == 60": True,
            "period == setting.period and period == 1": False,
            "period == setting.period or period == 60": True,
        }.items():
            with self.subTest(condition):
                rules = self.rules(CASE.replace(ROW, f'{ROW}\n    checks: {{own: "{condition}"}}'))
                capture = self.judge("LAB-1", start(), *rules)
                self.assertEqual(capture["verdict"], "pass" if holds else "fail")
                self.assertEqual(self.checks(capture, "unchecked"), [])

    def test_the_manuals_example(self):
        manual = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
        rules = self.rules(re.search(r"```yaml[^\n]*\n(id: ETWS-1\n.*?)```", manual, re.S)[1])
        etws = "id=4353 -concurrent period=0 broadcasts=1 -dcs -content Warning-Type=0x0380"
        self.assertEqual(self.passes("ETWS-1", start(etws), *rules)["runs"][0]["iteration"], 2)
        self.fails("ETWS-1", start(f"{etws} -Warning-Type"), "start.Warning-Type.included", *rules)

    def refused(self, text, place, *words):
        self.assert_refused(["--list", *self.rules(text)], f"rules/lab.yaml:{place}: ", *words)

    def test_a_misspelling_gets_its_place_and_a_suggestion(self):
        for right, wrong, place in [
            ("title", "titel", "2:1"),
            ("send", "sned", "5:5"),
            ("Write-Replace-Warning-Request", "Write-Replace-Request", "5:11"),
            ("Repetition-Period", "Repetiton-Period", "7:7"),
            ("value", "valeu", "7:27"),
            ("accepted", "acepted", "8:44"),
        ]:
            with self.subTest(wrong):
                self.refused(CASE.replace(right, wrong), place, f'did you mean "{right}"')
        self.refused(CASE.replace("answers: start", "answers: strat"), "8:30", 'mean "start"')
        self.refused(CASE.replace("60", "2 * setting.perod"), "7:34", 'mean "period"')
        self.refused(CASE + "    \n  - {step: x, checks: {y: 1 < start.perod}}\n", "10:37",
                     'mean "period"')
        self.refused(CASE.replace("value: 60", "included: yse"), "7:37", 'mean "yes"')
        self.refused("tables:\n  acepted: {ies: {Cause: {value: 0}}}\n", "2:3", 'mean "accepted"')

    def test_a_rule_that_checks_nothing(self):
        self.refused(CASE.replace("{value: 60}", "{}"), "7:26", "checks nothing")
        self.refused(CASE.replace("value: 60", "checks: {a: 1 < 2}"), "7:39", "checks nothing")
        self.refused(CASE.replace("value: 60", "same-as: start"), "7:36", "checks nothing")
        self.refused(CASE[:CASE.index("    ies")], "4:3", "checks nothing")
        self.refused(CASE[:CASE.index("  - step")] + "  []\n", "4:3", "checks nothing")
        self.refused(CASE.replace("60", ""), "7:34", "has no value")

    def test_what_cannot_be_meant(self):
        self.refused(CASE.replace("Repetition-Period", "Cause"), "7:7", "has no Cause")
        self.refused(CASE.replace("60", "cells"), "7:34", "a set of places where a number")
        self.refused(CASE.replace(ROW, f"{ROW}\n      {ROW}"), "8:7", "twice")
        self.refused(CASE.replace("step: started", "step: start"), "8:12", "already a step")
        self.refused(CASE + "---\n" + CASE, "9:1", "second document")
        self.refused("format: 2\n" + CASE, "1:9", "newer")
        self.refused(CASE.replace("    send", "\tsend"), "5:1", "tabs")
        self.refused("", "1:1", "no rule")

    def test_two_files_define_one_case(self):
        self.rules(CASE, "a.yaml")
        self.refused(CASE, "1:5", "rules/a.yaml:1")

    def test_cycles(self):
        self.refused(CASE.replace("accepted", "a")
                     + "tables:\n  a: {extends: b}\n  b: {extends: a}\n", "11:16", "cycle")
        self.refused(CASE + "  - use: a\ntemplates:\n  a: {flow: [{use: a}]}\n", "11:20", "cycle")
        self.refused(CASE + "iterations: a\niteration-tables:\n  a: {concat: [a]}\n",
                     "11:16", "cycle")

    def test_limits(self):
        aliases = "a0: &a0 [x, x]\n" + "".join(
            f"a{n}: &a{n} [*a{n - 1}, *a{n - 1}]\n" for n in range(1, 30))
        doubling = CASE + "  - use: t25\ntemplates:\n  t0: {flow: []}\n" + "".join(
            f"  t{n}: {{flow: [{{use: t{n - 1}}}, {{use: t{n - 1}}}]}}\n" for n in range(1, 26))
        for text in [aliases, doubling, "[" * 100000, "#" * 2000000,
                     CASE.replace("60", "(" * 99 + "1" + ")" * 99),
                     CASE + "iterations: {rows: [{identifier: 0-4000000000}]}\n"]:
            with self.subTest(text[-30:]):
                done = self.sbcheck("--list", *self.rules(text), status=2)
                self.assertRegex(done.stderr, r"rules/lab.yaml.*(limit|deeper)")

    def test_a_folder_with_no_rules(self):
        self.write("rules/lab.txt", CASE)
        self.assert_refused(["--list", "--rules", "rules"], "no rule file")

    def test_every_case_explains_itself(self):
        ids = [line.split()[0] for line in self.sbcheck("--list").stdout.splitlines()
               if re.match(r"[A-Z]+-\d", line)]
        self.assertEqual(len(ids), 56)
        for case in ids:
            self.assertIn("CBC -> MME", self.sbcheck("--explain", case, status=PASS).stdout)
