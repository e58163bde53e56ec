"""The plugin and the command blame the same frames on sets of labelled captures.

    SBCHECK_LABELLED=FOLDER:FOLDER python3 -m unittest labelled

Each folder has an index.tsv with the columns file, test_case and arguments. The plugin runs in
sharkd, which opens many files in the time that tshark takes to start.
"""

import collections
import csv
import os
import pathlib
import shlex

from pcapng import commented
from wireshark import PluginTest

FIELDS = ["sbcheck.message", "sbcheck.capture_verdict", "sbcheck.result", "sbcheck.check"]
PROBLEMS = "fail", "warn", "inconclusive", "waived"


def rows_of(folder):
    with open(folder / "index.tsv", encoding="utf-8") as index:
        return list(csv.DictReader(index, delimiter="\t", quoting=csv.QUOTE_NONE))


def blamed_by_command(report):
    checks = report["checks"] + [check for run in report["runs"] for check in run["checks"]]
    return [(frame, check["result"], check["id"]) for check in checks if check["result"] in PROBLEMS
            and check["id"] != "capture.cut-short"  # Wireshark does not tell a plugin
            for frame in check["frames"][:1] + check.get("more_frames", []) or [None]]


class Labelled(PluginTest):
    def prepare(self, number, folder, row):
        """A copy whose path names no case, the command's options, and the same as preferences."""
        words = shlex.split(row["arguments"]) if row["arguments"] != "-" else []
        options = list(zip(words[::2], words[1::2]))
        content = (folder / row["file"]).read_bytes()
        if part := dict(options).get("--frames"):  # the plugin knows parts by their markers
            options.remove(("--frames", part))
            first, last = map(int, part.split("-"))
            content = commented(content, {1: "tc:skip", first: f"tc:{row['test_case']}",
                                          last + 1: "tc:skip"})
        elif row["test_case"] != "-":
            options.append(("--tc", row["test_case"]))
        values = collections.defaultdict(list)
        for option, value in options:
            name, value = value.split(":", 1) if option == "-o" else (option[2:], value)
            values[name].append(value)
        return (self.write(f"{number}.cap", content), [word for pair in options for word in pair],
                {name: "||".join(given) for name, given in values.items()})

    def compare(self, report, answer):
        # No display filter: sharkd would keep its matches from one file to the next.
        frames = {frame["num"]: [cell.split(",") if cell else [] for cell in frame["c"]]
                  for frame in answer if any(frame["c"])}
        self.assertEqual({word for _, verdicts, _, _ in frames.values() for word in verdicts},
                         {report["verdict"]} if frames else set())
        self.assertEqual(bool(frames), report["message_count"] > 0)
        expected = blamed_by_command(report) if frames else []
        anywhere = {(result, check) for frame, result, check in expected if not frame}
        shown = [(None if (result, check) in anywhere else number, result, check)
                 for number, (_, _, results, checks) in frames.items()
                 for result, check in zip((word for word in results if word != "pass"), checks)
                 if result in PROBLEMS]
        self.assertCountEqual(shown, [(None if problem[1:] in anywhere else problem[0],
                                       *problem[1:]) for problem in expected])

    def check_set(self, folder):
        groups = collections.defaultdict(list)  # a preference cannot be set back to empty
        for number, row in enumerate(rows_of(folder)):
            capture, options, preferences = self.prepare(number, folder, row)
            groups[frozenset(preferences)].append((row, capture, options, preferences))
        columns = {f"column{number}": f"{field}:0" for number, field in enumerate(FIELDS)}
        for group in groups.values():
            answers = self.sharkd([call for _, capture, _, preferences in group for call in (
                *(("setconf", {"name": f"sbcheck.{name}", "value": value})
                  for name, value in preferences.items()),
                ("load", {"file": str(capture)}),
                ("frames", columns))], cwd=folder)
            for (row, capture, options, _), answer in zip(group, answers["frames"], strict=True):
                with self.subTest(f"{folder.name}/{row['file']}", options=options):
                    [report] = self.captures(capture, *options, cwd=folder)
                    self.compare(report, answer)
        print(f"{folder.name}: {sum(map(len, groups.values()))} rows compared")

    def test_the_plugin_blames_the_frames_that_the_command_does(self):
        for folder in os.environ["SBCHECK_LABELLED"].split(os.pathsep):
            self.check_set(pathlib.Path(folder).resolve())
