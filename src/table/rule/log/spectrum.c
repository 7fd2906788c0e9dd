/* The filter's Mellin transform along one line: the kernel's, times the box, over the window's. */
#include "numeric/call.h"
#include "numeric/complex_functions.h"
#include "numeric/dd_functions.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"
#include "table/rule/log/filter.h"

#include <string.h>

/* erfc is within 1e-18 of 0 or 2 where the real part of its argument's square exceeds this. */
#define ERFC_SETTLED 42.0

/* Roughly, for each frequency. */
#define SPECTRUM_NANOSECONDS 10.0

/* The kernel gamma_ratios takes runs from this frequency number on. */
enum { LEAST_SERIES_NUMBER = RUN_STEP };

typedef struct {
    const filter_sampling *how;
    double q;
    dd spacing;  /* of the frequencies */
    dd log_base; /* the kernel's transform is its ratio of gamma functions times base^(p - alpha) /
                    2 */
    dd a, b;     /* their arguments at tau = 0 */
    gamma_series far;
    double least_far; /* the tau from which that series holds */
    double *spectrum;
} line_job;

static line_job job_of(const radial_kernel *kernel, double q)
{
    return (line_job){
        .q = q,
        .log_base = dd_sub(DD_LN2, kernel->log_turn),
        .a = dd_scale(dd_sum(kernel->order, q), 0.5),
        .b = dd_add_double(dd_scale(dd_sum(kernel->order, -q), 0.5), kernel->excess + 1.0)};
}

static double log_factor_of(const line_job *job, const radial_kernel *kernel)
{
    return (job->q - kernel->excess) * job->log_base.hi - M_LN2;
}

double filter_log_mellin(const radial_kernel *kernel, double q, double tau)
{
    const line_job job = job_of(kernel, q);
    return log_factor_of(&job, kernel) + complex_rough_log_gamma(job.a.hi, 0.5 * tau) -
           complex_rough_log_gamma(job.b.hi, 0.5 * tau);
}

/* Takes the series from y = tau / 2 to tau, and adds the transform's other factors. */
static void set_series(line_job *job)
{
    _Static_assert(2 * GAMMA_SERIES_TERMS == GAMMA_RATIO_TERMS, "half are even, and half odd");
    double terms[GAMMA_RATIO_TERMS + 1];
    job->least_far = 2.0 * complex_gamma_ratio_series(job->a.hi, job->b.hi, terms);
    gamma_series *far = &job->far;
    far->power = dd_sub(job->a, job->b).hi;
    far->turns = 2.0 * dd_fraction(dd_scale(dd_add_double(dd_add(job->a, job->b), -1.0), 0.25));
    far->slope =
        dd_add_double(dd_add_double(dd_sub(job->log_base, DD_LN2), -1.0), -job->how->first);
    far->even[0] = log_factor_of(job, &job->how->w->kernel) - far->power * M_LN2;
    double factor = 1.0; /* (2 / i)^2n */
    for (size_t n = 0; n < GAMMA_SERIES_TERMS; n++) {
        far->odd[n] = -2.0 * M_1_PI * factor * terms[2 * n + 1];
        factor *= -4.0;
        far->even[n + 1] = factor * terms[2 * n + 2];
    }
}

/* As the kernel gamma_ratios, at any frequency, for the first `count` of a run. Phases are exact
 * until they have lost their whole turns, since a growing g magnifies their rounding. */
static void near_ratios(const line_job *job, size_t first, size_t count, spectrum_run *run)
{
    const dd slope = dd_mul(dd_add_double(job->log_base, -job->how->first), DD_INV_PI);
    dd log_y = dd_log(dd_mul_double(job->spacing, 0.5 * (double)size_max(first, 1)));
    for (size_t i = 0; i < RUN_STEP; i++) {
        const double m = (double)(first + i);
        const dd y = dd_mul_double(job->spacing, 0.5 * m);
        const double complex ratio =
            i < count ? complex_log_gamma_ratio(job->a, job->b, y, log_y) : 0.0;
        run->size[i] = creal(ratio) + log_factor_of(job, &job->how->w->kernel);
        run->turns[i] = M_1_PI * cimag(ratio) + 2.0 * dd_fraction(dd_mul(y, slope));
        log_y = m > 0.0 ? dd_add_double(log_y, log1p(1.0 / m)) : log_y;
    }
}

/* Sets twice the box, and returns how many of the run's values are not 0. */
static size_t set_box(const line_job *job, size_t first, spectrum_run *run)
{
    const filter *w = job->how->w;
    const double at_nyquist = 0.25 * (double)w->length;
    const double y = -job->q / filter_edge_width(w->step);
    const double settled = sqrt(ERFC_SETTLED + y * y), step = 1.0 / (FILTER_EDGE * at_nyquist);
    double x[RUN_STEP];
    for (int i = 0; i < RUN_STEP; i++) {
        x[i] = ((double)first - at_nyquist + i) * step;
        run->tau[i] = job->spacing.hi * ((double)first + i);
        run->box_re[i] = 2.0;
        run->box_im[i] = 0.0;
    }
    if (x[RUN_STEP - 1] > -settled && x[0] < settled)
        job->how->w->simd->erfc(x, y, run->box_re, run->box_im);
    size_t count = RUN_STEP;
    while (count > 0 && x[count - 1] >= settled)
        count--;
    return count;
}

static void fill_chunk(const void *context, size_t chunk, size_t thread)
{
    (void)thread;
    const line_job *job = context;
    const filter *w = job->how->w;
    const kernels *simd = job->how->w->simd;
    const window_undoing undoing = filter_undoing(w, job->how->under, job->q);
    const size_t end = size_min((chunk + 1) * FILTER_CHUNK, filter_frequencies(w));
    size_t m = chunk * FILTER_CHUNK;
    for (size_t count = RUN_STEP; count == RUN_STEP && m < end; m += count) {
        spectrum_run run;
        count = size_min(set_box(job, m, &run), end - m);
        if (count == 0)
            break;
        if (m >= LEAST_SERIES_NUMBER && run.tau[0] >= job->least_far)
            simd->gamma_ratios(&job->far, (double)m, job->spacing,
                               dd_log(dd_mul_double(job->spacing, (double)m + 0.5 * RUN_STEP)),
                               &run);
        else
            near_ratios(job, m, count, &run);
        double pairs[2 * RUN_STEP];
        simd->spectrum(&run, undoing, 2.0 / (double)w->length, pairs);
        memcpy(job->spectrum + 2 * m, pairs, 2 * count * sizeof *pairs);
    }
    memset(job->spectrum + 2 * m, 0, 2 * (end - m) * sizeof *job->spectrum);
}

void filter_spectrum(const filter_sampling *how, size_t line, double *spectrum)
{
    const filter *w = how->w;
    line_job job = job_of(&w->kernel, w->lines[line].q);
    job.how = how;
    job.spacing = dd_div(dd_scale(DD_PI, 4.0), dd_product(w->step, (double)w->length));
    job.spectrum = spectrum;
    set_series(&job);
    const size_t count = filter_frequencies(w);
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for(size_blocks(count, FILTER_CHUNK),
                 parallel_worth(how->threads, SPECTRUM_NANOSECONDS * (double)count), fill_chunk,
                 &job);
    parallel_drop_if_cancelled(dropped);
}
