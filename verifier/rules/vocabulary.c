#include "rules/vocabulary.h"

#include "rules/notation.h"

#define TRUTH SBC_TYPE_TRUTH, SBC_NOTATION_TRUTH
#define NUMBER(notation) SBC_TYPE_NUMBER, SBC_NOTATION_##notation
#define TEXT SBC_TYPE_TEXT, SBC_NOTATION_DECIMAL
#define PLACES SBC_TYPE_PLACES, SBC_NOTATION_DECIMAL

static const SbcFieldWord fields[] = {
    { "frame", SBC_FIELD_FRAME, SBC_IE_NONE, NUMBER(DECIMAL) },
    { "time", SBC_FIELD_TIME, SBC_IE_NONE, NUMBER(SECONDS) },
    { "identifier", SBC_FIELD_IE, SBC_IE_MESSAGE_IDENTIFIER, NUMBER(DECIMAL) },
    { "additional-language", SBC_FIELD_ADDITIONAL_LANGUAGE, SBC_IE_MESSAGE_IDENTIFIER, TRUTH },
    { "public-warning", SBC_FIELD_PUBLIC_WARNING, SBC_IE_MESSAGE_IDENTIFIER, TRUTH },
    { "serial", SBC_FIELD_IE, SBC_IE_SERIAL_NUMBER, NUMBER(HEX) },
    { "scope", SBC_FIELD_SCOPE, SBC_IE_SERIAL_NUMBER, NUMBER(SCOPE) },
    { "code", SBC_FIELD_CODE, SBC_IE_SERIAL_NUMBER, NUMBER(CODE) },
    { "update-number", SBC_FIELD_UPDATE_NUMBER, SBC_IE_SERIAL_NUMBER, NUMBER(UPDATE) },
    { "reference", SBC_FIELD_REFERENCE, SBC_IE_SERIAL_NUMBER, NUMBER(REFERENCE) },
    { "period", SBC_FIELD_PERIOD, SBC_IE_REPETITION_PERIOD, NUMBER(SECONDS) },
    { "broadcasts", SBC_FIELD_IE, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED, NUMBER(BROADCASTS) },
    { "text", SBC_FIELD_IE, SBC_IE_WARNING_MESSAGE_CONTENT, TEXT },
    { "pages", SBC_FIELD_PAGES, SBC_IE_WARNING_MESSAGE_CONTENT, NUMBER(PAGES) },
    { "readable", SBC_FIELD_READABLE, SBC_IE_WARNING_MESSAGE_CONTENT, TRUTH },
    { "language", SBC_FIELD_LANGUAGE, SBC_IE_DATA_CODING_SCHEME, TEXT },
    { "valid-scheme", SBC_FIELD_VALID_SCHEME, SBC_IE_DATA_CODING_SCHEME, TRUTH },
    { "area", SBC_FIELD_AREA, SBC_IE_WARNING_AREA_LIST, PLACES },
    { "share", SBC_FIELD_SHARE, SBC_IE_WARNING_AREA_LIST, PLACES },
    { "reported-tais", SBC_FIELD_REPORTED_TAIS, SBC_IE_NONE, PLACES },
    { "idle", SBC_FIELD_IDLE, SBC_IE_BROADCAST_EMPTY_AREA_LIST, TRUTH },
    { "cells", SBC_FIELD_CELLS, SBC_IE_NONE, PLACES }, /* see sbc_cells_ie() */
    { "diagnosed-count", SBC_FIELD_DIAGNOSED_COUNT, SBC_IE_CRITICALITY_DIAGNOSTICS, NUMBER(ITEMS) },
    { "diagnosed-ie", SBC_FIELD_DIAGNOSED_IE, SBC_IE_CRITICALITY_DIAGNOSTICS, NUMBER(IE) },
    { "diagnosed-criticality", SBC_FIELD_DIAGNOSED_CRITICALITY, SBC_IE_CRITICALITY_DIAGNOSTICS,
      NUMBER(CRITICALITY) },
    { "diagnosed-error", SBC_FIELD_DIAGNOSED_ERROR, SBC_IE_CRITICALITY_DIAGNOSTICS, NUMBER(ERROR) },
    { "odd-ies", SBC_FIELD_ODD_IES, SBC_IE_NONE, SBC_TYPE_NUMBERS, SBC_NOTATION_IE },
};

