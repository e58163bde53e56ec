#!/usr/bin/env python3
"""Measures sbcheck beside tshark and tcpdump, and prints a Markdown table.

The exit status is 0 if every target is met, 1 if one is not, and 2 if one could not be measured.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

from inputs import Inputs
from measure import Command, MeasureError, Stopwatch, peak_megabytes

ROOT = Path(__file__).resolve().parents[2]
PASS, FAIL, INCONCLUSIVE = 0, 1, 3
DECODE = ("-Y", "sbcap", "-T", "fields", "-e", "sbc-ap.Cause")
NOBODY = ("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups")
LINEAR = 12  # how many times as long ten times the work may take


@dataclass(frozen=True)
class Row:
    work: str
    measured: str
    target: str
    met: bool


@dataclass(frozen=True)
class Bench:
    build: Path
    batch: Path
    scratch: Path
    inputs: Inputs
    watch: Stopwatch

    def judge(self, capture: Path, status: int = PASS, case: str = "STOP-8") -> Command:
        return Command([self.build / "sbcheck", "-q", "--tc", case, "-r", capture], [status])

    def at_most(self, work: str, ours: Command, factor: float, other: Command, name: str) -> Row:
        time, base = self.watch.best(ours, other)
        return ratio(work, time, factor, base, name)


def seconds(time: float) -> str:
    return f"{time:.2f} s" if time >= 1 else f"{time * 1000:.1f} ms"


def ratio(work: str, time: float, factor: float, base: float, name: str) -> Row:
    return Row(work, f"{seconds(time)}; {name} {seconds(base)}: {time / base:.2f} times as long",
               f"a ratio of at most {factor}", time <= factor * base)


def size(capture: Path) -> str:
    return f"{capture.stat().st_size / 1e6:,.0f} MB"


def memory(work: str, command: Command, limit: int) -> Row:
    peak = peak_megabytes(command)
    return Row(f"{work}: peak memory", f"{peak:.1f} MB", f"at most {limit} MB", peak <= limit)


def soak(bench: Bench) -> Iterator[Row]:
    capture = bench.inputs.executions(10_000)
    [base] = bench.watch.best(Command(["tshark", "-n", "-r", capture, *DECODE]))
    for call, words, factor in (("the plain call", (), 10),
                                ("`--tc STOP-8`", ("--tc", "STOP-8"), 20),
                                ("`-q --tc STOP-8`", ("-q", "--tc", "STOP-8"), 30)):
        [time] = bench.watch.best(Command([bench.build / "sbcheck", *words, capture], [PASS]))
        yield Row(f"10,000 executions (80,000 messages, {size(capture)}), {call}",
                  f"{seconds(time)}; tshark {seconds(base)}: {base / time:.1f} times as fast",
                  f"at least {factor} times", base >= factor * time)
    yield memory("10,000 executions", bench.judge(capture), 64)


def growth(bench: Bench) -> Iterator[Row]:
    many, few = (bench.judge(bench.inputs.executions(count)) for count in (10_000, 1_000))
    yield bench.at_most("10,000 executions, against 1,000", many, LINEAR, few, "a tenth")
    many, few = (Command([bench.build / "sbcheck", bench.inputs.executions(count)], [PASS])
                 for count in (100_000, 10_000))
    yield bench.at_most("100,000 executions, against 10,000, the plain call", many, LINEAR, few,
                        "a tenth")


def mixed(bench: Bench) -> Iterator[Row]:
    capture = bench.inputs.among_others(400_000)
    work = f"One execution among 400,000 other packets ({size(capture)})"
    read = Command(["tcpdump", "-n", "-r", capture, "ether proto 0x9999"])
    yield bench.at_most(work, bench.judge(capture), 1.5, read, "tcpdump")
    yield memory("Among 400,000 other packets", bench.judge(capture), 24)


def huge(bench: Bench) -> Iterator[Row]:
    capture = bench.inputs.among_others(4_000_000)
    yield memory(f"Among 4,000,000 other packets ({size(capture)})", bench.judge(capture), 24)


def batch(bench: Bench) -> Iterator[Row]:
    captures = sorted(bench.batch.rglob("*.pcap*"))
    if not captures:
        raise MeasureError(f"{bench.batch} holds no capture")
    ours = Command([bench.build / "sbcheck", "-q", bench.batch], [PASS, FAIL, INCONCLUSIVE])
    yield bench.at_most(f"A folder of {len(captures)} captures in one call", ours, 1,
                        Command(["tshark", "-n", "-r", captures[0]]), "tshark on one")


def cells(bench: Bench) -> Iterator[Row]:
    many, few = (bench.judge(bench.inputs.cells(count)) for count in (65_535, 6_554))
    yield bench.at_most("An alert in 65,535 cells, against 6,554", many, LINEAR, few, "a tenth")
    yield memory("An alert in 65,535 cells", many, 32)


def unfinished(bench: Bench) -> Iterator[Row]:
    for what, make, case, status in (
            ("stopped", bench.inputs.never_stopped, "STOP-8", INCONCLUSIVE),
            ("stopped", bench.inputs.never_stopped, "none", PASS),
            ("answered", bench.inputs.never_answered, "STOP-8", FAIL),
            ("answered", bench.inputs.never_answered, "none", FAIL)):
        many, few = (bench.judge(make(count), status, case) for count in (10_000, 1_000))
        yield bench.at_most(f"10,000 alerts never {what}, against 1,000, `--tc {case}`",
                            many, LINEAR, few, "a tenth")


def country(bench: Bench) -> Iterator[Row]:
    """Each call must pass. The plain one also looks for the cases that the capture satisfies."""
    for work, power_cut in (("10,000 eNBs on 10 MMEs", False), ("A power cut in them all", True)):
        large, small = (bench.inputs.country(enbs, power_cut) for enbs in (10_000, 1_000))
        [base] = bench.watch.best(Command(["tshark", "-n", "-r", large, *DECODE]))
        for call, words in (("`--tc START-6`", ("-q", "--tc", "START-6")),
                            ("`--tc none`", ("-q", "--tc", "none")),
                            ("the plain call", ())):
            many, few = (Command([bench.build / "sbcheck", *words, capture], [PASS])
                         for capture in (large, small))
            time, tenth = bench.watch.best(many, few)
            yield Row(f"{work} ({size(large)}), {call}",
                      f"{seconds(time)}; tshark {seconds(base)}: {base / time:.1f} times as fast",
                      "over 10 times", base > 10 * time)
            yield ratio(f"{work}, {call}, against 1,000", time, LINEAR, tenth, "a tenth")
            yield memory(f"{work}, {call}", many, 64)


def enbs(bench: Bench) -> Iterator[Row]:
    """tshark takes minutes, so it runs only once."""
    busy, quiet = (bench.inputs.at_an_mme(5_000, others) for others in (2_000_000, 200_000))
    ours = bench.judge(busy, case="START-6")
    work = f"One alert to 5,000 eNBs among 2,000,000 other S1AP messages ({size(busy)})"
    [time] = bench.watch.best(ours)
    [base] = Stopwatch(1, bench.watch.cpu).best(Command(["tshark", "-n", "-r", busy, *DECODE]))
    yield Row(work, f"{seconds(time)}; tshark {seconds(base)}: {base / time:.1f} times as fast",
              "at least 30 times", base >= 30 * time)
    peak, tenth = peak_megabytes(ours), peak_megabytes(bench.judge(quiet, case="START-6"))
    yield Row("One alert to 5,000 eNBs: peak memory",
              f"{peak:.1f} MB; among a tenth of the other messages {tenth:.1f} MB",
              "at most 128 MB, and 1 MB more", peak <= min(128, tenth + 1))


def area(bench: Bench) -> Iterator[Row]:
    capture, alert, table = bench.inputs.network(500_000, corners=1_000)
    words: list[str | Path] = [bench.build / "sbcheck", "-q", "--tc", "none"]
    work = f"A table of 500,000 cells ({size(table)}) and a polygon of 1,000 points"
    one = Command([*words, capture, "--cap", alert, "-o", f"network:{table}"], [PASS])
    plan = bench.scratch / "area.csv"
    plan.write_text("file,cap,network\n" + f"{capture},{alert},{table}\n" * 20)
    time, campaign = bench.watch.best(one, Command([*words, "--plan", plan], [PASS]))
    yield Row(work, seconds(time), "under 2 s", time < 2)
    yield memory("A table of 500,000 cells", one, 200)
    yield ratio("A plan of 20 such captures, which each name the table", campaign, 4, time, "one")


def plugin(bench: Bench) -> Iterator[Row]:
    """Wireshark ignores root's plugins, so root runs it as nobody, on copies that it can read."""
    executions = shutil.copy(bench.inputs.executions(1_000), bench.scratch / "plugin.pcap")
    plugins = shutil.copytree(bench.build / "plugins", bench.scratch / "plugins")
    empty = bench.scratch / "empty"
    empty.mkdir()

    def tshark(folder: Path, capture: Path, *words: str) -> Command:
        return Command([*(NOBODY if os.geteuid() == 0 else ()), "env", f"HOME={empty}",
                        f"XDG_CONFIG_HOME={empty}", f"WIRESHARK_PLUGIN_DIR={folder}",
                        "tshark", "-n", "-r", capture, *words])

    # tshark refuses a preference unless the plugin has loaded. Iteration 0 is the default.
    def row(work: str, capture: Path, case: str, factor: float, words: tuple[str, ...]) -> Row:
        return bench.at_most(f"tshark with the plugin on {work}",
                             tshark(plugins, capture, "-o", f"sbcheck.tc:{case}" if case
                                    else "sbcheck.iteration:0", *words),
                             factor, tshark(empty, capture, *words), "without")

    passes = ("a line a packet", ()), ("two passes", ("-2",))
    for mode, words in passes:
        yield row(f"1,000 executions with no case, {mode}", executions, "", 1.3, words)
        yield row(f"1,000 executions, {mode}", executions, "STOP-8", 1.3, words)
    for work, case in (" with no case", ""), ("", "STOP-8"):
        yield row(f"1,000 executions{work}, one field", executions, case, 1.8, tuple(DECODE))
    power_cut = shutil.copy(bench.inputs.country(200, True), bench.scratch / "country.pcap")
    for mode, words in passes:
        yield row(f"a power cut at 200 eNBs with no case, {mode}", power_cut, "", 2, words)


