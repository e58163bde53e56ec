/* What is kept of a decoded message: far smaller than its tree, and quick to compare. */
#pragma once

#include "cbs/coordinates.h"
#include "cbs/trigger.h"
#include "sbcap/extract.h"
#include "sbcap/finding.h"
#include "sbcap/set.h"

/* A bit for each IE id. */
typedef uint64_t SbcIeSet;
#define SBC_BIT(ie) (UINT64_C(1) << (ie))
#define SBC_REFERENCE_IES (SBC_BIT(SBC_IE_MESSAGE_IDENTIFIER) | SBC_BIT(SBC_IE_SERIAL_NUMBER))

/* Exactly one of `text`, `why` and `unread` is set. The last two are reasons, in words. */
typedef struct {
    const uint8_t *octets;
    const char *text;   /* the likeliest reading: compare it with sbc_content_says() */
    const char *why;    /* it cannot be read under its scheme, which is the sender's fault */
    const char *unread; /* it is not text that we read, and may well be right */
    uint16_t size;
    uint8_t pages;
    uint8_t split_page; /* the first, from 1, that ends in the middle of a character; or 0 */
    uint8_t scheme;     /* of a text */
    char language[3];
} SbcContent;

/* One IE's value. `data` is its places, an SbcContent, a string's octets, or else its encoding. */
typedef struct {
    const void *data;
    uint32_t size;
    union {
        uint32_t number;
        struct {
            uint16_t place_kind;
            uint16_t tai_count; /* in a report: its TAIs, which follow its cells in `data` */
        };
        struct {
            unsigned id : 16, criticality : 2, type : 2; /* of the first item */
            unsigned count : 9;
        } diagnosis;
    };
} SbcItem;

/* What is wrong with a message in itself, whatever the case. */
typedef struct {
    SbcIeSet undecodable;
    SbcIeSet odd;    /* those, and IEs with an invalid PLMN */
    SbcIeSet broken; /* IEs with no value to judge: undecodable, or mandatory and missing */
    const SbcFinding *findings;
    size_t finding_count;
} SbcFaults;

typedef struct {
    SbcKind kind;
    uint32_t reference; /* the identifier in the upper half, the serial number in the lower */
    SbcIeSet present;
    const SbcItem *items; /* one for each IE that is present, by rising id */
    const SbcFaults *faults;
} SbcMessage;

/* The IE that lists the cells of that message, or SBC_IE_NONE. */
SbcIeId sbc_cells_ie(SbcKind kind);

/* Whether the IE's value is a set of LTE places. */
bool sbc_ie_lists_places(SbcIeId ie);

/* Written out, as the built-in is a call unless the processor is known to have the instruction. */
static inline size_t sbc_ie_count(SbcIeSet ies)
{
    ies -= ies >> 1 & UINT64_C(0x5555555555555555);
    ies = (ies & UINT64_C(0x3333333333333333)) + (ies >> 2 & UINT64_C(0x3333333333333333));
    return ((ies + (ies >> 4)) & UINT64_C(0x0f0f0f0f0f0f0f0f)) * UINT64_C(0x0101010101010101) >> 56;
}

static inline bool sbc_has(const SbcMessage *message, SbcIeId ie)
{
    return message->present & SBC_BIT(ie);
}

/* NULL if the IE is absent or broken. */
static inline const SbcItem *sbc_item(const SbcMessage *message, SbcIeId ie)
{
    if (!(message->present & ~message->faults->broken & SBC_BIT(ie)))
        return NULL;
    return &message->items[sbc_ie_count(message->present & (SBC_BIT(ie) - 1))];
}

/* -1 if the IE is absent or broken. */
static inline int64_t sbc_number(const SbcMessage *message, SbcIeId ie)
{
    const SbcItem *item = sbc_item(message, ie);
    return item ? (int64_t)item->number : -1;
}

/* The places of an IE that lists some. */
static inline SbcSet sbc_places(const SbcMessage *message, SbcIeId ie)
{
    const SbcItem *item = sbc_item(message, ie);
    return item ? (SbcSet){ item->data, item->size, item->place_kind }
                : (SbcSet){ .kind = SBC_SET_ABSENT };
}

static inline const SbcContent *sbc_content(const SbcMessage *message)
{
    const SbcItem *item = sbc_item(message, SBC_IE_WARNING_MESSAGE_CONTENT);
    return item ? item->data : NULL;
}

static inline bool sbc_has_reference(const SbcMessage *message)
{
    return (message->present & ~message->faults->broken & SBC_REFERENCE_IES) == SBC_REFERENCE_IES;
}

/* The extended period if there is one, else the plain one; -1 if there is none. */
int64_t sbc_period(const SbcMessage *message);

/* The ISO 639-1 code that the scheme or the text's prefix gives, or NULL. */
const char *sbc_language(const SbcMessage *message);

/* Whether the content is that text. A page may end in CRs that could be text or padding, and then
 * either reading will do. False if the content is not text. */
bool sbc_content_says(const SbcContent *content, const char *text);

/* Whether both are text, and can be read as the same. */
bool sbc_contents_agree(const SbcContent *a, const SbcContent *b);

/* False if Warning-Area-Coordinates is absent or does not decode. */
bool sbc_coordinates(const SbcMessage *message, SbcCoordinates *coordinates);

/* The TAIs under which a start or stop indication groups its cells; SBC_SET_ABSENT if none. */
SbcSet sbc_reported_tais(const SbcMessage *message);

/* Whether the IE is absent from both or has one value in both. Lists compare as sets. */
bool sbc_same_ie(const SbcMessage *a, const SbcMessage *b, SbcIeId ie);
