/* Files that are written whole or not at all, and never over an input. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdio.h>

typedef struct SbcOutput SbcOutput;

/* Removes what is half written, before the process ends at once. Safe in a signal handler. */
void sbc_output_remove_temporaries(void);

/* "-" is standard output. A device or a pipe is written as it is. Refuses a file that is among
 * `inputs` (a file set), that another open output has, or that is an original capture. For the main
 * thread only. */
SbcOutput *sbc_output_open(const char *path, GHashTable *inputs, GError **error);

FILE *sbc_output_stream(const SbcOutput *output);

/* Notes the cause of a failed write while errno still has it. False once one has failed. */
bool sbc_output_check(SbcOutput *output);

/* Puts the file in its place, unless a write failed. */
bool sbc_output_commit(SbcOutput *output, GError **error);

/* Without a commit, what was at the path stays as it was. */
void sbc_output_free(SbcOutput *output);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcOutput, sbc_output_free)

/* All of that for a text on standard output. */
bool sbc_output_print(const GString *text, GError **error);
