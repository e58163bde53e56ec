/* pdu_seeder FOLDER writes valid messages of every kind of SBc-AP and S1AP, for the fuzzers of
 * PDUs to start from. */
#include "s1ap/schema.h"
#include "sbcap/random.h"

#include <stdio.h>

enum {
    SBCAP_SEEDS = 10 * SBC_UNKNOWN_MESSAGE,
    SEEDS = SBCAP_SEEDS + 10 * SBC_S1_UNKNOWN_MESSAGE,
    TAIS_IN_FRAGMENTS = 2731,
};

static bool write_seed(const char *folder, uint32_t seed, GError **error)
{
    g_auto(Dice) dice = dice_new(seed);
    dice.long_list = seed == SBC_STOP_REQUEST ? TAIS_IN_FRAGMENTS : 0;
    const SbcProtocol *protocol = seed < SBCAP_SEEDS ? &sbc_sbcap : &sbc_s1ap;
    Message message = random_message_of(&dice, protocol, seed % protocol->kind_count);
    g_autoptr(GBytes) bytes = encode_message(&message);
    g_autofree char *path = g_strdup_printf("%s/%u", folder, seed);
    return g_file_set_contents(path, g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes),
                               error);
}

int main(int argc, char **argv)
{
    if (argc != 2) {
        fputs("usage: pdu_seeder FOLDER\n", stderr);
        return 2;
    }
    g_autoptr(GError) error = NULL;
    for (uint32_t seed = 0; seed < SEEDS; seed++) {
        if (!write_seed(argv[1], seed, &error)) {
            fprintf(stderr, "pdu_seeder: %s\n", error->message);
            return 2;
        }
    }
    return 0;
}