/* An IE that is not here compares as its octets, which count as text. */
static const struct {
    SbcExprType type;
    SbcNotation notation;
} ie_types[SBC_IE_LIMIT] = {
    [SBC_IE_CAUSE] = { NUMBER(CAUSE) },
    [SBC_IE_DATA_CODING_SCHEME] = { NUMBER(OCTET) },
    [SBC_IE_MESSAGE_IDENTIFIER] = { NUMBER(DECIMAL) },
    [SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED] = { NUMBER(BROADCASTS) },
    [SBC_IE_REPETITION_PERIOD] = { NUMBER(SECONDS) },
    [SBC_IE_EXTENDED_REPETITION_PERIOD] = { NUMBER(SECONDS) },
    [SBC_IE_SERIAL_NUMBER] = { NUMBER(HEX) },
    [SBC_IE_WARNING_TYPE] = { NUMBER(HEX) },
    [SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR] = { NUMBER(TRUTH) },
    [SBC_IE_SEND_WRITE_REPLACE_WARNING_INDICATION] = { NUMBER(TRUTH) },
    [SBC_IE_SEND_STOP_WARNING_INDICATION] = { NUMBER(TRUTH) },
    [SBC_IE_STOP_ALL_INDICATOR] = { NUMBER(TRUTH) },
    [SBC_IE_RAT_SELECTOR_5GS] = { NUMBER(TRUTH) },
    [SBC_IE_TEST_FLAG_5GS] = { NUMBER(TRUTH) },
};

static const SbcSettingWord settings[] = {
    { "period", SBC_SETTING_PERIOD, NUMBER(SECONDS) },
    { "broadcasts", SBC_SETTING_BROADCASTS, NUMBER(BROADCASTS) },
    { "new_period", SBC_SETTING_NEW_PERIOD, NUMBER(SECONDS) },
    { "new_broadcasts", SBC_SETTING_NEW_BROADCASTS, NUMBER(BROADCASTS) },
    { "cells", SBC_SETTING_CELLS, PLACES },
    { "new_cells", SBC_SETTING_NEW_CELLS, PLACES },
    { "stop_cells", SBC_SETTING_STOP_CELLS, PLACES },
    { "tais", SBC_SETTING_TAIS, PLACES },
    { "text", SBC_SETTING_TEXT, TEXT },
    { "language", SBC_SETTING_LANGUAGE, TEXT },
    { "gs", SBC_SETTING_GS, NUMBER(SCOPE) },
    { "timeout", SBC_SETTING_TIMEOUT, NUMBER(SECONDS) },
    { "continuous", SBC_SETTING_CONTINUOUS, TRUTH },
    { "duration", SBC_SETTING_DURATION, NUMBER(SECONDS) },
    { "expires", SBC_SETTING_EXPIRES, NUMBER(SECONDS) },
};

static const SbcFunctionWord functions[] = {
    { "seen", "s", SBC_OP_SEEN, SBC_TYPE_TRUTH },
    { "accepted", "s", SBC_OP_ACCEPTED, SBC_TYPE_TRUTH },
    { "running", "s", SBC_OP_RUNNING, SBC_TYPE_TRUTH },
    { "together", "s", SBC_OP_TOGETHER, SBC_TYPE_TRUTH },
    { "has", "i", SBC_OP_HAS, SBC_TYPE_TRUTH },
    { "having", "i", SBC_OP_HAVING, SBC_TYPE_NUMBER },
    { "undecodable", "i", SBC_OP_UNDECODABLE, SBC_TYPE_TRUTH },
    { "if", "t**", SBC_OP_IF, SBC_TYPE_TRUTH }, /* its type is that of its branches */
    { "known", "*", SBC_OP_KNOWN, SBC_TYPE_TRUTH },
    { "around", "nn", SBC_OP_AROUND, SBC_TYPE_RANGE },
    { "floor", "n", SBC_OP_FLOOR, SBC_TYPE_NUMBER },
    { "count", "c", SBC_OP_COUNT, SBC_TYPE_NUMBER },
    { "enbs", "p", SBC_OP_ENBS, SBC_TYPE_PLACES },
    { "owners", "pp", SBC_OP_OWNERS, SBC_TYPE_PLACES },
    { "cells-of", "pp", SBC_OP_CELLS_OF, SBC_TYPE_PLACES },
    { "additional", "n", SBC_OP_ADDITIONAL, SBC_TYPE_NUMBERS },
};

