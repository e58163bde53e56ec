#include "base/system.h"

#ifdef G_OS_WIN32

#include <errno.h>
#include <fcntl.h>
#include <io.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <windows.h>

enum {
    LONGEST_PATH = 32768,
    CONSOLE_BUFFER = 1 << 20,
    MOST_TRIES = 100,
    EXIT_ABORTED = 134, /* as in a POSIX shell. abort() would exit with 3, which is a verdict. */
};

/* Sets errno from the last error, and returns false. */
static bool fail(void)
{
    static const struct {
        DWORD error;
        int number;
    } causes[] = {
        { ERROR_FILE_NOT_FOUND, ENOENT }, { ERROR_PATH_NOT_FOUND, ENOENT },
        { ERROR_INVALID_NAME, ENOENT },   { ERROR_BAD_NETPATH, ENOENT },
        { ERROR_BAD_NET_NAME, ENOENT },   { ERROR_NO_UNICODE_TRANSLATION, EILSEQ },
        { ERROR_ACCESS_DENIED, EACCES },  { ERROR_SHARING_VIOLATION, EBUSY },
        { ERROR_FILE_EXISTS, EEXIST },    { ERROR_DISK_FULL, ENOSPC },
        { ERROR_WRITE_PROTECT, EROFS },   { ERROR_INVALID_HANDLE, EBADF },
        { ERROR_DIRECTORY, ENOTDIR },     { ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG },
    };
    DWORD error = GetLastError();
    errno = EIO;
    for (size_t i = 0; i < G_N_ELEMENTS(causes); i++) {
        if (causes[i].error == error)
            errno = causes[i].number;
    }
    return false;
}

static wchar_t *wide(const char *text)
{
    wchar_t *converted = g_utf8_to_utf16(text, -1, NULL, NULL, NULL);
    if (!converted)
        SetLastError(ERROR_NO_UNICODE_TRANSLATION);
    return converted;
}

/* Windows allows half a surrogate pair in a name. That becomes U+FFFD, and the file is then said to
 * be missing, which is better than passing it over. */
static char *narrow(const wchar_t *text)
{
    int size = WideCharToMultiByte(CP_UTF8, 0, text, -1, NULL, 0, NULL, NULL);
    char *converted = g_malloc0((size_t)size + 1);
    WideCharToMultiByte(CP_UTF8, 0, text, -1, converted, size, NULL, NULL);
    return converted;
}

static HANDLE handle_of(int descriptor)
{
    return (HANDLE)_get_osfhandle(descriptor);
}

/* ---- The process ---- */

/* The console outlives the program. */
static UINT earlier_code_page;

static void restore_console(void)
{
    fflush(stdout);
    fflush(stderr);
    if (earlier_code_page)
        SetConsoleOutputCP(earlier_code_page);
}

char **sbc_start_program(int *argc, G_GNUC_UNUSED char **argv)
{
    for (int descriptor = STDIN_FILENO; descriptor <= STDERR_FILENO; descriptor++)
        _setmode(descriptor, O_BINARY);
    if (sbc_is_terminal(STDOUT_FILENO) || sbc_is_terminal(STDERR_FILENO)) {
        earlier_code_page = GetConsoleOutputCP();
        SetConsoleOutputCP(CP_UTF8);
        atexit(restore_console);
        /* Or the console gets each character an octet at a time. */
        setvbuf(stdout, NULL, _IOFBF, CONSOLE_BUFFER);
        setvbuf(stderr, NULL, _IOFBF, CONSOLE_BUFFER);
    }
    wchar_t **words = CommandLineToArgvW(GetCommandLineW(), argc);
    char **arguments = g_new0(char *, (size_t)*argc + 1);
    for (int i = 0; i < *argc; i++)
        arguments[i] = narrow(words[i]);
    LocalFree(words);
    return arguments;
}

char *sbc_program_path(void)
{
    g_autofree wchar_t *path = g_new(wchar_t, LONGEST_PATH);
    return GetModuleFileNameW(NULL, path, LONGEST_PATH) ? narrow(path) : NULL;
}

