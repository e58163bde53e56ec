/* Many small allocations with one lifetime. */
#pragma once

#include <glib.h>

typedef struct SbcArena SbcArena;

SbcArena *sbc_arena_new(void);
void sbc_arena_free(SbcArena *arena);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcArena, sbc_arena_free)

/* Takes back every allocation, and keeps a block for the next ones. */
void sbc_arena_reset(SbcArena *arena);

/* Zeroed memory, aligned to 8 bytes. Never NULL. */
void *sbc_arena_alloc(SbcArena *arena, size_t size);
#define sbc_arena_array(arena, type, count) ((type *)sbc_arena_alloc(arena, sizeof(type) * (count)))

void *sbc_arena_copy(SbcArena *arena, const void *data, size_t size);

/* NULL stays NULL. */
char *sbc_arena_strdup(SbcArena *arena, const char *text);
char *sbc_arena_printf(SbcArena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);
