/* Covers each mean with boxes, and finds its weights on their masses. A box is taken whole if the
 * density passes for a polynomial on it. In a leaf where it does not, or where the mean ends, the
 * density is integrated against the leaf's polynomials. */
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/layer/means.h"

#include <float.h>
#include <string.h>

/* What a polynomial may leave out of a density, relatively, beside the density's own rounding. */
#define TOLERANCE 2e-14
#define ROUNDING_A_DEGREE (4.0 * DBL_EPSILON)

/* A box is not even tried if the density has more than this degree in it, or if a singular end is
 * nearer than this share of its length. */
#define MOST_DEGREE 16.0
#define LEAST_CLEARANCE 0.15

/* Of a stretch, towards an end at which the density is no half power. */
enum { MOST_HALVINGS = 44 };

typedef struct {
    means *m;
    const mean_family *family;
    size_t count, room; /* of entries */
    bool is_short;
    double tolerance;

    size_t index; /* of the mean in hand */
    mean_span span;
} coverer;

/* Returns the weights of a new entry, or NULL. */
static double *add_entry(coverer *c, uint32_t slot)
{
    means *m = c->m;
    if (c->count == c->room || !m->slots) {
        c->room += c->count / 2 + 1;
        uint32_t *slots = memory_array(c->room, sizeof *slots);
        double *weights = memory_array(c->room, PANEL_NODES * sizeof *weights);
        c->is_short = !slots || !weights;
        if (!c->is_short && m->slots && m->weights) {
            memcpy(slots, m->slots, c->count * sizeof *slots);
            memcpy(weights, m->weights, c->count * PANEL_NODES * sizeof *weights);
        }
        memory_free(m->slots);
        memory_free(m->weights);
        m->slots = slots;
        m->weights = weights;
    }
    if (c->is_short)
        return NULL;
    m->slots[c->count] = slot;
    return m->weights + PANEL_NODES * c->count++;
}

/* Sets what a polynomial leaves out of the values, and returns their mean modulus. */
static double measure(const panel *basis, const double *values, double *unresolved)
{
    double masses[PANEL_NODES], size = 0.0;
#pragma omp simd reduction(+ : size)
    for (size_t j = 0; j < PANEL_NODES; j++) {
        masses[j] = values[j] * basis->weights[j];
        size += fabs(masses[j]);
    }
    *unresolved = panel_unresolved(basis, masses);
    return size;
}

/* The box's masses hold c over its own top, and the mean has c over the mean's. */
static double rescale(const coverer *c, const mean_box *box)
{
    return means_raise((box->low + box->length) / (c->span.low + c->span.width), c->m->power);
}

/* How far above the mean's start the box starts, and how far below its end it ends. */
static double lead_of(const coverer *c, const mean_box *box)
{
    return box->low - c->span.low;
}

static double trail_of(const coverer *c, const mean_box *box)
{
    return (c->span.low - (box->low + box->length)) + c->span.width;
}

/* False if the box will not do as a whole. The box at 0 must. */
static bool take_whole(coverer *c, const mean_box *box)
{
    const panel *basis = c->m->basis;
    const double lead = lead_of(c, box), trail = trail_of(c, box), over = 1.0 / c->span.width;
    const bool must = box->low == 0.0 && means_is_leaf(box);
    const double clearance = c->family->is_smooth ? 0.0 : LEAST_CLEARANCE * box->length;
    if (!must && (box->slot == NO_BOX || lead < (c->span.low > 0.0 ? clearance : 0.0) ||
                  trail < clearance || c->family->degree * box->length * over > MOST_DEGREE ||
                  means_is_steep(c->m, box->low, box->length)))
        return false;
    double s[PANEL_NODES], rest[PANEL_NODES], density[PANEL_NODES], unresolved;
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        s[j] = (lead + box->length * basis->nodes[j]) * over;
        rest[j] = (trail + box->length * basis->nodes[PANEL_NODES - 1 - j]) * over;
    }
    c->family->density(c->family, c->index, s, rest, density);
    if (measure(basis, density, &unresolved) * c->tolerance < unresolved && !must)
        return false;
    double *weights = add_entry(c, box->slot);
    if (weights)
        c->m->simd->scale(density, NULL, rescale(c, box) * over, PANEL_NODES, weights);
    return true;
}

/* A leaf is integrated in u. Where an end of the density is a half power, s = u^2 or 1 - s = u^2
 * makes it smooth. */
typedef enum { U_IS_S, U_FROM_START, U_FROM_END } stretch_kind;

typedef struct {
    stretch_kind kind;
    double from, length;
    double allowed; /* error; negative until the first stretch has set it */
    int halvings;
    bool is_inner[2]; /* another lies below it in the leaf, or above */
} stretch;

/* Singular points lie only at the ends. Elsewhere, what is left once there is a stretch for each
 * degree is the density's rounding, which no halving removes. */
