"""The benchmark's captures. They are seeded, so every run measures the same bytes."""

import math
import random
import struct
import subprocess
from collections.abc import Iterator
from pathlib import Path

import s1

ALERT = """alert flood id=4383 language=de period=5 cells=0x1234501..0x1234506 \\
      text="TEST: Der Fluss steigt. Dies ist nur eine Probe, es ist nichts zu tun." pages=2
"""
EXECUTION = """+0    cbc > mme start indicate
+0.02 mme > cbc start-response
+0.2  mme > cbc start-indication cells=0x1234501..0x1234503
+0.1  mme > cbc start-indication cells=0x1234504..0x1234506
+12   cbc > mme stop indicate
+0.02 mme > cbc stop-response
+0.2  mme > cbc stop-indication cells=0x1234501..0x1234503
+0.1  mme > cbc stop-indication cells=0x1234504..0x1234506
"""
WIDE_EXECUTION = """0     cbc > mme start indicate
+0.5  mme > cbc start-response
+1    mme > cbc start-indication
+12   cbc > mme stop indicate
+0.5  mme > cbc stop-response
+1    mme > cbc stop-indication
"""
NATIONAL_ALERT = """alert storm id=4370 broadcasts=100 -tais -cells \\
      text="TEST of the public warning system. No action is needed."
"""
MMES = 10

FILE_HEADER_SIZE = 24
RECORD_HEADER = struct.Struct("<IIII")
MICROSECONDS = 10**6
TCP, UDP, SCTP = 6, 17, 132
DIAMETER_PORT, DIAMETER_PPID = 3868, 46
FRAME_SIZES = (90, 90, 90, 118, 150, 214, 342, 1054, 1014, 1430)  # 459 octets on average


def country(enbs: int, power_cut: bool) -> Iterator[str]:
    """The lines of a START-6 with an indication from each eNB, of three cells.

    After a power cut they all report their restart before the first is reloaded.
    """
    mmes = [f"mme{number + 1}" for number in range(MMES)]
    sites = [(mmes[index % MMES], f"{enb:#x}", f"tais={index % MMES + 1}",
              f"cells={enb << 8 | 1:#x}..{enb << 8 | 3:#x}")
             for index, enb in enumerate(range(0x10000, 0x10000 + enbs))]
    yield NATIONAL_ALERT
    yield from (f"+0 cbc > {mme} start indicate" for mme in mmes)
    yield from (f"+0.002 {mme} > cbc start-response" for mme in mmes)
    yield from (f"+0.0002 {mme} > cbc start-indication {cells}" for mme, _, _, cells in sites)
    if not power_cut:
        return
    for index, (mme, _, tai, cells) in enumerate(sites):
        yield f"+{0.0002 if index else 90} {mme} > cbc restart-indication {tai} {cells}"
    for mme, enb, tai, cells in sites:
        yield f"+0.0002 cbc > {mme} start indicate {tai} {cells} enb={enb}"
        yield f"+0.0002 {mme} > cbc start-response"
        yield f"+0.0002 {mme} > cbc start-indication"


def other_frame(rng: random.Random, number: int) -> bytes:
    """Traffic that shares a link with SBc-AP: TCP, UDP and Diameter, some of it over IPv6."""
    size = FRAME_SIZES[number % len(FRAME_SIZES)]
    protocol = rng.choices((TCP, UDP, SCTP), (6, 3, 1))[0]
    host = rng.randrange(1, 200)
    if protocol != SCTP and rng.random() < 0.1:
        prefix = bytes.fromhex("20010db8") + bytes(11)
        network = struct.pack(">HIHBB", 0x86DD, 6 << 28, size - 54, protocol, 64)
        network += prefix + bytes([host]) + prefix + b"\xfe"
    else:
        network = struct.pack(">HBBHIBBH", 0x0800, 0x45, 0, size - 14, 0, 64, protocol, 0)
        network += bytes([203, 0, 113, host, 203, 0, 113, 254])
    head = bytes.fromhex("020000000002 020000000001") + network
    left = size - len(head)
    port = 32768 + host
    if protocol == TCP:
        head += struct.pack(">HHIIHHI", port, 443, number, 1, 0x5010, 65535, 0)
    elif protocol == UDP:
        head += struct.pack(">HHHH", port, 5004, left, 0)
    else:
        head += struct.pack(">HHII", port, DIAMETER_PORT, host, 0)
        head += struct.pack(">BBHIHHI", 0, 3, left - 12, number, 0, 0, DIAMETER_PPID)
    return head + rng.randbytes(size - len(head))


def records(capture: bytes) -> Iterator[tuple[int, bytes]]:
    """The time in microseconds and the whole record of each packet in a little-endian pcap."""
    at = FILE_HEADER_SIZE
    while at < len(capture):
        seconds, fraction, size, _ = RECORD_HEADER.unpack_from(capture, at)
        end = at + RECORD_HEADER.size + size
        yield seconds * MICROSECONDS + fraction, capture[at:end]
        at = end


