#include "per/decode.h"

#include "base/text.h"

#include <string.h>

/* No list has items shorter than this, which bounds the room that a claimed count can get. */
enum {
    LEAST_ITEM_OCTETS = 3,
};

typedef struct {
    SbcPerReader reader;
    SbcArena *arena;
    SbcIe *ie;
    const SbcValue *last_list; /* the list whose items were read last */
    bool blamed_count;         /* a list has taken the blame for the early end of the value */
    /* What is_valid() was last asked. The items of a list mostly share a PLMN. */
    const SbcType *checked_type;
    uint64_t checked_bits;
} Decoding;

static inline bool read_value(Decoding *d, const SbcType *type, SbcValue *value);

#define FAIL(d, ...) ((d)->ie->fault = sbc_arena_printf((d)->arena, __VA_ARGS__), false)

/* Makes the reader's trouble at `what` the fault. Always false. */
static G_GNUC_NO_INLINE bool explain_trouble(Decoding *d, const char *what)
{
    unsigned trouble = d->reader.trouble;
    if (trouble & SBC_READ_STRAY_BIT)
        return FAIL(d, "a stray bit is set in the padding before %s", what);
    if (trouble & SBC_READ_BAD_LENGTH)
        return FAIL(d, "%s has an invalid length", what);
    if (trouble & SBC_READ_BAD_ADDITIONS)
        return FAIL(d, "%s has its extension bit set, but no extension follows", what);
    return FAIL(d, "the value ends before %s is complete", what);
}

static inline bool is_sound(Decoding *d, const char *what)
{
    return G_LIKELY(!d->reader.trouble) || explain_trouble(d, what);
}

/* Reads the size of a string or list. */
static bool read_size(Decoding *d, const SbcType *type, const char *unit, uint32_t *size)
{
    *size = type->least + sbc_read_number(&d->reader, type->most - type->least);
    if (!is_sound(d, "the count"))
        return false;
    if (*size > type->most)
        return FAIL(d, "it claims %u %ss, but at most %u are allowed", *size, unit, type->most);
    return true;
}

/* A number with over 64K values says how many octets it takes. */
static uint64_t read_wide_number(SbcPerReader *reader, uint32_t span)
{
    unsigned octets = 1 + sbc_read_number(reader, sbc_per_octets(span) - 1);
    sbc_read_padding(reader);
    if (octets > sbc_per_octets(span))
        reader->trouble |= SBC_READ_BAD_LENGTH;
    return sbc_read_bits(reader, 8 * octets);
}

/* The index of an extension addition to a choice or an enumeration. */
static uint32_t read_addition_index(SbcPerReader *reader)
{
    if (!sbc_read_bits(reader, 1))
        return (uint32_t)sbc_read_bits(reader, 6);
    uint32_t octets = sbc_read_length(reader);
    if (octets == 1 || octets == 2)
        return (uint32_t)sbc_read_bits(reader, 8 * octets);
    reader->trouble |= SBC_READ_BAD_LENGTH;
    return 0;
}

static bool read_number(Decoding *d, const SbcType *type, SbcValue *value)
{
    SbcPerReader *reader = &d->reader;
    uint32_t span = type->most - type->least;
    bool added = type->extensible && sbc_read_bits(reader, 1);
    if (added)
        value->number = (uint64_t)type->most + 1 + read_addition_index(reader);
    else if (span >= SBC_PER_64K)
        value->number = type->least + read_wide_number(reader, span);
    else
        value->number = type->least + sbc_read_number(reader, span);
    if (!is_sound(d, type->name))
        return false;
    if (!added && value->number > type->most)
        return FAIL(d, "%s is %u, outside its range of %u to %u", type->name,
                    (unsigned)value->number, type->least, type->most);
    return true;
}

static inline bool read_bit_string(Decoding *d, const SbcType *type, SbcValue *value)
{
    value->count = type->least;
    if (type->least != type->most && !read_size(d, type, "bit", &value->count))
        return false;
    if (type->most > SBC_PER_UNALIGNED_BITS)
        sbc_read_padding(&d->reader);
    size_t start = d->reader.bit;
    value->number = sbc_read_bits(&d->reader, value->count);
    value->range = sbc_reader_range(&d->reader, start);
    if (type->is_valid && (type != d->checked_type || value->number != d->checked_bits)) {
        d->checked_type = type;
        d->checked_bits = value->number;
        if (!d->ie->invalid && !type->is_valid((uint32_t)value->number))
            d->ie->invalid = sbc_arena_copy(d->arena, value, sizeof *value);
    }
    return is_sound(d, type->name);
}

