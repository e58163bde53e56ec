"""What single cases demand beyond their samples, and the protocol checks of several messages."""

from flows import FlowTest, mme_sends, start, stop

NEW_TEXT = "serial=0x4011 text=New pages=2"


class Cases(FlowTest):
    def test_a_stop_all_may_have_any_reference(self):
        rejected = "cause=1 diagnostics=Stop-All-Indicator"
        self.passes("ERROR-2", start() + stop("stop-all id=0 serial=0", response=rejected),
                    "--iteration", 4)

    def test_foreign_cells_are_a_bad_list(self):
        day = start("indicate") + mme_sends("start-indication cells=0x7777701")
        self.passes("ERROR-3", day + "+0.1 cbc > mme error-indication "
                    "diagnostics=Broadcast-Scheduled-Area-List\n", "--iteration", 3)
        self.fails("ERROR-3", day, "error.missing")

    def test_the_first_start_of_an_update_gets_its_indications(self):
        self.fails("UPDATE-3", start("indicate") + mme_sends("start-indication cells=0x1234501")
                   + start(f"indicate {NEW_TEXT}", 70) + mme_sends("start-indication"),
                   "first-scheduled.Broadcast-Scheduled-Area-List.complete")

    def test_a_new_text_keeps_the_language_and_may_omit_the_tais(self):
        self.fails("UPDATE-1", start() + start(f"{NEW_TEXT} language=de", 70),
                   "update.Data-Coding-Scheme.same-language")
        self.passes("UPDATE-1", start() + start(f"{NEW_TEXT} -tais", 70),
                    warn=["update.List-of-TAIs.included"])

    def test_a_new_area_keeps_some_cells(self):
        self.is_inconclusive("UPDATE-5", start() + stop() + start("cells=7"),
                             "restart.stimulus.kept")

    def test_a_setting_proves_that_the_cbc_was_asked(self):
        for case, day, setting, check in (
                ("UPDATE-1", start() + start("serial=0x4011", 70), "text:New",
                 "update.Warning-Message-Content.value"),
                ("UPDATE-9", start() + start(gap=70), "new_period:20",
                 "update.Repetition-Period.value"),
                ("UPDATE-5", start() + stop() + start(), "new_cells:001-01:0x1234502,001-01:7",
                 "restart.Warning-Area-List.value"),
                ("STOP-9", start() + stop("indicate -cells -tais"), "stop_cells:001-01:0x1234501",
                 "stop.Warning-Area-List.asked")):
            with self.subTest(case):
                self.expect(case, day, "inconclusive")
                self.fails(case, day, check, "-o", setting)

    def test_an_indication_shows_that_the_mme_was_not_silent(self):
        self.is_inconclusive("TIMEOUT-1", "1 cbc > mme start indicate\n"
                             + mme_sends("start-indication"), "unanswered.silence")

    def test_a_case_with_no_identifiers_warns_of_one_that_is_not_for_public_warning(self):
        self.passes("TIMEOUT-1", "1 cbc > mme start id=50\n",
                    warn=["start.Message-Identifier.public"])
        self.fails("START-12", "1 cbc > mme start id=4383\n", "start.Message-Identifier.local")

    def test_a_late_failover_warns(self):
        self.passes("START-13", "1 cbc > mme1 start\n" + start(gap=45, mme="mme2"),
                    warn=["retry.in-time"])

    def test_texts_that_look_the_same_are_told_apart(self):
        finding = self.fails("START-1", start('text="A\u00a0B"'),
                             "start.Warning-Message-Content.value", "-o", "text:A B")
        self.assertIn("character 2 is U+00A0, not U+0020", finding["actual"])


class Protocol(FlowTest):
    def test_an_error_indication_answers_a_broken_request(self):
        self.fails(None, "1 cbc > mme start -period\n" + mme_sends("error-indication cause=16"),
                   "protocol.Repetition-Period.mandatory")
        self.fails("START-1", "1 cbc > mme start -period\n" + mme_sends("error-indication"),
                   "protocol.Repetition-Period.mandatory")

    def test_two_requests_with_two_indications_lack_none(self):
        self.passes(None, start("indicate") + start("indicate") + mme_sends("start-indication")
                    + mme_sends("start-indication"), warn=[])

    def test_warnings(self):
        for check, day in (
                ("Warning-Message-Content.changed", start() + start("text=Other")),
                ("Global-ENB-ID.reload", start() + mme_sends("restart-indication", 30) + start()),
                ("Repetition-Period.reload",
                 start() + mme_sends("restart-indication", 30) + start("enb=0x12345 period=5")),
                ("indication.late", start("indicate") + mme_sends("start-indication", 12)),
                ("Broadcast-Scheduled-Area-List.tai",
                 start("indicate") + mme_sends("start-indication cells=0x1234501@tai:7"))):
            with self.subTest(check):
                self.passes(None, day, warn=[f"protocol.{check}"])

    def test_a_wrong_ppid_is_named_as_the_likely_cause_of_silence(self):
        for case, check in (None, "protocol.response.missing"), ("START-1", "started.missing"):
            self.assertIn("PPID 0", self.fails(case, "1 cbc > mme start ppid=0\n", check)["advice"])

    def test_a_request_that_was_never_acknowledged_blames_no_receiver(self):
        day = start() + "+130 cbc > mme stop unacked\n"
        finding = self.is_inconclusive("STOP-5", day, "stopped.missing")
        self.assertIn("never acknowledged", finding["actual"])
