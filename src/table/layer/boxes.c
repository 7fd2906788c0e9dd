/* Halves the axis into boxes, wherever some mean lies, and places the nodes. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/sort.h"
#include "table/layer/means.h"

#include <string.h>

/* The box at 0 is so small that it holds 2^-NEGLIGIBLE_BITS of a regular function's mean. Only a
 * singular one has more there, and that is then a pure power. */
#define NEGLIGIBLE_BITS 44.0
#define MOST_HALVINGS 60.0

/* Halving leaves a leaf between a half and the whole of the length that it may have. */
#define USUAL_WASTE M_LOG2E

static double top_of(mean_span span)
{
    return span.low + span.width;
}

/* Where the leaves' length stops being fixed, and grows with c. */
static double bend_of(const mean_band *band)
{
    return band->most_turns / band->radius;
}

/* That F itself vanishes at 0 does not count, since a rule's errors there need not. */
static double halvings_of(const mean_family *family)
{
    const double exponent = fmin(family->least_exponent, family->power + 1.0);
    return exponent > 0.0 ? fmin(1.0 + NEGLIGIBLE_BITS / exponent, MOST_HALVINGS) : MOST_HALVINGS;
}

/* The boxes that a mean needs for the power of c alone. */
static double graded_in(const mean_family *family, const mean_band *band, mean_span span)
{
    const double top = top_of(span);
    const double octaves = span.low > 0.0 ? log2(top / span.low)
                                          : halvings_of(family) + log2(1.0 + top * band->radius);
    return octaves * fmax(1.0, USUAL_WASTE * fabs(family->power) / MOST_GROWTH_BITS);
}

static double leaves_in(const mean_family *family, const mean_band *band, mean_span span)
{
    const double top = top_of(span), bend = fmin(fmax(bend_of(band), span.low), top);
    if (top == 0.0)
        return 1.0;
    const double turns =
        band->radius * (bend - span.low) + (top > bend ? band->most_turns * log(top / bend) : 0.0);
    return 2.0 + graded_in(family, band, span) + USUAL_WASTE * turns / (2.0 * band->reach);
}

double means_nodes(const mean_family *family, const mean_band *band)
{
    double low = INFINITY, top = 0.0, apart = 0.0;
    for (size_t i = 0; i < family->count; i++) {
        const mean_span span = family->span(family, i);
        low = fmin(low, span.low);
        top = fmax(top, top_of(span));
        apart += leaves_in(family, band, span);
    }
    return PANEL_NODES * fmin(apart, leaves_in(family, band, (mean_span){low, top - low}));
}

/* Towards either end of a mean, each halving takes a box or two. */
double means_entries(const mean_family *family, const mean_band *band)
{
    double entries = 0.0;
    for (size_t i = 0; i < family->count; i++) {
        const mean_span span = family->span(family, i);
        const double leaves = leaves_in(family, band, span);
        const bool is_graded = span.low > 0.0 || fabs(family->power) > MOST_GROWTH_BITS;
        const double graded = is_graded ? graded_in(family, band, span) : 0.0;
        entries += fmin(1.5 * leaves, 2.0 * (log2(leaves) + graded) + 0.5 * family->degree + 4.0);
    }
    return entries;
}

typedef struct {
    means *m;
    const mean_band *band;
    mean_span *covered; /* the means' spans, ascending, with those that overlap joined */
    size_t covered_count, next;
    double floor; /* the most length of the box at 0 */
    size_t room, leaves;
    bool is_short;
} placer;

static bool find_covered(placer *p, const mean_family *family)
{
    double *lows = memory_doubles(family->count);
    p->covered = memory_array(family->count, sizeof *p->covered);
    for (size_t i = 0; lows && i < family->count; i++)
        lows[i] = family->span(family, i).low;
    sorted_list by_low = {0};
    const bool made = lows && p->covered && sorted_create(&by_low, lows, family->count);
    double least_top = 1.0 / p->band->radius, least_low = INFINITY;
    for (size_t i = 0; made && i < family->count; i++) {
        mean_span span = family->span(family, sorted_origin(&by_low, i));
        if (top_of(span) == 0.0) {
            p->m->has_zero |= family->at_zero != 0.0;
            continue;
        }
        least_top = fmin(least_top, top_of(span));
        least_low = span.low > 0.0 ? fmin(least_low, span.low) : least_low;
        span.width += 0x1p-50 * top_of(span); /* so that rounding loses no box */
        mean_span *last = p->covered_count ? &p->covered[p->covered_count - 1] : NULL;
        if (last && span.low <= top_of(*last))
            last->width = fmax(last->width, top_of(span) - last->low);
        else
            p->covered[p->covered_count++] = span;
    }
    p->floor = fmin(least_top * exp2(-halvings_of(family)), least_low);
    sorted_destroy(&by_low);
    memory_free(lows);
    return made;
}

