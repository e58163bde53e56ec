#include "sbcap/message_reader.h"

#include "cbs/content.h"
#include "sbcap/faults.h"

struct SbcMessageReader {
    SbcArena *arena;
    SbcDecoder *decoder;
    GArray *places[SBC_PLACE_KINDS];
    GString *text, *why;
    const uint8_t *data; /* of the message at hand */
    size_t size;
};

SbcMessageReader *sbc_message_reader_new(void)
{
    SbcMessageReader *reader = g_new(SbcMessageReader, 1);
    reader->arena = sbc_arena_new();
    reader->decoder = sbc_decoder_new();
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        reader->places[kind] = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    reader->text = g_string_new(NULL);
    reader->why = g_string_new(NULL);
    return reader;
}

void sbc_message_reader_free(SbcMessageReader *reader)
{
    sbc_arena_free(reader->arena);
    sbc_decoder_free(reader->decoder);
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        g_array_unref(reader->places[kind]);
    g_string_free(reader->text, TRUE);
    g_string_free(reader->why, TRUE);
    g_free(reader);
}

/* Octets that outlast the decoder: those in the message itself, unless fragments were joined. */
static const uint8_t *keep_octets(const SbcMessageReader *reader, const uint8_t *octets,
                                  size_t size)
{
    bool inside = (uintptr_t)octets - (uintptr_t)reader->data < reader->size;
    return inside ? octets : sbc_arena_copy(reader->arena, octets, size);
}

static SbcItem read_places(SbcMessageReader *reader, SbcArena *arena, const SbcIe *ie)
{
    sbc_ie_places(ie, reader->places);
    /* A list holds one kind, except that a report groups its cells by TAI or emergency area. */
    uint32_t kind = SBC_PLACE_KINDS - 1;
    while (kind > SBC_CELLS && (reader->places[SBC_CELLS]->len || !reader->places[kind]->len))
        kind--;
    const GArray *places = reader->places[kind];
    SbcSet set = sbc_set_of(sbc_arena_copy(arena, places->data, places->len * sizeof(SbcPlace)),
                            places->len, kind);
    for (size_t i = 0; i < SBC_PLACE_KINDS; i++) {
        if (reader->places[i]->len)
            g_array_set_size(reader->places[i], 0);
    }
    return (SbcItem){ .data = set.items, .size = set.count, .place_kind = kind };
}

static SbcItem read_content(SbcMessageReader *reader, SbcArena *arena, const SbcPdu *pdu,
                            const SbcIe *ie)
{
    size_t size = 0;
    const uint8_t *octets = sbc_ie_string(ie, &size);
    SbcContent *content = sbc_arena_array(arena, SbcContent, 1);
    content->octets = keep_octets(reader, octets, size);
    content->size = (uint32_t)size;
    content->pages = sbc_content_pages(octets, size, NULL);

    const SbcIe *scheme = sbc_pdu_find(pdu, SBC_IE_DATA_CODING_SCHEME);
    uint8_t dcs = scheme ? (uint8_t)scheme->number : 0;
    if (scheme && scheme->value && content->pages && sbc_scheme(dcs).alphabet < SBC_OPAQUE) {
        GString *text = g_string_truncate(reader->text, 0);
        GString *why = g_string_truncate(reader->why, 0);
        if (sbc_content_text(dcs, octets, size, text, content->language, why))
            content->text = sbc_arena_copy(arena, text->str, text->len + 1);
        else
            content->why = sbc_arena_strdup(arena, why->str);
    }
    return (SbcItem){ .data = content };
}

static SbcItem read_ie(SbcMessageReader *reader, SbcArena *arena, const SbcPdu *pdu,
                       const SbcIe *ie)
{
    if (sbc_ie_lists_places(ie->id))
        return read_places(reader, arena, ie);
    if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT)
        return read_content(reader, arena, pdu, ie);

    SbcItem item = {
        .data = keep_octets(reader, ie->octets, ie->size),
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

void sbc_message_read(SbcMessageReader *reader, const uint8_t *data, size_t size,
                      SbcMessage *message)
{
    reader->data = data;
    reader->size = size;
    SbcArena *arena = reader->arena;
    const SbcPdu *pdu = sbc_decode(reader->decoder, data, size);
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
            *item = read_ie(reader, arena, pdu, ie);
    }

    sbc_find_faults(arena, pdu, message);
    message->reference = (uint32_t)(sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER) & 0xffff) << 16 |
                         (uint32_t)(sbc_number(message, SBC_IE_SERIAL_NUMBER) & 0xffff);
}
