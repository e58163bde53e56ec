#include "sbcap/support.h"

#include "cbs/coordinates.h"
#include "cbs/gsm7.h"
#include "cbs/paginate.h"
#include "cbs/trigger.h"

#include <string.h>

typedef struct {
    uint8_t octets[1 + SBC_MOST_PAGES * (SBC_PAGE_OCTETS + 1)];
    size_t size;
} Content;

/* Returns the page, which is all zeros. */
static uint8_t *add_page(Content *content, size_t used)
{
    uint8_t *page = content->octets + MAX(content->size, 1);
    page[SBC_PAGE_OCTETS] = (uint8_t)used;
    content->octets[0]++;
    content->size = (size_t)(page - content->octets) + SBC_PAGE_OCTETS + 1;
    return page;
}

static uint8_t *add_octets(Content *content, const char *digits)
{
    size_t size;
    const uint8_t *octets = g_bytes_get_data(hex(digits), &size);
    return memcpy(add_page(content, size), octets, size);
}

static uint8_t *add_septets(Content *content, const char *septets)
{
    uint8_t padded[SBC_PAGE_SEPTETS];
    for (size_t i = 0; i < sizeof padded; i++)
        padded[i] = i < strlen(septets) ? (uint8_t)septets[i] : '\r';
    uint8_t *page = add_page(content, (strlen(septets) * 7 + 7) / 8);
    sbc_gsm7_pack(padded, sizeof padded, page);
    return page;
}

/* "language:text", or the reason. Empties the content. */
static const char *read_back(uint8_t dcs, Content *content)
{
    g_auto(SbcText) text = sbc_text_of(NULL);
    bool ok = sbc_content_read(&(SbcCoded){ content->octets, content->size, dcs, -1 }, &text) ==
              SBC_CONTENT_TEXT;
    *content = (Content){ 0 };
    assert_int_equal(ok ? text.why->len : text.string->len, 0);
    GString *said = scratch();
    if (ok)
        g_string_printf(said, "%s:%s", text.language, text.string->str);
    return ok ? said->str : g_string_assign(said, text.why->str)->str;
}

static bool says(uint8_t dcs, const Content *content, const char *string)
{
    g_auto(SbcText) text = sbc_text_of(NULL);
    g_auto(SbcText) wanted = sbc_text_of(string);
    sbc_content_read(&(SbcCoded){ content->octets, content->size, dcs, -1 }, &text);
    return sbc_texts_agree(&text, &wanted);
}

TEST(septets_are_packed_from_the_low_bit)
{
    Content content = { 0 };
    add_octets(&content, "c8 32 9b fd 6e");
    assert_string_equal(read_back(0x01, &content), "en:Hello");

    GBytes *hello = keep(sbc_content_encode(0x01, "Hello", NULL, NULL));
    assert_same_bytes(keep(g_bytes_new_from_bytes(hello, 0, 10)), hex("01 c8329bfd6e341a8d46"));
    assert_same_bytes(keep(g_bytes_new_from_bytes(hello, 83, 1)), hex("05"));
}

TEST(padding_and_spare_bits_are_not_text)
{
    Content content = { 0 };
    add_septets(&content, "1234567"); /* its length also covers an eighth septet */
    uint8_t *page = add_septets(&content, "a\rb");
    page[SBC_PAGE_OCTETS] = SBC_PAGE_OCTETS;
    page[SBC_PAGE_OCTETS - 1] |= 0xf8;
    add_septets(&content, "");
    add_septets(&content, "c");
    assert_string_equal(read_back(0x0f, &content), ":1234567a\rbc");

    add_octets(&content, "0041 000d 000d 000d")[SBC_PAGE_OCTETS] = SBC_PAGE_OCTETS;
    add_octets(&content, "0042 0000 0d0d");
    add_octets(&content, "0000 010d 0d00");
    assert_string_equal(read_back(0x48, &content), ":AB\ufffd\u010d\u0d00");
}