/* Boxes come in ascending order, so the spans are passed once. */
static bool is_touched(placer *p, double low, double length)
{
    while (p->next < p->covered_count && top_of(p->covered[p->next]) < low)
        p->next++;
    return p->next < p->covered_count && p->covered[p->next].low < low + length;
}

static bool is_resolved(const placer *p, double low, double length)
{
    if (low == 0.0)
        return length <= p->floor;
    const double frequency =
        fmin(p->band->radius, p->band->most_turns / low) + 0.5 * fabs(p->m->power) / low;
    return 0.5 * length * frequency <= p->band->reach && !means_is_steep(p->m, low, length);
}

static uint32_t append(placer *p, mean_box box)
{
    means *m = p->m;
    if (m->box_count == p->room) {
        p->room *= 2;
        mean_box *boxes = p->room < NO_BOX ? memory_array(p->room, sizeof *boxes) : NULL;
        p->is_short = !boxes;
        if (!boxes)
            return NO_BOX;
        memcpy(boxes, m->boxes, m->box_count * sizeof *boxes);
        memory_free(m->boxes);
        m->boxes = boxes;
    }
    m->boxes[m->box_count] = box;
    return (uint32_t)m->box_count++;
}

static uint32_t add_box(placer *p, double low, double length)
{
    if (p->is_short || !is_touched(p, low, length))
        return NO_BOX;
    mean_box box = {low, length, {NO_BOX, NO_BOX}, NO_BOX, 1.0};
    /* Halves that doubles cannot tell apart would resolve no more. */
    if (is_resolved(p, low, length) || length < 0x1p-44 * low) {
        p->leaves += low > 0.0;
        return append(p, box);
    }
    box.children[0] = add_box(p, low, 0.5 * length);
    box.children[1] = add_box(p, low + 0.5 * length, 0.5 * length);
    box.shrink = means_raise((low + 0.5 * length) / (low + length), p->m->power);
    return p->is_short || means_is_leaf(&box) ? NO_BOX : append(p, box);
}

static bool is_whole(const means *m, uint32_t child)
{
    return child != NO_BOX && m->boxes[child].slot != NO_BOX;
}

static void place_leaf(const means *m, const mean_box *leaf, size_t at)
{
    const double over_top = 1.0 / (leaf->low + leaf->length);
    double shares[PANEL_NODES];
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        m->nodes[at + j] = leaf->low + leaf->length * m->basis->nodes[j];
        m->factors[at + j] = m->basis->weights[j];
        shares[j] = m->nodes[at + j] * over_top;
    }
    means_raise_all(shares, m->power, leaf->length, m->factors + at);
}

static bool place_nodes(means *m, size_t leaves)
{
    /* A transform needs some frequency. Without leaves, slot 0 is filled even if no mean reads it.
     */
    const bool has_extra = m->has_zero || leaves == 0;
    m->slot_count = leaves + has_extra;
    m->node_count = m->slot_count * PANEL_NODES;
    m->nodes = memory_doubles(2 * m->node_count);
    if (!m->nodes)
        return false;
    m->factors = m->nodes + m->node_count;
    size_t at = 0;
    for (; has_extra && at < PANEL_NODES; at++) {
        m->nodes[at] = m->has_zero ? 0.0 : 1.0;
        m->factors[at] = m->basis->weights[at];
    }
    for (mean_box *box = m->boxes; box < m->boxes + m->box_count; box++) {
        if (means_is_leaf(box) && box->low > 0.0) {
            box->slot = (uint32_t)(at / PANEL_NODES);
            place_leaf(m, box, at);
            at += PANEL_NODES;
        } else if (means_is_leaf(box) ||
                   (is_whole(m, box->children[0]) && is_whole(m, box->children[1]))) {
            box->slot = (uint32_t)m->slot_count++;
        }
    }
    return true;
}

bool means_place(means *m, const mean_family *family, const mean_band *band, const panel *basis,
                 const kernels *simd)
{
    *m = (means){basis,
                 simd,
                 family->count,
                 family->power,
                 family->least_exponent,
                 .boxes = memory_array(PANEL_NODES, sizeof *m->boxes)};
    placer p = {m, band, .room = PANEL_NODES};
    const bool found = m->boxes && find_covered(&p, family);
    if (found && p.covered_count > 0)
        (void)add_box(&p, 0.0,
                      ldexp(band->grid, ilogb(top_of(p.covered[p.covered_count - 1])) + 1));
    memory_free(p.covered);
    return found && !p.is_short && place_nodes(m, p.leaves);
}

void means_destroy(means *m)
{
    memory_free(m->boxes);
    memory_free(m->nodes);
    memory_free(m->ends);
    memory_free(m->slots);
    memory_free(m->weights);
}
