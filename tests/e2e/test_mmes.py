"""One alert on several MMEs: a pool that gets all of it, or each MME its share."""

from flows import FlowTest, mme_sends, start, stop

SHARE = "tais=2 cells=0x2234501..0x2234502"


def both(request, first="", second="", gap=1):
    """A request to two MMEs, each of which answers."""
    return request(first, gap, "mme1") + request(second, 0.1, "mme2")


def reports(mme, words="", kind="start"):
    return f"+0.1 {mme} > cbc {kind}-indication {words}\n"


class Pools(FlowTest):
    def test_one_run_follows_the_alert(self):
        capture = self.passes("UPDATE-9", both(start) + both(start, "period=30", "period=30", 70))
        self.assertEqual([len(run["messages"]) for run in capture["runs"]], [8])

    def test_an_mme_that_accepted_the_alert_is_owed_its_update(self):
        finding = self.fails("UPDATE-9", both(start) + start("period=30", 70, "mme1"),
                             "protocol.request.owed")
        self.assertIn("198.51.100.2", finding["actual"])

    def test_one_that_refused_it_is_not(self):
        self.passes("UPDATE-9", start(mme="mme1") + start(mme="mme2", response="cause=7")
                    + start("period=30", 70, "mme1"), warn=["protocol.Cause.refused"])

    def test_one_that_is_cut_off_is_not_blamed_on_the_cbc(self):
        self.is_inconclusive("UPDATE-9", both(start) + "+5 mme2 > cbc abort\n"
                             + start("period=30", 70, "mme1"), "protocol.request.owed")

    def test_the_union_does_not_hide_a_copy_that_lacks_cells(self):
        finding = self.fails("UPDATE-9", both(start)
                             + both(start, "period=30", "period=30 cells=0x1234501", 70),
                             "protocol.request.owed")
        self.assertEqual(finding["ie"], "Warning-Area-List")

    def test_with_no_case_a_stop_for_one_of_two_warns(self):
        self.passes(None, both(start) + stop(mme="mme1"), warn=["protocol.request.owed"])

    def test_the_copies_agree(self):
        for words, ie in (("period=30", "Repetition-Period"), ("language=de", "Data-Coding-Scheme"),
                          ("text=Other", "Warning-Message-Content"),
                          ("broadcasts=9", "Number-of-Broadcasts-Requested")):
            with self.subTest(ie):
                self.fails(None, both(start, "", words), f"protocol.{ie}.copy")

    def test_a_late_copy_may_ask_for_what_is_left_and_no_more(self):
        def day(first, second):
            return (start(f"period=2 broadcasts={first}")
                    + start(f"period=2 broadcasts={second}", 5, mme="mme2"))
        self.passes(None, day(50, 48))
        for numbers in (50, 51), (50, 0), (0, 48):
            self.fails(None, day(*numbers), "protocol.Number-of-Broadcasts-Requested.copy")

    def test_each_owes_its_response(self):
        day = start(mme="mme1") + "+0.1 cbc > mme2 start\n" + mme_sends("failure-indication", 20)
        self.fails("FAILRESTART-3", day.replace(" mme >", " mme1 >"), "protocol.response.missing")

    def test_either_may_report_a_cell_and_the_other_call_its_enb_empty(self):
        day = ("alert a pages=4 indicate -tais -cells\n" + both(start)
               + reports("mme1", "cells=0x1234501") + reports("mme2", "-cells empty=0x12345"))
        self.passes("START-6", day, warn=[])
        self.fails("START-6", day.replace("empty=0x12345", "empty=0x12346"),
                   "copy-scheduled.Broadcast-Scheduled-Area-List.included")

    def test_one_refusal_is_stimulus_enough(self):
        self.passes("ERROR-1", start(mme="mme1") + reports("mme1")
                    + start(mme="mme2", response="cause=1 diagnostics=serial"))

    def test_a_copy_under_another_reference_is_stray(self):
        self.is_inconclusive("STOP-5", both(start, "", "id=50") + stop("id=4370", mme="mme1"),
                             "capture.stray")


class Shares(FlowTest):
    STARTED = both(start, "", SHARE)

    def test_the_settings_describe_the_union(self):
        day = self.STARTED + reports("mme1", "cells=0x1234501", "failure")
        self.passes("FAILRESTART-3", day, "-o", "tais:001-01:1,001-01:2")
        self.fails("FAILRESTART-3", day, "start.List-of-TAIs.value", "-o", "tais:001-01:1")

    def test_a_partial_stop_may_be_all_of_one_share(self):
        self.passes("STOP-9", self.STARTED + stop(f"indicate {SHARE}", mme="mme2")
                    + reports("mme2", kind="stop"))

    def test_the_wrong_copy_is_blamed(self):
        old = "tais=1 cells=0x1234501..0x1234503"
        capture = self.judge("UPDATE-9", self.STARTED + both(
            start, f"period=30 {old}", "period=30 tais=2 cells=0x2234501", 70))
        [finding] = self.checks(capture, "fail")
        [wrong] = [message for message in capture["runs"][0]["messages"]
                   if message["frame"] == finding["frames"][0]]
        self.assertEqual((finding["ie"], wrong["step"]), ("Warning-Area-List", "update"))
        self.assertEqual(wrong, capture["runs"][0]["messages"][-2])

    def test_each_owes_its_indications(self):
        cells = "cells=0x1234501,0x1234601,0x1234701"
        self.fails("START-11", both(start, f"indicate {cells}", f"indicate {SHARE}")
                   + reports("mme1", "cells=0x1234501 empty=0x12346,0x12347"), "scheduled.missing")

    def test_in_start_9_one_may_have_no_valid_cell(self):
        self.is_inconclusive(
            "START-9", start("indicate tais=1,9", mme="mme1", response="unknown-tais=9")
            + reports("mme1") + start(f"indicate {SHARE}", mme="mme2"), "scheduled.missing")


class PowerCuts(FlowTest):
    def test_any_number_of_reloads_is_explained(self):
        enbs = range(0x100, 0x100 + 200)
        cells = ",".join(f"{enb << 8 | 1:#x}" for enb in enbs)
        restarts = [mme_sends(f"restart-indication cells={enb << 8 | 1:#x}", 0.01) for enb in enbs]
        reloads = [start(f"cells={enb << 8 | 1:#x} enb={enb}", 0.01) for enb in enbs]
        day = start(f"cells={cells}") + "".join(restarts)
        self.assertEqual(len(self.passes("START-1", day + "".join(reloads), warn=[])["runs"]), 1)
        self.passes("START-1", day + "".join(reloads[:-1]), warn=["protocol.reload.missing"])
