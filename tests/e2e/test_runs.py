"""Which messages make a run: trials, iterations back to back, near misses, several nodes."""

from flows import FlowTest, mme_sends, start, stop

LIMITED = "broadcasts=50"
NEW_TEXT = 'text="TEST: new advice" pages=2'


def stop_8(alert="", stop_words=""):
    return (start(f"{alert} indicate") + stop(f"{alert} indicate {stop_words}")
            + mme_sends("stop-indication"))


class Trials(FlowTest):
    def test_a_trial_that_is_never_stopped_is_set_aside(self):
        capture = self.passes("STOP-8", "alert trial id=4383\nalert real id=4383\n"
                              + start("trial indicate") + stop_8("real"))
        self.assertEqual([run["set_aside"] for run in capture["runs"]], [True, False])

    def test_a_fault_does_not_hide_by_taking_the_stimulus_away(self):
        day = ("alert trial id=4383\nalert real id=4383\n" + start("trial indicate -concurrent")
               + stop_8("real"))
        finding = self.is_inconclusive("STOP-8", day, "capture.set-aside")
        self.assertIn("-o ignore:4383/0x4010", finding["advice"])
        self.passes("STOP-8", day, "-o", "ignore:4383/0x4010")

    def test_a_trial_still_gets_the_protocol_checks(self):
        self.fails("STOP-8", "alert trial id=4383\nalert real id=4383\n"
                   + start("trial -period") + stop_8("real"),
                   "protocol.Repetition-Period.mandatory")

    def test_a_trial_does_not_take_the_real_alert_as_its_update(self):
        capture = self.passes("UPDATE-9", f"alert trial {LIMITED}\nalert real {LIMITED}\n"
                              + start("trial") + stop("trial", 5) + start("real", 5)
                              + start("real period=30", 70))
        self.assertEqual([run["option"] for run in capture["runs"]], [None, 2])

    def test_a_stopped_trial_does_not_hide_a_faulty_text_update(self):
        self.fails("UPDATE-1", 'alert trial text="TRIAL"\nalert real\n' + start("trial")
                   + stop("trial") + start("real", 60)
                   + start(f"real serial=0x4021 {NEW_TEXT} enb=1", 70),
                   "update.Global-ENB-ID.included")

    def test_a_near_miss_goes_to_the_closest_alert(self):
        finding = self.fails("STOP-5", "alert trial id=4379\nalert real\n" + start("trial")
                             + start("real") + stop("real serial=0x4130"),
                             "stop.Serial-Number.value")
        self.assertEqual(finding["expected"], "0x4020 as in frame 9")

    def test_an_alert_outside_the_table_is_listed_but_not_judged(self):
        capture = self.passes("START-1", "alert other id=4383\nalert real\n"
                              + start("other -concurrent") + start("real"))
        self.assertEqual(len(capture["runs"]), 1)
        self.assertIn("table", capture["unjudged"][0]["reason"])

    def test_a_tidy_up_stop_gets_only_the_protocol_checks(self):
        capture = self.passes("START-1", start() + stop(response="cause=3"),
                              warn=["protocol.Cause.refused"])
        self.assertEqual(len(capture["unjudged"]), 1)

    def test_two_trials_are_not_each_others_near_miss(self):
        self.passes("UPDATE-9", "alert x\nalert y id=4380 period=5\nalert a id=4371\n" + start("x")
                    + stop("x") + start("y", 30) + stop("y") + start("a", 30)
                    + start("a period=30", 70))

    def test_any_alert_could_be_a_second_one_with_a_wrong_identifier(self):
        day = ("alert a id=4371\nalert b id=4371\nalert y id=4380\n" + start("a") + start("b")
               + start("y", 100))
        self.is_inconclusive("START-5", day, "second.Message-Identifier.value")
        self.passes("START-5", day, "-o", "ignore:4380")
        self.fails("START-5", day, "second.Message-Identifier.value", "--frames", "13-")

    def test_a_stopped_trial_does_not_stand_in_for_the_local_alert(self):
        self.fails("CONCURRENCY-3", "alert x\nalert a\nalert b id=4383 text=b\n" + start("x")
                   + stop("x", 8) + start("a", 60) + start("b") + stop("a serial=0x5550")
                   + stop("b", 1), "stop.Serial-Number.value")

    def test_a_trial_with_no_silent_enb_is_set_aside(self):
        self.passes("START-10", "alert x\nalert a cells=0x1234501,0x1234601\n"
                    + start("x indicate") + mme_sends("start-indication")
                    + start("a indicate", 30)
                    + mme_sends("start-indication cells=0x1234501 empty=0x12346"))

    def test_a_tidy_up_stop_does_not_hide_a_wrong_partial_stop(self):
        self.fails("STOP-9", start() + stop("indicate cells=0x1234501 serial=0x5550")
                   + mme_sends("stop-indication") + stop("serial=0x4010"),
                   "stop.Serial-Number.value")


