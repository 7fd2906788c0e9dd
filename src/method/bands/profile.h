/* A profile: J_nu as a function of log z, over the two octaves that the blocks of one sum see, with
 * a taper at each end. It is kept as modes. */
#ifndef HANKEL_METHOD_BANDS_PROFILE_H
#define HANKEL_METHOD_BANDS_PROFILE_H

#include "bessel/bessel.h"
#include "method/bands/band_fft.h"
#include "method/bands/design.h"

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

#endif
