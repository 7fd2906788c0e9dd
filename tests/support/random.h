/* A seeded generator (SplitMix64) that gives the same numbers on every machine.
 *     random_state state = random_seed(1);
 *     double x = random_between(&state, -1.0, 1.0); */
#ifndef HANKEL_TESTS_RANDOM_H
#define HANKEL_TESTS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint64_t counter;
} random_state;

static inline random_state random_seed(uint64_t seed)
{
    return (random_state){seed};
}

static inline uint64_t random_bits(random_state *state)
{
    uint64_t z = state->counter += 0x9e3779b97f4a7c15U;
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9U;
    z = (z ^ (z >> 27)) * 0x94d049bb133111ebU;
    return z ^ (z >> 31);
}

/* From 0 to limit - 1. */
static inline size_t random_below(random_state *state, size_t limit)
{
    return (size_t)(random_bits(state) % limit);
}

/* In [0, 1). */
static inline double random_uniform(random_state *state)
{
    return (double)(random_bits(state) >> 11) * 0x1p-53;
}

static inline double random_between(random_state *state, double low, double high)
{
    return low + (high - low) * random_uniform(state);
}

/* Each in [-1, 1). */
static inline void random_fill(random_state *state, double *values, size_t count)
{
    for (size_t i = 0; i < count; i++)
        values[i] = random_between(state, -1.0, 1.0);
}

#endif
