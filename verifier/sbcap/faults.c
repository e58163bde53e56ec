#include "sbcap/faults.h"

#include "cbs/content.h"
#include "cbs/meaning.h"

enum {
    MOST_FINDINGS = 64, /* for one message; a failure is never left out for a warning */
};

typedef struct {
    const char *name; /* the last part of the check id */
    SbcResult result;
    SbcTopic topic;
    const char *says;
    const char *clause;
} Rule;

typedef struct {
    SbcArena *arena;
    const SbcPdu *pdu;
    const SbcMessage *message;
    SbcFaults faults;
    GArray *findings; /* NULL until there is one */
} Audit;

#define FAILS(name, says, clause)                                                                  \
    {                                                                                              \
        name, SBC_FAIL, SBC_ABOUT_ENCODING, says, clause                                           \
    }
#define WARNS(name, topic, says, clause)                                                           \
    {                                                                                              \
        name, SBC_WARN, SBC_ABOUT_##topic, says, clause                                            \
    }

static const Rule envelope = FAILS("decodes", "The message decodes", "TS 29.168 4.5.2");
static const Rule decodes = FAILS("decodes", "The IE decodes", "TS 29.168 4.4.9");
static const Rule once = FAILS("repeated", "No IE is repeated", "TS 29.168 4.4.1");
static const Rule order = FAILS("order", "The IEs are in the standard's order", "TS 29.168 4.4.1");
static const Rule criticality =
    FAILS("criticality", "The criticality is the assigned one", "TS 29.168 4.4.4");
static const Rule plmn = FAILS("plmn", "Each MCC and MNC is decimal", "TS 36.413 9.2.3.8");
static const Rule pages =
    FAILS("pages", "The content is 1 to 15 pages of 82 octets", "TS 23.041 9.3.35");
static const Rule mandatory = { "mandatory", SBC_FAIL, SBC_ABOUT_PRESENCE,
                                "A mandatory IE is present", "TS 29.168 4.4.4" };
static const Rule foreign =
    WARNS("foreign", PRESENCE, "The message holds only IEs defined for it", "TS 29.168 4.4.4");
static const Rule container =
    WARNS("container", ENCODING, "The IE is in the container assigned to it", "TS 29.168 4.4.4");

static G_GNUC_PRINTF(5, 6) void report(Audit *audit, const Rule *rule, SbcIeId ie,
                                       const char *expected, const char *format, ...)
{
    if (!audit->findings)
        audit->findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    if (audit->findings->len >= (rule->result == SBC_FAIL ? MOST_FINDINGS : MOST_FINDINGS / 2))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *actual = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    SbcFinding finding = {
        .id = sbc_arena_printf(audit->arena, "protocol.%s.%s", ie ? sbc_ie_name(ie) : "message",
                               rule->name),
        .says = rule->says,
        .expected = expected,
        .actual = sbc_arena_strdup(audit->arena, actual),
        .source = rule->clause,
        .result = rule->result,
        .topic = rule->topic,
        .ie = ie,
    };
    g_array_append_val(audit->findings, finding);
}

static void audit_value(Audit *audit, const SbcIe *ie)
{
    SbcIeSet bit = SBC_BIT(ie->id);
    if (ie->fault) {
        audit->faults.undecodable |= bit;
        report(audit, &decodes, ie->id, "a valid encoding", "%s", ie->fault);
    } else if (ie->invalid) {
        audit->faults.odd |= bit;
        report(audit, &plmn, ie->id, "a valid PLMN", "the octets %06x",
               (unsigned)ie->invalid->number);
    } else if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT) {
        const SbcContent *content = sbc_content(audit->message);
        if (content && content->pages == 0) {
            g_autoptr(GString) why = g_string_new(NULL);
            sbc_content_pages(content->octets, content->size, why);
            audit->faults.broken |= bit;
            report(audit, &pages, ie->id, "a page count, then 83 octets a page", "%s", why->str);
        }
    }
}

/* `last` is the IE that came before; the result is that for the next. */
static const SbcIeSpec *audit_place(Audit *audit, const SbcIe *ie, const SbcIeSpec *last)
{
    const SbcIeSpec *spec = sbc_ie_spec(audit->pdu->kind, ie->id);
    if (!spec) {
        report(audit, &foreign, ie->id, "absent", "present");
        return last;
    }
    if (ie->criticality != spec->criticality)
        report(audit, &criticality, ie->id, sbc_criticality_name(spec->criticality), "%s",
               sbc_criticality_name(ie->criticality));

    if (ie->extension != spec->extension) {
        /* The two indications carry this list in different containers, and senders mix them up. */
        bool tolerated = ie->id == SBC_IE_BROADCAST_EMPTY_AREA_LIST;
        static const char *const places[] = { "among the ordinary IEs", "as a protocol extension" };
        report(audit, tolerated ? &container : &order, ie->id, places[spec->extension], "%s",
               places[ie->extension]);
        return last;
    }
    if (last && spec < last)
        report(audit, &order, ie->id,
               sbc_arena_printf(audit->arena, "before %s", sbc_ie_name(last->id)), "after it");
    return spec;
}

