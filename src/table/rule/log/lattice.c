/* Chooses the lattice, and interpolates onto it. */
#include "table/rule/log/lattice.h"

#include "numeric/call.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/ramp.h"

#include <string.h>

/* Rows this near the lattice, relatively, are taken to be on it. That covers r printed to twelve
 * digits, whose f is then known no better. */
#define ON_LATTICE 1e-11

/* Rows within this share of a step, as when r is printed to six digits, keep their number. */
#define NEAR_LATTICE 0.05

/* Otherwise the step is the mean of the STENCIL closest intervals in a row, but there are at most
 * this many points for each row. An even table of up to ten million rows needs no more. */
#define MOST_POINTS_A_ROW 16.0

/* The rows of one polynomial. It takes two fewer for as long as the moduli of its weights add up to
 * more than MOST_GAIN, so that close rows cannot magnify noise. Even rows give at most 6.9. */
enum { STENCIL = 8 };
#define MOST_GAIN 10.0

enum { CHUNK = 1024 };

static void read_powers(const log_lattice *lattice, dd exponent, size_t first, size_t count,
                        double *powers)
{
    const dd start = dd_add(lattice->start, dd_mul_double(lattice->step, (double)first));
    ramp_fill(dd_mul(start, exponent), dd_mul(lattice->step, exponent), count, powers);
}

/* The greatest relative distance of a row from the point with its number. */
static double departure(const log_lattice *lattice, const double *x)
{
    double most = 0.0;
    for (size_t first = 0; first < lattice->count; first += CHUNK) {
        const size_t count = size_min(CHUNK, lattice->count - first);
        double r[CHUNK];
        read_powers(lattice, dd_of(1.0), first, count, r);
#pragma omp simd reduction(max : most)
        for (size_t i = 0; i < count; i++) {
            const double distance = fabs(x[first + i] / r[i] - 1.0);
            most = distance > most ? distance : most;
        }
    }
    return most;
}

static size_t count_for_densest(const double *x, size_t knots, double range)
{
    const size_t span = size_min(STENCIL, knots - 1);
    double least = INFINITY;
    for (size_t i = span; i < knots; i++)
        least = fmin(least, x[i] / x[i - span]);
    const double steps = range * (double)span / log(least);
    return size_max(knots, (size_t)fmin(ceil(steps), MOST_POINTS_A_ROW * (double)knots) + 1);
}

bool lattice_create(log_lattice *lattice, const spline_table *table)
{
    const size_t first = table->knots.values[0] == 0.0;
    const size_t knots = table->knots.count - first;
    const double *x = table->knots.values + first;
    *lattice = (log_lattice){.first_knot = first,
                             .knots = knots,
                             .count = knots,
                             .start = dd_log(dd_of(x[0])),
                             .simd = table->simd};
    const dd range = dd_sub(dd_log(dd_of(x[knots - 1])), lattice->start);
    lattice->step = dd_div_double(range, (double)(knots - 1));
    const double off = departure(lattice, x);
    if (off <= fmin(ON_LATTICE, NEAR_LATTICE * lattice->step.hi))
        return true;
    if (off > NEAR_LATTICE * lattice->step.hi) {
        lattice->count = count_for_densest(x, knots, range.hi);
        lattice->step = dd_div_double(range, (double)(lattice->count - 1));
        lattice->is_refined = true;
        lattice->is_capped = (double)lattice->count > MOST_POINTS_A_ROW * (double)knots;
    }
    lattice->places = memory_doubles(knots);
    for (size_t i = 0; lattice->places && i < knots; i++)
        lattice->places[i] =
            i + 1 < knots ? log(x[i] / x[0]) / lattice->step.hi : (double)(lattice->count - 1);
    return lattice->places != NULL;
}

bool lattice_add_powers(log_lattice *lattice, double power)
{
    lattice->power = power;
    const power_law law = power_law_of(dd_sum(power, 1.0));
    /* The last point is about 1, so the first has the most extreme power. */
    const bool is_moderate = power_law_is_moderate(&law, exp(lattice->start.hi));
    lattice->powers = memory_doubles(lattice->count);
    lattice->exponents = is_moderate ? NULL : memory_array(lattice->count, sizeof(int));
    if (!lattice->powers || !(is_moderate || lattice->exponents))
        return false;
    read_powers(lattice, is_moderate ? law.exponent : dd_of(1.0), 0, lattice->count,
                lattice->powers);
    for (size_t n = 0; !is_moderate && n < lattice->count; n++) {
        const scaled own = power_law_at(&law, dd_of(lattice->powers[n]));
        lattice->powers[n] = own.mantissa;
        lattice->exponents[n] = own.exponent;
    }
    return true;
}

int lattice_top(const log_lattice *lattice, const double *values)
{
    const double largest = lattice->simd->largest(values, lattice->count);
    if (!lattice->exponents && scaled_is_moderate(largest))
        return 0;
    int top = SCALED_ALL_ZERO;
    for (size_t n = 0; n < lattice->count; n++)
        top = scaled_top(top, scaled_mul(scaled_of(values[n]), lattice_power(lattice, n)));
    return top;
}

