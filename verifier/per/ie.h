/* One field of a PDU, decoded. */
#pragma once

#include "per/protocol.h"
#include "per/value.h"

typedef struct {
    uint16_t id;
    SbcCriticality criticality;
    bool extension;
    SbcRange range;        /* the whole field: id, criticality and value */
    const uint8_t *octets; /* the encoded value, with any fragments joined */
    size_t size;
    const char *fault;       /* why the value does not decode, or NULL */
    const SbcValue *value;   /* NULL if the id is unknown or the value is faulty */
    uint32_t number;         /* the value, if it is a number or at most 16 bits; 1 for a flag */
    const SbcValue *invalid; /* the first in `value` that its type's is_valid() refuses */
} SbcIe;
