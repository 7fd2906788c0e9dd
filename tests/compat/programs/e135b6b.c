/* A user's program, written against the first release: it must never need a change. It calls every
 * function and sets every field. */
#include "user.h"

#include <hankel.h>

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { SIZE = 301, VECTORS = 2, ROWS_CHECKED = 8, TEXT_BYTES = 4096 };

/* hankel(1)'s bounds for a 1-norm of at most 1. The inverses' results have a 2-norm below 1. */
#define SUM_BOUND 2e-15
#define TOWNSEND_BOUND 2e-14
#define INTEGRAL_BOUND 1e-14
#define INVERSE_BOUND 1e-12

static hankel_problem *problem_of(hankel_task task)
{
    const hankel_problem defaults = HANKEL_PROBLEM_INIT;
    hankel_problem *problem = fenced(sizeof *problem);
    *problem = defaults;
    problem->task = task;
    problem->size = SIZE;
    return problem;
}

static void solve(const char *name, double bound, const hankel_problem *problem)
{
    double in[VECTORS * SIZE];
    double out[VECTORS * SIZE];
    double errors[SIZE];
    char text[TEXT_BYTES];
    for (int i = 0; i < VECTORS * SIZE; i++)
        in[i] = sin(1.0 + i * i) / SIZE;

    hankel_plan *plan;
    SHOW(hankel_problem_fault(problem) == NULL);
    SHOW(hankel_problem_memory(problem) > 0);
    if (hankel_plan_create(&plan, problem) != HANKEL_OK)
        abort();
    const size_t outputs = hankel_plan_outputs(plan);
    SHOW(hankel_plan_inputs(plan));
    SHOW(problem->method == HANKEL_AUTO || hankel_plan_method(plan) == problem->method);
    SHOW(hankel_plan_explain(plan, text, sizeof text) == strlen(text));
    SHOW(strncmp(text, "method = ", strlen("method = ")));
    SHOW(hankel_plan_coordinates(plan, out));
    show("coordinates", 0, out, outputs);

    hankel_report *report = fenced(sizeof *report);
    SHOW(hankel_execute(plan, in, out, VECTORS));
    show(name, bound, out, VECTORS * outputs);
    SHOW(hankel_check(plan, in, out, VECTORS, ROWS_CHECKED, report, errors));
    SHOW(report->rows_checked);
    SHOW(report->passed);
    out[outputs] += 1;
    SHOW(hankel_check(plan, in, out, VECTORS, outputs, report, NULL));
    SHOW(report->passed);
    SHOW(report->worst_column);
    SHOW(report->worst_row < SIZE && report->max_abs_error > report->bound && report->l1_norm > 0);

    SHOW(hankel_execute_complex(plan, in, out, 1));
    show(name, bound, out, 2 * outputs);
    SHOW(hankel_check_complex(plan, in, out, 1, ROWS_CHECKED, report, errors));
    SHOW(report->passed);

    in[0] = NAN;
    SHOW(hankel_execute(plan, in, out, 1));
    hankel_plan_destroy(plan);
}

static void note_progress(void *context, double fraction)
{
    if (!(fraction >= 0 && fraction <= 1))
        *(int *)context = 1;
}

static void solve_series(void)
{
    int progress_was_wrong = 0;
    hankel_problem *problem = problem_of(HANKEL_DHT);
    problem->method = HANKEL_MULTILEVEL;
    problem->epsilon = 1e-12;
    problem->threads = 2;
    problem->columns = VECTORS;
    problem->scale = -0.5;
    problem->progress = note_progress;
    problem->progress_context = &progress_was_wrong;
    solve("dht", problem->epsilon, problem);
    SHOW(progress_was_wrong);

    solve("idht", INVERSE_BOUND, problem_of(HANKEL_IDHT));

    problem = problem_of(HANKEL_SCHLOMILCH);
    problem->method = HANKEL_TOWNSEND;
    problem->partitions = 0;
    problem->shift = -0.25;
    solve("schlomilch", TOWNSEND_BOUND, problem);

    problem = problem_of(HANKEL_FOURIER_BESSEL);
    problem->method = HANKEL_DIRECT;
    problem->order = -2;
    problem->roots_order = 0.5;
    solve("fourier-bessel", SUM_BOUND, problem);
}

static void solve_on_points(void)
{
    double points[SIZE];
    const double at[] = {0, 900, 0.5, 31, 7, 7, 120, 2, 64};
    for (int i = 0; i < SIZE; i++)
        points[i] = (double)i / SIZE;
    hankel_problem *problem = problem_of(HANKEL_SUM);
    problem->points = points;
    problem->point_count = SIZE;
    problem->at = at;
    problem->at_count = sizeof at / sizeof *at;
    solve("sum", SUM_BOUND, problem);

    problem->task = HANKEL_TRANSFORM;
    solve("transform", INTEGRAL_BOUND / SIZE, problem);
    problem->rule = HANKEL_LINEAR;
    problem->dimension = 3;
    problem->power = 1.5;
    problem->taper = 0.25;
    solve("tapered transform", INTEGRAL_BOUND / SIZE, problem);
}

static void solve_on_the_grid(void)
{
    double r[SIZE];
    double k[SIZE];
    hankel_problem *problem = problem_of(HANKEL_QDHT);
    problem->radius = 2;
    problem->convention = HANKEL_CYCLES;
    solve("qdht", SUM_BOUND, problem);
    SHOW(hankel_grid(problem, r, k));
    show("r", 0, r, SIZE);
    show("k", 0, k, SIZE);
    SHOW(hankel_roots(2.5, SIZE, r));
    show("roots", 0, r, SIZE);

    problem = problem_of(HANKEL_IQDHT);
    problem->radius = 100;
    solve("iqdht", INVERSE_BOUND, problem);
}

static void be_refused(void)
{
    hankel_plan *plan;
    hankel_problem *problem = problem_of(HANKEL_DHT);
    problem->epsilon = 1;
    SHOW(hankel_plan_create(&plan, problem));
    SHOW(plan == NULL && hankel_problem_fault(problem) != NULL);
    SHOW(hankel_problem_memory(problem));

    problem = problem_of(HANKEL_DHT);
    problem->method = HANKEL_TOWNSEND;
    problem->order = 0.5;
    SHOW(hankel_plan_create(&plan, problem));
}

int main(void)
{
    solve_series();
    solve_on_points();
    solve_on_the_grid();
    be_refused();
    SHOW(HANKEL_NO_MEMORY);
    SHOW(HANKEL_OVERFLOW);
    SHOW(strcmp(hankel_method_name(HANKEL_TOWNSEND), "townsend"));
    SHOW(*hankel_status_text(HANKEL_NO_MEMORY) && *hankel_instruction_set());
    SHOW(*hankel_version() && *hankel_fftw_version() && *hankel_gsl_version());
    return 0;
}
