/* A message of the Common Alerting Protocol (OASIS CAP 1.1 and 1.2), as the CBE sent it. It does
 * not change once it is read, so threads may share it. */
#pragma once

#include "base/arena.h"
#include "base/clock.h"
#include "network/globe.h"

typedef enum {
    SBC_CAP_ALERT,
    SBC_CAP_UPDATE,
    SBC_CAP_CANCEL,
    SBC_CAP_OTHER, /* it asks nothing of a CBC */
} SbcCapType;

/* An element that holds text and is not empty. */
typedef struct {
    const char *name;  /* such as "headline", "parameter.CMAMtext" or "geocode.SAME" */
    const char *value; /* without white space at its ends */
    unsigned line;
} SbcCapField;

/* In the order of the file. */
typedef struct {
    const SbcCapField *items;
    size_t count;
} SbcCapFields;

typedef struct SbcCapMessage SbcCapMessage;

/* An `info` block. */
typedef struct {
    const SbcCapMessage *message;
    SbcCapFields fields; /* with those of its areas */
    unsigned line;
    const char *language; /* a tag; NULL if what stands there is none */
    SbcTime begins;       /* the message's `sent`, or `effective` if that is later */
    SbcTime expires;      /* SBC_NEVER if it has none */
    SbcFigures figures;
    const char *bad_figure; /* "FILE:LINE: why" for the first shape that is none, or NULL */
    bool has_geocode_area;  /* some area is given by geocodes alone */
} SbcCapInfo;

struct SbcCapMessage {
    SbcArena *arena;
    const char *path;
    SbcCapType type;
    const char *passed_over; /* why its type is SBC_CAP_OTHER, as a clause */
    SbcCapFields fields;
    SbcTime sent;
    const SbcCapInfo *infos;
    size_t info_count;
};

SbcCapMessage *sbc_cap_message_new(const char *path);
SbcCapMessage *sbc_cap_message_ref(SbcCapMessage *message);
void sbc_cap_message_unref(SbcCapMessage *message);

/* "Alert", "Update" or "Cancel". */
const char *sbc_cap_type_name(SbcCapType type);

/* The first field of that name, in any case; or NULL. */
const SbcCapField *sbc_cap_find(SbcCapFields fields, const char *name);

/* Its value, or "". */
const char *sbc_cap_value(SbcCapFields fields, const char *name);

/* The same in a block, or else in its message. */
const SbcCapField *sbc_cap_info_field(const SbcCapInfo *info, const char *name);

/* Whether two messages say the same, however their files are laid out. */
bool sbc_cap_messages_equal(const SbcCapMessage *a, const SbcCapMessage *b);

/* Whether two blocks have the same shapes and geocodes. */
bool sbc_cap_same_area(const SbcCapInfo *a, const SbcCapInfo *b);
