#include "cap/xml.h"

#include "base/error.h"
#include "base/text.h"
#include "cap/figure.h"
#include "cap/language.h"

#include <expat.h>
#include <string.h>

enum {
    DEEPEST = 64,
    LAST_YEAR = 2261, /* that an SbcTime can hold */
    MOST_WARNINGS = 20,
    PIECE = 16384,
};

#define CAP_NAMESPACE "urn:oasis:names:tc:emergency:cap:"

typedef enum {
    ENVELOPE,
    ALERT,
    INFO,
    AREA,
    PAIR,    /* of a valueName and a value */
    FIELD,   /* it holds text */
    MARKUP,  /* within such text */
    FOREIGN, /* such as a signature, or a resource */
} Role;

typedef struct {
    const char *path;
    GPtrArray *messages, *warnings;
    GError *error;
    XML_Parser parser;
    unsigned lines_before; /* the document at hand */
    unsigned depth;
    Role roles[DEEPEST + 1]; /* of the open elements, from 1 */

    SbcCapMessage *message;
    GArray *own_fields, *infos;
    size_t field_count, figure_count, point_count;
    SbcCapInfo info;
    GArray *info_fields, *figures;
    guint figures_before, fields_before; /* the area at hand */
    SbcCapField pair;
    GString *text;
    unsigned text_line;
} Reader;

static unsigned current_line(const Reader *reader)
{
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
    return (unsigned)XML_GetCurrentLineNumber64(reader->parser) + reader->lines_before;
#else
    return (unsigned)XML_GetCurrentLineNumber(reader->parser) + reader->lines_before;
#endif
}

/* Takes over `cause`. */
static void refuse(Reader *reader, unsigned line, char *cause)
{
    if (!reader->error)
        sbc_fail(&reader->error, "%s:%u: %s", reader->path, line, cause);
    XML_StopParser(reader->parser, XML_FALSE);
    g_free(cause);
}

/* Likewise. Returns the whole warning, which lasts as long as the message. */
static const char *warn(Reader *reader, unsigned line, char *flaw)
{
    const char *warning =
        sbc_arena_printf(reader->message->arena, "%s:%u: %s", reader->path, line, flaw);
    if (reader->warnings->len < MOST_WARNINGS)
        g_ptr_array_add(reader->warnings, g_strdup(warning));
    g_free(flaw);
    return warning;
}

static void hold_to_limit(Reader *reader, size_t count, size_t most, const char *things)
{
    if (count > most)
        refuse(reader, current_line(reader),
               g_strdup_printf("the message has more %s than the limit of %zu", things, most));
}

/* Moves the elements to the message, and empties the array. */
static void *keep(Reader *reader, GArray *array, size_t *count)
{
    *count = array->len;
    void *kept = sbc_arena_copy(reader->message->arena, array->data,
                                (size_t)array->len * g_array_get_element_size(array));
    g_array_set_size(array, 0);
    return kept;
}

/* ---- The meaning of a whole message ---- */

static SbcTime time_of(Reader *reader, SbcCapFields fields, const char *name, SbcTime otherwise)
{
    const SbcCapField *field = sbc_cap_find(fields, name);
    if (!field)
        return otherwise;
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(field->value, NULL);
    if (time && g_date_time_to_unix(time) >= 0 && g_date_time_get_year(time) <= LAST_YEAR)
        return g_date_time_to_unix(time) * SBC_SECOND;
    refuse(reader, field->line,
           g_strdup_printf("<%s> is \"%s\", not a time from 1970 to %d with its zone, such as "
                           "2030-05-17T14:00:00+02:00",
                           name, field->value, LAST_YEAR));
    return otherwise;
}

