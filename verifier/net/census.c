#include "net/census.h"

#include "base/text.h"
#include "net/chunk.h"
#include "net/message.h"

static const struct {
    SbcLayer layer;
    const char *name;
} kinds[] = {
    { SBC_LAYER_SCTP, "SCTP" },
    { SBC_LAYER_SBCAP, "exported SBc-AP" },
    { SBC_LAYER_TCP, "TCP" },
    { SBC_LAYER_OTHER_UDP, "UDP" },
    { SBC_LAYER_ESP, "IPsec ESP" },
    { SBC_LAYER_FRAGMENT, "with an IP fragment" },
    { SBC_LAYER_CUT, "cut within the headers" },
    { SBC_LAYER_UNKNOWN_LINK, "of the unsupported link type" },
    { SBC_LAYER_OTHER, "other" },
};

static const struct {
    uint32_t ppid;
    const char *name;
} protocols[] = {
    { 1, "IUA" },       { 2, "M2UA" },    { 3, "M3UA" },  { 4, "SUA" },    { 5, "M2PA" },
    { 7, "H.248" },     { 18, "S1AP" },   { 19, "RUA" },  { 20, "HNBAP" }, { 25, "NBAP" },
    { 27, "X2AP" },     { 29, "LCS-AP" }, { 31, "SABP" }, { 43, "M2AP" },  { 44, "M3AP" },
    { 46, "Diameter" }, { 60, "NGAP" },   { 61, "XnAP" }, { 62, "F1AP" },  { 64, "E1AP" },
};

void sbc_census_unknown_link(SbcCensus *census, int link_type, const char *name)
{
    char *text = census->unknown_link;
    if (text[0] != '\0')
        return;
    if (!name)
        g_snprintf(text, sizeof census->unknown_link, "%d", link_type);
    else if (link_type < 0)
        g_strlcpy(text, name, sizeof census->unknown_link);
    else
        g_snprintf(text, sizeof census->unknown_link, "%d (%s)", link_type, name);
}

void sbc_census_service(SbcCensus *census, SbcService service)
{
    for (size_t i = 0; i < census->service_count; i++) {
        if (census->services[i].port == service.port)
            return;
    }
    if (census->service_count < SBC_CENSUS_SERVICES)
        census->services[census->service_count++] = service;
}

void sbc_census_udp(SbcCensus *census, const SbcNetPacket *packet)
{
    bool to_mme = sbc_bytes_u16(packet->bytes, 2) == SBC_PORT;
    if (census->udp_port != 0 || (!to_mme && sbc_bytes_u16(packet->bytes, 0) != SBC_PORT))
        return;
    SbcBytes rest = sbc_bytes_after(packet->bytes, SBC_SCTP_HEADER);
    SbcChunk chunk;
    if (sbc_next_chunk(&rest, &chunk) && chunk.type <= SBC_CHUNK_SACK &&
        chunk.bytes.captured == chunk.bytes.length)
        census->udp_port = to_mme ? packet->destination_port : packet->source_port;
}

static void append_service(GString *out, SbcService service)
{
    for (size_t i = 0; i < G_N_ELEMENTS(protocols); i++) {
        if (protocols[i].ppid == service.ppid) {
            g_string_append_printf(out, "%s on port %u", protocols[i].name, service.port);
            return;
        }
    }
    g_string_append_printf(out, "PPID %u on port %u", service.ppid, service.port);
}

static void append_sctp(GString *out, const SbcCensus *census)
{
    g_string_append(out, " (");
    if (census->sbcap_packets > 0)
        g_string_append_printf(out, "%u in SBc-AP associations, with no %s", census->sbcap_packets,
                               census->sbcap_chunks > 0 ? "whole message" : "user data");
    else if (census->service_count == 0)
        g_string_append(out, "no user data");
    for (size_t i = 0; i < census->service_count; i++) {
        if (i > 0 || census->sbcap_packets > 0)
            g_string_append(out, ", ");
        append_service(out, census->services[i]);
    }
    g_string_append_c(out, ')');
}

static void append_holdings(GString *out, const SbcCensus *census, uint32_t frame_count)
{
    if (frame_count == 0) {
        g_string_append(out, "no frames");
        return;
    }
    g_string_append_printf(out, "%u frame%s", frame_count, sbc_plural(frame_count));
    const char *separator = ": ";
    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        SbcLayer layer = kinds[i].layer;
        if (census->frames[layer] == 0)
            continue;
        g_string_append_printf(out, "%s%u %s", separator, census->frames[layer], kinds[i].name);
        if (layer == SBC_LAYER_SCTP)
            append_sctp(out, census);
        else if (layer == SBC_LAYER_UNKNOWN_LINK)
            g_string_append_printf(out, " %s", census->unknown_link);
        separator = ", ";
    }
}

/* The likeliest cause first; NULL if it may be a matter of the port. */
static const char *advice_for(const SbcCensus *census)
{
    if (census->cut_chunks > 0 || census->frames[SBC_LAYER_CUT] > 0)
        return "The snap length cut the packets: capture again with tcpdump -s 0.";
    if (census->sbcap_chunks > 0)
        return "Fragments are missing: capture again, and check that no packets are dropped.";
    if (census->sbcap_packets > 0)
        return "Start the capture before the alert is sent, and check that the CBC sends it.";
    if (census->frames[SBC_LAYER_UNKNOWN_LINK] > 0)
        return "Capture on an Ethernet interface, or with tcpdump -i any.";
    if (census->service_count > 0)
        return NULL;
    if (census->frames[SBC_LAYER_ESP] > 0)
        return "IPsec may hide SBc-AP: capture inside the tunnel, on the CBC or the MME.";
    return "Capture between the CBC and the MME while the test runs, with a filter that lets SCTP "
           "through.";
}

void sbc_census_explain(const SbcCensus *census, uint32_t frame_count, GString *holds,
                        GString *advice)
{
    append_holdings(holds, census, frame_count);
    if (census->udp_port != 0 && census->sbcap_packets == 0) {
        g_string_append_printf(advice, "UDP port %u seems to carry SCTP: give -o udp_port:%u.",
                               census->udp_port, census->udp_port);
        return;
    }
    const char *text = advice_for(census);
    if (text) {
        g_string_append(advice, text);
        return;
    }
    const SbcService *unnamed = NULL;
    for (size_t i = 0; i < census->service_count && !unnamed; i++)
        unnamed = census->services[i].ppid == 0 ? &census->services[i] : NULL;
    g_string_append(advice, "SBc-AP is known by port 29168 or PPID 24. ");
    if (unnamed)
        g_string_append_printf(advice, "If it runs on port %u, give -o port:%u; otherwise capture",
                               unnamed->port, unnamed->port);
    else
        g_string_append(advice, "For another port, give -o port:NUMBER; otherwise capture");
    g_string_append(advice, " between the CBC and the MME.");
}
