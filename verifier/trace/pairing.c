#include "trace/pairing.h"

#include "cap/language.h"
#include "cbs/meaning.h"

/* The blocks that a text fits best, by time. */
typedef struct {
    SbcCapBlock **blocks;
    size_t count;
} Fits;

typedef struct {
    SbcTrace *trace;
    SbcCapTrace *cap;
    SbcPairingOptions options;
    SbcArena *scratch;
    SbcEvents starts;
    GPtrArray *blocks; /* all of them, by time */
    GHashTable *fits;  /* by text */
} Pairer;

static Fits fits_of(Pairer *pairer, const SbcEvent *start)
{
    const SbcContent *content = sbc_content(start->message);
    if (!content || !content->text)
        return (Fits){ 0 };
    Fits *known = g_hash_table_lookup(pairer->fits, content->text);
    if (known)
        return *known;
    g_autoptr(GPtrArray) found = g_ptr_array_new();
    SbcSaying best = SBC_SAYS_FIELDS;
    for (guint i = 0; i < pairer->blocks->len; i++) {
        SbcSaying saying = sbc_saying(pairer->scratch, pairer->blocks->pdata[i], content);
        if (saying > best)
            g_ptr_array_set_size(found, 0);
        best = MAX(best, saying);
        if (saying == best)
            g_ptr_array_add(found, pairer->blocks->pdata[i]);
    }
    Fits fits = { sbc_arena_copy(pairer->scratch, found->pdata, found->len * sizeof(void *)),
                  found->len };
    g_hash_table_insert(pairer->fits, (char *)content->text,
                        sbc_arena_copy(pairer->scratch, &fits, sizeof fits));
    return fits;
}

/* The first Alert, or an Update whose Alert was not given, is when its first block begins. */
static SbcTime cap_time_of(const SbcCapEvent *event)
{
    SbcTime time = event->block_count ? SBC_NEVER : event->message->sent;
    for (size_t i = 0; i < event->block_count; i++)
        time = MIN(time, event->blocks[i].info->begins);
    return time;
}

/* 2 if the start's scheme names the block's language, and 1 more if its identifier does. */
static int language_fit(const Pairer *pairer, const SbcEvent *start, const SbcCapBlock *block)
{
    const char *language = sbc_language(start->message);
    const char *local = pairer->trace->settings->local_language;
    SbcIdentifier identifier = sbc_identifier(start->message->reference >> 16);
    return (language && sbc_tag_picks(language, block->info) ? 2 : 0) +
           (local && identifier.counterpart &&
            identifier.additional != sbc_tag_picks(local, block->info));
}

/* ---- The clock ---- */

static bool has_request_near(const Pairer *pairer, SbcKind kind, SbcTime time)
{
    SbcEvents leads = pairer->trace->leads[kind];
    size_t next = sbc_events_since(leads, time);
    return (next < leads.count && sbc_is_close(pairer->trace, leads.items[next]->time, time)) ||
           (next > 0 && sbc_is_close(pairer->trace, leads.items[next - 1]->time, time));
}

/* A lab sends one text many times. Of such starts, the Alert's own is the one that puts the most
 * messages beside a request; then one in the part; then one at the Alert's own time. */
static unsigned merit_of(const Pairer *pairer, const SbcCapEvent *alert, const SbcEvent *start)
{
    SbcCapTrace trial = { .has_clock = true, .offset = start->time - cap_time_of(alert) };
    unsigned answered = 0;
    for (guint i = 0; i < pairer->cap->events->len; i++) {
        const SbcCapEvent *event = pairer->cap->events->pdata[i];
        SbcTime time = sbc_cap_time(&trial, cap_time_of(event));
        answered += (event->block_count && has_request_near(pairer, SBC_START_REQUEST, time)) ||
                    (event->changes && has_request_near(pairer, SBC_STOP_REQUEST, time));
    }
    bool in_part = sbc_frame(start) >= pairer->options.first_frame;
    return answered << 2 | (unsigned)in_part << 1 | sbc_is_close(pairer->trace, trial.offset, 0);
}

