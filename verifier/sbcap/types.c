#include "sbcap/types.h"

#include "per/table.h"
#include "sbcap/place.h"

#define T(id) (&sbc_types[id])
#define PLMN HAS("pLMNidentity", SBC_TYPE_PLMN)
#define BROADCASTS HAS("numberOfBroadcasts", SBC_TYPE_BROADCASTS)

static const char *const causes[] = {
    "message-accepted",
    "parameter-not-recognised",
    "parameter-value-invalid",
    "valid-message-not-identified",
    "tracking-area-not-valid",
    "unrecognised-message",
    "missing-mandatory-element",
    "mME-capacity-exceeded",
    "mME-memory-exceeded",
    "warning-broadcast-not-supported",
    "warning-broadcast-not-operational",
    "message-reference-already-used",
    "unspecifed-error", /* the standard's spelling */
    "transfer-syntax-error",
    "semantic-error",
    "message-not-compatible-with-receiver-state",
    "abstract-syntax-error-reject",
    "abstract-syntax-error-ignore-and-notify",
    "abstract-syntax-error-falsely-constructed-message",
    NULL,
};

static const char *const procedures[] = {
    "Write-Replace-Warning",   "Stop-Warning",
    "Error-Indication",        "Write-Replace-Warning-Indication",
    "Stop-Warning-Indication", "PWS-Restart-Indication",
    "PWS-Failure-Indication",  NULL,
};

static const char *const triggers[] = {
    "initiating-message", "successful-outcome", "unsuccessful-outcome", "outcome", NULL,
};

static const char *const criticalities[] = { "reject", "ignore", "notify", NULL };
static const char *const errors[] = { "not-understood", "missing", NULL };

