/* From a table's values to the source on panels. Each interval between rows is a panel, with a
 * polynomial through the rows around it. A tail is a run of panels that widen away from the table,
 * and a point mass for all that lies beyond them. */
#include "numeric/memory.h"
#include "task/abel/abel.h"

#include <string.h>

enum {
    MOST_ROWS = 12, /* of a polynomial: 1e-10 on a Gaussian with ten rows to its width */
    ROWS_TRIED = 24 /* on each side */
};

/* Where a polynomial's rows span less than this ratio, it is as good in r as in log r. */
#define LOG_RATIO 1.2

/* A polynomial may magnify errors in its rows so many times. Amid even rows it does 1.6 times. */
#define MOST_GAIN 6.0

/* Rows further away than so many intervals add nothing, and their products might overflow. */
#define MOST_DISTANCE 1e20

/* A tail's panels in log r: the first takes any exponent up to 250, and the widest keeps 12 digits
 * of one up to 12. So many are narrower than the widest. */
#define FIRST_STEP (1.0 / 64.0)
#define STEP_GROWTH 1.3
#define WIDEST_STEP 0.25
enum { NARROW_STEPS = 11 };

/* This many times away from y and from the blur's width, the kernel is a power of r to rounding. */
#define REMOTE 0x1p27

/* ---- Panels */

bool abel_reaches_gap(const abel_state *s)
{
    const double first = s->table.knots.values[0];
    return first > 0.0 && s->least_at < first + BLUR_REACH * s->resolution;
}

static double end_of_rows(const abel_state *s, table_end end)
{
    return s->table.knots.values[end == LOW_END ? 0 : s->table.knots.count - 1];
}

/* How far a tail's panels go, in log r. */
static double tail_span(const abel_state *s, table_end end)
{
    const double r = end_of_rows(s, end);
    if (end == HIGH_END)
        return log(REMOTE * fmax(r, fmax(s->most_at, s->resolution)) / r);
    const double least = s->resolution > 0.0 ? s->resolution : s->least_positive_at;
    /* Only y = 0 and a blur see the remainder. For other points a steep tail might overflow. */
    const bool is_seen = s->resolution > 0.0 || s->least_at == 0.0;
    return log((is_seen ? REMOTE : 1.0) * r / fmin(r, least));
}

static size_t tail_panels(const abel_state *s, table_end end)
{
    return end == LOW_END && !abel_reaches_gap(s)
               ? 0
               : NARROW_STEPS + (size_t)(tail_span(s, end) / WIDEST_STEP) + 2;
}

size_t abel_most_panels(const abel_state *s)
{
    const size_t blurred = s->resolution > 0.0 ? BLUR_PANELS_A_JUMP * (s->table.jumps + 4) : 0;
    return s->table.knots.count + 1 + tail_panels(s, LOW_END) + tail_panels(s, HIGH_END) + blurred;
}

/* The panels beyond one end of the rows: the step from the end row, and then the tail's. An even
 * model has the gap to the origin instead. */
static size_t outer_panels(const abel_state *s, const abel_model *model, table_end end)
{
    if (end_of_rows(s, end) == 0.0)
        return 0;
    return 1 + (model->tails[end].terms > 0 ? tail_panels(s, end) : 0);
}

size_t abel_place_panels(const abel_state *s, const abel_model *model, double *edges)
{
    const sorted_list *knots = &s->table.knots;
    const size_t below = outer_panels(s, model, LOW_END), last = below + knots->count - 1;
    memcpy(edges + below, knots->values, knots->count * sizeof *edges);
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        const size_t count = outer_panels(s, model, end);
        double r = end_of_rows(s, end), step = FIRST_STEP;
        for (size_t i = 1; i <= count; i++) {
            if (i > 1 && i < count) { /* the first and the last have no width */
                r *= exp(end == LOW_END ? -step : step);
                step = fmin(STEP_GROWTH * step, WIDEST_STEP);
            }
            edges[end == LOW_END ? below - i : last + i] = r;
        }
    }
    if (model->is_even)
        edges[0] = 0.0;
    return last + outer_panels(s, model, HIGH_END);
}

