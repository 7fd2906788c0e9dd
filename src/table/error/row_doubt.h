/* How far the result may move because f is not known between the rows. What may be wrong is
 * gathered in bins of r, and summed against the kernel's envelope, so that a frequency costs no
 * more for a long table than for a short one. As in end_doubt.h, doubts are logarithms. */
#ifndef HANKEL_TABLE_ERROR_ROW_DOUBT_H
#define HANKEL_TABLE_ERROR_ROW_DOUBT_H

#include "table/choice.h"
#include "table/error/end_doubt.h"
#include "table/rule/log/log_rule.h"
#include "table/rule/plans.h"

/* Which frequencies feel a bin. */
typedef enum {
    FELT_UP_TO_NYQUIST, /* an interpolant's error: it cancels where kr turns often in an interval */
    FELT_PAST_NYQUIST,  /* the trapezoid rule's aliasing */
    FELT_NEAR_NYQUIST,  /* the log rule's: what g holds at the edge of the filter's band */
    FELT_BY_FILTER      /* rounding of g, wherever that filter reaches */
} felt;

typedef struct {
    double log_from, log_to; /* r */
    double log_mass;         /* the integral of |error| r^P */
    double log_gap;          /* the length of its intervals */
    felt how;
} doubt_bin;

/* Starts as all zeros. Release `bins` with memory_free(). */
typedef struct {
    doubt_bin *bins;
    size_t count, room;
    const filter *weights; /* of the log rule, */
    double log_fall;       /* and how g's spectrum falls from the middle of the band to its edge */
} row_doubt;

/* Adds errors of the mean size `steady` in each interval, and errors `scattered` whose signs are
 * taken as independent, or NULL. Both are times 2^exponent. False when out of memory. */
bool row_doubt_add(row_doubt *doubt, const integral *whole, felt how, const double *steady,
                   const double *scattered, int exponent);

/* That in steps. The first gives the end of the bin that starts at an interval. */
size_t row_doubt_bin_end(const spline_table *table, size_t first);

/* Of the errors in one bin, each times its interval's length and r^P. Starts as all zeros. */
typedef struct {
    scaled steady, scatter, squares;
    double widest; /* interval */
} bin_sums;

/* Adds `count` intervals from `first` on, as if there were so many `copies` of each. */
void bin_sums_add(bin_sums *sums, const integral *whole, size_t first, size_t count,
                  const double *steady, const double *scattered, double copies, int exponent);

/* False when out of memory. */
bool row_doubt_keep(row_doubt *doubt, const integral *whole, felt how, size_t first, size_t end,
                    const bin_sums *sums);

/* Adds the log rule's own. */
hankel_status row_doubt_add_log_rule(row_doubt *doubt, const rule_plans *plans,
                                     const double *values, const choice *chosen);

/* Unless NULL, *log_where gets the log r of the bin that counts most. */
double row_doubt_log(const row_doubt *doubt, const radial_kernel *kernel, double log_k,
                     double *log_where);

/* Doubts change slowly with k, so they are found at probes: the first frequency, and after each
 * probe the furthest that is near it, or else the next. Returns k->count after the last. */
size_t doubt_next_probe(const sorted_list *k, size_t probe);

#endif
