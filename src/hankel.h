/* libhankel: fast Hankel transforms. Describe a problem, plan it, execute the plan any number of
 * times, destroy it. hankel(3) is the reference.
 *
 * The library prints nothing, never exits, and leaves no thread behind a call. Every function may
 * be called from several threads at once, on one plan too; only hankel_plan_destroy needs the plan
 * to itself. */
#ifndef HANKEL_H
#define HANKEL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#define HANKEL_VERSION "0.3.0"
#define HANKEL_VERSION_NUMBER 300 /* 10000 major + 100 minor + patch */

#define HANKEL_MAX_ORDER 10000.0
#define HANKEL_MAX_ORDER_COUNT 1000000
#define HANKEL_MIN_EPSILON 1e-15
#define HANKEL_MAX_EPSILON 1e-1
#define HANKEL_MAX_SIZE ((size_t)4000000000U)
#define HANKEL_MAX_THREADS 1024
#define HANKEL_MIN_ESTIMATE_ROWS 4

typedef enum hankel_status {
    HANKEL_OK = 0,
    HANKEL_INVALID = 1,           /* an argument is out of range: hankel_problem_fault says which */
    HANKEL_UNSUPPORTED = 2,       /* the method does not cover the problem: likewise */
    HANKEL_NO_MEMORY = 3,         /* an allocation failed */
    HANKEL_NOT_FINITE = 4,        /* the input holds a NaN or an infinity */
    HANKEL_OVERFLOW = 5,          /* a result is too large for a double */
    HANKEL_CANCELLED = 6,         /* the problem's `cancel` asked for it */
    HANKEL_LOW_TAIL_DIVERGES = 7, /* a vector's low tail cannot be integrated at r = 0 */
    HANKEL_HIGH_TAIL_DIVERGES = 8, /* its high tail cannot be at k = 0, which is in `at` */
    HANKEL_TAIL_TOO_STEEP = 9,     /* for HANKEL_LOG, at this spacing of the rows */
    HANKEL_NOT_LINEAR = 10,        /* so the plan has no transpose */
    HANKEL_KERNEL_DIVERGES = 11, /* a vector's high tail cannot be integrated against this kernel */
    HANKEL_NOT_REAL = 12         /* a phase at an odd order needs the complex form of the call */
} hankel_status;

/* Indices run from 1 to N. nu is the order, j_n the nth positive root of J_nu, S = j_{N+1}. */
typedef enum hankel_task {
    HANKEL_DHT = 0,            /* f_k = sum c_n J_nu(j_k j_n / S) */
    HANKEL_IDHT = 1,           /* the inverse of HANKEL_DHT */
    HANKEL_SCHLOMILCH = 2,     /* f_k = sum c_n J_nu((n + shift) pi k / N) */
    HANKEL_FOURIER_BESSEL = 3, /* f_k = sum c_n J_nu(j_{roots_order,n} k / N) */
    HANKEL_SUM = 4,            /* f_k = sum c_n J_nu(points_n at_k) */
    HANKEL_QDHT = 5,           /* integral of f J_nu(kr) r dr on the grid of hankel_grid */
    HANKEL_IQDHT = 6,          /* the inverse of HANKEL_QDHT */
    HANKEL_TRANSFORM = 7,      /* the same integral, from f at `points` to each k of `at` */
    HANKEL_ABEL = 8,           /* the projection of f, from `points` to each y of `at` */
    HANKEL_IABEL = 9           /* the inverse of HANKEL_ABEL */
} hankel_task;

typedef enum hankel_method {
    HANKEL_AUTO = 0,
    HANKEL_MULTILEVEL = 1,
    HANKEL_TOWNSEND = 2,
    HANKEL_DIRECT = 3
} hankel_method;

typedef enum hankel_convention {
    HANKEL_ANGULAR = 0,
    HANKEL_CYCLES = 1,  /* frequencies are k / 2 pi; the forward result is times (2 pi)^(D/2) */
    HANKEL_FOURIER = 2, /* the forward result is times (2 pi)^(D/2) */
    HANKEL_INVERSE_FOURIER = 3 /* TRANSFORM only: the result is over (2 pi)^(D/2) */
} hankel_convention;

typedef enum hankel_rule {
    HANKEL_SPLINE = 0, /* the not-a-knot cubic through the samples, integrated at any k */
    HANKEL_LINEAR = 1, /* the broken line through them, likewise */
    HANKEL_TRAPEZOID = 2,
    HANKEL_LOG = 3,      /* interpolation in log r, to high order */
    HANKEL_RULE_AUTO = 4 /* SPLINE, LOG or LINEAR, as each vector's values need: not linear */
} hankel_rule;

