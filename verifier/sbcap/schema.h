/* The messages and IEs of SBc-AP (3GPP TS 29.168 V18.0.0), in the standard's spelling. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef enum {
    SBC_IE_NONE = 0, /* no message uses id 0 */
    SBC_IE_CAUSE = 1,
    SBC_IE_CRITICALITY_DIAGNOSTICS = 2,
    SBC_IE_DATA_CODING_SCHEME = 3,
    SBC_IE_MESSAGE_IDENTIFIER = 5,
    SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED = 7,
    SBC_IE_REPETITION_PERIOD = 10,
    SBC_IE_SERIAL_NUMBER = 11,
    SBC_IE_LIST_OF_TAIS = 14,
    SBC_IE_WARNING_AREA_LIST = 15,
    SBC_IE_WARNING_MESSAGE_CONTENT = 16,
    SBC_IE_WARNING_SECURITY_INFORMATION = 17,
    SBC_IE_WARNING_TYPE = 18,
    SBC_IE_OMC_ID = 19,
    SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR = 20,
    SBC_IE_EXTENDED_REPETITION_PERIOD = 21,
    SBC_IE_UNKNOWN_TRACKING_AREA_LIST = 22,
    SBC_IE_BROADCAST_SCHEDULED_AREA_LIST = 23,
    SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION = 24,
    SBC_IE_BROADCAST_CANCELLED_AREA_LIST = 25,
    SBC_IE_SEND_STOP_WARNING_INDICATION = 26,
    SBC_IE_STOP_ALL_INDICATOR = 27,
    SBC_IE_GLOBAL_ENB_ID = 28,
    SBC_IE_BROADCAST_EMPTY_AREA_LIST = 29,
    SBC_IE_RESTARTED_CELL_LIST = 30,
    SBC_IE_LIST_OF_TAIS_RESTART = 31,
    SBC_IE_LIST_OF_EAIS_RESTART = 32,
    SBC_IE_FAILED_CELL_LIST = 33,
    SBC_IE_LIST_OF_5GS_TAIS = 34,
    SBC_IE_WARNING_AREA_LIST_5GS = 35,
    SBC_IE_GLOBAL_RAN_NODE_ID = 36,
    SBC_IE_GLOBAL_GNB_ID = 37,
    SBC_IE_RAT_SELECTOR_5GS = 38,
    SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST = 39,
    SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS = 40,
    SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS = 41,
    SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS = 42,
    SBC_IE_RESTARTED_CELL_LIST_NR = 43,
    SBC_IE_FAILED_CELL_LIST_NR = 44,
    SBC_IE_LIST_OF_5GS_TAI_FOR_RESTART = 45,
    SBC_IE_WARNING_AREA_COORDINATES = 46,
    SBC_IE_TEST_FLAG_5GS = 47,
    SBC_IE_LIMIT,
} SbcIeId;

typedef enum {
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

typedef enum {
    SBC_REJECT,
    SBC_IGNORE,
    SBC_NOTIFY,
    SBC_CRITICALITY_INVALID,
} SbcCriticality;

typedef enum {
    SBC_NO_PARTY, /* either node, or neither */
    SBC_CBC,
    SBC_MME,
} SbcParty;

/* The alternatives of a PDU. No procedure has an unsuccessful outcome. */
typedef enum {
    SBC_INITIATING_MESSAGE,
    SBC_SUCCESSFUL_OUTCOME,
    SBC_UNSUCCESSFUL_OUTCOME,
} SbcPduChoice;

/* The type of an IE's value: see sbcap/types.h. */
typedef struct SbcType SbcType;

/* An IE's place in one message. */
typedef struct {
    SbcIeId id;
    SbcCriticality criticality;
    bool mandatory;
    bool extension; /* among the protocolExtensions */
} SbcIeSpec;

typedef struct {
    const char *name;
    uint8_t procedure;
    bool response; /* a successfulOutcome */
    SbcCriticality criticality;
    SbcParty sender;
    const SbcIeSpec *ies; /* in the required order, extensions last */
    size_t ie_count;
} SbcMessageSpec;

/* Never NULL: SBC_UNKNOWN_MESSAGE has a name and no IEs. */
const SbcMessageSpec *sbc_message_spec(SbcKind kind);

/* SBC_UNKNOWN_MESSAGE if no message has that name. */
SbcKind sbc_kind_named(const char *name);

/* SBC_UNKNOWN_MESSAGE if the procedure has no such message. */
SbcKind sbc_kind_of(unsigned procedure, bool is_response);

/* NULL if the message has no such IE. */
const SbcIeSpec *sbc_ie_spec(SbcKind kind, unsigned id);

/* The ASN.1 type name, such as "Serial-Number"; NULL for an id that no message uses. */
const char *sbc_ie_name(unsigned id);

/* SBC_IE_NONE if no IE has that name. */
SbcIeId sbc_ie_named(const char *name);

const char *sbc_criticality_name(SbcCriticality criticality);

/* "CBC", "MME" or NULL. */
const char *sbc_party_name(SbcParty party);

/* Such as "message-accepted"; NULL for a value with no meaning. */
const char *sbc_cause_name(unsigned cause);
