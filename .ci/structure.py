#!/usr/bin/env python3
"""Checks that the product's parts depend on each other one way, and that a type has one name.

It prints a line for each fault. The exit status is 1 if there is any, and 2 if it cannot tell.
"""

import argparse
import json
import re
import shlex
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

# For each file, the files that it depends on, and through what.
Graph = dict[Path, dict[Path, str]]

FOLDERS = ("verifier", "plugin")
COMMENT_OR_STRING = re.compile(r"""/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""", re.S)
INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*"([^"]+)"', re.M)
# "typedef struct SbcX SbcX;" only declares, and may stand in many files.
DEFINITION = re.compile(r"""\b(?:struct|union|enum)\s+(Sbc\w+)\s*\{
                          | \}\s*(Sbc\w+)\s*;
                          | \btypedef\b[^;{(]*\(\s*\*?\s*(Sbc\w+)\s*\)
                          | \btypedef\s+(?!(?:struct|union|enum)\s+(?P<tag>\w+)\s+(?P=tag)\s*;)
                            [^;{(]*\b(Sbc\w+)\s*(?:\[[^;]*)?;""", re.X)


class Unknown(Exception):
    """The tree or its build lacks something that a check needs."""


def shortest_circle(graph: Graph, start: Path) -> list[Path]:
    """From `start` back to it, or empty."""
    paths, seen = [[start]], set()
    for path in paths:
        for file in sorted(graph.get(path[-1], ())):
            if file == start:
                return [*path, start]
            if file not in seen:
                seen.add(file)
                paths.append([*path, file])
    return []


def circles(graph: Graph, verb: str) -> Iterator[str]:
    """Names each file that lies on a circle at least once."""
    told: set[Path] = set()
    for start in sorted(graph):
        if start not in told and (circle := shortest_circle(graph, start)):
            told.update(circle)
            steps = (f"{verb} {b}{graph[a][b]}" for a, b in zip(circle, circle[1:]))
            yield f"{start}: a circle: it {', which '.join(steps)}"


def objects(build: Path, sources: list[Path]) -> dict[Path, Path]:
    """The object of each C file."""
    found = {}
    for entry in json.loads((build / "compile_commands.json").read_text(encoding="utf-8")):
        words = shlex.split(entry["command"])
        output = words[words.index("-o") + 1]
        found[Path(entry["file"]).resolve()] = Path(entry["directory"], output)
    for source in sources:
        if source.resolve() not in found or not found[source.resolve()].exists():
            raise Unknown(f"{source} has no object in {build}: build everything first")
    return {source: found[source.resolve()] for source in sources}


def symbols(file: Path, which: str) -> list[str]:
    listing = subprocess.run(["nm", "--portability", "--extern-only", which, file],
                             check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
    return [line.split()[0] for line in listing.splitlines()]


def uses(built: dict[Path, Path]) -> Graph:
    owners = defaultdict(list)
    for source, file in built.items():
        for symbol in symbols(file, "--defined-only"):
            owners[symbol].append(source)
    return {source: {owner: f" ({symbol})" for symbol in symbols(file, "--undefined-only")
                     for owner in owners[symbol]} for source, file in built.items()}


def includes(texts: dict[Path, str]) -> Graph:
    return {file: {header: "" for name in INCLUDE.findall(text)
                   for header in (file.parent / name, Path("verifier", name)) if header in texts}
            for file, text in texts.items()}


def folder_of(file: Path) -> str:
    return file.parts[1] if file.parts[0] == "verifier" else file.parts[0]


def upward_includes(graph: Graph) -> Iterator[str]:
    """The folders have the order in which the build adds them, and the plugin comes last."""
    listing = Path("verifier/CMakeLists.txt")
    order = [*re.findall(r"^\s*add_subdirectory\((\w+)\)", listing.read_text(), re.M), "plugin"]
    for file, headers in graph.items():
        for other in (file, *headers):
            if folder_of(other) not in order:
                raise Unknown(f"{other} is in no folder that {listing} adds")
            if order.index(folder_of(other)) > order.index(folder_of(file)):
                yield f"{file}: includes {other}, whose folder comes later in {listing}"


def shared_names(texts: dict[Path, str]) -> Iterator[str]:
    homes = defaultdict(set)
    for file, text in texts.items():
        for match in DEFINITION.finditer(COMMENT_OR_STRING.sub(" ", text)):
            homes[next(filter(None, match.groups()))].add(file)
    for name, files in sorted(homes.items()):
        first, *others = sorted(files)
        for other in others:
            yield f"{other}: defines the type {name}, as {first} does"


def faults(build: Path) -> Iterator[str]:
    texts = {file: file.read_text(encoding="utf-8")
             for folder in FOLDERS for file in sorted(Path(folder).rglob("*.[ch]"))}
    if not texts:
        raise Unknown("there are no sources here: run it at the top of the checkout")
    graph = includes(texts)
    yield from upward_includes(graph)
    yield from circles(graph, "includes")
    yield from shared_names(texts)
    built = objects(build, [file for file in texts if file.suffix == ".c"])
    yield from circles(uses(built), "uses")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path, help="a finished build, with compile_commands.json")
    status = 0
    try:
        for fault in faults(parser.parse_args().build):
            print(fault)
            status = 1
    except (Unknown, OSError, subprocess.CalledProcessError) as error:
        print(f"{parser.prog}: {error}", file=sys.stderr)
        return 2
    return status


if __name__ == "__main__":
    sys.exit(main())
