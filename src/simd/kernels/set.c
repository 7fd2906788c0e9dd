/* The table of one instruction set's kernels. */
#include "simd/kernels/set.h"

#include "simd/kernels/vec.h"

#define QUOTE(word) #word
#define NAME_OF(set) QUOTE(set)

const kernels KERNEL(kernels) = {
    .name = NAME_OF(KERNEL_SET),
    .lanes = LANES,
    .generate = KERNEL(generate),
    .prepare = KERNEL(prepare),
    .bessel = KERNEL(bessel),
    .add_products = KERNEL(add_products),
    .multiply = KERNEL(multiply),
    .largest = KERNEL(largest),
    .add_shelf = KERNEL(add_shelf),
    .scale = KERNEL(scale),
    .separate = KERNEL(separate),
    .join = KERNEL(join),
    .add_moments = KERNEL(add_moments),
    .add_series = KERNEL(add_series),
    .weigh = KERNEL(weigh),
    .spread = KERNEL(spread),
    .unzip = KERNEL(unzip),
    .pack = KERNEL(pack),
    .unit_roots = KERNEL(unit_roots),
    .twiddle = KERNEL(twiddle),
    .gather = KERNEL(gather),
    .fold = KERNEL(fold),
    .fold_tail = KERNEL(fold_tail),
    .place_rows = KERNEL(place_rows),
    .read_rows = KERNEL(read_rows),
    .convolve = KERNEL(convolve),
    .midpoints = KERNEL(midpoints),
    .band_place = KERNEL(band_place),
    .band_windows = KERNEL(band_windows),
    .band_spread = KERNEL(band_spread),
    .band_lift = KERNEL(band_lift),
    .band_factors = KERNEL(band_factors),
    .band_split = KERNEL(band_split),
    .band_products = KERNEL(band_products),
    .band_project = KERNEL(band_project),
    .band_gather = KERNEL(band_gather),
    .band_total = KERNEL(band_total),
    .correlate = KERNEL(correlate),
    .interpolate = KERNEL(interpolate),
};
