/* The words that follow a message's name: each adds, changes or drops something. */
#include "scenario/language.h"

#include "base/error.h"
#include "base/text.h"
#include "cbs/paginate.h"

#include <string.h>

enum {
    LAST_LANGUAGE_SCHEME = 0x24,
    PREFIXED_GSM7 = 0x10,
    PREFIXED_UCS2 = 0x11,
    PLAIN_GSM7 = 0x0f,
};

typedef struct {
    SbcScenario *scenario;
    SbcScenarioMessage *message;
    bool text_changed;
    GError **error;
} Edit;

/* The text */

/* Filler is added a sentence at a time, and each sentence is shorter than any page. */
static GBytes *encode_text(const SbcScenarioText *source, uint8_t scheme, GError **error)
{
    g_autoptr(GString) text = g_string_new(source->text);
    for (unsigned sentence = 1;; sentence++) {
        GBytes *content = sbc_content_encode(scheme, text->str, source->language, error);
        unsigned pages = content ? *(const uint8_t *)g_bytes_get_data(content, NULL) : 0;
        if (!content || source->pages == 0 || pages == source->pages)
            return content;
        g_bytes_unref(content);
        if (pages > source->pages) {
            sbc_fail(error, "the text needs %u pages, not %u", pages, source->pages);
            return NULL;
        }
        g_string_append_printf(text, " Test line %u.", sentence);
    }
}

/* The scheme that names the language, else one with a prefix; UCS2 only if the text needs it. */
static uint8_t choose_scheme(const SbcScenarioText *source)
{
    g_autoptr(GBytes) narrow = sbc_content_encode(PLAIN_GSM7, source->text, NULL, NULL);
    for (uint8_t scheme = 0; narrow && scheme <= LAST_LANGUAGE_SCHEME; scheme++) {
        if (g_strcmp0(sbc_scheme(scheme).language, source->language) == 0)
            return scheme;
    }
    return narrow ? PREFIXED_GSM7 : PREFIXED_UCS2;
}

static bool put_text(const Edit *edit)
{
    const SbcScenarioText *source = &edit->message->text;
    uint8_t scheme = source->scheme < 0 ? choose_scheme(source) : (uint8_t)source->scheme;
    bool writable = sbc_scheme(scheme).alphabet < SBC_OPAQUE;
    g_autoptr(GBytes) content = encode_text(source, writable ? scheme : PLAIN_GSM7, edit->error);
    if (!content)
        return false;
    g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_START_REQUEST);
    if (source->scheme < 0 && sbc_scenario_field(edit->message, SBC_IE_DATA_CODING_SCHEME))
        sbc_put_built(edit->scenario, edit->message,
                      sbc_build_number(builder, SBC_IE_DATA_CODING_SCHEME, scheme));
    sbc_put_built(edit->scenario, edit->message,
                  sbc_build_string(builder, SBC_IE_WARNING_MESSAGE_CONTENT,
                                   g_bytes_get_data(content, NULL), g_bytes_get_size(content)));
    return true;
}

/* Words that are not IEs */

static bool set_text(Edit *edit, const char *value)
{
    edit->message->text.text = sbc_arena_strdup(edit->scenario->arena, value);
    edit->text_changed = true;
    return true;
}

static bool set_language(Edit *edit, const char *value)
{
    edit->message->text.language = sbc_arena_strdup(edit->scenario->arena, value);
    edit->text_changed = true;
    return true;
}

static bool set_pages(Edit *edit, const char *value)
{
    edit->text_changed = true;
    return sbc_parse_count(value, SBC_MOST_PAGES, &edit->message->text.pages, edit->error);
}

static bool set_ppid(Edit *edit, const char *value)
{
    return sbc_parse_count(value, UINT32_MAX, &edit->message->ppid, edit->error);
}

static bool set_mtu(Edit *edit, const char *value)
{
    uint32_t mtu;
    if (!sbc_parse_count(value, SBC_SCENARIO_MOST_MTU, &mtu, edit->error))
        return false;
    if (mtu < SBC_SCENARIO_LEAST_MTU)
        return sbc_fail(edit->error, "the MTU must be at least %d", SBC_SCENARIO_LEAST_MTU);
    edit->message->mtu = mtu;
    return true;
}

static bool set_procedure(Edit *edit, const char *value)
{
    uint32_t procedure;
    bool ok = sbc_parse_count(value, UINT8_MAX, &procedure, edit->error);
    edit->message->envelope.procedure = (uint8_t)procedure;
    return ok;
}

static bool set_criticality(Edit *edit, const char *value)
{
    static const char *const names[] = { "reject", "ignore", "notify", "invalid" };
    int index = SBC_LOOK_UP(value, names, "a criticality", edit->error);
    if (index >= 0)
        edit->message->envelope.criticality = (SbcCriticality)index;
    return index >= 0;
}

static bool set_unsuccessful(Edit *edit, G_GNUC_UNUSED const char *value)
{
    edit->message->envelope.choice = SBC_UNSUCCESSFUL_OUTCOME;
    return true;
}

static bool set_lost(Edit *edit, G_GNUC_UNUSED const char *value)
{
    edit->message->lost = true;
    return true;
}

static bool set_unacked(Edit *edit, G_GNUC_UNUSED const char *value)
{
    edit->message->unacked = true;
    return true;
}

static const struct {
    const char *name;
    bool has_value;
    bool (*set)(Edit *edit, const char *value);
} properties[] = {
    { "text", true, set_text },
    { "language", true, set_language },
    { "pages", true, set_pages },
    { "ppid", true, set_ppid },
    { "mtu", true, set_mtu },
    { "procedure", true, set_procedure },
    { "criticality", true, set_criticality },
    { "unsuccessful", false, set_unsuccessful },
    { "lost", false, set_lost },
    { "unacked", false, set_unacked },
};

