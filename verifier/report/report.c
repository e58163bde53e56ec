#include "report/report.h"

#include "base/error.h"
#include "base/text.h"
#include "report/renderer.h"
#include "report/retests.h"

#include <string.h>

static const struct {
    const char *name;
    const char *extensions[2];
    const SbcRenderer *renderer;
} formats[SBC_FORMAT_LIMIT] = {
    [SBC_FORMAT_TEXT] = { "text", { ".txt", ".text" }, &sbc_text_renderer },
    [SBC_FORMAT_JSON] = { "json", { ".json" }, &sbc_json_renderer },
    [SBC_FORMAT_JUNIT] = { "junit", { ".xml", ".junit" }, &sbc_junit_renderer },
    [SBC_FORMAT_HTML] = { "html", { ".html", ".htm" }, &sbc_html_renderer },
    [SBC_FORMAT_MARKDOWN] = { "markdown", { ".md", ".markdown" }, &sbc_markdown_renderer },
    [SBC_FORMAT_CSV] = { "csv", { ".csv" }, &sbc_csv_renderer },
};

struct SbcReport {
    SbcWhole whole;
    const SbcRenderer *renderer;
    FILE *out;
    GPtrArray *held; /* of GString: the captures that wait for the summary */
    unsigned written;
};

struct SbcReportSection {
    GString *text;
    SbcCaptureSummary *summary;
};

static char *list_formats(bool by_extension)
{
    GString *list = g_string_new(NULL);
    for (size_t i = 0; i < SBC_FORMAT_LIMIT; i++) {
        if (i)
            g_string_append(list, i + 1 < SBC_FORMAT_LIMIT ? ", " : " or ");
        g_string_append(list, by_extension ? formats[i].extensions[0] : formats[i].name);
    }
    return g_string_free(list, FALSE);
}

bool sbc_format_named(const char *name, SbcFormat *format, GError **error)
{
    SbcNearest nearest = sbc_nearest_to(name);
    for (SbcFormat i = 0; i < SBC_FORMAT_LIMIT; i++) {
        if (g_ascii_strcasecmp(name, formats[i].name) == 0) {
            *format = i;
            return true;
        }
        sbc_nearest_offer(&nearest, formats[i].name);
    }
    g_autofree char *choices = list_formats(false);
    g_autofree char *suggestion = sbc_nearest_suggestion(&nearest);
    return sbc_fail(error, "no format is called \"%s\": choose %s%s", name, choices, suggestion);
}

bool sbc_format_of_file(const char *path, SbcFormat *format, GError **error)
{
    const char *extension = strrchr(path, '.');
    for (SbcFormat i = 0; extension && i < SBC_FORMAT_LIMIT; i++) {
        for (size_t j = 0; j < G_N_ELEMENTS(formats[i].extensions); j++) {
            const char *known = formats[i].extensions[j];
            if (known && g_ascii_strcasecmp(extension, known) == 0) {
                *format = i;
                return true;
            }
        }
    }
    g_autofree char *choices = list_formats(true);
    return sbc_fail(error, "%s: a report's name must end in %s", path, choices);
}

static const SbcRenderer *renderer_for(const SbcReportOptions *options)
{
    bool text = options->format == SBC_FORMAT_TEXT;
    if (options->messages && (text || options->format == SBC_FORMAT_JSON))
        return text ? &sbc_text_messages_renderer : &sbc_json_messages_renderer;
    return text && options->quiet ? &sbc_headline_renderer : formats[options->format].renderer;
}

static void free_text(void *text)
{
    g_string_free(text, TRUE);
}

SbcReport *sbc_report_new(const SbcReportOptions *options, FILE *out)
{
    SbcReport *report = g_new0(SbcReport, 1);
    report->renderer = renderer_for(options);
    report->out = out;
    report->held = g_ptr_array_new_with_free_func(free_text);
    report->whole.options = *options;
    report->whole.options.colour = options->colour && options->format == SBC_FORMAT_TEXT;
    sbc_summary_init(&report->whole.summary);
    if (sbc_report_needs_hash(report))
        report->whole.rules_sha256 = sbc_rules_sha256(options->rules);
    return report;
}

void sbc_report_free(SbcReport *report)
{
    if (!report)
        return;
    sbc_summary_clear(&report->whole.summary);
    g_free(report->whole.rules_sha256);
    g_ptr_array_unref(report->held);
    g_free(report);
}

void sbc_report_make_batch(SbcReport *report)
{
    report->whole.options.batch = true;
}

bool sbc_report_needs_hash(const SbcReport *report)
{
    return report->renderer != &sbc_headline_renderer &&
           report->renderer != &sbc_text_messages_renderer;
}

bool sbc_report_needs_runs(const SbcReport *report)
{
    return sbc_report_needs_hash(report) && report->renderer != &sbc_json_messages_renderer;
}

SbcReportSection *sbc_report_render(const SbcReport *report, const SbcSubject *subject)
{
    const SbcWhole *whole = &report->whole;
    SbcReportSection *section = g_new(SbcReportSection, 1);
    section->text = g_string_new(NULL);
    section->summary = sbc_capture_summary_new(subject);
    g_auto(SbcView) view =
        sbc_view_make(&whole->options, subject, section->summary, whole->rules_sha256);
    report->renderer->capture(section->text, &view);
    return section;
}

void sbc_report_section_free(SbcReportSection *section)
{
    if (!section)
        return;
    if (section->text)
        free_text(section->text);
    sbc_capture_summary_free(section->summary);
    g_free(section);
}

static void write_part(SbcReport *report, void (*part)(GString *, const SbcWhole *))
{
    if (!part)
        return;
    g_autoptr(GString) text = g_string_new(NULL);
    part(text, &report->whole);
    fwrite(text->str, 1, text->len, report->out);
}

static void write_capture(SbcReport *report, const GString *text)
{
    if (report->written++ == 0)
        write_part(report, report->renderer->open);
    else
        fputs(report->renderer->separator, report->out);
    for (const char *rest = text->str; *rest;) {
        size_t span = strcspn(rest, SBC_CAPTURE_NUMBER);
        fwrite(rest, 1, span, report->out);
        rest += span;
        if (*rest) {
            fprintf(report->out, "%u", report->written);
            rest++;
        }
    }
}

void sbc_report_add(SbcReport *report, SbcReportSection *section)
{
    sbc_summary_add(&report->whole.summary, section->summary);
    if (report->renderer->streams)
        write_capture(report, section->text);
    else
        g_ptr_array_add(report->held, g_steal_pointer(&section->text));
    sbc_report_section_free(section);
}

void sbc_report_finish(SbcReport *report)
{
    if (sbc_takes_latest(&report->whole.options))
        sbc_retests_close(&report->whole.summary);
    for (unsigned i = 0; i < report->held->len; i++)
        write_capture(report, report->held->pdata[i]);
    if (!report->written)
        write_part(report, report->renderer->open);
    write_part(report, report->renderer->close);
}

SbcResult sbc_report_verdict(const SbcReport *report)
{
    return (SbcResult)MIN(sbc_summary_standing(&report->whole.summary), SBC_FAILED);
}
