/* Reads the input as a table of cells. */
#include "base/encoding.h"
#include "campaign/network_table.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    g_autofree char *text = sbc_decode_text("a.csv", (const char *)data, size, NULL, NULL);
    if (!text)
        return 0;
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GError) error = NULL;
    g_autoptr(SbcNetwork) network = sbc_network_parse("a.csv", text, warnings, &error);
    g_assert(!network == (error && g_str_has_prefix(error->message, "a.csv:")));
    for (size_t i = 0; network && i < network->count; i++) {
        const SbcNetworkCell *cell = &network->cells[i];
        g_assert(sbc_network_find(network, cell->cell) == cell);
        g_assert(sbc_plmn_is_valid(sbc_place_plmn(cell->cell)));
        g_assert(cell->position.latitude >= -90 && cell->position.latitude <= 90);
    }
    return 0;
}
