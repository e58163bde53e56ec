/* An ASN.1 type, as far as its encoding and display need it. A protocol has a table of these, and
 * may point into another's. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* How a type is encoded, and what its `least` and `most` bound. */
typedef enum {
    SBC_FORM_NUMBER, /* INTEGER or ENUMERATED: the value */
    SBC_FORM_BITS,   /* BIT STRING, or a fixed OCTET STRING of up to 3 octets: the bits */
    SBC_FORM_OCTETS, /* any other OCTET STRING: the octets */
    SBC_FORM_LIST,   /* SEQUENCE OF: the items */
    SBC_FORM_RECORD, /* SEQUENCE, with an optional iE-Extensions after its members */
    SBC_FORM_CHOICE, /* CHOICE: the alternative's index, leaving out extension additions */
} SbcForm;

typedef struct SbcType SbcType;

typedef struct {
    const char *name; /* as in the ASN.1 */
    const SbcType *type;
    bool optional;
} SbcMember;

struct SbcType {
    const char *name; /* as in the ASN.1 */
    SbcForm form;
    uint32_t least;
    uint32_t most;
    uint8_t tag; /* what the protocol takes a value for; the codec does not read it */
    bool extensible;
    uint8_t member_count;
    uint8_t optional_count;
    const SbcType *item;             /* of a list; it takes 3 octets or more */
    const char *noun;                /* for one item, such as "cell"; "s" makes the plural */
    const SbcMember *members;        /* of a record, or the alternatives of a choice */
    const char *const *labels;       /* for the values from 0 on, up to a NULL; or NULL */
    bool (*is_valid)(uint32_t bits); /* for bits that have a rule beyond their size; or NULL */
};

/* An enumeration with the single value "true", held as 1. */
static inline bool sbc_type_is_flag(const SbcType *type)
{
    return type->form == SBC_FORM_NUMBER && type->least == 1 && type->most == 1;
}

/* The standard's name for a value of a number, or NULL. */
const char *sbc_type_label(const SbcType *type, uint64_t number);
