/* A mode of the disc has not decayed at the wall, and the last mode's spectrum has not at the last
 * k, but both are transformed exactly. So each fault is told by a trace that a few modes do not
 * leave: a spectrum that is large in most of some late rows. */
#include "task/qdht/state.h"

#include "numeric/memory.h"

#include <float.h>

/* The median of so many rows passes over two modes, or two zeros of an oscillation. */
enum { PROBES = 5 };

/* One set of probes is the last rows. Aliasing cancels a smooth F there, so the other set spreads
 * back from them, in steps of this part of all rows. Its middle lies at 0.85 of the last k. */
enum { STEPS_IN_ALL = 20 };

/* A smaller grid has no rows that could be called late. */
enum { LEAST_SIZE = 8 };

/* A jump at the wall adds up over the rows to half its size times cot(pi m / 2N) in row m. This is
 * that factor at the middle probe. */
static const double JUMP_AT_PROBE = 0.12;

/* A jump explains a spectrum within this factor of its own. */
static const double JUMP_MARGIN = 3.0;

/* F mostly peaks in so many first rows, which then spare a pass over all of it. */
enum { FIRST_ROWS = 64 };

/* Unlike fmax, this is no call. */
static double larger(double a, double b)
{
    return a > b ? a : b;
}

/* The larger part stands for a complex modulus. */
static double size_at(grid_values x, size_t row)
{
    return larger(fabs(x.real[row * x.stride]),
                  x.imaginary ? fabs(x.imaginary[row * x.stride]) : 0.0);
}

static double peak_of(const qdht_state *s, grid_values x, size_t rows)
{
    const kernels *simd = involution_kernels(&s->q);
    const double peak = simd->largest(x.real, rows * x.stride);
    return x.imaginary && x.stride == 1 ? fmax(peak, simd->largest(x.imaginary, rows)) : peak;
}

/* Of PROBES rows, from `last` down. */
static double median_size(grid_values x, size_t last, size_t step)
{
    double sorted[PROBES];
    for (size_t i = 0; i < PROBES; i++) {
        double size = size_at(x, last - i * step);
        for (size_t j = 0; j < i; j++) {
            const double earlier = sorted[j];
            sorted[j] = earlier < size ? earlier : size;
            size = larger(size, earlier);
        }
        sorted[i] = size;
    }
    return sorted[PROBES / 2];
}

/* The cubic through the last four rows, which are nearly even, one step further on. */
static double at_wall(const double *part, size_t stride, size_t size)
{
    const double *last = part + (size - 4) * stride;
    return fabs(4.0 * last[3 * stride] - 6.0 * last[2 * stride] + 4.0 * last[stride] - last[0]);
}

/* What the two ends show. The jump and the spectrum are in the units of F. */
typedef struct {
    double wall;     /* f there */
    double jump;     /* that times the transform's constant factor, and v_N */
    double spectrum; /* the level of F in its late rows */
    double implied;  /* the jump that would give it that level */
} grid_ends;

/* About J_mu's amplitude at a root, over p there: what row m makes of a term near the wall. */
static double row_gain(const qdht_state *s, size_t m)
{
    const crossing *there = &s->q.there;
    return sqrt(2.0 / (there->grids.edge.hi * there->weights[m])) / qdht_power_at(s->in_powers, m);
}

/* At an insulated wall f may have any value. And what iqdht gives is a sum of modes, whose last
 * rows may ring if F is cut off. So neither has a jump, and `f` is not read. */
static grid_ends read_ends(const qdht_state *s, grid_values f, grid_values spectrum)
{
    const size_t size = s->q.size;
    const size_t step = size_max(size / STEPS_IN_ALL, 1);
    /* The trace of a jump alternates in sign, so a smooth F may cancel it in every other row. */
    const double spread = larger(median_size(spectrum, size - 1 - step, step),
                                 median_size(spectrum, size - step, step));
    grid_ends ends = {.spectrum = larger(spread, median_size(spectrum, size - 1, 1))};
    if (s->q.kind.grid.is_insulated || s->q.kind.from_k)
        return ends;
    ends.wall = larger(at_wall(f.real, f.stride, size),
                       f.imaginary ? at_wall(f.imaginary, f.stride, size) : 0.0);
    ends.jump = fabs(scaled_times(s->factor, ends.wall)) * s->q.there.weights[size - 1];
    ends.implied = spread / (JUMP_AT_PROBE * row_gain(s, size - 1 - (PROBES / 2 + 1) * step));
    return ends;
}

