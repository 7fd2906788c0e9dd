/* The costs of log bands, apart from their FFTs. */
#include "calibrate/calibrate.h"

#include "method/bands/plan.h"
#include "numeric/memory.h"

#include <stdlib.h>

enum {
    WIDTH = 16,
    FEW = 1 << 11,         /* points whose windows stay in the second cache */
    MANY = 1 << 20,        /* points whose windows fit no cache */
    FRESH_BYTES = 1 << 26, /* so many that malloc gives them back to the system each time */
    PRODUCTS = 8,
    REACH = 512,
    PROFILE_CELLS = 1 << 14,
    SMALL_SUM = 500
};

static const double PAD = 0.1;

/* ---- The points of one band */

typedef struct {
    placing blank, ready;
    band_storage storage;
    double *values, *cells, *scratch;
} points_trial;

static void prepare(void *context)
{
    points_trial *t = context;
    placing_empty(&t->ready);
    t->ready = t->blank;
    needed(placing_prepare(&t->ready, t->storage, 1) ? t : NULL);
}

static void spread_and_gather(void *context)
{
    const points_trial *t = context;
    const thread_scratch scratch = {t->scratch, 0, 1};
    placing_spread(&t->ready, (vector_set){t->values, 0, t->cells, 0, 1}, scratch, 0.0);
    placing_gather(&t->ready, (vector_set){t->cells, 0, t->values, 0, 1}, scratch, 0.0);
}

/* For one point on one side, of `count` that have a cell each. */
static double point_time(const kernels *simd, size_t count, band_storage storage)
{
    plan_cache cache = {0};
    log_table logs;
    placing_logs(&logs, PAD);
    const size_t rows = band_fft_rows((double)count);
    const long_fft *fft = needed((void *)band_fft_cached(&cache, rows, count / rows, simd));
    const dd step = dd_of(1.0 / (double)count);
    points_trial t = {{points_even(step, dd_of((double)count), count, simd), dd_of(1.0), PAD, &logs,
                       fft, .w = needed((void *)window_cached(&cache, (window_shape){2.0, WIDTH}))},
                      .storage = storage,
                      ramp(count, 0.0, 0.0),
                      ramp(long_fft_doubles(fft), 0.0, 0.0),
                      ramp(placing_scratch(1), 0.0, 0.0)};
    prepare(&t);
    const double time = least_time(spread_and_gather, &t) / (2.0 * (double)count);
    placing_empty(&t.ready);
    free(t.values);
    free(t.cells);
    free(t.scratch);
    cache_empty(&cache);
    return time;
}

/* Each kind of storage spares an execution one more step. */
static void measure_points(const kernels *simd)
{
    const double placing_too = point_time(simd, FEW, STORE_NOTHING);
    const double windows_too = point_time(simd, FEW, STORE_PLACES);
    const double use = point_time(simd, FEW, STORE_WINDOWS);
    REPORT(COST_PLACE, placing_too - windows_too);
    REPORT(COST_WINDOW, (windows_too - use) / WIDTH);
    REPORT(COST_USE, use / WIDTH);
    REPORT(COST_STORED_BYTE, (point_time(simd, MANY, STORE_WINDOWS) - use) /
                                 (sizeof(uint32_t) + WIDTH * sizeof(double)));
}

/* ---- The modes */

typedef struct {
    const kernels *simd;
    mode_product products[PRODUCTS];
    const double *factors;
    double *out;
} modes_trial;

static void multiply(void *context)
{
    const modes_trial *t = context;
    t->simd->band_products(t->products, PRODUCTS, t->factors, 2 * REACH, t->out);
}

static void measure_products(const kernels *simd)
{
    const size_t doubles = 4 * REACH; /* of one set of modes */
    double *modes = ramp((2 * PRODUCTS + 1) * doubles, 0.0, 0.0);
    double *zero = modes + doubles / 2;
    modes_trial t = {simd, .factors = zero, .out = modes + 2 * PRODUCTS * doubles};
    for (size_t i = 0; i < PRODUCTS; i++)
        t.products[i] = (mode_product){zero + 2 * i * doubles, zero + (2 * i + 1) * doubles, REACH};
    REPORT(COST_MODE_PRODUCT, least_time(multiply, &t) / (PRODUCTS * 2 * REACH));
    free(modes);
}

/* ---- Planning */

typedef struct {
    profile p;
    const bessel *j;
} profile_trial;

static void fill_profile(void *context)
{
    profile_trial *t = context;
    needed(profile_fill(&t->p, t->j, dd_of(PROFILE_CELLS), PAD, 30.0, 1) ? t : NULL);
}

static void measure_profile(const bessel *j)
{
    plan_cache cache = {0};
    const long_fft *fft =
        needed((void *)band_fft_cached(&cache, 1, PROFILE_CELLS, bessel_kernels(j)));
    profile_trial t = {{fft, PROFILE_CELLS / 2, .data = ramp(long_fft_doubles(fft), 0.0, 0.0)}, j};
    const double sampling = least_time(fill_profile, &t) - fft_time(*fft, bessel_kernels(j));
    REPORT(COST_SAMPLE, sampling / (2 * PROFILE_CELLS));
    free(t.p.data);
    cache_empty(&cache);
}

/* Writes to each page of 4 KiB. */
static void touch_fresh_memory(void *context)
{
    (void)context;
    volatile char *bytes = needed(memory_array(FRESH_BYTES, 1));
    for (size_t i = 0; i < FRESH_BYTES; i += 4096)
        bytes[i] = 1;
    free((void *)bytes);
}

void measure_bands(const bessel *j)
{
    measure_points(bessel_kernels(j));
    measure_products(bessel_kernels(j));
    measure_profile(j);
    REPORT(COST_FRESH_BYTE, least_time(touch_fresh_memory, NULL) / FRESH_BYTES);
    REPORT(COST_BANDS_PLAN, planning_time(&method_bands, j, SMALL_SUM));
}
