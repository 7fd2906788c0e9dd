/* What a rule is: a way to take f between a table's rows, and to integrate that curve and its tails
 * against the kernel. For given tails it is a linear map from the values at the knots to the
 * results. Those are in the caller's order and units, but lack the power of k. */
#ifndef HANKEL_TABLE_RULE_RULE_H
#define HANKEL_TABLE_RULE_RULE_H

#include "table/rule/residual.h"
#include "table/tails/tail.h"

/* The least tolerance: a Bessel sum's floor, times the factor of 4 by which a rule may magnify it,
 * and rounding. */
#define RULE_ERROR_FLOOR 1e-14

typedef struct rule_kind rule_kind;

/* What is done with one vector. */
typedef struct {
    const rule_kind *rule;
    tail tails[BOTH_ENDS];
    bool is_hard[BOTH_ENDS]; /* if there is no tail, f stops exactly at the end row */
    hankel_status status;    /* HANKEL_OK, or what is wrong with a tail */
} choice;

/* What a rule is planned for. */
typedef struct {
    const integral *whole; /* which must outlive the plan */
    choice usual;          /* the rule, and the tails that every vector has; others are left out */
    bool has_all_tails;    /* no others are to come */
    sum_spec work;         /* whole->work, with this plan's share of the calls and the memory */
    bool is_spare;         /* a matrix does nearly all its work, so it is to hold little */
} rule_job;

/* A rule's plan starts with this. */
typedef struct rule_plan {
    const rule_kind *kind;
    const integral *whole;
    const struct rule_plan *core; /* itself; for a stored matrix, the plan that filled it */
    hankel_method method;         /* that runs */
    double stored_bytes;          /* beside those that `explain` names */
    /* In the layer's plan: NULL, or its rule's plan for the same table and power of r. */
    const struct rule_plan *inner;
} rule_plan;

typedef struct {
    double bytes; /* an upper estimate for a plan and one `apply`; negative if memory is short */
    double nanoseconds;     /* roughly, for each vector, on one thread */
    double row_nanoseconds; /* likewise, for each row of its matrix */
    double held_bytes; /* of `bytes`, the most that stay between calls, outside the memory limit */
} rule_cost;

/* A request for the matrix: its entries are the results of `apply` on unit vectors. */
typedef struct {
    const choice *chosen; /* whose tails have no offsets */
    double height;        /* of the unit vectors, a power of two */
    bool takes_parts;     /* the columns are a spline's values, leads and trails (curve/spline.h) */
    size_t spare;         /* the doubles of scratch that `take` needs */
    /* Is given the row of each point of `at` once, in any order, on several threads at a time. It
     * may overwrite the row. Any status but HANKEL_OK ends the work. */
    hankel_status (*take)(const void *context, size_t point, double *row, double *spare);
    const void *context;
} rule_rows;

/* One vector at a few frequencies, summed directly. */
typedef struct {
    const integral *rows; /* the plan's integral at those frequencies */
    const double *values;
    const choice *chosen;
    double *reference;  /* result: as of `apply` */
    double *log_errors; /* result, for each sorted frequency: what the rule may err by, beside the
                         * tolerance times its `norm` */
} rule_audit;

/* Adds to `r` what the rule may have wrong between the rows. `plan` is NULL if there is none yet.
 */
typedef void residual_finder(const rule_plan *plan, const double *values, const choice *chosen,
                             residual *r);

/* The long functions fill the open stage of progress. No tail passed in diverges. */
struct rule_kind {
    hankel_rule id;
    bool skips_origin;   /* a row at r = 0 is left out, and the low tail stands for it */
    bool samples_origin; /* the integrand is evaluated at r = 0, and so must be finite there */
    bool adds_tails;     /* a tail adds its exact transform (responses.h), and nothing else */
    bool is_filter;      /* between edges, it leaves no frequency in log r above the rows' own */
    bool is_cubic;       /* its curve is a spline, whose error is far below the values' roughness */

    /* NULL, or why the rule cannot take that table. The member may be NULL too. */
    const char *(*fault)(const spline_table *table);
    rule_cost (*cost)(const rule_job *job);

    /* After a failure, *plan is NULL or is to be destroyed. */
    hankel_status (*create)(const rule_job *job, rule_plan **plan);
    /* NULL, or a quicker `create` for one order of a list after another. *plan starts as NULL or
     * as its result for the order before, which it uses up. */
    hankel_status (*follow)(const rule_job *job, rule_plan **plan);
    void (*destroy)(rule_plan *plan);
    void (*explain)(const rule_plan *plan, explanation *text);

    /* Each vector has its own choice of tails. */
    hankel_status (*apply)(const rule_plan *plan, const double *values, const choice *choices,
                           size_t vectors, double *out);
    /* From a weight for each of the sorted frequencies to one for each knot. */
    hankel_status (*transpose)(const rule_plan *plan, const scaled *rows, const choice *chosen,
                               size_t vectors, double *out);

    /* These are called on a plan's `core`. */
    residual_finder *residual;
    hankel_status (*rows)(const rule_plan *plan, const rule_rows *wanted);
    hankel_status (*audit)(const rule_plan *plan, const rule_audit *audit);
    /* NULL, or about the integral of |f| r^P, for one function held as `parts` real vectors. */
    hankel_status (*norm)(const rule_plan *plan, const double *values, size_t parts, scaled *norm);
};

extern const rule_kind rule_spline, rule_linear, rule_trapezoid; /* piecewise/ */
extern const rule_kind rule_log;                                 /* log/ */

/* Runs one of the rules above under another kernel, or in bins (table/layer/). */
extern const rule_kind rule_layer;

/* What computes a job: its rule, or the layer over that. */
static inline const rule_kind *rule_of_job(const rule_job *job)
{
    return integral_is_layered(job->whole) ? &rule_layer : job->usual.rule;
}

/* Any of those as a dense matrix, for the jobs for which rule_stored_pays. */
extern const rule_kind rule_stored;
bool rule_stored_pays(const rule_job *job);

#endif
