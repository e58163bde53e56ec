/* Values as people type them and as spreadsheets save them. Errors quote the value. */
#pragma once

#include "base/clock.h"
#include "base/text.h"

#include <glib.h>
#include <stdbool.h>

/* The items of a list, parted by commas, semicolons or white space. The caller unrefs it. */
GPtrArray *sbc_list_items(const char *text);

/* A whole number such as "60", "60.0" or "0x3c". */
bool sbc_parse_number(const char *text, int64_t least, int64_t most, int64_t *number,
                      GError **error);

/* The same, with an optional "s" after it. */
bool sbc_parse_whole_seconds(const char *text, int64_t most, int64_t *seconds, GError **error);

/* Such as "52.5" or "-13,25": a comma is decimal. */
bool sbc_parse_real(const char *text, double least, double most, double *number, GError **error);

/* A time above 0 and of at most a day, in seconds, such as "10", "2.5" or "2,5 s". */
bool sbc_parse_duration(const char *text, SbcTime *duration, GError **error);

/* The shortest decimal form of the seconds, whatever the locale. The caller frees it. */
char *sbc_format_duration(SbcTime duration);

/* The ISO 639-1 code of a language tag such as "en" or "en-US". */
bool sbc_parse_language(const char *text, char code[3], GError **error);

/* "pass" or "fail", in any case and with or without "ed". */
bool sbc_parse_pass_or_fail(const char *text, bool *passed, GError **error);

/* The id of a manual check, whose "manual." may be left out. The caller frees it. */
char *sbc_manual_check_id(const char *name);
