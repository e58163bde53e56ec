#include "match/part.h"

int sbc_part_compare(const SbcEvent *event, SbcPart part)
{
    const SbcEvent *root = event->request ? event->request : event->burst ? sbc_lead(event) : NULL;
    if (root && root != event)
        return sbc_part_compare(root, part);
    if (part.last && sbc_frame(event) > part.last) /* it may be a guessed reply */
        return event->meant && !event->as_request && !sbc_part_compare(event->meant, part) ? 0 : 1;
    return sbc_frame(event) < part.first ? -1 : 0;
}
