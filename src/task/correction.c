/* Finds the correction by Lanczos's method. E = P Q - I is symmetric in the inner product that V
 * weighs. Its eigenvalues fall geometrically, so after a few steps E = X H X^T V to within the
 * tolerance, with orthonormal columns X. Then P^-1 = Q (I + E)^-1 = Q + (Q X) C X^T V, where
 * C = (I + H)^-1 - I. */
#include "task/involution.h"

#include "numeric/call.h"
#include "numeric/linear.h"
#include "numeric/memory.h"

#include <math.h>
#include <string.h>

enum { MOST_RANK = 96 };

/* As for Hilbert's matrix, the eigenvalues fall more slowly the larger N is. For N from 64 to
 * 16,384 and orders to 200, log2(N) / 14 steps for each halving of the error and 3 more were
 * enough. */
static const double STEPS_A_HALVING_AND_BIT = 1.0 / 13.0;
enum { SPARE_STEPS = 4 };

/* A step's *rest* is the norm of what the basis leaves out. It is about this fraction of the
 * largest eigenvalue that has not been found. */
static const double REST_A_EIGENVALUE = 0.25;

/* The sums' own error may keep the rest from falling that far. Once it is below FALLING_PART of the
 * first step's, it halves every step or two. So if it then fails to halve in STEPS_TO_HALVE steps,
 * it has met that error, and the search ends. */
static const double FALLING_PART = 0.125;
enum { STEPS_TO_HALVE = 3 };

typedef struct {
    const involution *q;
    const kernels *simd;
    size_t size, rank;
    double *basis[MOST_RANK + 1];    /* X, and the vector that is to join it */
    double *image[MOST_RANK];        /* Q X */
    double *scratch;                 /* one vector */
    double h[MOST_RANK * MOST_RANK]; /* with rows MOST_RANK apart */
    double c[MOST_RANK * MOST_RANK]; /* with rows `rank` apart */
} search;

size_t correction_most_rank(size_t size, double defect, double tolerance)
{
    const double halvings = log2(fmax(defect / tolerance, 1.0));
    const double steps = STEPS_A_HALVING_AND_BIT * halvings * log2((double)size);
    return size_min(size_min((size_t)steps + SPARE_STEPS, MOST_RANK), size);
}

double correction_bytes(size_t size, size_t rank)
{
    return matrix_bytes(size, rank) + matrix_bytes(rank, size);
}

static double inner_product(const search *s, const double *x, const double *y)
{
    double sum = 0.0;
    for (size_t n = 0; n < s->size; n++)
        sum += s->q->there.weights[n] * x[n] * y[n];
    return sum;
}

/* y += factor x */
static void add_multiple(const search *s, double factor, const double *x, double *y)
{
    for (size_t n = 0; n < s->size; n++)
        y[n] += factor * x[n];
}

static hankel_status multiply(const search *s, const crossing *c, const double *x, double *y)
{
    crossing_weigh(c, x, 1.0, s->scratch, 1);
    return crossing_sum(c, s->scratch, y, 1);
}

/* Takes the last vector into the basis, and sets `rest` to the norm of the part of its product with
 * E that the basis leaves out. That part is the next vector. */
static hankel_status extend(search *s, double *rest)
{
    const size_t k = s->rank++;
    double *x = s->basis[k];
    double *next = s->basis[k + 1] = memory_doubles(s->size);
    s->image[k] = memory_doubles(s->size);
    if (!next || !s->image[k])
        return HANKEL_NO_MEMORY;
    s->simd->scale(x, NULL, 1.0 / sqrt(inner_product(s, x, x)), s->size, x);
    hankel_status status = multiply(s, &s->q->there, x, s->image[k]);
    if (status == HANKEL_OK)
        status = multiply(s, s->q->back, s->image[k], next);
    if (status != HANKEL_OK)
        return status;
    add_multiple(s, -1.0, x, next);
    /* Gram-Schmidt. Nearly all of `next` lies along the last two vectors, so a first pass removes
     * those. The second goes over all vectors, and so removes what rounding left of the two. */
    for (size_t pass = 0; pass < 2; pass++) {
        for (size_t i = pass == 0 && k > 0 ? k - 1 : 0; i <= k && !call_cancelled(); i++) {
            const double part = inner_product(s, s->basis[i], next);
            add_multiple(s, -part, s->basis[i], next);
            s->h[k * MOST_RANK + i] = s->h[i * MOST_RANK + k] += part;
        }
    }
    *rest = sqrt(inner_product(s, next, next));
    return HANKEL_OK;
}

