/* Reads CAP messages from XML. */
#pragma once

#include "cap/message.h"

enum {
    SBC_MOST_CAP_MESSAGES = 2000, /* for one capture */
    /* In one message. */
    SBC_MOST_CAP_INFOS = 1000,
    SBC_MOST_CAP_FIELDS = 200000,
    SBC_MOST_CAP_FIGURES = 20000,
    SBC_MOST_CAP_POINTS = 500000,
};

/* Each `alert` element of the text, which is UTF-8: bare, in an envelope, or in documents that
 * follow each other. The result may be empty, and unrefs its messages. NULL with an error that
 * names `path` and the line, if the XML is broken, past a limit, or has a flaw in a time. Other
 * flaws add a line to `warnings`. A document type declaration is refused, and so every entity. */
GPtrArray *sbc_cap_parse(const char *path, const char *text, GPtrArray *warnings, GError **error);