/* ---- Polynomials */

/* A polynomial's variable. It is scaled to run from 0 to 1 over the polynomial's interval. */
typedef enum { IN_R, IN_LOG_R, IN_R_SQUARED } variable;

/* The rows through which one polynomial passes. */
typedef struct {
    variable variable;
    double start, width;
    size_t most, count;
    bool has_images;
    size_t knots[MOST_ROWS];
    double places[MOST_ROWS];
    double weights[MOST_ROWS]; /* of each in the value at the interval's middle */
} stencil;

/* The variable, and its slope, at r = start + t width. */
static double place_of(const stencil *st, double t)
{
    const double growth = st->width / st->start;
    return st->variable == IN_R           ? t
           : st->variable == IN_R_SQUARED ? t * t
                                          : log1p(growth * t) / log1p(growth);
}

static double slope_of(const stencil *st, double t)
{
    const double growth = st->width / st->start;
    return st->variable == IN_R_SQUARED ? 2.0 * t : growth / ((1.0 + growth * t) * log1p(growth));
}

/* Takes a row unless the polynomial would then magnify errors too much. So it passes over one of
 * two rows that are close, and near an end it takes rows that lie ever further apart. */
static void offer_row(stencil *st, size_t knot, double r)
{
    const double place = place_of(st, (r - st->start) / st->width);
    if (st->count == st->most || !(fabs(place) <= MOST_DISTANCE))
        return;
    double weights[MOST_ROWS], sum = 0.0, gain = 0.0;
    for (size_t j = 0; j < st->count; j++) {
        weights[j] = st->weights[j] * (0.5 - place) / (st->places[j] - place);
        sum += weights[j];
        gain += fabs(weights[j]);
    }
    if (!(gain + fabs(1.0 - sum) <= MOST_GAIN))
        return;
    for (size_t j = 0; j < st->count; j++)
        st->weights[j] = weights[j];
    st->has_images |= r < 0.0;
    st->knots[st->count] = knot;
    st->places[st->count] = place;
    st->weights[st->count++] = 1.0 - sum;
}

/* Whether a knot exists, with no jump between it and the one before. */
static bool goes_on(const sorted_list *knots, size_t knot)
{
    return knot < knots->count && (knot == 0 || knots->values[knot] > knots->values[knot - 1]);
}

/* Whether the rows around a knot are nearly even in log r, and clearly more so than in r. Random
 * rows may pass the test of the middle row by chance, but not that of every step. */
static bool is_logarithmic(const sorted_list *knots, size_t knot)
{
    const size_t reach = size_min(MOST_ROWS / 2, (knots->count - 1) / 2);
    const size_t middle = size_min(size_max(knot, reach), knots->count - 1 - reach);
    const double *x = knots->values + middle - reach;
    const double low = x[0], high = x[2 * reach];
    bool passes = low > 0.0 && high > LOG_RATIO * low &&
                  fabs(x[reach] - sqrt(low * high)) < 0.25 * fabs(x[reach] - 0.5 * (low + high));
    const double step = passes ? log(high / low) / (double)(2 * reach) : 0.0;
    for (size_t i = 0; passes && i < 2 * reach; i++)
        passes = fabs(log(x[i + 1] / x[i]) - step) < 0.6 * step;
    return passes;
}

/* For the interval from a knot on: rows from the two sides in turn, up to a jump or an end. Below
 * the first row an even model has the rows' images. */
