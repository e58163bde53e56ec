/* What several parts of the HTML report show. */
#include "report/escape.h"
#include "report/html.h"

#include <string.h>

void sbc_html_badge(GString *out, const char *name)
{
    sbc_put_markup(out, "<span class=\"badge %s\">%s</span>", name,
                   strcmp(name, "warn") == 0 ? "warning" : name);
}
