/* How far the result may move because f is not known beyond one end of the table. What may be
 * missing is taken as a power of r, and integrated against the kernel's envelope.
 *
 * Doubts are logarithms, in the units of the kernel's integral: the powers of r and k in them may
 * leave a double's range. -infinity is no doubt at all. */
#ifndef HANKEL_TABLE_ERROR_END_DOUBT_H
#define HANKEL_TABLE_ERROR_END_DOUBT_H

#include "table/choice.h"

typedef struct {
    table_end end;
    double log_r;     /* of the end row */
    double log_size;  /* of what may be missing there, */
    double exponent;  /* and how that goes on */
    double turns;     /* as in `trend` */
    bool is_relative; /* a tail is taken, and only what `law` may have wrong of it is missing */
    trend law;
} end_doubt;

/* The whole of one term of a tail. */
end_doubt end_doubt_of_term(const integral *whole, const double *values, const tail *t,
                            table_end end, size_t term);

/* What is in doubt at that end if `t`, which may be no tail, is taken there. */
end_doubt end_doubt_of(const integral *whole, const double *values, const tail *t, table_end end);

/* The same for the tail that was chosen: none if the problem says that f stops, or the rule takes
 * the table down to 0. */
end_doubt end_doubt_of_choice(const integral *whole, const double *values, const choice *chosen,
                              table_end end);

double end_doubt_log(const end_doubt *doubt, const radial_kernel *kernel, double log_k);

#endif
