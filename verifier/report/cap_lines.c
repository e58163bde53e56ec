#include "report/cap_lines.h"

enum {
    LANGUAGES_SHOWN = 4,
};

static const char *gist_of(SbcView *view, const SbcCapEvent *event)
{
    const SbcCapMessage *message = event->message;
    const char *identifier = sbc_cap_value(message->fields, "identifier");
    GString *out = g_string_append(view->scratch, identifier);
    for (size_t i = 0; i < MIN(event->block_count, LANGUAGES_SHOWN); i++) {
        const char *language = message->infos[i].language;
        g_string_append_printf(out, "%s%s",
                               i          ? " "
                               : out->len ? ", "
                                          : "",
                               language ? language : "?");
    }
    if (event->block_count > LANGUAGES_SHOWN)
        g_string_append_printf(out, " and %zu more", event->block_count - LANGUAGES_SHOWN);
    g_autofree char *file = g_path_get_basename(message->path);
    g_string_append_printf(out, "%s%s", out->len ? ", " : "", file);
    return sbc_view_keep(view);
}

/* The run's first message of an alert that was started for the thread, or NULL. */
static const SbcEvent *find_use(const SbcCapTrace *cap, const SbcRun *run,
                                const SbcCapThread *thread)
{
    for (size_t i = 0; i < run->message_count; i++) {
        const SbcCapPairing *pairing = sbc_pairing_of(cap, run->messages[i].event);
        if (pairing && pairing->block->event->thread == thread)
            return run->messages[i].event;
    }
    return NULL;
}

SbcCapLines sbc_cap_lines(SbcView *view, const SbcRun *run)
{
    const SbcCapTrace *cap = view->outcome->cbe ? view->outcome->cbe->trace->cap : NULL;
    if (!cap || !cap->has_clock)
        return (SbcCapLines){ 0 };
    g_autoptr(GArray) lines = g_array_new(FALSE, FALSE, sizeof(SbcCapLine));
    const SbcCapMessage *last = NULL;
    for (guint i = 0; i < cap->events->len; i++) {
        const SbcCapEvent *event = cap->events->pdata[i];
        const SbcEvent *use = event->time != SBC_NEVER && event->message != last
                                  ? find_use(cap, run, event->thread)
                                  : NULL;
        if (!use)
            continue;
        last = event->message;
        SbcCapLine line = {
            event,
            use->pair->cbc,
            sbc_seconds_words(view, sbc_message_time(view, use) + (event->time - use->time)),
            sbc_arena_printf(view->arena, "CAP %s", sbc_cap_type_name(last->type)),
            gist_of(view, event),
        };
        g_array_append_val(lines, line);
    }
    return (SbcCapLines){ sbc_arena_copy(view->arena, lines->data, lines->len * sizeof(SbcCapLine)),
                          lines->len };
}

const SbcCapLine *sbc_cap_line_before(SbcCapLines *lines, const SbcEvent *event)
{
    /* CAP has whole seconds, so a message may seem to come just after what it caused. */
    if (!lines->count ||
        (event && lines->next->event->time > event->time + (event->as_request ? SBC_SECOND : 0)))
        return NULL;
    lines->count--;
    return lines->next++;
}
