/* For tests: random problems of the task `transform` that are linear, over all its options. */
#ifndef HANKEL_TESTS_TABLE_LINEAR_TABLES_H
#define HANKEL_TESTS_TABLE_LINEAR_TABLES_H

#include "table/sampled.h"

enum { LINEAR_MOST_ROWS = 41, LINEAR_MOST_OUTPUTS = 23 };

typedef struct {
    hankel_problem problem; /* which points into this struct */
    double r[LINEAR_MOST_ROWS], k[LINEAR_MOST_OUTPUTS];
} linear_table;

static inline bool one_in(random_state *random, size_t count)
{
    return random_below(random, count) == 0;
}

static inline void swap_doubles(double *a, double *b)
{
    const double first = *a;
    *a = *b;
    *b = first;
}

/* Even, geometric or random rows up to about 1: ascending, descending or shuffled. */
static inline void draw_rows(random_state *random, hankel_rule rule, double *r, size_t rows)
{
    const size_t spacing = rule == HANKEL_LOG && one_in(random, 2) ? 1 : random_below(random, 3);
    fill_geometric(r, rows, rule == HANKEL_LOG ? 0.01 : pow(0.8, (double)rows), 1.0);
    const double start = one_in(random, 2) ? 0.0 : 0.5;
    for (size_t i = 0; spacing != 1 && i < rows; i++)
        r[i] = ((double)i + start + (spacing == 2 && i > 0 ? 0.7 * random_uniform(random) : 0.0)) /
               (double)rows;
    const bool jumps = rule != HANKEL_LOG && rows > 12 && one_in(random, 3);
    if (jumps) {
        r[5] = r[4];
        r[0] = one_in(random, 3) ? r[1] : r[0];
        r[rows - 1] = one_in(random, 3) ? r[rows - 2] : r[rows - 1];
    }
    const size_t order = random_below(random, jumps ? 2 : 3);
    for (size_t i = 0; order == 1 && i < rows / 2; i++)
        swap_doubles(&r[i], &r[rows - 1 - i]);
    for (size_t i = 1; order == 2 && i < rows; i++)
        swap_doubles(&r[i], &r[random_below(random, i + 1)]);
}

static inline void draw_options(random_state *random, hankel_problem *p, bool has_zero)
{
    static const double ORDERS[] = {0.0, 0.0, 1.0, 2.5, 20.0}, DIMENSIONS[] = {2, 2, 3, 1, 5};
    p->order = ORDERS[random_below(random, COUNT_OF(ORDERS))];
    p->dimension = DIMENSIONS[random_below(random, COUNT_OF(DIMENSIONS))];
    if (p->order == 1.0 && p->dimension == 2.0 && one_in(random, 2))
        p->order = -1.0;
    p->convention = (hankel_convention)random_below(random, 4);
    p->power = one_in(random, 4) ? random_between(random, 0.0, 2.0) : HANKEL_DEFAULT;
    p->scale = one_in(random, 2) ? 1.0 : -3.7;
    p->taper = one_in(random, 4) ? 0.3 : 0.0;
    p->lorch = one_in(random, 5);
    p->subtract_last = one_in(random, 4);
    p->output_power = one_in(random, 3) ? random_between(random, has_zero ? 0.0 : -2.0, 2.0) : 0.0;
    if (p->point_count > 12 && one_in(random, 3))
        p->low_tail.kind = HANKEL_TAIL_ORIGIN;
    else if (one_in(random, 2))
        p->low_tail = exponent_tail(random_between(random, -0.5, 1.0));
    if (one_in(random, 2))
        p->high_tail = exponent_tail(random_between(random, -7.0, has_zero ? -5.5 : -2.0));
    p->method = one_in(random, 3) ? HANKEL_MULTILEVEL : HANKEL_AUTO;
}

/* One table in four has units that put r^D near the end of a double's range. */
static inline void linear_table_draw(linear_table *t, random_state *random, hankel_rule rule)
{
    static const size_t ROWS[] = {2, 3, 4, 5, 13, 24, LINEAR_MOST_ROWS};
    const size_t least = rule == HANKEL_LOG ? 4 : 0;
    const size_t rows = ROWS[least + random_below(random, COUNT_OF(ROWS) - least)];
    const size_t outputs = one_in(random, 4) ? 3 : LINEAR_MOST_OUTPUTS;
    draw_rows(random, rule, t->r, rows);
    /* The greater reach needs the end-point series. */
    const double decades = rule != HANKEL_LOG && one_in(random, 2) ? 6.0 : 2.0;
    for (size_t i = 0; i < outputs; i++)
        t->k[i] = pow(10.0, random_between(random, -1.0, decades));
    const bool has_zero = one_in(random, 2);
    t->k[1] = has_zero ? 0.0 : t->k[1];
    t->problem = table_problem(rule, t->r, rows, t->k, outputs);
    hankel_problem *p = &t->problem;
    draw_options(random, p, has_zero);
    if (!one_in(random, 4))
        return;
    const double degree = p->power == HANKEL_DEFAULT ? p->dimension : p->power + 1.0;
    const double unit = pow(10.0, (one_in(random, 2) ? 220.0 : -220.0) / fmax(degree, 2.0));
    p->output_power = fmax(p->output_power, 0.0); /* which brings the result back */
    for (size_t i = 0; i < rows; i++)
        t->r[i] *= unit;
    for (size_t i = 0; i < outputs; i++)
        t->k[i] /= unit;
}

/* What the errors in column n of a problem's matrix (see matrix_of) are relative to, beside the
 * rows' powers of k: the norm of the unit vector's interpolant, or the column's largest entry. */
static inline double column_size(const hankel_plan *plan, const hankel_problem *p,
                                 const double *matrix, size_t n)
{
    const double *column = matrix + n * p->at_count;
    double *unit = zeros(p->point_count);
    unit[n] = 1.0;
    hankel_report report;
    ck_assert_int_eq(hankel_check(plan, unit, column, 1, 1, &report, NULL), HANKEL_OK);
    free(unit);
    double size = p->rule == HANKEL_LOG && p->output_power != 0.0 ? 0.0 : report.l1_norm;
    for (size_t i = 0; i < p->at_count; i++) {
        if (column[i] != 0.0)
            size = worst_of(size, fabs(column[i]) / pow(p->at[i], p->output_power));
    }
    return size;
}

/* Both directions' bounds; the log rule's is the wider, and one dimension adds to it. */
static inline double both_bounds(const hankel_problem *p)
{
    const double of_rule = p->rule == HANKEL_LOG ? 4e-13 : 2e-14;
    return p->dimension == 1.0 ? 10.0 * of_rule : of_rule;
}

#endif
