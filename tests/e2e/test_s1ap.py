"""The checks between an MME and its eNBs."""

import re
import unittest

from flows import FlowTest

AREA = "cells=0x1234501..0x1234502,0x1234601"
ALERT = f"alert flood tais=1 {AREA}\n"
SETUP = "".join(f"+0.01 {enb} > mme setup tais={tais}\n+0.01 mme > {enb} setup-response\n"
                for enb, tais in (("enb1", "1"), ("enb2", "1,2"), ("enb3", "3")))
UNKNOWN_ENBS = "no-handshake\nconnect enb1 mme\nconnect enb2 mme\nconnect enb3 mme\n"


def exchange(kind, words="", gap=20, report="", response="", mme="mme", **enbs):
    """A request with its way to enb1 and enb2 and back. An eNB's argument is the words of its
    request and of its response; None leaves that out. So does a `report` of None."""
    enbs = {"enb1": ("", ""), "enb2": ("", ""), **enbs}
    lines = [f"+{gap} cbc > {mme} {kind} {'' if report is None else 'indicate'} {words}",
             f"+0.01 {mme} > cbc {kind}-response {response}"]
    for enb, (request, answer) in ((enb, pair) for enb, pair in enbs.items() if pair):
        lines.append(f"+0.01 {mme} > {enb} {kind} {request}")
        if answer is not None:
            lines.append(f"+0.01 {enb} > {mme} {kind}-response {answer}")
    if report is not None:
        lines.append(f"+0.1 {mme} > cbc {kind}-indication {report}")
    return "\n".join(lines) + "\n"


def start(*arguments, **options):
    return exchange("start", *arguments, **options)


def stop(*arguments, **options):
    return exchange("stop", *arguments, **options)


class S1Test(FlowTest):
    def good(self, flow, *arguments, before=SETUP, warn=(), **ids):
        return self.passes(None, ALERT + before + flow, *arguments, warn=list(warn), **ids)

    def bad(self, flow, check, party="MME", before=SETUP):
        finding = self.fails(None, ALERT + before + flow, f"s1ap.{check}")
        self.assertEqual(finding["party"], party)
        return finding

    def doubtful(self, flow, check, before=SETUP):
        return self.is_inconclusive(None, ALERT + before + flow, f"s1ap.{check}")


class Forwarding(S1Test):
    def test_a_good_day_counts_only_sbcap(self):
        capture = self.good(start() + stop(), unchecked=[])
        self.assertEqual(capture["message_count"], 6)
        self.assertEqual(capture["runs"][0]["confirmed_cells"], {"start": 3, "stop": 3})

    def test_each_twin_may_be_changed_dropped_or_added(self):
        for words, ie in [("id=4371", "Message-Identifier"), ("serial=0x4110", "Serial-Number"),
                          ("-cells", "Warning-Area-List"), ("area-tais=1", "Warning-Area-List"),
                          (f"{AREA},0x1234603", "Warning-Area-List"),
                          ("period=61", "Repetition-Period"),
                          ("extended-period=5000", "Extended-Repetition-Period"),
                          ("broadcasts=1", "Number-of-Broadcasts-Requested"),
                          ("Warning-Type=0x180", "Warning-Type"),
                          (f"Warning-Security-Information=hex:{'00' * 50}",
                           "Warning-Security-Information"),
                          ("dcs=raw:0f", "Data-Coding-Scheme"),
                          ('text="Other"', "Warning-Message-Content"),
                          ("-concurrent", "Concurrent-Warning-Message-Indicator"),
                          ("Warning-Area-Coordinates=hex:00", "Warning-Area-Coordinates")]:
            with self.subTest(words):
                finding = self.bad(start(report=None, enb2=(words, "")), f"{ie}.forwarded")
                self.assertEqual((finding["ie"], finding["frames"]), (ie, [37, 29]))

    def test_one_fault_at_several_enbs_is_one_finding(self):
        dropped = ("-stop-all", "")
        finding = self.bad(start() + stop("stop-all", enb1=dropped, enb2=dropped),
                           "Stop-All-Indicator.forwarded")
        self.assertEqual(finding["actual"], "absent, at eNB 001-01:0x12345 and 1 more eNB")

    def test_it_can_be_turned_off_or_waived(self):
        flow = start(report=None, enb1=("-cells", ""))
        self.good(flow, "-o", "s1ap:no")
        capture = self.capture(ALERT + flow)
        self.sbcheck(capture, "-os1ap:no", "-w", "copy.pcapng", status=0)
        self.write("plan.csv", f"file,s1ap\n{capture},no\n{capture},\ncopy.pcapng,\n")
        self.assertEqual([judged["verdict"] for judged in self.captures("--plan=plan.csv")],
                         ["pass", "fail", "pass"])
        check = "s1ap.Warning-Area-List.forwarded"
        self.good(flow, "-o", f"waive:{check}=known", waived=[check])
        self.assertEqual(self.sbcheck(self.capture(ALERT + flow), "-o", f"waive:{check}=x").stderr,
                         "")

    def test_the_longest_period_is_shortened(self):
        self.good(start("period=4096", enb1=("period=4095", ""), enb2=("period=4095", "")),
                  warn=["protocol.Repetition-Period.valid"])

    def test_an_area_may_be_cut_down_to_the_enbs_own(self):
        self.good(start(enb2=("cells=0x1234601", "")), note=["s1ap.Warning-Area-List.cut"])
        for before in SETUP, UNKNOWN_ENBS:
            finding = self.bad(start(report=None, enb1=("cells=0x1234501", "")),
                               "Warning-Area-List.forwarded", before=before)
            self.assertIn("0x1234502", finding["actual"])

    def test_requests_under_one_reference_are_told_apart(self):
        self.good(start(report=None) + stop("cells=0x1234501", report=None, enb2=None)
                  + stop("cells=0x1234502,0x1234601", gap=0.01, report=None))

    def test_a_request_that_the_capture_lacks_is_not_taken_for_another(self):
        self.expect(None, ALERT + SETUP + start(report=None)
                    + start('text="New" lost', gap=1, report=None), "inconclusive")

    def test_a_request_that_no_cbc_has_asked_for_warns(self):
        self.good(start(report=None) + "+60 mme > enb1 start period=5\n"
                  "+0.01 enb1 > mme start-response\n", warn=["s1ap.request.unasked"])


