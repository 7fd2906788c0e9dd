/* The table of options, and the setters by name. The command and Python set every option through
 * these, so a new option is a field of hankel_problem and a row here. */
#include "api/front.h"
#include "numeric/call.h"
#include "numeric/memory.h"
#include "table/words.h"

#include <limits.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define AT(field) offsetof(hankel_problem, field)
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

_Static_assert(sizeof(hankel_task) == sizeof(int), "an enumeration is set as an int");

static const problem_option OPTIONS[] = {
    {"task", TAKES_WORD, .place = AT(task),
     .words = WORDS("dht", "idht", "schlomilch", "fourier-bessel", "sum", "qdht", "iqdht",
                    "transform", "abel", "iabel")},
    {"method", TAKES_WORD, .place = AT(method),
     .words = WORDS("auto", "multilevel", "townsend", "direct")},
    {"size", TAKES_COUNT, .place = AT(size)},
    {"order", TAKES_NUMBER, .place = AT(order), .array_place = AT(orders),
     .count_place = AT(order_count)},
    {"paired", TAKES_FLAG, .place = AT(paired)},
    {"phase", TAKES_FLAG, .place = AT(phase)},
    {"points", TAKES_ARRAY, .array_place = AT(points), .count_place = AT(point_count)},
    {"at", TAKES_ARRAY, .array_place = AT(at), .count_place = AT(at_count)},
    {"at-unit", TAKES_NUMBER, .place = AT(at_unit), WORDS("deg", "arcmin", "arcsec"),
     .numbers = (const double[]){M_PI / 180.0, M_PI / 10800.0, M_PI / 648000.0}},
    {"derivative", TAKES_INT, .place = AT(derivative)},
    {"kernel", TAKES_WORD, .place = AT(kernel),
     .words =
         WORDS("bessel", "tophat", "tophat-squared", "gaussian", "gaussian-squared", "one-minus")},
    {"bins", TAKES_FLAG, .place = AT(bins)},
    {"times", TAKES_NUMBER, .place = AT(times)},
    {"times-at", TAKES_ARRAY, .array_place = AT(times_at), .count_place = AT(times_count)},
    {"times-ratio", TAKES_NUMBER, .place = AT(times_ratio)},
    {"boundary", TAKES_WORD, .place = AT(boundary), .words = WORDS("dirichlet", "neumann")},
    {"uses-at", TAKES_FLAG, .place = AT(uses_at)},
    {"resolution", TAKES_NUMBER, .place = AT(resolution)},
    {"shift", TAKES_NUMBER, .place = AT(shift)},
    {"roots", TAKES_NUMBER, .place = AT(roots_order)},
    {"radius", TAKES_NUMBER, .place = AT(radius)},
    {"convention", TAKES_WORD, .place = AT(convention),
     .words = WORDS("angular", "cycles", "fourier", "inverse-fourier")},
    {"dim", TAKES_NUMBER, .place = AT(dimension)},
    {"scale", TAKES_NUMBER, .place = AT(scale)},
    {"tails", TAKES_TAILS, .words = tail_words},
    {"range", .kind = TAKES_RANGE},
    {"rule", TAKES_WORD, .place = AT(rule), .words = rule_words},
    {"subtract", TAKES_NUMBER, .place = AT(subtract), WORDS("last"), AT(subtract_last)},
    {"taper", TAKES_NUMBER, .place = AT(taper), WORDS("lorch"), AT(lorch)},
    {"power", TAKES_NUMBER, .place = AT(power)},
    {"output-power", TAKES_NUMBER, .place = AT(output_power)},
    {"add", TAKES_NUMBER, .place = AT(add)},
    {"rtol", TAKES_NUMBER, .place = AT(rtol)},
    {"atol", TAKES_NUMBER, .place = AT(atol)},
    {"keeps-rule", TAKES_FLAG, .place = AT(keeps_rule)},
    {"assumes-tails", TAKES_FLAG, .place = AT(assumes_tails)},
    {"epsilon", TAKES_NUMBER, .place = AT(epsilon)},
    {"partitions", TAKES_INT, .place = AT(partitions)},
    {"threads", TAKES_INT, .place = AT(threads)},
    {"vectors", TAKES_COUNT, .place = AT(columns)},
    {"executions", TAKES_COUNT, .place = AT(executions)},
    {"memory-limit", TAKES_NUMBER, .place = AT(memory_limit)},
    {"keeps-values", TAKES_FLAG, .place = AT(keeps_values)},
};

