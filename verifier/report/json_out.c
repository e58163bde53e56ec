#include "report/json_out.h"

#include "report/escape.h"

static void break_line(SbcJson *json)
{
    g_string_append_c(json->out, '\n');
    for (unsigned i = 0; i < json->depth; i++)
        g_string_append(json->out, "  ");
}

static GString *begin_value(SbcJson *json, const char *key)
{
    if (json->has_members)
        g_string_append(json->out, json->line_depth ? ", " : ",");
    if (json->depth && !json->line_depth)
        break_line(json);
    if (key) {
        sbc_escape_json(json->out, key);
        g_string_append(json->out, ": ");
    }
    json->has_members = true;
    return json->out;
}

void sbc_json_open(SbcJson *json, const char *key, char bracket)
{
    begin_value(json, key);
    g_string_append_c(json->out, bracket);
    json->depth++;
    json->has_members = false;
}

void sbc_json_open_line(SbcJson *json, const char *key, char bracket)
{
    sbc_json_open(json, key, bracket);
    if (!json->line_depth)
        json->line_depth = json->depth;
}

void sbc_json_close(SbcJson *json, char bracket)
{
    json->depth--;
    if (!json->line_depth && json->has_members)
        break_line(json);
    if (json->line_depth > json->depth)
        json->line_depth = 0;
    g_string_append_c(json->out, bracket);
    json->has_members = true;
}

void sbc_json_literal(SbcJson *json, const char *key, const char *literal)
{
    g_string_append(begin_value(json, key), literal);
}

void sbc_json_string(SbcJson *json, const char *key, const char *text)
{
    if (text)
        sbc_escape_json(begin_value(json, key), text);
    else
        sbc_json_literal(json, key, "null");
}

void sbc_json_number(SbcJson *json, const char *key, uint64_t number)
{
    sbc_put_number(begin_value(json, key), number);
}

void sbc_json_number_if(SbcJson *json, const char *key, bool known, uint64_t number)
{
    if (known)
        sbc_json_number(json, key, number);
    else
        sbc_json_literal(json, key, "null");
}

void sbc_json_bool(SbcJson *json, const char *key, bool value)
{
    sbc_json_literal(json, key, value ? "true" : "false");
}
