#include "sbcap/schema.h"

#include "sbcap/types.h"

#include <glib.h>
#include <string.h>

#define MANDATORY(id, criticality)                                                                 \
    {                                                                                              \
        id, true, criticality, false                                                               \
    }
#define OPTIONAL(id, criticality)                                                                  \
    {                                                                                              \
        id, false, criticality, false                                                              \
    }
#define EXTENSION(id, criticality)                                                                 \
    {                                                                                              \
        id, false, criticality, true                                                               \
    }

static const SbcIeSpec start_request[] = {
    MANDATORY(SBC_IE_MESSAGE_IDENTIFIER, SBC_REJECT),
    MANDATORY(SBC_IE_SERIAL_NUMBER, SBC_REJECT),
    OPTIONAL(SBC_IE_LIST_OF_TAIS, SBC_REJECT),
    OPTIONAL(SBC_IE_WARNING_AREA_LIST, SBC_IGNORE),
    MANDATORY(SBC_IE_REPETITION_PERIOD, SBC_REJECT),
    OPTIONAL(SBC_IE_EXTENDED_REPETITION_PERIOD, SBC_REJECT),
    MANDATORY(SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED, SBC_REJECT),
    OPTIONAL(SBC_IE_WARNING_TYPE, SBC_IGNORE),
    OPTIONAL(SBC_IE_WARNING_SECURITY_INFORMATION, SBC_IGNORE),
    OPTIONAL(SBC_IE_DATA_CODING_SCHEME, SBC_IGNORE),
    OPTIONAL(SBC_IE_WARNING_MESSAGE_CONTENT, SBC_IGNORE),
    OPTIONAL(SBC_IE_OMC_ID, SBC_IGNORE),
    OPTIONAL(SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR, SBC_REJECT),
    OPTIONAL(SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION, SBC_IGNORE),
    OPTIONAL(SBC_IE_GLOBAL_ENB_ID, SBC_IGNORE),
    OPTIONAL(SBC_IE_WARNING_AREA_COORDINATES, SBC_IGNORE),
    EXTENSION(SBC_IE_LIST_OF_5GS_TAIS, SBC_IGNORE),
    EXTENSION(SBC_IE_WARNING_AREA_LIST_5GS, SBC_IGNORE),
    EXTENSION(SBC_IE_GLOBAL_RAN_NODE_ID, SBC_IGNORE),
    EXTENSION(SBC_IE_RAT_SELECTOR_5GS, SBC_IGNORE),
    EXTENSION(SBC_IE_TEST_FLAG_5GS, SBC_REJECT),
};

static const SbcIeSpec response[] = {
    MANDATORY(SBC_IE_MESSAGE_IDENTIFIER, SBC_REJECT),
    MANDATORY(SBC_IE_SERIAL_NUMBER, SBC_REJECT),
    MANDATORY(SBC_IE_CAUSE, SBC_REJECT),
    OPTIONAL(SBC_IE_CRITICALITY_DIAGNOSTICS, SBC_IGNORE),
    OPTIONAL(SBC_IE_UNKNOWN_TRACKING_AREA_LIST, SBC_IGNORE),
    EXTENSION(SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST, SBC_IGNORE),
};

static const SbcIeSpec start_indication[] = {
    MANDATORY(SBC_IE_MESSAGE_IDENTIFIER, SBC_REJECT),
    MANDATORY(SBC_IE_SERIAL_NUMBER, SBC_REJECT),
    OPTIONAL(SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, SBC_REJECT),
    EXTENSION(SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, SBC_IGNORE),
    EXTENSION(SBC_IE_BROADCAST_EMPTY_AREA_LIST, SBC_IGNORE),
    EXTENSION(SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS, SBC_IGNORE),
};

static const SbcIeSpec stop_request[] = {
    MANDATORY(SBC_IE_MESSAGE_IDENTIFIER, SBC_REJECT),
    MANDATORY(SBC_IE_SERIAL_NUMBER, SBC_REJECT),
    OPTIONAL(SBC_IE_LIST_OF_TAIS, SBC_REJECT),
    OPTIONAL(SBC_IE_WARNING_AREA_LIST, SBC_IGNORE),
    OPTIONAL(SBC_IE_OMC_ID, SBC_IGNORE),
    OPTIONAL(SBC_IE_SEND_STOP_WARNING_INDICATION, SBC_IGNORE),
    OPTIONAL(SBC_IE_STOP_ALL_INDICATOR, SBC_REJECT),
    EXTENSION(SBC_IE_LIST_OF_5GS_TAIS, SBC_IGNORE),
    EXTENSION(SBC_IE_WARNING_AREA_LIST_5GS, SBC_IGNORE),
    EXTENSION(SBC_IE_RAT_SELECTOR_5GS, SBC_IGNORE),
};

static const SbcIeSpec stop_indication[] = {
    MANDATORY(SBC_IE_MESSAGE_IDENTIFIER, SBC_REJECT),
    MANDATORY(SBC_IE_SERIAL_NUMBER, SBC_REJECT),
    OPTIONAL(SBC_IE_BROADCAST_CANCELLED_AREA_LIST, SBC_REJECT),
    OPTIONAL(SBC_IE_BROADCAST_EMPTY_AREA_LIST, SBC_IGNORE),
    EXTENSION(SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS, SBC_IGNORE),
    EXTENSION(SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS, SBC_IGNORE),
};