/* What TRANSFORM integrates f against, at z = kr. K_nu is the usual kernel, with K_0(0) = 1. */
typedef enum hankel_kernel {
    HANKEL_BESSEL = 0,
    HANKEL_TOPHAT = 1, /* D K_1(z) / z */
    HANKEL_TOPHAT_SQUARED = 2,
    HANKEL_GAUSSIAN = 3, /* exp(-z^2 / 2) */
    HANKEL_GAUSSIAN_SQUARED = 4,
    HANKEL_ONE_MINUS = 5 /* 1 - K_0(z) */
} hankel_kernel;

/* What the modes of QDHT do at the wall, r = R. */
typedef enum hankel_boundary {
    HANKEL_DIRICHLET = 0, /* they are zero */
    HANKEL_NEUMANN = 1    /* their slope is zero */
} hankel_boundary;

/* How f goes on outside a table. POWER and AUTO look at each vector's values: not linear. */
typedef enum hankel_tail_kind {
    HANKEL_TAIL_UNSTATED = 0, /* taken as zero, which hankel_judge may question */
    HANKEL_TAIL_ZERO = 1,     /* f does stop there */
    HANKEL_TAIL_EXPONENT = 2, /* r^exponent through the end row */
    HANKEL_TAIL_POWER = 3,    /* the power law that best predicts the rows at that end */
    HANKEL_TAIL_ORIGIN = 4, /* low end only: r^nu times an even polynomial through the first rows */
    HANKEL_TAIL_AUTO = 5    /* POWER or ORIGIN, or ZERO where neither fits */
} hankel_tail_kind;

typedef struct hankel_tail {
    hankel_tail_kind kind;
    double exponent;
} hankel_tail;

/* Planning, executing and checking run these callbacks about 20 times a second, on the thread that
 * called them, and for one plan never two at once. */

/* Told the fraction done of a long call, which rises to 1. */
typedef void hankel_progress(void *context, double fraction);

/* Returns non-zero to end the call with HANKEL_CANCELLED. The plan stays usable. */
typedef int hankel_cancel(void *context);

/* Start from HANKEL_PROBLEM_INIT and set what differs. Later releases add fields at the end only,
 * and those past struct_size keep their defaults. A task ignores the fields it has no use for,
 * but a list of `orders` that it cannot take is a fault. */
typedef struct hankel_problem {
    size_t struct_size;
    hankel_task task;
    hankel_method method;
    size_t size;    /* N. SUM and TRANSFORM take their sizes from the points instead */
    double order;   /* nu */
    double epsilon; /* working accuracy */
    int threads;    /* 0: OMP_NUM_THREADS, or all usable processors. No result depends on it */
    int partitions; /* HANKEL_TOWNSEND's P; -1: the paper's */
    size_t columns; /* real vectors expected in one call (a complex one is two): a hint */
    double scale;   /* multiplies the result */

    /* Where the input is given: SUM, TRANSFORM, and QDHT or IQDHT when it is to be splined onto
     * the Bessel grid. Then where the output is wanted: SUM, TRANSFORM. The plan keeps no pointer
     * to either array. */
    const double *points;
    size_t point_count;
    const double *at;
    size_t at_count;

    double shift;       /* SCHLOMILCH */
    double roots_order; /* FOURIER_BESSEL; HANKEL_DEFAULT: |nu| */
    double radius;      /* QDHT, IQDHT: R */
    double dimension;   /* QDHT, IQDHT, TRANSFORM: D */
    hankel_convention convention;
    hankel_rule rule; /* TRANSFORM */
    double power;     /* TRANSFORM: r^power in the integrand; HANKEL_DEFAULT: D - 1 */
    double taper;     /* TRANSFORM: the last fraction of the range, over which f goes to zero */

    hankel_progress *progress;
    void *progress_context;
    hankel_cancel *cancel;
    void *cancel_context;

    /* TRANSFORM, in the order in which they act. The two constants are real. */
    double subtract;   /* is taken from f */
    int subtract_last; /* not 0: so is each vector's value at the largest r */
    int lorch;         /* not 0: f is times sin(x) / x, x = pi r / r_max */
    hankel_tail low_tail, high_tail;
    double output_power; /* the result is times k^output_power, */
    double add;          /* and then gets this added */

    /* A plan that will run often takes longer to make, and stores what speeds it up. */
    size_t executions;   /* how many calls are expected: a hint */
    double memory_limit; /* the most bytes that it may store */
    /* Not 0: it keeps Bessel values and scratch however seldom it is to run, in a way that changes
     * no bit of a result. */
    int keeps_values;

    /* SUM, TRANSFORM: M orders in place of `order`. An output vector is then M blocks, one for each
     * order. Choices, notes and reports count those as columns: block m of vector v is v M + m. */
    const double *orders; /* the plan keeps no pointer to them */
    size_t order_count;
    int paired; /* not 0: an input vector is M blocks too, and each goes to its own order */
    int phase;  /* TRANSFORM, not 0: the result of order l is times i^l, or (-i)^l forwards */

    double at_unit; /* SUM, TRANSFORM: each of `at` is multiplied by this */

    /* TRANSFORM: the limits of integration. HANKEL_DEFAULT: as far as the table and its tail go. */
    double range_from, range_to;

    /* TRANSFORM: a point is worth a note if its error may pass atol + rtol times the result's
     * envelope there. One that is HANKEL_DEFAULT is 0; if both are, the limit is 0.03% of the peak.
     */
    double rtol, atol;
    int keeps_rule;    /* not 0: HANKEL_RULE_AUTO goes by the points and the stated tails alone */
    int assumes_tails; /* not 0: nobody asked for HANKEL_TAIL_AUTO; it is noted if it matters */

    int derivative; /* TRANSFORM, QDHT, IQDHT: 0, or the result's first or second derivative */

    /* TRANSFORM */
    hankel_kernel kernel;
    int bins;     /* not 0: `at` holds M + 1 edges, and the M results are means between them */
    double times; /* f is times K_times(br); HANKEL_DEFAULT: it is not */
    /* The points b, with a block of the output for each; without any, b = times_ratio k. */
    const double *times_at; /* the plan keeps no pointer to them */
    size_t times_count;
    double times_ratio;

    /* QDHT, IQDHT */
    hankel_boundary boundary;
    int uses_at; /* not 0: the results are those of the series at `at`, and not on the grid */

    double resolution; /* ABEL, IABEL: the standard deviation of a Gaussian blur */
} hankel_problem;

