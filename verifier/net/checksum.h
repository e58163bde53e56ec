/* The checksum of an SCTP packet. */
#pragma once

#include "net/bytes.h"

/* Whether the packet is whole, and has the right CRC32c (RFC 9260) or Adler-32 (RFC 2960). It is
 * slow, and meant for the rare packet that is in dispute. */
bool sbc_checksum_holds(SbcBytes packet);
