/* Writes a PDU around IEs that are already encoded. */
#pragma once

#include "per/protocol.h"

#include <glib.h>

typedef struct {
    SbcPduChoice choice;
    uint8_t procedure;
    SbcCriticality criticality;
} SbcEnvelope;

typedef struct {
    uint16_t id;
    SbcCriticality criticality;
    bool extension;
    uint8_t *octets; /* the encoded value */
    size_t size;
} SbcEncodedIe;

/* `ies` holds an SbcEncodedIe for each, in wire order. NULL if the message cannot hold them. */
GBytes *sbc_write_pdu(const SbcMessageSpec *message, const SbcEnvelope *envelope,
                      const GPtrArray *ies, GError **error);
