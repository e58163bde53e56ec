#include "cbs/why.h"

bool sbc_say_why(GString *why, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    if (why)
        g_string_append_vprintf(why, format, arguments);
    va_end(arguments);
    return false;
}
