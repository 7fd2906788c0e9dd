/* What a quadrature holds: quadrature.c plans it, and execute.c runs it. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_PARTS_H
#define HANKEL_TABLE_RULE_PIECEWISE_PARTS_H

#include "table/rule/piecewise/ends.h"
#include "table/rule/piecewise/patch.h"

struct quadrature {
    division division;
    near_kernel near;
    patch *patches;
    size_t patch_count;
    ends *series;
    size_t series_count;
    size_t scratch;        /* doubles for each vector */
    const engine *largest; /* of the Bessel sums; NULL if there is none */
};

#endif
