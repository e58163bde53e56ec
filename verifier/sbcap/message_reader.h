/* Decodes messages, and owns what is kept of them. */
#pragma once

#include "sbcap/message.h"

typedef struct SbcMessageReader SbcMessageReader;

SbcMessageReader *sbc_message_reader_new(void);
void sbc_message_reader_free(SbcMessageReader *reader);

/* Fills in a zeroed message, which lasts as long as the reader and the bytes do. */
void sbc_message_read(SbcMessageReader *reader, const uint8_t *data, size_t size,
                      SbcMessage *message);
