#include "day.h"

#include "execution.h"
#include "faults.h"

#include <string.h>

enum {
    CAUSE_UNSPECIFIED = 12
};

/* What composing must know of a case, from the specification and not from its rule file. */
typedef enum {
    NO_POOL = 1 << 0,
    NO_SHARES = 1 << 1,
    FIXED_MMES = NO_POOL | NO_SHARES, /* it demands one MME, or its samples have several */
    JUDGES_REFUSAL = 1 << 2,          /* a refused start is an execution, and a faulty one */
    OWN_AREAS = 1 << 3,  /* a later request has an area of its own, which may miss a share */
    OWN_ALERTS = 1 << 4, /* a later start is of an unrelated alert, which no MME is owed */
    EVERY_MME = 1 << 5,  /* a start to one MME is a faulty execution */
    REPEATABLE = 1 << 6, /* what follows the starts can be done again on the same alerts */
    ANY_STOP = 1 << 7,   /* its stop may be partial, and so leave out a share */
} Trait;

static const struct {
    const char *family;
    unsigned first, last, traits;
} case_traits[] = {
    { "START", 1, 4, FIXED_MMES | JUDGES_REFUSAL },
    { "START", 5, 5, OWN_ALERTS },
    { "START", 6, 7, FIXED_MMES | JUDGES_REFUSAL | EVERY_MME },
    { "START", 8, 8, NO_SHARES | JUDGES_REFUSAL }, /* one TAI in all */
    { "START", 9, 11, JUDGES_REFUSAL },
    { "START", 10, 10, FIXED_MMES }, /* one silent eNB, named once */
    { "START", 12, 13, FIXED_MMES },
    { "STOP", 1, 8, FIXED_MMES },
    { "STOP", 7, 8, JUDGES_REFUSAL },
    { "STOP", 9, 9, OWN_AREAS },
    { "UPDATE", 5, 8, OWN_AREAS },
    { "CONCURRENCY", 1, 2, OWN_ALERTS },
    { "CONCURRENCY", 3, 6, JUDGES_REFUSAL },
    { "CONCURRENCY", 4, 4, OWN_ALERTS },
    { "FAILRESTART", 5, 5, OWN_ALERTS },
    { "FAILRESTART", 3, 5, REPEATABLE },
    { "ERROR", 1, 1, JUDGES_REFUSAL },
    { "ERROR", 2, 3, REPEATABLE },
    { "ERROR", 5, 5, REPEATABLE },
    { "ERROR", 8, 8, REPEATABLE },
    { "ERROR", 2, 9, ANY_STOP },
    { "TIMEOUT", 2, 2, ANY_STOP },
};

static unsigned traits_of(const SbcCase *test_case)
{
    unsigned traits = 0;
    uint64_t number = g_ascii_strtoull(strrchr(test_case->id, '-') + 1, NULL, 10);
    for (size_t i = 0; i < G_N_ELEMENTS(case_traits); i++) {
        if (g_str_has_prefix(test_case->id, case_traits[i].family) &&
            number >= case_traits[i].first && number <= case_traits[i].last)
            traits |= case_traits[i].traits;
    }
    return traits;
}

struct Day {
    SbcScenario *scenario;
    GPtrArray *parts; /* the scenarios that its messages point into */
    GString *story;
    const GArray *samples;
    const Sample *good;
    unsigned traits;
    unsigned barred; /* the hidings that no fault of this day may have */
    bool faulty;
    GRand *rand;
};

static unsigned below(const Day *day, unsigned limit)
{
    return (unsigned)g_rand_int_range(day->rand, 0, (int32_t)limit);
}

static SbcScenario *keep(Day *day, SbcScenario *part)
{
    g_ptr_array_add(day->parts, part);
    return part;
}

static SbcScenario *good_execution(Day *day)
{
    return keep(day, sbc_scenario_copy(day->good->scenario));
}

static SbcScenario *faulty_execution(Day *day, unsigned barred, bool same_flow)
{
    Fault fault;
    if (!draw_fault(day->rand, day->samples, day->good, barred | day->barred, same_flow, &fault))
        return NULL;
    g_string_assign(day->story, fault.story);
    g_free(fault.story);
    return keep(day, fault.scenario);
}

/* The one that makes the day good or faulty, or NULL. */
static SbcScenario *main_execution(Day *day, unsigned barred)
{
    return day->faulty ? faulty_execution(day, barred, false) : good_execution(day);
}