static void audit_structure(Audit *audit)
{
    const SbcPdu *pdu = audit->pdu;
    const SbcMessageSpec *spec = sbc_message_spec(pdu->kind);
    if (pdu->fault)
        report(audit, &envelope, SBC_IE_NONE, "a valid SBc-AP PDU", "%s", pdu->fault);
    if (pdu->kind == SBC_UNKNOWN_MESSAGE)
        return;
    if (pdu->criticality != spec->criticality && (pdu->ie_count || !pdu->fault))
        report(audit, &criticality, SBC_IE_NONE, sbc_criticality_name(spec->criticality), "%s",
               sbc_criticality_name(pdu->criticality));

    SbcIeSet seen = 0;
    const SbcIeSpec *last = NULL;
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        if (!sbc_ie_name(ie->id)) {
            report(audit, &foreign, SBC_IE_NONE, "known IEs", "id %u, with criticality %s", ie->id,
                   sbc_criticality_name(ie->criticality));
        } else if (seen & SBC_BIT(ie->id)) {
            report(audit, &once, ie->id, "once", "more than once");
        } else {
            seen |= SBC_BIT(ie->id);
            audit_value(audit, ie);
            last = audit_place(audit, ie, last);
        }
    }

    if (pdu->fault) /* what was not read may have been there */
        audit->faults.broken |= ~seen;
    for (size_t i = 0; !pdu->fault && i < spec->ie_count; i++) {
        if (spec->ies[i].mandatory && !(seen & SBC_BIT(spec->ies[i].id))) {
            audit->faults.broken |= SBC_BIT(spec->ies[i].id);
            report(audit, &mandatory, spec->ies[i].id, "present", "absent");
        }
    }
    audit->faults.broken |= audit->faults.undecodable;
    audit->faults.odd |= audit->faults.undecodable;
}

static void forbid(Audit *audit, const Rule *rule, SbcIeId ie)
{
    if (sbc_has(audit->message, ie))
        report(audit, rule, ie, "absent", "present");
}

static void audit_identifier(Audit *audit, unsigned number)
{
    static const Rule allowed =
        WARNS("forbidden", VALUE, "The identifier is one that may be sent", "TS 23.041 9.4.1.2.2");
    static const Rule concurrent =
        WARNS("use", PRESENCE, "The concurrent indicator is in every start but those for ETWS",
              "TS 23.041 9.3.32");
    static const Rule etws_only =
        WARNS("use", PRESENCE, "Only an ETWS alert has a Warning-Type", "TS 23.041 9.3.24");
    const SbcIeId indicator = SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR;

    SbcIdentifier identifier = sbc_identifier(number);
    if (identifier.forbidden)
        report(audit, &allowed, SBC_IE_MESSAGE_IDENTIFIER, "an assigned identifier", "%u", number);
    if (audit->pdu->kind != SBC_START_REQUEST)
        return;
    if (identifier.etws)
        forbid(audit, &concurrent, indicator);
    else if (!sbc_has(audit->message, indicator) && !audit->pdu->fault)
        report(audit, &concurrent, indicator, "present", "absent");
    if (!identifier.etws)
        forbid(audit, &etws_only, SBC_IE_WARNING_TYPE);
}

