/* IPv4 and IPv6 addresses. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

typedef struct {
    uint8_t size;       /* 4 or 16; 0 if the capture gives no address */
    uint8_t octets[16]; /* zero beyond `size` */
} SbcAddress;

/* `size` is 4 or 16. */
static inline void sbc_address_set(SbcAddress *address, const uint8_t *octets, size_t size)
{
    *address = (SbcAddress){ .size = (uint8_t)size };
    memcpy(address->octets, octets, size);
}

static inline int sbc_address_compare(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(SbcAddress));
}

bool sbc_address_equal(const SbcAddress *a, const SbcAddress *b);
bool sbc_address_parse(const char *text, SbcAddress *address);
void sbc_address_append(GString *out, const SbcAddress *address);
