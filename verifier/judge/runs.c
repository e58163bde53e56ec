/* Makes the runs, and gives each its messages: those of its steps, their replies, and bystanders
 * that come between the same nodes while it lasts. */
#include "judge/judging.h"

static bool is_met(const SbcJudging *judging, const SbcTraced *traced)
{
    return judging->stamps[traced->position] == judging->stamp;
}

static void list_message(SbcJudging *judging, const SbcTraced *traced, const char *step)
{
    if (!traced || is_met(judging, traced))
        return;
    judging->stamps[traced->position] = judging->stamp;
    SbcRunMessage message = { &traced->event, step };
    g_array_append_val(judging->listed, message);
}

static void list_replies(SbcJudging *judging, const SbcTraced *request)
{
    list_message(judging, sbc_traced(request->event.response), NULL);
    for (const SbcTraced *reply = request->as_request->indications; reply; reply = reply->next) {
        /* One whose reference cannot be read is nobody else's either. */
        if (!reply->stray || !sbc_has_reference(sbc_message(reply)))
            list_message(judging, reply, NULL);
    }
    for (const SbcTraced *repeat = request->as_request->repeats; repeat; repeat = repeat->next)
        list_message(judging, repeat, NULL);
}

static const SbcTraced *listed_at(const SbcJudging *judging, size_t index)
{
    return sbc_traced(g_array_index(judging->listed, SbcRunMessage, index).event);
}

/* Lists the replies of the requests from an index on, as the list grows. */
static void list_replies_from(SbcJudging *judging, size_t index)
{
    for (; index < judging->listed->len; index++) {
        if (listed_at(judging, index)->as_request)
            list_replies(judging, listed_at(judging, index));
    }
}

static void add_pair(GPtrArray *pairs, const SbcEvent *event)
{
    SbcPair *pair = sbc_traced(event)->pair;
    for (size_t i = pairs->len; i-- > 0;) {
        if (pairs->pdata[i] == pair)
            return;
    }
    g_ptr_array_add(pairs, pair);
}

void sbc_list_pairs(SbcJudging *judging, const SbcRun *run)
{
    g_ptr_array_set_size(judging->pairs, 0);
    for (size_t i = 0; i < run->message_count; i++)
        add_pair(judging->pairs, run->messages[i].event);
}

static bool is_reload_of_run(const SbcTraced *start, const SbcMatch *match)
{
    for (size_t i = 0; start->as_request->reload && i < match->slot_count; i++) {
        if (match->slots[i].message && match->slots[i].message->event.alert == start->event.alert)
            return true;
    }
    return false;
}

/* A bystander goes to the first run that meets it; an Error-Indication counts against them all. */
static void list_bystanders(SbcJudging *judging, SbcRunState *state, const SbcPair *pair,
                            uint32_t from)
{
    static const SbcKind kinds[] = { SBC_ERROR_INDICATION, SBC_UNKNOWN_MESSAGE,
                                     SBC_RESTART_INDICATION, SBC_FAILURE_INDICATION,
                                     SBC_START_REQUEST };
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        SbcList list = pair->messages[kinds[k]];
        if (!list.count || (kinds[k] == SBC_START_REQUEST && !pair->centre->restarts->len))
            continue;
        bool lingers = kinds[k] == SBC_ERROR_INDICATION || kinds[k] == SBC_UNKNOWN_MESSAGE;
        SbcTime until = state->last + (lingers ? judging->trace->timeout : 0);
        size_t passed_over = 0;
        for (size_t i = sbc_list_from(list, from);
             i < list.count && list.items[i]->time <= until && passed_over < SBC_REACH; i++) {
            const SbcTraced *traced = list.items[i];
            bool unexpected = !judging->expected[traced->position];
            if (unexpected && kinds[k] == SBC_ERROR_INDICATION && !state->unexpected_error)
                state->unexpected_error = traced;
            if (unexpected && !judging->stamps[traced->position] &&
                (!traced->as_request || is_reload_of_run(traced, &state->match)))
                list_message(judging, traced, NULL);
            else
                passed_over++;
        }
    }
}

static int by_position(const void *a, const void *b)
{
    const SbcTraced *x = sbc_traced(((const SbcRunMessage *)a)->event);
    const SbcTraced *y = sbc_traced(((const SbcRunMessage *)b)->event);
    return (x->position > y->position) - (x->position < y->position);
}

/* Most runs are a few messages, nearly in order. */
static void sort_listed(GArray *listed)
{
    if (listed->len > SBC_REACH) {
        g_array_sort(listed, by_position);
        return;
    }
    SbcRunMessage *messages = &g_array_index(listed, SbcRunMessage, 0);
    for (size_t i = 1; i < listed->len; i++) {
        SbcRunMessage message = messages[i];
        size_t at = i;
        for (; at > 0 && by_position(&messages[at - 1], &message) > 0; at--)
            messages[at] = messages[at - 1];
        messages[at] = message;
    }
}

