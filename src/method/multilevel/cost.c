/* The formulas of the cost model. */
#include "method/multilevel/cost.h"

#include "method/multilevel/budget.h"
#include "numeric/memory.h"
#include "simd/multilevel_data.h"

#include <math.h>

double cost_leaf(cost_sharing sharing, double columns, double rows, double near)
{
    const double value = COST_FAR_ENTRY + near * (COST_NEAR_ENTRY - COST_FAR_ENTRY);
    const double values = columns * value + COST_LEAF_ROW;
    return rows * (values / (double)sharing.batch + columns * COST_PRODUCT + COST_LEAF_SUM);
}

double cost_panels(cost_sharing sharing, double moved, double nodes)
{
    return COST_PANELS_PLAN / sharing.vectors + COST_PANEL_POINT * moved + COST_PANEL_NODE * nodes;
}

size_t cost_group(cost_sharing sharing, double length)
{
    const size_t fitting = (size_t)(GROUP_CELLS / fmax(length, 1.0));
    return size_max(size_min(size_min(sharing.batch, MOST_GROUP), fitting), 1);
}

double cost_corner(cost_sharing sharing, const corner_size *size)
{
    const double passes = ceil(size->terms / PASS_TERMS);
    const double column = COST_WEIGH + COST_SPREAD_CELL * size->spread_width;
    const double pass = COST_CORNER_PASS + column * size->columns + COST_RECORD * size->records;

    const double length = size->length;
    const double pair = length * (COST_FFT_CELL + COST_FAR_CELL * length / (length + CACHED_CELLS));

    const double row_shared =
        passes * (COST_ROW + COST_WINDOW_CELL * size->gather_width) + COST_ROW_TERM * size->terms;
    const double row = row_shared / (double)cost_group(sharing, length) +
                       passes * COST_GATHER_CELL * size->gather_width;

    return COST_CORNER_PLAN / sharing.vectors + passes * pass + 0.5 * size->terms * pair +
           row * size->rows;
}