static const SbcIeSpec error_indication[] = {
    OPTIONAL(SBC_IE_CAUSE, SBC_IGNORE),
    OPTIONAL(SBC_IE_CRITICALITY_DIAGNOSTICS, SBC_IGNORE),
};

static const SbcIeSpec restart_indication[] = {
    MANDATORY(SBC_IE_RESTARTED_CELL_LIST, SBC_REJECT),
    MANDATORY(SBC_IE_GLOBAL_ENB_ID, SBC_REJECT),
    MANDATORY(SBC_IE_LIST_OF_TAIS_RESTART, SBC_REJECT),
    OPTIONAL(SBC_IE_LIST_OF_EAIS_RESTART, SBC_REJECT),
    EXTENSION(SBC_IE_RESTARTED_CELL_LIST_NR, SBC_IGNORE),
    EXTENSION(SBC_IE_LIST_OF_5GS_TAI_FOR_RESTART, SBC_IGNORE),
    EXTENSION(SBC_IE_GLOBAL_GNB_ID, SBC_IGNORE),
};

static const SbcIeSpec failure_indication[] = {
    MANDATORY(SBC_IE_FAILED_CELL_LIST, SBC_REJECT),
    MANDATORY(SBC_IE_GLOBAL_ENB_ID, SBC_REJECT),
    EXTENSION(SBC_IE_FAILED_CELL_LIST_NR, SBC_IGNORE),
    EXTENSION(SBC_IE_GLOBAL_GNB_ID, SBC_IGNORE),
};

#define IES(specs) specs, G_N_ELEMENTS(specs)

static const SbcMessageSpec messages[SBC_KIND_LIMIT] = {
    [SBC_START_REQUEST] = { "Write-Replace-Warning-Request", 0, false, SBC_REJECT, SBC_CBC,
                            IES(start_request) },
    [SBC_START_RESPONSE] = { "Write-Replace-Warning-Response", 0, true, SBC_REJECT, SBC_MME,
                             IES(response) },
    [SBC_START_INDICATION] = { "Write-Replace-Warning-Indication", 3, false, SBC_IGNORE, SBC_MME,
                               IES(start_indication) },
    [SBC_STOP_REQUEST] = { "Stop-Warning-Request", 1, false, SBC_REJECT, SBC_CBC,
                           IES(stop_request) },
    [SBC_STOP_RESPONSE] = { "Stop-Warning-Response", 1, true, SBC_REJECT, SBC_MME, IES(response) },
    [SBC_STOP_INDICATION] = { "Stop-Warning-Indication", 4, false, SBC_IGNORE, SBC_MME,
                              IES(stop_indication) },
    [SBC_ERROR_INDICATION] = { "Error-Indication", 2, false, SBC_IGNORE, SBC_NO_PARTY,
                               IES(error_indication) },
    [SBC_RESTART_INDICATION] = { "PWS-Restart-Indication", 5, false, SBC_IGNORE, SBC_MME,
                                 IES(restart_indication) },
    [SBC_FAILURE_INDICATION] = { "PWS-Failure-Indication", 6, false, SBC_IGNORE, SBC_MME,
                                 IES(failure_indication) },
    [SBC_UNKNOWN_MESSAGE] = { "unknown message", UINT8_MAX, false, SBC_IGNORE, SBC_NO_PARTY, NULL,
                              0 },
};

const SbcMessageSpec *sbc_message_spec(SbcKind kind)
{
    return &messages[MIN(kind, SBC_UNKNOWN_MESSAGE)];
}

SbcKind sbc_kind_named(const char *name)
{
    SbcKind kind = 0;
    while (kind < SBC_UNKNOWN_MESSAGE && strcmp(messages[kind].name, name) != 0)
        kind++;
    return kind;
}

SbcKind sbc_kind_of(unsigned procedure, bool is_response)
{
    for (SbcKind kind = 0; kind < SBC_UNKNOWN_MESSAGE; kind++) {
        if (messages[kind].procedure == procedure && messages[kind].response == is_response)
            return kind;
    }
    return SBC_UNKNOWN_MESSAGE;
}

const SbcIeSpec *sbc_ie_spec(SbcKind kind, unsigned id)
{
    const SbcMessageSpec *message = sbc_message_spec(kind);
    for (size_t i = 0; i < message->ie_count; i++) {
        if (message->ies[i].id == id)
            return &message->ies[i];
    }
    return NULL;
}

const char *sbc_ie_name(unsigned id)
{
    return id < SBC_IE_LIMIT ? sbc_types[id].name : NULL;
}

SbcIeId sbc_ie_named(const char *name)
{
    for (SbcIeId id = 0; id < SBC_IE_LIMIT; id++) {
        if (sbc_types[id].name && strcmp(sbc_types[id].name, name) == 0)
            return id;
    }
    return SBC_IE_NONE;
}

const char *sbc_criticality_name(SbcCriticality criticality)
{
    const char *name = sbc_type_label(&sbc_types[SBC_TYPE_CRITICALITY], criticality);
    return name ? name : "invalid";
}

const char *sbc_party_name(SbcParty party)
{
    static const char *const names[] = { [SBC_CBC] = "CBC", [SBC_MME] = "MME" };
    return party < G_N_ELEMENTS(names) ? names[party] : NULL;
}

const char *sbc_cause_name(unsigned cause)
{
    return sbc_type_label(&sbc_types[SBC_IE_CAUSE], cause);
}
