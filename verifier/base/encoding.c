#include "base/encoding.h"

#include "base/error.h"
#include "base/system.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

enum {
    LONGEST_WESTERN_RUN = 3,
    A_CIRCUMFLEX = 0xc2,
    A_TILDE = 0xc3,
};

static const struct {
    const char *mark;
    size_t size;
    const char *charset;
} marks[] = {
    { "\xef\xbb\xbf", 3, NULL },       { "\xff\xfe\0\0", 4, "UTF-32LE" },
    { "\0\0\xfe\xff", 4, "UTF-32BE" }, { "\xff\xfe", 2, "UTF-16LE" },
    { "\xfe\xff", 2, "UTF-16BE" },
};

/* The wide encoding of the bytes, or NULL. Steps over a byte-order mark. */
static const char *wide_charset(const char **bytes, size_t *size)
{
    for (size_t i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (*size >= marks[i].size && memcmp(*bytes, marks[i].mark, marks[i].size) == 0) {
            *bytes += marks[i].size;
            *size -= marks[i].size;
            return marks[i].charset;
        }
    }
    /* With no mark, UTF-16 shows in the zero half of an ASCII first character. */
    if (*size >= 2 && *size % 2 == 0 && ((*bytes)[0] == 0) != ((*bytes)[1] == 0))
        return (*bytes)[0] ? "UTF-16LE" : "UTF-16BE";
    return NULL;
}

static size_t line_at(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

static char *with_plain_line_ends(const char *text, size_t size)
{
    char *result = g_malloc(size + 1);
    char *out = result;
    for (size_t i = 0; i < size; i++) {
        if (text[i] != '\r')
            *out++ = text[i];
        else if (i + 1 == size || text[i + 1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    return result;
}

/* The first line that Windows-1252 has made nonsense of, or 0. Another script shows as a run of
 * accented letters, and UTF-8 beside a stray byte as pairs that begin with one of two. */
static unsigned garbled_line(const char *text)
{
    unsigned line = 1;
    unsigned run = 0;
    for (gunichar before = 0; *text; text = g_utf8_next_char(text)) {
        gunichar c = g_utf8_get_char(text);
        run = c > G_MAXINT8 && !g_unichar_isspace(c) ? run + 1 : 0;
        if (run > LONGEST_WESTERN_RUN || (run > 1 && (before == A_TILDE || before == A_CIRCUMFLEX)))
            return line;
        line += c == '\n';
        before = c;
    }
    return 0;
}

char *sbc_decode_text(const char *name, const char *bytes, size_t size, bool *guessed,
                      GError **error)
{
    const char *charset = wide_charset(&bytes, &size);
    bool legacy = !charset && !memchr(bytes, 0, size) && !g_utf8_validate_len(bytes, size, NULL);
    if (guessed)
        *guessed = legacy;
    if (legacy)
        charset = "WINDOWS-1252";

    g_autofree char *converted = NULL;
    if (charset) {
        gsize read = 0;
        gsize written = 0;
        converted = g_convert(bytes, (gssize)size, "UTF-8", charset, &read, &written, NULL);
        if (!converted || read != size) {
            sbc_fail(error, "%s:%zu: this is not valid %s; save the file as UTF-8", name,
                     line_at(bytes, read), legacy ? "UTF-8 or Windows-1252" : charset);
            return NULL;
        }
        bytes = converted;
        size = written;
    }
    const char *nul = memchr(bytes, 0, size);
    if (nul) {
        sbc_fail(error, "%s:%zu: not a text file: it holds a NUL byte", name,
                 line_at(bytes, (size_t)(nul - bytes)));
        return NULL;
    }
    char *text = with_plain_line_ends(bytes, size);
    unsigned line = legacy && guessed ? garbled_line(text) : 0;
    if (!line)
        return text;
    g_free(text);
    sbc_fail(
        error,
        "%s:%u: the file is not all UTF-8, and this line is not Windows-1252; save it as UTF-8",
        name, line);
    return NULL;
}

GString *sbc_read_bytes(const char *path, size_t limit, GError **error)
{
    int descriptor = sbc_open_to_read(path);
    FILE *file = descriptor < 0 ? NULL : fdopen(descriptor, "rb");
    if (!file) {
        sbc_fail(error, "%s: %s", path, g_strerror(errno));
        return NULL;
    }
    g_autoptr(GString) bytes = g_string_new(NULL);
    char chunk[16384];
    size_t got = 0;
    while (bytes->len <= limit && (got = fread(chunk, 1, sizeof chunk, file)) > 0)
        g_string_append_len(bytes, chunk, (gssize)got);
    int problem = ferror(file) ? errno : 0;
    fclose(file);

    if (problem)
        sbc_fail(error, "%s: %s", path, g_strerror(problem));
    else if (bytes->len > limit)
        sbc_fail(error, "%s: larger than the limit of %zu bytes", path, limit);
    else
        return g_steal_pointer(&bytes);
    return NULL;
}

char *sbc_read_text(const char *path, size_t limit, bool *guessed, GError **error)
{
    g_autoptr(GString) bytes = sbc_read_bytes(path, limit, error);
    return bytes ? sbc_decode_text(path, bytes->str, bytes->len, guessed, error) : NULL;
}
