/* What the kernels need of log bands. src/method/bands makes it. */
#ifndef HANKEL_SIMD_BANDS_DATA_H
#define HANKEL_SIMD_BANDS_DATA_H

#include "numeric/dd.h"

#include <stddef.h>
#include <stdint.h>

enum {
    LOG_STEPS = 128, /* in an octave, so that what is left of a number is within 2^-8 of 1 */
    WINDOW_STEP = 4, /* a point's window is padded with zeros to a multiple of this */
    MODE_BLOCK = 8   /* modes are held as so many real parts, then as many imaginary parts */
};

/* Entry k is for the numbers nearest to 1 + k / LOG_STEPS. `log` is -log(inverse) + a shift. */
typedef struct {
    double inverse[LOG_STEPS + 1];
    double log_hi[LOG_STEPS + 1], log_lo[LOG_STEPS + 1];
} log_table;

/* The windows of consecutive points. That of point i is values[i stride] onwards, and starts at
 * cell[i], which counts modulo 2^32. */
typedef struct {
    uint32_t *cell;
    double *values;
    size_t stride, count;
} window_list;

/* Modes -reach to reach - 1, in blocks. `zero` points at the block that starts with mode 0. */
typedef struct {
    const double *profile_zero, *band_zero;
    size_t reach;
} mode_product;

#endif
