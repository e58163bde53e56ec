/* Fuzzes the codec: decodes a PDU, reads all that there is to read in it, and encodes it again. */
#include "cbs/coordinates.h"
#include "cbs/paginate.h"
#include "cbs/trigger.h"
#include "sbcap/describe.h"
#include "sbcap/encode.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void check_range(SbcRange range, size_t size)
{
    g_assert(range.length > 0 && (size_t)range.offset + range.length <= size);
}

static bool check_value(void *size, G_GNUC_UNUSED const char *name, const SbcValue *value)
{
    check_range(value->range, *(size_t *)size);
    return true;
}

static void check_is_text(const GString *text)
{
    g_assert(g_utf8_validate_len(text->str, text->len, NULL)); /* which refuses NUL too */
}

static void read_ie(const SbcPdu *pdu, const SbcIe *ie, size_t size)
{
    check_range(ie->range, size);
    g_assert(sbc_ie_type(ie->id) ? !ie->value != !ie->fault : !ie->value && !ie->fault);
    if (ie->value)
        sbc_value_walk(ie->value, &(SbcVisitor){ .enter = check_value }, &size);

    g_autoptr(GString) words = g_string_new(NULL);
    sbc_describe_ie(words, pdu, ie, 4);
    check_is_text(words);

    g_autoptr(GArray) places = g_array_new(false, false, sizeof(SbcPlace));
    sbc_ie_places(ie, (GArray *[SBC_PLACE_KINDS]){ places, places, places, places });
    SbcDiagnostics diagnostics;
    sbc_ie_diagnostics(ie, &diagnostics);
}

static void check_encodes_back(const SbcPdu *pdu)
{
    g_autoptr(GBytes) bytes = sbc_encode(pdu, NULL);
    g_assert(bytes);
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    const SbcPdu *again =
        sbc_decode(decoder, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    g_assert(!again->fault && again->kind == pdu->kind && again->ie_count == pdu->ie_count);
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *a = &pdu->ies[i];
        const SbcIe *b = &again->ies[i];
        g_assert(a->id == b->id && a->criticality == b->criticality);
        g_assert(a->extension == b->extension && g_strcmp0(a->fault, b->fault) == 0);
        g_assert(!a->value || sbc_value_equal(a->value, b->value));
    }
}

/* Mutation seldom keeps content's sizes right, so the input is also read as a scheme and pages. */
static void read_as_pages(const uint8_t *data, size_t size)
{
    size_t pages = MIN((size - 1) / (SBC_PAGE_OCTETS + 1), SBC_MOST_PAGES);
    size_t content_size = 1 + pages * (SBC_PAGE_OCTETS + 1);
    g_autofree uint8_t *content = g_memdup2(data, content_size);
    content[0] = (uint8_t)pages;
    SbcTrigger trigger;
    sbc_trigger_read(content, content_size, &trigger, NULL);
    g_auto(SbcText) text = sbc_text_of(NULL);
    if (sbc_content_read(&(SbcCoded){ content, content_size, data[0], -1 }, &text) !=
        SBC_CONTENT_TEXT)
        return;
    check_is_text(text.string);
    g_auto(SbcText) plain = sbc_text_of(text.string->str);
    g_assert(sbc_texts_agree(&text, &plain));
    g_bytes_unref(sbc_content_encode(data[0], text.string->str, text.language, NULL));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    const SbcPdu *pdu = sbc_decode(decoder, data, size);
    g_autoptr(GString) gist = g_string_new(NULL);
    sbc_describe_pdu(gist, pdu);
    check_is_text(gist);
    for (size_t i = 0; i < pdu->ie_count; i++)
        read_ie(pdu, &pdu->ies[i], size);
    if (!pdu->fault)
        check_encodes_back(pdu);
    if (size > 0)
        read_as_pages(data, size);
    SbcCoordinates coordinates;
    if (sbc_coordinates_read(data, size, &coordinates, gist))
        sbc_coordinates_append(gist, &coordinates, SIZE_MAX);
    return 0;
}
