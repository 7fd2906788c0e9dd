/* The transform of a table's interpolant at a list of frequencies: all the patches and end-point
 * series of one division. */
#ifndef HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H
#define HANKEL_TABLE_RULE_PIECEWISE_QUADRATURE_H

#include "hankel.h"
#include "method/explanation.h"
#include "table/curve/spline.h"
#include "table/rule/piecewise/division.h"

typedef struct quadrature quadrature;

/* It copies the division, and fills the open stage of progress. */
hankel_status quadrature_create(quadrature **result, const division *d);
void quadrature_destroy(quadrature *q);

/* Samples and results are in the order of the problem's points. Samples may have any finite size,
 * and results include the problem's scale. Without a `fit`, each input is a spline's parts
 * (spline.h). It fills the open stage of progress. */
hankel_status quadrature_apply(const quadrature *q, spline_fitter *fit, const double *in,
                               double *out, size_t vectors);

/* Its transpose, from a weight for each frequency, in ascending order. Unless it `fits`, each
 * result is the weights on a spline's parts. */
hankel_status quadrature_transpose(const quadrature *q, bool fits, const scaled *rows, double *out,
                                   size_t vectors);

/* What errors are relative to: about the integral of |f| r^P times the kernel's size at small z, in
 * the result's units, for one function held as `parts` real vectors. */
hankel_status quadrature_norm(const quadrature *q, spline_fitter *fit, const double *in,
                              size_t parts, scaled *norm);

/* The bytes that its Bessel sums store, but for the largest, which explains its own. */
double quadrature_other_stored(const quadrature *q);

/* The method of the largest Bessel sum. */
hankel_method quadrature_method(const quadrature *q);

void quadrature_explain(const quadrature *q, explanation *text);

#endif
