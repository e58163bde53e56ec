/* Keeps text from a capture, a file name or a setting as text, whatever it is written into. Each
 * escape takes any bytes and appends valid UTF-8 on one line. */
#pragma once

#include <glib.h>

typedef void (*SbcEscape)(GString *out, const char *text);

void sbc_escape_terminal(GString *out, const char *text);

/* For XML and HTML, between tags or in a quoted attribute. */
void sbc_escape_markup(GString *out, const char *text);

/* Anywhere in a line, also in a table. */
void sbc_escape_markdown(GString *out, const char *text);

/* A whole field, which no spreadsheet takes for a formula. */
void sbc_escape_csv(GString *out, const char *text);

/* A whole string with its quotes. Only bytes that are not UTF-8 do not read back as they were. */
void sbc_escape_json(GString *out, const char *text);

/* Appends `format` as it is, and each %s through the escape; NULL counts as "". The only other
 * conversions are %u and %zu. */
void sbc_put(GString *out, SbcEscape escape, const char *format, ...) G_GNUC_PRINTF(3, 4);

#define sbc_put_text(out, ...) sbc_put(out, sbc_escape_terminal, __VA_ARGS__)
#define sbc_put_markup(out, ...) sbc_put(out, sbc_escape_markup, __VA_ARGS__)
#define sbc_put_markdown(out, ...) sbc_put(out, sbc_escape_markdown, __VA_ARGS__)

void sbc_put_number(GString *out, guint64 number);
