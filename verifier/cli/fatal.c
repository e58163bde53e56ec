#include "cli/fatal.h"

#include "base/system.h"
#include "cli/output.h"
#include "cli/terminal.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

/* It allocates nothing, and is safe in a signal handler. */
static void end_for_lack_of_memory(void)
{
    static const char line[] = "sbcheck: out of memory; give it more, judge fewer captures at once "
                               "with -j 1, or split the capture\n";
    static gint is_ending;
    if (!g_atomic_int_compare_and_exchange(&is_ending, 0, 1)) {
        for (;;)
            g_usleep(G_USEC_PER_SEC); /* another thread is saying it */
    }
    sbc_output_remove_temporaries();
    G_GNUC_UNUSED ssize_t written = write(STDERR_FILENO, line, sizeof line - 1);
    _exit(SBC_EXIT_ERROR);
}

static void on_glib_error(const char *domain, GLogLevelFlags level, const char *message, void *data)
{
    if (errno == ENOMEM || strstr(message, "failed to allocate") ||
        strstr(message, "out of memory"))
        end_for_lack_of_memory();
    g_log_default_handler(domain, level, message, data);
}

static volatile sig_atomic_t is_deferred, has_come;

void sbc_interruption_defer(bool defer)
{
    is_deferred = defer;
}

bool sbc_interruption_came(void)
{
    return has_come;
}

static bool on_ending(SbcEnding ending)
{
    if (ending == SBC_ENDING_CTRL_C && is_deferred && !has_come) {
        has_come = true;
        return true;
    }
    /* GLib aborts or crashes, and calls no handler, if it lacks memory even for its message. */
    if (ending == SBC_ENDING_ABORT && errno == ENOMEM)
        end_for_lack_of_memory();
    sbc_output_remove_temporaries();
    return false;
}

void sbc_fatal_handle(void)
{
    sbc_handle_endings(on_ending);
    /* GLib allocates as it reads its first number. When memory is short, that can succeed and yet
     * set errno, and the number is then refused. */
    g_ascii_strtod("0", NULL);
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
    g_log_set_handler(G_LOG_DOMAIN, G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
}
