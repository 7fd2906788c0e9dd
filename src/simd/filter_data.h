/* What the kernels need of the log rule's filter. src/table/rule/log makes it. */
#ifndef HANKEL_SIMD_FILTER_DATA_H
#define HANKEL_SIMD_FILTER_DATA_H

#include "numeric/dd.h"
#include "simd/runs.h"

/* ---- A filter that looks back: d samples below an output, its tap is the sum over m of
 * c_m kept_m^d. For each m, a running total of the samples stands for all of them. */

/* It takes the samples in groups of so many, and has as many terms. */
enum { GEOMETRIC_GROUP = SLAB_ROWS };

typedef struct {
    double into_totals[GEOMETRIC_GROUP][GEOMETRIC_GROUP]; /* kept_m^(GROUP - i), by i and m */
    double lost[GEOMETRIC_GROUP];                         /* 1 - kept_m^GROUP */
    double from_totals[GEOMETRIC_GROUP][GEOMETRIC_GROUP]; /* c_m kept_m^i, by m and i */
    double taps[2 * GEOMETRIC_GROUP];                     /* for d, at GROUP + d; 0 up to d = 0 */
} geometric_filter;

/* ---- The filter's spectrum */

/* Its factors at RUN_STEP frequencies tau. */
typedef struct {
    double tau[RUN_STEP];
    double size[RUN_STEP], turns[RUN_STEP];    /* one is exp(size + i pi turns), */
    double box_re[RUN_STEP], box_im[RUN_STEP]; /* and another this complex number */
} spectrum_run;

/* A ratio of gamma functions at large tau. Its size is power log tau + the series of `even` in
 * 1 / tau^2. Its turns are tau (log tau + slope) / pi + turns + the series of `odd`, over tau. */
enum { GAMMA_SERIES_TERMS = 12 };
typedef struct {
    double power, turns;
    dd slope;
    double even[GAMMA_SERIES_TERMS + 1], odd[GAMMA_SERIES_TERMS];
} gamma_series;

/* What undoes a window of that beta on the line Re p = q: s exp(beta - s) / beta, with
 * s^2 = beta^2 + (reach p)^2. With a reach of 0 there is no window. */
typedef struct {
    double beta, reach, q;
} window_undoing;

#endif
