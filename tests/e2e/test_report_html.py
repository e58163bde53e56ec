"""The HTML report, in a parser and in a browser."""

import html
import html.parser
import json
import os
import re
import subprocess

from report_support import (FAILED, MARKUP, SHOWN_ALERT_TEXT, SHOWN_NAME, SHOWN_REASON, ReportTest,
                            needs, start, stop)
from support import FAIL, PASS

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

# Enters two results, reloads, and saves. The file is caught on its way to the disk.
TESTER = """<!DOCTYPE html><iframe src="report.html"></iframe><script>
const seen = {};
const frame = document.querySelector("iframe");
const text = (selector) => frame.contentDocument.querySelector(selector).textContent;
const checks = () => [...frame.contentDocument.querySelectorAll(".manual-list li")];
onload = () => {
  seen.before = text("h1");
  checks()[0].querySelector("[value=pass]").click();
  checks()[1].querySelector("[value=fail]").click();
  const remark = checks()[1].querySelector("[type=text]");
  remark.value = REMARK;
  remark.dispatchEvent(new Event("input", { bubbles: true }));
  frame.onload = () => {
    seen.after = [text("h1"), text("#by-hand span"), text("#c2 .badge")];
    seen.entered = checks().map((item) => [item.querySelector(":checked").value,
                                           item.querySelector("[type=text]").value]);
    frame.contentWindow.URL.createObjectURL = (blob) => {
      blob.arrayBuffer().then((bytes) => {
        seen.file = [...new Uint8Array(bytes)];
        document.body.textContent = JSON.stringify(seen);
      });
      return "#";
    };
    frame.contentWindow.HTMLAnchorElement.prototype.click = () => {};
    frame.contentDocument.querySelector("#by-hand button").click();
  };
  frame.contentWindow.location.reload();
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
        self.assertIn("radio", Page(report).values("type"))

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

    def test_a_long_alert_gets_a_row_of_its_own(self):
        self.capture("long.pcap", f'alert long text="{"Stay indoors. " * 90}"\n0 cbc > mme start\n')
        report = self.sbcheck("long.pcap", "-T", "html").stdout
        self.assertRegex(report, '<td colspan="5"><small>Actual:</small> [^<]*Stay indoors')

    def test_a_closed_capture_keeps_its_evidence(self):
        sha256 = self.captures("failed.pcap")[0]["sha256"]
        heading = re.search('(?s)id="c2">.*?</summary>', self.report("html"))[0]
        for evidence in sha256, "CBC 192.0.2.1", "frame 9", FAILED:
            self.assertIn(evidence, heading)

    def browse(self, driver):
        """What a page that drives report.html leaves in its body."""
        dom = subprocess.run(
            ["chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
             "--disable-background-networking", "--disable-component-update", "--disable-sync",
             *(["--no-sandbox"] if os.geteuid() == 0 else []), "--allow-file-access-from-files",
             f"--user-data-dir={self.folder / 'browser'}", "--virtual-time-budget=60000",
             "--dump-dom", self.write("driver.html", driver).as_uri()],
            capture_output=True, check=True, encoding="utf-8", timeout=180).stdout
        return json.loads(html.unescape(re.search("(?s)<body>(.*)</body>", dom)[1]))

    @needs("chromium")
    def test_a_tester_ticks_reloads_saves_and_feeds_the_file_back(self):
        remark = f'{MARKUP} "Σεισμός"'
        self.capture("=a.pcap", start(4383) + stop())
        self.capture("b.pcap", start(4384) + stop())
        campaign = ["=a.pcap", "b.pcap", "--tc", "STOP-8", "-o", "cases:STOP-8"]
        self.sbcheck(*campaign, "--report", "report.html", status=PASS)
        seen = self.browse(TESTER.replace("REMARK", json.dumps(remark).replace("<", "\\x3c")))
        saved = bytes(seen.pop("file"))
        self.assertEqual(seen, {
            "before": "INCOMPLETE: 2 of 9 iterations run, both passed",
            "after": ["FAIL: 1 check failed by hand", "By hand: 1 passed, 1 failed, 0 open.",
                      "fail"],
            "entered": [["pass", ""], ["fail", remark]],
        })
        self.assertNotRegex(saved.decode(), r'(?m)(^|[,;])"?[=@]')

        self.write("results.csv", saved)
        judged = self.captures(*campaign, "--results", "results.csv", status=FAIL)
        self.assertEqual([(check["result"], check.get("remark")) for capture in judged
                          for check in capture["runs"][0]["checks"] if check.get("by_tester")],
                         [("pass", None), ("fail", remark)])

    @needs("chromium")
    def test_a_browser_filters_follows_and_prints(self):
        self.write("report.html", self.report("html"))
        self.assertEqual(self.browse(READER), {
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
