/* Shortest round-trip printing by Giulietti's Schubfach algorithm, with a shortcut that needs one
 * product in place of three. The notation is that of Python's repr, without ".0" after a whole
 * number. */
#include "io/decimal.h"

#include "io/decimal_powers.h"
#include "io/digits.h"

/* Numbers in [10^PLAIN_LEAST, 10^PLAIN_END) have no exponent. */
enum { PLAIN_LEAST = -4, PLAIN_END = 16 };

/* (10 head + last) * 10^power, where `head` has 15 or 16 digits. */
typedef struct scaled {
    uint64_t head;
    uint64_t last;
    int power;
} scaled;

/* floor(log10(2^q)), or of 3/4 of that, for every exponent q of a double. The logarithms are in
 * units of 2^-22. */
static inline int decimal_exponent(int q, bool three_quarters)
{
    enum { UNIT_BITS = 22, LOG10_OF_2 = 1262611, LOG10_OF_4_THIRDS = 524031 };
    return (q * LOG10_OF_2 - (three_quarters ? LOG10_OF_4_THIRDS : 0)) >> UNIT_BITS;
}

/* ten * factor / 2^128, made odd if it is not whole: comparisons with even numbers stay exact. */
static uint64_t round_to_odd(decimal_power ten, uint64_t factor)
{
    const uint128 product = power_times(ten, factor);
    return (uint64_t)(product >> 64) | (uint64_t)((uint64_t)product > 1);
}

/* The shortest decimal that rounds to c * 2^q, and the nearest such; it may end in zeros. The
 * interval that rounds to it is scaled to a length in [1, 10), so it holds at most one multiple of
 * ten and at least one integer. `lopsided`: the double below is half as far as the one above. */
static scaled shortest(uint64_t c, int q, bool lopsided)
{
    int k = decimal_exponent(q, lopsided);
    decimal_power ten = decimal_powers[-k - POWER_LEAST];
    ten.low += (uint64_t)((unsigned)-k > POWER_MOST_EXACT);
    const int shift = q + power_binary_exponent(-k) + 1; /* 1 to 4 */

    /* All three are times four. Ties go to even, so an odd c does not own its interval's ends. */
    const uint64_t lower = round_to_odd(ten, (4 * c - 2 + lopsided) << shift) + (c & 1);
    const uint64_t value = round_to_odd(ten, (4 * c) << shift);
    const uint64_t upper = round_to_odd(ten, (4 * c + 2) << shift) - (c & 1);

    uint64_t digits = upper / 40 * 10;
    if (4 * digits < lower) {
        const uint64_t below = value / 4;
        const bool nearer_above = (value & 3) + (below & 1) > 2;
        digits = below + (4 * below < lower || (4 * below + 4 <= upper && nearer_above));
    }
    for (; digits < TEN_TO_THE_16 / 10; k--) /* subnormals only */
        digits *= 10;
    return (scaled){digits / 10, digits % 10, k};
}

/* The same for an interval that is not lopsided, scaled ten times smaller: an integer inside it is
 * the answer, and otherwise the fraction gives one more digit. False if a decision is too close. */
static inline bool shortest_if_clear(uint64_t c, int q, scaled *result)
{
    /* The table and the shifts lose under 3 units of 2^-64, and ten times that in the digit. */
    const uint64_t doubt = 32;
    const int k = decimal_exponent(q, false);
    const decimal_power ten = decimal_powers[-k - 1 - POWER_LEAST];
    const int shift = q + power_binary_exponent(-k - 1); /* -4 to -1 */
    const uint128 value = power_times(ten, c << (shift + 7)) >> 6;
    const uint64_t fraction = (uint64_t)value;
    const uint64_t reach = ten.high >> -shift; /* half the interval */
    const uint128 digit = (uint128)fraction * 10 + (UINT64_C(1) << 63);
    if (fraction - reach + doubt < 2 * doubt || fraction + reach + doubt < 2 * doubt ||
        (uint64_t)digit + doubt < 2 * doubt)
        return false;
    /* On real data these cannot be predicted, so they are arithmetic and not branches. */
    const uint64_t up = fraction + reach < fraction;
    const uint64_t down = fraction < reach;
    *result = (scaled){(uint64_t)(value >> 64) + up, (uint64_t)(digit >> 64) & (up + down - 1), k};
    return true;
}

