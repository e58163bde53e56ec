/* Data coding schemes (TS 23.038 5). */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
    SBC_GSM7,
    SBC_8BIT,
    SBC_UCS2,
    SBC_OPAQUE,   /* a defined scheme that we cannot turn into text: compressed, I1, WAP */
    SBC_RESERVED, /* no CBS scheme */
} SbcAlphabet;

/* What a Data-Coding-Scheme says. */
typedef struct {
    SbcAlphabet alphabet;
    const char *language; /* the ISO 639-1 code that the scheme itself names, or NULL */
    const char *opaque;   /* what SBC_OPAQUE content is, such as "compressed text" */
    bool prefixed;        /* the text begins with its language */
    bool has_header;      /* each page begins with a user data header */
} SbcScheme;

SbcScheme sbc_scheme(uint8_t dcs);

/* Such as "GSM 7 bit". */
const char *sbc_alphabet_name(SbcAlphabet alphabet);
