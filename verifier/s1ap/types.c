#include "s1ap/types.h"

#include "per/table.h"
#include "sbcap/types.h"

#define T(type) (&(type))
#define SHARED(id) sbc_types[SBC_##id]
#define ENUMERATED(count) NUMBER(0, (count)-1), .extensible = true

/* Rows read better than what the formatter makes of them. */
/* clang-format off */

/* Unlike that of SBc-AP, it has an extension bit: so every type that holds one is S1AP's own. */
static const SbcType tai = { "TAI",
    RECORD(HAS("pLMNidentity", SHARED(TYPE_PLMN)), HAS("tAC", SHARED(TYPE_TAC))),
    .tag = SBC_TAG_TAI };
static const SbcType restart_tais = { "TAIListForRestart", LIST(2048, "TAI", tai) };
static const SbcType warning_tais = { "TAIListforWarning", LIST(65535, "TAI", tai) };
static const SbcType warning_area = { "WarningAreaList", CHOICE(3,
    HAS("cellIDList", SHARED(TYPE_CELLS)),
    HAS("trackingAreaListforWarning", warning_tais),
    HAS("emergencyAreaIDList", SHARED(TYPE_EAIS))) };
static const SbcType period = { "RepetitionPeriod", NUMBER(0, SBC_S1_LONGEST_PERIOD) };

/* An eNB's report is a choice of the three lists of which that of the MME is a record. */
static const SbcType completed_tai = { "TAI-Broadcast-Item", RECORD(
    HAS("tAI", tai),
    HAS("completedCellinTAI", SHARED(TYPE_SCHEDULED_CELLS))) };
static const SbcType completed_tais = { "TAI-Broadcast", LIST(65535, "TAI", completed_tai) };
static const SbcType completed = { "BroadcastCompletedAreaList", CHOICE(3,
    HAS("cellID-Broadcast", SHARED(TYPE_SCHEDULED_CELLS)),
    HAS("tAI-Broadcast", completed_tais),
    HAS("emergencyAreaID-Broadcast", SHARED(TYPE_SCHEDULED_EAIS))) };
static const SbcType cancelled_tai = { "TAI-Cancelled-Item", RECORD(
    HAS("tAI", tai),
    HAS("cancelledCellinTAI", SHARED(TYPE_CANCELLED_CELLS))) };
static const SbcType cancelled_tais = { "TAI-Cancelled", LIST(65535, "TAI", cancelled_tai) };
static const SbcType cancelled = { "BroadcastCancelledAreaList", CHOICE(3,
    HAS("cellID-Cancelled", SHARED(TYPE_CANCELLED_CELLS)),
    HAS("tAI-Cancelled", cancelled_tais),
    HAS("emergencyAreaID-Cancelled", SHARED(TYPE_CANCELLED_EAIS))) };

/* The setup. */
static const SbcType plmns = { "BPLMNs", LIST(6, "PLMN", SHARED(TYPE_PLMN)) };
static const SbcType supported_ta = { "SupportedTAs-Item", RECORD(
    HAS("tAC", SHARED(TYPE_TAC)),
    HAS("broadcastPLMNs", plmns)) };
static const SbcType supported_tas = { "SupportedTAs", LIST(256, "TA", supported_ta) };
static const SbcType paging_drx = { "PagingDRX", ENUMERATED(4) };
static const SbcType capacity = { "RelativeMMECapacity", NUMBER(0, 255) };

/* Errors. */
static const SbcType radio_cause = { "CauseRadioNetwork", ENUMERATED(36) };
static const SbcType transport_cause = { "CauseTransport", ENUMERATED(2) };
static const SbcType nas_cause = { "CauseNas", ENUMERATED(4) };
static const SbcType protocol_cause = { "CauseProtocol", ENUMERATED(7) };
static const SbcType misc_cause = { "CauseMisc", ENUMERATED(6) };
static const SbcType cause = { "Cause", CHOICE(5,
    HAS("radioNetwork", radio_cause),
    HAS("transport", transport_cause),
    HAS("nas", nas_cause),
    HAS("protocol", protocol_cause),
    HAS("misc", misc_cause)) };

