#include "sbcap/faults.h"

#include "cbs/meaning.h"

enum {
    MOST_FINDINGS = 64, /* for one message; a failure is never left out for a warning */
};

typedef enum {
    ENVELOPE,
    DECODES,
    ONCE,
    ORDER,
    CRITICALITY,
    PLMN,
    MANDATORY,
    FOREIGN,
    CONTAINER,
    PAGES,
    READABLE,
    UNSPLIT,
    TRIGGER,
    SHAPES,
    IDENTIFIER,
    CONCURRENT,
    ETWS_ONLY,
    TIMING,
    WARNING_TYPE,
    SECURITY,
    WITH_SCHEME,
    DEFINED_SCHEME,
    ONE_SYSTEM,
    PROCEDURE,
    NOT_IGNORE,
    DEFINED_CAUSE,
    ACCEPTED_ONLY,
    NOT_EMPTY,
    LISTS,
    RULE_LIMIT,
} RuleId;

typedef struct {
    SbcIeSet ies;     /* that it can be about: the middle of the check id */
    const char *name; /* the last part of the check id */
    SbcResult result;
    SbcTopic topic;
    const char *says;
    const char *clause;
} Rule;

#define IE(name) SBC_BIT(SBC_IE_##name)
#define ANY_IE (~IE(NONE))
#define FOR_5GS                                                                                    \
    (IE(LIST_OF_5GS_TAIS) | IE(WARNING_AREA_LIST_5GS) | IE(GLOBAL_RAN_NODE_ID) |                   \
     IE(RAT_SELECTOR_5GS) | IE(TEST_FLAG_5GS))
#define UNKNOWN_TAS (IE(UNKNOWN_TRACKING_AREA_LIST) | IE(UNKNOWN_5GS_TRACKING_AREA_LIST))
#define FAILS(topic) SBC_FAIL, SBC_ABOUT_##topic
#define WARNS(topic) SBC_WARN, SBC_ABOUT_##topic

