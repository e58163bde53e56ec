"""Runs real tshark with the plugin, and wraps messages in the ways that labs capture them."""

import collections
import json
import os
import re
import shutil
import socket
import struct
import subprocess
import tempfile
import unittest

from pcapng import padded, records
from support import BUILD, CommandTest, failures

PLUGIN = BUILD / "sbcheck.so"
NOBODY = ["setpriv", "--reuid=65534", "--regid=65534", "--clear-groups"]
SEPARATOR = "\x1f"


def sanitizer_environment():
    """tshark is not built with AddressSanitizer, so a plugin that is needs it loaded first."""
    if b"__asan_init" not in PLUGIN.read_bytes():
        return {}
    linked = subprocess.run(["ldd", PLUGIN], capture_output=True, text=True, check=True).stdout
    runtime = re.search(r"asan\S* => (\S+)", linked)
    if not runtime:
        raise unittest.SkipTest("the sanitizers' runtime is static; build with -shared-libsan")
    # With that, the start of Wireshark's extcap programs hangs.
    return {"LD_PRELOAD": runtime[1], "ASAN_OPTIONS": "detect_leaks=0",
            "WIRESHARK_EXTCAP_DIR": "/nonexistent"}


class PluginTest(CommandTest):
    """Wireshark ignores root's plugins, so root runs it as nobody, on copies that it can read."""

    @classmethod
    def setUpClass(cls):
        if not PLUGIN.exists() or not shutil.which("tshark"):
            raise unittest.SkipTest("needs the plugin and tshark")
        cls.addClassCleanup(os.umask, os.umask(0o022))
        scratch = tempfile.TemporaryDirectory(prefix="sbcheck.")
        cls.addClassCleanup(scratch.cleanup)
        os.chmod(scratch.name, 0o755)
        cls.plugins = shutil.copytree(BUILD / "plugins", f"{scratch.name}/plugins")
        cls.environment = {"PATH": os.environ["PATH"], "LANG": "C.UTF-8",
                           **sanitizer_environment()}

    def setUp(self):
        super().setUp()
        self.folder.parent.chmod(0o755)
        self.home = self.folder.parent / "home"
        self.home.mkdir()
        self.home.chmod(0o777)

    def command_as_user(self, *command, **environment):
        variables = {**self.environment, "HOME": self.home, **environment}
        return [*(NOBODY if os.geteuid() == 0 else []), "env", "-i",
                *(f"{name}={value}" for name, value in variables.items()), *map(str, command)]

    def as_user(self, *command, text="", cwd=None, **environment):
        return subprocess.run(self.command_as_user(*command, **environment), cwd=cwd or self.folder,
                              input=text, capture_output=True, encoding="utf-8", timeout=300,
                              check=False)

    def tshark(self, capture, *arguments, **preferences):
        """The keywords are the plugin's preferences."""
        options = [word for name, value in preferences.items()
                   for word in ("-o", f"sbcheck.{name}:{value}")]
        done = self.as_user("tshark", "-n", "-r", capture, *options, *arguments,
                            WIRESHARK_PLUGIN_DIR=self.plugins)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertNotIn("Dissector bug", done.stdout + done.stderr)
        return done

    def sharkd(self, calls, cwd=None):
        """Makes (method, parameters) calls, and maps each method to its results."""
        if not shutil.which("sharkd"):
            self.skipTest("needs sharkd")
        requests = "".join(
            json.dumps({"jsonrpc": "2.0", "id": number, "method": method, "params": params}) + "\n"
            for number, (method, params) in enumerate(calls, 1))
        done = self.as_user("sharkd", "-", text=requests, cwd=cwd,
                            WIRESHARK_PLUGIN_DIR=self.plugins)
        self.assertEqual(done.returncode, 0, done.stderr)
        results = collections.defaultdict(list)
        for answer in map(json.loads, filter(None, done.stdout.splitlines())):
            results[calls[answer["id"] - 1][0]].append(answer.get("result", answer.get("error")))
        return results

    def frames(self, capture, fields, *arguments, **preferences):
        """Maps each shown frame's number to the values of the fields. ".x" is "sbcheck.x"."""
        names = ["sbcheck" + name if name[0] == "." else name for name in fields.split()]
        lines = self.tshark(capture, "-T", "fields", "-E", f"aggregator={SEPARATOR}",
                            *(f"-e{name}" for name in ["frame.number", *names]), *arguments,
                            **preferences).stdout.split("\n")[:-1]
        return {int(number): {name: cell.split(SEPARATOR) if cell else []
                              for name, cell in zip(fields.split(), cells)}
                for number, *cells in (line.split("\t") for line in lines)}

    def selected(self, capture, display_filter, *arguments, **preferences):
        """The frames that pass a filter. Wireshark builds only those fields that it names."""
        done = self.tshark(capture, "-Y", display_filter, *arguments, **preferences)
        return [int(line.split()[0]) for line in done.stdout.splitlines()]

    def summary(self, capture, *arguments, option="sbcheck,stat", **preferences):
        """The summary's rows, by column; the first is that of the whole capture."""
        lines = self.tshark(capture, "-q", "-z", option, *arguments,
                            **preferences).stdout.splitlines()
        heading, *rows = lines[lines.index("SBc-AP Test Runs") + 1:-1]
        columns = list(re.finditer(r"\S+(?: \S+)*", heading))
        ends = [column.start() for column in columns[1:]] + [None]
        return [{column[0]: row[column.start():end].strip() for column, end in zip(columns, ends)}
                for row in rows]

    def assert_agrees(self, capture, report, *arguments, **preferences):
        """`tshark -2` shows what the command's JSON report on the capture says."""
        frames = self.frames(capture, ".message .run .verdict .capture_verdict .result .check",
                             "-2", "-Y", "sbcheck", *arguments, **preferences)
        self.assertEqual(sum(len(frame[".message"]) for frame in frames.values()),
                         report["message_count"])
        self.assertEqual({verdict for frame in frames.values()
                          for verdict in frame[".capture_verdict"]},
                         {report["verdict"]} if frames else set())
        verdicts = {int(run): verdict for frame in frames.values()
                    for run, verdict in zip(frame[".run"], frame[".verdict"])}
        if report["message_count"]:
            self.assertEqual([verdicts[run] for run in sorted(verdicts)],
                             [run["verdict"] for run in report["runs"]])
        blamed = [(number, check) for number, frame in frames.items()
                  for result, check in zip((word for word in frame[".result"] if word != "pass"),
                                           frame[".check"]) if result == "fail"]
        self.assertCountEqual(blamed, [(frame, check["id"]) for check in failures(report) for frame
                                       in check["frames"][:1] + check.get("more_frames", [])])

    def messages(self, sample):
        """Those of a sample that has each in a packet of its own."""
        frames = self.frames(self.write("sample.pcap", sample),
                             "frame.time_epoch ip.src ip.dst data.data", "-Y", "data",
                             "--disable-protocol", "sbcap")
        return [Message(float(time), socket.inet_aton(source), socket.inet_aton(destination),
                        bytes.fromhex(data))
                for [time], [source], [destination], [data] in map(dict.values, frames.values())]


