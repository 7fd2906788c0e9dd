/* A plan for several orders. The first is planned as a single one is, and the others borrow from
 * it. A plan that runs often keeps as many as its memory limit allows. The rest are derived as a
 * call comes to them, each from the one before, so memory does not grow with their number. */
#include "api/plan.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/radial.h"

#include <math.h>
#include <stdlib.h>

/* One thread takes this many orders, deriving each from the last. Starting afresh costs the log
 * rule as much as ten orders do, and rounding adds up along the way. */
enum { RUN_ORDERS = 64 };

/* An order that takes more memory than this has enough work to share among threads by itself. */
#define MOST_BYTES_SIDE_BY_SIDE 16e6

/* What a call of hankel_check, which takes most, holds for each order. */
#define CALL_BYTES_AN_ORDER (sizeof(hankel_report) + 2 * sizeof(double))

typedef struct {
    double order;
    size_t index; /* in the caller's list */
} step;

/* How memory and threads are shared out. */
typedef struct {
    double each;       /* the bytes of one order that stores nothing */
    double held;       /* those that an order holds between calls, beside `limit_each` */
    size_t kept;       /* the first so many orders stay planned, */
    double limit_each; /* and each may store this much */
    int threads;       /* that work on orders side by side */
} shares;

struct order_list {
    shares share;
    double *orders;    /* of each member */
    double *points_b;  /* a copy of times_at */
    step *steps;       /* the sequence in which they are taken */
    task_state **kept; /* but for the first, which is the plan's state */
};

_Static_assert(HANKEL_MAX_ORDER_COUNT == 1000000, "the message must name the limit");

static double order_of(const hankel_problem *problem, size_t member)
{
    return problem->order_count ? problem->orders[member / problem_points_b(problem)]
                                : problem->order;
}

/* `b` points to the member's own, if the problem has any. */
static hankel_problem at_order(const hankel_problem *problem, double order, const double *b,
                               size_t executions, double memory_limit)
{
    hankel_problem one = *problem;
    one.times_at = b;
    one.times_count = size_min(one.times_count, 1);
    one.orders = NULL;
    one.order_count = 0;
    one.order = order;
    one.executions = executions;
    one.memory_limit = memory_limit;
    return one;
}

static hankel_problem member_of(const order_list *list, const hankel_problem *problem, size_t index,
                                size_t executions, double memory_limit)
{
    return at_order(problem, list->orders[index],
                    list->points_b + index % problem_points_b(problem), executions, memory_limit);
}

/* The problems, for one execution, of the least and of the greatest order, but for a whole one's
 * sign. Both have the greatest b. */
static void find_extremes(const hankel_problem *problem, hankel_problem extremes[2])
{
    double least = order_of(problem, 0);
    double greatest = least;
    const double *b = problem->times_at;
    for (size_t i = 1; i < problem_points_b(problem); i++)
        b = problem->times_at[i] > *b ? &problem->times_at[i] : b;
    for (size_t m = 1; m < problem->order_count; m++) {
        const double order = problem->orders[m];
        least = radial_order(order) < radial_order(least) ? order : least;
        greatest = radial_order(order) > radial_order(greatest) ? order : greatest;
    }
    extremes[0] = at_order(problem, least, b, 1, 0.0);
    extremes[1] = at_order(problem, greatest, b, 1, 0.0);
}

/* What depends on the table as well is worst at the least order, where the integrand is largest at
 * r = 0. */
const char *order_list_fault(const hankel_problem *problem, hankel_status *status)
{
    const task *kind = task_of(problem->task);
    const size_t count = problem->order_count, points_b = problem_points_b(problem);
    if (!kind->derive)
        return "only sum and transform take a list of orders";
    if ((count > 0 && !problem->orders) || count > HANKEL_MAX_ORDER_COUNT)
        return "a list must have from 1 to 1000000 orders";
    if (points_b > HANKEL_MAX_ORDER_COUNT / size_max(count, 1))
        return "the points of times-at, times the orders, must be at most 1000000";
    const char *fault = points_b > 1 ? range_points_fault(problem->times_at, points_b) : NULL;
    if (fault)
        return fault;
    hankel_problem extremes[2];
    find_extremes(problem, extremes);
    fault = kind->fault(&extremes[0], status);
    for (size_t m = 0; !fault && m < count; m++) {
        extremes[1].order = problem->orders[m];
        fault = kind->order_fault(&extremes[1], status);
    }
    return fault;
}

/* Of one order that stores nothing, in a call. */
static double bytes_of_one(const hankel_problem *problem)
{
    const task *kind = task_of(problem->task);
    hankel_problem extremes[2];
    find_extremes(problem, extremes);
    return fmax(kind->memory(&extremes[0]), kind->memory(&extremes[1]));
}

