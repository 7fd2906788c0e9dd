/* Puts the library's choices into words. */
#include "cli/run/result.h"

#include "api/front.h"
#include "numeric/memory.h"
#include "table/words.h"

#include <string.h>

hankel_status choices_make(choices *chosen, const hankel_plan *plan, const input *source,
                           const settings *wanted)
{
    const char *const *given = wanted->line.given;
    if (!(wanted->line.task->bit & TASKS_TABLE) ||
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

exit_status choices_refuse_tails(const choices *chosen, const hankel_plan *plan,
                                 const input *source)
{
    const size_t parts = table_parts(&source->data);
    hankel_advice advice;
    for (size_t i = 0; i < chosen->count; i++)
        if (chosen->each[i].status != HANKEL_OK &&
            hankel_choice_advice(plan, &chosen->each[i], &advice) == HANKEL_OK)
            return FAILURE("%s: %s%s: %s", source->name,
                           input_describe_result(source, i / parts).text,
                           parts == 1  ? ""
                           : i % parts ? ", imaginary part"
                                       : ", real part",
                           advice_spell(&advice).text);
    return STATUS_DONE;
}

typedef enum { RULE, LOW_TAIL, HIGH_TAIL, ASPECTS } aspect;

typedef struct {
    char text[sizeof "-1.234567891e+308"];
} choice_word;

static choice_word word_for(const hankel_choice *choice, aspect which)
{
    const hankel_tail tail = which == LOW_TAIL ? choice->low_tail : choice->high_tail;
    choice_word word;
    if (which != RULE && tail.kind == HANKEL_TAIL_EXPONENT)
        snprintf(word.text, sizeof word.text, "%.10g", tail.exponent + 0.0);
    else
        snprintf(word.text, sizeof word.text, "%s",
                 which == RULE ? rule_words[choice->rule] : tail_words[tail.kind]);
    return word;
}

/* One word if all vectors agree, and otherwise one for each. */
void choices_explain(const choices *chosen, FILE *stream)
{
    static const char *const keys[ASPECTS] = {"chosen_rule", "chosen_low_tail", "chosen_high_tail"};
    const bool has_rule =
        chosen->count > 0 && chosen->each->rule != HANKEL_RULE_AUTO; /* abel has none */
    for (int which = has_rule ? RULE : LOW_TAIL; which < ASPECTS && chosen->count > 0; which++) {
        const choice_word first = word_for(chosen->each, (aspect)which);
        bool agree = true;
        for (size_t i = 1; i < chosen->count; i++)
            agree &= strcmp(word_for(chosen->each + i, (aspect)which).text, first.text) == 0;
        fprintf(stream, "%s = %s", keys[which], first.text);
        for (size_t i = 1; i < chosen->count && !agree; i++)
            fprintf(stream, ", %s", word_for(chosen->each + i, (aspect)which).text);
        fputc('\n', stream);
    }
}
