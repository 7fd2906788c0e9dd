/* Puts the library's choices into words. */
#include "cli/run/choices.h"

#include "cli/options/tails.h"
#include "numeric/memory.h"

#include <string.h>

hankel_status choices_make(choices *chosen, const hankel_plan *plan, const input *source,
                           const settings *wanted)
{
    const char *const *given = wanted->line.given;
    if (source->problem.task != HANKEL_TRANSFORM ||
        !(given[OPTION_TAILS] || given[OPTION_EXPLAIN] || wanted->check_rows))
        return HANKEL_OK;
    if (!chosen->each)
        chosen->each = memory_array(input_real_results(source), sizeof *chosen->each);
    if (!chosen->each)
        return HANKEL_NO_MEMORY;
    chosen->count = input_real_results(source);
    return (source->data.is_complex ? hankel_choose_complex : hankel_choose)(
        plan, input_vectors(source), input_library_vectors(source), chosen->each);
}

size_t choices_find(const choices *chosen, hankel_status divergence)
{
    size_t vector = 0;
    while (vector < chosen->count && chosen->each[vector].status != divergence)
        vector++;
    return vector;
}

static phrase describe_vector(const input *source, size_t vector)
{
    const size_t parts = table_parts(&source->data);
    phrase words = input_describe_result(source, vector / parts);
    if (source->data.is_complex)
        phrase_add(&words, ", %s part", vector % parts ? "imaginary" : "real");
    return words;
}

exit_status choices_refuse_tails(const choices *chosen, const input *source)
{
    size_t vector = choices_find(chosen, HANKEL_LOW_TAIL_DIVERGES);
    if (vector < chosen->count)
        return FAILURE("%s: %s: below the table f goes on as r^%.6g, and that tail cannot be "
                       "integrated at r = 0. To start the integral at the table's least r, write "
                       "--tails zero,%s",
                       source->name, describe_vector(source, vector).text,
                       chosen->each[vector].low_tail.exponent,
                       tails_word(source->problem.high_tail).text);
    vector = choices_find(chosen, HANKEL_HIGH_TAIL_DIVERGES);
    if (vector < chosen->count)
        return FAILURE("%s: %s: beyond the table f goes on as r^%.6g, and the integral of that "
                       "tail diverges at k = 0. Leave 0 out of --at",
                       source->name, describe_vector(source, vector).text,
                       chosen->each[vector].high_tail.exponent + 0.0);
    vector = choices_find(chosen, HANKEL_TAIL_TOO_STEEP);
    if (vector < chosen->count)
        return FAILURE("%s: %s: a tail grows too steeply for the log rule at this spacing of the "
                       "rows; --rule spline takes it",
                       source->name, describe_vector(source, vector).text);
    return STATUS_DONE;
}

typedef enum { RULE, LOW_TAIL, HIGH_TAIL, ASPECTS } aspect;

static tail_word word_for(const hankel_choice *choice, aspect which)
{
    static const char *const rules[] = {[HANKEL_SPLINE] = "spline",
                                        [HANKEL_LINEAR] = "linear",
                                        [HANKEL_TRAPEZOID] = "trapezoid",
                                        [HANKEL_LOG] = "log"};
    if (which != RULE)
        return tails_word(which == LOW_TAIL ? choice->low_tail : choice->high_tail);
    tail_word word;
    snprintf(word.text, sizeof word.text, "%s", rules[choice->rule]);
    return word;
}

/* One word if all vectors agree, and otherwise one for each. */
void choices_explain(const choices *chosen, FILE *stream)
{
    static const char *const keys[ASPECTS] = {"chosen_rule", "chosen_low_tail", "chosen_high_tail"};
    for (int which = RULE; which < ASPECTS && chosen->count > 0; which++) {
        const tail_word first = word_for(chosen->each, (aspect)which);
        bool agree = true;
        for (size_t i = 1; i < chosen->count; i++)
            agree &= strcmp(word_for(chosen->each + i, (aspect)which).text, first.text) == 0;
        fprintf(stream, "%s = %s", keys[which], first.text);
        for (size_t i = 1; i < chosen->count && !agree; i++)
            fprintf(stream, ", %s", word_for(chosen->each + i, (aspect)which).text);
        fputc('\n', stream);
    }
}
