#include "capture/sha256.h"

#if SBC_HAVE_NETTLE

#include <nettle/base16.h>
#include <nettle/sha2.h>

struct SbcSha256 {
    struct sha256_ctx state;
};

SbcSha256 *sbc_sha256_new(void)
{
    SbcSha256 *hash = g_new(SbcSha256, 1);
    sha256_init(&hash->state);
    return hash;
}

void sbc_sha256_free(SbcSha256 *hash)
{
    g_free(hash);
}

void sbc_sha256_add(SbcSha256 *hash, const uint8_t *data, size_t size)
{
    sha256_update(&hash->state, size, data);
}

void sbc_sha256_finish(SbcSha256 *hash, char digits[SBC_SHA256_DIGITS + 1])
{
    uint8_t octets[SHA256_DIGEST_SIZE];
    sha256_digest(&hash->state, sizeof octets, octets);
    base16_encode_update(digits, sizeof octets, octets);
    digits[SBC_SHA256_DIGITS] = '\0';
}

#else

struct SbcSha256 {
    GChecksum *state;
};

SbcSha256 *sbc_sha256_new(void)
{
    SbcSha256 *hash = g_new(SbcSha256, 1);
    hash->state = g_checksum_new(G_CHECKSUM_SHA256);
    return hash;
}

void sbc_sha256_free(SbcSha256 *hash)
{
    g_checksum_free(hash->state);
    g_free(hash);
}

void sbc_sha256_add(SbcSha256 *hash, const uint8_t *data, size_t size)
{
    g_checksum_update(hash->state, data, (gssize)size);
}

void sbc_sha256_finish(SbcSha256 *hash, char digits[SBC_SHA256_DIGITS + 1])
{
    g_strlcpy(digits, g_checksum_get_string(hash->state), SBC_SHA256_DIGITS + 1);
}

#endif
