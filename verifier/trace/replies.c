/* Links responses and indications to their requests. SBc-AP has no transaction id, so the link is
 * by nodes, procedure and reference. */
#include "trace/stages.h"

#include <string.h>

/* How far the two directions of a link may be out of step, as when each has its own interface. */
#define MOST_SKEW SBC_SECOND

/* A request in a queue. */
typedef struct Waiting {
    SbcEvent *request;
    struct Waiting *next;
} Waiting;

typedef struct {
    Waiting *first, *last;
} Queue;

/* One procedure under one reference between two nodes. */
typedef struct Exchange {
    const SbcPair *pair;
    SbcKind kind; /* of its requests */
    SbcEvent *latest;
    Queue unanswered;
    Waiting *overdue;      /* the latest first */
    const SbcEvent *early; /* a response that has found no request */
    struct Exchange *next; /* with the same reference */
} Exchange;

/* The requests that a later one has overtaken, and that still wait to hear of a cell. */
typedef struct {
    const Exchange *exchange;
    SbcPlace cell; /* 0 for those that list no cells */
    Queue requests;
} Unreported;

typedef struct {
    SbcTrace *trace;
    SbcArena *arena;
    GHashTable *exchanges;  /* by reference */
    GHashTable *unreported; /* a set */
    GPtrArray *swapped;     /* requests, each followed by the response that came just before it */
} Linker;

static void enqueue(SbcArena *arena, Queue *queue, SbcEvent *request)
{
    Waiting *waiting = sbc_arena_array(arena, Waiting, 1);
    waiting->request = request;
    *(queue->first ? &queue->last->next : &queue->first) = waiting;
    queue->last = waiting;
}

static Waiting *pop(Waiting **list)
{
    Waiting *first = *list;
    *list = first ? first->next : NULL;
    return first;
}

static Exchange *exchanges_of(const Linker *linker, const SbcEvent *event)
{
    return g_hash_table_lookup(linker->exchanges, GUINT_TO_POINTER(event->message->reference));
}

static Exchange *exchange_of(Linker *linker, const SbcEvent *event, SbcKind kind)
{
    Exchange *first = exchanges_of(linker, event);
    for (Exchange *exchange = first; exchange; exchange = exchange->next) {
        if (exchange->pair == event->pair && exchange->kind == kind)
            return exchange;
    }
    Exchange *exchange = sbc_arena_array(linker->arena, Exchange, 1);
    *exchange = (Exchange){ .pair = event->pair, .kind = kind, .next = first };
    g_hash_table_insert(linker->exchanges, GUINT_TO_POINTER(event->message->reference), exchange);
    return exchange;
}

/* The latest request of the other procedure since this one, through any MME of its CBC. */
static const SbcEvent *countermand(const Linker *linker, const SbcEvent *request)
{
    for (const Exchange *other = exchanges_of(linker, request); other; other = other->next) {
        if (other->kind != request->kind && other->pair->cbc == request->pair->cbc &&
            other->latest && other->latest->position > request->position)
            return other->latest;
    }
    return NULL;
}

/* The same octets again while the first are unanswered. */
static bool is_repeat(const Linker *linker, const SbcEvent *request, const SbcEvent *latest)
{
    return !latest->response && latest->wire->size == request->wire->size &&
           memcmp(latest->wire->data, request->wire->data, request->wire->size) == 0 &&
           !countermand(linker, latest);
}

static SbcEvent *original_of(SbcEvent *request)
{
    return request->as_request->original ? request->as_request->original : request;
}

static guint hash_unreported(const void *key)
{
    const Unreported *entry = key;
    return g_direct_hash(entry->exchange) ^ sbc_place_hash(&entry->cell);
}

static gboolean same_unreported(const void *a, const void *b)
{
    const Unreported *x = a;
    const Unreported *y = b;
    return x->exchange == y->exchange && x->cell == y->cell;
}

static void await_cell(Linker *linker, const Exchange *exchange, SbcPlace cell, SbcEvent *request)
{
    Unreported key = { .exchange = exchange, .cell = cell };
    Unreported *entry = g_hash_table_lookup(linker->unreported, &key);
    if (!entry)
        g_hash_table_add(linker->unreported,
                         entry = sbc_arena_copy(linker->arena, &key, sizeof key));
    enqueue(linker->arena, &entry->requests, request);
}

/* An indication goes to the latest request, so one that is overtaken notes what it still lacks. */
static void overtake(Linker *linker, const Exchange *exchange, SbcEvent *request)
{
    SbcEvents indications = request->as_request->indications;
    SbcSet cells = sbc_places(request->message, SBC_IE_WARNING_AREA_LIST);
    if (!sbc_asks_for_indications(request) || sbc_is_refused(request))
        return;
    if (cells.kind != SBC_CELLS) {
        if (!indications.count)
            await_cell(linker, exchange, 0, request);
        return;
    }
    SbcSet reported = indications.count
                          ? sbc_events_places(linker->arena, indications,
                                              sbc_cells_ie(indications.items[0]->kind))
                          : (SbcSet){ 0 };
    for (size_t i = 0; i < cells.count; i++) {
        if (!sbc_set_has(reported, cells.items[i]))
            await_cell(linker, exchange, cells.items[i], request);
    }
}

