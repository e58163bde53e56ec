/* Neither protocol says which S1 address is which MME, or which request another one forwards. Both
 * are told from what the messages hold. */
#include "base/order.h"
#include "trace/evidence.h"
#include "trace/s1_stages.h"

/* Two interfaces may be captured a little out of step. */
#define SKEW (SBC_SECOND / 10)
#define SHARED_ADDRESS (UINT64_C(1) << 48) /* in votes */

enum {
    OLD_CANDIDATES = 8, /* that are tried beyond the timeout */
    VOTERS = 256,       /* of each S1 address, spread over the capture */
};

/* What an MME gets or sends of one kind: all of it, or that under one reference. */
typedef struct {
    uint32_t mme;
    SbcKind kind;
    int64_t reference; /* -1 for any */
    SbcEvents events;
} Shelf;

typedef struct {
    SbcS1Trace *s1;
    SbcTime timeout;
    GHashTable *shelves;
    GArray *mmes; /* uint32_t: their nodes */
} Linker;

static guint hash_shelf(gconstpointer key)
{
    const Shelf *shelf = key;
    return ((guint)shelf->reference * 31 + shelf->mme) * 31 + shelf->kind;
}

static gboolean same_shelf(gconstpointer a, gconstpointer b)
{
    const Shelf *x = a, *y = b;
    return x->mme == y->mme && x->kind == y->kind && x->reference == y->reference;
}

static SbcEvents shelved(const Linker *linker, uint32_t mme, SbcKind kind, int64_t reference)
{
    const Shelf *shelf =
        g_hash_table_lookup(linker->shelves, &(Shelf){ mme, kind, reference, { 0 } });
    return shelf ? shelf->events : (SbcEvents){ 0 };
}

static void shelve(const Linker *linker, SbcEvent *event, int64_t reference)
{
    Shelf key = { event->pair->mme, event->kind, reference, { 0 } };
    Shelf *shelf = g_hash_table_lookup(linker->shelves, &key);
    if (!shelf) {
        shelf = sbc_arena_copy(linker->s1->arena, &key, sizeof key);
        g_hash_table_add(linker->shelves, shelf);
    }
    sbc_events_add(linker->s1->arena, &shelf->events, event);
}

/* How many of the events are not after that time. */
static size_t count_until(SbcEvents events, SbcTime time)
{
    return SBC_BISECT(i, events.count, events.items[i]->time <= time);
}

static void add_to(const SbcS1Trace *s1, GPtrArray **list, gpointer item)
{
    if (!*list)
        g_ptr_array_add(s1->lists, *list = g_ptr_array_new());
    g_ptr_array_add(*list, item);
}

/* ---- Requests whose indications run together ---- */

static bool awaits_indications(const SbcEvent *request, const SbcEvent *now)
{
    SbcEvents indications = request->as_request->indications;
    if (indications.count)
        return indications.items[indications.count - 1]->position > now->position ||
               now->time - request->time < SKEW;
    return sbc_asks_for_indications(request) && !sbc_is_refused(request);
}

static void shelve_events(const Linker *linker)
{
    SbcS1Trace *s1 = linker->s1;
    for (size_t i = 0; i < s1->trace->events.count; i++) {
        SbcEvent *event = s1->trace->events.items[i];
        if (event->kind == SBC_RESTART_INDICATION || event->kind == SBC_FAILURE_INDICATION)
            shelve(linker, event, -1);
        if (!event->as_request || event->as_request->original)
            continue;
        shelve(linker, event, -1);
        if (!sbc_has_reference(event->message))
            continue;
        SbcEvents before =
            shelved(linker, event->pair->mme, event->kind, event->message->reference);
        const SbcEvent *last = before.count ? before.items[before.count - 1] : NULL;
        if (last && last->pair == event->pair && awaits_indications(last, event)) {
            s1->links[last->position].later = event;
            s1->links[event->position].earlier = last;
        }
        shelve(linker, event, event->message->reference);
    }
}

/* ---- Which request it forwards ---- */

