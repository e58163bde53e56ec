#include "cap/wording.h"

#include "base/text.h"

#include <string.h>

#define SPACE " \t\r\n"

static void add_fields(GArray *wordings, const SbcCapInfo *info, const char *name)
{
    for (size_t i = 0; i < info->fields.count; i++) {
        const SbcCapField *field = &info->fields.items[i];
        if (g_ascii_strcasecmp(field->name, name) == 0)
            g_array_append_vals(wordings, &(SbcWording){ field->value, field->name, field->line },
                                1);
    }
}

static void add_usual(GArray *wordings, const SbcCapInfo *info)
{
    add_fields(wordings, info, "parameter.CMAMlongtext");
    add_fields(wordings, info, "parameter.CMAMtext");
    add_fields(wordings, info, "instruction");
    if (wordings->len == 0)
        add_fields(wordings, info, "description");
    if (wordings->len == 0)
        add_fields(wordings, info, "headline");
    /* Where Canada's field is there, it is the one that is meant for phones. */
    g_autoptr(GArray) canadian = g_array_new(FALSE, FALSE, sizeof(SbcWording));
    add_fields(canadian, info, "parameter.layer:SOREM:2.0:WirelessText");
    g_array_prepend_vals(wordings, canadian->data, canadian->len);
}

static void add_choice(SbcArena *arena, GArray *wordings, const SbcCapInfo *info,
                       const char *choice)
{
    g_auto(GStrv) names = g_strsplit(choice, "+", -1);
    guint before = wordings->len;
    if (!names[1])
        add_fields(wordings, info, g_strstrip(names[0]));
    if (wordings->len > before)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    unsigned line = 0;
    for (char **name = names; *name; name++) {
        const SbcCapField *field = sbc_cap_info_field(info, g_strstrip(*name));
        if (!field)
            continue;
        g_string_append_printf(text, "%s%s", text->len ? "\n" : "", field->value);
        line = line ? line : field->line;
    }
    if (text->len)
        g_array_append_vals(wordings,
                            &(SbcWording){ sbc_arena_strdup(arena, text->str), choice, line }, 1);
}

SbcWordings sbc_cap_wordings(SbcArena *arena, const SbcCapInfo *info, const GPtrArray *choices)
{
    g_autoptr(GArray) wordings = g_array_new(FALSE, FALSE, sizeof(SbcWording));
    if (choices->len == 0)
        add_usual(wordings, info);
    for (guint i = 0; i < choices->len; i++)
        add_choice(arena, wordings, info, choices->pdata[i]);
    return (SbcWordings){ sbc_arena_copy(arena, wordings->data, wordings->len * sizeof(SbcWording)),
                          wordings->len };
}

const SbcWording *sbc_wordings_find(SbcWordings wordings, const SbcContent *content)
{
    if (!content || !content->text)
        return NULL;
    g_autofree char *trimmed = sbc_trimmed(content->text);
    for (size_t i = 0; i < wordings.count; i++) {
        const char *text = wordings.items[i].text;
        if (strcmp(trimmed, text) == 0 || sbc_content_says(content, text))
            return &wordings.items[i];
    }
    return NULL;
}

/* As opposed to codes and times. */
static bool is_prose(const char *name)
{
    static const char *const names[] = { "event",       "audience",    "senderName", "headline",
                                         "description", "instruction", "web",        "contact",
                                         "areaDesc",    NULL };
    return g_strv_contains(names, name) || g_str_has_prefix(name, "parameter.");
}

/* How the text up to some offset is made of fields. */
typedef struct {
    const SbcCapField *last; /* NULL if it is not */
    size_t before;           /* the offset at which that field begins */
} Composition;

const char *sbc_cap_composition(SbcArena *arena, const SbcCapInfo *info, const char *text)
{
    text += strspn(text, SPACE);
    size_t length = strlen(text);
    g_autoptr(SbcArena) scratch = sbc_arena_new();
    Composition *upto = sbc_arena_array(scratch, Composition, length + 1);
    for (size_t i = 0; i < info->fields.count; i++) {
        const SbcCapField *field = &info->fields.items[i];
        size_t size = is_prose(field->name) ? strlen(field->value) : SIZE_MAX;
        /* Backwards, so that a field does not follow itself. */
        for (size_t at = size <= length ? length - size + 1 : 0; at-- > 0;) {
            if ((at && !upto[at].last) || memcmp(text + at, field->value, size) != 0)
                continue;
            size_t end = at + size + strspn(text + at + size, SPACE);
            if ((end > at + size || end == length) && !upto[end].last)
                upto[end] = (Composition){ field, at };
        }
    }
    if (!upto[length].last)
        return NULL;
    g_autoptr(GString) names = g_string_new(NULL);
    for (size_t at = length; at > 0; at = upto[at].before)
        g_string_prepend(g_string_prepend(names, names->len ? "+" : ""), upto[at].last->name);
    return sbc_arena_strdup(arena, names->str);
}
