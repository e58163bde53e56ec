"""Settings, waivers, the protocol checks, and the evidence that blame needs."""

from flows import FlowTest, mme_sends, start, stop

ALL_SETTINGS = ["-o", "period:60", "-o", "broadcasts:0", "-o", "tais:001-01:1", "-o", "language:en",
                "-o", "cells:001-01:0x1234503,001-01:0x1234502 001-01:19088641", "-o", "text:TEST"]


class Settings(FlowTest):
    def test_with_all_of_them_nothing_is_unchecked(self):
        self.passes("START-1", start('text="TEST"'), "--strict", *ALL_SETTINGS, unchecked=[])

    def test_without_them_strict_is_inconclusive(self):
        self.assertEqual(self.judge("START-1", start(), "--strict")["verdict"], "inconclusive")

    def test_cells_and_tais_must_be_the_same_sets(self):
        self.fails("START-1", start(), "start.Warning-Area-List.value",
                   "-o", "cells:001-01:0x1234501")
        self.fails("START-1", start(), "start.List-of-TAIs.value", "-o", "tais:001-01:1,001-01:2")

    def test_they_describe_the_running_alert(self):
        self.fails("STOP-1", start("broadcasts=9") + stop(), "start.Repetition-Period.value",
                   "-o", "period:30")

    def test_mnc_01_is_not_001(self):
        self.fails("START-1", start(), "start.List-of-TAIs.value", "-o", "tais:001-001:1")

    def test_the_nas_digit_order_is_named(self):
        finding = self.fails("START-1", start("tais=310-041:1"), "start.List-of-TAIs.value",
                             "-o", "tais:310-410:1")
        self.assertIn("NAS", finding["advice"])

    def test_a_scheme_with_no_language_suits_any(self):
        self.passes("START-1", start("dcs=0x48"), "-o", "language:sl")
        self.fails("START-1", start(), "start.Data-Coding-Scheme.language", "-o", "language:sl")

    def test_texts_go_to_the_alerts_in_order(self):
        scenario = 'alert a text="one"\nalert b text="two"\n' + start("a") + start("b")
        self.passes("CONCURRENCY-1", scenario, "-o", "text:one", "-o", "text:two")
        self.passes("START-1", scenario, "-o", "text:one", "-o", "text:two")
        self.fails("CONCURRENCY-1", scenario, "second.Warning-Message-Content.value",
                   "-o", "text:one", "-o", "text:one")

    def test_a_wrong_scope_says_how_to_change_it(self):
        finding = self.fails("START-1", start("serial=0xc010"), "protocol.Serial-Number.scope")
        self.assertIn("-o gs:3", finding["advice"])
        self.passes("START-1", start("serial=0xc010"), "-o", "gs:3")

    def test_a_waiver_hides_no_other_failure(self):
        waive = ["-o", "waive:protocol.Serial-Number.scope=agreed"]
        self.fails("STOP-5", start("serial=0xc010") + stop("serial=0xc020"),
                   "stop.Serial-Number.value", *waive, waived=["protocol.Serial-Number.scope"])

    def test_strict_fails_a_warning(self):
        scenario = start() + stop(gap=30)
        self.passes("STOP-5", scenario, warn=["stop.waited"])
        self.fails("STOP-5", scenario, "stop.waited", "--strict")


