#include "cli/files.h"

#include <stdint.h>
#include <string.h>
#include <unistd.h>

enum {
    HEAD_SIZE = 16,
    /* In a pcapng section header. */
    BLOCK_LENGTH_AT = 4,
    BYTE_ORDER_AT = 8,
    OPTIONS_AT = 24,
    OPTION_HEADER_SIZE = 4,
    END_OF_OPTIONS = 0,
    APPLICATION_OPTION = 4,
};

#define OUR_APPLICATION "sbcheck "

static guint hash_file(const void *file)
{
    return (guint)((const SbcFileId *)file)->number;
}

static gboolean same_file(const void *a, const void *b)
{
    return sbc_is_same_file(a, b);
}

GHashTable *sbc_file_set_new(void)
{
    return g_hash_table_new_full(hash_file, same_file, g_free, NULL);
}

bool sbc_file_set_add(GHashTable *set, const SbcFileStatus *file)
{
    return g_hash_table_add(set, g_memdup2(&file->id, sizeof file->id));
}

bool sbc_file_set_has(GHashTable *set, const SbcFileStatus *file)
{
    return g_hash_table_contains(set, &file->id);
}

bool sbc_file_status(const char *path, int dash, SbcFileStatus *status)
{
    return strcmp(path, "-") == 0 ? sbc_descriptor_status(dash, status)
                                  : sbc_path_status(path, status);
}

/* Steps over the numbers at *a and *b, and compares them. */
static int compare_numbers(const char **a, const char **b)
{
    *a += strspn(*a, "0");
    *b += strspn(*b, "0");
    size_t a_digits = strspn(*a, "0123456789");
    size_t b_digits = strspn(*b, "0123456789");
    int order = a_digits == b_digits ? strncmp(*a, *b, a_digits) : a_digits < b_digits ? -1 : 1;
    *a += a_digits;
    *b += b_digits;
    return order;
}

/* A folder's files stay together. */
static int weight(char c)
{
    return c == '/' ? 1 : (unsigned char)c * 2;
}

int sbc_compare_paths(const char *a, const char *b)
{
    int order = 0;
    for (const char *x = a, *y = b; order == 0 && (*x || *y);) {
        if (g_ascii_isdigit(*x) && g_ascii_isdigit(*y))
            order = compare_numbers(&x, &y);
        else
            order = weight(*x++) - weight(*y++);
    }
    return order ? order : strcmp(a, b);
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

static size_t read_unsigned(const uint8_t *at, size_t size, bool big_endian)
{
    size_t value = 0;
    for (size_t i = 0; i < size; i++)
        value = value << 8 | at[big_endian ? i : size - 1 - i];
    return value;
}

/* Comments of any length may come before the option that names the application. */
static bool is_our_section(int descriptor, const uint8_t *head)
{
    const size_t name_length = strlen(OUR_APPLICATION);
    bool big_endian = head[BYTE_ORDER_AT] == 0x1a;
    size_t end = read_unsigned(head + BLOCK_LENGTH_AT, 4, big_endian);
    uint8_t option[OPTION_HEADER_SIZE + sizeof OUR_APPLICATION];
    const uint8_t *value = option + OPTION_HEADER_SIZE;
    for (size_t at = OPTIONS_AT; at + sizeof option < end;) {
        if (!sbc_read_at(descriptor, option, sizeof option, (int64_t)at))
            return false;
        size_t code = read_unsigned(option, 2, big_endian);
        if (code == END_OF_OPTIONS || code == APPLICATION_OPTION)
            return memcmp(value, OUR_APPLICATION, name_length) == 0 &&
                   g_ascii_isdigit(value[name_length]);
        at += OPTION_HEADER_SIZE + (read_unsigned(option + 2, 2, big_endian) + 3) / 4 * 4;
    }
    return false;
}

#define PCAPNG_MAGIC "\n\r\r\n"

static const struct {
    const char *magic;
    SbcLooks looks;
} magics[] = {
    { "\xa1\xb2\xc3\xd4", SBC_LOOKS_CAPTURE }, /* pcap */
    { "\xd4\xc3\xb2\xa1", SBC_LOOKS_CAPTURE },
    { "\xa1\xb2\x3c\x4d", SBC_LOOKS_CAPTURE }, /* in nanoseconds */
    { "\x4d\x3c\xb2\xa1", SBC_LOOKS_CAPTURE },
    { "\xa1\xb2\xcd\x34", SBC_LOOKS_CAPTURE }, /* as some Linux versions modified it */
    { "\x34\xcd\xb2\xa1", SBC_LOOKS_CAPTURE },
    { PCAPNG_MAGIC, SBC_LOOKS_CAPTURE },
    { "\x1f\x8b", SBC_LOOKS_COMPRESSED },         /* gzip */
    { "\x28\xb5\x2f\xfd", SBC_LOOKS_COMPRESSED }, /* zstd */
    { "\x04\x22\x4d\x18", SBC_LOOKS_COMPRESSED }, /* lz4 */
    { "<", SBC_LOOKS_MARKUP },
    { "\xef\xbb\xbf<", SBC_LOOKS_MARKUP },
    { "\xff\xfe<", SBC_LOOKS_MARKUP },
};

SbcLooks sbc_file_looks(const char *path)
{
    uint8_t head[HEAD_SIZE] = { 0 };
    int descriptor = sbc_open_to_read(path);
    if (descriptor < 0)
        return SBC_LOOKS_OTHER;
    bool is_ours = read(descriptor, head, sizeof head) == sizeof head &&
                   memcmp(head, PCAPNG_MAGIC, strlen(PCAPNG_MAGIC)) == 0 &&
                   is_our_section(descriptor, head);
    close(descriptor);

    if (is_ours)
        return SBC_LOOKS_OUR_COPY;
    if (memcmp(head, "snoop\0\0", sizeof "snoop\0\0") == 0)
        return SBC_LOOKS_CAPTURE;
    for (size_t i = 0; i < G_N_ELEMENTS(magics); i++) {
        if (memcmp(head, magics[i].magic, strlen(magics[i].magic)) == 0)
            return magics[i].looks;
    }
    return SBC_LOOKS_OTHER;
}
