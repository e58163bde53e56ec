/* Reading a setting from its text. */
#include "settings/settings.h"

#include "base/error.h"
#include "settings/value.h"

#include <string.h>

enum {
    LONGEST_PERIOD = 131071, /* of Extended-Repetition-Period */
    MOST_BROADCASTS = 65535,
    LAST_SCOPE = 3,
};

/* Reads one item of a list into the next element of `parsed`. */
typedef bool (*ItemParser)(const char *item, GArray *parsed, GError **error);

static bool parse_place(SbcPlaceKind kind, const char *item, GArray *parsed, GError **error)
{
    SbcPlace place = 0;
    if (!sbc_place_parse(kind, item, &place, error))
        return false;
    g_array_append_val(parsed, place);
    return true;
}

static bool parse_cell(const char *item, GArray *parsed, GError **error)
{
    return parse_place(SBC_CELLS, item, parsed, error);
}

static bool parse_tai(const char *item, GArray *parsed, GError **error)
{
    return parse_place(SBC_TAIS, item, parsed, error);
}

static bool parse_address(const char *item, GArray *parsed, GError **error)
{
    SbcAddress address = { 0 };
    if (!sbc_address_parse(item, &address))
        return sbc_fail(error, "\"%s\" is not an IPv4 or IPv6 address", item);
    g_array_append_val(parsed, address);
    return true;
}

static bool parse_port(const char *item, GArray *parsed, GError **error)
{
    int64_t number = 0;
    if (!sbc_parse_number(item, 1, G_MAXUINT16, &number, error))
        return false;
    uint16_t port = (uint16_t)number;
    g_array_append_val(parsed, port);
    return true;
}

static int compare_places(const void *a, const void *b)
{
    SbcPlace first = *(const SbcPlace *)a;
    SbcPlace second = *(const SbcPlace *)b;
    return (first > second) - (first < second);
}

static int compare_addresses(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(SbcAddress));
}

static int compare_ports(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

/* How many of the first `count` elements of a sorted set are below the item. */
static guint place_in(GArray *set, guint count, const void *item, GCompareFunc compare)
{
    size_t size = g_array_get_element_size(set);
    guint low = 0;
    while (low < count) {
        guint middle = low + (count - low) / 2;
        if (compare(set->data + middle * size, item) < 0)
            low = middle + 1;
        else
            count = middle;
    }
    return low;
}

/* Merges from the back, so that a long list given a line at a time is not sorted again and again.
 */
static void unite(GArray *set, GArray *items, GCompareFunc compare)
{
    size_t size = g_array_get_element_size(set);
    guint unmoved = set->len;
    guint filled = set->len + items->len;
    g_array_sort(items, compare);
    g_array_set_size(set, filled);
    for (guint i = items->len; i-- > 0;) {
        const char *item = items->data + i * size;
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

static bool add_to_set(GArray *set, const char *value, ItemParser parse, GCompareFunc compare,
                       GError **error)
{
    g_autoptr(GPtrArray) items = sbc_list_items(value);
    g_autoptr(GArray) parsed = g_array_new(FALSE, FALSE, g_array_get_element_size(set));
    if (items->len == 0)
        return sbc_fail(error, "the list \"%s\" is empty", value);
    for (guint i = 0; i < items->len; i++) {
        if (!parse(items->pdata[i], parsed, error))
            return false;
    }
    unite(set, parsed, compare);
    return true;
}

static bool add_languages(GPtrArray *languages, const char *value, GError **error)
{
    g_autoptr(GPtrArray) items = sbc_list_items(value);
    guint before = languages->len;
    if (items->len == 0)
        return sbc_fail(error, "the list \"%s\" is empty", value);
    for (guint i = 0; i < items->len; i++) {
        char code[3];
        if (!sbc_parse_language(items->pdata[i], code, error)) {
            g_ptr_array_set_size(languages, (gint)before);
            return false;
        }
        g_ptr_array_add(languages, g_strdup(code));
    }
    return true;
}

static bool add_waiver(SbcSettings *settings, const char *value, GError **error)
{
    size_t id_length = strcspn(value, "=: \t\n");
    const char *mark = value + id_length + strspn(value + id_length, " \t");
    g_autofree char *id = g_strndup(value, id_length);
    g_autofree char *reason = sbc_trimmed(*mark == '=' || *mark == ':' ? mark + 1 : "");
    if (!*id)
        return sbc_fail(error, "\"%s\" names no check; write CHECK-ID=REASON", value);
    if (!*reason)
        return sbc_fail(error, "\"%s\" gives no reason; write %s=REASON", value, id);
    sbc_settings_waive(settings, id, reason);
    return true;
}

static bool set_scope(SbcSettings *settings, const char *value, GError **error)
{
    int64_t scope = 0;
    if (!sbc_parse_number(value, 0, LAST_SCOPE, &scope, error))
        return false;
    settings->gs = (unsigned)scope;
    return true;
}

static bool set_key(SbcSettings *settings, SbcKey key, const char *exact, GError **error)
{
    if (!g_utf8_validate(exact, -1, NULL))
        return sbc_fail(error, "the value is not valid UTF-8");
    g_autofree char *value = sbc_trimmed(exact);
    if (!*value)
        return sbc_fail(error, "the value is empty; it takes %s", sbc_key_info(key)->argument);

    switch (key) {
    case SBC_KEY_PERIOD:
        return sbc_parse_whole_seconds(value, LONGEST_PERIOD, &settings->period, error);
    case SBC_KEY_BROADCASTS:
        return sbc_parse_number(value, 0, MOST_BROADCASTS, &settings->broadcasts, error);
    case SBC_KEY_NEW_PERIOD:
        return sbc_parse_whole_seconds(value, LONGEST_PERIOD, &settings->new_period, error);
    case SBC_KEY_NEW_BROADCASTS:
        return sbc_parse_number(value, 0, MOST_BROADCASTS, &settings->new_broadcasts, error);
    case SBC_KEY_CELLS:
        return add_to_set(settings->cells, value, parse_cell, compare_places, error);
    case SBC_KEY_TAIS:
        return add_to_set(settings->tais, value, parse_tai, compare_places, error);
    case SBC_KEY_MMES:
        return add_to_set(settings->mmes, value, parse_address, compare_addresses, error);
    case SBC_KEY_TEXT:
        g_ptr_array_add(settings->texts, g_strdup(exact));
        return true;
    case SBC_KEY_LANGUAGE:
        return add_languages(settings->languages, value, error);
    case SBC_KEY_GS:
        return set_scope(settings, value, error);
    case SBC_KEY_TIMEOUT:
        return sbc_parse_duration(value, &settings->timeout, error);
    case SBC_KEY_WAIVE:
        return add_waiver(settings, value, error);
    case SBC_KEY_PORT:
        return add_to_set(settings->ports, value, parse_port, compare_ports, error);
    case SBC_KEY_COUNT:
        break;
    }
    g_assert_not_reached();
}

bool sbc_settings_set(SbcSettings *settings, const char *key, const char *value, GError **error)
{
    SbcKey found = SBC_KEY_COUNT;
    if (!sbc_key_find(key, &found, error))
        return false;
    if (!set_key(settings, found, value, error)) {
        g_prefix_error(error, "%s: ", sbc_key_info(found)->name);
        return false;
    }
    settings->given |= 1U << found;
    return true;
}
