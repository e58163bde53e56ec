#include "unit.h"

#include "base/arena.h"
#include "base/encoding.h"
#include "base/text.h"

#include <string.h>

TEST(arena_blocks_are_zeroed_and_distinct)
{
    SbcArena *arena = sbc_arena_new();
    uint8_t *small = sbc_arena_alloc(arena, 3);
    uint8_t *large = sbc_arena_alloc(arena, 1 << 20);
    memset(small, 0xff, 3);
    uint64_t *next = sbc_arena_array(arena, uint64_t, 1);
    assert_int_equal(large[(1 << 20) - 1], 0);
    assert_int_equal(*next, 0);
    assert_string_equal(sbc_arena_printf(arena, "%s-%d", "STOP", 8), "STOP-8");
    sbc_arena_free(arena);
}

TEST(control_characters_become_visible)
{
    g_autofree char *text = sbc_printable("a\x1b[2J\n\xc2\x9b\xff\xc4\x8d");
    assert_string_equal(text, "a\\x1b[2J\\n\\u009b\\xff\xc4\x8d");
}

TEST(the_nearest_spelling_is_close_or_absent)
{
    SbcNearest nearest = sbc_nearest_to("perod");
    sbc_nearest_offer(&nearest, "timeout");
    assert_null(nearest.best);
    sbc_nearest_offer(&nearest, "new_period");
    sbc_nearest_offer(&nearest, "period");
    assert_string_equal(nearest.best, "period");
}

static void assert_decodes(const char *bytes, size_t size, const char *expected)
{
    g_autofree char *text = sbc_decode_text("f", bytes, size, NULL, NULL);
    assert_non_null(text);
    assert_string_equal(text, expected);
}

TEST(windows_files_decode)
{
    assert_decodes("\xef\xbb\xbfz\r\ny\r", 8, "z\ny\n");
    assert_decodes("\xff\xfez\0\r\0\n\0", 8, "z\n");
    assert_decodes("\xfe\xff\0z", 4, "z");
    assert_decodes("z\0y\0", 4, "zy");
    assert_decodes("\x80", 1, "\xe2\x82\xac");
}

TEST(binary_files_are_refused)
{
    g_autoptr(GError) error = NULL;
    assert_null(sbc_decode_text("f", "one\nt\0\0\0o", 9, NULL, &error));
    assert_string_equal(error->message, "f:2: not a text file: it holds a NUL byte");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arena_blocks_are_zeroed_and_distinct),
        cmocka_unit_test(control_characters_become_visible),
        cmocka_unit_test(the_nearest_spelling_is_close_or_absent),
        cmocka_unit_test(windows_files_decode),
        cmocka_unit_test(binary_files_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
