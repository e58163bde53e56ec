#include "cbs/scheme.h"

#include <glib.h>

SbcScheme sbc_scheme(uint8_t dcs)
{
    static const char *const languages[] = {
        "de", "en", "it", "fr", "es", "nl",          "sv", "da", "pt", "fi",
        "no", "el", "tr", "hu", "pl", [0x20] = "cs", "he", "ar", "ru", "is",
    };
    static const SbcAlphabet alphabets[] = { SBC_GSM7, SBC_8BIT, SBC_UCS2, SBC_RESERVED };
    SbcAlphabet general = alphabets[dcs >> 2 & 3];
    switch (dcs >> 4) {
    case 0x0:
    case 0x2:
    case 0x3:
        return (SbcScheme){ SBC_GSM7,
                            .language = dcs < G_N_ELEMENTS(languages) ? languages[dcs] : NULL };
    case 0x1:
        if (dcs > 0x11)
            return (SbcScheme){ .alphabet = SBC_RESERVED };
        return (SbcScheme){ dcs == 0x10 ? SBC_GSM7 : SBC_UCS2, .prefixed = true };
    case 0x4:
    case 0x5:
        return (SbcScheme){ .alphabet = general };
    case 0x6:
    case 0x7:
        return (SbcScheme){ general == SBC_RESERVED ? SBC_RESERVED : SBC_OPAQUE,
                            .opaque = "compressed text" };
    case 0x9:
        return (SbcScheme){ general, .has_header = true };
    case 0xd:
        return (SbcScheme){ SBC_OPAQUE, .opaque = "an I1 protocol message" };
    case 0xe:
        return (SbcScheme){ SBC_OPAQUE, .opaque = "WAP data" };
    case 0xf:
        return (SbcScheme){ .alphabet = dcs & 8 ? SBC_RESERVED : general };
    default:
        return (SbcScheme){ .alphabet = SBC_RESERVED };
    }
}

const char *sbc_alphabet_name(SbcAlphabet alphabet)
{
    static const char *const names[] = {
        [SBC_GSM7] = "GSM 7 bit",        [SBC_8BIT] = "8-bit data",   [SBC_UCS2] = "UCS2",
        [SBC_OPAQUE] = "not plain text", [SBC_RESERVED] = "reserved",
    };
    return names[alphabet];
}
