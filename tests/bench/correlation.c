/* correlation ROWS TRIES FILE: times the library from P(k) to xi(r) at r = 1 / k, with power-law
 * tails. FILE holds raw doubles, all of k and then all of P. Prints the least seconds of a plan
 * with its first execution, and of a further execution. */
#include "bench/clock.h"
#include "hankel.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

static bool print_times(const hankel_problem *problem, const double *power, double *xi,
                        size_t tries)
{
    double first = INFINITY;
    double further = INFINITY;
    for (size_t i = 0; i < tries; i++) {
        hankel_plan *plan = NULL;
        const double start = clock_seconds();
        bool done = hankel_plan_create(&plan, problem) == HANKEL_OK &&
                    hankel_execute(plan, power, xi, 1) == HANKEL_OK;
        const double between = clock_seconds();
        done = done && hankel_execute(plan, power, xi, 1) == HANKEL_OK;
        further = fmin(further, clock_seconds() - between);
        first = fmin(first, between - start);
        hankel_plan_destroy(plan);
        if (!done)
            return false;
    }
    printf("%.9f %.9f\n", first, further);
    return true;
}

/* `k` is followed by P, and by room for r and xi. */
static bool time_table(double *k, size_t rows, size_t tries)
{
    double *r = k + 2 * rows;
    for (size_t i = 0; i < rows; i++)
        r[i] = 1 / k[rows - 1 - i];
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = HANKEL_TRANSFORM;
    problem.points = k;
    problem.at = r;
    problem.point_count = problem.at_count = rows;
    problem.dimension = 3;
    problem.convention = HANKEL_INVERSE_FOURIER;
    problem.rule = HANKEL_RULE_AUTO;
    problem.low_tail.kind = problem.high_tail.kind = HANKEL_TAIL_POWER;
    problem.threads = 1;
    return print_times(&problem, k + rows, r + rows, tries);
}

int main(int argc, char **argv)
{
    FILE *file = argc == 4 ? fopen(argv[3], "rb") : NULL;
    if (!file)
        return 2;
    const size_t rows = strtoul(argv[1], NULL, 10);
    double *k = calloc(4 * rows, sizeof *k);
    const bool done = k && fread(k, sizeof *k, 2 * rows, file) == 2 * rows &&
                      time_table(k, rows, strtoul(argv[2], NULL, 10));
    free(k);
    fclose(file);
    return done ? 0 : 1;
}
