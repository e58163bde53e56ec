#include "rules/spelling.h"

#include "base/text.h"

#include <string.h>

char *sbc_case_key(const char *name, size_t length)
{
    GString *key = g_string_new(NULL);
    bool in_number = false;
    for (size_t i = 0; i < length; i++) {
        bool digit = g_ascii_isdigit(name[i]);
        if (name[i] == '0' && !in_number && i + 1 < length && g_ascii_isdigit(name[i + 1]))
            continue;
        if (digit && !in_number && key->len && g_ascii_isdigit(key->str[key->len - 1]))
            g_string_append_c(key, '-'); /* START-1-2 is not START-12 */
        if (!strchr(" -_.", name[i]))
            g_string_append_c(key, g_ascii_tolower(name[i]));
        in_number = digit;
    }
    return g_string_free(key, FALSE);
}