static void choose_rows(const sorted_list *knots, size_t first, bool is_even, stencil *st)
{
    const double *x = knots->values;
    *st = (stencil){is_logarithmic(knots, first) ? IN_LOG_R : IN_R, x[first],
                    x[first + 1] - x[first], .most = MOST_ROWS};
    const size_t first_image = x[0] == 0.0;
    bool has_left = true, has_right = true;
    for (size_t i = 0; i < ROWS_TRIED && st->count < st->most; i++) {
        const bool is_image = i > first;
        const size_t left = is_image ? i - first - 1 + first_image : first - i;
        const size_t right = first + 1 + i;
        has_left &= is_image ? is_even && goes_on(knots, left) : goes_on(knots, left + 1);
        has_right &= goes_on(knots, right);
        if (has_left)
            offer_row(st, left, is_image ? -x[left] : x[left]);
        if (has_right)
            offer_row(st, right, x[right]);
    }
}

/* For an even model's interval from 0 to `end`. */
static void choose_central_rows(const sorted_list *knots, double end, stencil *st)
{
    *st = (stencil){IN_R_SQUARED, 0.0, end, .most = MOST_ROWS / 2 + 1,
                    .has_images = knots->values[0] == 0.0};
    for (size_t i = 0; i < ROWS_TRIED && goes_on(knots, i); i++)
        offer_row(st, i, knots->values[i]);
}

/* ---- Masses */

typedef struct {
    const abel_state *s;
    const abel_model *model;
    double *values;
    size_t below; /* the panels below the first row */
} source_job;

/* From f at the nodes, or P' times the panel's width, to masses. */
static nodal source_factors(const panel_tree *tree, const source_job *job, size_t panel)
{
    const double start = tree->edges[panel], width = tree->edges[panel + 1] - start;
    const double constant = job->s->is_inverse ? -M_1_PI : 2.0 * width * start;
    const double slope = job->s->is_inverse ? 0.0 : 2.0 * width * width;
    nodal factors;
    for (size_t q = 0; q < ABEL_NODES; q++)
        factors.at[q] = tree->rule->weights.at[q] * (constant + slope * tree->rule->nodes.at[q]);
    return factors;
}

/* `masses` are what that value gives if it is 1. */
static void link_value(const panel_tree *tree, const source_job *job, size_t panel, size_t value,
                       const nodal *masses)
{
    tree_link_to_box(tree, masses, job->values + value, abel_length(job->s),
                     tree_box(tree, panel, 1));
}

static void link_interval(const panel_tree *tree, const source_job *job, size_t panel)
{
    const abel_state *s = job->s;
    stencil st;
    if (job->model->is_even && panel == 0)
        choose_central_rows(&s->table.knots, tree->edges[1], &st);
    else
        choose_rows(&s->table.knots, panel - job->below, job->model->is_even, &st);
    /* A coarse polynomial of f does without the images, which shows a cusp at 0. Any other does
     * without the last third of its rows. */
    if (job->model->is_coarse && st.has_images && !s->is_inverse)
        choose_rows(&s->table.knots, panel - job->below, false, &st);
    else if (job->model->is_coarse)
        st.count -= (st.count + 2) / 3;
    nodal points = tree->rule->nodes, factors = source_factors(tree, job, panel);
    for (size_t q = 0; st.variable != IN_R && q < ABEL_NODES; q++) {
        factors.at[q] *= s->is_inverse ? slope_of(&st, points.at[q]) : 1.0;
        points.at[q] = place_of(&st, points.at[q]);
    }
    double leads[MOST_ROWS];
    lagrange_leads(st.places, st.count, leads);
    nodal masses[MOST_ROWS];
    s->table.simd->lagrange(&(lagrange_basis){st.places, leads, st.count}, s->is_inverse, &points,
                            &factors, masses);
    for (size_t j = 0; j < st.count; j++)
        link_value(tree, job, panel, st.knots[j], &masses[j]);
}

/* The integral of r^exponent's source against the kernel, towards 0 or infinity, goes as r to this
 * power. A blur makes the kernel finite at 0, and for a slope, which is odd, makes it vanish. */