# ---- Captures ----

Message = collections.namedtuple("Message", "time source destination data")
RAW_IP, EXPORTED_PDU = 101, 252
SCTP, ESP, UDP = 132, 50, 17
FIRST, LAST = 2, 1


def pcap(packets, link=RAW_IP):
    """A file from (time, bytes) pairs."""
    return struct.pack("<IHHiIII", 0xa1b2c3d4, 2, 4, 0, 0, 262144, link) + b"".join(
        struct.pack("<IIII", *divmod(round(time * 1e6), 10**6), len(data), len(data)) + data
        for time, data in packets)


def ip(message, protocol, payload):
    return struct.pack(">BBHIBBH4s4s", 0x45, 0, 20 + len(payload), 0, 64, protocol, 0,
                       message.source, message.destination) + payload


class Association:
    """Writes the SCTP packets of one association, which the first message's sender opened."""

    def __init__(self, messages, port=29168, ppid=24, interleaved=False):
        self.client, self.port, self.ppid = messages[0].source, port, ppid
        self.interleaved = interleaved
        self.tsns, self.counts = collections.Counter(), collections.Counter()

    def chunks(self, message, size=1400):
        pieces = [message.data[at:at + size] for at in range(0, len(message.data), size)]
        number = self.counts[message.source]
        self.counts[message.source] += 1
        for index, piece in enumerate(pieces):
            flags = FIRST * (index == 0) | LAST * (index == len(pieces) - 1)
            self.tsns[message.source] += 1
            tsn = self.tsns[message.source]
            if self.interleaved:
                head = struct.pack(">BBHIIII", 64, flags, 20 + len(piece), tsn, 0, number,
                                   index or self.ppid)
            else:
                head = struct.pack(">BBHIHHI", 0, flags, 16 + len(piece), tsn, 0, number, self.ppid)
            yield padded(head + piece)

    def sctp(self, message, *chunks):
        ends = (40000, self.port, 1) if message.source == self.client else (self.port, 40000, 2)
        return struct.pack(">HHII", *ends, 0) + b"".join(chunks)

    def packet(self, message, *chunks):
        return message.time, ip(message, SCTP, self.sctp(message, *chunks))


