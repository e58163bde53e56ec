#include "campaign/when.h"

#include "base/error.h"
#include "settings/value.h"

#include <string.h>

enum {
    MINUTE = 60,
    HOUR = 3600,
    LAST_YEAR = 2261, /* that SbcTime holds */
};

#define FRACTION "(?:[.,](?<fraction>[0-9]+))?"

static const char elapsed_form[] = "^\\+?(?<second>[0-9]{1,9})" FRACTION " ?s?$";
static const char clock_form[] =
    "^(?:(?:(?<year>[0-9]{4})[-/](?<month>[0-9]{1,2})[-/](?<day>[0-9]{1,2})"
    "|(?<day>[0-9]{1,2})\\.(?<month>[0-9]{1,2})\\.(?<year>[0-9]{4}))(?:T|,?\\s+))?"
    "(?<hour>[0-9]{1,2}):(?<minute>[0-5][0-9])(?::(?<second>[0-5][0-9])" FRACTION ")?"
    "\\s*(?<half>[AP]M)?\\s*(?<zone>Z|UTC|GMT|(?:UTC|GMT)?(?<sign>[-+])(?<east>[01][0-9])"
    "(?::?(?<east_minute>[0-5][0-9]))?)?$";

static GMatchInfo *match_of(const char *form, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(form, G_REGEX_CASELESS | G_REGEX_DUPNAMES, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    return g_regex_match(regex, text, 0, &match) ? g_steal_pointer(&match) : NULL;
}

/* The group's first letter in upper case, or 0 if it is absent. */
static int initial_of(const GMatchInfo *match, const char *group)
{
    g_autofree char *text = g_match_info_fetch_named(match, group);
    return text ? g_ascii_toupper(*text) : '\0';
}

static int number_of(const GMatchInfo *match, const char *group)
{
    g_autofree char *text = g_match_info_fetch_named(match, group);
    return text ? (int)g_ascii_strtoll(text, NULL, 10) : 0;
}

static SbcTime seconds_of(const GMatchInfo *match)
{
    g_autofree char *digits = g_match_info_fetch_named(match, "fraction");
    SbcTime time = number_of(match, "second") * SBC_SECOND;
    SbcTime unit = SBC_SECOND;
    for (const char *digit = digits; digit && *digit; digit++)
        time += (*digit - '0') * (unit /= 10);
    return time;
}

static GTimeZone *zone_of(const SbcWhen *when)
{
    return when->has_zone ? g_time_zone_new_offset(when->offset) : g_time_zone_new_local();
}

/* Its time of day on a date; SBC_NEVER if there is no such date. */
static SbcTime on_date(const SbcWhen *when, int year, int month, int day)
{
    g_autoptr(GTimeZone) zone = zone_of(when);
    int minutes = (int)(when->time / SBC_SECOND / MINUTE);
    g_autoptr(GDateTime) date =
        g_date_time_new(zone, year, month, day, minutes / MINUTE, minutes % MINUTE, 0);
    if (!date || year < 1969 || year > LAST_YEAR)
        return SBC_NEVER;
    return g_date_time_to_unix(date) * SBC_SECOND + when->time % (MINUTE * SBC_SECOND);
}

static bool read_clock(const GMatchInfo *match, SbcWhen *when)
{
    int hour = number_of(match, "hour");
    int half = initial_of(match, "half");
    if (half ? hour < 1 || hour > 12 : hour > 23)
        return false;
    if (half)
        hour = hour % 12 + (half == 'P' ? 12 : 0);
    int east = number_of(match, "east") * HOUR + number_of(match, "east_minute") * MINUTE;
    *when = (SbcWhen){
        .kind = SBC_WHEN_CLOCK,
        .time =
            (hour * HOUR + number_of(match, "minute") * MINUTE) * SBC_SECOND + seconds_of(match),
        .has_zone = initial_of(match, "zone"),
        .offset = initial_of(match, "sign") == '-' ? -east : east,
    };
    if (!initial_of(match, "year"))
        return true;
    when->kind = SBC_WHEN_DATED;
    when->time =
        on_date(when, number_of(match, "year"), number_of(match, "month"), number_of(match, "day"));
    return when->time != SBC_NEVER;
}

bool sbc_when_parse(const char *text, SbcWhen *when, GError **error)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *plain = sbc_trimmed(valid);
    if (g_regex_match_simple("^[1-9][0-9]{0,2},[0-9]{3}$", plain, 0, 0))
        return sbc_fail(error, "\"%s\" could mean two things; write it without a comma", plain);
    g_autoptr(GMatchInfo) elapsed = match_of(elapsed_form, plain);
    if (elapsed) {
        *when = (SbcWhen){ .kind = SBC_WHEN_ELAPSED, .time = seconds_of(elapsed) };
        return true;
    }
    g_autoptr(GMatchInfo) clock = match_of(clock_form, plain);
    SbcWhen read = { 0 };
    if (!clock || !read_clock(clock, &read))
        return sbc_fail(error,
                        "\"%s\" is no time; write 14:05, 2030-05-17 14:05:30, or the seconds "
                        "since the first packet",
                        plain);
    *when = read;
    return true;
}

/* The time of day, so many days after that of a stamp. */
static SbcTime on_day_of(const SbcWhen *when, SbcTime stamp, int days)
{
    g_autoptr(GTimeZone) zone = zone_of(when);
    g_autoptr(GDateTime) universal = g_date_time_new_from_unix_utc(stamp / SBC_SECOND);
    g_autoptr(GDateTime) local = g_date_time_to_timezone(universal, zone);
    g_autoptr(GDateTime) date = g_date_time_add_days(local, days);
    return on_date(when, g_date_time_get_year(date), g_date_time_get_month(date),
                   g_date_time_get_day_of_month(date));
}

static bool resolve_clock(const SbcWhen *when, SbcTime first, SbcTime latest, SbcTime *time,
                          GError **error)
{
    int days = on_day_of(when, first, 0) < first;
    SbcTime before = on_day_of(when, first, days - 1);
    SbcTime next = on_day_of(when, first, days);
    if (on_day_of(when, first, days + 1) <= latest)
        return sbc_fail(error, "the capture holds that time on more than one day; give the date");
    bool is_before = next > latest && sbc_seconds(first) - sbc_seconds(before) <
                                          sbc_seconds(next) - sbc_seconds(latest);
    *time = is_before ? before : next;
    return true;
}

bool sbc_when_resolve(const SbcWhen *when, SbcTime first, SbcTime latest, SbcTime *time,
                      GError **error)
{
    if (when->kind == SBC_WHEN_CLOCK)
        return resolve_clock(when, first, latest, time, error);
    if (when->kind == SBC_WHEN_DATED)
        *time = when->time;
    else if (when->kind == SBC_WHEN_ELAPSED)
        *time = first > SBC_NEVER - when->time ? SBC_NEVER : first + when->time;
    return true;
}

char *sbc_local_time_words(SbcTime time)
{
    g_autoptr(GDateTime) date = g_date_time_new_from_unix_local(time / SBC_SECOND);
    return g_date_time_format(date, "%Y-%m-%d %H:%M:%S %Z");
}
