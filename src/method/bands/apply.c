/* An execution of log bands, in three phases over memory: spread each band of columns and transform
 * it down; for each row of the FFTs, make every band of rows from every band of columns;
 * transform each band of rows up, and gather. */
#include "method/bands/plan.h"

#include "method/convoys.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

/* The middle phase's share of a group's time, roughly. The first and the last share the rest. */
static const double ROWS_SHARE = 0.2;

typedef struct {
    const bands_plan *plan;
    double *data; /* the FFTs of each vector, plan->doubles apart */
    size_t vectors;
    thread_scratch scratch;
} group_job;

/* A thread's doubles. For one row it holds the modes, their factors and a transform's result. */
static size_t scratch_doubles(const bands_plan *plan, size_t group)
{
    size_t doubles = placing_scratch(group);
    for (size_t b = 0; b < plan->design.bands; b++) {
        const long_fft *fft = plan->bands[b].fft;
        if (fft)
            doubles = size_max(doubles,
                               size_max(long_fft_scratch(fft), 3 * plan->modes + 2 * fft->columns));
    }
    return doubles;
}

void bands_factors(const bands_plan *plan, size_t row, double *factors)
{
    const double offset = ((double)row + 0.25) / (double)plan->design.rows;
    for (size_t b = 0; b < plan->design.bands; b++) {
        const band_design *d = plan->design.band + b;
        if (d->size.columns > 0)
            plan->sum->simd->band_factors(window_beta(d->window), offset - (double)d->size.reach,
                                          M_PI * (double)d->window.width / (double)d->size.columns,
                                          2 * d->size.reach,
                                          factors + plan->bands[b].zero - d->size.reach);
    }
}

/* Lists the products of a profile and a band of columns that add up to band j of rows, with the
 * widest first. Returns how many there are. */
static size_t list_products(const bands_plan *plan, size_t j, size_t row, const double *modes,
                            mode_product *products)
{
    size_t count = 0;
    for (size_t i = 0; i < plan->design.bands && i + j < plan->design.profiles; i++) {
        const profile *p = plan->profiles + i + j;
        if (p->fft && plan->columns[i].fft)
            products[count++] =
                (mode_product){profile_zero(p, row), modes + 2 * plan->bands[i].zero, p->reach};
    }
    return count;
}

static void convolve_row(const void *context, size_t row, size_t thread)
{
    const group_job *job = context;
    const bands_plan *plan = job->plan;
    const kernels *simd = plan->sum->simd;
    double *modes = scratch_of(job->scratch, thread);
    double *factors = modes + 2 * plan->modes;
    double *other = factors + plan->modes;
    if (plan->factors)
        factors = plan->factors + row * plan->modes;
    else
        bands_factors(plan, row, factors);

    for (size_t v = 0; v < job->vectors; v++) {
        double *data = job->data + v * plan->doubles;
        for (size_t i = 0; i < plan->design.bands; i++) {
            const band *b = plan->bands + i;
            if (!plan->columns[i].fft)
                continue;
            double *cells = long_fft_row(b->fft, data + b->data, row);
            short_fft_run(b->fft->along, cells, other, cells);
            simd->band_split(other, b->fft->columns, plan->design.band[i].size.reach,
                             factors + b->zero, modes + 2 * b->zero);
        }
        for (size_t j = 0; j < plan->design.bands; j++) {
            const band *b = plan->bands + j;
            if (!plan->rows[j].fft)
                continue;
            mode_product products[MOST_BANDS];
            const size_t count = list_products(plan, j, row, modes, products);
            simd->band_products(products, count, factors + b->zero, b->fft->columns, other);
            short_fft_run(b->fft->along, other, long_fft_row(b->fft, data + b->data, row), other);
        }
    }
}

/* A band's share of a phase over the points, by its cells and its points. */
static double band_share(const bands_plan *plan, const placing *p, size_t points_of_side)
{
    return 0.25 * (1.0 - ROWS_SHARE) *
           ((double)long_fft_doubles(p->fft) / (double)plan->doubles +
            (double)p->at.count / (double)points_of_side);
}