#define HANKEL_DEFAULT (-1e300)
#define HANKEL_DEFAULT_MEMORY_LIMIT 268435456.0 /* 256 MiB */

#define HANKEL_PROBLEM_INIT                                                                        \
    {                                                                                              \
        sizeof(hankel_problem), HANKEL_DHT, HANKEL_AUTO, 0, 0.0, 1e-15, 0, -1, 1, 1.0, NULL, 0,    \
            NULL, 0, 0.0, HANKEL_DEFAULT, 1.0, 2.0, HANKEL_ANGULAR, HANKEL_SPLINE, HANKEL_DEFAULT, \
            0.0, NULL, NULL, NULL, NULL, 0.0, 0, 0, {HANKEL_TAIL_UNSTATED, 0.0},                   \
            {HANKEL_TAIL_UNSTATED, 0.0}, 0.0, 0.0, 1, HANKEL_DEFAULT_MEMORY_LIMIT, 0, NULL, 0, 0,  \
            0, 1.0, HANKEL_DEFAULT, HANKEL_DEFAULT, HANKEL_DEFAULT, HANKEL_DEFAULT, 0, 0, 0,       \
            HANKEL_BESSEL, 0, HANKEL_DEFAULT, NULL, 0, 1.0, HANKEL_DIRICHLET, 0, 0.0               \
    }

/* For languages that should not mirror the struct: a problem with those defaults, or NULL. */
hankel_problem *hankel_problem_create(void);
void hankel_problem_destroy(hankel_problem *problem);

/* Set one option, by the names and words of hankel(1), as in ("tails", "origin,-3"). An array is
 * not copied. HANKEL_INVALID, for an unknown name or a value of the wrong kind, changes nothing.
 * Ranges are for hankel_problem_fault to judge. */
hankel_status hankel_problem_set(hankel_problem *problem, const char *name, const char *text);
hankel_status hankel_problem_set_number(hankel_problem *problem, const char *name, double value);
hankel_status hankel_problem_set_array(hankel_problem *problem, const char *name,
                                       const double *values, size_t count);

/* Writes why a setter refused, as snprintf would. `value` is NULL for a number or an array. */
size_t hankel_setting_fault(const char *name, const char *value, char *text, size_t capacity);

/* NULL if the problem can be planned; else a constant sentence on what is wrong with it. */
const char *hankel_problem_fault(const hankel_problem *problem);

/* An upper estimate, in bytes, of what planning and executing will allocate, without the caller's
 * input and output. It allocates little itself. FFTW aborts when an allocation of its own fails,
 * so ask this first where memory may be short. 0 for a problem with a fault. */
