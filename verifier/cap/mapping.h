/* How a country maps a block's fields to a warning, as the settings state it. */
#pragma once

#include "cap/message.h"

/* Each tells whether a text is what its setting takes. */

/* A field: "description", "status" or "parameter.NAME". */
bool sbc_cap_check_field(const char *text, GError **error);

/* One or more fields: "headline+description". */
bool sbc_cap_check_fields(const char *text, GError **error);

/* "4380 if status=Test", or an identifier alone, which fits every block. */
bool sbc_cap_check_rule(const char *text, GError **error);

/* The local identifier that a block calls for. */
typedef struct {
    unsigned identifier; /* 0 if nothing gives one */
    const char *because; /* such as "status is Test" */
    unsigned line;
} SbcCapIdentifier;

/* By the first of the rules that fits, else by severity, urgency and certainty (TS 23.041
 * 9.4.1.2.2). */
SbcCapIdentifier sbc_cap_identifier(SbcArena *arena, const SbcCapInfo *info,
                                    const GPtrArray *rules);

/* Whether it is a local identifier that those three can give. */
bool sbc_is_threat_identifier(unsigned identifier);
