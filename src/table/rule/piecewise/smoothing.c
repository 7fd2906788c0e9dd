/* Runs a smoothing, or its transpose, on a block of periods at a time. The nodes' periods are
 * numbered from the first node, and the bays' from the first knot, which is `halo` further on. */
#include "table/rule/piecewise/smoothing.h"

#include "numeric/memory.h"

#include <string.h>

/* A block's channels stay in the first cache. A row has room for its periods, for the halos on both
 * sides twice over, and for the kernel's overrun. */
enum { BLOCK_PERIODS = 192, ROW = BLOCK_PERIODS + 4 * EVEN_MOST_HALO + RUN_STEP };

/* Some nodes, and the periods that they lie in. */
typedef struct {
    const smoothing *s;
    size_t first, end; /* nodes */
    size_t period, periods;
} block;

static block block_from(const smoothing *s, size_t first, size_t end)
{
    const size_t nodes = s->stretch.nodes;
    const size_t period = first / nodes;
    end = size_min(end, (period + BLOCK_PERIODS) * nodes);
    return (block){s, first, end, period, size_blocks(end, nodes) - period};
}

/* The bays within the sinc's reach of a block, one from each period and all at the same place in
 * it. They fill items from .. to - 1 of a row; the other items lie outside the zone, and are 0. */
typedef struct {
    size_t from, to;
    size_t bay; /* of item `from` */
} bay_range;

static bay_range bays_seen(const block *b, size_t place)
{
    const size_t halos = 2 * b->s->stretch.halo;
    const size_t each = b->s->stretch.bays;
    const size_t in_zone = size_blocks(b->s->bays.count - place, each);
    const size_t from = halos - size_min(halos, b->period);
    const size_t to = size_min(b->periods + halos, in_zone + halos - b->period);
    return (bay_range){from, to, (b->period + from - halos) * each + place};
}

/* Where a bay lies in its interval: as u crosses the bay from -1/2 to 1/2, the interval's own t
 * is centre + slope u. The interval's first knot is `offset` bays above the bay's lower edge. */
typedef struct {
    double offset, centre, slope;
} placing;

static inline placing placing_of(const even_bays *bays, size_t bay)
{
    const double offset = even_offset(bays, bay);
    const double inverse = 1.0 / (bays->x[bay + 1] - bays->x[bay]);
    return (placing){offset * (1.0 / bays->length.hi), (0.5 * bays->length.hi - offset) * inverse,
                     bays->length.hi * inverse};
}

/* The coefficients in u of the bay's polynomial. */
static inline void expand_bay(const smoothing *s, const splines *f, size_t vector, size_t bay,
                              double c[SPLINE_TERMS])
{
    const placing at = placing_of(&s->bays, bay);
    hermite_expand(hermite_at(f, vector, s->first_knot + bay), at.centre, at.slope, c);
}

/* Times the step in the leading coefficient at the knot, this is the sliver's first channel. */
static inline double sliver_size(const smoothing *s, placing at)
{
    const double square = at.offset * at.offset;
    return s->powers == SPLINE_TERMS ? square * square : square;
}

static void fill_slivers(const smoothing *s, const splines *f, size_t vector, bay_range range,
                         double rows[][ROW])
{
    const size_t leading = s->powers - 1;
    for (size_t i = range.from, bay = range.bay; i < range.to; i++, bay += s->stretch.bays) {
        const placing at = placing_of(&s->bays, bay);
        double below[SPLINE_TERMS] = {0.0}; /* the first knot has no offset, and so no sliver */
        if (bay > 0)
            expand_bay(s, f, vector, bay - 1, below);
        double moment = (rows[leading][i] - below[leading]) * sliver_size(s, at);
        for (size_t j = s->powers; j < s->channels; j++) {
            rows[j][i] = moment;
            moment *= at.offset * (1.0 / s->offset);
        }
    }
}

static void fill_channels(const block *b, const splines *f, size_t vector, size_t place,
                          size_t length, double rows[restrict][ROW])
{
    const smoothing *s = b->s;
    const bay_range range = bays_seen(b, place);
    for (size_t i = range.from, bay = range.bay; i < range.to; i++, bay += s->stretch.bays) {
        double c[SPLINE_TERMS];
        expand_bay(s, f, vector, bay, c);
        for (size_t j = 0; j < SPLINE_TERMS; j++)
            rows[j][i] = c[j];
    }
    if (s->channels > s->powers)
        fill_slivers(s, f, vector, range, rows);
    for (size_t j = 0; j < s->channels; j++) {
        memset(rows[j], 0, range.from * sizeof(double));
        memset(rows[j] + range.to, 0, (length - range.to) * sizeof(double));
    }
}

