/* A folded corner's coefficients on their way to the FFT. */
#include "simd/kernels/elementary.h"
#include "simd/kernels/set.h"

/* The cache line more keeps the arrays from competing for the same cache sets. */
enum { PITCH = RUN_LENGTH + 2 * MOST_RADIUS + RUN_STEP + 8 };

typedef struct {
    _Alignas(64) double x[MOST_POWERS + 1][PITCH];
    _Alignas(64) double gain[MOST_POWERS][PITCH]; /* of each running sum */
} column_weights;

INLINE void weigh_columns(const fold_filter *f, size_t powers, size_t filters, const fold_run *run,
                          column_weights *w)
{
    const size_t length = run->count + 2 * f->halo;
    for (size_t i = 0; i < length; i += LANES) {
        const vec root = inverse_root(load(run->omega + i));
        const vec y = (root * f->least_omega) * root;
        vec x[MOST_POWERS + 1];
        x[0] = root * load(run->c + i);
        store(w->x[0] + i, x[0]);
        UNROLLED (m, powers) {
            x[m + 1] = x[m] * y;
            if (m < filters)
                store(w->x[m + 1] + i, x[m + 1]);
        }
        UNROLLED (p, powers) {
            vec gain = x[powers] * f->feed[p][powers - 1];
            UNROLLED (m, powers - 1) {
                if (m >= p)
                    gain = mul_add(x[m + 1], splat(f->feed[p][m]), gain);
            }
            store(w->gain[p] + i, gain);
        }
    }
    for (size_t m = 0; m <= filters; m++) { /* the last bundle of modes reads this far */
        EACH (u)
            store(w->x[m] + length + u * LANES, splat(0.0));
    }
}

/* Writes s_0 to out[count - 1] and on down to out[0]. `w` may be NULL, for no columns. */
INLINE void run_sums(size_t powers, const column_weights *w, size_t halo, size_t count,
                     double *sums, double *out)
{
    double s[MOST_POWERS];
    UNROLLED (p, powers)
        s[p] = sums[p];
    for (size_t i = count; i-- > 0;) {
        out[i] = s[0];
        UNROLLED (p, powers) {
            if (p + 1 < powers)
                s[p] += w ? s[p + 1] + w->gain[p][halo + i] : s[p + 1];
            else if (w)
                s[p] += w->gain[p][halo + i];
            KEEP_SCALAR(s[p]);
        }
    }
    UNROLLED (p, powers)
        sums[p] = s[p];
}

/* The small parts are added first. */
static void add_filters(const fold_filter *f, size_t filters, const column_weights *w, size_t count,
                        term_run *modes)
{
    for (size_t i = 0; i < count; i += BUNDLE_POINTS) {
        vec re[BUNDLE] = {0};
        vec im[BUNDLE] = {0};
        for (size_t m = filters; m > 0; m--) {
            const double *x = w->x[m] + f->halo + i + f->radius[m - 1];
            for (size_t k = 0; k <= 2 * f->radius[m - 1]; k++, x--) {
                const vec tap_re = splat(f->taps[m - 1][k][0]);
                const vec tap_im = splat(f->taps[m - 1][k][1]);
                EACH (u) {
                    vec value = load(x + u * LANES);
                    KEEP_IN_REGISTER(value);
                    re[u] = mul_add(value, tap_re, re[u]);
                    im[u] = mul_add(value, tap_im, im[u]);
                }
            }
        }
        EACH (u) {
            const size_t k = i + u * LANES;
            const vec small = re[u] + load_within(modes->term[0], k, count);
            store(modes->term[0] + k, load(w->x[0] + f->halo + k) + small);
            store(modes->term[1] + k, im[u]);
        }
    }
}

/* With the count of powers a constant, the running sums stay in registers. */
#define FOR_POWERS(count, statement)                                                               \
    _Static_assert(MOST_POWERS == 12, "each count has a case");                                    \
    switch (count) {                                                                               \
    case 2:                                                                                        \
        statement(2);                                                                              \
        break;                                                                                     \
    case 4:                                                                                        \
        statement(4);                                                                              \
        break;                                                                                     \
    case 6:                                                                                        \
        statement(6);                                                                              \
        break;                                                                                     \
    case 8:                                                                                        \
        statement(8);                                                                              \
        break;                                                                                     \
    case 10:                                                                                       \
        statement(10);                                                                             \
        break;                                                                                     \
    default:                                                                                       \
        statement(12);                                                                             \
    }

void KERNEL(fold)(const fold_filter *f, const fold_run *run, double *sums, term_run *modes)
{
    size_t filters = f->filters;
    while (filters > 0 && run->omega[0] >= f->filters_end[filters - 1])
        filters--;
    size_t needed = f->powers;
    while (needed > 2 && needed - 2 >= filters && run->omega[0] >= f->powers_end[needed - 2])
        needed -= 2;

    column_weights w;
#define WEIGH_AND_SUM(powers)                                                                      \
    weigh_columns(f, powers, filters, run, &w);                                                    \
    run_sums(powers, &w, f->halo, run->count, sums, modes->term[0])
    FOR_POWERS(needed, WEIGH_AND_SUM)
    add_filters(f, filters, &w, run->count, modes);
}

void KERNEL(fold_fade)(const fold_filter *f, size_t count, double *sums, double *out)
{
#define SUM_ALONE(powers) run_sums(powers, NULL, 0, count, sums, out)
    FOR_POWERS(f->powers, SUM_ALONE)
}
