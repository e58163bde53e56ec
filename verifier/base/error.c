#include "base/error.h"

GQuark sbc_error_quark(void)
{
    return g_quark_from_static_string("sbcheck");
}

bool sbc_fail(GError **error, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(SBC_ERROR, 0, format, arguments));
    va_end(arguments);
    return false;
}
