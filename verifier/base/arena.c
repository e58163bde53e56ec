#include "base/arena.h"

#include "base/system.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Under AddressSanitizer each allocation is a block of its own, so that overruns show. */
#ifdef SBC_SANITIZED
#define ONE_BLOCK_EACH true
#else
#define ONE_BLOCK_EACH false
#endif

enum {
    FIRST_BLOCK = 1024,
    LAST_SMALL_BLOCK = 512 * 1024, /* each later one is a huge page */
};

typedef struct SbcArenaBlock {
    struct SbcArenaBlock *previous;
    size_t size; /* with this header */
    uint8_t bytes[];
} Block;

/* With a long capture, faulting in small pages would take a third of the time. */
static Block *new_block(Block *previous, size_t size)
{
    Block *block = size >= SBC_HUGE_PAGE ? sbc_huge_calloc(size) : calloc(1, size);
    if (!block)
        g_error("out of memory");
    *block = (Block){ previous, size };
    return block;
}

static void free_blocks(Block *block)
{
    while (block) {
        Block *previous = block->previous;
        free(block);
        block = previous;
    }
}

static void use_block(SbcArena *arena, Block *block)
{
    uint8_t *end = ONE_BLOCK_EACH ? block->bytes : (uint8_t *)block + block->size;
    *arena = (SbcArena){ block->bytes, end, block };
}

SbcArena *sbc_arena_new(void)
{
    /* Many arenas are short-lived, and glibc's calloc() goes past its cache of small blocks. */
    Block *block = g_malloc(FIRST_BLOCK);
    *block = (Block){ NULL, FIRST_BLOCK };
    memset(block->bytes, 0, FIRST_BLOCK - sizeof *block);
    SbcArena *arena = g_new(SbcArena, 1);
    use_block(arena, block);
    return arena;
}

void sbc_arena_free(SbcArena *arena)
{
    if (arena)
        free_blocks(arena->block);
    g_free(arena);
}

void sbc_arena_reset(SbcArena *arena)
{
    Block *block = arena->block;
    free_blocks(g_steal_pointer(&block->previous));
    if (arena->next != block->bytes)
        memset(block->bytes, 0, (size_t)(arena->next - block->bytes));
    arena->next = block->bytes;
}

void *sbc_arena_grow(SbcArena *arena, size_t size)
{
    Block *block = arena->block;
    size_t next = block->size < LAST_SMALL_BLOCK ? 2 * block->size : SBC_HUGE_PAGE;
    if (ONE_BLOCK_EACH || size > next / 2) { /* a block of its own: the current one stays in use */
        block->previous = new_block(block->previous, sizeof *block + size);
        return block->previous->bytes;
    }
    use_block(arena, new_block(block, next));
    return sbc_arena_alloc(arena, size);
}

void *sbc_arena_copy(SbcArena *arena, const void *data, size_t size)
{
    void *copy = sbc_arena_alloc(arena, size);
    return size ? memcpy(copy, data, size) : copy;
}

char *sbc_arena_strdup(SbcArena *arena, const char *text)
{
    return text ? sbc_arena_copy(arena, text, strlen(text) + 1) : NULL;
}

char *sbc_arena_printf(SbcArena *arena, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char brief[256];
    int length = g_vsnprintf(brief, sizeof brief, format, arguments);
    va_end(arguments);
    size_t size = (size_t)MAX(length, 0) + 1;
    if (size <= sizeof brief)
        return sbc_arena_copy(arena, brief, size);

    char *text = sbc_arena_alloc(arena, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
