/* frames_seeder FOLDER writes the first inputs of the frames target. */
#include "net/forms.h"

static Wire *add_frame(Wire *seed, int link_type, Wire *frame)
{
    wire_put16(wire_put16(wire_put16(seed, (size_t)link_type), frame->len), 0);
    return wire_join(seed, frame);
}

static void add_packet(Wire *seed, const Peer *from, const Peer *to, Wire *chunks)
{
    add_frame(seed, LINK_RAW, wire_packet(from, to, chunks));
}

static void add_handshake(Wire *seed, const Peer *cbc, const Peer *mme)
{
    add_packet(seed, cbc, mme, wire_init(SBC_CHUNK_INIT, cbc, "10.0.0.3"));
    add_packet(seed, mme, cbc, wire_init(SBC_CHUNK_INIT_ACK, mme, "10.0.0.4 fd00::4"));
    add_packet(seed, cbc, mme, wire_chunk(SBC_CHUNK_COOKIE_ECHO, 0, NULL));
}

static Wire *conversation(unsigned variant)
{
    Peer cbc = { variant & 1 ? "fd00::1" : "10.0.0.1", 40000, 1, 10 };
    Peer mme = { variant & 1 ? "fd00::2" : "10.0.0.2", variant & 2 ? 5000 : SBC_PORT, 2, 20 };
    Wire *seed = g_byte_array_new();
    if (variant & 4)
        add_handshake(seed, &cbc, &mme);
    add_packet(seed, &cbc, &mme, wire_data(11, SBC_FLAG_ENDS, SBC_PPID, "b"));
    add_packet(seed, &mme, &cbc, wire_sack(9, 2));
    g_autoptr(GByteArray) first = wire_sctp(&cbc, &mme, wire_data(10, SBC_FLAG_BEGINS, 24, "a"));
    for (size_t at = 0; at < first->len; at += 24)
        add_frame(seed, LINK_RAW,
                  wire_ip_fragment(cbc.address, mme.address, PROTOCOL_SCTP, 1, first, at, 24));
    add_packet(seed, &mme, &cbc,
               wire_join(wire_sack(11, 0), wire_i_data(20, SBC_FLAG_BEGINS, 0, SBC_PPID, "c")));
    add_packet(seed, &mme, &cbc, wire_i_data(21, SBC_FLAG_ENDS, 0, 1, "d"));
    add_packet(seed, &cbc, &mme, wire_shutdown(22));
    add_packet(seed, &mme, &cbc, wire_chunk(SBC_CHUNK_ABORT, 0, NULL));
    return seed;
}

static bool save(const char *folder, const char *kind, unsigned number, Wire *seed)
{
    g_autofree char *path = g_strdup_printf("%s/%s-%u", folder, kind, number);
    bool saved = g_file_set_contents(path, (const char *)seed->data, seed->len, NULL);
    g_byte_array_unref(seed);
    return saved;
}

int main(int argc, char **argv)
{
    bool saved = argc == 2;
    g_autoptr(GArray) forms = forms_new();
    for (guint i = 0; saved && i < forms->len; i++) {
        const Form *form = &g_array_index(forms, Form, i);
        saved = save(argv[1], "form", i,
                     add_frame(g_byte_array_new(), form->link_type, wire_copy(form->frame)));
    }
    for (unsigned i = 0; saved && i < 8; i++)
        saved = save(argv[1], "conversation", i, conversation(i));
    return saved ? 0 : 1;
}
