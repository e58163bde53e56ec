/* What a CAP alert (OASIS Common Alerting Protocol 1.2) says that the broadcast should be. */
#pragma once

#include "base/clock.h"
#include "campaign/reading.h"

/* One `info` block. */
typedef struct {
    char *text;
    char language[3]; /* ISO 639-1; "" for a language that has no such code */
    SbcTime start;    /* `effective`, else the alert's `sent` */
    SbcTime expires;  /* SBC_NEVER if it has none */
} SbcCapBlock;

/* The info blocks of the alert in a file, at least one, as a GArray of SbcCapBlock that the caller
 * unrefs; or NULL. A document type declaration is refused, and with it every entity. */
GArray *sbc_cap_read(const char *path, SbcReading *reading, GError **error);
