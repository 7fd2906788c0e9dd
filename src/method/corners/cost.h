/* The cost model: what a leaf, a set of panels and a corner take, in nanoseconds for one vector.
 * budget.h has its constants. */
#ifndef HANKEL_METHOD_CORNERS_COST_H
#define HANKEL_METHOD_CORNERS_COST_H

#include <stdbool.h>
#include <stddef.h>

/* How many vectors share the work that does not depend on them. */
typedef struct {
    double vectors; /* the vectors of all calls, which share the planning */
    size_t batch;   /* go through the tree together, and share its leaves' values */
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

#endif
