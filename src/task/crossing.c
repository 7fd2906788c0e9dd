/* Makes the Bessel grids, and multiplies by the matrix between them. */
#include "task/crossing.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/scaled.h"

#include <string.h>

/* ---- The grids */

double grid_edge_above(const grid_spec *spec)
{
    return M_PI * ((double)spec->size + 1.0 + grid_bessel_order(spec) / 2.0);
}

/* Writes J_mu(factor x) for the run of points x that starts at `first`. */
static void read_values(const bessel *j, dd factor, const points *x, size_t first, double *out)
{
    argument_run run;
    _Alignas(64) double values[RUN_LENGTH];
    points_read_run(x, first, &run.x);
    bessel_kernels(j)->prepare(&run);
    bessel_kernels(j)->bessel(bessel_data(j), factor, &run, values);
    memcpy(out, values, run.x.count * sizeof *out);
}

bool grid_pair_create(grid_pair *grids, const grid_spec *spec)
{
    *grids = (grid_pair){.spec = *spec};
    bessel *j = bessel_create(grid_bessel_order(spec), kernels_select());
    grids->k = grids->r = grids->owned[0] = j ? roots_create(j) : NULL;
    if (grids->r && spec->is_insulated)
        grids->k = grids->owned[1] = roots_of_slope(grids->r, spec->order, spec->size + 1);
    if (grids->k)
        grids->edge = roots_at(grids->k, spec->size);
    if (grids->k && spec->is_insulated && spec->order.nu > 0.0) {
        const points wall = points_listed(&(double){1.0}, NULL, 1);
        read_values(j, roots_at(grids->k, 0), &wall, 0, &grids->wall_value);
    }
    bessel_destroy(j);
    return grids->k != NULL;
}

void grid_pair_destroy(grid_pair *grids)
{
    roots_destroy(grids->owned[0]);
    roots_destroy(grids->owned[1]);
}

points grid_points(const grid_pair *grids, bool in_k, dd factor)
{
    return points_roots(in_k ? grids->k : grids->r, factor, grids->spec.size, kernels_select());
}

/* Those roots over S. */
static points unit_points(const grid_pair *grids, bool in_k)
{
    return grid_points(grids, in_k, dd_div(dd_of(1.0), grids->edge));
}

void grid_weights(const grid_pair *grids, bool in_k, size_t first, size_t count, double *weights)
{
    roots_slopes(in_k ? grids->k : grids->r, first, count, weights);
    for (size_t i = 0; i < count; i++)
        weights[i] = 2.0 / (grids->edge.hi * weights[i] * weights[i]);
}

/* Near 0, J_alpha(a) is (a / 2)^alpha / Gamma(alpha + 1). */
wide grid_first_power(const grid_pair *grids)
{
    const mode_order order = grids->spec.order;
    const dd root = order.nu > 0.0 ? roots_at(grids->k, 0) : dd_of(2.0);
    const wide power = wide_pow(wide_of_dd(dd_div(root, grids->edge)), dd_of(order.alpha));
    return order.nu > 0.0 ? wide_div(power, wide_of(grids->wall_value))
                          : wide_mul(power, wide_gamma(dd_sum(order.alpha, 1.0)));
}

/* ---- Planning a crossing */

sum_spec crossing_sum_spec(const hankel_problem *problem, const grid_spec *spec, bool from_k)
{
    sum_spec sum = engine_spec(problem, spec->is_insulated ? PATTERN_ROOTS : PATTERN_DHT);
    sum.order = sum.roots_order = grid_bessel_order(spec);
    sum.vector_count = memory_group(problem->columns, spec->size);
    sum.sources = spec->size - (spec->is_insulated && from_k);
    sum.targets = spec->size - (spec->is_insulated && !from_k);
    sum.most_argument = grid_edge_above(spec);
    return sum;
}

double crossing_memory(const grid_spec *spec, const sum_spec *sum, hankel_method wanted)
{
    /* The first mode is a vector, and a near root of the slope takes three doubles. */
    const double vectors = spec->is_insulated ? 5.0 : 1.0;
    return engine_memory(sum, wanted) + vectors * (double)spec->size * sizeof(double);
}

static hankel_status plan_fixed(crossing *c, const grid_spec *spec, const sum_spec *sum,
                                hankel_method wanted)
{
    const hankel_status status = engine_create(&c->sum, sum, wanted, NULL, NULL);
    if (status == HANKEL_OK) {
        const bessel_roots *roots = engine_sum(c->sum)->omega.roots;
        c->grids = (grid_pair){*spec, roots, roots, .edge = roots_at(roots, spec->size)};
    }
    return status;
}

/* J_mu(a_1 x) / J_mu(a_1) on the grid in r, which is x^mu if a_1 is 0. */
static void fill_first_mode(crossing *c)
{
    const grid_pair *grids = &c->grids;
    const points x = unit_points(grids, false);
    const power_law law = power_law_of(dd_of(grids->spec.order.alpha));
    for (size_t first = 0; first < x.count && !call_cancelled(); first += RUN_LENGTH) {
        const size_t count = size_min(RUN_LENGTH, x.count - first);
        double *mode = c->first_mode + first;
        if (grids->spec.order.nu > 0.0) {
            read_values(engine_sum(c->sum)->j, roots_at(grids->k, 0), &x, first, mode);
            x.simd->scale(mode, NULL, 1.0 / grids->wall_value, count, mode);
            continue;
        }
        double lo[RUN_LENGTH];
        points_read(&x, first, count, mode, lo);
        for (size_t i = 0; i < count; i++)
            mode[i] = power_law_plain(&law, (dd){mode[i], lo[i]});
    }
}

