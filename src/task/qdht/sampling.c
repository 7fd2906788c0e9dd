/* Holds a result against the integral of the table, and tries other grids until one agrees. Here
 * "x" is the table's coordinate: r for qdht, and k for iqdht. */
#include "task/qdht/state.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/radial.h"

#include <float.h>

/* The grid is as fine as the table if its steps are at most this times the least between rows. */
#define AS_FINE 1.1

/* What aliasing adds to a row is about the result beyond the grid's end. That is taken for harmless
 * if the upper half of the result is below this share of the peak. */
#define DECAYED_SHARE (NOTE_SHARE / 10.0)

/* A grid is advised at this error, so that it gets no note in its turn. */
#define CURED_SHARE (NOTE_SHARE / 2.0)

/* It ends where this share of the integral of |f| x^(D-1) is left. */
#define NEGLIGIBLE_TAIL 1e-6

/* A grid is tried at this epsilon or a lower one, so that only its own error shows. */
#define TRIAL_EPSILON 1e-12

/* Sizes double up to the first of these, and then grow fourfold, to keep a vain search short. */
enum { SMALL_SIZE = 1 << 12, MOST_SIZE = 1 << 20 };

/* ---- The integral, at a few of the result's points */

/* The rows are cut into this many ranges of equal length, and again into as many of equal ratio.
 * Each gives its largest row, where a narrow alias shows; the first and the last row count too. */
enum { RANGES = 8, PROBES = 2 * RANGES + 2 };

/* Far below NOTE_SHARE, even where the integral cancels. */
#define INTEGRAL_EPSILON 1e-9

/* The function that the resampler reads, as an ascending table for the task `transform`. */
typedef struct {
    double *x, *f; /* in one array, which is to be released whatever happens */
    size_t count;
    size_t added; /* the first rows, which lie below the caller's table */
} resampled;

/* False when out of memory or cancelled. */
static bool list_rows(resampled *rows, const qdht_state *s, const double *in)
{
    const spline_table *table = &s->table.table;
    const size_t room = RESAMPLER_ROWS_BELOW + table->knots.count;
    *rows = (resampled){.x = memory_doubles(2 * room)};
    if (!rows->x || !resampler_rows_below(&s->table, in, rows->x, rows->x + room, &rows->added)) {
        return false;
    }
    rows->f = rows->x + room;
    rows->count = rows->added + table->knots.count;
    for (size_t knot = 0; knot < table->knots.count && !call_cancelled_at(knot); knot++) {
        rows->x[rows->added + knot] = ldexp(table->knots.values[knot], table->exponent);
        rows->f[rows->added + knot] = in[spline_row(table, knot)];
    }
    return !call_cancelled();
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
    problem.order = fabs(s->q.problem.order);
    problem.dimension = s->q.problem.dimension;
    problem.convention = s->q.kind.from_k && s->q.problem.convention == HANKEL_FOURIER
                             ? HANKEL_INVERSE_FOURIER
                             : s->q.problem.convention;
    problem.scale =
        fmod(s->q.problem.order, 2.0) == -1.0 ? -s->q.problem.scale : s->q.problem.scale;
    problem.epsilon = INTEGRAL_EPSILON;
    problem.threads = s->q.problem.threads;
    problem.columns = 1;
    problem.at = at;
    problem.at_count = count;
    return problem;
}

/* The largest distance, beyond rounding, between the integral and a result of `s` in a few telling
 * rows. It is infinite if the integral is out of range. */