class OneMistakeOneFailure(FlowTest):
    def stop_7(self, start_words="", stop_words="", started="", stopped="", indication=""):
        return (start(f"indicate {start_words}", response=started)
                + stop(f"indicate {stop_words}", response=stopped)
                + ("" if indication is None else mme_sends(f"stop-indication {indication}")))

    def test_in_each_message(self):
        for check, mistake in {
            "start.Message-Identifier.iteration": {"start_words": "id=4383"},
            "start.Warning-Area-List.included": {"start_words": "-cells -tais",
                                                 "stop_words": "cells=0x1234501..0x1234503"},
            "start.Data-Coding-Scheme.included": {"start_words": "-dcs"},
            "protocol.Serial-Number.mandatory": {"started": "-serial"},
            "protocol.Warning-Area-List.decodes": {"stop_words": "cells=raw:00000500"},
            "stop.Serial-Number.value": {"stop_words": "serial=0x4130"},
            "stop.Warning-Area-List.value": {"stop_words": "cells=0x1234501",
                                             "indication": "cells=0x1234501..0x1234503"},
            "stop.Send-Stop-Warning-Indication.included": {"stop_words": "-indicate",
                                                           "indication": None},
            "stopped.Cause.value": {"stopped": "cause=7", "indication": None},
            "cancelled.Serial-Number.value": {"indication": "serial=0x4130"},
            "cancelled.Broadcast-Cancelled-Area-List.included": {"indication": "-cells"},
            "cancelled.Broadcast-Cancelled-Area-List.within": {"indication": "cells=0x7777701"},
        }.items():
            with self.subTest(check):
                self.fails("STOP-7", self.stop_7(**mistake), check)

    def test_a_request_that_meets_silence(self):
        self.fails("START-3", "1 cbc > mme start indicate\n", "started.missing")

    def test_an_error_indication_after_a_faulty_message_is_a_note(self):
        self.fails(None, start(response="-cause") + "+0.1 cbc > mme error-indication cause=6\n",
                   "protocol.Cause.mandatory", note=["protocol.Error-Indication.unexpected"])


class Protocol(FlowTest):
    def test_what_fails(self):
        for words, check in {
            "+period": "Repetition-Period.repeated",
            "id/last": "Message-Identifier.order",
            "concurrent/extension": "Concurrent-Warning-Message-Indicator.order",
            "cells/reject": "Warning-Area-List.criticality",
            "criticality=ignore": "message.criticality",
            "-broadcasts": "Number-of-Broadcasts-Requested.mandatory",
            'content="abcd"': "Warning-Message-Content.pages",
            "tais=raw:00010000f1100001": "List-of-TAIs.decodes",  # claims two, holds one
            "tais=raw:00000000f11000010000f1100002": "List-of-TAIs.decodes",  # and the reverse
            "tais=raw:0000000a1f100001": "List-of-TAIs.plmn",
        }.items():
            with self.subTest(words):
                self.fails(None, start(words), f"protocol.{check}")

    def test_what_warns(self):
        etws = "id=4352 -concurrent"
        for words, check in {
            "ppid=0": "ppid",
            "id=4360": "Message-Identifier.forbidden",
            "period=0 broadcasts=2": "Repetition-Period.valid",
            "period=4096": "Repetition-Period.valid",
            "-concurrent": "Concurrent-Warning-Message-Indicator.use",
            "id=4352": "Concurrent-Warning-Message-Indicator.use",
            f"{etws} Warning-Type=0x8101": "Warning-Type.valid",
            "Warning-Type=0x0380": "Warning-Type.use",
            "-dcs": "Data-Coding-Scheme.use",
            "stop-all": "Stop-All-Indicator.foreign",
            "ie199=raw:00": "message.foreign",
            "Test-Flag-5GS": "Test-Flag-5GS.use",
            "indicate": "indication.missing",
        }.items():
            with self.subTest(words):
                self.passes(None, start(words), warn=[f"protocol.{check}"])
        self.passes(None, start(f"{etws} Warning-Type=0x0380"), warn=[])

    def test_a_refusal_warns(self):
        self.passes(None, start(response="cause=4 unknown-tais=1"),
                    warn=["protocol.Cause.refused", "protocol.Unknown-Tracking-Area-List.use"])

    def test_a_late_response_warns(self):
        late = "1 cbc > mme start\n" + mme_sends("start-response", 12)
        self.passes("START-1", late, warn=["protocol.response.late"])
        self.passes("START-1", late, "-o", "timeout:15", warn=[])
        self.passes("START-12", late, warn=[])

    def test_a_response_with_another_reference_is_a_near_miss(self):
        self.fails(None, start(response="id=4371"), "protocol.Message-Identifier.echo")

    def test_each_repeat_needs_its_own_response(self):
        self.fails(None, "1 cbc > mme start\n" + start(gap=12), "protocol.response.missing")

    def test_junk_during_a_run_fails(self):
        self.fails("START-1", start() + mme_sends("raw deadbeef"), "protocol.message.decodes")

    def test_an_error_indication_counts_until_the_timeout(self):
        self.fails("START-1", start() + mme_sends("error-indication", 9),
                   "protocol.Error-Indication.unexpected")
        self.is_inconclusive("START-1", start() + mme_sends("error-indication", 11),
                             "capture.stray")

    def test_a_syntax_error_for_an_undecodable_ie_only_warns(self):
        error = "+0.1 cbc > mme error-indication cause=13\n"
        self.passes("ERROR-6", start(response="unknown-tais=raw:0005") + error,
                    warn=["no-syntax-error.silence"])
        self.fails("ERROR-6", start(response="unknown-tais=9") + error, "no-error.silence")

    def test_only_the_odd_ie_is_exempt(self):
        self.fails("ERROR-6", start(response="unknown-tais=raw:0005 cause/ignore"),
                   "protocol.Cause.criticality")