static void read_type(SbcCapMessage *message)
{
    const char *type = sbc_cap_value(message->fields, "msgType");
    while (*type && message->type < SBC_CAP_OTHER &&
           g_ascii_strcasecmp(type, sbc_cap_type_name(message->type)) != 0)
        message->type++;
    if (message->type == SBC_CAP_OTHER)
        message->passed_over = sbc_arena_printf(message->arena, "its msgType is %s", type);
    else if (g_ascii_strcasecmp(sbc_cap_value(message->fields, "status"), "Draft") == 0)
        message->passed_over = "its status is Draft";
    else if (message->type != SBC_CAP_CANCEL && message->info_count == 0)
        message->passed_over = "it has no info block";
    if (message->passed_over)
        message->type = SBC_CAP_OTHER;
}

static void read_info(Reader *reader, SbcCapInfo *info)
{
    const SbcCapMessage *message = info->message;
    info->begins = message->sent;
    info->expires = SBC_NEVER;
    const SbcCapField *language = sbc_cap_find(info->fields, "language");
    info->language = language ? language->value : "en-US"; /* CAP 1.2, 3.2.2 */
    if (language && !sbc_is_language_tag(language->value)) {
        warn(reader, language->line,
             g_strdup_printf("<language> is \"%s\", not a tag such as en-US, so it is not checked",
                             language->value));
        info->language = NULL;
    }
    if (message->type == SBC_CAP_CANCEL)
        return;
    SbcTime effective = time_of(reader, info->fields, "effective", message->sent);
    info->begins = MAX(effective, message->sent);
    info->expires = time_of(reader, info->fields, "expires", SBC_NEVER);
    if (info->expires <= info->begins && !reader->error)
        warn(reader, info->line,
             g_strdup("the block expires before it has begun, so its timing is not checked"));
}

static void end_alert(Reader *reader)
{
    SbcCapMessage *message = reader->message;
    message->fields.items = keep(reader, reader->own_fields, &message->fields.count);
    SbcCapInfo *infos = keep(reader, reader->infos, &message->info_count);
    message->infos = infos;
    read_type(message);
    if (message->type == SBC_CAP_OTHER)
        return;
    message->sent = time_of(reader, message->fields, "sent", SBC_NEVER);
    if (message->sent == SBC_NEVER)
        refuse(reader, current_line(reader), g_strdup("the message has no <sent>"));
    for (size_t i = 0; !reader->error && i < message->info_count; i++)
        read_info(reader, &infos[i]);
}

/* ---- Elements ---- */

static void add_field(Reader *reader, GArray *fields, SbcCapField field)
{
    g_array_append_val(fields, field);
    hold_to_limit(reader, ++reader->field_count, SBC_MOST_CAP_FIELDS, "elements");
}

static void add_figure(Reader *reader, const char *name, const char *text)
{
    SbcFigure figure = { 0 };
    g_autoptr(GError) error = NULL;
    bool is_circle = strcmp(name, "circle") == 0;
    if ((is_circle ? sbc_cap_circle : sbc_cap_polygon)(reader->message->arena, text, &figure,
                                                       &error))
        g_array_append_val(reader->figures, figure);
    else if (!reader->info.bad_figure)
        reader->info.bad_figure =
            warn(reader, reader->text_line,
                 g_strdup_printf("this <%s> is not one: %s", name, error->message));
    hold_to_limit(reader, ++reader->figure_count, SBC_MOST_CAP_FIGURES, "shapes");
    hold_to_limit(reader, reader->point_count += figure.count, SBC_MOST_CAP_POINTS, "points");
}

static void end_field(Reader *reader, const char *name, Role parent)
{
    g_autofree char *text = sbc_trimmed(reader->text->str);
    SbcArena *arena = reader->message->arena;
    if (!*text)
        return;
    if (parent == AREA && (strcmp(name, "polygon") == 0 || strcmp(name, "circle") == 0))
        add_figure(reader, name, text);
    else if (parent != PAIR)
        add_field(reader, parent == ALERT ? reader->own_fields : reader->info_fields,
                  (SbcCapField){ sbc_arena_strdup(arena, name), sbc_arena_strdup(arena, text),
                                 reader->text_line });
    else if (strcmp(name, "valueName") == 0)
        reader->pair.name = sbc_arena_strdup(arena, text);
    else if (strcmp(name, "value") == 0)
        reader->pair =
            (SbcCapField){ reader->pair.name, sbc_arena_strdup(arena, text), reader->text_line };
}

