"""Makes pcapng files with comments, as Wireshark and dumpcap save them."""

import struct


def padded(data):
    return data + bytes(-len(data) % 4)


def block(kind, body, *options):
    body = padded(body) + b"".join(
        struct.pack("<HH", code, len(text)) + padded(text) for code, text in options)
    length = struct.pack("<I", len(body) + 12)
    return struct.pack("<I", kind) + length + body + length


def records(data):
    """Each record of a little-endian pcap file, with its header."""
    at = 24
    while at < len(data):
        end = at + 16 + struct.unpack_from("<I", data, at + 8)[0]
        yield data[at:end]
        at = end


def commented(data, comments):
    """A pcap file as pcapng. `comments` maps a frame, or 0 for the file, to a text or a list."""
    def options(frame):
        texts = comments.get(frame, [])
        return [(1, text.encode()) for text in ([texts] if isinstance(texts, str) else texts)]

    per_second = 10**9 if data[:4] == b"\x4d\x3c\xb2\xa1" else 10**6
    out = block(0x0a0d0d0a, struct.pack("<IHHq", 0x1a2b3c4d, 1, 0, -1), *options(0))
    out += block(1, data[20:22] + bytes(6))
    for frame, record in enumerate(records(data), 1):
        seconds, fraction, size, length = struct.unpack_from("<IIII", record)
        stamp = divmod(seconds * 10**6 + fraction * 10**6 // per_second, 2**32)
        out += block(6, struct.pack("<5I", 0, *stamp, size, length) + record[16:], *options(frame))
    return out
