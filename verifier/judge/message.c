#include "judge/message.h"

#include "judge/faults.h"
#include "rules/vocabulary.h"
#include "sbcap/content.h"

#include <string.h>

struct SbcDigester {
    SbcArena *arena;
    SbcDecoder *decoder;
    GArray *places[SBC_PLACE_KINDS];
    GString *text, *why;
};

SbcDigester *sbc_digester_new(void)
{
    SbcDigester *digester = g_new(SbcDigester, 1);
    digester->arena = sbc_arena_new();
    digester->decoder = sbc_decoder_new();
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        digester->places[kind] = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    digester->text = g_string_new(NULL);
    digester->why = g_string_new(NULL);
    return digester;
}

void sbc_digester_free(SbcDigester *digester)
{
    sbc_arena_free(digester->arena);
    sbc_decoder_free(digester->decoder);
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        g_array_unref(digester->places[kind]);
    g_string_free(digester->text, TRUE);
    g_string_free(digester->why, TRUE);
    g_free(digester);
}

/* Octets that outlast the decoder: those in the message itself, unless fragments were joined. */
static const uint8_t *keep_octets(SbcArena *arena, const SbcMessage *message, const uint8_t *octets,
                                  size_t size)
{
    bool inside = (uintptr_t)octets - (uintptr_t)message->wire.data < message->wire.size;
    return inside ? octets : sbc_arena_copy(arena, octets, size);
}

static SbcItem digest_places(SbcDigester *digester, SbcArena *arena, const SbcIe *ie)
{
    sbc_ie_places(ie, digester->places);
    /* A list holds one kind, except that a report groups its cells by TAI or emergency area. */
    uint32_t kind = SBC_PLACE_KINDS - 1;
    while (kind > SBC_CELLS && (digester->places[SBC_CELLS]->len || !digester->places[kind]->len))
        kind--;
    const GArray *places = digester->places[kind];
    SbcSet set = sbc_set_of(sbc_arena_copy(arena, places->data, places->len * sizeof(SbcPlace)),
                            places->len, kind);
    for (size_t i = 0; i < SBC_PLACE_KINDS; i++) {
        if (digester->places[i]->len)
            g_array_set_size(digester->places[i], 0);
    }
    return (SbcItem){ .data = set.items, .size = set.count, .place_kind = kind };
}

static SbcItem digest_content(SbcDigester *digester, SbcArena *arena, const SbcMessage *message,
                              const SbcPdu *pdu, const SbcIe *ie)
{
    size_t size = 0;
    const uint8_t *octets = sbc_ie_string(ie, &size);
    SbcContent *content = sbc_arena_array(arena, SbcContent, 1);
    content->octets = keep_octets(arena, message, octets, size);
    content->size = (uint32_t)size;
    content->pages = sbc_content_pages(octets, size, NULL);

    const SbcIe *scheme = sbc_pdu_find(pdu, SBC_IE_DATA_CODING_SCHEME);
    uint8_t dcs = scheme ? (uint8_t)scheme->number : 0;
    if (scheme && scheme->value && content->pages && sbc_scheme(dcs).alphabet < SBC_OPAQUE) {
        GString *text = g_string_truncate(digester->text, 0);
        GString *why = g_string_truncate(digester->why, 0);
        if (sbc_content_text(dcs, octets, size, text, content->language, why))
            content->text = sbc_arena_copy(arena, text->str, text->len + 1);
        else
            content->why = sbc_arena_strdup(arena, why->str);
    }
    return (SbcItem){ .data = content };
}

static SbcItem digest_ie(SbcDigester *digester, SbcArena *arena, const SbcMessage *message,
                         const SbcPdu *pdu, const SbcIe *ie)
{
    if (sbc_ie_lists_places(ie->id))
        return digest_places(digester, arena, ie);
    if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT)
        return digest_content(digester, arena, message, pdu, ie);

    SbcItem item = {
        .data = keep_octets(arena, message, ie->octets, ie->size),
        .size = (uint32_t)ie->size,
        .number = ie->number,
    };
    SbcDiagnostics diagnostics;
    if (ie->id == SBC_IE_CRITICALITY_DIAGNOSTICS && sbc_ie_diagnostics(ie, &diagnostics)) {
        item.diagnosis.count = diagnostics.item_count & 0x1ff;
        if (diagnostics.item_count) {
            item.diagnosis.id = diagnostics.items[0].id;
            item.diagnosis.criticality = diagnostics.items[0].criticality & 3;
            item.diagnosis.type = diagnostics.items[0].type & 3;
        }
    }
    return item;
}

void sbc_digest(SbcDigester *digester, SbcMessage *message)
{
    SbcArena *arena = digester->arena;
    const SbcPdu *pdu = sbc_decode(digester->decoder, message->wire.data, message->wire.size);
    message->kind = pdu->kind;

    const SbcIe *first[SBC_IE_LIMIT]; /* of a repeated IE, the first counts */
    for (const SbcIe *ie = pdu->ies; ie && ie < pdu->ies + pdu->ie_count; ie++) {
        if (ie->id < SBC_IE_LIMIT && (ie->value || ie->fault) && !sbc_has(message, ie->id)) {
            message->present |= SBC_BIT(ie->id);
            first[ie->id] = ie;
        }
    }
    SbcItem *item = sbc_arena_array(arena, SbcItem, (size_t)__builtin_popcountll(message->present));
    message->items = item;
    for (SbcIeSet rest = message->present; rest; rest &= rest - 1, item++) {
        const SbcIe *ie = first[__builtin_ctzll(rest)];
        if (ie->value)
            *item = digest_ie(digester, arena, message, pdu, ie);
    }

    sbc_find_faults(arena, pdu, message);
    message->reference = (uint32_t)(sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER) & 0xffff) << 16 |
                         (uint32_t)(sbc_number(message, SBC_IE_SERIAL_NUMBER) & 0xffff);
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
