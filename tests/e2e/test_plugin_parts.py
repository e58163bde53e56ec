"""The plugin takes its cases from markers, as the command does."""

from morning import CASES, MorningTest
from pcapng import commented
from support import PCAPS, failures
from wireshark import PluginTest, plain

FAILS = 'sbcheck.result == "fail"'


class Markers(PluginTest, MorningTest):
    def test_each_part_is_judged_as_its_marker_says(self):
        capture = self.marked(self.markers())
        blamed = {check["frames"][0] for part in self.captures(capture) for check in failures(part)}
        for passes in [], ["-2"]:
            frames = self.frames(capture, ".case .run", *passes, "-Y", "sbcheck.message")
            self.assertEqual([(frames[frame][".case"], frames[frame][".run"])
                              for frame in self.message_frames[::6]],
                             [([case], [str(run)]) for run, case in enumerate(CASES, 1)])
            self.assertEqual(set(self.selected(capture, FAILS, *passes)), blamed)
        self.assertEqual([(row["Frames"], row["Test case"], row["Verdict"][:4])
                          for row in self.summary(capture) if not row["Run"]],
                         [("all", "", "FAIL")] + [
                             (f"{a}-{b}", case, verdict) for (a, b), case, verdict
                             in zip(self.parts, CASES, ["PASS", "FAIL", "PASS"])])

    def test_one_pass_takes_no_step_from_the_part_before(self):
        earlier, later = (self.messages(PCAPS / case / "pass.pcap")
                          for case in ("START-3", "START-5"))
        later = [message._replace(time=message.time + 60) for message in later]
        comments = {1: "tc:none", len(earlier) + 1: "tc:START-5"}
        capture = self.write("a.pcapng", commented(plain(earlier + later, 9000), comments))
        self.assertEqual(self.selected(capture, FAILS + ' && sbcheck.case == "START-5"'), [])

    def test_a_copy_opens_with_its_case_and_settings(self):
        self.sbcheck("morning.pcap", "--tc=STOP-8", "-operiod:11", "-w", "copy.pcapng")
        (self.folder / "copy.pcapng").chmod(0o644)
        self.assert_agrees("copy.pcapng", self.captures("copy.pcapng")[0])
        self.assertIn(5, self.selected("copy.pcapng", FAILS))

    def test_a_preference_outranks_them_and_says_so(self):
        [row, *_] = self.summary(self.marked({0: "tc:STOP-8"}), tc="STOP-7")
        self.assertEqual(row["Test case"], "STOP-7")
        self.assertRegex(row["Remark"], "outranks .*: STOP-8")

    def test_a_skipped_or_mistaken_part_is_no_pass(self):
        (a, _), (b, _), (c, _) = self.parts
        capture = self.marked({a: "tc:skip", b: "tc:STPO-8", c: "tc:START-1"})
        self.assertIn(f"the marker on frame {b}", self.tshark(capture).stderr)
        for passes in [], ["-2"]:
            self.assertEqual([self.selected(capture, shown, *passes) for shown in (
                "sbcheck.unjudged", "sbcheck.error", 'sbcheck.result == "pass"')],
                [self.message_frames[at:at + 6] for at in (0, 6, 12)])
