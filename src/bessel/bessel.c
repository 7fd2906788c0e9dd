/* One order's tables. */
#include "bessel/bessel.h"

#include "bessel/expansion.h"
#include "bessel/pieces.h"
#include "numeric/memory.h"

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
    memory_free(j);
}

const bessel_table *bessel_data(const bessel *j)
{
    return &j->table;
}

const kernels *bessel_kernels(const bessel *j)
{
    return j->simd;
}
