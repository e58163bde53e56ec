"""A small campaign in which every text that a user or a capture can supply is hostile."""

import os
import shutil
import subprocess
import unittest

from support import ERROR, IS_WINDOWS, SCENARIO, CommandTest

MARKUP = "=1+1;@a,<script>x</script> <img src=//x> &amp; ]]> **b** [c](d) | `e` 'f' %s"
ALERT_TEXT = f"{MARKUP} Σεισμός\n\x1b[2J\u202e end"
SHOWN_ALERT_TEXT = f"{MARKUP} Σεισμός\\n\\x1b[2J\\u202e end"
REASON = f"{MARKUP} \"g\" \x01\x1b[31m end"
SHOWN_REASON = f"{MARKUP} \"g\" \\x01\\x1b[31m end"
NAME = os.fsdecode(b"=2+2 <b onclick=\"x\">_i_|&\n\x01\x1b[0m\xff.pcap")
SHOWN_NAME = "=2+2 <b onclick=\"x\">_i_|&\\n\\x01\\x1b[0m\\xff.pcap"
if IS_WINDOWS:
    NAME = SHOWN_NAME = "=2+2 'b' _i_ &amp; `x` 地震.pcap"

WAIVED = "start.Warning-Type.included"
FAILED = "stop.Serial-Number.value"
CAPTURES = [NAME, "failed.pcap", "unfinished.pcap", "broken.pcap"]
OPTIONS = ["--tc", "STOP-8", "-o", f"waive:{WAIVED}={REASON}"]


def start(identifier=4383, words=""):
    """The first half of STOP-8, in frames 5 and 7."""
    text = ALERT_TEXT.replace("\n", "\\n").replace("\x1b", "\\e")
    return f"""alert flood id={identifier} period=5 text="{text}"
               +0    cbc > mme start indicate {words}
               +0.02 mme > cbc start-response
               """


def stop(words=""):
    """The second half, from frame 9."""
    return f"""+12   cbc > mme stop indicate {words}
               +0.02 mme > cbc stop-response
               +0.3  mme > cbc stop-indication
               """


def needs(program):
    return unittest.skipUnless(shutil.which(program), f"{program} is not installed")


class ReportTest(CommandTest):
    """Has CAPTURES: a pass by waiver, a failure, an inconclusive one, and one that is none."""

    def setUp(self):
        super().setUp()
        self.capture(NAME, start(words="Warning-Type=0x0380") + stop())
        self.capture("failed.pcap", start(4384) + stop("serial=0x4130"))
        self.capture("unfinished.pcap", start(4386))
        self.write("broken.pcap", "This is no capture.\n")

    def capture(self, name, scenario):
        made = subprocess.run([SCENARIO, "-"], input=scenario.encode(), stdout=subprocess.PIPE,
                              check=True)
        return self.write(name, made.stdout)

    def report(self, form, *arguments):
        """The report on CAPTURES. It is strict UTF-8, with no control but ends of lines."""
        text = self.sbcheck(*CAPTURES, *OPTIONS, "-T", form, *arguments, status=ERROR).stdout
        self.assertNotRegex(text, "[\x00-\x09\x0b-\x1f\x7f-\x9f\u202e]")
        return text
