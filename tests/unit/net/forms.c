#include "net/forms.h"

#define MACS "020000000001 020000000002"
#define ETHERNET MACS "0800"
#define EXPORTED_ADDRESSES "0014 0004 c0000201 0015 0004 c000020b"

static const Peer cbc = { "192.0.2.1", 40000, 1, 0 }, mme = { "192.0.2.11", SBC_PORT, 2, 0 };

static const struct {
    const char *name;
    int link_type;
    const char *header;
} links[] = {
    { "Ethernet", 1, ETHERNET },
    { "VLAN", 1, MACS "8100 0064 0800" },
    { "QinQ", 1, MACS "88a8 0064 8100 0065 0800" },
    { "LLC SNAP", 1, MACS "0040 aaaa03 000000 0800" },
    { "MPLS", 1, MACS "8847 00064040 00065140" },
    { "pseudowire", 1, MACS "8847 00065140 00000000" ETHERNET },
    { "pseudowire without control word", 1, MACS "8847 00065140" ETHERNET },
    { "PPPoE", 1, MACS "8864 1100 0001 0000 0021" },
    { "cooked", 113, "0000 0001 0006 0200000000010000 0800" },
    { "cooked with VLAN", 113, "0000 0001 0006 0200000000010000 8100 0064 0800" },
    { "cooked v2", 276, "0800 0000 00000002 0001 00 06 0200000000010000" },
    { "raw", 101, "" },
    { "raw IPv4", 228, "" },
    { "BSD loopback", 0, "02000000" },
    { "OpenBSD loopback", 108, "00000002" },
    { "Solaris ipnet", 226, "01020000 00000000 00000000 00000000 00000000 00000000" },
    { "ERF", 197, "0000000000000000 82 04 0060 0000 0046 1100000000000000 0000" ETHERNET },
    { "PPP", 9, "ff03 0021" },
    { "PPP, compressed", 9, "21" },
    { "Cisco HDLC", 104, "0f00 0800" },
    { "exported IP", 252, "000c 0004 69700000 0000 0000" },
};

static const struct {
    const char *name;
    uint8_t protocol;
    uint16_t udp_port;
    const char *header;
} tunnels[] = {
    { "IP in IP", 4, 0, "" },
    { "GRE", 47, 0, "0000 0800" },
    { "GRE with all options", 47, 0, "b000 0800 00000000 00000007 00000001" },
    { "GRE bridge", 47, 0, "2000 6558 00000007" ETHERNET },
    { "ERSPAN I", 47, 0, "0000 88be" ETHERNET },
    { "ERSPAN II", 47, 0, "1000 88be 00000001 10000001 00000000" ETHERNET },
    { "ERSPAN III", 47, 0, "1000 22eb 00000001 20000001 00000000 00000000" ETHERNET },
    { "ERSPAN III with subheader", 47, 0,
      "0000 22eb 20000001 00000000 00000001 0000000000000000" ETHERNET },
    { "VXLAN", 17, 4789, "08000000 00000100" ETHERNET },
    { "Geneve", 17, 6081, "0200 6558 00000100 0108010100000000" ETHERNET },
    { "GTP-U", 17, 2152, "30ff 0038 00000001" },
    { "GTP-U with a sequence number", 17, 2152, "32ff 003c 00000001 0007 00 85" },
    { "GTP-U with extension headers", 17, 2152,
      "34ff 0048 00000001 0000 00 85 01 1009 40 02 000000000000 00" },
    { "GTP-U with Ethernet", 17, 2152, "30ff 0046 00000001 460000000001 020000000002 0800" },
    { "MPLS in UDP", 17, 6635, "00065140" },
    { "authentication header", 51, 0, "0404 0000 00000001 00000001 000000000000000000000000" },
    { "extension headers", 0, 0, "2b00 010400000000 3c00 000000000000 0400 010400000000" },
};

static Wire *sctp(void)
{
    return wire_sctp(&cbc, &mme, wire_data(7, WHOLE, SBC_PPID, "hello"));
}

static Wire *inner(uint8_t protocol, Wire *payload)
{
    return wire_ip(cbc.address, mme.address, protocol, payload);
}

static void add(GArray *forms, const char *name, int link_type, Wire *frame)
{
    g_array_append_vals(forms, &(Form){ name, link_type, frame }, 1);
}

static void clear_form(void *form)
{
    g_byte_array_unref(((Form *)form)->frame);
}

GArray *forms_new(void)
{
    GArray *forms = g_array_new(false, false, sizeof(Form));
    g_array_set_clear_func(forms, clear_form);
    for (size_t i = 0; i < G_N_ELEMENTS(links); i++) {
        add(forms, links[i].name, links[i].link_type,
            wire_under(links[i].header, inner(PROTOCOL_SCTP, sctp())));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(tunnels); i++) {
        Wire *payload = wire_under(tunnels[i].header, inner(PROTOCOL_SCTP, sctp()));
        if (tunnels[i].udp_port != 0)
            payload = wire_udp(50000, tunnels[i].udp_port, payload);
        uint8_t protocol = tunnels[i].protocol;
        add(forms, tunnels[i].name, LINK_RAW,
            wire_ip("10.0.0.1", "10.0.0.2", protocol, wire_copy(payload)));
        add(forms, tunnels[i].name, LINK_RAW, wire_ip("fd00::1", "fd00::2", protocol, payload));
    }
    add(forms, "trailer", LINK_RAW,
        wire_join(inner(PROTOCOL_SCTP, sctp()), wire_data(8, WHOLE, SBC_PPID, "no chunk")));
    add(forms, "to UDP 9899", LINK_RAW, inner(17, wire_udp(50000, 9899, sctp())));
    add(forms, "from UDP 9899", LINK_RAW, inner(17, wire_udp(9899, 50000, sctp())));
    Wire *gtp =
        wire_udp(2152, 50000, wire_under("30ff 0038 00000001", inner(PROTOCOL_SCTP, sctp())));
    gtp = wire_under("30ff 0070 00000002", wire_ip("fd00::1", "fd00::2", 17, gtp));
    add(forms, "GTP-U in GTP-U", LINK_RAW,
        wire_ip("10.0.0.1", "10.0.0.2", 17, wire_udp(2152, 2152, gtp)));
    add(forms, "exported SCTP", 252,
        wire_under("000c 0004 73637470" EXPORTED_ADDRESSES "0000 0000", sctp()));
    add(forms, "exported SBc-AP", 252,
        wire_under("000c 0008 7362636170000000" EXPORTED_ADDRESSES "0000 0000",
                   wire_text("hello")));
    add(forms, "exported by PPID", 252,
        wire_under("000e 0008 736374702e707069 0020 0004 00000018" EXPORTED_ADDRESSES "0000 0000",
                   wire_text("hello")));
    return forms;
}
