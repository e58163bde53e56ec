#include "campaign/cap.h"

#include "base/encoding.h"
#include "base/error.h"
#include "settings/value.h"

#include <expat.h>
#include <string.h>

enum {
    DEEPEST = 64,
    LAST_YEAR = 2261, /* that an SbcTime can hold */
};

#define CAP_NAMESPACE "urn:oasis:names:tc:emergency:cap:"

/* The first five are where an info's text may be, the most preferred first. */
typedef enum {
    LONG_TEXT,
    SHORT_TEXT,
    INSTRUCTION,
    DESCRIPTION,
    HEADLINE,
    LANGUAGE,
    EFFECTIVE,
    EXPIRES,
    VALUE_NAME,
    VALUE,
    SENT,
    FIELD_COUNT,
} FieldId;

static const char *const field_paths[FIELD_COUNT] = {
    [INSTRUCTION] = "/alert/info/instruction",
    [DESCRIPTION] = "/alert/info/description",
    [HEADLINE] = "/alert/info/headline",
    [LANGUAGE] = "/alert/info/language",
    [EFFECTIVE] = "/alert/info/effective",
    [EXPIRES] = "/alert/info/expires",
    [VALUE_NAME] = "/alert/info/parameter/valueName",
    [VALUE] = "/alert/info/parameter/value",
    [SENT] = "/alert/sent",
};

typedef struct {
    char *text; /* NULL if the element is absent or empty */
    unsigned long line;
} Field;

typedef struct {
    const char *file;
    SbcReading *reading;
    XML_Parser parser;
    unsigned long lines_skipped;
    unsigned depth;
    bool has_alert;
    GString *path; /* from the alert down, which an envelope may hold; empty outside it */
    GString *content;
    Field fields[FIELD_COUNT];
    GArray *infos;
    GError *error;
} Cap;

static unsigned long current_line(const Cap *cap)
{
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    return (unsigned long)XML_GetCurrentLineNumber64(cap->parser) + cap->lines_skipped;
#else
    return XML_GetCurrentLineNumber(cap->parser) + cap->lines_skipped;
#endif
}

G_GNUC_PRINTF(3, 4) static void refuse(Cap *cap, unsigned long line, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (!cap->error)
        sbc_fail(&cap->error, "%s:%lu: %s", cap->file, line, cause);
    XML_StopParser(cap->parser, XML_FALSE);
}

static void clear_fields(Cap *cap, FieldId first, FieldId last)
{
    for (FieldId id = first; id <= last; id++)
        g_clear_pointer(&cap->fields[id].text, g_free);
}

static SbcTime time_of(Cap *cap, FieldId id)
{
    const Field *field = &cap->fields[id];
    if (!field->text)
        return SBC_NEVER;
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(field->text, NULL);
    if (time && g_date_time_to_unix(time) >= 0 && g_date_time_get_year(time) <= LAST_YEAR)
        return g_date_time_to_unix(time) * SBC_SECOND;
    refuse(cap, field->line,
           "<%s> is \"%s\", not a time from 1970 to %d with its zone, such as "
           "2030-05-17T14:00:00+02:00",
           strrchr(field_paths[id], '/') + 1, field->text, LAST_YEAR);
    return SBC_NEVER;
}

static void read_language(Cap *cap, SbcCapBlock *info)
{
    const Field *field = &cap->fields[LANGUAGE];
    const char *tag = field->text ? field->text : "en-US"; /* CAP 1.2, 3.2.2 */
    if (sbc_parse_language(tag, info->language, NULL))
        return;
    if (g_regex_match_simple("^[a-z]{3}(-|$)", tag, G_REGEX_CASELESS, 0))
        sbc_reading_warn(cap->reading,
                         "%s:%lu: \"%s\" is no two-letter code, so the languages are not checked",
                         cap->file, field->line, tag);
    else
        refuse(cap, field->line, "<language> is \"%s\", not a tag such as en-US", tag);
}

static void end_info(Cap *cap)
{
    SbcCapBlock info = { .start = time_of(cap, cap->fields[EFFECTIVE].text ? EFFECTIVE : SENT),
                         .expires = time_of(cap, EXPIRES) };
    for (FieldId id = LONG_TEXT; id <= HEADLINE && !info.text; id++)
        info.text = g_strdup(cap->fields[id].text);
    read_language(cap, &info);
    g_array_append_val(cap->infos, info);

    if (!info.text)
        refuse(cap, current_line(cap), "this <info> has no <instruction>, nor any other text");
    else if (info.start == SBC_NEVER)
        refuse(cap, current_line(cap), "the alert has no <sent> before this <info>");
    else if (info.expires <= info.start)
        refuse(cap, cap->fields[EXPIRES].line, "the alert expires before it has begun");
    clear_fields(cap, LONG_TEXT, VALUE);
}

static void end_parameter(Cap *cap)
{
    const char *name = cap->fields[VALUE_NAME].text ? cap->fields[VALUE_NAME].text : "";
    bool is_long = g_ascii_strcasecmp(name, "CMAMlongtext") == 0;
    Field *field = &cap->fields[is_long ? LONG_TEXT : SHORT_TEXT];
    if ((is_long || g_ascii_strcasecmp(name, "CMAMtext") == 0) && !field->text)
        field->text = g_steal_pointer(&cap->fields[VALUE].text);
    clear_fields(cap, VALUE_NAME, VALUE);
}

static FieldId field_at(const char *path)
{
    FieldId id = 0;
    while (id < FIELD_COUNT && g_strcmp0(field_paths[id], path) != 0)
        id++;
    return id;
}

