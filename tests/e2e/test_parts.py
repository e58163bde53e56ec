"""Parts of a capture, named by frames, by times, in a plan and by markers."""

import csv
import datetime
import io
import os
import re
import subprocess
import threading

from morning import CASES, SCENARIO_TEXT, VERDICTS, MorningTest
from support import (ERROR, FAIL, INCONCLUSIVE, PASS, PCAPS, SCENARIO, CommandTest, failures,
                     posix_only)

PROTOCOL_ONLY = "only the protocol was checked"


def gist(capture):
    return (capture["test_case"], capture.get("frames"), capture["verdict"],
            [(check["id"], check["frames"]) for check in failures(capture)])


class Ways(MorningTest):
    def setUp(self):
        super().setUp()
        self.expected = [gist(self.captures("morning.pcap", "--tc", case, f"--frames={a}-{b}")[0])
                         for case, (a, b) in zip(CASES, self.parts)]

    def plan(self, file):
        return self.write("plan.csv", "File;Test case;Frames\n" + "".join(
            f"{file};{case};{a}-{b}\n" for case, (a, b) in zip(CASES, self.parts)))

    def test_frames(self):
        self.assertEqual([row[:3] for row in self.expected], list(zip(CASES, self.parts, VERDICTS)))
        start, stop = self.message_frames[6], self.message_frames[9]
        self.assertEqual(self.expected[1][3][0], ("stop.Serial-Number.value", [stop, start]))

    def test_a_plan(self):
        captures = self.captures("--plan", self.plan("morning.pcap"), status=FAIL)
        self.assertEqual(list(map(gist, captures)), self.expected)

    @posix_only("a named pipe")
    def test_a_file_that_many_rows_name_is_read_once(self):
        os.mkfifo(self.folder / "once")
        threading.Thread(target=self.write, args=("once", self.morning), daemon=True).start()
        captures = self.captures("--plan", self.plan("once"), timeout=20)
        self.assertEqual(list(map(gist, captures)), self.expected)

    def test_rows_keep_their_order(self):
        self.write("other.pcap", self.morning)
        rows = [(file, part) for part in self.parts for file in ("morning.pcap", "other.pcap")]
        self.write("plan.csv", "file,frames\n" + "".join(f"{f},{a}-{b}\n" for f, (a, b) in rows))
        for jobs in "-j1", "-j4":
            captures = self.captures("--plan=plan.csv", jobs)
            self.assertEqual([(capture["file"], capture["frames"]) for capture in captures], rows)

    def test_markers(self):
        captures = self.captures(self.marked(self.markers()), status=FAIL)
        self.assertEqual(list(map(gist, captures)), self.expected)
        self.assertEqual({capture["chosen_by"] for capture in captures}, {"marker"})
        self.assertIn("iterations run", self.sbcheck("marked.pcapng").stdout)

    def test_a_copy_carries_its_markers(self):
        self.sbcheck(self.marked(self.markers()), "-w", "all.pcapng", status=FAIL)
        self.assertEqual(list(map(gist, self.captures("all.pcapng"))), self.expected)
        a, b = self.parts[1]
        self.sbcheck("all.pcapng", "--tc=STOP-8", f"--frames={a}-{b}", "-w", "one.pcapng")
        self.assertEqual(list(map(gist, self.captures("one.pcapng"))), self.expected[1:2])

    def test_a_copy_carries_its_settings(self):
        options = ["--tc=STOP-8", "--iteration=3", "-operiod:20", "-ocells:001-01:1,001-01:2",
                   "-otext:a \"b\" \\n, # tc:START-1\nc ", "-otext:d", "-owaive:protocol.ppid=e, f",
                   "-orecord:System under test=g;", "-oport:5000"]
        [original] = self.captures("morning.pcap", *options, "-w", "START-1.pcapng")
        [copy] = self.captures("START-1.pcapng")
        for key in "test_case", "iteration", "settings", "verdict", "runs":
            self.assertEqual(copy[key], original[key])


