/* The portions in which the kernels take points, vectors and matrix entries. */
#ifndef HANKEL_SIMD_RUNS_H
#define HANKEL_SIMD_RUNS_H

#include <stddef.h>

enum {
    RUN_LENGTH = 256, /* points that a kernel takes at once: their data stay in the first cache */
    RUN_STEP = 32,    /* kernels may work up to the next multiple of this: four AVX-512 registers */
    SLAB_ROWS = 8     /* the doubles in the widest register */
};

/* Consecutive points. Past `count`, up to a multiple of RUN_STEP, the last one repeats. */
typedef struct {
    _Alignas(64) double hi[RUN_LENGTH];
    _Alignas(64) double lo[RUN_LENGTH];
    size_t count;
} point_run;

/* `count` input vectors and as many outputs; vector v starts at in + v in_stride. */
typedef struct {
    const double *in;
    size_t in_stride;
    double *out;
    size_t out_stride;
    size_t count;
} vector_set;

/* Those from number `first` on, but no more than `most`. */
static inline vector_set vector_set_slice(vector_set v, size_t first, size_t most)
{
    return (vector_set){v.in + first * v.in_stride, v.in_stride, v.out + first * v.out_stride,
                        v.out_stride, v.count - first < most ? v.count - first : most};
}

/* A few rows of a matrix, one run long. Rows past `rows` are zero. */
typedef struct {
    _Alignas(64) double entry[SLAB_ROWS][RUN_LENGTH];
    size_t rows, columns;
} slab;

#endif
