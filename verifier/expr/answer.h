/* What an expression comes to. A condition has three answers: it is unknown where it needs what the
 * capture and the settings do not give, and then it says why. */
#pragma once

#include "rules/expr.h"
#include "sbcap/message.h"

typedef struct {
    const char *why;
    const char *advice;
} SbcUnknown;

typedef enum {
    SBC_VALUE_UNKNOWN,
    SBC_VALUE_ABSENT,
    SBC_VALUE_NUMBER, /* a truth is 0 or 1 */
    SBC_VALUE_RANGE,
    SBC_VALUE_TEXT,
    SBC_VALUE_CONTENT,
    SBC_VALUE_OCTETS, /* an IE with no other reading */
    SBC_VALUE_SET,
    SBC_VALUE_AREA,
} SbcValueTag;

typedef struct {
    SbcValueTag tag;
    union {
        const SbcUnknown *unknown;
        double number;
        struct {
            double low, high;
        } range;
        const char *text;
        const SbcContent *content;
        struct {
            const uint8_t *data;
            uint32_t size;
        } octets;
        SbcSet set;
        const SbcArea *area;
    };
} SbcAnswer;

static inline bool sbc_is_true(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_NUMBER && answer.number != 0;
}

static inline bool sbc_is_false(SbcAnswer answer)
{
    return answer.tag == SBC_VALUE_NUMBER && answer.number == 0;
}

static inline SbcAnswer sbc_number_answer(double number)
{
    return (SbcAnswer){ SBC_VALUE_NUMBER, .number = number };
}

static inline SbcAnswer sbc_set_answer(SbcSet set)
{
    return (SbcAnswer){ SBC_VALUE_SET, .set = set };
}

static inline SbcAnswer sbc_unknown_answer(const SbcUnknown *unknown)
{
    return (SbcAnswer){ SBC_VALUE_UNKNOWN, .unknown = unknown };
}

/* For a reason that is not fixed. */
static inline SbcAnswer sbc_unknown_because(SbcArena *arena, const char *why)
{
    return sbc_unknown_answer(
        sbc_arena_copy(arena, &(SbcUnknown){ why, NULL }, sizeof(SbcUnknown)));
}

static inline SbcAnswer sbc_text_answer(const char *text)
{
    return (SbcAnswer){ SBC_VALUE_TEXT, .text = text };
}

static inline SbcAnswer sbc_numbers_answer(SbcNumbers numbers)
{
    return sbc_set_answer((SbcSet){ numbers.items, (uint32_t)numbers.count, SBC_SET_OF_NUMBERS });
}
