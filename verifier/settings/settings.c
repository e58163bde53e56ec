/* Holding, reading and ranking the settings, whatever their types. */
#include "settings/settings.h"

#include "base/error.h"
#include "base/order.h"
#include "settings/value.h"

#include <string.h>

enum {
    DEFAULT_SCOPE = 1, /* PLMN wide */
    DEFAULT_TIMEOUT = 10,
};

static void *member_of(const SbcSettings *settings, SbcKey key)
{
    return (char *)settings + sbc_key_info(key)->offset;
}

/* A key's values, side by side. */
typedef struct {
    const char *data;
    guint count;
} Values;

static Values values_of(const SbcSettings *settings, SbcKey key)
{
    void *member = member_of(settings, key);
    if (!sbc_key_is_list(key))
        return (Values){ member, 1 };
    if (sbc_key_info(key)->type->holding == SBC_HELD_IN_ORDER)
        return (Values){ (char *)(*(GPtrArray **)member)->pdata, (*(GPtrArray **)member)->len };
    return (Values){ (*(GArray **)member)->data, (*(GArray **)member)->len };
}

static void clear_string(void *element)
{
    g_free(*(char **)element);
}

static void clear_named(void *element)
{
    SbcNamedValue *named = element;
    g_free(named->name);
    g_free(named->value);
}

/* An array that owns its values. */
static GArray *array_of(const SbcSettingType *type)
{
    GArray *array = g_array_new(FALSE, TRUE, (guint)type->size);
    if (type->holding == SBC_HELD_IN_ORDER)
        g_array_set_clear_func(array, clear_string);
    else if (type->holding == SBC_HELD_BY_NAME)
        g_array_set_clear_func(array, clear_named);
    return array;
}

SbcSettings *sbc_settings_new(void)
{
    SbcSettings *settings = g_new(SbcSettings, 1);
    *settings = (SbcSettings){
        .period = SBC_UNSET,
        .broadcasts = SBC_UNSET,
        .new_period = SBC_UNSET,
        .new_broadcasts = SBC_UNSET,
        .gs = DEFAULT_SCOPE,
        .timeout = DEFAULT_TIMEOUT * SBC_SECOND,
        .cap = g_ptr_array_new_with_free_func((GDestroyNotify)sbc_cap_message_unref),
        .reach = SBC_UNSET,
    };
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        const SbcSettingType *type = sbc_key_info(key)->type;
        if (type->holding == SBC_HELD_IN_ORDER)
            *(GPtrArray **)member_of(settings, key) = g_ptr_array_new_with_free_func(g_free);
        else if (sbc_key_is_list(key))
            *(GArray **)member_of(settings, key) = array_of(type);
    }
    return settings;
}

void sbc_settings_free(SbcSettings *settings)
{
    if (!settings)
        return;
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if (sbc_key_info(key)->type->holding == SBC_HELD_IN_ORDER)
            g_ptr_array_unref(*(GPtrArray **)member_of(settings, key));
        else if (sbc_key_is_list(key))
            g_array_unref(*(GArray **)member_of(settings, key));
    }
    g_ptr_array_unref(settings->cap);
    g_clear_pointer(&settings->network, sbc_network_unref);
    g_free(settings);
}

/* Empties a list, as if it had not been given. */
static void forget(SbcSettings *settings, SbcKey key)
{
    if (sbc_key_info(key)->type->holding == SBC_HELD_IN_ORDER)
        g_ptr_array_set_size(*(GPtrArray **)member_of(settings, key), 0);
    else if (sbc_key_is_list(key))
        g_array_set_size(*(GArray **)member_of(settings, key), 0);
    settings->given &= ~(UINT64_C(1) << key);
}

/* How many of the first `count` elements of a sorted set are below the item. */
static guint place_in(GArray *set, guint count, const void *item, GCompareFunc compare)
{
    size_t size = g_array_get_element_size(set);
    return (guint)SBC_BISECT(i, count, compare(set->data + i * size, item) < 0);
}

/* Merges sorted items from the back, so that a long list given a line at a time is not sorted again
 * and again. */
static void unite(GArray *set, Values items, GCompareFunc compare)
{
    size_t size = g_array_get_element_size(set);
    guint unmoved = set->len;
    guint filled = set->len + items.count;
    g_array_set_size(set, filled);
    for (guint i = items.count; i-- > 0;) {
        const char *item = items.data + i * size;
        guint at = place_in(set, unmoved, item, compare);
        if ((i > 0 && compare(item - size, item) == 0) ||
            (at < unmoved && compare(set->data + at * size, item) == 0))
            continue;
        filled -= unmoved - at;
        memmove(set->data + filled * size, set->data + at * size, (unmoved - at) * size);
        memcpy(set->data + --filled * size, item, size);
        unmoved = at;
    }
    g_array_remove_range(set, unmoved, filled - unmoved);
}

static SbcNamedValue *find_named(const GArray *list, const char *name)
{
    for (guint i = 0; i < list->len; i++) {
        SbcNamedValue *named = &g_array_index(list, SbcNamedValue, i);
        if (strcmp(named->name, name) == 0)
            return named;
    }
    return NULL;
}

static void add_named(GArray *list, const SbcNamedValue *named)
{
    SbcNamedValue copy = { g_strdup(named->name), g_strdup(named->value) };
    SbcNamedValue *earlier = find_named(list, named->name);
    if (earlier) {
        clear_named(earlier);
        *earlier = copy;
    } else {
        g_array_append_val(list, copy);
    }
}

