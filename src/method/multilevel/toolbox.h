/* The tables that a plan's blocks share, each made when first asked for. */
#ifndef HANKEL_METHOD_MULTILEVEL_TOOLBOX_H
#define HANKEL_METHOD_MULTILEVEL_TOOLBOX_H

#include "method/multilevel/chebyshev.h"
#include "method/multilevel/grid.h"
#include "method/multilevel/window.h"

/* Starts as all zeros. */
typedef struct {
    chebyshev *bases[MOST_NODES + 1];
    struct kept_window *windows;
    struct kept_grid *grids;
} toolbox;

/* Each gives NULL when out of memory. */
const chebyshev *toolbox_chebyshev(toolbox *tools, size_t count);
const window *toolbox_window(toolbox *tools, window_shape shape);
const grid *toolbox_grid(toolbox *tools, size_t length, const kernels *simd);

void toolbox_empty(toolbox *tools);

#endif
