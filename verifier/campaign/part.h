/* The part of a capture that is to be judged, as the tester names it. */
#pragma once

#include "campaign/when.h"
#include "judge/judge.h"

/* All that is given must hold. Zeroed, it is the whole capture. */
typedef struct {
    SbcPart frames;
    SbcWhen from, to;
} SbcExtent;

/* `key` is "frames", which reads "10-25", "10-" or "-25"; or "from" or "to". The error quotes the
 * text. */
bool sbc_extent_set(SbcExtent *extent, const char *key, const char *text, GError **error);

/* Takes from `lower` what the extent does not give. */
void sbc_extent_inherit(SbcExtent *extent, const SbcExtent *lower);

static inline bool sbc_extent_has_times(const SbcExtent *extent)
{
    return extent->from.kind || extent->to.kind;
}

/* Its frames in a capture of so many. `stamps` has the SbcTime of each, and is read only if the
 * extent has times. It is an error if no frame is left. */
bool sbc_extent_resolve(const SbcExtent *extent, const GArray *stamps, uint32_t frame_count,
                        SbcPart *part, GError **error);

/* Narrows a part to what it shares with another. False if that is nothing. */
bool sbc_part_narrow(SbcPart *part, SbcPart other);
