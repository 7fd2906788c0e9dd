/* Shortest round-trip printing by Giulietti's Schubfach algorithm. The layout is that of Python's
 * repr, without ".0" after a whole number. */
#include "io/decimal.h"

#include "io/bytes.h"
#include "io/decimal_powers.h"

/* Numbers in [10^PLAIN_LEAST, 10^PLAIN_END) have no exponent. */
enum { PLAIN_LEAST = -4, PLAIN_END = 16 };

/* digits * 10^power */
typedef struct scaled {
    uint64_t digits;
    int power;
} scaled;

/* ten * factor / 2^128, made odd if it is not whole: comparisons with even numbers stay exact. */
static inline uint64_t round_to_odd(decimal_power ten, uint64_t factor)
{
    const uint128 product = (uint128)factor * ten.high + ((uint128)factor * ten.low >> 64);
    return (uint64_t)(product >> 64) | (uint64_t)((uint64_t)product > 1);
}

/* The shortest decimal that rounds to c * 2^q, and the nearest such; it may end in zeros. The
 * interval that rounds to it is scaled to a length in [1, 10), so it holds at most one multiple of
 * ten and at least one integer. `lopsided`: the double below is half as far as the one above. */
static inline scaled shortest(uint64_t c, int q, bool lopsided)
{
    /* floor(log10(2^q)), or of 3/4 of that */
    const int k = (q * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    decimal_power ten = decimal_powers[-k - POWER_LEAST];
    ten.low += (uint64_t)((unsigned)-k > POWER_MOST_EXACT);
    const int shift = q + power_binary_exponent(-k) + 1; /* 1 to 4 */

    /* All three are times four. Ties go to even, so an odd c does not own its interval's ends. */
    const uint64_t lower = round_to_odd(ten, (4 * c - 2 + lopsided) << shift) + (c & 1);
    const uint64_t value = round_to_odd(ten, (4 * c) << shift);
    const uint64_t upper = round_to_odd(ten, (4 * c + 2) << shift) - (c & 1);

    /* Each choice is a coin toss on real data, so none is a branch. */
    const uint64_t below = value / 4;
    const uint64_t nearer_above = (value & 3) + (below & 1) > 2;
    const uint64_t above_inside = 4 * below + 4 <= upper;
    const uint64_t nearest =
        below + ((uint64_t)(lower > 4 * below) | (above_inside & nearer_above));
    const uint64_t round = upper / 40 * 10;
    const uint64_t take_round = -(uint64_t)(lower <= 4 * round);
    return (scaled){(round & take_round) | (nearest & ~take_round), k};
}

/* The eight digits of value < 10^8, one a byte. Each step splits every lane in two. */
static inline uint64_t spread_digits(uint64_t value)
{
    const uint64_t fours = value / 10000 | (value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486) >> 20 & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103) >> 10 & 0x000F000F000F000F;
    return tens | (twos - 10 * tens) << 8;
}

static inline char *print_exponent(char *text, int exponent)
{
    *text++ = 'e';
    *text++ = exponent < 0 ? '-' : '+';
    const unsigned size = (unsigned)(exponent < 0 ? -exponent : exponent);
    *text = (char)('0' + size / 100);
    text += size >= 100;
    *text++ = (char)('0' + size / 10 % 10);
    *text++ = (char)('0' + size % 10);
    return text;
}

static inline void store_sixteen(char *text, uint128 characters)
{
    const uint64_t first = (uint64_t)characters;
    const uint64_t second = (uint64_t)(characters >> 64);
    memcpy(text, &first, sizeof first);
    memcpy(text + sizeof first, &second, sizeof second);
}

/* `digits` has exactly 17; `exponent` is that of the first. */
static inline char *lay_out(char *text, uint64_t digits, int exponent)
{
    const uint64_t eight = 100000000;
    const uint32_t head = (uint32_t)(digits / eight);
    const char first = (char)('0' + head / eight);
    const uint64_t middle = spread_digits(head % eight);
    const uint64_t tail = spread_digits(digits % eight);
    const uint128 rest = (uint128)(tail | bytes_repeat('0')) << 64 | middle | bytes_repeat('0');
    int count = 0; /* digits after the first, less trailing zeros */
    if (tail)
        count = 16 - __builtin_clzll(tail) / 8;
    else if (middle)
        count = 8 - __builtin_clzll(middle) / 8;

    if (exponent < PLAIN_LEAST || exponent >= PLAIN_END) {
        text[0] = first;
        text[1] = '.';
        store_sixteen(text + 2, rest);
        return print_exponent(text + count + 1 + (count > 0), exponent);
    }
    if (exponent < 0) {
        memcpy(text, "0.00000", 8);
        text += 1 - exponent;
        text[0] = first;
        store_sixteen(text + 1, rest);
        return text + 1 + count;
    }
    text[0] = first;
    store_sixteen(text + 1, rest);
    text[exponent + 1] = '.';
    store_sixteen(text + exponent + 2, rest >> (8 * exponent));
    return text + (count > exponent ? count + 2 : exponent + 1);
}

char *decimal_print(char *text, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    *text = '-';
    text += bits >> 63;
    const uint64_t one = UINT64_C(1) << FRACTION_BITS;
    const uint64_t fraction = bits & (one - 1);
    const int field = (int)(bits >> FRACTION_BITS & EXPONENT_ALL_ONES);
    if (field == EXPONENT_ALL_ONES) {
        memcpy(text, fraction ? "nan" : "inf", 4);
        return text + 3;
    }
    if (field == 0 && fraction == 0) {
        *text = '0';
        return text + 1;
    }

    const int q = (field > 0 ? field : 1) - EXPONENT_BIAS - FRACTION_BITS;
    scaled number = shortest(field > 0 ? one | fraction : fraction, q, fraction == 0 && field > 1);
    const uint64_t seventeen_digits = UINT64_C(10000000000000000);
    for (; number.digits < seventeen_digits / 10; number.power--) /* subnormals only */
        number.digits *= 10;
    const bool is_short = number.digits < seventeen_digits;
    return lay_out(text, number.digits * (1 + 9 * (uint64_t)is_short),
                   number.power + 16 - is_short);
}
