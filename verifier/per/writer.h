/* Writes aligned PER. Private to the codec. */
#pragma once

#include "per/value.h"

#include <glib.h>

typedef struct {
    GByteArray *octets; /* the last one is padded with zeros */
    unsigned spare;     /* bits left in it */
} SbcPerWriter;

SbcPerWriter sbc_writer_new(void);
void sbc_writer_clear(SbcPerWriter *writer);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SbcPerWriter, sbc_writer_clear)

void sbc_write_bits(SbcPerWriter *writer, uint64_t bits, unsigned count);

/* A number whose type has `span` + 1 values. False if its field cannot hold it. */
bool sbc_write_number(SbcPerWriter *writer, uint64_t number, uint32_t span);

/* An open type, in fragments if it is long. */
void sbc_write_open(SbcPerWriter *writer, const uint8_t *octets, size_t size);

/* A whole value, as the content of an open type. False if a field cannot hold its part of it. */
bool sbc_write_value(SbcPerWriter *writer, const SbcValue *value, GError **error);
