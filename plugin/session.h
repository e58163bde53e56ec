/* All that is known of the open capture. It ends when Wireshark closes the file, reloads it or
 * dissects it afresh, as it does after a change of preferences. */
#pragma once

#include "compat.h"
#include "marks.h"

#include "judge/detail.h"
#include "sbcap/pdu.h"

typedef struct SbcSession SbcSession;

void sbc_session_begin(void);
void sbc_session_end(void);

/* NULL if no capture is open. */
SbcSession *sbc_session(void);

/* Records a frame, unless it has been here before. True if it was new. */
bool sbc_session_feed(SbcSession *session, tvbuff_t *tvb, packet_info *pinfo);

bool sbc_session_has_message(SbcSession *session, uint32_t frame);

/* Why nothing is judged, as printable text; or NULL. */
const char *sbc_session_error(SbcSession *session);

/* NULL for the protocol checks alone. */
const SbcCase *sbc_session_case(const SbcSession *session);

/* Of all the frames so far; NULL if there is an error. It is worked out when first asked for, and
 * lasts until the next frame is fed. */
const SbcOutcome *sbc_session_outcome(SbcSession *session);

/* The marks from that outcome, and those that are known on the frame just fed. They last until the
 * next call with the session. */
SbcMarks sbc_session_final_marks(SbcSession *session, uint32_t frame);
SbcMarks sbc_session_live_marks(SbcSession *session, uint32_t frame);

/* The IE table of a step among those marks. It lasts until the next is asked for. */
const SbcIeTable *sbc_session_table(SbcSession *session, const SbcMarks *marks,
                                    const SbcMark *step);

/* It lasts until the next is decoded. */
const SbcPdu *sbc_session_decode(SbcSession *session, const SbcNetMessage *message);
