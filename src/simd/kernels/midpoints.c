/* Newton's form of a local polynomial, one row at a time. Its terms are taken in pairs, since one
 * alone may vanish by chance, and the sum stops at the smallest pair, like an asymptotic series. */
#include "simd/kernels/set.h"
#include "simd/kernels/vec.h"

/* Rows are taken from the two sides in turn, unless the other side's divided difference is this
 * many times smaller. Then a jump, or a close pair of noisy rows, lies on the first. */
#define SMOOTHER 3.0

/* The divided differences: of[n][i] = f[x_i .. x_(i+n)]. */
typedef struct {
    double of[LOCAL_DEGREE + 1][LOCAL_ROWS];
} differences;

INLINE vec modulus(vec x)
{
    return (vec)((vec_bits)x & ~(vec_bits)splat(-0.0));
}

static void differences_fill(differences *d, const local_rows *rows, size_t count)
{
    memcpy(d->of[0], rows->f, count * sizeof *rows->f);
    for (size_t n = 1; n <= LOCAL_DEGREE; n++) {
        for (size_t next = 0; next < count - n; next += LANES) {
            const size_t i = next + LANES < count - n ? next : count - n - LANES;
            store(d->of[n] + i, (load(d->of[n - 1] + i + 1) - load(d->of[n - 1] + i)) /
                                    (load(rows->x + i + n) - load(rows->x + i)));
        }
    }
}

/* Each lane's item is `back` places before its own, for `back` below `count`. */
INLINE vec load_back(const double *from, vec back, size_t count)
{
    vec items = load(from);
    UNROLLED (places, LOCAL_DEGREE) {
        if (places > 0 && places < count)
            items = SELECT(back == (double)places, load(from - places), items);
    }
    return items;
}

/* Sets terms 2 .. LOCAL_DEGREE at the middle of the intervals from row i on. Those for which there
 * are no rows are 0, and not `known`. */
INLINE void newton_terms(const differences *d, const double *x, size_t i, vec *terms,
                         vec_bits *known)
{
    const vec middle = 0.5 * (load(x + i) + load(x + i + 1));
    vec product = (middle - load(x + i)) * (middle - load(x + i + 1));
    vec back = splat(0.0); /* rows taken below the interval */
    UNROLLED (n, LOCAL_DEGREE + 1) {
        if (n < 2)
            continue;
        const vec below = load_back(d->of[n] + i - 1, back, n - 1);
        const vec above = load_back(d->of[n] + i, back, n - 1);
        const vec down = middle - load_back(x + i - 1, back, n - 1);
        const vec up = load_back(x + i + n, back, n - 1) - middle;
        const vec_bits its_turn = (vec_bits)(down < up);
        const vec_bits suits =
            (its_turn & (vec_bits)(modulus(below) <= SMOOTHER * modulus(above))) |
            (vec_bits)(SMOOTHER * modulus(below) < modulus(above));
        const vec_bits has_below = (vec_bits)(down < INFINITY);
        const vec_bits has_above = (vec_bits)(up < INFINITY);
        const vec_bits downwards = has_below & (suits | ~has_above);
        known[n] = has_below | has_above;
        terms[n] = SELECT(known[n], SELECT(downwards, below, above) * product, splat(0.0));
        product *= SELECT(downwards, down, -up);
        back += SELECT(downwards, splat(1.0), splat(0.0));
    }
}

/* Of f over the interval and its two neighbours. */
INLINE vec range_near(const double *f)
{
    vec least = load(f - 1);
    vec most = least;
    UNROLLED (row, 3) {
        const vec value = load(f + row);
        least = SELECT(value < least, value, least);
        most = SELECT(value > most, value, most);
    }
    return most - least;
}

/* A difference may overflow where rows are very close. Its pair then never is the smallest. */
void KERNEL(midpoints)(const local_rows *rows, double *rises, double *doubts)
{
    const size_t whole = (rows->intervals + LANES - 1) / LANES * LANES;
    differences d;
    differences_fill(&d, rows, whole + LOCAL_ROWS - RUN_LENGTH);
    for (size_t i = 0; i < whole; i += LANES) {
        vec terms[LOCAL_DEGREE + 1];
        vec_bits known[LOCAL_DEGREE + 1];
        newton_terms(&d, rows->x, i + LOCAL_REACH, terms, known);
        vec sum = terms[2] + terms[3];
        const vec least = modulus(terms[2]) + modulus(terms[3]);
        const vec range = range_near(rows->f + i + LOCAL_REACH);
        vec rise = splat(0.0);
        vec doubt = SELECT(least < range, least, range);
        for (size_t n = 4; n < LOCAL_DEGREE; n += 2) {
            const vec pair = modulus(terms[n]) + modulus(terms[n + 1]);
            const vec_bits is_smallest = known[n] & (vec_bits)(pair < doubt);
            sum += terms[n] + terms[n + 1];
            rise = SELECT(is_smallest, sum, rise);
            doubt = SELECT(is_smallest, pair, doubt);
        }
        store_within(rises, i, rows->intervals, rise);
        store_within(doubts, i, rows->intervals, doubt);
    }
}
