"""The CBC against the CAP messages: pairing, the mapping, obedience and expiry."""

from cap_support import CapTest, alert, at, block, cancel, expires, message, update
from flows import start, stop
from support import ERROR, PASS, PCAPS, ROOT

TEXT = "cap.Warning-Message-Content.value"
NUMBER = "cap.Number-of-Broadcasts-Requested"
FLOOD = "alert flood text=Flood\n"
GERMAN = "alert flut id=4383 language=de text=Flut\n"
STORM = "alert storm id=4371 text=Storm\n"
BOTH = block(), block("Flut", "de-DE")


class Files(CapTest):
    def test_a_folder_may_hold_copies_answers_and_other_files(self):
        self.write("cap/post", alert().encode("utf-16"))
        self.write("cap/post(1)", f"<Envelope><Body>{alert()}</Body></Envelope>")
        self.write("cap/post(2)", message("Ack", "k", 0, references="a"))
        self.write("cap/z.xml", cancel(60))
        self.write("cap/index.html", "<html><p>OK</html>")
        self.write("cap/day.pcap", PCAPS / "STOP-8/pass.pcap")
        judged = self.passes(None, FLOOD + start() + stop(gap=60), "--cap", "cap",
                             note=["cap.message.passed-over"])
        self.assertEqual([each["type"] for each in judged["runs"][0]["cap_messages"]],
                         ["Alert", "Cancel"])
        self.write("cap/post(3)", cancel(60)[:-9])
        self.assert_refused([self.capture(start()), "--cap", "cap"], "post(3):3:", "not XML")

    def test_a_declared_code_page_is_read(self):
        text = "<?xml version='1.0' encoding='windows-1250'?>" + alert(block("čť", "sk"))
        self.passes(None, start('language=sk text="čť"'), *self.cap(text.encode("cp1250")))

    def test_a_bad_shape_is_refused_only_where_it_is_needed(self):
        arguments = [self.capture(FLOOD + start()),
                     *self.cap(alert(block(area="<circle>5,5</circle>")))]
        self.assertIn("0.xml:5: this <circle>", self.sbcheck(*arguments, status=PASS).stderr)
        self.assertIn("0.xml:5: this <circle>",
                      self.sbcheck(*arguments, *self.network(), status=ERROR).stderr)

    def test_the_cbe_has_a_lane_in_each_flow(self):
        arguments = [self.capture(FLOOD + start() + stop(gap=60)), "-V",
                     *self.cap(alert(name="a").replace("cbe<", "&lt;b&gt;<"), cancel(60))]
        self.assertRegex(self.sbcheck(*arguments).stdout,
                         r"(?s)CBE -> CBC +CAP Alert.*Response.*CBE -> CBC +CAP Cancel.*Stop-")
        for form in "html", "markdown":
            self.assertIn("CAP Cancel", self.sbcheck(*arguments, "-T", form).stdout)

    def test_the_sample_leaves_nothing_unchecked(self):
        for judged in self.captures("--plan", PCAPS / "cbe/plan.csv",
                                    "--profile", PCAPS / "cbe/lab.yaml", status=PASS):
            self.assertEqual(self.checks(judged, "unchecked") + self.checks(judged, "warn"), [])


