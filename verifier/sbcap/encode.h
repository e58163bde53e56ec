/* Builds SBc-AP PDUs, good or deliberately bad: any IEs, in the order in which they are added.
 *
 *     g_autoptr(SbcBuilder) builder = sbc_builder_new(SBC_STOP_REQUEST);
 *     sbc_build_number(builder, SBC_IE_MESSAGE_IDENTIFIER, 4370);
 *     sbc_build_number(builder, SBC_IE_SERIAL_NUMBER, 0x4010)->criticality = SBC_IGNORE;
 *     sbc_build_places(builder, SBC_IE_WARNING_AREA_LIST, SBC_CELLS, cells, 2);
 *     sbc_build_flag(builder, SBC_IE_SEND_STOP_WARNING_INDICATION);
 *     GBytes *pdu = sbc_builder_finish(builder, &error);
 *
 * A number or a count beyond its range is encoded as long as its field can hold it. What cannot be
 * encoded is reported by sbc_builder_finish(), so no other call needs checking. */
#pragma once

#include "per/envelope.h"
#include "sbcap/extract.h"
#include "sbcap/types.h"

typedef struct SbcBuilder SbcBuilder;

SbcBuilder *sbc_builder_new(SbcKind kind);
void sbc_builder_free(SbcBuilder *builder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcBuilder, sbc_builder_free)

/* The PDU's header. It starts as the standard has it for the kind, and may be changed. */
SbcEnvelope *sbc_builder_envelope(SbcBuilder *builder);

/* Each function below adds an IE, copies what it is given, and never returns NULL. The IE starts
 * with the criticality and the place that the message gives it (a stranger is an ordinary IE with
 * "ignore"), lasts as long as the builder, and may be changed. */

/* For an IE that is a number or at most 16 bits. */
SbcEncodedIe *sbc_build_number(SbcBuilder *builder, SbcIeId id, uint32_t number);
SbcEncodedIe *sbc_build_flag(SbcBuilder *builder, SbcIeId id);

/* For an octet string, such as Warning-Message-Content. */
SbcEncodedIe *sbc_build_string(SbcBuilder *builder, SbcIeId id, const uint8_t *octets, size_t size);

/* For a list of LTE places, a choice of such lists, or with a count of 1 Global-ENB-ID. */
SbcEncodedIe *sbc_build_places(SbcBuilder *builder, SbcIeId id, SbcPlaceKind kind,
                               const SbcPlace *places, size_t count);

typedef struct {
    SbcPlace cell;
    SbcPlaceKind listed_by; /* SBC_CELLS, or SBC_TAIS or SBC_EAIS to list it under `area` */
    SbcPlace area;
    uint16_t broadcasts; /* for a cancelled cell */
} SbcReportedCell;

/* For Broadcast-Scheduled-Area-List and Broadcast-Cancelled-Area-List. Neighbours that have the
 * same area are listed together. */
SbcEncodedIe *sbc_build_report(SbcBuilder *builder, SbcIeId id, const SbcReportedCell *cells,
                               size_t count);

SbcEncodedIe *sbc_build_diagnostics(SbcBuilder *builder, const SbcDiagnostics *diagnostics);

/* Any value, decoded or made with per/compose.h. Its type need not be that of the id. */
SbcEncodedIe *sbc_build_value(SbcBuilder *builder, unsigned id, const SbcValue *value);

/* Any octets as the encoded value of any id. */
SbcEncodedIe *sbc_build_raw(SbcBuilder *builder, unsigned id, const uint8_t *octets, size_t size);

/* A decoded IE as it was: from its value if it has one, otherwise from its octets. */
SbcEncodedIe *sbc_build_copy(SbcBuilder *builder, const SbcIe *ie);

/* The PDU, or NULL. The builder may be changed and finished again. */
GBytes *sbc_builder_finish(SbcBuilder *builder, GError **error);

/* Encodes a decoded PDU again, without what the decoder skipped. */
GBytes *sbc_encode(const SbcPdu *pdu, GError **error);
