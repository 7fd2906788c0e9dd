/* A user's program, written against the second release: it must never need a change. It calls the
 * functions and uses the fields that the first release lacks. Its tables are so clean that any
 * right fit, choice of rule or judgement agrees on them. */
#include "user.h"

#include <hankel.h>

#include <math.h>
#include <stdbool.h>
#include <string.h>

enum { ROWS = 121, POINTS = 5, ORDERS = 2, PARTS = 2, LONGEST = ROWS * ORDERS * PARTS };

/* hankel(1)'s bound for an integral of |f| r up to 10. Then what the log rule and a fitted exponent
 * may lose to rounding, and six digits of a deviation, which has no bound. */
#define INTEGRAL_BOUND 1e-13
#define FITTED_BOUND 1e-12
#define DEVIATION_BOUND 1e-8

static const double at[POINTS] = {0.5, 1, 1.5, 2.5, 4};

/* What a plan takes and gives. `f` has room for a complex vector with a block for each order. */
typedef struct {
    double r[ROWS];
    double f[LONGEST];
    double out[LONGEST];
} table;

static hankel_problem *problem_on(const table *t)
{
    const hankel_problem defaults = HANKEL_PROBLEM_INIT;
    hankel_problem *problem = fenced(sizeof *problem);
    *problem = defaults;
    problem->task = HANKEL_TRANSFORM;
    problem->points = t->r;
    problem->point_count = ROWS;
    problem->at = at;
    problem->at_count = POINTS;
    return problem;
}

static hankel_plan *plan_of(const hankel_problem *problem)
{
    hankel_plan *plan;
    if (hankel_plan_create(&plan, problem) != HANKEL_OK)
        abort();
    return plan;
}

/* A Gaussian on a level, at even rows. */
static table gaussian(double level)
{
    table t = {0};
    for (int i = 0; i < LONGEST; i++) {
        t.r[i % ROWS] = 9.0 * (i % ROWS) / (ROWS - 1);
        t.f[i] = level + exp(-t.r[i % ROWS] * t.r[i % ROWS] / 2);
    }
    return t;
}

/* r^-1.5 over four decades, in each of `parts` interleaved parts. */
static table power_law(int parts)
{
    table t = {0};
    for (int i = 0; i < ROWS * parts; i++) {
        const int row = i / parts;
        t.r[row] = 0.01 * pow(1e4, (double)row / (ROWS - 1));
        t.f[i] = pow(t.r[row], -1.5) / 20;
    }
    return t;
}

static void solve(const char *name, double bound, const hankel_problem *problem, table *t)
{
    hankel_plan *plan = plan_of(problem);
    SHOW(hankel_plan_inputs(plan));
    SHOW(hankel_execute(plan, t->f, t->out, 1));
    show(name, bound, t->out, hankel_plan_outputs(plan));

    const double weights[POINTS * ORDERS * PARTS] = {0.25, -0.5, 0, 0.125, 0.125};
    const hankel_status status = hankel_execute_transpose(plan, weights, t->out, 1);
    SHOW(status);
    if (status == HANKEL_OK) {
        show("transpose", bound, t->out, hankel_plan_inputs(plan));
        SHOW(hankel_execute_transpose_complex(plan, weights, t->out, 1));
        show("complex transpose", bound, t->out, PARTS * hankel_plan_inputs(plan));
    }
    hankel_plan_destroy(plan);
}

static void take_the_steps_around_the_integral(void)
{
    table t = gaussian(1);
    hankel_problem *problem = problem_on(&t);
    problem->subtract = 1;
    problem->lorch = 1;
    problem->output_power = 1;
    problem->add = 0.5;
    solve("subtract, taper and add", INTEGRAL_BOUND, problem, &t);

    problem = problem_on(&t);
    problem->subtract_last = 1;
    problem->convention = HANKEL_INVERSE_FOURIER;
    problem->high_tail.kind = HANKEL_TAIL_ZERO;
    solve("subtract the last row", INTEGRAL_BOUND, problem, &t);
}

static void plan_for_loops_and_lists(void)
{
    const double orders[ORDERS] = {0, 2};
    table t = gaussian(0);
    hankel_problem *problem = problem_on(&t);
    problem->executions = 100000;
    problem->memory_limit = HANKEL_DEFAULT_MEMORY_LIMIT / 2;
    solve("stored", INTEGRAL_BOUND, problem, &t);

    problem = problem_on(&t);
    problem->keeps_values = 1;
    problem->orders = orders;
    problem->order_count = ORDERS;
    solve("orders", INTEGRAL_BOUND, problem, &t);
    problem->paired = 1;
    problem->phase = 1;
    solve("paired orders", INTEGRAL_BOUND, problem, &t);
    problem->task = HANKEL_SUM;
    problem->phase = 0;
    solve("paired sums", INTEGRAL_BOUND, problem, &t);
}

static void show_choice(const hankel_choice *choice)
{
    SHOW(choice->rule);
    SHOW(choice->status);
    SHOW(choice->low_tail.kind);
    SHOW(choice->high_tail.kind);
    show("low exponent", FITTED_BOUND, &choice->low_tail.exponent, 1);
    show("high exponent", FITTED_BOUND, &choice->high_tail.exponent, 1);
}