class SharedStarts(FlowTest):
    def test_each_further_alert_is_judged(self):
        day = ("alert a\nalert b\nalert c\n" + start("a") + start("b") + stop("b")
               + start("c -concurrent"))
        check = "second.Concurrent-Warning-Message-Indicator.included"
        self.is_inconclusive("CONCURRENCY-1", day, check)  # or is c only a trial?
        self.fails("CONCURRENCY-1", day, check, "-o", "ignore:4370/0x4020")
        self.passes("CONCURRENCY-1", day, "-o", "ignore:4370/0x4030")

    def test_an_update_is_judged_though_its_alert_completed_a_trial(self):
        self.fails("UPDATE-1", 'alert x text="TRIAL"\nalert a\n' + start("x") + stop("x")
                   + start("a") + start(f"a serial=0x4021 {NEW_TEXT}", 70, response="cause=7"),
                   "updated.Cause.value")

    def test_each_failure_indication_is_judged(self):
        self.fails("FAILRESTART-3", start() + mme_sends("failure-indication cells=0x1234501")
                   + mme_sends("failure-indication cells=0x1234502 enb=0x77777"),
                   "failure.Global-ENB-ID.owner")

    def test_each_bad_indication_needs_its_error_indication(self):
        first = (start("indicate") + mme_sends("start-indication serial=0x7ff0")
                 + "+0.1 cbc > mme error-indication diagnostics=serial\n"
                 + mme_sends("start-indication id=4399", 3))
        capture = self.passes("ERROR-3", first + "+0.1 cbc > mme error-indication diagnostics=id\n")
        self.assertEqual([run["iteration"] for run in capture["runs"]], [2, 1])
        self.fails("ERROR-3", first, "error.missing")


