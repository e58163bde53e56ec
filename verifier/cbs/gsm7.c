#include "cbs/gsm7.h"

enum {
    SEPTET_VALUES = 128,
};

/* An escape that nothing explains shows as a space. */
static const gunichar2 alphabet[SEPTET_VALUES + 1] = u"@£$¥èéùìòÇ\nØø\rÅå"
                                                     u"Δ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ"
                                                     u" !\"#¤%&'()*+,-./"
                                                     u"0123456789:;<=>?"
                                                     u"¡ABCDEFGHIJKLMNO"
                                                     u"PQRSTUVWXYZÄÖÑÜ§"
                                                     u"¿abcdefghijklmno"
                                                     u"pqrstuvwxyzäöñüà";

/* After an escape. Where this has nothing, the septet shows as it would alone. */
static const gunichar2 escaped[SEPTET_VALUES] = {
    [0x0a] = '\f', [0x14] = '^', [0x28] = '{', [0x29] = '}', [0x2f] = '\\',
    [0x3c] = '[',  [0x3d] = '~', [0x3e] = ']', [0x40] = '|', [0x65] = 0x20ac, /* the euro sign */
};

size_t sbc_gsm7_unpack(const uint8_t *octets, size_t size, uint8_t *septets)
{
    size_t count = 0;
    unsigned bits = 0;
    unsigned held = 0;
    for (size_t i = 0; i < size; i++) {
        bits |= (unsigned)octets[i] << held;
        for (held += 8; held >= 7; held -= 7, bits >>= 7)
            septets[count++] = bits & 0x7f;
    }
    return count;
}

void sbc_gsm7_pack(const uint8_t *septets, size_t count, uint8_t *octets)
{
    for (size_t i = 0; i < count; i++) {
        size_t bit = 7 * i;
        unsigned shifted = (unsigned)septets[i] << bit % 8;
        octets[bit / 8] |= (uint8_t)shifted;
        if (shifted >> 8)
            octets[bit / 8 + 1] |= (uint8_t)(shifted >> 8);
    }
}

void sbc_gsm7_append(GString *text, const uint8_t *septets, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        gunichar character = alphabet[septets[i]];
        if (septets[i] == SBC_GSM7_ESCAPE && i + 1 < count) {
            uint8_t next = septets[++i];
            character = escaped[next] ? escaped[next] : alphabet[next];
        }
        if (character < 0x80)
            g_string_append_c(text, (char)character);
        else
            g_string_append_unichar(text, character);
    }
}

size_t sbc_gsm7_encode(gunichar character, uint8_t septets[2])
{
    for (unsigned septet = 0; septet < SEPTET_VALUES; septet++) {
        if (alphabet[septet] == character && septet != SBC_GSM7_ESCAPE) {
            septets[0] = (uint8_t)septet;
            return 1;
        }
        if (escaped[septet] && escaped[septet] == character) {
            septets[0] = SBC_GSM7_ESCAPE;
            septets[1] = (uint8_t)septet;
            return 2;
        }
    }
    return 0;
}
