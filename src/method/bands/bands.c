/* Log bands: a Bessel sum of any order as a convolution in log omega + log r. This file makes the
 * FFTs, windows and profiles that a design asks for. */
#include "method/bands/plan.h"
#include "numeric/call.h"
#include "numeric/memory.h"

/* The profiles' share of the time that planning takes. The points take the rest. */
static const double PROFILES_SHARE = 0.9;

static void destroy(void *state)
{
    bands_plan *plan = state;
    for (size_t b = 0; b < plan->design.bands; b++) {
        placing_empty(&plan->placings[0][b]);
        placing_empty(&plan->placings[1][b]);
    }
    for (size_t i = 0; i < plan->direct_count; i++)
        stored_block_destroy(plan->direct + i);
    cache_empty(&plan->cache);
    memory_free(plan->profile_data);
    memory_free(plan->factors);
    memory_free(plan);
}

static bool make_bands(bands_plan *plan)
{
    for (size_t b = 0; b < plan->design.bands; b++) {
        const band_fft_size size = plan->design.band[b].size;
        if (size.columns == 0)
            continue;
        const long_fft *fft =
            band_fft_cached(&plan->cache, plan->design.rows, size.columns, plan->sum->simd);
        if (!fft)
            return false;
        plan->bands[b] = (band){fft, plan->doubles, plan->modes + size.reach};
        plan->doubles += long_fft_doubles(fft);
        plan->modes += 2 * size.reach;
    }
    return true;
}

static bool place_side(bands_plan *plan, const band_side *s, const points *all, placing *placings)
{
    const dd inverse_top = dd_div(dd_of(1.0), s->top);
    for (size_t b = 0; b < plan->design.bands; b++) {
        if (census_count(s, b) == 0)
            continue;
        placing *p = placings + b;
        *p = (placing){.at = points_slice(all, s->edge[b + 1], census_count(s, b)),
                       .scale = dd_ldexp(inverse_top, (int)b + 1),
                       .pad = plan->design.pad,
                       .logs = &plan->logs,
                       .fft = plan->bands[b].fft,
                       .w = window_cached(&plan->cache, plan->design.band[b].window)};
        if (!p->w || !placing_prepare(p, plan->design.storage, plan->sum->spec.threads))
            return false;
    }
    return true;
}

static bool place_points(bands_plan *plan)
{
    const band_census *census = &plan->design.census;
    placing_logs(&plan->logs, plan->design.pad);
    plan->columns = plan->placings[0];
    plan->rows = plan->placings[census->symmetric ? 0 : 1];
    return place_side(plan, &census->omega, &plan->sum->omega, plan->placings[0]) &&
           (census->symmetric || place_side(plan, &census->r, &plan->sum->r, plan->placings[1]));
}

static bool store_factors(bands_plan *plan)
{
    if (plan->design.storage != STORE_WINDOWS)
        return true;
    plan->factors = memory_doubles(plan->design.rows * plan->modes);
    for (size_t row = 0; plan->factors && row < plan->design.rows && !call_cancelled(); row++)
        bands_factors(plan, row, plan->factors + row * plan->modes);
    return plan->factors != NULL;
}

/* The profiles share one array, which is large enough for huge pages. */
static bool make_profiles(bands_plan *plan)
{
    const bands_design *d = &plan->design;
    size_t doubles = 0;
    for (size_t m = 0; m < d->profiles; m++) {
        profile *p = plan->profiles + m;
        if (d->profile[m].size.columns == 0)
            continue;
        p->fft =
            band_fft_cached(&plan->cache, d->rows, d->profile[m].size.columns, plan->sum->simd);
        p->reach = d->profile[m].size.reach;
        if (!p->fft)
            return false;
        doubles += long_fft_doubles(p->fft);
    }
    double *data = plan->profile_data = memory_doubles(doubles);
    bool made = data != NULL;
    for (size_t m = 0; made && m < d->profiles; m++) {
        profile *p = plan->profiles + m;
        if (!p->fft)
            continue;
        p->data = data;
        data += long_fft_doubles(p->fft);
        stage one;
        stage_open(&one, PROFILES_SHARE * (double)long_fft_doubles(p->fft) / (double)doubles);
        made = profile_fill(p, plan->sum->j, dd_ldexp(plan->design.census.top, -(int)m), d->pad,
                            d->profile[m].decay, plan->sum->spec.threads);
        stage_close(&one);
        plan->has_pedestals |= p->pedestal != 0.0;
    }
    return made;
}

