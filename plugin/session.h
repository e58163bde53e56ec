/* All that is known of the open capture. It begins with the first frame, and ends when Wireshark
 * closes the file, reloads it or dissects it afresh, as it does after a change of preferences. */
#pragma once

#include "compat.h"
#include "marks.h"

#include "judge/detail.h"
#include "sbcap/pdu.h"

typedef struct SbcSession SbcSession;

SbcSession *sbc_session_begin(void);
void sbc_session_end(void);

/* NULL if there is none. */
SbcSession *sbc_session(void);

/* Records a frame, unless it has been here before. True if it was new. */
bool sbc_session_feed(SbcSession *session, tvbuff_t *tvb, packet_info *pinfo);

bool sbc_session_has_message(SbcSession *session, uint32_t frame);

/* Of the frames so far. The hash is the caller's to fill in. */
SbcCaptureInfo *sbc_session_info(SbcSession *session);

/* An array of SbcSubject pointers: the frames so far, or the parts that markers make of them, each
 * with an outcome or an error. It is worked out when first asked for, and lasts until the next
 * frame is fed. */
const GPtrArray *sbc_session_subjects(SbcSession *session);

/* Writes their report, as the command would. */
void sbc_session_report(SbcSession *session, SbcFormat format, FILE *out);

/* What is read of a first pass, beyond its problems. The first frame that is shown decides. */
typedef struct {
    bool remarks; /* unchecked and manual checks */
    bool satisfies;
} SbcDemand;

/* The marks from those subjects, and those that are known on the frame just fed. They last until
 * the next call with the session. */
SbcMarks sbc_session_final_marks(SbcSession *session, uint32_t frame);
SbcMarks sbc_session_live_marks(SbcSession *session, uint32_t frame, SbcDemand demand);

/* The IE table of a step among those marks. It lasts until the next is asked for. */
const SbcIeTable *sbc_session_table(SbcSession *session, const SbcMark *step);

/* It lasts until the next is decoded. */
const SbcPdu *sbc_session_decode(SbcSession *session, const SbcNetMessage *message);
