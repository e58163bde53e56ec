"""Runs the manual's examples and follows its links. docs/contributing.md explains the marks."""

import collections
import os
import re
import shlex
import shutil
import subprocess
import textwrap
import urllib.parse

from support import FAILING, ROOT, SBCHECK, SCENARIO, CommandTest
from wireshark import PluginTest

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
CALLS_SBCHECK = re.compile(r"^(\$ )?(build/)?sbcheck(-scenario)? (?!\[)", re.MULTILINE)
# A prompt, its command with any continued lines, and all up to the next prompt.
EXCHANGE = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)

Block = collections.namedtuple("Block", "place language marks text")


def blocks(page):
    text = page.read_text(encoding="utf-8")
    for fence in FENCE.finditer(text):
        language, *words = fence[2].split() or [""]
        line = text.count("\n", 0, fence.start()) + 1
        yield Block(f"{page.relative_to(ROOT)}:{line}", language,
                    dict(word.partition("=")[::2] for word in words), textwrap.dedent(fence[3]))


def prose(page):
    return FENCE.sub("", page.read_text(encoding="utf-8"))


def links(page):
    """The file and the anchor of each relative link."""
    for link in re.findall(r"\]\(([^)\s]+)", re.sub(r"`[^`\n]*`", "", prose(page))):
        url = urllib.parse.urlsplit(link)
        if not url.scheme:
            yield (page.parent / urllib.parse.unquote(url.path) if url.path else page), url.fragment


def anchors(page):
    return [re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
            for heading in re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)]


def shows(shown, output):
    """Whether the output is what is shown, where a line "..." stands for any lines."""
    pattern = "".join(r"(?:.*\n)*?" if line.strip() == "..." else re.escape(line.rstrip()) + r" *\n"
                      for line in shown.splitlines())
    return re.fullmatch(pattern, output) is not None


class Examples(CommandTest):
    def checkout(self, page):
        """A folder that looks like the root of a built checkout."""
        folder = self.folder / page.stem
        (folder / "build").mkdir(parents=True)
        for program in SBCHECK, SCENARIO:
            (folder / "build" / program.name).symlink_to(program.resolve())
        for name in "pcaps", "rules", "docs":
            shutil.copytree(ROOT / name, folder / name)
        return folder

    def shell(self, folder, script):
        self.assertNotRegex(script, r"\bsudo\b", 'mark this block "sh norun"')
        return subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", script], cwd=folder, stdin=subprocess.DEVNULL,
            env={**os.environ, "PATH": f"{folder}/build:{os.environ['PATH']}"}, timeout=300,
            stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8", errors="replace")

    def run_session(self, folder, text):
        self.assertTrue(text.startswith("$ "), "a console block begins with a prompt")
        for command, shown in EXCHANGE.findall(text):
            done = self.shell(folder, command)
            self.assertTrue(shows(shown, done.stdout), f"{command} now prints:\n{done.stdout}")
            self.assertIn(done.returncode, range(4) if shown else [0], command)

    def run_block(self, folder, block):
        self.assertLessEqual(set(block.marks), {"file", "norun", "plugin", "status"})
        if "norun" in block.marks or "plugin" in block.marks:
            return
        if "file" in block.marks:
            self.write(folder / block.marks["file"], block.text)
        elif block.language == "console":
            self.run_session(folder, block.text)
        elif block.language == "sh":
            done = self.shell(folder, block.text)
            self.assertEqual(done.returncode, int(block.marks.get("status", 0)), done.stdout)
        else:
            self.assertNotRegex(block.text, CALLS_SBCHECK, 'mark this block "sh" or "console"')

    def test_each_example_does_what_its_page_says(self):
        for page in PAGES:
            folder = self.checkout(page)
            for block in blocks(page):
                with self.subTest(block.place):
                    self.run_block(folder, block)

    def test_a_stale_example_is_caught(self):
        folder = self.checkout(PAGES[0])
        for language, text in [
                ("sh", "sbcheck --no-such-option\ntrue\n"),
                ("sh", "sbcheck pcaps/STOP-8/wrong-serial.pcap | cat\n"),
                ("console", "$ sbcheck pcaps/STOP-8/wrong-serial.pcap\nPASS\n...\n"),
                ("console", "$ sbcheck --version\n"),
                ("", "sbcheck --list\n")]:
            with self.subTest(text), self.assertRaises(AssertionError):
                self.run_block(folder, Block("", language, {}, text))

    def test_the_readme_shows_a_real_failure(self):
        self.assertTrue(any(block.language == "console" and not block.marks
                            and "\nFAIL" in block.text for block in blocks(PAGES[0])))

    def test_the_catalogue_is_that_of_the_rules(self):
        self.assertEqual((ROOT / "docs/cases.md").read_text(encoding="utf-8"),
                         self.sbcheck("--list", "-T", "markdown", status=0).stdout,
                         "run: build/sbcheck --list -T markdown > docs/cases.md")


class PluginExamples(PluginTest):
    def test_each_tshark_example_shows_something(self):
        self.write("my.pcap", FAILING)
        commands = [line for page in PAGES for block in blocks(page) if "plugin" in block.marks
                    for line in block.text.splitlines()]
        self.assertTrue(commands)
        for command in commands:
            with self.subTest(command):
                done = self.as_user(*shlex.split(command), WIRESHARK_PLUGIN_DIR=self.plugins)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertTrue(done.stdout.strip())


class Links(CommandTest):
    def test_each_link_leads_somewhere(self):
        for page in PAGES:
            for target, anchor in links(page):
                with self.subTest(page=page.name, target=target.name, anchor=anchor):
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(target))

    def test_the_readme_lists_each_page(self):
        listed = {target for target, _ in links(PAGES[0])}
        self.assertEqual([page.name for page in PAGES[1:] if page not in listed], [])
