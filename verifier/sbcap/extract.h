/* What decoded IEs hold, as plain C values. An IE that is NULL or faulty holds nothing. */
#pragma once

#include "cbs/content.h"
#include "sbcap/pdu.h"

/* Appends each LTE place in the IE, in wire order and at any depth, to the array of SbcPlace for
 * its kind. A NULL array leaves that kind out. */
void sbc_ie_places(const SbcIe *ie, GArray *const places[SBC_PLACE_KINDS]);

typedef struct {
    SbcPlace cell;
    unsigned broadcasts;
} SbcCellCount;

/* Appends an SbcCellCount for each cancelled LTE cell in the IE, at any depth. */
void sbc_ie_counts(const SbcIe *ie, GArray *counts);

/* A Warning-Message-Content of the PDU, ready for sbc_content_read(). */
SbcCoded sbc_pdu_coded(const SbcPdu *pdu, const SbcValue *content);

typedef enum {
    SBC_NOT_UNDERSTOOD,
    SBC_MISSING,
    SBC_OTHER_ERROR, /* an extension of the enumeration */
} SbcTypeOfError;

typedef struct {
    uint16_t id;
    SbcCriticality criticality;
    SbcTypeOfError type;
} SbcDiagnosis;

/* Criticality-Diagnostics. An absent member is -1. */
typedef struct {
    int procedure;
    int triggering_message;
    int procedure_criticality;
    size_t item_count;
    SbcDiagnosis items[256];
} SbcDiagnostics;

bool sbc_ie_diagnostics(const SbcIe *ie, SbcDiagnostics *diagnostics);
