/* Peels links, tunnels and IP off a frame. It keeps no state between frames. */
#pragma once

#include "net/packet.h"

/* The first layer of a LINKTYPE_ value. */
SbcLayer sbc_layer_of_link(int link_type);

/* Takes headers off `packet`, which begins with `layer`. The result is below SBC_LAYER_ENDS. */
SbcLayer sbc_peel(SbcNetPacket *packet, SbcLayer layer);
