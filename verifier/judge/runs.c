/* Makes the runs, and gives each its messages: those of its steps, their replies, and bystanders
 * that come between the same nodes while it lasts. */
#include "base/order.h"
#include "judge/judging.h"
#include "match/accounts.h"
#include "trace/evidence.h"

enum {
    FEW = 32,
};

typedef struct {
    SbcJudging *judging;
    GArray *listed;   /* of SbcRunMessage, for the run at hand */
    SbcEvents errors; /* Error-Indications and unreadable messages that no step takes */
    size_t *news;     /* by pair: so many of its unsolicited messages have been dealt out */
} Gatherer;

static const SbcMatch no_match;

static bool is_judged(const SbcJudging *judging, const SbcEvent *event)
{
    SbcAccount account = sbc_account_of(&judging->outcome, event);
    return account != SBC_AS_OUTSIDE && account != SBC_AS_IGNORED;
}

static void list_message(Gatherer *gatherer, const SbcEvent *event, const char *step)
{
    if (event && is_judged(gatherer->judging, event) && sbc_meet(gatherer->judging, event))
        g_array_append_vals(gatherer->listed, &(SbcRunMessage){ event, step }, 1);
}

static void list_messages(Gatherer *gatherer, SbcEvents events, const char *step)
{
    for (size_t i = 0; i < events.count; i++)
        list_message(gatherer, events.items[i], step);
}

static const SbcEvent *listed_at(const Gatherer *gatherer, size_t index)
{
    return g_array_index(gatherer->listed, SbcRunMessage, index).event;
}

/* Lists the copies, repeats and replies of the requests from an index on, as the list grows. */
static void list_replies_from(Gatherer *gatherer, size_t index)
{
    for (; index < gatherer->listed->len; index++) {
        const SbcEvent *event = listed_at(gatherer, index);
        const SbcRequest *request = event->as_request;
        if (!request)
            continue;
        if (sbc_lead(event) == event)
            list_messages(gatherer, event->burst->events, NULL);
        list_message(gatherer, event->response, NULL);
        list_messages(gatherer, request->repeats, NULL);
        for (size_t i = 0; i < request->indications.count + request->strays.count; i++) {
            bool own = i < request->indications.count;
            const SbcEvent *reply = own ? request->indications.items[i]
                                        : request->strays.items[i - request->indications.count];
            /* One whose reference cannot be read is nobody else's either. Another run's step is
             * that run's. */
            if ((own || !sbc_has_reference(reply->message)) &&
                sbc_account_of(&gatherer->judging->outcome, reply) != SBC_AS_STEP)
                list_message(gatherer, reply, NULL);
        }
    }
}

/* A bystander goes to the first run that meets it. */
static void list_bystander(Gatherer *gatherer, const SbcEvent *event)
{
    const SbcJudging *judging = gatherer->judging;
    if (!judging->homes[event->position] && sbc_account_of(&judging->outcome, event) != SBC_AS_STEP)
        list_message(gatherer, event, NULL);
}

static void list_news(Gatherer *gatherer, const SbcPair *pair, uint32_t from, SbcTime until)
{
    SbcEvents news = pair->unsolicited;
    size_t *next = &gatherer->news[pair->number];
    *next = MAX(*next, sbc_events_from(news, from));
    for (; *next < news.count && news.items[*next]->time <= until; ++*next)
        list_bystander(gatherer, news.items[*next]);
}

static void list_reloads(Gatherer *gatherer, const SbcAlert *alert, uint32_t from, SbcTime until)
{
    for (size_t i = sbc_events_from(alert->events, from);
         i < alert->events.count && alert->events.items[i]->time <= until; i++) {
        if (alert->events.items[i]->account == SBC_AS_RELOAD)
            list_bystander(gatherer, alert->events.items[i]);
    }
}

/* An Error-Indication counts against every run that it may be about. */
static void list_errors(Gatherer *gatherer, SbcRunState *state, uint32_t from)
{
    const SbcJudging *judging = gatherer->judging;
    SbcEvents errors = gatherer->errors;
    for (size_t i = sbc_events_from(errors, from);
         i < errors.count && errors.items[i]->time - judging->trace->timeout <= state->last; i++) {
        const SbcEvent *error = errors.items[i];
        if (!g_ptr_array_find(judging->pairs, error->pair, NULL))
            continue;
        if (error->kind == SBC_ERROR_INDICATION && !state->unexpected_error)
            state->unexpected_error = error;
        list_bystander(gatherer, error);
    }
}

