"""The area against the table of cells and the CAP shapes, and its map."""

import re

from cap_support import TABLE, CapTest, alert, block, cancel, strip, update
from flows import start, stop
from wireshark import PluginTest

COMPLETE, BEYOND = "cap.Warning-Area-List.complete", "cap.Warning-Area-List.beyond"
FLOOD = "alert flood text=Flood -tais cells=2..4\n"
ALERT = alert(block(area=strip(2, 4)))


class Shapes(CapTest):
    def given(self, *later, table=TABLE):
        return *self.cap(ALERT, *later), *self.network(table)

    def test_the_cells_are_those_of_the_shapes(self):
        self.passes(None, FLOOD + start(), *self.given(), warn=[], unchecked=[])
        lacking = self.fails(None, FLOOD + start("cells=2,3"), COMPLETE, *self.given())
        self.assertEqual(lacking["actual"], "it lacks 1 cell: Mast 4 (001-01:0x0000004)")
        far = self.fails(None, FLOOD + start("cells=2..5"), BEYOND, *self.given())
        self.assertIn("7.7 km outside, and reaches 2 km", far["actual"])

    def test_a_cell_within_reach_is_the_cbcs_choice(self):
        given = self.given(table=TABLE.replace("radius", "height"))
        self.passes(None, FLOOD + start("cells=2..5"), *given)
        self.fails(None, FLOOD + start("cells=2..5"), BEYOND, *given, "-o", "reach:7,5")

    def test_tracking_areas_overshoot(self):
        self.passes(None, FLOOD + start("area-tais=1,2"), *self.given())
        self.fails(None, FLOOD + start("area-tais=1"), COMPLETE, *self.given())
        for words in "area-tais=1..3", "-cells":
            self.fails(None, FLOOD + start(words) + start(words, mme="mme2"), BEYOND, *self.given())

    def test_geocodes_leave_the_area_unchecked(self):
        geocode = "<geocode><valueName>SAME</valueName><value>1</value></geocode>"
        for area, check in (geocode, COMPLETE), (f"{strip(2, 4)}</area><area>{geocode}", BEYOND):
            self.passes(None, FLOOD + start("cells=1..6"), *self.cap(alert(block(area=area))),
                        *self.network(), unchecked=[check])

    def test_blocks_with_one_text_share_their_areas(self):
        self.passes(None, FLOOD + start("cells=1,4"), *self.network(),
                    *self.cap(alert(block(area=strip(1, 1)), block(area=strip(4, 4)))))

    def test_an_update_moves_the_area_in_either_way(self):
        given = self.given(update(60, block(area=strip(3, 5))))
        added = FLOOD + start() + start("cells=5", 60)
        self.passes(None, added + stop("cells=2", 1), *given)
        self.passes(None, FLOOD + start() + stop(gap=60) + start("cells=3..5"), *given)
        finding = self.fails(None, added, BEYOND, *given)
        self.assertIn("left on in 1 cell: Mast 2", finding["actual"])
        self.fails(None, added + stop("cells=2,3", 1), COMPLETE, *given)

    def test_a_smaller_area_is_a_partial_stop(self):
        for later in update(60, block(area=strip(3, 4))), cancel(60, block(area=strip(2, 2))):
            self.passes(None, FLOOD + start() + stop("cells=2", 60), *self.given(later))
            self.fails(None, FLOOD + start() + stop(gap=60), COMPLETE, *self.given(later))
            self.fails(None, FLOOD + start() + "end 90", BEYOND, *self.given(later))
            self.passes(None, FLOOD + start() + stop("cells=2", 60), *self.cap(ALERT, later))
            self.assertEqual(self.judge(None, FLOOD + start() + "end 90",
                                        *self.cap(ALERT, later))["verdict"], "fail")

    def test_a_cancel_that_covers_the_area_is_whole(self):
        self.fails(None, FLOOD + start() + stop("cells=2", 60), "cap.cancel.obeyed",
                   *self.given(cancel(60, block(area=strip(1, 5).replace("9.9", "9.8")))))

    def test_a_partial_cancel_is_owed_on_every_mme_and_serial_number(self):
        messages = alert(block(area=strip(2, 4))), cancel(60, block(area=strip(4, 4)))
        pool = FLOOD + start() + start(gap=0, mme="mme2") + stop("cells=4", 60)
        for given in self.cap(*messages), self.given(messages[1]):
            self.passes(None, pool + stop("cells=4", 0, "mme2"), *given)
            self.fails(None, pool + "end 100", "cap.cancel.obeyed", *given)
        updated = FLOOD + start() + start("serial=0x4011 text=More", 30) + stop("cells=4", 30)
        given = self.given(update(30, block("More", area=strip(2, 4))), messages[1])
        self.passes(None, updated + stop("cells=4 serial=0x4010", 0), *given)
        self.fails(None, updated + "end 100", "cap.cancel.obeyed", *given)

    def test_even_without_a_table_a_change_of_area_is_no_whole_stop(self):
        for later, check in ((cancel(60, block(area=strip(4, 4))), "cap.cancel.obeyed"),
                             (update(60, block(area=strip(2, 3))), "cap.update.obeyed")):
            self.passes(None, FLOOD + start() + stop("cells=4", 60), *self.cap(ALERT, later))
            self.fails(None, FLOOD + start() + stop(gap=60), check, *self.cap(ALERT, later))

    def test_a_change_that_no_update_asks_for_is_unchecked(self):
        self.passes(None, FLOOD + start() + start("cells=6", 30), *self.given(), unchecked=[BEYOND])


