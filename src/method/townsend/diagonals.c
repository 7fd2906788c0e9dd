/* Tabulates the diagonals, and applies their powers. */
#include "method/townsend/diagonals.h"

#include "numeric/call.h"
#include "numeric/dd.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

/* Values are taken this many at a time, so that every pass but the first reads the L1 cache. */
enum { CHUNK = 256 };

/* offsets = points - step (index + 1 + shift). Both are double-doubles: an offset is up to N^2
 * times smaller than its point. */
static void subtract_lattice(const points *p, dd step, double shift, double *offsets)
{
    double hi[CHUNK];
    double lo[CHUNK];
    for (size_t first = 0; first < p->count && !call_cancelled(); first += CHUNK) {
        const size_t count = size_min(CHUNK, p->count - first);
        points_read(p, first, count, hi, lo);
        for (size_t i = 0; i < count; i++) {
            const dd even = dd_mul(step, dd_of((double)(first + i + 1) + shift));
            offsets[first + i] = dd_sub((dd){hi[i], lo[i]}, even).hi;
        }
    }
}

bool townsend_diagonals_create(townsend_diagonals *d, const townsend_lattice *lattice,
                               const bessel_sum *sum)
{
    const size_t N = lattice->N;
    *d = (townsend_diagonals){.column_decay = memory_doubles(townsend_diagonal_count(lattice) * N)};
    if (!d->column_decay)
        return false;
    d->row_decay = d->column_decay + N;
    for (size_t i = 0; i < N; i++) {
        d->column_decay[i] = 1.0 / sqrt(townsend_column(lattice, i));
        d->row_decay[i] = 1.0 / sqrt(townsend_row(lattice, i));
    }
    if (lattice->has_b && !call_cancelled()) {
        d->b = d->column_decay + 2 * N;
        d->r = d->b + N;
        subtract_lattice(&sum->omega, DD_PI, lattice->gamma, d->b);
        for (size_t i = 0; i < N; i++)
            d->r[i] = townsend_row(lattice, i) / lattice->L;
    }
    if (lattice->has_e && !call_cancelled()) {
        d->omega = d->column_decay + 4 * N;
        d->e = d->omega + N;
        points_read(&sum->omega, 0, N, d->omega, NULL);
        subtract_lattice(&sum->r, dd_div(dd_of(1.0), dd_of(lattice->L)), lattice->delta, d->e);
    }
    return !call_cancelled();
}

/* values[i] *= (scale diagonal[first + i])^power, by squaring, for at most CHUNK values. */
static void multiply_by_power(double *restrict values, size_t count, const double *diagonal,
                              size_t first, double scale, int power)
{
    if (power == 0)
        return;
    double base[CHUNK];
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        base[i] = scale * diagonal[first + i];
    for (; power > 1; power /= 2) {
        if (power % 2) {
#pragma omp simd
            for (size_t i = 0; i < count; i++)
                values[i] *= base[i];
        }
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            base[i] *= base[i];
    }
#pragma omp simd
    for (size_t i = 0; i < count; i++)
        values[i] *= base[i];
}

/* sqrt(s / z) is split so that the columns' factor is 1 in the box's first column. Then neither
 * factor exceeds 1, and no power of them overflows. */
static double column_scale(const townsend_diagonals *d, const townsend_support *support)
{
    return 1.0 / d->column_decay[support->box.columns.first];
}

void townsend_scale_columns(const townsend_diagonals *d, const townsend_support *support,
                            const double *c, double *x)
{
    const townsend_term *term = &support->term;
    const townsend_range columns = support->box.columns;
    const double scale = column_scale(d, support);
    for (size_t done = 0; done < columns.count; done += CHUNK) {
        const size_t count = size_min(CHUNK, columns.count - done);
        const size_t first = columns.first + done;
        memcpy(x + done, c + done, count * sizeof *x);
        multiply_by_power(x + done, count, d->omega, first, 1.0, term->u);
        multiply_by_power(x + done, count, d->b, first, 1.0, term->v);
        multiply_by_power(x + done, count, d->column_decay, first, scale, 2 * term->m + 1);
    }
}

void townsend_add_scaled_rows(const townsend_diagonals *d, const townsend_parameters *p,
                              const townsend_support *support, const double *y, double *f)
{
    const townsend_term *term = &support->term;
    const townsend_range rows = support->box.rows;
    const double scale = sqrt(p->s * p->lattice.L / M_PI) / column_scale(d, support);
    double values[CHUNK];
    for (size_t done = 0; done < rows.count; done += CHUNK) {
        const size_t count = size_min(CHUNK, rows.count - done);
        const size_t first = rows.first + done;
        memcpy(values, y + done, count * sizeof *y);
        multiply_by_power(values, count, d->e, first, 1.0, term->u);
        multiply_by_power(values, count, d->r, first, 1.0, term->v);
        multiply_by_power(values, count, d->row_decay, first, scale, 2 * term->m + 1);
#pragma omp simd
        for (size_t i = 0; i < count; i++)
            f[done + i] += values[i];
    }
}
