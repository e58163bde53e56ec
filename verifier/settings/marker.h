/* Markers: comments in a capture, such as `tc:STOP-8 iteration:3 period:10`, that say how to judge
 * it. A capture may come from anyone, so a marker never names a file. */
#pragma once

#include "settings/settings.h"

#define SBC_MARKER_SKIP "skip"

typedef struct {
    char *test_case;    /* as it is spelt; "none" and SBC_MARKER_SKIP are no cases */
    unsigned iteration; /* or 0 */
    SbcSettings *settings;
    char *prose; /* the first word that is no KEY:VALUE, or NULL */
} SbcMarker;

/* The lines of a comment that are a marker, or NULL. The caller frees them. */
char *sbc_marker_in(const char *comment);

/* Clear the marker either way. */
bool sbc_marker_parse(const char *text, SbcMarker *marker, GError **error);
void sbc_marker_clear(SbcMarker *marker);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SbcMarker, sbc_marker_clear)

/* A marker that fits in a pcapng comment: a list too long for that is left out. `keys` has bit n
 * set if key n is to be written, where it was given. The caller frees it. */
char *sbc_marker_text(const char *test_case, unsigned iteration, const SbcSettings *settings,
                      uint64_t keys);
