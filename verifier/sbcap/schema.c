#include "sbcap/schema.h"

#include "sbcap/types.h"

#include <glib.h>
#include <string.h>

#define MANDATORY(level) .mandatory = true, .criticality = (level)
#define OPTIONAL(level) .criticality = (level)
#define EXTENSION(level) .criticality = (level), .extension = true

static const SbcIeSpec start_request[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_IE_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_IE_LIST_OF_TAIS, OPTIONAL(SBC_REJECT) },
    { SBC_IE_WARNING_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_REPETITION_PERIOD, MANDATORY(SBC_REJECT) },
    { SBC_IE_EXTENDED_REPETITION_PERIOD, OPTIONAL(SBC_REJECT) },
    { SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED, MANDATORY(SBC_REJECT) },
    { SBC_IE_WARNING_TYPE, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_WARNING_SECURITY_INFORMATION, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_DATA_CODING_SCHEME, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_WARNING_MESSAGE_CONTENT, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_OMC_ID, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR, OPTIONAL(SBC_REJECT) },
    { SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_GLOBAL_ENB_ID, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_WARNING_AREA_COORDINATES, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_LIST_OF_5GS_TAIS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_WARNING_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_GLOBAL_RAN_NODE_ID, EXTENSION(SBC_IGNORE) },
    { SBC_IE_RAT_SELECTOR_5GS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_TEST_FLAG_5GS, EXTENSION(SBC_REJECT) },
};

static const SbcIeSpec response[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_IE_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_IE_CAUSE, MANDATORY(SBC_REJECT) },
    { SBC_IE_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_UNKNOWN_TRACKING_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST, EXTENSION(SBC_IGNORE) },
};

static const SbcIeSpec start_indication[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_IE_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST, OPTIONAL(SBC_REJECT) },
    { SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_BROADCAST_EMPTY_AREA_LIST, EXTENSION(SBC_IGNORE) },
    { SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
};

static const SbcIeSpec stop_request[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_IE_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_IE_LIST_OF_TAIS, OPTIONAL(SBC_REJECT) },
    { SBC_IE_WARNING_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_OMC_ID, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_SEND_STOP_WARNING_INDICATION, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_STOP_ALL_INDICATOR, OPTIONAL(SBC_REJECT) },
    { SBC_IE_LIST_OF_5GS_TAIS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_WARNING_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_RAT_SELECTOR_5GS, EXTENSION(SBC_IGNORE) },
};

static const SbcIeSpec stop_indication[] = {
    { SBC_IE_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_IE_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_IE_BROADCAST_CANCELLED_AREA_LIST, OPTIONAL(SBC_REJECT) },
    { SBC_IE_BROADCAST_EMPTY_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
    { SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS, EXTENSION(SBC_IGNORE) },
};

static const SbcIeSpec error_indication[] = {
    { SBC_IE_CAUSE, OPTIONAL(SBC_IGNORE) },
    { SBC_IE_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec restart_indication[] = {
    { SBC_IE_RESTARTED_CELL_LIST, MANDATORY(SBC_REJECT) },
    { SBC_IE_GLOBAL_ENB_ID, MANDATORY(SBC_REJECT) },
    { SBC_IE_LIST_OF_TAIS_RESTART, MANDATORY(SBC_REJECT) },
    { SBC_IE_LIST_OF_EAIS_RESTART, OPTIONAL(SBC_REJECT) },
    { SBC_IE_RESTARTED_CELL_LIST_NR, EXTENSION(SBC_IGNORE) },
    { SBC_IE_LIST_OF_5GS_TAI_FOR_RESTART, EXTENSION(SBC_IGNORE) },
    { SBC_IE_GLOBAL_GNB_ID, EXTENSION(SBC_IGNORE) },
};

static const SbcIeSpec failure_indication[] = {
    { SBC_IE_FAILED_CELL_LIST, MANDATORY(SBC_REJECT) },
    { SBC_IE_GLOBAL_ENB_ID, MANDATORY(SBC_REJECT) },
    { SBC_IE_FAILED_CELL_LIST_NR, EXTENSION(SBC_IGNORE) },
    { SBC_IE_GLOBAL_GNB_ID, EXTENSION(SBC_IGNORE) },
};

#define IES(specs) .ies = (specs), .ie_count = G_N_ELEMENTS(specs)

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
                               IES(error_indication), .only_ies = true },
    [SBC_RESTART_INDICATION] = { "PWS-Restart-Indication", 5, false, SBC_IGNORE, SBC_MME,
                                 IES(restart_indication) },
    [SBC_FAILURE_INDICATION] = { "PWS-Failure-Indication", 6, false, SBC_IGNORE, SBC_MME,
                                 IES(failure_indication) },
    [SBC_UNKNOWN_MESSAGE] = { "unknown message", UINT8_MAX, false, SBC_IGNORE, SBC_NO_PARTY,
                              .ies = NULL },
};

const SbcProtocol sbc_sbcap = {
    .name = "SBc-AP",
    .messages = messages,
    .kind_count = SBC_UNKNOWN_MESSAGE,
    .ie_type = sbc_ie_type,
    .procedure_code = &sbc_types[SBC_TYPE_PROCEDURE_CODE],
    .refusal = "a refusal is a response with a Cause",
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

const SbcIeSpec *sbc_ie_spec(SbcKind kind, unsigned id)
{
    return sbc_message_ie(sbc_message_spec(kind), id);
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

const char *sbc_party_name(SbcParty party)
{
    static const char *const names[] = { [SBC_CBC] = "CBC", [SBC_MME] = "MME", [SBC_ENB] = "eNB" };
    return party < G_N_ELEMENTS(names) ? names[party] : NULL;
}

const char *sbc_cause_name(unsigned cause)
{
    return sbc_type_label(&sbc_types[SBC_IE_CAUSE], cause);
}
