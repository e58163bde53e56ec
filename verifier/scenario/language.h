/* The parts of the scenario reader. Private to it. Errors here name no place: parse.c adds it. */
#pragma once

#include "scenario/scenario.h"

/* lines.c */

typedef struct {
    const char *next;
    unsigned line; /* where `next` is */
} SbcLines;

/* The words of the next statement, with quotes removed and a NULL after them; NULL on an error. A
 * blank line has none. The caller frees them with g_strfreev(). */
char **sbc_lines_next(SbcLines *lines, GError **error);

/* A whole number up to `most`, in decimal or after 0x. */
bool sbc_parse_count(const char *text, uint32_t most, uint32_t *number, GError **error);
bool sbc_parse_seconds(const char *text, SbcTime *time, GError **error);

/* The index of `word` in a table whose rows start with a name, or -1; the error then says that it
 * is not `what`, and suggests the nearest. */
int sbc_look_up(const char *word, const void *rows, size_t count, size_t row_size, const char *what,
                GError **error);
#define SBC_LOOK_UP(word, table, what, error)                                                      \
    sbc_look_up(word, table, G_N_ELEMENTS(table), sizeof(table)[0], what, error)

/* values.c */

/* What a word's key names: an IE, and the kind of places in its list. */
typedef struct {
    const char *name;
    unsigned id;
    SbcPlaceKind kind;
} SbcIeKey;

/* By short name, ASN.1 name or "ie" and a number. A short name that several IEs share means the
 * one that the kind of message has. */
bool sbc_find_ie_key(SbcKind kind, const char *name, SbcIeKey *key);

/* The short names, up to one that is NULL. */
extern const SbcIeKey sbc_ie_keys[];

/* Pairs of hexadecimal digits, into the scenario's memory. */
uint8_t *sbc_parse_hex(SbcScenario *scenario, const char *text, size_t *size, GError **error);

/* Encodes an IE's value, which is NULL for a flag, into the scenario's memory. */
bool sbc_parse_value(SbcScenario *scenario, const SbcScenarioMessage *message, SbcIeKey key,
                     const char *value, SbcEncodedIe *field, GError **error);

/* Copies what a builder has made into the scenario's memory, and puts it in the message. */
void sbc_put_built(SbcScenario *scenario, SbcScenarioMessage *message, const SbcEncodedIe *built);

/* words.c */

bool sbc_apply_words(SbcScenario *scenario, SbcScenarioMessage *message, char *const *words,
                     GError **error);

/* defaults.c */

void sbc_set_kind(SbcScenarioMessage *message, SbcKind kind);

/* How often each cell has sent an alert when it is stopped. */
uint16_t sbc_broadcasts_between(const SbcScenarioMessage *start, const SbcScenarioMessage *stop);

/* Lists these cells (SbcPlace) as scheduled or cancelled, whichever the message tells. */
void sbc_put_report(SbcScenario *scenario, SbcScenarioMessage *message, const GArray *cells);

/* The start request of the scenario's alert with that index, before any words. */
SbcScenarioMessage sbc_default_alert(SbcScenario *scenario, unsigned index);

/* Gives a message that has its kind, time and nodes the IEs that follow from the messages before
 * it, then applies the words. Unless `named`, an answer is to the latest request of any alert. */
bool sbc_complete_message(SbcScenario *scenario, SbcScenarioMessage *message,
                          const SbcScenarioMessage *alert, bool named, char *const *words,
                          GError **error);

/* enbs.c */

/* For a message between an MME and an eNB, in place of sbc_set_kind(). */
void sbc_set_s1_kind(SbcScenarioMessage *message, SbcS1Kind kind);

/* The same as sbc_complete_message(). `alert` is NULL unless the line names one. */
bool sbc_complete_s1_message(SbcScenario *scenario, SbcScenarioMessage *message,
                             const SbcScenarioMessage *alert, char *const *words, GError **error);

/* repeat.c */

/* Sends the messages from `first` on `rounds` times in all, with other serial numbers each time. */
bool sbc_repeat(SbcScenario *scenario, size_t first, unsigned rounds, SbcTime every,
                GError **error);

#define SBC_LONGEST_SCENARIO (SBC_SECOND * 366 * 24 * 3600)
