/* The messages of S1AP (3GPP TS 36.413 V19.2.0) that matter for warnings. */
#pragma once

#include "s1ap/types.h"
#include "sbcap/schema.h"

typedef enum {
    SBC_S1_START_REQUEST, /* "start" is WriteReplaceWarning */
    SBC_S1_START_RESPONSE,
    SBC_S1_KILL_REQUEST,
    SBC_S1_KILL_RESPONSE,
    SBC_S1_RESTART_INDICATION,
    SBC_S1_FAILURE_INDICATION,
    SBC_S1_SETUP_REQUEST,
    SBC_S1_SETUP_RESPONSE,
    SBC_S1_SETUP_FAILURE,
    SBC_S1_UPDATE_REQUEST, /* "update" is ENBConfigurationUpdate */
    SBC_S1_UPDATE_ACKNOWLEDGE,
    SBC_S1_UPDATE_FAILURE,
    SBC_S1_UNKNOWN_MESSAGE,
} SbcS1Kind;

/* Its messages are indexed by SbcS1Kind, their IEs have an SbcS1IeId, and senders are an SbcParty.
 * The messages of the setup and the update list only the IEs that are read or mandatory. */
extern const SbcProtocol sbc_s1ap;

static inline const SbcMessageSpec *sbc_s1_spec(SbcS1Kind kind)
{
    return &sbc_s1ap.messages[kind];
}

/* False if the first octets of a PDU show that it is of another procedure. */
bool sbc_s1_is_wanted(const uint8_t *data, size_t size);

/* The message of SBc-AP that has the twins of its IEs: the request that it forwards, or the
 * indication that passes it on. SBC_UNKNOWN_MESSAGE unless it is about warnings. */
SbcKind sbc_s1_twin_kind(SbcS1Kind kind);
