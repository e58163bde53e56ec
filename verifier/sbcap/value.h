/* The tree of a decoded value, and ways to read it. */
#pragma once

#include "sbcap/pdu.h"
#include "sbcap/types.h"

/* Kept to 24 octets: an indication can hold a third of a million. */
struct SbcValue {
    union {
        uint64_t number;       /* of a number, or of bits, right-aligned */
        const uint8_t *octets; /* of octets */
        SbcValue *items;       /* a list's items, all members of a record, a choice's one value */
    };
    SbcRange range;      /* the octets that it touches; for a string, without its size */
    uint32_t count;      /* of bits, octets or items */
    SbcTypeId type;      /* SBC_TYPE_ABSENT for an optional member that was left out */
    uint8_t alternative; /* of a choice: an index into its type's members */
};

static inline const SbcType *sbc_value_type(const SbcValue *value)
{
    return &sbc_types[value->type];
}

/* How many `items` it has: 0 unless it is a list, a record or a choice. */
static inline size_t sbc_value_item_count(const SbcValue *value)
{
    return sbc_value_type(value)->form >= SBC_FORM_LIST ? value->count : 0;
}

/* The member or alternative with that ASN.1 name, or NULL if it is not present. */
const SbcValue *sbc_value_member(const SbcValue *value, const char *name);

/* The bits of the id in a cell, a TAI or a node; its PLMN is items[0]. */
const SbcValue *sbc_value_id(const SbcValue *value);

/* The tag of the types that hold such a place. */
SbcTag sbc_place_tag(SbcPlaceKind kind);

/* False unless the value itself is an LTE cell, TAI, emergency area or eNB. */
bool sbc_value_place(const SbcValue *value, SbcPlaceKind *kind, SbcPlace *place);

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