class Times(MorningTest):
    ZONE = {**os.environ, "TZ": "XXX-2"}

    def setUp(self):
        super().setUp()
        first = self.captures("morning.pcap")[0]["first_time"]
        self.first = datetime.datetime.fromisoformat(first.replace("Z", "+00:00"))

    def test_every_form_names_the_same_part(self):
        forms = [(2, "%H:%M:%S"), (2, "%I:%M:%S.0 %p"), (2, "%Y-%m-%d %H:%M:%S"), (0, "%H:%M:%SZ"),
                 (2, "%d.%m.%Y %H:%M:%S"), (-5, "%Y-%m-%dT%H:%M:%S-05:00"), (0, "%H:%M:%S UTC")]
        [expected] = self.captures("morning.pcap", "--tc=STOP-8", "--from=119,5", "--to=200 s")
        self.assertEqual([message["frame"] for message in expected["runs"][0]["messages"]],
                         self.message_frames[6:12])
        for hours, form in forms:
            a, b = ((self.first + datetime.timedelta(hours=hours, seconds=seconds)).strftime(form)
                    for seconds in (119.5, 200))
            self.write("plan.csv", f"file,tc,From,To\nmorning.pcap,STOP-8,{a},{b}\n")
            for arguments in (["morning.pcap", "--tc=STOP-8", "--from", a, "--to", b],
                              ["--plan=plan.csv"]):
                [capture] = self.captures(*arguments, env=self.ZONE)
                self.assertEqual(gist(capture), gist(expected), arguments)

    def test_a_time_of_day_may_be_past_midnight(self):
        before_midnight = self.first + datetime.timedelta(seconds=60)
        zone = {**os.environ, "TZ": before_midnight.strftime("XXX+%H:%M:%S")}
        [by_clock] = self.captures("morning.pcap", "--from=23:58", "--to=0:02", env=zone)
        [by_seconds] = self.captures("morning.pcap", "--to=180")
        self.assertEqual(by_clock["frames"], by_seconds["frames"])

    def test_bad_ones_are_refused(self):
        for time in "25:00", "14.05.", "2030-02-30 14:05", "5/6/2030 14:05", "13:00 PM", "1,800":
            self.assert_refused(["morning.pcap", "--from", time], "--from", time)
        self.assert_refused(["morning.pcap", "--from=9000"], "morning.pcap", "runs from")
        self.assert_refused(["morning.pcap", "--from=90", "--to=30"], "ends before it begins")
        self.assert_refused(["morning.pcap", "--frames=900-"], "frame 900")

    def test_in_a_plan_they_spoil_only_their_row(self):
        self.write("plan.csv", "file,from\nmorning.pcap,9000\nmorning.pcap,the vendor\n")
        done = self.sbcheck("--plan=plan.csv", "-q", status=ERROR)
        self.assertRegex(done.stderr, "warning: plan.csv:3: from: .*\n.*plan.csv:2: .*morning.pcap")
        self.assertEqual(len(done.stdout.splitlines()), 2)


class Markers(MorningTest):
    def cases(self, comments, *arguments):
        captures = self.captures(self.marked(comments), *arguments)
        return [capture["test_case"] for capture in captures]

    def test_their_rank(self):
        name = self.marked({0: "Lab 2\nTC: stop8, iteration=3\nperiod:10 gs:2 # a: b"},
                           "START-1.pcapng")
        self.write("lab.yaml", "period: 30\ngs: 3\ntimeout: 4\n")
        [capture] = self.captures(name, "--profile=lab.yaml", "-ogs:0")
        self.assertEqual((capture["test_case"], capture["iteration"]), ("STOP-8", 3))
        self.assertEqual([capture["settings"][key] for key in ("period", "gs", "timeout")],
                         ["10", "0", "4"])
        self.assertNotIn("frames", capture)
        self.assertEqual(self.cases(self.markers(), "--tc=START-2"), ["START-2"])
        self.write("plan.csv", "file,tc\nmarked.pcapng,none\nmarked.pcapng,\n")
        self.assertEqual([capture["test_case"] for capture in self.captures("--plan=plan.csv")],
                         [None] + CASES)

    def test_none_and_skip(self):
        (a, _), (b, _), (c, _) = self.parts
        self.assertEqual(self.cases({a: "tc:none", b: "tc:skip", c: "tc:START-1"}),
                         [None, "START-1"])
        self.assertEqual(self.cases({0: "tc:STOP-8", b: "tc:skip"}), ["STOP-8"])
        self.assertEqual(self.cases({0: "tc:STOP-1", **self.markers()}), CASES)
        self.assertEqual(self.cases(self.markers(), f"--frames={b}-"), CASES[1:])
        self.sbcheck(self.marked({0: "tc:skip"}), status=INCONCLUSIVE)
        [listing] = self.captures("marked.pcapng", "--messages", status=PASS)
        self.assertEqual(len(listing["messages"]), len(self.message_frames))

    def test_what_is_not_read_is_told(self):
        done = self.sbcheck(self.marked({self.parts[2][0]: "tc:START-1 period 2"}), status=PASS)
        self.assertIn('"period" is not read', done.stderr)
        self.assertIn(f"before the marker on frame {self.parts[2][0]} are not judged", done.stderr)

    def test_a_mistake_names_its_frame_and_spoils_only_its_part(self):
        frame = self.parts[1][0]
        for text in ("tc:STOP-88", "tc:", "tc:STOP-8 perod:3", "tc:STOP-8 period:soon",
                     "tc:STOP-8 iteration:99", 'tc:STOP-8 text:"open', "tc:STOP-8 cells:@a.txt",
                     "tc:STOP-8 cap:a.xml", "tc:STOP-8 tc:STOP-7", ["tc:STOP-8", "tc:STOP-7"]):
            done = self.sbcheck(self.marked({**self.markers(), frame: text}), "-q", status=ERROR)
            self.assertRegex(done.stderr, rf"\Asbcheck: marked.pcapng: .* frame {frame}: .+\n\Z")
            self.assertEqual([line[:4] for line in done.stdout.splitlines()],
                             ["PASS", "ERRO", "PASS"])


