#include "trace/cap.h"

#include "base/order.h"

#include <string.h>

SbcSaying sbc_saying(SbcArena *arena, const SbcCapBlock *block, const SbcContent *content)
{
    if (sbc_wordings_find(block->wordings, content))
        return SBC_SAYS_WORDING;
    return content && content->text && sbc_cap_composition(arena, block->info, content->text)
               ? SBC_SAYS_FIELDS
               : SBC_SAYS_OTHER;
}

SbcTime sbc_cap_time(const SbcCapTrace *cap, SbcTime time)
{
    SbcTime sum = 0;
    return !cap->has_clock || time == SBC_NEVER || __builtin_add_overflow(time, cap->offset, &sum)
               ? SBC_NEVER
               : sum;
}

static int by_sending(const void *a, const void *b)
{
    const SbcCapMessage *x = *(const SbcCapMessage *const *)a;
    const SbcCapMessage *y = *(const SbcCapMessage *const *)b;
    return x->sent != y->sent ? SBC_COMPARE(x->sent, y->sent) : (int)x->type - (int)y->type;
}

static const char *value_of(const SbcCapEvent *event, const char *name)
{
    return sbc_cap_value(event->message->fields, name);
}

/* The thread of the latest message with that identifier, preferably from that sender. */
static SbcCapThread *find_thread(const SbcCapTrace *cap, const char *sender, const char *identifier)
{
    SbcCapThread *found = NULL;
    for (guint i = cap->events->len; *identifier && i-- > 0;) {
        const SbcCapEvent *event = cap->events->pdata[i];
        if (!event->thread || strcmp(value_of(event, "identifier"), identifier) != 0)
            continue;
        if (strcmp(value_of(event, "sender"), sender) == 0)
            return event->thread;
        found = found ? found : event->thread;
    }
    return found;
}

/* A reference is "sender,identifier,sent", or a bare identifier. */
static GPtrArray *find_named(const SbcCapTrace *cap, const SbcCapMessage *message)
{
    GPtrArray *threads = g_ptr_array_new();
    const char *sender = sbc_cap_value(message->fields, "sender");
    g_autofree char *names = g_strconcat(sbc_cap_value(message->fields, "references"), " ", NULL);
    g_auto(GStrv) references = g_strsplit_set(names, " \t\n", -1);
    for (char **reference = references; *reference; reference++) {
        g_auto(GStrv) parts = g_strsplit(*reference, ",", 3);
        SbcCapThread *thread = !parts[0]  ? NULL
                               : parts[1] ? find_thread(cap, parts[0], parts[1])
                                          : find_thread(cap, sender, parts[0]);
        if (thread && !g_ptr_array_find(threads, thread, NULL))
            g_ptr_array_add(threads, thread);
    }
    SbcCapThread *own =
        threads->len ? NULL
                     : find_thread(cap, sender, sbc_cap_value(message->fields, "identifier"));
    if (own)
        g_ptr_array_add(threads, own);
    return threads;
}

static SbcCapEvent *add_event(SbcArena *arena, SbcCapTrace *cap, const SbcCapMessage *message,
                              SbcCapThread *thread)
{
    SbcCapEvent *event = sbc_arena_array(arena, SbcCapEvent, 1);
    *event = (SbcCapEvent){ message, thread, message->passed_over, .time = SBC_NEVER };
    g_ptr_array_add(cap->events, event);
    return event;
}

/* An Update of several alerts makes them one. */
static SbcCapThread *join_threads(SbcArena *arena, SbcCapTrace *cap, GPtrArray *named)
{
    for (guint i = 0; named->len > 1 && i < cap->events->len; i++) {
        SbcCapEvent *event = cap->events->pdata[i];
        if (g_ptr_array_find(named, event->thread, NULL))
            event->thread = named->pdata[0];
    }
    return named->len ? named->pdata[0] : sbc_arena_array(arena, SbcCapThread, 1);
}