static void audit_start(Audit *audit)
{
    static const Rule timing =
        WARNS("valid", VALUE, "Period and number of broadcasts are valid", "TS 29.168 4.4.5");
    static const Rule type = WARNS("valid", VALUE,
                                   "The warning type is a defined one, and its "
                                   "last 7 bits are zero",
                                   "TS 23.041 9.3.24");
    static const Rule security =
        WARNS("use", PRESENCE, "A CBC sends no security information", "TS 23.041 9.1.3.4.2");
    static const Rule scheme =
        WARNS("use", PRESENCE, "Content comes with its coding scheme", "TS 23.041 9.2.16");
    const SbcMessage *message = audit->message;

    int64_t broadcasts = sbc_number(message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (sbc_period(message) == 0 && broadcasts > 1)
        report(audit, &timing, SBC_IE_REPETITION_PERIOD, "a period above 0",
               "0 s, for %d broadcasts", (int)broadcasts);
    if (sbc_number(message, SBC_IE_REPETITION_PERIOD) == 4096)
        report(audit, &timing, SBC_IE_REPETITION_PERIOD, "at most 4095 s", "4096 s");

    int64_t number = sbc_number(message, SBC_IE_WARNING_TYPE);
    if (number >= 0 && (!sbc_warning_type_name((unsigned)number) || (number & 0x7f))) {
        unsigned swapped = GUINT16_SWAP_LE_BE((uint16_t)number);
        bool explains = sbc_warning_type_name(swapped) && !(swapped & 0x7f);
        report(audit, &type, SBC_IE_WARNING_TYPE, "type 0 to 4", "0x%04x%s", (unsigned)number,
               explains ? ", which would be valid with its octets swapped" : "");
    }

    forbid(audit, &security, SBC_IE_WARNING_SECURITY_INFORMATION);
    if (sbc_has(message, SBC_IE_WARNING_MESSAGE_CONTENT) &&
        !sbc_has(message, SBC_IE_DATA_CODING_SCHEME))
        report(audit, &scheme, SBC_IE_DATA_CODING_SCHEME, "present", "absent");
}

static void audit_request(Audit *audit)
{
    static const Rule one_system =
        WARNS("use", PRESENCE, "A request with an LTE area has no 5GS IEs", "TS 29.168 4.3.4.2.1");
    static const SbcIeId for_5gs[] = { SBC_IE_LIST_OF_5GS_TAIS, SBC_IE_WARNING_AREA_LIST_5GS,
                                       SBC_IE_GLOBAL_RAN_NODE_ID, SBC_IE_RAT_SELECTOR_5GS,
                                       SBC_IE_TEST_FLAG_5GS };
    const SbcIeSet for_lte = SBC_BIT(SBC_IE_LIST_OF_TAIS) | SBC_BIT(SBC_IE_WARNING_AREA_LIST) |
                             SBC_BIT(SBC_IE_GLOBAL_ENB_ID);

    int64_t identifier = sbc_number(audit->message, SBC_IE_MESSAGE_IDENTIFIER);
    if (identifier >= 0)
        audit_identifier(audit, (unsigned)identifier);
    for (size_t i = 0; (audit->message->present & for_lte) && i < G_N_ELEMENTS(for_5gs); i++)
        forbid(audit, &one_system, for_5gs[i]);
}

static void audit_diagnostics(Audit *audit)
{
    static const Rule procedure = WARNS("procedure", VALUE,
                                        "Only in an Error-Indication do the "
                                        "diagnostics name the procedure",
                                        "TS 29.168 4.3.4.3.3");
    static const Rule not_ignore = WARNS("ignore", VALUE,
                                         "The diagnostics list no IE whose "
                                         "criticality is ignore",
                                         "TS 29.168 4.3.4.3.3");
    const SbcIeId ie = SBC_IE_CRITICALITY_DIAGNOSTICS;
    SbcDiagnostics diagnostics;
    if (!sbc_has(audit->message, ie) ||
        !sbc_ie_diagnostics(sbc_pdu_find(audit->pdu, ie), &diagnostics))
        return;
    if (audit->pdu->kind != SBC_ERROR_INDICATION &&
        (diagnostics.procedure >= 0 || diagnostics.triggering_message >= 0))
        report(audit, &procedure, ie, "no procedureCode or triggeringMessage", "present");
    for (size_t i = 0; i < diagnostics.item_count; i++) {
        if (diagnostics.items[i].criticality == SBC_IGNORE) {
            report(audit, &not_ignore, ie, "reject or notify", "ignore");
            break;
        }
    }
}

/* A response or an Error-Indication. */
static void audit_outcome(Audit *audit)
{
    static const Rule defined =
        WARNS("valid", VALUE, "The cause is a defined one", "TS 29.168 4.4.5");
    static const Rule accepted_only = WARNS("use", PRESENCE,
                                            "Unknown tracking areas are listed "
                                            "only with Cause 0",
                                            "TS 29.168 4.3.4.3.6");
    static const Rule not_empty = WARNS("empty", PRESENCE,
                                        "An Error-Indication has a Cause or "
                                        "diagnostics",
                                        "TS 29.168 4.3.3B.2");

    int64_t cause = sbc_number(audit->message, SBC_IE_CAUSE);
    if (cause >= 0 && !sbc_cause_name((unsigned)cause))
        report(audit, &defined, SBC_IE_CAUSE, "0 to 18", "%u", (unsigned)cause);
    if (cause > 0) {
        forbid(audit, &accepted_only, SBC_IE_UNKNOWN_TRACKING_AREA_LIST);
        forbid(audit, &accepted_only, SBC_IE_UNKNOWN_5GS_TRACKING_AREA_LIST);
    }
    if (audit->pdu->kind == SBC_ERROR_INDICATION && !audit->pdu->ie_count && !audit->pdu->fault)
        report(audit, &not_empty, SBC_IE_NONE, "at least one IE", "none");
    audit_diagnostics(audit);
}

void sbc_find_faults(SbcArena *arena, const SbcPdu *pdu, SbcMessage *message)
{
    static const SbcFaults none;
    Audit audit = { .arena = arena, .pdu = pdu, .message = message };
    message->faults = &audit.faults;
    audit_structure(&audit);
    if (pdu->kind == SBC_START_REQUEST || pdu->kind == SBC_STOP_REQUEST)
        audit_request(&audit);
    if (pdu->kind == SBC_START_REQUEST)
        audit_start(&audit);
    if (sbc_message_spec(pdu->kind)->response || pdu->kind == SBC_ERROR_INDICATION)
        audit_outcome(&audit);

    message->faults = &none;
    if (audit.findings) {
        audit.faults.finding_count = audit.findings->len;
        audit.faults.findings =
            sbc_arena_copy(arena, audit.findings->data, audit.findings->len * sizeof(SbcFinding));
        message->faults = sbc_arena_copy(arena, &audit.faults, sizeof audit.faults);
        g_array_unref(audit.findings);
    }
}