static void end_pair(Reader *reader, const char *name)
{
    SbcCapField pair = reader->pair;
    reader->pair = (SbcCapField){ 0 };
    if (!pair.name || !pair.value)
        return;
    pair.name = sbc_arena_printf(reader->message->arena, "%s.%s", name, pair.name);
    add_field(reader, reader->info_fields, pair);
}

static void end_area(Reader *reader)
{
    for (guint i = reader->fields_before;
         reader->figures->len == reader->figures_before && i < reader->info_fields->len; i++)
        reader->info.has_geocode_area |=
            g_str_has_prefix(g_array_index(reader->info_fields, SbcCapField, i).name, "geocode.");
}

static void end_info(Reader *reader)
{
    SbcCapInfo *info = &reader->info;
    info->fields.items = keep(reader, reader->info_fields, &info->fields.count);
    info->figures.items = keep(reader, reader->figures, &info->figures.count);
    g_array_append_vals(reader->infos, info, 1);
    hold_to_limit(reader, reader->infos->len, SBC_MOST_CAP_INFOS, "info blocks");
}

/* Expat gives a name as "NAMESPACE NAME". Elements of other namespaces have no name for us. */
static const char *local_name(const char *name)
{
    const char *space = strrchr(name, ' ');
    if (!space)
        return name;
    return g_str_has_prefix(name, CAP_NAMESPACE) ? space + 1 : NULL;
}

static Role role_of(const char *name, Role parent)
{
    static const struct {
        Role parent, role;
        const char *name;
    } containers[] = {
        { ENVELOPE, ALERT, "alert" },  { ALERT, INFO, "info" },     { INFO, AREA, "area" },
        { INFO, PAIR, "parameter" },   { INFO, PAIR, "eventCode" }, { AREA, PAIR, "geocode" },
        { INFO, FOREIGN, "resource" },
    };
    for (size_t i = 0; name && i < G_N_ELEMENTS(containers); i++) {
        if (containers[i].parent == parent && strcmp(containers[i].name, name) == 0)
            return containers[i].role;
    }
    if (parent == ENVELOPE || parent == FOREIGN)
        return parent;
    return parent == FIELD || parent == MARKUP ? MARKUP : name ? FIELD : FOREIGN;
}

static void on_start(void *context, const char *name, G_GNUC_UNUSED const char **attributes)
{
    Reader *reader = context;
    if (reader->depth == DEEPEST)
        refuse(reader, current_line(reader),
               g_strdup_printf("elements nest deeper than the limit of %d", DEEPEST));
    if (reader->error)
        return;
    Role role = role_of(local_name(name), reader->roles[reader->depth]);
    reader->roles[++reader->depth] = role;
    if (role == ALERT) {
        g_ptr_array_add(reader->messages, reader->message = sbc_cap_message_new(reader->path));
        if (reader->messages->len > SBC_MOST_CAP_MESSAGES)
            refuse(
                reader, current_line(reader),
                g_strdup_printf("more CAP messages than the limit of %d", SBC_MOST_CAP_MESSAGES));
        reader->field_count = reader->figure_count = reader->point_count = 0;
    } else if (role == INFO) {
        reader->info = (SbcCapInfo){ .message = reader->message, .line = current_line(reader) };
    } else if (role == AREA) {
        reader->figures_before = reader->figures->len;
        reader->fields_before = reader->info_fields->len;
    } else if (role == FIELD) {
        g_string_truncate(reader->text, 0);
        reader->text_line = current_line(reader);
    } else if (role == MARKUP) {
        warn(reader, reader->text_line,
             g_strdup("CAP has only text here, so the tags within it are left out"));
    }
}

