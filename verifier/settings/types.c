#include "settings/types.h"

#include "base/error.h"
#include "base/order.h"
#include "cap/language.h"
#include "cap/mapping.h"
#include "net/address.h"
#include "sbcap/place.h"
#include "settings/value.h"

#include <inttypes.h>
#include <string.h>

enum {
    LONGEST_PERIOD = 131071, /* of Extended-Repetition-Period */
    MOST_BROADCASTS = 65535,
    LAST_SCOPE = 3,
    LONGEST_REACH = 200, /* km */
};

static void append_number(GString *out, const void *value)
{
    int64_t number = *(const int64_t *)value;
    if (number != SBC_UNSET)
        g_string_append_printf(out, "%" PRId64, number);
}

static bool parse_period(const char *text, void *value, GError **error)
{
    return sbc_parse_whole_seconds(text, LONGEST_PERIOD, value, error);
}

const SbcSettingType sbc_setting_period = { .size = sizeof(int64_t),
                                            .parse = parse_period,
                                            .append = append_number };

static bool parse_broadcasts(const char *text, void *value, GError **error)
{
    return sbc_parse_number(text, 0, MOST_BROADCASTS, value, error);
}

const SbcSettingType sbc_setting_broadcasts = { .size = sizeof(int64_t),
                                                .parse = parse_broadcasts,
                                                .append = append_number };

static bool parse_scope(const char *text, void *value, GError **error)
{
    int64_t scope = 0;
    if (!sbc_parse_number(text, 0, LAST_SCOPE, &scope, error))
        return false;
    *(unsigned *)value = (unsigned)scope;
    return true;
}

static void append_scope(GString *out, const void *value)
{
    g_string_append_printf(out, "%u", *(const unsigned *)value);
}

const SbcSettingType sbc_setting_scope = { .size = sizeof(unsigned),
                                           .parse = parse_scope,
                                           .append = append_scope };

static bool parse_duration(const char *text, void *value, GError **error)
{
    return sbc_parse_duration(text, value, error);
}

static void append_duration(GString *out, const void *value)
{
    g_autofree char *text = sbc_format_duration(*(const SbcTime *)value);
    g_string_append(out, text);
}

const SbcSettingType sbc_setting_duration = { .size = sizeof(SbcTime),
                                              .parse = parse_duration,
                                              .append = append_duration };

static bool parse_cell(const char *text, void *value, GError **error)
{
    return sbc_place_parse(SBC_CELLS, text, value, error);
}

static void append_cell(GString *out, const void *value)
{
    sbc_place_append(out, SBC_CELLS, *(const SbcPlace *)value);
}

const SbcSettingType sbc_setting_cells = { .holding = SBC_HELD_SORTED,
                                           .size = sizeof(SbcPlace),
                                           .parse = parse_cell,
                                           .append = append_cell,
                                           .compare = sbc_compare_uint64 };

static bool parse_tai(const char *text, void *value, GError **error)
{
    return sbc_place_parse(SBC_TAIS, text, value, error);
}

static void append_tai(GString *out, const void *value)
{
    sbc_place_append(out, SBC_TAIS, *(const SbcPlace *)value);
}

const SbcSettingType sbc_setting_tais = { .holding = SBC_HELD_SORTED,
                                          .size = sizeof(SbcPlace),
                                          .parse = parse_tai,
                                          .append = append_tai,
                                          .compare = sbc_compare_uint64 };

static bool parse_address(const char *text, void *value, GError **error)
{
    SbcAddress address = { 0 };
    if (!sbc_address_parse(text, &address))
        return sbc_fail(error, "\"%s\" is not an IPv4 or IPv6 address", text);
    *(SbcAddress *)value = address;
    return true;
}

static void append_address(GString *out, const void *value)
{
    sbc_address_append(out, value);
}

const SbcSettingType sbc_setting_addresses = { .holding = SBC_HELD_SORTED,
                                               .size = sizeof(SbcAddress),
                                               .parse = parse_address,
                                               .append = append_address,
                                               .compare = sbc_address_compare };

static bool parse_port(const char *text, void *value, GError **error)
{
    int64_t number = 0;
    if (!sbc_parse_number(text, 1, G_MAXUINT16, &number, error))
        return false;
    *(uint16_t *)value = (uint16_t)number;
    return true;
}

static void append_port(GString *out, const void *value)
{
    g_string_append_printf(out, "%u", *(const uint16_t *)value);
}

static int compare_ports(const void *a, const void *b)
{
    return *(const uint16_t *)a - *(const uint16_t *)b;
}

const SbcSettingType sbc_setting_ports = { .holding = SBC_HELD_SORTED,
                                           .size = sizeof(uint16_t),
                                           .parse = parse_port,
                                           .append = append_port,
                                           .compare = compare_ports };

static bool parse_alert(const char *text, void *value, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text, "/", 2);
    int64_t identifier = 0;
    int64_t serial = SBC_UNSET;
    if (!sbc_parse_number(parts[0], 0, G_MAXUINT16, &identifier, NULL) ||
        (parts[1] && !sbc_parse_number(parts[1], 0, G_MAXUINT16, &serial, NULL)))
        return sbc_fail(error,
                        "\"%s\" names no alert; write its identifier, as 4380, or that and its "
                        "serial number, as 4370/0x4010",
                        text);
    *(SbcAlertPattern *)value = (SbcAlertPattern){ (int32_t)identifier, (int32_t)serial };
    return true;
}

