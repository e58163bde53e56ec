/* The content of a geo-fencing trigger: the alerts for which a phone is to check its position
 * again (TS 23.041 9.1.3.4.2; the layout is that of ATIS-0700041, as Android reads it). */
#pragma once

#include "cbs/pages.h"

enum {
    SBC_TRIGGER_IDENTIFIER = 4400,
    SBC_TRIGGER_HEADER_OCTETS = 2,
    SBC_TRIGGER_ALERT_OCTETS = 4,
    SBC_TRIGGER_SHARED_AREA =
        2, /* the type under which the alerts share the union of their areas */
    SBC_MOST_TRIGGERED = (SBC_PAGE_OCTETS - SBC_TRIGGER_HEADER_OCTETS) / SBC_TRIGGER_ALERT_OCTETS,
};

typedef struct {
    unsigned type;
    size_t count;
    uint32_t references[SBC_MOST_TRIGGERED]; /* the identifier above the serial number */
} SbcTrigger;

/* False if the content is no such list; `why`, if given, then gets the reason. */
bool sbc_trigger_read(const uint8_t *content, size_t size, SbcTrigger *trigger, GString *why);

/* Such as "2 alerts: 4371/0x4010, 4384/0x4020". */
void sbc_trigger_append(GString *out, const SbcTrigger *trigger);
