/* Which method a sum gets. This is the one place where the methods' costs are compared, and the
 * choice never depends on the threads.
 *
 * It has two steps. The sizes alone decide between summing entry by entry, the sine transform, and
 * corners or bands. Between those last two, the points decide. The user knows all but the first as
 * multilevel. */
#include "method/engine.h"

#include "bessel/tables.h"

#include <math.h>

/* Below these measured counts of entries, one direct summation is faster than planning and running
 * multilevel. Several vectors share its Bessel values, which moves the crossover up. Above it,
 * the fast methods still sum directly wherever that is faster. */
static const double CROSSOVER_ONE_VECTOR = 1.1e6;
static const double CROSSOVER_MORE_VECTORS = 2e6;

/* Above this order an entry of such a small sum measured 6 to 12 ns, which is HIGH_DEARNESS times
 * what one of a low order takes. */
static const double LOW_ORDERS = 30.0;
static const double HIGH_DEARNESS = 4.0;

/* A stored matrix beats every fast method up to so many entries for each point of both sides, which
 * is N = 640. Measured with stored log bands, for 2 vectors and for 800. */
static const double STORED_ENTRIES_A_POINT = 320.0;

/* Covers what does not grow with the sum: the tables of two Bessel functions and of their roots. */
static const double FIXED_BYTES = 1e6;

/* Whether corners are not worth pricing. That is so for a pattern of a high order whose points are
 * about as dense as its oscillation: its greatest argument is within twice pi (N + nu). At order
 * 200 bands are already several times as fast there. */
static bool needs_bands(const sum_spec *spec)
{
    return spec->pattern != PATTERN_ANY && spec->order > EXPANSION_LOW_ORDERS &&
           sum_most_argument(spec) <= 2.0 * M_PI * ((double)spec->sources + spec->order);
}

/* The first step. NULL if the sum gets corners or bands. */
static const method *choose_by_spec(const sum_spec *spec, hankel_method wanted)
{
    if (wanted == HANKEL_TOWNSEND)
        return &method_townsend;
    if (wanted == HANKEL_DIRECT)
        return &method_direct;
    /* A sine transform is one FFT. Corners and bands need as long a one, and much else. */
    const double sine = sine_cost(spec);
    if (isfinite(sine))
        return wanted == HANKEL_AUTO && direct_cost(spec) < sine ? &method_direct : &method_sine;
    const double crossover = spec->vector_count > 1 ? CROSSOVER_MORE_VECTORS : CROSSOVER_ONE_VECTOR;
    const double dearness = spec->order > LOW_ORDERS ? HIGH_DEARNESS : 1.0;
    const double entries = (double)spec->sources * (double)spec->targets;
    const bool is_small =
        direct_stores(spec)
            ? entries <= STORED_ENTRIES_A_POINT * (double)(spec->sources + spec->targets)
            : entries * dearness < crossover;
    return wanted == HANKEL_AUTO && is_small ? &method_direct : NULL;
}

const char *engine_refusal(const sum_spec *spec, hankel_method wanted, hankel_status *status)
{
    const method *how = choose_by_spec(spec, wanted);
    const char *refusal = how && how->refusal ? how->refusal(spec) : NULL;
    *status = refusal ? HANKEL_UNSUPPORTED : *status;
    return refusal;
}

double engine_memory(const sum_spec *spec, hankel_method wanted)
{
    const method *how = choose_by_spec(spec, wanted);
    if (how)
        return FIXED_BYTES + how->memory(spec);
    return FIXED_BYTES +
           fmax(needs_bands(spec) ? 0.0 : method_corners.memory(spec), method_bands.memory(spec));
}

/* Corners take any sum. Bands replace them where they cost less. A draft takes time, so each is
 * made only for the winner, or if the estimates leave the choice open. */
static hankel_status choose_fast(const bessel_sum *sum, chosen_method *chosen)
{
    chosen_method corners = {&method_corners, NULL};
    chosen_method bands = {&method_bands, NULL};
    cost_range corners_cost =
        needs_bands(&sum->spec) ? (cost_range){INFINITY, INFINITY} : method_corners.estimate(sum);
    double bands_cost = method_bands.estimate(sum).least;
    hankel_status status = HANKEL_OK;
    if (bands_cost < corners_cost.most)
        status = method_bands.draft(sum, &bands.state, &bands_cost);
    const bool is_close = bands_cost > corners_cost.least && bands_cost < corners_cost.most;
    bool bands_win = bands_cost < corners_cost.most;
    if (status == HANKEL_OK && (is_close || !bands_win)) {
        status = method_corners.draft(sum, &corners.state, &corners_cost.most);
        bands_win &= bands_cost < corners_cost.most;
    }
    *chosen = bands_win ? bands : corners;
    const chosen_method rejected = bands_win ? corners : bands;
    if (rejected.state)
        rejected.how->destroy(rejected.state);
    return status;
}

hankel_status choice_create(const bessel_sum *sum, hankel_method wanted, chosen_method *chosen)
{
    *chosen = (chosen_method){choose_by_spec(&sum->spec, wanted), NULL};
    const hankel_status status = chosen->how ? HANKEL_OK : choose_fast(sum, chosen);
    return status == HANKEL_OK ? chosen->how->create(sum, &chosen->state) : status;
}
