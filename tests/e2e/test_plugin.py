"""The Wireshark plugin in real tshark: its tree, modes, preferences and installation."""

import os
import re
import shutil
import subprocess
import xml.etree.ElementTree as ElementTree

import wireshark
from support import BUILD, PCAPS, ROOT, SCENARIO
from wireshark import PluginTest

# In both, the messages are in frames 5 to 15, odd: start, response, indication, and then stop's.
GOOD = PCAPS / "STOP-8/pass.pcap"
BAD = PCAPS / "STOP-8/wrong-serial.pcap"
FAILS = 'sbcheck.result == "fail"'
REFERENCE = ((5, b"\x11\x12"), (11, b"\x40\x30"))


class Tree(PluginTest):
    def test_decoded_values_have_fields(self):
        expected = {
            ".message_identifier": ["4386"], ".serial_number": ["0x4010"],
            ".serial_number.scope": ["1"], ".serial_number.code": ["1"],
            ".serial_number.update": ["0"], ".timing": ["every 10 s until stopped"],
            ".language": ["de"], ".pages": ["1"], ".sender": ["CBC"],
            ".text": ["TEST: Hochwasser. Der Fluss steigt. Meiden Sie Keller und Ufer. "
                      "Dies ist nur ein Test."],
        }
        start = self.frames(self.write("a.pcap", BAD), " ".join(
            [*expected, ".text.line .cell .cell_id .cell.enb .cell.local .alert_type"]))[5]
        self.assertEqual({name: start[name] for name in expected}, expected)
        self.assertEqual([" ".join(start[".text.line"])], expected[".text"])
        self.assertIn("additional language", start[".alert_type"][0])
        identities = [int(cell.removeprefix("001-01:"), 16) for cell in start[".cell"]]
        self.assertTrue(identities)
        self.assertEqual([int(value, 0) for value in start[".cell_id"]], identities)
        self.assertEqual([(int(enb, 0), int(cell)) for enb, cell
                          in zip(start[".cell.enb"], start[".cell.local"])],
                         [divmod(identity, 256) for identity in identities])

    def test_s1ap_is_linked_to_its_request_and_keeps_its_stock_tree(self):
        capture = self.write("a.pcap", PCAPS / "START-1/enbs-area-dropped.pcap")
        fields = ".s1ap.enb .s1ap.sbcap_in .s1ap.frame .response_in .check s1ap.MessageIdentifier"
        frames = self.frames(capture, fields, "-2", tc="START-1")
        self.assertEqual(frames[21][".s1ap.frame"], ["25", "27"])
        self.assertEqual([frames[27][name] for name in fields.split()],
                         [["001-01:0x12346"], ["21"], [], ["31"],
                          ["s1ap.Warning-Area-List.forwarded"], ["4370"]])
        self.assertEqual(frames[31][".s1ap.sbcap_in"], ["21"])
        at_once = self.frames(capture, fields, tc="START-1")[25]
        self.assertEqual((at_once[".s1ap.sbcap_in"], at_once[".check"]),
                         (["21"], ["s1ap.Warning-Area-List.forwarded"]))

    def test_shapes_and_triggered_alerts_have_fields(self):
        scenario = ("0 cbc > mme start Warning-Area-Coordinates=hex:100c1430284000030000000060\n"
                    f"1 cbc > mme start id=4400 content=hex:01{'10c011124010':0<164}06\n")
        capture = self.write("a.pcap", subprocess.run(
            [SCENARIO, "-"], input=scenario.encode(), stdout=subprocess.PIPE, check=True).stdout)
        frames = self.frames(capture, ".point .circle.radius .position_wait .trigger.serial .text")
        names = (".point", ".circle.radius", ".position_wait")
        self.assertEqual([frames[5][name] for name in names],
                         [["-45.00000,90.00000"], ["1.5"], ["20"]])
        self.assertEqual(frames[7][".trigger.serial"], ["0x4010"])
        self.assertFalse(frames[7].get(".text"))

    def test_a_finding_sits_on_its_ie_which_highlights_its_bytes(self):
        pdml = self.tshark(self.write("a.pcap", BAD), "-2", "-Y", FAILS, "-T", "pdml", tc="STOP-8")
        [packet] = ElementTree.fromstring(pdml.stdout).findall("packet")
        serial = packet.find("proto[@name='sbcheck']/field[@name='sbcheck.serial_number']")
        stock = packet.find(".//field[@name='sbc-ap.Serial_Number']")
        self.assertEqual((serial.get("pos"), serial.get("value")), (stock.get("pos"), "4130"))
        shown = {field.get("name"): field.get("show") for field in serial.iter("field")}
        self.assertEqual(shown["sbcheck.check"], "stop.Serial-Number.value")
        self.assertEqual(shown["sbcheck.party"], "CBC")
        self.assertEqual(shown["sbcheck.compared_frame"], "5")
        self.assertIn("sbcheck.fail.value", shown)

    def test_steps_tables_and_links(self):
        frames = self.frames(self.write("a.pcap", BAD),
                             ".step .test_case .row .row.result .alert .request_in .response_in "
                             ".response_time .indication_in", "-2", "-Y", "sbcheck", tc="STOP-8")
        self.assertEqual([frames[number][".step"] for number in (5, 7, 11, 13)],
                         [["start"], ["started"], ["stop"], ["stopped"]])
        self.assertEqual(frames[11][".test_case"], ["STOP-8"])
        table = dict(zip(frames[11][".row"], frames[11][".row.result"]))
        self.assertEqual((table["Message-Identifier"], table["Serial-Number"]), ("pass", "fail"))
        self.assertEqual((frames[5][".response_in"], frames[5][".indication_in"]), (["7"], ["9"]))
        self.assertEqual(frames[7][".request_in"], ["5"])
        self.assertAlmostEqual(float(*frames[7][".response_time"]), 0.02)

    def test_an_alert_is_linked_from_start_to_stop(self):
        capture = self.write("a.pcap", GOOD)
        self.assertEqual(self.selected(capture, "sbcheck.alert == 1", "-2"), [5, 7, 9, 11, 13, 15])
        self.assertEqual(
            self.selected(capture, "sbcheck.stop_in == 11 || sbcheck.start_in == 5", "-2"), [5, 11])

    def test_with_no_case_a_run_lists_those_that_it_satisfies(self):
        self.assertIn(11, self.selected(self.write("a.pcap", GOOD),
                                        'sbcheck.satisfies == "STOP-8"', "-2"))

    def test_it_goes_on_after_a_bad_ie(self):
        request = wireshark.start_request(*REFERENCE, (14, b"\x00\x05\x00"), (199, b"\x01"),
                                          (10, b"\x00\x3c"))
        frame = self.frames(self.write("a.pcap", wireshark.plain([request])),
                            ".bad_ie .unknown_ie .repetition_period")[1]
        self.assertEqual(list(frame.values()), [["14"], ["199"], ["60"]])

    def test_text_from_a_capture_stays_text(self):
        text = "%n\x1b[2J\u202e".encode("utf-16-be")
        content = b"\x00\x53\x01" + text.ljust(82, b"\0") + bytes([len(text)])
        request = wireshark.start_request(*REFERENCE, (3, b"\x48"), (16, content))
        shown = self.tshark(self.write("a.pcap", wireshark.plain([request])), "-T", "fields",
                            "-e", "sbcheck.text", "-e", "sbcheck.row.actual").stdout
        self.assertIn("%n", shown)
        self.assertNotRegex(shown, "[\x1b\u202e]")

    def test_every_one_of_65535_cells_can_be_found(self):
        request = wireshark.start_request(*REFERENCE, (15, wireshark.cell_list(range(65535))))
        capture = self.write("a.pcap", wireshark.plain([request], size=60000))
        found = 'sbcheck.cell == "001-01:0x000fffe" && sbcheck.cell.enb == 0xff'
        self.assertEqual(len(self.selected(capture, found, "--disable-protocol", "sbcap")), 1)
        [frame] = self.frames(capture, ".cell .unlisted .check", "-Y", "sbcheck", "-o",
                              "gui.max_tree_items:30000", "--disable-protocol", "sbcap").values()
        self.assertEqual(len(frame[".cell"]) + int(*frame[".unlisted"]), 65535)
        self.assertIn("protocol.Repetition-Period.mandatory", frame[".check"])

    def test_all_else_dissects_as_it_did(self):
        capture = self.write("a.pcap", BAD)

        def stock_part(pdml):
            packets = ElementTree.fromstring(pdml.replace(":sbcheck", "")).findall("packet")
            return [ElementTree.tostring(protocol).strip() for packet in packets
                    for protocol in packet if protocol.get("name") != "sbcheck"]

        without = self.as_user("tshark", "-n", "-r", capture, "-T", "pdml",
                               WIRESHARK_PLUGIN_DIR=self.home).stdout
        self.assertNotIn('"sbcheck', without)
        self.assertEqual(stock_part(self.tshark(capture, "-T", "pdml", tc="STOP-8").stdout),
                         stock_part(without))

    def test_a_capture_with_no_sbcap_is_left_alone(self):
        capture = self.write("a.pcap", wireshark.plain(self.messages(GOOD), port=5000, ppid=0))
        self.assertEqual(self.selected(capture, "sbcheck", "-2", tc="STOP-8"), [])
        self.assertRegex(self.summary(capture, tc="STOP-8")[0]["Verdict"], "^INCONCLUSIVE")
        self.assertNotIn("sbcheck", self.tshark(capture, period="soon").stderr)


