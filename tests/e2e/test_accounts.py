"""A pass accounts for every message, and an ambiguous day says what would settle it."""

import re

from flows import FlowTest, mme_sends, start, stop
from support import ROOT

TRIAL = "alert trial id=4379\nalert real\n"


def accounts(capture):
    """Of the requests and unsolicited messages, in the order of their frames."""
    messages = capture["other_messages"] + [m for run in capture["runs"] for m in run["messages"]]
    return [message["account"] for message in sorted(messages, key=lambda m: m["frame"])
            if "Response" not in message["message"]]


class Accounts(FlowTest):
    def test_the_example_of_the_manual(self):
        day = (TRIAL + start("trial") + start("real") + stop("real serial=0x4130")
               + stop("real", 40))
        capture = self.expect("STOP-5", day, "fail", fail=["stop.Serial-Number.value"])
        self.assertEqual(accounts(capture), ["other-alert", "step", "step", "explained"])
        text = self.sbcheck("--tc", "STOP-5", "-V", self.capture(day)).stdout
        self.assertIn("[step stop]", text)
        self.assertIn("[of another alert, as no step of a run takes it]", text)
        self.assertIn("explained, as the flow has no further step", text)

    def test_another_alert_is_unchecked_once_unless_it_is_ignored(self):
        day = TRIAL + start("trial id=4383") + stop() + start("real")
        others = [check for check in self.checks(self.passes("START-1", day), "unchecked")
                  if check["id"] == "capture.other-alert"]
        self.assertEqual(len(others), 1)
        capture = self.passes("START-1", day, "-o", "ignore:4383")
        self.assertNotIn("capture.other-alert", [check["id"] for check in capture["checks"]])
        self.assertEqual(capture["unjudged"][0]["message_count"], 4)

    def test_another_alert_gets_the_protocol_checks(self):
        day = TRIAL + start("trial id=4383 -period") + start("real")
        self.fails("START-1", day, "protocol.Repetition-Period.mandatory")
        self.passes("START-1", day, "-o", "ignore:4383")

    def test_a_stray_is_inconclusive_and_its_advice_settles_it(self):
        for name, stray in (("stop", stop("id=4379 serial=0x5550")),
                            ("indication", mme_sends("stop-indication serial=0x5550", 30))):
            with self.subTest(name):
                finding = self.is_inconclusive("START-1", start() + stray, "capture.stray")
                option = re.search(r"-o (ignore:\S+)", finding["advice"])[1]
                self.passes("START-1", start() + stray, "-o", option)
                self.passes(None, start() + stray, warn=["capture.stray"])

    def test_the_reload_of_a_stopped_alert_is_stray(self):
        day = start() + stop() + mme_sends("restart-indication", 30) + start("enb=0x12345")
        self.assertEqual(accounts(self.expect("STOP-5", day, "inconclusive")),
                         ["step", "step", "explained", "stray"])

    def test_a_capture_with_everything_ignored_is_no_pass(self):
        self.is_inconclusive(None, start(), "capture.no-messages", "-o", "ignore:4370")


class FurtherRuns(FlowTest):
    def test_a_second_partial_stop_is_judged_against_what_is_left(self):
        def partial(cells, reported=None):
            return (stop(f"indicate cells={cells}")
                    + mme_sends(f"stop-indication cells={reported or cells}"))
        first = start("cells=1..4") + partial("1")
        self.assertEqual(len(self.passes("STOP-9", first + partial("2..3"))["runs"]), 2)
        self.assertEqual(len(self.passes("STOP-9", first + partial("2..4"))["runs"]), 1)
        self.fails("STOP-9", first + partial("2..3", "2"),
                   "cancelled.Broadcast-Cancelled-Area-List.complete")

    def test_a_second_update_is_judged(self):
        self.fails("UPDATE-9", start() + start("period=30", 70) + start("period=20 text=New", 70),
                   "update.Warning-Message-Content.value")

    def test_failures_within_the_timeout_are_one_stimulus(self):
        day = start("cells=0x1234501,0x1234601") + mme_sends("failure-indication cells=0x1234501")
        for gap, iterations in (3, [2]), (30, [1, 1]):
            capture = self.passes("FAILRESTART-3",
                                  day + mme_sends("failure-indication cells=0x1234601", gap))
            self.assertEqual([run["iteration"] for run in capture["runs"]], iterations)

    def test_a_start_long_after_a_whole_stop_begins_its_own_run(self):
        once = start() + start("period=30", 70) + stop()
        capture = self.passes("UPDATE-9", once + once.replace("+1 ", "+60 ", 1))
        self.assertEqual([run["option"] for run in capture["runs"]], [2, 2])


