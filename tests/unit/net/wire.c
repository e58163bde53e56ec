#include "net/wire.h"

static Wire *put(Wire *wire, const void *data, size_t size)
{
    return g_byte_array_append(wire, data, (guint)size);
}

static Wire *put8(Wire *wire, unsigned value)
{
    return put(wire, &(uint8_t){ (uint8_t)value }, 1);
}

Wire *wire_put16(Wire *wire, size_t value)
{
    return put(wire, &(uint16_t){ GUINT16_TO_BE((uint16_t)value) }, 2);
}

Wire *wire_put32(Wire *wire, uint32_t value)
{
    return put(wire, &(uint32_t){ GUINT32_TO_BE(value) }, 4);
}

Wire *wire_hex(const char *digits)
{
    Wire *wire = g_byte_array_new();
    for (const char *p = digits; *p; p += *p == ' ' ? 1 : 2) {
        if (*p != ' ')
            put8(wire, (unsigned)(g_ascii_xdigit_value(p[0]) * 16 + g_ascii_xdigit_value(p[1])));
    }
    return wire;
}

Wire *wire_text(const char *text)
{
    return put(g_byte_array_new(), text, strlen(text));
}

Wire *wire_copy(const Wire *wire)
{
    return put(g_byte_array_new(), wire->data, wire->len);
}

Wire *wire_join(Wire *first, Wire *second)
{
    put(first, second->data, second->len);
    g_byte_array_unref(second);
    return first;
}

Wire *wire_under(const char *header_digits, Wire *payload)
{
    return wire_join(wire_hex(header_digits), payload);
}

static Wire *words(size_t count, const uint32_t *values)
{
    Wire *wire = g_byte_array_new();
    for (size_t i = 0; i < count; i++)
        wire_put32(wire, values[i]);
    return wire;
}

Wire *wire_chunk(SbcChunkType type, uint8_t flags, Wire *body)
{
    body = body ? body : g_byte_array_new();
    Wire *chunk = wire_put16(put8(put8(g_byte_array_new(), type), flags), 4 + body->len);
    wire_join(chunk, body);
    return put(chunk, "\0\0", sbc_pad4(chunk->len) - chunk->len);
}

Wire *wire_data(uint32_t tsn, uint8_t flags, uint32_t ppid, const char *text)
{
    Wire *header = words(3, (uint32_t[]){ tsn, 0, ppid });
    return wire_chunk(SBC_CHUNK_DATA, flags, wire_join(header, wire_text(text)));
}

Wire *wire_i_data(uint32_t tsn, uint8_t flags, uint32_t message, uint32_t number, const char *text)
{
    Wire *header = words(4, (uint32_t[]){ tsn, 0, message, number });
    return wire_chunk(SBC_CHUNK_I_DATA, flags, wire_join(header, wire_text(text)));
}

Wire *wire_sack(uint32_t cumulative, uint16_t gap)
{
    Wire *body = words(3, (uint32_t[]){ cumulative, 65535, gap ? 1 << 16 : 0 });
    return wire_chunk(SBC_CHUNK_SACK, 0, gap ? wire_put16(wire_put16(body, gap), gap) : body);
}

Wire *wire_shutdown(uint32_t cumulative)
{
    return wire_chunk(SBC_CHUNK_SHUTDOWN, 0, words(1, &cumulative));
}

static SbcAddress parse(const char *text)
{
    SbcAddress address;
    if (!sbc_address_parse(text, &address))
        g_error("%s is no address", text);
    return address;
}

Wire *wire_init(SbcChunkType type, const Peer *from, const char *listed)
{
    Wire *body = words(4, (uint32_t[]){ from->tag, 65535, 0x000a000a, from->tsn });
    g_auto(GStrv) texts = g_strsplit(listed, " ", -1);
    for (char **text = texts; *text; text++) {
        SbcAddress address = parse(*text);
        wire_put16(wire_put16(body, address.size == 4 ? 5 : 6), 4U + address.size);
        put(body, address.octets, address.size);
    }
    return wire_chunk(type, 0, body);
}

Wire *wire_sctp(const Peer *from, const Peer *to, Wire *chunks)
{
    uint32_t ports = (uint32_t)from->port << 16 | to->port;
    uint32_t tag = chunks->data[0] == SBC_CHUNK_INIT ? 0 : to->tag;
    return wire_join(words(3, (uint32_t[]){ ports, tag, 0 }), chunks);
}

Wire *wire_udp(uint16_t from, uint16_t to, Wire *payload)
{
    uint32_t ports = (uint32_t)from << 16 | to;
    return wire_join(words(2, (uint32_t[]){ ports, (8 + payload->len) << 16 }), payload);
}

static Wire *ip(const char *from, const char *to, uint8_t protocol, uint32_t fragment,
                Wire *payload)
{
    SbcAddress source = parse(from), destination = parse(to);
    uint32_t next = protocol;
    Wire *header =
        source.size == 4
            ? words(3, (uint32_t[]){ 0x45000014 + payload->len, fragment, 64U << 24 | next << 16 })
            : words(2, (uint32_t[]){ 0x60000000, payload->len << 16 | next << 8 | 64 });
    put(put(header, source.octets, source.size), destination.octets, destination.size);
    return wire_join(header, payload);
}

Wire *wire_ip(const char *from, const char *to, uint8_t protocol, Wire *payload)
{
    return ip(from, to, protocol, 0, payload);
}

Wire *wire_ip_fragment(const char *from, const char *to, uint8_t protocol, uint16_t id,
                       const Wire *payload, size_t offset, size_t size)
{
    uint32_t more = offset + size < payload->len, at = (uint32_t)offset;
    Wire *part = put(g_byte_array_new(), payload->data + offset, MIN(size, payload->len - offset));
    if (parse(from).size == 4)
        return ip(from, to, protocol, (uint32_t)id << 16 | more << 13 | at / 8, part);
    Wire *header = words(2, (uint32_t[]){ (uint32_t)protocol << 24 | at | more, id });
    return ip(from, to, 44, 0, wire_join(header, part));
}

Wire *wire_packet(const Peer *from, const Peer *to, Wire *chunks)
{
    return wire_ip(from->address, to->address, PROTOCOL_SCTP, wire_sctp(from, to, chunks));
}