/* Completes the list of a run's own messages, and keeps it. */
static void finish_run(SbcJudging *judging, size_t index, bool with_bystanders)
{
    SbcRunState *state = &judging->states[index];
    SbcRun *run = &judging->runs[index];
    GArray *listed = judging->listed;
    if (listed->len == 0)
        return;
    sort_listed(listed);
    state->first = listed_at(judging, 0)->time;
    state->last = listed_at(judging, listed->len - 1)->time;

    size_t own = listed->len;
    uint32_t from = listed_at(judging, 0)->position;
    g_ptr_array_set_size(judging->pairs, 0);
    for (size_t i = 0; with_bystanders && i < own; i++)
        add_pair(judging->pairs, &listed_at(judging, i)->event);
    for (size_t i = 0; i < judging->pairs->len; i++)
        list_bystanders(judging, state, judging->pairs->pdata[i], from);
    list_replies_from(judging, own);
    sort_listed(listed);

    run->messages =
        sbc_arena_copy(judging->arena, listed->data, listed->len * sizeof *run->messages);
    run->message_count = listed->len;
    g_array_set_size(listed, 0);
}

static void make_room(SbcJudging *judging, size_t count)
{
    judging->outcome.runs = judging->runs = sbc_arena_array(judging->arena, SbcRun, count);
    judging->states = sbc_arena_array(judging->arena, SbcRunState, count);
}

/* A run that lacks its stimulus may have lost it, and is then no mere trial. */
static bool may_have_lost_stimulus(const SbcJudging *judging, const SbcMatch *match)
{
    const SbcSlot *last = &match->slots[match->slot_count - 1];
    const SbcTraced *start = match->anchor;
    const SbcLeg *leg = start->as_request ? start->as_request->leg : NULL;
    const SbcTraced *end = leg ? leg->ended_by : NULL;
    SbcTime until = MAX(last->cause->time, end ? end->time : start->time) + judging->trace->timeout;
    return sbc_find_loss(start->pair, SBC_NO_PARTY, start->time, end ? until : SBC_NEVER);
}

static void list_steps(SbcJudging *judging, const SbcMatch *match, bool named)
{
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
        for (size_t i = 0; i < slot->count; i++)
            list_message(judging, sbc_slot_message(slot, i), named ? slot->step->name : NULL);
    }
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
        if (slot->message && slot->step->one_mme.id)
            list_message(judging, sbc_second_mme_request(slot->message), NULL);
    }
    list_replies_from(judging, 0);
}

static void gather_case_runs(SbcJudging *judging, bool table_only)
{
    g_autoptr(GArray) matches = sbc_match_runs(judging->arena, &judging->scene, table_only);
    /* With no run at all, an empty one says that the case was not exercised. */
    make_room(judging, MAX(matches->len, 1U));
    judging->outcome.run_count = MAX(matches->len, 1U);
    judging->runs[0].test_case = judging->options.test_case;

    bool exercised = false;
    for (size_t i = 0; i < matches->len; i++) {
        const SbcMatch *match = &g_array_index(matches, SbcMatch, i);
        exercised |= !match->lacks_stimulus;
        for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
            for (size_t k = 0; k < slot->count; k++)
                judging->expected[sbc_slot_message(slot, k)->position] = true;
        }
    }
    uint32_t number = 0;
    for (size_t i = 0; i < matches->len; i++) {
        SbcRun *run = &judging->runs[i];
        const SbcMatch *match = &g_array_index(matches, SbcMatch, i);
        run->test_case = judging->options.test_case;
        run->set_aside =
            exercised && match->lacks_stimulus && !may_have_lost_stimulus(judging, match);
        if (match->option && !run->set_aside) {
            run->option = match->option_number;
            run->option_title = match->option->title;
        }
        judging->states[i] = (SbcRunState){ .match = *match, .number = number };
        number += !run->set_aside;
        judging->stamp++;
        list_steps(judging, match, !run->set_aside);
        finish_run(judging, i, true);
    }
}

/* With no case, each alert is a run, and one more holds what belongs to none. */
static void gather_alert_runs(SbcJudging *judging)
{
    const SbcTrace *trace = judging->trace;
    uint32_t *first = sbc_arena_array(judging->arena, uint32_t, trace->alert_count + 1);
    uint32_t *next = sbc_arena_array(judging->arena, uint32_t, trace->messages.count + 1);
    for (size_t i = trace->messages.count; i-- > 0;) { /* lists of positions, from 1 */
        uint32_t alert = trace->messages.items[i]->event.alert;
        next[i + 1] = first[alert];
        first[alert] = (uint32_t)i + 1;
    }

    make_room(judging, trace->alert_count + 1);
    for (uint32_t alert = 1; alert <= trace->alert_count; alert++) {
        judging->stamp++;
        for (uint32_t at = first[alert]; at; at = next[at])
            list_message(judging, trace->messages.items[at - 1], NULL);
        finish_run(judging, judging->outcome.run_count++, true);
    }

    judging->stamp++;
    SbcRunState *rest = &judging->states[trace->alert_count];
    for (uint32_t at = first[0]; at; at = next[at]) {
        const SbcTraced *traced = trace->messages.items[at - 1];
        if (judging->stamps[traced->position])
            continue;
        list_message(judging, traced, NULL);
        if (traced->event.kind == SBC_ERROR_INDICATION && !rest->unexpected_error)
            rest->unexpected_error = traced;
    }
    if (judging->listed->len)
        finish_run(judging, judging->outcome.run_count++, false);
}

void sbc_gather_runs(SbcJudging *judging, bool table_only)
{
    if (judging->options.test_case)
        gather_case_runs(judging, table_only);
    else
        gather_alert_runs(judging);
}
