"""Stock tshark reads back the seeded random values that our encoder wrote.

RANDOM_PDUS names the program that makes them.
"""

import json
import os
import struct
import subprocess
import tempfile
import unittest
from xml.etree import ElementTree

MESSAGES = 450
IE_COUNT = 41
PREFIX = "sbc-ap."
SBCAP_PPID, S1AP_PPID = 24, 18
LINKTYPE_EXPORTED_PDU = 252
BROADCAST_EMPTY_AREA_LIST, UNKNOWN_TRACKING_AREA_LIST, TEST_FLAG_5GS = 29, 22, 47
RENAMED_IN_4_6 = {"ext-id": "id", "gnb-id-choice": "gNB-ID"}


def write_capture(path, pdus, ppid):
    """Each PDU goes to the dissector of that payload protocol of SCTP."""
    tags = struct.pack(">HH8sHHIHH", 14, 8, b"sctp.ppi", 32, 4, ppid, 0, 0)
    with open(path, "wb") as file:
        file.write(struct.pack("<IHHiIII", 0xA1B2C3D4, 2, 4, 0, 0, 1 << 18, LINKTYPE_EXPORTED_PDU))
        for pdu in pdus:
            size = len(tags) + len(pdu)
            file.write(struct.pack("<IIII", 0, 0, size, size) + tags + pdu)


def dissect(pdus, ppid):
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "random.pcap")
        write_capture(path, pdus, ppid)
        pdml = subprocess.run(["tshark", "-n", "-r", path, "-T", "pdml"], check=True,
                              capture_output=True, env={**os.environ, "HOME": folder}).stdout
    return ElementTree.fromstring(pdml).findall("packet")


def sent_and_seen(ppid, *arguments):
    lines = subprocess.run([os.environ["RANDOM_PDUS"], str(MESSAGES), *arguments], check=True,
                           capture_output=True).stdout.splitlines()
    messages = [json.loads(line) for line in lines]
    return messages, dissect((bytes.fromhex(message["hex"]) for message in messages), ppid)


def complaints(packet):
    """A random Data-Coding-Scheme is often one that has no text, which is no fault."""
    return [element.get("showname") for element in packet.iter()
            if element.get("name") in ("_ws.expert", "_ws.malformed")
            and "Unhandled encoding" not in element.get("showname")]


def own_fields(element, prefix=PREFIX):
    """Yields (name, field) for the ASN.1 values, leaving out what tshark derives from them."""
    for field in element.iter("field"):
        name = field.get("name")
        if name.startswith(prefix) and name.count(".") == 1:
            yield name[len(prefix):].replace("_", "-"), field


def values_seen(ie_field, prefix=PREFIX):
    """The id, the criticality and every value but the records, which have none of their own."""
    return [(RENAMED_IN_4_6.get(name, name), field.get("show"))
            for name, field in own_fields(ie_field, prefix) if not name.endswith("-element")]


def as_shown(name, form, value, count):
    """A value as tshark shows it."""
    if form == "bits" and name not in ("Message-Identifier", "tAC", "tAC-5GS"):
        return (value << -count % 8).to_bytes((count + 7) // 8, "big").hex(":")
    if form == "octets":
        return bytes.fromhex(value).hex(":")
    return str({"list": count, "flag": 0}.get(form, value))


def as_shown_in_s1ap(name, form, value, count):
    return f"{value:#010x}" if name == "cell-ID" else as_shown(name, form, value, count)


def values_sent(ie, shown=as_shown):
    values = [(value[0], shown(*value)) for value in ie["values"] if value[1] != "record"]
    return [("id", str(ie["id"])), ("criticality", str(ie["criticality"]))] + values


def may_be_skipped(ie):
    """Wireshark 4.0 shows only the id and the criticality of these."""
    return ie["id"] == TEST_FLAG_5GS or (ie["id"] == BROADCAST_EMPTY_AREA_LIST and ie["extension"])


class Oracle(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.messages, cls.packets = sent_and_seen(SBCAP_PPID)

    def test_every_message_and_ie_is_tried(self):
        self.assertEqual(len(self.packets), len(self.messages))
        self.assertEqual(len({message["name"] for message in self.messages}), 9)
        ids = {ie["id"] for message in self.messages for ie in message["ies"]}
        self.assertEqual(len(ids), IE_COUNT)

    def test_nothing_is_malformed(self):
        for number, packet in enumerate(self.packets):
            self.assertEqual(complaints(packet), [], f"message {number}")

    def test_text_is_the_same(self):
        texts = [(bytes.fromhex(message["text"]).decode(), packet)
                 for message, packet in zip(self.messages, self.packets) if message["text"]]
        self.assertEqual([len(text) for text, _ in texts], [134, 139])
        for text, packet in texts:
            pages = [field.get("show") for field in packet.iter("field")
                     if field.get("name") == PREFIX + "WarningMessageContents.decoded_page"]
            self.assertEqual("".join(pages), text)

    def test_values_are_the_same(self):
        for number, (message, packet) in enumerate(zip(self.messages, self.packets)):
            with self.subTest(message=number):
                self.check_message(message, list(own_fields(packet)))

    def check_message(self, message, fields):
        self.assertIn(message["name"] + "-element", [name for name, _ in fields])
        places = {"ProtocolIE-Field-element": 0, "ProtocolExtensionField-element": 1}
        ies = [(places[name], field) for name, field in fields if name in places]
        self.assertEqual([place for place, _ in ies], [ie["extension"] for ie in message["ies"]])
        for ie, (_, field) in zip(message["ies"], ies):
            seen, sent = values_seen(field), values_sent(ie)
            if ie["id"] == UNKNOWN_TRACKING_AREA_LIST:  # shown under the name of List-of-TAIs
                seen[2] = (sent[2][0], seen[2][1])
            if may_be_skipped(ie) and len(seen) == 2:
                sent = sent[:2]
            self.assertEqual(len(seen), len(sent))
            for ours, theirs in zip(sent, seen):
                self.assertEqual(ours, theirs)


class S1apOracle(unittest.TestCase):
    """Many of its types are those of SBc-AP under other names, so only the values are compared."""

    @classmethod
    def setUpClass(cls):
        cls.messages, cls.packets = sent_and_seen(S1AP_PPID, "s1ap")

    def test_every_message_and_ie_is_tried(self):
        self.assertEqual(len(self.packets), len(self.messages))
        self.assertEqual(len({message["name"] for message in self.messages}), 12)
        self.assertEqual(len({ie["id"] for message in self.messages for ie in message["ies"]}), 25)

    def test_values_are_the_same(self):
        for number, (message, packet) in enumerate(zip(self.messages, self.packets)):
            with self.subTest(message=number):
                self.assertEqual(complaints(packet), [])
                fields = list(own_fields(packet, "s1ap."))
                self.assertIn(message["name"] + "-element", [name for name, _ in fields])
                seen = [[value for _, value in values_seen(field, "s1ap.")]
                        for name, field in fields if name == "ProtocolIE-Field-element"]
                sent = [[value for _, value in values_sent(ie, as_shown_in_s1ap)]
                        for ie in message["ies"]]
                self.assertEqual(seen, sent)


if __name__ == "__main__":
    unittest.main()
