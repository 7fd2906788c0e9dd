/* The tables that a plan's blocks share. */
#include "method/multilevel/toolbox.h"

#include "numeric/memory.h"

#include <stdlib.h>

struct kept_window {
    window item;
    struct kept_window *next;
};

struct kept_grid {
    grid *item;
    struct kept_grid *next;
};

const chebyshev *toolbox_chebyshev(toolbox *tools, size_t count)
{
    if (!tools->bases[count]) {
        tools->bases[count] = memory_array(1, sizeof(chebyshev));
        if (tools->bases[count])
            chebyshev_init(tools->bases[count], count);
    }
    return tools->bases[count];
}

const window *toolbox_window(toolbox *tools, window_shape shape)
{
    for (const struct kept_window *kept = tools->windows; kept; kept = kept->next) {
        if (kept->item.sigma == shape.sigma && kept->item.width == shape.width)
            return &kept->item;
    }
    struct kept_window *kept = malloc(sizeof *kept);
    if (!kept)
        return NULL;
    window_fit(&kept->item, shape);
    kept->next = tools->windows;
    tools->windows = kept;
    return &kept->item;
}

const grid *toolbox_grid(toolbox *tools, size_t length, const kernels *simd)
{
    for (const struct kept_grid *kept = tools->grids; kept; kept = kept->next) {
        if (kept->item->length == length)
            return kept->item;
    }
    grid *item = grid_create(length, simd);
    struct kept_grid *kept = item ? malloc(sizeof *kept) : NULL;
    if (!kept) {
        grid_destroy(item);
        return NULL;
    }
    *kept = (struct kept_grid){item, tools->grids};
    tools->grids = kept;
    return item;
}

void toolbox_empty(toolbox *tools)
{
    for (size_t count = 0; count <= MOST_NODES; count++)
        free(tools->bases[count]);
    while (tools->windows) {
        struct kept_window *kept = tools->windows;
        tools->windows = kept->next;
        free(kept);
    }
    while (tools->grids) {
        struct kept_grid *kept = tools->grids;
        tools->grids = kept->next;
        grid_destroy(kept->item);
        free(kept);
    }
}
