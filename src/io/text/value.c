/* Reads complex numbers, and tells the kinds of cell apart. */
#include "io/text/value.h"

#include <math.h>
#include <strings.h>

#include "io/utf8.h"

static const char *skip_spaces(const char *at)
{
    while (*at == ' ')
        at++;
    return at;
}

static bool is_imaginary_unit(char c)
{
    return is_one_of(c, "jiJI");
}

/* "+2j" after a real part; also "+-2j", which old NumPy wrote. With `spaced`, " + 2j". */
static const char *scan_imaginary(const char *at, bool comma, bool spaced, decimal *part)
{
    at = spaced ? skip_spaces(at) : at;
    const size_t sign = decimal_sign_length(at);
    if (sign == 0)
        return NULL;
    const bool negative = *at != '+';
    at = spaced ? skip_spaces(at + sign) : at + sign;
    if (decimal_sign_length(at) > 0 && (negative || *at == '+'))
        return NULL;
    at = decimal_scan(at, comma, part);
    if (!at || !is_imaginary_unit(*at))
        return NULL;
    part->value = negative ? -part->value : part->value;
    return at + 1;
}

static const char *scan_bare(const char *at, bool comma, bool spaced, text_value *value)
{
    decimal first;
    decimal second;
    at = decimal_scan(at, comma, &first);
    if (!at)
        return NULL;
    if (is_imaginary_unit(*at)) {
        *value = (text_value){0, first.value, true, first.mark};
        return at + 1;
    }
    const char *end = scan_imaginary(at, comma, spaced, &second);
    *value = end ? (text_value){first.value, second.value, true, first.mark | second.mark}
                 : (text_value){first.value, 0, false, first.mark};
    return end ? end : at;
}

/* "1, 2", as Fortran and C++ print a complex number inside its brackets. */
static const char *scan_pair(const char *at, text_value *value)
{
    decimal first;
    decimal second;
    at = decimal_scan(at, false, &first);
    if (!at || *skip_spaces(at) != ',')
        return NULL;
    at = decimal_scan(skip_spaces(skip_spaces(at) + 1), false, &second);
    if (at)
        *value = (text_value){first.value, second.value, true, first.mark | second.mark};
    return at;
}

/* A real number in brackets is refused: to an accountant it is negative. */
static const char *scan_bracketed(const char *at, bool comma, text_value *value)
{
    at = skip_spaces(at + 1);
    const char *end = scan_bare(at, comma, true, value);
    if (!end || !value->is_complex)
        end = scan_pair(at, value);
    return end && *skip_spaces(end) == ')' ? skip_spaces(end) + 1 : NULL;
}

const char *value_scan(const char *at, bool comma, text_value *value)
{
    if (*at == '(')
        return scan_bracketed(at, comma, value);
    const char *end = scan_bare(at, comma, false, value);
    /* Nothing prints "+2j" for a whole value: it is the second half of "1 +2j". */
    const bool half = end && *at == '+' && value->is_complex && value->real == 0 &&
                      is_imaginary_unit(*decimal_scan(at, comma, &(decimal){0}));
    return half ? NULL : end;
}

static bool is_word(text_cell cell, const char *word)
{
    const size_t length = strlen(word);
    return (size_t)(cell.end - cell.start) == length && strncasecmp(cell.start, word, length) == 0;
}

/* nan and inf as C, Python, Fortran and Windows spell them, also as a complex number's start. */
static bool is_not_finite(text_cell cell)
{
    cell.start += *cell.start == '(';
    cell.start += decimal_sign_length(cell.start);
    static const char *const words[] = {"nan",      "inf",    "infinity", "nanq",   "nans",
                                        "snan",     "qnan",   "nanj",     "infj",   "\xE2\x88\x9E",
                                        "nan(ind)", "1.#inf", "1.#ind",   "1.#qnan"};
    text_cell head = {cell.start, cell.start, false};
    while (head.end < cell.end && !is_one_of(*head.end, "+-, "))
        head.end++;
    if (head.end < cell.end && !is_one_of(cell.end[-1], "jim)"))
        return false;
    for (size_t i = 0; i < sizeof words / sizeof words[0]; i++)
        if (is_word(head, words[i]))
            return true;
    return false;
}

bool cell_is_masked(text_cell cell, cell_kind kind)
{
    if (kind != CELL_NOT_FINITE)
        return kind == CELL_EMPTY || kind == CELL_MISSING || is_word(cell, "--"); /* NumPy's mask */
    /* Each spelling of NaN has an a or a d, and none of infinity has. */
    for (const char *at = cell.start; at < cell.end; at++)
        if (is_one_of(*at, "aAdD"))
            return true;
    return false;
}

/* What a spreadsheet shows for an error: in any language one word in capitals that ends with ! or
 * ?, as #DIV/0! does, or its code for "not available"; or ### for a value that is too wide. */
static bool is_spreadsheet_error(text_cell cell)
{
    static const char *const codes[] = {"#N/A", "#NV", "#N/B", "#N/D", "#I/T", "#YOK", "#Н/Д"};
    const size_t length = (size_t)(cell.end - cell.start);
    if (*cell.start != '#' || length < strlen("###"))
        return false;
    for (size_t i = 0; i < sizeof codes / sizeof codes[0]; i++)
        if (is_word(cell, codes[i]))
            return true;
    const bool has_letter = is_letter(cell.start[1]) || !utf8_is_ascii(cell.start[1]);
    return strspn(cell.start, "#") >= length ||
           (has_letter && is_one_of(cell.end[-1], "!?") &&
            strcspn(cell.start, " abcdefghijklmnopqrstuvwxyz\r\n") >= length);
}

