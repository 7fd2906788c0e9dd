/* What a design of log bands costs, and the limits on their memory. */
#include "method/bands/design.h"

#include "bessel/tables.h"
#include "method/bands/placing.h"
#include "method/stored/matrix.h"
#include "numeric/memory.h"

#include <math.h>

/* Stored tables up to this size are read from a cache. */
static const double CACHED_BYTES = 16e6;

/* ---- Memory */

/* For each unit of the greatest argument, the profiles have 0.44 cells and the bands 0.44 sigma.
 * This allows sigma = 1.75 with every length rounded up by a quarter. */
static const double CELLS_AN_ARGUMENT = 1.55;
/* Points far sparser than a pattern's get no more cells than this for each point of both sides,
 * which is the memory that the corners may take. At high orders, where corners are slow, they get
 * more. */
static const double CELLS_A_POINT = 4.0;
static const double HIGH_ORDER_CELLS_A_POINT = 16.0;
/* A few thousand points may be sparser yet, and still do better in bands than directly. */
static const double SMALL_CELLS_A_POINT = 64.0;
static const double SMALL_CELLS = 0x1p20;
/* Tapers and rounding give even the last bands and profiles some cells, whose number grows as the
 * square root of all the others. */
static const double CELLS_A_ROOT = 400.0;
static const double LEAST_CELLS = 1e5;

/* Blocks that are summed directly are stored up to this size, for each point of both sides. */
static const double DIRECT_BYTES_A_POINT = 256.0;

/* A plan that may keep values stores what would pay in this many executions. */
enum { KEEPING_EXECUTIONS = 10 };

/* A group has at most this many vectors, and no more cells than these unless it is two vectors. */
enum { MOST_VECTORS = 8 };
static const double GROUP_BAND_CELLS = 0x1p19;

/* Groups with up to this many cells run at once. */
static const double CONCURRENT_CELLS = 0x1p20;

/* The design, the windows, and the twiddle factors of the short transforms. */
static const double PLAN_BYTES = 3e6;

/* A thread's scratch holds a piece of cells for each vector of a group, or a row of every band at
 * up to 86 bytes a mode. By band_fft_rows, a row has at most 16,384 modes, or 6.5 for each root of
 * the cells. The twiddle factors and the rows' padding grow as that root too. */
static const double SCRATCH_BYTES = 1.5e6;
static const double SCRATCH_BYTES_A_ROOT = 600.0;
static const double TWIDDLE_BYTES_A_ROOT = 3000.0;

static double transform_cost(band_fft_size size, size_t rows)
{
    return size.columns ? cost_transform(rows, size.columns) : 0.0;
}

double bands_cost_of_band(const band_design *band, size_t rows, double points)
{
    return 2.0 * transform_cost(band->size, rows) +
           points * (COST_USE * (double)placing_stride(band->window.width) +
                     0.5 * COST_WINDOW * (double)band->window.width);
}

/* A single group that runs once has no use for stored tables. */
static bool may_store(const sum_spec *spec)
{
    return spec->executions > 1 || spec->vector_count > 2;
}

static double most_direct_bytes(const sum_spec *spec)
{
    return spec->executions > 1 ? DIRECT_BYTES_A_POINT * (double)(spec->sources + spec->targets)
                                : 0.0;
}

typedef struct {
    double plan, run;
    double stored; /* bytes */
} price;

static double total_of(price p, const sum_spec *spec)
{
    return p.plan + sum_executions(spec) * p.run;
}

/* The blocks are all stored, or none. */
static price price_direct(const band_census *census, size_t first, const sum_spec *spec)
{
    const double vectors = fmax((double)spec->vector_count, 1.0);

    direct_block blocks[MOST_DIRECT_BLOCKS];
    price computed = {0};
    price stored = {0};
    for (size_t i = census_direct(census, first, blocks); i-- > 0;) {
        const double columns = (double)blocks[i].columns;
        const double rows = (double)blocks[i].rows;
        computed.run += vectors * cost_entries(columns, rows, 0.0, fmin(vectors, BLOCK_VECTORS));
        stored.plan += COST_STORING_ENTRY * columns * rows;
        stored.run += matrix_cost(rows, columns, vectors);
        stored.stored += matrix_bytes(blocks[i].rows, blocks[i].columns);
    }
    const bool fits = stored.stored <= fmin(spec->memory_limit, most_direct_bytes(spec));
    return fits && total_of(stored, spec) < total_of(computed, spec) ? stored : computed;
}