static inline char *print_exponent(char *text, int exponent)
{
    *text++ = 'e';
    *text++ = exponent < 0 ? '-' : '+';
    unsigned size = (unsigned)(exponent < 0 ? -exponent : exponent);
    if (size >= 100) {
        *text++ = (char)('0' + size / 100);
        size %= 100;
    }
    *text++ = (char)('0' + size / 10);
    *text++ = (char)('0' + size % 10);
    return text;
}

static inline void store_digits(char *text, digit_words head, uint64_t last)
{
    bytes_store(text, head.first | bytes_repeat('0'));
    bytes_store(text + 8, head.second | bytes_repeat('0'));
    text[16] = (char)('0' + last);
}

/* The digits stand one place too far right: moves the first `count` back, and puts the point. */
static inline void insert_point(char *text, digit_words head, int count)
{
    uint64_t word = head.first | bytes_repeat('0');
    if (count > 8) {
        bytes_store(text, word);
        word = head.second | bytes_repeat('0');
        text += 8;
        count -= 8;
    }
    const uint64_t moved = UINT64_MAX >> (64 - 8 * count);
    bytes_store(text, (word & moved) | (word << 8 & ~moved));
    text[count] = '.';
}

/* Writes the digits, the point and the exponent, and returns their end. */
static inline char *spell(char *text, scaled number)
{
    /* All ones if `head` has only 15 digits. It then takes in `last`: head + 9 head + last. */
    const uint64_t is_short = -(uint64_t)(number.head < TEN_TO_THE_16 / 10);
    const digit_words head =
        digits_split_sixteen(number.head + ((9 * number.head + number.last) & is_short));
    const uint64_t last = number.last & ~is_short;
    const int exponent = number.power + 16 + (int)is_short; /* of the first digit */

    /* Digits, less trailing zeros. */
    const int count = head.second | last
                          ? 16 - __builtin_clzll(head.second | last << 56) / 8 + (last != 0)
                          : 8 - __builtin_clzll(head.first) / 8;
    if (exponent < 0 && exponent >= PLAIN_LEAST) {
        memcpy(text, "0.00000", 8);
        store_digits(text + 1 - exponent, head, last);
        return text + 1 - exponent + count;
    }
    store_digits(text + 1, head, last);
    if (exponent < 0 || exponent >= PLAIN_END) {
        insert_point(text, head, 1);
        return print_exponent(text + count + (count > 1), exponent);
    }
    insert_point(text, head, exponent + 1);
    return text + (count > exponent + 1 ? count + 1 : exponent + 1);
}

/* The slow way, for any value: from the exponent field and the fraction of its bits. */
__attribute__((noinline)) static char *print_any(char *text, int field, uint64_t fraction)
{
    if (field == EXPONENT_ALL_ONES)
        return stpcpy(text, fraction ? "nan" : "inf");
    if (field == 0 && fraction == 0)
        return stpcpy(text, "0");
    const uint64_t c = field > 0 ? UINT64_C(1) << FRACTION_BITS | fraction : fraction;
    const int q = (field > 0 ? field : 1) - EXPONENT_BIAS - FRACTION_BITS;
    return spell(text, shortest(c, q, fraction == 0 && field > 1));
}

__attribute__((flatten)) char *decimal_print(char *text, double value)
{
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    *text = '-';
    text += bits >> 63;
    const uint64_t one = UINT64_C(1) << FRACTION_BITS;
    const uint64_t fraction = bits & (one - 1);
    const int field = (int)(bits >> FRACTION_BITS & EXPONENT_ALL_ONES);
    scaled number;
    if (field == 0 || field == EXPONENT_ALL_ONES || fraction == 0 ||
        !shortest_if_clear(one | fraction, field - EXPONENT_BIAS - FRACTION_BITS, &number))
        return print_any(text, field, fraction);
    return spell(text, number);
}
