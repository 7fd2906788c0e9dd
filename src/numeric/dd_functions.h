/* Elementary functions of double-doubles, for planning: each takes some hundreds of instructions.
 * The errors stated are those that tests/numeric/test_dd.c holds against Arb. Outside a function's
 * domain, and on overflow, hi is what libm gives (NaN or infinite) and lo is 0. */
#ifndef HANKEL_NUMERIC_DD_FUNCTIONS_H
#define HANKEL_NUMERIC_DD_FUNCTIONS_H

#include "numeric/dd.h"

#define DD_LN2 ((dd){0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56})

/* These four are within 2e-31, relatively. */
dd dd_sqrt(dd x);
dd dd_log(dd x);
dd dd_sin_pi(dd x); /* sin(pi x) */
dd dd_cos_pi(dd x); /* cos(pi x) */

/* Within 2e-31 (1 + |x|), relatively. */
dd dd_exp(dd x);

/* log Gamma(x) for x > 0, within 2e-31 of 100 + |log Gamma(x)|. Unlike lgamma() it writes no
 * global. */
dd dd_log_gamma(dd x);

#endif