static bool is_addressed(const SbcEvent *request, const SbcS1Event *forward)
{
    const SbcEnb *enb = forward->enb;
    SbcSet named = sbc_places(request->message, SBC_IE_GLOBAL_ENB_ID);
    if (named.count && enb->owns.count)
        return sbc_set_has(enb->owns, named.items[0]);
    return !sbc_enb_is_outside(enb, sbc_places(request->message, SBC_IE_LIST_OF_TAIS),
                               request->time, forward->wire->time);
}

/* Each outweighs those below it together. */
enum {
    ADDRESSED = 1,
    NOT_YET_FORWARDED = 2, /* though it was refused, or as well as AWAITED */
    FAITHFUL = 4,
    AWAITED = 8,
    TIMELY = 16,
    PERFECT = 31,
};

static unsigned fit(const Linker *linker, const SbcEvent *request, const SbcS1Event *forward)
{
    unsigned score = is_addressed(request, forward) ? ADDRESSED : 0;
    if (score && forward->wire->time - request->time <= linker->timeout)
        score |= TIMELY;
    if (!sbc_s1_forward(linker->s1, request, forward->enb))
        score |= NOT_YET_FORWARDED | (sbc_is_refused(request) ? 0 : AWAITED);
    return sbc_s1_changes(forward->message, request->message) ? score : score | FAITHFUL;
}

typedef struct {
    const SbcEvent *request;
    unsigned score;
} Origin;

/* Of equals the latest, but one that comes before the S1AP request if there is any. */
static Origin best_of(const Linker *linker, const SbcS1Event *forward, SbcEvents requests,
                      bool only_addressed)
{
    Origin best = { 0 };
    bool is_final = false;
    for (size_t i = count_until(requests, forward->wire->time + SKEW), old = 0;
         i-- > 0 && old < OLD_CANDIDATES && !(is_final && best.score == PERFECT);) {
        const SbcEvent *request = requests.items[i];
        old += forward->wire->time - request->time > linker->timeout;
        if (only_addressed && !is_addressed(request, forward))
            continue;
        unsigned score = fit(linker, request, forward);
        if (!best.request || score > best.score || (score == best.score && !is_final)) {
            best = (Origin){ request, score };
            is_final = sbc_frame(request) < sbc_s1_frame(forward);
        }
    }
    return best;
}

/* After a power cut thousands of reloads are under way, so those for other eNBs are weighed last.
 */
static Origin same_reference(const Linker *linker, const SbcS1Event *forward, uint32_t mme)
{
    const SbcMessage *got = &forward->message->twin;
    SbcEvents requests =
        sbc_has_reference(got) ? shelved(linker, mme, got->kind, got->reference) : (SbcEvents){ 0 };
    Origin best = best_of(linker, forward, requests, true);
    return best.score & TIMELY ? best : best_of(linker, forward, requests, false);
}

/* A request of late that the eNB has not had, and that this may be under a wrong reference. */
static const SbcEvent *other_reference(const Linker *linker, const SbcS1Event *forward,
                                       uint32_t mme)
{
    const SbcMessage *got = &forward->message->twin;
    SbcEvents requests = shelved(linker, mme, got->kind, -1);
    Origin best = { 0 };
    for (size_t i = linker->s1->is_window ? 0 : count_until(requests, forward->wire->time);
         i-- > 0 && forward->wire->time - requests.items[i]->time <= linker->timeout;) {
        const SbcEvent *request = requests.items[i];
        SbcIeSet changes = sbc_s1_changes(forward->message, request->message);
        bool shares_half = (changes & SBC_REFERENCE_IES) != SBC_REFERENCE_IES;
        bool shares_rest = !(changes & ~SBC_REFERENCE_IES);
        unsigned score = 2U * shares_rest + shares_half;
        if ((shares_half || (shares_rest && got->kind == SBC_START_REQUEST)) &&
            score > best.score && fit(linker, request, forward) & AWAITED)
            best = (Origin){ request, score };
    }
    return best.request;
}

