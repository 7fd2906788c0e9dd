/* A sum by log bands, planned. */
#ifndef HANKEL_METHOD_BANDS_PLAN_H
#define HANKEL_METHOD_BANDS_PLAN_H

#include "bessel/bessel.h"
#include "method/bands/band_fft.h"
#include "method/bands/design.h"
#include "method/bands/placing.h"
#include "method/cache.h"
#include "method/stored/stored_block.h"

/* ---- profile.c: a profile is J_nu as a function of log z, over the two octaves that the blocks of
 * one sum see, with a taper at each end. It is kept as modes. */

typedef struct {
    const long_fft *fft;
    size_t reach;
    double *data; /* each row starts with its modes, in blocks, over the FFT's length */
    /* J_nu is this plus the profile. At low orders and small arguments it takes most of J_nu past
     * the transforms, whose rounding of values near 1 would come close to the bound. Elsewhere it
     * is 0. */
    double pedestal;
} profile;

/* Fills a profile whose fft, reach and data are set, for arguments up to `top`. False when out of
 * memory. In a cancelled call it may leave the modes unset. */
bool profile_fill(profile *p, const bessel *j, dd top, double pad, double decay, int threads);

/* The block of that row which starts with mode 0. */
static inline double *profile_zero(const profile *p, size_t row)
{
    return long_fft_row(p->fft, p->data, row) + 2 * p->reach;
}

/* ---- The plan */

/* What the two sides' bands of one number share. */
typedef struct {
    const long_fft *fft; /* NULL if neither has a point */
    size_t data;         /* where its FFT starts, in one vector's doubles */
    size_t zero;         /* where its mode 0 lies among all bands' modes of one row */
} band;

typedef struct {
    const bessel_sum *sum;
    bands_design design;

    plan_cache cache;
    log_table logs;
    band bands[MOST_BANDS];
    placing placings[2][MOST_BANDS];
    /* The two arrays of `placings`; the same one if the sides are symmetric. */
    const placing *columns, *rows;
    profile profiles[MOST_PROFILES];
    double *profile_data;
    bool has_pedestals;
    size_t doubles;  /* in one vector's FFTs */
    size_t modes;    /* in one row of them all */
    double *factors; /* if stored: what bands_factors gives for each row */
    size_t direct_count;
    stored_block direct[MOST_DIRECT_BLOCKS]; /* that are summed directly */
    double direct_entries;
} bands_plan;

/* The method's `apply`, whose state is a bands_plan. */
hankel_status bands_apply(const void *state, vector_set v, int threads);

/* For each mode of that row of the FFTs, one over the transform of its band's window. */
void bands_factors(const bands_plan *plan, size_t row, double *factors);

#endif