class Modes(PluginTest):
    def unanswered(self):
        """The start gets no response, and the stop in frame 3 shows that the time is up."""
        messages = self.messages(GOOD)
        del messages[1]
        return self.write("a.pcap", wireshark.plain(messages))

    def test_two_passes_blame_the_frame_that_called_for_a_missing_message(self):
        self.assertEqual(self.selected(self.unanswered(), "sbcheck.fail.missing", "-2",
                                       tc="STOP-8"), [1])

    def test_one_pass_tells_it_when_it_is_known(self):
        capture = self.unanswered()
        self.assertEqual(self.selected(capture, FAILS + " && sbcheck.blamed_frame == 1",
                                       tc="STOP-8"), [3])
        self.assertIn("[FAIL in frame 1: no Write-Replace-Warning-Response]",
                      self.tshark(capture, tc="STOP-8").stdout.splitlines()[2])

    def test_info_column_and_expert_information(self):
        for passes in [], ["-2"]:
            shown = self.tshark(self.write("a.pcap", BAD), *passes, "-z", "expert,error",
                                tc="STOP-8").stdout
            self.assertRegex(shown, r"(?m)^ +11 .* Stop-Warning-Request "
                                    r"\[stop, FAIL: Serial-Number 0x4130, expected 0x4010")
            self.assertRegex(shown, r"Errors \(1\)(?s:.*)sbcheck +FAIL: .*0x4130")

    def test_expert_information_with_nothing_else_printed(self):
        for passes in [], ["-2"]:
            shown = self.tshark(self.write("a.pcap", BAD), *passes, "-q", "-z", "expert",
                                tc="STOP-8").stdout
            self.assertRegex(shown, r"Errors \(1\)(?s:.*)sbcheck +FAIL: .*0x4130")

    def test_printing_other_fields_still_serves_filters_and_experts(self):
        capture = self.write("a.pcap", BAD)
        self.assertEqual(list(self.frames(capture, "ip.src", "-Y", 'sbcheck.source contains ":" && '
                                          + FAILS, tc="STOP-8")), [11])
        self.assertRegex(self.frames(capture, "_ws.expert.message", tc="STOP-8")[11]
                         ["_ws.expert.message"][0], "^FAIL")

    def test_one_pass_follows_a_run_of_many_messages(self):
        scenario = ("0 cbc > mme start indicate\n+0.02 mme > cbc start-response\n"
                    + "+0.001 mme > cbc start-indication\n" * 700
                    + "+60 cbc > mme stop\n+0.02 mme > cbc stop-response cause=4\n")
        capture = self.write("a.pcap", subprocess.run(
            [SCENARIO, "-"], input=scenario.encode(), stdout=subprocess.PIPE, check=True).stdout)
        shown = "sbcheck.start_in == 5 || sbcheck.fail.value"
        self.assertEqual(len(self.selected(capture, shown, tc="STOP-5")), 2)

    def test_the_summary_is_final_in_one_pass_and_in_two(self):
        later = [message._replace(time=message.time + 100) for message in self.messages(BAD)]
        capture = self.write("a.pcap", wireshark.plain(self.messages(GOOD) + later))
        rows = self.summary(capture, tc="STOP-8")
        self.assertEqual([(row["Run"], row["Frames"], row["Verdict"][:4]) for row in rows],
                         [("", "all", "FAIL"), ("1", "1-6", "PASS"), ("2", "7-12", "FAIL")])
        self.assertRegex(rows[2]["Remark"], "^FAIL in frame 10: Serial-Number")
        self.assertEqual(self.summary(capture, "-2", tc="STOP-8"), rows)
        filtered = self.summary(capture, option="sbcheck,stat,frame.number > 8", tc="STOP-8")
        self.assertEqual([row["Run"] for row in filtered], ["", "2"])

    def test_it_finds_what_the_command_finds_however_the_messages_travel(self):
        messages = self.messages(BAD)
        captures = {
            "fragments out of order": wireshark.plain(messages, 24, lambda chunks: chunks[::-1]),
            "retransmitted": wireshark.plain(messages, 24, lambda chunks: chunks * 2),
            "I-DATA": wireshark.plain(messages, 24, interleaved=True),
            "PPID 0": wireshark.plain(messages, ppid=0),
            "another port": wireshark.plain(messages, port=5000),
            "bundled": wireshark.bundled(messages),
            "exported PDUs": wireshark.exported(messages),
        }
        for name, content in captures.items():
            with self.subTest(name):
                capture = self.write("a.pcap", content)
                [report] = self.captures(capture, "--tc", "STOP-8")
                self.assertEqual((report["verdict"], report["message_count"]), ("fail", 6))
                self.assert_agrees(capture, report, tc="STOP-8")

    def test_a_finding_sits_on_the_right_one_of_bundled_messages(self):
        messages = self.messages(GOOD)
        capture = self.write("a.pcap", wireshark.bundled(messages[:5] + self.messages(BAD)[5:]))
        self.assertRegex(self.tshark(capture, "-2", "-Y", FAILS, "-O", "sbcheck",
                                     tc="STOP-8").stdout,
                         r"(?s)sbcheck: Stop-Warning-Response, stopped\n.*"
                         r"sbcheck: Stop-Warning-Indication, cancelled, FAIL")

    def test_other_ports_by_decode_as_or_by_setting(self):
        capture = self.write("a.pcap", wireshark.plain(self.messages(BAD), port=5000, ppid=4242))
        for way in (["-d", "sctp.port==5000,sbcap"], ["-d", "sctp.ppi==4242,sbcap"],
                    ["-o", "sbcheck.port:5000"]):
            self.assertEqual(self.selected(capture, FAILS, "-2", *way, tc="STOP-8"), [4], way)

    def test_it_judges_what_wireshark_has_unwrapped(self):
        capture = self.write("a.pcap", wireshark.in_esp(self.messages(BAD)))
        self.assertEqual(self.selected(capture, FAILS, "-2", "-o",
                                       "esp.enable_null_encryption_decode_heuristic:TRUE",
                                       tc="STOP-8"), [4])
        capture = self.write("a.pcap", wireshark.in_fragmented_esp(self.messages(BAD)))
        self.assertEqual(self.selected(capture, FAILS, "-2", "-o",
                                       "esp.enable_null_encryption_decode_heuristic:TRUE",
                                       tc="STOP-8"), [8])

    def test_a_read_filter_keeps_the_times_right(self):
        frames = self.frames(self.write("a.pcap", GOOD), ".response_time", "-2", "-R", "sbcap")
        self.assertAlmostEqual(float(*frames[2][".response_time"]), 0.02)

    def test_another_file_starts_afresh(self):
        calls = [("setconf", {"name": "sbcheck.tc", "value": "STOP-8"})]
        for verdict, sample in ("fail", BAD), ("pass", GOOD):
            calls += [("load", {"file": str(self.write(f"{verdict}.pcap", sample))}),
                      ("frames", {"filter": f'sbcheck.capture_verdict == "{verdict}"'})]
        self.assertEqual([len(frames) for frames in self.sharkd(calls)["frames"]], [6, 6])


