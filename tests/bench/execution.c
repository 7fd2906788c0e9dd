/* execution TASK ORDER N VECTORS SECONDS: times a plan of qdht or iqdht for a million executions of
 * so many complex vectors, on one thread. Prints the least seconds of making it and of one
 * execution, within about SECONDS. It compiles against the released library too. */
#include "bench/clock.h"
#include "hankel.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TASK = 1, ORDER, SIZE, VECTORS, SECONDS, ARGUMENTS };

/* Executions are timed together until they take this long, beside which the clock costs nothing. */
static const double LEAST_TIMED = 1e-3;

/* Leaves the last plan made, or NULL. */
static double time_planning(const hankel_problem *problem, double seconds, hankel_plan **plan)
{
    double least = INFINITY;
    const double end = clock_seconds() + seconds;
    do {
        hankel_plan_destroy(*plan);
        const double start = clock_seconds();
        if (hankel_plan_create(plan, problem) != HANKEL_OK)
            break;
        least = fmin(least, clock_seconds() - start);
    } while (clock_seconds() < end);
    return least;
}

/* The first execution does not count. NaN if one fails. */
static double time_executing(const hankel_plan *plan, const double *in, double *out, size_t vectors,
                             double seconds)
{
    bool done = hankel_execute_complex(plan, in, out, vectors) == HANKEL_OK;
    double least = INFINITY;
    const double end = clock_seconds() + seconds;
    size_t repeats = 1;
    do {
        const double start = clock_seconds();
        for (size_t i = 0; done && i < repeats; i++)
            done = hankel_execute_complex(plan, in, out, vectors) == HANKEL_OK;
        const double taken = clock_seconds() - start;
        least = fmin(least, taken / (double)repeats);
        repeats *= taken < LEAST_TIMED ? 2 : 1;
    } while (done && clock_seconds() < end);
    return done ? least : NAN;
}

int main(int argc, char **argv)
{
    if (argc != ARGUMENTS)
        return 2;
    const size_t vectors = strtoul(argv[VECTORS], NULL, 10);
    const double seconds = strtod(argv[SECONDS], NULL);
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = strcmp(argv[TASK], "iqdht") == 0 ? HANKEL_IQDHT : HANKEL_QDHT;
    problem.order = strtod(argv[ORDER], NULL);
    problem.size = strtoul(argv[SIZE], NULL, 10);
    problem.columns = 2 * vectors;
    problem.threads = 1;
#ifdef HANKEL_DEFAULT_MEMORY_LIMIT
    problem.executions = 1000000;
#endif

    const size_t doubles = problem.columns * problem.size;
    double *in = calloc(2 * doubles, sizeof *in);
    for (size_t i = 0; in && i < doubles; i++)
        in[i] = sin((double)i * (double)i);
    hankel_plan *plan = NULL;
    const double planning = time_planning(&problem, seconds / 4, &plan);
    const double executing =
        in && plan ? time_executing(plan, in, in + doubles, vectors, seconds) : NAN;
    printf("%.4g %.4g\n", planning, executing);
    hankel_plan_destroy(plan);
    free(in);
    return isnan(executing) ? 1 : 0;
}
