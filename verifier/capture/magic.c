#include "capture/magic.h"

#include "capture/pcapng_format.h"

static const struct {
    uint32_t number;
    SbcFileFormat format;
} numbers[] = {
    { SBC_PCAP_MAGIC, SBC_FILE_PCAP },
    { SBC_PCAP_NANOSECOND_MAGIC, SBC_FILE_PCAP },
    { SBC_PCAP_PATCHED_MAGIC, SBC_FILE_PCAP },
    { SBC_BLOCK_SECTION, SBC_FILE_PCAPNG },
};

static const struct {
    const char *bytes;
    size_t size;
    SbcFileFormat format;
} prefixes[] = {
    { "snoop\0\0\0", 8, SBC_FILE_SNOOP },
    { "\x1f\x8b", 2, SBC_FILE_COMPRESSED },         /* gzip */
    { "\x28\xb5\x2f\xfd", 4, SBC_FILE_COMPRESSED }, /* zstd */
    { "\x04\x22\x4d\x18", 4, SBC_FILE_COMPRESSED }, /* lz4 */
    { "<", 1, SBC_FILE_MARKUP },
    { "\xef\xbb\xbf<", 4, SBC_FILE_MARKUP },
    { "\xff\xfe<", 3, SBC_FILE_MARKUP },
};

SbcFileFormat sbc_file_format(const uint8_t *head, size_t size)
{
    for (size_t i = 0; size >= sizeof(uint32_t) && i < G_N_ELEMENTS(numbers); i++) {
        if (sbc_file_u32(head, true) == numbers[i].number ||
            sbc_file_u32(head, false) == numbers[i].number)
            return numbers[i].format;
    }
    for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++) {
        if (size >= prefixes[i].size && memcmp(head, prefixes[i].bytes, prefixes[i].size) == 0)
            return prefixes[i].format;
    }
    return size > 0 ? SBC_FILE_OTHER : SBC_FILE_EMPTY;
}
