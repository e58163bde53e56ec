#include "sbcap/support.h"

#include "sbcap/describe.h"

typedef struct {
    void *object;
    GDestroyNotify destroy;
} Kept;

static GArray *kept;

static void *keep_object(void *object, GDestroyNotify destroy)
{
    assert_non_null(object);
    if (!kept)
        kept = g_array_new(false, false, sizeof(Kept));
    g_array_append_vals(kept, &(Kept){ object, destroy }, 1);
    return object;
}

int tidy_up(G_GNUC_UNUSED void **state)
{
    for (unsigned i = 0; kept && i < kept->len; i++)
        g_array_index(kept, Kept, i).destroy(g_array_index(kept, Kept, i).object);
    g_clear_pointer(&kept, g_array_unref);
    return 0;
}

GBytes *keep(GBytes *bytes)
{
    return keep_object(bytes, (GDestroyNotify)g_bytes_unref);
}

static void free_string(void *string)
{
    g_string_free(string, true);
}

GString *scratch(void)
{
    return keep_object(g_string_new(NULL), free_string);
}

GBytes *hex(const char *digits)
{
    GString *octets = scratch();
    for (; *digits; digits++) {
        if (*digits == ' ')
            continue;
        assert_true(g_ascii_isxdigit(digits[0]) && g_ascii_isxdigit(digits[1]));
        int high = g_ascii_xdigit_value(*digits++);
        g_string_append_c(octets, (char)(high << 4 | g_ascii_xdigit_value(*digits)));
    }
    return keep(g_bytes_new(octets->str, octets->len));
}

SbcBuilder *build(SbcKind kind)
{
    return keep_object(sbc_builder_new(kind), (GDestroyNotify)sbc_builder_free);
}

GBytes *finish(SbcBuilder *builder)
{
    g_autoptr(GError) error = NULL;
    GBytes *bytes = sbc_builder_finish(builder, &error);
    assert_string_equal(error ? error->message : "", "");
    return keep(bytes);
}

const SbcPdu *decode(GBytes *bytes)
{
    SbcDecoder *decoder = keep_object(sbc_decoder_new(), (GDestroyNotify)sbc_decoder_free);
    return sbc_decode(decoder, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

const SbcIe *decode_ie(unsigned id, const char *digits)
{
    GBytes *value = hex(digits);
    SbcBuilder *builder = build(SBC_ERROR_INDICATION);
    sbc_build_raw(builder, id, g_bytes_get_data(value, NULL), g_bytes_get_size(value));
    sbc_build_number(builder, SBC_IE_CAUSE, 42);
    const SbcPdu *pdu = decode(finish(builder));
    assert_null(pdu->fault);
    assert_int_equal(pdu->ie_count, 2);
    assert_int_equal(pdu->ies[1].number, 42);
    return &pdu->ies[0];
}

const char *first_fault(const SbcPdu *pdu)
{
    const char *fault = pdu->fault;
    for (size_t i = 0; !fault && i < pdu->ie_count; i++)
        fault = pdu->ies[i].fault;
    return fault;
}

const char *described(const SbcIe *ie)
{
    GString *text = scratch();
    sbc_describe_ie(text, &(SbcPdu){ .ies = ie, .ie_count = 1 }, ie, 3);
    return text->str;
}

void assert_same_bytes(GBytes *actual, GBytes *expected)
{
    assert_int_equal(g_bytes_get_size(actual), g_bytes_get_size(expected));
    assert_memory_equal(g_bytes_get_data(actual, NULL), g_bytes_get_data(expected, NULL),
                        g_bytes_get_size(expected));
}