class Pairing(CapTest):
    def test_blocks_go_by_text_and_need_not_be_broadcast(self):
        given = self.cap(alert(block("Crue", "fr"), *BOTH))
        flow = FLOOD + GERMAN + start("flut") + start("flood")
        self.passes(None, flow, *given, warn=[], note=["cap.block.broadcast"])
        finding = self.fails(None, flow, "cap.block.broadcast", *given, "-o", "cap_languages:fr,de")
        self.assertIn("the fr block in 0.xml:3", finding["expected"])

    def test_a_wrong_text_goes_by_its_language(self):
        finding = self.fails(None, FLOOD + GERMAN + start("flut text=Flug"), TEXT,
                             *self.cap(alert(*BOTH)))
        self.assertEqual(finding["expected"], '"Flut", the instruction in 0.xml:7')
        self.assertIn("character 4 is U+0067", finding["actual"])

    def test_under_a_case_the_check_is_the_steps(self):
        self.fails("START-1", start("text=Fire"), "start.Warning-Message-Content.value",
                   *self.cap(alert()))

    def test_a_scheduled_test_is_not_taken_for_a_block(self):
        self.passes(None, FLOOD + "alert monthly id=4380 text=Test\n" + start("monthly")
                    + start("flood", gap=60), *self.cap(alert(*BOTH)),
                    unchecked=["cap.start.asked"])

    def test_a_further_execution_is_held_to_the_same_block(self):
        self.fails(None, FLOOD + start() + stop() + start("serial=0x4020 text=Flod", gap=60), TEXT,
                   *self.cap(alert()))

    def test_the_clock_is_set_by_the_start_that_fits_the_cancel(self):
        self.passes(None, FLOOD + start() + stop(gap=200) + start("serial=0x4020", gap=60)
                    + stop(gap=90), *self.cap(alert(), cancel(90)))

    def test_a_setting_outranks_the_alert(self):
        self.passes("START-1", start("text=Own"), *self.cap(alert()), "-o", "text:Own")

    def test_the_scheme_names_the_blocks_language(self):
        self.passes(None, start("language=no text=Flom"), *self.cap(alert(block("Flom", "nb-NO"))))
        self.fails(None, start("language=sv text=Flom"), "cap.Data-Coding-Scheme.language",
                   *self.cap(alert(block("Flom", "nb-NO"))))

    def test_a_late_text_is_still_held_to_its_block(self):
        given = self.cap(alert(*BOTH))
        self.fails(None, FLOOD + GERMAN + start("flood") + start("flut text=Flt", 19), TEXT, *given)
        self.fails(None, FLOOD + start() + start("text=Flod", 30, "mme2"), TEXT, *given)

    def test_a_setting_excuses_only_the_text_that_it_gives(self):
        given = *self.cap(alert()), "-o", "text:Other"
        self.passes(None, FLOOD + start("text=Other"), *given)
        self.fails(None, FLOOD + start("text=Third"), TEXT, *given)

    def test_a_block_is_not_owed_if_it_is_ignored_or_of_another_part(self):
        given = (*self.cap(alert(), alert(block("Storm"), name="b", seconds=100)),
                 "-o", "cap_languages:en")
        self.passes(None, FLOOD + STORM + start("flood") + start("storm", 100), *given,
                    "-o", "ignore:4371")
        flow = FLOOD + start() + stop(gap=300)
        self.fails(None, flow, "cap.block.broadcast", *given)
        self.passes(None, flow, *given, "--from", "200")