class Preferences(PluginTest):
    def verdict(self, **preferences):
        return self.summary(self.write("a.pcap", GOOD), **preferences)[0]["Verdict"].split(",")[0]

    def test_the_name_overrides_the_list(self):
        capture = self.write("a.pcap", GOOD)
        for name, case in ("", "STOP-7"), ("stop_8", "STOP-8"), ("none", "protocol checks"):
            self.assertEqual(self.summary(capture, tc_list="STOP-7", **{"tc": name} if name else {})
                             [0]["Test case"], case)
        self.assertIn("outranks the list's STOP-7",
                      self.tshark(capture, tc_list="STOP-7", tc="STOP-8").stderr)

    def test_settings_outrank_the_profile(self):
        profile = self.write("lab.yaml", "period: 11\n")
        self.assertEqual(self.verdict(tc="STOP-8", profile=profile), "FAIL")
        self.assertEqual(self.verdict(tc="STOP-8", profile=profile, period=10), "PASS")

    def test_iteration_strictness_and_waivers(self):
        self.assertEqual(self.verdict(tc="STOP-8", iteration=1), "FAIL")
        self.assertEqual(self.verdict(tc="STOP-8", strict="TRUE"), "INCONCLUSIVE")
        frames = self.frames(self.write("a.pcap", BAD), ".waiver .verdict", "-2", "-Y",
                             "sbcheck.waived", tc="STOP-8", period=11,
                             waive="stop.Serial-Number.value=a, b || "
                                   "start.Repetition-Period.value=c")
        self.assertEqual(frames, {5: {".waiver": ["c"], ".verdict": ["pass"]},
                                  11: {".waiver": ["a, b"], ".verdict": ["pass"]}})

    def test_the_testers_result(self):
        self.assertEqual(self.verdict(tc="STOP-8", manual="broadcast-ended=fail"), "FAIL")
        tree = self.tshark(self.write("a.pcap", GOOD), "-2", "-O", "sbcheck", tc="STOP-8",
                           manual="broadcast-ended=pass three handsets").stdout
        self.assertRegex(tree, "PASS: The broadcast has ended.*tester.*: three handsets")

    def test_a_case_of_ones_own(self):
        [built_in] = (ROOT / "rules").rglob("STOP-8.yaml")
        self.write("own/LAB-1.yaml", built_in.read_text().replace("STOP-8", "LAB-1"))
        self.assertEqual(self.selected(self.write("a.pcap", BAD),
                                       FAILS + ' && sbcheck.test_case == "LAB-1"', "-2",
                                       rules=self.folder / "own", tc="LAB-1"), [11])

    def test_a_mistake_is_told_once_and_leaves_no_pass(self):
        self.write("own/LAB-1.yaml", "id: LAB-1\ntitel: x\n")
        capture = self.write("a.pcap", GOOD)
        for preferences, words in (({"tc": "STPO-8"}, "STOP-8"), ({"period": "soon"}, "soon"),
                                   ({"tc": "STOP-8", "iteration": 99}, "99"),
                                   ({"profile": "absent.yaml"}, "absent.yaml"),
                                   ({"rules": "own"}, "LAB-1.yaml:2")):
            with self.subTest(preferences):
                done = self.tshark(capture, "-2", "-Y", "sbcheck.error && sbcheck.serial_number",
                                   "-P", "-O", "sbcheck", "-z", "sbcheck,stat", **preferences)
                self.assertEqual(done.stderr.count("sbcheck judges nothing"), 1)
                self.assertIn(words, done.stderr)
                self.assertEqual(done.stdout.count("[Verdict: error]"), 6)
                self.assertRegex(done.stdout, r"all +ERROR")
                self.assertNotRegex(done.stdout, r"(?i)\bpass\b")


