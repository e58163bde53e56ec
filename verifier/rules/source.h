/* Rule files as text, before they are parsed. */
#pragma once

#include "rules/rules.h"

typedef struct {
    const char *name;
    const char *text; /* UTF-8 */
} SbcRuleFile;

typedef struct {
    const SbcRuleFile *items;
    size_t count;
} SbcRuleFiles;

/* The files of rules/, which the build embeds. */
extern const SbcRuleFiles sbc_built_in_files;

/* Compiles built-in files and then a user's, which it copies. It reads no file. */
SbcRules *sbc_rules_compile(SbcRuleFiles built_in, SbcRuleFiles own, GError **error);
