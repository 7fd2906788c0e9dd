/* Linear functions of a table's interpolants: the transposes of spline.h. Each is gathered as
 * weights on the values, leads and trails, and then becomes weights on the samples. */
#ifndef HANKEL_TABLE_CURVE_WEIGHTS_H
#define HANKEL_TABLE_CURVE_WEIGHTS_H

#include "numeric/scaled.h"
#include "table/curve/spline.h"

typedef struct {
    const spline_table *table;
    size_t vectors;
    size_t stride; /* this and the arrays are laid out as in `splines` */
    scaled *values, *leads, *trails;
} spline_weights;

/* The bytes that they take for each knot of each vector, with spline_weights_finish's. */
#define SPLINE_WEIGHT_BYTES (SPLINE_ARRAYS * (sizeof(scaled) + sizeof(double)) + sizeof(double))

/* All zero. False when out of memory; release w->values with memory_free(). */
bool spline_weights_create(spline_weights *w, const spline_table *table, size_t vectors);

/* The transpose of hermite_value: adds to the weights p. */
static inline void hermite_add_point(hermite *p, double t, double term)
{
    const double u = 1.0 - t;
    p->left += u * term;
    p->right += t * term;
    p->lead += t * u * (u * term);
    p->trail -= t * u * (t * term);
}

/* The transpose of hermite_expand. */
static inline hermite hermite_contract(const double c[SPLINE_TERMS], double t, double slope)
{
    const double first = slope * c[1];
    const double second = slope * slope * c[2];
    const double square = 2.0 * t * first + second; /* on the coefficients of t^2 and t^3 */
    const double cube = 3.0 * t * (t * first + second) + slope * slope * slope * c[3];
    hermite p = {-first, first, first + cube - 2.0 * square, cube - square};
    hermite_add_point(&p, t, c[0]);
    return p;
}

/* Adds `factor` times these weights on one interval's polynomial. */
static inline void spline_weights_add(const spline_weights *w, size_t vector, size_t interval,
                                      hermite p, scaled factor)
{
    const size_t at = vector * w->stride + interval;
    scaled_accumulate(&w->values[at], factor, p.left, 0);
    scaled_accumulate(&w->values[at + 1], factor, p.right, 0);
    if (w->leads) {
        scaled_accumulate(&w->leads[at], factor, p.lead, 0);
        scaled_accumulate(&w->trails[at], factor, p.trail, 0);
    }
}

/* The transpose of splines_evaluate, for one vector's terms times 2^exponent. */
void spline_weights_add_points(const spline_weights *w, size_t vector, const double *hi,
                               const double *lo, size_t count, const double *terms, int exponent);

/* The transpose of splines_derivatives, times `factor`. */
void spline_weights_add_derivatives(const spline_weights *w, size_t vector, size_t interval,
                                    double x, const double terms[SPLINE_TERMS], scaled factor);

/* The power of two to take out of weights that are up to 2^top, or SCALED_ALL_ZERO, before
 * spline_transpose. Extreme ones go as high as is safe, for the sake of the least. */
int spline_weights_exponent(const spline_table *table, int top);

/* Sets one vector's weight on each row of the table, times `factor`. False when out of memory. */
bool spline_weights_finish(const spline_weights *w, size_t vector, scaled factor, double *samples);

/* All those steps for one vector: from weights on the curve at some points, times `factor`, to
 * weights on the table's rows. False when out of memory. */
bool spline_weigh_points(const spline_table *table, const double *hi, const double *lo,
                         size_t count, const double *terms, scaled factor, double *samples);

/* transpose.c: `width` linear functions of a spline have these weights on its leads and trails
 * (fit.h), laid out by knot and then by function. This adds what they come to on each knot's value.
 * It overwrites `leads`, and `scratch`, which has a double for each knot. */
void spline_transpose(const spline_table *table, size_t width, double *leads, const double *trails,
                      double *scratch, double *weights);

#endif
