/* The roots of J_nu, for hankel_roots. */
#include "bessel/roots.h"
#include "task/task.h"

hankel_status task_roots(double order, size_t count, double *roots)
{
    const kernels *simd = kernels_select();
    if (!simd || !roots || range_order_fault(order, false) || task_size_fault(count))
        return HANKEL_INVALID;
    bessel *j = bessel_create(order, simd);
    bessel_roots *all = j ? roots_create(j) : NULL;
    const hankel_status status = all ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (all)
        roots_read(all, DD_PI, 0, count, roots, NULL);
    roots_destroy(all);
    bessel_destroy(j);
    return status;
}