static bool read_octet_string(Decoding *d, const SbcType *type, SbcValue *value)
{
    if (!read_size(d, type, "octet", &value->count))
        return false;
    sbc_read_padding(&d->reader);
    size_t start = d->reader.bit;
    size_t left = sbc_reader_left(&d->reader);
    value->octets = sbc_read_octets(&d->reader, value->count);
    value->range = sbc_reader_range(&d->reader, start);
    if (!value->octets)
        return FAIL(d, "the string %s %u octet%s but ends after %zu",
                    type->least == type->most ? "needs" : "claims", value->count,
                    sbc_plural(value->count), left);
    return is_sound(d, "the string");
}

/* Says which item the fault is in, or blames the count if the value simply ran out. */
static bool explain_item(Decoding *d, const SbcType *type, uint32_t index, uint32_t claimed)
{
    if (d->reader.trouble != SBC_READ_ENDED || d->blamed_count)
        return FAIL(d, "%s %u: %s", type->noun, index + 1, d->ie->fault);
    d->blamed_count = true;
    return FAIL(d, "the list claims %u %s%s but ends after %u", claimed, type->noun,
                sbc_plural(claimed), index);
}

/* Appends `count` items to the list, which has room for `*room`. */
static bool read_items(Decoding *d, const SbcType *type, SbcValue *list, uint32_t count,
                       size_t *room)
{
    size_t possible = sbc_reader_left(&d->reader) / LEAST_ITEM_OCTETS + 1;
    size_t needed = list->count + MIN(count, possible);
    if (needed > *room) {
        *room = MAX(needed, 2 * *room);
        SbcValue *items = sbc_arena_array(d->arena, SbcValue, *room);
        if (list->count)
            memcpy(items, list->items, list->count * sizeof *items);
        list->items = items;
    }
    for (uint32_t claimed = list->count + count; list->count < claimed; list->count++) {
        g_assert(list->count < *room);
        if (!read_value(d, type->item, &list->items[list->count]))
            return explain_item(d, type, list->count, claimed);
    }
    d->last_list = list;
    return true;
}

static bool read_list(Decoding *d, const SbcType *type, SbcValue *list)
{
    size_t room = 0;
    uint32_t count = 0;
    if (type->most < SBC_PER_64K)
        return read_size(d, type, type->noun, &count) && read_items(d, type, list, count, &room);
    do {
        count = sbc_read_length(&d->reader);
        if (!is_sound(d, "the count") || !read_items(d, type, list, count, &room))
            return false;
    } while (count >= SBC_PER_FRAGMENT && list->count <= type->most);
    if (list->count < type->least || list->count > type->most)
        return FAIL(d, "the list has %u %ss, outside its range of %u to %u", list->count,
                    type->noun, type->least, type->most);
    return true;
}

static bool read_record(Decoding *d, const SbcType *type, SbcValue *record)
{
    /* The extension bit if there is one, a bit for each optional member, one for iE-Extensions. */
    size_t start = d->reader.bit;
    unsigned next = type->optional_count;
    uint64_t preamble = sbc_read_bits(&d->reader, type->extensible + next + 1);
    bool has_additions = preamble >> (next + 1);
    if (!is_sound(d, type->name))
        return false;
    record->count = type->member_count;
    record->items = sbc_arena_array(d->arena, SbcValue, record->count);
    for (size_t i = 0; i < record->count; i++) {
        const SbcMember *member = &type->members[i];
        bool present = !member->optional || preamble >> next-- & 1;
        if (present && !read_value(d, member->type, &record->items[i]))
            return false;
    }
    if (preamble & 1) {
        sbc_skip_extensions(&d->reader);
        d->blamed_count |= d->reader.trouble != 0; /* no count is at fault */
        if (d->reader.trouble)
            return FAIL(d, "%s announces iE-Extensions, which do not decode", type->name);
    }
    if (has_additions)
        sbc_skip_additions(&d->reader);
    record->range = sbc_reader_range(&d->reader, start);
    return is_sound(d, type->name);
}

/* What follows a complete value must be the padding of its last octet. */
static bool read_end(Decoding *d, const SbcValue *value)
{
    size_t left = sbc_reader_left(&d->reader);
    const SbcValue *list = d->last_list;
    if (left > 0 && list &&
        list->range.offset + list->range.length == value->range.offset + value->range.length)
        return FAIL(d, "the list claims %u %s%s but has %zu octet%s left over", list->count,
                    list->type->noun, sbc_plural(list->count), left, sbc_plural(left));
    if (left > 0)
        return FAIL(d, "%zu octet%s left over after the value", left, left == 1 ? " is" : "s are");
    sbc_read_padding(&d->reader);
    return !d->reader.trouble || FAIL(d, "a stray bit is set in the padding after the value");
}

