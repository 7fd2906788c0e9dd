/* Holds the rule's curve against the local polynomials of midpoints.h.
 *
 * A long even table is sampled, block by block. A spline's error there goes with the fourth
 * differences, which cost next to nothing. So each block is picked with a chance in proportion to
 * those, and then counts as one over its chance. A block that holds much of its bin's roughness, as
 * at a kink or a wild row, is always picked. */
#include "table/error/piecewise_doubt.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/midpoints.h"

/* An error that vanishes at the rows has about this mean, as a share of its middle value. */
#define MEAN_OF_ARCH (2.0 / 3.0)

enum {
    BLOCK = 256,        /* intervals */
    PICKS = 32,         /* blocks in a bin: on noise, they give its doubt to about 1% */
    HALO = 24,          /* rows, over which a swing of the spline falls to 2e-14 */
    LEAST_ROWS = 50000, /* with fewer, nearly every block would be picked */
};

/* Of the least gap to the mean. The differences of rows that are less even show f's slope. */
#define LEAST_EVENNESS 0.99

/* Leaves the errors of known sign in m->rise, and the others in m->doubt. */
static void sort_errors(const midpoints *m, size_t count, hankel_rule rule)
{
    for (size_t i = 0; i < count; i++) {
        const double error =
            MEAN_OF_ARCH * fabs(m->rise[i] - (rule == HANKEL_SPLINE ? m->spline[i] : 0.0));
        const bool is_known = m->doubt[i] < error; /* else its sign is as good as random */
        m->doubt[i] += is_known ? 0.0 : error;
        m->rise[i] = is_known ? error : 0.0;
    }
}

static bool add_all(row_doubt *doubt, const integral *whole, const double *values, hankel_rule rule)
{
    midpoints m;
    if (!midpoints_create(&m, &whole->table, values))
        return false;
    sort_errors(&m, whole->table.rows, rule);
    bool added = row_doubt_add(doubt, whole, FELT_UP_TO_NYQUIST, m.rise, m.doubt, m.exponent);
    if (added && rule == HANKEL_TRAPEZOID) {
        for (size_t i = 0; i < whole->table.rows; i++)
            m.values[i] = fabs(m.values[i]);
        added = row_doubt_add(doubt, whole, FELT_PAST_NYQUIST, m.values, NULL, m.exponent);
    }
    midpoints_destroy(&m);
    return added;
}

typedef struct {
    const integral *whole;
    const double *values;
    double unit;       /* that keeps their differences in range */
    double *roughness; /* of each block of a bin */
} sampler;

/* The sum of the fourth differences' moduli around the intervals first .. end - 1. */
static double roughness_of(const sampler *s, size_t first, size_t end)
{
    const size_t rows = s->whole->table.rows;
    const double *f = s->values;
    const double unit = s->unit;
    double sum = 0.0;
    for (size_t i = size_min(size_max(first, 2), rows - 3); i <= size_min(end, rows - 3); i++)
        sum += fabs((unit * f[i - 2] + unit * f[i + 2]) + 6.0 * unit * f[i] -
                    4.0 * (unit * f[i - 1] + unit * f[i + 1]));
    return sum;
}

static bool add_block(const sampler *s, size_t first, size_t end, double copies, bin_sums *sums)
{
    spline_table around = s->whole->table;
    const size_t from = first - size_min(first, HALO);
    around.knots.values += from;
    around.rows = around.knots.count = size_min(end + HALO + 1, around.rows) - from;
    midpoints m;
    if (!midpoints_create(&m, &around, s->values + from))
        return false;
    sort_errors(&m, around.rows, HANKEL_SPLINE);
    bin_sums_add(sums, s->whole, first, end - first, m.rise + (first - from),
                 m.doubt + (first - from), copies, m.exponent);
    midpoints_destroy(&m);
    return true;
}

/* A block is picked where the running total of roughness passes one of PICKS even marks. */
static bool sample_bin(const sampler *s, size_t first, size_t end, bin_sums *sums)
{
    const double *x = s->whole->table.knots.values;
    const size_t blocks = size_blocks(end - first, BLOCK);
    double total = 0.0;
    for (size_t b = 0; b < blocks && !call_cancelled_at(b); b++) {
        const size_t from = first + b * BLOCK, to = size_min(from + BLOCK, end);
        s->roughness[b] = roughness_of(s, from, to) * pow(x[to] / x[end], s->whole->kernel.power);
        total += s->roughness[b];
    }
    double marks = 0.5;
    bool added = !call_cancelled();
    for (size_t b = 0; added && total > 0.0 && b < blocks; b++) {
        const double chance = blocks > PICKS ? PICKS * (s->roughness[b] / total) : 1.0;
        const size_t from = first + b * BLOCK;
        if (floor(marks + chance) > floor(marks))
            added = add_block(s, from, size_min(from + BLOCK, end), fmax(1.0, 1.0 / chance), sums);
        marks += chance;
    }
    return added;
}

static bool add_sample(row_doubt *doubt, const integral *whole, const double *values)
{
    const spline_table *table = &whole->table;
    const sampler s = {whole, values,
                       1.0 / fmax(table->simd->largest(values, table->rows), 1.0 / SCALED_MODERATE),
                       memory_doubles(size_blocks(table->rows, BLOCK))};
    bool added = s.roughness != NULL;
    for (size_t first = 0, end = 0; added && first + 1 < table->rows; first = end) {
        end = row_doubt_bin_end(table, first);
        bin_sums sums = {0};
        added = sample_bin(&s, first, end, &sums) &&
                row_doubt_keep(doubt, whole, FELT_UP_TO_NYQUIST, first, end, &sums);
    }
    memory_free(s.roughness);
    return added;
}

static bool is_long_and_even(const spline_table *table, const spacing *rows)
{
    const double range = table->knots.values[table->rows - 1] - table->knots.values[0];
    return table->rows >= LEAST_ROWS && table->jumps == 0 && !rows->may_ring &&
           table->least_gap * (double)(table->rows - 1) >= LEAST_EVENNESS * range;
}

hankel_status piecewise_doubt_add(row_doubt *doubt, const integral *whole, const spacing *rows,
                                  const double *values, hankel_rule rule)
{
    const bool added = rule == HANKEL_SPLINE && is_long_and_even(&whole->table, rows)
                           ? add_sample(doubt, whole, values)
                           : add_all(doubt, whole, values, rule);
    return added ? HANKEL_OK : HANKEL_NO_MEMORY;
}