TEST(a_cr_that_ends_a_full_page_may_be_text)
{
    g_autofree char *line = g_strnfill(SBC_PAGE_SEPTETS - 1, 'x');
    g_autofree char *with = g_strconcat(line, "\r\nend", NULL);
    g_autofree char *without = g_strconcat(line, "\nend", NULL);
    g_autofree char *with_two = g_strconcat(line, "\r\r\nend", NULL);
    Content content = { 0 };
    add_septets(&content, line)[SBC_PAGE_OCTETS] = SBC_PAGE_OCTETS;
    add_septets(&content, "\nend");
    assert_true(says(0x0f, &content, with));
    assert_true(says(0x0f, &content, without));
    assert_false(says(0x0f, &content, with_two));
    assert_string_equal(read_back(0x0f, &content) + 1, with);
}

TEST(a_cr_within_the_length_of_a_short_page_is_text)
{
    Content content = { 0 };
    add_octets(&content, "0041 000d");
    add_octets(&content, "0042");
    assert_true(says(0x48, &content, "A\rB"));
    assert_false(says(0x48, &content, "AB"));
}

TEST(a_national_language_table_is_named_and_not_read)
{
    Content content = { 0 };
    add_octets(&content, "03 250101 0834");
    assert_string_equal(read_back(0x90, &content), "the text uses a national language table, the "
                                                   "locking shift for Turkish, which is not read");
    add_octets(&content, "03 240100 0802"); /* language 0 is the default */
    assert_string_equal(read_back(0x90, &content), ":A");
}

TEST(a_trigger_lists_alerts)
{
    Content content = { 0 };
    SbcTrigger trigger;
    uint8_t *page = add_octets(&content, "1140 1113 4010 1120 4020");
    GString *said = scratch();
    assert_true(sbc_trigger_read(content.octets, content.size, &trigger, NULL));
    sbc_trigger_append(said, &trigger);
    assert_string_equal(said->str, "2 alerts: 4371/0x4010, 4384/0x4020");
    page[1] = 0xc0;
    assert_false(sbc_trigger_read(content.octets, content.size, &trigger, said = scratch()));
    assert_string_equal(said->str, "the list of alerts claims 14 octets, but the page has 10");
}

/* The shapes in words, or the reason. */
static const char *shapes(const char *digits)
{
    size_t size;
    const uint8_t *octets = g_bytes_get_data(hex(digits), &size);
    SbcCoordinates coordinates;
    GString *said = scratch();
    if (sbc_coordinates_read(octets, size, &coordinates, said))
        sbc_coordinates_append(said, &coordinates, SIZE_MAX);
    return said->str;
}

TEST(coordinates_are_shapes)
{
    /* Half of each range is 0,0; a quarter is -45,-90. */
    assert_string_equal(shapes("100c 14  3028 8000020000000060"),
                        "circle of 1.5 km around 0.00000,0.00000; wait up to 20 s for a position");
    assert_string_equal(
        shapes("204c 8000020000040000100000 c00001000000"),
        "polygon of 3 points: 0.00000,0.00000 -45.00000,-90.00000 45.00000,-90.00000");
    assert_string_equal(shapes("100c 14  3028 8000"),
                        "item 2, at octet 4, claims 10 octets but ends after 4");
    assert_non_null(strstr(shapes("3004"), "has length 1"));
    assert_non_null(strstr(shapes("700c 00"), "has tag 7"));
    assert_non_null(strstr(shapes("2034 8000020000040000100000"), "a polygon of 2 points"));
}

TEST(the_alphabet_and_its_escapes)
{
    Content content = { 0 };
    add_septets(&content, "\x01\x10\x1c\x1f\x24\x40\x5b\x5f\x60\x7b\x7f");
    add_septets(&content, "\x1b\x65\x1b\x3c\x1b\x2f\x1b\x41\x1b\x1b!");
    assert_string_equal(read_back(0x00, &content), "de:£ΔÆÉ¤¡Ä§¿äà€[\\A !");
}