static void append(Day *day, const SbcScenario *part)
{
    merge(day->scenario, part, day->scenario->messages->len ? day->scenario->end + PAUSE : 0);
}

static void tidy_up(SbcScenario *execution)
{
    SbcTime time = MAX(execution->end, last_time(execution) + PAUSE);
    g_autoptr(GArray) starts = running_at(execution, time);
    for (unsigned i = 0; i < starts->len; i++)
        add_stop(execution, g_array_index(starts, SbcScenarioMessage, i), time + SECONDS(i), false);
}

/* How a kind of day varies. */
enum {
    TIDIED = 1 << 0,
    SAME_SERIAL = 1 << 1,
    AMBER = 1 << 2,
    REFUSED = 1 << 3,
    OTHER_CELLS = 1 << 4,
    SHARES = 1 << 5,
    LACKING = 1 << 6, /* the fault is that one MME lacks something */
    DERIVED = 1 << 7, /* from a day of any kind that is not */
};

/* Repeats and tidy-up stops */

static bool compose_tidied(Day *day, G_GNUC_UNUSED unsigned how)
{
    SbcScenario *execution = main_execution(day, HIDES_IN_SEQUEL);
    if (!execution)
        return false;
    tidy_up(execution);
    append(day, execution);
    return true;
}

static bool compose_repeats(Day *day, unsigned how)
{
    unsigned count = 2 + below(day, 2), chosen = below(day, count);
    unsigned barred = HIDES_AMONG_OTHERS | (how & TIDIED ? HIDES_IN_SEQUEL : 0);
    for (unsigned i = 0; i < count; i++) {
        SbcScenario *execution = i == chosen ? main_execution(day, barred) : good_execution(day);
        if (!execution)
            return false;
        move_codes(execution, how & SAME_SERIAL ? 0 : i);
        if (how & TIDIED)
            tidy_up(execution);
        append(day, execution);
    }
    g_string_append_printf(day->story, "; execution %u of %u", chosen + 1, count);
    return true;
}

/* The index of the first message that is neither a start nor the response to one. */
static unsigned after_starts(const SbcScenario *execution)
{
    unsigned index = 0;
    while (index < execution->messages->len &&
           (sbc_scenario_message(execution, index)->kind == SBC_START_REQUEST ||
            sbc_scenario_message(execution, index)->kind == SBC_START_RESPONSE))
        index++;
    return index;
}

static bool begin_alike(const SbcScenario *a, const SbcScenario *b, unsigned count)
{
    for (unsigned i = 0; i < count; i++) {
        if (i >= a->messages->len ||
            sbc_scenario_message(a, i)->fields != sbc_scenario_message(b, i)->fields)
            return false;
    }
    return true;
}

/* The stimulus is given twice on the same alerts, and either time may go wrong. */
static bool compose_second_stimulus(Day *day, G_GNUC_UNUSED unsigned how)
{
    if (!(day->traits & REPEATABLE))
        return false;
    SbcScenario *execution = main_execution(day, HIDES_IN_SEQUEL), *good = good_execution(day);
    unsigned starts = after_starts(good);
    if (!execution || !begin_alike(execution, good, starts))
        return false;
    bool first = below(day, 2);
    SbcScenario *again = first ? good : execution;
    g_array_remove_range(again->messages, 0, starts);
    append(day, first ? execution : good);
    append(day, again);
    g_string_append(day->story, first ? "; the first time" : "; the second time");
    return true;
}

/* Other alerts */

/* The sample's first start as another alert, which is stopped after `length` unless that is 0.
 * Should that make a whole execution, it is a right one. */
static SbcScenario *make_trial(Day *day, unsigned how, SbcTime length)
{
    const SbcScenario *model = day->good->scenario;
    const SbcScenarioMessage *stop = first_of(model, SBC_STOP_REQUEST);
    bool indicate = stop && sbc_scenario_field(stop, SBC_IE_SEND_STOP_WARNING_INDICATION);
    SbcScenario *trial = good_execution(day);
    if (!(day->traits & EVERY_MME)) {
        g_array_set_size(trial->messages, 0);
        trial->end = 0;
        add_start(trial, *first_of(model, SBC_START_REQUEST), 0,
                  how & REFUSED ? CAUSE_UNSPECIFIED : 0);
    }
    g_autoptr(GArray) starts = running_at(trial, trial->end);
    for (unsigned i = 0; length && i < starts->len; i++)
        add_stop(trial, g_array_index(starts, SbcScenarioMessage, i), length, indicate);
    move_codes(trial, 1);
    move_cells(trial, how & OTHER_CELLS ? 1 : 0);
    if (how & AMBER)
        make_amber(trial);
    return trial;
}