/* clang-format off */
static const Rule rules[RULE_LIMIT] = {
    [ENVELOPE] = { IE(NONE), "decodes", FAILS(ENCODING),
        "The message decodes", "TS 29.168 4.5.2" },
    [DECODES] = { ANY_IE, "decodes", FAILS(ENCODING),
        "The IE decodes", "TS 29.168 4.4.9" },
    [ONCE] = { ANY_IE, "repeated", FAILS(ENCODING),
        "No IE is repeated", "TS 29.168 4.4.1" },
    [ORDER] = { ANY_IE, "order", FAILS(ENCODING),
        "The IEs are in the standard's order", "TS 29.168 4.4.1" },
    [CRITICALITY] = { ANY_IE | IE(NONE), "criticality", FAILS(ENCODING),
        "The criticality is the assigned one", "TS 29.168 4.4.4" },
    [PLMN] = { ANY_IE, "plmn", FAILS(ENCODING),
        "Each MCC and MNC is decimal", "TS 36.413 9.2.3.8" },
    [MANDATORY] = { ANY_IE, "mandatory", FAILS(PRESENCE),
        "A mandatory IE is present", "TS 29.168 4.4.4" },
    [FOREIGN] = { ANY_IE | IE(NONE), "foreign", WARNS(PRESENCE),
        "The message holds only IEs defined for it", "TS 29.168 4.4.4" },
    [CONTAINER] = { IE(BROADCAST_EMPTY_AREA_LIST), "container", WARNS(ENCODING),
        "The IE is in the container assigned to it", "TS 29.168 4.4.4" },
    [PAGES] = { IE(WARNING_MESSAGE_CONTENT), "pages", FAILS(ENCODING),
        "The content is 1 to 15 pages of 82 octets", "TS 23.041 9.3.35" },
    [READABLE] = { IE(WARNING_MESSAGE_CONTENT), "readable", WARNS(VALUE),
        "The content can be read under its coding scheme", "TS 23.038 5" },
    [UNSPLIT] = { IE(WARNING_MESSAGE_CONTENT), "split", WARNS(VALUE),
        "No character is split over two pages, which a phone reads one by one", "TS 23.041 9.3.19" },
    [TRIGGER] = { IE(WARNING_MESSAGE_CONTENT), "alerts", WARNS(VALUE),
        "A geo-fencing trigger carries a list of alerts", "TS 23.041 9.1.3.4.2" },
    [SHAPES] = { IE(WARNING_AREA_COORDINATES), "decodes", FAILS(ENCODING),
        "The coordinates decode into polygons and circles", "TS 23.041 9.3.63" },
    [IDENTIFIER] = { IE(MESSAGE_IDENTIFIER), "forbidden", WARNS(VALUE),
        "The identifier is one that may be sent", "TS 23.041 9.4.1.2.2" },
    [CONCURRENT] = { IE(CONCURRENT_WARNING_MESSAGE_INDICATOR), "use", WARNS(PRESENCE),
        "The concurrent indicator is in every start but those for ETWS", "TS 23.041 9.3.32" },
    [ETWS_ONLY] = { IE(WARNING_TYPE), "use", WARNS(PRESENCE),
        "Only an ETWS alert has a Warning-Type", "TS 23.041 9.3.24" },
    [TIMING] = { IE(REPETITION_PERIOD), "valid", WARNS(VALUE),
        "Period and number of broadcasts are valid", "TS 29.168 4.4.5" },
    [WARNING_TYPE] = { IE(WARNING_TYPE), "valid", WARNS(VALUE),
        "The warning type is a defined one, and its last 7 bits are zero", "TS 23.041 9.3.24" },
    [SECURITY] = { IE(WARNING_SECURITY_INFORMATION), "use", WARNS(PRESENCE),
        "A CBC sends no security information", "TS 23.041 9.1.3.4.2" },
    [WITH_SCHEME] = { IE(DATA_CODING_SCHEME), "use", WARNS(PRESENCE),
        "Content comes with its coding scheme", "TS 23.041 9.2.16" },
    [DEFINED_SCHEME] = { IE(DATA_CODING_SCHEME), "valid", WARNS(VALUE),
        "The coding scheme is a defined one", "TS 23.038 5" },
    [ONE_SYSTEM] = { FOR_5GS, "use", WARNS(PRESENCE),
        "A request with an LTE area has no 5GS IEs", "TS 29.168 4.3.4.2.1" },
    [PROCEDURE] = { IE(CRITICALITY_DIAGNOSTICS), "procedure", WARNS(VALUE),
        "Only in an Error-Indication do the diagnostics name the procedure", "TS 29.168 4.3.4.3.3" },
    [NOT_IGNORE] = { IE(CRITICALITY_DIAGNOSTICS), "ignore", WARNS(VALUE),
        "The diagnostics list no IE whose criticality is ignore", "TS 29.168 4.3.4.3.3" },
    [DEFINED_CAUSE] = { IE(CAUSE), "valid", WARNS(VALUE),
        "The cause is a defined one", "TS 29.168 4.4.5" },
    [ACCEPTED_ONLY] = { UNKNOWN_TAS, "use", WARNS(PRESENCE),
        "Unknown tracking areas are listed only if the request is accepted", "TS 29.168 4.3.4.3.6" },
    [NOT_EMPTY] = { IE(NONE), "empty", WARNS(PRESENCE),
        "An Error-Indication has a Cause or diagnostics", "TS 29.168 4.3.3B.2" },
    [LISTS] = { IE(NONE), "lists", WARNS(PRESENCE),
        "An indication lists the cells that succeeded, or the eNBs that had none",
        "TS 29.168 4.3.4.2.5, 4.3.4.2.6" },
};
/* clang-format on */

typedef struct {
    SbcArena *arena;
    const SbcPdu *pdu;
    const SbcMessage *message;
    SbcFaults faults;
    GArray *findings; /* NULL until there is one */
} Audit;

#define CHECK_ID(rule, ie) "protocol.%s.%s", (ie) ? sbc_ie_name(ie) : "message", (rule)->name

static void *list_checks(G_GNUC_UNUSED void *unused)
{
    GPtrArray *ids = g_ptr_array_new();
    for (const Rule *rule = rules; rule < rules + RULE_LIMIT; rule++) {
        for (SbcIeId ie = SBC_IE_NONE; ie < SBC_IE_LIMIT; ie++) {
            if ((rule->ies & SBC_BIT(ie)) && (!ie || sbc_ie_name(ie)))
                g_ptr_array_add(ids, g_strdup_printf(CHECK_ID(rule, ie)));
        }
    }
    g_ptr_array_add(ids, NULL);
    return g_ptr_array_free(ids, FALSE);
}

