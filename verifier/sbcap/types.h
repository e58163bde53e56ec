/* The one table of SBc-AP's types (TS 29.168 4.4.5). It drives decoding, encoding and display. */
#pragma once

#include "per/type.h"
#include "sbcap/ie_ids.h"

/* An index into the table. An IE's type has the IE's id, and the building blocks follow. */
typedef uint16_t SbcTypeId;

enum {
    SBC_TYPE_ABSENT = SBC_IE_NONE,
    SBC_TYPE_PLMN = SBC_IE_LIMIT,
    SBC_TYPE_TAC,
    SBC_TYPE_TAI,
    SBC_TYPE_TAIS,
    SBC_TYPE_5GS_TAC,
    SBC_TYPE_5GS_TAI,
    SBC_TYPE_EAI,
    SBC_TYPE_EAIS,
    SBC_TYPE_CELL_ID,
    SBC_TYPE_CELL,
    SBC_TYPE_CELLS,
    SBC_TYPE_NR_CELL_ID,
    SBC_TYPE_NR_CELL,
    SBC_TYPE_NR_CELLS,

    SBC_TYPE_MACRO_ENB_ID,
    SBC_TYPE_HOME_ENB_ID,
    SBC_TYPE_SHORT_MACRO_ENB_ID,
    SBC_TYPE_LONG_MACRO_ENB_ID,
    SBC_TYPE_ENB_ID,
    SBC_TYPE_NG_ENB,
    SBC_TYPE_GNB_ID_BITS,
    SBC_TYPE_GNB_ID,

    SBC_TYPE_SCHEDULED_CELL,
    SBC_TYPE_SCHEDULED_CELLS,
    SBC_TYPE_SCHEDULED_TAI,
    SBC_TYPE_SCHEDULED_TAIS,
    SBC_TYPE_SCHEDULED_EAI,
    SBC_TYPE_SCHEDULED_EAIS,
    SBC_TYPE_SCHEDULED_NR_CELL,
    SBC_TYPE_SCHEDULED_NR_CELLS,
    SBC_TYPE_SCHEDULED_NR_CELLS_IN_TAI,
    SBC_TYPE_SCHEDULED_5GS_TAI,
    SBC_TYPE_SCHEDULED_5GS_TAIS,

    SBC_TYPE_BROADCASTS,
    SBC_TYPE_CANCELLED_CELL,
    SBC_TYPE_CANCELLED_CELLS,
    SBC_TYPE_CANCELLED_TAI,
    SBC_TYPE_CANCELLED_TAIS,
    SBC_TYPE_CANCELLED_EAI,
    SBC_TYPE_CANCELLED_EAIS,
    SBC_TYPE_CANCELLED_NR_CELL,
    SBC_TYPE_CANCELLED_NR_CELLS,
    SBC_TYPE_CANCELLED_NR_CELLS_IN_TAI,
    SBC_TYPE_CANCELLED_5GS_TAI,
    SBC_TYPE_CANCELLED_5GS_TAIS,

    SBC_TYPE_PROCEDURE_CODE,
    SBC_TYPE_TRIGGERING_MESSAGE,
    SBC_TYPE_CRITICALITY,
    SBC_TYPE_IE_ID,
    SBC_TYPE_TYPE_OF_ERROR,
    SBC_TYPE_DIAGNOSIS,
    SBC_TYPE_DIAGNOSES,
    SBC_TYPE_LIMIT,
};

/* What a value stands for, where that is more than its form says. */
typedef enum {
    SBC_TAG_NONE,
    SBC_TAG_PLMN,
    SBC_TAG_EAI,
    /* The rest are records of a PLMN and an id. */
    SBC_TAG_CELL,
    SBC_TAG_TAI,
    SBC_TAG_ENB,
    SBC_TAG_NR_CELL,
    SBC_TAG_5GS_TAI,
    SBC_TAG_NG_ENB,
    SBC_TAG_GNB,
} SbcTag;

extern const SbcType sbc_types[SBC_TYPE_LIMIT];

/* NULL for an id that no message uses. */
static inline const SbcType *sbc_ie_type(unsigned id)
{
    return id < SBC_IE_LIMIT && sbc_types[id].name ? &sbc_types[id] : NULL;
}

/* The row of a type, or SBC_TYPE_ABSENT if it is NULL or of another table. */
static inline SbcTypeId sbc_type_id(const SbcType *type)
{
    size_t row = ((uintptr_t)type - (uintptr_t)sbc_types) / sizeof *type;
    return row < SBC_TYPE_LIMIT ? (SbcTypeId)row : SBC_TYPE_ABSENT;
}