static bool compose_trial(Day *day, unsigned how)
{
    if (how & REFUSED && day->traits & JUDGES_REFUSAL)
        return false;
    SbcScenario *execution = main_execution(day, HIDES_AMONG_OTHERS);
    if (!execution)
        return false;
    SbcScenario *trial = make_trial(day, how, how & TIDIED ? PAUSE : 0);
    /* Beside a running alert, a refused one would be the faulty second alert of some cases. */
    bool first = how & REFUSED || below(day, 4) > 0;
    append(day, first ? trial : execution);
    append(day, first ? execution : trial);
    return true;
}

/* A scheduled test starts just before the execution or during it, and is stopped after it. */
static bool compose_background(Day *day, unsigned how)
{
    SbcScenario *execution = main_execution(day, HIDES_AMONG_OTHERS);
    if (!execution)
        return false;
    SbcTime lead = SECONDS(5.5), length = MIN(last_time(execution), SECONDS(200));
    merge(day->scenario, execution, lead);
    merge(day->scenario, make_trial(day, how | AMBER, length + PAUSE),
          (lead + length) * below(day, 100) / 100);
    return true;
}

static bool compose_testers(Day *day, unsigned how)
{
    SbcScenario *execution = main_execution(day, HIDES_AMONG_OTHERS | HIDES_IN_PARALLEL);
    if (!execution)
        return false;
    SbcScenario *other = good_execution(day);
    move_codes(other, 1);
    move_cells(other, how & OTHER_CELLS ? 1 : 0);
    make_amber(other);
    merge(day->scenario, execution, SECONDS(20));
    merge(day->scenario, other, SECONDS(0.55 + below(day, 40)));
    return true;
}

/* Restarts */

/* A time at which no reply is due and no silence is demanded: in a long gap, or after the end. */
static SbcTime quiet_time(const Day *day, const SbcScenario *execution)
{
    for (unsigned i = 1; i < execution->messages->len; i++) {
        SbcTime before = sbc_scenario_message(execution, i - 1)->time;
        SbcTime gap = sbc_scenario_message(execution, i)->time - before;
        if (gap > SECONDS(24) && below(day, 3) > 0)
            return before + gap / 2;
    }
    return MAX(execution->end, last_time(execution) + PAUSE);
}

static bool compose_reload(Day *day, G_GNUC_UNUSED unsigned how)
{
    SbcScenario *execution = main_execution(day, 0);
    if (!execution)
        return false;
    SbcTime time = quiet_time(day, execution);
    g_autoptr(GArray) starts = running_at(execution, time);
    if (starts->len == 0)
        return false;
    add_restart(execution, starts, time);
    append(day, execution);
    return true;
}

/* Only ever faulty: the CBC brings back what it has stopped. */
static bool compose_stale_reload(Day *day, G_GNUC_UNUSED unsigned how)
{
    SbcScenario *execution = good_execution(day);
    g_autoptr(GArray) left = running_at(execution, execution->end);
    g_autoptr(GArray) starts = running_at(execution, 0);
    if (!day->faulty || left->len > 0 || !first_of(execution, SBC_STOP_RESPONSE))
        return false;
    add_restart(execution, starts, execution->end + PAUSE);
    append(day, execution);
    g_string_append(day->story, ", reloaded after its stop");
    return true;
}

static bool compose_new_association(Day *day, G_GNUC_UNUSED unsigned how)
{
    SbcScenario *execution = main_execution(day, 0);
    if (!execution)
        return false;
    add_abort(execution, quiet_time(day, execution));
    append(day, execution);
    return true;
}

/* Several MMEs */

/* Takes out the message at `index`, with the replies to it or the further indications. */
static void take_out(SbcScenario *execution, unsigned index)
{
    SbcScenarioMessage taken = *sbc_scenario_message(execution, index);
    g_array_remove_index(execution->messages, index);
    while (index < execution->messages->len) {
        const SbcScenarioMessage *next = sbc_scenario_message(execution, index);
        if (next->alert == taken.alert && is_request(next))
            return;
        if (next->alert == taken.alert && (is_request(&taken) || next->kind == taken.kind))
            g_array_remove_index(execution->messages, index);
        else
            index++;
    }
}

