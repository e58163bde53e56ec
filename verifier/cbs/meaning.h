/* What the numbers in an alert mean (TS 23.041). */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

static inline unsigned sbc_serial_scope(unsigned serial)
{
    return serial >> 14 & 3;
}

static inline unsigned sbc_serial_code(unsigned serial)
{
    return serial >> 4 & 0x3ff;
}

static inline unsigned sbc_serial_update(unsigned serial)
{
    return serial & 0xf;
}

/* Such as "PLMN wide". */
const char *sbc_scope_name(unsigned scope);

typedef struct {
    const char *name;     /* such as "presidential / EU-Alert level 1"; never NULL */
    bool etws;            /* an earthquake and tsunami warning */
    bool forbidden;       /* a network must not send it */
    bool additional;      /* for an additional language */
    uint16_t counterpart; /* the same alert's identifier in the other kind of language, or 0 */
} SbcIdentifier;

SbcIdentifier sbc_identifier(unsigned identifier);

/* It is in the range that is kept for public warning, or is EU-Info's. */
static inline bool sbc_is_public_warning(unsigned identifier)
{
    return identifier >= 4352 && identifier <= 6400;
}

/* Such as "earthquake"; NULL if the type in bits 15..9 of a Warning-Type is reserved. */
const char *sbc_warning_type_name(unsigned warning_type);

/* Such as "every 60 s until stopped". */
void sbc_timing_append(GString *out, uint32_t period, uint32_t broadcasts);
