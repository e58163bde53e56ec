#include "cli/output.h"

#include "base/error.h"
#include "cli/files.h"

#include <errno.h>
#include <glib/gstdio.h>
#include <string.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40,
};

struct SbcOutput {
    SbcOutput *next;
    char *name;
    char *target;    /* where the file belongs, with no link in the path; NULL for a stream */
    char *temporary; /* where it is until then */
    FILE *stream;
    int problem; /* the errno of the first write that failed */
};

/* A signal handler has no other way to them. They change only while there is one thread. */
static SbcOutput *volatile open_outputs;

void sbc_output_remove_temporaries(void)
{
    for (const SbcOutput *output = open_outputs; output; output = output->next) {
        if (output->temporary)
            g_unlink(output->temporary);
    }
}

/* Where the path leads, even if no file is there yet. NULL with errno set. */
static char *resolve(const char *path)
{
    g_autofree char *at = g_strdup(path);
    for (unsigned links = 0; links < MOST_LINKS; links++) {
        g_autofree char *folder = g_path_get_dirname(at);
        g_autofree char *link = g_file_read_link(at, NULL);
        if (!link) {
            g_autofree char *name = g_path_get_basename(at);
            g_autofree char *real_folder = sbc_real_path(folder);
            return real_folder ? g_build_filename(real_folder, name, NULL) : NULL;
        }
        g_free(at);
        at = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    errno = ELOOP;
    return NULL;
}

static bool refuse(const SbcOutput *output, const char *cause, GError **error)
{
    return sbc_fail(error, "%s: cannot write: %s", output->name, cause);
}

static bool open_temporary(SbcOutput *output, const SbcFileStatus *earlier, GError **error)
{
    output->target = resolve(output->name);
    if (!output->target || (earlier && g_access(output->target, W_OK) != 0))
        return refuse(output, g_strerror(errno), error);
    for (const SbcOutput *other = output->next; other; other = other->next) {
        if (g_strcmp0(other->target, output->target) == 0)
            return refuse(output, "it is named for two outputs", error);
    }
    g_autofree char *folder = g_path_get_dirname(output->target);
    g_autofree char *temporary = g_build_filename(folder, ".sbcheck-XXXXXX", NULL);
    int descriptor = sbc_open_unique(temporary);
    if (descriptor < 0)
        return refuse(output, g_strerror(errno), error);
    output->temporary = g_steal_pointer(&temporary);
    if (earlier)
        g_chmod(output->temporary, earlier->permissions);
    output->stream = fdopen(descriptor, "wb");
    return output->stream || refuse(output, g_strerror(errno), error);
}

/* Whether standard output is in use, and redirected to that file. */
static bool is_standard_output(const SbcOutput *output, const SbcFileStatus *file)
{
    SbcFileStatus status;
    while (output && output->stream != stdout)
        output = output->next;
    return output && sbc_descriptor_status(STDOUT_FILENO, &status) &&
           sbc_is_same_file(&status.id, &file->id);
}

static bool is_original_capture(const char *path)
{
    bool is_our_copy = false;
    return sbc_format_is_capture(sbc_file_looks(path, &is_our_copy)) && !is_our_copy;
}

static bool open_stream(SbcOutput *output, const char *path, GHashTable *inputs, GError **error)
{
    SbcFileStatus status;
    bool exists = sbc_file_status(path, STDOUT_FILENO, &status);
    bool is_file = exists && status.kind == SBC_ENTRY_FILE;
    if (is_file && sbc_file_set_has(inputs, &status))
        return refuse(output, "it is one of the inputs", error);
    if (strcmp(path, "-") == 0) {
        /* If it is closed, the next file to be opened would take its place. */
        output->stream = exists ? stdout : NULL;
    } else if (is_file && is_standard_output(output, &status)) {
        return refuse(output, "it is named for two outputs", error);
    } else if (is_file && is_original_capture(path)) {
        return refuse(output, "it is a capture that sbcheck did not write; remove it first", error);
    } else if (is_file || !exists) {
        return open_temporary(output, exists ? &status : NULL, error);
    } else {
        output->stream = g_fopen(path, "wb");
    }
    return output->stream || refuse(output, g_strerror(errno), error);
}

SbcOutput *sbc_output_open(const char *path, GHashTable *inputs, GError **error)
{
    g_autoptr(SbcOutput) output = g_new0(SbcOutput, 1);
    output->name = g_strdup(strcmp(path, "-") == 0 ? "standard output" : path);
    output->next = open_outputs;
    open_outputs = output;
    return open_stream(output, path, inputs, error) ? g_steal_pointer(&output) : NULL;
}

FILE *sbc_output_stream(const SbcOutput *output)
{
    return output->stream;
}

static void note(SbcOutput *output, bool failed)
{
    if (!failed || output->problem)
        return;
    /* Windows has EINVAL for a pipe that nobody reads. */
    output->problem = errno == EINVAL && !output->temporary ? EPIPE : errno ? errno : EIO;
}

bool sbc_output_check(SbcOutput *output)
{
    note(output, ferror(output->stream));
    if (output->stream == stdout && sbc_is_terminal(STDOUT_FILENO))
        note(output, fflush(stdout) != 0);
    return !output->problem;
}

bool sbc_output_commit(SbcOutput *output, GError **error)
{
    sbc_output_check(output);
    note(output, fflush(output->stream) != 0);
    if (output->temporary) {
        note(output, g_fsync(fileno(output->stream)) != 0 && errno != EINVAL);
        note(output, fclose(g_steal_pointer(&output->stream)) != 0);
        note(output, !output->problem && g_rename(output->temporary, output->target) != 0);
    }
    if (output->problem)
        return refuse(output, g_strerror(output->problem), error);
    g_free(g_steal_pointer(&output->temporary));
    return true;
}

void sbc_output_free(SbcOutput *output)
{
    if (!output)
        return;
    if (output->stream && output->stream != stdout)
        fclose(output->stream);
    if (output->temporary)
        g_unlink(output->temporary);
    SbcOutput *volatile *link = &open_outputs;
    while (*link != output)
        link = &(*link)->next;
    *link = output->next;
    g_free(output->name);
    g_free(output->target);
    g_free(output->temporary);
    g_free(output);
}

bool sbc_output_print(const GString *text, GError **error)
{
    g_autoptr(GHashTable) no_inputs = sbc_file_set_new();
    g_autoptr(SbcOutput) output = sbc_output_open("-", no_inputs, error);
    if (!output)
        return false;
    fwrite(text->str, 1, text->len, sbc_output_stream(output));
    return sbc_output_commit(output, error);
}