static bool is_owed(const Day *day, const SbcScenarioMessage *request, unsigned how)
{
    if (!first_of(day->good->scenario, SBC_START_RESPONSE)) /* no MME accepted the alert */
        return false;
    if (how & SHARES && day->traits & (OWN_AREAS | ANY_STOP))
        return false;
    if (request->kind == SBC_STOP_REQUEST)
        return true;
    /* A start in added cells touches none that the MME was given; one after a whole stop does. */
    if (day->traits & OWN_AREAS)
        return first_of(day->good->scenario, SBC_STOP_REQUEST) < request;
    return !(day->traits & OWN_ALERTS);
}

/* One MME's copy without a later request that it is owed, or without replies that it owes. */
static SbcScenario *lacking_execution(Day *day, unsigned how)
{
    unsigned count = day->good->scenario->messages->len, offset = below(day, count);
    for (unsigned i = 0; i < count; i++) {
        unsigned index = (offset + i) % count;
        const SbcScenarioMessage *message = sbc_scenario_message(day->good->scenario, index);
        SbcScenario *execution = good_execution(day);
        take_out(execution, index);
        if (index > 0 &&
            (is_request(message) ? is_owed(day, message, how)
                                 : verdict_of(execution, day->good->test_case) == SBC_FAIL)) {
            g_string_append_printf(day->story, " without message %u", index + 1);
            return execution;
        }
    }
    return NULL;
}

/* A pool gets the same execution on each MME; for shares, each has it in cells of its own. */
static bool compose_mmes(Day *day, unsigned how)
{
    if (day->traits & (how & SHARES ? NO_SHARES : NO_POOL) || (how & LACKING && !day->faulty))
        return false;
    unsigned barred = HIDES_AMONG_OTHERS | (how & SHARES ? HIDES_IN_SHARES : HIDES_IN_POOL);
    const SbcScenario *special = !day->faulty    ? day->good->scenario
                                 : how & LACKING ? lacking_execution(day, how)
                                                 : faulty_execution(day, barred, true);
    if (!special)
        return false;
    unsigned count = 2 + below(day, 2), chosen = below(day, count);
    bool everywhere = !(how & LACKING) && below(day, 4) == 0;
    /* The copies go out at once, or each when the one before has been answered. */
    SbcTime lag = below(day, 2) ? SECONDS(0.001) : SECONDS(0.35);
    for (unsigned i = 0; i < count; i++) {
        SbcScenario *copy =
            keep(day, sbc_scenario_copy(everywhere || i == chosen ? special : day->good->scenario));
        move_to_mme(copy, i + 1);
        if (how & SHARES) {
            move_cells(copy, i);
            move_tais(copy, i);
        }
        merge(day->scenario, copy, lag * i);
    }
    if (everywhere)
        g_string_append_printf(day->story, "; at all %u MMEs", count);
    else
        g_string_append_printf(day->story, "; at MME %u of %u", chosen + 1, count);
    return true;
}

/* Kinds made from the others */

static bool compose_any(Day *day, bool (*but)(Day *, unsigned))
{
    const DayKind *kind;
    do {
        kind = &day_kinds[below(day, (unsigned)day_kind_count)];
    } while (kind->how & DERIVED || kind->compose == but);
    bool composed = kind->compose(day, kind->how);
    g_string_append_printf(day->story, "; from a day of %s", kind->name);
    return composed;
}

/* A whole day, on two MMEs. */
static bool compose_mirrored(Day *day, unsigned how)
{
    day->barred = how & SHARES ? HIDES_IN_SHARES : HIDES_IN_POOL;
    if (day->traits & (how & SHARES ? NO_SHARES : NO_POOL) || !compose_any(day, compose_mmes))
        return false;
    SbcScenario *copy = keep(day, sbc_scenario_copy(day->scenario));
    move_to_mme(copy, 2);
    if (how & SHARES) {
        move_cells(copy, 2);
        move_tais(copy, 2);
    }
    merge(day->scenario, copy, SECONDS(0.001));
    return true;
}

