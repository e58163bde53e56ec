"""What was written against a release, or stored with it, still works.

tests/released has a folder for each release: its names, and files in each of its formats.
"""

import io
import json
import subprocess
import tarfile
import unittest

from released import command_names, plugin_names, read
from support import (ERROR, FAIL, FAILING, INCONCLUSIVE, PASS, PASSING, PCAPS, ROOT, CommandTest,
                     failures)
from wireshark import PluginTest

try:
    import jsonschema
except ImportError:
    jsonschema = None

RELEASES = sorted((ROOT / "tests/released").iterdir())


def assert_kept(test, names):
    for release in RELEASES:
        released = read(release / "names.txt")
        test.assertTrue(released.keys() & names.keys())
        for kind in released.keys() & names.keys():
            with test.subTest(release.name, kind=kind):
                test.assertEqual(released[kind] - names[kind], set())


class Names(CommandTest):
    def test_the_command_keeps_its_names(self):
        names = command_names()
        assert_kept(self, names)
        for release in RELEASES:
            self.assertEqual(read(release / "names.txt").keys() - names.keys(),
                             {"fields", "preferences"})

    def test_exit_statuses(self):
        self.assertEqual((PASS, FAIL, ERROR, INCONCLUSIVE), tuple(
            self.sbcheck(*arguments).returncode for arguments in (
                [PASSING], [FAILING], ["missing.pcap"], [PASSING, "--tc", "ERROR-2"])))


class PluginNames(PluginTest):
    def test_the_plugin_keeps_its_names(self):
        assert_kept(self, plugin_names(lambda *arguments: self.as_user(
            "tshark", *arguments, WIRESHARK_PLUGIN_DIR=self.plugins).stdout))


class Files(CommandTest):
    def test_a_stored_campaign_gets_the_stored_verdicts(self):
        def gist(capture):
            return (capture["test_case"], capture["verdict"], capture["settings"],
                    [(run["iteration"], run["verdict"]) for run in capture["runs"]],
                    [(check["id"], check["frames"][0]) for check in failures(capture)])

        for release in RELEASES:
            with self.subTest(release.name):
                done = self.sbcheck("--plan", "plan.csv", "--profile", "profile.yaml", "--rules",
                                    "rules", "-T", "json", cwd=release)
                self.assertEqual(done.stderr, "")
                stored = json.loads((release / "report.json").read_bytes())["captures"]
                self.assertEqual(list(map(gist, json.loads(done.stdout)["captures"])),
                                 list(map(gist, stored)))

    @unittest.skipUnless(jsonschema, "python3-jsonschema is not installed")
    def test_a_stored_report_fits_the_schema(self):
        schema = json.loads((ROOT / "docs/report.schema.json").read_bytes())
        for release in RELEASES:
            jsonschema.validate(json.loads((release / "report.json").read_bytes()), schema)

    def test_a_copy_of_the_released_rules_still_judges(self):
        for release in RELEASES:
            commit = (release / "commit").read_text().strip()
            archive = subprocess.run(f"git archive {commit} rules", shell=True, cwd=ROOT,
                                     capture_output=True)
            if archive.returncode:
                self.skipTest("needs git and the project's history")
            with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
                for file in filter(tarfile.TarInfo.isfile, files):
                    self.write(f"{release.name}/{file.name}", files.extractfile(file).read())
            judged = self.captures("--rules", f"{release.name}/rules", PASSING, FAILING,
                                   PCAPS / "UPDATE-12/pass.pcap", status=FAIL)
            self.assertEqual([capture["verdict"] for capture in judged], ["pass", "fail", "pass"])
