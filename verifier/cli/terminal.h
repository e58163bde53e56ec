/* What the command says on standard error, and how it ends. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
    SBC_EXIT_PASS = 0,
    SBC_EXIT_FAIL = 1,
    SBC_EXIT_ERROR = 2,
    SBC_EXIT_INCONCLUSIVE = 3,
} SbcExit;

/* The status that outranks the other. */
SbcExit sbc_exit_worst(SbcExit a, SbcExit b);

/* One line each. The message may hold any bytes. */
void sbc_complain(const char *message);
void sbc_warn(const char *message);

bool sbc_takes_colour(int descriptor);

/* A line that counts the captures judged. It shows only on a terminal. */
typedef struct {
    size_t total;
    bool enabled, shown;
    gint64 last_drawn;
} SbcProgress;

SbcProgress sbc_progress_start(size_t total);
void sbc_progress_show(SbcProgress *progress, size_t done);

/* Call it before anything else is written to the terminal. */
void sbc_progress_clear(SbcProgress *progress);