static void add_request(Linker *linker, SbcEvent *request)
{
    Exchange *exchange = exchange_of(linker, request, request->kind);
    SbcEvent *latest = exchange->latest;
    if (latest && is_repeat(linker, request, latest)) {
        request->as_request->original = original_of(latest);
        sbc_events_add(linker->trace->arena, &original_of(latest)->as_request->repeats, request);
    } else if (latest && request->time - latest->time <= linker->trace->timeout &&
               !countermand(linker, latest)) {
        overtake(linker, exchange, original_of(latest));
    }
    if (exchange->early && request->time - exchange->early->time <= MOST_SKEW) {
        g_ptr_array_add(linker->swapped, request);
        g_ptr_array_add(linker->swapped, (SbcEvent *)exchange->early);
    }
    exchange->early = NULL;
    exchange->latest = request;
    enqueue(linker->arena, &exchange->unanswered, request);
}

/* Of the unanswered requests: the oldest that is not overdue, else the latest. */
static void add_response(Linker *linker, Exchange *exchange, SbcEvent *response)
{
    Waiting *waiting = NULL;
    while ((waiting = pop(&exchange->unanswered.first)) &&
           response->time - waiting->request->time > linker->trace->timeout) {
        waiting->next = exchange->overdue;
        exchange->overdue = waiting;
    }
    waiting = waiting ? waiting : pop(&exchange->overdue);
    if (waiting) {
        response->request = waiting->request;
        waiting->request->response = response;
    } else {
        exchange->early = response;
    }
}

/* Takes the oldest request off those that wait for a cell. One that is overdue has no claim on a
 * cell that the latest request lists too. */
static SbcEvent *claimant(Linker *linker, const Exchange *exchange, SbcPlace cell, SbcTime now)
{
    Unreported *entry = g_hash_table_lookup(linker->unreported,
                                            &(Unreported){ .exchange = exchange, .cell = cell });
    SbcSet latest = sbc_places(exchange->latest->message, SBC_IE_WARNING_AREA_LIST);
    for (const Waiting *waiting = NULL; entry && (waiting = pop(&entry->requests.first));) {
        if (now - waiting->request->time <= linker->trace->timeout ||
            (latest.count && !sbc_set_has(latest, cell)))
            return waiting->request;
    }
    return NULL;
}

static void add_indication(Linker *linker, const Exchange *exchange, SbcEvent *indication)
{
    SbcEvent *request = NULL;
    SbcSet cells = sbc_places(indication->message, sbc_cells_ie(indication->kind));
    for (size_t i = 0; g_hash_table_size(linker->unreported) && i <= cells.count; i++) {
        if (i == cells.count && request)
            break;
        SbcEvent *found =
            claimant(linker, exchange, i < cells.count ? cells.items[i] : 0, indication->time);
        request = request ? request : found;
    }
    request = request ? request : original_of(exchange->latest);

    /* Long after an alert's stop, no indication is about its start. */
    bool overdue = indication->time - request->time > linker->trace->timeout;
    const SbcEvent *stop =
        overdue && request->kind == SBC_START_REQUEST ? countermand(linker, request) : NULL;
    if (stop && indication->time - stop->time > linker->trace->timeout)
        return;
    indication->request = request;
    sbc_events_add(linker->trace->arena, &request->as_request->indications, indication);
}

bool sbc_trace_replies(SbcTrace *trace, bool may_reorder)
{
    g_autoptr(SbcArena) arena = sbc_arena_new();
    g_autoptr(GHashTable) exchanges = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) unreported = g_hash_table_new(hash_unreported, same_unreported);
    g_autoptr(GPtrArray) swapped = g_ptr_array_new();
    Linker linker = { trace, arena, exchanges, unreported, swapped };
    for (size_t i = 0; i < trace->events.count; i++) {
        SbcEvent *event = trace->events.items[i];
        if (!sbc_has_reference(event->message))
            continue;
        if (event->as_request) {
            add_request(&linker, event);
        } else if (sbc_replies_to(event) != SBC_UNKNOWN_MESSAGE) {
            Exchange *exchange = exchange_of(&linker, event, sbc_replies_to(event));
            if (sbc_is_response(event))
                add_response(&linker, exchange, event);
            else if (exchange->latest)
                add_indication(&linker, exchange, event);
        }
    }

    bool reordered = false;
    for (size_t i = 0; may_reorder && i < swapped->len; i += 2) {
        SbcEvent *request = swapped->pdata[i];
        if (!request->response) { /* else the early one is a stray */
            request->position = ((const SbcEvent *)swapped->pdata[i + 1])->position;
            reordered = true;
        }
    }
    return reordered;
}