/* With `by_text`, among the starts that carry a text of the Alert; else among those that carry no
 * message's text, and come before any that carries one of the Alert's thread. */
static const SbcEvent *find_anchor(Pairer *pairer, const SbcCapEvent *alert, bool by_text)
{
    const SbcEvent *best = NULL;
    const SbcEvent *last = NULL;
    unsigned best_merit = 0;
    for (size_t i = 0; i < pairer->starts.count; i++) {
        const SbcEvent *start = pairer->starts.items[i];
        Fits fits = fits_of(pairer, start);
        bool is_candidate = !by_text && fits.count == 0;
        for (size_t k = 0; k < fits.count; k++) {
            if (!by_text && fits.blocks[k]->event->thread == alert->thread)
                return best;
            is_candidate |= fits.blocks[k]->event == alert;
        }
        if (!is_candidate || (last && sbc_is_close(pairer->trace, last->time, start->time)))
            continue;
        last = start;
        unsigned merit = merit_of(pairer, alert, start);
        if (merit > best_merit) {
            best = start;
            best_merit = merit;
        }
    }
    return best;
}

static bool set_clock_by(Pairer *pairer, bool by_text)
{
    SbcCapTrace *cap = pairer->cap;
    for (guint i = 0; !cap->has_clock && i < cap->threads->len; i++) {
        const SbcCapEvent *alert = ((const SbcCapThread *)cap->threads->pdata[i])->events->pdata[0];
        const SbcEvent *start = find_anchor(pairer, alert, by_text);
        cap->has_clock = start != NULL;
        cap->offset = start ? start->time - cap_time_of(alert) : 0;
    }
    return cap->has_clock;
}

static void set_clock(Pairer *pairer)
{
    if (pairer->options.is_window || (!set_clock_by(pairer, true) && !set_clock_by(pairer, false)))
        return;
    for (guint i = 0; i < pairer->cap->events->len; i++) {
        SbcCapEvent *event = pairer->cap->events->pdata[i];
        event->time = event->thread ? sbc_cap_time(pairer->cap, cap_time_of(event)) : SBC_NEVER;
    }
}

/* ---- Pairing ---- */

static void pair(Pairer *pairer, SbcEvent *start, const SbcCapBlock *block)
{
    pairer->cap->pairings[start->position].block = block;
    GPtrArray *alerts = block->event->thread->alerts;
    if (start == start->alert->start || !g_ptr_array_find(alerts, start->alert, NULL))
        g_ptr_array_add(alerts, start->alert);
}

static const SbcEvent *last_start(const SbcCapBlock *block)
{
    return block->starts.count ? block->starts.items[block->starts.count - 1] : NULL;
}

/* Of blocks with one text: one that is due and still waits; else the latest that has been sent. */
static bool is_likelier(const Pairer *pairer, const SbcEvent *start, const SbcCapBlock *block,
                        const SbcCapBlock *earlier)
{
    if (block->event == earlier->event)
        return language_fit(pairer, start, block) > language_fit(pairer, start, earlier);
    if (!pairer->cap->has_clock)
        return earlier->starts.count > 0;
    SbcTime sent = block->event->time;
    SbcTime sent_earlier = earlier->event->time;
    if (!sbc_is_close(pairer->trace, start->time, sent_earlier))
        return sent <= start->time || sbc_is_close(pairer->trace, start->time, sent);
    return earlier->starts.count && sbc_is_close(pairer->trace, start->time, sent) &&
           sbc_time_between(start->time, sent) <= sbc_time_between(start->time, sent_earlier);
}

static void pair_by_text(Pairer *pairer, SbcEvent *start)
{
    Fits fits = fits_of(pairer, start);
    if (fits.count == 0)
        return;
    const SbcCapBlock *best = fits.blocks[0];
    for (size_t i = 1; i < fits.count; i++)
        best = is_likelier(pairer, start, fits.blocks[i], best) ? fits.blocks[i] : best;
    pair(pairer, start, best);
    for (size_t i = 0; i < fits.count; i++) {
        if (fits.blocks[i]->event == best->event)
            sbc_events_add(pairer->trace->arena, &fits.blocks[i]->starts, start);
    }
}

