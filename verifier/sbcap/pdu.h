/* Decodes one SBc-AP PDU. */
#pragma once

#include "per/pdu.h"
#include "sbcap/place.h"
#include "sbcap/schema.h"

/* As sbc_decode_pdu(). The result's `kind` is an SbcKind. */
static inline const SbcPdu *sbc_decode(SbcDecoder *decoder, const uint8_t *data, size_t size)
{
    return sbc_decode_pdu(decoder, &sbc_sbcap, data, size);
}
