/* The moments at small Z, from the kernel's power series; and what all ranges of Z share. */
#ifndef HANKEL_TABLE_TAILS_SMALL_MOMENTS_H
#define HANKEL_TABLE_TAILS_SMALL_MOMENTS_H

#include "bessel/points.h"
#include "numeric/scaled.h"
#include "table/kernel.h"

/* A "bare" moment is that of t^s J_mu(Z t): the moment without its factor (Z / turn)^-alpha. */
typedef struct {
    const struct moment_tables *tables;
    const radial_kernel *kernel;
    const points *k;
    double r_0, a, s;
    double small, large;                /* the Z at which the middle range starts and ends, */
    size_t first_middle, first_large;   /* and the frequencies at which it does */
    bool vanishes;                      /* J_mu counts as zero below it */
    double series[KERNEL_SERIES_TERMS]; /* of G, in Z / small */
    power_law shrink;                   /* x^-alpha */
    scaled *moments;
} moment_job;

static inline double moment_z(const moment_job *w, size_t i)
{
    return w->k->hi[i] * w->r_0;
}

/* A moment from the bare one. */
static inline scaled moment_clothe(const moment_job *w, double z, double bare)
{
    return scaled_mul(scaled_of(bare), power_law_at(&w->shrink, dd_of(z / w->kernel->turn)));
}

/* Sets `small`, `vanishes` and `series`. */
void small_moments_begin(moment_job *w);

/* Each sets the moments below `first_middle`. The first returns the bare moment at `small`, and the
 * second takes it. */
double small_moments_low(const moment_job *w);
void small_moments_high(const moment_job *w, double bare_at_small);

#endif
