/* check_pdus FILE.tsv [REFUSED] decodes the PDUs that a table has in its first column, in hex.
 * Each must either be refused with a reason, or decode and encode back to the same octets.
 * REFUSED is how many should be refused. */
#include "base/encoding.h"
#include "sbcap/encode.h"

#include <stdio.h>
#include <string.h>

enum {
    LARGEST_TABLE = 256 << 20,
};

typedef struct {
    const char *path;
    unsigned line;
    unsigned decoded;
    unsigned refused;
    unsigned errors;
} Tally;

static void say(const Tally *tally, const char *subject, const char *text)
{
    printf("%s:%u: %s: %s\n", tally->path, tally->line, subject, text);
}

/* NULL unless the column is whole octets in hex. */
static GBytes *parse_hex(const char *line)
{
    size_t digits = strcspn(line, "\t");
    if (digits % 2 || strspn(line, "0123456789abcdefABCDEF") != digits)
        return NULL;
    uint8_t *octets = g_malloc(digits / 2);
    for (size_t i = 0; i < digits; i += 2)
        octets[i / 2] =
            (uint8_t)(g_ascii_xdigit_value(line[i]) << 4 | g_ascii_xdigit_value(line[i + 1]));
    return g_bytes_new_take(octets, digits / 2);
}

/* Prints the faults, and returns whether there were any. */
static bool report_faults(const Tally *tally, const SbcPdu *pdu)
{
    bool faulty = pdu->fault;
    if (pdu->fault)
        say(tally, sbc_message_spec(pdu->kind)->name, pdu->fault);
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        if (ie->fault)
            say(tally, sbc_ie_name(ie->id), ie->fault);
        faulty |= ie->fault != NULL;
    }
    return faulty;
}

static void check_line(Tally *tally, SbcDecoder *decoder, const char *line)
{
    g_autoptr(GBytes) bytes = parse_hex(line);
    if (!bytes) {
        if (tally->line > 1) { /* the first may be a heading */
            say(tally, "error", "the first column is not hex");
            tally->errors++;
        }
        return;
    }
    const SbcPdu *pdu = sbc_decode(decoder, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    if (report_faults(tally, pdu)) {
        tally->refused++;
        return;
    }
    tally->decoded++;
    g_autoptr(GBytes) again = sbc_encode(pdu, NULL);
    if (!again || !g_bytes_equal(again, bytes)) {
        say(tally, "error", "it decodes, but our encoder makes other octets of it");
        tally->errors++;
    }
}

int main(int argc, char **argv)
{
    guint64 expected = 0;
    if (argc < 2 || argc > 3 ||
        (argc == 3 && !g_ascii_string_to_unsigned(argv[2], 10, 0, UINT_MAX, &expected, NULL))) {
        fputs("usage: check_pdus FILE.tsv [REFUSED]\n", stderr);
        return 2;
    }
    g_autoptr(GError) error = NULL;
    g_autofree char *table = sbc_read_text(argv[1], LARGEST_TABLE, NULL, &error);
    if (!table) {
        fprintf(stderr, "check_pdus: %s\n", error->message);
        return 2;
    }
    g_autoptr(SbcDecoder) decoder = sbc_decoder_new();
    g_auto(GStrv) lines = g_strsplit(table, "\n", -1);
    Tally tally = { .path = argv[1] };
    for (char **line = lines; *line; line++) {
        tally.line++;
        if (**line)
            check_line(&tally, decoder, *line);
    }
    printf("%u PDUs decode, %u are refused\n", tally.decoded, tally.refused);
    bool as_expected = argc == 2 || tally.refused == expected;
    if (!as_expected)
        printf("error: %s should be refused\n", argv[2]);
    return as_expected && tally.errors == 0 && tally.decoded + tally.refused > 0 ? 0 : 1;
}
