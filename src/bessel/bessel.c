/* One order's tables, and values from them. */
#include "bessel/bessel.h"

#include "bessel/expansion.h"
#include "bessel/pieces.h"
#include "bessel/points.h"
#include "numeric/memory.h"

#include <stdlib.h>
#include <string.h>

struct bessel {
    bessel_table table;
    const kernels *simd;
    _Alignas(64) double pieces[];
};

bessel *bessel_create(double order, const kernels *simd)
{
    expansion far;
    expansion_init(&far, order);
    const size_t count = (size_t)far.start + 2; /* one to spare, for a root just past the start */
    bessel *j = memory_array(1, sizeof *j + count * PIECE_TERMS * sizeof(double));
    if (!j)
        return NULL;
    j->table = (bessel_table){order, far, j->pieces, pieces_powered(order)};
    j->simd = simd;
    pieces_fill(order, count, j->pieces);
    return j;
}

void bessel_destroy(bessel *j)
{
    free(j);
}

double bessel_order(const bessel *j)
{
    return j->table.order;
}

const bessel_table *bessel_data(const bessel *j)
{
    return &j->table;
}

const kernels *bessel_kernels(const bessel *j)
{
    return j->simd;
}

void bessel_values(const bessel *j, dd r, const double *hi, const double *lo, size_t count,
                   double *values)
{
    const points x = points_listed(hi, lo, count);
    for (size_t first = 0; first < count; first += RUN_LENGTH) {
        argument_run run;
        _Alignas(64) double row[RUN_LENGTH];
        points_read_run(&x, first, &run.x);
        j->simd->prepare(&run);
        j->simd->bessel(&j->table, r, &run, row);
        memcpy(values + first, row, run.x.count * sizeof *row);
    }
}