static void list_bystanders(Gatherer *gatherer, SbcRunState *state, size_t own, uint32_t from)
{
    SbcJudging *judging = gatherer->judging;
    bool restarts = judging->trace->leads[SBC_RESTART_INDICATION].count;
    if (!restarts && !gatherer->errors.count &&
        !judging->trace->leads[SBC_FAILURE_INDICATION].count)
        return;
    size_t count = gatherer->listed->len;
    g_ptr_array_set_size(judging->pairs, 0);
    for (size_t i = own; i < count; i++) {
        const SbcEvent *event = listed_at(gatherer, i);
        if (!g_ptr_array_find(judging->pairs, event->pair, NULL)) {
            g_ptr_array_add(judging->pairs, event->pair);
            list_news(gatherer, event->pair, from, state->last);
        }
        if (restarts && event->kind == SBC_START_REQUEST && sbc_lead(event) == event)
            list_reloads(gatherer, event->alert, from, state->last);
    }
    list_errors(gatherer, state, from);
    list_replies_from(gatherer, count);
}

static int by_position(const void *a, const void *b)
{
    uint32_t x = ((const SbcRunMessage *)a)->event->position;
    uint32_t y = ((const SbcRunMessage *)b)->event->position;
    return SBC_COMPARE(x, y);
}

