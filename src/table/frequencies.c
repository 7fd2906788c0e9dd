/* Sorts and scales the points of `at`. */
#include "table/frequencies.h"

#include "numeric/memory.h"
#include "table/radial.h"

bool frequencies_create(sorted_list *k, double **k_lo, const hankel_problem *problem,
                        int length_exponent)
{
    *k_lo = NULL;
    if (!sorted_create(k, problem->at, problem->at_count))
        return false;
    if (problem->convention == HANKEL_CYCLES) {
        *k_lo = memory_doubles(k->count);
        if (!*k_lo)
            return false;
    }
    /* In two steps, because 2^length_exponent itself may overflow. */
    const double first_step = ldexp(1.0, length_exponent / 2);
    const double second_step = ldexp(1.0, length_exponent - length_exponent / 2);
    for (size_t i = 0; i < k->count; i++) {
        k->values[i] = k->values[i] * first_step * second_step;
        if (*k_lo) {
            const dd angular = dd_mul_double(radial_frequency_unit(problem), k->values[i]);
            k->values[i] = angular.hi;
            (*k_lo)[i] = angular.lo;
        }
    }
    return true;
}