double hankel_problem_memory(const hankel_problem *problem);

typedef struct hankel_plan hankel_plan;

/* On failure *plan is NULL. */
hankel_status hankel_plan_create(hankel_plan **plan, const hankel_problem *problem);
void hankel_plan_destroy(hankel_plan *plan);

/* The lengths of one input vector and one output vector. */
size_t hankel_plan_inputs(const hankel_plan *plan);
size_t hankel_plan_outputs(const hankel_plan *plan);

/* The coordinate of each output. */
hankel_status hankel_plan_coordinates(const hankel_plan *plan, double *coordinates);

/* The method that runs; never HANKEL_AUTO. */
hankel_method hankel_plan_method(const hankel_plan *plan);

/* Writes the method and its parameters, one "name = value" a line, as snprintf would: at most
 * `capacity` bytes, and the return value is the length of the whole text. */
size_t hankel_plan_explain(const hankel_plan *plan, char *text, size_t capacity);

/* Transforms `columns` vectors that lie one after another. `in` and `out` must not overlap. The
 * complex form takes (real, imaginary) pairs, as C's double complex and NumPy store them. */
hankel_status hankel_execute(const hankel_plan *plan, const double *in, double *out,
                             size_t columns);
hankel_status hankel_execute_complex(const hankel_plan *plan, const double *in, double *out,
                                     size_t columns);

/* The same with the transposed matrix: each `in` is as long as an output, and each `out` as an
 * input. It does not conjugate; but for a phase at an odd order, the matrix is real. */
hankel_status hankel_execute_transpose(const hankel_plan *plan, const double *in, double *out,
                                       size_t columns);
hankel_status hankel_execute_transpose_complex(const hankel_plan *plan, const double *in,
                                               double *out, size_t columns);

/* Writes a linear plan's matrix: a row for each output, as long as an input. */
hankel_status hankel_plan_matrix(const hankel_plan *plan, double *matrix);

/* The figures are those of the row and the vector that come closest to their bound. For an inverse
 * task the error is the residual of the forward transform. */
typedef struct hankel_report {
    size_t rows_checked;
    size_t worst_row;    /* from 0 */
    size_t worst_column; /* the vector, from 0 */
    double max_abs_error;
    double l1_norm; /* of the coefficients, after the task's weights */
    double bound;
    int passed;
} hankel_report;

/* Compares `out`, which the plan made of `in`, with direct summation on `rows` rows spread over
 * small and large k; on all of them if there are no more. Unless NULL, `errors` takes one value an
 * output row: its largest error in any vector, or -1 where it was not checked. */
hankel_status hankel_check(const hankel_plan *plan, const double *in, const double *out,
                           size_t columns, size_t rows, hankel_report *report, double *errors);
hankel_status hankel_check_complex(const hankel_plan *plan, const double *in, const double *out,
                                   size_t columns, size_t rows, hankel_report *report,
                                   double *errors);

/* What TRANSFORM does with one real vector. A complex vector has two: its real part's first. */
typedef struct hankel_choice {
    hankel_rule rule;                /* HANKEL_RULE_AUTO only for ABEL and IABEL */
    hankel_tail low_tail, high_tail; /* ZERO, EXPONENT or ORIGIN */
    hankel_status status;            /* HANKEL_OK, or what is wrong with a tail */
} hankel_choice;

hankel_status hankel_choose(const hankel_plan *plan, const double *in, size_t columns,
                            hankel_choice *choices);
hankel_status hankel_choose_complex(const hankel_plan *plan, const double *in, size_t columns,
                                    hankel_choice *choices);

/* TRANSFORM: the standard deviation of each result, for independent rows whose own are `sigma`,
 * under the rule and exponents that `in` leads to. Real and imaginary parts each have their own. */
hankel_status hankel_deviation(const hankel_plan *plan, const double *in, const double *sigma,
                               double *deviation, size_t columns);
hankel_status hankel_deviation_complex(const hankel_plan *plan, const double *in,
                                       const double *sigma, double *deviation, size_t columns);

/* TRANSFORM: how far each result may be from the transform of the function that was sampled, given
 * the table's spacing and its ends. It is an estimate, not a bound. */
hankel_status hankel_estimate(const hankel_plan *plan, const double *in, double *estimate,
                              size_t columns);
hankel_status hankel_estimate_complex(const hankel_plan *plan, const double *in, double *estimate,
                                      size_t columns);

