/* Reads pcap. libpcap reads only from a FILE, and no portable FILE can be hashed, copied or watched
 * while it is read. */
#pragma once

#include "capture/reader.h"
#include "capture/source.h"

/* Gives out each frame as soon as its record has come. */
SbcReadResult sbc_pcap_read(SbcSource *source, SbcCaptureReader *reader);

/* Some vendors kept pcap's magic number and lengthened its record headers. Only libwiretap tells
 * them apart; here the first frame would be wrong, and the rest nonsense. */
bool sbc_pcap_may_be_variant(const SbcSource *source);

/* A link type of pcap or pcapng in words, or NULL. */
const char *sbc_link_name(int link_type);
