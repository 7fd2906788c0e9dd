/* What each approximation may cost in accuracy, and what each step does cost in time. */
#ifndef HANKEL_METHOD_MULTILEVEL_BUDGET_H
#define HANKEL_METHOD_MULTILEVEL_BUDGET_H

/* Shares of the tolerance max(epsilon, 2e-15), for one entry of the matrix. An entry lies in one
 * corner or leaf, which it may reach through several levels of panels. */
#define SHARE_TERMS (1.0 / 6.0)         /* a corner's interpolation in 1 / omega */
#define SHARE_ALIASING (1.0 / 6.0)      /* each of its two windows */
#define SHARE_ROUNDING (1.0 / 5.0)      /* rounding, as its windows magnify it */
#define SHARE_BARE_ROUNDING (1.0 / 3.0) /* the same, where no panels add to it */
#define SHARE_PANEL (1.0 / 40.0)        /* one level of panels */
#define SHARE_PANEL_ROUNDING (1.0 / 12.0)
#define SHARE_NEGLIGIBLE (1.0 / 64.0) /* an entry taken for zero */
#define PANEL_MAGNIFICATION 3.0       /* the Lebesgue constant of a panel, roughly */

/* Nanoseconds, measured with AVX-512 at 2 GHz. Only their ratios matter. */
#define COST_FAR_ENTRY 2.0   /* a Bessel value from the expansion */
#define COST_NEAR_ENTRY 5.0  /* from the Taylor pieces */
#define COST_PRODUCT 0.1     /* its use on one vector */
#define COST_LEAF_ROW 15.0   /* and the end of a row of them */
#define COST_PANEL_POINT 6.0 /* a point onto, or off, its panel's nodes */
#define COST_PANEL_NODE 20.0
#define COST_PANELS_PLAN 2e4

/* And for one pass of a corner. */
#define COST_WEIGH 5.0        /* a column's weights */
#define COST_SPREAD_CELL 1.1  /* its window, for each cell of it */
#define COST_FFT_CELL 9.0     /* for each pair of terms */
#define COST_FAR_CELL 12.0    /* and more, once the grid has outgrown the caches */
#define COST_RECORD 4.0       /* a cell on its way to the gather */
#define COST_ROW 4.0          /* a row's position */
#define COST_WINDOW_CELL 0.35 /* its window, for each cell of it */
#define COST_GATHER_CELL 0.7  /* and the window's use on one vector */
#define COST_ROW_TERM 2.0     /* its weight, for each term */
#define COST_CORNER_PASS 3e3
#define COST_CORNER_PLAN 1.5e5

#endif