static bool is_missing(text_cell cell)
{
    return (is_word(cell, "NA") && cell.start[1] == 'A') || /* Na is sodium */
           is_word(cell, "n/a") || is_word(cell, "null") || is_word(cell, "none") ||
           is_word(cell, "<NA>") || is_word(cell, "missing") || is_word(cell, "Indeterminate") ||
           is_spreadsheet_error(cell);
}

/* A dash, a minus, a full-width form or a no-break space: not a letter of another alphabet. */
static bool is_wide_sign(const char *at)
{
    static const char *const starts[] = {"\xE2\x80", "\xE2\x88\x92", "\xEF\xBC", "\xC2\xA0",
                                         "\x96",     "\xA0"}; /* the last two in Windows-1252 */
    for (size_t i = 0; i < sizeof starts / sizeof starts[0]; i++)
        if (strncmp(at, starts[i], strlen(starts[i])) == 0)
            return true;
    return false;
}

/* Whether a cell that is no number was meant for one. It has a digit, and no letter but an
 * exponent's (1.2.3, 5-, 1e, 1/4), or one more if it has a decimal point too (1.5x). Dates, times
 * and units (2020-03-19, 19/3/20, 12:00, 1/cm) are words, as are names in other alphabets. */
static bool is_damaged(text_cell cell)
{
    size_t digits = 0;
    size_t letters = 0;
    size_t joints = 0;
    bool point = false;
    for (const char *at = cell.start; at < cell.end; at++) {
        const unsigned char byte = (unsigned char)*at;
        const bool follows_digit = at > cell.start && (is_digit(at[-1]) || at[-1] == '.');
        /* Past the first byte, only one above 0xC2 starts a letter: the lower ones continue a
         * character or start a sign, such as the degree's. */
        const bool foreign =
            (at == cell.start ? !utf8_is_ascii(*at) : byte > 0xC2) && !is_wide_sign(at);
        if (foreign || is_one_of(*at, ":="))
            return false;
        digits += is_digit(*at) || (byte == 0xEF && at[1] == '\xBC'); /* or a full-width one */
        letters += is_letter(*at) && !(follows_digit && is_one_of(*at, "eEdDj"));
        joints += is_one_of(*at, "-/") && follows_digit;
        point |= *at == '.';
    }
    return digits > 0 && joints < 2 && !is_letter(*cell.start) && letters <= point;
}

bool cell_is_run_together(text_cell cell)
{
    decimal number;
    const char *at = decimal_scan(cell.start, false, &number);
    return at && at < cell.end && number.mark && *at == '-' && decimal_scan(at, false, &number) &&
           number.mark;
}

static inline bool scans_whole(text_cell cell, bool comma, text_value *value)
{
    return value_scan(cell.start, comma, value) == cell.end ||
           (memchr(cell.start, ' ', (size_t)(cell.end - cell.start)) &&
            scan_bare(cell.start, comma, true, value) == cell.end);
}

/* Rewrites Julia's 1.5f-3 and 2im, and Mathematica's 5*^-1, 1.5`20. and 2.*I, in the common
 * spelling. Returns the end. */
static char *respell(text_cell cell, char *to)
{
    bool has_point = false;
    for (const char *at = cell.start; at < cell.end; at++) {
        has_point |= *at == '.';
        if (*at == '`') {
            at += strspn(at + 1, "`0123456789.");
        } else if ((*at == '*' && at[1] == '^') || (*at == 'f' && has_point)) {
            at += *at == '*';
            *to++ = 'e';
        } else if ((is_one_of(*at, "* ") && at[1] == 'I') || (*at == 'i' && at[1] == 'm')) {
            at++;
            *to++ = 'j';
        } else {
            *to++ = *at;
        }
    }
    return to;
}

static bool scans_respelt(text_cell cell, text_value *value)
{
    enum { LONGEST = 256 }; /* two parts of a hundred digits */
    const char first = cell.start[decimal_sign_length(cell.start)];
    if (!is_digit(first) || cell.end - cell.start > LONGEST)
        return false;
    char text[LONGEST + BYTES_PADDING] = "";
    return scans_whole((text_cell){text, respell(cell, text), false}, false, value);
}

cell_kind cell_read(text_cell cell, char delimiter, text_value *value)
{
    if (cell_is_empty(cell))
        return CELL_EMPTY;
    const bool comma = delimiter != ',' || cell.quoted;
    if (scans_whole(cell, comma, value) || scans_respelt(cell, value))
        return isfinite(value->real) && isfinite(value->imaginary) ? CELL_NUMBER : CELL_TOO_LARGE;
    if (is_not_finite(cell))
        return CELL_NOT_FINITE;
    if (is_missing(cell))
        return CELL_MISSING;
    if (cell.quoted && *cell.start == TEXT_GUARD)
        return CELL_WORD;
    return is_damaged(cell) || cell_is_run_together(cell) ? CELL_DAMAGED : CELL_WORD;
}

bool cell_may_group_thousands(text_cell cell, char separator)
{
    const char *start = cell.start + decimal_sign_length(cell.start);
    const char *at = start;
    while (is_digit(*at))
        at++;
    if (at == start || at - start > 3 || *start == '0' || *at != separator || cell.end - at < 4)
        return false;
    return is_digit(at[1]) && is_digit(at[2]) && is_digit(at[3]) &&
           (at + 4 == cell.end || is_one_of(at[4], ".,") || at[4] == separator);
}
