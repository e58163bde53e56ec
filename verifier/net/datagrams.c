#include "net/datagrams.h"

#include <string.h>

enum {
    MAX_PAYLOAD = 65535,
    UNIT = 8, /* fragments begin at multiples of it */
    MAX_KEPT = 1024,
};

/* After this long, the same identification means another packet. */
#define LIFETIME (30 * SBC_SECOND)

typedef struct {
    SbcPath path;
    uint32_t id;
    SbcLayer holds;
} Key;

typedef struct {
    Key key;
    GList link;
    uint8_t *payload;
    size_t room;                                /* octets in `payload`, held or not */
    uint8_t held[(MAX_PAYLOAD / UNIT + 8) / 8]; /* a bit for each unit */
    size_t held_count;
    size_t size;     /* known from the last fragment; 0 before */
    bool done;       /* `payload` was whole, and nothing but copies have come since */
    bool suspicious; /* it may be SCTP data that nothing else accounts for */
    bool explained;
    SbcLoss loss;
} Datagram;

struct SbcDatagrams {
    GHashTable *by_key;
    GQueue by_use; /* the most recent first */
    size_t octets; /* of every Datagram and its payload */
    size_t suspicious_count;
    SbcTopologyStatus *status;
    SbcDatagramLost lost;
    void *context;
};

static guint hash_key(gconstpointer data)
{
    const Key *key = data;
    return (guint)sbc_hash(SBC_HASH_START + key->id, &key->path, sizeof key->path);
}

static gboolean equal_keys(gconstpointer left, gconstpointer right)
{
    const Key *a = left, *b = right;
    return a->id == b->id && a->holds == b->holds &&
           memcmp(&a->path, &b->path, sizeof a->path) == 0;
}

static void free_datagram(gpointer data)
{
    Datagram *datagram = data;
    g_free(datagram->payload);
    g_free(datagram);
}

SbcDatagrams *sbc_datagrams_new(SbcTopologyStatus *status, SbcDatagramLost lost, void *context)
{
    SbcDatagrams *datagrams = g_new(SbcDatagrams, 1);
    *datagrams = (SbcDatagrams){ .status = status, .lost = lost, .context = context };
    datagrams->by_key = g_hash_table_new_full(hash_key, equal_keys, NULL, free_datagram);
    return datagrams;
}

void sbc_datagrams_free(SbcDatagrams *datagrams)
{
    g_hash_table_unref(datagrams->by_key);
    g_free(datagrams);
}

static void set_suspicious(SbcDatagrams *datagrams, Datagram *datagram, bool suspicious)
{
    if (datagram->suspicious == suspicious)
        return;
    datagram->suspicious = suspicious;
    if (suspicious)
        datagrams->suspicious_count++;
    else
        datagrams->suspicious_count--;
    datagrams->status->losses_changed = true;
}

static void give_up(SbcDatagrams *datagrams, Datagram *datagram)
{
    if (datagram->suspicious)
        datagrams->lost(&datagram->key.path, datagram->loss, datagrams->context);
    set_suspicious(datagrams, datagram, false);
    datagrams->octets -= sizeof *datagram + datagram->room;
    g_queue_unlink(&datagrams->by_use, &datagram->link);
    g_hash_table_remove(datagrams->by_key, &datagram->key);
}

/* The packet in hand is the most recent, and far below the bound, so it stays. */
static void make_room(SbcDatagrams *datagrams, size_t octets)
{
    while (datagrams->octets + octets > SBC_MAX_IP_FRAGMENT_OCTETS)
        give_up(datagrams, datagrams->by_use.tail->data);
    datagrams->octets += octets;
}

static bool is_held(const Datagram *datagram, size_t unit)
{
    return datagram->held[unit / 8] >> unit % 8 & 1;
}

/* Whether the fragment is of another packet that has the same identification. */
static bool conflicts(const Datagram *datagram, const SbcNetPacket *fragment, SbcTime now)
{
    size_t offset = fragment->fragment.offset, end = offset + fragment->bytes.length;
    if (!datagram->done && now - datagram->loss.since > LIFETIME)
        return true;
    if (datagram->size > 0 && end > datagram->size)
        return true;
    if (!fragment->fragment.more && end < datagram->room)
        return true;
    for (size_t at = 0; at < fragment->bytes.captured; at += UNIT) {
        size_t size = MIN(UNIT, fragment->bytes.captured - at);
        if ((datagram->done || is_held(datagram, (offset + at) / UNIT)) &&
            memcmp(datagram->payload + offset + at, fragment->bytes.data + at, size) != 0)
            return true;
    }
    return false;
}

