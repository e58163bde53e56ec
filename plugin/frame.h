/* Shows a frame's marks: a tree for each message, with its run and links, and the columns. */
#pragma once

#include "session.h"

/* With no tree, the expert items are still raised. */
void sbc_frame_show(SbcSession *session, const SbcMarks *marks, int protocol, tvbuff_t *tvb,
                    packet_info *pinfo, proto_tree *tree);