static void add_message(SbcArena *arena, SbcCapTrace *cap, const SbcCapMessage *message,
                        const GPtrArray *choices)
{
    bool refers = message->type == SBC_CAP_UPDATE || message->type == SBC_CAP_CANCEL;
    g_autoptr(GPtrArray) named = refers ? find_named(cap, message) : g_ptr_array_new();
    if (message->type == SBC_CAP_OTHER) {
        add_event(arena, cap, message, NULL);
    } else if (message->type == SBC_CAP_CANCEL) {
        for (guint i = 0; i < named->len; i++)
            add_event(arena, cap, message, named->pdata[i]);
        if (named->len == 0)
            add_event(arena, cap, message, NULL)->passed_over =
                "it cancels no alert that was given";
    } else {
        SbcCapEvent *event = add_event(arena, cap, message, join_threads(arena, cap, named));
        event->block_count = message->info_count;
        event->blocks = sbc_arena_array(arena, SbcCapBlock, message->info_count);
        for (size_t i = 0; i < message->info_count; i++)
            event->blocks[i] =
                (SbcCapBlock){ &message->infos[i], event,
                               .wordings = sbc_cap_wordings(arena, &message->infos[i], choices) };
    }
}

static void link_event(SbcCapTrace *cap, SbcCapEvent *event)
{
    SbcCapThread *thread = event->thread;
    if (thread->events) {
        SbcCapEvent *last = thread->events->pdata[thread->events->len - 1];
        last->next = event;
        event->changes = last->block_count ? last : last->changes;
    } else {
        *thread = (SbcCapThread){ g_ptr_array_new(), g_ptr_array_new() };
        g_ptr_array_add(cap->threads, thread);
    }
    g_ptr_array_add(thread->events, event);
}

static bool is_copy(const GPtrArray *sorted, guint index)
{
    const SbcCapMessage *message = sorted->pdata[index];
    for (guint i = index; i-- > 0 && by_sending(&sorted->pdata[i], &message) == 0;) {
        if (sbc_cap_messages_equal(sorted->pdata[i], message))
            return true;
    }
    return false;
}

SbcCapTrace *sbc_cap_trace_new(SbcArena *arena, const GPtrArray *messages, const GPtrArray *choices)
{
    SbcCapTrace *cap = sbc_arena_array(arena, SbcCapTrace, 1);
    cap->events = g_ptr_array_new();
    cap->threads = g_ptr_array_new();
    g_autoptr(GPtrArray) sorted = g_ptr_array_new();
    for (guint i = 0; i < messages->len; i++)
        g_ptr_array_add(sorted, messages->pdata[i]);
    g_ptr_array_sort(sorted, by_sending);
    for (guint i = 0; i < sorted->len; i++) {
        if (!is_copy(sorted, i))
            add_message(arena, cap, sorted->pdata[i], choices);
    }
    for (guint i = 0; i < cap->events->len; i++) {
        SbcCapEvent *event = cap->events->pdata[i];
        if (event->thread)
            link_event(cap, event);
    }
    return cap;
}

void sbc_cap_trace_clear(SbcCapTrace *cap)
{
    for (guint i = 0; i < cap->threads->len; i++) {
        SbcCapThread *thread = cap->threads->pdata[i];
        g_ptr_array_unref(thread->events);
        g_ptr_array_unref(thread->alerts);
    }
    g_ptr_array_unref(cap->threads);
    g_ptr_array_unref(cap->events);
}

bool sbc_cap_same_text(const SbcCapBlock *a, const SbcCapBlock *b)
{
    return a == b || (a->wordings.count && b->wordings.count &&
                      strcmp(a->wordings.items->text, b->wordings.items->text) == 0);
}

/* Of the blocks that have the text of `like`, or with NULL of all. */
static SbcCapArea unite_areas(SbcArena *arena, const SbcCapMessage *message,
                              const SbcCapBlock *like)
{
    SbcCapArea area = { 0 };
    SbcFigures last = { 0 };
    g_autoptr(GArray) figures = g_array_new(FALSE, FALSE, sizeof(SbcFigure));
    for (size_t i = 0; i < message->info_count; i++) {
        const SbcCapInfo *info = &message->infos[i];
        if (like && !sbc_cap_same_text(like, &like->event->blocks[i]))
            continue;
        if (!sbc_figures_equal(last, info->figures))
            g_array_append_vals(figures, info->figures.items, (guint)info->figures.count);
        last = info->figures;
        area.bad_figure = area.bad_figure ? area.bad_figure : info->bad_figure;
        area.has_geocode_area |= info->has_geocode_area;
    }
    area.figures =
        (SbcFigures){ sbc_arena_copy(arena, figures->data, figures->len * sizeof(SbcFigure)),
                      figures->len };
    return area;
}

SbcCapArea sbc_cap_block_area(SbcArena *arena, const SbcCapBlock *block)
{
    return unite_areas(arena, block->info->message, block);
}

SbcCapArea sbc_cap_message_area(SbcArena *arena, const SbcCapMessage *message)
{
    return unite_areas(arena, message, NULL);
}
