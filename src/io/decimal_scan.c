/* Correctly rounded parsing after Eisel and Lemire: up to 19 digits times a 128-bit power of ten
 * decide nearly every double. The rest (ties, subnormals) go to strtod. */
#include "io/decimal.h"

#include <stdio.h>
#include <stdlib.h>

#include "io/decimal_powers.h"
#include "io/digits.h"

enum {
    WORD_DIGITS = 19,     /* 10^19 < 2^64 */
    DECIDING_DIGITS = 768 /* the most that a point halfway between two doubles has */
};

/* An exponent stops growing here: far past any double, even after the longest line of zeros. */
static const int64_t exponent_ceiling = INT64_C(1) << 40;

/* Appends the digits at `at` to `*value`, modulo 2^64, and returns their end. They are taken 16 or
 * 8 at a time, so that numbers of different lengths follow the same branches. */
static inline const char *append_digits(const char *at, uint64_t *value)
{
    static const uint32_t scale[] = {1, 10, 100, 1000, 10000, 100000, 1000000, 10000000};
    uint64_t sixteen;
    if (digits_join_sixteen(at, &sixteen)) {
        *value = *value * TEN_TO_THE_16 + sixteen;
        at += 16;
    }
    for (;; at += 8) {
        const uint64_t word = bytes_load(at) ^ bytes_repeat('0');
        const uint64_t strays = digits_strays(word);
        if (strays) {
            const unsigned count = bytes_first(strays);
            *value = *value * scale[count] + digits_join_eight(word << (56 - 8 * count) << 8);
            return at + count;
        }
        *value = *value * TEN_TO_THE_8 + digits_join_eight(word);
    }
}

/* The bits of the double nearest digits * 10^power; false if this cannot tell. */
static inline bool round_product(uint64_t digits, int64_t power, uint64_t *bits)
{
    *bits = 0;
    if (digits == 0)
        return true;
    if (power < POWER_LEAST || power > POWER_MOST)
        return false;
    const decimal_power *ten = &decimal_powers[power - POWER_LEAST];
    const int zeros = __builtin_clzll(digits);
    digits <<= zeros;

    /* Of the product's 63 or 64 bits in `high`, 53 are kept, and the next says which way to round.
     * Without the power's low word it may be one too small; that matters only beside a half. */
    uint64_t high = (uint64_t)((uint128)digits * ten->high >> 64);
    const int top = (int)(high >> 63);
    const uint64_t half = UINT64_C(1) << (9 + top);
    if (((high + 1) & (2 * half - 2)) == half) {
        /* The table and the dropped word each lose under one unit: the truth is in [p, p + 2). */
        const uint128 product = power_times(*ten, digits);
        if ((((product + 1) >> 1) & (((uint128)half << 64) - 1)) == (uint128)half << 63)
            return false;
        high = (uint64_t)(product >> 64);
    }

    const int exponent = power_binary_exponent((int)power) + 63 + top - zeros + EXPONENT_BIAS;
    if (exponent < 1 || exponent >= EXPONENT_ALL_ONES)
        return false;
    /* The significand's leading one, and any carry from rounding, add to the exponent. */
    *bits = ((uint64_t)(exponent - 1) << FRACTION_BITS) + (((high >> (9 + top)) + 1) >> 1);
    return true;
}

/* strtod is given no decimal mark, so the locale does not matter. */
static uint64_t round_by_library(const char *at, const char *end, int64_t power)
{
    char text[DECIDING_DIGITS + sizeof "1e-9223372036854775808"];
    size_t count = 0;
    bool inexact = false;
    for (; at < end; at++) {
        if (!is_digit(*at))
            continue;
        if (count < DECIDING_DIGITS) {
            text[count++] = *at;
        } else {
            inexact |= *at != '0';
            power++;
        }
    }
    /* One more digit, 1 or 0, stands for those that were dropped. */
    (void)snprintf(text + count, sizeof text - count, "%de%lld", inexact, (long long)power - 1);
    const double value = strtod(text, NULL);
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The digits of [at, end), read as an integer past any mark, times 10^power. If the first 19 and
 * their successor round alike, the others do not matter. */
__attribute__((noinline)) static uint64_t round_long(const char *at, const char *end, int64_t power)
{
    while (at < end && (*at == '0' || !is_digit(*at)))
        at++;
    uint64_t digits = 0;
    int64_t count = 0;
    for (const char *digit = at; digit < end; digit++)
        if (is_digit(*digit) && count++ < WORD_DIGITS)
            digits = 10 * digits + (uint64_t)(*digit - '0');
    const int64_t dropped = count > WORD_DIGITS ? count - WORD_DIGITS : 0;
    uint64_t below;
    uint64_t above;
    if (round_product(digits, power + dropped, &below) &&
        round_product(digits + (dropped > 0), power + dropped, &above) && below == above)
        return below;
    return round_by_library(at, end, power);
}

/* Whether the digits of [at, end), `count` in all, fit a word once leading zeros are dropped. */
static inline bool fits_word(const char *at, int64_t count)
{
    for (; count > WORD_DIGITS && (*at == '0' || !is_digit(*at)); at++)
        count -= *at == '0';
    return count <= WORD_DIGITS;
}

/* Fortran drops the letter from an exponent of three digits. 1.0-100j is a complex number. */
static bool is_bare_exponent(const char *at)
{
    const size_t sign = decimal_sign_length(at);
    at += sign;
    return sign > 0 && at[0] >= '1' && at[0] <= '9' && is_digit(at[1]) && is_digit(at[2]) &&
           !is_digit(at[3]) && !is_letter(at[3]) && at[3] != '.';
}

static inline const char *add_exponent(const char *start, unsigned mark, int64_t *power)
{
    const char *at = start;
    const int letter = *at | ('a' - 'A'); /* in lower case */
    if (letter == 'e' || letter == 'd')
        at++;
    else if (mark != MARK_POINT || !is_bare_exponent(at))
        return start;
    const size_t sign = decimal_sign_length(at);
    const bool negative = (sign > 0) & (*at != '+');
    at += sign;
    if (!is_digit(*at))
        return start;
    int64_t exponent = 0;
    for (; is_digit(*at); at++)
        if (exponent < exponent_ceiling)
            exponent = 10 * exponent + (*at - '0');
    *power += negative ? -exponent : exponent;
    return at;
}

__attribute__((flatten)) const char *decimal_scan(const char *text, bool comma, decimal *result)
{
    uint64_t negative = *text == '-'; /* signs cannot be predicted, so this is no branch */
    const char *start = text + negative;
    if (!is_digit(*start)) {
        start = text + decimal_sign_length(text);
        negative = start > text && *text != '+';
    }
    const char *at = start;
    uint64_t digits = 0;
    for (; is_digit(*at); at++)
        digits = 10 * digits + (uint64_t)(*at - '0');

    int64_t count = at - start;
    int64_t power = 0;
    result->mark = 0;
    if (*at == '.' || (*at == ',' && comma && count > 0 && is_digit(at[1]))) {
        result->mark = *at == '.' ? MARK_POINT : MARK_COMMA;
        const char *fraction = at + 1;
        at = append_digits(fraction, &digits);
        power = fraction - at;
        count -= power;
    }
    if (count == 0)
        return NULL;

    const char *end = (unsigned char)*at <= ' ' ? at : add_exponent(at, result->mark, &power);
    uint64_t bits;
    if (!fits_word(start, count) || !round_product(digits, power, &bits))
        bits = round_long(start, at, power);
    bits |= negative << 63;
    memcpy(&result->value, &bits, sizeof bits);
    return end;
}
