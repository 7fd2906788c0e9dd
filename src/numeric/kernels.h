/* The vector kernels. The sources in kernels/ are built once for each instruction set. */
#ifndef HANKEL_NUMERIC_KERNELS_H
#define HANKEL_NUMERIC_KERNELS_H
typedef struct kernels kernels;
/* The widest kernels that the processor runs, or those that HANKEL_SIMD names; NULL if it names
 * none that run here. */
const kernels *kernels_select(void);
#endif
