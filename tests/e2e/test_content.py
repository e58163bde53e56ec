"""What a single message shows of its content, and the checks on it."""

from flows import FlowTest, mme_sends, start

CIRCLE = "Warning-Area-Coordinates=hex:30288000020000000060"


def pages(*used):
    """Content whose pages hold those hexadecimal octets."""
    return (f"content=hex:{len(used):02x}"
            + "".join(f"{page:0<164}{len(page) // 2:02x}" for page in used))


class Content(FlowTest):
    def warning(self, scenario, check):
        return self.checks(self.passes(None, scenario, warn=[check]), "warn")[0]

    def shown(self, scenario):
        return self.sbcheck(self.capture(scenario), "--messages", "-V").stdout

    def test_unreadable_content_warns_with_the_reason(self):
        finding = self.warning(start("dcs=0x11 " + pages("04120410")),
                               "protocol.Warning-Message-Content.readable")
        self.assertIn("promises a language code", finding["actual"])

    def test_a_split_character_warns(self):
        for words, half in (("dcs=0x48 " + pages("0041d83c", "df0a"), "surrogate"),
                            ("dcs=0x0f " + pages("b50d", "65"), "escape")):
            finding = self.warning(start(words), "protocol.Warning-Message-Content.split")
            self.assertIn(half, finding["actual"])

    def test_a_reserved_scheme_warns(self):
        self.warning(start("dcs=raw:80"), "protocol.Data-Coding-Scheme.valid")

    def test_a_national_language_table_leaves_the_text_unchecked(self):
        scenario = start("dcs=0x90 " + pages("032501010834"))
        self.assertIn("locking shift for Turkish", self.shown(scenario))
        self.passes(None, scenario, warn=[])

    def test_a_trigger_is_a_list_of_alerts(self):
        scenario = start("id=4400 " + pages("10c011124010"))
        self.assertIn("1 alert: 4370/0x4010", self.shown(scenario))
        self.passes(None, scenario, warn=[])
        self.warning(start("id=4400"), "protocol.Warning-Message-Content.alerts")

    def test_coordinates_decode_or_fail(self):
        self.assertIn("circle of 1.5 km around 0.00000,0.00000", self.shown(start(CIRCLE)))
        finding = self.fails(None, start(CIRCLE[:-2]), "protocol.Warning-Area-Coordinates.decodes")
        self.assertIn("claims 10 octets but ends after 9", finding["actual"])

    def test_an_indication_with_no_list_warns(self):
        self.warning(start("indicate") + mme_sends("start-indication -cells"),
                     "protocol.message.lists")
        self.passes(None, start("indicate") + mme_sends("start-indication -cells empty=0x12345"),
                    warn=[])