static hankel_status find_distance(const resampled *integral, const qdht_state *s,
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
    for (size_t i = 0; i < PROBES; i++) {
        at[i] = points_at(&s->q.output_points, rows[i]).hi;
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
    status = task_create(&task_transform, &problem, &transform);
    if (status == HANKEL_OK) {
        status = task_transform.apply(transform, integral->f, values, 1);
        task_transform.destroy(transform);
    }
    for (size_t i = 0; status == HANKEL_OK && i < PROBES; i++) {
        const double error = fabs(out[rows[i]] - values[i]);
        const double allowed = rounding->bound / qdht_power_at(s->out_powers, rows[i]);
        *distance = isfinite(error) ? fmax(*distance, error - allowed) : INFINITY;
    }
    return status;
}

/* ---- The grid */

typedef struct {
    double radius;
    size_t size;
} grid_choice;

static double table_end(const qdht_state *s)
{
    const spline_table *table = &s->table.table;
    return ldexp(table->knots.values[table->knots.count - 1], table->exponent);
}

/* The x of root N + 1. */
static double grid_end(const qdht_state *s)
{
    return qdht_grid_end(&s->q.problem, s->q.there.grids.edge, s->q.kind.from_k).hi;
}

bool qdht_plainly_samples(const qdht_state *s, const note_case *seen)
{
    const spline_table *table = &s->table.table;
    const double step = M_PI * grid_end(s) / s->q.there.grids.edge.hi;
    if (grid_end(s) < table_end(s) || table->jumps > 0 ||
        step > AS_FINE * ldexp(table->least_gap, table->exponent)) {
        return false;
    }
    const size_t half = s->q.size / 2;
    return table->simd->largest(seen->out + half, s->q.size - half) <= DECAYED_SHARE * seen->peak;
}

/* The logarithm of about the integral of |f| x^(D-1) from a knot to the next. */
static double log_mass(const qdht_state *s, const double *in, size_t knot)
{
    const spline_table *table = &s->table.table;
    const double *x = table->knots.values + knot;
    const double size =
        fmax(fabs(in[spline_row(table, knot)]), fabs(in[spline_row(table, knot + 1)]));
    return log(size) + log(x[1] - x[0]) + (s->q.problem.dimension - 1.0) * log(x[1]);
}

/* The x beyond which the table has nothing that matters. */
static double needed_end(const qdht_state *s, const double *in)
{
    const spline_table *table = &s->table.table;
    double top = -DBL_MAX;
    double total = 0.0; /* over exp(top) */
    for (size_t knot = 0; knot + 1 < table->knots.count && !call_cancelled_at(knot); knot++) {
        const double mass = log_mass(s, in, knot);
        total = mass > top ? total * exp(top - mass) + 1.0 : total + exp(mass - top);
        top = fmax(top, mass);
    }
    size_t last = table->knots.count - 1;
    for (double tail = 0.0; last > 1 && !call_cancelled_at(last); last--) {
        tail += exp(log_mass(s, in, last - 1) - top);
        if (tail > NEGLIGIBLE_TAIL * total) {
            break;
        }
    }
    return ldexp(table->knots.values[last], table->exponent);
}

/* Up to two digits; a number that has only two, but for rounding, stays. */
static double round_up(double x)
{
    const double unit = pow(10.0, floor(log10(x)) - 1.0);
    return ceil(x / unit * (1.0 - 8.0 * DBL_EPSILON)) * unit;
}

/* The grid that reaches `end`, and is `fineness` times as fine as the first to be tried. For iqdht
 * that has the caller's radius; for qdht the caller's size, or step if `keeps_step`. Its size is 0
 * if it is too large. */
static grid_choice grid_for(const qdht_state *s, double end, double fineness, bool keeps_step)
{
    grid_choice grid = {round_up(s->q.kind.from_k ? fineness * s->q.problem.radius : end), 0};
    if (s->q.kind.grid.is_insulated && !s->q.kind.from_k && end <= s->q.problem.radius) {
        grid.radius = s->q.problem.radius; /* the wall is a part of the problem */
    }
    double size = (double)s->q.size;
    if (s->q.kind.from_k) {
        size = fmax(size, end * radial_frequency_unit(&s->q.problem).hi * grid.radius / M_PI);
    } else {
        size *= fineness * (keeps_step ? fmax(1.0, grid.radius / s->q.problem.radius) : 1.0);
    }
    if (size <= fmax(MOST_SIZE, (double)s->q.size)) {
        grid.size = (size_t)round(round_up(ceil(size)));
    }
    return grid;
}

/* Sets whether the task, on that grid, gives the table's integral. */
static hankel_status try_grid(const qdht_state *s, const resampled *integral, grid_choice grid,
                              bool *serves)
{
    hankel_problem problem = s->q.problem;
    problem.order = fabs(problem.order); /* api/ would supply the sign */
    problem.radius = grid.radius;
    problem.size = grid.size;
    problem.points = integral->x + integral->added;
    problem.point_count = integral->count - integral->added;
    problem.uses_at = problem.derivative = 0;
    problem.columns = 1;
    problem.method = HANKEL_AUTO;
    problem.epsilon = fmin(problem.epsilon, TRIAL_EPSILON);
    hankel_status status = HANKEL_INVALID;
    if (task_qdht.fault(&problem, &status)) {
        return HANKEL_OK;
    }
    task_state *trial = NULL;
    double *out = memory_doubles(grid.size);
    status = out ? task_create(&task_qdht, &problem, &trial) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK) {
        status = task_qdht.apply(trial, integral->f + integral->added, out, 1);
        double error = 0.0;
        if (status == HANKEL_OK) {
            status = find_distance(integral, (const qdht_state *)trial, out, &(qdht_rounding){0},
                                   &error);
            *serves = error < CURED_SHARE * s->table.table.simd->largest(out, grid.size);
        }
        task_qdht.destroy(trial);
    }
    memory_free(out);
    return status;
}