class Mapping(CapTest):
    def test_another_field_warns_until_the_setting_decides(self):
        given = self.cap(alert(block(more="<headline>Go</headline>")))
        flow = start(r'text="Go\nFlood"')
        [finding] = self.checks(self.passes(None, flow, *given, warn=[TEXT]), "warn")
        self.assertIn("cap_text:headline+instruction", finding["advice"])
        self.passes(None, flow, *given, "-o", "cap_text:headline+instruction", warn=[])
        self.fails(None, flow, TEXT, *given, "-o", "cap_text:instruction")

    def test_the_identifier(self):
        check = "cap.Message-Identifier.value"
        given = self.cap(alert(block(more="<urgency>Expected</urgency><severity>Extreme</severity>"
                                          "<certainty>Likely</certainty>")))
        for identifier, warnings in (4374, []), (4387, []), (4370, []), (4373, [check]):
            self.passes(None, FLOOD + start(f"id={identifier}"), *given, warn=warnings)
        self.fails(None, FLOOD + start(), check, *given, "-o", "cap_identifier:4380 if status=Test")
        self.fails(None, FLOOD + start("id=4387"), "cap.Message-Identifier.language", *given,
                   "-o", "local_language:en")

    def test_the_period(self):
        given = self.cap(alert(block(
            more="<parameter><valueName>P</valueName><value>30</value></parameter>")))
        self.passes(None, FLOOD + start("period=30"), *given, "-o", "cap_period:parameter.P")
        self.fails(None, FLOOD + start(), "cap.Repetition-Period.value", *given,
                   "-o", "cap_period:parameter.P")

    def test_each_example_profile_maps_its_country(self):
        for country, name, more, identifier in (
                ("us", "CMAMtext", "<parameter><valueName>WEAHandling</valueName>"
                                   "<value>Amber</value></parameter>", 4379),
                ("uk", "x", "<event>OPR</event><description>Go</description>", 4382),
                ("canada", "layer:SOREM:2.0:WirelessText", "", 4380)):
            more += f"<parameter><valueName>{name}</valueName><value>Go</value></parameter>"
            given = (*self.cap(alert(block(more=more))),
                     "--profile", ROOT / f"docs/profiles/{country}.yaml")
            self.passes(None, start(f"id={identifier} text=Go"), *given, warn=[], unchecked=[])
            self.fails(None, start("text=Go"), "cap.Message-Identifier.value", *given)

    def test_coordinates_lie_within_a_step(self):
        flow = FLOOD + start("Warning-Area-Coordinates=hex:204c8000020000040000100000c00001000000")
        check = "cap.Warning-Area-Coordinates.value"
        for corners, warnings in (("45,-90 -45,-90 0.00004,0.00008 45,-90", []),
                                  ("0,0 -45,-90 45,-90.0002", [check]),
                                  ("0,0 -45,-90 0,-99 45,-90", [check])):
            self.passes(None, flow, *self.cap(alert(block(area=f"<polygon>{corners}</polygon>"))),
                        warn=warnings)


