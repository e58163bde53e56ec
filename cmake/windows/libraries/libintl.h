/* GLib needs a libintl. sbcheck speaks only English, so this one translates nothing. */
#pragma once

static inline char *gettext(const char *text)
{
    return (char *)text;
}

#define dgettext(domain, text) gettext(text)
#define dcgettext(domain, text, category) gettext(text)
#define ngettext(one, many, count) gettext((count) == 1 ? (one) : (many))
#define dngettext(domain, one, many, count) ngettext(one, many, count)
#define textdomain(domain) gettext("messages")
#define bindtextdomain(domain, folder) gettext(folder)