/* What an order holds between calls, beside the `limit` that it may store. The orders take turns
 * with a call's scratch, so that does not count. What is stored shows in the last bits, so this
 * must not depend on the threads. */
static double bytes_held(const hankel_problem *problem, double limit)
{
    const task *kind = task_of(problem->task);
    hankel_problem extremes[2];
    find_extremes(problem, extremes);
    double most = 0.0;
    for (size_t i = 0; i < 2; i++) {
        hankel_problem one =
            at_order(problem, extremes[i].order, extremes[i].times_at, problem->executions, limit);
        one.threads = extremes[i].threads = 1;
        extremes[i].columns = 1;
        most = fmax(most,
                    kind->derived_memory ? kind->derived_memory(&one) : kind->memory(&extremes[i]));
    }
    return most;
}

static shares share_out(const hankel_problem *problem)
{
    shares share = {.each = bytes_of_one(problem), .kept = 1, .threads = 1};
    const double count = (double)problem_members(problem), limit = problem->memory_limit;
    /* A product's weights take most of its time, and the notes need them again. */
    if (problem->executions > 1 || problem_points_b(problem) > 1) {
        /* An order with a matrix holds far less beside it, so the rest must still allow one. */
        share.held = bytes_held(problem, limit / count);
        share.held = fmax(share.held, bytes_held(problem, fmax(0.0, limit / count - share.held)));
        share.kept = size_max(1, (size_t)fmin(limit / share.held, count));
    }
    /* The first order's own bytes are free of charge, as those of a single plan are. */
    const double spare = limit - (double)(share.kept - 1) * share.held;
    share.limit_each = share.kept == problem_members(problem) ? spare / count : 0.0;
    const size_t runs = size_blocks(problem_members(problem), RUN_ORDERS);
    if (share.each <= MOST_BYTES_SIDE_BY_SIDE)
        share.threads = (int)size_min((size_t)problem->threads, runs);
    return share;
}

double order_list_memory(const hankel_problem *problem)
{
    const shares share = share_out(problem);
    const double count = (double)problem_members(problem);
    const double stored = problem->executions > 1 ? share.limit_each : 0.0;
    const double copies = sizeof(double) * (double)problem->columns *
                          (double)(problem->point_count + problem->at_count);
    /* An order that is not kept may hold as much again, for the next one to be derived from. Kept
     * ones may leave as much scratch that suits no other. */
    const double passing = problem_members(problem) > 1 ? 2.0 * share.each : 0.0;
    return share.each + (double)(share.kept - 1) * share.held + (double)share.kept * stored +
           share.threads * (passing + 2.0 * copies) +
           count * (double)(sizeof(double) + sizeof(step) + sizeof(void *) + CALL_BYTES_AN_ORDER);
}

/* Orders that are two apart become neighbours, and ascend. */
static int compare_steps(const void *first, const void *second)
{
    const step *a = first;
    const step *b = second;
    const double a_rest = fmod(a->order, 2.0);
    const double b_rest = fmod(b->order, 2.0);
    if (a_rest != b_rest)
        return a_rest < b_rest ? -1 : 1;
    if (a->order != b->order)
        return a->order < b->order ? -1 : 1;
    return a->index < b->index ? -1 : 1;
}

static hankel_status plan_kept(hankel_plan *plan, const hankel_problem *problem)
{
    order_list *list = plan->list;
    hankel_status status = HANKEL_OK;
    for (size_t m = 0; status == HANKEL_OK && m < list->share.kept; m++) {
        const hankel_problem one = member_of(list, m == 0 ? problem : &plan->problem, m,
                                             problem->executions, list->share.limit_each);
        stage part;
        stage_open(&part, 1.0 / (double)list->share.kept);
        status = call_cancelled() ? HANKEL_CANCELLED
                 : m == 0         ? task_create(plan->kind, &one, &plan->state)
                                  : plan->kind->derive(plan->state, &one, true, &list->kept[m]);
        stage_close(&part);
    }
    return status;
}