/* What the first row of F lacks, if f goes on beyond the wall for as long as the radius. */
static double most_missing(const qdht_state *s, const grid_ends *ends)
{
    const double jump = ends->jump < ends->implied ? ends->jump : ends->implied;
    return jump > 0.0 ? jump * (double)s->q.size * row_gain(s, 0) : 0.0;
}

/* How many times shorter the tail is, if f goes on as the power of r that it follows over the last
 * eighth of the grid. */
static double tail_shortening(const qdht_state *s, grid_values f, double wall)
{
    const size_t back = size_blocks(s->q.size, 8);
    const double span = -log1p(-(double)back / (double)(s->q.size + 1));
    const double exponent = log(size_at(f, s->q.size - back) / wall) / span;
    return fmax(exponent - s->q.problem.dimension, 1.0);
}

static void add_notes(const qdht_state *s, size_t column, double truncated, double aliased,
                      note_list *notes)
{
    if (truncated > 0.0)
        notes_add(notes, HANKEL_NOTE_TRUNCATED, column, truncated,
                  "f has not decayed at the wall, r = %s. If it goes on beyond, F may be off by "
                  "%s; sample f on a grid with a larger radius, and as many more points",
                  notes_number(s->q.problem.radius, 6).text, notes_share(truncated).text);
    const double last_k = qdht_grid_end(&s->q.problem, s->q.there.grids.edge, true).hi;
    if (aliased > 0.0)
        notes_add(notes, HANKEL_NOTE_ALIASED, column, aliased,
                  "F has not decayed at the grid's end, k = %s, but is still %s. The grid is too "
                  "coarse for f, and the result is aliased; use one with more points",
                  notes_number(last_k, 3).text, notes_share(aliased).text);
}

bool qdht_judge_decay(const qdht_state *s, grid_values in, grid_values out, size_t column,
                      note_list *notes)
{
    if (s->q.size < LEAST_SIZE || s->factor.mantissa == 0.0)
        return false;
    const grid_values spectrum = s->q.kind.from_k ? in : out;
    const grid_ends ends = read_ends(s, in, spectrum);
    const double missing = most_missing(s, &ends);
    const double least = larger(s->q.problem.epsilon, NOTE_SHARE);
    const double first_peak = peak_of(s, spectrum, size_min(s->q.size, FIRST_ROWS));
    if (ends.spectrum <= least * first_peak && missing <= least * first_peak)
        return false;

    /* A mode leaks into other rows by the sum's error and, at a fixed wall, by the defect. A jump's
     * trace may be fainter than the latter, but then the last rows of f foretell it. */
    const double peak = peak_of(s, spectrum, s->q.size);
    if (ends.spectrum <= fmax(s->q.common.tolerance * peak, DBL_MIN))
        return false;
    const bool is_leak = !s->q.kind.grid.is_insulated && ends.spectrum <= s->q.defect * peak;
    const bool is_explained = ends.implied <= JUMP_MARGIN * ends.jump;
    const bool is_foretold = is_explained && ends.jump <= JUMP_MARGIN * ends.implied;

    double truncated = is_leak && !is_foretold ? 0.0 : missing / peak;
    if (truncated > least)
        truncated /= tail_shortening(s, in, ends.wall);
    const bool is_truncated = truncated > least;
    const bool is_aliased =
        ends.spectrum > least * peak && !is_leak && !(is_truncated && is_explained);
    if (notes)
        add_notes(s, column, is_truncated ? truncated : 0.0,
                  is_aliased ? ends.spectrum / peak : 0.0, notes);
    return is_truncated || is_aliased;
}
