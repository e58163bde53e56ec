#include "per/pdu.h"

#include "base/text.h"
#include "per/decode.h"

enum {
    HEADER_OCTETS = 3,      /* choice, procedure code, criticality */
    LEAST_FIELD_OCTETS = 4, /* id, criticality, length */
};

struct SbcDecoder {
    SbcArena *arena;
    const SbcProtocol *protocol;
    SbcPdu pdu;
    SbcIe *ies;
    size_t ie_room;
};

SbcDecoder *sbc_decoder_new(void)
{
    SbcDecoder *decoder = g_new0(SbcDecoder, 1);
    decoder->arena = sbc_arena_new();
    return decoder;
}

void sbc_decoder_free(SbcDecoder *decoder)
{
    if (!decoder)
        return;
    sbc_arena_free(decoder->arena);
    g_free(decoder->ies);
    g_free(decoder);
}

/* Keeps the first fault, since later ones tend to follow from it. Always false. */
G_GNUC_PRINTF(2, 3) static bool fail(SbcDecoder *decoder, const char *format, ...)
{
    if (decoder->pdu.fault)
        return false;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    decoder->pdu.fault = sbc_arena_strdup(decoder->arena, text);
    return false;
}

/* A stray bit is a fault, but no reason to stop reading. */
static bool take_stray_bit(SbcPerReader *reader)
{
    bool stray = reader->trouble & SBC_READ_STRAY_BIT;
    reader->trouble &= ~(unsigned)SBC_READ_STRAY_BIT;
    return stray;
}

static const char *field_name(SbcDecoder *decoder, unsigned id)
{
    const SbcType *type = decoder->protocol->ie_type(id);
    return type ? type->name : sbc_arena_printf(decoder->arena, "IE %u", id);
}

static void add_ie(SbcDecoder *decoder, const SbcIe *header, const SbcPerReader *body,
                   const SbcPerReader *content)
{
    if (decoder->pdu.ie_count == decoder->ie_room) {
        decoder->ie_room = MAX(32, 2 * decoder->ie_room);
        decoder->ies = g_renew(SbcIe, decoder->ies, decoder->ie_room);
    }
    SbcIe *ie = &decoder->ies[decoder->pdu.ie_count++];
    *ie = *header;
    ie->octets = content->data;
    ie->size = content->size;
    const SbcType *type = decoder->protocol->ie_type(ie->id);
    SbcValue *value = type ? sbc_decode_value(decoder->arena, content, type, ie) : NULL;
    if (value && content->fragments)
        sbc_unjoin_value(content, value);
    if (value && body->fragments)
        sbc_unjoin_value(body, value);
    if (body->fragments)
        ie->range = sbc_reader_unjoin(body, ie->range);
    ie->value = value;
}

static bool read_field(SbcDecoder *decoder, SbcPerReader *body, bool extension)
{
    size_t start = body->bit;
    SbcIe ie = { .extension = extension };
    ie.id = (uint16_t)sbc_read_bits(body, 16);
    ie.criticality = (SbcCriticality)sbc_read_bits(body, 2);
    SbcPerReader content;
    size_t claimed = sbc_read_open(body, decoder->arena, &content);
    ie.range = sbc_reader_range(body, start);
    if (take_stray_bit(body))
        fail(decoder, "a stray bit is set after the criticality of %s", field_name(decoder, ie.id));
    if (claimed > content.size)
        return fail(decoder, "%s claims %zu octet%s but the message ends after %zu",
                    field_name(decoder, ie.id), claimed, sbc_plural(claimed), content.size);
    if (body->trouble)
        return fail(decoder, "%s has an invalid length", field_name(decoder, ie.id));
    add_ie(decoder, &ie, body, &content);
    return true;
}

static bool read_container(SbcDecoder *decoder, SbcPerReader *body, bool extension)
{
    const char *noun = extension ? "extension" : "IE";
    /* Only the extensions cannot be empty, so their count is sent less one. */
    uint32_t count = sbc_read_number(body, UINT16_MAX) + extension;
    if (take_stray_bit(body))
        fail(decoder, "a stray bit is set in the padding before the count of %ss", noun);
    if (body->trouble)
        return fail(decoder, "the message ends before its count of %ss", noun);
    for (uint32_t i = 0; i < count; i++) {
        if (sbc_reader_left(body) < LEAST_FIELD_OCTETS)
            return fail(decoder, "the message claims %u %s%s but ends after %u", count, noun,
                        sbc_plural(count), i);
        if (!read_field(decoder, body, extension))
            return false;
    }
    return true;
}