/* Rows read better than what the formatter makes of them. */
/* clang-format off */
const SbcType sbc_types[SBC_TYPE_LIMIT] = {
    /* The alert. */
    [SBC_IE_MESSAGE_IDENTIFIER] = { "Message-Identifier", BITS(16, 16) },
    [SBC_IE_SERIAL_NUMBER] = { "Serial-Number", BITS(16, 16) },
    [SBC_IE_REPETITION_PERIOD] = { "Repetition-Period", NUMBER(0, 4096) },
    [SBC_IE_EXTENDED_REPETITION_PERIOD] = { "Extended-Repetition-Period", NUMBER(4096, 131071) },
    [SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED] =
        { "Number-of-Broadcasts-Requested", NUMBER(0, 65535) },
    [SBC_IE_WARNING_TYPE] = { "Warning-Type", BITS(16, 16) },
    [SBC_IE_WARNING_SECURITY_INFORMATION] = { "Warning-Security-Information", OCTETS(50, 50) },
    [SBC_IE_DATA_CODING_SCHEME] = { "Data-Coding-Scheme", BITS(8, 8) },
    [SBC_IE_WARNING_MESSAGE_CONTENT] = { "Warning-Message-Content", OCTETS(1, 9600) },
    [SBC_IE_WARNING_AREA_COORDINATES] = { "Warning-Area-Coordinates", OCTETS(1, 1024) },
    [SBC_IE_OMC_ID] = { "Omc-Id", OCTETS(1, 20) },
    [SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR] =
        { "Concurrent-Warning-Message-Indicator", FLAG },
    [SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION] =
        { "Send-Write-Replace-Warning-Indication", FLAG },
    [SBC_IE_SEND_STOP_WARNING_INDICATION] = { "Send-Stop-Warning-Indication", FLAG },
    [SBC_IE_STOP_ALL_INDICATOR] = { "Stop-All-Indicator", FLAG },
    [SBC_IE_RAT_SELECTOR_5GS] = { "RAT-Selector-5GS", FLAG },
    [SBC_IE_TEST_FLAG_5GS] = { "Test-Flag-5GS", FLAG },

    /* Places. */
    [SBC_TYPE_PLMN] =
        { "PLMNidentity", BITS(24, 24), .tag = SBC_TAG_PLMN, .is_valid = sbc_plmn_is_valid },
    [SBC_TYPE_EAI] = { "Emergency-Area-ID", BITS(24, 24), .tag = SBC_TAG_EAI },
    [SBC_TYPE_TAC] = { "TAC", BITS(16, 16) },
    [SBC_TYPE_TAI] = { "TAI", FIXED_RECORD(PLMN, HAS("tAC", SBC_TYPE_TAC)), .tag = SBC_TAG_TAI },
    [SBC_TYPE_5GS_TAC] = { "TAC-5GS", BITS(24, 24) },
    [SBC_TYPE_5GS_TAI] =
        { "TAI-5GS", FIXED_RECORD(PLMN, HAS("tAC-5GS", SBC_TYPE_5GS_TAC)), .tag = SBC_TAG_5GS_TAI },
    [SBC_TYPE_CELL_ID] = { "CellIdentity", BITS(28, 28) },
    [SBC_TYPE_CELL] =
        { "EUTRAN-CGI", RECORD(PLMN, HAS("cell-ID", SBC_TYPE_CELL_ID)), .tag = SBC_TAG_CELL },
    [SBC_TYPE_NR_CELL_ID] = { "NRCellIdentity", BITS(36, 36) },
    [SBC_TYPE_NR_CELL] = { "NR-CGI",
        RECORD(PLMN, HAS("nRCellIdentity", SBC_TYPE_NR_CELL_ID)), .tag = SBC_TAG_NR_CELL },

    /* Nodes. */
    [SBC_TYPE_MACRO_ENB_ID] = { "macroENB-ID", BITS(20, 20) },
    [SBC_TYPE_HOME_ENB_ID] = { "homeENB-ID", BITS(28, 28) },
    [SBC_TYPE_SHORT_MACRO_ENB_ID] = { "short-macroENB-ID", BITS(18, 18) },
    [SBC_TYPE_LONG_MACRO_ENB_ID] = { "long-macroENB-ID", BITS(21, 21) },
    [SBC_TYPE_ENB_ID] = { "ENB-ID", CHOICE(2,
        HAS("macroENB-ID", SBC_TYPE_MACRO_ENB_ID),
        HAS("homeENB-ID", SBC_TYPE_HOME_ENB_ID),
        HAS("short-macroENB-ID", SBC_TYPE_SHORT_MACRO_ENB_ID),
        HAS("long-macroENB-ID", SBC_TYPE_LONG_MACRO_ENB_ID)) },
    [SBC_IE_GLOBAL_ENB_ID] =
        { "Global-ENB-ID", RECORD(PLMN, HAS("eNB-ID", SBC_TYPE_ENB_ID)), .tag = SBC_TAG_ENB },
    [SBC_TYPE_NG_ENB] = { "Global-NgENB-ID",
        RECORD(PLMN, HAS("ngENB-ID", SBC_TYPE_ENB_ID)), .tag = SBC_TAG_NG_ENB },
    [SBC_TYPE_GNB_ID_BITS] = { "gNB-ID", BITS(22, 32) },
    [SBC_TYPE_GNB_ID] = { "GNB-ID", CHOICE(1, HAS("gNB-ID", SBC_TYPE_GNB_ID_BITS)) },
    [SBC_IE_GLOBAL_GNB_ID] =
        { "Global-GNB-ID", RECORD(PLMN, HAS("gNB-ID", SBC_TYPE_GNB_ID)), .tag = SBC_TAG_GNB },
    [SBC_IE_GLOBAL_RAN_NODE_ID] = { "Global-RAN-Node-ID", CHOICE(2,
        HAS("global-GNB-ID", SBC_IE_GLOBAL_GNB_ID),
        HAS("global-NgENB-ID", SBC_TYPE_NG_ENB)) },

    /* Plain lists. The ASN.1 wraps each TAI of 14, 22 and 31 in a SEQUENCE that adds no bits. */
    [SBC_IE_LIST_OF_TAIS] = { "List-of-TAIs", LIST(65535, "TAI", SBC_TYPE_TAI) },
    [SBC_IE_UNKNOWN_TRACKING_AREA_LIST] =
        { "Unknown-Tracking-Area-List", LIST(65535, "TAI", SBC_TYPE_TAI) },
    [SBC_IE_LIST_OF_TAIS_RESTART] = { "List-of-TAIs-Restart", LIST(2048, "TAI", SBC_TYPE_TAI) },
    [SBC_IE_LIST_OF_EAIS_RESTART] =
        { "List-of-EAIs-Restart", LIST(256, "emergency area", SBC_TYPE_EAI) },
    [SBC_IE_RESTARTED_CELL_LIST] = { "Restarted-Cell-List", LIST(256, "cell", SBC_TYPE_CELL) },
    [SBC_IE_FAILED_CELL_LIST] = { "Failed-Cell-List", LIST(256, "cell", SBC_TYPE_CELL) },
    [SBC_IE_BROADCAST_EMPTY_AREA_LIST] =
        { "Broadcast-Empty-Area-List", LIST(256, "eNB", SBC_IE_GLOBAL_ENB_ID) },
    [SBC_IE_LIST_OF_5GS_TAIS] = { "List-of-5GS-TAIs", LIST(2048, "5GS TAI", SBC_TYPE_5GS_TAI) },
    [SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST] =
        { "Unknown-5GS-Tracking-Area-List", LIST(2048, "5GS TAI", SBC_TYPE_5GS_TAI) },
    [SBC_IE_LIST_OF_5GS_TAI_FOR_RESTART] =
        { "List-of-5GS-TAI-for-Restart", LIST(2048, "5GS TAI", SBC_TYPE_5GS_TAI) },
    [SBC_IE_RESTARTED_CELL_LIST_NR] =
        { "Restarted-Cell-List-NR", LIST(16384, "NR cell", SBC_TYPE_NR_CELL) },
    [SBC_IE_FAILED_CELL_LIST_NR] =
        { "Failed-Cell-List-NR", LIST(16384, "NR cell", SBC_TYPE_NR_CELL) },
    [SBC_IE_BROADCAST_EMPTY_AREA_LIST_5GS] =
        { "Broadcast-Empty-Area-List-5GS", LIST(65535, "RAN node", SBC_IE_GLOBAL_RAN_NODE_ID) },

    /* Warning areas. */
    [SBC_TYPE_CELLS] = { "ECGIList", LIST(65535, "cell", SBC_TYPE_CELL) },
    [SBC_TYPE_TAIS] = { "TAI-List-for-Warning", LIST(65535, "TAI", SBC_TYPE_TAI) },
    [SBC_TYPE_EAIS] = { "Emergency-Area-ID-List", LIST(65535, "emergency area", SBC_TYPE_EAI) },
    [SBC_TYPE_NR_CELLS] = { "NR-CGIList", LIST(16384, "NR cell", SBC_TYPE_NR_CELL) },
    [SBC_IE_WARNING_AREA_LIST] = { "Warning-Area-List", CHOICE(3,
        HAS("cell-ID-List", SBC_TYPE_CELLS),
        HAS("tracking-Area-List-for-Warning", SBC_TYPE_TAIS),
        HAS("emergency-Area-ID-List", SBC_TYPE_EAIS)) },
    [SBC_IE_WARNING_AREA_LIST_5GS] = { "Warning-Area-List-5GS", CHOICE(4,
        HAS("cell-ID-List", SBC_TYPE_CELLS),
        HAS("nR-CGIList", SBC_TYPE_NR_CELLS),
        HAS("tAIList-5GS", SBC_TYPE_5GS_TAI), /* one TAI, despite its name */
        HAS("emergencyAreaIDList", SBC_TYPE_EAIS)) },

    /* Where a broadcast was scheduled. */
    [SBC_TYPE_SCHEDULED_CELL] =
        { "CellId-Broadcast-List-Item", RECORD(HAS("eCGI", SBC_TYPE_CELL)) },
    [SBC_TYPE_SCHEDULED_CELLS] =
        { "CellId-Broadcast-List", LIST(65535, "cell", SBC_TYPE_SCHEDULED_CELL) },
    [SBC_TYPE_SCHEDULED_TAI] = { "TAI-Broadcast-List-Item", RECORD(
        HAS("tAI", SBC_TYPE_TAI),
        HAS("scheduledCellinTAI", SBC_TYPE_SCHEDULED_CELLS)) },
    [SBC_TYPE_SCHEDULED_TAIS] =
        { "TAI-Broadcast-List", LIST(65535, "TAI", SBC_TYPE_SCHEDULED_TAI) },
    [SBC_TYPE_SCHEDULED_EAI] = { "EmergencyAreaID-Broadcast-List-Item", RECORD(
        HAS("emergencyAreaID", SBC_TYPE_EAI),
        HAS("scheduledCellinEAI", SBC_TYPE_SCHEDULED_CELLS)) },
    [SBC_TYPE_SCHEDULED_EAIS] =
        { "EmergencyAreaID-Broadcast-List", LIST(65535, "emergency area", SBC_TYPE_SCHEDULED_EAI) },
    [SBC_IE_BROADCAST_SCHEDULED_AREA_LIST] = {
        "Broadcast-Scheduled-Area-List", .optional_count = 3, RECORD(
        MAY("cellId-Broadcast-List", SBC_TYPE_SCHEDULED_CELLS),
        MAY("tAI-Broadcast-List", SBC_TYPE_SCHEDULED_TAIS),
        MAY("emergencyAreaID-Broadcast-List", SBC_TYPE_SCHEDULED_EAIS)) },
    [SBC_TYPE_SCHEDULED_NR_CELL] =
        { "CellId-Broadcast-List-5GS-Item", RECORD(HAS("nR-CGI", SBC_TYPE_NR_CELL)) },
    [SBC_TYPE_SCHEDULED_NR_CELLS] =
        { "CellId-Broadcast-List-5GS", LIST(16776960, "NR cell", SBC_TYPE_SCHEDULED_NR_CELL) },
    [SBC_TYPE_SCHEDULED_NR_CELLS_IN_TAI] =
        { "ScheduledCellinTAI-5GS", LIST(65535, "NR cell", SBC_TYPE_SCHEDULED_NR_CELL) },
    [SBC_TYPE_SCHEDULED_5GS_TAI] = { "TAI-Broadcast-List-5GS-Item", RECORD(
        HAS("tAI-5GS", SBC_TYPE_5GS_TAI),
        HAS("scheduledCellinTAI-5GS", SBC_TYPE_SCHEDULED_NR_CELLS_IN_TAI)) },
    [SBC_TYPE_SCHEDULED_5GS_TAIS] =
        { "TAI-Broadcast-List-5GS", LIST(2048, "5GS TAI", SBC_TYPE_SCHEDULED_5GS_TAI) },
    [SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS] = {
        "Broadcast-Scheduled-Area-List-5GS", .optional_count = 3, RECORD(
        MAY("cellId-Broadcast-List-5GS", SBC_TYPE_SCHEDULED_NR_CELLS),
        MAY("tAI-Broadcast-List-5GS", SBC_TYPE_SCHEDULED_5GS_TAIS),
        MAY("emergencyAreaID-Broadcast-List", SBC_TYPE_SCHEDULED_EAIS)) },

    /* Where a broadcast was cancelled. */
    [SBC_TYPE_BROADCASTS] = { "NumberOfBroadcasts", NUMBER(0, 65535) },
    [SBC_TYPE_CANCELLED_CELL] =
        { "CellID-Cancelled-Item", RECORD(HAS("eCGI", SBC_TYPE_CELL), BROADCASTS) },
    [SBC_TYPE_CANCELLED_CELLS] =
        { "CellID-Cancelled-List", LIST(65535, "cell", SBC_TYPE_CANCELLED_CELL) },
    [SBC_TYPE_CANCELLED_TAI] = { "TAI-Cancelled-List-Item", RECORD(
        HAS("tAI", SBC_TYPE_TAI),
        HAS("cancelledCellinTAI", SBC_TYPE_CANCELLED_CELLS)) },
    [SBC_TYPE_CANCELLED_TAIS] =
        { "TAI-Cancelled-List", LIST(65535, "TAI", SBC_TYPE_CANCELLED_TAI) },
    [SBC_TYPE_CANCELLED_EAI] = { "EmergencyAreaID-Cancelled-Item", RECORD(
        HAS("emergencyAreaID", SBC_TYPE_EAI),
        HAS("cancelledCellinEAI", SBC_TYPE_CANCELLED_CELLS)) },
    [SBC_TYPE_CANCELLED_EAIS] =
        { "EmergencyAreaID-Cancelled-List", LIST(65535, "emergency area", SBC_TYPE_CANCELLED_EAI) },
    [SBC_IE_BROADCAST_CANCELLED_AREA_LIST] = {
        "Broadcast-Cancelled-Area-List", .optional_count = 3, RECORD(
        MAY("cellID-Cancelled-List", SBC_TYPE_CANCELLED_CELLS),
        MAY("tAI-Cancelled-List", SBC_TYPE_CANCELLED_TAIS),
        MAY("emergencyAreaID-Cancelled-List", SBC_TYPE_CANCELLED_EAIS)) },
    [SBC_TYPE_CANCELLED_NR_CELL] =
        { "CellID-Cancelled-List-5GS-Item", RECORD(HAS("nR-CGI", SBC_TYPE_NR_CELL), BROADCASTS) },
    [SBC_TYPE_CANCELLED_NR_CELLS] =
        { "CellID-Cancelled-List-5GS", LIST(16776960, "NR cell", SBC_TYPE_CANCELLED_NR_CELL) },
    [SBC_TYPE_CANCELLED_NR_CELLS_IN_TAI] =
        { "CancelledCellinTAI-5GS", LIST(65535, "NR cell", SBC_TYPE_CANCELLED_NR_CELL) },
    [SBC_TYPE_CANCELLED_5GS_TAI] = { "TAI-Cancelled-List-5GS-Item", RECORD(
        HAS("tAI-5GS", SBC_TYPE_5GS_TAI),
        HAS("cancelledCellinTAI-5GS", SBC_TYPE_CANCELLED_NR_CELLS_IN_TAI)) },
    [SBC_TYPE_CANCELLED_5GS_TAIS] =
        { "TAI-Cancelled-List-5GS", LIST(2048, "5GS TAI", SBC_TYPE_CANCELLED_5GS_TAI) },
    [SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS] = {
        "Broadcast-Cancelled-Area-List-5GS", .optional_count = 3, RECORD(
        MAY("cellID-Cancelled-List-5GS", SBC_TYPE_CANCELLED_NR_CELLS),
        MAY("tAI-Cancelled-List-5GS", SBC_TYPE_CANCELLED_5GS_TAIS),
        MAY("emergencyAreaID-Cancelled-List", SBC_TYPE_CANCELLED_EAIS)) },

    /* Errors. */
    [SBC_IE_CAUSE] = { "Cause", NUMBER(0, 255), .labels = causes },
    [SBC_TYPE_PROCEDURE_CODE] = { "ProcedureCode", NUMBER(0, 255), .labels = procedures },
    [SBC_TYPE_TRIGGERING_MESSAGE] = { "TriggeringMessage", NUMBER(0, 3), .labels = triggers },
    [SBC_TYPE_CRITICALITY] = { "Criticality", NUMBER(0, 2), .labels = criticalities },
    [SBC_TYPE_IE_ID] = { "ProtocolIE-ID", NUMBER(0, 65535) },
    [SBC_TYPE_TYPE_OF_ERROR] =
        { "TypeOfError", NUMBER(0, 1), .extensible = true, .labels = errors },
    [SBC_TYPE_DIAGNOSIS] = { "CriticalityDiagnostics-IE-List-Item", RECORD(
        HAS("iECriticality", SBC_TYPE_CRITICALITY),
        HAS("iE-ID", SBC_TYPE_IE_ID),
        HAS("typeOfError", SBC_TYPE_TYPE_OF_ERROR)) },
    [SBC_TYPE_DIAGNOSES] =
        { "CriticalityDiagnostics-IE-List", LIST(256, "IE", SBC_TYPE_DIAGNOSIS) },
    [SBC_IE_CRITICALITY_DIAGNOSTICS] = { "Criticality-Diagnostics", .optional_count = 4, RECORD(
        MAY("procedureCode", SBC_TYPE_PROCEDURE_CODE),
        MAY("triggeringMessage", SBC_TYPE_TRIGGERING_MESSAGE),
        MAY("procedureCriticality", SBC_TYPE_CRITICALITY),
        MAY("iE-CriticalityDiagnostics", SBC_TYPE_DIAGNOSES)) },
};
/* clang-format on */
