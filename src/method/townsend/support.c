/* Bounds each term over a box, and halves the box while the half that goes is negligible. */
#include "method/townsend/schedule.h"

#include "numeric/memory.h"

#include <math.h>
#include <stdlib.h>

/* A side this short costs less than the call that transforms it. */
enum { SHORTEST_SIDE = 32 };

/* A box costs about the sum of its sides, and terms with equal boxes share work. So a side is left
 * alone once it is THIN_RATIO times shorter than the other, and its FFTs fit the cache. */
enum { THIN_RATIO = 4, CACHED_SIDE = 1024 };

/* The logarithms of the least and greatest n + gamma, or k + delta. */
typedef struct {
    double least, greatest;
} log_range;

/* By Lemma 3.2, with x = n + gamma and y = k + delta, s / z, |e_k omega_n| and r b_n are at most
 * these constants times 1 / xy, x / y and y / x. All are logarithms. */
typedef struct {
    double hankel, e, b;
    log_range x, y;
} envelope;

static log_range log_range_of(townsend_range range, double offset)
{
    return (log_range){log((double)(range.first + 1) + offset),
                       log((double)(range.first + range.count) + offset)};
}

static envelope envelope_of(const townsend_parameters *p, townsend_rectangle box)
{
    const double b = -log(8.0 * M_PI * p->lattice.L);
    return (envelope){.hankel = log(p->s * p->lattice.L / M_PI),
                      .e = b + log(TOWNSEND_ROOT_EXCESS),
                      .b = b,
                      .x = log_range_of(box.columns, p->lattice.gamma),
                      .y = log_range_of(box.rows, p->lattice.delta)};
}

static double greatest_power(log_range range, double power)
{
    return power * (power > 0.0 ? range.greatest : range.least);
}

static double log_bound(const townsend_term *term, const envelope *over)
{
    const double decay = term->m + 0.5;
    return term->log_amplitude + decay * over->hankel + term->u * over->e + term->v * over->b +
           greatest_power(over->x, term->u - term->v - decay) +
           greatest_power(over->y, term->v - term->u - decay);
}

/* Halves the rows or the columns of the box, if that pays and the term allows it. */
static bool halve(townsend_support *support, const townsend_parameters *p, bool rows,
                  double log_limit)
{
    townsend_rectangle outer = support->box;
    townsend_range *side = rows ? &outer.rows : &outer.columns;
    const size_t other = rows ? outer.columns.count : outer.rows.count;
    if (side->count <= SHORTEST_SIDE ||
        (side->count <= CACHED_SIDE && side->count * THIN_RATIO <= other))
        return false;

    const size_t kept = side->count / 2;
    *side = (townsend_range){side->first + kept, side->count - kept};
    const envelope over = envelope_of(p, outer);
    if (log_bound(&support->term, &over) > log_limit)
        return false;
    (rows ? &support->box.rows : &support->box.columns)->count = kept;
    return true;
}

static void shrink(townsend_support *support, const townsend_parameters *p, double log_limit)
{
    bool changed = true;
    while (changed) {
        changed = halve(support, p, true, log_limit);
        changed |= halve(support, p, false, log_limit);
    }
}

static int compare_sizes(size_t a, size_t b)
{
    return (a > b) - (a < b);
}

/* A total order, so that the sum's rounding does not depend on qsort. */
static int compare_supports(const void *left, const void *right)
{
    const townsend_support *a = left;
    const townsend_support *b = right;
    const int keys[] = {compare_sizes(a->box.rows.count, b->box.rows.count),
                        compare_sizes(a->box.columns.count, b->box.columns.count),
                        b->term.u - a->term.u, b->term.v - a->term.v, b->term.m - a->term.m};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i] != 0)
            return keys[i];
    return 0;
}

/* Half of p->negligible is shared among all terms, to drop whole ones; the other half among the
 * few that remain, to shrink their boxes. */
bool townsend_supports_create(townsend_supports *supports, const townsend_parameters *p,
                              const townsend_terms *terms, townsend_rectangle rectangle)
{
    const envelope whole = envelope_of(p, rectangle);
    const double drop_limit = log(0.5 * p->negligible / (double)terms->count);
    size_t kept = 0;
    for (size_t i = 0; i < terms->count; i++)
        kept += log_bound(&terms->items[i], &whole) > drop_limit;

    *supports = (townsend_supports){memory_zeroed(kept + 1, sizeof(townsend_support)), 0};
    if (!supports->items)
        return false;
    for (size_t i = 0; i < terms->count; i++) {
        if (log_bound(&terms->items[i], &whole) <= drop_limit)
            continue;
        townsend_support *support = &supports->items[supports->count++];
        *support = (townsend_support){terms->items[i], rectangle};
        shrink(support, p, log(0.5 * p->negligible / (double)kept));
    }
    qsort(supports->items, supports->count, sizeof(townsend_support), compare_supports);
    return true;
}
