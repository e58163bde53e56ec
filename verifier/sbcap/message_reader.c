#include "sbcap/message_reader.h"

#include "sbcap/faults.h"

#include <string.h>

typedef struct {
    const void *data;
    size_t size;
} Kept;

struct SbcMessageReader {
    SbcArena *arena;
    SbcDecoder *decoder;
    GArray *places[SBC_PLACE_KINDS];
    SbcText text;
    Kept last_places[SBC_PLACE_KINDS], last_words;
    const uint8_t *data; /* of the message at hand */
    size_t size;
};

SbcMessageReader *sbc_message_reader_new(void)
{
    SbcMessageReader *reader = g_new0(SbcMessageReader, 1);
    reader->arena = sbc_arena_new();
    reader->decoder = sbc_decoder_new();
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        reader->places[kind] = g_array_new(FALSE, FALSE, sizeof(SbcPlace));
    reader->text = sbc_text_of(NULL);
    return reader;
}

void sbc_message_reader_free(SbcMessageReader *reader)
{
    sbc_arena_free(reader->arena);
    sbc_decoder_free(reader->decoder);
    for (size_t kind = 0; kind < SBC_PLACE_KINDS; kind++)
        g_array_unref(reader->places[kind]);
    sbc_text_clear(&reader->text);
    g_free(reader);
}

/* Octets that outlast the decoder: those in the message itself, unless fragments were joined. */
static const uint8_t *keep_octets(const SbcMessageReader *reader, const uint8_t *octets,
                                  size_t size)
{
    bool inside = (uintptr_t)octets - (uintptr_t)reader->data < reader->size;
    return inside ? octets : sbc_arena_copy(reader->arena, octets, size);
}

/* Copies, reloads and stops repeat the text and the lists of the request before, and share them. */
static const void *keep_once(SbcArena *arena, Kept *last, const void *data, size_t size)
{
    if (!size || last->size != size || memcmp(last->data, data, size) != 0)
        *last = (Kept){ sbc_arena_copy(arena, data, size), size };
    return last->data;
}

/* Returns how many distinct places the array now begins with. */
static uint32_t sort_places(GArray *places, uint32_t kind)
{
    return places->len ? sbc_set_of((void *)places->data, places->len, kind).count : 0;
}

static SbcItem read_places(SbcMessageReader *reader, SbcArena *arena, const SbcIe *ie)
{
    sbc_ie_places(ie, reader->places);
    /* A list holds one kind, except that a report groups its cells by TAI or emergency area. */
    uint32_t kind = SBC_PLACE_KINDS - 1;
    while (kind > SBC_CELLS && (reader->places[SBC_CELLS]->len || !reader->places[kind]->len))
        kind--;
    GArray *places = reader->places[kind];
    GArray *tais = reader->places[SBC_TAIS];
    uint32_t count = sort_places(places, kind);
    uint32_t tai_count = kind == SBC_CELLS ? sort_places(tais, SBC_TAIS) : 0;
    if (tai_count)
        g_array_append_vals(g_array_set_size(places, count), tais->data, tai_count);
    SbcItem item = {
        .data = keep_once(arena, &reader->last_places[kind], places->data,
                          (count + tai_count) * sizeof(SbcPlace)),
        .size = count,
        .place_kind = (uint16_t)kind,
        .tai_count = (uint16_t)tai_count,
    };
    for (size_t i = 0; i < SBC_PLACE_KINDS; i++) {
        if (reader->places[i]->len)
            g_array_set_size(reader->places[i], 0);
    }
    return item;
}

static SbcItem read_content(SbcMessageReader *reader, SbcArena *arena, const SbcPdu *pdu,
                            const SbcIe *ie)
{
    SbcCoded coded = sbc_pdu_coded(pdu, ie->value);
    SbcText *text = &reader->text;
    SbcContentKind kind = sbc_content_read(&coded, text);
    const GString *said = kind == SBC_CONTENT_TEXT ? text->string : text->why;
    const char *words = keep_once(arena, &reader->last_words, said->str, said->len + 1);
    SbcContent *content = sbc_arena_array(arena, SbcContent, 1);
    *content = (SbcContent){
        .octets = keep_octets(reader, coded.octets, coded.size),
        .text = kind == SBC_CONTENT_TEXT ? words : NULL,
        .why = kind == SBC_CONTENT_FAULTY ? words : NULL,
        .unread = kind == SBC_CONTENT_UNREAD ? words : NULL,
        .size = (uint16_t)coded.size,
        .pages = (uint8_t)text->pages,
        .split_page = (uint8_t)text->split_page,
        .scheme = (uint8_t)coded.scheme,
    };
    memcpy(content->language, text->language, sizeof content->language);
    return (SbcItem){ .data = content };
}

static SbcItem read_ie(SbcMessageReader *reader, SbcArena *arena, const SbcPdu *pdu,
                       const SbcIe *ie)
{
    if (sbc_ie_lists_places(ie->id))
        return read_places(reader, arena, ie);
    if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT)
        return read_content(reader, arena, pdu, ie);

    bool is_string = ie->value->type->form == SBC_FORM_OCTETS;
    uint32_t size = is_string ? ie->value->count : (uint32_t)ie->size;
    SbcItem item = {
        .data = keep_octets(reader, is_string ? ie->value->octets : ie->octets, size),
        .size = size,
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
    SbcItem *item = sbc_arena_array(arena, SbcItem, sbc_ie_count(message->present));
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
