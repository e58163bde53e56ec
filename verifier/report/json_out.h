/* Writes JSON as it goes: a batch's report is never held whole. In each call `key` names the
 * member, and is NULL for an element of an array. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct {
    GString *out;
    unsigned depth;
    unsigned line_depth; /* of the outermost open container that stays on one line, or 0 */
    bool has_members;    /* the innermost open container is not empty */
} SbcJson;

/* The bracket is '{' or '['. */
void sbc_json_open(SbcJson *json, const char *key, char bracket);
void sbc_json_open_line(SbcJson *json, const char *key, char bracket);
void sbc_json_close(SbcJson *json, char bracket);

/* NULL is null. */
void sbc_json_string(SbcJson *json, const char *key, const char *text);
void sbc_json_number(SbcJson *json, const char *key, uint64_t number);
void sbc_json_number_if(SbcJson *json, const char *key, bool known, uint64_t number);
void sbc_json_bool(SbcJson *json, const char *key, bool value);

/* For a value that is JSON already. */
void sbc_json_literal(SbcJson *json, const char *key, const char *literal);