class Routing(S1Test):
    def test_an_enb_that_is_due_gets_nothing(self):
        finding = self.bad(start(report=None, enb2=None), "request.missing")
        self.assertEqual(finding["frames"], [29])

    def test_with_no_tais_every_enb_is_due(self):
        self.bad(start("-tais -cells", report=None), "request.missing")
        self.doubtful(start("-tais -cells", report=None), "request.missing", before=UNKNOWN_ENBS)

    def test_enbs_that_are_not_due(self):
        alone = start(report=None, enb2=None)
        self.good(start("cells=0x1234501", enb2=None))
        self.good(start("enb=0x12345", report=None, enb2=None))
        self.good("+1 enb2 > mme update tais=2\n+0 mme > enb2 update-response\n" + alone)
        self.good("+1 enb2 > mme setup\n+0 mme > enb2 setup-failure\n" + alone)
        self.good("+1 enb2 > mme abort\n" + alone)
        self.bad("+1 enb2 > mme update tais=2\n+0 mme > enb2 update-failure\n" + alone,
                 "request.missing")

    def test_without_setups_only_a_stop_is_checked(self):
        self.good(start(report=None, enb2=None), before=UNKNOWN_ENBS,
                  unchecked=["s1ap.capture.setup"])
        self.bad(start() + stop(report=None, enb2=None), "request.missing", before=UNKNOWN_ENBS)

    def test_a_refused_request_goes_to_nobody(self):
        self.bad(start(response="cause=7", report=None), "request.refused")

    def test_warnings(self):
        self.good(start(report="empty=0x12347", enb3=("", "")), warn=["s1ap.request.outside"])
        self.good(start(report=None, enb2=("", None)), warn=["s1ap.response.missing"])
        self.good(start(enb2=("serial/first", "id/ignore")),
                  warn=["s1ap.Message-Identifier.order", "s1ap.Message-Identifier.criticality"])

    def test_blame_needs_evidence(self):
        self.doubtful(start(report=None, enb2=("lost", "")), "request.missing")
        self.doubtful(start(report=None, enb2=("lost unacked", "")), "request.missing")
        self.doubtful(start(report=None, enb2=None) + "end +2\n", "request.missing")
        self.doubtful(start(report=None, enb1=None, enb2=None), "capture.mme")

    def test_each_mme_of_a_pool_has_its_own_enbs(self):
        pool = SETUP + SETUP.replace("mme", "mme2")
        empty = ("", "-cells")
        self.good(start() + start(gap=0, mme="mme2") + stop()
                  + stop(gap=0, mme="mme2", report="-cells empty=0x12345..0x12346", enb1=empty,
                         enb2=empty), before=pool)
        self.bad(start() + start(gap=0, mme="mme2", report=None, enb2=None), "request.missing",
                 before=pool)

    def test_an_enb_that_confirmed_is_due_the_stop_whatever_its_tais(self):
        self.bad(start() + stop("tais=2", report=None, enb1=None), "request.missing")

    def test_a_table_of_cells_stands_in_for_the_setups(self):
        table = self.write("cells.csv", "cell,tac\n001-01:0x1234501,1\n001-01:0x1234502,1\n"
                                        "001-01:0x1234601,1\n")
        flow = ALERT + start() + stop() + start("serial=0x4020", report=None, enb2=None)
        self.passes(None, flow)
        self.fails(None, flow, "s1ap.request.missing", "-o", f"network:{table}")


