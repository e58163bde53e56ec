/* Reads pcapng. libpcap would drop the comments, refuse a mix of link types, and pass over blocks
 * that Wireshark numbers as frames. */
#pragma once

#include "capture/reader.h"
#include "capture/source.h"

/* Gives out each frame as soon as its block has come. */
SbcReadResult sbc_pcapng_read(SbcSource *source, SbcCaptureReader *reader);
