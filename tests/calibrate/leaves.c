/* The costs of a leaf. With c columns and v vectors, one of its rows takes
 * c ENTRY + LEAF_ROW + v (c PRODUCT + LEAF_SUM). */
#include "calibrate/calibrate.h"

#include "bessel/block.h"

#include <stdlib.h>

enum { ROWS = 128, FEW = RUN_STEP, MANY = RUN_LENGTH, VECTORS = 24 };

typedef struct {
    const bessel *j;
    points omega, r;
    vector_set v;
} leaf;

static void add_leaf(void *context)
{
    const leaf *l = context;
    block_add(l->j, &l->omega, &l->r, NULL, l->v, 1);
}

/* For arguments from z to 4z. */
static double row_time(const bessel *j, double z, size_t columns, size_t vectors)
{
    double *omega = ramp(columns, z, 2.0 * z);
    double *r = ramp(ROWS, 1.0, 2.0);
    double *in = ramp(columns * vectors, -1.0, 1.0);
    double *out = ramp(ROWS * vectors, 0.0, 0.0);
    leaf l = {j, points_listed(omega, NULL, columns), points_listed(r, NULL, ROWS),
              (vector_set){in, columns, out, ROWS, vectors}};
    const double time = least_time(add_leaf, &l) / ROWS;
    free(omega);
    free(r);
    free(in);
    free(out);
    return time;
}

void measure_leaves(const bessel *j)
{
    const double start = bessel_data(j)->far.start;
    const double far = 2.0 * start;
    const double few = row_time(j, far, FEW, 1);
    const double many = row_time(j, far, MANY, 1);
    const double few_vector = (row_time(j, far, FEW, VECTORS) - few) / (VECTORS - 1);
    const double many_vector = (row_time(j, far, MANY, VECTORS) - many) / (VECTORS - 1);

    const double product = (many_vector - few_vector) / (MANY - FEW);
    const double entry = (many - few) / (MANY - FEW) - product;
    REPORT(COST_FAR_ENTRY, entry);
    REPORT(COST_NEAR_ENTRY, entry + (row_time(j, start / 5.0, MANY, 1) - many) / MANY);
    REPORT(COST_PRODUCT, product);
    REPORT(COST_LEAF_ROW, few - few_vector - FEW * entry);
    REPORT(COST_LEAF_SUM, few_vector - FEW * product);
}
