#include "base/system.h"

#ifndef G_OS_WIN32

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    NEW_FILE_MODE = 0666,
    PRIVATE_FILE_MODE = 0600,
    PERMISSION_BITS = 0777,
    HANDLER_STACK_SIZE = 32 << 10,
};

static const char *called_as;

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows counts them anew */
char **sbc_start_program(G_GNUC_UNUSED int *argc, char **argv)
{
    called_as = argv[0];
    return argv;
}

char *sbc_program_path(void)
{
    g_autofree char *found = called_as ? g_find_program_in_path(called_as) : NULL;
    return found ? sbc_real_path(found) : NULL;
}

static SbcEndingHandler ending_handler;

static void on_signal(int number)
{
    bool is_abort = number == SIGABRT || number == SIGTRAP || number == SIGSEGV;
    SbcEnding other = is_abort ? SBC_ENDING_ABORT : SBC_ENDING_ASKED;
    if (ending_handler(number == SIGINT ? SBC_ENDING_CTRL_C : other))
        return;
    signal(number, SIG_DFL);
    raise(number);
}

void sbc_reserve_handler_stack(void)
{
    static _Thread_local char reserve[HANDLER_STACK_SIZE];
    stack_t present;
    if (ending_handler && sigaltstack(NULL, &present) == 0 && (present.ss_flags & SS_DISABLE))
        sigaltstack(&(stack_t){ .ss_sp = reserve, .ss_size = sizeof reserve }, NULL);
}

void sbc_handle_endings(SbcEndingHandler handler)
{
    static const int endings[] = { SIGHUP, SIGINT, SIGTERM, SIGABRT, SIGTRAP, SIGSEGV };
    const struct sigaction action = { .sa_handler = on_signal,
                                      .sa_flags = SA_RESTART | SA_ONSTACK };
    ending_handler = handler;
    sbc_reserve_handler_stack();
    signal(SIGPIPE, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN);
    for (size_t i = 0; i < G_N_ELEMENTS(endings); i++) {
        struct sigaction present;
        /* What nohup ignores, or a sanitizer handles, stays so. */
        if (sigaction(endings[i], NULL, &present) == 0 && present.sa_handler == SIG_DFL)
            sigaction(endings[i], &action, NULL);
    }
}

void *sbc_huge_calloc(size_t size)
{
    void *memory = NULL;
    if (posix_memalign(&memory, SBC_HUGE_PAGE, size) != 0)
        return NULL;
#ifdef MADV_HUGEPAGE
    madvise(memory, size, MADV_HUGEPAGE);
#endif
    return memset(memory, 0, size);
}

static SbcEntryKind kind_of(mode_t mode)
{
    if (S_ISFIFO(mode) || S_ISSOCK(mode))
        return SBC_ENTRY_PIPE;
    if (S_ISDIR(mode))
        return SBC_ENTRY_FOLDER;
    return S_ISREG(mode) ? SBC_ENTRY_FILE : SBC_ENTRY_DEVICE;
}

static SbcFileStatus status_of(const struct stat *file)
{
    return (SbcFileStatus){ kind_of(file->st_mode),
                            { (uint64_t)file->st_dev, (uint64_t)file->st_ino },
                            (uint16_t)(file->st_mode & PERMISSION_BITS) };
}

bool sbc_path_status(const char *path, SbcFileStatus *status)
{
    struct stat file;
    if (stat(path, &file) != 0)
        return false;
    *status = status_of(&file);
    return true;
}

bool sbc_descriptor_status(int descriptor, SbcFileStatus *status)
{
    struct stat file;
    if (fstat(descriptor, &file) != 0)
        return false;
    *status = status_of(&file);
    return true;
}

bool sbc_is_link(const char *path)
{
    return g_file_test(path, G_FILE_TEST_IS_SYMLINK);
}

char *sbc_real_path(const char *path)
{
    return realpath(path, NULL);
}

GPtrArray *sbc_folder_names(const char *folder)
{
    struct dirent **entries = NULL;
    int count = scandir(folder, &entries, NULL, NULL);
    if (count < 0)
        return NULL;
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < count; i++) {
        g_ptr_array_add(names, g_strdup(entries[i]->d_name));
        free(entries[i]);
    }
    free(entries);
    return names;
}

int sbc_open_to_read(const char *path)
{
    return open(path, O_RDONLY | O_CLOEXEC);
}

int sbc_open_unique(char *name_template)
{
    return g_mkstemp_full(name_template, O_WRONLY | O_CLOEXEC, NEW_FILE_MODE);
}

int sbc_open_scratch(void)
{
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "sbcheck-XXXXXX", NULL);
    int descriptor = g_mkstemp_full(name, O_RDWR | O_CLOEXEC, PRIVATE_FILE_MODE);
    if (descriptor >= 0)
        unlink(name);
    return descriptor;
}

bool sbc_read_at(int descriptor, void *data, size_t size, int64_t offset)
{
    return pread(descriptor, data, size, (off_t)offset) == (ssize_t)size;
}

bool sbc_await_input(int descriptor, int milliseconds)
{
    int ready = poll(&(struct pollfd){ descriptor, POLLIN, 0 }, 1, milliseconds);
    return ready > 0 || (ready < 0 && errno != EINTR);
}

bool sbc_is_terminal(int descriptor)
{
    return isatty(descriptor);
}

bool sbc_terminal_takes_escapes(G_GNUC_UNUSED int descriptor)
{
    return true;
}

#endif
