#include "base/pool.h"

#include "base/system.h"

enum {
    WAITING_PER_THREAD = 16,
};

typedef struct {
    const SbcPoolTask *task;
    GMutex lock;
    GCond has_room;
    void **ring; /* results, by index modulo `window` */
    size_t window;
    size_t count, begun, delivered;
    GCond next_is_ready;
} Pool;

/* Does one piece of work, if one may begin. The lock is held, but not during the work. */
static bool work_once(Pool *pool)
{
    if (pool->begun == pool->count || pool->begun == pool->delivered + pool->window)
        return false;
    size_t index = pool->begun++;
    g_mutex_unlock(&pool->lock);
    void *result = pool->task->work(index, pool->task->context);
    g_mutex_lock(&pool->lock);
    pool->ring[index % pool->window] = result;
    if (index == pool->delivered)
        g_cond_signal(&pool->next_is_ready);
    return true;
}

static void *help(void *context)
{
    Pool *pool = context;
    sbc_reserve_handler_stack();
    g_mutex_lock(&pool->lock);
    while (pool->begun < pool->count) {
        if (!work_once(pool))
            g_cond_wait(&pool->has_room, &pool->lock);
    }
    g_mutex_unlock(&pool->lock);
    return NULL;
}

/* The caller's thread works too while it has nothing to deliver, so one thread needs no other. */
static void lead(Pool *pool)
{
    g_mutex_lock(&pool->lock);
    while (pool->delivered < pool->count) {
        void *result = g_steal_pointer(&pool->ring[pool->delivered % pool->window]);
        if (!result) {
            if (!work_once(pool))
                g_cond_wait(&pool->next_is_ready, &pool->lock);
            continue;
        }
        g_mutex_unlock(&pool->lock);
        bool go_on = pool->task->deliver(result, pool->task->context);
        g_mutex_lock(&pool->lock);
        pool->delivered++;
        if (!go_on)
            pool->count = pool->begun;
        g_cond_broadcast(&pool->has_room);
    }
    g_mutex_unlock(&pool->lock);
}

void sbc_pool_run(const SbcPoolTask *task, size_t count, unsigned threads)
{
    Pool pool = { .task = task, .count = count, .window = (size_t)threads * WAITING_PER_THREAD };
    pool.ring = g_new0(void *, pool.window);
    g_mutex_init(&pool.lock);
    g_cond_init(&pool.has_room);
    g_cond_init(&pool.next_is_ready);

    g_autoptr(GPtrArray) helpers = g_ptr_array_new();
    for (size_t i = 1; i < MIN(threads, count); i++) {
        GThread *helper = g_thread_try_new("judge", help, &pool, NULL);
        if (helper)
            g_ptr_array_add(helpers, helper);
    }
    lead(&pool);
    for (guint i = 0; i < helpers->len; i++)
        g_thread_join(helpers->pdata[i]);

    g_cond_clear(&pool.next_is_ready);
    g_cond_clear(&pool.has_room);
    g_mutex_clear(&pool.lock);
    g_free(pool.ring);
}