static void end_field(Cap *cap, FieldId id)
{
    g_autofree char *text = sbc_trimmed(cap->content->str);
    if (cap->fields[id].text)
        refuse(cap, current_line(cap), "a second <%s>", strrchr(cap->path->str, '/') + 1);
    else if (*text)
        cap->fields[id] = (Field){ g_steal_pointer(&text), current_line(cap) };
}

/* Expat gives a name as "NAMESPACE NAME". Elements of other namespaces have no name for us. */
static const char *local_name(const char *name)
{
    const char *space = strrchr(name, ' ');
    if (!space)
        return name;
    return g_str_has_prefix(name, CAP_NAMESPACE) ? space + 1 : "?";
}

static void on_start(void *context, const char *name, G_GNUC_UNUSED const char **attributes)
{
    Cap *cap = context;
    name = local_name(name);
    if (++cap->depth > DEEPEST)
        refuse(cap, current_line(cap), "elements nest deeper than the limit of %d", DEEPEST);
    if (cap->path->len == 0) {
        if (strcmp(name, "alert") != 0)
            return;
        if (cap->has_alert)
            refuse(cap, current_line(cap), "a second <alert>; give each a file of its own");
        cap->has_alert = true;
    }
    if (field_at(cap->path->str) != FIELD_COUNT)
        refuse(cap, current_line(cap), "an element inside <%s>, which holds only text",
               strrchr(cap->path->str, '/') + 1);
    g_string_append_printf(cap->path, "/%s", name);
    g_string_truncate(cap->content, 0);
}

static void on_end(void *context, G_GNUC_UNUSED const char *name)
{
    Cap *cap = context;
    const char *path = cap->path->str;
    cap->depth--;
    if (!*path)
        return;
    if (strcmp(path, "/alert/info") == 0)
        end_info(cap);
    else if (strcmp(path, "/alert/info/parameter") == 0)
        end_parameter(cap);
    else if (field_at(path) != FIELD_COUNT)
        end_field(cap, field_at(path));
    g_string_truncate(cap->path, (gsize)(strrchr(path, '/') - path));
}

static void on_text(void *context, const char *text, int length)
{
    g_string_append_len(((Cap *)context)->content, text, length);
}

static void on_doctype(void *context, G_GNUC_UNUSED const char *name,
                       G_GNUC_UNUSED const char *system_id, G_GNUC_UNUSED const char *public_id,
                       G_GNUC_UNUSED int has_subset)
{
    refuse(context, current_line(context),
           "a CAP alert has no <!DOCTYPE>, and entities are not read; remove it");
}

static void parse(Cap *cap, const char *text)
{
    for (; g_ascii_isspace(*text); text++)
        cap->lines_skipped += *text == '\n';
    XML_SetUserData(cap->parser, cap);
    XML_SetElementHandler(cap->parser, on_start, on_end);
    XML_SetCharacterDataHandler(cap->parser, on_text);
    XML_SetStartDoctypeDeclHandler(cap->parser, on_doctype);
    if (XML_Parse(cap->parser, text, (int)strlen(text), XML_TRUE) != XML_STATUS_OK)
        refuse(cap, current_line(cap), "not XML: %s",
               XML_ErrorString(XML_GetErrorCode(cap->parser)));
    else if (!cap->has_alert)
        refuse(cap, 1, "not a CAP alert: it has no <alert> element");
    else if (cap->infos->len == 0)
        refuse(cap, 1, "the alert has no <info>; give the one that started the broadcast");
}

/* The text of a file that is not UTF-8 and declares its code page; NULL for any other file. An
 * editor that saves as UTF-8 or UTF-16 leaves the declaration as it was, so it is no guide then. */
static char *text_in_declared_encoding(const char *path, const char *bytes, gsize size)
{
    if (g_utf8_validate_len(bytes, size, NULL))
        return NULL;
    g_autoptr(GRegex) declaration = g_regex_new(
        "^\\s*<\\?xml[^>]*encoding\\s*=\\s*[\"'](?!(?i)utf)([\\w.-]+)", G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(declaration, bytes, 0, &match))
        return NULL;
    g_autofree char *charset = g_match_info_fetch(match, 1);
    g_autofree char *text = g_convert(bytes, (gssize)size, "UTF-8", charset, NULL, &size, NULL);
    return text ? sbc_decode_text(path, text, size, NULL, NULL) : NULL;
}

static void clear_info(void *info)
{
    g_free(((SbcCapBlock *)info)->text);
}

GArray *sbc_cap_read(const char *path, SbcReading *reading, GError **error)
{
    g_autoptr(GString) bytes = sbc_reading_bytes(reading, "CAP", path, error);
    if (!bytes)
        return NULL;
    g_autofree char *text = text_in_declared_encoding(path, bytes->str, bytes->len);
    if (!text)
        text = sbc_reading_decode(reading, path, bytes, error);
    if (!text)
        return NULL;

    g_autoptr(GArray) infos = g_array_new(FALSE, FALSE, sizeof(SbcCapBlock));
    g_autoptr(GString) element_path = g_string_new(NULL);
    g_autoptr(GString) content = g_string_new(NULL);
    g_array_set_clear_func(infos, clear_info);
    Cap cap = { .file = path,
                .reading = reading,
                .parser = XML_ParserCreateNS("UTF-8", ' '),
                .path = element_path,
                .content = content,
                .infos = infos };
    parse(&cap, text);
    clear_fields(&cap, LONG_TEXT, SENT);
    XML_ParserFree(cap.parser);
    if (!cap.error)
        return g_steal_pointer(&infos);
    g_propagate_error(error, cap.error);
    return NULL;
}