/* One that differs may forward a request that the capture lacks. */
static void link_forward(const Linker *linker, SbcS1Event *forward, const SbcEvent *request)
{
    SbcTime time = forward->wire->time;
    if (sbc_s1_changes(forward->message, request->message) &&
        sbc_find_loss(request->pair, SBC_CBC, time - linker->timeout, time))
        return;
    forward->twin = request;
    if (forward->response)
        forward->response->twin = request;
    if (!g_hash_table_contains(linker->s1->forwarded, forward))
        g_hash_table_add(linker->s1->forwarded, forward);
}

/* Those that an eNB awaits come first, so that no other message is taken for them. */
static void link_forwards(const Linker *linker, bool awaited)
{
    const SbcS1Trace *s1 = linker->s1;
    for (SbcS1Event *event = s1->events; event < s1->events + s1->event_count; event++) {
        if (!sbc_s1_is_request(event) || event->twin || event->enb->mme == SBC_UNTIED)
            continue;
        Origin origin = same_reference(linker, event, event->enb->mme);
        if (awaited && (~origin.score & (AWAITED | TIMELY)))
            continue;
        const SbcEvent *other =
            awaited || !(~origin.score & (NOT_YET_FORWARDED | TIMELY | FAITHFUL))
                ? NULL
                : other_reference(linker, event, event->enb->mme);
        /* One that the eNB had long ago does not explain another that differs. */
        if (other || origin.score & (TIMELY | NOT_YET_FORWARDED | FAITHFUL))
            link_forward(linker, event, other ? other : origin.request);
    }
}

/* ---- Which indication it relays ---- */

/* The first that is `faithful`, or else the first of late about the same eNB or cells. `taken` has,
 * for each S1AP event, the pair on which it was last relayed. */
static void link_relay(const Linker *linker, const SbcEvent *relay, const SbcPair **taken,
                       bool faithful)
{
    const SbcS1Trace *s1 = linker->s1;
    SbcSet named = sbc_places(relay->message, SBC_IE_GLOBAL_ENB_ID);
    SbcSet cells = sbc_places(relay->message, sbc_cells_ie(relay->kind));
    const SbcEnb *enbs[] = { NULL, cells.count ? sbc_s1_owner(s1, relay, cells.items[0]) : NULL };
    const GSList *link = named.count ? sbc_s1_enbs_named(s1, named.items[0]) : NULL;
    for (; link; link = link->next) {
        const SbcEnb *enb = link->data;
        if (enb->mme == relay->pair->mme && enb->down->up <= relay->time)
            enbs[0] = enb;
    }
    for (size_t k = 0; k < G_N_ELEMENTS(enbs); k++) {
        SbcS1Event *source = NULL;
        const GPtrArray *events = enbs[k] ? enbs[k]->events : NULL;
        size_t i =
            SBC_BISECT(n, events ? events->len : 0,
                       ((const SbcS1Event *)events->pdata[n])->wire->time - SKEW <= relay->time);
        while (events && i-- > 0) {
            SbcS1Event *event = events->pdata[i];
            SbcTime age = relay->time - event->wire->time;
            if (age > linker->timeout && (source || !faithful))
                break;
            if (event->message->twin.kind == relay->kind && age >= -SKEW &&
                taken[event - s1->events] != relay->pair &&
                !(faithful && sbc_s1_changes(event->message, relay->message)))
                source = event;
        }
        if (!source)
            continue;
        taken[source - s1->events] = relay->pair;
        source->twin = source->twin ? source->twin : relay;
        s1->links[relay->position].source = source;
        return;
    }
}

static void link_relays(const Linker *linker)
{
    const SbcS1Trace *s1 = linker->s1;
    const SbcPair **taken = sbc_arena_array(s1->arena, const SbcPair *, s1->event_count);
    for (int faithful = 1; faithful >= 0; faithful--) {
        for (size_t i = 0; i < s1->trace->events.count; i++) {
            const SbcEvent *event = s1->trace->events.items[i];
            if ((event->kind == SBC_RESTART_INDICATION || event->kind == SBC_FAILURE_INDICATION) &&
                s1->enbs_of[event->pair->mme] && !s1->links[i].source)
                link_relay(linker, event, taken, faithful);
        }
    }
}

