/* What reading a campaign's files leaves behind, apart from their content. */
#pragma once

#include "network/network.h"
#include "report/input.h"
#include "rules/rules.h"

typedef struct {
    GPtrArray *files;    /* the path of each file that was asked for, so that none is overwritten */
    GPtrArray *warnings; /* one line each, none twice; they may hold any text */
    GArray *inputs;      /* of SbcInput: the files that were read, each once */
    GHashTable *known;   /* their paths */
    GHashTable *cap_files, *networks; /* by path: a GPtrArray of messages, and an SbcNetwork */
    const SbcRules *rules; /* if it is set, the cases and checks that settings name must exist */
} SbcReading;

SbcReading *sbc_reading_new(void);
void sbc_reading_free(SbcReading *reading);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcReading, sbc_reading_free)

/* Sets `rules`, and passes on their warnings. */
void sbc_reading_use_rules(SbcReading *reading, const SbcRules *rules);

void sbc_reading_warn(SbcReading *reading, const char *format, ...) G_GNUC_PRINTF(2, 3);

void sbc_reading_warn_all(SbcReading *reading, const GPtrArray *warnings);

/* The table of cells in a file, which is read once in a campaign. It belongs to the reading. */
SbcNetwork *sbc_reading_network(SbcReading *reading, const char *path, GError **error);

/* Reads a file, and notes it among the inputs. `kind` is as in SbcInput. The caller frees it. */
GString *sbc_reading_bytes(SbcReading *reading, const char *kind, const char *path, GError **error);

/* The bytes as UTF-8, with a warning if their code page had to be guessed. The caller frees it. */
char *sbc_reading_decode(SbcReading *reading, const char *path, const GString *bytes,
                         GError **error);

/* Both at once. */
char *sbc_reading_text(SbcReading *reading, const char *kind, const char *path, GError **error);

/* The path of a file that the file `naming` names, or with NULL that the user named. Windows'
 * backslashes work. The caller frees it. */
char *sbc_path_beside(const char *naming, const char *name);

enum {
    SBC_LARGEST_CAMPAIGN_FILE = 16 << 20,
};
