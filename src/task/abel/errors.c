/* The estimate and the notes. Both come from experiments: the same rows go through other models
 * that they allow, and the results are compared. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/curve/midpoints.h"
#include "table/error/baseline.h"
#include "table/error/estimate.h"
#include "task/abel/abel.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

/* On the distance between two models' results. At a cusp the slopes of a coarse polynomial and of a
 * fine one are nearly as wrong as each other, so the inverse needs more between the rows. */
#define MARGIN 2.0
#define SLOPE_MARGIN 10.0

/* On bound_rows' product of a midpoint's doubt and a length. */
#define ROUGH_MARGIN 30.0

/* An end row below this share of the largest has decayed, and no tail through it shows. */
#define DECAYED 1e-13

/* A law's exponent may be off by so many times what its nearest miss shows, since the miss grows
 * outwards; but by no more than the second figure. */
#define SLIP_MARGIN 4.0
#define MOST_SLIP 4.0

/* Where no law fits the high end, f might still go on as this power. */
#define LAWLESS_EXPONENT (-4.0)

/* A cure is advised if it leaves at most this share of the error. */
#define MOST_LEFT 0.4

/* An end gets no note if the error between the rows is this many times as large. */
#define SWAMPED 5.0

enum {
    SHOWN_DIGITS = 3, /* of a coordinate in a note */
    CENTRAL_ROWS = 6  /* the first rows, whose polynomials use images */
};

/* One vector, and a model of it with its result. */
typedef struct {
    const abel_state *s;
    const double *in;
    double *values; /* as abel_take leaves them, over 2^exponent */
    int exponent;
    abel_model model;
    double *result, *other, *errors[PART_COUNT]; /* at each point */
    trend trends[BOTH_ENDS];                     /* how f goes on, at each end in doubt */
    hankel_status status;
} trial;

/* Raises the errors to the distance from the result to another model's. */
static void compare(trial *t, const abel_model *other, double *errors)
{
    const double margin = other->is_coarse && t->s->is_inverse ? SLOPE_MARGIN : MARGIN;
    stage one;
    stage_open(&one, 0.25);
    if (t->status == HANKEL_OK)
        t->status = abel_apply_with(t->s, other, t->in, t->other, 1);
    stage_close(&one);
    for (size_t i = 0; t->status == HANKEL_OK && i < t->s->common.outputs; i++)
        errors[i] = fmax(errors[i], fmin(margin * fabs(t->other[i] - t->result[i]), DBL_MAX));
}

static void compare_tail(trial *t, table_end end, tail law)
{
    abel_model other = t->model;
    other.tails[end] = law;
    other.is_even &= end == HIGH_END;
    compare(t, &other, t->errors[end]);
}

/* Tries the law that fits the end best, and that law with its exponent as far off as its misses on
 * the last rows allow. Where none fits well, it tries a plain power through the end row too. */
static void doubt_end(trial *t, table_end end)
{
    const abel_state *s = t->s;
    const size_t knot = trend_end_knot(&s->table, end);
    if (s->stated[end].kind == HANKEL_TAIL_ZERO || (end == LOW_END && !abel_reaches_gap(s)) ||
        (end == HIGH_END && fabs(t->values[knot]) < DECAYED))
        return;
    trend *found = &t->trends[end];
    abel_trend(s, t->values, end, found);
    tail law = found->automatic;
    if (law.terms > 0 || t->model.tails[end].terms > 0)
        compare_tail(t, end, law);
    if (law.is_origin)
        return;
    if (law.terms > 0) {
        const double slip = SLIP_MARGIN * found->missed.at[0] / found->cut[0].distance;
        for (size_t j = 0; j < law.terms; j++)
            law.exponent[j] += (end == LOW_END ? 1.0 : -1.0) * fmin(slip, MOST_SLIP);
        compare_tail(t, end, law);
    }
    if (law.terms == 0 || found->kept < 1.0)
        compare_tail(t, end,
                     tail_power(knot, end == LOW_END ? found->law.exponent : LAWLESS_EXPONENT));
}

/* A rough bound on the error between the rows, which takes a small part of an experiment's time.
 * The first interval's doubt includes how far its midpoint is from an even function's. */
