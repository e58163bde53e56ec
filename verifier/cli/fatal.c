#include "cli/fatal.h"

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

static void on_interruption(int number)
{
    if (number == SIGINT && is_deferred && !has_come) {
        has_come = true;
        return;
    }
    sbc_output_remove_temporaries();
    signal(number, SIG_DFL);
    raise(number);
}

/* GLib aborts without calling a handler if it lacks the memory even for its message. */
static void on_abort(int number)
{
    if (errno == ENOMEM)
        end_for_lack_of_memory();
    on_interruption(number);
}

void sbc_fatal_handle(void)
{
    static const int interruptions[] = { SIGHUP, SIGINT, SIGTERM };
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < G_N_ELEMENTS(interruptions); i++) {
        struct sigaction action = { .sa_handler = on_interruption, .sa_flags = SA_RESTART };
        if (signal(interruptions[i], SIG_IGN) != SIG_IGN) /* as it is under nohup */
            sigaction(interruptions[i], &action, NULL);
    }
    sigaction(SIGABRT, &(struct sigaction){ .sa_handler = on_abort }, NULL);
    sigaction(SIGTRAP, &(struct sigaction){ .sa_handler = on_abort }, NULL);
    g_log_set_handler("GLib", G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
    g_log_set_handler(G_LOG_DOMAIN, G_LOG_LEVEL_ERROR | G_LOG_FLAG_FATAL, on_glib_error, NULL);
}
