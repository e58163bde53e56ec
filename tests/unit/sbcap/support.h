/* What the codec's tests share. Results last until the end of the test. */
#pragma once

#include "unit.h"

#include "sbcap/encode.h"

/* Frees what the helpers below made. */
int tidy_up(void **state);
#define CODEC_TEST(name) cmocka_unit_test_teardown(name, tidy_up)

/* Takes over the bytes, which must not be NULL. */
GBytes *keep(GBytes *bytes);

/* An empty string. */
GString *scratch(void);

/* Spaces are ignored. The block has exactly that size, so the sanitizers see a read beyond it. */
GBytes *hex(const char *digits);

SbcBuilder *build(SbcKind kind);
GBytes *finish(SbcBuilder *builder);

const SbcPdu *decode(GBytes *bytes);

/* Decodes a message with that value as its first IE, and checks that the IE after it is read. */
const SbcIe *decode_ie(unsigned id, const char *digits);

/* The first fault of the PDU or of an IE, or NULL. */
const char *first_fault(const SbcPdu *pdu);

const char *described(const SbcIe *ie);

void assert_same_bytes(GBytes *actual, GBytes *expected);