static double remote_power(const abel_state *s, table_end end, double exponent)
{
    if (end == LOW_END && s->resolution > 0.0)
        return exponent + (s->is_inverse ? 1.0 : 2.0);
    return exponent + (s->is_inverse ? -1.0 : 1.0);
}

/* How far that is from diverging. */
static double room_of(const abel_state *s, table_end end, double exponent)
{
    if (s->is_inverse && exponent == 0.0)
        return INFINITY; /* a constant has no slope */
    return (end == LOW_END ? 1.0 : -1.0) * remote_power(s, end, exponent);
}

bool abel_diverges(const abel_state *s, const tail *t, table_end end, double margin)
{
    if (end == LOW_END && !(abel_reaches_gap(s) && (s->least_at == 0.0 || s->resolution > 0.0)))
        return false;
    bool diverges = false;
    for (size_t j = 0; j < t->terms; j++)
        diverges |= room_of(s, end, t->exponent[j]) <= margin;
    return diverges;
}

/* The remainder of a tail that diverges is left out, so that an estimate can still be large. */
static void link_tail(const panel_tree *tree, const source_job *job, size_t panel, table_end end)
{
    const abel_state *s = job->s;
    const tail *t = &job->model->tails[end];
    const double start = tree->edges[panel], width = tree->edges[panel + 1] - start;
    const double r_0 = end_of_rows(s, end);
    for (size_t j = 0; j < t->terms; j++) {
        const size_t value = abel_amplitudes(s, end) + j;
        const double exponent = t->exponent[j], room = room_of(s, end, exponent);
        if (width > 0.0) {
            nodal masses = source_factors(tree, job, panel);
            for (size_t q = 0; q < ABEL_NODES; q++) {
                const double r = start + width * tree->rule->nodes.at[q];
                masses.at[q] *=
                    pow(r / r_0, exponent) * (s->is_inverse ? exponent * width / r : 1.0);
            }
            link_value(tree, job, panel, value, &masses);
        } else if (room > 0.0) {
            const double factor = s->is_inverse ? -M_1_PI * exponent : 2.0 * start * start;
            const nodal mass = {{factor * pow(start / r_0, exponent) / room}};
            link_value(tree, job, panel, value, &mass);
        }
    }
}

/* P' has a point mass where P jumps. Beyond an end, P is the sum of the tail's amplitudes. */
static void link_jump(const panel_tree *tree, const source_job *job, size_t panel)
{
    const abel_state *s = job->s;
    const size_t upper = panel + 1 - job->below; /* the knot above the jump */
    for (table_end side = LOW_END; side < BOTH_ENDS; side++) {
        const double mass = side == LOW_END ? M_1_PI : -M_1_PI;
        if (upper != (side == LOW_END ? 0 : s->table.knots.count)) {
            link_value(tree, job, panel, side == LOW_END ? upper - 1 : upper, &(nodal){{mass}});
            continue;
        }
        for (size_t j = 0; j < job->model->tails[side].terms; j++)
            link_value(tree, job, panel, abel_amplitudes(s, side) + j, &(nodal){{mass}});
    }
}

static void link_panel(const panel_tree *tree, const void *context, size_t panel)
{
    const source_job *job = context;
    if (panel + 1 < job->below)
        link_tail(tree, job, panel, LOW_END);
    else if (panel >= job->below + job->s->table.knots.count)
        link_tail(tree, job, panel, HIGH_END);
    else if (tree->edges[panel + 1] > tree->edges[panel])
        link_interval(tree, job, panel);
    else if (job->s->is_inverse)
        link_jump(tree, job, panel);
}

void abel_link_source(const abel_state *s, const abel_model *model, const panel_tree *tree,
                      double *values)
{
    const source_job job = {s, model, values, outer_panels(s, model, LOW_END)};
    tree_run(tree, tree->panels, link_panel, &job, 1.0);
}