class Inputs:
    """Makes each capture in the folder when it is first asked for."""

    def __init__(self, scenario_tool: Path, folder: Path) -> None:
        self.scenario_tool = scenario_tool
        self.folder = folder

    def _build(self, name: str, scenario: str) -> Path:
        path = self.folder / f"{name}.pcap"
        if not path.exists():
            subprocess.run([self.scenario_tool, "-", "-w", path], input=scenario.encode(),
                           check=True)
        return path

    def executions(self, count: int) -> Path:
        """Passing executions of STOP-8, of eight messages each."""
        return self._build(f"executions-{count}", f"{ALERT}repeat {count}\n{EXECUTION}done\n")

    def cells(self, count: int) -> Path:
        """One passing execution of STOP-8, with all the cells in each of four messages."""
        area = f"alert wide like flood cells=0x1000000..{0x1000000 + count - 1:#x}\n"
        return self._build(f"cells-{count}", ALERT + area + WIDE_EXECUTION)

    def country(self, enbs: int, power_cut: bool) -> Path:
        return self._build(f"{'power-cut' if power_cut else 'country'}-{enbs}",
                           "\n".join(country(enbs, power_cut)))

    def at_an_mme(self, enbs: int, others: int) -> Path:
        """One passing START-6 with its S1AP, among so many messages about phones."""
        path = self.folder / f"mme-{enbs}-{others}.pcap"
        if not path.exists():
            sbcap = self._build(f"mme-{enbs}", NATIONAL_ALERT + s1.sbcap_lines(enbs)).read_bytes()
            request = self._build("s1-request", NATIONAL_ALERT + s1.FORWARD).read_bytes()
            partial = path.with_suffix(".part")
            with partial.open("wb") as out:
                out.write(sbcap[:FILE_HEADER_SIZE])
                out.writelines(s1.merge(list(records(sbcap)), list(records(request))[-1][1],
                                        enbs, others))
            partial.rename(path)
        return path

    def network(self, count: int, corners: int) -> tuple[Path, Path, Path]:
        """A capture, its CAP alert and a table of cells on a grid of sites 0.01 degrees apart. The
        polygon is a disc with a ragged rim, and the start lists all that lie within its tips."""
        rng = random.Random(1)
        side = math.isqrt(count // 3) + 1
        sites = [(index // side / 100, index % side / 100) for index in range(count // 3 + 1)]
        middle, tips = side / 200, 0.8
        table = self.folder / f"cells-{count}.csv"
        with table.open("w") as out:
            out.write("Site,MCC,MNC,eNB,Local ID,TAC,Latitude,Longitude,Radius (km),MME\n")
            for index in rng.sample(range(count), count):
                enb, local = divmod(index, 3)
                north, east = sites[enb]
                out.write(f"Site {enb},001,01,{enb},{local},{enb // 1000},{45 + north:.5f},"
                          f"{10 + east:.5f},8.0,198.51.100.1\n")
        rim = [(tips - rng.random() / 25, 2 * math.pi * k / corners) for k in range(corners)]
        points = [f"{45 + middle + reach * math.sin(angle):.5f},"
                  f"{10 + middle + reach * math.cos(angle):.5f}" for reach, angle in rim]
        alert = self.folder / "area.xml"
        alert.write_text("<alert><sent>2030-01-01T00:00:00Z</sent><info><instruction>TEST"
                         f"</instruction><area><polygon>{' '.join(points)}</polygon></area></info>"
                         "</alert>")
        cells = ",".join(f"{enb << 8}..{enb << 8 | 2}" for enb, site in enumerate(sites)
                         if math.dist(site, (middle, middle)) <= tips)
        scenario = f"0 cbc > mme start text=TEST -tais cells={cells}\n+1 mme > cbc start-response\n"
        return self._build(f"area-{count}", scenario), alert, table

    def never_stopped(self, count: int) -> Path:
        starts = "+0 cbc > mme start indicate\n+0.02 mme > cbc start-response\n"
        return self._build(f"unstopped-{count}", f"{ALERT}repeat {count}\n{starts}done\n")

    def never_answered(self, count: int) -> Path:
        starts = "+0 cbc > mme start indicate\n"
        return self._build(f"unanswered-{count}", f"{ALERT}repeat {count}\n{starts}done\n")

    def among_others(self, count: int) -> Path:
        """One execution, and so many other packets spread evenly over its time."""
        path = self.folder / f"mixed-{count}.pcap"
        if path.exists():
            return path
        execution = self.executions(1).read_bytes()
        ours = list(records(execution))
        first, span = ours[0][0], ours[-1][0] - ours[0][0]
        rng = random.Random(1)
        frames = [other_frame(rng, number) for number in range(10_000)]
        partial = path.with_suffix(".part")
        with partial.open("wb") as out:
            out.write(execution[:FILE_HEADER_SIZE])
            for number in range(count):
                time = first + span * number // count
                while ours[0][0] <= time:
                    out.write(ours.pop(0)[1])
                frame = frames[number % len(frames)]
                out.write(RECORD_HEADER.pack(*divmod(time, MICROSECONDS), len(frame), len(frame)))
                out.write(frame)
            out.writelines(record for _, record in ours)
        return partial.rename(path)