const char *const *sbc_fault_checks(void)
{
    static GOnce once = G_ONCE_INIT;
    return g_once(&once, list_checks, NULL);
}

static G_GNUC_PRINTF(5, 6) void report(Audit *audit, RuleId id, SbcIeId ie, const char *expected,
                                       const char *format, ...)
{
    const Rule *rule = &rules[id];
    if (!audit->findings)
        audit->findings = g_array_new(FALSE, FALSE, sizeof(SbcFinding));
    if (audit->findings->len >= (rule->result == SBC_FAIL ? MOST_FINDINGS : MOST_FINDINGS / 2))
        return;
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *actual = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    SbcFinding finding = {
        .id = sbc_arena_printf(audit->arena, CHECK_ID(rule, ie)),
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

static void audit_content(Audit *audit, const SbcContent *content)
{
    const SbcIeId ie = SBC_IE_WARNING_MESSAGE_CONTENT;
    if (content->pages == 0) {
        audit->faults.broken |= SBC_BIT(ie);
        report(audit, PAGES, ie, "a page count, then 83 octets a page", "%s", content->why);
        return;
    }
    SbcAlphabet alphabet = sbc_scheme(content->scheme).alphabet;
    if (content->why)
        report(audit, READABLE, ie,
               sbc_arena_printf(audit->arena, "text in Data-Coding-Scheme 0x%02x (%s)",
                                content->scheme, sbc_alphabet_name(alphabet)),
               "%s", content->why);
    if (content->split_page)
        report(audit, UNSPLIT, ie, "each character on one page", "page %u ends with %s",
               content->split_page,
               alphabet == SBC_GSM7 ? "an escape, whose character begins the next"
                                    : "the first half of a surrogate pair");
    if (sbc_number(audit->message, SBC_IE_MESSAGE_IDENTIFIER) == SBC_TRIGGER_IDENTIFIER) {
        SbcTrigger trigger;
        g_autoptr(GString) why = g_string_new(NULL);
        if (!sbc_trigger_read(content->octets, content->size, &trigger, why))
            report(audit, TRIGGER, ie, "one page of identifiers and serial numbers", "%s",
                   why->str);
    }
}

static void audit_coordinates(Audit *audit, const SbcIe *ie)
{
    SbcCoordinates coordinates;
    g_autoptr(GString) why = g_string_new(NULL);
    if (!sbc_coordinates_read(ie->value->octets, ie->value->count, &coordinates, why))
        report(audit, SHAPES, ie->id, "the items of ATIS-0700041", "%s", why->str);
}

static void audit_value(Audit *audit, const SbcIe *ie)
{
    SbcIeSet bit = SBC_BIT(ie->id);
    if (ie->fault) {
        audit->faults.undecodable |= bit;
        report(audit, DECODES, ie->id, "a valid encoding", "%s", ie->fault);
    } else if (ie->invalid) {
        audit->faults.odd |= bit;
        report(audit, PLMN, ie->id, "a PLMN of digits 0 to 9",
               "a PLMN with other digits, in the octets %06x", (unsigned)ie->invalid->number);
    } else if (ie->id == SBC_IE_WARNING_MESSAGE_CONTENT && sbc_content(audit->message)) {
        audit_content(audit, sbc_content(audit->message));
    } else if (ie->id == SBC_IE_WARNING_AREA_COORDINATES && ie->value) {
        audit_coordinates(audit, ie);
    }
}

/* `last` is the IE that came before; the result is that for the next. */
static const SbcIeSpec *audit_place(Audit *audit, const SbcIe *ie, const SbcIeSpec *last)
{
    const SbcIeSpec *spec = sbc_ie_spec(audit->pdu->kind, ie->id);
    if (!spec) {
        report(audit, FOREIGN, ie->id, "absent", "present, in a %s",
               sbc_message_spec(audit->pdu->kind)->name);
        return last;
    }
    if (ie->criticality != spec->criticality)
        report(audit, CRITICALITY, ie->id, sbc_criticality_name(spec->criticality), "%s",
               sbc_criticality_name(ie->criticality));

    if (ie->extension != spec->extension) {
        /* The two indications carry this list in different containers, and senders mix them up. */
        bool tolerated = ie->id == SBC_IE_BROADCAST_EMPTY_AREA_LIST;
        static const char *const places[] = { "among the ordinary IEs", "as a protocol extension" };
        report(audit, tolerated ? CONTAINER : ORDER, ie->id, places[spec->extension], "%s",
               places[ie->extension]);
        return last;
    }
    if (last && spec < last)
        report(audit, ORDER, ie->id,
               sbc_arena_printf(audit->arena, "before %s", sbc_ie_name(last->id)), "after %s",
               sbc_ie_name(last->id));
    return spec;
}

static void audit_structure(Audit *audit)
{
    const SbcPdu *pdu = audit->pdu;
    const SbcMessageSpec *spec = sbc_message_spec(pdu->kind);
    if (pdu->fault)
        report(audit, ENVELOPE, SBC_IE_NONE, "a valid SBc-AP PDU", "%s", pdu->fault);
    if (pdu->kind == SBC_UNKNOWN_MESSAGE)
        return;
    if (pdu->criticality != spec->criticality && (pdu->ie_count || !pdu->fault))
        report(audit, CRITICALITY, SBC_IE_NONE, sbc_criticality_name(spec->criticality), "%s",
               sbc_criticality_name(pdu->criticality));

    SbcIeSet seen = 0;
    const SbcIeSpec *last = NULL;
    for (size_t i = 0; i < pdu->ie_count; i++) {
        const SbcIe *ie = &pdu->ies[i];
        if (!sbc_ie_name(ie->id)) {
            report(audit, FOREIGN, SBC_IE_NONE, "IEs that the standard defines",
                   "an IE with id %u and criticality %s", ie->id,
                   sbc_criticality_name(ie->criticality));
        } else if (seen & SBC_BIT(ie->id)) {
            report(audit, ONCE, ie->id, "once", "more than once");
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
            report(audit, MANDATORY, spec->ies[i].id, "present", "absent");
        }
    }
    audit->faults.broken |= audit->faults.undecodable;
    audit->faults.odd |= audit->faults.undecodable;
}

/* Reports each of the IEs that the message has. */
static void forbid(Audit *audit, RuleId id)
{
    for (SbcIeSet rest = audit->message->present & rules[id].ies; rest; rest &= rest - 1)
        report(audit, id, (SbcIeId)__builtin_ctzll(rest), "absent", "present");
}

static void audit_identifier(Audit *audit, unsigned number)
{
    const SbcIeId indicator = SBC_IE_CONCURRENT_WARNING_MESSAGE_INDICATOR;

    SbcIdentifier identifier = sbc_identifier(number);
    if (identifier.forbidden)
        report(audit, IDENTIFIER, SBC_IE_MESSAGE_IDENTIFIER, "an assigned identifier", "%u (%s)",
               number, identifier.name);
    if (audit->pdu->kind != SBC_START_REQUEST)
        return;
    if (identifier.etws)
        forbid(audit, CONCURRENT);
    else if (!sbc_has(audit->message, indicator) && !audit->pdu->fault)
        report(audit, CONCURRENT, indicator, "present", "absent, with identifier %u", number);
    if (!identifier.etws)
        forbid(audit, ETWS_ONLY);
}

static void audit_start(Audit *audit)
{
    const SbcMessage *message = audit->message;

    int64_t broadcasts = sbc_number(message, SBC_IE_NUMBER_OF_BROADCASTS_REQUESTED);
    if (sbc_period(message) == 0 && broadcasts > 1)
        report(audit, TIMING, SBC_IE_REPETITION_PERIOD, "a period above 0",
               "0 s, for %d broadcasts", (int)broadcasts);
    if (sbc_number(message, SBC_IE_REPETITION_PERIOD) == 4096)
        report(audit, TIMING, SBC_IE_REPETITION_PERIOD, "at most 4095 s", "4096 s");

    int64_t number = sbc_number(message, SBC_IE_WARNING_TYPE);
    if (number >= 0 && (!sbc_warning_type_name((unsigned)number) || (number & 0x7f))) {
        unsigned swapped = GUINT16_SWAP_LE_BE((uint16_t)number);
        bool explains = sbc_warning_type_name(swapped) && !(swapped & 0x7f);
        report(audit, WARNING_TYPE, SBC_IE_WARNING_TYPE, "type 0 to 4", "0x%04x%s",
               (unsigned)number, explains ? ", which would be valid with its octets swapped" : "");
    }

    forbid(audit, SECURITY);
    if (sbc_has(message, SBC_IE_WARNING_MESSAGE_CONTENT) &&
        !sbc_has(message, SBC_IE_DATA_CODING_SCHEME))
        report(audit, WITH_SCHEME, SBC_IE_DATA_CODING_SCHEME, "present", "absent");
    int64_t scheme = sbc_number(message, SBC_IE_DATA_CODING_SCHEME);
    if (scheme >= 0 && sbc_scheme((uint8_t)scheme).alphabet == SBC_RESERVED &&
        sbc_number(message, SBC_IE_MESSAGE_IDENTIFIER) != SBC_TRIGGER_IDENTIFIER)
        report(audit, DEFINED_SCHEME, SBC_IE_DATA_CODING_SCHEME, "a scheme that names an alphabet",
               "0x%02x, which is reserved", (unsigned)scheme);
}

static void audit_request(Audit *audit)
{
    const SbcIeSet for_lte = IE(LIST_OF_TAIS) | IE(WARNING_AREA_LIST) | IE(GLOBAL_ENB_ID);

    int64_t identifier = sbc_number(audit->message, SBC_IE_MESSAGE_IDENTIFIER);
    if (identifier >= 0)
        audit_identifier(audit, (unsigned)identifier);
    if (audit->message->present & for_lte)
        forbid(audit, ONE_SYSTEM);
}

static void audit_diagnostics(Audit *audit)
{
    const SbcIeId ie = SBC_IE_CRITICALITY_DIAGNOSTICS;
    SbcDiagnostics diagnostics;
    if (!sbc_has(audit->message, ie) ||
        !sbc_ie_diagnostics(sbc_pdu_find(audit->pdu, ie), &diagnostics))
        return;
    if (audit->pdu->kind != SBC_ERROR_INDICATION &&
        (diagnostics.procedure >= 0 || diagnostics.triggering_message >= 0))
        report(audit, PROCEDURE, ie, "neither procedureCode nor triggeringMessage",
               "%s, in a response",
               diagnostics.procedure >= 0 ? "procedureCode" : "triggeringMessage");
    for (size_t i = 0; i < diagnostics.item_count; i++) {
        if (diagnostics.items[i].criticality == SBC_IGNORE) {
            report(audit, NOT_IGNORE, ie, "criticality reject or notify",
                   "IE %u is listed with criticality ignore", diagnostics.items[i].id);
            break;
        }
    }
}

/* A response or an Error-Indication. */
static void audit_outcome(Audit *audit)
{
    int64_t cause = sbc_number(audit->message, SBC_IE_CAUSE);
    if (cause >= 0 && !sbc_cause_name((unsigned)cause))
        report(audit, DEFINED_CAUSE, SBC_IE_CAUSE, "a Cause of 0 to 18", "Cause %u",
               (unsigned)cause);
    if (cause > 0)
        forbid(audit, ACCEPTED_ONLY);
    if (audit->pdu->kind == SBC_ERROR_INDICATION && !audit->pdu->ie_count && !audit->pdu->fault)
        report(audit, NOT_EMPTY, SBC_IE_NONE, "at least one IE", "no IE");
    audit_diagnostics(audit);
}

static void audit_indication(Audit *audit)
{
    if (!(audit->message->present & ~SBC_REFERENCE_IES) && !audit->pdu->fault)
        report(audit, LISTS, SBC_IE_NONE,
               sbc_arena_printf(audit->arena, "%s or Broadcast-Empty-Area-List",
                                sbc_ie_name(sbc_cells_ie(audit->pdu->kind))),
               "no list at all, so no cell is known to have %s",
               audit->pdu->kind == SBC_START_INDICATION ? "started" : "stopped");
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
    if (pdu->kind == SBC_START_INDICATION || pdu->kind == SBC_STOP_INDICATION)
        audit_indication(&audit);

    message->faults = &none;
    if (audit.findings) {
        audit.faults.finding_count = audit.findings->len;
        audit.faults.findings =
            sbc_arena_copy(arena, audit.findings->data, audit.findings->len * sizeof(SbcFinding));
        message->faults = sbc_arena_copy(arena, &audit.faults, sizeof audit.faults);
        g_array_unref(audit.findings);
    }
}