static size_t whole_steps(size_t count)
{
    return size_blocks(count, RUN_STEP) * RUN_STEP;
}

/* 1 if the block starts after the node at that place of its first period, and else 0. */
static size_t first_period(const block *b, size_t place)
{
    return b->period * b->s->stretch.nodes + place < b->first;
}

/* Adds to `out`, which starts at the block's first node. */
static void apply_block(const block *b, const splines *f, size_t vector, double *out)
{
    const smoothing *s = b->s;
    const size_t nodes = s->stretch.nodes;
    const size_t taps = smoothing_tap_count(s);
    const size_t length = whole_steps(b->periods);
    double rows[SMOOTHING_MOST_CHANNELS][ROW];
    for (size_t bay = 0; bay < s->stretch.bays; bay++) {
        fill_channels(b, f, vector, bay, length + taps - 1, rows);
        for (size_t node = 0; node < nodes; node++) {
            double sums[BLOCK_PERIODS] = {0.0};
            for (size_t j = s->channels; j-- > 0;) /* the small ones first */
                s->nodes.simd->convolve(smoothing_taps(s, bay, node, j), taps, rows[j], length,
                                        sums);
            for (size_t i = first_period(b, node); (b->period + i) * nodes + node < b->end; i++)
                out[(b->period + i) * nodes + node - b->first] += sums[i];
        }
    }
}

void smoothing_apply(const smoothing *s, const splines *f, size_t vector, size_t first,
                     size_t count, double *out)
{
    memset(out, 0, count * sizeof *out);
    for (block b = {.end = first}; b.end < first + count;) {
        b = block_from(s, b.end, first + count);
        apply_block(&b, f, vector, out + (b.first - first));
    }
}

/* Sets the weights on the channels of the bays at one place, from the block's terms. */
static void weigh_channels(const block *b, const double *terms, size_t place, double rows[][ROW])
{
    const smoothing *s = b->s;
    const size_t nodes = s->stretch.nodes;
    const size_t taps = smoothing_tap_count(s);
    const size_t length = whole_steps(b->periods + taps - 1);
    memset(rows, 0, s->channels * sizeof *rows);
    for (size_t node = 0; node < nodes; node++) {
        double padded[ROW] = {0.0};
        for (size_t i = first_period(b, node); (b->period + i) * nodes + node < b->end; i++)
            padded[taps - 1 + i] = terms[(b->period + i) * nodes + node - b->first];
        for (size_t j = 0; j < s->channels; j++) {
            double reversed[2 * EVEN_MOST_HALO + 1];
            for (size_t t = 0; t < taps; t++)
                reversed[t] = smoothing_taps(s, place, node, j)[taps - 1 - t];
            s->nodes.simd->convolve(reversed, taps, padded, length, rows[j]);
        }
    }
}

static void transpose_bays(const block *b, const spline_weights *w, size_t vector, size_t place,
                           double rows[][ROW], scaled factor)
{
    const smoothing *s = b->s;
    const bay_range range = bays_seen(b, place);
    for (size_t i = range.from, bay = range.bay; i < range.to; i++, bay += s->stretch.bays) {
        const placing at = placing_of(&s->bays, bay);
        double c[SPLINE_TERMS] = {rows[0][i], rows[1][i], 0.0, 0.0};
        for (size_t j = 2; j < s->powers; j++)
            c[j] = rows[j][i];
        if (s->channels > s->powers && bay > 0) {
            double step = 0.0;
            for (size_t j = s->channels; j-- > s->powers;)
                step = step * at.offset * (1.0 / s->offset) + rows[j][i];
            double below[SPLINE_TERMS] = {0.0};
            below[s->powers - 1] = -step * sliver_size(s, at);
            c[s->powers - 1] -= below[s->powers - 1];
            const placing before = placing_of(&s->bays, bay - 1);
            spline_weights_add(w, vector, s->first_knot + bay - 1,
                               hermite_contract(below, before.centre, before.slope), factor);
        }
        spline_weights_add(w, vector, s->first_knot + bay, hermite_contract(c, at.centre, at.slope),
                           factor);
    }
}

void smoothing_transpose(const smoothing *s, const spline_weights *w, size_t vector, size_t first,
                         size_t count, const double *terms, int exponent)
{
    for (block b = {.end = first}; b.end < first + count;) {
        b = block_from(s, b.end, first + count);
        for (size_t place = 0; place < s->stretch.bays; place++) {
            double rows[SMOOTHING_MOST_CHANNELS][ROW];
            weigh_channels(&b, terms + (b.first - first), place, rows);
            transpose_bays(&b, w, vector, place, rows, (scaled){1.0, exponent});
        }
    }
}