void lattice_weigh(const log_lattice *lattice, int exponent, double *values)
{
    const bool is_plain = exponent == 0 && !lattice->exponents;
    if (is_plain)
        lattice->simd->scale(values, lattice->powers, 1.0, lattice->count, values);
    for (size_t n = 0; !is_plain && n < lattice->count; n++) {
        const scaled power = lattice_power(lattice, n);
        values[n] = scaled_times((scaled){power.mantissa, power.exponent - exponent}, values[n]);
    }
}

void lattice_destroy(log_lattice *lattice)
{
    memory_free(lattice->places);
    memory_free(lattice->powers);
    memory_free(lattice->exponents);
    memory_free(lattice->stored);
}

struct stencil {
    size_t interval; /* that holds the point */
    size_t first, count;
    double weights[STENCIL];
};

/* Lagrange's weights. Returns the sum of their moduli, which is NaN if two places are equal. */
static double weigh(const double *places, double at, stencil *s)
{
    double gain = 0.0;
    for (size_t j = 0; j < s->count; j++) {
        double above = 1.0;
        double below = 1.0;
        for (size_t m = 0; m < s->count; m++) {
            above *= m == j ? 1.0 : at - places[m];
            below *= m == j ? 1.0 : places[j] - places[m];
        }
        s->weights[j] = above / below;
        gain += fabs(s->weights[j]);
    }
    return gain;
}

/* Moves the stencil on to a place. */
static void move_stencil(const log_lattice *lattice, double place, stencil *s)
{
    while (s->interval + 2 < lattice->knots && lattice->places[s->interval + 1] <= place)
        s->interval++;
    for (size_t wanted = STENCIL; wanted >= 2; wanted -= 2) {
        s->count = size_min(wanted, lattice->knots);
        s->first = size_min(s->interval - size_min(s->interval, wanted / 2 - 1),
                            lattice->knots - s->count);
        if (weigh(lattice->places + s->first, place, s) <= MOST_GAIN)
            return;
    }
    *s = (stencil){s->interval, s->interval, 1, {1.0}}; /* the last two rows all but coincide */
}

void lattice_rises(const log_lattice *lattice, const double *values, double *rises)
{
    stencil s = {0};
    for (size_t i = 0; i + 1 < lattice->knots && !call_cancelled_at(i); i++) {
        move_stencil(lattice, 0.5 * (lattice->places[i] + lattice->places[i + 1]), &s);
        rises[i] = -0.5 * (values[i] + values[i + 1]);
        for (size_t j = 0; j < s.count; j++)
            rises[i] += s.weights[j] * values[s.first + j];
    }
}

bool lattice_store(log_lattice *lattice)
{
    if (!lattice->places)
        return true;
    lattice->stored = memory_array(lattice->count, sizeof(stencil));
    stencil s = {0};
    for (size_t n = 0; lattice->stored && n < lattice->count && !call_cancelled_at(n); n++) {
        move_stencil(lattice, (double)n, &s);
        lattice->stored[n] = s;
    }
    return lattice->stored && !call_cancelled();
}

/* The stencil of point n. Unless they are stored, `moving` must hold that of point n - 1. */
static inline const stencil *stencil_at(const log_lattice *lattice, size_t n, stencil *moving)
{
    if (lattice->stored)
        return &lattice->stored[n];
    move_stencil(lattice, (double)n, moving);
    return moving;
}

void lattice_gather(const log_lattice *lattice, const double *values, double *on_lattice)
{
    values += lattice->first_knot;
    if (!lattice->places) {
        memcpy(on_lattice, values, lattice->count * sizeof *values);
        return;
    }
    stencil s = {0};
    for (size_t n = 0; n < lattice->count; n++) {
        if (call_cancelled_at(n)) {
            memory_zero(on_lattice + n, lattice->count - n, 1);
            return;
        }
        const stencil *own = stencil_at(lattice, n, &s);
        double sum = 0.0;
        for (size_t j = 0; j < own->count; j++)
            sum += own->weights[j] * values[own->first + j];
        on_lattice[n] = sum;
    }
}

int lattice_transpose(const log_lattice *lattice, double *on_lattice, double *weights)
{
    const int top = lattice_top(lattice, on_lattice);
    const int exponent = top == SCALED_ALL_ZERO ? 0 : top;
    lattice_weigh(lattice, exponent, on_lattice);
    memset(weights, 0, (lattice->first_knot + lattice->knots) * sizeof *weights);
    weights += lattice->first_knot;
    if (!lattice->places)
        memcpy(weights, on_lattice, lattice->count * sizeof *weights);
    stencil s = {0};
    for (size_t n = 0; lattice->places && n < lattice->count && !call_cancelled_at(n); n++) {
        const stencil *own = stencil_at(lattice, n, &s);
        for (size_t j = 0; j < own->count; j++)
            weights[own->first + j] += own->weights[j] * on_lattice[n];
    }
    return exponent;
}