/* Most runs are a few messages, nearly in order. */
static void sort_listed(GArray *listed)
{
    if (listed->len > FEW) {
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

/* Completes the list of a run's messages, of which the first `shared` are another run's too. */
static void finish_run(Gatherer *gatherer, size_t index, size_t shared)
{
    SbcJudging *judging = gatherer->judging;
    SbcRunState *state = &judging->states[index];
    GArray *listed = gatherer->listed;
    uint32_t from = UINT32_MAX;
    state->first = SBC_NEVER;
    state->last = INT64_MIN;
    for (size_t i = shared; i < listed->len; i++) {
        from = MIN(from, listed_at(gatherer, i)->position);
        state->first = MIN(state->first, listed_at(gatherer, i)->time);
        state->last = MAX(state->last, listed_at(gatherer, i)->time);
    }
    list_bystanders(gatherer, state, shared, from);
    sort_listed(listed);
    for (size_t i = 0; i < listed->len; i++) {
        uint32_t *home = &judging->homes[listed_at(gatherer, i)->position];
        *home = *home ? *home : (uint32_t)index + 1;
    }
    SbcRun *run = &judging->runs[index];
    run->messages =
        sbc_arena_copy(judging->arena, listed->data, listed->len * sizeof *run->messages);
    run->message_count = listed->len;
    g_array_set_size(listed, 0);
    judging->stamp++;
}

static void make_room(SbcJudging *judging, size_t count)
{
    judging->outcome.runs = judging->runs = sbc_arena_array(judging->arena, SbcRun, count);
    judging->states = sbc_arena_array(judging->arena, SbcRunState, count);
    for (size_t i = 0; i < count; i++) {
        judging->runs[i].test_case = judging->options.test_case;
        judging->states[i].match = &no_match;
    }
}

/* A run that lacks its stimulus may have lost it, and is then no mere trial. */
static bool may_have_lost_stimulus(const SbcJudging *judging, const SbcMatch *match)
{
    const SbcSlot *last = &match->slots[match->slot_count - 1];
    const SbcEvent *start = match->anchor;
    const SbcLeg *leg = start->as_request ? start->as_request->leg : NULL;
    const SbcEvent *end = leg ? leg->ended_by : NULL;
    SbcTime until = MAX(last->cause->time, end ? end->time : start->time) + judging->trace->timeout;
    return sbc_find_loss(start->pair, SBC_NO_PARTY, start->time, end ? until : SBC_NEVER);
}

/* Makes a run of each match, and sets aside those that are trials. */
static void make_case_runs(SbcJudging *judging, SbcAccounts *accounts)
{
    const GArray *matches = sbc_matcher_runs(judging->matcher);
    /* With no run at all, an empty one says that the case was not exercised. */
    judging->outcome.run_count = MAX(matches->len, 1U);
    make_room(judging, judging->outcome.run_count);
    bool exercised = false;
    for (size_t i = 0; i < matches->len; i++)
        exercised |= !sbc_lacks_stimulus(&g_array_index(matches, SbcMatch, i));
    uint32_t number = 0;
    for (size_t i = 0; i < matches->len; i++) {
        SbcRun *run = &judging->runs[i];
        const SbcMatch *match = &g_array_index(matches, SbcMatch, i);
        judging->states[i] = (SbcRunState){ .match = match, .number = number };
        run->set_aside =
            exercised && sbc_lacks_stimulus(match) && !may_have_lost_stimulus(judging, match);
        if (run->set_aside)
            continue;
        number++;
        run->option = match->option_number;
        run->option_title = match->option ? match->option->title : NULL;
        sbc_accounts_add_run(accounts, match);
    }
}

static void gather_case_run(Gatherer *gatherer, size_t index)
{
    const SbcMatch *match = gatherer->judging->states[index].match;
    bool named = !gatherer->judging->runs[index].set_aside;
    size_t shared = 0;
    for (const SbcSlot *slot = match->slots; slot < match->slots + match->slot_count; slot++) {
        list_messages(gatherer, slot->events, named ? slot->step->name : NULL);
        shared = slot->shared ? gatherer->listed->len : shared;
    }
    list_replies_from(gatherer, shared);
    finish_run(gatherer, index, shared);
}

/* With no case, each alert is a run, and one more holds what belongs to none. */
static void gather_alert_runs(Gatherer *gatherer)
{
    SbcJudging *judging = gatherer->judging;
    const SbcTrace *trace = judging->trace;
    make_room(judging, trace->alerts->len + 1);
    for (size_t i = 0; i <= trace->alerts->len; i++) {
        const SbcAlert *alert = i < trace->alerts->len ? trace->alerts->pdata[i] : NULL;
        if (alert)
            list_messages(gatherer, alert->events, NULL);
        for (size_t k = 0; !alert && k < trace->events.count; k++) {
            if (!judging->homes[k])
                list_message(gatherer, trace->events.items[k], NULL);
        }
        if (!alert) /* its time is not its own, and so neither is another run's error */
            gatherer->errors = (SbcEvents){ 0 };
        for (size_t k = gatherer->listed->len; !alert && k-- > 0;) {
            if (listed_at(gatherer, k)->kind == SBC_ERROR_INDICATION)
                judging->states[judging->outcome.run_count].unexpected_error =
                    listed_at(gatherer, k);
        }
        if (gatherer->listed->len)
            finish_run(gatherer, judging->outcome.run_count++, 0);
    }
}

static SbcEvents unexpected_errors(const SbcJudging *judging)
{
    static const SbcKind kinds[] = { SBC_ERROR_INDICATION, SBC_UNKNOWN_MESSAGE };
    SbcEvents errors = { 0 };
    for (size_t k = 0; k < G_N_ELEMENTS(kinds); k++) {
        SbcEvents leads = judging->trace->leads[kinds[k]];
        for (size_t i = 0; i < leads.count; i++) {
            if (is_judged(judging, leads.items[i]) &&
                sbc_account_of(&judging->outcome, leads.items[i]) != SBC_AS_STEP)
                sbc_events_add(judging->arena, &errors, leads.items[i]);
        }
    }
    sbc_events_sort(errors);
    return errors;
}

void sbc_gather_runs(SbcJudging *judging)
{
    const SbcTrace *trace = judging->trace;
    SbcAccounts *accounts =
        sbc_accounts_new(judging->arena, trace, judging->scene.flow, judging->options.part);
    if (judging->matcher)
        make_case_runs(judging, accounts);
    judging->outcome.accounts = sbc_accounts_close(accounts);

    g_autoptr(GArray) listed = g_array_sized_new(FALSE, FALSE, sizeof(SbcRunMessage), FEW);
    Gatherer gatherer = { judging, listed, unexpected_errors(judging),
                          sbc_arena_array(judging->arena, size_t, trace->pairs->len) };
    judging->stamp++;
    if (!judging->matcher)
        gather_alert_runs(&gatherer);
    for (size_t i = 0; judging->matcher && i < sbc_matcher_runs(judging->matcher)->len; i++)
        gather_case_run(&gatherer, i);
}
