/* The summary, a row for each run: a dialog in the Telephony menu, and `-z sbcheck,stat`. */
#pragma once

#include "session.h"

void sbc_summary_register(void);
void sbc_summary_shutdown(void);

/* Offers the frame to whichever summary is listening. */
void sbc_summary_tap(SbcSession *session, packet_info *pinfo);
