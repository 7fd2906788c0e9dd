/* A stable radix sort, most significant digit first, on the bits of doubles >= 0: they order as
 * the numbers do. Each digit spans just the keys in its bucket, so any distribution is quick. */
#include "numeric/sort.h"

#include "numeric/call.h"
#include "numeric/memory.h"

#include <string.h>

enum {
    DIGIT_BITS = 11,    /* the buckets' write positions stay in the cache */
    INSERTION_MOST = 24 /* about where inserting comes to cost more than a level's five passes */
};

typedef struct {
    double *values;
    uint32_t *origin;
} items;

static uint64_t key_of(double value)
{
    uint64_t key;
    memcpy(&key, &value, sizeof key);
    return key;
}

static items items_from(items a, size_t first)
{
    return (items){a.values + first, a.origin + first};
}

static void insertion_sort(items a, size_t count)
{
    for (size_t i = 1; i < count && !call_cancelled_at(i); i++) {
        const double value = a.values[i];
        const uint32_t origin = a.origin[i];
        size_t j = i;
        for (; j > 0 && a.values[j - 1] > value; j--) {
            a.values[j] = a.values[j - 1];
            a.origin[j] = a.origin[j - 1];
        }
        a.values[j] = value;
        a.origin[j] = origin;
    }
}

/* Leaves only runs of up to INSERTION_MOST out of order, unless the call is cancelled. A level has
 * over 16 buckets, and so settles 4 or more of the 64 bits: that bounds the recursion. */
static void radix_sort(items a, items spare, size_t count)
{
    uint64_t least = UINT64_MAX;
    uint64_t most = 0;
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++) {
        const uint64_t key = key_of(a.values[i]);
        least = key < least ? key : least;
        most = key > most ? key : most;
    }
    if (least == most || call_cancelled())
        return;
    const size_t buckets = size_min(count, (size_t)1 << DIGIT_BITS);
    unsigned shift = 0;
    while ((most - least) >> shift >= buckets)
        shift++;

    uint32_t next[((size_t)1 << DIGIT_BITS) + 1];
    memset(next, 0, (buckets + 1) * sizeof *next);
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++)
        next[((key_of(a.values[i]) - least) >> shift) + 1]++;
    for (size_t b = 1; b < buckets; b++)
        next[b] += next[b - 1];
    if (call_cancelled())
        return;
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++) {
        const uint32_t place = next[(key_of(a.values[i]) - least) >> shift]++;
        spare.values[place] = a.values[i];
        spare.origin[place] = a.origin[i];
    }
    for (size_t first = 0; first < count && !call_cancelled(); first += CALL_STRETCH) {
        const size_t length = size_min(CALL_STRETCH, count - first);
        memcpy(a.values + first, spare.values + first, length * sizeof *a.values);
        memcpy(a.origin + first, spare.origin + first, length * sizeof *a.origin);
    }
    if (call_cancelled())
        return;

    for (size_t b = 0, first = 0; b < buckets; first = next[b++]) {
        if (next[b] - first > INSERTION_MOST)
            radix_sort(items_from(a, first), spare, next[b] - first);
    }
}

bool sorted_create(sorted_list *list, const double *values, size_t count)
{
    *list = (sorted_list){memory_doubles(count), NULL, count};
    if (!list->values)
        return false;
    bool ascending = true;
    for (size_t i = 0; i < count && !call_cancelled_at(i); i++) {
        list->values[i] = values[i] + 0.0; /* -0 becomes +0 */
        ascending &= i == 0 || values[i - 1] <= values[i];
    }
    if (ascending && !call_cancelled())
        return true;

    list->origin = memory_array(count, sizeof(uint32_t));
    const items spare = {memory_doubles(count), memory_array(count, sizeof(uint32_t))};
    bool sorted = list->origin && spare.values && spare.origin;
    if (sorted) {
        const items all = {list->values, list->origin};
        /* The spare's page faults come here, in order. Dealing to buckets would take them all at
         * once, between two polls. */
        for (size_t i = 0; i < count && !call_cancelled_at(i); i++) {
            all.origin[i] = spare.origin[i] = (uint32_t)i;
            spare.values[i] = 0.0;
        }
        radix_sort(all, spare, count);
        if (!call_cancelled())
            insertion_sort(all, count);
        sorted = !call_cancelled();
    }
    if (!sorted)
        sorted_destroy(list);
    memory_free(spare.values);
    memory_free(spare.origin);
    return sorted;
}

void sorted_destroy(sorted_list *list)
{
    memory_free(list->values);
    memory_free(list->origin);
    *list = (sorted_list){NULL, NULL, 0};
}
