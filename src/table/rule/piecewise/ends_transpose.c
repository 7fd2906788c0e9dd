/* The steps of ends.c in reverse order: from the frequencies to each term of the series at each
 * end, and from those to the derivatives of the pieces that meet there. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/rule/piecewise/ends.h"

typedef struct {
    const ends *e;
    const division *d;
    const scaled *rows;
    const spline_weights *weights;
    size_t frequencies;
    double lowest_k;
    scaled *products;     /* scratch for each frequency */
    int *exponents;       /* the power of two that is taken out of each vector */
    double *coefficients; /* by vector, then term, then frequency */
    double *sums;         /* by vector, then term, then end */
} job;

static void set_coefficients(const job *w, const ends_part *part, size_t vector)
{
    const division *d = w->d;
    const ends_shape *shape = &w->e->shape;
    const double *k = d->k.values + shape->first;
    for (size_t i = 0; i < w->frequencies; i++) {
        const size_t index = shape->first + i;
        const scaled factor = scaled_mul(division_row_factor(d, &d->sum_split, index),
                                         scaled_of(ends_lowest_power(part, w->lowest_k / k[i])));
        w->products[i] = scaled_mul(factor, w->rows[vector * d->k.count + index]);
    }
    double *c = w->coefficients + vector * shape->terms * w->frequencies;
    w->exponents[vector] = scaled_align(w->products, w->frequencies, c);
    for (size_t m = 1; m < shape->terms; m++, c += w->frequencies) {
        for (size_t i = 0; i < w->frequencies; i++)
            c[w->frequencies + i] = c[i] * (w->lowest_k / k[i]) * (w->lowest_k / k[i]);
    }
}

static void add_end(const job *w, const ends_part *part, size_t interval, size_t end, double sign)
{
    const ends *e = w->e;
    const double inverse_z = 1.0 / (w->lowest_k * e->where[end]);
    const scaled power = scaled_mul(e->powers[end], scaled_of(ends_lowest_power(part, inverse_z)));
    for (size_t v = 0; v < w->weights->vectors; v++) {
        double terms[SPLINE_TERMS] = {0.0};
        for (size_t m = e->shape.terms; m-- > 0;) {
            const double sum = w->sums[(v * e->shape.terms + m) * e->shape.count + end];
            for (size_t j = 0; j < SPLINE_TERMS; j++)
                terms[j] = terms[j] * inverse_z * inverse_z + part->mix[m][j] * sum;
        }
        const scaled factor = {sign * power.mantissa, power.exponent + w->exponents[v]};
        spline_weights_add_derivatives(w->weights, v, interval, e->where[end], terms, factor);
    }
}

static hankel_status add_part(const job *w, const ends_part *part)
{
    const ends *e = w->e;
    const size_t vectors = w->weights->vectors;
    for (size_t v = 0; v < vectors; v++)
        set_coefficients(w, part, v);
    const hankel_status status = subsum_transpose(&part->sum, w->coefficients, w->sums,
                                                  vectors * e->shape.terms, 1.0 / ENDS_PARTS);
    size_t end = 0;
    piece p = division_start(w->d, 0.0);
    while (status == HANKEL_OK && division_next_piece(w->d, e->shape.level, INFINITY, &p)) {
        end += e->where[end] != p.a; /* unless the last piece ended there */
        add_end(w, part, p.interval, end, -1.0);
        add_end(w, part, p.interval, ++end, 1.0);
        if (end % CALL_POINTS < 2 && call_cancelled())
            return HANKEL_CANCELLED;
    }
    return status;
}

hankel_status ends_transpose(const ends *e, const division *d, const scaled *rows,
                             const spline_weights *w)
{
    const size_t frequencies = d->k.count - e->shape.first;
    job work = {.e = e,
                .d = d,
                .rows = rows,
                .weights = w,
                .frequencies = frequencies,
                .lowest_k = d->k.values[e->shape.first],
                .products = memory_array(frequencies, sizeof(scaled)),
                .exponents = memory_array(w->vectors, sizeof(int)),
                .coefficients = memory_doubles(w->vectors * ends_scratch(d, &e->shape))};
    hankel_status status = HANKEL_NO_MEMORY;
    if (work.products && work.exponents && work.coefficients) {
        work.sums = work.coefficients + w->vectors * e->shape.terms * frequencies;
        status = HANKEL_OK;
    }
    for (size_t part = 0; status == HANKEL_OK && part < ENDS_PARTS; part++)
        status = add_part(&work, &e->parts[part]);
    memory_free(work.products);
    memory_free(work.exponents);
    memory_free(work.coefficients);
    return status;
}