static double bound_rows(const trial *t)
{
    const spline_table *table = &t->s->table;
    const double *x = table->knots.values;
    const size_t count = table->knots.count;
    double *rises = count > ABEL_NODES ? memory_doubles(2 * count) : NULL;
    if (!rises)
        return INFINITY;
    double *doubts = rises + count, most = 0.0;
    memory_zero(rises, 2 * count, 1); /* a cancelled call may leave some unset */
    midpoints_find(table, t->values, rises, doubts);
    doubts[0] +=
        fabs(rises[0] + 0.25 * (t->values[1] - t->values[0]) * (x[1] - x[0]) / (x[1] + x[0]));
    for (size_t i = 0; i + 1 < count; i++) {
        const double own = t->s->is_inverse ? doubts[i] / (x[i + 1] - x[i]) : doubts[i];
        most = own > most ? own : most;
    }
    memory_free(rises);
    return fabs(scaled_value(scaled_mul(t->s->unit, scaled_of(ROUGH_MARGIN * most)), t->exponent));
}

/* Finds the parts of the estimate under t->model. `result` is NULL, or that model's. An error
 * between the rows that is surely below `least` is left as 0. */
static void find_errors(trial *t, const double *result, double least)
{
    const size_t count = t->s->common.outputs;
    memory_zero(t->errors[0], PART_COUNT * count, 1);
    if (result)
        memcpy(t->result, result, count * sizeof *result);
    else if (t->status == HANKEL_OK)
        t->status = abel_apply_with(t->s, &t->model, t->in, t->result, 1);
    abel_model coarse = t->model;
    coarse.is_coarse = true;
    if (least == 0.0 || bound_rows(t) >= least)
        compare(t, &coarse, t->errors[PART_ROWS]);
    doubt_end(t, LOW_END);
    doubt_end(t, HIGH_END);
}

/* Release t->values with memory_free(), whatever the status. */
static bool start_trial(trial *t, const task_state *state, const double *in)
{
    const abel_state *s = (const abel_state *)state;
    const size_t knots = s->table.knots.count, count = state->outputs;
    *t = (trial){s, in, .values = memory_doubles(knots + (2 + PART_COUNT) * count)};
    t->status = t->values ? abel_choose(s, in, &t->model) : HANKEL_NO_MEMORY;
    if (t->status != HANKEL_OK)
        return false;
    t->exponent = abel_take(s, in, t->values);
    t->result = t->values + knots;
    t->other = t->result + count;
    for (size_t part = 0; part < PART_COUNT; part++)
        t->errors[part] = t->other + (part + 1) * count;
    return true;
}

hankel_status abel_estimate(const task_state *state, const double *in, double *out)
{
    if (state->inputs < HANKEL_MIN_ESTIMATE_ROWS)
        return HANKEL_INVALID;
    trial t;
    if (start_trial(&t, state, in))
        find_errors(&t, NULL, 0.0);
    for (size_t i = 0; t.status == HANKEL_OK && i < state->outputs; i++) {
        const double sum = t.errors[LOW_END][i] + t.errors[HIGH_END][i] + t.errors[PART_ROWS][i];
        out[i] = fmin(sum + state->tolerance * fabs(t.result[i]), DBL_MAX);
    }
    memory_free(t.values);
    return t.status;
}

/* ---- Notes */

/* A part's largest error over the result's peak, and where it is. */
typedef struct {
    double share;
    size_t point;
} finding;

static finding worst_of(const trial *t, size_t part, double peak)
{
    finding worst = {0.0, 0};
    for (size_t i = 0; t->status == HANKEL_OK && i < t->s->common.outputs; i++) {
        if (t->errors[part][i] > t->errors[part][worst.point])
            worst.point = i;
    }
    if (t->status == HANKEL_OK && t->errors[part][worst.point] > 0.0)
        worst.share = t->errors[part][worst.point] / peak;
    return worst;
}

/* What is found of one vector. */
typedef struct {
    trial t;
    const note_case *seen;
    finding found[PART_COUNT];
    hankel_tail better[BOTH_ENDS]; /* unstated where no other tail helps */
} verdict;

