/* Lays out the rectangles. The edges apply to n + gamma and k + delta, so that a rectangle with
 * edges alpha beta^p sqrt(L) and alpha beta^-p sqrt(L) has r omega >= pi alpha^2 = s. */
#include "method/townsend/partition.h"

#include "numeric/memory.h"

#include <math.h>

/* No row lies below this edge, so refining past it gains nothing. */
static const double LOWEST_EDGE = 0.5;

static double edge(const townsend_parameters *p, int level)
{
    return p->alpha * pow(p->beta, level) * sqrt(p->lattice.L);
}

/* The first index from `least` on with index + 1 + offset at the edge or past it; N if none. */
static size_t index_at(const townsend_parameters *p, int level, double offset, size_t least)
{
    const double index = ceil(edge(p, level) - offset) - 1.0;
    return (size_t)fmin(fmax(index, (double)least), (double)p->lattice.N);
}

static size_t row_at(const townsend_parameters *p, int level)
{
    return index_at(p, level, p->lattice.delta, p->direct_rows);
}

static size_t column_at(const townsend_parameters *p, int level)
{
    return index_at(p, level, p->lattice.gamma, p->direct_columns);
}

/* P, or fewer if the further rectangles would be empty. */
static int useful_levels(const townsend_parameters *p)
{
    int levels = 0;
    while (levels < p->P && p->beta < 1.0 && edge(p, levels) > LOWEST_EDGE)
        levels++;
    return levels;
}

static townsend_range between(size_t first, size_t end)
{
    return (townsend_range){first, end - first};
}

static void add(townsend_rectangles *list, townsend_range rows, townsend_range columns)
{
    if (rows.count > 0 && columns.count > 0)
        list->items[list->count++] = (townsend_rectangle){rows, columns};
}

/* Q_{2p+1} J Q_{2p} and Q_{2p} J Q_{2p+1}, and what lies between each and the corner. */
static void add_level(townsend_partition *partition, const townsend_parameters *p, int level)
{
    const size_t N = p->lattice.N;

    const townsend_range rows = between(row_at(p, level), row_at(p, level - 1));
    add(&partition->expanded, rows, between(column_at(p, -level), N));
    add(&partition->direct, rows, between(column_at(p, 0), column_at(p, -level)));

    const townsend_range columns = between(column_at(p, level), column_at(p, level - 1));
    add(&partition->expanded, between(row_at(p, -level), N), columns);
    add(&partition->direct, between(row_at(p, 0), row_at(p, -level)), columns);
}

bool townsend_partition_create(townsend_partition *partition, const townsend_parameters *p)
{
    const int levels = useful_levels(p);
    /* Each level adds two rectangles to each list, and three more are summed directly. */
    const size_t most = 2 * (size_t)levels + 3;
    *partition = (townsend_partition){{memory_zeroed(most, sizeof(townsend_rectangle)), 0},
                                      {memory_zeroed(most, sizeof(townsend_rectangle)), 0}};
    if (!partition->expanded.items || !partition->direct.items)
        return false;

    const townsend_range far_rows = between(row_at(p, 0), p->lattice.N);
    const townsend_range far_columns = between(column_at(p, 0), p->lattice.N);
    add(&partition->expanded, far_rows, far_columns); /* Q_1 J Q_1 */
    add(&partition->direct, between(0, far_rows.first), between(0, far_columns.first));
    for (int level = 1; level <= levels; level++)
        add_level(partition, p, level);
    add(&partition->direct, between(0, row_at(p, levels)), far_columns);
    add(&partition->direct, far_rows, between(0, column_at(p, levels)));
    return true;
}

void townsend_partition_destroy(townsend_partition *partition)
{
    memory_free(partition->expanded.items);
    memory_free(partition->direct.items);
}
