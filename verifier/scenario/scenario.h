/* A message flow, read from text: docs/scenarios.md describes the language. scenario/wire.h turns
 * it into packets. All members may be changed in between. */
#pragma once

#include "base/arena.h"
#include "base/clock.h"
#include "net/address.h"
#include "s1ap/schema.h"
#include "sbcap/encode.h"

enum {
    SBC_SCENARIO_LEAST_MTU = 72, /* leaves four octets for data under IPv6 */
    SBC_SCENARIO_MOST_MTU = 65535,
};

typedef struct {
    const char *name;
    SbcParty party;
    SbcAddress address;
} SbcScenarioNode;

/* An association, which the CBC or the eNB opens. */
typedef struct {
    unsigned cbc, mme; /* nodes; an eNB takes the place of the CBC */
} SbcScenarioLink;

/* What the warning's content is made from. */
typedef struct {
    const char *text; /* NULL if the content was given as octets */
    const char *language;
    unsigned pages; /* to fill up to; 0 for no filler */
    int scheme;     /* -1 for one that suits the text and the language */
} SbcScenarioText;

/* It may be copied by assignment: what it points to is replaced, never changed. */
typedef struct {
    SbcTime time;      /* from the scenario's zero */
    unsigned from, to; /* nodes that have a link */
    SbcKind kind;
    /* NULL for SBc-AP. An S1AP message is held in the terms of SBc-AP until it is encoded: `kind`
     * and the ids of its fields are those of their twins. */
    const SbcMessageSpec *s1ap;
    SbcEnvelope envelope;
    const SbcEncodedIe *fields; /* in wire order */
    size_t field_count;
    const uint8_t *raw; /* if not NULL, the PDU in place of the envelope and the fields */
    size_t raw_size;
    bool aborts; /* it is no message, but the end of the association */

    SbcScenarioText text;
    unsigned alert;     /* counts the scenario's alerts, from 0 */
    int trigger;        /* the kind of message that an Error-Indication is about, or -1 */
    uint16_t broadcast; /* how often each cancelled cell has sent the alert */

    uint32_t ppid;
    unsigned mtu;
    bool lost;    /* the capture lacks its DATA chunks */
    bool unacked; /* no SACK follows it */
    unsigned line;
} SbcScenarioMessage;

/* What judging should give. A part that is not stated is NULL or 0. */
typedef struct {
    const char *verdict;
    const char *check;
    unsigned frame, option, iteration;
} SbcExpectation;

typedef struct {
    SbcArena *arena;
    GArray *nodes;    /* of SbcScenarioNode */
    GArray *links;    /* of SbcScenarioLink */
    GArray *messages; /* of SbcScenarioMessage, in the order of sending */
    SbcTime end;      /* of the capture; never before the last message, whatever it says */
    SbcPlmn plmn;     /* of places that name none */
    uint16_t port;    /* the MMEs' */
    bool handshake;   /* whether the capture shows the associations being opened */
    uint32_t seed;    /* of the SCTP tags, first TSNs and CBC ports: a hash of the statements */
    SbcExpectation expected;
} SbcScenario;

/* An error starts with `name` and the line. */
SbcScenario *sbc_scenario_parse(const char *name, const char *text, GError **error);
SbcScenario *sbc_scenario_read(const char *path, GError **error);

/* With no nodes and no messages. */
SbcScenario *sbc_scenario_new(void);

/* A copy to change. The original must outlast it. */
SbcScenario *sbc_scenario_copy(const SbcScenario *scenario);
void sbc_scenario_free(SbcScenario *scenario);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcScenario, sbc_scenario_free)

static inline SbcScenarioMessage *sbc_scenario_message(const SbcScenario *scenario, size_t index)
{
    return &g_array_index(scenario->messages, SbcScenarioMessage, index);
}

static inline SbcScenarioNode *sbc_scenario_node(const SbcScenario *scenario, size_t index)
{
    return &g_array_index(scenario->nodes, SbcScenarioNode, index);
}

/* Finds a node, or adds it. Its name starts with "cbc", "mme" or "enb". */
bool sbc_scenario_name_node(SbcScenario *scenario, const char *name, unsigned *node,
                            GError **error);

/* The index of the link between two nodes, in either order, or -1. */
int sbc_scenario_find_link(const SbcScenario *scenario, unsigned a, unsigned b);

/* Adds that link unless it exists. */
bool sbc_scenario_connect(SbcScenario *scenario, unsigned a, unsigned b, GError **error);

/* Applies words as on a message's line, such as "serial=0x4130 -tais". */
bool sbc_scenario_edit(SbcScenario *scenario, SbcScenarioMessage *message, const char *words,
                       GError **error);

/* The first field with that id, or NULL. */
const SbcEncodedIe *sbc_scenario_field(const SbcScenarioMessage *message, unsigned id);

/* Replaces `removed` fields from `index` on with `field`, or with nothing if that is NULL. */
void sbc_scenario_splice(SbcScenario *scenario, SbcScenarioMessage *message, size_t index,
                         size_t removed, const SbcEncodedIe *field);

/* Replaces the value of the field with the same id, or adds the field where the standard has it. */
void sbc_scenario_put(SbcScenario *scenario, SbcScenarioMessage *message,
                      const SbcEncodedIe *field);

/* The value of an IE that is a number, or -1. */
int64_t sbc_scenario_number(const SbcScenarioMessage *message, SbcIeId id);

/* The places of one kind in an IE, as a new array of SbcPlace that may be empty. */
GArray *sbc_scenario_places(const SbcScenarioMessage *message, SbcIeId id, SbcPlaceKind kind);

/* The message's PDU, or NULL. */
GBytes *sbc_scenario_encode(const SbcScenarioMessage *message, GError **error);
