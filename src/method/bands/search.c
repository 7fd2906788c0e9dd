/* Tries a few pads. A short one adds to the frequencies of every profile; a long one adds to the
 * period, and reaches higher arguments, which costs most in the first bands. */
#include "method/bands/design.h"

#include "method/bands/band_fft.h"
#include "numeric/memory.h"

#include <math.h>

/* Shares of the tolerance, for one entry. With what is taken for zero they add up to 3/4. */
static const double SHARE_TAPER = 1.0 / 16.0; /* the modes of its profile that are left out */
static const double SHARE_WINDOW = 1.0 / 6.0; /* the aliasing of each of its two windows */
static const double SHARE_GAIN = 1.0 / 3.0;   /* rounding, as the windows magnify it */

/* The worst rounding of the transforms, relative to the entries and before the windows' gain. */
static const double ROUNDING = 3e-16;

/* Where entries are near their largest, rounding alone exceeds its share. Windows may still magnify
 * it this much. */
static const double LEAST_GAIN = 1.5;

/* Smaller entries count as this large. The bound would allow them larger errors, but an inverse
 * needs them small relatively: within 1e-13 at the tightest tolerance. */
static const double LEAST_AMPLITUDE = 0.01;

/* |J_nu| is at most this times nu^(-1/3) (Landau's bound, whose constant is 0.6749). */
static const double TURNING_AMPLITUDE = 0.68;

/* Below order 1 a profile leaves out its pedestal (plan.h), and what remains is at most this. At
 * order -1/2, errors are relative to the amplitude where that is larger. */
static const double MOST_AMPLITUDE = 0.7;

/* Near the turning point J_nu has frequencies up to this times (nu^2 decay)^(1/3), in log z. */
static const double TURNING_FREQUENCY = 1.5;

/* A taper's own frequencies reach further, the more J_nu's frequency sweeps along it. These three
 * give a bound on the measured reach, for decays from 15 to 34, pads from 0.02 to 0.8, sweeps up to
 * 20, and orders from 0 to 4,000. */
static const double STEADY_WIDENING = 0.002;
static const double SWEPT_WIDENING = 0.005;
static const double SWEEP_SCALE = 3.0;

/* The best pad is near sqrt(200 / z), for the greatest z. The search tries PADS of them, from
 * sqrt(LEAST_PAD_SCALE / z) up, each PAD_STEP times the last. */
static const double LEAST_PAD_SCALE = 40.0;
static const double PAD_STEP = 1.25;
enum { PADS = 8 };

/* A longer pad gains little even where z is small. */
static const double MOST_PAD = 0.8;

/* The oversamplings that are tried. They are few, so that bands share windows. */
static const double SIGMAS[] = {LEAST_SIGMA, 1.375, 1.5, 1.625, 1.75, 2.0, 2.5, MOST_SIGMA};
enum { SIGMA_COUNT = sizeof SIGMAS / sizeof *SIGMAS };

/* Each profile has half the frequency of the one before, so a window's gain counts only for this
 * many; for later profiles it is nearly 1. */
enum { FELT_PROFILES = 3 };

/* The last bands have so few points that, in a small plan which runs often, storing their rows and
 * columns of the matrix is faster: by 15% at N = 1,024. That is tried for so many points on a side,
 * if both sides together have no more than so many. */
enum { FEW_POINTS = 16, MOST_SHORTENED = 8192 };

typedef struct {
    const band_census *census;
    const sum_spec *spec;
    double tolerance;
    bool needed[MOST_PROFILES]; /* some block has this sum, and points on both sides */
    size_t profiles;            /* one past the last sum that is needed */
    double amplitude[MOST_PROFILES];
} search;

/* The angular frequency of J_nu as a function of log z. */
static double frequency_at(double order, double z)
{
    return sqrt(fmax((z - order) * (z + order), 0.0));
}

/* A bound on |J_nu| from z up. */
static double amplitude_from(double order, double z)
{
    const double peak =
        order > 0.0 ? fmin(MOST_AMPLITUDE, TURNING_AMPLITUDE / cbrt(order)) : MOST_AMPLITUDE;
    const double frequency = frequency_at(order, z);
    return fmax(frequency * peak * peak > M_2_PI ? sqrt(M_2_PI / frequency) : peak,
                LEAST_AMPLITUDE);
}

