/* Cuts both sides of a sum into bands: octaves, counted down from the greatest point. */
#ifndef HANKEL_METHOD_BANDS_CENSUS_H
#define HANKEL_METHOD_BANDS_CENSUS_H

#include "method/method.h"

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

#endif
