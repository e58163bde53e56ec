#include "report/grouping.h"

#include <string.h>

enum {
    MOST_FRAMES = 6,
    LONGEST_UNFOLDED = 3,
};

#define BLAMING (SBC_ONLY(SBC_FAIL) | SBC_ONLY(SBC_WARN) | SBC_ONLY(SBC_WAIVED))

const char *sbc_result_label(SbcResult result)
{
    static const char *const labels[SBC_RESULT_LIMIT] = {
        [SBC_FAIL] = "FAIL",           [SBC_INCONCLUSIVE] = "INCONCLUSIVE",
        [SBC_WARN] = "WARNING",        [SBC_WAIVED] = "WAIVED",
        [SBC_UNCHECKED] = "UNCHECKED", [SBC_MANUAL] = "BY HAND",
        [SBC_NOTE] = "NOTE",           [SBC_PASS] = "PASS",
    };
    return labels[result];
}

static bool is_worse(SbcResult a, SbcResult b)
{
    return sbc_severity(a) > sbc_severity(b);
}

static guint hash_finding(const void *key)
{
    const SbcFinding *finding = key;
    return g_str_hash(finding->id) ^ (finding->actual ? g_str_hash(finding->actual) : 0) ^
           (finding->expected ? 31 * g_str_hash(finding->expected) : 0);
}

static gboolean say_the_same(const void *left, const void *right)
{
    const SbcFinding *a = left;
    const SbcFinding *b = right;
    return a->result == b->result && a->party == b->party && a->ie == b->ie &&
           strcmp(a->id, b->id) == 0 && strcmp(a->says, b->says) == 0 &&
           g_strcmp0(a->expected, b->expected) == 0 && g_strcmp0(a->actual, b->actual) == 0 &&
           g_strcmp0(a->advice, b->advice) == 0 && g_strcmp0(a->remark, b->remark) == 0;
}

typedef struct {
    const SbcFinding *finding;
    uint32_t frames[MOST_FRAMES];
    uint32_t last_frame;
    size_t frame_count;
} Pile;

typedef struct {
    SbcView *view;
    unsigned results;
    GHashTable *by_finding;
    GPtrArray *piles;
} Sorter;

static Sorter start_sorting(SbcView *view, unsigned results)
{
    return (Sorter){ view, results, g_hash_table_new(hash_finding, say_the_same),
                     g_ptr_array_new() };
}

static void sort_findings(Sorter *sorter, const SbcFinding *findings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const SbcFinding *finding = &findings[i];
        if (!(sorter->results & SBC_ONLY(finding->result)))
            continue;
        Pile *pile = g_hash_table_lookup(sorter->by_finding, finding);
        if (!pile) {
            pile = sbc_arena_array(sorter->view->arena, Pile, 1);
            pile->finding = finding;
            g_hash_table_insert(sorter->by_finding, (void *)finding, pile);
            g_ptr_array_add(sorter->piles, pile);
        }
        if (!finding->frames[0] || finding->frames[0] == pile->last_frame)
            continue;
        pile->last_frame = finding->frames[0];
        if (pile->frame_count++ < MOST_FRAMES)
            pile->frames[pile->frame_count - 1] = pile->last_frame;
    }
}

static const char *place_of(SbcView *view, const Pile *pile)
{
    GString *out = view->scratch;
    if (pile->frame_count)
        g_string_append_printf(out, "frame%s", sbc_plural(pile->frame_count));
    for (size_t i = 0; i < MIN(pile->frame_count, MOST_FRAMES); i++)
        g_string_append_printf(out, "%s %u", i ? "," : "", pile->frames[i]);
    if (pile->frame_count > MOST_FRAMES)
        g_string_append_printf(out, " and %zu more", pile->frame_count - MOST_FRAMES);
    return sbc_view_keep(view);
}

static int compare_groups(const void *left, const void *right)
{
    const SbcGroup *a = left;
    const SbcGroup *b = right;
    return sbc_severity(b->finding->result) - sbc_severity(a->finding->result);
}

static GArray *finish_sorting(Sorter *sorter)
{
    GArray *groups = g_array_sized_new(FALSE, FALSE, sizeof(SbcGroup), sorter->piles->len);
    for (unsigned i = 0; i < sorter->piles->len; i++) {
        const Pile *pile = sorter->piles->pdata[i];
        SbcGroup group = { pile->finding, place_of(sorter->view, pile) };
        g_array_append_val(groups, group);
    }
    g_array_sort(groups, compare_groups);
    g_hash_table_unref(sorter->by_finding);
    g_ptr_array_unref(sorter->piles);
    return groups;
}

GArray *sbc_group_findings(SbcView *view, const SbcFinding *findings, size_t count,
                           unsigned results)
{
    Sorter sorter = start_sorting(view, results);
    sort_findings(&sorter, findings, count);
    return finish_sorting(&sorter);
}

GArray *sbc_group_capture(SbcView *view, unsigned results)
{
    const SbcOutcome *outcome = view->outcome;
    Sorter sorter = start_sorting(view, results);
    sort_findings(&sorter, outcome->findings, outcome->finding_count);
    for (size_t i = 0; i < outcome->run_count; i++)
        sort_findings(&sorter, outcome->runs[i].findings, outcome->runs[i].finding_count);
    return finish_sorting(&sorter);
}

