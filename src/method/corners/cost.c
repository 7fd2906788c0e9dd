/* The formulas of the cost model. */
#include "method/corners/budget.h"

#include "method/stored/matrix.h"
#include "numeric/memory.h"
#include "simd/multilevel_data.h"

#include <math.h>

double cost_leaf(cost_sharing sharing, double columns, double rows, double near)
{
    const double convoy = (double)sharing.convoy;
    if (sharing.stores)
        return COST_STORING_ENTRY * columns * rows / sharing.vectors +
               matrix_cost(rows, columns, convoy) / convoy;
    return cost_entries(columns, rows, near, convoy);
}

double cost_panels(cost_sharing sharing, double moved, double nodes)
{
    return COST_PANELS_PLAN / sharing.vectors + COST_PANEL_POINT * moved + COST_PANEL_NODE * nodes;
}

size_t cost_group(cost_sharing sharing, double length, bool is_folded)
{
    const size_t fitting = (size_t)(GROUP_CELLS / fmax(length, 1.0));
    const size_t most = size_max(size_min(MOST_GROUP, fitting), is_folded ? LEAST_FOLDED_GROUP : 1);
    return size_min(sharing.convoy, most);
}

/* Of one complex transform. */
static double fft_cost(double length)
{
    return length * (COST_FFT_CELL + COST_FAR_CELL * length / (length + CACHED_CELLS));
}

static double folded_cost(cost_sharing sharing, const corner_size *size)
{
    const double mode = COST_FOLD_MODE + COST_FOLD_POWER * size->powers;
    const double columns =
        size->columns * (mode + COST_FOLD_TAP * size->taps) + 0.5 * size->fades * mode;
    const double placing = COST_ROW + COST_WINDOW_CELL * size->gather_width + COST_ROW_TERM;
    const double sharers = sharing.stores && size->rows <= MOST_STORED_ROWS
                               ? sharing.vectors
                               : (double)cost_group(sharing, size->length, true);
    const double row = placing / sharers + COST_READ_CELL * size->gather_width;
    return COST_CORNER_PASS + columns + fft_cost(size->length) + 0.5 * COST_RECORD * size->records +
           row * size->rows;
}

static double passes_cost(cost_sharing sharing, const corner_size *size)
{
    const double passes = ceil(size->terms / PASS_TERMS);
    const double column = COST_WEIGH + COST_SPREAD_CELL * size->spread_width;
    const double pass = COST_CORNER_PASS + column * size->columns + COST_RECORD * size->records;

    const double row_shared =
        passes * (COST_ROW + COST_WINDOW_CELL * size->gather_width) + COST_ROW_TERM * size->terms;
    const double row = row_shared / (double)cost_group(sharing, size->length, false) +
                       passes * COST_GATHER_CELL * size->gather_width;

    return passes * pass + 0.5 * size->terms * fft_cost(size->length) + row * size->rows;
}

double cost_corner(cost_sharing sharing, const corner_size *size)
{
    return COST_CORNER_PLAN / sharing.vectors +
           (size->powers > 0.0 ? folded_cost : passes_cost)(sharing, size);
}
