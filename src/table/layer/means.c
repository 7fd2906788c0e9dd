/* From F at the nodes, up through the boxes, to the means; the way back; and the means' errors. */
#include "table/layer/means.h"

#include <string.h>

/* On what a leaf's last coefficients show. */
#define UNRESOLVED_MARGIN 2.0

static double *masses_of(const means *m, double *space, uint32_t box)
{
    return space + (size_t)m->boxes[box].slot * PANEL_NODES;
}

static bool is_parent(const mean_box *box)
{
    return box->slot != NO_BOX && !means_is_leaf(box);
}

static bool holds_origin(const means *m, const mean_box *parent)
{
    return parent->low == 0.0 && means_is_leaf(&m->boxes[parent->children[0]]);
}

/* Sets the masses of the box at 0, where those of the box above it add up to 1. */
static void carry_to_origin(const means *m, double steepness, double *masses)
{
    const double exponent = fmin(m->least_exponent, m->power + 1.0 - steepness);
    panel_power(m->basis, exponent, masses);
    m->simd->scale(masses, NULL, exp2(m->power) / expm1(M_LN2 * exponent), PANEL_NODES, masses);
}

void means_apply(const means *m, double steepness, double *space, double *out)
{
    m->simd->scale(space, m->factors, 1.0, m->node_count, space);
    for (uint32_t b = 0; b < m->box_count; b++) {
        const mean_box *box = &m->boxes[b];
        if (!is_parent(box))
            continue;
        double *lower = masses_of(m, space, box->children[0]), *own = masses_of(m, space, b);
        const double *upper = masses_of(m, space, box->children[1]);
        if (holds_origin(m, box)) {
            carry_to_origin(m, steepness, lower);
            m->simd->scale(lower, NULL, m->simd->total(upper, PANEL_NODES), PANEL_NODES, lower);
        }
        double share[PANEL_NODES];
        m->simd->multiply(m->basis->halves[0], PANEL_NODES, lower, share);
        m->simd->multiply(m->basis->halves[0] + PANEL_NODES, PANEL_NODES, upper, own);
#pragma omp simd
        for (size_t j = 0; j < PANEL_NODES; j++)
            own[j] += box->shrink * share[j];
    }
    for (size_t i = 0, e = 0; i < m->count; i++) {
        double sum = 0.0;
        for (; e < m->ends[i]; e++)
            sum +=
                panel_dot(m->weights + e * PANEL_NODES, space + (size_t)m->slots[e] * PANEL_NODES);
        out[i] = sum;
    }
}

static void add_multiple(const double *from, double factor, double *to)
{
#pragma omp simd
    for (size_t j = 0; j < PANEL_NODES; j++)
        to[j] += factor * from[j];
}

void means_transpose(const means *m, double steepness, const double *in, double *space)
{
    memset(space, 0, means_space(m) * sizeof *space);
    for (size_t i = 0; i < m->count; i++) {
        for (size_t e = i > 0 ? m->ends[i - 1] : 0; in[i] != 0.0 && e < m->ends[i]; e++)
            add_multiple(m->weights + e * PANEL_NODES, in[i],
                         space + (size_t)m->slots[e] * PANEL_NODES);
    }
    for (uint32_t b = (uint32_t)m->box_count; b-- > 0;) {
        const mean_box *box = &m->boxes[b];
        if (!is_parent(box))
            continue;
        double *lower = masses_of(m, space, box->children[0]),
               *upper = masses_of(m, space, box->children[1]);
        double share[PANEL_NODES];
        m->simd->multiply(m->basis->halves[1], PANEL_NODES, masses_of(m, space, b), share);
        add_multiple(share, box->shrink, lower);
        m->simd->multiply(m->basis->halves[1] + PANEL_NODES, PANEL_NODES, masses_of(m, space, b),
                          share);
        add_multiple(share, 1.0, upper);
        if (holds_origin(m, box)) {
            carry_to_origin(m, steepness, share);
            const double weight = panel_dot(share, lower);
            for (size_t j = 0; j < PANEL_NODES; j++)
                upper[j] += weight;
        }
    }
    m->simd->scale(space, m->factors, 1.0, m->node_count, space);
}

/* errors[slot] becomes the integral of the error's modulus over that slot's box. */
void means_errors(const means *m, double steepness, const double *space, double *errors,
                  double *out)
{
    for (size_t at = 0; at < m->node_count; at += PANEL_NODES)
        errors[at / PANEL_NODES] = panel_dot(errors + at, m->factors + at) +
                                   UNRESOLVED_MARGIN * panel_unresolved(m->basis, space + at);
    for (const mean_box *box = m->boxes; box < m->boxes + m->box_count; box++) {
        if (!is_parent(box))
            continue;
        double *lower = &errors[m->boxes[box->children[0]].slot];
        const double upper = errors[m->boxes[box->children[1]].slot];
        if (holds_origin(m, box)) {
            double masses[PANEL_NODES];
            carry_to_origin(m, steepness, masses);
            *lower = upper * m->simd->total(masses, PANEL_NODES);
        }
        errors[box->slot] = box->shrink * *lower + upper;
    }
    for (size_t i = 0, e = 0; i < m->count; i++) {
        for (out[i] = 0.0; e < m->ends[i]; e++) {
            for (size_t j = 0; j < PANEL_NODES; j++)
                out[i] += fabs(m->weights[e * PANEL_NODES + j]) * m->basis->weights[j] *
                          errors[m->slots[e]];
        }
    }
}