SbcIeId sbc_ie_word(const char *name, SbcNearest *nearest)
{
    SbcIeId id = sbc_ie_named(name);
    for (unsigned i = 0; !id && nearest && i < SBC_IE_LIMIT; i++) {
        if (sbc_ie_name(i))
            sbc_nearest_offer(nearest, sbc_ie_name(i));
    }
    return id;
}

/* Whether a word is the name; if not, `nearest` gets it. */
static bool is_named(const char *word, const char *name, SbcNearest *nearest)
{
    if (g_str_equal(word, name))
        return true;
    if (nearest)
        sbc_nearest_offer(nearest, word);
    return false;
}

bool sbc_field_word(const char *name, SbcFieldWord *word, SbcNearest *nearest)
{
    for (size_t i = 0; i < G_N_ELEMENTS(fields); i++) {
        if (is_named(fields[i].name, name, nearest)) {
            *word = fields[i];
            return true;
        }
    }
    SbcIeId ie = sbc_ie_word(name, nearest);
    bool octets = ie_types[ie].type == SBC_TYPE_TRUTH;
    *word = (SbcFieldWord){ name, SBC_FIELD_IE, ie, octets ? SBC_TYPE_TEXT : ie_types[ie].type,
                            ie_types[ie].notation };
    if (sbc_ie_lists_places(ie))
        word->type = SBC_TYPE_PLACES;
    return ie != SBC_IE_NONE;
}

const SbcSettingWord *sbc_setting_word(const char *name, SbcNearest *nearest)
{
    for (size_t i = 0; i < G_N_ELEMENTS(settings); i++) {
        if (is_named(settings[i].name, name, nearest))
            return &settings[i];
    }
    return NULL;
}

const SbcFunctionWord *sbc_function_word(const char *name, SbcNearest *nearest)
{
    for (size_t i = 0; i < G_N_ELEMENTS(functions); i++) {
        if (is_named(functions[i].name, name, nearest))
            return &functions[i];
    }
    return NULL;
}

bool sbc_constant_word(const char *name, SbcExpr *constant, SbcNearest *nearest)
{
    static const SbcNotation named[] = { SBC_NOTATION_TRUTH, SBC_NOTATION_CAUSE,
                                         SBC_NOTATION_CRITICALITY, SBC_NOTATION_ERROR };
    for (size_t i = 0; i < G_N_ELEMENTS(named); i++) {
        for (unsigned value = 0; sbc_number_name(value, named[i]); value++) {
            if (!is_named(sbc_number_name(value, named[i]), name, nearest))
                continue;
            constant->op = SBC_OP_CONSTANT;
            constant->type = named[i] == SBC_NOTATION_TRUTH ? SBC_TYPE_TRUTH : SBC_TYPE_NUMBER;
            constant->notation = named[i];
            constant->number = value;
            return true;
        }
    }
    return false;
}

const char *sbc_type_name(SbcExprType type)
{
    static const char *const names[] = {
        [SBC_TYPE_TRUTH] = "a condition",
        [SBC_TYPE_NUMBER] = "a number",
        [SBC_TYPE_TEXT] = "a text",
        [SBC_TYPE_PLACES] = "a set of places",
        [SBC_TYPE_NUMBERS] = "a set of numbers",
        [SBC_TYPE_RANGE] = "a range",
    };
    return names[type];
}
