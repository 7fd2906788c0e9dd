/* Entries J_nu(omega_n r_k), each within about 1e-17, hundreds of times as fast as Arb. Small
 * arguments use Chebyshev pieces that fitted.py takes from Arb; large ones use Hankel's expansion
 * (DLMF 10.17.3); at high orders those between use a fitted modulus and phase. It is loaded through
 * ctypes, and shares no code with src/. */
#include <float.h>
#include <math.h>
#include <stddef.h>

_Static_assert(LDBL_MANT_DIG >= 64, "the reference needs a long double wider than double");

/* The fits reach nu^2 / 8, where the expansion's terms fall like 4^m / m!. */
enum { MOST_TERMS = 64 };
#define NEGLIGIBLE_TERM 1e-19L

typedef struct {
    double order;
    double width;
    size_t first, pieces, terms; /* J_nu is negligible below piece `first` */
    /* Piece 0 is of J_nu(z) / (z / width)^f, with f the fraction of nu: an entire function. */
    const long double *chebyshev;
    size_t spans, span_terms;
    /* For each: its start and end, a rate, and the series of the modulus and of the phase less
     * rate (z - centre). The first three are doubles. */
    const long double *span_table;
} bessel_fit;

enum { SPAN_START, SPAN_END, SPAN_RATE, SPAN_SERIES };

typedef struct {
    long double ratios[MOST_TERMS]; /* a_{m+1}(nu) / a_m(nu), with the sign of i^m folded in */
    long double cos_lag, sin_lag;   /* of (nu / 2 + 1 / 4) pi */
} expansion;

static expansion expansion_of(long double order)
{
    const long double lag = fmodl(order / 2 + 0.25L, 2) * M_PIl;
    expansion e = {.cos_lag = cosl(lag), .sin_lag = sinl(lag)};
    for (int m = 0; m < MOST_TERMS; m++)
        e.ratios[m] =
            (4 * order * order - (2 * m + 1) * (2 * m + 1)) / (8 * (m + 1)) * (m % 2 == 0 ? 1 : -1);
    return e;
}

static long double far_value(const expansion *e, double high, double low)
{
    const long double inverse = 1 / ((long double)high + low);
    long double p = 0, q = 0, term = 1;
    for (int m = 0; m < MOST_TERMS && fabsl(term) > NEGLIGIBLE_TERM; m += 2) {
        p += term;
        term *= e->ratios[m] * inverse;
        q += term;
        term *= e->ratios[m + 1] * inverse;
    }
    /* The C library reduces each part of the phase exactly, however large. */
    const long double c1 = cos(high), s1 = sin(high), c2 = cos(low), s2 = sin(low);
    const long double c = c1 * c2 - s1 * s2, s = s1 * c2 + c1 * s2;
    return sqrtl(M_2_PIl * inverse) *
           (p * (c * e->cos_lag + s * e->sin_lag) - q * (s * e->cos_lag - c * e->sin_lag));
}

static long double series_value(const long double *a, size_t terms, long double x)
{
    long double b1 = 0, b2 = 0;
    for (size_t m = terms - 1; m > 0; m--) {
        const long double b0 = (a[m] - b2) + 2 * x * b1;
        b2 = b1;
        b1 = b0;
    }
    return a[0] + x * b1 - b2;
}

static long double piece_value(const bessel_fit *fit, double high, double low)
{
    const size_t piece = (size_t)(high / fit->width);
    if (piece < fit->first)
        return 0;
    const long double x = (high - ((long double)piece + 0.5L) * fit->width + low) * 2 / fit->width;
    return series_value(fit->chebyshev + (piece - fit->first) * fit->terms, fit->terms, x);
}

/* The span that holds z, which lies past the pieces; or NULL. */
static const long double *span_at(const bessel_fit *fit, double z)
{
    const size_t length = SPAN_SERIES + 2 * fit->span_terms;
    for (size_t i = 0; i < fit->spans; i++) {
        if (z < fit->span_table[i * length + SPAN_END])
            return fit->span_table + i * length;
    }
    return NULL;
}

static long double span_value(const long double *span, size_t terms, double high, double low)
{
    const double half = (double)(span[SPAN_END] - span[SPAN_START]) / 2;
    const double rate = (double)span[SPAN_RATE];
    const double offset = high - ((double)span[SPAN_START] + half); /* exact */
    const long double x = ((long double)offset + low) / half;
    const double line = offset * rate;
    const long double rest = series_value(span + SPAN_SERIES + terms, terms, x) +
                             (fma(offset, rate, -line) + low * rate);
    const double phase = (double)(line + rest);
    const long double left = ((long double)line - phase) + rest; /* below 1e-9 */
    return series_value(span + SPAN_SERIES, terms, x) * (cos(phase) - left * sin(phase));
}

static long double entry(const bessel_fit *fit, const expansion *e, const double r[2],
                         const double omega[2])
{
    const double high = r[0] * omega[0];
    if (isinf(high))
        return 0;
    const double low = fma(r[0], omega[0], -high) + (r[0] * omega[1] + r[1] * omega[0]);
    if (high >= fit->width * (double)(fit->first + fit->pieces)) {
        const long double *span = span_at(fit, high);
        return span ? span_value(span, fit->span_terms, high, low) : far_value(e, high, low);
    }
    const long double value = piece_value(fit, high, low);
    const double fraction = fit->order - floor(fit->order);
    if (high >= fit->width || fraction == 0)
        return value;
    /* In long double this product cannot underflow. */
    const long double z = ((long double)r[0] + r[1]) * ((long double)omega[0] + omega[1]);
    return value * powl(z / fit->width, fraction);
}

/* out[k][n] = J_nu(r_k omega_n). Points are (high, low) pairs. */
void reference_entries(const bessel_fit *fit, const double *r, size_t rows, const double *omega,
                       size_t columns, long double *out)
{
    const expansion e = expansion_of(fit->order);
    for (size_t k = 0; k < rows; k++)
        for (size_t n = 0; n < columns; n++)
            out[k * columns + n] = entry(fit, &e, r + 2 * k, omega + 2 * n);
}
