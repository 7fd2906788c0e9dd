/* How large the transform of a power of r beyond one end of a table can be: its integral against
 * the kernel's envelope, less what the kernel's oscillation cancels. */
#ifndef HANKEL_TABLE_TAILS_ENVELOPE_H
#define HANKEL_TABLE_TAILS_ENVELOPE_H

#include "table/kernel.h"
#include "table/tails/tail.h"

typedef struct {
    table_end end;
    double log_r;    /* of the end row */
    double log_size; /* of the term there, */
    double exponent; /* and how it goes on */
    double turns;    /* r times the wave number at which the term itself oscillates, or 0 */
} power_term;

/* Only a share of a term may count. Share i holds at the distance SHARE_NEAREST 4^i from the end,
 * in log r. */
enum { SHARES = 7 };
#define SHARE_NEAREST 0.004

/* A logarithm, in the units of the kernel's integral, since the powers of r and k may leave a
 * double's range. It is infinite if the integral diverges. */
double envelope_log_of_shares(const power_term *term, const double *shares,
                              const radial_kernel *kernel, double log_k);

static inline double envelope_log(const power_term *term, const radial_kernel *kernel, double log_k)
{
    return envelope_log_of_shares(term, NULL, kernel, log_k);
}

#endif