/* The search starts from the last unit vector: E is largest in its last rows and columns. */
static hankel_status find_basis(search *s, size_t most_rank, double tolerance, bool *is_found)
{
    s->basis[0] = memory_zeroed(s->size, sizeof(double));
    if (!s->basis[0])
        return HANKEL_NO_MEMORY;
    s->basis[0][s->size - 1] = 1.0;
    /* An entry may be off by the sum's tolerance, and is about 1 / sqrt(S). */
    const double noise =
        engine_tolerance(s->q->there.sum) * sqrt(roots_at(s->q->there.grids.r, s->size - 1).hi);
    double rests[MOST_RANK];
    for (size_t k = 0; k < most_rank; k++) {
        stage step;
        stage_open(&step, 1.0 / (double)most_rank);
        const hankel_status status = extend(s, rests + k);
        stage_close(&step);
        if (status != HANKEL_OK)
            return status;
        *is_found = rests[k] <= fmax(tolerance, noise);
        const bool has_stalled = k >= STEPS_TO_HALVE && rests[k] <= FALLING_PART * rests[0] &&
                                 2.0 * rests[k] > rests[k - STEPS_TO_HALVE];
        if (rests[k] <= REST_A_EIGENVALUE * tolerance || (*is_found && has_stalled))
            break;
    }
    return HANKEL_OK;
}

/* Solves (I + H) C = -H. Overwrites s->h. */
static void solve_for_c(search *s)
{
    const size_t rank = s->rank;
    double *packed = s->h;
    for (size_t i = 0; i < rank; i++) {
        for (size_t j = 0; j < rank; j++) {
            s->c[i * rank + j] = -s->h[i * MOST_RANK + j];
            packed[i * rank + j] = s->h[i * MOST_RANK + j] + (i == j ? 1.0 : 0.0);
        }
    }
    linear_solve(rank, packed, rank, s->c);
}

/* Q X C, or for coefficients V X C. */
static bool make_left(const search *s, correction *c)
{
    const bool gives_coefficients = s->q->kind.gives_coefficients;
    double *const *columns = gives_coefficients ? s->basis : s->image;
    c->left = matrix_create(s->size, s->rank, s->simd);
    for (size_t j = 0; c->left && j < s->rank && !call_cancelled(); j++) {
        memset(s->scratch, 0, s->size * sizeof(double));
        for (size_t i = 0; i < s->rank; i++)
            add_multiple(s, s->c[i * s->rank + j], columns[i], s->scratch);
        if (gives_coefficients)
            crossing_weigh(&s->q->there, s->scratch, 1.0, s->scratch, 1);
        matrix_set(c->left, j, 0, s->size, s->scratch);
    }
    if (c->left)
        matrix_seal(c->left, 0.0);
    return c->left != NULL;
}

static void read_right_column(const search *s, size_t n, double *column)
{
    for (size_t i = 0; i < s->rank; i++)
        column[i] = s->basis[i][n];
}

static bool make_right(const search *s, correction *c)
{
    c->right = matrix_create(s->rank, s->size, s->simd);
    for (size_t n = 0; c->right && n < s->size && !call_cancelled_at(n); n++) {
        double column[MOST_RANK];
        read_right_column(s, n, column);
        matrix_set(c->right, n, 0, s->rank, column);
    }
    if (c->right)
        matrix_seal(c->right, 0.0);
    return c->right != NULL;
}

/* Adds left times right to J's own entries. */
static void add_to_stored(const search *s, correction *c, matrix *whole)
{
    for (size_t n = 0; n < s->size && !call_cancelled(); n++) {
        double column[MOST_RANK];
        read_right_column(s, n, column);
        memset(s->scratch, 0, s->size * sizeof(double));
        matrix_add(c->left, (vector_set){column, s->rank, s->scratch, s->size, 1}, 1);
        matrix_amend(whole, n, 0, s->size, s->scratch);
    }
    matrix_destroy(c->left);
    c->left = NULL;
}

static bool make_matrices(search *s, correction *c, matrix *whole)
{
    c->rank = s->rank;
    solve_for_c(s);
    if (!make_left(s, c))
        return false;
    if (whole)
        add_to_stored(s, c, whole);
    return whole || make_right(s, c);
}

hankel_status correction_find(involution *q, size_t most_rank)
{
    search *s = memory_zeroed(1, sizeof *s);
    if (!s)
        return HANKEL_NO_MEMORY;
    s->q = q;
    s->simd = involution_kernels(q);
    s->size = q->size;
    s->scratch = memory_doubles(s->size);
    bool is_found = false;
    hankel_status status =
        s->scratch ? find_basis(s, most_rank, q->common.tolerance, &is_found) : HANKEL_NO_MEMORY;
    const bool is_one_sum = !q->kind.gives_coefficients && !q->there.first_mode;
    matrix *whole = is_one_sum ? engine_matrix(q->there.sum) : NULL;
    if (status == HANKEL_OK && is_found && !make_matrices(s, &q->thin, whole))
        status = HANKEL_NO_MEMORY;
    for (size_t i = 0; i < s->rank; i++) {
        memory_free(s->basis[i]);
        memory_free(s->image[i]);
    }
    memory_free(s->basis[s->rank]);
    memory_free(s->scratch);
    memory_free(s);
    return call_cancelled() ? HANKEL_CANCELLED : status;
}

bool correction_add(const correction *c, vector_set v, int threads)
{
    if (!c->left)
        return true;
    double *parts = memory_zeroed(v.count, c->rank * sizeof(double));
    if (!parts)
        return false;
    matrix_add(c->right, (vector_set){v.in, v.in_stride, parts, c->rank, v.count}, threads);
    matrix_add(c->left, (vector_set){parts, c->rank, v.out, v.out_stride, v.count}, threads);
    memory_free(parts);
    return true;
}