def plain(messages, size=1400, arrange=list, **options):
    """`arrange` reorders or repeats the chunks of each message but the first two."""
    association = Association(messages, **options)
    return pcap(association.packet(message, chunk) for index, message in enumerate(messages)
                for chunk in (arrange if index > 1 else list)([*association.chunks(message, size)]))


def bundled(messages):
    """Neighbouring messages of one sender share a packet."""
    association, packets = Association(messages), []
    for message in messages:
        if not packets or packets[-1][0].source != message.source:
            packets.append([message])
        packets[-1] += association.chunks(message)
    return pcap(association.packet(*packet) for packet in packets)


def in_esp(messages):
    """With NULL encryption and a 12-octet check value."""
    association = Association(messages)
    return pcap((message.time, ip(message, ESP, struct.pack(">II", 256, number + 1)
                                  + association.sctp(message, *association.chunks(message))
                                  + bytes([1, 2, 2, SCTP]) + b"\xff" * 12))
                for number, message in enumerate(messages))


def in_fragmented_esp(messages):
    """The same in UDP, as behind a NAT, with each IP packet in two fragments."""
    def fragments(number, message, record):
        datagram = struct.pack(">HHHH", 4500, 4500, len(record) - 28, 0) + record[36:]
        for flags, piece in (0x2000, datagram[:32]), (4, datagram[32:]):
            packet = ip(message, UDP, piece)
            yield message.time, packet[:4] + struct.pack(">HH", number, flags) + packet[8:]

    return pcap(fragment for number, pair in enumerate(zip(messages, records(in_esp(messages))))
                for fragment in fragments(number, *pair))


def exported(messages):
    def tag(number, value):
        return struct.pack(">HH", number, len(padded(value))) + padded(value)

    return pcap(((message.time, tag(14, b"sctp.ppi") + tag(32, struct.pack(">I", 24))
                  + tag(20, message.source) + tag(21, message.destination) + tag(0, b"")
                  + message.data) for message in messages), EXPORTED_PDU)


def per_length(data):
    """Prefixes a length as aligned PER does, in fragments if it must."""
    out = b""
    while len(data) >= 16384:
        blocks = min(len(data) // 16384, 4)
        out, data = out + bytes([0xc0 | blocks]) + data[:blocks * 16384], data[blocks * 16384:]
    size = bytes([len(data)]) if len(data) < 128 else struct.pack(">H", 0x8000 | len(data))
    return out + size + data


def start_request(*ies):
    """A Write-Replace-Warning-Request from (id, encoded value) pairs."""
    fields = b"".join(struct.pack(">HB", number, 0) + per_length(value) for number, value in ies)
    return Message(1.0, bytes([192, 0, 2, 1]), bytes([192, 0, 2, 10]),
                   b"\0\0\0" + per_length(struct.pack(">BH", 0, len(ies)) + fields))


def cell_list(identities):
    """A Warning-Area-List of cells in PLMN 001-01."""
    return struct.pack(">BHB", 0, len(identities) - 1, 0) + b"".join(
        b"\x00\xf1\x10" + struct.pack(">I", identity << 4) for identity in identities)
