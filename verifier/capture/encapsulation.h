/* From libwiretap's encapsulations to the link types of pcap, for the module and the plugin. */
#pragma once

#include "net/frame.h"

#include <wiretap/pcap-encap.h>
#include <wiretap/wtap.h>

static inline int sbc_link_type_of(int encapsulation)
{
    enum {
        LINK_ETHERNET = 1,
        LINK_RAW_IP = 101,
        LAST_LINK_TYPE = 400,
    };
    switch (encapsulation) {
    case WTAP_ENCAP_ETHERNET:
    case WTAP_ENCAP_NETTL_ETHERNET:
        return LINK_ETHERNET;
    case WTAP_ENCAP_RAW_IP:
    case WTAP_ENCAP_NETTL_RAW_IP:
        return LINK_RAW_IP;
    case WTAP_ENCAP_ERF: /* of a kind that sbc_encapsulation_of() does not know */
    case WTAP_ENCAP_UNKNOWN:
        return SBC_LINK_UNNUMBERED;
    default:
        break;
    }
    for (int type = 0; type <= LAST_LINK_TYPE; type++) { /* only this direction is public */
        if (wtap_pcap_encap_to_wtap_encap(type) == encapsulation)
            return type;
    }
    return SBC_LINK_UNNUMBERED;
}

/* Endace's cards name the link in each record, whose header libwiretap has taken off. */
static inline int sbc_encapsulation_of(const wtap_packet_header *header)
{
    static const struct {
        int erf_type, encapsulation;
    } erf[] = {
        { 2, WTAP_ENCAP_ETHERNET },  { 11, WTAP_ENCAP_ETHERNET }, { 16, WTAP_ENCAP_ETHERNET },
        { 20, WTAP_ENCAP_ETHERNET }, { 22, WTAP_ENCAP_RAW_IP },   { 23, WTAP_ENCAP_RAW_IP },
    };
    for (size_t i = 0; header->pkt_encap == WTAP_ENCAP_ERF && i < G_N_ELEMENTS(erf); i++) {
        if ((header->pseudo_header.erf.phdr.type & 0x7f) == erf[i].erf_type)
            return erf[i].encapsulation;
    }
    return header->pkt_encap;
}

/* The last packet's, since looking one up is slow. */
typedef struct {
    int encapsulation, link_type;
} SbcLastLink;

#define SBC_NO_LINK_YET ((SbcLastLink){ WTAP_ENCAP_UNKNOWN, SBC_LINK_UNNUMBERED })

static inline void sbc_set_link(SbcFrame *frame, const wtap_rec *record, SbcLastLink *last)
{
    frame->link_type = SBC_LINK_NO_PACKET;
    if (record->rec_type != REC_TYPE_PACKET)
        return;
    int encapsulation = sbc_encapsulation_of(&record->rec_header.packet_header);
    if (encapsulation != last->encapsulation)
        *last = (SbcLastLink){ encapsulation, sbc_link_type_of(encapsulation) };
    frame->link_type = last->link_type;
    frame->link_name = wtap_encap_description(encapsulation);
}
