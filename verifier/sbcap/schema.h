/* The messages and IEs of SBc-AP (3GPP TS 29.168 V18.0.0), in the standard's spelling. */
#pragma once

#include "per/protocol.h"
#include "sbcap/ie_ids.h"

typedef enum __attribute__((packed)) {
    SBC_START_REQUEST, /* "start" is Write-Replace-Warning */
    SBC_START_RESPONSE,
    SBC_START_INDICATION,
    SBC_STOP_REQUEST,
    SBC_STOP_RESPONSE,
    SBC_STOP_INDICATION,
    SBC_ERROR_INDICATION,
    SBC_RESTART_INDICATION,
    SBC_FAILURE_INDICATION,
    SBC_UNKNOWN_MESSAGE, /* the envelope names none of the nine */
    SBC_KIND_LIMIT,
} SbcKind;

typedef enum __attribute__((packed)) {
    SBC_NO_PARTY, /* either node, or neither */
    SBC_CBC,
    SBC_MME,
    SBC_ENB, /* only on S1AP */
} SbcParty;

/* Its messages are indexed by SbcKind, their IEs have an SbcIeId, and senders are an SbcParty. */
extern const SbcProtocol sbc_sbcap;

/* Never NULL: SBC_UNKNOWN_MESSAGE has a name and no IEs. */
const SbcMessageSpec *sbc_message_spec(SbcKind kind);

/* SBC_UNKNOWN_MESSAGE if no message has that name. */
SbcKind sbc_kind_named(const char *name);

/* NULL if the message has no such IE. */
const SbcIeSpec *sbc_ie_spec(SbcKind kind, unsigned id);

/* The ASN.1 type name, such as "Serial-Number"; NULL for an id that no message uses. */
const char *sbc_ie_name(unsigned id);

/* SBC_IE_NONE if no IE has that name. */
SbcIeId sbc_ie_named(const char *name);

/* "CBC", "MME", "eNB" or NULL. */
const char *sbc_party_name(SbcParty party);

/* Such as "message-accepted"; NULL for a value with no meaning. */
const char *sbc_cause_name(unsigned cause);
