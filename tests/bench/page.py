#!/usr/bin/env python3
"""Times Chromium as it opens and prints the HTML report of a large campaign.

The campaign is the samples of pcaps/, taken again and again. Each time includes the browser's
start, which the first row gives alone. It exits with 1 if a target is missed.
"""

import argparse
import itertools
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from measure import Command, Stopwatch

ROOT = Path(__file__).resolve().parents[2]
RUNS = 938
OPENING_LIMIT, PRINTING_LIMIT = 3, 60  # seconds


def write_report(sbcheck: Path, folder: Path) -> Path:
    listed = subprocess.run([sbcheck, ROOT / "pcaps", "-T", "json"], stdout=subprocess.PIPE,
                            check=False).stdout
    samples = [capture["file"] for capture in json.loads(listed)["captures"]
               if capture["test_case"] and len(capture["runs"]) == 1]
    plan, report = folder / "plan.csv", folder / "campaign.html"
    plan.write_text("\n".join(["file", *itertools.islice(itertools.cycle(samples), RUNS)]))
    Command([sbcheck, "--plan", plan, "--report", report], statuses=(0, 1, 3)).run()
    return report


def chromium(folder: Path, action: str, page: str) -> Command:
    return Command(["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
                    "--disable-background-networking", "--disable-component-update",
                    "--disable-sync", *(["--no-sandbox"] if os.geteuid() == 0 else []),
                    f"--user-data-dir={folder / 'browser'}", "--no-pdf-header-footer", action,
                    page])


def measure(sbcheck: Path, folder: Path, watch: Stopwatch) -> bool:
    report = write_report(sbcheck, folder)
    screenshot = f"--screenshot={folder / 'page.png'}"
    start, opening, printing = watch.best(
        chromium(folder, screenshot, "about:blank"),
        chromium(folder, screenshot, report.as_uri()),
        chromium(folder, f"--print-to-pdf={folder / 'campaign.pdf'}", report.as_uri()))
    print(f"{RUNS} runs, {report.stat().st_size / 1e6:.1f} MB; best of {watch.runs}, wall time")
    print(f"An empty page  {start:5.1f} s")
    print(f"Opening        {opening:5.1f} s  (target: under {OPENING_LIMIT} s)")
    print(f"Printing       {printing:5.1f} s  (target: under {PRINTING_LIMIT} s)")
    return opening < OPENING_LIMIT and printing < PRINTING_LIMIT


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=ROOT / "build")
    parser.add_argument("--runs", type=int, default=3, help="how often each is timed")
    parser.add_argument("--keep", type=Path, help="a folder in which to leave the page and the PDF")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = (arguments.keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        met = measure(arguments.build / "sbcheck", folder, Stopwatch(arguments.runs, cpu=False))
    return 0 if met else 1


if __name__ == "__main__":
    sys.exit(main())
