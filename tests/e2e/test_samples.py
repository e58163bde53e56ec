"""The samples of pcaps/ are what their scenarios build, and get the verdicts that those state."""

import json
import re
import shutil
import struct
import subprocess
import unittest

from support import ERROR, PCAPS, SCENARIO, CommandTest, sbcheck

FILE_HEADER = 24
TAG = slice(54, 58)  # in a record, after its header, Ethernet, IPv4 and the ports
NOT_PASSED = "fail", "inconclusive", "warn"


class Sample:
    def __init__(self, scenario):
        self.scenario = scenario
        self.pcap = scenario.with_suffix(".pcap")
        self.case = scenario.parent.name
        self.name = f"{self.case}/{scenario.stem}"
        self.text = scenario.read_text(encoding="utf-8")
        self.verdict, *words = re.search(r"^expect (.*)", self.text, re.M)[1].split()
        self.expected = dict(word.split("=") for word in words)

    def frames(self):
        """The records of its pcap file."""
        rest = self.pcap.read_bytes()[FILE_HEADER:]
        while rest:
            size = 16 + struct.unpack_from("<I", rest, 8)[0]
            yield rest[:size]
            rest = rest[size:]


SAMPLES = [Sample(path) for path in sorted(PCAPS.glob("*/*.scenario"))]
PASSING = [sample for sample in SAMPLES if sample.verdict == "pass"]
FAULTY = [sample for sample in SAMPLES if sample.verdict != "pass"]


def checks(capture, *results):
    return [check for part in [capture, *capture["runs"]] for check in part.get("checks", [])
            if check["result"] in results]


