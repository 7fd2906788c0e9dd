/* The interpolants of a table's vectors: cubic splines or broken lines. Each side of a jump has its
 * own. */
#ifndef HANKEL_TABLE_CURVE_SPLINE_H
#define HANKEL_TABLE_CURVE_SPLINE_H

#include "table/curve/fit.h"
#include "table/curve/table.h"

/* Everything here is vector v's interpolant times 2^-exponents[v]. That is 1 unless the samples are
 * so small that they would lose digits, or so large that a derivative could overflow. */
typedef struct {
    const spline_table *table;
    size_t vectors;
    int *exponents;
    size_t stride;  /* from one vector's values to the next's; its leads and trails lie between */
    double *values; /* at the knots */
    double *leads, *trails; /* as fit.h has them; NULL for broken lines */
} splines;

/* The doubles that each knot of each vector takes: a value, a lead and a trail. */
enum { SPLINE_ARRAYS = 3 };

/* The bytes of a table of `count` rows and of `vectors` interpolants. */
double splines_memory(size_t count, size_t vectors);

/* `samples` are finite, and in the order of the table's rows. False when out of memory. */
bool splines_create(splines *s, const spline_table *table, spline_fitter *fit,
                    const double *samples, size_t vectors);

void splines_destroy(splines *s);

/* The fit alone, of each side, from values at the knots. False when out of memory. */
bool splines_fit(const spline_table *table, spline_fitter *fit, const double *values, double *leads,
                 double *trails);

/* Samples below 2 to this power cannot overflow in the fit, or in a derivative. */
int splines_highest_exponent(const spline_table *table);

/* With t from 0 to 1 and u = 1 - t, an interval's polynomial is
 * u left + t right + t u (u lead - t trail). */
typedef struct {
    double left, right, lead, trail;
} hermite;

static inline hermite hermite_at(const splines *s, size_t vector, size_t interval)
{
    const size_t at = vector * s->stride + interval;
    hermite p = {s->values[at], s->values[at + 1], 0.0, 0.0};
    if (s->leads) {
        p.lead = s->leads[at];
        p.trail = s->trails[at];
    }
    return p;
}

static inline double hermite_value(hermite p, double t)
{
    const double u = 1.0 - t;
    return u * p.left + t * p.right + t * u * (u * p.lead - t * p.trail);
}

enum { SPLINE_TERMS = 4 };

/* The polynomial's coefficients in the variable y for which its own is t + slope y. */
static inline void hermite_expand(hermite p, double t, double slope, double c[SPLINE_TERMS])
{
    const double square = -2.0 * p.lead - p.trail; /* the coefficients of t^2 and t^3 */
    const double cube = p.lead + p.trail;
    c[0] = hermite_value(p, t);
    c[1] = slope * (p.right - p.left + p.lead + t * (2.0 * square + 3.0 * cube * t));
    c[2] = slope * slope * (square + 3.0 * cube * t);
    c[3] = slope * slope * slope * cube;
}

/* The signed distance from a knot up to point i. */
static inline double spline_past(const double *hi, const double *lo, size_t i, double knot)
{
    return (hi[i] - knot) + (lo ? lo[i] : 0.0);
}

/* A point that lies this share of r below a jump gets the value from below, and its phase moves by
 * less than a double-double's rounding. */
#define SPLINE_JUST_BELOW 0x1p-110

/* One vector's values at the ascending points hi + lo. `lo` may be NULL. A point on a jump gets the
 * value from above. Outside the table the outer polynomials continue. */
void splines_evaluate(const splines *s, size_t vector, const double *hi, const double *lo,
                      size_t count, double *out);

/* A bound on the interpolant's modulus over an interval, and at most some tens of times its
 * largest. */
double splines_size(const splines *s, size_t vector, size_t interval);

/* derivatives[j] = x^j p^(j)(x), for the vector's polynomial p on that interval. */
void splines_derivatives(const splines *s, size_t vector, size_t interval, double x,
                         double derivatives[SPLINE_TERMS]);

#endif
