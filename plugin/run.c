#include "run.h"

#include "base/text.h"
#include "report/grouping.h"

static void add_row(SbcDissection *dissection, proto_tree *tree, const SbcIeRow *row)
{
    const SbcIe *ie = sbc_pdu_find(dissection->pdu, row->ie);
    SbcRange range = ie ? ie->range : (SbcRange){ 0 };
    const char *name = sbc_ie_name(row->ie);
    bool is_judged = row->result != SBC_NOTE;
    proto_item *item = proto_tree_add_string_format(
        tree, sbc_hf[SBC_HF_ROW], dissection->tvb, (int)range.offset, (int)range.length, name,
        "%s: %s%s", name, is_judged ? sbc_result_label(row->result) : "not judged",
        ie ? "" : " (absent)");

    proto_tree *cells = proto_item_add_subtree(item, sbc_ett[SBC_ETT_ROW]);
    sbc_add_text(cells, SBC_HF_ROW_INCLUDED, row->included);
    sbc_add_text(cells, SBC_HF_ROW_EXPECTED, *row->expected ? row->expected : NULL);
    sbc_add_text(cells, SBC_HF_ROW_ACTUAL, row->actual);
    sbc_add_text(cells, SBC_HF_ROW_RESULT, sbc_result_name(row->result));
}

static void add_table(SbcDissection *dissection, proto_tree *tree, const SbcIeTable *table)
{
    proto_item *item =
        proto_tree_add_item(tree, sbc_hf[SBC_HF_TABLE], dissection->tvb, 0, 0, ENC_NA);
    proto_tree *rows = proto_item_add_subtree(item, sbc_ett[SBC_ETT_TABLE]);
    for (size_t i = 0; i < table->row_count; i++)
        add_row(dissection, rows, &table->rows[i]);
}

/* Labels are for a visible tree, where an item is never a stand-in for its parent. */
static void explain(const SbcDissection *dissection, proto_item *item, const char *words)
{
    if (dissection->is_visible && words)
        proto_item_append_text(item, " (%s)", sbc_safe(dissection->pinfo->pool, words));
}

static void add_case(const SbcDissection *dissection, proto_tree *tree, const SbcRun *run)
{
    const SbcCase *test_case = run->test_case;
    explain(dissection, sbc_add_text(tree, SBC_HF_TEST_CASE, test_case->id), test_case->title);
    if (run->iteration && run->iteration <= test_case->iteration_count)
        explain(dissection, sbc_add_number(tree, SBC_HF_ITERATION, run->iteration),
                test_case->iterations[run->iteration - 1].name);
    if (run->option)
        explain(dissection, sbc_add_number(tree, SBC_HF_OPTION, run->option), run->option_title);
}

/* Such as "Run 1, STOP-8: FAIL, 4 unchecked". */
static const char *headline(const SbcDissection *dissection, const SbcMark *mark)
{
    const SbcRun *run = mark->run;
    GString *label = g_string_truncate(dissection->label, 0);
    if (!dissection->is_visible)
        return "";
    if (run->set_aside)
        g_string_append(label, "set aside, protocol checks only");
    else
        sbc_append_printable(label, run->test_case ? run->test_case->id : SBC_NO_CASE);
    g_string_append(label, dissection->marks->is_final ? ": " : ", if the capture ended here: ");
    sbc_headline_append(label, run->verdict, run->counts);
    return label->str;
}

void sbc_run_add(SbcDissection *dissection, proto_tree *tree, const SbcMark *mark,
                 const SbcIeTable *table)
{
    const SbcRun *run = mark->run;
    proto_item *item =
        proto_tree_add_uint_format(tree, sbc_hf[SBC_HF_RUN], NULL, 0, 0, mark->run_number,
                                   "Run %u, %s", mark->run_number, headline(dissection, mark));
    proto_item_set_generated(item);
    proto_tree *inside = proto_item_add_subtree(item, sbc_ett[SBC_ETT_RUN]);
    if (run->test_case && !run->set_aside)
        add_case(dissection, inside, run);
    if (mark->kind == SBC_MARK_STEP)
        sbc_add_text(inside, SBC_HF_STEP, run->messages[mark->position].step);
    sbc_add_text(inside, SBC_HF_VERDICT, sbc_result_name(run->verdict));
    for (size_t i = 0; i < run->satisfies_count; i++)
        explain(dissection, sbc_add_text(inside, SBC_HF_SATISFIES, run->satisfies[i]->id),
                run->satisfies[i]->title);
    if (table && table->row_count)
        add_table(dissection, inside, table);
}
