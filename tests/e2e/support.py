"""What the end-to-end tests share. SBCHECK_BUILD names the build folder, if it is not build/."""

import json
import os
import pathlib
import subprocess
import tempfile
import unittest

ROOT = pathlib.Path(__file__).resolve().parents[2]
BUILD = pathlib.Path(os.environ.get("SBCHECK_BUILD", ROOT / "build"))
SBCHECK = BUILD / "sbcheck"
SCENARIO = BUILD / "sbcheck-scenario"
PCAPS = ROOT / "pcaps"
# Two executions of STOP-8: one that passes, and one that fails a single check.
PASSING = PCAPS / "STOP-8/pass.pcap"
FAILING = PCAPS / "STOP-8/wrong-serial.pcap"

PASS, FAIL, ERROR, INCONCLUSIVE = 0, 1, 2, 3

IS_WINDOWS = SBCHECK.with_suffix(".exe").exists()


def posix_only(what):
    """For a test that needs something which does not pass through Wine."""
    return unittest.skipIf(IS_WINDOWS, f"needs {what}")


def sbcheck(*arguments, **options):
    """Runs the command. The options are subprocess.run's; output is captured as text."""
    defaults = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "timeout": 120,
                "encoding": "utf-8"}
    if "input" not in options:
        defaults["stdin"] = subprocess.DEVNULL
    return subprocess.run([SBCHECK, *map(str, arguments)], **{**defaults, **options})


def failures(capture):
    """The checks that failed in one capture of a JSON report."""
    return [check for run in capture["runs"] for check in run["checks"]
            if check["result"] == "fail"]


class CommandTest(unittest.TestCase):
    """A test that runs the command in a scratch folder of its own, self.folder."""

    def setUp(self):
        scratch = tempfile.TemporaryDirectory(prefix="sbcheck.", suffix=".test")
        self.addCleanup(scratch.cleanup)
        # A level down, since the command reads a case from the name of a capture's folder.
        self.folder = pathlib.Path(scratch.name) / "lab"
        self.folder.mkdir()

    def write(self, name, content):
        """Makes a file from text, from bytes or as a copy of a path, and returns its path."""
        if isinstance(content, pathlib.Path):
            content = content.read_bytes()
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def sbcheck(self, *arguments, status=None, **options):
        """Runs the command in the scratch folder, and checks its exit status if one is given."""
        done = sbcheck(*arguments, **{"cwd": self.folder, **options})
        if status is not None:
            self.assertEqual(done.returncode, status, f"{done.stderr}\n{done.stdout}")
        return done

    def captures(self, *arguments, **options):
        """The captures of the JSON report."""
        return json.loads(self.sbcheck(*arguments, "-T", "json", **options).stdout)["captures"]

    def assert_refused(self, arguments, *words, **options):
        """The command exits with 2 and says nothing but one line, which holds all the words."""
        done = self.sbcheck(*arguments, status=ERROR, **options)
        self.assertFalse(done.stdout)
        self.assertRegex(done.stderr, r"\Asbcheck: [^\n]+\n\Z")
        for word in words:
            self.assertIn(word, done.stderr)