static bool may_halve(const coverer *c, stretch part)
{
    if (part.is_inner[0] && part.is_inner[1])
        return ldexp(1.0, part.halvings) < c->family->degree;
    return part.halvings < MOST_HALVINGS;
}

static void integrate(const coverer *c, const mean_box *leaf, stretch part, double *sums)
{
    const panel *basis = c->m->basis;
    double near[PANEL_NODES], far[PANEL_NODES], slope[PANEL_NODES], values[PANEL_NODES], unresolved;
    const double is_squared = part.kind != U_IS_S;
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        const double u = part.from + part.length * basis->nodes[j];
        near[j] = u * (is_squared * u + (1.0 - is_squared));
        far[j] = fabs(1.0 - near[j]) + 0x1p-100; /* rounding may reach the other end, or pass it */
        slope[j] = (2.0 * is_squared * u + (1.0 - is_squared)) * part.length;
    }
    double *s = part.kind == U_FROM_END ? far : near;
    c->family->density(c->family, c->index, s, s == far ? near : far, values);
    c->m->simd->scale(values, slope, 1.0, PANEL_NODES, values);
    const double size = measure(basis, values, &unresolved);
    part.allowed = part.allowed < 0.0 ? size * c->tolerance : part.allowed;
    if (unresolved > part.allowed && may_halve(c, part) && !call_cancelled()) {
        for (size_t side = 0; side < 2; side++) {
            stretch half = part;
            half.length *= 0.5;
            half.from += (double)side * half.length;
            half.halvings++;
            half.is_inner[1 - side] = true;
            integrate(c, leaf, half, sums);
        }
        return;
    }
    const double lead = lead_of(c, leaf), over = 1.0 / leaf->length;
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++) {
        s[j] = (s[j] * c->span.width - lead) * over;
        values[j] *= basis->weights[j];
    }
    c->m->simd->add_lagrange(basis->nodes, basis->barycentric, s, values, sums);
}

static stretch from_an_end(stretch_kind kind, double distance, double length)
{
    return (stretch){kind, sqrt(distance), length / (sqrt(distance + length) + sqrt(distance)),
                     .allowed = -1.0};
}

static void take_leaf(coverer *c, const mean_box *leaf)
{
    /* The shares of the mean that lie below the leaf, above it, and in it. */
    const double lead = lead_of(c, leaf), trail = trail_of(c, leaf), width = c->span.width;
    const double below = lead > 0.0 ? lead / width : 0.0, above = trail > 0.0 ? trail / width : 0.0;
    const double within = lead > 0.0    ? fmin(leaf->length, width - lead) / width
                          : trail > 0.0 ? (leaf->low + leaf->length - c->span.low) / width
                                        : 1.0;
    double *weights = within > 0.0 ? add_entry(c, leaf->slot) : NULL;
    if (!weights)
        return;
    memset(weights, 0, PANEL_NODES * sizeof *weights);
    const double lower = above > within ? within : below > within ? 0.0 : 0.5 * within;
    if (c->family->is_smooth)
        integrate(c, leaf, (stretch){U_IS_S, below, within, .allowed = -1.0}, weights);
    if (!c->family->is_smooth && lower > 0.0)
        integrate(c, leaf, from_an_end(U_FROM_START, below, lower), weights);
    if (!c->family->is_smooth && lower < within)
        integrate(c, leaf, from_an_end(U_FROM_END, above, within - lower), weights);
    c->m->simd->divide(weights, c->m->basis->weights, PANEL_NODES, weights);
    c->m->simd->scale(weights, NULL, rescale(c, leaf) / leaf->length, PANEL_NODES, weights);
}

static void cover(coverer *c, uint32_t index)
{
    const mean_box *box = index == NO_BOX ? NULL : &c->m->boxes[index];
    if (!box || c->is_short || !means_touches(c->span, box->low, box->length) || take_whole(c, box))
        return;
    if (means_is_leaf(box))
        take_leaf(c, box);
    cover(c, box->children[0]);
    cover(c, box->children[1]);
}

bool means_weigh(means *m, const mean_family *family, double expected)
{
    coverer c = {m, family, .room = (size_t)expected,
                 .tolerance = TOLERANCE + ROUNDING_A_DEGREE * family->degree};
    m->ends = memory_array(m->count, sizeof *m->ends);
    for (; m->ends && !c.is_short && c.index < m->count; c.index++) {
        c.span = family->span(family, c.index);
        if (c.span.low + c.span.width > 0.0) {
            cover(&c, (uint32_t)m->box_count - 1);
        } else if (m->has_zero) {
            double *weights = add_entry(&c, 0);
            for (size_t j = 0; weights && j < PANEL_NODES; j++)
                weights[j] = family->at_zero;
        }
        m->ends[c.index] = c.count;
        c.is_short |= call_cancelled();
        stage_advance(1.0 / (double)m->count);
    }
    return m->ends && !c.is_short;
}