class Installation(PluginTest):
    def test_a_user_gets_the_plugin_and_its_profile(self):
        shutil.copytree(ROOT / "plugin", self.folder / "plugin")
        for name in "sbcheck.so", "CMakeCache.txt":
            self.write(f"build/{name}", BUILD / name)
        done = self.as_user("plugin/install.sh")
        self.assertEqual(done.returncode, 0, done.stderr)
        done = self.as_user("tshark", "-C", "sbcheck", "-r", self.write("a.pcap", BAD), "-2", "-o",
                            "sbcheck.tc:STOP-8", "--color", "-P", "-V", "-Y", FAILS)
        self.assertRegex(done.stdout, r" 4386 +0x4130 +STOP-8 +1 +fail +Stop-Warning-Request")
        self.assertIn("Coloring Rule Name: sbcheck: failure", done.stdout)
        self.assertNotRegex(done.stderr, "(?i)color|button|preference")
        done = self.as_user("tshark", "-C", "sbcheck", "-r", "a.pcap", "--color", "-P", "-V", "-Y",
                            "frame.number == 5")
        self.assertRegex(done.stdout, r" 0x4010 +protocol only .*Request \[protocol only\]")
        self.assertIn("Coloring Rule Name: sbcheck: only the protocol", done.stdout)

    def test_another_version_is_refused(self):
        self.write("build/sbcheck.so", "")
        self.write("build/CMakeCache.txt", "WIRESHARK_VERSION:INTERNAL=3.6.2\n")
        done = self.as_user(shutil.copy(ROOT / "plugin/install.sh", self.folder), "build")
        self.assertEqual(done.returncode, 2)
        self.assertIn("built for Wireshark 3.6", done.stderr)

    def test_the_system_gets_them_where_wireshark_looks(self):
        subprocess.run([ROOT / "plugin/install.sh", "--system", BUILD], check=True,
                       env={**os.environ, "DESTDIR": str(self.folder)}, stdout=subprocess.DEVNULL)
        folders = dict(re.findall(r"(?m)^(.+?):\s+/(.*)$",
                                  self.as_user("tshark", "-G", "folders").stdout))
        plugins, data = (self.folder / folders[name]
                         for name in ("Global Plugins", "Global configuration"))
        self.assertEqual(len(list(plugins.rglob("epan/sbcheck.so"))), 1)
        self.assertTrue((data / "profiles/sbcheck/colorfilters").is_file())