class Reporting(S1Test):
    def test_indications_count_together(self):
        self.good(start(report="cells=0x1234601@tai:1")
                  + "+0.1 mme > cbc start-indication cells=0x1234501..0x1234502\n")

    def test_a_cell_is_lost(self):
        flow = start(report="cells=0x1234501,0x1234601")
        self.bad(flow, "Broadcast-Scheduled-Area-List.complete")
        self.doubtful(flow + "end +2\n", "Broadcast-Scheduled-Area-List.complete")

    def test_a_cell_is_invented(self):
        check = "Broadcast-Scheduled-Area-List.confirmed"
        self.bad(start(enb1=("", "cells=0x1234501")), check)
        self.doubtful(start(enb1=("", "lost")), check)
        self.doubtful(start(enb1=("unacked", None)), check)
        self.doubtful(start(enb1=("", "-cells"), report="empty=0x12345"), check,
                      before=UNKNOWN_ENBS)

    def test_cells_of_enbs_outside_the_capture_are_not_judged(self):
        self.good(start(f"{AREA},0x2000001"))

    def test_a_count_is_changed(self):
        once = "cells=raw:4000000000f110123460100009"
        self.bad(start() + stop(enb2=("", once)), "Broadcast-Cancelled-Area-List.count")

    def test_an_enb_with_no_cells_is_empty(self):
        cells = "cells=0x1234501"
        self.good(start(cells, report="empty=0x12346"))
        self.good(start(cells), warn=["s1ap.Broadcast-Empty-Area-List.complete"])

    def test_a_faulty_answer_is_the_enbs_fault_alone(self):
        self.bad(start(enb2=("", "serial=0x4110")), "Serial-Number.echo", "eNB")
        self.bad(start(enb2=("", "cells=raw:4000")), "Broadcast-Scheduled-Area-List.decodes", "eNB")
        self.bad(start(enb2=("", "unsuccessful")), "message.decodes", "eNB")

    def test_a_late_answer_is_held_to_its_reference_too(self):
        late = start(report=None, enb2=("", None)) + "+12 enb2 > mme start-response "
        self.good(late + "\n")
        self.bad(late + "serial=0x4110\n", "Serial-Number.echo", "eNB")
        self.good(late + "id=4380 serial=0x4110\n",
                  warn=["s1ap.response.unasked", "s1ap.response.missing"])

    def test_an_indication_that_was_not_asked_for_must_be_whole_too(self):
        self.bad(start(report=None) + "+0.1 mme > cbc start-indication cells=0x1234501\n",
                 "Broadcast-Scheduled-Area-List.complete")


class Relaying(S1Test):
    FAILURE = start() + "+20 enb1 > mme failure-indication\n"
    RELAY = "+0.1 mme > cbc failure-indication cells=0x1234501..0x1234503 "

    def test_it_is_passed_on(self):
        self.good(self.FAILURE + self.RELAY + "\n")

    def test_it_is_changed(self):
        self.bad(self.FAILURE + self.RELAY + "cells=0x1234501\n", "Failed-Cell-List.relayed")
        self.bad(self.FAILURE + self.RELAY + "enb=0x99\n", "Global-ENB-ID.relayed")

    def test_it_is_withheld(self):
        self.bad(self.FAILURE, "indication.missing")
        self.expect(None, ALERT + SETUP + self.FAILURE + self.RELAY + "lost\n", "inconclusive")
        self.good(start() + "+1 cbc > mme abort\n+20 enb1 > mme failure-indication\n")


