/* Decimal conversion against the C library's strtod and printf, which are exact.
 * HANKEL_DECIMAL_ROUNDS=1000 makes the random tests a thousand times as long. */
#include <float.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/bytes.h"
#include "io/decimal.h"
#include "io/decimal_powers.h"
#include "io/fixture.h"
#include "support/random.h"

enum { LONGEST = 1200 };

static long trials(void)
{
    const char *rounds = getenv("HANKEL_DECIMAL_ROUNDS");
    return 20000 * (rounds ? strtol(rounds, NULL, 10) : 1);
}

static bool same_bits(double a, double b)
{
    return a == b && !signbit(a) == !signbit(b);
}

static const char *scan_padded(const char *text, bool comma, decimal *result)
{
    char padded[LONGEST + BYTES_PADDING];
    memset(stpcpy(padded, text), 0, BYTES_PADDING);
    const char *end = decimal_scan(padded, comma, result);
    return end ? text + (end - padded) : NULL;
}

/* Not ck_assert, which costs a system call even when it passes. */
static void check_scan(const char *text)
{
    decimal found = {0};
    const char *end = scan_padded(text, false, &found);
    if (!end || *end || !same_bits(found.value, strtod(text, NULL)))
        ck_abort_msg("%s read as %a, not %a", text, found.value, strtod(text, NULL));
}

/* The digits of `text`, without zeros at either end. */
static size_t significant_digits(const char *text, char *digits)
{
    size_t count = 0;
    for (; *text && *text != 'e'; text++)
        if (is_digit(*text) && (count > 0 || *text != '0'))
            digits[count++] = *text;
    while (count > 0 && digits[count - 1] == '0')
        count--;
    digits[count] = '\0';
    return count;
}

/* It reads back; the nearest decimal with a digit fewer does not; it is the nearest of its length,
 * unless that does not read back, as happens at powers of two. */
static void check_print(double value)
{
    char text[DECIMAL_PRINT_BYTES];
    char digits[32];
    char other[40];
    char other_digits[32];
    *decimal_print(text, value) = '\0';
    if (!same_bits(strtod(text, NULL), value))
        ck_abort_msg("%a printed as %s", value, text);
    check_scan(text);
    const int count = (int)significant_digits(text, digits);
    snprintf(other, sizeof other, "%.*e", count > 1 ? count - 2 : 0, value);
    if (count > 1 && strtod(other, NULL) == value)
        ck_abort_msg("%s is shorter than %s", other, text);
    snprintf(other, sizeof other, "%.*e", count > 0 ? count - 1 : 0, value);
    significant_digits(other, other_digits);
    if (strtod(other, NULL) == value && strcmp(digits, other_digits) != 0)
        ck_abort_msg("%s is nearer than %s", other, text);
}

static double random_double(random_state *state)
{
    for (;;) {
        const uint64_t bits = random_bits(state);
        double value;
        memcpy(&value, &bits, sizeof value);
        if (fabs(value) < DBL_MAX)
            return value;
    }
}

/* The texts are Python's repr, less ".0". */
START_TEST(layout)
{
    static const struct {
        double value;
        const char *text;
    } cases[] = {
        {0.0, "0"},
        {-0.0, "-0"},
        {1, "1"},
        {-1200, "-1200"},
        {0.1, "0.1"},
        {0.1 + 0.2, "0.30000000000000004"},
        {12345678.9, "12345678.9"},
        {123456789.125, "123456789.125"},
        {1234567890123456.5, "1234567890123456.5"},
        {9007199254740992, "9007199254740992"},
        {1e15, "1000000000000000"},
        {1e16, "1e+16"},
        {1e23, "1e+23"},
        {0.00012, "0.00012"},
        {1.5e-5, "1.5e-05"},
        {5e-324, "5e-324"},
        {-DBL_MIN, "-2.2250738585072014e-308"},
        {DBL_MAX, "1.7976931348623157e+308"},
        {-INFINITY, "-inf"},
    };
    for (int i = 0; i < COUNT(cases); i++) {
        char text[DECIMAL_PRINT_BYTES];
        *decimal_print(text, cases[i].value) = '\0';
        ck_assert_str_eq(text, cases[i].text);
    }
}
END_TEST

START_TEST(prints_around_every_power)
{
    for (int exponent = -1074; exponent <= 1023; exponent++) {
        const double two = ldexp(1, exponent);
        char text[16];
        snprintf(text, sizeof text, "1e%d", exponent % 309);
        const double centres[] = {two, strtod(text, NULL)};
        for (int i = 0; i < COUNT(centres); i++) {
            check_print(centres[i]);
            check_print(nextafter(centres[i], 0));
            check_print(nextafter(centres[i], INFINITY));
        }
    }
}
END_TEST

/* Few bits and large integers put the interval's ends, or a tie, exactly on a decimal. */
START_TEST(prints_random_values)
{
    random_state state = random_seed(1);
    for (long i = trials(); i > 0; i--) {
        check_print(random_double(&state));
        const uint64_t few_bits = random_bits(&state) >> (11 + random_below(&state, 53));
        check_print(ldexp((double)few_bits, (int)random_below(&state, 120) - 70));
        check_print(ldexp((double)few_bits, -1074));
        check_print(ldexp((double)(random_bits(&state) >> 11), (int)random_below(&state, 30) - 10));
    }
}
END_TEST