/* Adds what the profiles leave out: to each row, the pedestals times the totals of the bands. */
static void add_pedestals(const bands_plan *plan, const double *in, double *out)
{
    const band_census *census = &plan->design.census;
    double totals[MOST_BANDS];
    for (size_t i = 0; i < census->omega.bands; i++)
        totals[i] =
            plan->sum->simd->total(in + census->omega.edge[i + 1], census_count(&census->omega, i));
    for (size_t j = 0; j < census->r.bands; j++) {
        double sum = 0.0;
        double errors = 0.0;
        for (size_t i = 0; i < census->omega.bands; i++) {
            const dd next = dd_sum(sum, plan->profiles[i + j].pedestal * totals[i]);
            sum = next.hi;
            errors += next.lo;
        }
        for (size_t k = census->r.edge[j + 1]; k < census->r.edge[j]; k++)
            out[k] += sum + errors;
    }
}

static void add_group(const void *state, vector_set v, double *ffts, thread_scratch scratch)
{
    const bands_plan *plan = state;
    const band_census *census = &plan->design.census;
    for (size_t i = 0; i < plan->design.bands; i++) {
        const placing *p = plan->columns + i;
        double *data = ffts + plan->bands[i].data;
        if (!p->fft)
            continue;
        const vector_set part = {v.in + census->omega.edge[i + 1], v.in_stride, data, plan->doubles,
                                 v.count};
        placing_spread(p, part, scratch, band_share(plan, p, census->omega.edge[0]));
        for (size_t k = 0; k < v.count; k++)
            long_fft_down(p->fft, data + k * plan->doubles, p->fft->rows, scratch);
    }

    parallel_for_metered(plan->design.rows, scratch.threads, convolve_row,
                         &(group_job){plan, ffts, v.count, scratch}, ROWS_SHARE);

    for (size_t j = 0; j < plan->design.bands; j++) {
        const placing *p = plan->rows + j;
        double *data = ffts + plan->bands[j].data;
        if (!p->fft)
            continue;
        for (size_t k = 0; k < v.count; k++)
            long_fft_up(p->fft, data + k * plan->doubles, scratch);
        const vector_set part = {data, plan->doubles, v.out + census->r.edge[j + 1], v.out_stride,
                                 v.count};
        placing_gather(p, part, scratch, band_share(plan, p, census->r.edge[0]));
    }
    for (size_t k = 0; plan->has_pedestals && k < v.count && !call_cancelled(); k++)
        add_pedestals(plan, v.in + k * v.in_stride, v.out + k * v.out_stride);
}

hankel_status bands_apply(const void *state, vector_set v, int threads)
{
    const bands_plan *plan = state;
    const bands_design *d = &plan->design;
    const double a_vector = d->bands_cost / fmax((double)plan->sum->spec.vector_count, 1.0);
    const size_t group = size_min(d->group, v.count);
    const bool at_once = bands_groups_at_once(d, v.count);
    const int useful = parallel_worth(threads, a_vector * (double)(at_once ? v.count : group));
    const convoy_shape shape = {group, group * plan->doubles, scratch_doubles(plan, group),
                                at_once};

    const double share = d->bands_cost / (d->bands_cost + d->direct_cost);
    stage part;
    stage_open(&part, share);
    const hankel_status status = convoys_run(shape, add_group, plan, v, useful);
    stage_close(&part);
    if (status != HANKEL_OK)
        return status;

    for (const stored_block *b = plan->direct; b < plan->direct + plan->direct_count; b++) {
        const double entries = (double)b->omega.count * (double)b->r.count;
        vector_set own = v;
        own.in += b->omega.first - plan->sum->omega.first;
        own.out += b->r.first - plan->sum->r.first;
        stage_open(&part, (1.0 - share) * entries / plan->direct_entries);
        stored_block_add(b, own, threads);
        stage_close(&part);
    }
    return HANKEL_OK;
}