static SbcEndingHandler ending_handler;

static BOOL WINAPI on_console_event(DWORD event)
{
    if (ending_handler(event == CTRL_C_EVENT ? SBC_ENDING_CTRL_C : SBC_ENDING_ASKED))
        return TRUE;
    restore_console();
    return FALSE;
}

static void on_abort(G_GNUC_UNUSED int number)
{
    ending_handler(SBC_ENDING_ABORT);
    restore_console();
    _exit(EXIT_ABORTED);
}

void sbc_handle_endings(SbcEndingHandler handler)
{
    ending_handler = handler;
    SetConsoleCtrlHandler(on_console_event, TRUE);
    signal(SIGABRT, on_abort);
}

/* An overflow of the stack is no signal here. */
void sbc_reserve_handler_stack(void)
{
}

void *sbc_huge_calloc(size_t size)
{
    return calloc(1, size);
}

/* ---- Files ---- */

/* Others may go on writing the file, or remove it, as under POSIX. */
static HANDLE open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags)
{
    wchar_t *name = wide(path);
    const DWORD shared = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
    HANDLE handle = name ? CreateFileW(name, access, shared, NULL, disposition, flags, NULL)
                         : INVALID_HANDLE_VALUE;
    if (handle == INVALID_HANDLE_VALUE)
        fail();
    g_free(name);
    return handle;
}

/* Of a file or a folder, only to ask about it. */
static HANDLE open_to_ask(const char *path)
{
    return open_handle(path, FILE_READ_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS);
}

static char *path_of(HANDLE handle)
{
    g_autofree wchar_t *path = g_new(wchar_t, LONGEST_PATH);
    return GetFinalPathNameByHandleW(handle, path, LONGEST_PATH, 0) ? narrow(path) : NULL;
}

/* Some network drives give all files the same number, and then only the path tells them apart. */
static uint64_t number_of(HANDLE handle, const BY_HANDLE_FILE_INFORMATION *file)
{
    uint64_t number = (uint64_t)file->nFileIndexHigh << 32 | file->nFileIndexLow;
    if (number != 0 && number != UINT64_MAX)
        return number;
    g_autofree char *path = path_of(handle);
    if (!path)
        return (uint64_t)g_random_int() << 32 | g_random_int();
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, path, -1);
    hash[2 * sizeof number] = '\0';
    return g_ascii_strtoull(hash, NULL, 16);
}

static bool status_of(HANDLE handle, SbcFileStatus *status)
{
    DWORD type = GetFileType(handle);
    *status = (SbcFileStatus){ .kind = type == FILE_TYPE_PIPE ? SBC_ENTRY_PIPE : SBC_ENTRY_DEVICE,
                               .permissions = S_IREAD | S_IWRITE };
    if (type == FILE_TYPE_PIPE || type == FILE_TYPE_CHAR)
        return true;
    BY_HANDLE_FILE_INFORMATION file;
    if (!GetFileInformationByHandle(handle, &file))
        return fail();
    bool is_folder = file.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
    status->kind = is_folder ? SBC_ENTRY_FOLDER : SBC_ENTRY_FILE;
    status->id = (SbcFileId){ file.dwVolumeSerialNumber, number_of(handle, &file) };
    return true;
}

bool sbc_path_status(const char *path, SbcFileStatus *status)
{
    HANDLE handle = open_to_ask(path);
    if (handle == INVALID_HANDLE_VALUE)
        return false;
    bool is_known = status_of(handle, status);
    CloseHandle(handle);
    return is_known;
}

bool sbc_descriptor_status(int descriptor, SbcFileStatus *status)
{
    HANDLE handle = handle_of(descriptor);
    if (status_of(handle, status))
        return true;
    /* A handle that is only good for writing may not be asked. */
    g_autofree char *path = path_of(handle);
    return (path && sbc_path_status(path, status)) || GetFileType(handle) == FILE_TYPE_DISK;
}

bool sbc_is_link(const char *path)
{
    g_autofree wchar_t *name = wide(path);
    DWORD attributes = name ? GetFileAttributesW(name) : INVALID_FILE_ATTRIBUTES;
    return attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_REPARSE_POINT;
}