static void on_end(void *context, const char *name)
{
    Reader *reader = context;
    if (reader->error)
        return;
    Role role = reader->roles[reader->depth--];
    if (role == ALERT)
        end_alert(reader);
    else if (role == INFO)
        end_info(reader);
    else if (role == AREA)
        end_area(reader);
    else if (role == PAIR)
        end_pair(reader, local_name(name));
    else if (role == FIELD)
        end_field(reader, local_name(name), reader->roles[reader->depth]);
}

static void on_text(void *context, const char *text, int length)
{
    Reader *reader = context;
    if (reader->roles[reader->depth] == FIELD || reader->roles[reader->depth] == MARKUP)
        g_string_append_len(reader->text, text, length);
}

static void on_doctype(void *context, G_GNUC_UNUSED const char *name,
                       G_GNUC_UNUSED const char *system_id, G_GNUC_UNUSED const char *public_id,
                       G_GNUC_UNUSED int has_subset)
{
    refuse(context, current_line(context),
           g_strdup("a CAP alert has no <!DOCTYPE>, and entities are not read; remove it"));
}

/* Returns the next document, or NULL. Expat copies what it is fed, so it gets a piece at a time. */
static const char *read_document(Reader *reader, const char *text)
{
    for (; g_ascii_isspace(*text); text++)
        reader->lines_before += *text == '\n';
    XML_Parser parser = reader->parser = XML_ParserCreateNS("UTF-8", ' ');
    XML_SetUserData(parser, reader);
    XML_SetElementHandler(parser, on_start, on_end);
    XML_SetCharacterDataHandler(parser, on_text);
    XML_SetStartDoctypeDeclHandler(parser, on_doctype);
    const char *next = NULL;
    bool is_read = true;
    for (const char *at = text, *end = NULL; is_read && (!end || *end); at = end) {
        end = at + strnlen(at, PIECE);
        is_read = XML_Parse(parser, at, (int)(end - at), !*end) == XML_STATUS_OK;
    }
    if (!is_read && XML_GetErrorCode(parser) == XML_ERROR_JUNK_AFTER_DOC_ELEMENT) {
#if XML_MAJOR_VERSION * 100 + XML_MINOR_VERSION >= 209
        next = text + XML_GetCurrentByteIndex64(parser);
#else
        next = text + XML_GetCurrentByteIndex(parser);
#endif
        reader->lines_before = current_line(reader) - 1;
    } else if (!is_read) {
        refuse(reader, current_line(reader),
               g_strdup_printf("not XML: %s", XML_ErrorString(XML_GetErrorCode(parser))));
    }
    XML_ParserFree(parser);
    return next;
}

GPtrArray *sbc_cap_parse(const char *path, const char *text, GPtrArray *warnings, GError **error)
{
    g_autoptr(GPtrArray) messages =
        g_ptr_array_new_with_free_func((GDestroyNotify)sbc_cap_message_unref);
    g_autoptr(GArray) own_fields = g_array_new(FALSE, FALSE, sizeof(SbcCapField));
    g_autoptr(GArray) info_fields = g_array_new(FALSE, FALSE, sizeof(SbcCapField));
    g_autoptr(GArray) infos = g_array_new(FALSE, FALSE, sizeof(SbcCapInfo));
    g_autoptr(GArray) figures = g_array_new(FALSE, FALSE, sizeof(SbcFigure));
    g_autoptr(GString) content = g_string_new(NULL);
    Reader reader = { .path = path,
                      .messages = messages,
                      .warnings = warnings,
                      .own_fields = own_fields,
                      .infos = infos,
                      .info_fields = info_fields,
                      .figures = figures,
                      .text = content };
    while (text)
        text = read_document(&reader, text);
    if (!reader.error)
        return g_steal_pointer(&messages);
    g_propagate_error(error, reader.error);
    return NULL;
}
