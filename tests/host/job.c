/* Makes and runs jobs. */
#include "host/job.h"

#include "support/random.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { TASKS = HANKEL_IABEL + 1, DIRECT_OUTPUTS = 8 };

job job_create(hankel_task task, hankel_method method, size_t length, size_t vectors)
{
    const size_t values = length * vectors;
    double *memory = calloc(3 * values + 2 * length, sizeof *memory);
    if (!memory)
        abort();
    job j = {HANKEL_PROBLEM_INIT, length, vectors, memory, memory + values, memory + 2 * values};
    j.problem.task = task;
    j.problem.method = method;
    j.problem.size = length;
    j.problem.columns = vectors;
    j.problem.threads = 1;

    double *points = memory + 3 * values;
    double *at = points + length;
    random_state state = random_seed(length);
    random_fill(&state, j.in, values);
    for (size_t i = 1; i < length; i++) {
        const double jitter = random_uniform(&state);
        points[i] = task == HANKEL_SUM ? jitter : ((double)i + 0.5 * jitter) / (double)length;
        at[i] = random_between(&state, 0.0, task >= HANKEL_ABEL ? 1.1 : 3.0 * (double)length);
    }
    j.problem.point_count = j.problem.at_count = length;
    j.problem.points = task == HANKEL_SUM || task >= HANKEL_TRANSFORM ? points : NULL;
    j.problem.resolution = task == HANKEL_IABEL ? 0.1 : 0.0;
    j.problem.at = at;
    return j;
}

job job_table(job_table_kind kind, size_t length, size_t vectors)
{
    if (kind == JOB_ABEL_TAILS) {
        job j = job_create(HANKEL_ABEL, HANKEL_AUTO, length, vectors);
        j.problem.high_tail.kind = HANKEL_TAIL_AUTO;
        for (size_t i = 0; i < length * vectors; i++) /* with a cusp, which gets a note */
            j.in[i] = pow(1.0 + 9.0 * j.problem.points[i % length], -3.0);
        return j;
    }
    static const hankel_rule RULES[] = {HANKEL_LOG, HANKEL_LOG, HANKEL_SPLINE, HANKEL_RULE_AUTO};
    job j = job_create(HANKEL_TRANSFORM, kind == JOB_LOG_DIRECT ? HANKEL_DIRECT : HANKEL_AUTO,
                       length, vectors);
    double *points = j.kept + length * vectors;
    for (size_t i = 0; i < length; i++) /* off the log rule's lattice */
        points[i] = pow(1e-5, 1.0 - ((double)i + 0.01 * (double)(i % 2)) / (double)length);
    j.problem.rule = RULES[kind];
    j.problem.taper = kind == JOB_SPLINE_TAILS ? 0.1 : 0.0;
    /* Without tails the spline is planned, and this wave in log r then asks for the log rule. */
    for (size_t i = 0; kind == JOB_LATE_RULE && i < length * vectors; i++) {
        const double u = log(points[i % length]) + 6.0;
        j.in[i] = exp(-u * u) * cos(20.0 * u);
    }
    if (kind != JOB_LATE_RULE) {
        j.problem.low_tail.kind = HANKEL_TAIL_ORIGIN;
        j.problem.high_tail = (hankel_tail){HANKEL_TAIL_EXPONENT, -4.0};
    }
    if (kind == JOB_LOG_DIRECT) /* each output costs a filter */
        j.problem.at_count = length < DIRECT_OUTPUTS ? length : DIRECT_OUTPUTS;
    return j;
}

job job_of_kind(int kind, size_t length, size_t vectors)
{
    static const hankel_task TOWNSEND_TASKS[] = {HANKEL_DHT,        HANKEL_IDHT,
                                                 HANKEL_SCHLOMILCH, HANKEL_FOURIER_BESSEL,
                                                 HANKEL_QDHT,       HANKEL_IQDHT};
    enum {
        BANDS_DHT = JOB_KINDS - JOB_TABLES - 5,
        BANDS_SUM,
        LINEAR,
        TRAPEZOID,
        RESAMPLED,
        TABLES
    };
    if (kind >= TABLES)
        return job_table((job_table_kind)(kind - TABLES), length, vectors);
    if (kind < 2 * TASKS)
        return job_create((hankel_task)(kind / 2), kind % 2 ? HANKEL_DIRECT : HANKEL_MULTILEVEL,
                          length, vectors);
    if (kind < BANDS_DHT)
        return job_create(TOWNSEND_TASKS[kind - 2 * TASKS], HANKEL_TOWNSEND, length, vectors);
    if (kind < LINEAR) {
        job high = job_create(kind == BANDS_DHT ? HANKEL_DHT : HANKEL_SUM, HANKEL_MULTILEVEL,
                              length, vectors);
        high.problem.order = 250.5;
        return high;
    }
    job j = job_create(HANKEL_TRANSFORM, HANKEL_AUTO, length, vectors);
    j.problem.order = 1.5;
    j.problem.rule = kind == LINEAR ? HANKEL_LINEAR : HANKEL_TRAPEZOID;
    if (kind == RESAMPLED)
        j.problem.task = HANKEL_QDHT;
    return j;
}

job job_small(int kind, size_t vectors)
{
    enum { SMALL_SIZE = 331 };
    job j = job_of_kind(kind, SMALL_SIZE, vectors);
    if (j.problem.method == HANKEL_DIRECT || j.problem.method == HANKEL_TOWNSEND ||
        kind >= JOB_KINDS - JOB_TABLES)
        return j;
    job_destroy(&j);
    return job_of_kind(kind, JOB_SIZE, vectors);
}

void job_destroy(job *j)
{
    free(j->in);
}

hankel_status job_run(job *j)
{
    hankel_plan *plan = NULL;
    hankel_status status = hankel_plan_create(&plan, &j->problem);
    if (status == HANKEL_OK)
        status = hankel_execute(plan, j->in, j->out, j->vectors);
    hankel_plan_destroy(plan);
    return status;
}

hankel_status job_ask(job *j, const hankel_plan *plan, job_question question)
{
    if (question == ASK_ESTIMATE)
        return hankel_estimate(plan, j->in, j->out, 1);
    if (question == ASK_DEVIATION) /* the points serve as sigma */
        return hankel_deviation(plan, j->in, j->problem.points, j->out, 1);
    if (question == ASK_CHOICE) {
        hankel_choice choices[2] = {0}; /* a job has at most two points b */
        const hankel_status status = hankel_choose(plan, j->in, 1, choices);
        j->out[0] = choices[0].rule;
        return status;
    }
    hankel_note notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    const hankel_status status = hankel_judge(plan, j->in, j->kept, 1, notes, &count);
    j->out[0] = count > 0 ? notes[0].share : 0.0;
    return status;
}

void job_keep(job *j)
{
    const size_t bytes = j->length * j->vectors * sizeof *j->out;
    memcpy(j->kept, j->out, bytes);
    memset(j->out, 0, bytes);
}

bool job_repeats(const job *j)
{
    return memcmp(j->out, j->kept, j->length * j->vectors * sizeof *j->out) == 0;
}
