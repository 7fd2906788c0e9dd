/* Makes a far corner from its design. */
#include "method/corners/corner.h"

#include "numeric/memory.h"

corner *corner_create(const corner_design *design, const region *b, const bessel *j,
                      plan_cache *cache)
{
    const size_t fold_bytes =
        design->fold.powers ? sizeof(fold_filter) + design->fold.fade * sizeof(double) : 0;
    corner *c = memory_array(1, sizeof *c + fold_bytes);
    if (!c)
        return NULL;
    *c = (corner){.design = *design, .omega = b->omega.at, .r = b->r.at, .j = j};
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
    } else {
        c->filter = (fold_filter *)(c + 1);
        c->fading = (double *)(c->filter + 1);
        fold_filter_init(c->filter, &design->fold, bessel_data(j)->order, b->omega.least,
                         c->omega.scale.hi, roots);
        fold_fading(&design->fold, c->fading);
    }
    return c;
}

void corner_destroy(corner *c)
{
    if (c)
        memory_free(c->stored_rows.window);
    memory_free(c);
}

size_t corner_first_row(const corner *c, size_t cell)
{
    if (cell == 0 || cell >= c->cell_count)
        return cell ? c->r.count : 0;
    return points_below(&c->r, (double)(c->first_cell + (ptrdiff_t)cell) / c->cells.density.hi);
}
