"""Times commands side by side, and finds their peak memory."""

import resource
import shlex
import subprocess
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path


class MeasureError(Exception):
    """A command did not do the work that it was to be timed on."""


@dataclass(frozen=True)
class Command:
    words: Sequence[str | Path]
    statuses: Sequence[int] = (0,)

    def run(self, *wrapper: str) -> None:
        done = subprocess.run([*wrapper, *self.words], stdin=subprocess.DEVNULL,
                              stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, check=False)
        if done.returncode not in self.statuses:
            raise MeasureError(f"{shlex.join(map(str, self.words))} exited with {done.returncode}\n"
                               + done.stderr.decode(errors="replace"))


def peak_megabytes(command: Command) -> float:
    """Asks GNU time, because a direct child would inherit the peak of this interpreter."""
    with tempfile.NamedTemporaryFile("r") as report:
        command.run("time", "--quiet", "--format=%M", f"--output={report.name}")
        return int(report.read()) * 1024 / 1e6


def children_cpu_time() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


@dataclass(frozen=True)
class Stopwatch:
    runs: int
    cpu: bool

    def best(self, *commands: Command) -> list[float]:
        """Each command's shortest time. They take turns, so that a busy spell slows them alike."""
        clock = children_cpu_time if self.cpu else time.perf_counter
        times: list[list[float]] = [[] for _ in commands]
        for _ in range(self.runs):
            for command, taken in zip(commands, times):
                start = clock()
                command.run()
                taken.append(clock() - start)
        return [min(taken) for taken in times]