const problem_option *option_named(const char *name)
{
    for (size_t i = 0; name && i < sizeof OPTIONS / sizeof *OPTIONS; i++) {
        if (strcmp(OPTIONS[i].name, name) == 0)
            return &OPTIONS[i];
    }
    return NULL;
}

const char *hankel_method_name(hankel_method method)
{
    return (unsigned)method <= HANKEL_DIRECT ? option_named("method")->words[method] : "unknown";
}

option_values option_expects(const problem_option *option)
{
    static const char *const KINDS[] = {
        [TAKES_NUMBER] = "a finite number",
        [TAKES_COUNT] = "a whole number from 0",
        [TAKES_INT] = "a whole number from 0",
        [TAKES_FLAG] = "0 or 1",
        [TAKES_WORD] = "one of",
        [TAKES_TAILS] = "LOW or LOW,HIGH (origin serves only the low end), each an exponent",
        [TAKES_RANGE] = "A:B, two finite numbers of which either may be left out",
        [TAKES_ARRAY] = "an array"};
    option_values values;
    int used = snprintf(values.text, sizeof values.text, "%s", KINDS[option->kind]);
    const char *separator = option->kind == TAKES_WORD ? " " : ", or ";
    for (const char *const *word = option->words; word && *word; word++) {
        if (**word && (size_t)used < sizeof values.text) {
            used += snprintf(values.text + used, sizeof values.text - (size_t)used, "%s%s",
                             separator, *word);
            separator = ", ";
        }
    }
    return values;
}

size_t hankel_setting_fault(const char *name, const char *value, char *text, size_t capacity)
{
    const problem_option *option = option_named(name);
    capacity = text ? capacity : 0;
    if (!option)
        return (size_t)snprintf(text, capacity, "there is no option '%s'", name ? name : "");
    return (size_t)snprintf(text, capacity, "%s%s%s: expected %s", name, value ? " " : "",
                            value ? value : "", option_expects(option).text);
}

/* The index of the word that is the first `length` bytes of `text`, or -1. */
static int find_word(const char *const *words, const char *text, size_t length)
{
    for (int i = 0; words && length > 0 && words[i]; i++) {
        if (strlen(words[i]) == length && strncmp(words[i], text, length) == 0)
            return i;
    }
    return -1;
}

/* A finite number with a decimal point. strtod wants the mark of the host's locale, so it reads a
 * copy with that mark, which printing one half shows. */
static bool read_number(const char *text, size_t length, double *value)
{
    char half[16] = "";
    char copy[512];
    const size_t before = strcspn(text, ".,");
    const bool has_point = before < length;
    if (length == 0 || length + sizeof half > sizeof copy || memchr(text, ',', length))
        return false;
    call c;
    call_begin(&c, NULL); /* for its rounding, and against the host's traps */
    const int mark_length = has_point ? snprintf(half, sizeof half, "%.1f", 0.5) - 2 : 0;
    (void)snprintf(copy, sizeof copy, "%.*s%.*s%.*s", (int)(has_point ? before : length), text,
                   mark_length, half + 1, has_point ? (int)(length - before - 1) : 0,
                   text + before + has_point);
    char *end = NULL;
    *value = strtod(copy, &end);
    call_end(&c, true);
    return !*end && isfinite(*value) && *value != HANKEL_DEFAULT;
}

static bool read_tail(const char *text, size_t length, hankel_tail *tail)
{
    const int word = find_word(tail_words, text, length);
    *tail = (hankel_tail){word < 0 ? HANKEL_TAIL_EXPONENT : (hankel_tail_kind)word, 0.0};
    return word >= 0 || read_number(text, length, &tail->exponent);
}

/* One word serves both ends, but for the origin's. */
static bool set_tails(hankel_problem *problem, const char *text)
{
    const char *comma = strchr(text, ',');
    const char *high = comma ? comma + 1 : text;
    if (!read_tail(text, strcspn(text, ","), &problem->low_tail) ||
        !read_tail(high, strlen(high), &problem->high_tail))
        return false;
    if (problem->high_tail.kind != HANKEL_TAIL_ORIGIN)
        return true;
    problem->high_tail.kind = HANKEL_TAIL_UNSTATED;
    return !comma;
}

static bool set_range(hankel_problem *problem, const char *text)
{
    const char *colon = strchr(text, ':');
    problem->range_from = problem->range_to = HANKEL_DEFAULT;
    return colon &&
           (colon == text || read_number(text, (size_t)(colon - text), &problem->range_from)) &&
           (!colon[1] || read_number(colon + 1, strlen(colon + 1), &problem->range_to));
}

