/* An SbcNet with a CBC and an MME to play on it, and its results as text. */
#pragma once

#include "unit.h"

#include "net/wire.h"

#define MILLISECOND (SBC_SECOND / 1000)
#define BENCH_START (1700000000 * SBC_SECOND)

typedef struct {
    SbcNet *net;
    Peer cbc, mme;
    uint32_t frame;   /* the last one fed */
    SbcTime time;     /* of the next, a millisecond after the last */
    GArray *messages; /* SbcNetMessage, whose `data` is a string */
    GString *text;    /* what the last description returned */
} Bench;

Bench *bench_new(void);
void bench_free(Bench *bench);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

/* Feeds at most `snap_length` octets of a frame, and frees it. */
bool bench_feed_cut(Bench *bench, int link_type, Wire *frame, size_t snap_length);
bool bench_feed(Bench *bench, int link_type, Wire *frame);
bool bench_send(Bench *bench, const Peer *from, const Peer *to, Wire *chunks);

/* Sends a message in one chunk, with the sender's next TSN. */
void bench_say(Bench *bench, Peer *from, const Peer *to, const char *text);
/* Acknowledges all that `to` has sent. */
void bench_ack(Bench *bench, const Peer *from, const Peer *to);
/* The four packets of a handshake, and the addresses that each side lists. */
void bench_connect(Bench *bench, const Peer *client, const char *client_lists, const Peer *server,
                   const char *server_lists);

const SbcNetMessage *bench_message(const Bench *bench, size_t index);
const SbcFlow *bench_flow(const Bench *bench, size_t message_index);

/* "start stop" */
const char *bench_messages(Bench *bench);
/* "192.0.2.1,192.0.2.2 192.0.2.11" */
const char *bench_nodes(Bench *bench);
/* "start:yes stop:no update:unknown stoq:corrupt" */
const char *bench_deliveries(Bench *bench);
/* Kind, sending node and frame: "gap:0@5 acknowledged:1@9" */
const char *bench_losses(Bench *bench);