TEST(a_character_may_straddle_pages)
{
    Content content = { 0 };
    add_septets(&content, "5\x1b");
    add_septets(&content, "\x65");
    assert_string_equal(read_back(0x0f, &content), ":5€");

    add_octets(&content, "0041 d83c");
    add_octets(&content, "df0a");
    assert_string_equal(read_back(0x48, &content), ":A\U0001f30a");
}

TEST(later_pages_may_repeat_the_language_or_not)
{
    Content content = { 0 };
    add_septets(&content, "SL\rone ");
    add_septets(&content, "SL\rtwo ");
    add_septets(&content, "is\rthree");
    assert_string_equal(read_back(0x10, &content), "sl:one two is\rthree");

    add_octets(&content, "6537 0041");
    add_octets(&content, "6537 0042");
    add_octets(&content, "0043");
    assert_string_equal(read_back(0x11, &content), "en:ABC");
}

TEST(headers_are_skipped_and_8_bit_data_is_text)
{
    Content content = { 0 };
    add_octets(&content, "05 0003010101 90 69"); /* a fill bit, then "Hi" */
    assert_string_equal(read_back(0x90, &content), ":Hi");
    add_octets(&content, "02 aabb 0041");
    assert_string_equal(read_back(0x98, &content), ":A");
    add_octets(&content, "c48d 0d0d");
    assert_string_equal(read_back(0x44, &content), ":č");
    add_octets(&content, "e9 00 41");
    assert_string_equal(read_back(0xf4, &content), ":é\ufffdA");
}

TEST(bad_content_gives_its_reason)
{
    Content content = { "Test", 4 };
    assert_int_equal(sbc_content_pages(content.octets, content.size, NULL), 0);
    assert_string_equal(read_back(0x01, &content),
                        "the first octet counts 84 pages, but there must be 1 to 15");
    assert_string_equal(read_back(0x01, &content), "the content is empty");
    content.size = 1;
    assert_string_equal(read_back(0x01, &content),
                        "the first octet counts 0 pages, but there must be 1 to 15");
    add_page(&content, 1);
    content.size++;
    assert_string_equal(read_back(0x01, &content),
                        "1 page takes 84 octets, but the content has 85");
    add_page(&content, 82);
    add_page(&content, 83);
    assert_string_equal(read_back(0x01, &content), "page 2 claims 83 octets, but a page has 82");
    add_octets(&content, "0041 00");
    assert_string_equal(read_back(0x48, &content),
                        "page 1 has 3 octets of text, but UCS2 takes two a character");
    add_octets(&content, "0041 d83c");
    assert_string_equal(read_back(0x48, &content),
                        "character 2 is 0xd83c, half of a surrogate pair");
    add_septets(&content, "Hello");
    assert_non_null(strstr(read_back(0x10, &content), "promises a language code"));
    add_octets(&content, "0048 0069");
    assert_non_null(strstr(read_back(0x11, &content), "promises a language code"));
    add_octets(&content, "ff");
    assert_string_equal(read_back(0x94, &content),
                        "the user data header of page 1 claims 256 octets, but the page has 1");
    add_septets(&content, "Hello");
    assert_string_equal(read_back(0x80, &content), "Data-Coding-Scheme 0x80 is reserved");
}

TEST(schemes)
{
    static const struct {
        uint8_t dcs;
        SbcAlphabet alphabet;
        const char *language;
    } rows[] = {
        { 0x0e, SBC_GSM7, "pl" },     { 0x0f, SBC_GSM7, NULL },     { 0x12, SBC_RESERVED, NULL },
        { 0x20, SBC_GSM7, "cs" },     { 0x24, SBC_GSM7, "is" },     { 0x25, SBC_GSM7, NULL },
        { 0x4c, SBC_RESERVED, NULL }, { 0x59, SBC_UCS2, NULL },     { 0x60, SBC_OPAQUE, NULL },
        { 0xe0, SBC_OPAQUE, NULL },   { 0xf1, SBC_GSM7, NULL },     { 0xf7, SBC_8BIT, NULL },
        { 0xf8, SBC_RESERVED, NULL }, { 0xa0, SBC_RESERVED, NULL },
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        assert_int_equal(sbc_scheme(rows[i].dcs).alphabet, rows[i].alphabet);
        assert_int_equal(g_strcmp0(sbc_scheme(rows[i].dcs).language, rows[i].language), 0);
    }
}