class Chains(FlowTest):
    """What comes before tells what is running, and where."""
    WIDE = "alert a period=5 cells=0x1234501,0x1234601 tais=1,2\n" + start()
    PART = "cells=0x1234601 tais=2"

    def test_a_later_case_sees_the_area_as_it_is_by_now(self):
        moved = self.WIDE + start("cells=0x1234701 tais=3", 20) + stop(self.PART, 0.5)
        cells, later = "cells=0x1234501,0x1234701", ("--from", "50")
        self.passes("STOP-5", moved + stop(f"{cells} tais=1,3", 40), *later)
        self.passes("UPDATE-9", moved + start(f"{cells} tais=1,3 period=10", 40), *later)
        self.fails("STOP-5", moved + stop(f"{cells} tais=3", 40), "stop.List-of-TAIs.value", *later)

    def test_an_alert_that_was_stopped_long_before_is_no_precondition(self):
        self.expect("STOP-5", self.WIDE + stop(gap=20) + stop(gap=600), "inconclusive",
                    "--from", "500")

    def test_a_reload_of_what_was_stopped_is_stray(self):
        restart = f"+20 mme > cbc restart-indication {self.PART}\n"
        partly = self.WIDE + stop(self.PART, 20) + restart + start(f"{self.PART} enb=0x12346")
        self.passes(None, partly, warn=["capture.stray"])
        self.is_inconclusive("STOP-5", self.WIDE + stop(gap=20) + restart + start(),
                             "capture.stray")

    def test_a_reload_with_other_content_warns(self):
        self.passes(None, self.WIDE + f"+20 mme > cbc restart-indication {self.PART}\n"
                    + start(f"{self.PART} enb=0x12346 text=Other"),
                    warn=["protocol.Warning-Message-Content.changed"])


class Rivals(FlowTest):
    def test_a_third_alert_does_not_hide_that_both_were_stopped(self):
        day = ("alert t id=4379\nalert a\nalert b\n" + start("t") + start("a", 30) + start("b")
               + stop("a") + stop("b", 1))
        self.is_inconclusive("CONCURRENCY-2", day, "capture.rival")
        self.fails("CONCURRENCY-2", day, "keeps.silence", "-o", "ignore:4379")

    def test_a_trial_elsewhere_does_not_fail_a_good_pair(self):
        day = "alert t cells=7\nalert a\nalert b\n" + start("t") + start("a", 30) + start("b")
        self.expect("START-5", day, "inconclusive")
        self.passes("START-5", day, "-o", "ignore:4370/0x4010")

    def test_a_second_alert_under_the_first_reference_is_no_new_execution(self):
        def day(text):
            return ("alert a\nalert b id=4379\nalert c id=4379\n" + start("a") + start("b", 8)
                    + start(f"a {text}", 22) + start("c", 8))
        self.passes("CONCURRENCY-1", day(""))
        finding = self.is_inconclusive("CONCURRENCY-1", day("text=Other"), "capture.rival")
        self.assertIn("--frames 13-", finding["advice"])
        self.passes("CONCURRENCY-1", day("text=Other"), "--frames=13-")

    def test_an_alert_left_running_does_not_hide_an_update_of_another(self):
        day = (start("id=4371") + start("id=4371 serial=0x4011 text=New", 70)
               + stop("id=4371 serial=0x4011", 45) + start("id=4370 serial=0x4011", 60)
               + start("id=4371 serial=0x4011 text=New", 70))
        self.is_inconclusive("UPDATE-1", day, "capture.rival")

    def test_a_trial_in_place_of_a_lost_start_fails_no_other_language(self):
        day = ("alert a id=4371\nalert b id=4384 language=fr text=Crue\n"
               "alert c id=4384 language=de text=Flut\nalert t id=4379\n"
               + start("a lost") + start("b") + start("c") + start("t", 9.5)
               + stop("a") + stop("b", 0) + stop("c", 0) + stop("t", 50))
        self.expect("CONCURRENCY-5", day, "inconclusive")

    def test_a_lost_start_does_not_make_its_update_a_wrong_one_of_the_alert_before(self):
        day = ("alert a\nalert b serial=0x4210\n" + start("a")
               + start("a serial=0x4011 text=New", 70) + start("b lost", 60)
               + start("b serial=0x4211 text=New", 70))
        self.expect("UPDATE-1", day, "inconclusive")

    def test_a_lost_start_fails_no_later_complaint(self):
        bad = (mme_sends("start-indication serial=0x7ff0") + "+0.05 cbc > mme error-indication "
               "cause=parameter-value-invalid diagnostics=Serial-Number\n")
        day = start("indicate lost") + bad + stop(gap=45) + start("indicate", 60) + bad
        self.expect("ERROR-3", day, "inconclusive")


class CheckIds(FlowTest):
    def test_a_misspelt_waiver_of_a_protocol_check_warns(self):
        done = self.sbcheck(self.capture(start()), "-o", "waive:protocol.response.mising=agreed")
        self.assertIn("protocol.response.missing", done.stderr)

    def test_every_id_in_the_judge_can_be_waived_without_a_warning(self):
        sources = "".join(path.read_text() for path in (ROOT / "verifier/judge").glob("*.c"))
        ids = set(re.findall(r'"((?:protocol|capture)\.[\w.-]+)"', sources))
        self.assertGreater(len(ids), 30)
        waivers = [f"-owaive:{name}=agreed" for name in ids]
        self.assertEqual(self.sbcheck(self.capture(start()), *waivers).stderr, "")
