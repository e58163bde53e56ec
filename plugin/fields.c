#include "fields.h"

#include "base/text.h"
#include "cbs/meaning.h"

int sbc_hf[SBC_HF_LIMIT];
int sbc_ett[SBC_ETT_LIMIT];

static value_string message_names[SBC_KIND_LIMIT + 1];
static value_string scope_names[4 + 1];

#define FIELD(id, name, filter, type, display, strings, mask, help)                                \
    [id] = { &sbc_hf[id], { name, "sbcheck." filter, type, display, strings, mask, help, HFILL } }
#define TEXT(id, name, filter, help) FIELD(id, name, filter, FT_STRING, BASE_NONE, NULL, 0, help)
#define NUMBER(id, name, filter, help) FIELD(id, name, filter, FT_UINT32, BASE_DEC, NULL, 0, help)
#define LABEL(id, name, filter, help) FIELD(id, name, filter, FT_NONE, BASE_NONE, NULL, 0, help)
#define REAL(id, name, filter, help) FIELD(id, name, filter, FT_DOUBLE, BASE_NONE, NULL, 0, help)
#define TIME(id, name, filter, help)                                                               \
    FIELD(id, name, filter, FT_RELATIVE_TIME, BASE_NONE, NULL, 0, help)
#define LINK(id, name, filter, kind, help)                                                         \
    FIELD(id, name, filter, FT_FRAMENUM, BASE_NONE, FRAMENUM_TYPE(FT_FRAMENUM_##kind), 0, help)
#define BITS(id, name, filter, strings, mask)                                                      \
    FIELD(id, name, filter, FT_UINT16, BASE_DEC, strings, mask, NULL)
#define FLAG(id, name, filter, mask) FIELD(id, name, filter, FT_BOOLEAN, 16, NULL, mask, NULL)

static hf_register_info fields[SBC_HF_LIMIT] = {
    FIELD(SBC_HF_MESSAGE, "Message", "message", FT_UINT8, BASE_DEC, VALS(message_names), 0, NULL),
    TEXT(SBC_HF_SENDER, "Sender", "sender", "CBC or MME"),
    TEXT(SBC_HF_CASE, "Judged as", "case", "The test case of this part, or \"" SBC_NO_CASE "\""),
    TEXT(SBC_HF_CAPTURE_VERDICT, "Verdict of the capture", "capture_verdict",
         "The worst of all runs: pass, inconclusive, fail or error"),

    NUMBER(SBC_HF_RUN, "Run", "run", "One execution of the case, counted from 1"),
    TEXT(SBC_HF_TEST_CASE, "Test case", "test_case", NULL),
    NUMBER(SBC_HF_ITERATION, "Iteration", "iteration", NULL),
    NUMBER(SBC_HF_OPTION, "Option", "option", "Which of the case's alternatives the run took"),
    TEXT(SBC_HF_STEP, "Step", "step", "The message's step in the case's flow"),
    TEXT(SBC_HF_VERDICT, "Verdict", "verdict", "Of the run: pass, inconclusive, fail or error"),
    TEXT(SBC_HF_SATISFIES, "Satisfies", "satisfies", "A case that the run would pass"),
    TEXT(SBC_HF_ACCOUNT, "Account", "account",
         "What the message is: step, explained, other-alert or stray"),
    TEXT(SBC_HF_ACCOUNT_REASON, "Reason", "account_reason", "Why the message has that account"),
    TEXT(SBC_HF_UNJUDGED, "Not judged", "unjudged", "Why no run has taken the message"),

    LABEL(SBC_HF_TABLE, "IE table", "table", "What the step demands of each IE"),
    TEXT(SBC_HF_ROW, "Row", "row", "The IE of a row of the table"),
    TEXT(SBC_HF_ROW_INCLUDED, "Included", "row.included", "yes, no, should or may"),
    TEXT(SBC_HF_ROW_EXPECTED, "Expected", "row.expected", NULL),
    TEXT(SBC_HF_ROW_ACTUAL, "Actual", "row.actual", NULL),
    TEXT(SBC_HF_ROW_RESULT, "Result", "row.result", "The worst of the row's checks"),

    TEXT(SBC_HF_RESULT, "Result", "result",
         "Of a finding: fail, inconclusive, warn, waived, unchecked, manual or note. "
         "pass if none of the first four is on the frame"),
    TEXT(SBC_HF_CHECK, "Check", "check", "The check's id, as a waiver names it"),
    TEXT(SBC_HF_IE, "IE", "ie", "The IE that a finding is about"),
    TEXT(SBC_HF_EXPECTED, "Expected", "expected", NULL),
    TEXT(SBC_HF_ACTUAL, "Actual", "actual", NULL),
    TEXT(SBC_HF_PARTY, "At fault", "party", "CBC, MME or eNB"),
    LINK(SBC_HF_BLAMED_FRAME, "About frame", "blamed_frame", NONE,
         "The frame that a finding blames; in a single pass it may be an earlier one"),
    LINK(SBC_HF_COMPARED_FRAME, "Compared with frame", "compared_frame", NONE, NULL),
    TEXT(SBC_HF_WAIVER, "Waived because", "waiver", NULL),
    TEXT(SBC_HF_ADVICE, "Advice", "advice", NULL),
    TEXT(SBC_HF_SOURCE, "Source", "source", "The rule's file and line, or the standard's clause"),

    NUMBER(SBC_HF_ALERT, "Alert", "alert", "The same in all messages of one alert"),
    LINK(SBC_HF_REQUEST_IN, "Request in frame", "request_in", REQUEST, NULL),
    LINK(SBC_HF_RESPONSE_IN, "Response in frame", "response_in", RESPONSE, NULL),
    LINK(SBC_HF_INDICATION_IN, "Indication in frame", "indication_in", NONE, NULL),
    LINK(SBC_HF_START_IN, "Started in frame", "start_in", NONE, NULL),
    LINK(SBC_HF_STOP_IN, "Stopped in frame", "stop_in", NONE, NULL),
    TIME(SBC_HF_RESPONSE_TIME, "Response time", "response_time", "From request to response"),
    TIME(SBC_HF_INDICATION_TIME, "Indication time", "indication_time",
         "From request to indication"),
    TIME(SBC_HF_ALERT_TIME, "Time since the start", "alert_time", "From start to stop request"),

    TEXT(SBC_HF_S1_MESSAGE, "S1AP message", "s1ap.message", NULL),
    TEXT(SBC_HF_S1_ENB, "eNB", "s1ap.enb", "Its id, or its address if it has given none"),
    LINK(SBC_HF_S1_SBCAP_IN, "On SBc-AP in frame", "s1ap.sbcap_in", NONE,
         "The request that it forwards or answers, or the indication that relays it"),
    NUMBER(SBC_HF_S1_FORWARDS, "Requests to eNBs", "s1ap.forwards", NULL),
    LINK(SBC_HF_S1_IN, "On S1AP in frame", "s1ap.frame", NONE,
         "One of the first requests that forward it, or the indication that it relays"),

    TEXT(SBC_HF_ALERT_TYPE, "Alert type", "alert_type", "What the Message-Identifier means"),
    BITS(SBC_HF_SCOPE, "Geographical scope", "serial_number.scope", VALS(scope_names), 0xc000),
    BITS(SBC_HF_CODE, "Message code", "serial_number.code", NULL, 0x3ff0),
    BITS(SBC_HF_UPDATE, "Update number", "serial_number.update", NULL, 0x000f),
    TEXT(SBC_HF_ALPHABET, "Alphabet", "alphabet", "What the Data-Coding-Scheme names"),
    BITS(SBC_HF_ETWS_TYPE, "Type", "warning_type.type", NULL, 0xfe00),
    FLAG(SBC_HF_ETWS_USER_ALERT, "Emergency user alert", "warning_type.user_alert", 0x0100),
    FLAG(SBC_HF_ETWS_POPUP, "Popup", "warning_type.popup", 0x0080),
    NUMBER(SBC_HF_PAGES, "Pages", "pages", NULL),
    TEXT(SBC_HF_LANGUAGE, "Language", "language", "As the scheme or the text's prefix gives it"),
    TEXT(SBC_HF_TEXT, "Text", "text", "The warning's text, over all its pages"),
    TEXT(SBC_HF_TEXT_LINE, "Line", "text.line", "A part of a long text"),
    LABEL(SBC_HF_TRIGGERED, "Alert to check again", "trigger",
          "An alert that a geo-fencing trigger names"),
    NUMBER(SBC_HF_TRIGGERED_IDENTIFIER, "Message-Identifier", "trigger.identifier", NULL),
    FIELD(SBC_HF_TRIGGERED_SERIAL, "Serial-Number", "trigger.serial", FT_UINT16, BASE_HEX, NULL, 0,
          NULL),
    LABEL(SBC_HF_POLYGON, "Polygon", "polygon", "A polygon of Warning-Area-Coordinates"),
    LABEL(SBC_HF_CIRCLE, "Circle", "circle", "A circle of Warning-Area-Coordinates"),
    TEXT(SBC_HF_POINT, "Point", "point", "A corner or a centre, as latitude,longitude"),
    REAL(SBC_HF_LATITUDE, "Latitude", "point.latitude", "In degrees north"),
    REAL(SBC_HF_LONGITUDE, "Longitude", "point.longitude", "In degrees east"),
    REAL(SBC_HF_RADIUS, "Radius (km)", "circle.radius", NULL),
    NUMBER(SBC_HF_WAIT, "Wait for a position (s)", "position_wait", "255 leaves it to the phone"),
    TEXT(SBC_HF_TIMING, "Timing", "timing", "The period and the number of broadcasts, in words"),
    FIELD(SBC_HF_CELL_ENB, "eNB", "cell.enb", FT_UINT24, BASE_HEX_DEC, NULL, 0,
          "The first 20 bits of the cell identity: the id of a macro eNB"),
    NUMBER(SBC_HF_CELL_LOCAL, "Cell in the eNB", "cell.local", "Its last 8 bits"),
    NUMBER(SBC_HF_UNLISTED, "Items not listed", "unlisted",
           "They would take the tree past the preference gui.max_tree_items"),
    NUMBER(SBC_HF_BAD_IE, "Bad IE", "bad_ie", "The id of an IE whose value does not decode"),
    NUMBER(SBC_HF_UNKNOWN_IE, "Unknown IE", "unknown_ie", "An id that the standard does not have"),
    TEXT(SBC_HF_MALFORMED, "Malformed", "malformed", "What is wrong outside any IE"),
};

void sbc_fields_register(int protocol)
{
    for (SbcKind kind = 0; kind < SBC_KIND_LIMIT; kind++)
        message_names[kind] = (value_string){ kind, sbc_message_spec(kind)->name };
    for (unsigned scope = 0; scope + 1 < G_N_ELEMENTS(scope_names); scope++)
        scope_names[scope] = (value_string){ scope, sbc_scope_name(scope) };
    proto_register_field_array(protocol, fields, SBC_HF_LIMIT);

    int *subtrees[SBC_ETT_LIMIT];
    for (size_t i = 0; i < SBC_ETT_LIMIT; i++) {
        sbc_ett[i] = -1;
        subtrees[i] = &sbc_ett[i];
    }
    proto_register_subtree_array(subtrees, SBC_ETT_LIMIT);
}

bool sbc_field_is_named(int field)
{
    return proto_registrar_get_nth((unsigned)field)->ref_type != HF_REF_TYPE_NONE;
}

bool sbc_fields_are_wanted(proto_tree *tree, SbcDisplayField first, SbcDisplayField last)
{
    for (SbcDisplayField field = first; field <= last; field++) {
        if (proto_field_is_referenced(tree, sbc_hf[field]))
            return true;
    }
    return false;
}

const char *sbc_safe(wmem_allocator_t *pool, const char *text)
{
    const char *at = text;
    while (*at >= ' ' && *at <= '~')
        at++;
    if (!*at)
        return text;
    g_autofree char *printable = sbc_printable(text);
    return wmem_strdup(pool, printable);
}

const char *sbc_clip(GString *label, size_t size)
{
    if (label->len >= size) {
        const char *end = NULL;
        g_utf8_validate_len(label->str, size - sizeof "...", &end);
        g_string_truncate(label, (size_t)(end - label->str));
        g_string_append(label, "...");
    }
    return label->str;
}

proto_item *sbc_add_text(proto_tree *tree, SbcDisplayField field, const char *text)
{
    if (!text || !proto_field_is_referenced(tree, sbc_hf[field]))
        return tree;
    const char *safe = sbc_safe(PNODE_POOL(tree), text);
    proto_item *item = proto_tree_add_string(tree, sbc_hf[field], NULL, 0, 0, safe);
    proto_item_set_generated(item);
    return item;
}

proto_item *sbc_add_number(proto_tree *tree, SbcDisplayField field, uint32_t number)
{
    if (!proto_field_is_referenced(tree, sbc_hf[field]))
        return tree;
    proto_item *item = proto_tree_add_uint(tree, sbc_hf[field], NULL, 0, 0, number);
    proto_item_set_generated(item);
    return item;
}
