#include "base/arena.h"

#include <stdint.h>
#include <string.h>

enum {
    FIRST_BLOCK = 4096,
    LARGEST_BLOCK = 256 * 1024,
};

typedef struct Block {
    struct Block *previous;
    size_t size;
    size_t used;
    uint8_t bytes[];
} Block;

struct SbcArena {
    Block *block;
};

static Block *new_block(Block *previous, size_t size)
{
    Block *block = g_malloc(sizeof *block + size);
    *block = (Block){ .previous = previous, .size = size };
    return block;
}

static void free_blocks(Block *block)
{
    while (block) {
        Block *previous = block->previous;
        g_free(block);
        block = previous;
    }
}

SbcArena *sbc_arena_new(void)
{
    SbcArena *arena = g_new(SbcArena, 1);
    arena->block = new_block(NULL, FIRST_BLOCK);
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
    free_blocks(g_steal_pointer(&arena->block->previous));
    arena->block->used = 0;
}

static void *take(SbcArena *arena, size_t size)
{
    size = (size + 7) & ~(size_t)7;
    Block *block = arena->block;
    if (size > block->size - block->used) {
        size_t next = MIN(2 * block->size, (size_t)LARGEST_BLOCK);
        if (size > next / 4) /* a block of its own, so that the current one stays in use */
            block = block->previous = new_block(block->previous, size);
        else
            block = arena->block = new_block(block, next);
    }
    block->used += size;
    return block->bytes + block->used - size;
}

void *sbc_arena_alloc(SbcArena *arena, size_t size)
{
    return memset(take(arena, size), 0, size);
}

void *sbc_arena_copy(SbcArena *arena, const void *data, size_t size)
{
    void *copy = take(arena, size);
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

    char *text = take(arena, size);
    va_start(arguments, format);
    g_vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}
