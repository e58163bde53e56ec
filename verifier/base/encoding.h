/* The one place where files that users write become UTF-8. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* The bytes of the file `name` as UTF-8 with \n line ends and no byte-order mark, or NULL. The
 * caller frees it. UTF-16 and UTF-32 are recognised; what is not valid UTF-8 is read as
 * Windows-1252. A caller that needs more than the ASCII passes `guessed`, which then says so, and a
 * file that the guess makes nonsense of is refused. */
char *sbc_decode_text(const char *name, const char *bytes, size_t size, bool *guessed,
                      GError **error);

/* Reads a file of at most `limit` bytes, or gives NULL. The caller frees it. */
GString *sbc_read_bytes(const char *path, size_t limit, GError **error);

/* Reads and decodes one. */
char *sbc_read_text(const char *path, size_t limit, bool *guessed, GError **error);