/* Why a result may not be the transform of the function that was sampled. */
typedef enum hankel_cause {
    HANKEL_NOTE_GAP = 0,          /* f is unknown between r = 0 and the table */
    HANKEL_NOTE_BASELINE = 1,     /* f ends at a constant */
    HANKEL_NOTE_SLOW_TAIL = 2,    /* f has not decayed at the table's end */
    HANKEL_NOTE_RINGING = 3,      /* the spline swings between the rows */
    HANKEL_NOTE_COARSE = 4,       /* the rows are too far apart */
    HANKEL_NOTE_TAILS_CHOSEN = 5, /* no fault: what HANKEL_TAIL_AUTO took */
    HANKEL_NOTE_STEPS_OVER = 6,   /* QDHT, IQDHT: the Bessel grid misses what the table shows */
    HANKEL_NOTE_ROWS_LOST = 7, /* QDHT, IQDHT: rounding swamps the first rows in this dimension */
    HANKEL_NOTE_TRUNCATED = 8, /* QDHT: f has not decayed at the wall */
    HANKEL_NOTE_ALIASED = 9,   /* QDHT, IQDHT: F has not at the last k */
    HANKEL_NOTE_KERNEL = 10 /* the sum that makes a kernel or a bin cancels, or has too few nodes */
} hankel_cause;

#define HANKEL_MAX_NOTES 16

typedef struct hankel_note {
    hankel_cause cause;
    size_t column;  /* from 0: the one that it affects most */
    double share;   /* about how large the error may be, over that column's largest result */
    char cure[80];  /* options of hankel(1), or "" if there are none that help */
    char text[432]; /* a sentence for the user, which includes the cure */
} hankel_note;

/* Judges the table behind `out`, which the plan made of `in`, in about the time of an execution.
 * Writes at most one note for each cause, and sets *count. `notes` has room for HANKEL_MAX_NOTES.
 */
hankel_status hankel_judge(const hankel_plan *plan, const double *in, const double *out,
                           size_t columns, hankel_note *notes, size_t *count);
hankel_status hankel_judge_complex(const hankel_plan *plan, const double *in, const double *out,
                                   size_t columns, hankel_note *notes, size_t *count);

#define HANKEL_MAX_CURE 6

typedef struct hankel_setting {
    char name[24], value[104]; /* as hankel_problem_set takes them */
} hankel_setting;

/* A note whose cure is data, for a front end to spell in its own way. */
typedef struct hankel_advice {
    hankel_cause cause;
    size_t column;
    double share;
    size_t cure_count; /* 0 if no option helps */
    hankel_setting cure[HANKEL_MAX_CURE];
    size_t cure_at;  /* the cure belongs before this byte of the text */
    char text[1024]; /* a sentence for the user, without the cure */
} hankel_advice;

/* As hankel_judge. `deviation` is NULL, or what hankel_deviation gave: then a note that has no cure
 * is left out if those error bars show as much. */
hankel_status hankel_advise(const hankel_plan *plan, const double *in, const double *out,
                            const double *deviation, size_t columns, hankel_advice *notes,
                            size_t *count);
hankel_status hankel_advise_complex(const hankel_plan *plan, const double *in, const double *out,
                                    const double *deviation, size_t columns, hankel_advice *notes,
                                    size_t *count);

/* Why a vector is refused whose choice has a status, and the cure. An option without a value is
 * one that the sentence only names. HANKEL_INVALID if the choice has no fault. */
hankel_status hankel_choice_advice(const hankel_plan *plan, const hankel_choice *choice,
                                   hankel_advice *advice);

/* The first `count` positive roots of J_order. */
hankel_status hankel_roots(double order, size_t count, double *roots);

/* The same of its slope, with 0 first at order 0. */
hankel_status hankel_slope_roots(double order, size_t count, double *roots);

/* The problem's `size` points r_n and k_n of HANKEL_QDHT. Either array may be NULL. */
hankel_status hankel_grid(const hankel_problem *problem, double *r, double *k);

/* Its weights of integration: the sum of w_n f_n^2 is the integral of f^2 r^(D-1), and likewise in
 * k. Either array may be NULL. */
hankel_status hankel_grid_weights(const hankel_problem *problem, double *r_weights,
                                  double *k_weights);

/* Constant strings. */
const char *hankel_status_text(hankel_status status);
const char *hankel_method_name(hankel_method method);
const char *hankel_cause_name(hankel_cause cause);
const char *hankel_version(void);
const char *hankel_fftw_version(void);
const char *hankel_gsl_version(void);

/* The kernels in use: "avx512", "avx2", "neon" or "plain". The environment variable HANKEL_SIMD
 * forces one; if this processor cannot run that, this is NULL and every problem has a fault. */
const char *hankel_instruction_set(void);

#ifdef __cplusplus
}
#endif

#endif
