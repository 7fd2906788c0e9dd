/* The second divided difference as a determinant, summed without rounding, over three gaps. */
#include "table/curve/fit.h"

#include <stddef.h>

/* Six products, of two doubles each */
enum { MOST_PARTS = 12 };

/* A number as the exact sum of doubles whose bits do not overlap, from the smallest up (Shewchuk,
 * "Adaptive precision floating-point arithmetic", 1997). */
typedef struct {
    size_t count;
    double parts[MOST_PARTS];
} exact_sum;

static void add_exactly(exact_sum *sum, double x)
{
    for (size_t i = 0; i < sum->count; i++) {
        const dd next = dd_sum(x, sum->parts[i]);
        sum->parts[i] = next.lo;
        x = next.hi;
    }
    sum->parts[sum->count++] = x;
}

static void add_product(exact_sum *sum, double a, double b)
{
    const dd product = dd_product(a, b);
    add_exactly(sum, product.lo);
    add_exactly(sum, product.hi);
}

dd exact_second_difference(const double *x, const double *f)
{
    /* With the last point near 1, the products that matter do not underflow. */
    const double unit = ldexp(1.0, -ilogb(x[2]));
    const double y[] = {x[0] * unit, x[1] * unit, x[2] * unit};
    exact_sum determinant = {0};
    for (size_t i = 0; i < 3; i++) {
        add_product(&determinant, f[i], y[(i + 2) % 3]);
        add_product(&determinant, -f[i], y[(i + 1) % 3]);
    }
    dd result = dd_of(0.0);
    for (size_t i = 0; i < determinant.count; i++) {
        result = dd_add_double(result, determinant.parts[i]);
    }
    result = dd_div(result, dd_sum(y[2], -y[0])); /* `unit` cancels */
    result = dd_div(result, dd_sum(x[1], -x[0]));
    return dd_div(result, dd_sum(x[2], -x[1]));
}