/* Only ever good, as is the next: what the capture lacks could be the fault. */
static bool compose_loss(Day *day, G_GNUC_UNUSED unsigned how)
{
    if (day->faulty || !compose_any(day, NULL))
        return false;
    unsigned index = below(day, day->scenario->messages->len);
    sbc_scenario_message(day->scenario, index)->lost = true;
    g_string_append_printf(day->story, "; message %u is lost", index + 1);
    return true;
}

/* The capture begins in the first pause. Not among testers: the stop of a like alert from before
 * the capture is the very picture of one with a wrong serial number. */
static bool compose_late(Day *day, G_GNUC_UNUSED unsigned how)
{
    if (day->faulty || !compose_any(day, compose_testers))
        return false;
    SbcScenario *scenario = day->scenario;
    for (unsigned i = 1; i < scenario->messages->len; i++) {
        SbcTime time = sbc_scenario_message(scenario, i)->time;
        if (time - sbc_scenario_message(scenario, i - 1)->time < SECONDS(15))
            continue;
        g_array_remove_range(scenario->messages, 0, i);
        for (unsigned k = 0; k < scenario->messages->len; k++)
            sbc_scenario_message(scenario, k)->time -= time - SECONDS(5);
        scenario->end -= time - SECONDS(5);
        scenario->handshake = false;
        return true;
    }
    return false;
}

const DayKind day_kinds[] = {
    { "tidy-up", compose_tidied, 0, false },
    { "repeat-tidied", compose_repeats, TIDIED, true },
    { "repeat-left-running", compose_repeats, 0, true },
    { "repeat-same-serial", compose_repeats, TIDIED | SAME_SERIAL, false },
    { "second-stimulus", compose_second_stimulus, 0, false },
    { "trial-same-running", compose_trial, 0, false },
    { "trial-same-stopped", compose_trial, TIDIED, false },
    { "trial-same-refused", compose_trial, REFUSED, false },
    { "trial-other-running", compose_trial, AMBER, false },
    { "trial-other-stopped", compose_trial, AMBER | TIDIED, false },
    { "trial-other-refused", compose_trial, AMBER | REFUSED, false },
    { "background-same-cells", compose_background, 0, false },
    { "background-other-cells", compose_background, OTHER_CELLS, false },
    { "testers-same-cells", compose_testers, 0, false },
    { "testers-other-cells", compose_testers, OTHER_CELLS, false },
    { "reload", compose_reload, 0, false },
    { "reload-after-stop", compose_stale_reload, 0, false },
    { "new-association", compose_new_association, 0, false },
    { "pool", compose_mmes, 0, true },
    { "pool-one-lacks", compose_mmes, LACKING, false },
    { "shares", compose_mmes, SHARES, true },
    { "shares-one-lacks", compose_mmes, SHARES | LACKING, false },
    { "any-on-a-pool", compose_mirrored, DERIVED, false },
    { "any-in-shares", compose_mirrored, DERIVED | SHARES, false },
    { "capture-loses-one", compose_loss, DERIVED, false },
    { "capture-begins-late", compose_late, DERIVED, false },
};

const size_t day_kind_count = G_N_ELEMENTS(day_kinds);

/* The samples called "pass" and "pass-option-2" show a case at its simplest. */
static const Sample *draw_good(const Day *day)
{
    for (;;) {
        const Sample *sample = &g_array_index(day->samples, Sample, below(day, day->samples->len));
        if (g_str_has_suffix(sample->name, "pass.scenario") || strstr(sample->name, "pass-option"))
            return sample;
    }
}

Day *day_compose(const GArray *samples, const DayKind *kind, bool faulty, GRand *rand)
{
    g_autoptr(Day) day = g_new(Day, 1);
    *day = (Day){
        .scenario = sbc_scenario_new(),
        .parts = g_ptr_array_new_with_free_func((GDestroyNotify)sbc_scenario_free),
        .samples = samples,
        .faulty = faulty,
        .rand = rand,
    };
    day->good = draw_good(day);
    day->traits = traits_of(day->good->test_case);
    day->story = g_string_new(day->good->name);
    return kind->compose(day, kind->how) ? g_steal_pointer(&day) : NULL;
}

void day_free(Day *day)
{
    sbc_scenario_free(day->scenario);
    g_ptr_array_unref(day->parts);
    g_string_free(day->story, TRUE);
    g_free(day);
}

const SbcScenario *day_scenario(const Day *day)
{
    return day->scenario;
}

const char *day_story(const Day *day)
{
    return day->story->str;
}
