"""The S1 side of a busy MME. Scenarios are too slow for millions of messages."""

import heapq
import random
import struct
from collections.abc import Iterator

Record = tuple[int, bytes]  # the time in microseconds, and a record of a pcap file

FIRST_ENB = 0x10000
PORT, PPID = 36412, 18
MME = bytes([198, 51, 100, 1])
PLMN = bytes.fromhex("00f110")
SECOND = 10**6
DATA_AT = 16 + 14 + 20 + 12  # in a record: after its header, Ethernet, IPv4 and SCTP

# The last packet of this scenario has the request that every eNB gets.
FORWARD = "0 cbc > mme start\n+0 mme > enb start unacked\nend +0\n"

SETUP_RESPONSE = bytes.fromhex("20110017 000002 0069000b 0000 00f110 0000 0001 00 01 00574001ff")
PHONE_IDS = "0000000200 07 0008000200 09"
DOWNLINK_NAS = bytes.fromhex(f"000b4016 000003 {PHONE_IDS} 001a0003 020746")
CONTEXT_RELEASED = bytes.fromhex("2017000f 000002 00004002 0007 00084002 0009")


def sbcap_lines(enbs: int) -> str:
    cells = ",".join(f"{enb << 8 | 1:#x}..{enb << 8 | 3:#x}"
                     for enb in range(FIRST_ENB, FIRST_ENB + enbs))
    return ("30 cbc > mme start indicate\n+0.002 mme > cbc start-response\n"
            f"+2 mme > cbc start-indication cells={cells}\nend 60\n")


def setup(enb: int) -> bytes:
    return (bytes.fromhex("0011001f 000003 003b0008 00") + PLMN + (enb << 4).to_bytes(4, "big")
            + bytes.fromhex("00400007 00 000040") + PLMN + bytes.fromhex("0089400140"))


def response(enb: int) -> bytes:
    cells = b"".join(PLMN + struct.pack(">I", (enb << 8 | cell) << 4) for cell in (1, 2, 3))
    return bytes.fromhex("2024002c 000003 006f00021112 007000024010 00784019 00 0002 00") + cells


class Association:
    """Both ends use port 36412. Each packet acknowledges what came the other way."""

    def __init__(self, number: int, rng: random.Random) -> None:
        self.addresses = (struct.pack(">BBH", 198, 18, number + 1), MME)
        self.tags = [rng.getrandbits(32) | 1 for _ in range(2)]
        self.tsns = [rng.getrandbits(31) + 1 for _ in range(2)]

    def send(self, time: int, from_mme: bool, pdu: bytes) -> Record:
        sack = struct.pack(">BBHIII", 3, 0, 16, self.tsns[not from_mme] - 1, 1 << 20, 0)
        data = struct.pack(">BBHIHHI", 0, 3, 16 + len(pdu), self.tsns[from_mme], 0, 0, PPID)
        self.tsns[from_mme] += 1
        sctp = (struct.pack(">HHII", PORT, PORT, self.tags[from_mme], 0) + sack + data + pdu
                + bytes(-len(pdu) % 4))
        frame = (bytes.fromhex("020000000002 020000000001 0800")
                 + struct.pack(">BBHIBBH", 0x45, 0, 20 + len(sctp), 0, 64, 132, 0)
                 + self.addresses[from_mme] + self.addresses[not from_mme] + sctp)
        return time, struct.pack("<IIII", *divmod(time, SECOND), len(frame), len(frame)) + frame


def play(zero: int, request: bytes, enbs: int, others: int) -> Iterator[Record]:
    """Setups in the first second, phones from 5 s on; the alert goes out at 30 s."""
    rng = random.Random(1)
    associations = [Association(number, rng) for number in range(enbs)]
    numbers = range(enbs)
    script = heapq.merge(
        ((SECOND * n // enbs, n, False, setup(FIRST_ENB + n)) for n in numbers),
        ((SECOND * n // enbs + 1000, n, True, SETUP_RESPONSE) for n in numbers),
        ((30 * SECOND + 5000 + 20 * n, n, True, request) for n in numbers),
        ((30 * SECOND + 55000 + 20 * n, n, False, response(FIRST_ENB + n)) for n in numbers),
        ((5 * SECOND + 55 * SECOND * n // others, rng.randrange(enbs), n % 2 == 0,
          CONTEXT_RELEASED if n % 2 else DOWNLINK_NAS) for n in range(others)))
    for time, number, from_mme, pdu in script:
        yield associations[number].send(zero + time, from_mme, pdu)


def merge(sbcap: list[Record], forward: bytes, enbs: int, others: int) -> Iterator[bytes]:
    """The records of both sides, in the order of time. A scenario begins 1 s before its zero."""
    [size] = struct.unpack_from(">H", forward, DATA_AT + 2)
    request = forward[DATA_AT + 16:DATA_AT + size]
    both = heapq.merge(sbcap, play(sbcap[0][0] + SECOND, request, enbs, others),
                       key=lambda record: record[0])
    return (record for _, record in both)