class Verdicts(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        report = json.loads(sbcheck(PCAPS, "-T", "json").stdout)
        cls.judged = {capture["file"]: capture for capture in report["captures"]}

    def test_each_case_has_a_passing_and_a_faulty_sample(self):
        cases = set(re.findall(r"^\s*([A-Z]+-\d+)\s", sbcheck("--list").stdout, re.M))
        self.assertGreaterEqual(len(cases), 56)
        self.assertEqual({sample.case for sample in PASSING}, cases)
        self.assertEqual({sample.case for sample in FAULTY}, cases)

    def test_each_capture_has_a_scenario(self):
        self.assertEqual(set(self.judged), {str(sample.pcap) for sample in SAMPLES})

    def test_a_passing_sample_is_one_run_with_no_warning(self):
        for sample in PASSING:
            with self.subTest(sample.name):
                capture = self.judged[str(sample.pcap)]
                self.assertEqual(capture["verdict"], "pass")
                self.assertEqual(checks(capture, "warn"), [])
                [run] = capture["runs"]
                self.assertEqual(run["test_case"], sample.case)
                for key in "option", "iteration":
                    self.assertEqual(run[key] or 0, int(sample.expected.get(key, 0)), key)

    def test_a_faulty_sample_has_one_reason(self):
        for sample in FAULTY:
            with self.subTest(sample.name):
                capture = self.judged[str(sample.pcap)]
                self.assertEqual(capture["verdict"], sample.verdict)
                reasons = checks(capture, "fail", "inconclusive")
                self.assertEqual([check["id"] for check in reasons], [sample.expected["check"]])
                if sample.verdict == "fail" or "frame" in sample.expected:
                    self.assertEqual(reasons[0]["frames"][0], int(sample.expected["frame"]))


class Files(CommandTest):
    def test_the_scenarios_build_the_same_bytes(self):
        copies = [self.write(f"{sample.name}.scenario", sample.scenario) for sample in SAMPLES]
        subprocess.run([SCENARIO, *copies], check=True)
        stale = [sample.name for sample, copy in zip(SAMPLES, copies)
                 if copy.with_suffix(".pcap").read_bytes() != sample.pcap.read_bytes()]
        self.assertEqual(stale, [], "run: build/sbcheck-scenario pcaps/*/*.scenario")

    def test_a_scenario_can_be_piped(self):
        done = subprocess.run([SCENARIO, "-"], input=SAMPLES[0].text.encode("utf-16"),
                              capture_output=True, check=True)
        self.assertEqual(done.stdout, SAMPLES[0].pcap.read_bytes())

    def test_a_bad_scenario_harms_no_file_and_stops_no_other(self):
        self.write("bad.scenario", "\n0 cbc > mme strat\n")
        earlier = self.write("bad.pcap", "earlier")
        self.write("good.scenario", SAMPLES[0].scenario)
        done = subprocess.run([SCENARIO, "bad.scenario", "good.scenario"], cwd=self.folder,
                              capture_output=True, encoding="utf-8")
        self.assertEqual(done.returncode, ERROR)
        self.assertRegex(done.stderr, r'\Asbcheck-scenario: bad.scenario:2: .*"start"\?\n\Z')
        self.assertEqual(earlier.read_text(), "earlier")
        self.assertEqual((self.folder / "good.pcap").read_bytes(), SAMPLES[0].pcap.read_bytes())

    def test_a_passing_sample_is_recognised_under_a_neutral_name(self):
        copies = [self.write(f"{number:03}.pcap", sample.pcap)
                  for number, sample in enumerate(PASSING)]
        total = 0
        for sample, capture in zip(PASSING, self.captures(*copies)):
            cases = {case for run in capture["runs"] for case in run["satisfies"]}
            total += len(cases)
            with self.subTest(sample.name):
                self.assertIn(sample.case, cases)
        print(f"\n{len(PASSING)} passing samples satisfy {total / len(PASSING):.2f} cases each")
        self.assertTrue(len(PASSING) <= total <= 5 * len(PASSING), total)

    def test_no_two_samples_share_a_tag(self):
        tags = [tag for sample in SAMPLES
                for tag in {frame[TAG] for frame in sample.frames()} - {bytes(4)}]
        self.assertGreaterEqual(len(tags), 2 * len(SAMPLES))
        self.assertEqual(len(set(tags)), len(tags))

    @unittest.skipUnless(shutil.which("mergecap"), "mergecap is not installed")
    def test_merged_samples_are_a_sound_capture(self):
        whole = [sample.pcap for sample in SAMPLES if not re.search(r" lost$", sample.text, re.M)]
        apart = sum(capture["message_count"] for capture in self.captures(*whole))
        for flags in [], ["-a"]:
            with self.subTest(flags):
                subprocess.run(["mergecap", *flags, "-w", "all.pcapng", *whole], cwd=self.folder,
                               check=True)
                [merged] = self.captures("all.pcapng")
                self.assertEqual(merged["message_count"], apart)
                self.assertEqual([check["id"] for check in checks(merged, *NOT_PASSED)
                                  if check["id"].startswith("capture.")
                                  and check["id"] != "capture.stray"], [])

    @unittest.skipUnless(shutil.which("tshark"), "tshark is not installed")
    def test_wireshark_objects_only_to_what_is_bad_on_purpose(self):
        # As one file, since tshark is slow to start.
        frames = [(sample, frame) for sample in SAMPLES for frame in sample.frames()]
        joined = SAMPLES[0].pcap.read_bytes()[:FILE_HEADER] + b"".join(f for _, f in frames)
        rows = subprocess.run(
            ["tshark", "-n", "-r", self.write("all.pcap", joined),
             "-o", "sctp.checksum:CRC-32C", "-o", "ip.check_checksum:TRUE", "-T", "fields",
             "-e", "ip.checksum.status", "-e", "sctp.checksum.status",
             "-e", "sbc-ap.procedureCode", "-e", "s1ap.procedureCode", "-e", "_ws.expert.message"],
            check=True, capture_output=True, encoding="utf-8").stdout.splitlines()
        self.assertEqual(len(rows), len(frames))
        for sample in SAMPLES:
            own = [row.split("\t") for (of, _), row in zip(frames, rows) if of is sample]
            sent = [line for line in sample.text.splitlines()
                    if " > " in line and not line.endswith(" lost")]
            with self.subTest(sample.name):
                self.assertEqual({(ip, sctp) for ip, sctp, *_ in own}, {("1", "1")})
                objections = [bool(expert) for _, _, sbcap, s1ap, expert in own
                              if sbcap or s1ap or expert]
                self.assertEqual(objections, ["=raw:" in line for line in sent])
