/* The lengths, windows and storage of a sum by log bands.  */
#ifndef HANKEL_METHOD_BANDS_DESIGN_H
#define HANKEL_METHOD_BANDS_DESIGN_H

#include "method/bands/prices.h"
#include "method/method.h"
#include "method/window.h"

/* ---- census.c: cuts both sides of a sum into bands: octaves, counted down from the greatest
 * point. */

enum {
    MOST_BANDS = 64,                   /* on a side: 19 decades */
    MOST_PROFILES = 2 * MOST_BANDS - 1 /* one for each sum of two bands' numbers */
};

/* Band b holds the points from number edge[b + 1] to edge[b] - 1. Those below number `least` meet
 * only negligible entries. The rest, which are zero, tiny or few, are summed directly. */
typedef struct {
    dd top;
    size_t bands;
    size_t edge[MOST_BANDS + 1];
    size_t least;
} band_side;

typedef struct {
    band_side omega, r;
    dd top;         /* the greatest argument */
    size_t sums;    /* two bands whose numbers add up to this or more have a negligible block */
    bool symmetric; /* r is a multiple of omega, so the two sides can share their windows */
} band_census;

/* False if the points are beyond what bands can take, or if no band has anything to add. */
bool census_take(band_census *census, const bessel_sum *sum);

/* Leaves the last bands of each side to direct summation, as far as that makes no more than `most`
 * such points. The first band stays. */
void census_shorten(band_census *census, size_t most);

static inline size_t census_count(const band_side *s, size_t band)
{
    return band < s->bands ? s->edge[band] - s->edge[band + 1] : 0;
}

/* A block that is summed directly. */
typedef struct {
    size_t first_column, columns;
    size_t first_row, rows;
} direct_block;

enum { MOST_DIRECT_BLOCKS = MOST_BANDS + 2 };

/* Lists the blocks of the points that are in no band, and of the bands whose numbers add up to less
 * than `first`. Returns how many there are; none is empty. */
size_t census_direct(const band_census *census, size_t first, direct_block *blocks);

/* ---- The design */

/* A transform of rows x columns cells. Each row keeps its modes from -reach to reach - 1. A
 * transform that is not needed has no columns. */
typedef struct {
    size_t columns, reach;
} band_fft_size;

typedef struct {
    band_fft_size size;
    window_shape window;
} band_design;

typedef struct {
    band_fft_size size;
    double decay; /* of its taper */
} profile_design;

/* What a plan keeps of each point. */
typedef enum { STORE_NOTHING, STORE_PLACES, STORE_WINDOWS } band_storage;

typedef struct {
    band_census census;
    double pad;   /* the length of a taper, in log z */
    size_t rows;  /* of every transform */
    size_t first; /* blocks whose bands' numbers add up to less are summed directly */
    size_t bands, profiles;
    band_design band[MOST_BANDS]; /* each serves both sides */
    profile_design profile[MOST_PROFILES];
    band_storage storage;
    bool stores_direct; /* the blocks that are summed directly */
    size_t group;       /* vectors that share the work on the points */
    double stored;      /* bytes */

    /* Nanoseconds, on the scale of method/prices.h. */
    double plan_cost;
    double direct_cost, bands_cost; /* of one execution */
    double cost;                    /* of planning, and of all the executions that are expected */
} bands_design;

/* ---- Time and memory: cost.c */

/* The cost of one vector through a band with so many points on its two sides, apart from the
 * products. */
double bands_cost_of_band(const band_design *band, size_t rows, double points);

/* The cost of the blocks that are summed directly, in planning and in all the executions. */
double bands_direct_cost(const band_census *census, size_t first, const sum_spec *spec);

/* Completes a design that has its sizes: chooses its storage and group, and sets its costs. */
void bands_price(bands_design *design, const sum_spec *spec);

/* Raises a finished design's storage if spec->keeps_values. That changes no bit of a result. */
void bands_keep_values(bands_design *design, const sum_spec *spec);

/* The complex numbers in the profiles and in one vector's bands, and the most that are allowed. */
double bands_cells(const bands_design *design);
double bands_most_cells(const sum_spec *spec);

/* Whether threads take a group of vectors each, rather than share the work on one. */
bool bands_groups_at_once(const bands_design *design, size_t vectors);

/* An upper estimate of the bytes that a plan and one execution allocate. */
double bands_memory(const sum_spec *spec);

/* ---- search.c */

/* The cheapest design that keeps the bound, within bands_most_cells; false if there is none. */
bool bands_design_for(bands_design *design, const band_census *census, const sum_spec *spec);

#endif
