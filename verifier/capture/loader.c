/* Finds and loads the module that reads with libwiretap. */
#include "capture/reader.h"

#include "base/system.h"

#include <gmodule.h>

/* libwiretap has global state, and so has this file. */
static GMutex wiretap_lock;
static SbcWiretapEntry *entry;
static char failure[200];

static void try_folder(const char *base, const char *folder)
{
    g_autofree char *path = g_build_filename(base, folder, SBC_WIRETAP_MODULE, NULL);
    if (entry || !g_file_test(path, G_FILE_TEST_EXISTS))
        return;
    GModule *module = g_module_open(path, G_MODULE_BIND_LAZY | G_MODULE_BIND_LOCAL);
    void *symbol = NULL;
    if (module && g_module_symbol(module, G_STRINGIFY(SBC_WIRETAP_ENTRY), &symbol))
        entry = (SbcWiretapEntry *)symbol;
    else
        g_strlcpy(failure, g_module_error(), sizeof failure);
}

static gpointer load(G_GNUC_UNUSED gpointer data)
{
    g_strlcpy(failure,
              SBC_HAVE_WIRETAP ? SBC_WIRETAP_MODULE " is not installed"
                               : "this sbcheck was built without it",
              sizeof failure);
    g_autofree char *program = sbc_program_path();
    if (program) {
        g_autofree char *folder = g_path_get_dirname(program);
        try_folder(folder, ".");
        try_folder(folder, SBC_MODULES_FROM_PROGRAM);
    }
    return NULL;
}

bool sbc_wiretap_load(SbcCaptureReader *reader)
{
    static GOnce once = G_ONCE_INIT;
    g_once(&once, load, NULL);
    if (!entry)
        g_strlcpy(reader->reason, failure, sizeof reader->reason);
    return entry != NULL;
}

SbcReadResult sbc_wiretap_read(const char *path, SbcCaptureReader *reader)
{
    if (!sbc_wiretap_load(reader))
        return SBC_READ_UNAVAILABLE;
    g_mutex_lock(&wiretap_lock);
    SbcReadResult result = entry(path, reader);
    g_mutex_unlock(&wiretap_lock);
    return result;
}
