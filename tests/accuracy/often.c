/* often TASK ORDER EPSILON SHIFT ROOTS INPUTS OUTPUTS VECTORS LIMIT: transforms vectors by a plan
 * for a million executions, which the command never makes. TASK is a hankel_task's number, and
 * LIMIT the memory limit. Input and output are raw doubles; for `sum`, the input starts with omega
 * and r. */
#include "hankel.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>

enum { TASK = 1, ORDER, EPSILON, SHIFT, ROOTS, INPUTS, OUTPUTS, VECTORS, LIMIT, ARGUMENTS };

static bool transform(const hankel_problem *problem, const double *in, double *out, size_t vectors)
{
    hankel_plan *plan = NULL;
    hankel_status status = hankel_plan_create(&plan, problem);
    for (int turn = 0; status == HANKEL_OK && turn < 2; turn++) /* the second has used scratch */
        status = hankel_execute(plan, in, out, vectors);
    if (status != HANKEL_OK)
        fprintf(stderr, "often: %s\n", hankel_status_text(status));
    hankel_plan_destroy(plan);
    return status == HANKEL_OK;
}

int main(int argc, char **argv)
{
    if (argc != ARGUMENTS)
        return 2;
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = (hankel_task)strtol(argv[TASK], NULL, 10);
    problem.order = strtod(argv[ORDER], NULL);
    problem.epsilon = strtod(argv[EPSILON], NULL);
    problem.shift = strtod(argv[SHIFT], NULL);
    problem.roots_order = strtod(argv[ROOTS], NULL);
    problem.memory_limit = strtod(argv[LIMIT], NULL);
    problem.executions = 1000000;
    problem.columns = 2;
    problem.threads = 1;
    const size_t inputs = problem.size = problem.point_count = strtoul(argv[INPUTS], NULL, 10);
    const size_t outputs = problem.at_count = strtoul(argv[OUTPUTS], NULL, 10);
    const size_t vectors = strtoul(argv[VECTORS], NULL, 10);

    const size_t points = problem.task == HANKEL_SUM ? inputs + outputs : 0;
    const size_t given = points + vectors * inputs;
    double *data = calloc(given + vectors * outputs, sizeof *data);
    if (data && points > 0) {
        problem.points = data;
        problem.at = data + inputs;
    }
    const bool done =
        data && fread(data, sizeof *data, given, stdin) == given &&
        transform(&problem, data + points, data + given, vectors) &&
        fwrite(data + given, sizeof *data, vectors * outputs, stdout) == vectors * outputs;
    free(data);
    return done ? 0 : 1;
}
