"""The copy that -w writes keeps what the original said, as stock Wireshark reads it."""

import gzip
import shutil
import struct
import subprocess
import unittest

from pcapng import block
from support import FAIL, FAILING, CommandTest, sbcheck


def annotated(path):
    """A little-endian pcap file as pcapng, on two interfaces and amid custom blocks."""
    data = path.read_bytes()
    link = data[20:22] + bytes(6)
    custom = block(0xbad, struct.pack("<I", 32473) + b"note")
    out = block(0x0a0d0d0a, struct.pack("<IHHq", 0x1a2b3c4d, 1, 0, -1), (1, b"on the file"))
    out += block(1, link, (2, b"eth0"), (1, b"on the link")) + block(1, link, (2, b"eth1"))
    out += custom
    at, count = 24, 0
    while at < len(data):
        seconds, _, size, length = struct.unpack_from("<IIII", data, at)
        stamp = divmod(seconds * 10**6 + count, 2**32)
        out += block(6, struct.pack("<5I", count % 2, *stamp, size, length)
                     + data[at + 16:at + 16 + size], (1, b"on packet %d" % count))
        out += custom if count == 2 else b""
        at, count = at + 16 + size, count + 1
    return out


def output(*command):
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def fields(path, *names):
    return output("tshark", "-r", path, "-T", "fields", *(f"-e{name}" for name in names))


@unittest.skipUnless(shutil.which("tshark") and shutil.which("capinfos"), "needs Wireshark")
class Copy(CommandTest):
    def copy_of(self, original):
        copy = original.with_name(original.name + ".copy.pcapng")
        self.sbcheck("--tc", "STOP-8", "-w", copy, original, status=FAIL)
        return copy

    def check(self, original):
        copy = self.copy_of(original)
        kept = ("frame.number", "frame.interface_name", "frame.time_epoch", "sctp.checksum")
        self.assertEqual(fields(copy, *kept), fields(original, *kept))
        comments = fields(copy, "frame.comment")
        for before, after in zip(fields(original, "frame.comment").splitlines(),
                                 comments.splitlines()):
            self.assertTrue(after.startswith(before), after)
        self.assertIn(",sbcheck ", comments)
        summary = output("capinfos", copy)
        self.assertIn("on the file", summary)
        self.assertIn("on the link", summary)
        self.assertIn("Number of interfaces in file: 2", summary)
        self.assertEqual(fields(self.copy_of(copy), "frame.comment"), comments)

    def test_pcapng(self):
        self.check(self.write("a.pcapng", annotated(FAILING)))

    @unittest.skipUnless("With libwiretap" in sbcheck("--version").stdout, "needs libwiretap")
    def test_compressed_pcapng(self):
        self.check(self.write("a.pcapng.gz", gzip.compress(annotated(FAILING))))
