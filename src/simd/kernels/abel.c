/* The weights of the Abel transform's links, for all nodes of a panel at once. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

void KERNEL(abel)(const nodal *t, double below, double above, double width, nodal *out)
{
    for (size_t i = 0; i < ABEL_NODES; i += LANES) {
        const vec step = load(t->at + i) * width;
        store(out->at + i, inverse_root((step + below) * (step + above)));
    }
}

/* A polynomial is the product of the factors before its node, and of those after it. */
void KERNEL(lagrange)(const lagrange_basis *basis, bool slopes, const nodal *points,
                      const nodal *factors, nodal *out)
{
    const lagrange_basis b = *basis;
    for (size_t i = 0; i < ABEL_NODES; i += LANES) {
        const vec x = load(points->at + i);
        vec before[ABEL_NODES], before_slope[ABEL_NODES];
        vec product = factors ? load(factors->at + i) : splat(1.0), slope = splat(0.0);
        for (size_t j = 0; j < b.count; j++) {
            before[j] = product;
            before_slope[j] = slope;
            slope = mul_add(slope, x - b.nodes[j], product);
            product *= x - b.nodes[j];
        }
        product = splat(1.0);
        slope = splat(0.0);
        for (size_t j = b.count; j-- > 0;) {
            const vec own =
                slopes ? mul_add(before[j], slope, before_slope[j] * product) : before[j] * product;
            store(out[j].at + i, own * b.leads[j]);
            slope = mul_add(slope, x - b.nodes[j], product);
            product *= x - b.nodes[j];
        }
    }
}
