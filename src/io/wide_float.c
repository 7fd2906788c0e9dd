/* Decodes wide floating-point numbers with integers, and tells their formats apart.
 *
 * Any 16 bytes are some quadruple, but the other two formats have rules that chance breaks. And
 * people save ordinary numbers, those in a double's range: a sixteenth of the 15-bit exponents. */
#include "io/wide_float.h"

#include <float.h>
#include <limits.h>
#include <math.h>

#include "io/bytes.h"

enum {
    WORD_BITS = 64,
    /* The x87 and the quadruple formats have a sign and 15 bits of exponent above the digits. */
    EXPONENT_BITS = 15,
    EXPONENT_MASK = (1 << EXPONENT_BITS) - 1,
    BIAS = EXPONENT_MASK / 2,
    X87_FRACTION_BITS = 63, /* the leading one is stored above them */
    QUADRUPLE_FRACTION_BITS = 112,
    LEAST_DOUBLE_EXPONENT = DBL_MIN_EXP - DBL_MANT_DIG, /* of the smallest subnormal */
    /* A quadruple passes for an ordinary x87 number, or for a pair, with a chance near 1/32. So
     * many different ones, and none that breaks the rules, leave a chance of 3e-5. */
    CONVINCING_NUMBERS = 3,
    /* Read as quadruples, random padding gives 15 strays for each ordinary number, and data hardly
     * any. More than this many mean padding. */
    PADDING_STRAYS = 4,
    /* The second double of a pair is 0, or this many bits below the first at most: in 2^-64 of
     * real numbers is it smaller. */
    PAIR_SPAN_BITS = DBL_MANT_DIG + 64
};

typedef enum number_kind {
    ZERO,
    ORDINARY, /* or an infinity or NaN as programs make them */
    STRAY,    /* beyond a double's range */
    ILLEGAL,
    KINDS
} number_kind;

typedef struct number {
    number_kind kind;
    bool negative;
    uint128 digits; /* times 2^exponent is the size, ... */
    int exponent;
    double ready; /* ... unless they are 0: then this is */
} number;

static uint128 load(const char *at, size_t size, bool big_endian)
{
    const uint64_t first = bytes_load(at);
    const uint64_t last = bytes_load(at + size - BYTES_IN_WORD); /* with 12 bytes, they overlap */
    const size_t shift = CHAR_BIT * (size - BYTES_IN_WORD);
    return big_endian ? (uint128)__builtin_bswap64(first) << shift | __builtin_bswap64(last)
                      : (uint128)last << shift | first;
}

/* `top` holds the sign and the exponent field in its low 16 bits, and `digits` the leading one. */
static number unpack(unsigned top, uint128 digits, int fraction_bits)
{
    const int field = (int)(top & EXPONENT_MASK);
    const uint128 one = (uint128)1 << fraction_bits;
    number found = {.negative = (top >> EXPONENT_BITS & 1) != 0};
    if ((digits >= one) != (field > 0)) {
        found.kind = ILLEGAL;
    } else if (field == EXPONENT_MASK) {
        found.kind = digits == one || digits == one + one / 2 ? ORDINARY : STRAY;
        found.ready = digits == one ? INFINITY : NAN;
    } else if (field == 0) { /* below 1e-4931, so 0 as a double */
        found.kind = digits == 0 ? ZERO : STRAY;
    } else {
        const int power = field - BIAS;
        found.kind = power >= LEAST_DOUBLE_EXPONENT && power < DBL_MAX_EXP ? ORDINARY : STRAY;
        found.digits = digits;
        found.exponent = power - fraction_bits;
    }
    return found;
}

static number unpack_pair(uint128 bits)
{
    double pair[2];
    memcpy(pair, &bits, sizeof pair);
    const double rest = fabs(pair[1]);
    const bool is_legal =
        rest == 0 || (pair[0] + pair[1] == pair[0] && ldexp(rest, PAIR_SPAN_BITS) >= fabs(pair[0]));
    return (number){.kind = !is_legal ? ILLEGAL : pair[0] == 0 ? ZERO : ORDINARY, .ready = pair[0]};
}

static number decode(uint128 bits, wide_format format)
{
    if (format == WIDE_PAIR)
        return unpack_pair(bits);
    if (format == WIDE_X87)
        return unpack((unsigned)(bits >> WORD_BITS), (uint64_t)bits, X87_FRACTION_BITS);
    const unsigned top = (unsigned)(bits >> QUADRUPLE_FRACTION_BITS);
    const uint128 one = (uint128)1 << QUADRUPLE_FRACTION_BITS;
    return unpack(top, (bits & (one - 1)) | (top & EXPONENT_MASK ? one : 0),
                  QUADRUPLE_FRACTION_BITS);
}