static hankel_status plan_insulated(crossing *c, const grid_spec *spec, const sum_spec *sum,
                                    hankel_method wanted)
{
    c->first_mode = memory_doubles(spec->size);
    if (!c->first_mode || !grid_pair_create(&c->grids, spec))
        return HANKEL_NO_MEMORY;
    points omega = grid_points(&c->grids, c->from_k, dd_of(1.0));
    points r = unit_points(&c->grids, !c->from_k);
    points *in_k = c->from_k ? &omega : &r;
    *in_k = points_slice(in_k, 1, spec->size - 1);
    const hankel_status status = engine_create(&c->sum, sum, wanted, &omega, &r);
    if (status == HANKEL_OK)
        fill_first_mode(c);
    return status;
}

hankel_status crossing_create(crossing *c, const grid_spec *spec, bool from_k, const sum_spec *sum,
                              hankel_method wanted)
{
    c->from_k = from_k;
    const hankel_status status =
        (spec->is_insulated ? plan_insulated : plan_fixed)(c, spec, sum, wanted);
    if (status != HANKEL_OK)
        return status;
    c->weights = memory_doubles(spec->size);
    if (!c->weights)
        return HANKEL_NO_MEMORY;
    for (size_t first = 0; first < spec->size && !call_cancelled(); first += CALL_POINTS)
        grid_weights(&c->grids, from_k, first, size_min(CALL_POINTS, spec->size - first),
                     c->weights + first);
    return call_cancelled() ? HANKEL_CANCELLED : HANKEL_OK;
}

void crossing_destroy(crossing *c)
{
    engine_destroy(c->sum);
    memory_free(c->weights);
    memory_free(c->first_mode);
    grid_pair_destroy(&c->grids);
}

/* ---- Products */

void crossing_weigh(const crossing *c, const double *x, double factor, double *weighted,
                    size_t vectors)
{
    const size_t size = c->grids.spec.size;
    for (size_t v = 0; v < vectors; v++)
        engine_sum(c->sum)->simd->scale(x + v * size, c->weights, factor, size,
                                        weighted + v * size);
}

/* The first mode's row times a vector, added with compensation. */
static double first_row_times(const crossing *c, const double *in)
{
    const kernels *simd = engine_sum(c->sum)->simd;
    const size_t size = c->grids.spec.size;
    dd total = dd_of(0.0);
    for (size_t first = 0; first < size; first += CALL_POINTS) {
        const size_t count = size_min(CALL_POINTS, size - first);
        double terms[CALL_POINTS];
        simd->scale(in + first, c->first_mode + first, 1.0, count, terms);
        total = dd_add_double(total, simd->total(terms, count));
    }
    return total.hi;
}

hankel_status crossing_sum(const crossing *c, const double *in, double *out, size_t vectors)
{
    if (!c->first_mode)
        return engine_apply(c->sum, in, out, vectors);
    const size_t size = c->grids.spec.size;
    memory_zero(out, vectors * size, engine_sum(c->sum)->spec.threads);
    const hankel_status status =
        engine_add(c->sum, (vector_set){in + c->from_k, size, out + !c->from_k, size, vectors});
    for (size_t first = 0; status == HANKEL_OK && first < vectors * size; first += size) {
        const double coefficient = in[first];
        for (size_t n = 0; c->from_k && n < size; n++)
            out[first + n] += coefficient * c->first_mode[n];
        if (!c->from_k)
            out[first] = first_row_times(c, in + first);
    }
    return status;
}

/* One vector of crossing_reference, behind an insulated wall. */
static hankel_status reference_of_one(const crossing *c, const double *in, const size_t *rows,
                                      size_t count, double *out)
{
    if (c->from_k) {
        const hankel_status status = engine_reference(c->sum, in + 1, 1, rows, count, out);
        for (size_t i = 0; status == HANKEL_OK && i < count; i++)
            out[i] += in[0] * c->first_mode[rows[i]];
        return status;
    }
    const size_t first = rows[0] == 0;
    if (first)
        out[0] = first_row_times(c, in);
    size_t *of_sum = memory_array(count, sizeof *of_sum);
    if (!of_sum)
        return HANKEL_NO_MEMORY;
    for (size_t i = first; i < count; i++)
        of_sum[i] = rows[i] - 1;
    const hankel_status status =
        engine_reference(c->sum, in, 1, of_sum + first, count - first, out + first);
    memory_free(of_sum);
    return status;
}

hankel_status crossing_reference(const crossing *c, const double *in, size_t vectors,
                                 const size_t *rows, size_t count, double *out)
{
    if (!c->first_mode)
        return engine_reference(c->sum, in, vectors, rows, count, out);
    hankel_status status = HANKEL_OK;
    for (size_t v = 0; status == HANKEL_OK && v < vectors; v++)
        status = reference_of_one(c, in + v * c->grids.spec.size, rows, count, out + v * count);
    return status;
}
