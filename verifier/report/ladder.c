/* A ladder diagram: a lane for each node, and an arrow for each message. The eNBs share a lane, but
 * for those that are at fault. */
#include "report/cap_lines.h"
#include "report/enbs.h"
#include "report/escape.h"
#include "report/html.h"

/* In pixels. */
enum {
    FRAME_X = 44,
    TIME_X = 116,
    FIRST_LANE_X = 170,
    LABEL_GAP = 440, /* between the CBCs and the MMEs, where the labels are */
    LANE_GAP = 130,
    S1_LABEL_GAP = 230, /* between the MMEs and the eNBs */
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
    unsigned enbs_x;     /* 0 if the run has no S1AP; the lanes of those at fault follow */
    GPtrArray *at_fault; /* of SbcEnb */
} Layout;

static Layout lay_out(const SbcRun *run, const GArray *nodes, bool has_cbe)
{
    Layout layout = { g_hash_table_new(NULL, NULL),
                      .last_x = FIRST_LANE_X + (has_cbe ? LANE_GAP : 0),
                      .at_fault = g_ptr_array_new() };
    for (unsigned i = 0; i < nodes->len; i++) {
        uint32_t node = g_array_index(nodes, uint32_t, i);
        bool is_first_mme = i && node == run->messages[0].event->pair->mme;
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

static void put_lane(GString *out, unsigned x, const char *label, const char *gist, unsigned height)
{
    put_text(out, "node", x, HEAD_HEIGHT - 25, label);
    put_text(out, "gist", x, HEAD_HEIGHT - 10, gist);
    sbc_put_markup(out, "<path class=\"lane\" d=\"M%u %uV%u\"/>\n", x, HEAD_HEIGHT - 3, height);
}

static void put_lanes(GString *out, SbcView *view, const Layout *layout, const GArray *nodes,
                      unsigned height)
{
    put_text(out, "at", FRAME_X, HEAD_HEIGHT - 10, "Frame");
    put_text(out, "at", TIME_X, HEAD_HEIGHT - 10, "Time (s)");
    for (unsigned i = 0; i < nodes->len; i++) {
        uint32_t node = g_array_index(nodes, uint32_t, i);
        put_lane(out, lane_of(layout, node), sbc_node_label(view, node),
                 sbc_node_address(view, node), height);
    }
    if (layout->enbs_x)
        put_lane(out, layout->enbs_x, layout->at_fault->len ? "Other eNBs" : "eNBs", "S1AP",
                 height);
    for (unsigned i = 0; i < layout->at_fault->len; i++) {
        sbc_s1_append_enb(view->scratch, view->outcome->s1, layout->at_fault->pdata[i]);
        put_lane(out, layout->enbs_x + (i + 1) * LANE_GAP, "eNB",
                 sbc_view_keep(view) + strlen("eNB "), height);
    }
}

static void put_arrow(GString *out, unsigned from, unsigned to, unsigned y)
{
    unsigned base = to > from ? to - ARROW_LENGTH : to + ARROW_LENGTH;
    sbc_put_markup(out, "<path d=\"M%u %uH%uM%u %uL%u %uv8z\"/>", from, y, base, to, y, base,
                   y - 4);
}

static void open_line(GString *out, SbcView *view, const SbcNetMessage *wire, SbcResult result,
                      unsigned y)
{
    SbcTime time = wire->time - view->outcome->topology->first_time;
    g_string_append(out, "<g");
    if (result != SBC_PASS)
        sbc_put_markup(out, " class=\"blamed %s\"", sbc_result_name(result));
    sbc_put_markup(out, "><text class=\"at\" x=\"%u\" y=\"%u\">%u</text>", FRAME_X, y + 4,
                   wire->frame);
    put_text(out, "at", TIME_X, y + 4, sbc_seconds_words(view, time));
}

static void put_s1_line(GString *out, SbcView *view, const Layout *layout, const SbcS1Line *line,
                        unsigned y)
{
    const SbcS1Event *event = line->first;
    guint own = 0;
    unsigned enb_x = layout->enbs_x, mme_x = lane_of(layout, event->twin->pair->mme);
    if (g_ptr_array_find(layout->at_fault, line->own, &own))
        enb_x += (own + 1) * LANE_GAP;
    unsigned label_x = layout->enbs_x - S1_LABEL_GAP / 2;
    open_line(out, view, event->wire, line->result, y);
    put_arrow(out, event->sender == SBC_MME ? mme_x : enb_x,
              event->sender == SBC_MME ? enb_x : mme_x, y);
    put_text(out, "message", label_x, y - 6, sbc_s1_spec(event->message->kind)->name);
    put_text(out, "gist", label_x, y + 14, line->gist);
    if (line->result != SBC_PASS)
        put_text(out, "mark", layout->last_x + 14, y + 4, sbc_result_label(line->result));
    g_string_append(out, "</g>\n");
}

static void put_line(GString *out, SbcView *view, const Layout *layout, const SbcFlowLine *line,
                     unsigned y)
{
    const SbcEvent *event = line->event;
    const SbcFlow *flow = sbc_message_flow(view, event);
    bool blamed = line->result != SBC_PASS;
    open_line(out, view, event->wire, line->result, y);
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

/* Returns the y after them. The CBE has the first lane, and no frames. */
static unsigned put_cap_lines(GString *out, const Layout *layout, SbcCapLines *lines,
                              const SbcEvent *before, unsigned y)
{
    for (const SbcCapLine *line = NULL; (line = sbc_cap_line_before(lines, before));
         y += ROW_HEIGHT) {
        unsigned cbc_x = lane_of(layout, line->cbc);
        put_text(out, "at", TIME_X, y + 4, line->time);
        put_arrow(out, FIRST_LANE_X, cbc_x, y);
        put_text(out, "message", FIRST_LANE_X + LANE_GAP / 2, y - 6, line->name);
        put_text(out, "step", cbc_x + ARROW_LENGTH, y + 4, line->gist);
    }
    return y;
}

static unsigned height_of(const SbcFlowLine *line)
{
    return ROW_HEIGHT + (line->others ? NOTE_HEIGHT : 0);
}

void sbc_html_ladder(GString *out, SbcView *view, const SbcRun *run, const GArray *lines)
{
    g_autoptr(GArray) nodes = sbc_run_nodes(run);
    SbcCapLines cap = sbc_cap_lines(view, run);
    Layout layout = lay_out(run, nodes, cap.count > 0);
    g_autoptr(GArray) s1_lines = sbc_s1_lines(view, run, lines, layout.at_fault);
    if (s1_lines->len) {
        layout.enbs_x = layout.last_x + S1_LABEL_GAP;
        layout.last_x = layout.enbs_x + layout.at_fault->len * LANE_GAP;
    } else {
        g_ptr_array_set_size(layout.at_fault, 0);
    }
    unsigned width = layout.last_x + RIGHT_MARGIN;
    unsigned height = HEAD_HEIGHT + 4 + (s1_lines->len + (unsigned)cap.count) * ROW_HEIGHT;
    for (unsigned i = 0; i < lines->len; i++)
        height += height_of(&g_array_index(lines, SbcFlowLine, i));

    sbc_put_markup(out,
                   "<figure%s><svg role=\"img\" aria-label=\"The messages of the run\" "
                   "width=\"%u\" height=\"%u\" viewBox=\"0 0 %u %u\">\n",
                   layout.enbs_x ? " data-enbs" : "", width, height, width, height);
    put_lanes(out, view, &layout, nodes, height);
    if (cap.count)
        put_lane(out, FIRST_LANE_X, "CBE", "", height);
    unsigned y = HEAD_HEIGHT + ROW_HEIGHT / 2 + 2;
    for (unsigned i = 0, k = 0; i < lines->len || k < s1_lines->len;) {
        const SbcFlowLine *line = i < lines->len ? &g_array_index(lines, SbcFlowLine, i) : NULL;
        const SbcS1Line *s1_line =
            k < s1_lines->len ? &g_array_index(s1_lines, SbcS1Line, k) : NULL;
        if (line && (!s1_line || sbc_frame(line->event) < sbc_s1_frame(s1_line->first))) {
            y = put_cap_lines(out, &layout, &cap, line->event, y);
            put_line(out, view, &layout, line, y);
            y += height_of(line);
            i++;
        } else if (s1_line) {
            put_s1_line(out, view, &layout, s1_line, y);
            y += ROW_HEIGHT;
            k++;
        }
    }
    put_cap_lines(out, &layout, &cap, NULL, y);
    g_string_append(out, "</svg></figure>\n");
    g_hash_table_unref(layout.lanes);
    g_ptr_array_unref(layout.at_fault);
}