char *sbc_real_path(const char *path)
{
    HANDLE handle = open_to_ask(path);
    if (handle == INVALID_HANDLE_VALUE)
        return NULL;
    char *real = path_of(handle);
    CloseHandle(handle);
    return real ? real : g_canonicalize_filename(path, NULL); /* not every drive can tell */
}

GPtrArray *sbc_folder_names(const char *folder)
{
    g_autofree char *pattern = g_build_filename(folder, "*", NULL);
    g_autofree wchar_t *name = wide(pattern);
    WIN32_FIND_DATAW entry;
    HANDLE search = name ? FindFirstFileW(name, &entry) : INVALID_HANDLE_VALUE;
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    for (bool has_entry = search != INVALID_HANDLE_VALUE; has_entry;) {
        g_ptr_array_add(names, narrow(entry.cFileName));
        has_entry = FindNextFileW(search, &entry);
    }
    DWORD end = GetLastError();
    bool is_whole = end == ERROR_NO_MORE_FILES || end == ERROR_FILE_NOT_FOUND || fail();
    if (search != INVALID_HANDLE_VALUE)
        FindClose(search);
    return is_whole ? g_steal_pointer(&names) : NULL;
}

static int descriptor_of(HANDLE handle)
{
    return handle == INVALID_HANDLE_VALUE ? -1 : _open_osfhandle((intptr_t)handle, O_BINARY);
}

int sbc_open_to_read(const char *path)
{
    int descriptor = descriptor_of(open_handle(path, GENERIC_READ, OPEN_EXISTING, 0));
    int cause = errno;
    if (descriptor < 0)
        errno = g_file_test(path, G_FILE_TEST_IS_DIR) ? EISDIR : cause;
    return descriptor;
}

static int create(char *name_template, DWORD flags)
{
    char *digits = name_template + strlen(name_template) - strlen("XXXXXX");
    HANDLE handle = INVALID_HANDLE_VALUE;
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        g_snprintf(digits, sizeof "XXXXXX", "%06x", g_random_int() >> 8);
        handle = open_handle(name_template, GENERIC_READ | GENERIC_WRITE, CREATE_NEW, flags);
        if (handle != INVALID_HANDLE_VALUE || errno != EEXIST)
            break;
    }
    return descriptor_of(handle);
}

int sbc_open_unique(char *name_template)
{
    return create(name_template, FILE_ATTRIBUTE_NORMAL);
}

int sbc_open_scratch(void)
{
    g_autofree char *name = g_build_filename(g_get_tmp_dir(), "sbcheck-XXXXXX", NULL);
    return create(name, FILE_ATTRIBUTE_TEMPORARY | FILE_FLAG_DELETE_ON_CLOSE);
}

bool sbc_read_at(int descriptor, void *data, size_t size, int64_t offset)
{
    int64_t position = _telli64(descriptor);
    bool is_read = _lseeki64(descriptor, offset, SEEK_SET) == offset &&
                   read(descriptor, data, (unsigned)size) == (int)size;
    return _lseeki64(descriptor, position, SEEK_SET) == position && is_read;
}

/* An anonymous pipe cannot be waited for, only asked. */
bool sbc_await_input(int descriptor, int milliseconds)
{
    gint64 end = g_get_monotonic_time() + milliseconds * G_TIME_SPAN_MILLISECOND;
    DWORD count = 0;
    while (PeekNamedPipe(handle_of(descriptor), NULL, 0, NULL, &count, NULL) && count == 0) {
        if (g_get_monotonic_time() >= end)
            return false;
        Sleep(1);
    }
    return true;
}

/* isatty() would take NUL for one. */
bool sbc_is_terminal(int descriptor)
{
    return GetConsoleMode(handle_of(descriptor), &(DWORD){ 0 });
}

bool sbc_terminal_takes_escapes(int descriptor)
{
    DWORD mode = 0;
    return GetConsoleMode(handle_of(descriptor), &mode) &&
           SetConsoleMode(handle_of(descriptor), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

#endif