static void append_alert(GString *out, const void *value)
{
    const SbcAlertPattern *pattern = value;
    g_string_append_printf(out, "%d", pattern->identifier);
    if (pattern->serial != SBC_UNSET)
        g_string_append_printf(out, "/0x%04x", (unsigned)pattern->serial);
}

static int compare_alerts(const void *a, const void *b)
{
    const SbcAlertPattern *first = a;
    const SbcAlertPattern *second = b;
    return first->identifier != second->identifier ? first->identifier - second->identifier
                                                   : first->serial - second->serial;
}

const SbcSettingType sbc_setting_alerts = { .holding = SBC_HELD_SORTED,
                                            .size = sizeof(SbcAlertPattern),
                                            .parse = parse_alert,
                                            .append = append_alert,
                                            .compare = compare_alerts };

static const char *const attempt_rules[] = { "", "all", "latest" };

static bool parse_attempts(const char *text, void *value, GError **error)
{
    for (SbcAttemptRule rule = SBC_ATTEMPTS_ALL; rule <= SBC_ATTEMPTS_LATEST; rule++) {
        if (g_ascii_strcasecmp(text, attempt_rules[rule]) == 0) {
            *(SbcAttemptRule *)value = rule;
            return true;
        }
    }
    return sbc_fail(error, "\"%s\" is neither all nor latest", text);
}

static void append_attempts(GString *out, const void *value)
{
    g_string_append(out, attempt_rules[*(const SbcAttemptRule *)value]);
}

const SbcSettingType sbc_setting_attempts = { .size = sizeof(SbcAttemptRule),
                                              .parse = parse_attempts,
                                              .append = append_attempts };

/* YAML and spreadsheets have their own words for these. */
static const char *const switch_words[] = { "", "yes", "no", "true", "false", "on", "off" };

static bool parse_switch(const char *text, void *value, GError **error)
{
    for (size_t i = SBC_SWITCH_ON; i < G_N_ELEMENTS(switch_words); i++) {
        if (g_ascii_strcasecmp(text, switch_words[i]) == 0) {
            *(SbcSwitch *)value = i % 2 ? SBC_SWITCH_ON : SBC_SWITCH_OFF;
            return true;
        }
    }
    return sbc_fail(error, "\"%s\" is neither yes nor no", text);
}

static void append_switch(GString *out, const void *value)
{
    g_string_append(out, switch_words[*(const SbcSwitch *)value]);
}

const SbcSettingType sbc_setting_switch = { .size = sizeof(SbcSwitch),
                                            .parse = parse_switch,
                                            .append = append_switch };

static bool parse_text(const char *text, void *value, G_GNUC_UNUSED GError **error)
{
    *(char **)value = g_strdup(text);
    return true;
}

static void append_text(GString *out, const void *value)
{
    const char *text = *(char *const *)value;
    g_string_append(out, text ? text : "");
}

const SbcSettingType sbc_setting_texts = { .holding = SBC_HELD_IN_ORDER,
                                           .size = sizeof(char *),
                                           .parse = parse_text,
                                           .append = append_text,
                                           .is_prose = true };

const SbcSettingType sbc_setting_names = {
    .holding = SBC_HELD_IN_ORDER, .size = sizeof(char *), .parse = parse_text, .append = append_text
};

static bool parse_language(const char *text, void *value, GError **error)
{
    char code[3];
    return sbc_parse_language(text, code, error) && parse_text(code, value, error);
}

const SbcSettingType sbc_setting_languages = { .holding = SBC_HELD_IN_ORDER,
                                               .size = sizeof(char *),
                                               .parse = parse_language,
                                               .append = append_text };

static bool parse_distance(const char *text, void *value, GError **error)
{
    g_autofree char *number =
        g_strndup(text, strlen(text) - (g_str_has_suffix(text, "km") ? strlen("km") : 0));
    return sbc_parse_real(g_strchomp(number), 0, LONGEST_REACH, value, error);
}

static void append_distance(GString *out, const void *value)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    if (*(const double *)value >= 0)
        g_string_append(out, g_ascii_formatd(digits, sizeof digits, "%g", *(const double *)value));
}

const SbcSettingType sbc_setting_distance = { .size = sizeof(double),
                                              .parse = parse_distance,
                                              .append = append_distance };

/* A value that is held alone is copied as it is, so nobody may own it. */
static bool parse_word(const char *text, void *value, G_GNUC_UNUSED GError **error)
{
    *(const char **)value = g_intern_string(text);
    return true;
}

const SbcSettingType sbc_setting_path = { .size = sizeof(char *),
                                          .parse = parse_word,
                                          .append = append_text };

static bool check_tag(const char *text, GError **error)
{
    return sbc_is_language_tag(text) ||
           sbc_fail(error, "\"%s\" is not a language tag such as en or de-LS", text);
}

