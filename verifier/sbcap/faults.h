/* The protocol checks that need only the message itself. */
#pragma once

#include "sbcap/message.h"

/* Sets the message's `faults`. All else in it but the reference must be set. */
void sbc_find_faults(SbcArena *arena, const SbcPdu *pdu, SbcMessage *message);

/* Every id that those checks can have, ending with NULL. An id may be there twice. */
const char *const *sbc_fault_checks(void);
