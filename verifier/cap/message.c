#include "cap/message.h"

#include <string.h>

SbcCapMessage *sbc_cap_message_new(const char *path)
{
    SbcCapMessage *message = g_atomic_rc_box_new0(SbcCapMessage);
    message->arena = sbc_arena_new();
    message->path = sbc_arena_strdup(message->arena, path);
    return message;
}

SbcCapMessage *sbc_cap_message_ref(SbcCapMessage *message)
{
    return g_atomic_rc_box_acquire(message);
}

static void clear_message(void *message)
{
    sbc_arena_free(((SbcCapMessage *)message)->arena);
}

void sbc_cap_message_unref(SbcCapMessage *message)
{
    g_atomic_rc_box_release_full(message, clear_message);
}

const char *sbc_cap_type_name(SbcCapType type)
{
    static const char *const names[] = { "Alert", "Update", "Cancel", "message" };
    return names[type];
}

const SbcCapField *sbc_cap_find(SbcCapFields fields, const char *name)
{
    for (size_t i = 0; i < fields.count; i++) {
        if (g_ascii_strcasecmp(fields.items[i].name, name) == 0)
            return &fields.items[i];
    }
    return NULL;
}

const char *sbc_cap_value(SbcCapFields fields, const char *name)
{
    const SbcCapField *field = sbc_cap_find(fields, name);
    return field ? field->value : "";
}

const SbcCapField *sbc_cap_info_field(const SbcCapInfo *info, const char *name)
{
    const SbcCapField *field = sbc_cap_find(info->fields, name);
    return field ? field : sbc_cap_find(info->message->fields, name);
}

/* Moves to the next field whose name begins so. */
static const SbcCapField *take_field(SbcCapFields *rest, const char *prefix)
{
    while (rest->count) {
        rest->count--;
        if (g_str_has_prefix(rest->items++->name, prefix))
            return rest->items - 1;
    }
    return NULL;
}

static bool same_fields(SbcCapFields a, SbcCapFields b, const char *prefix)
{
    for (;;) {
        const SbcCapField *x = take_field(&a, prefix);
        const SbcCapField *y = take_field(&b, prefix);
        if (!x || !y)
            return !x && !y;
        if (strcmp(x->name, y->name) != 0 || strcmp(x->value, y->value) != 0)
            return false;
    }
}

bool sbc_cap_messages_equal(const SbcCapMessage *a, const SbcCapMessage *b)
{
    bool equal = a->sent == b->sent && a->info_count == b->info_count &&
                 same_fields(a->fields, b->fields, "");
    for (size_t i = 0; equal && i < a->info_count; i++)
        equal = same_fields(a->infos[i].fields, b->infos[i].fields, "") &&
                sbc_figures_equal(a->infos[i].figures, b->infos[i].figures);
    return equal;
}

bool sbc_cap_same_area(const SbcCapInfo *a, const SbcCapInfo *b)
{
    return sbc_figures_equal(a->figures, b->figures) &&
           same_fields(a->fields, b->fields, "geocode.");
}