TEST(text_of_any_length_comes_back_in_any_scheme)
{
    static const uint8_t schemes[] = { 0x01, 0x10, 0x11, 0x44, 0x48, 0x90, 0x94, 0x98 };
    static const char *const pieces[] = { "a", "@", "€", "é", "\r\n", "{", "Ω", "\U0001f30a" };
    g_autoptr(GRand) rand = g_rand_new_with_seed(1);
    for (size_t round = 0; round < 250 * sizeof schemes; round++) {
        uint8_t dcs = schemes[round % sizeof schemes];
        int choices = (int)G_N_ELEMENTS(pieces) - (sbc_scheme(dcs).alphabet == SBC_GSM7);
        GString *text = scratch();
        for (size_t i = 0; i < round / sizeof schemes; i++)
            g_string_append(text, pieces[g_rand_int_range(rand, 0, choices)]);
        Content content = { 0 };
        GBytes *bytes = keep(sbc_content_encode(dcs, text->str, "en", NULL));
        memcpy(content.octets, g_bytes_get_data(bytes, &content.size), g_bytes_get_size(bytes));
        g_string_prepend(text, dcs < 0x40 ? "en:" : ":");
        assert_string_equal(read_back(dcs, &content), text->str);
    }
}

static void assert_cannot_carry(uint8_t dcs, const char *text, const char *reason)
{
    g_autoptr(GError) error = NULL;
    assert_null(sbc_content_encode(dcs, text, NULL, &error));
    assert_string_equal(error->message, reason);
}

TEST(text_that_a_scheme_cannot_carry)
{
    g_autofree char *too_long = g_strnfill(SBC_MOST_PAGES * SBC_PAGE_SEPTETS + 1, 'x');
    assert_int_equal(g_bytes_get_size(keep(sbc_content_encode(1, too_long + 1, NULL, NULL))), 1246);
    assert_cannot_carry(0x01, too_long, "the text does not fit in 15 pages");
    assert_cannot_carry(0x01, "č", "the GSM 7 bit alphabet lacks the character U+010D");
    assert_cannot_carry(0x48, "\xff", "the text is not valid UTF-8");
    assert_cannot_carry(0x10, "a", "this Data-Coding-Scheme needs a language code of two letters");
    assert_cannot_carry(0x60, "a", "Data-Coding-Scheme 0x60 is not plain text");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        CODEC_TEST(septets_are_packed_from_the_low_bit),
        CODEC_TEST(padding_and_spare_bits_are_not_text),
        CODEC_TEST(a_cr_that_ends_a_full_page_may_be_text),
        CODEC_TEST(a_cr_within_the_length_of_a_short_page_is_text),
        CODEC_TEST(a_national_language_table_is_named_and_not_read),
        CODEC_TEST(a_trigger_lists_alerts),
        CODEC_TEST(coordinates_are_shapes),
        CODEC_TEST(the_alphabet_and_its_escapes),
        CODEC_TEST(a_character_may_straddle_pages),
        CODEC_TEST(later_pages_may_repeat_the_language_or_not),
        CODEC_TEST(headers_are_skipped_and_8_bit_data_is_text),
        CODEC_TEST(bad_content_gives_its_reason),
        CODEC_TEST(schemes),
        CODEC_TEST(text_of_any_length_comes_back_in_any_scheme),
        CODEC_TEST(text_that_a_scheme_cannot_carry),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