/* The share of the error that an end's tail decides. The low one also says whether the first
 * polynomials use the rows' images. */
static double share_of_end(const trial *t, table_end end, double peak)
{
    return worst_of(t, end, peak).share +
           (end == LOW_END ? worst_of(t, PART_ROWS, peak).share : 0.0);
}

/* Repeats the experiments with other tails, and so overwrites the trial's errors. */
static void find_better_tail(verdict *v, table_end end)
{
    static const hankel_tail tails[] = {
        {HANKEL_TAIL_POWER, 0.0}, {HANKEL_TAIL_ORIGIN, 0.0}, {HANKEL_TAIL_EXPONENT, 0.0}};
    const abel_state *s = v->t.s;
    if (trend_rows(&s->table, end) < TREND_LEAST_ROWS ||
        (end == LOW_END && s->is_inverse && s->table.knots.values[0] == 0.0))
        return;
    double left = v->found[end].share + (end == LOW_END ? v->found[PART_ROWS].share : 0.0);
    /* The last serves only to do without the images, so no result may depend on its constant. */
    const size_t count = end == HIGH_END ? 1 : abel_reaches_gap(s) ? 2 : 3;
    for (size_t i = 0; i < count; i++) {
        if (tails[i].kind == s->stated[end].kind)
            continue;
        abel_state other = *s;
        other.stated[end] = tails[i];
        other.is_linear = false;
        trial t = v->t;
        t.s = &other;
        t.status = abel_choose(&other, t.in, &t.model);
        if (t.status == HANKEL_OK)
            find_errors(&t, NULL, end == LOW_END ? 0.0 : INFINITY);
        if (t.status == HANKEL_NO_MEMORY)
            v->t.status = t.status;
        if (t.status == HANKEL_OK && share_of_end(&t, end, v->seen->peak) < MOST_LEFT * left) {
            left = share_of_end(&t, end, v->seen->peak);
            v->better[end] = tails[i];
        }
    }
}

/* Every note names the same cure, so that following any one to the letter is right. */
static void cure_tails(const verdict *v, hankel_advice *note)
{
    phrase words[BOTH_ENDS];
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        words[end] = notes_tail(v->better[end].kind ? v->better[end] : v->t.s->stated[end]);
    char text[sizeof note->cure->value];
    (void)snprintf(text, sizeof text, "%.32s,%.32s", words[LOW_END].text, words[HIGH_END].text);
    notes_cure(note, "tails", text);
}

/* Whether the table ends at a constant, and then at which. */
static bool find_baseline(const verdict *v, double *level)
{
    const abel_state *s = v->t.s;
    const double last = v->seen->in[spline_row(&s->table, s->table.knots.count - 1)];
    const double taken =
        (v->seen->is_imaginary ? 0.0 : s->common.subtracted) + (s->subtracts_last ? last : 0.0);
    trend high = v->t.trends[HIGH_END];
    high.picks.unit = ldexp(high.picks.unit, v->t.exponent);
    return baseline_of(&(radial_kernel){.power = 1.0}, &high, taken, level);
}

