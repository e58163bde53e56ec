/* The command line. Its strings belong to argv. */
#pragma once

#include "campaign/part.h"
#include "report/report.h"

typedef enum {
    SBC_DO_JUDGE,
    SBC_DO_PROPOSE,
    SBC_DO_LIST,
    SBC_DO_EXPLAIN,
    SBC_DO_HELP,
    SBC_DO_VERSION,
} SbcAction;

typedef struct {
    SbcAction action;
    GPtrArray *captures; /* files, folders and "-" */
    GPtrArray *plans;
    GPtrArray *assignments; /* of -o */
    GPtrArray *caps;
    GPtrArray *results;
    GPtrArray *reports;
    GPtrArray *rule_folders; /* ends with NULL */
    const char *test_case, *explained, *profile, *copy;
    unsigned iteration; /* or 0 */
    SbcExtent extent;
    unsigned jobs;
    SbcFormat format;
    bool merge, strict, verbose, quiet, messages;
} SbcOptions;

SbcOptions *sbc_options_parse(int argc, char **argv, GError **error);
void sbc_options_free(SbcOptions *options);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcOptions, sbc_options_free)

void sbc_options_help(GString *out);
