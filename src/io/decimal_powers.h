/* Powers of ten to 128 bits, for parsing and for printing. */
#ifndef HANKEL_IO_DECIMAL_POWERS_H
#define HANKEL_IO_DECIMAL_POWERS_H

#include "io/bytes.h"

enum {
    POWER_LEAST = -326,    /* 19 digits times a lower power are below every normal double */
    POWER_MOST = 324,      /* scales the smallest double to an integer */
    POWER_MOST_EXACT = 55, /* 5^55 < 2^128: the powers from 0 to this lose no bits */
};

/* The leading 128 bits, rounded down. `low` is never all ones. */
typedef struct decimal_power {
    uint64_t high;
    uint64_t low;
} decimal_power;

/* 10^k is at k - POWER_LEAST. It is filled before main starts, and only read from then on. */
extern decimal_power decimal_powers[POWER_MOST - POWER_LEAST + 1];

/* The upper 128 bits of the product. */
static inline uint128 power_times(decimal_power ten, uint64_t factor)
{
    return (uint128)factor * ten.high + ((uint128)factor * ten.low >> 64);
}

/* floor(log2(10^k)) for every k of the table. */
static inline int power_binary_exponent(int k)
{
    enum { UNIT_BITS = 19, LOG2_OF_10 = 1741647 }; /* in units of 2^-19 */
    return (k * LOG2_OF_10) >> UNIT_BITS;
}

/* The fields of a double. */
enum { FRACTION_BITS = 52, EXPONENT_BIAS = 1023, EXPONENT_ALL_ONES = 2047 };

#endif