START_TEST(scans_hard_cases)
{
    static const char *const cases[] = {
        "0",
        "-0",
        "+0.0e999999999999999999999",
        ".5",
        "5.",
        "5.e1",
        "007",
        "9007199254740993",
        "9007199254740995",
        "9007199254740993.00000000000000000000001",
        "1e23",
        "8.41e21",
        "18446744073709551615",
        "18446744073709551616",
        "99999999999999999999",
        "2.2250738585072011e-308",
        "2.2250738585072012e-308",
        "2.4703282292062327e-324",
        "2.4703282292062328e-324",
        "4.9e-324",
        "1e-999",
        "1.7976931348623158e308",
        "1.7976931348623159e308",
        "1e309",
        "1e99999999999999999999999",
        "5.000000000000000000e-01",
        "0.00000000000000000000000000000000000000001234567890123456789",
        "0.0000000000000000000000000000",
        "9999999999999999999e-326",
        "9999999999999999999e-327"};
    for (int i = 0; i < COUNT(cases); i++)
        check_scan(cases[i]);
}
END_TEST

START_TEST(scans_random_texts)
{
    random_state state = random_seed(2);
    char text[LONGEST];
    for (long i = trials(); i > 0; i--) {
        const int precision = (int)random_below(&state, 26);
        snprintf(text, sizeof text, "%.*e", precision, random_double(&state));
        check_scan(text);
        snprintf(text, sizeof text, "%.*f", precision,
                 ldexp(random_uniform(&state), (int)random_below(&state, 100) - 30));
        check_scan(text);
    }
}
END_TEST

/* A long double holds the midpoint of two doubles, and printf gives all its digits. */
START_TEST(scans_halfway_points)
{
    random_state state = random_seed(3);
    char text[LONGEST];
    for (long i = trials() / 10; i > 0; i--) {
        const double value =
            i % 2 ? random_double(&state) : ldexp(random_uniform(&state), 45 + (int)(i % 22));
        const long double middle = ((long double)value + nextafter(value, INFINITY)) / 2;
        for (int precision = 16; precision <= 20; precision++) {
            snprintf(text, sizeof text, "%.*Le", precision, middle);
            check_scan(text);
        }
        snprintf(text, sizeof text, "%.1000Le", middle);
        check_scan(text);
        strchr(text, 'e')[-1] = '1';
        check_scan(text);
    }
}
END_TEST

START_TEST(scans_other_spellings)
{
    static const struct {
        const char *text;
        double value;
        const char *rest;
    } cases[] = {
        {"1.0D-03", 1e-3, ""},
        {"1d3", 1e3, ""},
        {"1.0-100", 1e-100, ""},
        {"-2.5+300", -2.5e300, ""},
        {"−2e−3", -2e-3, ""},
        {"1,25e1", 12.5, ""},
        {"1,", 1, ","},
        {"1.0-100j", 1, "-100j"},
        {"1.0-100.5", 1, "-100.5"},
        {"1-100", 1, "-100"},
        {"1.0-10", 1, "-10"},
        {"1e", 1, "e"},
        {"1e+", 1, "e+"},
        {"0x10", 0, "x10"},
        {"1.5°", 1.5, "°"},
    };
    decimal found;
    for (int i = 0; i < COUNT(cases); i++) {
        ck_assert_str_eq(scan_padded(cases[i].text, true, &found), cases[i].rest);
        ck_assert_double_eq(found.value, cases[i].value);
    }
    static const char *const others[] = {"", "-", ".", "-.e1", "e5", "--1", "+-1", ",5", "nan"};
    for (int i = 0; i < COUNT(others); i++)
        ck_assert_ptr_null(scan_padded(others[i], true, &found));
}
END_TEST

/* Against long multiplication and division of 2^1200, held one bit a byte, the lowest first. */
START_TEST(every_power_of_ten_is_rounded_down)
{
    enum { BITS = 2400 };
    for (int direction = -1; direction <= 1; direction += 2) {
        unsigned char bits[BITS] = {[BITS / 2] = 1};
        for (int k = 0; k >= POWER_LEAST && k <= POWER_MOST; k += direction) {
            int top = BITS - 1;
            while (!bits[top])
                top--;
            uint128 leading = 0;
            for (int i = 0; i < 128; i++)
                leading = leading << 1 | bits[top - i];
            const decimal_power ten = decimal_powers[k - POWER_LEAST];
            ck_assert_msg(((uint128)ten.high << 64 | ten.low) == leading, "10^%d", k);
            ck_assert(ten.low != UINT64_MAX);

            for (int i = 0, carry = 0; i < BITS && direction > 0; i++, carry /= 2) {
                carry += 5 * bits[i];
                bits[i] = carry % 2;
            }
            for (int i = top, rest = 0; i >= 0 && direction < 0; i--, rest %= 5) {
                rest = 2 * rest + bits[i];
                bits[i] = rest / 5;
            }
        }
    }
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("decimal");
    TCase *tests = tcase_create("decimal");
    tcase_add_test(tests, every_power_of_ten_is_rounded_down);
    tcase_add_test(tests, layout);
    tcase_add_test(tests, prints_around_every_power);
    tcase_add_test(tests, prints_random_values);
    tcase_add_test(tests, scans_hard_cases);
    tcase_add_test(tests, scans_random_texts);
    tcase_add_test(tests, scans_halfway_points);
    tcase_add_test(tests, scans_other_spellings);
    suite_add_tcase(suite, tests);
    return suite;
}
