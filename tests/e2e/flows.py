"""Judging a scenario that a test writes out, and pieces to write one from."""

import subprocess

from support import SCENARIO, CommandTest


def start(words="", gap=1, mme="mme", cbc="cbc", response=""):
    """A start request and its response, `gap` seconds after the message before."""
    return (f"+{gap} {cbc} > {mme} start {words}\n"
            f"+0.1 {mme} > {cbc} start-response {response}\n")


def stop(words="", gap=130, mme="mme", cbc="cbc", response=""):
    """A stop request and its response."""
    return (f"+{gap} {cbc} > {mme} stop {words}\n"
            f"+0.1 {mme} > {cbc} stop-response {response}\n")


def mme_sends(message, gap=0.1):
    return f"+{gap} mme > cbc {message}\n"


class FlowTest(CommandTest):
    def capture(self, scenario):
        path = self.folder / "capture.pcap"
        subprocess.run([SCENARIO, "-", "-w", path], input=scenario.encode(), check=True)
        return path

    def judge(self, case, scenario, *arguments):
        """The capture's part of the JSON report."""
        named = ["--tc", case] if case else []
        return self.captures(self.capture(scenario), *named, *arguments)[0]

    @staticmethod
    def checks(capture, result):
        everything = capture["checks"] + [c for run in capture["runs"] for c in run["checks"]]
        return [check for check in everything if check["result"] == result]

    def expect(self, case, scenario, verdict, *arguments, **ids):
        """Checks the verdict, and for each result named exactly which checks have it. Unless
        `fail` is named, none may fail."""
        capture = self.judge(case, scenario, *arguments)
        for result, wanted in {"fail": [], **ids}.items():
            self.assertEqual([check["id"] for check in self.checks(capture, result)], wanted)
        self.assertEqual(capture["verdict"], verdict, self.checks(capture, "inconclusive"))
        return capture

    def passes(self, case, scenario, *arguments, **ids):
        return self.expect(case, scenario, "pass", *arguments, **ids)

    def fails(self, case, scenario, check, *arguments, **ids):
        """Exactly that check fails. Returns its finding."""
        capture = self.expect(case, scenario, "fail", *arguments, fail=[check], **ids)
        return self.checks(capture, "fail")[0]

    def is_inconclusive(self, case, scenario, check, *arguments):
        capture = self.expect(case, scenario, "inconclusive", *arguments, inconclusive=[check])
        return self.checks(capture, "inconclusive")[0]
