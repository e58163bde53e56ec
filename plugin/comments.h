/* Gives the core the markers among the comments that Wireshark holds. */
#pragma once

#include "compat.h"

#include "campaign/markers.h"

/* On the first pass, before the frame is fed. */
void sbc_comments_note(SbcMarkers *markers, const packet_info *pinfo);

/* Whether the user has since typed, changed or removed a marker on the frame. */
bool sbc_comments_have_changed(const SbcMarkers *markers, const packet_info *pinfo);
