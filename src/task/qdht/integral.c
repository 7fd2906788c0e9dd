/* Integrates a resampled table at a few of the result's points. */
#include "task/qdht/integral.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* The rows are cut into this many ranges of equal length, and again into as many of equal ratio.
 * Each gives its largest row, where a narrow alias shows; the first and the last row count too. */
enum { RANGES = 8, PROBES = 2 * RANGES + 2 };

/* Far below NOTE_SHARE, even where the integral cancels. */
#define INTEGRAL_EPSILON 1e-9

bool qdht_integral_create(qdht_integral *integral, const qdht_state *s, const double *in)
{
    const spline_table *table = &s->table.table;
    const size_t room = RESAMPLER_ROWS_BELOW + table->knots.count;
    *integral = (qdht_integral){.x = memory_doubles(room), .f = memory_doubles(room)};
    if (!integral->x || !integral->f ||
        !resampler_rows_below(&s->table, in, integral->x, integral->f, &integral->added)) {
        return false;
    }
    integral->count = integral->added + table->knots.count;
    for (size_t knot = 0; knot < table->knots.count && !call_cancelled_at(knot); knot++) {
        integral->x[integral->added + knot] = ldexp(table->knots.values[knot], table->exponent);
        integral->f[integral->added + knot] = in[spline_row(table, knot)];
    }
    return !call_cancelled();
}

void qdht_integral_destroy(qdht_integral *integral)
{
    memory_free(integral->x);
    memory_free(integral->f);
}

/* The row of greatest modulus among rows first .. end - 1, or `first` if there are none. */
static size_t largest_row(const double *out, size_t first, size_t end)
{
    size_t row = first;
    for (size_t m = first; m < end; m++) {
        row = fabs(out[m]) > fabs(out[row]) ? m : row;
    }
    return row;
}

/* Chooses the rows to compare, among rows first .. size - 1; some may repeat. */
static void choose_rows(const double *out, size_t first, size_t size, size_t rows[PROBES])
{
    const size_t count = size - first;
    size_t start = 0;
    for (size_t range = 0; range < RANGES; range++) {
        const size_t end = (size_t)pow((double)count, (double)(range + 1) / RANGES);
        rows[range] =
            largest_row(out, first + size_min(start, count - 1), first + size_min(end, count));
        rows[RANGES + range] =
            largest_row(out, first + count * range / RANGES, first + count * (range + 1) / RANGES);
        start = end;
    }
    rows[PROBES - 2] = first;
    rows[PROBES - 1] = size - 1;
}

/* The same problem for the task `transform`. That serves iqdht too: apart from its constant factor,
 * the transform is its own inverse. The default rule is the resampler's spline. */
hankel_problem qdht_integral_problem(const qdht_state *s, const double *at, size_t count)
{
    hankel_problem problem = HANKEL_PROBLEM_INIT;
    problem.task = HANKEL_TRANSFORM;
    problem.order = fabs(s->problem.order);
    problem.dimension = s->problem.dimension;
    problem.convention = s->q.inverse && s->problem.convention == HANKEL_FOURIER
                             ? HANKEL_INVERSE_FOURIER
                             : s->problem.convention;
    problem.scale = fmod(s->problem.order, 2.0) == -1.0 ? -s->problem.scale : s->problem.scale;
    problem.epsilon = INTEGRAL_EPSILON;
    problem.threads = s->problem.threads;
    problem.columns = 1;
    problem.at = at;
    problem.at_count = count;
    return problem;
}

hankel_status qdht_integral_distance(const qdht_integral *integral, const qdht_state *s,
                                     const double *out, const qdht_rounding *rounding,
                                     double *distance)
{
    /* From twice the number of lost rows on, rounding is well below what would cause a note. */
    const size_t first = 2 * rounding->lost;
    *distance = 0.0;
    if (first >= s->q.size) {
        return HANKEL_OK;
    }
    size_t rows[PROBES];
    double at[PROBES];
    choose_rows(out, first, s->q.size, rows);
    const points grid = involution_grid(&s->q, s->output_step);
    for (size_t i = 0; i < PROBES; i++) {
        at[i] = points_at(&grid, rows[i]).hi;
    }
    hankel_problem problem = qdht_integral_problem(s, at, PROBES);
    problem.points = integral->x;
    problem.point_count = integral->count;
    hankel_status status = HANKEL_INVALID;
    if (task_transform.fault(&problem, &status)) {
        *distance = INFINITY;
        return HANKEL_OK;
    }
    task_state *transform = NULL;
    double values[PROBES];
    status = task_transform.create(&problem, &transform);
    if (status == HANKEL_OK) {
        status = task_transform.apply(transform, integral->f, values, 1);
        task_transform.destroy(transform);
    }
    for (size_t i = 0; status == HANKEL_OK && i < PROBES; i++) {
        const double error = fabs(out[rows[i]] - values[i]);
        const double allowed = rounding->bound / qdht_power_at(s, rows[i]);
        *distance = isfinite(error) ? fmax(*distance, error - allowed) : INFINITY;
    }
    return status;
}
