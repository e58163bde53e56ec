#include "cli/files.h"

#include "capture/pcapng_format.h"

#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum {
    /* In a pcapng section header. */
    BLOCK_LENGTH_AT = 4,
    BYTE_ORDER_AT = 8,
    OPTIONS_AT = 24,
    OPTION_HEADER_SIZE = 4,
};

#define OUR_APPLICATION "sbcheck "

bool sbc_file_status(const char *path, int dash, SbcFileStatus *status)
{
    return strcmp(path, "-") == 0 ? sbc_descriptor_status(dash, status)
                                  : sbc_path_status(path, status);
}

static void cut_suffix(char *name, const char *const *suffixes)
{
    char *dot = strrchr(name, '.');
    if (dot && g_strv_contains(suffixes, dot + 1))
        *dot = '\0';
}

bool sbc_has_capture_name(const char *path)
{
    static const char *const compressions[] = { "gz", "zst", "lz4", "xz", "bz2", NULL };
    static const char *const extensions[] = { "pcap", "pcapng", "ntar", "cap", "snoop", "erf",
                                              "5vw",  "ncf",    "ncfx", "pkt", NULL };
    g_autofree char *name = g_ascii_strdown(path, -1);
    cut_suffix(name, compressions);
    for (size_t end = strlen(name); end > 0 && strchr("0123456789.", name[end - 1]); end--)
        name[end - 1] = '\0';
    const char *dot = strrchr(name, '.');
    return dot && g_strv_contains(extensions, dot + 1);
}

/* Comments of any length may come before the option that names the application. */
static bool is_our_section(int descriptor, const uint8_t *head)
{
    const size_t name_length = strlen(OUR_APPLICATION);
    bool big_endian = head[BYTE_ORDER_AT] == SBC_BYTE_ORDER_MAGIC >> 24;
    size_t end = sbc_file_u32(head + BLOCK_LENGTH_AT, big_endian);
    uint8_t option[OPTION_HEADER_SIZE + sizeof OUR_APPLICATION];
    const uint8_t *value = option + OPTION_HEADER_SIZE;
    for (size_t at = OPTIONS_AT; at + sizeof option < end;) {
        if (!sbc_read_at(descriptor, option, sizeof option, (int64_t)at))
            return false;
        size_t code = sbc_file_u16(option, big_endian);
        if (code == SBC_OPT_END || code == SBC_OPT_SHB_APPLICATION)
            return memcmp(value, OUR_APPLICATION, name_length) == 0 &&
                   g_ascii_isdigit(value[name_length]);
        at += OPTION_HEADER_SIZE + (sbc_file_u16(option + 2, big_endian) + 3U) / 4 * 4;
    }
    return false;
}

SbcFileFormat sbc_file_looks(const char *path, bool *is_our_copy)
{
    uint8_t head[OPTIONS_AT] = { 0 };
    int descriptor = sbc_open_to_read(path);
    ssize_t size = descriptor < 0 ? 0 : read(descriptor, head, sizeof head);
    SbcFileFormat format = sbc_file_format(head, (size_t)MAX(size, 0));
    *is_our_copy = format == SBC_FILE_PCAPNG && is_our_section(descriptor, head);
    if (descriptor >= 0)
        close(descriptor);
    return format;
}
