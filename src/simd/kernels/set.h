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

/* Applies a macro to the name of every kernel. */
#define EVERY_KERNEL(MACRO)                                                                        \
    MACRO(generate)                                                                                \
    MACRO(prepare)                                                                                 \
    MACRO(bessel)                                                                                  \
    MACRO(add_products)                                                                            \
    MACRO(multiply)                                                                                \
    MACRO(largest)                                                                                 \
    MACRO(add_shelf)                                                                               \
    MACRO(scale)                                                                                   \
    MACRO(divide)                                                                                  \
    MACRO(difference_twice)                                                                        \
    MACRO(separate)                                                                                \
    MACRO(join)                                                                                    \
    MACRO(add_moments)                                                                             \
    MACRO(add_series)                                                                              \
    MACRO(weigh)                                                                                   \
    MACRO(spread)                                                                                  \
    MACRO(unzip)                                                                                   \
    MACRO(pack)                                                                                    \
    MACRO(run_fft_pass)                                                                            \
    MACRO(unit_roots)                                                                              \
    MACRO(twiddle)                                                                                 \
    MACRO(gather)                                                                                  \
    MACRO(fold)                                                                                    \
    MACRO(fold_fade)                                                                               \
    MACRO(place_rows)                                                                              \
    MACRO(read_rows)                                                                               \
    MACRO(convolve)                                                                                \
    MACRO(weigh_spans)                                                                             \
    MACRO(add_spans)                                                                               \
    MACRO(abel)                                                                                    \
    MACRO(lagrange)                                                                                \
    MACRO(midpoints)                                                                               \
    MACRO(band_place)                                                                              \
    MACRO(band_windows)                                                                            \
    MACRO(band_spread)                                                                             \
    MACRO(band_lift)                                                                               \
    MACRO(band_factors)                                                                            \
    MACRO(band_split)                                                                              \
    MACRO(band_products)                                                                           \
    MACRO(band_project)                                                                            \
    MACRO(band_gather)                                                                             \
    MACRO(total)                                                                                   \
    MACRO(gamma_ratios)                                                                            \
    MACRO(erfc)                                                                                    \
    MACRO(spectrum)                                                                                \
    MACRO(look_back)                                                                               \
    MACRO(mirror)                                                                                  \
    MACRO(correlate)                                                                               \
    MACRO(add_lagrange)                                                                            \
    MACRO(gegenbauer)                                                                              \
    MACRO(barycentric)                                                                             \
    MACRO(interpolate)

/* Each has the type of its member of the table. */
#define KERNEL_DECLARE(name) extern __typeof__(*((kernels *)0)->name) KERNEL(name);
EVERY_KERNEL(KERNEL_DECLARE)

#endif
