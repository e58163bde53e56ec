"""On every sample, tshark with the plugin gives the command's verdicts, findings and frames."""

import concurrent.futures
import os

from support import PCAPS, failures
from wireshark import PluginTest


class Samples(PluginTest):
    def test_the_plugin_agrees_with_the_command(self):
        reports = self.captures(PCAPS)
        self.assertEqual({report["verdict"] for report in reports},
                         {"pass", "fail", "inconclusive"})
        self.assertEqual(len(reports), len(list(PCAPS.rglob("*.pcap*"))))

        def compare(report):
            sample = self.folder / report["file"]
            copy = self.write(sample.relative_to(PCAPS), sample)
            self.assert_agrees(copy, report, tc=sample.parent.name)

        with concurrent.futures.ThreadPoolExecutor(os.cpu_count()) as pool:
            for report, job in [(report, pool.submit(compare, report)) for report in reports]:
                with self.subTest(report["file"]):
                    job.result()
        self.assertTrue(any(map(failures, reports)))
