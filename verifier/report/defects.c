#include "report/defects.h"

#include "base/order.h"

#include <string.h>

static void clear_failure(void *element)
{
    SbcFailure *failure = element;
    g_free(failure->node);
    g_free(failure->check_id);
    g_free(failure->says);
    g_free(failure->seen);
}

GArray *sbc_failures_new(void)
{
    GArray *failures = g_array_new(FALSE, FALSE, sizeof(SbcFailure));
    g_array_set_clear_func(failures, clear_failure);
    return failures;
}

typedef struct {
    const SbcSubject *subject;
    GHashTable *events;  /* by frame */
    GHashTable *indexes; /* from a key to its failure of the run at hand, counted from 1 */
    GArray *failures;
} Gatherer;

static char *key_of(const char *node, const char *check_id)
{
    return g_strconcat(node, "\n", check_id, NULL);
}

/* The frame that is blamed is on an association of the node at fault, even if the other sent it. */
static char *blamed_node(const Gatherer *gatherer, const SbcFinding *finding)
{
    const char *party = sbc_party_name(finding->party);
    if (!party)
        return g_strdup(finding->by_tester ? "Seen by the tester" : "No node named");
    GString *node = g_string_new(party);
    const SbcEvent *event =
        g_hash_table_lookup(gatherer->events, GUINT_TO_POINTER(finding->frames[0]));
    if (!event) /* a frame of S1AP, compared with its SBc-AP message */
        event = g_hash_table_lookup(gatherer->events, GUINT_TO_POINTER(finding->frames[1]));
    if (event && (finding->party == SBC_CBC || finding->party == SBC_MME)) {
        uint32_t index = finding->party == SBC_CBC ? event->pair->cbc : event->pair->mme;
        const SbcAddress *address =
            &gatherer->subject->outcome->topology->nodes[index].addresses[0];
        if (address->size)
            sbc_address_append(g_string_append_c(node, ' '), address);
    }
    return g_string_free(node, FALSE);
}

static char *what_was_seen(const SbcFinding *finding)
{
    if (finding->expected && finding->actual)
        return g_strdup_printf("expected %s; actual %s", finding->expected, finding->actual);
    const char *seen = finding->actual ? finding->actual : finding->remark;
    return g_strdup(seen ? seen : "");
}

static void gather(Gatherer *gatherer, const SbcFinding *findings, size_t count, unsigned run)
{
    g_hash_table_remove_all(gatherer->indexes);
    for (const SbcFinding *finding = findings; count-- > 0; finding++) {
        if (finding->result != SBC_FAIL)
            continue;
        g_autofree char *node = blamed_node(gatherer, finding);
        g_autofree char *key = key_of(node, finding->id);
        guint number = GPOINTER_TO_UINT(g_hash_table_lookup(gatherer->indexes, key));
        if (!number) {
            SbcFailure failure = { .node = g_steal_pointer(&node),
                                   .check_id = g_strdup(finding->id),
                                   .says = g_strdup(finding->says),
                                   .seen = what_was_seen(finding),
                                   .test_case = gatherer->subject->test_case,
                                   .frame = finding->frames[0],
                                   .run = run };
            number = g_array_append_vals(gatherer->failures, &failure, 1)->len;
            g_hash_table_insert(gatherer->indexes, g_steal_pointer(&key), GUINT_TO_POINTER(number));
        }
        g_array_index(gatherer->failures, SbcFailure, number - 1).count++;
    }
}

GArray *sbc_failures_of(const SbcSubject *subject)
{
    const SbcOutcome *outcome = subject->outcome;
    if (!outcome || outcome->verdict != SBC_FAIL)
        return sbc_failures_new();
    g_autoptr(GHashTable) events = g_hash_table_new(NULL, NULL);
    g_autoptr(GHashTable) indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (size_t i = 0; i < outcome->event_count; i++)
        g_hash_table_insert(events, GUINT_TO_POINTER(outcome->events[i]->wire->frame),
                            (void *)outcome->events[i]);
    Gatherer gatherer = { subject, events, indexes, sbc_failures_new() };
    gather(&gatherer, outcome->findings, outcome->finding_count, 0);
    for (unsigned i = 0; i < outcome->run_count; i++)
        gather(&gatherer, outcome->runs[i].findings, outcome->runs[i].finding_count, i + 1);
    return gatherer.failures;
}

void sbc_failures_add(GArray *all, const GArray *failures, unsigned capture)
{
    for (guint i = 0; i < failures->len; i++) {
        SbcFailure copy = g_array_index(failures, SbcFailure, i);
        copy.node = g_strdup(copy.node);
        copy.check_id = g_strdup(copy.check_id);
        copy.says = g_strdup(copy.says);
        copy.seen = g_strdup(copy.seen);
        copy.capture = capture;
        g_array_append_val(all, copy);
    }
}

static void clear_defect(void *element)
{
    g_ptr_array_unref(((SbcDefect *)element)->cases);
}

static int compare_defects(const void *left, const void *right)
{
    const SbcDefect *a = left;
    const SbcDefect *b = right;
    int by_node = strcmp(a->first->node, b->first->node);
    return by_node ? by_node : SBC_COMPARE(b->count, a->count);
}

GArray *sbc_open_defects(const GArray *failures)
{
    GArray *defects = g_array_new(FALSE, FALSE, sizeof(SbcDefect));
    g_array_set_clear_func(defects, clear_defect);
    g_autoptr(GHashTable) indexes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    for (guint i = 0; i < failures->len; i++) {
        const SbcFailure *failure = &g_array_index(failures, SbcFailure, i);
        if (failure->is_closed)
            continue;
        g_autofree char *key = key_of(failure->node, failure->check_id);
        guint number = GPOINTER_TO_UINT(g_hash_table_lookup(indexes, key));
        if (!number) {
            SbcDefect defect = { failure, 0, g_ptr_array_new() };
            number = g_array_append_vals(defects, &defect, 1)->len;
            g_hash_table_insert(indexes, g_steal_pointer(&key), GUINT_TO_POINTER(number));
        }
        SbcDefect *defect = &g_array_index(defects, SbcDefect, number - 1);
        defect->count += failure->count;
        if (failure->test_case && !g_ptr_array_find(defect->cases, failure->test_case, NULL))
            g_ptr_array_add(defect->cases, (void *)failure->test_case);
    }
    g_array_sort(defects, compare_defects);
    return defects;
}

char *sbc_defect_cases(const SbcDefect *defect)
{
    GString *ids = g_string_new(defect->cases->len ? "" : "no case");
    for (guint i = 0; i < defect->cases->len; i++)
        g_string_append_printf(ids, "%s%s", i ? ", " : "",
                               ((const SbcCase *)defect->cases->pdata[i])->id);
    return g_string_free(ids, FALSE);
}
