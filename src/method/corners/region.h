/* A rectangle of the matrix J_nu(r_k omega_n): some consecutive columns and rows. */
#ifndef HANKEL_METHOD_CORNERS_REGION_H
#define HANKEL_METHOD_CORNERS_REGION_H

#include "bessel/points.h"

#include <stdbool.h>

typedef struct {
    points at;
    size_t offset;      /* of the first point, in the vectors that the region is given */
    double least, most; /* 0 if there are no points */
} side;

typedef struct {
    side omega, r;
    bool thinned; /* panels stand between it and the caller, and may magnify its errors */
} region;

static inline side side_of(points at, size_t offset)
{
    if (at.count == 0)
        return (side){at, offset, 0.0, 0.0};
    return (side){at, offset, points_at(&at, 0).hi, points_at(&at, at.count - 1).hi};
}

/* The points before number `cut`. */
static inline side side_before(const side *s, size_t cut)
{
    return side_of(points_slice(&s->at, 0, cut), s->offset);
}

/* The points from number `cut` on. */
static inline side side_from(const side *s, size_t cut)
{
    return side_of(points_slice(&s->at, cut, s->at.count - cut), s->offset + cut);
}

static inline double region_entries(const region *b)
{
    return (double)b->omega.at.count * (double)b->r.at.count;
}

/* The least and the greatest argument z = omega r. */
static inline double region_least(const region *b)
{
    return b->omega.least * b->r.least;
}

static inline double region_most(const region *b)
{
    return b->omega.most * b->r.most;
}

#endif
