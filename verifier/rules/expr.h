/* A compiled expression. expr/ evaluates it; rules/vocabulary.h has the words that make it. */
#pragma once

#include "sbcap/schema.h"

typedef enum {
    SBC_TYPE_TRUTH,
    SBC_TYPE_NUMBER,
    SBC_TYPE_TEXT,
    SBC_TYPE_PLACES, /* a set of cells, TAIs, emergency areas or eNBs, or an area */
    SBC_TYPE_NUMBERS,
    SBC_TYPE_RANGE,
} SbcExprType;

/* How reports write a number, or the numbers of a set. */
typedef enum {
    SBC_NOTATION_DECIMAL,
    SBC_NOTATION_HEX,
    SBC_NOTATION_OCTET,
    SBC_NOTATION_SECONDS,
    SBC_NOTATION_PAGES,
    SBC_NOTATION_BROADCASTS,
    SBC_NOTATION_ITEMS,
    SBC_NOTATION_CODE,
    SBC_NOTATION_UPDATE,
    SBC_NOTATION_SCOPE,
    SBC_NOTATION_REFERENCE,
    SBC_NOTATION_CAUSE,
    SBC_NOTATION_IE,
    SBC_NOTATION_CRITICALITY,
    SBC_NOTATION_ERROR,
    SBC_NOTATION_TRUTH,
} SbcNotation;

/* What can be read of a message beside its IEs. */
typedef enum {
    SBC_FIELD_IE,
    SBC_FIELD_FRAME,
    SBC_FIELD_TIME,
    SBC_FIELD_REFERENCE,
    SBC_FIELD_ADDITIONAL_LANGUAGE,
    SBC_FIELD_PUBLIC_WARNING,
    SBC_FIELD_SCOPE,
    SBC_FIELD_CODE,
    SBC_FIELD_UPDATE_NUMBER,
    SBC_FIELD_PERIOD,
    SBC_FIELD_PAGES,
    SBC_FIELD_READABLE,
    SBC_FIELD_LANGUAGE,
    SBC_FIELD_VALID_SCHEME,
    SBC_FIELD_AREA,
    SBC_FIELD_SHARE,
    SBC_FIELD_CELLS,
    SBC_FIELD_REPORTED_TAIS,
    SBC_FIELD_IDLE,
    SBC_FIELD_DIAGNOSED_COUNT,
    SBC_FIELD_DIAGNOSED_IE,
    SBC_FIELD_DIAGNOSED_CRITICALITY,
    SBC_FIELD_DIAGNOSED_ERROR,
    SBC_FIELD_ODD_IES,
} SbcExprField;

typedef enum {
    SBC_SETTING_PERIOD,
    SBC_SETTING_BROADCASTS,
    SBC_SETTING_NEW_PERIOD,
    SBC_SETTING_NEW_BROADCASTS,
    SBC_SETTING_CELLS,
    SBC_SETTING_NEW_CELLS,
    SBC_SETTING_STOP_CELLS,
    SBC_SETTING_TAIS,
    SBC_SETTING_TEXT,
    SBC_SETTING_LANGUAGE,
    SBC_SETTING_GS,
    SBC_SETTING_TIMEOUT,
    SBC_SETTING_CONTINUOUS, /* this and the rest are of the CAP block of the step's start */
    SBC_SETTING_DURATION,
    SBC_SETTING_EXPIRES,
} SbcSettingKey;

typedef enum {
    /* Leaves. */
    SBC_OP_CONSTANT,
    SBC_OP_FIELD,
    SBC_OP_SETTING,
    SBC_OP_ITERATION,
    /* About the step in `step`. */
    SBC_OP_SEEN,
    SBC_OP_ACCEPTED,
    SBC_OP_RUNNING,
    SBC_OP_TOGETHER,
    /* About the IE in `ie` of the step in `step`. */
    SBC_OP_HAS,
    SBC_OP_HAVING,
    SBC_OP_UNDECODABLE,
    /* These can give an answer though an operand is unknown. */
    SBC_OP_OR,
    SBC_OP_AND,
    SBC_OP_IF,
    SBC_OP_KNOWN,
    /* Comparisons. */
    SBC_OP_EQUAL,
    SBC_OP_UNEQUAL,
    SBC_OP_LESS,
    SBC_OP_AT_MOST,
    SBC_OP_MORE,
    SBC_OP_AT_LEAST,
    SBC_OP_IN,
    SBC_OP_COVERS,
    SBC_OP_OVERLAPS,
    /* The rest. */
    SBC_OP_NOT,
    SBC_OP_RANGE,
    SBC_OP_AROUND,
    SBC_OP_PLUS,
    SBC_OP_MINUS,
    SBC_OP_TIMES,
    SBC_OP_DIVIDE,
    SBC_OP_FLOOR,
    SBC_OP_COMMON,
    SBC_OP_COUNT,
    SBC_OP_ENBS,
    SBC_OP_OWNERS,
    SBC_OP_CELLS_OF,
    SBC_OP_ADDITIONAL,
} SbcOp;

static inline bool sbc_op_compares(SbcOp op)
{
    return op >= SBC_OP_EQUAL && op <= SBC_OP_OVERLAPS;
}

/* Sorted and distinct. */
typedef struct {
    const uint64_t *items;
    size_t count;
} SbcNumbers;

enum {
    SBC_THIS_STEP = -1,
    SBC_NO_STEP = -2,
};

/* Where the case's iterations lack a column. */
#define SBC_NO_COLUMN SIZE_MAX

typedef struct SbcExpr SbcExpr;
struct SbcExpr {
    SbcOp op;
    SbcExprType type;
    SbcNotation notation;
    const SbcExpr *operands[3];
    const char *source; /* as it was written: `source_length` characters */
    int source_length;

    int step;   /* a step's index, or SBC_THIS_STEP */
    SbcIeId ie; /* the IE that it reads, if any */
    union {
        SbcExprField field;
        SbcSettingKey setting;
        size_t column; /* of the iteration table */
        double number;
        const char *text;
        SbcNumbers numbers;
    };
};
