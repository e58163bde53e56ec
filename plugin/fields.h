/* The display fields, other than those that the table of types gives (see values.h), and what the
 * parts of the tree share. */
#pragma once

#include "compat.h"
#include "marks.h"

#include "sbcap/pdu.h"

#define SBC_NO_CASE "protocol only"

typedef enum {
    SBC_HF_MESSAGE,
    SBC_HF_SENDER,
    SBC_HF_CASE,
    SBC_HF_CAPTURE_VERDICT,

    SBC_HF_RUN,
    SBC_HF_TEST_CASE,
    SBC_HF_ITERATION,
    SBC_HF_OPTION,
    SBC_HF_STEP,
    SBC_HF_VERDICT,
    SBC_HF_SATISFIES,
    SBC_HF_ACCOUNT,
    SBC_HF_ACCOUNT_REASON,
    SBC_HF_UNJUDGED,

    SBC_HF_TABLE,
    SBC_HF_ROW,
    SBC_HF_ROW_INCLUDED,
    SBC_HF_ROW_EXPECTED,
    SBC_HF_ROW_ACTUAL,
    SBC_HF_ROW_RESULT,

    SBC_HF_RESULT,
    SBC_HF_CHECK,
    SBC_HF_IE,
    SBC_HF_EXPECTED,
    SBC_HF_ACTUAL,
    SBC_HF_PARTY,
    SBC_HF_BLAMED_FRAME,
    SBC_HF_COMPARED_FRAME,
    SBC_HF_WAIVER,
    SBC_HF_ADVICE,
    SBC_HF_SOURCE,

    SBC_HF_ALERT,
    SBC_HF_REQUEST_IN,
    SBC_HF_RESPONSE_IN,
    SBC_HF_INDICATION_IN,
    SBC_HF_START_IN,
    SBC_HF_STOP_IN,
    SBC_HF_RESPONSE_TIME,
    SBC_HF_INDICATION_TIME,
    SBC_HF_ALERT_TIME,

    SBC_HF_S1_MESSAGE,
    SBC_HF_S1_ENB,
    SBC_HF_S1_SBCAP_IN,
    SBC_HF_S1_FORWARDS,
    SBC_HF_S1_IN,

    SBC_HF_ALERT_TYPE, /* the first that decoding gives */
    SBC_HF_SCOPE,
    SBC_HF_CODE,
    SBC_HF_UPDATE,
    SBC_HF_ALPHABET,
    SBC_HF_ETWS_TYPE,
    SBC_HF_ETWS_USER_ALERT,
    SBC_HF_ETWS_POPUP,
    SBC_HF_PAGES,
    SBC_HF_LANGUAGE,
    SBC_HF_TEXT,
    SBC_HF_TEXT_LINE,
    SBC_HF_TRIGGERED,
    SBC_HF_TRIGGERED_IDENTIFIER,
    SBC_HF_TRIGGERED_SERIAL,
    SBC_HF_POLYGON,
    SBC_HF_CIRCLE,
    SBC_HF_POINT,
    SBC_HF_LATITUDE,
    SBC_HF_LONGITUDE,
    SBC_HF_RADIUS,
    SBC_HF_WAIT,
    SBC_HF_TIMING,
    SBC_HF_CELL_ENB,
    SBC_HF_CELL_LOCAL,
    SBC_HF_UNLISTED,
    SBC_HF_BAD_IE,
    SBC_HF_UNKNOWN_IE,
    SBC_HF_MALFORMED,
    SBC_HF_LIMIT,
} SbcDisplayField;

typedef enum {
    SBC_ETT_PROTOCOL,
    SBC_ETT_RUN,
    SBC_ETT_TABLE,
    SBC_ETT_ROW,
    SBC_ETT_PROBLEM,
    SBC_ETT_REMARK,
    SBC_ETT_VALUE,
    SBC_ETT_TEXT,
    SBC_ETT_SHAPE,
    SBC_ETT_POINT,
    SBC_ETT_IE, /* plus the IE's id, so that each opens by itself */
    SBC_ETT_LIMIT = SBC_ETT_IE + SBC_IE_LIMIT,
} SbcSubtree;

extern int sbc_hf[SBC_HF_LIMIT];
extern int sbc_ett[SBC_ETT_LIMIT];

void sbc_fields_register(int protocol);

/* Whether a filter, column or colouring rule names the field. */
bool sbc_field_is_named(int field);

/* Whether anybody will see one of the fields from `first` to `last`. */
bool sbc_fields_are_wanted(proto_tree *tree, SbcDisplayField first, SbcDisplayField last);

/* Each adds a field that has no bytes of its own. A text is made printable; NULL adds nothing. */
proto_item *sbc_add_text(proto_tree *tree, SbcDisplayField field, const char *text);
proto_item *sbc_add_number(proto_tree *tree, SbcDisplayField field, uint32_t number);

/* The text itself if it is plain, else a printable copy that lasts as long as the packet. */
const char *sbc_safe(wmem_allocator_t *pool, const char *text);

/* Shortens a label to fit in `size` octets with its NUL, without splitting a character. */
const char *sbc_clip(GString *label, size_t size);

/* One message, or the frame itself, while its tree is built. */
typedef struct {
    packet_info *pinfo;
    const SbcMarks *marks;
    const SbcNetMessage *message;  /* NULL for the frame itself */
    const SbcSubject *subject;     /* likewise; and if the message is in no part to be judged */
    const SbcPdu *pdu;             /* likewise */
    tvbuff_t *tvb;                 /* the message's bytes */
    proto_item *ies[SBC_IE_LIMIT]; /* where each IE is in the tree, if it is */
    GString *label;                /* for anybody's use */
    bool is_visible;               /* labels will be read */
} SbcDissection;
