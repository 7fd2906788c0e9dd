/* One order's tables. */
#include "bessel/bessel.h"

#include "bessel/tables.h"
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
    const size_t first = pieces_first(order);
    /* One piece is to spare, for a root just past the end of the pieces' range. */
    const size_t end = (size_t)middle_start(order, far.start) + 2;
    const size_t doubles = (end - first) * PIECE_TERMS;
    bessel *j =
        memory_array(1, sizeof *j + (doubles + middle_doubles(order, far.start)) * sizeof(double));
    if (!j)
        return NULL;
    j->table = (bessel_table){.order = order,
                              .far = far,
                              .middle = middle_fill(order, far.start, j->pieces + doubles),
                              .pieces = j->pieces,
                              .first = first,
                              .powered = pieces_powered(order)};
    j->simd = simd;
    pieces_fill(order, end, j->pieces);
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