static double top_of(const search *s, size_t profile)
{
    return ldexp(s->census->top.hi, -(int)profile);
}

static void find_needed(search *s)
{
    const band_census *census = s->census;
    for (size_t i = 0; i < census->omega.bands; i++) {
        for (size_t j = 0; j < census->r.bands && i + j < census->sums; j++)
            s->needed[i + j] |= census_count(&census->omega, i) && census_count(&census->r, j);
    }
    for (size_t m = 0; m < census->sums; m++)
        s->profiles = s->needed[m] ? m + 1 : s->profiles;
    for (size_t m = 0; m < s->profiles; m++) /* a profile spans two octaves */
        s->amplitude[m] = amplitude_from(s->spec->order, top_of(s, m + 2));
}

/* The frequency past which a tapered profile's modes add up to its amplitude times exp(-decay):
 * that of J_nu at the taper's end, plus the taper's own. What is left out shows at the blocks'
 * edges. */
static double bandwidth(double order, double top, double pad, double decay)
{
    const double turning = TURNING_FREQUENCY * cbrt(order * order * decay);
    const double own = 2.0 * decay / pad;
    const double sweep = top * pad / own;
    const double widening = decay * (STEADY_WIDENING + SWEPT_WIDENING * log1p(SWEEP_SCALE * sweep));
    return hypot(frequency_at(order, top * exp(pad)), turning) + own * (1.0 + widening);
}

/* Sets the profiles' sizes. Returns false if they are far too long. Reaches never grow from one
 * profile to the next. */
static bool design_profiles(const search *s, bands_design *d, double most_cells)
{
    const double modes_a_frequency = band_fft_period(d->pad).hi / (2.0 * M_PI);
    double modes[MOST_PROFILES + 1];
    modes[d->profiles] = 0.0;
    for (size_t m = d->profiles; m-- > 0;) {
        modes[m] = modes[m + 1];
        d->profile[m] = (profile_design){{0, 0}, 0.0};
        if (m < d->first || !s->needed[m])
            continue;
        const double decay = log(fmax(s->amplitude[m] / s->tolerance, 1.0) / SHARE_TAPER);
        d->profile[m].decay = decay;
        modes[m] = fmax(modes[m],
                        modes_a_frequency * bandwidth(s->spec->order, top_of(s, m), d->pad, decay));
    }
    if (!(modes[0] < most_cells))
        return false;
    double all = 0.0;
    for (size_t band = 0; band < d->bands; band++)
        all += 2.0 * modes[band];
    d->rows = band_fft_rows(all);
    for (size_t m = 0; m < d->profiles; m++) {
        band_fft_size *size = &d->profile[m].size;
        size->reach = MODE_BLOCK * (size_t)ceil(modes[m] / (double)(d->rows * MODE_BLOCK));
        size->columns = d->profile[m].decay > 0.0 ? band_fft_columns(2 * size->reach) : 0;
    }
    return true;
}

/* The narrowest window at this sigma that keeps the bound in the band's blocks, or one that is too
 * wide. At a fraction y of the band's highest frequency, the window's gain is about its greatest to
 * the power y^2, and its aliasing falls with the gain. */
static window_shape window_at(const search *s, const bands_design *d, size_t band, double sigma)
{
    const size_t first = size_max(band, d->first);
    const double edge =
        2.0 * M_PI * (double)(d->band[band].size.reach * d->rows) / band_fft_period(d->pad).hi;
    const double allowed = SHARE_GAIN * s->tolerance / ROUNDING;
    const window_shape unfit = {sigma, MOST_WIDTH + 1};

    window_shape shape =
        window_for(sigma, window_decay(SHARE_WINDOW * s->tolerance / LEAST_AMPLITUDE));
    for (; shape.width <= MOST_WIDTH; shape.width++) {
        const double gain = window_gain(shape);
        if (gain * LEAST_AMPLITUDE > allowed)
            return unfit;
        double worst = s->amplitude[d->profiles - 1]; /* of an amplitude times its gain */
        for (size_t m = first; m < size_min(first + FELT_PROFILES, d->profiles); m++) {
            const double y = fmin(frequency_at(s->spec->order, top_of(s, m)) / edge, 1.0);
            const double felt = pow(gain, y * y);
            if (felt > LEAST_GAIN && felt * s->amplitude[m] > allowed && sigma < MOST_SIGMA)
                return unfit;
            worst = fmax(worst, felt * s->amplitude[m]);
        }
        if (window_aliasing(shape) / gain * worst <= SHARE_WINDOW * s->tolerance)
            break;
    }
    return shape;
}

