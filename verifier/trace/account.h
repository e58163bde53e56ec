/* A pass accounts for every message. These are the accounts that can be given of one. */
#pragma once

#include <stdbool.h>

/* The trace gives those that need no test case, and the matcher the others. */
typedef enum __attribute__((packed)) {
    /* A step. */
    SBC_AS_STEP,
    /* Explained. */
    SBC_AS_REPLY,
    SBC_AS_EARLY_REPLY,
    SBC_AS_REPEAT,
    SBC_AS_CELL_NEWS,
    SBC_AS_RELOAD,
    SBC_AS_LATER_STOP,
    SBC_AS_FURTHER_COPY,
    SBC_AS_OTHER_CBC,
    SBC_AS_COMPLAINT,
    /* Of another alert. */
    SBC_AS_TRIAL,
    SBC_AS_OFF_TABLE,
    SBC_AS_EARLIER_ALERT,
    SBC_AS_IGNORED,
    /* Stray. */
    SBC_AS_NAMELESS,
    SBC_AS_STALE_STOP,
    SBC_AS_STALE_RELOAD,
    SBC_AS_UNASKED,
    SBC_AS_SURPLUS,
    SBC_AS_MISCOPY,
    SBC_AS_LONE_ERROR,
    SBC_AS_UNREADABLE,
    /* Not judged. */
    SBC_AS_OUTSIDE,
} SbcAccount;

/* "step", "explained", "other-alert", "stray" or "outside". */
const char *sbc_account_name(SbcAccount account);

/* The same for a sentence: "a step", "of another alert". */
const char *sbc_account_words(SbcAccount account);

/* Why, as a clause: "it repeats an unanswered request". */
const char *sbc_account_reason(SbcAccount account);

static inline bool sbc_is_of_another_alert(SbcAccount account)
{
    return account >= SBC_AS_TRIAL && account <= SBC_AS_IGNORED;
}

static inline bool sbc_is_stray(SbcAccount account)
{
    return account >= SBC_AS_NAMELESS && account <= SBC_AS_UNREADABLE;
}
