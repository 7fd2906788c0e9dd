/* Plans the map: whether it refines or stores a correction, and the sums that it needs. */
#include "task/involution.h"

#include "numeric/memory.h"
#include "table/radial.h"

#include <math.h>

/* |Q^2 - I| is at most |4 nu^2 - 1| times the greater of DEFECT_FACTOR / S^3 and
 * HIGH_DEFECT_FACTOR / (S^2 - nu^2)^(3/2). Up to order 200 the first factor measured at most 0.24,
 * at N = 1, and about 0.055 at N = 700. From there to 10,000 the second measured 0.017 to 0.053,
 * for N from 1 to 400. */
#define DEFECT_FACTOR 0.25
#define HIGH_DEFECT_FACTOR 0.06

/* Behind an insulated wall, let q^2 = S^2 - mu^2 and t = (alpha + 1/2) / q. |P Q - I| is then at
 * most t (WALL_FACTOR + WALL_GROWTH t) + WALL_GROWTH |mu^2 - 1/4| / q^3. For large N it tends to
 * 0.077 t, and in one dimension to 0.29 of the last fraction. */
#define WALL_FACTOR 0.08
#define WALL_GROWTH 0.3

/* Refinement diverges from a defect of 1 on, and at this one takes 48 steps. */
#define MOST_DEFECT 0.5

/* A little of the slack is left, so that rounding adds no refinement. */
#define SLACK_USED 0.9

/* Above order 1/2, roots are more than pi apart, and the first is beyond nu + 1.85 nu^(1/3)
 * (DLMF 10.21.40). At lower orders S is above that too. Behind an insulated wall it may be up to 1
 * below, which matters only where N is small and there are several refinements anyway. */
static double edge_below(const grid_spec *grid)
{
    const double order = grid_bessel_order(grid);
    return M_PI * (double)grid->size + order + 1.85 * cbrt(order);
}

static double defect_of(const grid_spec *grid, double edge)
{
    const double order = grid_bessel_order(grid);
    const double root = sqrt((edge - order) * (edge + order));
    if (grid->is_insulated) {
        const double t = (grid->order.alpha + 0.5) / root;
        return t * (WALL_FACTOR + WALL_GROWTH * t) +
               WALL_GROWTH * fabs(order * order - 0.25) / (root * root * root);
    }
    return fabs(4.0 * order * order - 1.0) *
           fmax(DEFECT_FACTOR / (edge * edge * edge), HIGH_DEFECT_FACTOR / (root * root * root));
}

static double expected_defect(const grid_spec *grid)
{
    return defect_of(grid, edge_below(grid));
}

/* Each refinement multiplies the error by the defect. */
static int refinements_needed(double defect, double tolerance)
{
    int refinements = 0;
    double error = defect;
    while (error > tolerance) {
        error *= defect;
        refinements++;
    }
    return refinements;
}

/* How a problem is to be done, before any root is known. */
typedef struct {
    sum_spec there, back; /* the second serves a map that solves behind an insulated wall */
    bool is_refined;      /* it may need refinements, if it gets no correction */
    size_t most_rank;     /* of the correction; 0 for none */
    double slack;         /* the relative error in Q that its refinements would make up for */
} approach;

static bool has_own_back(const involution_kind *kind)
{
    return kind->solves && kind->grid.is_insulated;
}

/* A sum's error is absolute, and most entries are near sqrt(2 / pi S). An inverse needs them to a
 * relative error. */
static double absolute_epsilon(const grid_spec *grid, double relative)
{
    return fmax(HANKEL_MIN_EPSILON, relative * sqrt(M_2_PI / grid_edge_above(grid)));
}

/* Chooses between refinements and a correction, and says in `sums` what that asks of a sum. */
static void prepare_to_solve(approach *a, const grid_spec *grid, hankel_problem *sums)
{
    const double tolerance = fmax(sums->epsilon, SUM_ERROR_FLOOR);
    sums->epsilon = absolute_epsilon(grid, sums->epsilon);

    const double defect = fmin(expected_defect(grid), MOST_DEFECT);
    const size_t refinements = (size_t)refinements_needed(defect, tolerance);
    const size_t rank = correction_most_rank(grid->size, defect, tolerance);
    const double bytes = correction_bytes(grid->size, rank);
    const double vectors = (double)sums->executions * (double)sums->columns;
    a->is_refined = refinements > 0;
    a->slack = SLACK_USED * (pow(tolerance, 1.0 / ((double)refinements + 1.0)) - defect);
    /* A refinement takes two sums, and so does each step towards the correction. */
    if ((vectors - 1.0) * (double)refinements > (double)rank && bytes <= sums->memory_limit) {
        a->most_rank = rank;
        sums->memory_limit -= bytes;
    }
    const size_t products = 1 + (grid->is_insulated ? 1 : 2) * refinements; /* with each sum */
    sums->executions = size_max(sums->executions, a->most_rank ? rank : products);
}

