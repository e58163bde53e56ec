/* Many small allocations with one lifetime. */
#pragma once

#include <glib.h>
#include <stdint.h>

/* The members are private: they are here so that the usual allocation is inlined. */
typedef struct {
    uint8_t *next; /* zeroed up to `end` */
    uint8_t *end;
    struct SbcArenaBlock *block;
} SbcArena;

SbcArena *sbc_arena_new(void);
void sbc_arena_free(SbcArena *arena);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SbcArena, sbc_arena_free)

/* Takes back every allocation, and keeps a block for the next ones. */
void sbc_arena_reset(SbcArena *arena);

/* sbc_arena_alloc() where the current block is too small. */
void *sbc_arena_grow(SbcArena *arena, size_t size);

/* Zeroed memory, aligned to 8 bytes. Never NULL. */
static inline void *sbc_arena_alloc(SbcArena *arena, size_t size)
{
    uint8_t *memory = arena->next;
    if (G_UNLIKELY(size >= (size_t)(arena->end - memory)))
        return sbc_arena_grow(arena, size);
    arena->next += (size + 7) & ~(size_t)7;
    return memory;
}
#define sbc_arena_array(arena, type, count) ((type *)sbc_arena_alloc(arena, sizeof(type) * (count)))

void *sbc_arena_copy(SbcArena *arena, const void *data, size_t size);

/* NULL stays NULL. */
char *sbc_arena_strdup(SbcArena *arena, const char *text);
char *sbc_arena_printf(SbcArena *arena, const char *format, ...) G_GNUC_PRINTF(2, 3);