static void continue_the_ends(void)
{
    table t = power_law(1);
    hankel_problem *problem = problem_on(&t);
    problem->rule = HANKEL_LOG;
    problem->low_tail.kind = HANKEL_TAIL_EXPONENT;
    problem->low_tail.exponent = -1.5;
    problem->high_tail = problem->low_tail;
    solve("stated tails", FITTED_BOUND, problem, &t);

    problem->rule = HANKEL_RULE_AUTO;
    problem->low_tail.kind = HANKEL_TAIL_POWER;
    problem->high_tail.kind = HANKEL_TAIL_AUTO;
    solve("fitted tails", FITTED_BOUND, problem, &t);

    hankel_plan *plan = plan_of(problem);
    hankel_choice *choices = fenced(PARTS * sizeof *choices);
    SHOW(hankel_choose(plan, t.f, 1, choices + 1));
    show_choice(choices + 1);
    t = power_law(PARTS);
    SHOW(hankel_choose_complex(plan, t.f, 1, choices));
    show_choice(choices);
    show_choice(choices + 1);
    hankel_plan_destroy(plan);

    t = power_law(1);
    problem->at = (const double[]){0};
    problem->at_count = 1;
    plan = plan_of(problem);
    SHOW(hankel_execute(plan, t.f, t.out, 1) == HANKEL_HIGH_TAIL_DIVERGES);
    hankel_plan_destroy(plan);
}

static bool are_small(const double *estimates, size_t count)
{
    bool all = true;
    for (size_t i = 0; i < count; i++)
        all = all && estimates[i] >= 0 && estimates[i] < 1e-2;
    return all;
}

/* Whatever else the notes say, they must see that the last column has not decayed. */
static bool tell_of_the_level(const hankel_note *notes, size_t count, size_t column)
{
    for (const hankel_note *note = notes; note < notes + count; note++)
        if (note->cause == HANKEL_NOTE_BASELINE)
            return note->column == column && note->share > 0.01 &&
                   strstr(note->cure, "--subtract") && strstr(note->text, note->cure);
    return false;
}

static void ask_for_errors(void)
{
    table t = gaussian(0);
    double sigma[LONGEST];
    for (int i = 0; i < LONGEST; i++)
        sigma[i] = 0.01 + 0.01 * t.f[i];
    hankel_plan *plan = plan_of(problem_on(&t));
    SHOW(hankel_deviation(plan, t.f, sigma, t.out, 1));
    show("deviation", DEVIATION_BOUND, t.out, POINTS);
    SHOW(hankel_deviation_complex(plan, t.f, sigma, t.out, 1));
    show("complex deviation", DEVIATION_BOUND, t.out, (size_t)PARTS * POINTS);
    SHOW(hankel_estimate(plan, t.f, t.out, 1) == HANKEL_OK && are_small(t.out, POINTS));

    hankel_note *notes = fenced(HANKEL_MAX_NOTES * sizeof *notes);
    size_t count = 0;
    for (int i = ROWS; i < 2 * ROWS; i++)
        t.f[i] += 1;
    SHOW(hankel_execute(plan, t.f, t.out, 2));
    SHOW(hankel_judge(plan, t.f, t.out, 2, notes, &count));
    SHOW(tell_of_the_level(notes, count, 1));

    for (int i = 0; i < PARTS * ROWS; i++)
        t.f[i] = exp(-t.r[i / PARTS] * t.r[i / PARTS] / 2);
    SHOW(hankel_estimate_complex(plan, t.f, t.out, 1));
    SHOW(are_small(t.out, (size_t)PARTS * POINTS));
    for (int i = 0; i < PARTS * ROWS; i++)
        t.f[i] += 1;
    SHOW(hankel_execute_complex(plan, t.f, t.out, 1));
    SHOW(hankel_judge_complex(plan, t.f, t.out, 1, notes, &count));
    SHOW(tell_of_the_level(notes, count, 0));
    hankel_plan_destroy(plan);
}

static int is_wanted(void *context)
{
    return *(const int *)context;
}

/* The callback runs now and then, so the call is a long one: 10^10 entries. */
static void cancel_a_call(void)
{
    enum { SIZE = 100000 };
    static double in[SIZE] = {1}, out[SIZE];
    int wanted = 0;
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.size = SIZE;
    problem.method = HANKEL_DIRECT;
    problem.cancel = is_wanted;
    problem.cancel_context = &wanted;
    hankel_plan *plan = plan_of(&problem);
    wanted = 1;
    SHOW(hankel_execute(plan, in, out, 1) == HANKEL_CANCELLED);
    hankel_plan_destroy(plan);
}

int main(void)
{
    take_the_steps_around_the_integral();
    plan_for_loops_and_lists();
    continue_the_ends();
    ask_for_errors();
    cancel_a_call();
    SHOW(HANKEL_CANCELLED);
    SHOW(HANKEL_LOW_TAIL_DIVERGES);
    SHOW(HANKEL_HIGH_TAIL_DIVERGES);
    SHOW(HANKEL_TAIL_TOO_STEEP);
    SHOW(HANKEL_MAX_NOTES);
    SHOW(sizeof(hankel_note));
    SHOW(sizeof(hankel_choice));
    return 0;
}