static approach approach_of(const hankel_problem *problem, const involution_kind *kind)
{
    const grid_spec *grid = &kind->grid;
    approach a = {0};
    hankel_problem sums = *problem;
    if (kind->solves) {
        prepare_to_solve(&a, grid, &sums);
    } else {
        sums.epsilon = radial_sum_epsilon(grid->order.alpha, sums.epsilon, grid_edge_above(grid));
    }
    const bool always_refines = a.is_refined && !a.most_rank;
    if (has_own_back(kind) && always_refines) {
        sums.memory_limit /= 2.0;
    }
    /* A sum that only finds the correction, or checks a result, stores nothing. */
    hankel_problem seldom = sums;
    seldom.executions = size_max(a.most_rank, 1);
    seldom.memory_limit = 0.0;
    a.there = crossing_sum_spec(kind->gives_coefficients && !always_refines ? &seldom : &sums, grid,
                                kind->from_k);
    a.back = crossing_sum_spec(always_refines ? &sums : &seldom, grid, !kind->from_k);
    /* Only P decides where the refinements lead. So a Q that is not P may be rough, and faster. */
    if (has_own_back(kind) && always_refines && !kind->gives_coefficients) {
        a.there.epsilon = fmax(a.there.epsilon, absolute_epsilon(grid, a.slack));
    } else {
        a.slack = 0.0;
    }
    return a;
}

const char *involution_fault(const hankel_problem *problem, const involution_kind *kind,
                             hankel_status *status)
{
    const char *fault = task_size_fault(kind->grid.size);
    if (fault) {
        return fault;
    }
    if (kind->solves && expected_defect(&kind->grid) > MOST_DEFECT) {
        return "behind an insulated wall this dimension needs more points; one for every "
               "15 dimensions is enough";
    }
    const sum_spec spec = crossing_sum_spec(problem, &kind->grid, kind->from_k);
    return engine_refusal(&spec, problem->method, status);
}

double involution_memory(const hankel_problem *problem, const involution_kind *kind)
{
    const approach a = approach_of(problem, kind);
    const size_t size = kind->grid.size;
    const double copies = (a.is_refined ? REFINING_COPIES : 1) * (double)a.there.vector_count;
    return crossing_memory(&kind->grid, &a.there, problem->method) +
           (has_own_back(kind) ? crossing_memory(&kind->grid, &a.back, problem->method) : 0.0) +
           (a.most_rank ? 2.0 * correction_bytes(size, a.most_rank + 1) : 0.0) +
           copies * (double)size * sizeof(double);
}

hankel_status involution_create(involution *q, const hankel_problem *problem,
                                const involution_kind *kind)
{
    q->kind = *kind;
    q->problem = *problem;
    q->problem.points = q->problem.at = NULL;
    q->size = kind->grid.size;
    q->back = has_own_back(kind) ? &q->own_back : &q->there;
    const approach a = approach_of(problem, kind);
    hankel_status status =
        crossing_create(&q->there, &kind->grid, kind->from_k, &a.there, problem->method);
    if (status == HANKEL_OK && has_own_back(kind)) {
        status =
            crossing_create(&q->own_back, &kind->grid, !kind->from_k, &a.back, problem->method);
    }
    if (status != HANKEL_OK) {
        return status;
    }
    const double tolerance =
        fmax(kind->solves ? problem->epsilon : 0.0, engine_tolerance(q->back->sum));
    q->common =
        (task_state){q->size, q->size, engine_method(q->there.sum)->id, .tolerance = tolerance};
    q->output_points = grid_points(&q->there.grids, !kind->from_k, dd_of(1.0));
    q->defect = defect_of(&kind->grid, q->there.grids.edge.hi);
    const int refinements = kind->solves ? refinements_needed(q->defect + a.slack, tolerance) : 0;
    if (refinements > 0 && a.most_rank > 0) {
        status = correction_find(q, a.most_rank);
    }
    q->refinements = q->thin.rank > 0 ? 0 : refinements;
    return status;
}

static void destroy_one(involution *q)
{
    matrix_destroy(q->thin.left);
    matrix_destroy(q->thin.right);
    crossing_destroy(&q->there);
    crossing_destroy(&q->own_back);
    memory_free(q);
}

void involution_destroy(task_state *state)
{
    involution *q = (involution *)state;
    if (q->mirror) {
        destroy_one(q->mirror);
    }
    destroy_one(q);
}

double involution_stored(const involution *q)
{
    return engine_stored(q->there.sum) + (q->own_back.sum ? engine_stored(q->own_back.sum) : 0.0) +
           (q->thin.left ? correction_bytes(q->size, q->thin.rank) : 0.0);
}

void involution_coordinates(const task_state *state, double *coordinates)
{
    points_read(&((const involution *)state)->output_points, 0, state->outputs, coordinates, NULL);
}

void involution_explain_solving(const involution *q, explanation *text)
{
    if (q->kind.solves) {
        explain_count(text, "refinements", (size_t)q->refinements);
    }
    if (q->thin.rank > 0) {
        explain_count(text, "correction_rank", q->thin.rank);
    }
    if (q->thin.left) {
        explain_count(text, "correction_bytes", (size_t)correction_bytes(q->size, q->thin.rank));
    }
}
