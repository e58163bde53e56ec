/* What those who know tshark type first, and what to type instead. Each function gives the advice,
 * or NULL if it has none. */
#pragma once

/* For an option that we lack, such as "-Y" or "--html". */
const char *sbc_habit_of_option(const char *typed);

/* For a format of -T that we lack, such as "fields". */
const char *sbc_habit_of_format(const char *name);

/* For a key of -o that is no setting, such as "tc" or "sctp.checksum". */
const char *sbc_habit_of_key(const char *key);

/* The key without the "sbcheck." that tshark's -o needs before it. Never NULL. */
const char *sbc_habit_plain_key(const char *key);
