/* random_pdus COUNT [s1ap] prints seeded random messages of every kind as lines of JSON: the PDU in
 * hex, and the values that were encoded in it. A few more follow, with long lists or real text. */
#include "cbs/gsm7.h"
#include "cbs/paginate.h"
#include "s1ap/schema.h"
#include "sbcap/random.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

static void print_hex(const uint8_t *octets, size_t size)
{
    putchar('"');
    for (size_t i = 0; i < size; i++)
        printf("%02x", octets[i]);
    putchar('"');
}

/* Prints [name, form, value, count]. `context` says whether one came before it. */
static bool print_value(void *context, const char *name, const SbcValue *value)
{
    static const char *const forms[] = { "number", "bits", "octets", "list", "record", "choice" };
    const SbcType *type = value->type;
    bool *follows = context;
    printf("%s[\"%s\", \"%s\", ", *follows ? ", " : "", name ? name : type->name,
           sbc_type_is_flag(type) ? "flag" : forms[type->form]);
    if (type->form == SBC_FORM_OCTETS)
        print_hex(value->octets, value->count);
    else
        printf("%" PRIu64, type->form <= SBC_FORM_BITS ? value->number : value->alternative);
    printf(", %u]", value->count);
    *follows = true;
    return true;
}

static void print_message(const Message *message, const char *text)
{
    g_autoptr(GBytes) bytes = encode_message(message);
    printf("{\"name\": \"%s\", \"hex\": ", message->protocol->messages[message->kind].name);
    print_hex(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
    printf(", \"text\": ");
    print_hex((const uint8_t *)text, strlen(text));
    printf(", \"ies\": [");
    for (size_t i = 0; i < message->count; i++) {
        const SbcIeSpec *spec = message->specs[i];
        printf("%s{\"id\": %d, \"criticality\": %d, \"extension\": %d, \"values\": [",
               i ? ", " : "", spec->id, spec->criticality, spec->extension);
        sbc_value_walk(message->values[i], &(SbcVisitor){ .enter = print_value }, &(bool){ false });
        printf("]}");
    }
    printf("]}\n");
}

static void print_random(const SbcProtocol *protocol, uint32_t seed, unsigned kind,
                         size_t long_list)
{
    g_auto(Dice) dice = dice_new(seed);
    dice.long_list = long_list;
    Message message = random_message_of(&dice, protocol, kind);
    print_message(&message, "");
}

/* A request whose text is every printable character of GSM 7 bit, and then `more`. */
static void print_alphabet(uint8_t dcs, const char *more)
{
    g_autoptr(GString) text = g_string_new(NULL);
    for (gunichar character = ' '; character <= UINT16_MAX; character++) {
        if (sbc_gsm7_encode(character, (uint8_t[2]){ 0 }))
            g_string_append_unichar(text, character);
    }
    g_string_append(text, more);
    g_autoptr(GBytes) pages = sbc_content_encode(dcs, text->str, NULL, NULL);
    SbcValue scheme = { .type = &sbc_types[SBC_IE_DATA_CODING_SCHEME], .number = dcs, .count = 8 };
    SbcValue content = { .type = &sbc_types[SBC_IE_WARNING_MESSAGE_CONTENT],
                         .octets = g_bytes_get_data(pages, NULL),
                         .count = (uint32_t)g_bytes_get_size(pages) };
    Message message = { &sbc_sbcap, SBC_START_REQUEST, .count = 2,
                        .values = { &scheme, &content } };
    for (size_t i = 0; i < message.count; i++)
        message.specs[i] = sbc_ie_spec(message.kind, sbc_type_id(message.values[i]->type));
    print_message(&message, text->str);
}

int main(int argc, char **argv)
{
    guint64 count;
    bool s1ap = argc == 3 && g_str_equal(argv[2], "s1ap");
    if (argc != 2 + s1ap || !g_ascii_string_to_unsigned(argv[1], 10, 1, UINT32_MAX, &count, NULL)) {
        fputs("usage: random_pdus COUNT [s1ap]\n", stderr);
        return 2;
    }
    const SbcProtocol *protocol = s1ap ? &sbc_s1ap : &sbc_sbcap;
    for (uint32_t seed = 0; seed < count; seed++)
        print_random(protocol, seed, seed % protocol->kind_count, 0);
    if (s1ap) {
        print_random(protocol, 0, SBC_S1_SETUP_REQUEST, 256);
        print_random(protocol, 0, SBC_S1_KILL_REQUEST, 5000);
    } else {
        print_random(protocol, 0, SBC_FAILURE_INDICATION, 256);
        print_random(protocol, 0, SBC_START_INDICATION, 2341);
        print_random(protocol, 0, SBC_STOP_INDICATION, 8500);
        print_alphabet(0x0f, "");
        print_alphabet(0x48, "čšž警報");
    }
    return fflush(stdout) != 0;
}
