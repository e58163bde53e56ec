/* Seeded random values and messages. */
#pragma once

#include "per/compose.h"
#include "sbcap/encode.h"

typedef struct {
    GRand *rand;
    SbcArena *arena;
    size_t long_list; /* if not 0, the next list gets this many items */
} Dice;

Dice dice_new(uint32_t seed);
void dice_clear(Dice *dice);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Dice, dice_clear)

/* A valid value; its numbers are often at their limits. */
SbcValue *random_value(Dice *dice, SbcTypeId type);

typedef struct {
    const SbcProtocol *protocol;
    unsigned kind;
    size_t count;
    const SbcIeSpec *specs[SBC_IE_LIMIT];
    const SbcValue *values[SBC_IE_LIMIT];
} Message;

/* The mandatory IEs, and most of the others; but none that has no type. */
Message random_message_of(Dice *dice, const SbcProtocol *protocol, unsigned kind);

static inline Message random_message(Dice *dice, SbcKind kind)
{
    return random_message_of(dice, &sbc_sbcap, kind);
}

GBytes *encode_message(const Message *message);
