#include "s1ap/schema.h"

#include <glib.h>

enum {
    S1_SETUP = 17,
    ENB_CONFIGURATION_UPDATE = 29,
    WRITE_REPLACE_WARNING = 36,
    KILL = 43,
    PWS_RESTART_INDICATION = 49,
    PWS_FAILURE_INDICATION = 51,
};

#define MANDATORY(level) .mandatory = true, .criticality = (level)
#define OPTIONAL(level) .criticality = (level)

static const SbcIeSpec start_request[] = {
    { SBC_S1_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_S1_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_S1_WARNING_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_REPETITION_PERIOD, MANDATORY(SBC_REJECT) },
    { SBC_S1_EXTENDED_REPETITION_PERIOD, OPTIONAL(SBC_REJECT) },
    { SBC_S1_NUMBER_OF_BROADCAST_REQUEST, MANDATORY(SBC_REJECT) },
    { SBC_S1_WARNING_TYPE, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_WARNING_SECURITY_INFO, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_DATA_CODING_SCHEME, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_WARNING_MESSAGE_CONTENTS, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_CONCURRENT_WARNING_MESSAGE_INDICATOR, OPTIONAL(SBC_REJECT) },
    { SBC_S1_WARNING_AREA_COORDINATES, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec start_response[] = {
    { SBC_S1_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_S1_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_S1_BROADCAST_COMPLETED_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec kill_request[] = {
    { SBC_S1_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_S1_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_S1_WARNING_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_KILL_ALL_WARNING_MESSAGES, OPTIONAL(SBC_REJECT) },
};

static const SbcIeSpec kill_response[] = {
    { SBC_S1_MESSAGE_IDENTIFIER, MANDATORY(SBC_REJECT) },
    { SBC_S1_SERIAL_NUMBER, MANDATORY(SBC_REJECT) },
    { SBC_S1_BROADCAST_CANCELLED_AREA_LIST, OPTIONAL(SBC_IGNORE) },
    { SBC_S1_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec restart_indication[] = {
    { SBC_S1_ECGI_LIST_FOR_RESTART, MANDATORY(SBC_REJECT) },
    { SBC_S1_GLOBAL_ENB_ID, MANDATORY(SBC_REJECT) },
    { SBC_S1_TAI_LIST_FOR_RESTART, MANDATORY(SBC_REJECT) },
    { SBC_S1_EMERGENCY_AREA_ID_LIST_FOR_RESTART, OPTIONAL(SBC_REJECT) },
};

static const SbcIeSpec failure_indication[] = {
    { SBC_S1_PWS_FAILED_ECGI_LIST, MANDATORY(SBC_REJECT) },
    { SBC_S1_GLOBAL_ENB_ID, MANDATORY(SBC_REJECT) },
};

static const SbcIeSpec setup_request[] = {
    { SBC_S1_GLOBAL_ENB_ID, MANDATORY(SBC_REJECT) },
    { SBC_S1_SUPPORTED_TAS, MANDATORY(SBC_REJECT) },
    { SBC_S1_DEFAULT_PAGING_DRX, MANDATORY(SBC_IGNORE) },
};

static const SbcIeSpec setup_response[] = {
    { SBC_S1_SERVED_GUMMEIS, MANDATORY(SBC_REJECT) },
    { SBC_S1_RELATIVE_MME_CAPACITY, MANDATORY(SBC_IGNORE) },
    { SBC_S1_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec update_request[] = {
    { SBC_S1_SUPPORTED_TAS, OPTIONAL(SBC_REJECT) },
};

static const SbcIeSpec update_acknowledge[] = {
    { SBC_S1_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

static const SbcIeSpec failure[] = {
    { SBC_S1_CAUSE, MANDATORY(SBC_IGNORE) },
    { SBC_S1_CRITICALITY_DIAGNOSTICS, OPTIONAL(SBC_IGNORE) },
};

#define BODY(specs) .ies = (specs), .ie_count = G_N_ELEMENTS(specs), .only_ies = true

static const SbcMessageSpec messages[] = {
    [SBC_S1_START_REQUEST] = { "WriteReplaceWarningRequest", WRITE_REPLACE_WARNING, false,
                               SBC_REJECT, SBC_MME, BODY(start_request) },
    [SBC_S1_START_RESPONSE] = { "WriteReplaceWarningResponse", WRITE_REPLACE_WARNING, true,
                                SBC_REJECT, SBC_ENB, BODY(start_response) },
    [SBC_S1_KILL_REQUEST] = { "KillRequest", KILL, false, SBC_REJECT, SBC_MME, BODY(kill_request) },
    [SBC_S1_KILL_RESPONSE] = { "KillResponse", KILL, true, SBC_REJECT, SBC_ENB,
                               BODY(kill_response) },
    [SBC_S1_RESTART_INDICATION] = { "PWSRestartIndication", PWS_RESTART_INDICATION, false,
                                    SBC_IGNORE, SBC_ENB, BODY(restart_indication) },
    [SBC_S1_FAILURE_INDICATION] = { "PWSFailureIndication", PWS_FAILURE_INDICATION, false,
                                    SBC_IGNORE, SBC_ENB, BODY(failure_indication) },
    [SBC_S1_SETUP_REQUEST] = { "S1SetupRequest", S1_SETUP, false, SBC_REJECT, SBC_ENB,
                               BODY(setup_request) },
    [SBC_S1_SETUP_RESPONSE] = { "S1SetupResponse", S1_SETUP, true, SBC_REJECT, SBC_MME,
                                BODY(setup_response) },
    [SBC_S1_SETUP_FAILURE] = { "S1SetupFailure", S1_SETUP, true, SBC_REJECT, SBC_MME, BODY(failure),
                               .unsuccessful = true },
    [SBC_S1_UPDATE_REQUEST] = { "ENBConfigurationUpdate", ENB_CONFIGURATION_UPDATE, false,
                                SBC_REJECT, SBC_ENB, BODY(update_request) },
    [SBC_S1_UPDATE_ACKNOWLEDGE] = { "ENBConfigurationUpdateAcknowledge", ENB_CONFIGURATION_UPDATE,
                                    true, SBC_REJECT, SBC_MME, BODY(update_acknowledge) },
    [SBC_S1_UPDATE_FAILURE] = { "ENBConfigurationUpdateFailure", ENB_CONFIGURATION_UPDATE, true,
                                SBC_REJECT, SBC_MME, BODY(failure), .unsuccessful = true },
    [SBC_S1_UNKNOWN_MESSAGE] = { "unknown message", UINT8_MAX, false, SBC_IGNORE, SBC_NO_PARTY,
                                 .only_ies = true },
};

const SbcProtocol sbc_s1ap = {
    .name = "S1AP",
    .messages = messages,
    .kind_count = SBC_S1_UNKNOWN_MESSAGE,
    .ie_type = sbc_s1_ie_type,
    .procedure_code = &sbc_s1_procedure_code,
};

bool sbc_s1_is_wanted(const uint8_t *data, size_t size)
{
    if (size < 2)
        return true;
    for (size_t kind = 0; kind < SBC_S1_UNKNOWN_MESSAGE; kind++) {
        if (messages[kind].procedure == data[1])
            return true;
    }
    return false;
}

SbcKind sbc_s1_twin_kind(SbcS1Kind kind)
{
    static const SbcKind twins[] = {
        [SBC_S1_START_REQUEST] = SBC_START_REQUEST,
        [SBC_S1_START_RESPONSE] = SBC_START_INDICATION,
        [SBC_S1_KILL_REQUEST] = SBC_STOP_REQUEST,
        [SBC_S1_KILL_RESPONSE] = SBC_STOP_INDICATION,
        [SBC_S1_RESTART_INDICATION] = SBC_RESTART_INDICATION,
        [SBC_S1_FAILURE_INDICATION] = SBC_FAILURE_INDICATION,
    };
    return kind < G_N_ELEMENTS(twins) ? twins[kind] : SBC_UNKNOWN_MESSAGE;
}