static void read_body(SbcDecoder *decoder, SbcPerReader *body)
{
    bool has_additions = sbc_read_bits(body, 1);
    bool has_extensions =
        !decoder->protocol->messages[decoder->pdu.kind].only_ies && sbc_read_bits(body, 1);
    if (!read_container(decoder, body, false))
        return;
    if (has_extensions && !read_container(decoder, body, true))
        return;
    if (has_additions)
        sbc_skip_additions(body);
    size_t left = sbc_reader_left(body);
    size_t count = decoder->pdu.ie_count;
    if (body->trouble)
        fail(decoder, "the message has its extension bit set, but no valid extension follows");
    else if (left > 0)
        fail(decoder, "the message claims %zu IE%s but has %zu octet%s left over", count,
             sbc_plural(count), left, sbc_plural(left));
}

static void identify(SbcDecoder *decoder, SbcPduChoice choice, unsigned procedure)
{
    const SbcProtocol *protocol = decoder->protocol;
    decoder->pdu.kind = (uint8_t)sbc_protocol_kind(protocol, procedure, choice);
    if (decoder->pdu.kind < protocol->kind_count)
        return;
    const char *name = sbc_type_label(protocol->procedure_code, procedure);
    unsigned opening = sbc_protocol_kind(protocol, procedure, SBC_INITIATING_MESSAGE);
    if (!name && opening < protocol->kind_count)
        name = protocol->messages[opening].name;
    if (!name)
        fail(decoder, "%s has no procedure with code %u", protocol->name, procedure);
    else if (choice == SBC_UNSUCCESSFUL_OUTCOME && protocol->refusal)
        fail(decoder, "%s has no unsuccessfulOutcome: %s", name, protocol->refusal);
    else
        fail(decoder, "%s has no %ssuccessfulOutcome", name,
             choice == SBC_SUCCESSFUL_OUTCOME ? "" : "un");
}

static void read_pdu(SbcDecoder *decoder, SbcPerReader *reader)
{
    unsigned choice = (unsigned)sbc_read_bits(reader, 3); /* with its extension bit */
    if (choice > SBC_UNSUCCESSFUL_OUTCOME) {
        fail(decoder, "no %s PDU begins with octet 0x%02x", decoder->protocol->name,
             reader->data[0]);
        return;
    }
    identify(decoder, choice, sbc_read_number(reader, UINT8_MAX));
    decoder->pdu.criticality = (SbcCriticality)sbc_read_bits(reader, 2);
    SbcPerReader body;
    size_t claimed = sbc_read_open(reader, decoder->arena, &body);
    size_t left = sbc_reader_left(reader);
    if (take_stray_bit(reader))
        fail(decoder, "a stray bit is set in the padding of the PDU's header");
    if (claimed > body.size)
        fail(decoder, "the PDU claims %zu octet%s but ends after %zu", claimed, sbc_plural(claimed),
             body.size);
    else if (reader->trouble)
        fail(decoder, "the PDU has an invalid length");
    else if (left > 0)
        fail(decoder, "%zu octet%s left over after the PDU", left, left == 1 ? " is" : "s are");
    /* Whatever was wrong so far, the IEs may still tell which alert this is about. */
    read_body(decoder, &body);
}

const SbcPdu *sbc_decode_pdu(SbcDecoder *decoder, const SbcProtocol *protocol, const uint8_t *data,
                             size_t size)
{
    sbc_arena_reset(decoder->arena);
    decoder->protocol = protocol;
    decoder->pdu = (SbcPdu){ .kind = (uint8_t)protocol->kind_count };
    if (size <= HEADER_OCTETS)
        fail(decoder, "the PDU has only %zu octet%s", size, sbc_plural(size));
    else if (size > INT32_MAX)
        fail(decoder, "the PDU is larger than 2 GiB");
    else
        read_pdu(decoder, &(SbcPerReader){ .data = data, .size = size });
    decoder->pdu.ies = decoder->ies;
    return &decoder->pdu;
}

const SbcIe *sbc_pdu_find(const SbcPdu *pdu, unsigned id)
{
    for (size_t i = 0; i < pdu->ie_count; i++) {
        if (pdu->ies[i].id == id)
            return &pdu->ies[i];
    }
    return NULL;
}
