/* Makes a far corner from its design. */
#include "method/corners/corner.h"

#include "numeric/call.h"
#include "numeric/memory.h"

static bool make_fold(corner *c, double least_omega, const expansion *roots)
{
    const fold_shape *shape = &c->design.fold;
    c->filter = memory_array(1, sizeof *c->filter);
    c->fading = memory_doubles(shape->fade);
    if (!c->filter || !c->fading)
        return false;
    fold_filter_init(c->filter, shape, bessel_data(c->j)->order, least_omega, c->omega.scale.hi,
                     roots);
    fold_fading(shape, c->fading);
    return true;
}

corner *corner_create(const corner_design *design, const region *b, const bessel *j,
                      plan_cache *cache)
{
    corner *c = call_cancelled() ? NULL : memory_zeroed(1, sizeof *c);
    if (!c)
        return NULL;
    c->design = *design;
    c->omega = b->omega.at;
    c->r = b->r.at;
    c->j = j;
    c->fft = long_fft_cached(cache, long_fft_shape(design->length), bessel_kernels(j));
    c->gather = window_cached(cache, design->gather);
    c->spread = design->spread.width ? window_cached(cache, design->spread) : NULL;
    if (!c->fft || !c->gather || (design->spread.width && !c->spread)) {
        memory_free(c);
        return NULL;
    }

    /* Mode q has the frequency centre + q step. */
    dd step = c->omega.scale;
    dd centre;
    const expansion *roots = NULL;
    if (c->spread) {
        c->modes = (cell_map){0.5 * (b->omega.least + b->omega.most),
                              dd_of(design_density(design->spread, b))};
        step = dd_div(dd_of(1.0), c->modes.density);
        centre = dd_of(c->modes.origin);
    } else {
        const dd index =
            dd_of((double)(c->omega.first + design->reach) - (double)design->fold.fade);
        centre = dd_mul(step, dd_add(index, c->omega.offset));
        roots = c->omega.roots ? roots_far_rule(c->omega.roots).far : NULL;
    }
    c->centre = dd_mul(centre, DD_INV_PI);
    c->cells.density = dd_mul(dd_mul(step, DD_INV_PI), dd_of(0.5 * (double)design->length));
    c->first_cell = (ptrdiff_t)(b->r.least * c->cells.density.hi);
    c->cell_count = (size_t)((ptrdiff_t)(b->r.most * c->cells.density.hi) - c->first_cell) + 1;
    if (!design->fold.powers) {
        terms_init(&c->terms, design->terms, b->omega.least, b->omega.most, roots, step.hi / M_PI);
    } else if (!make_fold(c, b->omega.least, roots)) {
        corner_destroy(c);
        return NULL;
    }
    return c;
}

void corner_destroy(corner *c)
{
    if (!c)
        return;
    memory_free(c->filter);
    memory_free(c->fading);
    memory_free(c->stored_rows.window);
    memory_free(c);
}

size_t corner_first_row(const corner *c, size_t cell)
{
    if (cell == 0 || cell >= c->cell_count)
        return cell ? c->r.count : 0;
    return points_below(&c->r, (double)(c->first_cell + (ptrdiff_t)cell) / c->cells.density.hi);
}
