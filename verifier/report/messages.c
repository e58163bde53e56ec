/* The decoded messages, in place of verdicts. */
#include "report/escape.h"
#include "report/json.h"
#include "report/text.h"
#include "sbcap/describe.h"

enum {
    FEW_ITEMS = 8, /* of a list, without -V */
};

static const char *ie_value(SbcView *view, const SbcPdu *pdu, const SbcIe *ie, size_t most_items)
{
    sbc_describe_ie(view->scratch, pdu, ie, most_items);
    return sbc_view_keep(view);
}

static void put_node(GString *out, SbcView *view, uint32_t node)
{
    const char *address = sbc_node_address(view, node);
    sbc_put_text(out, "%s%s%s", sbc_node_label(view, node), *address ? " " : "", address);
}

static void put_text_ies(GString *out, SbcView *view, const SbcPdu *pdu)
{
    size_t most_items = view->options->verbose ? SIZE_MAX : FEW_ITEMS;
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        if (sbc_ie_name(ie->id))
            sbc_put_text(out, "    %s", sbc_ie_name(ie->id));
        else
            sbc_put_text(out, "    IE %u", ie->id);
        if (view->options->verbose)
            sbc_put_text(out, " (%s)", sbc_criticality_name(ie->criticality));
        sbc_put_text(out, ": %s\n", ie_value(view, pdu, ie, most_items));
    }
    if (pdu->fault) {
        g_string_append(out, "    ");
        sbc_text_paint(out, view->options, SBC_FAIL, "Malformed");
        sbc_put_text(out, ": %s\n", pdu->fault);
    }
}

static void put_text_message(GString *out, SbcView *view, const SbcEvent *event)
{
    const SbcFlow *flow = sbc_message_flow(view, event);
    bool quiet = view->options->quiet;
    g_string_append(out, quiet ? "  " : "\n  ");
    sbc_put_text(out, "Frame %u, %s s, ", event->wire->frame,
                 sbc_seconds_words(view, sbc_message_time(view, event)));
    put_node(out, view, flow->from);
    g_string_append(out, " -> ");
    put_node(out, view, flow->to);
    g_string_append(out, ": ");
    sbc_text_paint(out, view->options, SBC_NOTE, sbc_message_name(event));
    if (quiet) {
        sbc_put_text(out, " %s\n", sbc_message_gist(view, event));
        return;
    }
    g_string_append_c(out, '\n');
    put_text_ies(out, view, sbc_view_decode(view, event));
}

static void put_text_capture(GString *out, SbcView *view)
{
    const SbcOutcome *outcome = view->outcome;
    if (!outcome) {
        sbc_text_error(out, view);
        return;
    }
    sbc_put_text(out, "%s: %zu SBc-AP message%s\n", view->summary->name, outcome->event_count,
                 sbc_plural(outcome->event_count));
    for (size_t i = 0; i < outcome->event_count; i++)
        put_text_message(out, view, outcome->events[i]);
    /* With nothing to list, they say what the capture does hold. */
    if (!outcome->event_count)
        sbc_text_findings(out, view, outcome->findings, outcome->finding_count, SBC_PROBLEMS);
}

static void put_json_ie(SbcJson *json, SbcView *view, const SbcPdu *pdu, const SbcIe *ie)
{
    sbc_json_open_line(json, NULL, '{');
    sbc_json_number(json, "id", ie->id);
    sbc_json_string(json, "ie", sbc_ie_name(ie->id));
    sbc_json_string(json, "criticality", sbc_criticality_name(ie->criticality));
    sbc_json_number(json, "offset", ie->range.offset);
    sbc_json_number(json, "length", ie->range.length);
    sbc_json_string(json, "value", ie_value(view, pdu, ie, SIZE_MAX));
    sbc_json_string(json, "fault", ie->fault);
    sbc_json_close(json, '}');
}

static const char *in_hex(SbcView *view, const SbcNetMessage *wire)
{
    static const char digits[] = "0123456789abcdef";
    char *hex = sbc_arena_alloc(view->arena, 2 * wire->size + 1);
    for (size_t i = 0; i < wire->size; i++) {
        hex[2 * i] = digits[wire->data[i] >> 4];
        hex[2 * i + 1] = digits[wire->data[i] & 0xf];
    }
    return hex;
}

static void put_json_message(SbcJson *json, SbcView *view, const SbcEvent *event)
{
    sbc_json_open(json, NULL, '{');
    sbc_json_message(json, view, event);
    sbc_json_number(json, "ppid", event->wire->ppid);
    sbc_json_string(json, "summary", sbc_message_gist(view, event));
    const SbcPdu *pdu = sbc_view_decode(view, event);
    sbc_json_string(json, "fault", pdu->fault);
    sbc_json_open(json, "ies", '[');
    for (size_t i = 0; i < pdu->ie_count; i++)
        put_json_ie(json, view, pdu, &pdu->ies[i]);
    sbc_json_close(json, ']');
    sbc_json_string(json, "hex", in_hex(view, event->wire));
    sbc_json_close(json, '}');
}

static void put_json_capture(GString *out, SbcView *view)
{
    SbcJson json = sbc_json_begin_capture(out, view);
    sbc_json_open(&json, "messages", '[');
    for (size_t i = 0; view->outcome && i < view->outcome->event_count; i++)
        put_json_message(&json, view, view->outcome->events[i]);
    sbc_json_close(&json, ']');
    sbc_json_close(&json, '}');
}

static void put_json_closing(GString *out, const SbcWhole *whole)
{
    SbcJson json = sbc_json_after_captures(out, whole);
    sbc_json_end(&json);
}

const SbcRenderer sbc_text_messages_renderer = {
    .streams = true,
    .capture = put_text_capture,
    .separator = "\n",
};

const SbcRenderer sbc_json_messages_renderer = {
    .streams = true,
    .open = sbc_json_begin,
    .capture = put_json_capture,
    .separator = ",",
    .close = put_json_closing,
};
