/* Rule files as text, before they are parsed. */
#pragma once

#include "rules/rules.h"

typedef struct {
    const char *name;
    const char *text; /* UTF-8 */
} SbcRuleFile;

/* The files of rules/, which the build embeds. */
extern const SbcRuleFile sbc_built_in_files[];
extern const size_t sbc_built_in_file_count;

/* Compiles the built-in files and then a user's, which it copies. It reads no file. */
SbcRules *sbc_rules_compile(const SbcRuleFile *files, size_t count, GError **error);