/* ---- Which MME it is ---- */

static bool passes_on(const SbcEvent *request, const SbcS1Event *forward)
{
    if (!sbc_s1_is_answered(forward))
        return false;
    SbcSet cells = sbc_s1_cells(forward->response);
    SbcEvents indications = request->as_request->indications;
    for (size_t i = count_until(indications, forward->response->wire->time - 1), tried = 0;
         i < indications.count && tried < OLD_CANDIDATES; i++, tried++) {
        const SbcMessage *told = indications.items[i]->message;
        if (cells.count
                ? sbc_set_has(sbc_places(told, sbc_cells_ie(told->kind)), cells.items[0])
                : sbc_set_has(sbc_places(told, SBC_IE_BROADCAST_EMPTY_AREA_LIST), forward->enb->id))
            return true;
    }
    return false;
}

/* How much a message speaks for its S1 address being that MME. The MMEs of a pool get the same
 * requests, so what they report back counts too. */
static unsigned vote(const Linker *linker, const SbcS1Event *event, uint32_t mme)
{
    if (sbc_s1_is_request(event)) {
        Origin origin = same_reference(linker, event, mme);
        if (!origin.request)
            return other_reference(linker, event, mme) != NULL;
        return origin.score + (passes_on(origin.request, event) ? PERFECT : 0) +
               (sbc_frame(origin.request) < sbc_s1_frame(event));
    }
    SbcEvents relays = shelved(linker, mme, event->message->twin.kind, -1);
    for (size_t i = count_until(relays, event->wire->time - SKEW);
         i < relays.count && relays.items[i]->time - event->wire->time <= linker->timeout; i++) {
        if (!sbc_s1_changes(event->message, relays.items[i]->message))
            return PERFECT;
    }
    return 0;
}

static bool share_address(const SbcNode *a, const SbcNode *b)
{
    for (size_t i = 0; i < a->address_count; i++) {
        if (sbc_node_has_address(b, &a->addresses[i]))
            return true;
    }
    return false;
}

/* The node of S1AP's topology that some eNBs have as their MME. */
typedef struct {
    GPtrArray *enbs;
    GPtrArray *voters; /* SbcS1Event */
    uint64_t *votes;   /* for each of the linker's MMEs */
    uint64_t lead;     /* of the most votes over the next */
} Site;

/* A shared address outweighs all messages. */
static void count_votes(const Linker *linker, uint32_t node, Site *site)
{
    const SbcS1Trace *s1 = linker->s1;
    size_t all = site->voters ? site->voters->len : 0, count = MIN(all, (size_t)VOTERS);
    uint64_t most = 0, next = 0;
    site->votes = sbc_arena_array(s1->arena, uint64_t, linker->mmes->len);
    for (size_t k = 0; k < linker->mmes->len; k++) {
        uint32_t mme = g_array_index(linker->mmes, uint32_t, k);
        if (share_address(&s1->topology->nodes[node], &s1->trace->topology->nodes[mme]))
            site->votes[k] = SHARED_ADDRESS;
        for (size_t i = 0; i < count; i++)
            site->votes[k] += vote(linker, site->voters->pdata[i * all / count], mme);
        next = MAX(next, MIN(most, site->votes[k]));
        most = MAX(most, site->votes[k]);
    }
    site->lead = most - next;
}

/* An eNB has one association with each MME. `by_enb` has the associations of each node. */
static bool is_taken(const Site *site, GPtrArray *const *by_enb, uint32_t mme)
{
    for (size_t i = 0; i < site->enbs->len; i++) {
        const SbcEnb *enb = site->enbs->pdata[i];
        const GPtrArray *all = by_enb[enb->down->to];
        for (size_t k = 0; k < MIN(all->len, (unsigned)VOTERS); k++) {
            const SbcEnb *other = all->pdata[k];
            if (other->mme == mme && sbc_enbs_coexist(enb, other))
                return true;
        }
    }
    return false;
}

