#include "net/half.h"

enum {
    MAX_LISTED_ADDRESSES = 32,
    MAX_ADDRESSES = 64,
    /* Initial TSNs are random, so an acknowledgement this near is no coincidence, */
    NEAR_TSNS = 1 << 12,
    /* and one this far away is of other data. */
    FAR_TSNS = 1 << 20,
};

static SbcHalf *new_side(SbcHalfKey key, SbcTally *tally, SbcTime capture_start, SbcTime now)
{
    SbcHalf *half = g_new(SbcHalf, 1);
    *half = (SbcHalf){
        .key = key,
        .link.data = half,
        .addresses = g_array_new(false, false, sizeof(SbcOwnAddress)),
        .created = now,
        .greeted = SBC_NEVER,
        .active = SBC_NEVER,
        .closed = SBC_NEVER,
    };
    sbc_ledger_begin(&half->ledger, tally, capture_start);
    return half;
}

SbcHalf *sbc_half_new(SbcHalfKey key, SbcTally *tally, SbcTime capture_start, SbcTime now)
{
    SbcHalfKey reverse = { key.destination_port, key.source_port, key.tag, 0 };
    SbcHalf *half = new_side(key, tally, capture_start, now);
    half->peer = new_side(reverse, tally, capture_start, now);
    half->peer->peer = half;
    half->peer->is_stand_in = true;
    return half;
}

void sbc_half_free(SbcHalf *half)
{
    sbc_reassembly_free(half->reassembly);
    sbc_ledger_end(&half->ledger);
    g_array_unref(half->addresses);
    g_free(half);
}

static SbcOwnAddress *find_address(const SbcHalf *half, const SbcAddress *address)
{
    for (guint i = 0; i < half->addresses->len; i++) {
        SbcOwnAddress *own = &g_array_index(half->addresses, SbcOwnAddress, i);
        if (sbc_address_equal(&own->address, address))
            return own;
    }
    return NULL;
}

const SbcOwnAddress *sbc_half_address(const SbcHalf *half, const SbcAddress *address)
{
    return find_address(half, address);
}

bool sbc_half_add_address(SbcHalf *half, const SbcAddress *address, bool used)
{
    SbcOwnAddress *own = find_address(half, address);
    if (own) {
        bool is_news = used && !own->used;
        own->used |= used;
        return is_news;
    }
    if (half->addresses->len >= (used ? MAX_ADDRESSES : MAX_LISTED_ADDRESSES))
        return false;
    g_array_append_vals(half->addresses, &(SbcOwnAddress){ *address, used }, 1);
    return true;
}

const SbcOffer *sbc_half_offer(const SbcHalf *half, uint32_t tag)
{
    for (size_t i = 0; i < MIN(half->offer_count, SBC_MAX_OFFERS); i++) {
        if (half->offers[i].tag == tag)
            return &half->offers[i];
    }
    return NULL;
}

/* Whether the senders share an address that both have used, or else at least one of them. */
static bool share_address(const SbcHalf *a, const SbcHalf *b, bool used_by_both)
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
static bool is_older_association(const SbcHalf *a, const SbcHalf *b)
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

SbcMatch sbc_half_match(const SbcHalf *a, const SbcHalf *b)
{
    if (a == b || a->key.source_port != b->key.destination_port ||
        a->key.destination_port != b->key.source_port)
        return SBC_MATCH_NONE;
    int ends = share_address(a, b->peer, false) + share_address(a->peer, b, false);
    if (sbc_half_offer(a, b->key.tag) || sbc_half_offer(b, a->key.tag))
        return SBC_MATCH_TAG;

    int64_t apart = MAX(distance(a->sent, b->acknowledged), distance(b->sent, a->acknowledged));
    if (apart > FAR_TSNS || is_older_association(a, b) || is_older_association(b, a))
        return SBC_MATCH_NONE;
    bool near = apart >= 0 && apart <= NEAR_TSNS;
    if (ends == 2)
        return near ? SBC_MATCH_TSN_AND_PATH : SBC_MATCH_PATH;

    bool same_direction = share_address(a, b, true) || share_address(a->peer, b->peer, true);
    if (same_direction || a->key.tag == 0 || b->key.tag == 0)
        return SBC_MATCH_NONE;
    if (near)
        return ends == 1 ? SBC_MATCH_TSN_AND_ONE_END : SBC_MATCH_TSN;
    return ends == 1 ? SBC_MATCH_ONE_END : SBC_MATCH_PORTS;
}

static void absorb(SbcHalf *half, SbcHalf *stand_in)
{
    /* The first seen comes first. */
    if (stand_in->created < half->created) {
        GArray *later = half->addresses;
        half->addresses = stand_in->addresses;
        stand_in->addresses = later;
    }
    for (guint i = 0; i < stand_in->addresses->len; i++) {
        const SbcOwnAddress *own = &g_array_index(stand_in->addresses, SbcOwnAddress, i);
        sbc_half_add_address(half, &own->address, own->used);
    }
    half->has_listed |= stand_in->has_listed;
    half->is_client |= stand_in->is_client;
    if (stand_in->first_frame > 0 &&
        (half->first_frame == 0 || stand_in->first_frame < half->first_frame))
        half->first_frame = stand_in->first_frame;
    half->last_frame = MAX(half->last_frame, stand_in->last_frame);
    half->greeted = MIN(half->greeted, stand_in->greeted);
    half->closed = MIN(half->closed, stand_in->closed);
    sbc_ledger_absorb(&half->ledger, &stand_in->ledger);
    if (stand_in->ledger.in_doubt)
        sbc_ledger_doubt(&half->ledger, stand_in->ledger.doubt);
    sbc_half_free(stand_in);
}

/* The tag that the peer uses shows which INIT ACK it took. */
static void settle_offer(SbcHalf *half)
{
    const SbcOffer *offer = sbc_half_offer(half, half->peer->key.tag);
    if (offer)
        sbc_ledger_announce(&half->ledger, offer->initial_tsn, offer->seen);
}

void sbc_half_join(SbcHalf *a, SbcHalf *b)
{
    SbcHalf *for_b = a->peer, *for_a = b->peer;
    a->peer = b;
    b->peer = a;
    settle_offer(a);
    settle_offer(b);
    absorb(a, for_a);
    absorb(b, for_b);
}