static void tell(const verdict *v, size_t part, note_list *notes)
{
    const abel_state *s = v->t.s;
    const char *name = s->is_inverse ? "P" : "f";
    const table_end end = part == HIGH_END ? HIGH_END : LOW_END;
    const bool is_gap = part == LOW_END || (part == PART_ROWS &&
                                            s->at[v->found[part].point] < s->table.knots.values[0]);
    double level = 0.0;
    const bool has_baseline = part == HIGH_END && find_baseline(v, &level);
    const hankel_cause cause = has_baseline       ? HANKEL_NOTE_BASELINE
                               : is_gap           ? HANKEL_NOTE_GAP
                               : part == HIGH_END ? HANKEL_NOTE_SLOW_TAIL
                                                  : HANKEL_NOTE_COARSE;
    hankel_advice *note = notes_add(notes, cause, v->seen->column, v->found[part].share, "%s", "");
    const double r = s->table.knots.values[trend_end_knot(&s->table, end)];
    const phrase place = notes_number(ldexp(r, s->table.exponent), SHOWN_DIGITS);
    if (is_gap)
        notes_say(note, "%s is not known below the first row, at %s, so ", name, place.text);
    else if (part == PART_ROWS)
        notes_say(note, "the rows are too coarse for %s, or too noisy, so ", name);
    else
        notes_say(note, "%s has not decayed at the table's end, at %s. Unless it %s, ", name,
                  place.text, v->t.model.tails[end].terms > 0 ? "follows its tail" : "stops there");
    notes_say(note, "the result may be off by %s, most at the point %s",
              notes_share(v->found[part].share).text,
              notes_number(s->given_at[v->found[part].point], SHOWN_DIGITS).text);
    if (has_baseline) {
        notes_say(note, ". It levels off at %s; ", notes_number(level, 2 * SHOWN_DIGITS).text);
        notes_cure(note, "subtract", v->seen->has_company ? "last" : notes_exact(level).text);
        notes_say(note, " takes the baseline away");
    } else if (v->better[end].kind) {
        notes_say(note, "; ");
        cure_tails(v, note);
        notes_say(note, " suits its %s rows better", end == LOW_END ? "first" : "last");
    } else if (cause == HANKEL_NOTE_COARSE && s->is_inverse) {
        notes_say(note, ". For noise, give a resolution of two rows or more");
    }
}

hankel_status abel_judge(const task_state *state, const note_case *seen, note_list *notes)
{
    verdict v = {.seen = seen};
    if (start_trial(&v.t, state, seen->in))
        find_errors(&v.t, seen->out, NOTE_SHARE * seen->peak);
    for (size_t part = 0; part < PART_COUNT; part++)
        v.found[part] = worst_of(&v.t, part, seen->peak);
    const double least = fmax(NOTE_SHARE, fmin(v.found[PART_ROWS].share / SWAMPED, 1.0));
    /* Trouble at the origin shows in the rows that its images reach. */
    const sorted_list *knots = &v.t.s->table.knots;
    const bool is_central = v.t.s->at[v.found[PART_ROWS].point] <=
                            knots->values[size_min(CENTRAL_ROWS, knots->count - 1)];
    if (v.found[LOW_END].share > least || (v.found[PART_ROWS].share > least && is_central))
        find_better_tail(&v, LOW_END);
    if (v.found[HIGH_END].share > least)
        find_better_tail(&v, HIGH_END);
    for (size_t part = 0; v.t.status == HANKEL_OK && part < PART_COUNT; part++) {
        if (v.found[part].share > least)
            tell(&v, part, notes);
    }
    memory_free(v.t.values);
    return v.t.status;
}

/* ---- Of many vectors, the one is judged that shows each part's sign of trouble most */

/* The first row, the last, and the largest fourth difference. */
static void find_signs(const abel_state *s, const double *in, double signs[PART_COUNT])
{
    const size_t last = s->table.knots.count - 1;
    const double base = s->subtracts_last ? in[spline_row(&s->table, last)] : 0.0;
    signs[LOW_END] = abel_reaches_gap(s) ? fabs(in[spline_row(&s->table, 0)] - base) : 0.0;
    signs[HIGH_END] = fabs(in[spline_row(&s->table, last)] - base);
    double most = 0.0;
    for (size_t i = 2; i + 2 < s->common.inputs; i++) {
        const double size =
            fabs(in[i - 2] + in[i + 2] - 4.0 * (in[i - 1] + in[i + 1]) + 6.0 * in[i]);
        most = size > most ? size : most;
    }
    signs[PART_ROWS] = most;
}

hankel_status abel_screen(const task_state *state, const double *in, const double *peaks,
                          size_t vectors, bool *picked)
{
    double most[PART_COUNT] = {0};
    size_t worst[PART_COUNT] = {0};
    for (size_t v = 0; v < vectors; v++) {
        double signs[PART_COUNT];
        find_signs((const abel_state *)state, in + v * state->inputs, signs);
        for (size_t part = 0; part < PART_COUNT; part++) {
            if (signs[part] / peaks[v] > most[part]) {
                most[part] = signs[part] / peaks[v];
                worst[part] = v;
            }
        }
    }
    for (size_t part = 0; part < PART_COUNT; part++)
        picked[worst[part]] |= most[part] > 0.0;
    return HANKEL_OK;
}
