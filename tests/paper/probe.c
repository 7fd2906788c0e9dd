/* What paper.py needs from inside the library. Each command prints lines of words and numbers.
 *     probe tables                      table, nu, M or T or K, published value, ours
 *     probe partition N                 "hyperbola" and its k n; each rectangle's kind and edges
 *     probe time TASK METHOD N EPS P    seconds; TASK and METHOD are the numbers of hankel.h
 *     probe terms N EPS M               seconds for a Schlomilch sum with this M */
#include "method/engine.h"
#include "method/townsend/townsend.h"
#include "paper/published.h"
#include "support/random.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

/* A time is the best of as many runs as start within this span. */
static const double TIMING_SECONDS = 0.03;

typedef struct {
    hankel_problem problem;
    int M; /* or 0, to go through the public interface */
} trial;

static void require(bool condition)
{
    if (!condition) {
        fputs("probe: the library refused, or memory ran out\n", stderr);
        exit(EXIT_FAILURE);
    }
}

static void print_tables(void)
{
    for (const published_row *row = PUBLISHED; row < PUBLISHED + PUBLISHED_ROWS; row++)
        for (int i = 0; row->values[i]; i++)
            printf("%c %d %d %s %.17g\n", row->table, row->nu, row->first + i, row->values[i],
                   computed_value(row, i));
}

static void print_rectangles(const char *kind, const townsend_rectangles *list)
{
    for (const townsend_rectangle *r = list->items; r < list->items + list->count; r++)
        printf("%s %zu %zu %zu %zu\n", kind, r->columns.first + 1,
               r->columns.first + r->columns.count, r->rows.first + 1,
               r->rows.first + r->rows.count);
}

static void print_partition(const hankel_problem *problem)
{
    const sum_spec spec = engine_spec(problem, PATTERN_SCHLOMILCH);
    const townsend_parameters p = townsend_choose(&spec, townsend_default_M(spec.epsilon));
    townsend_partition partition;
    require(townsend_partition_create(&partition, &p));
    printf("hyperbola %.17g\n", p.s * p.lattice.L / M_PI);
    print_rectangles("expanded", &partition.expanded);
    print_rectangles("direct", &partition.direct);
    townsend_partition_destroy(&partition);
}

static void run_public(const hankel_problem *problem, const double *in, double *out)
{
    hankel_plan *plan = NULL;
    require(hankel_plan_create(&plan, problem) == HANKEL_OK);
    require(hankel_execute(plan, in, out, 1) == HANKEL_OK);
    hankel_plan_destroy(plan);
}

static void run_with_M(const hankel_problem *problem, int M, const double *in, double *out)
{
    const sum_spec spec = engine_spec(problem, PATTERN_SCHLOMILCH);
    engine *host = NULL;
    void *state = NULL;
    require(engine_create(&host, &spec, HANKEL_DIRECT, NULL, NULL) == HANKEL_OK);
    require(townsend_create(engine_sum(host), M, &state) == HANKEL_OK);
    memset(out, 0, problem->size * sizeof *out);
    require(method_townsend.apply(state, (vector_set){in, 0, out, 0, 1}, 1) == HANKEL_OK);
    method_townsend.destroy(state);
    engine_destroy(host);
}

/* Other work on the machine disturbs this less than it does the time of day. */
static double cpu_seconds(void)
{
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

static void print_time(const trial *t)
{
    const size_t N = t->problem.size;
    double *in = calloc(2 * N, sizeof *in);
    require(in != NULL);
    random_state state = random_seed(N);
    random_fill(&state, in, N);

    double best = INFINITY;
    const double deadline = cpu_seconds() + TIMING_SECONDS;
    do {
        const double start = cpu_seconds();
        if (t->M > 0)
            run_with_M(&t->problem, t->M, in, in + N);
        else
            run_public(&t->problem, in, in + N);
        best = fmin(best, cpu_seconds() - start);
    } while (cpu_seconds() < deadline);
    printf("%.9f\n", best);
    free(in);
}

static int integer(const char *text)
{
    return (int)strtol(text, NULL, 10);
}

int main(int count, char **words)
{
    trial t = {HANKEL_PROBLEM_INIT, 0};
    t.problem.task = HANKEL_SCHLOMILCH;
    t.problem.threads = 1;
    t.problem.roots_order = 0.0;
    if (count == 2 && strcmp(words[1], "tables") == 0) {
        print_tables();
    } else if (count == 3 && strcmp(words[1], "partition") == 0) {
        t.problem.size = (size_t)integer(words[2]);
        print_partition(&t.problem);
    } else if (count == 7 && strcmp(words[1], "time") == 0) {
        t.problem.task = (hankel_task)integer(words[2]);
        t.problem.method = (hankel_method)integer(words[3]);
        t.problem.size = (size_t)integer(words[4]);
        t.problem.epsilon = strtod(words[5], NULL);
        t.problem.partitions = integer(words[6]);
        print_time(&t);
    } else if (count == 5 && strcmp(words[1], "terms") == 0) {
        t.problem.size = (size_t)integer(words[2]);
        t.problem.epsilon = strtod(words[3], NULL);
        t.M = integer(words[4]);
        print_time(&t);
    } else {
        fputs("probe: the commands are listed at the head of tests/paper/probe.c\n", stderr);
        return EXIT_FAILURE;
    }
    return EXIT_SUCCESS;
}
