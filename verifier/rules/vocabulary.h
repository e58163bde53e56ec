/* The words of expressions, and their types. */
#pragma once

#include "base/text.h"
#include "rules/expr.h"
#include "sbcap/message.h"

typedef struct {
    const char *name;
    SbcExprField field;
    SbcIeId ie; /* the IE that it comes from; SBC_IE_NONE if it does not depend on one */
    SbcExprType type;
    SbcNotation notation;
} SbcFieldWord;

typedef struct {
    const char *name;
    SbcSettingKey key;
    SbcExprType type;
    SbcNotation notation;
} SbcSettingWord;

typedef struct {
    const char *name;
    /* A letter an argument: s step, i IE, t truth, n number, p places, c any set, * anything. */
    const char *arguments;
    SbcOp op;
    SbcExprType type;
} SbcFunctionWord;

/* Each fails with false or NULL, and has then offered its words to `nearest`. */
bool sbc_field_word(const char *name, SbcFieldWord *word, SbcNearest *nearest);
const SbcSettingWord *sbc_setting_word(const char *name, SbcNearest *nearest);
const SbcFunctionWord *sbc_function_word(const char *name, SbcNearest *nearest);

/* yes, no, a cause, a criticality or a type of error. */
bool sbc_constant_word(const char *name, SbcExpr *constant, SbcNearest *nearest);

SbcIeId sbc_ie_word(const char *name, SbcNearest *nearest);

const char *sbc_type_name(SbcExprType type);