class ManyRuns(FlowTest):
    def test_the_later_of_two_local_starts_is_the_wrong_one(self):
        finding = self.fails("CONCURRENCY-3", "alert a\nalert b text=b\n" + start("a") + start("b")
                             + stop("a") + stop("b", 1), "second.Message-Identifier.type")
        self.assertEqual(finding["frames"][0], 9)

    def test_a_wrong_second_language_is_found_behind_the_third(self):
        finding = self.fails("CONCURRENCY-5",
                             "alert a\nalert b id=4380 text=b\nalert c id=4383 text=c\n"
                             + start("a") + start("b") + start("c") + stop("a") + stop("b", 1)
                             + stop("c", 1), "third.Message-Identifier.type")
        self.assertEqual(finding["frames"][0], 9)

    def test_a_missing_area_does_not_look_like_the_same_area(self):
        self.fails("CONCURRENCY-4", "alert a\nalert b id=4383 text=b\n" + start("a")
                   + start("b -cells") + stop("a") + stop("b", 1),
                   "second.Warning-Area-List.included")

    def test_each_run_has_its_iteration(self):
        capture = self.passes("START-1", "alert a id=4379\nalert b id=4372 pages=4\n"
                              "alert c id=6400 pages=15\n" + start("a") + start("b") + start("c"))
        self.assertEqual([run["iteration"] for run in capture["runs"]], [4, 12, 26])

    def test_a_pinned_iteration_fails_another_identifier_or_length(self):
        self.fails("START-1", start(), "start.Message-Identifier.iteration", "--iteration", 2)
        self.fails("START-1", start(), "start.Warning-Message-Content.length", "--iteration", 11)

    def test_pairs_of_alerts_are_numbered_first_alert_major(self):
        both = "alert a id=4383\nalert b id=4384\n" + start("a") + start("b")
        self.assertEqual(self.passes("CONCURRENCY-1", both)["runs"][0]["iteration"], 19 + 12)
        self.assertEqual(self.passes("CONCURRENCY-2", both + stop("b"))["runs"][0]["iteration"], 11)

    def test_overlapping_runs_are_judged_apart(self):
        capture = self.judge("STOP-5", "alert a\nalert b id=4379\n" + start("a") + start("b")
                             + stop("b", response="cause=7") + stop("a", 1))
        self.assertEqual([run["verdict"] for run in capture["runs"]], ["pass", "fail"])

    def test_a_reference_may_be_used_again(self):
        capture = self.judge("STOP-8", "alert a id=4383\n" + stop_8() + stop_8()
                             + stop_8(stop_words="serial=0x4130") + stop_8())
        self.assertEqual([run["verdict"] for run in capture["runs"]],
                         ["pass", "pass", "fail", "pass"])

    def test_a_stop_is_found_however_many_alerts_come_between(self):
        serials = [f"serial={0x4000 + 16 * code}" for code in range(300)]
        capture = self.passes("STOP-5", "".join([start(serial) for serial in serials]
                                                + [stop(serial, 1) for serial in serials]))
        self.assertEqual(sum(not run["set_aside"] for run in capture["runs"]), 300)

    def test_two_cbcs_may_use_one_reference(self):
        capture = self.passes("STOP-5", start(cbc="cbc1") + start(cbc="cbc2") + stop(cbc="cbc1")
                              + stop(gap=1, cbc="cbc2"))
        self.assertEqual([run["set_aside"] for run in capture["runs"]], [False, False])

    def test_a_missing_error_indication_is_blamed_on_its_own_run(self):
        bad = mme_sends("start-indication id=65535")
        capture = self.judge("ERROR-3", "alert a\nalert b\n" + start("a indicate") + bad
                             + start("b indicate", 60) + bad
                             + "+0.1 cbc > mme error-indication diagnostics=id\n")
        self.assertEqual([run["verdict"] for run in capture["runs"]], ["fail", "pass"])

    def test_languages_may_come_in_any_order(self):
        self.passes("CONCURRENCY-3", "alert a id=4371\nalert b id=4385 text=b\n" + start("b")
                    + start("a") + stop("b") + stop("a", 1), warn=[])

    def test_a_run_that_lacks_one_stop_is_no_trial(self):
        alerts = "alert a\nalert b id=4383 text=b\nalert c id=4379\nalert d id=4392 text=d\n"
        self.is_inconclusive("CONCURRENCY-3", alerts + start("a") + start("b") + stop("a")
                             + stop("b", 1) + start("c") + start("d") + stop("c"),
                             "second-stop.missing")


class Alerts(FlowTest):
    def test_a_stop_after_the_alert_has_expired_exercises_nothing(self):
        finding = self.is_inconclusive("STOP-1", start("broadcasts=2") + stop(gap=121),
                                       "stop.stimulus.running")
        self.assertIn("over", finding["actual"])
        self.passes("STOP-1", start("broadcasts=2") + stop(gap=119))

    def test_a_start_from_before_the_capture_is_unchecked(self):
        capture = self.passes("STOP-1", stop())
        self.assertIn("start.missing", [c["id"] for c in self.checks(capture, "unchecked")])
        self.assertEqual(self.judge("STOP-1", stop(), "--strict")["verdict"], "inconclusive")

    def test_a_stale_serial_number_is_a_near_miss(self):
        day = "alert old\nalert new\n" + start("old") + stop("old") + start("new") + stop("old")
        self.is_inconclusive("STOP-5", day, "stop.Serial-Number.value")  # or a second tidy-up?
        self.fails("STOP-5", day, "stop.Serial-Number.value", "--frames", "20-")

    def test_another_mme_of_the_pool_may_take_the_stop(self):
        self.passes("STOP-5", start(mme="mme1") + stop(mme="mme2"))

    def test_an_alert_outlives_its_association(self):
        self.passes("STOP-5", start() + "+5 mme > cbc abort\n" + stop())

    def test_an_alert_runs_until_its_last_cell_is_stopped(self):
        grown = start("cells=2,4") + start("cells=1..3") + stop("cells=1..2", 1)
        failure = mme_sends("failure-indication cells=4")
        self.passes("FAILRESTART-3", grown + stop("cells=3", 1) + failure, "--frames", "21-")
        self.expect("FAILRESTART-3", grown + stop("cells=3..4", 1) + failure, "inconclusive",
                    "--frames", "21-")

    def test_a_request_that_breaks_a_silence_begins_no_run(self):
        capture = self.judge("ERROR-6", start(response="unknown-tais=9") + start())
        self.assertEqual([run["verdict"] for run in capture["runs"]], ["fail"])

    def test_a_wrong_stop_tells_the_option_even_before_a_tidy_up_stop(self):
        self.fails("UPDATE-9", start() + stop("serial=0x4130") + start("period=30") + stop(),
                   "stop.Serial-Number.value")

    def test_a_stop_that_no_start_follows_is_no_update(self):
        self.is_inconclusive("UPDATE-9", start() + stop(), "update.missing")
        self.is_inconclusive("UPDATE-11", start() + stop("cells=0x1234501"), "update.missing")

    def test_a_limited_alert_must_not_become_continuous(self):
        self.fails("UPDATE-5", start("broadcasts=3") + stop(gap=125)
                   + start("cells=0x1234502..0x1234504 broadcasts=0"),
                   "restart.Number-of-Broadcasts-Requested.continuous")


