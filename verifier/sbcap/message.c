#include "sbcap/message.h"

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

/* Messages are many, so they keep no slack: it is found again for the rare text that needs it. */
static void read_again(const SbcContent *content, SbcText *text)
{
    sbc_content_read(&(SbcCoded){ content->octets, content->size, content->scheme, -1 }, text);
}

/* `other` is the content that `text` is from, or NULL. */
static bool agrees(const SbcContent *content, const char *text, const SbcContent *other)
{
    if (!content->text || !text)
        return false;
    if (strcmp(content->text, text) == 0)
        return true;
    if (!sbc_equal_but_for_crs(content->text, text))
        return false;
    g_auto(SbcText) ours = sbc_text_of(NULL);
    g_auto(SbcText) theirs = sbc_text_of(text);
    read_again(content, &ours);
    if (other)
        read_again(other, &theirs);
    return sbc_texts_agree(&ours, &theirs);
}

bool sbc_content_says(const SbcContent *content, const char *text)
{
    return agrees(content, text, NULL);
}

bool sbc_contents_agree(const SbcContent *a, const SbcContent *b)
{
    return agrees(a, b->text, b);
}

bool sbc_coordinates(const SbcMessage *message, SbcCoordinates *coordinates)
{
    const SbcItem *item = sbc_item(message, SBC_IE_WARNING_AREA_COORDINATES);
    return item && sbc_coordinates_read(item->data, item->size, coordinates, NULL);
}

SbcSet sbc_reported_tais(const SbcMessage *message)
{
    SbcIeId ie = sbc_cells_ie(message->kind);
    const SbcItem *item = ie ? sbc_item(message, ie) : NULL;
    if (!item || item->tai_count == 0)
        return (SbcSet){ .kind = SBC_SET_ABSENT };
    return (SbcSet){ (const SbcPlace *)item->data + item->size, item->tai_count, SBC_TAIS };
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
        return sbc_contents_agree(p, q) && g_str_equal(p->language, q->language);
    return p->size == q->size && memcmp(p->octets, q->octets, p->size) == 0;
}