const SbcFinding *sbc_worst_finding(const SbcFinding *findings, size_t count)
{
    const SbcFinding *worst = NULL;
    for (size_t i = 0; i < count; i++)
        if (is_worse(findings[i].result, worst ? worst->result : SBC_MANUAL))
            worst = &findings[i];
    return worst;
}

const char *sbc_group_heading(SbcView *view, const SbcGroup *group)
{
    const SbcFinding *finding = group->finding;
    const char *ie = sbc_ie_name(finding->ie);
    const char *party = sbc_party_name(finding->party);
    GString *out = view->scratch;
    if (*group->place)
        g_string_append_printf(out, " in %s", group->place);
    if (ie)
        g_string_append_printf(out, "%s %s", out->len ? "," : " in", ie);
    if (party && (SBC_ONLY(finding->result) & BLAMING))
        g_string_append_printf(out, ": the %s is at fault", party);
    if (finding->by_tester)
        g_string_append(out, " by the tester's own check");
    return sbc_view_keep(view);
}

/* The frame compared with, unless the finding's own words name it. */
static const char *other_frame(SbcView *view, const SbcFinding *finding)
{
    if (!finding->frames[1])
        return NULL;
    const char *frame = sbc_arena_printf(view->arena, "frame %u", finding->frames[1]);
    bool named = (finding->expected && g_str_has_suffix(finding->expected, frame)) ||
                 (finding->actual && g_str_has_suffix(finding->actual, frame));
    return named ? NULL : frame;
}

const SbcFact *sbc_finding_facts(SbcView *view, const SbcFinding *finding)
{
    const char *check = finding->id;
    if (finding->source)
        check = sbc_arena_printf(view->arena, "%s (%s)", finding->id, finding->source);
    const SbcFact all[] = {
        { "rule", finding->says },     { "expected", finding->expected },
        { "actual", finding->actual }, { "see also", other_frame(view, finding) },
        { "remark", finding->remark }, { "waiver", finding->waiver },
        { "advice", finding->advice }, { "check", check },
    };
    SbcFact *facts = sbc_arena_array(view->arena, SbcFact, G_N_ELEMENTS(all) + 1);
    for (size_t i = 0, count = 0; i < G_N_ELEMENTS(all); i++)
        if (all[i].text)
            facts[count++] = all[i];
    return facts;
}

const char *sbc_finding_words(SbcView *view, const SbcFinding *finding)
{
    Pile pile = { .frames = { finding->frames[0] }, .frame_count = finding->frames[0] != 0 };
    const char *heading = sbc_group_heading(view, &(SbcGroup){ finding, place_of(view, &pile) });
    g_string_append_printf(view->scratch, "%s%s", sbc_result_label(finding->result), heading);
    for (const SbcFact *fact = sbc_finding_facts(view, finding); fact->label; fact++)
        g_string_append_printf(view->scratch, "; %s: %s", fact->label, fact->text);
    return sbc_view_keep(view);
}

/* Maps each frame that the run blames to its worst finding. */
static GHashTable *blamed_frames(const SbcRun *run)
{
    GHashTable *blamed = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; i < run->finding_count; i++) {
        const SbcFinding *finding = &run->findings[i];
        void *frame = GUINT_TO_POINTER(finding->frames[0]);
        const SbcFinding *known = g_hash_table_lookup(blamed, frame);
        if (is_worse(finding->result, known ? known->result : SBC_UNCHECKED))
            g_hash_table_insert(blamed, frame, (void *)finding);
    }
    return blamed;
}

static SbcFlowLine line_of(const SbcRun *run, size_t index, GHashTable *blamed)
{
    const SbcRunMessage *message = &run->messages[index];
    const SbcFinding *finding =
        g_hash_table_lookup(blamed, GUINT_TO_POINTER(message->event->wire->frame));
    return (SbcFlowLine){ index, message->event, message->step,
                          finding ? finding->result : SBC_PASS, NULL };
}

static bool read_the_same(const SbcFlowLine *a, SbcFlowLine b)
{
    return a->event->kind == b.event->kind && a->event->wire->flow == b.event->wire->flow &&
           a->event->alert == b.event->alert && a->result == b.result &&
           g_strcmp0(a->step, b.step) == 0;
}

GArray *sbc_flow_lines(SbcView *view, const SbcRun *run)
{
    g_autoptr(GHashTable) blamed = blamed_frames(run);
    GArray *lines = g_array_new(FALSE, FALSE, sizeof(SbcFlowLine));
    for (size_t i = 0; i < run->message_count; i++) {
        SbcFlowLine line = line_of(run, i, blamed);
        size_t end = i + 1;
        while (!view->options->verbose && end < run->message_count &&
               read_the_same(&line, line_of(run, end, blamed)))
            end++;
        if (end - i > LONGEST_UNFOLDED) {
            line.others = sbc_arena_printf(view->arena, "and %zu more of this kind, to frame %u",
                                           end - i - 1, run->messages[end - 1].event->wire->frame);
            i = end - 1;
        }
        g_array_append_val(lines, line);
    }
    return lines;
}

GArray *sbc_run_nodes(const SbcRun *run)
{
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GArray *nodes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    for (SbcParty party = SBC_CBC; party <= SBC_MME; party++) {
        for (size_t i = 0; i < run->message_count; i++) {
            const SbcEvent *event = run->messages[i].event;
            uint32_t node = party == SBC_CBC ? event->pair->cbc : event->pair->mme;
            if (g_hash_table_add(seen, GUINT_TO_POINTER(node)))
                g_array_append_val(nodes, node);
        }
    }
    return nodes;
}