/* Whether the one alert ran, or had just ended, when the other started. */
static bool overlaps(const Pairer *pairer, const SbcEvent *a, const SbcEvent *b)
{
    const SbcEvent *first = a->time <= b->time ? a : b;
    SbcTime later = MAX(a->time, b->time);
    SbcTime end = sbc_alert_end(first->alert);
    return end >= later || sbc_is_close(pairer->trace, end, later);
}

static bool has_started(const SbcCapEvent *event)
{
    for (size_t i = 0; i < event->block_count; i++) {
        if (event->blocks[i].starts.count)
            return true;
    }
    return false;
}

/* Whether a start is in the block's language, and of the type of a start for another block of the
 * same message, which still runs. */
static bool follows_a_sibling(const SbcEvent *start, const SbcCapBlock *block)
{
    const char *language = sbc_language(start->message);
    unsigned identifier = start->message->reference >> 16;
    for (size_t i = 0; i < block->event->block_count; i++) {
        const SbcEvent *sibling = last_start(&block->event->blocks[i]);
        if (!sibling || sibling->alert == start->alert ||
            sbc_alert_end(sibling->alert) < start->time)
            continue;
        unsigned own = sibling->message->reference >> 16;
        bool is_twin = sbc_identifier(identifier).counterpart == own;
        if (language ? sbc_tag_picks(language, block->info) && (is_twin || own == identifier)
                     : is_twin)
            return true;
    }
    return false;
}

/* How well a start with a text of its own could be meant for a block; 0 if it is another alert,
 * such as a scheduled test, or an update whose message was not given. */
static int guess_fit(const Pairer *pairer, const SbcEvent *start, const SbcCapBlock *block)
{
    enum {
        LANGUAGE_FITS = 4
    };
    const SbcEvent *earlier = last_start(block);
    SbcTime sent = block->event->time;
    bool is_due = pairer->cap->has_clock && sbc_is_close(pairer->trace, start->time, sent);
    int rank = 0;
    if (!earlier && is_due)
        rank = 4;
    else if (!earlier &&
             (has_started(block->event)
                  ? sent <= start->time && follows_a_sibling(start, block)
                  : !pairer->cap->has_clock ||
                        (sent <= start->time && sent >= pairer->trace->topology->first_time)))
        rank = 2; /* late */
    else if (earlier && earlier->alert == start->alert && !start->as_request->previous)
        rank = 3; /* a late copy */
    else if (earlier && (earlier->message->reference ^ start->message->reference) >> 16 == 0)
        rank = is_due ? 3 : !overlaps(pairer, earlier, start); /* a further execution */
    return rank ? rank * LANGUAGE_FITS + language_fit(pairer, start, block) : 0;
}

static void pair_by_guess(Pairer *pairer, SbcEvent *start, bool needs_language)
{
    SbcCapBlock *best = NULL;
    int best_fit = 0;
    for (guint i = 0; !pairer->cap->pairings[start->position].block && i < pairer->blocks->len;
         i++) {
        SbcCapBlock *block = pairer->blocks->pdata[i];
        int fit = needs_language && !language_fit(pairer, start, block)
                      ? 0
                      : guess_fit(pairer, start, block);
        if (fit > best_fit) {
            best = block;
            best_fit = fit;
        }
    }
    if (!best)
        return;
    pair(pairer, start, best);
    sbc_events_add(pairer->trace->arena, &best->starts, start);
}