static bool make_direct(bands_plan *plan)
{
    const bessel_sum *sum = plan->sum;
    direct_block blocks[MOST_DIRECT_BLOCKS];
    plan->direct_count = census_direct(&plan->design.census, plan->design.first, blocks);
    for (size_t i = 0; i < plan->direct_count; i++) {
        const direct_block *b = blocks + i;
        plan->direct_entries += (double)b->columns * (double)b->rows;
        const points omega = points_slice(&sum->omega, b->first_column, b->columns);
        const points r = points_slice(&sum->r, b->first_row, b->rows);
        const double bytes = plan->design.stores_direct ? matrix_bytes(b->rows, b->columns) : 0.0;
        if (!stored_block_create(plan->direct + i, sum->j, &omega, &r, bytes, sum->spec.threads))
            return false;
    }
    return true;
}

static cost_range estimate(const bessel_sum *sum)
{
    (void)sum;
    return (cost_range){COST_BANDS_PLAN, INFINITY};
}

/* Leaves no state if the points have no design. */
static hankel_status draft(const bessel_sum *sum, void **state, double *cost)
{
    band_census census;
    bands_design design;
    *cost = INFINITY;
    if (!census_take(&census, sum) || !bands_design_for(&design, &census, &sum->spec))
        return HANKEL_OK;
    bands_plan *plan = *state = memory_zeroed(1, sizeof *plan);
    if (!plan)
        return HANKEL_NO_MEMORY;
    plan->sum = sum;
    plan->design = design;
    *cost = design.cost;
    return HANKEL_OK;
}

static hankel_status create(const bessel_sum *sum, void **state)
{
    bands_plan *plan = *state;
    if (!plan)
        return HANKEL_UNSUPPORTED;
    bands_keep_values(&plan->design, &sum->spec);
    const bool made = make_bands(plan) && make_profiles(plan) && place_points(plan) &&
                      store_factors(plan) && make_direct(plan);
    return call_cancelled() ? HANKEL_CANCELLED : made ? HANKEL_OK : HANKEL_NO_MEMORY;
}

static double stored(const void *state)
{
    return ((const bands_plan *)state)->design.stored;
}

static void explain(const void *state, explanation *text)
{
    static const char *const STORAGE[] = {"nothing", "places", "windows"};
    const bands_plan *plan = state;
    const bands_design *d = &plan->design;
    explain_algorithm(text, "bands");
    /* To the user this is multilevel, so it has the keys of the corners too. The first block of
     * bands stands for the largest corner. */
    explain_count(text, "levels", 0);
    explain_count(text, "corners", 0);
    explain_count(text, "panels", 0);
    explain_count(text, "leaves", plan->direct_count);
    explain_count(text, "leaf_entries", (size_t)plan->direct_entries);
    explain_number(text, "corner_least_z", ldexp(d->census.top.hi, -(int)d->first - 2));
    explain_count(text, "corner_terms", 1);
    explain_count(text, "corner_fft_length", plan->bands[0].fft->length);
    explain_number(text, "corner_sigma", d->band[0].window.sigma);
    explain_count(text, "corner_gather_width", d->band[0].window.width);
    explain_count(text, "corner_spread_width", d->band[0].window.width);
    explain_count(text, "bands", d->bands);
    explain_number(text, "band_pad", d->pad);
    explain_count(text, "band_cells", (size_t)bands_cells(d));
    explain_word(text, "band_storage", STORAGE[d->storage]);
}

const method method_bands = {.id = HANKEL_MULTILEVEL,
                             .floor = SUM_ERROR_FLOOR,
                             .memory = bands_memory,
                             .estimate = estimate,
                             .draft = draft,
                             .create = create,
                             .apply = bands_apply,
                             .stored = stored,
                             .explain = explain,
                             .destroy = destroy};
