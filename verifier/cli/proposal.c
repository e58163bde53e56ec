#include "cli/proposal.h"

#include "base/error.h"
#include "base/text.h"
#include "cli/agenda.h"
#include "cli/load.h"
#include "cli/output.h"
#include "judge/episodes.h"
#include "report/escape.h"

enum {
    MOST_OTHERS = 4,
    MUCH_FURTHER = 3, /* than the nearest case */
};

static void append_standing(GString *notes, const SbcCandidate *nearest)
{
    if (nearest->fault)
        g_string_append_printf(notes, "; %s %s",
                               nearest->verdict == SBC_FAIL ? "fails" : "cannot decide",
                               nearest->fault);
    if (nearest->fault && nearest->fault_frame)
        g_string_append_printf(notes, " in frame %u", nearest->fault_frame);
    if (nearest->faults > 1)
        g_string_append_printf(notes, " and %u more", nearest->faults - 1);
    if (nearest->run_count > 1)
        g_string_append_printf(notes, "; %u runs", nearest->run_count);
    if (nearest->left)
        g_string_append_printf(notes, "; %u more message%s than the case has", nearest->left,
                               sbc_plural(nearest->left));
}

static void append_notes(GString *notes, const SbcEpisode *episode)
{
    const SbcCandidate *candidates = (const SbcCandidate *)(void *)episode->candidates->data;
    g_autofree char *time = sbc_local_time_words(episode->time);
    g_string_append(notes, time);
    if (episode->earlier_start)
        g_string_append_printf(notes, "; stops the alert of frame %u", episode->earlier_start);
    if (episode->candidates->len == 0) {
        g_string_append(notes, "; like no case");
        return;
    }
    append_standing(notes, candidates);
    for (guint i = 1; i < MIN(episode->candidates->len, 1 + MOST_OTHERS); i++) {
        if (candidates[i].distance <= candidates->distance + MUCH_FURTHER)
            g_string_append_printf(notes, "%s%s", i == 1 ? "; or " : ", ",
                                   candidates[i].test_case->id);
    }
}

static void append_row(GString *out, const char *file, const SbcEpisode *episode)
{
    const GArray *candidates = episode->candidates;
    g_autoptr(GString) notes = g_string_new(NULL);
    append_notes(notes, episode);
    sbc_escape_csv(out, file);
    g_string_append_c(out, ',');
    sbc_escape_csv(out, candidates->len ? g_array_index(candidates, SbcCandidate, 0).test_case->id
                                        : "none");
    g_string_append_printf(out, ",%u-%u,", episode->frames.first, episode->frames.last);
    sbc_escape_csv(out, notes->str);
    g_string_append_c(out, '\n');
}

static bool append_rows(GString *out, const char *file, const SbcJob *job, const SbcRules *rules,
                        GError **error)
{
    if (job->error)
        return sbc_fail(error, "%s", job->error);
    SbcLoadOptions loading = { rules, job->settings, .stamps = sbc_extent_has_times(&job->extent) };
    g_autoptr(SbcLoad) load = sbc_load_new(job->paths, &loading);
    if (load->error)
        return sbc_fail(error, "%s", load->error->message);
    SbcPart part = { 0 };
    if (!sbc_extent_resolve(&job->extent, load->stamps, load->frame_count, &part, error)) {
        g_prefix_error(error, "%s: ", file);
        return false;
    }
    g_autoptr(GArray) episodes =
        sbc_episodes_find(&(SbcNearness){ load->recording, job->settings, rules }, part);
    for (guint i = 0; i < episodes->len; i++)
        append_row(out, file, &g_array_index(episodes, SbcEpisode, i));
    return true;
}

SbcExit sbc_proposal_run(const SbcOptions *options, const SbcRules *rules, GError **error)
{
    g_autoptr(SbcAgenda) agenda = sbc_agenda_new(options, rules, error);
    if (!agenda)
        return SBC_EXIT_ERROR;
    for (guint i = 0; i < agenda->reading->warnings->len; i++)
        sbc_warn(agenda->reading->warnings->pdata[i]);
    g_autoptr(GString) plan = g_string_new("file,test_case,frames,notes\n");
    size_t empty = plan->len;
    SbcExit status = SBC_EXIT_PASS;
    for (guint i = 0; i < agenda->jobs->len; i++) {
        const SbcJob *job = &g_array_index(agenda->jobs, SbcJob, i);
        const char *file = options->merge ? options->captures->pdata[0] : job->paths->pdata[0];
        g_autoptr(GError) problem = NULL;
        if (append_rows(plan, file, job, rules, &problem))
            continue;
        sbc_complain(problem->message);
        status = SBC_EXIT_ERROR;
    }
    if (plan->len > empty)
        return sbc_output_print(plan, error) ? status : SBC_EXIT_ERROR;
    if (status == SBC_EXIT_PASS)
        sbc_warn("there is no SBc-AP to propose a plan for");
    return sbc_exit_worst(status, SBC_EXIT_INCONCLUSIVE);
}