double bands_direct_cost(const band_census *census, size_t first, const sum_spec *spec)
{
    return total_of(price_direct(census, first, spec), spec);
}

static double band_cells(const bands_design *d)
{
    double cells = 0.0;
    for (size_t b = 0; b < d->bands; b++)
        cells += (double)(d->rows * d->band[b].size.columns);
    return cells;
}

double bands_cells(const bands_design *design)
{
    double cells = band_cells(design);
    for (size_t m = 0; m < design->profiles; m++)
        cells += (double)(design->rows * design->profile[m].size.columns);
    return cells;
}

/* What a design does with its points and modes, on both sides together. */
typedef struct {
    double points, window_cells, padded_cells;
    double modes;
    double transforms, products; /* their costs */
} tally;

static tally count_work(const bands_design *d, const band_census *census)
{
    tally t = {0};
    for (size_t b = 0; b < d->bands; b++) {
        const band_design *band = d->band + b;
        const size_t columns = census_count(&census->omega, b);
        const size_t rows = census_count(&census->r, b);
        t.points += (double)(columns + rows);
        t.window_cells += (double)((columns + rows) * band->window.width);
        t.padded_cells += (double)((columns + rows) * placing_stride(band->window.width));
        t.modes += band->size.columns ? (double)(2 * band->size.reach * d->rows) : 0.0;
        t.transforms += ((columns > 0) + (rows > 0)) * transform_cost(band->size, d->rows);
        for (size_t m = size_max(b, d->first); rows > 0 && m < d->profiles; m++) {
            if (census_count(&census->omega, m - b) > 0)
                t.products += COST_MODE_PRODUCT * (double)(2 * d->profile[m].size.reach * d->rows);
        }
    }
    return t;
}

static size_t group_size(const sum_spec *spec, double cells)
{
    const size_t fitting = size_max((size_t)(GROUP_BAND_CELLS / cells), 2);
    return size_min(size_min(size_max(spec->vector_count, 1), MOST_VECTORS), fitting);
}

static double profiles_cost(const bands_design *d)
{
    double cost = COST_FRESH_BYTE * COMPLEX_BYTES * bands_cells(d);
    for (size_t m = 0; m < d->profiles; m++) {
        const band_fft_size size = d->profile[m].size;
        cost += COST_SAMPLE * (double)(2 * d->rows * size.columns) + transform_cost(size, d->rows);
    }
    return cost;
}

/* The price of the work on the points that does not depend on the vectors. Sets the group that
 * shares it. */
static price price_points(const bands_design *d, const tally *t, band_storage storage,
                          const sum_spec *spec, size_t *group)
{
    const double making[] = {[STORE_NOTHING] = 0.0,
                             [STORE_PLACES] = COST_PLACE * t->points,
                             [STORE_WINDOWS] =
                                 COST_PLACE * t->points + COST_WINDOW * t->window_cells};
    const double bytes[] = {[STORE_NOTHING] = 0.0,
                            [STORE_PLACES] = sizeof(dd) * t->points,
                            [STORE_WINDOWS] =
                                sizeof(uint32_t) * t->points + sizeof(double) * t->padded_cells};
    const double share = d->census.symmetric ? 0.5 : 1.0;
    const double stored =
        share * bytes[storage] + (storage == STORE_WINDOWS ? sizeof(double) * t->modes : 0.0);
    const bool is_cached = stored <= CACHED_BYTES;

    /* Cached windows leave a group nothing to share, and one vector's FFTs stay in the cache. */
    *group = storage == STORE_WINDOWS && is_cached ? 1 : group_size(spec, band_cells(d));
    const double groups = ceil(fmax((double)spec->vector_count, 1.0) / (double)*group);
    const double reading = is_cached ? 0.0 : COST_STORED_BYTE * bytes[storage];
    return (price){share * making[storage] + COST_FRESH_BYTE * stored,
                   groups * (making[STORE_WINDOWS] - making[storage] + reading), stored};
}

