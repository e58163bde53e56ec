/* Shorthand for a file that holds a table of types. That file defines T(), which turns what its
 * rows write for a type into a pointer to it. */
#pragma once

#include "per/type.h"

#include <glib.h>

#define MEMBER_ARRAY(...) ((const SbcMember[]){ __VA_ARGS__ })
#define MEMBERS(...)                                                                               \
    .members = MEMBER_ARRAY(__VA_ARGS__), .member_count = G_N_ELEMENTS(MEMBER_ARRAY(__VA_ARGS__))

#define NUMBER(low, high) .form = SBC_FORM_NUMBER, .least = (low), .most = (high)
#define FLAG NUMBER(1, 1)
#define BITS(low, high) .form = SBC_FORM_BITS, .least = (low), .most = (high)
#define OCTETS(low, high) .form = SBC_FORM_OCTETS, .least = (low), .most = (high)
#define LIST(high, word, type)                                                                     \
    .form = SBC_FORM_LIST, .least = 1, .most = (high), .noun = (word), .item = T(type)
#define FIXED_RECORD(...) .form = SBC_FORM_RECORD, MEMBERS(__VA_ARGS__)
#define RECORD(...) FIXED_RECORD(__VA_ARGS__), .extensible = true
#define CHOICE(root_count, ...)                                                                    \
    .form = SBC_FORM_CHOICE, .most = (root_count)-1, .extensible = true, MEMBERS(__VA_ARGS__)

/* clang-format off */
#define HAS(name, type) { name, T(type), false }
#define MAY(name, type) { name, T(type), true }
/* clang-format on */