/* Sets the first grid of at least `least_size` points that serves, or one of size 0. With other
 * vectors about, it covers the whole table and is no coarser than the caller's, so as to serve
 * those too. */
static hankel_status find_grid(const qdht_state *s, const note_case *seen,
                               const resampled *integral, size_t least_size, grid_choice *grid)
{
    const double end = seen->has_company ? table_end(s) : needed_end(s, seen->in);
    hankel_status status = HANKEL_OK;
    bool serves = false;
    double fineness = 1.0;
    do {
        *grid = grid_for(s, end, fineness, seen->has_company);
        if (grid->size >= least_size) {
            status = call_cancelled() ? HANKEL_CANCELLED : try_grid(s, integral, *grid, &serves);
        }
        fineness *= grid->size < SMALL_SIZE ? 2.0 : 4.0;
    } while (status == HANKEL_OK && !serves && grid->size > 0);
    return status;
}

static void add_note(const qdht_state *s, const note_case *seen, size_t column, double share,
                     grid_choice grid, note_list *notes)
{
    hankel_advice *note = notes_add(
        notes, HANKEL_NOTE_STEPS_OVER, column, share,
        "the Bessel grid, which ends at %s = %s in steps of %s, %s what the table shows, and "
        "the result is off by %s; ",
        s->q.kind.from_k ? "k" : "r", notes_number(grid_end(s), 3).text,
        notes_number(M_PI * grid_end(s) / s->q.there.grids.edge.hi, 2).text,
        grid_end(s) < needed_end(s, seen->in) ? "cuts off" : "steps over", notes_share(share).text);
    notes->grid_size = grid.size;
    if (grid.size > 0) {
        const bool is_kept = grid.radius == s->q.problem.radius;
        notes_cure(note, "radius",
                   (is_kept ? notes_exact(grid.radius) : notes_number(grid.radius, 6)).text);
        notes_cure(note, "size", notes_exact((double)grid.size).text);
        notes_say(note, " gives a grid that serves");
    } else {
        notes_say(note, "on a Bessel grid of up to a million points the table cannot settle the "
                        "answer, but transform needs no grid");
    }
}

/* An earlier vector's note gives way to one that has the worse of the two errors, and a grid for
 * both. */
static hankel_status advise(const qdht_state *s, const note_case *seen, const resampled *integral,
                            double share, note_list *notes)
{
    size_t column = seen->column;
    size_t least_size = 1;
    for (size_t i = 0; i < notes->count; i++) {
        const hankel_advice *earlier = &notes->items[i];
        if (earlier->cause == HANKEL_NOTE_STEPS_OVER) {
            least_size = notes->grid_size;
            column = earlier->share >= share ? earlier->column : column;
            share = fmax(share, nextafter(earlier->share, INFINITY));
        }
    }
    grid_choice grid = {0.0, 0};
    const hankel_status status =
        least_size > 0 ? find_grid(s, seen, integral, least_size, &grid) : HANKEL_OK;
    if (status == HANKEL_OK) {
        add_note(s, seen, column, share, grid, notes);
    }
    return status;
}

hankel_status qdht_judge_sampling(const qdht_state *s, const note_case *seen,
                                  const qdht_rounding *rounding, note_list *notes)
{
    resampled integral;
    double error = 0.0;
    hankel_status status = HANKEL_NO_MEMORY;
    if (list_rows(&integral, s, seen->in)) {
        status = find_distance(&integral, s, seen->out, rounding, &error);
    }
    if (status == HANKEL_OK && isfinite(error) &&
        error > fmax(DBL_MIN, NOTE_SHARE * rounding->peak)) {
        /* A grid that misses everything gives a peak of 0. */
        const double share = error / fmax(rounding->peak, DBL_EPSILON * error);
        status = advise(s, seen, &integral, share, notes);
    }
    memory_free(integral.x);
    return status;
}
