#include "report/ticker.h"

#include "report/escape.h"
#include "report/text.h"

/* By address, since the numbers of the nodes are not known before the end. */
static void put_message(GString *out, SbcView *view, const SbcEvent *event)
{
    bool from_cbc = sbc_message_flow(view, event)->from == event->pair->cbc;
    const char *address = sbc_node_address(view, event->pair->mme);
    g_string_append_printf(out, "%7u %9s  CBC %s MME%s%s  %s  ", event->wire->frame,
                           sbc_seconds_words(view, sbc_message_time(view, event)),
                           from_cbc ? "->" : "<-", *address ? " " : "", address,
                           sbc_message_name(event));
    sbc_put_text(out, "%s\n", sbc_message_gist(view, event));
}

void sbc_ticker_append(GString *out, const SbcReportOptions *options, const SbcSubject *subject,
                       const SbcLiveUpdate *update, size_t first_message)
{
    g_auto(SbcView) view = sbc_view_make(options, subject, NULL, NULL);
    for (size_t i = 0; i < update->outcome->event_count; i++) {
        if (update->outcome->events[i]->wire->index >= first_message)
            put_message(out, &view, update->outcome->events[i]);
    }
    size_t length = out->len;
    for (size_t i = 0; i < update->news_count; i++)
        sbc_text_findings(out, &view, update->news[i].finding, 1, SBC_PROBLEMS);
    if (out->len > length)
        g_string_append_c(out, '\n');
}
