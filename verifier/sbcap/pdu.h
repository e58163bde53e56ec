/* Decodes one SBc-AP PDU. A faulty IE is reported and the next one is still read. */
#pragma once

#include "sbcap/place.h"
#include "sbcap/schema.h"

#include <glib.h>

/* Octets of the PDU as it was on the wire. */
typedef struct {
    uint32_t offset;
    uint32_t length;
} SbcRange;

/* A decoded value and those inside it: see sbcap/value.h. */
typedef struct SbcValue SbcValue;

typedef struct {
    uint16_t id;
    SbcCriticality criticality;
    bool extension;
    SbcRange range;        /* the whole field: id, criticality and value */
    const uint8_t *octets; /* the encoded value, with any fragments joined */
    size_t size;
    const char *fault;     /* why the value does not decode, or NULL */
    const SbcValue *value; /* NULL if the id is unknown or the value is faulty */
    uint32_t number;       /* the value, if it is a number or at most 16 bits; 1 for a flag */
    bool has_bad_plmn;     /* it decodes, but `bad_plmn` in it has a digit that is not decimal */
    SbcPlmn bad_plmn;
} SbcIe;

typedef struct {
    SbcKind kind;
    SbcCriticality criticality;
    const char *fault; /* what is wrong outside any IE's value, or NULL; `ies` has those read */
    const SbcIe *ies;  /* in wire order, extensions included */
    size_t ie_count;
} SbcPdu;

/* Holds the memory of one decoded PDU, and reuses it for the next. */
typedef struct SbcDecoder SbcDecoder;

SbcDecoder *sbc_decoder_new(void);
void sbc_decoder_free(SbcDecoder *decoder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcDecoder, sbc_decoder_free)

/* Never NULL. The result lasts until the decoder's next use, and may point into `data`. */
const SbcPdu *sbc_decode(SbcDecoder *decoder, const uint8_t *data, size_t size);

/* The first IE with that id, or NULL. */
const SbcIe *sbc_pdu_find(const SbcPdu *pdu, SbcIeId id);
