#include "judge/s1_tally.h"

#include "base/text.h"
#include "judge/checker.h"

typedef struct {
    SbcFinding finding;
    const SbcEnb *first;
    GHashTable *others; /* the eNBs beside it; NULL if there is none */
    GArray *frames;     /* uint32_t: those beside the first; NULL if there is none */
} Entry;

SbcTally sbc_tally_begin(const SbcS1Trace *s1, SbcSheet *sheet, const SbcEvent *subject)
{
    return (SbcTally){ s1,
                       sheet,
                       subject,
                       s1->trace->timeout,
                       sbc_arena_new(),
                       g_array_new(FALSE, FALSE, sizeof(Entry)) };
}

/* With SBC_PASS, of any result. */
static Entry *find(const SbcTally *tally, const char *id, SbcResult result)
{
    for (size_t i = 0; i < tally->entries->len; i++) {
        Entry *entry = &g_array_index(tally->entries, Entry, i);
        if ((!result || entry->finding.result == result) && g_str_equal(entry->finding.id, id))
            return entry;
    }
    return NULL;
}

static Entry *append(const SbcTally *tally, const SbcFinding *finding)
{
    Entry *entry = find(tally, finding->id, SBC_PASS);
    if (!entry || entry->finding.result != SBC_PASS) {
        g_array_set_size(tally->entries, tally->entries->len + 1);
        entry = &g_array_index(tally->entries, Entry, tally->entries->len - 1);
    }
    *entry = (Entry){ .finding = *finding };
    entry->finding.id = sbc_arena_strdup(tally->sheet->arena, finding->id);
    return entry;
}

SbcFinding *sbc_tally_add(SbcTally *tally, const SbcFinding *finding, const SbcEnb *enb)
{
    Entry *entry = find(tally, finding->id, finding->result);
    bool is_first = !entry;
    if (is_first) {
        entry = append(tally, finding);
        entry->first = enb;
    } else if (finding->frames[0] != entry->finding.frames[0]) {
        if (!entry->frames)
            entry->frames = g_array_new(TRUE, FALSE, sizeof(uint32_t));
        g_array_append_val(entry->frames, finding->frames[0]);
    }
    if (enb && entry->first && enb != entry->first) {
        if (!entry->others)
            entry->others = g_hash_table_new(NULL, NULL);
        g_hash_table_add(entry->others, (gpointer)enb);
    }
    return is_first ? &entry->finding : NULL;
}

void sbc_tally_checked(SbcTally *tally, const SbcFinding *finding)
{
    if (find(tally, finding->id, SBC_PASS))
        return;
    SbcFinding *passed = &append(tally, finding)->finding;
    passed->result = SBC_PASS;
    passed->party = SBC_NO_PARTY;
    passed->frames[0] = sbc_frame(tally->subject);
}

static void say_where(const SbcTally *tally, Entry *entry)
{
    g_autoptr(GString) text = g_string_new(entry->finding.actual);
    g_string_append(text, text->len ? ", at " : "at ");
    sbc_s1_append_enb(text, tally->s1, entry->first);
    if (entry->others) {
        unsigned count = g_hash_table_size(entry->others);
        g_string_append_printf(text, " and %u more eNB%s", count, sbc_plural(count));
        g_hash_table_unref(entry->others);
    }
    entry->finding.actual = sbc_arena_strdup(tally->sheet->arena, text->str);
}

void sbc_tally_end(SbcTally *tally)
{
    for (size_t i = 0; i < tally->entries->len; i++) {
        Entry *entry = &g_array_index(tally->entries, Entry, i);
        if (entry->first)
            say_where(tally, entry);
        if (entry->frames) {
            entry->finding.more_frames =
                sbc_arena_copy(tally->sheet->arena, entry->frames->data,
                               (entry->frames->len + 1) * sizeof(uint32_t));
            g_array_unref(entry->frames);
        }
        if (entry->finding.result != SBC_PASS || !sbc_sheet_count_pass(tally->sheet))
            sbc_sheet_add(tally->sheet, tally->subject, &entry->finding);
    }
    g_array_unref(tally->entries);
    sbc_arena_free(tally->scratch);
}

/* ---- Evidence ---- */

SbcS1Doubt sbc_s1_doubt(const SbcTally *tally, const SbcEnb *enb, SbcParty silent,
                        const SbcNetMessage *cause)
{
    const SbcS1Trace *s1 = tally->s1;
    const SbcFlow *flow = silent == SBC_MME ? enb->down : enb->up;
    SbcS1Doubt doubt = { sbc_s1_find_loss(s1, enb, silent, cause->time, SBC_NEVER), cause, NULL };
    if (s1->refusal)
        doubt.unheard = "S1AP past the limit";
    else if (flow->last_frame == 0 || s1->topology->nodes[flow->from].last_frame <= cause->frame)
        doubt.unheard = silent == SBC_MME ? "S1AP from the MME" : "S1AP from the eNB";
    return doubt;
}

static bool ends_too_soon(const SbcTally *tally, const SbcS1Doubt *doubt)
{
    return doubt->cause &&
           tally->s1->trace->topology->last_time < doubt->cause->time + tally->timeout;
}

bool sbc_s1_is_in_doubt(const SbcTally *tally, const SbcS1Doubt *doubt)
{
    if (ends_too_soon(tally, doubt)) {
        SbcTime due = doubt->cause->time + tally->timeout;
        tally->sheet->due = tally->sheet->due ? MIN(tally->sheet->due, due) : due;
        return true;
    }
    return doubt->loss || doubt->unheard;
}

void sbc_tally_blame_loss(const SbcTally *tally, const SbcLoss *loss, SbcFinding *finding)
{
    bool cites_loss = tally->sheet->cites_loss;
    sbc_blame_loss(tally->sheet, loss, finding);
    tally->sheet->cites_loss = cites_loss;
}

SbcFinding *sbc_tally_claim(SbcTally *tally, const SbcFinding *finding, const SbcEnb *enb,
                            const SbcS1Doubt *doubt)
{
    if (!sbc_s1_is_in_doubt(tally, doubt))
        return sbc_tally_add(tally, finding, enb);
    SbcArena *arena = tally->sheet->arena;
    SbcFinding unproven = *finding;
    unproven.result = SBC_INCONCLUSIVE;
    unproven.topic = SBC_ABOUT_CAPTURE;
    unproven.party = SBC_NO_PARTY;
    SbcFinding *added = sbc_tally_add(tally, &unproven, enb);
    if (added && doubt->loss) {
        sbc_tally_blame_loss(tally, doubt->loss, added);
    } else if (added && ends_too_soon(tally, doubt)) {
        sbc_blame_early_end(arena, tally->s1->trace, doubt->cause, tally->timeout, added);
    } else if (added) {
        added->actual = sbc_arena_printf(arena, "the capture lacks %s", doubt->unheard);
        added->advice = "Capture both directions of SBc-AP and S1AP, from before the eNBs connect";
    }
    return NULL;
}
