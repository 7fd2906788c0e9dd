/* A profile's samples lie a cell apart in s = log z, over two lengths of its FFT. The blocks see
 * s from pad / 2 to 2 log 2 + pad / 2, where z is `top`. Each taper is centred on an end of the two
 * lengths; what lies outside comes back in at the other end, negated, because the modes'
 * frequencies are shifted by a quarter (band_fft.h). */
#include "method/bands/plan.h"

#include "bessel/points.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

/* Cells in one piece of work, of some 20 microseconds. */
enum { PIECE_CELLS = 16 * RUN_LENGTH };

/* Nanoseconds for a cell's two samples, or for its part in the rows' transforms. */
static const double CELL_NANOSECONDS = 5.0;

/* Profiles below this order have a pedestal if they end below this argument. All others stay within
 * 0.7 of zero, and these within 0.6 of their pedestal. */
static const double PEDESTAL_ORDERS = 1.0;
static const double PEDESTAL_ARGUMENTS = 5.0;

typedef struct {
    const profile *p;
    const bessel *j;
    dd first;           /* z at sample 0 */
    dd step;            /* in log z */
    argument_run steps; /* exp(i step) */
    ptrdiff_t half;     /* of a taper, in samples */
    const double *rise; /* rise[i] goes from 0 to 1 as i goes from -half to half */
    const double *norm; /* one over the length, for each mode of a row */
    thread_scratch scratch;
} profile_job;

/* The running sum of exp(decay (sqrt(1 - x^2) - 1)), whose spectrum is as narrow as a Kaiser-Bessel
 * window's. `rise` points at the middle. */
static void fill_taper(double decay, ptrdiff_t half, double *rise)
{
    dd sum = dd_of(0.0);
    for (ptrdiff_t i = -half; i <= 0; i++) {
        const double x = ((double)i - 0.5) / ((double)half + 0.5);
        sum = dd_add_double(sum, exp(-decay * x * x / (1.0 + sqrt(fmax(1.0 - x * x, 0.0)))));
        rise[i] = sum.hi;
    }
    for (ptrdiff_t i = -half; i <= 0; i++) {
        rise[i] *= 0.5 / sum.hi;
        rise[-i] = 1.0 - rise[i];
    }
}

static void fill_steps(profile_job *job)
{
    point_run *x = &job->steps.x;
    const dd ratio = dd_exp(job->step);
    dd power = dd_of(1.0);
    x->count = size_min(RUN_LENGTH, job->p->fft->length);
    for (size_t i = 0; i < RUN_LENGTH; i++) {
        x->hi[i] = power.hi;
        x->lo[i] = power.lo;
        if (i + 1 < x->count)
            power = dd_mul(power, ratio);
    }
    bessel_kernels(job->j)->prepare(&job->steps);
}

/* J_nu less the pedestal at a run of samples, from number `first` on. */
static void evaluate(const profile_job *job, ptrdiff_t first, double *values)
{
    const dd z = dd_mul(job->first, dd_exp(dd_mul_double(job->step, (double)first)));
    bessel_kernels(job->j)->bessel(bessel_data(job->j), z, &job->steps, values);
    for (size_t i = 0; job->p->pedestal != 0.0 && i < job->steps.x.count; i++)
        values[i] -= job->p->pedestal;
}

/* As `evaluate`, with the tapers, for `count` samples that lie within one of the two lengths. */
static void sample(const profile_job *job, ptrdiff_t first, size_t count, double *values)
{
    const ptrdiff_t period = 2 * (ptrdiff_t)job->p->fft->length;
    evaluate(job, first, values);
    const bool rises = first <= job->half;
    if (!rises && first + (ptrdiff_t)count <= period - job->half)
        return;
    double outside[RUN_LENGTH];
    evaluate(job, rises ? first + period : first - period, outside);
    for (size_t i = 0; i < count; i++) {
        const ptrdiff_t depth = rises ? first + (ptrdiff_t)i : period - (first + (ptrdiff_t)i);
        if (depth <= job->half)
            values[i] = job->rise[depth] * values[i] - job->rise[-depth] * outside[i];
    }
}

static void sample_piece(const void *context, size_t piece, size_t thread)
{
    (void)thread;
    const profile_job *job = context;
    const long_fft *fft = job->p->fft;
    const size_t end = size_min((piece + 1) * PIECE_CELLS, fft->length);
    for (size_t first = piece * PIECE_CELLS; first < end; first += RUN_LENGTH) {
        const size_t count = size_min(RUN_LENGTH, end - first);
        double cells[RUN_LENGTH], beyond[RUN_LENGTH];
        sample(job, (ptrdiff_t)first, count, cells);
        sample(job, (ptrdiff_t)(first + fft->length), count, beyond);
        band_fft_put(fft, job->p->data, first, count, cells, beyond);
    }
}

static void transform_row(const void *context, size_t row, size_t thread)
{
    const profile_job *job = context;
    const profile *p = job->p;
    double *modes = scratch_of(job->scratch, thread);
    double *cells = long_fft_row(p->fft, p->data, row);
    short_fft_run(p->fft->along, cells, modes, cells);
    bessel_kernels(job->j)->band_split(modes, p->fft->columns, p->reach, job->norm,
                                       profile_zero(p, row));
}

/* Halfway between J_nu at the ends of the two octaves. */
static double pedestal_of(const bessel *j, dd top)
{
    if (bessel_data(j)->order >= PEDESTAL_ORDERS || top.hi > PEDESTAL_ARGUMENTS)
        return 0.0;
    const double ends[] = {0.25, 1.0};
    const points x = points_listed(ends, NULL, 2);
    argument_run run;
    double values[RUN_LENGTH];
    points_read_run(&x, 0, &run.x);
    bessel_kernels(j)->prepare(&run);
    bessel_kernels(j)->bessel(bessel_data(j), top, &run, values);
    return 0.5 * (values[0] + values[1]);
}

bool profile_fill(profile *p, const bessel *j, dd top, double pad, double decay, int threads)
{
    const long_fft *fft = p->fft;
    p->pedestal = pedestal_of(j, top);
    profile_job job = {.p = p, .j = j};
    job.first = dd_mul(dd_scale(top, 0.25), dd_exp(dd_of(-0.5 * pad)));
    job.step = dd_div_double(band_fft_period(pad), (double)fft->length);
    job.half = (ptrdiff_t)(0.5 * pad / job.step.hi);
    fill_steps(&job);

    threads = parallel_worth(threads, CELL_NANOSECONDS * (double)fft->length);
    const size_t stride = long_fft_scratch(fft);
    const size_t own = (size_t)threads * stride;
    double *memory = memory_doubles(own + 2 * p->reach + 2 * (size_t)job.half + 1);
    if (!memory)
        return false;
    job.scratch = (thread_scratch){memory, stride, threads};
    for (size_t i = 0; i < 2 * p->reach; i++)
        memory[own + i] = 1.0 / (double)fft->length;
    job.norm = memory + own + p->reach;
    double *rise = memory + own + 2 * p->reach + job.half;
    fill_taper(decay, job.half, rise);
    job.rise = rise;

    parallel_for_metered(size_blocks(fft->length, PIECE_CELLS), threads, sample_piece, &job, 0.5);
    long_fft_down(fft, p->data, fft->rows, job.scratch);
    parallel_for_metered(fft->rows, threads, transform_row, &job, 0.5);
    memory_free(memory);
    return true;
}