static void find_sequels(Pairer *pairer, SbcCapBlock *block)
{
    sbc_events_sort(block->starts);
    for (size_t i = 1; i < block->starts.count; i++) {
        const SbcEvent *before = block->starts.items[i - 1];
        const SbcEvent *start = block->starts.items[i];
        SbcCapPairing *pairings = pairer->cap->pairings;
        pairings[start->position].is_sequel = sbc_is_close(pairer->trace, before->time, start->time)
                                                  ? pairings[before->position].is_sequel
                                                  : overlaps(pairer, before, start);
    }
}

static void list_starts(Pairer *pairer)
{
    SbcEvents leads = pairer->trace->leads[SBC_START_REQUEST];
    uint32_t last_frame = pairer->options.last_frame;
    for (size_t i = 0; i < leads.count; i++) {
        SbcEvent *start = leads.items[i];
        if (start->account != SBC_AS_IGNORED && (!last_frame || sbc_frame(start) <= last_frame) &&
            sbc_number(start->message, SBC_IE_MESSAGE_IDENTIFIER) != SBC_TRIGGER_IDENTIFIER)
            sbc_events_add(pairer->scratch, &pairer->starts, start);
    }
}

/* What falls due up to the timeout after a request may be answered by it. */
static SbcTime end_of_earlier_parts(const SbcTrace *trace, uint32_t frame)
{
    SbcTime time = INT64_MIN;
    for (size_t i = 0; i < trace->events.count && sbc_frame(trace->events.items[i]) < frame; i++)
        time = trace->events.items[i]->as_request ? trace->events.items[i]->time + trace->timeout
                                                  : time;
    return time;
}

/* The time from which a CAP message belongs to the requests from that frame on, and not to those
 * before. */
static SbcTime border_at(const SbcTrace *trace, uint32_t frame)
{
    const SbcEvent *before = NULL;
    for (size_t i = 0; i < trace->events.count; i++) {
        const SbcEvent *event = trace->events.items[i];
        if (!event->as_request || sbc_lead(event) != event)
            continue;
        if (sbc_frame(event) >= frame)
            return before ? MAX(before->time / 2 + event->time / 2, event->time - trace->timeout)
                          : INT64_MIN;
        before = event;
    }
    return SBC_NEVER;
}

void sbc_trace_cap(SbcTrace *trace, SbcPairingOptions options)
{
    const SbcSettings *settings = trace->settings;
    if (settings->cap->len == 0)
        return;
    SbcCapTrace *cap = trace->cap =
        sbc_cap_trace_new(trace->arena, settings->cap, settings->cap_texts);
    cap->pairings = sbc_arena_array(trace->arena, SbcCapPairing, trace->events.count);
    g_autoptr(SbcArena) scratch = sbc_arena_new();
    g_autoptr(GPtrArray) blocks = g_ptr_array_new();
    g_autoptr(GHashTable) fits = g_hash_table_new(g_str_hash, g_str_equal);
    Pairer pairer = { trace, cap, options, scratch, .blocks = blocks, .fits = fits };
    for (guint i = 0; i < cap->events->len; i++) {
        const SbcCapEvent *event = cap->events->pdata[i];
        for (size_t k = 0; k < event->block_count; k++)
            g_ptr_array_add(blocks, &event->blocks[k]);
    }
    cap->first_frame = options.first_frame;
    cap->since = options.first_frame ? end_of_earlier_parts(trace, options.first_frame) : INT64_MIN;
    cap->from = options.first_frame ? border_at(trace, options.first_frame) : INT64_MIN;
    cap->until = options.last_frame && options.last_frame < UINT32_MAX
                     ? border_at(trace, options.last_frame + 1)
                     : SBC_NEVER;
    list_starts(&pairer);
    set_clock(&pairer);
    for (size_t i = 0; i < pairer.starts.count; i++)
        pair_by_text(&pairer, pairer.starts.items[i]);
    for (int by_language = 1; by_language >= 0 && !options.is_window; by_language--) {
        for (size_t i = 0; i < pairer.starts.count; i++)
            pair_by_guess(&pairer, pairer.starts.items[i], by_language);
    }
    for (guint i = 0; i < blocks->len; i++)
        find_sequels(&pairer, blocks->pdata[i]);
}
