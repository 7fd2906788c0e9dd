/* Cuts each tier of a division into zones. */
#include "numeric/memory.h"
#include "table/rule/piecewise/division.h"

#include <math.h>

/* Sets the zone's near frequencies from its top, and returns the least r of a sum with that floor.
 */
static double split_frequencies(const division *d, zone *zn, double sum_floor)
{
    zn->near = size_min(zn->count, division_count_up_to(d, d->near_reach / zn->top));
    return zn->near < zn->count ? sum_floor / d->k.values[zn->near] : 0.0;
}

/* A zone of even nodes runs from knot to knot. False if there is no room for one. */
static bool end_even_zone(const division *d, zone *zn)
{
    const double *x = d->table.knots.values;
    const size_t below = spline_interval(&d->table, zn->to);
    const size_t last = x[below + 1] == zn->to ? below + 1 : below;
    if (zn->tier > 0 || last <= d->even.first_knot || x[last] != zn->to) {
        return false;
    }
    zn->top = zn->to + d->even.overhang;
    const double least =
        fmax(d->range.from, split_frequencies(d, zn, d->even_floor) + d->even.overhang);
    const size_t first = size_max(d->even.first_knot, spline_interval(&d->table, least) + 1);
    if (first + EVEN_LEAST_BAYS > last) {
        return false;
    }
    zn->from = x[first];
    zn->first_knot = first;
    zn->last_knot = last;
    return true;
}

/* Zones run from the end of the range down to its start, tier after tier. Each reaches down as
 * far as its Bessel sum may: to the sum's floor at its first frequency that is not near. */
bool division_next_zone(const division *d, zone *zn)
{
    if (zn->from > 0.0) {
        zn->to = zn->from;
    } else {
        zn->tier += zn->to > 0.0;
        zn->to = d->range.to;
        zn->count = zn->tier < d->tiers ? division_gauss_count(d, zn->tier) : 0;
    }
    if (zn->count == 0) {
        return false;
    }
    zn->first_knot = zn->last_knot = 0;
    if (end_even_zone(d, zn)) {
        return true;
    }
    zn->top = zn->to;
    zn->from = split_frequencies(d, zn, d->sum_floor);
    const size_t below = spline_interval(&d->table, zn->to);
    const double *x = d->table.knots.values + below;
    if (zn->tier == 0 && below > d->even.first_knot && x[0] < zn->to && zn->to < x[1] &&
        zn->to == d->range.to) {
        zn->from = fmax(zn->from, x[0]); /* even nodes can take over at a knot only */
    }
    if (zn->from < d->range.from) {
        zn->from = 0.0;
    }
    return true;
}