/* Sets the storage that costs least within so many bytes, and its group. */
static price choose_storage(bands_design *d, const tally *t, const sum_spec *spec, double bytes)
{
    d->storage = STORE_NOTHING;
    price best = price_points(d, t, STORE_NOTHING, spec, &d->group);
    for (size_t i = STORE_PLACES; may_store(spec) && i <= STORE_WINDOWS; i++) {
        size_t group = 0;
        const price trial = price_points(d, t, (band_storage)i, spec, &group);
        if (total_of(trial, spec) < total_of(best, spec) && trial.stored <= bytes) {
            best = trial;
            d->storage = (band_storage)i;
            d->group = group;
        }
    }
    return best;
}

void bands_keep_values(bands_design *design, const sum_spec *spec)
{
    if (!spec->keeps_values || spec->executions > 1)
        return;
    sum_spec often = *spec;
    often.executions = KEEPING_EXECUTIONS;
    const tally t = count_work(design, &design->census);
    design->stored = choose_storage(design, &t, &often, spec->memory_limit).stored;
}

void bands_price(bands_design *design, const sum_spec *spec)
{
    const tally t = count_work(design, &design->census);
    const price direct = price_direct(&design->census, design->first, spec);
    const price best = choose_storage(design, &t, spec, spec->memory_limit - direct.stored);
    const double a_vector = t.transforms + t.products + COST_USE * t.padded_cells;
    design->stores_direct = direct.stored > 0.0;
    design->stored = best.stored + direct.stored;
    design->plan_cost = COST_BANDS_PLAN + profiles_cost(design) + best.plan + direct.plan;
    design->direct_cost = direct.run;
    design->bands_cost = best.run + fmax((double)spec->vector_count, 1.0) * a_vector;
    design->cost =
        design->plan_cost + sum_executions(spec) * (design->direct_cost + design->bands_cost);
}

bool bands_groups_at_once(const bands_design *design, size_t vectors)
{
    return vectors > design->group &&
           (double)design->group * band_cells(design) <= CONCURRENT_CELLS;
}

double bands_most_cells(const sum_spec *spec)
{
    const double both = (double)(spec->sources + spec->targets);
    const bool is_known = spec->pattern != PATTERN_ANY || spec->most_argument > 0.0;
    const double a_point =
        spec->order > EXPANSION_LOW_ORDERS ? HIGH_ORDER_CELLS_A_POINT : CELLS_A_POINT;
    const double sparse = a_point * both + fmin(SMALL_CELLS_A_POINT * both, SMALL_CELLS);
    const double cells =
        is_known ? fmin(sparse, CELLS_AN_ARGUMENT * sum_most_argument(spec)) : sparse;
    return cells + CELLS_A_ROOT * sqrt(cells) + LEAST_CELLS;
}

double bands_memory(const sum_spec *spec)
{
    const double cells = bands_most_cells(spec);
    const double vectors = fmax((double)spec->vector_count, 1.0);
    const double threads = (double)spec->threads;
    /* Besides the first vector: the rest of one group, or all the groups that run at once. */
    const double further =
        fmin((vectors - 1.0) * cells, fmax(cells, fmin(threads, vectors) * CONCURRENT_CELLS));
    const double windows =
        (sizeof(uint32_t) + sizeof(double) * MOST_WIDTH) * (double)(spec->sources + spec->targets) +
        sizeof(double) * cells;
    const bool stores = may_store(spec) || spec->keeps_values;
    return PLAN_BYTES + TWIDDLE_BYTES_A_ROOT * sqrt(cells) + sizeof(dd) * (cells + further) +
           threads * (SCRATCH_BYTES + SCRATCH_BYTES_A_ROOT * sqrt(cells)) +
           (stores ? fmin(windows + most_direct_bytes(spec), spec->memory_limit) : 0.0);
}