/* Copies the values, which are sorted if the key's are. */
static void add_values(SbcSettings *settings, SbcKey key, Values values)
{
    const SbcSettingType *type = sbc_key_info(key)->type;
    void *member = member_of(settings, key);
    settings->given |= UINT64_C(1) << key;
    if (type->holding == SBC_HELD_SORTED) {
        unite(*(GArray **)member, values, type->compare);
        return;
    }
    for (guint i = 0; i < values.count; i++) {
        const void *value = values.data + i * type->size;
        if (type->holding == SBC_HELD_IN_ORDER)
            g_ptr_array_add(*(GPtrArray **)member, g_strdup(*(char *const *)value));
        else if (type->holding == SBC_HELD_BY_NAME)
            add_named(*(GArray **)member, value);
        else
            memcpy(member, value, type->size);
    }
}

static bool parse_into(GArray *parsed, const SbcSettingType *type, const char *text, GError **error)
{
    g_array_set_size(parsed, parsed->len + 1);
    return type->parse(text, parsed->data + (parsed->len - 1) * type->size, error);
}

static bool parse_values(GArray *parsed, SbcKey key, const char *exact, GError **error)
{
    const SbcSettingType *type = sbc_key_info(key)->type;
    if (!g_utf8_validate(exact, -1, NULL))
        return sbc_fail(error, "the value is not valid UTF-8");
    g_autofree char *text = sbc_trimmed(exact);
    if (!*text)
        return sbc_fail(error, "the value is empty; it takes %s", sbc_key_info(key)->argument);
    if (type->is_prose || !sbc_key_is_list(key))
        return parse_into(parsed, type, type->is_prose ? exact : text, error);

    g_autoptr(GPtrArray) items = sbc_list_items(text);
    if (items->len == 0)
        return sbc_fail(error, "the list \"%s\" is empty", text);
    for (guint i = 0; i < items->len; i++) {
        if (!parse_into(parsed, type, items->pdata[i], error))
            return false;
    }
    if (type->compare)
        g_array_sort(parsed, type->compare);
    return true;
}

bool sbc_settings_set(SbcSettings *settings, const char *key, const char *value, GError **error)
{
    SbcKey found = SBC_KEY_COUNT;
    if (!sbc_key_find(key, &found, error))
        return false;
    g_autoptr(GArray) parsed = array_of(sbc_key_info(found)->type);
    if (!parse_values(parsed, found, value, error)) {
        g_prefix_error(error, "%s: ", sbc_key_info(found)->name);
        return false;
    }
    add_values(settings, found, (Values){ parsed->data, parsed->len });
    return true;
}

void sbc_settings_set_network(SbcSettings *settings, SbcNetwork *network)
{
    sbc_network_ref(network);
    g_clear_pointer(&settings->network, sbc_network_unref);
    settings->network = network;
    settings->network_path = network->path;
    settings->given |= UINT64_C(1) << SBC_KEY_NETWORK;
}

bool sbc_settings_are_usable(const SbcSettings *settings, GError **error)
{
    for (guint i = 0;
         settings->network && settings->network->has_positions && i < settings->cap->len; i++) {
        const SbcCapMessage *message = settings->cap->pdata[i];
        for (size_t k = 0; message->type != SBC_CAP_OTHER && k < message->info_count; k++) {
            if (message->infos[k].bad_figure)
                return sbc_fail(error, "%s", message->infos[k].bad_figure);
        }
    }
    return true;
}

const SbcCapMessage *sbc_settings_first_cap(const SbcSettings *settings)
{
    const SbcCapMessage *first = NULL;
    for (guint i = 0; i < settings->cap->len; i++) {
        const SbcCapMessage *message = settings->cap->pdata[i];
        if (message->type <= SBC_CAP_UPDATE && (!first || message->sent < first->sent))
            first = message;
    }
    return first;
}

void sbc_settings_overlay(SbcSettings *settings, const SbcSettings *higher)
{
    if (higher->cap->len) {
        forget(settings, SBC_KEY_TEXT);
        forget(settings, SBC_KEY_LANGUAGE);
        g_ptr_array_set_size(settings->cap, 0);
    }
    for (guint i = 0; i < higher->cap->len; i++)
        g_ptr_array_add(settings->cap, sbc_cap_message_ref(higher->cap->pdata[i]));
    for (SbcKey key = 0; key < SBC_KEY_COUNT; key++) {
        if (!sbc_settings_given(higher, key))
            continue;
        if (sbc_key_info(key)->type->holding != SBC_HELD_BY_NAME)
            forget(settings, key);
        add_values(settings, key, values_of(higher, key));
    }
    if (higher->network)
        sbc_settings_set_network(settings, higher->network);
}

GPtrArray *sbc_settings_values(const SbcSettings *settings, SbcKey key)
{
    const SbcSettingType *type = sbc_key_info(key)->type;
    Values values = values_of(settings, key);
    GPtrArray *texts = g_ptr_array_new_full(values.count, g_free);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < values.count; i++) {
        type->append(g_string_truncate(text, 0), values.data + i * type->size);
        if (text->len > 0)
            g_ptr_array_add(texts, g_strdup(text->str));
    }
    return texts;
}

const char *sbc_named_value(const GArray *list, const char *name)
{
    const SbcNamedValue *named = find_named(list, name);
    return named ? named->value : NULL;
}

const char *sbc_settings_waiver(const SbcSettings *settings, const char *check_id)
{
    return sbc_named_value(settings->waivers, check_id);
}

bool sbc_settings_ignores(const SbcSettings *settings, uint32_t reference)
{
    for (guint i = 0; i < settings->ignored->len; i++) {
        const SbcAlertPattern *pattern = &g_array_index(settings->ignored, SbcAlertPattern, i);
        if (pattern->identifier == (int32_t)(reference >> 16) &&
            (pattern->serial == SBC_UNSET || pattern->serial == (uint16_t)reference))
            return true;
    }
    return false;
}
