/* Values of J_nu: Taylor pieces for small arguments, modulus and phase for larger ones. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* Past this, |J_nu| < 3e-16 and a double-double no longer holds the phase: the value is zero. */
static const double HUGE_ARGUMENT = 1e31;

/* Below this a product may have underflowed, though its small powers are not small. */
static const double TINY_ARGUMENT = 1e-290;

/* More than the leading parts' product can be off by, near the expansion's start. */
static const double PRODUCT_SLACK = 1e-6;

/* Rounding z / centre costs nu ulp of its power. Past this order that is made up for. */
static const double MOST_ROUNDED_POWER = 200.0;

void KERNEL(prepare)(argument_run *run)
{
    vec least = splat(run->x.hi[0]);
    vec most = least;
    for (size_t i = 0; i < run->x.count; i += BUNDLE_POINTS) {
        EACH (u) {
            const vec x = load(run->x.hi + i + u * LANES);
            store(run->inverse + i + u * LANES, 1.0 / x);
            store(run->inverse_root + i + u * LANES, inverse_root(x));
            least = SELECT(x < least, x, least);
            most = SELECT(x > most, x, most);
        }
    }
    run->least = least[0];
    run->most = most[0];
    UNROLLED (lane, LANES) {
        run->least = least[lane] < run->least ? least[lane] : run->least;
        run->most = most[lane] > run->most ? most[lane] : run->most;
    }
}

/* The factor r of every argument in a row. */
typedef struct {
    dd r, over_pi;
    double inverse;
    double amplitude; /* sqrt(2 / pi r) */
    size_t terms;
} row_factor;

INLINE void far_values(const expansion *far, const row_factor *row, const argument_run *run,
                       size_t first, vec value[BUNDLE])
{
    vec angle[BUNDLE], inverse_z[BUNDLE], modulus[BUNDLE];
    EACH (u) {
        const size_t i = first + u * LANES;
        angle[u] = reduce_turns(times(run_point(&run->x, i), row->over_pi)) + far->turn;
        inverse_z[u] = load(run->inverse + i) * row->inverse;
    }
    modulus_and_phase(far, row->terms, inverse_z, modulus, angle);
    cos_sin_pi(angle, value, NULL);
    EACH (u)
        value[u] *= modulus[u] * (load(run->inverse_root + first + u * LANES) * row->amplitude);
}

/* Each lane's own piece, loaded by rows and transposed: faster than gather instructions. */
INLINE vec piece_values(const double *pieces, vec_bits number, vec offset)
{
    _Alignas(64) uint64_t index[LANES];
    const vec_bits bits = number * PIECE_TERMS;
    memcpy(index, &bits, sizeof index);

    const vec square = offset * offset;
    vec even = splat(0.0);
    vec odd = even;
    UNROLLED (part, PIECE_TERMS / LANES) {
        vec coefficients[LANES];
        UNROLLED (lane, LANES)
            coefficients[lane] = load(pieces + index[lane] + PIECE_TERMS - (part + 1) * LANES);
        transpose(coefficients);
        UNROLLED (i, LANES / 2) {
            odd = mul_add(odd, square, coefficients[LANES - 1 - 2 * i]);
            even = mul_add(even, square, coefficients[LANES - 2 - 2 * i]);
        }
    }
    return mul_add(odd, offset, even);
}

/* (z / max(centre, 1))^nu, for z = x r. */
INLINE vec piece_powers(double order, vec_dd z, vec centre, vec x, double r)
{
    const vec divisor = SELECT(centre < 1.0, splat(1.0), centre);
    const vec scale = 1.0 / divisor;
    const vec ratio = SELECT(z.hi < TINY_ARGUMENT, splat(1.0), z.hi * scale);
    if (order > MOST_ROUNDED_POWER) {
        const vec product = ratio * divisor;
        z.lo += (z.hi - product) - product_error(ratio, divisor, product);
    }
    /* The logarithm's rounding costs nu log z ulps. That does no harm where the power is small, but
     * at the one negative order, -1/2, it is large. */
    vec power = order < 0.0 ? inverse_root(mul_add(z.lo, scale, ratio))
                            : exponential(order * mul_add(z.lo, scale, logarithm(ratio)));
    if (any_below(z.hi, TINY_ARGUMENT)) {
        for (size_t lane = 0; lane < LANES; lane++) {
            if (z.hi[lane] < TINY_ARGUMENT)
                power[lane] =
                    order < 1.0 ? pow(x[lane], order) * pow(r, order) : pow(z.hi[lane], order);
        }
    }
    return power;
}