class Restarts(FlowTest):
    RESTART = mme_sends("restart-indication", 20)

    def test_a_reload_begins_no_run(self):
        capture = self.passes("START-1", start() + self.RESTART + start("enb=0x12345"), warn=[])
        self.assertEqual(len(capture["runs"]), 1)

    def test_a_reload_is_no_update(self):
        self.passes("UPDATE-9", start() + self.RESTART + start("enb=0x12345 broadcasts=0")
                    + stop() + start("period=30"), warn=[])

    def test_no_reload_warns(self):
        self.passes("STOP-5", start() + self.RESTART + stop(), warn=["protocol.reload.missing"])

    def test_a_restart_elsewhere_needs_no_reload(self):
        self.passes("STOP-5", start() + mme_sends("restart-indication cells=0x7777701", 20)
                    + stop(), warn=[])


class Indications(FlowTest):
    START = start("indicate")

    def test_those_for_another_cbc_are_not_judged(self):
        self.passes("START-3", "alert ours\nalert theirs id=4383 cells=0x7777701\n"
                    + start("theirs", cbc="cbc2") + start("ours indicate")
                    + mme_sends("start-indication theirs")
                    + mme_sends("start-indication ours"), warn=[])

    def test_those_for_another_cbc_do_not_fill_a_gap(self):
        self.fails("START-3", "alert ours\nalert theirs id=4383\n" + start("theirs", cbc="cbc2")
                   + start("ours indicate") + mme_sends("start-indication theirs"),
                   "scheduled.missing")

    def test_one_for_another_cbc_is_not_bad(self):
        self.expect("ERROR-3", "alert ours\nalert theirs\n" + start("theirs", cbc="cbc2")
                    + start("ours indicate") + mme_sends("start-indication theirs"),
                    "inconclusive", inconclusive=["bad.missing", "bad.missing"])

    def test_cells_may_be_grouped(self):
        self.passes("START-3", self.START + mme_sends("start-indication cells=0x1234501@tai:1")
                    + mme_sends("start-indication cells=0x1234502..0x1234503@eai:5"))

    def test_a_gap_names_the_cells_and_blames_the_last(self):
        finding = self.fails("START-3", self.START + mme_sends("start-indication cells=0x1234501")
                             + mme_sends("start-indication cells=0x1234503"),
                             "scheduled.Broadcast-Scheduled-Area-List.complete")
        self.assertEqual(finding["frames"], [11, 5])
        self.assertIn("missing: 001-01:0x1234502", finding["actual"])

    def test_a_silent_enb_outside_the_area_is_a_note(self):
        self.passes("START-3", self.START + mme_sends("start-indication empty=0x77777"),
                    warn=[], note=["scheduled.Broadcast-Empty-Area-List.elsewhere"])
        self.fails("START-3", self.START + mme_sends("start-indication empty=0x12345"),
                   "scheduled.Broadcast-Empty-Area-List.in-area")

    def test_a_home_enb_owns_one_cell(self):
        self.passes("START-10", self.START
                    + mme_sends("start-indication cells=0x1234501..0x1234502 empty=0x1234503/28"))
        self.passes("FAILRESTART-2", self.START
                    + mme_sends("failure-indication cells=0x1234503 enb=0x1234503/28"))

    def test_an_area_of_tais_or_emergency_areas_leaves_the_cells_unchecked(self):
        for area in "area-tais=1", "area-eais=7":
            with self.subTest(area):
                capture = self.passes("START-3", start(f"indicate {area}")
                                      + mme_sends("start-indication cells=0x7777701"),
                                      warn=["start.Warning-Area-List.cells"])
                self.assertIn("scheduled.Broadcast-Scheduled-Area-List.complete",
                              [check["id"] for check in self.checks(capture, "unchecked")])

    def test_areas_of_tais_compare_as_tais(self):
        alerts = "alert a area-tais=1,2\nalert b area-tais={0} tais={0}\n" + start("a") + start("b")
        self.passes("CONCURRENCY-1", alerts.format(2))
        self.is_inconclusive("CONCURRENCY-1", alerts.format(3), "second.stimulus.overlap")

    def test_a_partial_stop_may_name_only_tais(self):
        self.passes("STOP-9", start("tais=1,2") + stop("indicate -cells tais=2")
                    + mme_sends("stop-indication cells=0x1234501"))


