/* Wireshark's exported PDUs: tags that say what follows and between whom, then the PDU. */
#pragma once

#include "net/packet.h"

/* Takes the tags off, and returns the layer that they name. */
SbcLayer sbc_peel_exported(SbcNetPacket *packet);
