/* Tells which row of its case's table a run is. */
#include "expr/eval.h"
#include "judge/judging.h"

/* What a column is for the run just checked: from a step that tells it, else for the identifier
 * and the pages from the run's first message. */
static SbcAnswer told_value(SbcJudging *judging, const SbcMatch *match, size_t column)
{
    SbcScene *scene = &judging->scene;
    for (size_t i = 0; i < match->slot_count; i++) {
        const SbcSlot *slot = &match->slots[i];
        if (slot->step->tells[column] && !slot->lacks_stimulus) {
            scene->self = slot;
            return sbc_eval(scene, slot->step->tells[column]);
        }
    }
    const char *name = scene->flow->columns[column].name;
    const SbcMessage *first = match->anchor->message;
    if (g_str_equal(name, "identifier"))
        return sbc_number_answer((double)sbc_number(first, SBC_IE_MESSAGE_IDENTIFIER));
    if (g_str_equal(name, "pages") && sbc_content(first))
        return sbc_number_answer(sbc_content(first)->pages);
    return (SbcAnswer){ .tag = SBC_VALUE_UNKNOWN };
}

static bool allows(SbcNumbers cell, SbcAnswer value)
{
    SbcSet allowed = sbc_numbers_answer(cell).set;
    if (value.tag == SBC_VALUE_NUMBER)
        return value.number >= 0 && value.number <= UINT32_MAX &&
               sbc_set_has(allowed, (uint64_t)value.number);
    return value.tag == SBC_VALUE_SET ? sbc_set_overlaps(allowed, value.set)
                                      : value.tag == SBC_VALUE_UNKNOWN;
}

unsigned sbc_tell_iteration(SbcJudging *judging, const SbcMatch *match)
{
    const SbcCase *test_case = judging->options.test_case;
    const SbcFlowRules *flow = test_case->flow;
    if (judging->options.iteration || !match->slot_count)
        return judging->options.iteration;
    SbcAnswer values[SBC_MOST_COLUMNS];
    for (size_t column = 0; column < flow->column_count; column++)
        values[column] = told_value(judging, match, column);

    unsigned found = 0;
    for (unsigned row = 0; row < test_case->iteration_count; row++) {
        bool fits = true;
        for (size_t column = 0; fits && column < flow->column_count; column++)
            fits = allows(flow->columns[column].rows[row], values[column]);
        if (fits && found)
            return 0;
        found = fits ? row + 1 : found;
    }
    return found;
}
