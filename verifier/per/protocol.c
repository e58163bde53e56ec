#include "per/protocol.h"

const char *sbc_criticality_name(SbcCriticality criticality)
{
    static const char *const names[] = { "reject", "ignore", "notify" };
    return criticality < SBC_CRITICALITY_INVALID ? names[criticality] : "invalid";
}

SbcPduChoice sbc_message_choice(const SbcMessageSpec *message)
{
    if (!message->response)
        return SBC_INITIATING_MESSAGE;
    return message->unsuccessful ? SBC_UNSUCCESSFUL_OUTCOME : SBC_SUCCESSFUL_OUTCOME;
}

unsigned sbc_protocol_kind(const SbcProtocol *protocol, unsigned procedure, SbcPduChoice choice)
{
    for (unsigned kind = 0; kind < protocol->kind_count; kind++) {
        const SbcMessageSpec *message = &protocol->messages[kind];
        if (message->procedure == procedure && sbc_message_choice(message) == choice)
            return kind;
    }
    return protocol->kind_count;
}

const SbcIeSpec *sbc_message_ie(const SbcMessageSpec *message, unsigned id)
{
    for (size_t i = 0; i < message->ie_count; i++) {
        if (message->ies[i].id == id)
            return &message->ies[i];
    }
    return NULL;
}
