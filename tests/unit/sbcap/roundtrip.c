#include "sbcap/support.h"

#include "sbcap/faults.h"
#include "sbcap/message_reader.h"
#include "sbcap/random.h"

#include <string.h>

static void assert_reads_back(const Message *message, const SbcPdu *pdu)
{
    assert_null(first_fault(pdu));
    assert_int_equal(pdu->kind, message->kind);
    assert_int_equal(pdu->ie_count, message->count);
    for (size_t i = 0; i < message->count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        assert_int_equal(ie->id, message->specs[i]->id);
        assert_int_equal(ie->criticality, message->specs[i]->criticality);
        assert_int_equal(ie->extension, message->specs[i]->extension);
        assert_null(ie->invalid);
        assert_true(sbc_value_equal(ie->value, message->values[i]));
    }
}

typedef struct {
    const uint8_t *wire;
    bool seen[SBC_TYPE_LIMIT];
} Survey;

/* A string's range must begin and end on its own octets, whatever headers lie between them. */
static bool check_range(void *context, G_GNUC_UNUSED const char *name, const SbcValue *value)
{
    Survey *survey = context;
    const uint8_t *first = survey->wire + value->range.offset;
    const uint8_t *last = first + value->range.length - 1;
    unsigned spare = -value->count & 7;
    survey->seen[sbc_type_id(value->type)] = true;
    if (value->type->form == SBC_FORM_BITS) {
        assert_int_equal(*first, value->number >> (value->count - 8));
        assert_int_equal(*last >> spare, value->number & 0xffU >> spare);
    } else if (value->type->form == SBC_FORM_OCTETS) {
        assert_int_equal(*first, value->octets[0]);
        assert_int_equal(*last, value->octets[value->count - 1]);
    }
    for (size_t i = 0; i < sbc_value_item_count(value); i++) {
        SbcRange inner = value->items[i].range;
        if (value->items[i].type)
            assert_in_range(inner.offset, value->range.offset,
                            value->range.offset + value->range.length - inner.length);
    }
    return true;
}

static void check_message(const Message *message, SbcDecoder *decoder, Survey *survey)
{
    g_autoptr(GBytes) bytes = encode_message(message);
    survey->wire = g_bytes_get_data(bytes, NULL);
    const SbcPdu *pdu = sbc_decode(decoder, survey->wire, g_bytes_get_size(bytes));
    assert_reads_back(message, pdu);
    for (size_t i = 0; i < pdu->ie_count; i++) {
        assert_int_equal(survey->wire[pdu->ies[i].range.offset], 0); /* the high octet of the id */
        sbc_value_walk(pdu->ies[i].value, &(SbcVisitor){ .enter = check_range }, survey);
    }
}

TEST(random_messages_read_back_and_cover_every_type)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    Survey survey = { 0 };
    for (uint32_t seed = 0; seed < 1800; seed++) {
        g_auto(Dice) dice = dice_new(seed);
        Message message = random_message(&dice, seed % SBC_UNKNOWN_MESSAGE);
        check_message(&message, decoder, &survey);
    }
    for (unsigned id = 0; id < SBC_TYPE_LIMIT; id++)
        assert_int_equal(survey.seen[id], id >= SBC_IE_LIMIT || sbc_ie_name(id));
}

TEST(long_lists_read_back_with_their_ranges)
{
    static const struct {
        SbcKind kind;
        SbcIeId id;
        size_t count;
    } lists[] = {
        { SBC_FAILURE_INDICATION, SBC_IE_FAILED_CELL_LIST, 256 },
        { SBC_STOP_REQUEST, SBC_IE_LIST_OF_TAIS, 2731 },
        { SBC_STOP_INDICATION, SBC_IE_BROADCAST_CANCELLED_AREA_LIST, 65535 },
        /* Here the count itself comes in fragments. */
        { SBC_START_INDICATION, SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, 16383 },
        { SBC_START_INDICATION, SBC_IE_BROADCAST_SCHEDULED_AREA_LIST_5GS, 16384 },
        { SBC_STOP_INDICATION, SBC_IE_BROADCAST_CANCELLED_AREA_LIST_5GS, 65536 + 16384 + 1 },
    };
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    for (uint32_t i = 0; i < G_N_ELEMENTS(lists); i++) {
        g_auto(Dice) dice = dice_new(i);
        dice.long_list = lists[i].count;
        Message message = {
            .protocol = &sbc_sbcap,
            .kind = lists[i].kind,
            .count = 1,
            .specs = { sbc_ie_spec(lists[i].kind, lists[i].id) },
            .values = { random_value(&dice, (SbcTypeId)lists[i].id) },
        };
        check_message(&message, decoder, &(Survey){ 0 });
    }
}

