/* The table of one instruction set's kernels. */
#include "simd/kernels/set.h"

#include "simd/kernels/vec.h"

#define QUOTE(word) #word
#define NAME_OF(set) QUOTE(set)

#define MEMBER(name) .name = KERNEL(name),

const kernels KERNEL(kernels) = {.name = NAME_OF(KERNEL_SET), .lanes = LANES, EVERY_KERNEL(MEMBER)};
