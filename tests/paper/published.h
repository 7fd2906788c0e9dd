/* Tables 3.1 to 3.3 of Townsend's paper, as printed. All are at epsilon = 1e-15. */
#ifndef HANKEL_TESTS_PAPER_PUBLISHED_H
#define HANKEL_TESTS_PAPER_PUBLISHED_H

#include "method/townsend/bounds.h"

#include <stddef.h>

#define PUBLISHED_EPSILON 1e-15

typedef struct {
    char table; /* 's', 't', or 'n' for Neumann's formula */
    int nu;
    int first;              /* the M, T or K of the first value */
    const char *values[11]; /* up to a NULL */
} published_row;

static const published_row PUBLISHED[] = {
    {'s', 0, 3, {"180.5", "70.5", "41.5", "30.0", "24.3", "21.1", "19.1", "17.8", "17.0", "16.5"}},
    {'s', 1, 3, {"185.2", "71.5", "41.9", "30.2", "24.4", "21.1", "19.2", "17.9", "17.1", "16.5"}},
    {'s', 2, 3, {"200.2", "74.8", "43.1", "30.8", "24.8", "21.4", "19.3", "18.0", "17.2", "16.6"}},
    {'s',
     10,
     3,
     {"2330.7", "500.0", "149.0", "64.6", "41.4", "31.4", "26.0", "22.9", "20.9", "19.6"}},
    {'t', 0, 1, {"6e-8", "0.001", "0.011", "0.059", "0.165", "0.337", "0.573", "0.869", "1.217"}},
    {'t', 1, 1, {"3e-5", "0.003", "0.029", "0.104", "0.243", "0.449", "0.716", "1.039", "1.411"}},
    {'t', 2, 1, {"0.001", "0.012", "0.061", "0.168", "0.341", "0.579", "0.876", "1.225", "1.618"}},
    {'t', 10, 1, {"0.484", "0.743", "1.058", "1.420", "1.823", "2.262", "2.733", "3.230", "3.750"}},
    {'n', 0, 3, {"4e-6", "9e-5", "0.001", "0.002", "0.004", "0.008", "0.013", "0.020"}},
};

enum { PUBLISHED_ROWS = sizeof PUBLISHED / sizeof *PUBLISHED };

/* Our value for row->values[i]. */
static inline double computed_value(const published_row *row, int i)
{
    if (row->table == 's')
        return townsend_s(row->nu, row->first + i, PUBLISHED_EPSILON);
    if (row->table == 't')
        return townsend_t(row->nu, row->first + i, PUBLISHED_EPSILON);
    return townsend_neumann_radius(row->first + i, PUBLISHED_EPSILON);
}

#endif