class Routing(CapTest):
    def test_the_tais_are_those_of_the_cells(self):
        self.passes(None, FLOOD + start("tais=1,2"), *self.network(), warn=[])
        self.passes(None, FLOOD + start("tais=1..3"), *self.network(),
                    warn=["network.List-of-TAIs.surplus"])
        self.fails(None, FLOOD + start("tais=1") + stop(), "network.List-of-TAIs.complete",
                   *self.network())

    def test_an_area_of_tais_needs_them_in_the_list_too(self):
        self.passes(None, FLOOD + start("area-tais=1,2 tais=1,2"), *self.network(), warn=[])
        self.passes(None, FLOOD + start("area-tais=1,9 tais=1"), *self.network(), warn=[])
        finding = self.fails(None, FLOOD + start("area-tais=1,2 tais=1"),
                             "network.List-of-TAIs.complete", *self.network())
        self.assertIn("001-01:2", finding["actual"])

    def test_an_mme_gets_the_tais_of_its_own_cells(self):
        def shares(first, second):
            return (FLOOD + start(f"cells=2,7 tais={first}")
                    + start(f"cells=2,7 tais={second}", mme="mme2"))
        self.passes(None, shares(1, 3), *self.network())
        self.fails(None, shares(3, 1), "network.mme.reached", *self.network())
        self.fails(None, shares("1,3", 1), "network.mme.reached", *self.network())

    def test_a_share_has_the_tais_of_its_own_cells(self):
        self.fails(None, FLOOD + start("cells=2 tais=3") + start("cells=7 tais=1", mme="mme2"),
                   "network.List-of-TAIs.complete", *self.network())

    def test_each_cells_mme_gets_the_alert(self):
        self.passes(None, FLOOD + start() + start("cells=7", mme="mme2"), *self.network())
        finding = self.fails(None, FLOOD + start("cells=6,7"), "network.mme.reached",
                             *self.network())
        self.assertIn("198.51.100.2", finding["expected"])
        pooled = TABLE.replace("100.2", "100.2 198.51.100.1")
        self.passes(None, FLOOD + start("cells=6,7"), *self.network(pooled))
        self.passes(None, FLOOD + start(), *self.network(TABLE.replace("198.51", "10.51")),
                    unchecked=["network.mme.reached"])

    def test_digits_that_would_match_as_hex_are_named(self):
        flow = start("cells=0x1234501")
        judged = self.passes(None, flow, *self.network("mcc,mnc,eci\n1,1,1234501\n"),
                             warn=["network.Warning-Area-List.known"])
        self.assertIn("as hex", self.checks(judged, "warn")[0]["advice"])
        self.assertIn("as hex", self.fails("START-1", flow, "start.Warning-Area-List.value",
                                           "-o", "cells:001-01:1234501")["advice"])


class Map(CapTest):
    def drawn(self, flow, table, *given):
        page = self.sbcheck(self.capture(flow), *given, *self.network(table), "-T", "html").stdout
        return re.findall(r'<figure class="map">.*?</figure>', page, re.S)

    def test_each_site_has_its_mark(self):
        [drawn] = self.drawn(FLOOD + start("cells=2,3,5 indicate")
                             + "+1 mme > cbc start-indication cells=2",
                             TABLE.replace("Mast 5", "<b>"), *self.cap(ALERT))
        self.assertEqual(re.findall(r">([a-z ]+): (\d)<", drawn)[:4],
                         [("confirmed", "1"), ("only requested", "1"), ("missing", "1"),
                          ("beyond", "1")])
        self.assertIn(">&lt;b&gt;</text>", drawn)
        self.assertRegex(drawn, r">\d+ km<")

    def test_a_large_table_makes_a_small_map(self):
        table = "cell,lat,lon\n" + "".join(f"001-01:{n},{1 + n // 400 / 100},{n % 400 / 100}\n"
                                           for n in range(100_000))
        [drawn] = self.drawn(start("-cells -tais"), table)
        self.assertIn("requested: 100000", drawn)
        self.assertLess(len(drawn), 130_000)

    def test_without_positions_there_is_none(self):
        self.assertEqual(self.drawn(FLOOD + start(), "cell,tac\n001-01:2,1\n"), [])


class Plugin(PluginTest, CapTest):
    def test_the_preferences_give_what_the_options_do(self):
        capture = self.capture(FLOOD + start("cells=2,3") + "end 90")
        given = *self.cap(ALERT, cancel(60)), *self.network(), "-o", "cap_identifier:4380"
        [report] = self.captures(capture, *given)
        self.assertCountEqual([check["id"] for check in self.checks(report, "fail")],
                              [COMPLETE, "cap.cancel.obeyed", "cap.Message-Identifier.value"])
        self.assert_agrees(capture, report, cap="0.xml||1.xml", network="cells.csv",
                           cap_identifier="4380")
