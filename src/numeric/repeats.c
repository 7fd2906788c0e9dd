/* Finds the jumps and the first repeated point of a list. */
#include "numeric/repeats.h"

#include "numeric/sort.h"

#include <math.h>

static void note_gap(repeats *result, double gap)
{
    if (gap < result->least_gap)
        result->least_gap = gap;
}

static void note_repeat(repeats *result, size_t earlier, size_t later)
{
    if (!result->found || later < result->later) {
        result->found = true;
        result->earlier = earlier;
        result->later = later;
    }
}

/* Whether the list rises or falls, and never does the other. */
static bool has_order(const double *where, size_t count)
{
    bool rises = false;
    bool falls = false;
    for (size_t i = 1; i < count; i++) {
        rises |= where[i] > where[i - 1];
        falls |= where[i] < where[i - 1];
    }
    return rises != falls;
}

/* Not positive unless the list strictly ascends, as most do. */
static double least_rise(const double *where, size_t count)
{
    double least = INFINITY;
#pragma omp simd reduction(min : least)
    for (size_t i = 1; i < count; i++) {
        const double rise = where[i] - where[i - 1];
        least = rise < least ? rise : least;
    }
    return least;
}

static void scan_ordered(const double *where, size_t count, repeats *result)
{
    for (size_t i = 1; i < count; i++) {
        if (where[i] != where[i - 1])
            note_gap(result, fabs(where[i] - where[i - 1]));
        else if (i > 1 && where[i] == where[i - 2])
            note_repeat(result, i - 1, i);
        else
            result->jumps++;
    }
}

static void scan_sorted(const sorted_list *list, repeats *result)
{
    for (size_t i = 1; i < list->count; i++) {
        if (list->values[i] != list->values[i - 1])
            note_gap(result, list->values[i] - list->values[i - 1]);
        else
            note_repeat(result, sorted_origin(list, i - 1), sorted_origin(list, i));
    }
}

bool repeats_find(const double *where, size_t count, repeats *result)
{
    *result = (repeats){.least_gap = least_rise(where, count)};
    if (result->least_gap > 0.0)
        return true;
    result->least_gap = INFINITY;
    if (has_order(where, count)) {
        scan_ordered(where, count, result);
        return true;
    }
    sorted_list sorted;
    if (!sorted_create(&sorted, where, count))
        return false;
    scan_sorted(&sorted, result);
    sorted_destroy(&sorted);
    return true;
}
