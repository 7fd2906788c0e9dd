/* The kernels of one instruction set, KERNEL_SET, whose name ends each symbol. simd/kernels.h
 * says what they do. */
#ifndef HANKEL_SIMD_KERNELS_SET_H
#define HANKEL_SIMD_KERNELS_SET_H

#include "simd/kernels.h"

#ifndef KERNEL_SET
#define KERNEL_SET plain
#endif

#define KERNEL_PASTE(name, set) name##_##set
#define KERNEL_EXPAND(name, set) KERNEL_PASTE(name, set)
#define KERNEL(name) KERNEL_EXPAND(name, KERNEL_SET)

/* Each has the type of its member of the table. */
#define KERNEL_DECLARE(name) extern __typeof__(*((kernels *)0)->name) KERNEL(name)

KERNEL_DECLARE(generate);
KERNEL_DECLARE(prepare);
KERNEL_DECLARE(bessel);
KERNEL_DECLARE(add_products);
KERNEL_DECLARE(multiply);
KERNEL_DECLARE(largest);
KERNEL_DECLARE(add_shelf);
KERNEL_DECLARE(scale);
KERNEL_DECLARE(separate);
KERNEL_DECLARE(join);
KERNEL_DECLARE(add_moments);
KERNEL_DECLARE(add_series);
KERNEL_DECLARE(weigh);
KERNEL_DECLARE(spread);
KERNEL_DECLARE(unzip);
KERNEL_DECLARE(pack);
KERNEL_DECLARE(unit_roots);
KERNEL_DECLARE(twiddle);
KERNEL_DECLARE(gather);
KERNEL_DECLARE(fold);
KERNEL_DECLARE(fold_tail);
KERNEL_DECLARE(place_rows);
KERNEL_DECLARE(read_rows);
KERNEL_DECLARE(convolve);
KERNEL_DECLARE(midpoints);
KERNEL_DECLARE(band_place);
KERNEL_DECLARE(band_windows);
KERNEL_DECLARE(band_spread);
KERNEL_DECLARE(band_lift);
KERNEL_DECLARE(band_factors);
KERNEL_DECLARE(band_split);
KERNEL_DECLARE(band_products);
KERNEL_DECLARE(band_project);
KERNEL_DECLARE(band_gather);
KERNEL_DECLARE(band_total);
KERNEL_DECLARE(correlate);
KERNEL_DECLARE(interpolate);

#endif
