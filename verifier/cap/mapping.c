#include "cap/mapping.h"

#include "base/error.h"
#include "base/text.h"

#include <string.h>

enum {
    FIRST_THREAT = 4371, /* extreme, immediate and observed */
    LAST_THREAT = 4378,
};

bool sbc_cap_check_field(const char *text, GError **error)
{
    /* A name that ends in a dot is followed by a valueName. */
    static const char *const names[] = {
        "identifier",  "sender",     "status",       "msgType",     "source",      "scope",
        "restriction", "addresses",  "code",         "note",        "incidents",   "language",
        "category",    "event",      "responseType", "urgency",     "severity",    "certainty",
        "audience",    "senderName", "headline",     "description", "instruction", "web",
        "contact",     "areaDesc",   "parameter.",   "eventCode.",  "geocode.",
    };
    SbcNearest nearest = sbc_nearest_to(text);
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++) {
        size_t length = strlen(names[i]);
        if (g_ascii_strncasecmp(text, names[i], length) == 0 &&
            (names[i][length - 1] == '.') == (text[length] != '\0'))
            return true;
        sbc_nearest_offer(&nearest, names[i]);
    }
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "CAP has no field \"%s\"%s", text,
                    *suggestion ? suggestion : "; name an element, or write parameter.NAME");
}

bool sbc_cap_check_fields(const char *text, GError **error)
{
    g_auto(GStrv) names = g_strsplit(text, "+", -1);
    for (char **name = names; *name; name++) {
        if (!sbc_cap_check_field(g_strstrip(*name), error))
            return false;
    }
    return true;
}

typedef struct {
    unsigned identifier;
    char *field, *value; /* "" if it fits every block */
} Rule;

static void clear_rule(Rule *rule)
{
    g_free(rule->field);
    g_free(rule->value);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Rule, clear_rule)

static bool read_rule(const char *text, Rule *rule)
{
    g_auto(GStrv) parts = g_regex_split_simple("^\\s*(0x[0-9a-f]{1,4}|[0-9]{1,5})(?:\\s+if\\s+([^=]"
                                               "+?)\\s*==?\\s*([\"']?)([^\\s=].*?)\\3)?\\s*\\z",
                                               text, G_REGEX_CASELESS, 0);
    guint count = g_strv_length(parts); /* what precedes the match, and then its groups */
    if (count < 2)
        return false;
    bool is_hex = g_ascii_tolower(parts[1][1]) == 'x';
    *rule = (Rule){ (unsigned)g_ascii_strtoull(parts[1], NULL, is_hex ? 16 : 10),
                    g_strdup(count > 4 ? parts[2] : ""), g_strdup(count > 4 ? parts[4] : "") };
    return rule->identifier > 0 && rule->identifier <= G_MAXUINT16;
}

bool sbc_cap_check_rule(const char *text, GError **error)
{
    g_auto(Rule) rule = { 0 };
    if (!read_rule(text, &rule))
        return sbc_fail(
            error, "\"%s\" is not IDENTIFIER if FIELD=VALUE, such as 4380 if status=Test", text);
    return !*rule.field || sbc_cap_check_field(rule.field, error);
}

/* A name may repeat, and any of its values will do. */
static const SbcCapField *find_fit(SbcCapFields fields, const Rule *rule)
{
    for (size_t i = 0; i < fields.count; i++) {
        if (g_ascii_strcasecmp(fields.items[i].name, rule->field) == 0 &&
            g_ascii_strcasecmp(fields.items[i].value, rule->value) == 0)
            return &fields.items[i];
    }
    return NULL;
}

static SbcCapIdentifier by_threat(SbcArena *arena, const SbcCapInfo *info)
{
    static const struct {
        const char *field, *higher, *lower;
    } scales[] = { { "severity", "Extreme", "Severe" },
                   { "urgency", "Immediate", "Expected" },
                   { "certainty", "Observed", "Likely" } };
    const char *values[G_N_ELEMENTS(scales)];
    unsigned step = 0;
    for (size_t i = 0; i < G_N_ELEMENTS(scales); i++) {
        values[i] = sbc_cap_value(info->fields, scales[i].field);
        bool is_lower = g_ascii_strcasecmp(values[i], scales[i].lower) == 0;
        if (!is_lower && g_ascii_strcasecmp(values[i], scales[i].higher) != 0)
            return (SbcCapIdentifier){ .line = info->line };
        step = step << 1 | is_lower;
    }
    return (SbcCapIdentifier){
        FIRST_THREAT + step,
        sbc_arena_printf(arena, "severity, urgency and certainty are %s, %s and %s", values[0],
                         values[1], values[2]),
        sbc_cap_find(info->fields, "severity")->line,
    };
}

SbcCapIdentifier sbc_cap_identifier(SbcArena *arena, const SbcCapInfo *info, const GPtrArray *rules)
{
    for (guint i = 0; i < rules->len; i++) {
        g_auto(Rule) rule = { 0 };
        if (!read_rule(rules->pdata[i], &rule))
            continue;
        if (!*rule.field)
            return (SbcCapIdentifier){ rule.identifier, "no earlier rule fits", info->line };
        const SbcCapField *field = find_fit(info->fields, &rule);
        field = field ? field : find_fit(info->message->fields, &rule);
        if (field)
            return (SbcCapIdentifier){
                rule.identifier, sbc_arena_printf(arena, "%s is %s", field->name, field->value),
                field->line
            };
    }
    return by_threat(arena, info);
}

bool sbc_is_threat_identifier(unsigned identifier)
{
    return identifier >= FIRST_THREAT && identifier <= LAST_THREAT;
}