class Obedience(CapTest):
    OBEYED = "cap.cancel.obeyed"

    def test_a_cancel_is_obeyed_in_time(self):
        given = self.cap(alert(), cancel(60))
        for gap in 51, 69:
            self.passes(None, FLOOD + start() + stop(gap=gap), *given)
        late = self.fails(None, FLOOD + start() + stop(gap=72), self.OBEYED, *given)
        self.assertIn("-o timeout", late["advice"])
        ignored = self.fails("STOP-5", FLOOD + start() + "end 90", self.OBEYED, *given)
        self.assertEqual((ignored["party"], ignored["frames"][0]), ("CBC", 5))

    def test_blame_needs_evidence(self):
        given = self.cap(alert(), cancel(60))
        self.is_inconclusive(None, FLOOD + start() + "end 65", self.OBEYED, *given)
        self.passes(None, FLOOD + start() + "end 30", *given, unchecked=[self.OBEYED])
        self.expect(None, FLOOD + start() + "61 cbc > mme stop lost\nend 90", "inconclusive",
                    *given)

    def test_a_cancel_ends_every_language_serial_number_and_mme(self):
        self.fails(None, FLOOD + GERMAN + start("flood") + start("flut") + stop("flood", 59),
                   self.OBEYED, *self.cap(alert(*BOTH), cancel(60)))
        self.fails(None, FLOOD + start() + start("serial=0x4011 text=More", 30) + stop(gap=30),
                   self.OBEYED, *self.cap(alert(), update(30, block("More")), cancel(60)))
        self.fails(None, FLOOD + start() + start(mme="mme2") + stop(gap=59), self.OBEYED,
                   *self.cap(alert(), cancel(60)))

    def test_a_cancel_stops_no_other_alert(self):
        given = self.cap(alert(), alert(block("Storm"), name="b", seconds=20), cancel(60))
        flow = FLOOD + STORM + start("flood") + start("storm", 20) + stop("flood", 40)
        self.passes(None, flow + stop("storm", 30), *given)
        self.fails(None, flow + stop("storm", 1), "cap.cancel.alone", *given)
        self.fails(None, flow + stop("storm cells=0x1234501", 1), "cap.cancel.alone", *given)

    def test_what_is_cancelled_is_not_started_again(self):
        given = self.cap(alert(), cancel(60))
        flow = FLOOD + start() + stop(gap=60) + start("serial=0x4020", 30)
        self.is_inconclusive(None, flow, "cap.cancel.final", *given)
        self.is_inconclusive("STOP-5", flow, "cap.cancel.final", *given)
        self.passes(None, flow, *given, "--frames=1-14")
        self.passes(None, flow + stop("serial=0x4020", 20), *given, unchecked=["cap.cancel.final"])
        self.passes(None, flow, *self.cap(alert(), cancel(60), alert(name="b", seconds=90)),
                    unchecked=[])

    def test_what_is_cancelled_before_it_takes_effect_is_not_started(self):
        later = block(more=f"<effective>{at(100)}</effective>")
        given = self.cap(alert(block("Storm"), name="b"), alert(later, seconds=5), cancel(30))
        flow = FLOOD + STORM + start("storm")
        self.passes(None, flow + "end 200", *given)
        self.fails(None, flow + start("flood", 100), "cap.cancel.final", *given)

    def test_an_update_changes_the_alert(self):
        given = self.cap(alert(), update(60, block("More")))
        self.passes(None, FLOOD + start() + start("serial=0x4011 text=More", 60), *given)
        self.fails(None, FLOOD + start() + start("serial=0x4011", 60), "cap.update.obeyed", *given)
        self.passes(None, FLOOD + start() + "end 90", *self.cap(alert(), update(60, block())))

    def test_a_part_is_held_only_to_its_own_messages(self):
        flow = (FLOOD + STORM + start("flood") + start("storm", 100)
                + start("flood serial=0x4011 text=More", 100) + "end 400")
        given = self.cap(alert(), update(200, block("More")), cancel(300))
        self.passes(None, flow, *given, "--frames", "1-8")
        judged = self.judge(None, flow, *given, "--frames", "12-")
        self.assertEqual([check["id"] for check in self.checks(judged, "fail")], [self.OBEYED] * 2)


class Expiry(CapTest):
    def test_with_no_expires_the_broadcast_is_continuous(self):
        flow = FLOOD + start("broadcasts=5")
        self.fails(None, flow, f"{NUMBER}.continuous", *self.cap(alert()))
        self.passes(None, flow, *self.cap(alert()), "-o", "broadcasts:5")

    def test_period_times_number_spans_the_alert(self):
        given = self.cap(alert(block(more=expires(600))))
        self.passes(None, FLOOD + start("broadcasts=11"), *given, warn=[])
        self.passes(None, FLOOD + start("broadcasts=5"), *given, warn=[f"{NUMBER}.span"])

    def test_a_cbc_that_does_not_count_must_stop(self):
        given = self.cap(alert(block(more=expires(120))))
        for ending in stop(gap=121), "end 100":
            self.passes(None, FLOOD + start() + ending, *given, warn=[f"{NUMBER}.continuous"])
        self.fails(None, FLOOD + start() + "end 200", "cap.expiry.obeyed", *given)
        self.passes(None, FLOOD + start() + "end 200", *self.cap(
            alert(block(more=expires(120))), update(60, block(more=expires(900)))))

    def test_an_alert_that_does_not_suit_the_case_is_inconclusive(self):
        suits = "start.Number-of-Broadcasts-Requested.suits"
        self.is_inconclusive("STOP-1", FLOOD + start("broadcasts=9") + stop(), suits,
                             *self.cap(alert()))
        self.is_inconclusive("STOP-5", FLOOD + start() + stop(), suits,
                             *self.cap(alert(block(more=expires(900)))))