class Pools(FlowTest):
    FIRST = "connect cbc mme2\n1 cbc > mme1 start\n"

    def test_a_response_just_after_the_retry_is_late_enough(self):
        self.passes("START-13", self.FIRST + start(gap=3, mme="mme2")
                    + "+1 mme1 > cbc start-response\n", warn=[])

    def test_a_response_before_any_retry_exercises_nothing(self):
        self.is_inconclusive("START-13", self.FIRST + "+3 mme1 > cbc start-response\nend +60\n",
                             "retry.stimulus.overdue")

    def test_a_missing_retry_fails_only_after_three_timeouts(self):
        self.is_inconclusive("START-13", self.FIRST + "end +25\n", "retry.missing")
        self.fails("START-13", self.FIRST + "end +35\n", "retry.missing")

    def test_a_start_after_the_alert_was_stopped_is_no_repeat(self):
        self.fails("START-13", self.FIRST + start(gap=5, mme="mme2") + stop(mme="mme2")
                   + "+60 cbc > mme1 start\nend +60\n", "retry.missing")

    def test_a_wrong_identifier_for_the_first_mme_is_blamed_there(self):
        report = "+0.1 {} > cbc start-indication cells=0x1234501\n"
        finding = self.fails("START-6", "alert a -tais -cells indicate\n"
                             + start("id=4383", mme="mme1") + report.format("mme1")
                             + start("id=4370", mme="mme2") + report.format("mme2"),
                             "copy.Message-Identifier.value")
        self.assertEqual(finding["actual"], "4383")

    def test_the_whole_network_is_every_live_association(self):
        whole = "alert a -tais -cells indicate\n"
        one = start(mme="mme1") + "+0.1 mme1 > cbc start-indication cells=0x1234501\n"
        finding = self.fails("START-6", whole + "connect cbc mme1\nconnect cbc mme2\n" + one,
                             "copy.missing")
        self.assertIn("198.51.100.2", finding["actual"])
        self.passes("START-6", whole + "connect cbc mme1\n0.5 mme2 > cbc abort\n" + one)

    def test_a_copy_may_have_gone_out_before_the_capture(self):
        self.is_inconclusive("START-6", "no-handshake\nconnect cbc mme1\nconnect cbc mme2\n"
                             + start("-tais -cells indicate", 0, mme="mme2")
                             + "+0.1 mme2 > cbc start-indication cells=0x1234501\n", "copy.missing")

    def test_listed_mmes_replace_the_live_ones(self):
        scenario = ("alert a -tais -cells indicate\nconnect cbc mme1\nconnect cbc mme2\n"
                    + start(mme="mme1") + "+0.1 mme1 > cbc start-indication cells=0x1234501\n")
        self.passes("START-6", scenario, "-o", "mmes:198.51.100.1")
        finding = self.fails("START-6", scenario, "copy.missing",
                             "-o", "mmes:198.51.100.1 192.0.2.77")
        self.assertIn("192.0.2.77", finding["actual"])