TEST(values_at_the_edges_of_fragments)
{
    /* In the PDU, the body's own length octets come between those of the value. */
    static const struct {
        size_t size;
        const char *start;
        const char *end;
        size_t total;
    } edges[] = {
        { 16383, "00 02 40 c1 00 0001 00c7 40 bfff 55", "55 07 55555555555555", 16396 },
        { 16384, "00 02 40 c1 00 0001 00c7 40 c1 55", "55 08 55555555555555 00", 16397 },
        { 32768, "00 02 40 c2 00 0001 00c7 40 c2 55", "55 08 55555555555555 00", 32781 },
        { 16376, "00 02 40 c1 00 0001 00c7 40 bff8 55", "55 55 00", 16389 },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(edges); i++) {
        g_autofree uint8_t *value = memset(g_malloc(edges[i].size), 0x55, edges[i].size);
        SbcBuilder *builder = build(SBC_ERROR_INDICATION);
        sbc_build_raw(builder, 199, value, edges[i].size);
        GBytes *bytes = finish(builder);
        GBytes *start = hex(edges[i].start);
        GBytes *end = hex(edges[i].end);
        size_t end_size = g_bytes_get_size(end);
        assert_int_equal(g_bytes_get_size(bytes), edges[i].total);
        assert_same_bytes(keep(g_bytes_new_from_bytes(bytes, 0, g_bytes_get_size(start))), start);
        assert_same_bytes(keep(g_bytes_new_from_bytes(bytes, edges[i].total - end_size, end_size)),
                          end);

        const SbcPdu *pdu = decode(bytes);
        assert_null(first_fault(pdu));
        assert_int_equal(pdu->ies[0].size, edges[i].size);
        assert_memory_equal(pdu->ies[0].octets, value, edges[i].size);
        assert_non_null(decode(keep(g_bytes_new_from_bytes(bytes, 0, edges[i].total - 1)))->fault);
    }
}

TEST(every_prefix_of_a_pdu_is_refused)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    for (uint32_t seed = 0; seed < 45; seed++) {
        g_auto(Dice) dice = dice_new(seed);
        dice.long_list = seed == SBC_STOP_REQUEST ? 2731 : 0; /* one is in fragments */
        Message message = random_message(&dice, seed % SBC_UNKNOWN_MESSAGE);
        g_autoptr(GBytes) bytes = encode_message(&message);
        for (size_t size = 0; size < g_bytes_get_size(bytes); size++) {
            g_autofree uint8_t *prefix = g_memdup2(g_bytes_get_data(bytes, NULL), size);
            assert_non_null(sbc_decode(decoder, prefix, size)->fault);
        }
    }
}

TEST(every_prefix_of_a_value_is_refused)
{
    g_auto(Dice) dice = dice_new(1);
    for (unsigned round = 0; round < 5 * SBC_IE_LIMIT; round++) {
        SbcTypeId id = (SbcTypeId)(round % SBC_IE_LIMIT);
        if (!sbc_ie_type(id))
            continue;
        SbcBuilder *builder = build(SBC_ERROR_INDICATION);
        SbcEncodedIe *field = sbc_build_value(builder, id, random_value(&dice, id));
        assert_null(first_fault(decode(finish(builder))));
        while (field->size-- > 0)
            assert_non_null(decode(finish(builder))->ies[0].fault);
        tidy_up(NULL);
    }
}

TEST(no_flipped_bit_goes_unnoticed)
{
    /* It is a fault, or changes what is decoded: no bit of the encoding is passed over. */
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    for (uint32_t seed = 1; seed < SBC_UNKNOWN_MESSAGE; seed++) {
        g_auto(Dice) dice = dice_new(seed);
        Message message = random_message(&dice, (SbcKind)seed);
        g_autoptr(GBytes) bytes = encode_message(&message);
        size_t size = g_bytes_get_size(bytes);
        for (size_t bit = 0; bit < size * 8; bit++) {
            g_autofree uint8_t *flipped = g_memdup2(g_bytes_get_data(bytes, NULL), size);
            flipped[bit / 8] ^= (uint8_t)(1U << bit % 8);
            const SbcPdu *pdu = sbc_decode(decoder, flipped, size);
            g_autoptr(GBytes) again = first_fault(pdu) ? NULL : sbc_encode(pdu, NULL);
            assert_false(again && g_bytes_equal(again, bytes));
        }
    }
}

TEST(every_fault_has_a_listed_id)
{
    g_auto(Dice) dice = dice_new(7);
    SbcMessageReader *reader = sbc_message_reader_new();
    size_t found = 0;
    for (unsigned round = 0; round < 2000; round++) {
        Message made = random_message(&dice, 1 + round % (SBC_KIND_LIMIT - 1));
        size_t size;
        g_autofree uint8_t *data = g_bytes_unref_to_data(encode_message(&made), &size);
        data[g_rand_int(dice.rand) % MIN(size, 64)] ^= (uint8_t)(1 << round % 8);
        SbcMessage message = { 0 };
        sbc_message_read(reader, data, size, &message);
        for (size_t i = 0; i < message.faults->finding_count; i++, found++)
            assert_true(g_strv_contains(sbc_fault_checks(), message.faults->findings[i].id));
    }
    assert_true(found > 1000);
    assert_false(g_strv_contains(sbc_fault_checks(), "protocol.Cause.pages"));
    sbc_message_reader_free(reader);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CODEC_TEST(random_messages_read_back_and_cover_every_type),
        CODEC_TEST(long_lists_read_back_with_their_ranges),
        CODEC_TEST(values_at_the_edges_of_fragments),
        CODEC_TEST(every_prefix_of_a_pdu_is_refused),
        CODEC_TEST(every_prefix_of_a_value_is_refused),
        CODEC_TEST(every_fault_has_a_listed_id),
        CODEC_TEST(no_flipped_bit_goes_unnoticed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