/* The MMEs of a pool look alike, and a fault makes one look even more like another. So one that has
 * the site's eNBs at another address comes last, and of equals one that has any eNBs yet. */
static uint32_t choose_mme(const Linker *linker, const Site *site, GPtrArray *const *by_enb)
{
    uint32_t chosen = SBC_UNTIED;
    uint64_t best = 0;
    for (size_t k = 0; k < linker->mmes->len; k++) {
        uint32_t mme = g_array_index(linker->mmes, uint32_t, k);
        uint64_t votes = site->votes[k];
        if (votes && !is_taken(site, by_enb, mme))
            votes += SHARED_ADDRESS / 2;
        votes = votes ? 2 * votes + !linker->s1->enbs_of[mme] : 0;
        chosen = votes > best ? mme : chosen;
        best = MAX(best, votes);
    }
    return chosen;
}

static int clearest_first(gconstpointer a, gconstpointer b)
{
    const Site *x = *(const Site *const *)a, *y = *(const Site *const *)b;
    return SBC_COMPARE(y->lead, x->lead);
}

static void tie_addresses(const Linker *linker)
{
    SbcS1Trace *s1 = linker->s1;
    Site *sites = sbc_arena_array(s1->arena, Site, s1->topology->node_count);
    GPtrArray **by_enb = sbc_arena_array(s1->arena, GPtrArray *, s1->topology->node_count);
    for (SbcS1Event *event = s1->events; event < s1->events + s1->event_count; event++) {
        if (sbc_s1_is_request(event) || sbc_s1_is_indication(event))
            add_to(s1, &sites[event->enb->down->from].voters, event);
    }
    for (size_t i = 0; i < s1->enbs->len; i++) {
        SbcEnb *enb = s1->enbs->pdata[i];
        add_to(s1, &sites[enb->down->from].enbs, enb);
        add_to(s1, &by_enb[enb->down->to], enb);
    }
    g_autoptr(GPtrArray) order = g_ptr_array_new();
    for (uint32_t node = 0; node < s1->topology->node_count; node++) {
        if (!sites[node].enbs)
            continue;
        count_votes(linker, node, &sites[node]);
        g_ptr_array_add(order, &sites[node]);
    }
    g_ptr_array_sort(order, clearest_first);
    for (size_t k = 0; k < order->len; k++) {
        const Site *site = order->pdata[k];
        uint32_t mme = choose_mme(linker, site, by_enb);
        for (size_t i = 0; i < site->enbs->len; i++) {
            SbcEnb *enb = site->enbs->pdata[i];
            enb->mme = mme;
            if (mme != SBC_UNTIED)
                add_to(s1, &s1->enbs_of[mme], enb);
            s1->has_untied |= mme == SBC_UNTIED && enb->setups;
        }
    }
}

void sbc_s1_trace_twins(SbcS1Trace *s1)
{
    g_autoptr(GHashTable) shelves = g_hash_table_new(hash_shelf, same_shelf);
    g_autoptr(GArray) mmes = g_array_new(FALSE, FALSE, sizeof(uint32_t));
    bool *listed = sbc_arena_array(s1->arena, bool, s1->trace->topology->node_count);
    for (size_t i = 0; i < s1->trace->pairs->len; i++) {
        const SbcPair *pair = s1->trace->pairs->pdata[i];
        g_array_append_vals(mmes, &pair->mme, !listed[pair->mme]);
        listed[pair->mme] = true;
    }
    Linker linker = { s1, s1->trace->timeout, shelves, mmes };
    shelve_events(&linker);
    tie_addresses(&linker);
    link_forwards(&linker, true);
    link_forwards(&linker, false);
    link_relays(&linker);
    for (SbcS1Event *event = s1->events; event < s1->events + s1->event_count; event++) {
        if (sbc_s1_is_request(event) && event->twin) {
            add_to(s1, &s1->links[event->twin->position].forwards, event);
            s1->forwards = true;
        }
    }
}
