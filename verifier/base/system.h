/* What differs between POSIX and Windows, and GLib does not hide. Paths are UTF-8 on Windows, files
 * are binary, and a function that fails sets errno. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/types.h>

/* ---- The process ---- */

/* Makes the standard streams binary and the console UTF-8, and returns the arguments, which last
 * as long as the process. Call it once, first. A console then shows only what is flushed. */
char **sbc_start_program(int *argc, char **argv);

/* Whether the program must do so, since the shell has not. */
#ifdef G_OS_WIN32
#define SBC_EXPANDS_WILDCARDS true
#else
#define SBC_EXPANDS_WILDCARDS false
#endif

/* Of the running program, or NULL. The caller frees it. */
char *sbc_program_path(void);

typedef enum {
    SBC_ENDING_CTRL_C,
    SBC_ENDING_ASKED, /* by another process, or since the terminal has gone */
    SBC_ENDING_ABORT, /* or a crash */
} SbcEnding;

/* Returns true if the process is to go on. It must be safe as a signal handler, and on Windows it
 * runs in a thread of its own. */
typedef bool (*SbcEndingHandler)(SbcEnding ending);

/* Also makes a full disk or a closed pipe an error of the write. */
void sbc_handle_endings(SbcEndingHandler handler);

/* Lets the handler run even if the calling thread overflows its stack, as one does in GLib 2.74
 * that lacks the memory to say that it lacks memory. Every thread but the first calls it. */
void sbc_reserve_handler_stack(void);

/* As calloc(), on huge pages where there are any. */
#define SBC_HUGE_PAGE ((size_t)2 << 20)
void *sbc_huge_calloc(size_t size);

/* ---- Files ---- */

typedef enum {
    SBC_ENTRY_FILE,
    SBC_ENTRY_FOLDER,
    SBC_ENTRY_PIPE, /* or socket */
    SBC_ENTRY_DEVICE,
} SbcEntryKind;

/* The same for all names of a file. */
typedef struct {
    uint64_t volume, number;
} SbcFileId;

static inline bool sbc_is_same_file(const SbcFileId *a, const SbcFileId *b)
{
    return a->volume == b->volume && a->number == b->number;
}

typedef struct {
    SbcEntryKind kind;
    SbcFileId id;
    uint16_t permissions;
} SbcFileStatus;

/* Links are followed. */
bool sbc_path_status(const char *path, SbcFileStatus *status);
bool sbc_descriptor_status(int descriptor, SbcFileStatus *status);

/* Also of a junction. */
bool sbc_is_link(const char *path);

/* The absolute path of a file that exists, with no link in it; or NULL. The caller frees it. */
char *sbc_real_path(const char *path);

/* The names in a folder, in no order; or NULL. */
GPtrArray *sbc_folder_names(const char *folder);

/* Each returns a descriptor, or -1. A unique file's name comes from a template that ends in XXXXXX,
 * and it can be removed while it is open. A scratch file is gone once it is closed, however the
 * process ends. */
int sbc_open_to_read(const char *path);
int sbc_open_unique(char *name_template);
int sbc_open_scratch(void);

/* Whether all those bytes of a file were read. The descriptor's position stays as it is. */
bool sbc_read_at(int descriptor, void *data, size_t size, int64_t offset);

/* False if a read of the pipe would still block after that long. */
bool sbc_await_input(int descriptor, int milliseconds);

bool sbc_is_terminal(int descriptor);

/* Whether a terminal acts on escape sequences. */
bool sbc_terminal_takes_escapes(int descriptor);