/* Replaces `far` in the lanes that lie below the middle range. */
INLINE vec near_values(const bessel_table *table, vec_dd x, dd r, vec far)
{
    vec_dd z = times(x, r);
    const double end = table->middle.start;
    if (!any_below(z.hi, end))
        return far;
    const double first = (double)(ptrdiff_t)table->first;
    if (table->first > 0) {
        if (!any_below(-z.hi, -first))
            return splat(0.0);
        z.hi = SELECT(z.hi < first, splat(first), z.hi);
    }
    const vec shifted = SELECT(z.hi < end, z.hi, splat(end)) + ROUNDER;
    const vec centre = shifted - ROUNDER;
    const vec_bits number = ((vec_bits)shifted & UINT32_MAX) - table->first;
    vec value = piece_values(table->pieces, number, (z.hi - centre) + z.lo);
    const double powered = (double)(ptrdiff_t)table->powered;
    if (any_below(centre, powered)) {
        const vec power = piece_powers(table->order, z, centre, x.hi, r.hi);
        value = SELECT(centre < powered, value * power, value);
    }
    return SELECT(z.hi < end, value, far);
}

/* Replaces `value` in the lanes that the expansion does not reach. Those below the middle range get
 * a value of no use. */
static void middle_values(const bessel_table *table, dd r, const argument_run *run, size_t first,
                          vec value[BUNDLE])
{
    const middle_table *middle = &table->middle;
    vec rounded[BUNDLE], angle[BUNDLE], modulus[BUNDLE], cosine[BUNDLE];
    EACH (u) {
        const vec_dd z = times(run_point(&run->x, first + u * LANES), r);
        const vec_bits inside =
            (vec_bits)(z.hi >= middle->start) & (vec_bits)(z.hi < table->far.start);
        const vec distance = SELECT(inside, z.hi, splat(middle->start)) - middle->origin;
        const vec_bits segment = (vec_bits)distance >> SEGMENT_SHIFT;
        const vec centre = (vec)((2 * segment + 1) << (SEGMENT_SHIFT - 1));
        const vec_dd x = {distance - centre, SELECT(inside, z.lo, splat(0.0))};
        const vec_bits number = segment - middle->first_segment;
        const vec rate = look_up(middle->rates, number);
        const vec turns = x.hi * rate;
        const vec rest = mul_add(x.lo, rate, product_error(x.hi, rate, turns));
        angle[u] =
            reduce_turns((vec_dd){turns, rest}) + piece_values(middle->phases, number, x.hi + x.lo);
        modulus[u] = piece_values(middle->moduli, number, x.hi + x.lo);
        rounded[u] = z.hi;
    }
    cos_sin_pi(angle, cosine, NULL);
    EACH (u)
        value[u] = SELECT(rounded[u] < table->far.start, modulus[u] * cosine[u], value[u]);
}

INLINE bool any_middle(const bessel_table *table, const vec z[BUNDLE])
{
    bool any = false;
    EACH (u)
        any |=
            any_below(SELECT(z[u] < table->middle.start, splat(INFINITY), z[u]), table->far.start);
    return any;
}

static void mixed_values(const bessel_table *table, const row_factor *row, const argument_run *run,
                         double *values)
{
    const bool has_middle = table->middle.start < table->far.start;
    for (size_t i = 0; i < run->x.count; i += BUNDLE_POINTS) {
        vec z[BUNDLE], value[BUNDLE] = {0};
        bool any_far = false;
        EACH (u) {
            z[u] = load(run->x.hi + i + u * LANES) * row->r.hi;
            any_far |= any_below(table->far.start - z[u], PRODUCT_SLACK);
        }
        if (any_far)
            far_values(&table->far, row, run, i, value);
        if (has_middle && any_middle(table, z))
            middle_values(table, row->r, run, i, value);
        EACH (u)
            store(values + i + u * LANES, SELECT(z[u] < HUGE_ARGUMENT, value[u], splat(0.0)));
        for (size_t k = i; k < i + BUNDLE_POINTS && k < run->x.count; k += LANES)
            store(values + k, near_values(table, run_point(&run->x, k), row->r, load(values + k)));
    }
}

void KERNEL(bessel)(const bessel_table *table, dd r, const argument_run *run, double *values)
{
    if (run->most * r.hi < (double)(ptrdiff_t)table->first) {
        memset(values, 0, RUN_LENGTH * sizeof *values);
        return;
    }
    const expansion *far = &table->far;
    const double least = run->least * r.hi;
    const double inverse = 1.0 / r.hi;
    const row_factor row = {r, dd_mul(r, DD_INV_PI), inverse, sqrt(M_2_PI * inverse),
                            expansion_terms(far, least > far->start ? least : far->start)};

    if (least < far->start || run->most * r.hi >= HUGE_ARGUMENT) {
        mixed_values(table, &row, run, values);
        return;
    }
    for (size_t i = 0; i < run->x.count; i += BUNDLE_POINTS) {
        vec value[BUNDLE];
        far_values(far, &row, run, i, value);
        EACH (u)
            store(values + i + u * LANES, value[u]);
    }
}
