/* Which points each band holds. */
#include "method/bands/design.h"

#include "bessel/debye.h"
#include "numeric/memory.h"

#include <float.h>

/* Within this factor of 1, a greatest point or argument keeps its low part through every scaling by
 * the bands' powers of two. */
static const double MOST_MAGNITUDE = 1e240;

static bool is_moderate(double x)
{
    return x > 1.0 / MOST_MAGNITUDE && x < MOST_MAGNITUDE;
}

/* Sets `sums`, and returns the argument below which entries are negligible. */
static double count_sums(band_census *census, const sum_spec *spec)
{
    const double size = SHARE_NEGLIGIBLE * fmax(spec->epsilon, SUM_ERROR_FLOOR);
    const double negligible = debye_negligible_below(spec->order, size);
    census->sums = 0;
    while (census->sums < MOST_PROFILES && ldexp(census->top.hi, -(int)census->sums) > negligible)
        census->sums++;
    return negligible;
}

static void cut_side(band_side *s, const points *p, double least, size_t sums)
{
    s->least = points_below(p, least);
    const size_t positive = size_max(s->least, points_below(p, DBL_TRUE_MIN));
    s->edge[0] = p->count;
    for (s->bands = 0; s->bands < size_min(MOST_BANDS, sums) && s->edge[s->bands] > positive;) {
        s->bands++;
        s->edge[s->bands] = size_max(positive, points_below(p, ldexp(s->top.hi, -(int)s->bands)));
    }
}

bool census_take(band_census *census, const bessel_sum *sum)
{
    if (sum->omega.count == 0 || sum->r.count == 0)
        return false;
    band_side *omega = &census->omega;
    band_side *r = &census->r;
    omega->top = points_at(&sum->omega, sum->omega.count - 1);
    r->top = points_at(&sum->r, sum->r.count - 1);
    census->top = dd_mul(omega->top, r->top);
    if (!is_moderate(omega->top.hi) || !is_moderate(r->top.hi) || !is_moderate(census->top.hi))
        return false;

    const double negligible = count_sums(census, &sum->spec);
    census->symmetric = sum->spec.pattern == PATTERN_DHT && sum->omega.count == sum->r.count;
    cut_side(omega, &sum->omega, negligible / r->top.hi, census->sums);
    if (census->symmetric)
        *r = *omega;
    else
        cut_side(r, &sum->r, negligible / omega->top.hi, census->sums);
    return omega->bands > 0 && r->bands > 0;
}

static void shorten_side(band_side *s, size_t most)
{
    while (s->bands > 1 && s->edge[s->bands - 1] - s->least <= most)
        s->bands--;
}

void census_shorten(band_census *census, size_t most)
{
    shorten_side(&census->omega, most);
    shorten_side(&census->r, most);
}

/* Returns 1 if the block has entries, and else 0. */
static size_t set_block(direct_block *b, size_t column, size_t columns_end, size_t row,
                        size_t rows_end)
{
    *b = (direct_block){column, columns_end - column, row, rows_end - row};
    return b->columns > 0 && b->rows > 0;
}

size_t census_direct(const band_census *census, size_t first, direct_block *blocks)
{
    const band_side *omega = &census->omega;
    const band_side *r = &census->r;
    const size_t column = omega->edge[omega->bands];
    size_t count = set_block(blocks, omega->least, column, r->least, r->edge[0]);
    count += set_block(blocks + count, column, omega->edge[0], r->least, r->edge[r->bands]);
    for (size_t band = 0; band < size_min(first, r->bands); band++)
        count += set_block(blocks + count, omega->edge[size_min(first - band, omega->bands)],
                           omega->edge[0], r->edge[band + 1], r->edge[band]);
    return count;
}
