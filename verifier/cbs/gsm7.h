/* The GSM 7 bit default alphabet and its packing (TS 23.038 6.1.2, 6.2.1). */
#pragma once

#include <glib.h>
#include <stdint.h>

enum {
    SBC_GSM7_ESCAPE = 0x1b,
};

/* Unpacks all the whole septets in `size` octets, and returns their number. */
size_t sbc_gsm7_unpack(const uint8_t *octets, size_t size, uint8_t *septets);

/* Packs septets into zeroed octets. */
void sbc_gsm7_pack(const uint8_t *septets, size_t count, uint8_t *octets);

/* Appends the septets as UTF-8. */
void sbc_gsm7_append(GString *text, const uint8_t *septets, size_t count);

/* The number of septets that stand for the character: 1, 2, or 0 if the alphabet lacks it. */
size_t sbc_gsm7_encode(gunichar character, uint8_t septets[2]);
