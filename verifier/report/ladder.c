/* A ladder diagram: a lane for each node, and an arrow for each message. */
#include "report/escape.h"
#include "report/html.h"

/* In pixels. */
enum {
    FRAME_X = 44,
    TIME_X = 116,
    FIRST_LANE_X = 170,
    LABEL_GAP = 440, /* between the CBCs and the MMEs, where the labels are */
    LANE_GAP = 130,
    RIGHT_MARGIN = 190,
    HEAD_HEIGHT = 40,
    ROW_HEIGHT = 40,
    NOTE_HEIGHT = 16,
    ARROW_LENGTH = 9,
    LONGEST_LABEL = 72, /* characters */
};

typedef struct {
    GHashTable *lanes; /* from a node to its x */
    unsigned label_x, last_x;
} Layout;

static Layout lay_out(const SbcRun *run, const GArray *nodes)
{
    Layout layout = { g_hash_table_new(NULL, NULL), 0, FIRST_LANE_X };
    for (unsigned i = 0; i < nodes->len; i++) {
        uint32_t node = g_array_index(nodes, uint32_t, i);
        bool is_first_mme = i && node == run->messages[0].event->mme;
        if (is_first_mme)
            layout.label_x = layout.last_x + LABEL_GAP / 2;
        if (i)
            layout.last_x += is_first_mme ? LABEL_GAP : LANE_GAP;
        g_hash_table_insert(layout.lanes, GUINT_TO_POINTER(node), GUINT_TO_POINTER(layout.last_x));
    }
    return layout;
}

static unsigned lane_of(const Layout *layout, uint32_t node)
{
    return GPOINTER_TO_UINT(g_hash_table_lookup(layout->lanes, GUINT_TO_POINTER(node)));
}

static void put_text(GString *out, const char *class, unsigned x, unsigned y, const char *text)
{
    g_autofree char *label = g_utf8_make_valid(text, -1);
    bool cut = g_utf8_strlen(label, -1) > LONGEST_LABEL;
    if (cut)
        *g_utf8_offset_to_pointer(label, LONGEST_LABEL - 1) = '\0';
    sbc_put_markup(out, "<text class=\"%s\" x=\"%u\" y=\"%u\">%s%s</text>", class, x, y, label,
                   cut ? "…" : "");
}

static void put_lanes(GString *out, SbcView *view, const Layout *layout, const GArray *nodes,
                      unsigned height)
{
    put_text(out, "at", FRAME_X, HEAD_HEIGHT - 10, "Frame");
    put_text(out, "at", TIME_X, HEAD_HEIGHT - 10, "Time (s)");
    for (unsigned i = 0; i < nodes->len; i++) {
        uint32_t node = g_array_index(nodes, uint32_t, i);
        unsigned x = lane_of(layout, node);
        put_text(out, "node", x, HEAD_HEIGHT - 25, sbc_node_label(view, node));
        put_text(out, "gist", x, HEAD_HEIGHT - 10, sbc_node_address(view, node));
        sbc_put_markup(out, "<path class=\"lane\" d=\"M%u %uV%u\"/>\n", x, HEAD_HEIGHT - 3, height);
    }
}

static void put_arrow(GString *out, unsigned from, unsigned to, unsigned y)
{
    unsigned base = to > from ? to - ARROW_LENGTH : to + ARROW_LENGTH;
    sbc_put_markup(out, "<path d=\"M%u %uH%uM%u %uL%u %uv8z\"/>", from, y, base, to, y, base,
                   y - 4);
}

static void put_line(GString *out, SbcView *view, const Layout *layout, const SbcFlowLine *line,
                     unsigned y)
{
    const SbcEvent *event = line->event;
    const SbcFlow *flow = sbc_message_flow(view, event);
    bool blamed = line->result != SBC_PASS;
    g_string_append(out, "<g");
    if (blamed)
        sbc_put_markup(out, " class=\"blamed %s\"", sbc_result_name(line->result));
    sbc_put_markup(out, "><text class=\"at\" x=\"%u\" y=\"%u\">%u</text>", FRAME_X, y + 4,
                   event->wire->frame);
    put_text(out, "at", TIME_X, y + 4, sbc_seconds_words(view, sbc_message_time(view, event)));
    put_arrow(out, lane_of(layout, flow->from), lane_of(layout, flow->to), y);
    put_text(out, "message", layout->label_x, y - 6, sbc_message_name(event));
    put_text(out, "gist", layout->label_x, y + 14, sbc_message_gist(view, event));
    if (line->others)
        put_text(out, "gist", layout->label_x, y + 14 + NOTE_HEIGHT, line->others);
    if (blamed)
        put_text(out, "mark", layout->last_x + 14, y + (line->step ? 0 : 6) - 2,
                 sbc_result_label(line->result));
    if (line->step)
        put_text(out, "step", layout->last_x + 14, y + (blamed ? 12 : 4), line->step);
    g_string_append(out, "</g>\n");
}

static unsigned height_of(const SbcFlowLine *line)
{
    return ROW_HEIGHT + (line->others ? NOTE_HEIGHT : 0);
}

void sbc_html_ladder(GString *out, SbcView *view, const SbcRun *run, const GArray *lines)
{
    g_autoptr(GArray) nodes = sbc_run_nodes(run);
    Layout layout = lay_out(run, nodes);
    unsigned width = layout.last_x + RIGHT_MARGIN;
    unsigned height = HEAD_HEIGHT + 4;
    for (unsigned i = 0; i < lines->len; i++)
        height += height_of(&g_array_index(lines, SbcFlowLine, i));

    sbc_put_markup(out,
                   "<figure><svg role=\"img\" aria-label=\"The messages of the run\" "
                   "width=\"%u\" height=\"%u\" viewBox=\"0 0 %u %u\">\n",
                   width, height, width, height);
    put_lanes(out, view, &layout, nodes, height);
    unsigned y = HEAD_HEIGHT + ROW_HEIGHT / 2 + 2;
    for (unsigned i = 0; i < lines->len; i++) {
        const SbcFlowLine *line = &g_array_index(lines, SbcFlowLine, i);
        put_line(out, view, &layout, line, y);
        y += height_of(line);
    }
    g_string_append(out, "</svg></figure>\n");
    g_hash_table_unref(layout.lanes);
}
