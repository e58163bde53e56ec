/* cmocka, with the headers that it needs before it. */
#pragma once

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include <glib.h>

#ifdef assert_int_in_range /* cmocka 2 deprecates the name that cmocka 1 has */
#undef assert_in_range
#define assert_in_range(value, least, most)                                                        \
    assert_int_in_range((intmax_t)(value), (intmax_t)(least), (intmax_t)(most))
#endif

#define TEST(name) static void name(G_GNUC_UNUSED void **state)
