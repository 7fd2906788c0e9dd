/* The library's names and versions. */
#include "hankel.h"
#include "simd/kernels.h"
#include "table/words.h"

#include <fftw3.h>
#include <gsl/gsl_version.h>

const char *hankel_status_text(hankel_status status)
{
    switch (status) {
    case HANKEL_OK:
        return "done";
    case HANKEL_INVALID:
        return "an argument is out of range";
    case HANKEL_UNSUPPORTED:
        return "the method does not cover this problem";
    case HANKEL_NO_MEMORY:
        return "out of memory";
    case HANKEL_NOT_FINITE:
        return "the input holds a NaN or an infinity";
    case HANKEL_OVERFLOW:
        return "the result overflows a double";
    case HANKEL_CANCELLED:
        return "cancelled";
    case HANKEL_LOW_TAIL_DIVERGES:
        return "the low tail cannot be integrated at r = 0";
    case HANKEL_HIGH_TAIL_DIVERGES:
        return "the high tail makes the integral diverge at k = 0";
    case HANKEL_TAIL_TOO_STEEP:
        return "a tail grows too steeply for the log rule at this spacing; the spline rule takes "
               "it";
    case HANKEL_KERNEL_DIVERGES:
        return "the high tail makes the integral diverge against this kernel";
    case HANKEL_NOT_REAL:
        return "with the phase of an odd order the result is complex, so it needs the complex call";
    case HANKEL_NOT_LINEAR:
        return "the plan is not linear in its input, so it has no matrix or transpose: state the "
               "rule, give each tail as zero, origin or an exponent, and add or subtract no "
               "constant";
    }
    return "unknown status";
}

const char *hankel_cause_name(hankel_cause cause)
{
    for (unsigned i = 0; cause_words[i]; i++) {
        if (i == (unsigned)cause)
            return cause_words[i];
    }
    return "unknown";
}

const char *hankel_version(void)
{
    return HANKEL_VERSION;
}

const char *hankel_fftw_version(void)
{
    return fftw_version;
}

const char *hankel_gsl_version(void)
{
    return gsl_version;
}

const char *hankel_instruction_set(void)
{
    const kernels *simd = kernels_select();
    return simd ? simd->name : NULL;
}