/* Takes the shortest transform that has a window, and unless `lean`, longer ones while they are
 * cheaper. */
static void design_band(const search *s, bands_design *d, size_t band, bool lean)
{
    band_design *b = d->band + band;
    const double points =
        (double)(census_count(&s->census->omega, band) + census_count(&s->census->r, band));
    *b = (band_design){{0, d->profile[band].size.reach}, {0.0, 0}};
    if (points == 0.0)
        return;
    /* The points leave a quarter of the pad free at each end of the period. */
    const double free_a_column = 0.25 * d->pad / band_fft_period(d->pad).hi * (double)d->rows;
    const double modes = 2.0 * (double)b->size.reach;

    double least = INFINITY;
    size_t step = 0;
    for (size_t columns = band_fft_columns((size_t)ceil(LEAST_SIGMA * modes));;
         columns = band_fft_columns(columns + 1)) {
        while (step + 1 < SIGMA_COUNT && SIGMAS[step + 1] * modes <= (double)columns)
            step++;
        const band_design trial = {{columns, b->size.reach}, window_at(s, d, band, SIGMAS[step])};
        if (trial.window.width > MOST_WIDTH ||
            0.5 * (double)trial.window.width + 1.0 > free_a_column * (double)columns)
            continue;
        const double cost = bands_cost_of_band(&trial, d->rows, points);
        if (cost >= least)
            return;
        least = cost;
        *b = trial;
        if (lean)
            return;
    }
}

static bool try_design(const search *s, bands_design *d)
{
    const double most_cells = bands_most_cells(s->spec);
    if (!design_profiles(s, d, most_cells))
        return false;
    for (size_t band = 0; band < d->bands; band++)
        design_band(s, d, band, false);
    for (size_t band = 0; band < d->bands && bands_cells(d) > most_cells; band++)
        design_band(s, d, band, true);
    bands_price(d, s->spec);
    return bands_cells(d) <= most_cells;
}

/* Replaces `best` by any cheaper design for this census. */
static void try_census(bands_design *best, const band_census *census, const sum_spec *spec)
{
    search s = {.census = census, .spec = spec, .tolerance = fmax(spec->epsilon, SUM_ERROR_FLOOR)};
    find_needed(&s);
    bands_design trial = {.census = *census, .profiles = s.profiles};
    trial.bands = size_min(size_max(census->omega.bands, census->r.bands), s.profiles);

    for (; trial.first < s.profiles; trial.first++) {
        if (!s.needed[trial.first])
            continue;
        if (bands_direct_cost(census, trial.first, spec) >= best->cost)
            break;
        trial.pad = fmin(sqrt(LEAST_PAD_SCALE / top_of(&s, trial.first)), MOST_PAD / PAD_STEP);
        for (size_t i = 0; i < PADS && trial.pad <= MOST_PAD; i++) {
            if (try_design(&s, &trial) && trial.cost < best->cost)
                *best = trial;
            trial.pad *= PAD_STEP;
        }
    }
}

bool bands_design_for(bands_design *design, const band_census *census, const sum_spec *spec)
{
    sum_spec known = *spec; /* so that the limit on cells is within every estimate of memory */
    known.most_argument = census->top.hi;
    design->cost = INFINITY;
    try_census(design, census, &known);
    if (spec->executions > 1 && spec->sources + spec->targets <= MOST_SHORTENED) {
        band_census shorter = *census;
        census_shorten(&shorter, FEW_POINTS);
        try_census(design, &shorter, &known);
    }
    return design->cost < INFINITY;
}
