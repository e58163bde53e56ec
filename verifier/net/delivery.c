#include "net/delivery.h"

#include "net/associations.h"

enum {
    /* One retransmission is an ordinary repair, and most likely came through. */
    FUTILE_RETRANSMISSIONS = 2
};

/* The sender's timer kept running out on this message or one before it, to the last. */
static bool is_stuck(const SbcDirection *sender, const SbcNetMessage *message)
{
    const SbcRetransmissions *again = &sender->retransmissions;
    return again->count >= FUTILE_RETRANSMISSIONS && message->last_sequence >= again->position &&
           message->frame <= again->last.frame && sender->peer->tsns.data_frame < again->last.frame;
}

static bool would_show_sack(const SbcAssociations *table, const SbcDirection *sender,
                            const SbcNetMessage *message)
{
    const SbcDirection *receiver = sender->peer;
    if (sender->tsns.has_cumulative || is_stuck(sender, message))
        return true;
    /* A SACK that is due goes out with data, so data without one has been through a filter. */
    if (receiver->tsns.data_frame > message->frame)
        return false;
    return sender->has_aborted || (table->has_sacks && receiver->first_frame > 0);
}

SbcDelivery sbc_topology_delivery(const SbcTopology *topology, const SbcNetMessage *message)
{
    const SbcAssociations *table = topology->associations;
    const SbcDirection *sender = table->directions->pdata[message->flow];
    if (sbc_history_is_withdrawn(&sender->history, message))
        return SBC_DELIVERY_CORRUPT;
    if (sbc_tsn_tracker_is_abandoned(&sender->tsns, message->last_sequence))
        return SBC_DELIVERY_UNACKNOWLEDGED;
    if (sbc_tsn_tracker_is_acknowledged(&sender->tsns, message->last_sequence))
        return SBC_DELIVERY_ACKNOWLEDGED;
    bool is_made_up = sender->key.tag == 0; /* by a tool, or for an exported PDU */
    return !is_made_up && would_show_sack(table, sender, message) ? SBC_DELIVERY_UNACKNOWLEDGED
                                                                  : SBC_DELIVERY_UNKNOWN;
}