/* The double nearest digits * 2^exponent, with ties to even. The digits have 64 or 113 bits. */
static double round_to_double(uint128 digits, int exponent)
{
    const int width = 1 + (digits >> WORD_BITS ? QUADRUPLE_FRACTION_BITS : X87_FRACTION_BITS);
    if (exponent + width > DBL_MAX_EXP)
        return INFINITY;
    int dropped = width - DBL_MANT_DIG;
    if (exponent + dropped < LEAST_DOUBLE_EXPONENT)
        dropped = LEAST_DOUBLE_EXPONENT - exponent;
    if (dropped > width)
        return 0;
    const uint128 half = (uint128)1 << (dropped - 1);
    const uint64_t kept = (uint64_t)((digits + half - 1 + (digits >> dropped & 1)) >> dropped);
    /* The leading one of `kept`, and any carry from rounding, add to the exponent field. */
    const int field = exponent + dropped - LEAST_DOUBLE_EXPONENT;
    const uint64_t bits = ((uint64_t)field << (DBL_MANT_DIG - 1)) + kept;
    double value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static double value_of(number found)
{
    const double size = found.digits ? round_to_double(found.digits, found.exponent) : found.ready;
    return found.negative ? -size : size;
}

__attribute__((flatten)) double wide_float_value(const char *at, size_t size, bool big_endian,
                                                 wide_format format)
{
    return value_of(decode(load(at, size, big_endian), format));
}

/* What the numbers are if they have one format. It stops at the first that is illegal. */
typedef struct census {
    size_t count[KINDS];
    size_t different; /* ordinary ones, up to CONVINCING_NUMBERS */
} census;

__attribute__((flatten)) static census take_census(wide_array numbers, wide_format format)
{
    census all = {{0}, 0};
    double seen[CONVINCING_NUMBERS];
    for (size_t i = 0; i < numbers.count && !all.count[ILLEGAL]; i++) {
        const number found = decode(
            load(numbers.bytes + i * numbers.size, numbers.size, numbers.big_endian), format);
        all.count[found.kind]++;
        if (found.kind != ORDINARY || all.different == CONVINCING_NUMBERS)
            continue;
        seen[all.different] = value_of(found);
        size_t first = 0;
        while (first < all.different && seen[first] != seen[all.different])
            first++;
        all.different += first == all.different;
    }
    return all;
}

static bool is_plausible(census all)
{
    return !all.count[ILLEGAL] && all.count[ORDINARY] > 0;
}

/* Whether a plausible format wins against the reading as quadruples. */
static bool beats(census own, census quadruple)
{
    return own.different == CONVINCING_NUMBERS || !is_plausible(quadruple) ||
           quadruple.count[STRAY] > own.count[STRAY];
}

wide_format wide_float_recognise(wide_array numbers, bool *may_be_zeros)
{
    *may_be_zeros = false;
    const census x87 = take_census(numbers, WIDE_X87);
    const bool x87_is_legal = !x87.count[ILLEGAL];
    if (numbers.size == WIDE_SHORT_BYTES)
        return x87_is_legal ? WIDE_X87 : WIDE_UNKNOWN;
    if (x87_is_legal && x87.different == CONVINCING_NUMBERS)
        return WIDE_X87; /* the common case needs no second pass */

    const census quadruple = take_census(numbers, WIDE_QUADRUPLE);
    if (is_plausible(x87))
        return beats(x87, quadruple) ? WIDE_X87 : WIDE_UNKNOWN;
    const census pair = take_census(numbers, WIDE_PAIR);
    if (is_plausible(pair))
        return beats(pair, quadruple) ? WIDE_PAIR : WIDE_UNKNOWN;
    if (!x87_is_legal)
        return is_plausible(quadruple) ? WIDE_QUADRUPLE : WIDE_UNKNOWN;

    /* As x87 numbers none is ordinary, so the top bytes are either quadruples or mere padding. */
    if (!is_plausible(quadruple))
        return WIDE_X87;
    const bool x87_is_zeros = x87.count[ZERO] == numbers.count;
    const size_t strays = quadruple.count[STRAY];
    if (strays > PADDING_STRAYS * quadruple.count[ORDINARY])
        return x87_is_zeros ? WIDE_X87 : WIDE_UNKNOWN;
    if (x87_is_zeros && strays > 0)
        return WIDE_UNKNOWN;
    *may_be_zeros = x87_is_zeros;
    return WIDE_QUADRUPLE;
}