/* IEs */

/* Applies what follows a "/" to the field at *index, and follows the field if it moves. */
static bool apply_mark(const Edit *edit, const char *name, size_t *index)
{
    enum {
        AS_IE = SBC_CRITICALITY_INVALID + 1,
        AS_EXTENSION,
        FIRST,
        LAST
    };
    static const char *const marks[] = { "reject", "ignore",    "notify", "invalid",
                                         "ie",     "extension", "first",  "last" };
    int mark = SBC_LOOK_UP(name, marks, "a criticality or a position", edit->error);
    if (mark < 0)
        return false;
    SbcEncodedIe field = edit->message->fields[*index];
    sbc_scenario_splice(edit->scenario, edit->message, *index, 1, NULL);
    if (mark < AS_IE)
        field.criticality = (SbcCriticality)mark;
    else if (mark < FIRST)
        field.extension = mark == AS_EXTENSION;
    else
        *index = mark == FIRST ? 0 : edit->message->field_count;
    sbc_scenario_splice(edit->scenario, edit->message, *index, 0, &field);
    return true;
}

static bool drop_ie(const Edit *edit, SbcIeKey key)
{
    const SbcEncodedIe *old = sbc_scenario_field(edit->message, key.id);
    if (!old)
        return sbc_fail(edit->error, "the message has no %s to drop", key.name);
    sbc_scenario_splice(edit->scenario, edit->message, (size_t)(old - edit->message->fields), 1,
                        NULL);
    return true;
}

/* A scheme given as a number re-encodes the text, and a content of its own replaces it. */
static void follow_text(Edit *edit, unsigned id, const char *value)
{
    SbcScenarioText *text = &edit->message->text;
    if (id == SBC_IE_WARNING_MESSAGE_CONTENT)
        text->text = NULL;
    if (id == SBC_IE_DATA_CODING_SCHEME && value && !g_str_has_prefix(value, "raw:")) {
        text->scheme = (int)sbc_scenario_number(edit->message, SBC_IE_DATA_CODING_SCHEME);
        edit->text_changed = true;
    }
}

static bool set_ie(Edit *edit, SbcIeKey key, bool again, char *const *marks, const char *value)
{
    SbcScenarioMessage *message = edit->message;
    const SbcEncodedIe *old = sbc_scenario_field(message, key.id);
    size_t index = old ? (size_t)(old - message->fields) : 0;
    SbcEncodedIe field;
    if (old && !value && (again || *marks))
        field = *old;
    else if (!sbc_parse_value(edit->scenario, message, key, value, &field, edit->error))
        return false;

    if (old && again) {
        sbc_scenario_splice(edit->scenario, message, ++index, 0, &field);
    } else {
        sbc_scenario_put(edit->scenario, message, &field);
        index = (size_t)(sbc_scenario_field(message, key.id) - message->fields);
        if (value)
            follow_text(edit, key.id, value);
    }
    for (; *marks; marks++) {
        if (!apply_mark(edit, *marks, &index))
            return false;
    }
    return true;
}

static bool fail_unknown_word(const char *name, GError **error)
{
    SbcNearest nearest = sbc_nearest_to(name);
    for (size_t i = 0; i < G_N_ELEMENTS(properties); i++)
        sbc_nearest_offer(&nearest, properties[i].name);
    for (const SbcIeKey *key = sbc_ie_keys; key->name; key++)
        sbc_nearest_offer(&nearest, key->name);
    for (unsigned id = 0; id < SBC_IE_LIMIT; id++) {
        if (sbc_ie_name(id))
            sbc_nearest_offer(&nearest, sbc_ie_name(id));
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "\"%s\" is not an IE, an alert or a property%s", name, suggestion);
}

/* [+|-]NAME[/MARK]...[=VALUE] */
static bool apply_word(Edit *edit, const char *word)
{
    const char *equals = strchr(word, '=');
    const char *value = equals ? equals + 1 : NULL;
    g_autofree char *head = g_strndup(word, strcspn(word, "="));
    int property = SBC_LOOK_UP(head, properties, "", NULL);
    if (property >= 0 && properties[property].has_value != (value != NULL))
        return sbc_fail(edit->error, value ? "%s takes no value" : "%s needs a value, after \"=\"",
                        head);
    if (property >= 0)
        return properties[property].set(edit, value);

    g_auto(GStrv) parts = g_strsplit(head + (*head == '+' || *head == '-'), "/", 0);
    SbcIeKey key;
    if (!parts[0] || !sbc_find_ie_key(edit->message->kind, parts[0], &key))
        return fail_unknown_word(parts[0] ? parts[0] : word, edit->error);
    if (*head != '-')
        return set_ie(edit, key, *head == '+', parts + 1, value);
    if (value || parts[1])
        return sbc_fail(edit->error, "to drop an IE, write only -%s", parts[0]);
    if (key.id == SBC_IE_WARNING_MESSAGE_CONTENT)
        edit->message->text.text = NULL;
    return drop_ie(edit, key);
}

bool sbc_apply_words(SbcScenario *scenario, SbcScenarioMessage *message, char *const *words,
                     GError **error)
{
    Edit edit = { scenario, message, false, error };
    for (; *words; words++) {
        if (!apply_word(&edit, *words))
            return false;
    }
    return !edit.text_changed || !message->text.text || put_text(&edit);
}

bool sbc_scenario_edit(SbcScenario *scenario, SbcScenarioMessage *message, const char *words,
                       GError **error)
{
    g_auto(GStrv) split = sbc_lines_next(&(SbcLines){ words, 1 }, error);
    return split && sbc_apply_words(scenario, message, split, error);
}
