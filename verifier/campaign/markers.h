/* The parts into which the markers of one capture divide it. */
#pragma once

#include "judge/judge.h"
#include "settings/marker.h"

typedef struct {
    SbcPart frames; /* `first` is 0 for the file's own marker, and `last` for the final one */
    char *text;
    SbcMarker marker;
    const SbcCase *test_case; /* NULL for the protocol checks alone */
    bool is_skipped;
    bool is_of_section; /* it is no packet's comment */
    /* Each begins with the place, may hold any text, and may be NULL. */
    char *error, *warning;
} SbcMarkedPart;

typedef struct SbcMarkers SbcMarkers;

/* The rules and the net outlast them. The net is told of the ports that a marker names. */
SbcMarkers *sbc_markers_new(const SbcRules *rules, SbcNet *net);
void sbc_markers_free(SbcMarkers *markers);

/* Notes those among a frame's comments, before it is fed. The marker of a later section begins a
 * part. */
void sbc_markers_note_frame(SbcMarkers *markers, const SbcFrame *frame);

/* In order. A part lasts as long as the markers, but its end comes with the next one. */
size_t sbc_markers_count(const SbcMarkers *markers);
const SbcMarkedPart *sbc_markers_part(const SbcMarkers *markers, size_t index);