/* An alternative that was added to a choice comes wrapped in an open type. */
static bool read_wrapped(Decoding *d, const SbcType *type, SbcValue *value)
{
    Decoding inner = { .arena = d->arena, .ie = d->ie };
    sbc_read_open(&d->reader, d->arena, &inner.reader);
    return is_sound(d, type->name) && read_value(&inner, type, value) && read_end(&inner, value);
}

static bool read_choice(Decoding *d, const SbcType *type, SbcValue *choice)
{
    bool added = sbc_read_bits(&d->reader, 1);
    uint32_t index = added ? type->most + 1 + read_addition_index(&d->reader)
                           : sbc_read_number(&d->reader, type->most);
    if (!is_sound(d, type->name))
        return false;
    /* Skipping an unknown alternative would turn an area or a node into nothing, unnoticed. */
    if (index >= (added ? type->member_count : type->most + 1))
        return FAIL(d, "%s has no alternative %u", type->name, index);
    choice->alternative = (uint8_t)index;
    choice->count = 1;
    choice->items = sbc_arena_array(d->arena, SbcValue, 1);
    return (added ? read_wrapped : read_value)(d, type->members[index].type, choice->items);
}

static G_GNUC_NO_INLINE bool read_rare_form(Decoding *d, const SbcType *type, SbcValue *value)
{
    if (type->form == SBC_FORM_OCTETS)
        return read_octet_string(d, type, value);
    size_t start = d->reader.bit;
    bool number = type->form == SBC_FORM_NUMBER;
    /* Every count is aligned. */
    if (number ? sbc_per_is_aligned(type->most - type->least) : type->form == SBC_FORM_LIST)
        start = (start + 7) & ~(size_t)7;
    bool ok = number                        ? read_number(d, type, value)
              : type->form == SBC_FORM_LIST ? read_list(d, type, value)
                                            : read_choice(d, type, value);
    value->range = sbc_reader_range(&d->reader, start);
    return ok;
}

/* Cells are records of bit strings, and most values are cells: those forms get the short way. */
static inline bool read_value(Decoding *d, const SbcType *type, SbcValue *value)
{
    value->type = type;
    if (type->form == SBC_FORM_BITS)
        return read_bit_string(d, type, value);
    return (type->form == SBC_FORM_RECORD ? read_record : read_rare_form)(d, type, value);
}

/* A value of no bits is sent as one zero octet. */
static bool read_flag(Decoding *d, const SbcType *type, SbcValue *value)
{
    if (d->reader.size != 1)
        return FAIL(d, "a flag must be one zero octet, but its length is %zu", d->reader.size);
    if (d->reader.data[0] != 0)
        return FAIL(d, "a flag must be one zero octet, but it is 0x%02x", d->reader.data[0]);
    *value = (SbcValue){ .type = type, .number = 1, .range = { d->reader.origin, 1 } };
    return true;
}

static bool read_whole(Decoding *d, const SbcType *type, SbcValue *value)
{
    size_t size = d->reader.size;
    if (sbc_type_is_flag(type))
        return read_flag(d, type, value);
    if (size == 0)
        return FAIL(d, "the value is empty");
    if (read_value(d, type, value) && read_end(d, value))
        return true;
    bool fixed = type->form <= SBC_FORM_BITS && type->most < SBC_PER_64K;
    if (!fixed)
        return false;
    size_t wanted = type->form == SBC_FORM_BITS ? type->most / 8 : sbc_per_octets(type->most);
    if (size == wanted)
        return false;
    return FAIL(d, "the value has %zu octet%s, but must have %zu", size, sbc_plural(size), wanted);
}

SbcValue *sbc_decode_value(SbcArena *arena, const SbcPerReader *reader, const SbcType *type,
                           SbcIe *ie)
{
    Decoding d = { .reader = *reader, .arena = arena, .ie = ie };
    SbcValue *value = sbc_arena_array(arena, SbcValue, 1);
    if (!read_whole(&d, type, value)) {
        ie->invalid = NULL;
        return NULL;
    }
    if (type->form == SBC_FORM_NUMBER || type->form == SBC_FORM_BITS)
        ie->number = (uint32_t)value->number;
    return value;
}

void sbc_unjoin_value(const SbcPerReader *reader, SbcValue *value)
{
    if (!value->type)
        return;
    value->range = sbc_reader_unjoin(reader, value->range);
    for (size_t i = 0; i < sbc_value_item_count(value); i++)
        sbc_unjoin_value(reader, &value->items[i]);
}