class Broadcast(S1Test):
    """The eNBs' answers decide the manual checks of the broadcast."""

    def state(self, case, flow, *arguments, alert=ALERT):
        """The result and the party of that check."""
        capture = self.judge(case, alert + SETUP + flow, *arguments)
        [check] = [check for check in capture["runs"][0]["checks"]
                   if check["id"].startswith("manual.broadcast")]
        self.assertEqual(check.get("by_enbs", False), check["result"] == "pass")
        return check["result"], check["party"]

    def stopped(self, *arguments, area=AREA, **enbs):
        flow = start(area, report=None) + stop(gap=130, report=None, **enbs)
        return self.state("STOP-5", flow, *arguments)

    def test_it_has_ended(self):
        self.assertEqual(self.stopped(), ("pass", None))
        self.assertEqual(self.stopped(enb1=("", "cells=0x1234501")), ("fail", "eNB"))
        self.assertEqual(self.stopped(enb2=("", "cells=0x1234601..0x1234602")), ("fail", "eNB"))
        self.assertEqual(self.stopped(enb1=("cells=0x1234501", "")), ("fail", "MME"))

    def test_it_stays_manual_without_every_answer(self):
        self.assertEqual(self.stopped("-o", "s1ap:no"), ("manual", None))
        self.assertEqual(self.stopped(enb2=("", None)), ("manual", None))
        self.assertEqual(self.stopped(area=f"{AREA},0x2000001"), ("manual", None))

    def test_a_failed_cell_has_nothing_to_stop(self):
        flow = (start(report=None) + "+1 enb2 > mme failure-indication\n"
                "+0 mme > cbc failure-indication cells=0x1234601..0x1234603\n"
                + stop(gap=130, report=None, enb2=("", "-cells")))
        self.assertEqual(self.state("STOP-5", flow), ("manual", None))

    def test_the_tester_can_still_fail_it(self):
        self.assertEqual(self.stopped("-o", "manual:broadcast-ended=fail"), ("fail", None))

    def test_it_is_on_in_every_enb(self):
        def everywhere(enb3):
            cells = "cells=0x1234501..0x1234503,0x1234601..0x1234603"
            return self.state("START-6", start("-tais -cells", report=cells, enb3=enb3))
        self.assertEqual(everywhere(("", "")), ("pass", None))
        self.assertEqual(everywhere(("", "-cells")), ("fail", "eNB"))
        self.assertEqual(everywhere(None), ("manual", None))

    def test_it_is_on_except_in_a_silent_enb(self):
        def silent(enb1):
            flow = start(report="cells=0x1234501..0x1234502 empty=0x12346", enb1=("", enb1),
                         enb2=("", "-cells"))
            return self.state("START-10", flow)
        self.assertEqual(silent(""), ("pass", None))
        self.assertEqual(silent("cells=0x1234501"), ("fail", "eNB"))

    def test_it_never_starts(self):
        def refused(**enbs):
            return self.state("START-8", start(response="cause=4", report=None, **enbs))
        self.assertEqual(refused(enb1=None, enb2=None), ("pass", None))
        self.assertEqual(refused(enb2=None), ("fail", "MME"))

    def test_it_goes_on(self):
        def rejected(**enbs):
            flow = start(report=None) + stop(gap=130, report=None, **enbs,
                                             response="cause=1 diagnostics=Serial-Number")
            return self.state("ERROR-2", flow)
        self.assertEqual(rejected(enb1=None, enb2=None), ("pass", None))
        self.assertEqual(rejected(enb2=None), ("fail", "MME"))

    def test_an_indication_that_a_case_spoils_is_not_held_against_the_enbs(self):
        flow = start(report="cells=0x1234501,0x1234609") + (
            "+0.1 cbc > mme error-indication diagnostics=Broadcast-Scheduled-Area-List\n")
        self.passes("ERROR-3", ALERT + SETUP + flow)

    def test_it_has_not_ended_if_the_mme_starts_it_again(self):
        flow = (ALERT + SETUP + start(report=None) + stop(gap=130, report=None)
                + "+2 mme > enb1 start\n+0.01 enb1 > mme start-response\n")
        self.assertEqual(self.fails("STOP-5", flow, "manual.broadcast-ended")["party"], "MME")

    def test_a_retest_without_s1ap_closes_no_failure_there(self):
        faulty = ALERT + SETUP + start(report=None, enb2=("period=7", ""))
        self.write("a.pcap", self.capture(faulty))
        for flow, status in ((SETUP + start(gap=900, report=None), 0),
                             ("900 cbc > mme start\n+0.01 mme > cbc start-response\n", 1)):
            self.sbcheck("a.pcap", self.capture(ALERT + flow), "--tc=START-1", "-oattempts:latest",
                         status=status)


class Ladder(S1Test):
    def lanes(self, flow):
        page = self.sbcheck(self.capture(ALERT + SETUP + flow), "-T", "html").stdout
        return re.findall(r'<text class="node".*?>(.*?)<', page), page

    def test_the_enbs_share_a_lane_unless_they_are_at_fault(self):
        lanes, page = self.lanes(start())
        self.assertEqual(lanes, ["CBC", "MME", "eNBs"])
        self.assertIn(">from 2 eNBs, 3 cells<", page)
        lanes, page = self.lanes(start(enb2=("", "serial=0x4110")))
        self.assertEqual(lanes, ["CBC", "MME", "Other eNBs", "eNB"])
        self.assertIn(">001-01:0x12346<", page)

    def test_the_record_blames_the_mme_by_address_and_not_the_cbcs_request(self):
        capture = self.capture(ALERT + SETUP + start(enb2=("period=77", "")))
        page = self.sbcheck(capture, capture, "-T", "html").stdout
        self.assertIn(">MME 198.51.100.1", page[page.index("Open defects"):page.index("Inputs")])
        rows = re.findall(r'<tr class="(\w+)"><td>Repetition-Period<', page)
        self.assertEqual(rows, ["pass", "pass"])


if __name__ == "__main__":
    unittest.main()
