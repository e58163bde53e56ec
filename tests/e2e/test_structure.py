"""CI's check of the structure finds each kind of fault, in a small tree made for it."""

import json
import shutil
import subprocess
import sys
import unittest

from support import ROOT, CommandTest

SCRIPT = ROOT / ".ci" / "structure.py"
SOUND = {
    "verifier/CMakeLists.txt": "add_subdirectory(low)\nadd_subdirectory(high)\n",
    "verifier/low/a.h": "#pragma once\ntypedef struct SbcOpaque SbcOpaque;\n"
                        "typedef struct { int x; } SbcPlain;\n",
    "verifier/low/a.c": '#include "low/a.h"\nstruct SbcOpaque { int x; };\n'
                        "int a(void) { return 1; }\n",
    "verifier/high/b.h": '#pragma once\n#include "low/a.h"\n/* typedef int SbcPlain; */\n',
    "verifier/high/b.c": "typedef struct SbcOpaque SbcOpaque;\n"
                         "int a(void);\nint b(void) { return a(); }\n",
    "plugin/c.c": "int b(void);\nint c(void) { return b(); }\n",
}


@unittest.skipUnless(shutil.which("cc") and shutil.which("nm"), "cc or nm is not installed")
class Structure(CommandTest):
    def check(self, file="plugin/c.c", more=""):
        """The status and the output, once the sound tree has more at the end of one file."""
        for name, text in {**SOUND, file: SOUND.get(file, "") + more}.items():
            self.write(name, text)
        entries = [{"directory": str(self.folder), "file": str(self.folder / name),
                    "command": f"cc -Iverifier -o {name}.o -c {name}"}
                   for name in SOUND if name.endswith(".c")]
        for entry in entries:
            subprocess.run(entry["command"].split(), cwd=self.folder, check=True)
        self.write("compile_commands.json", json.dumps(entries))
        done = subprocess.run([sys.executable, SCRIPT, "."], cwd=self.folder,
                              capture_output=True, encoding="utf-8")
        return done.returncode, done.stdout + done.stderr

    def test_a_sound_tree_passes(self):
        self.assertEqual(self.check(), (0, ""))

    def test_a_circle_of_symbols_is_spelt_out(self):
        self.assertEqual(
            self.check("verifier/low/a.c", "int c(void);\nint d(void) { return c(); }\n"),
            (1, "plugin/c.c: a circle: it uses verifier/high/b.c (b), which uses "
                "verifier/low/a.c (a), which uses plugin/c.c (c)\n"))

    def test_includes_point_one_way(self):
        status, output = self.check("verifier/low/a.h", '#include "high/b.h"\n')
        self.assertEqual(status, 1)
        self.assertIn("verifier/low/a.h: includes verifier/high/b.h, whose folder comes", output)
        self.assertIn("verifier/high/b.h: a circle: it includes verifier/low/a.h, which", output)

    def test_a_type_is_defined_once(self):
        for definition in ("typedef enum { ONE } SbcPlain;", "typedef int SbcPlain[2];",
                           "typedef void (*SbcPlain)(void);", "struct SbcPlain { int y; };",
                           "typedef struct Other SbcPlain;"):
            with self.subTest(definition):
                self.assertEqual(
                    self.check("verifier/high/b.c", definition),
                    (1, "verifier/low/a.h: defines the type SbcPlain, as verifier/high/b.c does\n"))

    def test_a_file_that_was_not_built_is_an_error(self):
        status, output = self.check("plugin/new.c")
        self.assertEqual(status, 2)
        self.assertIn("plugin/new.c has no object", output)
