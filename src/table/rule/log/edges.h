/* Hard edges for the log rule, whose filter needs samples that are smooth.
 *
 * At each edge a cubic is matched to the four nearest rows. At the low edge it is added to the
 * samples below the edge, where it carries f on. At the high edge it is subtracted from the samples
 * below the edge, which then fall smoothly to 0. Either way, what was added to the samples between
 * r = 0 and the edge is taken out of the results again, exactly (responses.h).
 *
 * An edge's own error is the cubic's. With g = f r^(P+1) and the step h it is about
 * 0.02 h |g_0 - 4 g_1 + 6 g_2 - 4 g_3 + g_4| times the kernel there, where g is taken less the
 * cubic and counted inwards from the edge. That is a kink in the samples, and shows in their
 * content near the Nyquist frequency. Beyond that frequency the error falls as k^-1 times the
 * edge's own ripple.
 */
#ifndef HANKEL_TABLE_RULE_LOG_EDGES_H
#define HANKEL_TABLE_RULE_LOG_EDGES_H

#include "table/rule/log/filter.h"
#include "table/rule/log/lattice.h"
#include "table/rule/rule.h"

/* Where the edges lie if they are hard: at the end rows, or at limits within the table. */
typedef struct {
    r_range at;
    ptrdiff_t border[BOTH_ENDS]; /* the lattice's first point above each */
    tail added[BOTH_ENDS];       /* to the samples below each border */
} log_edges;

log_edges log_edges_of(const integral *whole, const log_lattice *lattice);

/* How one vector's ends are taken. Only the `tails` of each member are set. */
typedef struct {
    choice filtered; /* the tails that are written out as samples */
    choice exact;    /* the others, which are added as responses */
    choice edges;    /* `added`, at the ends that are hard */
} log_ends;

/* Given `values`, it leaves out an edge that is below the rule's rounding at every frequency. */
log_ends log_ends_of(const log_edges *edges, const integral *whole, const filter *w,
                     const choice *chosen, const double *values);

/* Adds the edges' rounding to an audit's errors. */
void log_edges_allow(const log_ends *ends, const filter *w, const rule_audit *audit);

#endif
