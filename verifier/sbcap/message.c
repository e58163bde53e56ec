#include "sbcap/message.h"

#include "cbs/content.h"

#include <string.h>

SbcIeId sbc_cells_ie(SbcKind kind)
{
    static const SbcIeId lists[SBC_KIND_LIMIT] = {
        [SBC_START_REQUEST] = SBC_IE_WARNING_AREA_LIST,
        [SBC_STOP_REQUEST] = SBC_IE_WARNING_AREA_LIST,
        [SBC_START_INDICATION] = SBC_IE_BROADCAST_SCHEDULED_AREA_LIST,
        [SBC_STOP_INDICATION] = SBC_IE_BROADCAST_CANCELLED_AREA_LIST,
        [SBC_RESTART_INDICATION] = SBC_IE_RESTARTED_CELL_LIST,
        [SBC_FAILURE_INDICATION] = SBC_IE_FAILED_CELL_LIST,
    };
    return lists[kind];
}

bool sbc_ie_lists_places(SbcIeId ie)
{
    const SbcIeSet lists =
        SBC_BIT(SBC_IE_LIST_OF_TAIS) | SBC_BIT(SBC_IE_WARNING_AREA_LIST) |
        SBC_BIT(SBC_IE_UNKNOWN_TRACKING_AREA_LIST) | SBC_BIT(SBC_IE_BROADCAST_SCHEDULED_AREA_LIST) |
        SBC_BIT(SBC_IE_BROADCAST_CANCELLED_AREA_LIST) | SBC_BIT(SBC_IE_GLOBAL_ENB_ID) |
        SBC_BIT(SBC_IE_BROADCAST_EMPTY_AREA_LIST) | SBC_BIT(SBC_IE_RESTARTED_CELL_LIST) |
        SBC_BIT(SBC_IE_LIST_OF_TAIS_RESTART) | SBC_BIT(SBC_IE_LIST_OF_EAIS_RESTART) |
        SBC_BIT(SBC_IE_FAILED_CELL_LIST);
    return lists & SBC_BIT(ie);
}

int64_t sbc_period(const SbcMessage *message)
{
    return sbc_number(message, sbc_has(message, SBC_IE_EXTENDED_REPETITION_PERIOD)
                                   ? SBC_IE_EXTENDED_REPETITION_PERIOD
                                   : SBC_IE_REPETITION_PERIOD);
}

const char *sbc_language(const SbcMessage *message)
{
    const SbcContent *content = sbc_content(message);
    int64_t dcs = sbc_number(message, SBC_IE_DATA_CODING_SCHEME);
    if (content && *content->language)
        return content->language;
    return dcs < 0 ? NULL : sbc_scheme((uint8_t)dcs).language;
}

bool sbc_same_ie(const SbcMessage *a, const SbcMessage *b, SbcIeId ie)
{
    const SbcItem *x = sbc_item(a, ie);
    const SbcItem *y = sbc_item(b, ie);
    if (!x || !y)
        return x == y;
    if (sbc_ie_lists_places(ie))
        return x->place_kind == y->place_kind &&
               sbc_set_equal(sbc_places(a, ie), sbc_places(b, ie));
    if (ie != SBC_IE_WARNING_MESSAGE_CONTENT)
        return x->size == y->size && memcmp(x->data, y->data, x->size) == 0;

    const SbcContent *p = x->data;
    const SbcContent *q = y->data;
    if (p->text && q->text) /* the spare bits of a page may differ */
        return g_str_equal(p->text, q->text) && g_str_equal(p->language, q->language);
    return p->size == q->size && memcmp(p->octets, q->octets, p->size) == 0;
}