class Headlines(MorningTest):
    def test_each_says_if_there_is_no_case(self):
        places = {"text": r"\A.*", "html": "<h1>.*", "markdown": r"\A#.*",
                  "junit": "<system-out>.*"}
        for form, place in places.items():
            for files in ["morning.pcap"], ["morning.pcap"] * 2:
                self.assertRegex(self.sbcheck(*files, "-T", form).stdout, place + PROTOCOL_ONLY)
            self.assertNotIn(PROTOCOL_ONLY,
                             self.sbcheck("morning.pcap", "--tc=STOP-8", "-T", form).stdout)


class Proposals(MorningTest):
    def rows(self, *arguments):
        text = self.sbcheck(*arguments, "--propose-plan", status=PASS).stdout
        self.write("plan.csv", text)
        return list(csv.DictReader(io.StringIO(text)))

    def test_a_morning_gets_a_plan_that_can_be_judged(self):
        rows = self.rows("morning.pcap")
        self.assertEqual([row["test_case"] for row in rows], CASES)
        self.assertIn(f"fails stop.Serial-Number.value in frame {self.message_frames[9]}",
                      rows[1]["notes"])
        captures = self.captures("--plan=plan.csv", status=FAIL)
        self.assertEqual([capture["verdict"] for capture in captures], VERDICTS)
        self.assertEqual(self.rows("morning.pcap", "--from=100", "-oignore:4370"), rows[1:2])

    def test_each_passing_sample_is_one_row_that_names_its_case(self):
        samples = sorted(PCAPS.glob("*/pass*.pcap"))
        rows = self.rows(*(self.write(f"{n}.pcap", sample).name
                           for n, sample in enumerate(samples)))
        self.assertEqual([row["file"] for row in rows], [f"{n}.pcap" for n in range(len(samples))])
        self.assertEqual([sample for sample, row in zip(samples, rows) if sample.parent.name
                          not in re.findall(r"[\w-]+", f"{row['test_case']} {row['notes']}")], [])

    def test_executions_that_follow_at_once_get_a_row_each(self):
        execution = SCENARIO_TEXT.split("\n\n")[0].replace("\n0 ", "\nrepeat 3\n+0 ")
        self.write("a.scenario", execution + "\ndone\n")
        subprocess.run([SCENARIO, self.folder / "a.scenario"], check=True)
        self.assertEqual([row["test_case"] for row in self.rows("a.pcap")], ["STOP-8"] * 3)

    def test_it_gives_no_verdict(self):
        for option in "--tc=STOP-8", "--report=a.html", "-Tjson":
            self.assert_refused(["morning.pcap", "--propose-plan", option], "--propose-plan")


class AnotherCase(CommandTest):
    def others(self, sample, case):
        [capture] = self.captures(PCAPS / sample, "--tc", case)
        return [check["actual"] for check in capture["checks"]
                if check["id"] == "capture.satisfies"]

    def test_it_is_named_if_the_case_fails_or_is_not_exercised(self):
        self.assertEqual(self.others("STOP-8/pass.pcap", "STOP-7"), ["STOP-8"])
        self.assertEqual(self.others("START-4/pass.pcap", "STOP-8"), ["START-4"])
        for copies in 1, 2:
            done = self.sbcheck(*[PCAPS / "STOP-8/pass.pcap"] * copies, "--tc=STOP-7", status=FAIL)
            self.assertEqual(done.stdout.count("satisfies another case: STOP-8"), copies)

    def test_not_for_a_pass_nor_for_the_good_half_of_a_failure(self):
        self.assertEqual(self.others("STOP-8/pass.pcap", "STOP-8"), [])
        self.assertEqual(self.others("STOP-8/wrong-serial.pcap", "STOP-8"), [])