/* The labels end at the first gap, so the codes have none. */
const SbcType sbc_s1_procedure_code = { "ProcedureCode", NUMBER(0, 255) };
static const SbcType trigger = { "TriggeringMessage", NUMBER(0, 2) };
static const SbcType diagnostics = { "CriticalityDiagnostics", .optional_count = 4, RECORD(
    MAY("procedureCode", sbc_s1_procedure_code),
    MAY("triggeringMessage", trigger),
    MAY("procedureCriticality", SHARED(TYPE_CRITICALITY)),
    MAY("iEsCriticalityDiagnostics", SHARED(TYPE_DIAGNOSES))) };

#define LIKE(twin) { &sbc_types[SBC_IE_##twin], SBC_IE_##twin }
#define OWN(type, twin) { &(type), SBC_IE_##twin }

/* Which IE is which twin. */
static const struct {
    const SbcType *type;
    SbcIeId twin;
} ies[SBC_S1_IE_LIMIT] = {
    [SBC_S1_MESSAGE_IDENTIFIER] = LIKE(MESSAGE_IDENTIFIER),
    [SBC_S1_SERIAL_NUMBER] = LIKE(SERIAL_NUMBER),
    [SBC_S1_WARNING_AREA_LIST] = OWN(warning_area, WARNING_AREA_LIST),
    [SBC_S1_REPETITION_PERIOD] = OWN(period, REPETITION_PERIOD),
    [SBC_S1_EXTENDED_REPETITION_PERIOD] = LIKE(EXTENDED_REPETITION_PERIOD),
    [SBC_S1_NUMBER_OF_BROADCAST_REQUEST] = LIKE(NUMBER_OF_BROADCASTS_REQUESTED),
    [SBC_S1_WARNING_TYPE] = LIKE(WARNING_TYPE),
    [SBC_S1_WARNING_SECURITY_INFO] = LIKE(WARNING_SECURITY_INFORMATION),
    [SBC_S1_DATA_CODING_SCHEME] = LIKE(DATA_CODING_SCHEME),
    [SBC_S1_WARNING_MESSAGE_CONTENTS] = LIKE(WARNING_MESSAGE_CONTENT),
    [SBC_S1_CONCURRENT_WARNING_MESSAGE_INDICATOR] = LIKE(CONCURRENT_WARNING_MESSAGE_INDICATOR),
    [SBC_S1_WARNING_AREA_COORDINATES] = LIKE(WARNING_AREA_COORDINATES),
    [SBC_S1_KILL_ALL_WARNING_MESSAGES] = LIKE(STOP_ALL_INDICATOR),
    [SBC_S1_BROADCAST_COMPLETED_AREA_LIST] = OWN(completed, BROADCAST_SCHEDULED_AREA_LIST),
    [SBC_S1_BROADCAST_CANCELLED_AREA_LIST] = OWN(cancelled, BROADCAST_CANCELLED_AREA_LIST),
    [SBC_S1_GLOBAL_ENB_ID] = LIKE(GLOBAL_ENB_ID),
    [SBC_S1_ECGI_LIST_FOR_RESTART] = LIKE(RESTARTED_CELL_LIST),
    [SBC_S1_TAI_LIST_FOR_RESTART] = OWN(restart_tais, LIST_OF_TAIS_RESTART),
    [SBC_S1_EMERGENCY_AREA_ID_LIST_FOR_RESTART] = LIKE(LIST_OF_EAIS_RESTART),
    [SBC_S1_PWS_FAILED_ECGI_LIST] = LIKE(FAILED_CELL_LIST),
    [SBC_S1_SUPPORTED_TAS] = OWN(supported_tas, LIST_OF_TAIS),
    [SBC_S1_CRITICALITY_DIAGNOSTICS] = OWN(diagnostics, CRITICALITY_DIAGNOSTICS),
    [SBC_S1_CAUSE] = OWN(cause, NONE),
    [SBC_S1_DEFAULT_PAGING_DRX] = OWN(paging_drx, NONE),
    [SBC_S1_RELATIVE_MME_CAPACITY] = OWN(capacity, NONE),
};
/* clang-format on */

const SbcType *sbc_s1_ie_type(unsigned id)
{
    return id < SBC_S1_IE_LIMIT ? ies[id].type : NULL;
}

SbcIeId sbc_s1_twin(unsigned id)
{
    return id < SBC_S1_IE_LIMIT ? ies[id].twin : SBC_IE_NONE;
}

SbcS1IeId sbc_s1_id_of(SbcIeId twin)
{
    for (SbcS1IeId id = 0; twin && id < SBC_S1_IE_LIMIT; id++) {
        if (ies[id].twin == twin)
            return id;
    }
    return 0;
}
