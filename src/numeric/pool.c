/* A request gets the oldest idle block that suits it. So a sequence of requests that has been met
 * once is met again by the same blocks. */
#include "numeric/pool.h"

#include <sched.h>
#include <stdlib.h>
#include <sys/mman.h>

/* A block serves requests down to this part of its size. Were a small request to take a large
 * block, the next large one would need another. */
enum { LEAST_PART = 2, FIRST_CAPACITY = 16 };

typedef struct {
    void *start;
    size_t bytes;
    bool is_lent;
} block_entry;

struct pool {
    pool *next;
    atomic_bool is_claimed, is_locked;
    block_entry *blocks; /* oldest first */
    size_t count, capacity;
};

pool *pool_claim(pool_list *list)
{
    for (pool *p = *list; p; p = p->next) {
        if (!atomic_exchange(&p->is_claimed, true))
            return p;
    }
    pool *p = malloc(sizeof *p);
    if (!p)
        return NULL;
    *p = (pool){.next = *list, .is_claimed = true};
    while (!atomic_compare_exchange_weak(list, &p->next, p))
        continue;
    return p;
}

void pool_release(pool *p)
{
    if (!p)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < p->count; i++) {
        if (!p->blocks[i].is_lent)
            p->blocks[kept++] = p->blocks[i];
    }
    p->count = kept;
    atomic_store_explicit(&p->is_claimed, false, memory_order_release);
}

void pool_list_destroy(pool_list *list)
{
    for (pool *p = *list, *next; p; p = next) {
        next = p->next;
        for (size_t i = 0; i < p->count; i++)
            free(p->blocks[i].start);
        free(p->blocks);
        free(p);
    }
}

static void lock(pool *p)
{
    while (atomic_exchange_explicit(&p->is_locked, true, memory_order_acquire))
        sched_yield();
}

static void unlock(pool *p)
{
    atomic_store_explicit(&p->is_locked, false, memory_order_release);
}

static void *lend(pool *p, size_t bytes)
{
    void *found = NULL;
    lock(p);
    for (size_t i = 0; !found && i < p->count; i++) {
        block_entry *b = &p->blocks[i];
        if (!b->is_lent && b->bytes >= bytes && b->bytes / LEAST_PART <= bytes) {
            b->is_lent = true;
            found = b->start;
        }
    }
    unlock(p);
    return found;
}

/* When out of memory, the block stays outside the pool. */
static void adopt(pool *p, void *block, size_t bytes)
{
    lock(p);
    if (p->count == p->capacity) {
        const size_t capacity = p->capacity ? 2 * p->capacity : FIRST_CAPACITY;
        block_entry *blocks = realloc(p->blocks, capacity * sizeof *blocks);
        if (blocks) {
            p->blocks = blocks;
            p->capacity = capacity;
        }
    }
    if (p->count < p->capacity)
        p->blocks[p->count++] = (block_entry){block, bytes, true};
    unlock(p);
}

void *pool_allocate(pool *p, size_t bytes)
{
    const size_t alignment = bytes >= HUGE_PAGE_BYTES ? HUGE_PAGE_BYTES : CACHE_LINE_BYTES;
    bytes = (bytes + alignment - 1) & ~(alignment - 1);
    void *block = p ? lend(p, bytes) : NULL;
    if (block)
        return block;
    block = aligned_alloc(alignment, bytes);
#ifdef MADV_HUGEPAGE
    if (block && alignment == HUGE_PAGE_BYTES)
        (void)madvise(block, bytes, MADV_HUGEPAGE); /* advice only: small pages work too */
#endif
    if (block && p)
        adopt(p, block, bytes);
    return block;
}

static bool take_back(pool *p, const void *block)
{
    bool found = false;
    lock(p);
    for (size_t i = 0; !found && i < p->count; i++) {
        found = p->blocks[i].start == block;
        if (found)
            p->blocks[i].is_lent = false;
    }
    unlock(p);
    return found;
}

void pool_free(pool *p, void *block)
{
    if (block && !(p && take_back(p, block)))
        free(block);
}
