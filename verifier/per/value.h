/* The tree of a decoded value, and ways to read it. */
#pragma once

#include "per/type.h"

/* Octets of the PDU as it was on the wire. */
typedef struct {
    uint32_t offset;
    uint32_t length;
} SbcRange;

typedef struct SbcValue SbcValue;

/* Kept small: an indication can hold a third of a million. */
struct SbcValue {
    const SbcType *type; /* NULL for an optional member that was left out */
    union {
        uint64_t number;       /* of a number, or of bits, right-aligned */
        const uint8_t *octets; /* of octets */
        SbcValue *items;       /* a list's items, all members of a record, a choice's one value */
    };
    SbcRange range;      /* the octets that it touches; for a string, without its size */
    uint32_t count;      /* of bits, octets or items */
    uint8_t alternative; /* of a choice: an index into its type's members */
};

/* How many `items` it has: 0 unless it is a list, a record or a choice. */
static inline size_t sbc_value_item_count(const SbcValue *value)
{
    return value->type && value->type->form >= SBC_FORM_LIST ? value->count : 0;
}

/* The member or alternative with that ASN.1 name, or NULL if it is not present. */
const SbcValue *sbc_value_member(const SbcValue *value, const char *name);

/* Compares all but the ranges. */
bool sbc_value_equal(const SbcValue *a, const SbcValue *b);

/* `name` is the ASN.1 name of the member or alternative, and NULL for the root and a list's items.
 * If `enter` returns true, the values inside are visited and then `leave`, which may be NULL. */
typedef struct {
    bool (*enter)(void *context, const char *name, const SbcValue *value);
    void (*leave)(void *context, const SbcValue *value);
} SbcVisitor;

/* Visits the values that are present, in wire order. */
void sbc_value_walk(const SbcValue *value, const SbcVisitor *visitor, void *context);