hankel_status order_list_create(hankel_plan *plan, const hankel_problem *problem)
{
    const size_t count = problem_members(problem);
    order_list *list = plan->list = memory_zeroed(1, sizeof *list);
    if (!list)
        return HANKEL_NO_MEMORY;
    list->share = share_out(problem);
    list->orders = memory_doubles(count + problem_points_b(problem));
    list->steps = memory_array(count, sizeof *list->steps);
    list->kept = (task_state **)memory_zeroed(list->share.kept, sizeof(task_state *));
    hankel_status status = HANKEL_NO_MEMORY;
    if (list->orders && list->steps && list->kept) {
        list->points_b = list->orders + count;
        for (size_t i = 0; problem->task == HANKEL_TRANSFORM && i < problem->times_count; i++)
            list->points_b[i] = problem->times_at[i];
        for (size_t m = 0; m < count; m++) {
            list->orders[m] = order_of(problem, m);
            list->steps[m] = (step){fabs(list->orders[m]), m};
        }
        qsort(list->steps, count, sizeof *list->steps, compare_steps);
        plan->problem.order = list->orders[0];
        status = plan_kept(plan, problem);
    }
    if (status != HANKEL_OK)
        order_list_destroy(plan);
    return status;
}

void order_list_destroy(hankel_plan *plan)
{
    order_list *list = plan->list;
    for (size_t m = 1; list->kept && m < list->share.kept; m++)
        plan->kind->forget(list->kept[m]);
    if (plan->state)
        plan->kind->destroy(plan->state);
    memory_free(list->orders);
    memory_free(list->steps);
    memory_free((void *)list->kept);
    memory_free(list);
}

void order_list_explain(const hankel_plan *plan, explanation *text)
{
    explain_count(text, "orders", problem_members(&plan->problem));
    explain_count(text, "orders_kept", plan->list->share.kept);
}

bool order_list_any(const hankel_problem *problem, bool (*holds)(const hankel_problem *))
{
    hankel_problem one = *problem;
    bool found = problem->order_count == 0 && holds(problem);
    for (size_t m = 0; m < problem->order_count && !found; m++) {
        one.order = problem->orders[m];
        found = holds(&one);
    }
    return found;
}

double order_list_at(const hankel_plan *plan, size_t index)
{
    return fabs(plan->list->orders[index]);
}

typedef struct {
    const hankel_plan *plan;
    const order_job *job;
    hankel_status *statuses; /* of each run */
    atomic_size_t *failed;   /* a run that failed; those after it need not start */
} walk;

/* *passing is the last order that was derived in this run, or NULL. */
static hankel_status take_step(const walk *w, size_t index, task_state **passing)
{
    const hankel_plan *plan = w->plan;
    const order_list *list = plan->list;
    hankel_plan member = {.problem = member_of(list, &plan->problem, index, 1, 0.0),
                          .kind = plan->kind,
                          .simd = plan->simd};
    if (index < list->share.kept) {
        member.state = index == 0 ? plan->state : list->kept[index];
    } else {
        stage unmetered;
        stage_open(&unmetered, 0.0);
        const hankel_status status =
            plan->kind->derive(plan->state, &member.problem, w->job->computes, passing);
        stage_close(&unmetered);
        if (status != HANKEL_OK)
            return status;
        member.state = *passing;
    }
    return w->job->work(w->job->context, &member, index);
}

static void take_run(const void *context, size_t run, size_t thread)
{
    (void)thread;
    const walk *w = context;
    const step *steps = w->plan->list->steps + run * RUN_ORDERS;
    const size_t orders = problem_members(&w->plan->problem);
    const size_t count = size_min(RUN_ORDERS, orders - run * RUN_ORDERS);
    task_state *passing = NULL;
    hankel_status status = HANKEL_OK;
    for (size_t i = 0, done = 0; status == HANKEL_OK && i < count && run < *w->failed; i++) {
        stage one;
        stage_open(&one, 1.0 / (double)orders);
        if (call_cancelled()) {
            status = HANKEL_CANCELLED;
        } else if (i == 0 || !w->job->skips ||
                   !w->job->skips(w->job->context, steps[i].index, done)) {
            done = steps[i].index;
            status = take_step(w, done, &passing);
        }
        stage_close(&one);
    }
    w->plan->kind->forget(passing);
    w->statuses[run] = status;
    if (status != HANKEL_OK)
        *w->failed = run;
}

hankel_status order_list_run(const hankel_plan *plan, const order_job *job)
{
    if (!plan->list)
        return job->work(job->context, plan, 0);
    const size_t runs = size_blocks(problem_members(&plan->problem), RUN_ORDERS);
    atomic_size_t failed = runs;
    const walk w = {plan, job, memory_array(runs, sizeof(hankel_status)), &failed};
    if (!w.statuses)
        return HANKEL_NO_MEMORY;
    parallel_for(runs, job->in_turn ? 1 : plan->list->share.threads, take_run, &w);
    hankel_status status = HANKEL_OK;
    for (size_t run = 0; status == HANKEL_OK && run < runs; run++)
        status = w.statuses[run];
    memory_free(w.statuses);
    return status;
}
