"""The names that scripts and stored files can depend on, as one build has them.

To keep a release's names, with SBCHECK_BUILD naming its build and SBCHECK_SOURCE its checkout:

    python3 released.py > ../released/VERSION/names.txt
"""

import json
import os
import pathlib
import re
import shutil
import subprocess
import tempfile

from support import BUILD, FAILING, ROOT, sbcheck
from wireshark import NOBODY

SOURCE = pathlib.Path(os.environ.get("SBCHECK_SOURCE", ROOT))


def members(value, path=""):
    """The path and type of each member of a JSON value. A null has no type."""
    if isinstance(value, dict):
        for key, member in value.items():
            yield from members(member, f"{path}.{key}")
    elif isinstance(value, list):
        for item in value:
            yield from members(item, f"{path}[]")
    elif value is not None:
        yield f"{path}:{'number' if type(value) in (int, float) else type(value).__name__}"


def report(*arguments):
    return json.loads(sbcheck(*arguments, "-T", "json").stdout)


def command_names():
    """Maps each kind of name to the set of them."""
    usage = sbcheck("--help").stdout
    catalogue = report("--list")
    samples = report(SOURCE / "pcaps", "-V", "-o", "period:10", "-o", "waive:protocol.ppid=agreed")
    rules = "".join(path.read_text() for path in SOURCE.glob("rules/*/*.yaml"))
    code = "".join(path.read_text() for path in SOURCE.glob("verifier/*/*.c"))
    names = {
        "options": re.findall(r"(?<= )--?[a-zA-Z][a-z-]*", usage),
        "settings": re.findall(r"^  (\w+):\S", usage, re.MULTILINE),
        "JSON of --list": members(catalogue),
        "JSON of --messages": members(report(SOURCE / "pcaps", "--messages")),
        "JSON of verdicts": members(samples),
        "CSV columns": (f"{place}:{name}" for place, name in enumerate(
            sbcheck(FAILING, "-T", "csv").stdout.splitlines()[0].split(","), 1)),
        "general checks": re.findall(r'"((?:protocol|capture)\.[\w.-]+)"', code),
        "rule definitions": re.findall(r"^  ([a-z][\w-]*):", rules, re.MULTILINE),
    }
    for case in catalogue["cases"]:
        explained = sbcheck("--explain", case["id"]).stdout
        names[f"checks of {case['id']}"] = re.findall(r"\[([\w.-]+)\]$", explained, re.MULTILINE)
    return {kind: set(found) for kind, found in names.items()}


def plugin_names(run_tshark):
    """Likewise. `run_tshark` takes tshark's arguments, and returns what it prints."""
    fields = re.findall(r"^F\t.*?\t(sbcheck\.\S+)\t(\w+)", run_tshark("-G", "fields"), re.MULTILINE)
    return {"fields": {f"{name}:{kind}" for name, kind in fields},
            "preferences": set(re.findall(r"^#?(sbcheck\.\w+):", run_tshark("-G", "defaultprefs"),
                                          re.MULTILINE))}


def read(path):
    lines = (line.split(" = ") for line in path.read_text().splitlines())
    return {kind: set(names.split()) for kind, names in lines}


def main():
    with tempfile.TemporaryDirectory() as scratch:
        os.chmod(scratch, 0o755)
        plugins = shutil.copytree(BUILD / "plugins", f"{scratch}/plugins")
        tshark = [*(NOBODY if os.geteuid() == 0 else []), "env", f"HOME={scratch}",
                  f"WIRESHARK_PLUGIN_DIR={plugins}", "tshark"]
        names = command_names() | plugin_names(
            lambda *arguments: subprocess.check_output([*tshark, *arguments], text=True))
    for kind, found in names.items():
        print(kind, "=", *sorted(found))


if __name__ == "__main__":
    main()
