/* Decodes one PDU of any protocol. A faulty IE is reported and the next one is still read. */
#pragma once

#include "per/ie.h"

#include <glib.h>

typedef struct {
    uint8_t kind; /* an index into the protocol's messages */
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
const SbcPdu *sbc_decode_pdu(SbcDecoder *decoder, const SbcProtocol *protocol, const uint8_t *data,
                             size_t size);

/* The first IE with that id, or NULL. */
const SbcIe *sbc_pdu_find(const SbcPdu *pdu, unsigned id);
