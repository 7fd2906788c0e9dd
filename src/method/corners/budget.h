/* What each approximation of the corners may cost in accuracy, and what each step does cost in
 * time. */
#ifndef HANKEL_METHOD_CORNERS_BUDGET_H
#define HANKEL_METHOD_CORNERS_BUDGET_H

#include "method/prices.h"

/* Shares of the tolerance max(epsilon, SUM_ERROR_FLOOR), for one entry of the matrix. An entry lies
 * in one corner or leaf, which it may reach through several levels of panels. A corner's shares add
 * up to 5/6, or to 7/10 behind panels. The panels' errors are not bounded in sum, since the worst
 * cases of different levels fall on different entries: `make accuracy` measures the whole. */
#define SHARE_TERMS (1.0 / 6.0)           /* a corner's interpolation in 1 / omega */
#define SHARE_ALIASING (1.0 / 6.0)        /* the aliasing of each of a corner's two windows */
#define SHARE_ROUNDING (1.0 / 5.0)        /* rounding, as its windows magnify it */
#define SHARE_BARE_ROUNDING (1.0 / 3.0)   /* the same, where no panels add to it */
#define SHARE_PANEL (1.0 / 40.0)          /* the interpolation in one level of panels */
#define SHARE_PANEL_ROUNDING (1.0 / 12.0) /* the rounding in one level of panels */

/* How much a panel magnifies errors at its nodes. Lebesgue's constant for n nodes is about
 * 1 + (2 / pi) log n: 2.8 for 16, and 3.6 for 64. */
#define PANEL_MAGNIFICATION 3.0

/* Nanoseconds, on the scale of method/prices.h. */
#define COST_PANEL_POINT 6.0 /* a point onto, or off, its panel's nodes */
#define COST_PANEL_NODE 20.0 /* making a node, and its part in the panel's series */
#define COST_PANELS_PLAN 2e4 /* planning one side's panels, however few */

/* For one pass of a corner. */
#define COST_WEIGH 5.0         /* a column's weights */
#define COST_SPREAD_CELL 1.1   /* its window, for each cell of it */
#define COST_RECORD 4.0        /* a cell on its way from the spreading, or to the gather */
#define COST_ROW 4.0           /* a row's position */
#define COST_WINDOW_CELL 0.35  /* its window, for each cell of it */
#define COST_GATHER_CELL 0.7   /* and the window's use on one vector */
#define COST_ROW_TERM 2.0      /* its weight, for each term */
#define COST_CORNER_PASS 3e3   /* a pass, however small */
#define COST_CORNER_PLAN 1.5e5 /* planning a corner: its design, windows and FFT plans */

/* For a folded corner. */
#define COST_FOLD_MODE 3.5  /* a column's weight, and its way into the long FFT */
#define COST_FOLD_POWER 0.7 /* and more for each power of 1 / omega */
#define COST_FOLD_TAP 0.1   /* and for each tap of the filters */
#define COST_READ_CELL 0.25 /* a row's window on one vector, for each cell of it */

/* A stored row_table of more rows, 20 MB, would come from main memory no faster than it is
 * computed. */
#define MOST_STORED_ROWS 131072.0

#endif
