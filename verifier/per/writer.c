#include "per/writer.h"

#include "base/error.h"
#include "per/per.h"

#include <inttypes.h>

SbcPerWriter sbc_writer_new(void)
{
    return (SbcPerWriter){ .octets = g_byte_array_new() };
}

void sbc_writer_clear(SbcPerWriter *writer)
{
    g_byte_array_unref(writer->octets);
}

void sbc_write_bits(SbcPerWriter *writer, uint64_t bits, unsigned count)
{
    while (count > 0) {
        if (writer->spare == 0) {
            g_byte_array_append(writer->octets, &(uint8_t){ 0 }, 1);
            writer->spare = 8;
        }
        unsigned taken = MIN(count, writer->spare);
        count -= taken;
        writer->spare -= taken;
        uint64_t part = bits >> count & ((1U << taken) - 1);
        writer->octets->data[writer->octets->len - 1] |= (uint8_t)(part << writer->spare);
    }
}

static void align(SbcPerWriter *writer)
{
    writer->spare = 0;
}

static void write_octets(SbcPerWriter *writer, const uint8_t *octets, size_t size)
{
    align(writer);
    if (size > 0)
        g_byte_array_append(writer->octets, octets, (unsigned)size);
}

bool sbc_write_number(SbcPerWriter *writer, uint64_t number, uint32_t span)
{
    unsigned width = sbc_per_width(span);
    if (span >= SBC_PER_64K) {
        unsigned octets = MIN(sbc_per_octets((uint32_t)number), sbc_per_octets(span));
        sbc_write_number(writer, octets - 1, sbc_per_octets(span) - 1);
        width = 8 * octets;
    }
    if (sbc_per_is_aligned(span))
        align(writer);
    sbc_write_bits(writer, number, width);
    return number >> width == 0;
}

/* Writes a general length for as many of the `left` units as one can announce, and returns that
 * number. From SBC_PER_FRAGMENT on, another length must follow those units. */
static size_t write_length(SbcPerWriter *writer, size_t left)
{
    size_t fragments = MIN(left / SBC_PER_FRAGMENT, SBC_PER_MOST_FRAGMENTS);
    align(writer);
    if (fragments > 0) {
        sbc_write_bits(writer, 0xc0 | fragments, 8);
        return fragments * SBC_PER_FRAGMENT;
    }
    if (left < 0x80)
        sbc_write_bits(writer, left, 8);
    else
        sbc_write_bits(writer, 0x8000 | left, 16);
    return left;
}

void sbc_write_open(SbcPerWriter *writer, const uint8_t *octets, size_t size)
{
    size_t done = 0;
    size_t piece;
    do {
        piece = write_length(writer, size - done);
        write_octets(writer, octets + done, piece);
        done += piece;
    } while (piece >= SBC_PER_FRAGMENT);
}

static bool write_value(SbcPerWriter *writer, const SbcValue *value, GError **error);

/* The value of a number, or the size of a string or list. */
static bool write_bounded(SbcPerWriter *writer, const SbcType *type, uint64_t number,
                          GError **error)
{
    if (number >= type->least &&
        sbc_write_number(writer, number - type->least, type->most - type->least))
        return true;
    return sbc_fail(error, "%s cannot have a %s of %" PRIu64 "; its range is %u to %u", type->name,
                    type->form == SBC_FORM_NUMBER ? "value" : "size", number, type->least,
                    type->most);
}

/* The extension bit of a choice or an enumeration, and its index. */
static bool write_index(SbcPerWriter *writer, const SbcType *type, uint64_t index, GError **error)
{
    bool added = index > type->most;
    sbc_write_bits(writer, added, 1);
    if (!added)
        return write_bounded(writer, type, index, error);
    index -= type->most + 1;
    if (index < 64) {
        sbc_write_bits(writer, index, 7);
        return true;
    }
    if (index > UINT16_MAX)
        return sbc_fail(error, "%s cannot have so many extensions", type->name);
    sbc_write_bits(writer, 1, 1);
    sbc_write_bits(writer, index, 8 * (unsigned)write_length(writer, index > UINT8_MAX ? 2 : 1));
    return true;
}

static bool write_bit_string(SbcPerWriter *writer, const SbcValue *value, GError **error)
{
    const SbcType *type = value->type;
    if (!write_bounded(writer, type, value->count, error))
        return false;
    if (value->number >> value->count)
        return sbc_fail(error, "%s cannot be %" PRIu64 "; it has %u bits", type->name,
                        value->number, value->count);
    if (type->most > SBC_PER_UNALIGNED_BITS)
        align(writer);
    sbc_write_bits(writer, value->number, value->count);
    return true;
}

static bool write_items(SbcPerWriter *writer, const SbcValue *items, size_t count, GError **error)
{
    for (size_t i = 0; i < count; i++) {
        if (items[i].type && !write_value(writer, &items[i], error))
            return false;
    }
    return true;
}

static bool write_list(SbcPerWriter *writer, const SbcValue *list, GError **error)
{
    const SbcType *type = list->type;
    if (type->most < SBC_PER_64K || list->count == 0)
        return write_bounded(writer, type, list->count, error) &&
               write_items(writer, list->items, list->count, error);
    size_t done = 0;
    size_t piece;
    do {
        piece = write_length(writer, list->count - done);
        if (!write_items(writer, list->items + done, piece, error))
            return false;
        done += piece;
    } while (piece >= SBC_PER_FRAGMENT);
    return true;
}

static bool write_record(SbcPerWriter *writer, const SbcValue *record, GError **error)
{
    const SbcType *type = record->type;
    sbc_write_bits(writer, 0, type->extensible);
    for (size_t i = 0; i < type->member_count; i++) {
        if (type->members[i].optional)
            sbc_write_bits(writer, record->items[i].type != NULL, 1);
    }
    sbc_write_bits(writer, 0, 1); /* no iE-Extensions */
    return write_items(writer, record->items, record->count, error);
}

static bool write_choice(SbcPerWriter *writer, const SbcValue *choice, GError **error)
{
    const SbcType *type = choice->type;
    if (!write_index(writer, type, choice->alternative, error))
        return false;
    if (choice->alternative <= type->most)
        return write_value(writer, choice->items, error);
    g_auto(SbcPerWriter) inner = sbc_writer_new();
    if (!sbc_write_value(&inner, choice->items, error))
        return false;
    sbc_write_open(writer, inner.octets->data, inner.octets->len);
    return true;
}

static bool write_value(SbcPerWriter *writer, const SbcValue *value, GError **error)
{
    const SbcType *type = value->type;
    switch (type->form) {
    case SBC_FORM_NUMBER:
        return (type->extensible ? write_index : write_bounded)(writer, type, value->number, error);
    case SBC_FORM_BITS:
        return write_bit_string(writer, value, error);
    case SBC_FORM_OCTETS:
        if (!write_bounded(writer, type, value->count, error))
            return false;
        write_octets(writer, value->octets, value->count);
        return true;
    case SBC_FORM_LIST:
        return write_list(writer, value, error);
    case SBC_FORM_RECORD:
        return write_record(writer, value, error);
    case SBC_FORM_CHOICE:
        return write_choice(writer, value, error);
    }
    g_assert_not_reached();
}

bool sbc_write_value(SbcPerWriter *writer, const SbcValue *value, GError **error)
{
    if (!write_value(writer, value, error))
        return false;
    if (writer->octets->len == 0) /* a value of no bits is sent as one zero octet */
        sbc_write_bits(writer, 0, 8);
    return true;
}
