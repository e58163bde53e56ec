/* The comments of a block of libwiretap, for its module and for the plugin. */
#pragma once

#include <stdbool.h>
#include <wiretap/wtap.h>

/* NULL if there are none. The caller frees them. */
static inline GStrv sbc_comments_of(wtap_block_t block)
{
    unsigned count = block ? wtap_block_count_option(block, OPT_COMMENT) : 0;
    GStrv comments = count > 0 ? g_new0(char *, count + 1) : NULL;
    for (unsigned i = 0; i < count; i++) {
        char *text = NULL;
        bool found = wtap_block_get_nth_string_option_value(block, OPT_COMMENT, i, &text) ==
                     WTAP_OPTTYPE_SUCCESS;
        comments[i] = g_utf8_make_valid(found ? text : "", -1);
    }
    return comments;
}
