#include "net/direction.h"

enum {
    MAX_LISTED_ADDRESSES = 32,
    MAX_ADDRESSES = 64,
    /* Initial TSNs are random, so an acknowledgement this near is no coincidence, */
    NEAR_TSNS = 1 << 12,
    /* and one this far away is of other data. */
    FAR_TSNS = 1 << 20,
};

static SbcDirection *new_side(SbcDirectionKey key, SbcTopologyStatus *status, SbcTime capture_start,
                              SbcTime now)
{
    SbcDirection *direction = g_new(SbcDirection, 1);
    *direction = (SbcDirection){
        .key = key,
        .link.data = direction,
        .addresses = g_array_new(false, false, sizeof(SbcOwnAddress)),
        .created = now,
        .greeted = SBC_NEVER,
        .active = SBC_NEVER,
        .closed = SBC_NEVER,
    };
    sbc_tsn_tracker_begin(&direction->tsns, status, capture_start);
    return direction;
}

SbcDirection *sbc_direction_new(SbcDirectionKey key, SbcTopologyStatus *status,
                                SbcTime capture_start, SbcTime now)
{
    SbcDirectionKey reverse = { key.destination_port, key.source_port, key.tag, 0 };
    SbcDirection *direction = new_side(key, status, capture_start, now);
    direction->peer = new_side(reverse, status, capture_start, now);
    direction->peer->peer = direction;
    direction->peer->is_stand_in = true;
    return direction;
}

void sbc_direction_free(SbcDirection *direction)
{
    sbc_reassembly_free(direction->reassembly);
    sbc_tsn_tracker_end(&direction->tsns);
    sbc_history_clear(&direction->history);
    g_array_unref(direction->addresses);
    g_free(direction);
}

static SbcOwnAddress *find_address(const SbcDirection *direction, const SbcAddress *address)
{
    for (guint i = 0; i < direction->addresses->len; i++) {
        SbcOwnAddress *own = &g_array_index(direction->addresses, SbcOwnAddress, i);
        if (sbc_address_equal(&own->address, address))
            return own;
    }
    return NULL;
}

const SbcOwnAddress *sbc_direction_address(const SbcDirection *direction, const SbcAddress *address)
{
    return find_address(direction, address);
}

bool sbc_direction_add_address(SbcDirection *direction, const SbcAddress *address, bool used)
{
    SbcOwnAddress *own = find_address(direction, address);
    if (own) {
        bool is_news = used && !own->used;
        own->used |= used;
        return is_news;
    }
    if (direction->addresses->len >= (used ? MAX_ADDRESSES : MAX_LISTED_ADDRESSES))
        return false;
    g_array_append_vals(direction->addresses, &(SbcOwnAddress){ *address, used }, 1);
    return true;
}

const SbcOffer *sbc_direction_offer(const SbcDirection *direction, uint32_t tag)
{
    for (size_t i = 0; i < MIN(direction->offer_count, SBC_MAX_OFFERS); i++) {
        if (direction->offers[i].tag == tag)
            return &direction->offers[i];
    }
    return NULL;
}

/* Whether the senders share an address that both have used, or else at least one of them. */
static bool share_address(const SbcDirection *a, const SbcDirection *b, bool used_by_both)
{
    for (guint i = 0; i < a->addresses->len; i++) {
        const SbcOwnAddress *mine = &g_array_index(a->addresses, SbcOwnAddress, i);
        const SbcOwnAddress *theirs = find_address(b, &mine->address);
        if (theirs && mine->used + theirs->used > used_by_both)
            return true;
    }
    return false;
}

/* Whether `a` ended, or `b` was set up, in the time between their first packets. */
static bool is_older_association(const SbcDirection *a, const SbcDirection *b)
{
    SbcTime closed = MIN(a->closed, a->peer->closed), greeted = MIN(b->greeted, b->peer->greeted);
    return closed < b->created - SBC_TRANSIT ||
           (greeted != SBC_NEVER && a->created < greeted - SBC_TRANSIT);
}

/* -1 if one of them is unknown. */
static int64_t distance(SbcClue sent, SbcClue acknowledged)
{
    if (!sent.known || !acknowledged.known)
        return -1;
    int64_t ahead = sbc_tsn_distance(sent.tsn, acknowledged.tsn);
    return ABS(ahead);
}

SbcPeerProof sbc_peer_proof(const SbcDirection *a, const SbcDirection *b)
{
    if (a == b || a->key.source_port != b->key.destination_port ||
        a->key.destination_port != b->key.source_port)
        return SBC_PROOF_NONE;
    int ends = share_address(a, b->peer, false) + share_address(a->peer, b, false);
    if (sbc_direction_offer(a, b->key.tag) || sbc_direction_offer(b, a->key.tag))
        return SBC_PROOF_TAG;

    int64_t apart = MAX(distance(a->sent, b->acknowledged), distance(b->sent, a->acknowledged));
    if (apart > FAR_TSNS || is_older_association(a, b) || is_older_association(b, a))
        return SBC_PROOF_NONE;
    bool near = apart >= 0 && apart <= NEAR_TSNS;
    if (ends == 2)
        return near ? SBC_PROOF_TSN_AND_PATH : SBC_PROOF_PATH;

    bool same_direction = share_address(a, b, true) || share_address(a->peer, b->peer, true);
    if (same_direction || a->key.tag == 0 || b->key.tag == 0)
        return SBC_PROOF_NONE;
    if (near)
        return ends == 1 ? SBC_PROOF_TSN_AND_ONE_END : SBC_PROOF_TSN;
    return ends == 1 ? SBC_PROOF_ONE_END : SBC_PROOF_PORTS;
}

static void absorb(SbcDirection *direction, SbcDirection *stand_in)
{
    /* The first seen comes first. */
    if (stand_in->created < direction->created) {
        GArray *later = direction->addresses;
        direction->addresses = stand_in->addresses;
        stand_in->addresses = later;
    }
    for (guint i = 0; i < stand_in->addresses->len; i++) {
        const SbcOwnAddress *own = &g_array_index(stand_in->addresses, SbcOwnAddress, i);
        sbc_direction_add_address(direction, &own->address, own->used);
    }
    direction->has_listed |= stand_in->has_listed;
    direction->is_client |= stand_in->is_client;
    direction->has_aborted |= stand_in->has_aborted;
    if (stand_in->first_frame > 0 &&
        (direction->first_frame == 0 || stand_in->first_frame < direction->first_frame))
        direction->first_frame = stand_in->first_frame;
    direction->last_frame = MAX(direction->last_frame, stand_in->last_frame);
    direction->greeted = MIN(direction->greeted, stand_in->greeted);
    direction->closed = MIN(direction->closed, stand_in->closed);
    sbc_tsn_tracker_absorb(&direction->tsns, &stand_in->tsns);
    if (stand_in->tsns.in_doubt)
        sbc_tsn_tracker_doubt(&direction->tsns, stand_in->tsns.doubt);
    sbc_direction_free(stand_in);
}

/* The tag that the peer uses shows which INIT ACK it took. */
static void settle_offer(SbcDirection *direction)
{
    const SbcOffer *offer = sbc_direction_offer(direction, direction->peer->key.tag);
    if (offer)
        sbc_tsn_tracker_announce(&direction->tsns, offer->initial_tsn, offer->seen);
}

void sbc_direction_join(SbcDirection *a, SbcDirection *b)
{
    SbcDirection *for_b = a->peer, *for_a = b->peer;
    a->peer = b;
    b->peer = a;
    settle_offer(a);
    settle_offer(b);
    absorb(a, for_a);
    absorb(b, for_b);
}
