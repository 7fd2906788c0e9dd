/* What each approximation of the corners may cost in accuracy, and what each step does cost in
 * time. */
#ifndef HANKEL_METHOD_CORNERS_BUDGET_H
#define HANKEL_METHOD_CORNERS_BUDGET_H

#include "method/method.h"
#include "method/prices.h"

#include <stdbool.h>
#include <stddef.h>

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

/* ---- The cost model, in cost.c: nanoseconds for one vector */

/* How many vectors share the work that does not depend on them. */
typedef struct {
    double vectors; /* the vectors of all calls, which share the planning */
    size_t convoy;  /* go through the tree together, and share its leaves' values */
    bool stores;    /* the plan keeps those values, and its folded corners' rows */
} cost_sharing;

/* `near` is the fraction of the entries that come from the Taylor pieces. */
double cost_leaf(cost_sharing sharing, double columns, double rows, double near);

/* For panels in which `nodes` nodes stand for `moved` points. */
double cost_panels(cost_sharing sharing, double moved, double nodes);

/* What a corner's cost depends on. A forecast makes up fractional values. */
typedef struct {
    double columns, rows, terms;
    double spread_width, gather_width; /* of the windows; the first is 0 without spreading */
    double length;                     /* of the long FFT */
    double records;                    /* its cells that are spread onto, and those that are read */
    double powers, taps, fades;        /* of a fold, with the modes of all its fades; else 0 */
} corner_size;

double cost_corner(cost_sharing sharing, const corner_size *size);

/* A group is the vectors that go through a corner together, and share its rows' windows and
 * weights. Unless it is one vector, their long FFTs have at most GROUP_CELLS cells in all: 2 MB for
 * each pair of terms, about the second cache. With MOST_GROUP vectors the shared work has fallen to
 * a fifth of a row's, so more would gain little. */
enum { MOST_GROUP = 6, GROUP_CELLS = 1 << 17 };

/* A folded corner needs half the memory for each vector, so a group of two always fits. */
enum { LEAST_FOLDED_GROUP = 2 };

size_t cost_group(cost_sharing sharing, double length, bool is_folded);

/* ---- memory.c
 *
 * What bounds a plan's memory: the size of a convoy and the length of a long FFT. And an estimate
 * of that memory, before the points exist. */

/* How many vectors go through the tree together, and share the values in its leaves. */
size_t corners_convoy_size(const sum_spec *spec);

/* Whether each thread takes convoys of its own, or else all share the work of each convoy. */
bool corners_convoys_at_once(const sum_spec *spec, size_t vectors);

/* The most cells that the planner may give a long FFT. */
size_t corners_most_length(const sum_spec *spec);

/* What a plan's vectors share, if its leaves turn out to fit. */
cost_sharing corners_sharing(const sum_spec *spec);

/* The most bytes that a plan may store or keep. */
double corners_most_stored(const sum_spec *spec);

/* The method's `memory`. */
double corners_memory(const sum_spec *spec);

#endif
