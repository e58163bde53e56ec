/* The IEs of S1AP that matter for warnings (TS 36.413 9.3.4, 9.3.6), and their twins in SBc-AP. */
#pragma once

#include "per/type.h"
#include "sbcap/ie_ids.h"

typedef enum {
    SBC_S1_CAUSE = 2,
    SBC_S1_CRITICALITY_DIAGNOSTICS = 58,
    SBC_S1_GLOBAL_ENB_ID = 59,
    SBC_S1_SUPPORTED_TAS = 64,
    SBC_S1_RELATIVE_MME_CAPACITY = 87,
    SBC_S1_SERVED_GUMMEIS = 105, /* skipped by its length */
    SBC_S1_MESSAGE_IDENTIFIER = 111,
    SBC_S1_SERIAL_NUMBER = 112,
    SBC_S1_WARNING_AREA_LIST = 113,
    SBC_S1_REPETITION_PERIOD = 114,
    SBC_S1_NUMBER_OF_BROADCAST_REQUEST = 115,
    SBC_S1_WARNING_TYPE = 116,
    SBC_S1_WARNING_SECURITY_INFO = 117,
    SBC_S1_DATA_CODING_SCHEME = 118,
    SBC_S1_WARNING_MESSAGE_CONTENTS = 119,
    SBC_S1_BROADCAST_COMPLETED_AREA_LIST = 120,
    SBC_S1_DEFAULT_PAGING_DRX = 137,
    SBC_S1_BROADCAST_CANCELLED_AREA_LIST = 141,
    SBC_S1_CONCURRENT_WARNING_MESSAGE_INDICATOR = 142,
    SBC_S1_EXTENDED_REPETITION_PERIOD = 144,
    SBC_S1_ECGI_LIST_FOR_RESTART = 182,
    SBC_S1_TAI_LIST_FOR_RESTART = 188,
    SBC_S1_EMERGENCY_AREA_ID_LIST_FOR_RESTART = 190,
    SBC_S1_KILL_ALL_WARNING_MESSAGES = 191,
    SBC_S1_PWS_FAILED_ECGI_LIST = 222,
    SBC_S1_WARNING_AREA_COORDINATES = 286,
    SBC_S1_IE_LIMIT,
} SbcS1IeId;

enum {
    SBC_S1_LONGEST_PERIOD = 4095, /* SBc-AP's 4096 becomes this (TS 29.168 4.4.5) */
};

/* NULL for an id that is skipped by its length. Many are SBc-AP's own types, under its names. */
const SbcType *sbc_s1_ie_type(unsigned id);

extern const SbcType sbc_s1_procedure_code;

/* The IE of SBc-AP that carries the same value, or SBC_IE_NONE. SupportedTAs counts as a
 * List-of-TAIs, with a TAI for each pair of PLMN and TAC. */
SbcIeId sbc_s1_twin(unsigned id);

/* The reverse; 0 if there is none. */
SbcS1IeId sbc_s1_id_of(SbcIeId twin);
