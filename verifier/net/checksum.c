#include "net/checksum.h"

#include "net/chunk.h"

enum {
    CHECKSUM_AT = 8,
    ADLER_MODULUS = 65521,
};

#define CRC32C_POLYNOMIAL UINT32_C(0x82f63b78)

bool sbc_checksum_holds(SbcBytes packet)
{
    if (packet.captured < packet.length || !sbc_bytes_has(packet, SBC_SCTP_HEADER))
        return false;
    uint32_t crc = UINT32_MAX, sum = 1, sum_of_sums = 0;
    for (size_t i = 0; i < packet.length; i++) {
        uint8_t octet = i >= CHECKSUM_AT && i < SBC_SCTP_HEADER ? 0 : packet.data[i];
        crc ^= octet;
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? CRC32C_POLYNOMIAL : 0);
        sum = (sum + octet) % ADLER_MODULUS;
        sum_of_sums = (sum_of_sums + sum) % ADLER_MODULUS;
    }
    uint32_t stated = sbc_bytes_u32(packet, CHECKSUM_AT);
    return stated == GUINT32_SWAP_LE_BE(~crc) || stated == (sum_of_sums << 16 | sum);
}