static void store(hankel_problem *problem, size_t place, const void *value, size_t bytes)
{
    if (place)
        memcpy((char *)problem + place, value, bytes);
}

/* A count that is too large for its field becomes the largest, for the problem's check to judge. */
static bool set_number(hankel_problem *problem, const problem_option *option, double value)
{
    const bool is_whole = isfinite(value) && value >= 0.0 && fmod(value, 1.0) == 0.0;
    if (option->kind == TAKES_NUMBER) { /* in place of its word or its array, if it had one */
        store(problem, option->place, &value, sizeof value);
        store(problem, option->flag_place, &(int){0}, sizeof(int));
        store(problem, option->count_place, &(size_t){0}, sizeof(size_t));
    } else if (option->kind == TAKES_COUNT && is_whole) {
        const size_t count = value < (double)SIZE_MAX ? (size_t)value : SIZE_MAX;
        store(problem, option->place, &count, sizeof count);
    } else if (option->kind == TAKES_INT && is_whole) {
        store(problem, option->place, &(int){(int)fmin(value, INT_MAX)}, sizeof(int));
    } else if (option->kind == TAKES_FLAG) {
        store(problem, option->place, &(int){value != 0.0}, sizeof(int));
    } else if (option->kind == TAKES_TAILS) {
        problem->low_tail = problem->high_tail = (hankel_tail){HANKEL_TAIL_EXPONENT, value};
    } else {
        return false;
    }
    return true;
}

static bool set_text(hankel_problem *problem, const problem_option *option, const char *text)
{
    if (option->kind == TAKES_TAILS)
        return set_tails(problem, text);
    if (option->kind == TAKES_RANGE)
        return set_range(problem, text);
    const int word = find_word(option->words, text, strlen(text));
    double value = 0.0;
    if (word < 0)
        return read_number(text, strlen(text), &value) && set_number(problem, option, value);
    if (option->kind == TAKES_WORD) {
        store(problem, option->place, &word, sizeof word);
    } else {
        value = option->numbers ? option->numbers[word] : 0.0;
        store(problem, option->place, &value, sizeof value);
        store(problem, option->flag_place, &(int){1}, sizeof(int));
    }
    return true;
}

/* Takes `text`, or else `values`, or else the number. It works on a whole copy, since the caller's
 * struct may be the shorter one of an earlier release; a field past its end is refused. */
static hankel_status set(hankel_problem *problem, const char *name, const char *text,
                         const double *values, size_t count, double number)
{
    const problem_option *option = option_named(name);
    hankel_problem copy = HANKEL_PROBLEM_INIT;
    if (!problem || !option || problem->struct_size > sizeof copy)
        return HANKEL_INVALID;
    const size_t size = problem->struct_size;
    memcpy(&copy, problem, size);
    hankel_problem before;
    memcpy(&before, &copy, sizeof copy);
    if (values) {
        store(&copy, option->array_place, (const void *)&values, sizeof values);
        store(&copy, option->count_place, &count, sizeof count);
    }
    const bool is_taken = text     ? set_text(&copy, option, text)
                          : values ? option->array_place != 0
                                   : set_number(&copy, option, number);
    if (!is_taken ||
        memcmp((char *)&copy + size, (const char *)&before + size, sizeof copy - size) != 0)
        return HANKEL_INVALID;
    memcpy(problem, &copy, size);
    return HANKEL_OK;
}

hankel_status hankel_problem_set(hankel_problem *problem, const char *name, const char *text)
{
    return text ? set(problem, name, text, NULL, 0, 0.0) : HANKEL_INVALID;
}

hankel_status hankel_problem_set_number(hankel_problem *problem, const char *name, double value)
{
    return set(problem, name, NULL, NULL, 0, value);
}

hankel_status hankel_problem_set_array(hankel_problem *problem, const char *name,
                                       const double *values, size_t count)
{
    return values ? set(problem, name, NULL, values, count, 0.0) : HANKEL_INVALID;
}

hankel_problem *hankel_problem_create(void)
{
    hankel_problem *problem = malloc(sizeof *problem);
    if (problem)
        *problem = (hankel_problem)HANKEL_PROBLEM_INIT;
    return problem;
}

void hankel_problem_destroy(hankel_problem *problem)
{
    memory_free(problem);
}