static Datagram *datagram_for(SbcDatagrams *datagrams, const SbcNetPacket *fragment, SbcMoment now)
{
    Key key = { fragment->path, fragment->fragment.id, fragment->fragment.holds };
    Datagram *datagram = g_hash_table_lookup(datagrams->by_key, &key);
    if (datagram && !conflicts(datagram, fragment, now.time)) {
        g_queue_unlink(&datagrams->by_use, &datagram->link);
        g_queue_push_head_link(&datagrams->by_use, &datagram->link);
        return datagram;
    }
    if (datagram)
        give_up(datagrams, datagram);
    if (datagrams->by_use.length == MAX_KEPT)
        give_up(datagrams, datagrams->by_use.tail->data);
    make_room(datagrams, sizeof *datagram);

    datagram = g_new(Datagram, 1);
    *datagram = (Datagram){
        .key = key,
        .link.data = datagram,
        .loss = { SBC_LOSS_INCOMPLETE, 0, now.frame, now.time, now.time },
    };
    g_hash_table_insert(datagrams->by_key, &datagram->key, datagram);
    g_queue_push_head_link(&datagrams->by_use, &datagram->link);
    return datagram;
}

static void store(SbcDatagrams *datagrams, Datagram *datagram, const SbcNetPacket *fragment)
{
    size_t offset = fragment->fragment.offset, end = offset + fragment->bytes.captured;
    if (end > datagram->room) {
        make_room(datagrams, end - datagram->room);
        datagram->payload = g_realloc(datagram->payload, end);
        datagram->room = end;
    }
    memcpy(datagram->payload + offset, fragment->bytes.data, fragment->bytes.captured);
    if (!fragment->fragment.more)
        datagram->size = end;
    for (size_t unit = offset / UNIT; unit * UNIT < end; unit++) {
        datagram->held_count += !is_held(datagram, unit);
        datagram->held[unit / 8] |= (uint8_t)(1U << unit % 8);
    }
}

GBytes *sbc_datagrams_add(SbcDatagrams *datagrams, const SbcNetPacket *fragment, SbcMoment now)
{
    SbcBytes bytes = fragment->bytes;
    if (bytes.length == 0 || fragment->fragment.offset + bytes.length > MAX_PAYLOAD ||
        (fragment->fragment.more && bytes.length % UNIT != 0))
        return NULL;

    Datagram *datagram = datagram_for(datagrams, fragment, now);
    if (bytes.captured == bytes.length)
        store(datagrams, datagram, fragment);
    else
        datagram->loss.kind = SBC_LOSS_SNAPPED;

    if (datagram->size == 0 || datagram->held_count * UNIT < datagram->size) {
        bool is_sctp = datagram->key.holds == SBC_LAYER_SCTP;
        set_suspicious(datagrams, datagram, is_sctp && !datagram->done && !datagram->explained);
        return NULL;
    }
    set_suspicious(datagrams, datagram, false);
    datagram->done = true;
    datagram->held_count = 0;
    memset(datagram->held, 0, sizeof datagram->held);
    return g_bytes_new(datagram->payload, datagram->size);
}

void sbc_datagrams_explain(SbcDatagrams *datagrams)
{
    Datagram *datagram = g_queue_peek_head(&datagrams->by_use);
    if (!datagram)
        return;
    datagram->explained = true;
    set_suspicious(datagrams, datagram, false);
}

bool sbc_datagrams_any_lost(const SbcDatagrams *datagrams)
{
    return datagrams->suspicious_count > 0;
}

void sbc_datagrams_each_lost(const SbcDatagrams *datagrams, SbcDatagramLost lost, void *context)
{
    if (!sbc_datagrams_any_lost(datagrams))
        return;
    for (const GList *link = datagrams->by_use.tail; link; link = link->prev) {
        const Datagram *datagram = link->data;
        if (datagram->suspicious)
            lost(&datagram->key.path, datagram->loss, context);
    }
}