static bool parse_tag(const char *text, void *value, GError **error)
{
    return check_tag(text, error) && parse_word(text, value, error);
}

const SbcSettingType sbc_setting_tag = { .size = sizeof(char *),
                                         .parse = parse_tag,
                                         .append = append_text };

static bool parse_listed_tag(const char *text, void *value, GError **error)
{
    return check_tag(text, error) && parse_text(text, value, error);
}

const SbcSettingType sbc_setting_tags = { .holding = SBC_HELD_IN_ORDER,
                                          .size = sizeof(char *),
                                          .parse = parse_listed_tag,
                                          .append = append_text };

static bool parse_cap_field(const char *text, void *value, GError **error)
{
    return sbc_cap_check_field(text, error) && parse_word(text, value, error);
}

const SbcSettingType sbc_setting_cap_field = { .size = sizeof(char *),
                                               .parse = parse_cap_field,
                                               .append = append_text };

static bool parse_cap_fields(const char *text, void *value, GError **error)
{
    return sbc_cap_check_fields(text, error) && parse_text(text, value, error);
}

const SbcSettingType sbc_setting_cap_fields = { .holding = SBC_HELD_IN_ORDER,
                                                .size = sizeof(char *),
                                                .parse = parse_cap_fields,
                                                .append = append_text,
                                                .is_prose = true };

static bool parse_cap_rule(const char *text, void *value, GError **error)
{
    return sbc_cap_check_rule(text, error) && parse_text(text, value, error);
}

const SbcSettingType sbc_setting_cap_rules = { .holding = SBC_HELD_IN_ORDER,
                                               .size = sizeof(char *),
                                               .parse = parse_cap_rule,
                                               .append = append_text,
                                               .is_prose = true };

static void append_named(GString *out, const void *value)
{
    const SbcNamedValue *named = value;
    g_string_append_printf(out, "%s=%s", named->name, named->value);
}

static bool parse_waiver(const char *exact, void *value, GError **error)
{
    g_autofree char *text = sbc_trimmed(exact);
    size_t id_length = strcspn(text, "=: \t\n");
    const char *mark = text + id_length + strspn(text + id_length, " \t");
    g_autofree char *id = g_strndup(text, id_length);
    g_autofree char *reason = sbc_trimmed(*mark == '=' || *mark == ':' ? mark + 1 : "");
    if (!*id)
        return sbc_fail(error, "\"%s\" names no check; write CHECK-ID=REASON", text);
    if (!*reason)
        return sbc_fail(error, "\"%s\" gives no reason; write %s=REASON", text, id);
    *(SbcNamedValue *)value = (SbcNamedValue){ g_steal_pointer(&id), g_steal_pointer(&reason) };
    return true;
}

const SbcSettingType sbc_setting_waivers = { .holding = SBC_HELD_BY_NAME,
                                             .size = sizeof(SbcNamedValue),
                                             .parse = parse_waiver,
                                             .append = append_named,
                                             .is_prose = true };

/* Splits at the first "=", or without one at the first ":". False if either side is blank. */
static bool split_named(const char *text, char **name, char **value)
{
    size_t length = strcspn(text, strchr(text, '=') ? "=" : ":");
    g_autofree char *before = g_strndup(text, length);
    *name = sbc_trimmed(before);
    *value = sbc_trimmed(text + length + (text[length] != '\0'));
    return **name && **value;
}

static bool parse_label(const char *text, void *value, GError **error)
{
    g_autofree char *label = NULL;
    g_autofree char *words = NULL;
    if (!split_named(text, &label, &words))
        return sbc_fail(error, "\"%s\" is not LABEL=VALUE, such as site=Lab 2", text);
    *(SbcNamedValue *)value = (SbcNamedValue){ g_steal_pointer(&label), g_steal_pointer(&words) };
    return true;
}

const SbcSettingType sbc_setting_labels = { .holding = SBC_HELD_BY_NAME,
                                            .size = sizeof(SbcNamedValue),
                                            .parse = parse_label,
                                            .append = append_named,
                                            .is_prose = true };

static bool parse_result(const char *text, void *value, GError **error)
{
    static const char marks[] = " \t\n,;:.=";
    g_autofree char *check = NULL;
    g_autofree char *words = NULL;
    if (!split_named(text, &check, &words))
        return sbc_fail(error, "\"%s\" is not CHECK=pass or CHECK=fail", text);
    size_t length = strcspn(words, marks);
    g_autofree char *word = g_strndup(words, length);
    const char *remark = words + length + (words[length] != '\0');
    remark += strspn(remark, " \t\n");
    bool passed = false;
    if (!sbc_parse_pass_or_fail(word, &passed, error))
        return false;
    *(SbcNamedValue *)value = (SbcNamedValue){
        sbc_manual_check_id(check),
        g_strconcat(passed ? "pass" : "fail", *remark ? " " : "", remark, NULL),
    };
    return true;
}

const SbcSettingType sbc_setting_results = { .holding = SBC_HELD_BY_NAME,
                                             .size = sizeof(SbcNamedValue),
                                             .parse = parse_result,
                                             .append = append_named,
                                             .is_prose = true };
