/* Chooses the kernels at run time, since the nodes of a cluster differ. */
#include "simd/kernels.h"

#include <stdlib.h>
#include <string.h>

extern const kernels kernels_plain, kernels_avx2, kernels_avx512, kernels_neon;

const kernels *kernels_select(void)
{
    enum { SETS = 4 };           /* those declared above */
    const kernels *usable[SETS]; /* the widest first */
    size_t count = 0;
#ifdef HAVE_AVX512_KERNELS
    if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
        __builtin_cpu_supports("avx512vl"))
        usable[count++] = &kernels_avx512;
#endif
#ifdef HAVE_AVX2_KERNELS
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"))
        usable[count++] = &kernels_avx2;
#endif
#ifdef HAVE_NEON_KERNELS
    usable[count++] = &kernels_neon; /* every aarch64 processor has it */
#endif
    usable[count++] = &kernels_plain;

    const char *wanted = getenv("HANKEL_SIMD");
    for (size_t i = 0; i < count; i++) {
        if (!wanted || !*wanted || strcmp(wanted, usable[i]->name) == 0)
            return usable[i];
    }
    return NULL;
}