class Evidence(FlowTest):
    REQUEST = "1 cbc > mme start indicate\n"

    def test_a_missing_response_needs_the_timeout(self):
        finding = self.is_inconclusive("START-3", self.REQUEST + "end +9\n", "started.missing")
        self.assertIn("ends", finding["actual"])
        self.fails("START-3", self.REQUEST + "end +11\n", "started.missing")

    def test_a_lost_response_is_not_blamed(self):
        finding = self.is_inconclusive("START-3", self.REQUEST + mme_sends("start-response lost"),
                                       "started.missing")
        self.assertIn("Capture again", finding["advice"])

    def test_a_gap_needs_the_timeout(self):
        self.is_inconclusive("START-3", start("indicate")
                             + mme_sends("start-indication cells=0x1234501") + "end +5\n",
                             "scheduled.Broadcast-Scheduled-Area-List.complete")

    def test_a_silence_needs_the_timeout(self):
        self.is_inconclusive("ERROR-6", start(response="unknown-tais=9") + "end +5\n",
                             "no-error.silence")

    def test_what_is_lost_during_a_run_could_be_anything(self):
        self.is_inconclusive("START-1", start() + mme_sends("error-indication lost"),
                             "capture.complete")

    def test_a_loss_between_runs_warns(self):
        self.passes("START-1", start() + stop(gap=100, response="lost"), warn=["capture.loss"])

    def test_a_lost_start_is_not_blamed_on_the_tester(self):
        finding = self.is_inconclusive("START-1", start("lost"), "start.missing")
        self.assertIn("Capture again", finding["advice"])

    def test_strict_does_not_fail_a_loss(self):
        self.is_inconclusive("START-1", start('text="TEST"') + stop(gap=100, response="lost"),
                             "capture.loss", "--strict", *ALL_SETTINGS)

    def test_a_lost_request_may_be_a_copy_for_a_second_mme(self):
        self.is_inconclusive("START-1", start(mme="mme1") + start("lost", mme="mme2"),
                             "start.one-mme")

    def test_a_loss_does_not_excuse_a_message_that_is_there(self):
        self.fails("START-1", start("enb=1", response="lost"), "start.Global-ENB-ID.included")

    def test_a_run_that_lost_its_stimulus_is_not_set_aside(self):
        capture = self.judge("STOP-5", "alert a\nalert b\n" + start("a") + stop("a")
                             + start("b", 60) + stop("b lost"))
        self.assertEqual([run["verdict"] for run in capture["runs"]], ["pass", "inconclusive"])

    def test_a_response_captured_just_before_its_request_is_its_own(self):
        self.passes("START-1", "1 mme > cbc start-response\n+0.001 cbc > mme start\n", warn=[])
