"""One capture of several executions, as a morning in the lab gives."""

import subprocess

from pcapng import commented
from support import SCENARIO, CommandTest

SCENARIO_TEXT = """
alert good id=4386 period=10 language=de text="Hochwasser"
0     cbc > mme start indicate
+0.02 mme > cbc start-response
+0.3  mme > cbc start-indication
+25   cbc > mme stop indicate
+0.02 mme > cbc stop-response
+0.3  mme > cbc stop-indication

alert bad id=4384 period=10 language=de text="Sturm"
120   cbc > mme start indicate
+0.02 mme > cbc start-response
+0.3  mme > cbc start-indication
+25   cbc > mme stop indicate serial=0x4130
+0.02 mme > cbc stop-response
+0.3  mme > cbc stop-indication

alert short id=4370 period=2 broadcasts=10
300   cbc > mme start
+0.02 mme > cbc start-response
"""
CASES = ["STOP-8", "STOP-8", "START-1"]
VERDICTS = ["pass", "fail", "pass"]


class MorningTest(CommandTest):
    """Has morning.pcap, and in `parts` the frames from each execution's start to the next."""

    def setUp(self):
        super().setUp()
        self.morning = subprocess.run([SCENARIO, "-"], input=SCENARIO_TEXT.encode(),
                                      stdout=subprocess.PIPE, check=True).stdout
        self.write("morning.pcap", self.morning)
        listing = self.captures("morning.pcap", "--messages")[0]
        self.message_frames = [message["frame"] for message in listing["messages"]]
        starts = self.message_frames[::6]
        self.parts = [list(part) for part in zip(
            starts, [start - 1 for start in starts[1:]] + [listing["frame_count"]])]

    def marked(self, comments, name="marked.pcapng"):
        self.write(name, commented(self.morning, comments))
        return name

    def markers(self):
        """One on each execution."""
        return {part[0]: f"tc:{case}" for part, case in zip(self.parts, CASES)}
