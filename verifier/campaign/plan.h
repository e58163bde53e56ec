/* A plan: a table with a row for each capture of a campaign. */
#pragma once

#include "campaign/part.h"
#include "campaign/reading.h"
#include "settings/settings.h"

typedef struct {
    char *place;        /* such as "plan.csv:7" */
    char *file;         /* as a path from the working folder */
    char *test_case;    /* as it is spelt, or NULL */
    unsigned iteration; /* or 0 */
    SbcExtent extent;
    SbcSettings *settings; /* the row's own */
    char *unread;          /* the first cell that is passed over with a warning, and why; or NULL */
    char *error;           /* the first mistake in the row, with its place; or NULL */
} SbcPlanRow;

/* The rows, at least one, as a GArray of SbcPlanRow that the caller unrefs. A mistake in a row
 * spoils only that row; NULL if the table itself cannot be read. */
GArray *sbc_plan_read(const char *path, SbcReading *reading, GError **error);