PARTS: dict[str, Callable[[Bench], Iterator[Row]]] = {
    part.__name__: part
    for part in (soak, growth, mixed, huge, batch, cells, unfinished, country, enbs, area, plugin)}


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(PARTS)}; by default all. huge writes 1.9 GB")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="DIR",
                        help="a release build (default: build)")
    parser.add_argument("--batch", type=Path, default=ROOT / "pcaps", metavar="DIR",
                        help="the captures to judge in one call (default: pcaps)")
    parser.add_argument("--inputs", type=Path, metavar="DIR",
                        help="keep the captures here, and use those that are here already")
    parser.add_argument("--runs", type=int, default=5, metavar="N",
                        help="take the best of so many runs (default: 5)")
    parser.add_argument("--cpu", action="store_true",
                        help="count processor time, not wall time: steadier on a busy machine")
    arguments = parser.parse_intermixed_args()
    for name in arguments.parts:
        if name not in PARTS:
            parser.error(f"no part is called {name}; there are {', '.join(PARTS)}")
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def conditions(watch: Stopwatch) -> str:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return (f"{'Processor' if watch.cpu else 'Wall'} time, best of {watch.runs}, on "
            f"{len(os.sched_getaffinity(0))} cores of {model[1] if model else os.uname().machine}.")


