#include "net/sorter.h"

#include "net/chunk.h"

void sbc_sorter_clear(SbcSorter *sorter)
{
    g_clear_pointer(&sorter->is_s1ap, g_hash_table_unref);
}

static bool find_ppid(const SbcNetPacket *packet, uint32_t *ppid)
{
    SbcBytes rest = sbc_bytes_after(packet->bytes, SBC_SCTP_HEADER);
    for (SbcChunk chunk; sbc_next_chunk(&rest, &chunk);) {
        if (sbc_chunk_is_data(&chunk) && sbc_chunk_ppid(&chunk, ppid))
            return true;
    }
    return false;
}

static void remember(SbcSorter *sorter, gpointer ports, bool is_s1ap)
{
    if (!sorter->is_s1ap)
        sorter->is_s1ap = g_hash_table_new(NULL, NULL);
    if (g_hash_table_size(sorter->is_s1ap) == SBC_MAX_PORT_PAIRS)
        g_hash_table_remove_all(sorter->is_s1ap);
    g_hash_table_insert(sorter->is_s1ap, ports, GINT_TO_POINTER(is_s1ap));
}

bool sbc_sorter_is_s1ap(SbcSorter *sorter, SbcSctp *sbcap, const SbcNetPacket *packet)
{
    uint16_t source = sbc_bytes_u16(packet->bytes, 0),
             destination = sbc_bytes_u16(packet->bytes, 2);
    if (sbc_associations_has_port(&sbcap->associations, source) ||
        sbc_associations_has_port(&sbcap->associations, destination))
        return false;

    uint16_t lower = MIN(source, destination);
    gpointer ports = GUINT_TO_POINTER((guint)lower << 16 | MAX(source, destination)), known;
    bool has_s1_port = source == SBC_S1_PORT || destination == SBC_S1_PORT, is_s1ap = has_s1_port;
    if (sorter->is_s1ap && g_hash_table_lookup_extended(sorter->is_s1ap, ports, NULL, &known))
        is_s1ap = known != NULL;

    uint32_t ppid;
    if (!find_ppid(packet, &ppid))
        return is_s1ap;
    if (sbc_ppid_is(ppid, is_s1ap ? SBC_PPID : SBC_S1_PPID)) {
        is_s1ap = !is_s1ap;
        remember(sorter, ports, is_s1ap);
    }
    if (is_s1ap)
        sbc_census_service(&sbcap->census, (SbcService){ has_s1_port ? SBC_S1_PORT : lower, ppid });
    return is_s1ap;
}
