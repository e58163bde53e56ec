/* GLib needs a libintl. sbcheck speaks only English, so this one translates nothing. */
#pragma once

char *gettext(const char *text);
char *ngettext(const char *one, const char *many, unsigned long count);

#define LC_MESSAGES LC_ALL /* Windows has none */
#define dgettext(domain, text) gettext(text)
#define dcgettext(domain, text, category) gettext(text)
#define dngettext(domain, one, many, count) ngettext(one, many, count)
#define bind_textdomain_codeset(domain, codeset) gettext(codeset)
#define textdomain(domain) gettext("messages")
#define bindtextdomain(domain, folder) gettext(folder)