def report(bench: Bench, names: list[str]) -> int:
    print(f"{conditions(bench.watch)}\n\n| Work | Measured | Target | Result |\n|---|---|---|---|")
    status = 0
    for name in names:
        try:
            for row in PARTS[name](bench):
                result = "met" if row.met else "**not met**"
                print(f"| {row.work} | {row.measured} | {row.target} | {result} |", flush=True)
                status = max(status, int(not row.met))
        except (MeasureError, OSError, subprocess.CalledProcessError) as error:
            print(f"{name}: not measured: {error}", file=sys.stderr)
            status = 2
    return status


def main() -> int:
    arguments = parse_arguments()
    build = arguments.build.resolve()
    os.umask(0o022)
    # Not /tmp, which is often in memory.
    with tempfile.TemporaryDirectory(prefix="sbcheck-bench.",
                                     dir=os.environ.get("TMPDIR", "/var/tmp")) as name:
        scratch = Path(name)
        scratch.chmod(0o755)
        folder = arguments.inputs or scratch
        folder.mkdir(parents=True, exist_ok=True)
        bench = Bench(build, arguments.batch, scratch, Inputs(build / "sbcheck-scenario", folder),
                      Stopwatch(arguments.runs, arguments.cpu))
        return report(bench, list(dict.fromkeys(arguments.parts or PARTS)))


if __name__ == "__main__":
    sys.exit(main())
