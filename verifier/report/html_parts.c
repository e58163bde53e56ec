/* What several parts of the HTML report show. */
#include "report/escape.h"
#include "report/html.h"

#include <string.h>

void sbc_html_badge(GString *out, const char *name)
{
    sbc_put_markup(out, "<span class=\"badge %s\">%s</span>", name,
                   strcmp(name, "warn") == 0 ? "warning" : name);
}

void sbc_html_link(GString *out, unsigned capture, unsigned run)
{
    sbc_put_markup(out, " href=\"#c%u", capture);
    if (run)
        sbc_put_markup(out, "-r%u", run);
    g_string_append_c(out, '"');
}
