"""The HTML report, in a parser and in a browser."""

import html
import html.parser
import json
import os
import re
import subprocess

from report_support import (SHOWN_ALERT_TEXT, SHOWN_NAME, SHOWN_REASON, ReportTest, needs, start,
                            stop)
from support import FAIL

# Uses the report in a frame as a reader would, and leaves what it saw in its own body.
READER = """<!DOCTYPE html><iframe src="report.html"></iframe><script>
onload = () => {
  const page = frames[0].document, form = page.forms.filter;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const names = (selector) => all(selector + " > summary .name").map((name) => name.textContent);
  const choose = (field, value) => {
    form.elements[field].value = value;
    form.dispatchEvent(new Event("input"));
    return names(".capture:not([hidden])");
  };
  const seen = { names: names(".capture"), open: names(".capture[open]") };
  seen.foreign = all("img, [onclick], body script:not(:last-child)").length;
  seen.failed = choose("verdict", "fail");
  seen.notice = page.getElementById("shown").textContent;
  choose("verdict", "");
  seen.found = choose("words", "UNFINISHED stop-8");
  page.querySelector("a.cell.fail").click();
  seen.followed = names(".capture[open]:not([hidden])");
  seen.arrows = all(".capture[open] svg g").filter((g) => g.getBBox().width > 400).length;
  frames[0].dispatchEvent(new Event("beforeprint"));
  seen.unprinted = all("details:not([open])").length;
  document.body.textContent = JSON.stringify(seen);
};
</script>"""


class Page(html.parser.HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.elements = []
        self.texts = []
        self.feed(text)

    def handle_starttag(self, tag, attrs):
        self.elements.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.texts.append(data)

    def values(self, attribute):
        return [attributes[attribute] for _, attributes in self.elements if attribute in attributes]


class Html(ReportTest):
    def test_hostile_text_stays_text(self):
        page = Page(self.report("html", "-V"))
        for text in SHOWN_NAME, SHOWN_REASON, *SHOWN_ALERT_TEXT.split("\\n"):
            self.assertIn(text, page.texts)
        self.assertEqual([tag for tag, _ in page.elements].count("script"), 1)
        self.assertEqual(page.values("onclick") + page.values("src"), [])

    def test_every_link_leads_into_the_page(self):
        report = self.report("html")
        page = Page(report)
        ids = page.values("id")
        self.assertEqual(len(ids), len(set(ids)))
        self.assertIn("#c2-r1", page.values("href"))
        self.assertLessEqual(set(page.values("href")), {f"#{name}" for name in ids})
        self.assertNotRegex(report, r"url\(|@import")

    def test_a_run_has_its_tables_and_boxes(self):
        report = self.sbcheck("failed.pcap", "--tc", "STOP-8", "-T", "html", status=FAIL).stdout
        self.assertRegex(report, '<tr class="fail"><td>Serial-Number<td>yes<td>0x4010.*<td>0x4130')
        self.assertIn("checkbox", Page(report).values("type"))

    def test_of_a_thousand_runs_only_the_failure_is_open(self):
        self.capture("soak.pcap", start() + stop("-indicate") + "repeat 999\n"
                     "+1 cbc > mme start indicate serial=0x4020\n+0.1 mme > cbc start-response\n"
                     + stop() + "done")
        page = Page(self.sbcheck("soak.pcap", "--tc", "STOP-8", "-T", "html", status=FAIL).stdout)
        runs = [attributes for _, attributes in page.elements if attributes.get("class") == "run"]
        self.assertEqual(len(runs), 1000)
        self.assertEqual([run["data-verdict"] for run in runs if "open" in run], ["fail"])

    @needs("tshark")
    def test_the_filter_selects_the_run(self):
        report = self.sbcheck("failed.pcap", "--tc", "STOP-8", "-T", "html").stdout
        frames = subprocess.run(
            ["tshark", "-n", "-r", self.folder / "failed.pcap", "-T", "fields",
             "-e", "frame.number", "-Y", re.search("filter: <code>(.*?)<", report)[1]],
            capture_output=True, check=True, encoding="utf-8").stdout
        self.assertEqual(frames.split(), ["5", "7", "9", "11", "13"])

    @needs("chromium")
    def test_a_browser_filters_follows_and_prints(self):
        self.write("report.html", self.report("html"))
        dom = subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--allow-file-access-from-files",
             f"--user-data-dir={self.folder / 'browser'}", "--dump-dom",
             self.write("reader.html", READER).as_uri()],
            capture_output=True, check=True, encoding="utf-8", timeout=180).stdout
        self.assertEqual(json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", dom)[1])), {
            "names": [SHOWN_NAME, "failed.pcap", "unfinished.pcap", "broken.pcap"],
            "open": [],
            "foreign": 0,
            "failed": ["failed.pcap"],
            "notice": "Filtered: 1 of 4 captures and 1 of 3 runs are shown.",
            "found": ["unfinished.pcap"],
            "followed": ["failed.pcap"],
            "arrows": 5,
            "unprinted": 0,
        })
