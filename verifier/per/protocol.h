/* What the codec must know of a 3GPP application protocol. SBc-AP, S1AP and NGAP have one
 * envelope: a PDU names a procedure and an outcome, and holds a container of IEs. */
#pragma once

#include "per/type.h"

typedef enum {
    SBC_REJECT,
    SBC_IGNORE,
    SBC_NOTIFY,
    SBC_CRITICALITY_INVALID,
} SbcCriticality;

/* "reject", "ignore", "notify" or "invalid". */
const char *sbc_criticality_name(SbcCriticality criticality);

/* The alternatives of a PDU. */
typedef enum {
    SBC_INITIATING_MESSAGE,
    SBC_SUCCESSFUL_OUTCOME,
    SBC_UNSUCCESSFUL_OUTCOME,
} SbcPduChoice;

/* An IE's place in one message. */
typedef struct {
    unsigned id;
    SbcCriticality criticality;
    bool mandatory;
    bool extension; /* among the protocolExtensions */
} SbcIeSpec;

typedef struct {
    const char *name;
    uint8_t procedure;
    bool response; /* an outcome */
    SbcCriticality criticality;
    uint8_t sender;       /* as the protocol numbers its parties */
    const SbcIeSpec *ies; /* in the required order, extensions last */
    size_t ie_count;
    bool unsuccessful; /* the outcome is */
    bool only_ies;     /* the body has no place for protocolExtensions */
} SbcMessageSpec;

typedef struct {
    const char *name;
    /* A message's kind is its index. One more row, at `kind_count`, stands for all others. */
    const SbcMessageSpec *messages;
    unsigned kind_count;
    const SbcType *(*ie_type)(unsigned id); /* NULL for an unknown id */
    const SbcType *procedure_code;          /* its labels name the procedures */
    const char *refusal; /* how to refuse where there is no unsuccessfulOutcome, or NULL */
} SbcProtocol;

SbcPduChoice sbc_message_choice(const SbcMessageSpec *message);

/* `kind_count` if the procedure has no such message. */
unsigned sbc_protocol_kind(const SbcProtocol *protocol, unsigned procedure, SbcPduChoice choice);

/* NULL if the message has no such IE. */
const SbcIeSpec *sbc_message_ie(const SbcMessageSpec *message, unsigned id);
