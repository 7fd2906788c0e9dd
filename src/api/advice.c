/* Advice in other forms: in the command's words, as a hankel_note, and for a refusal. */
#include "api/front.h"
#include "api/plan.h"
#include "table/choice.h"
#include "table/words.h"

#include <stdio.h>
#include <string.h>

spelt_advice advice_spell(const hankel_advice *advice)
{
    spelt_advice spelt = {"", ""};
    for (size_t i = 0; i < advice->cure_count; i++) {
        const hankel_setting *one = &advice->cure[i];
        const char *letter = strcmp(one->name, "radius") == 0 ? "R"
                             : strcmp(one->name, "size") == 0 ? "N"
                                                              : NULL;
        const size_t used = strlen(spelt.cure);
        (void)snprintf(spelt.cure + used, sizeof spelt.cure - used, "%s%s%s%s%s", used ? " " : "",
                       letter ? "-" : "--", letter ? letter : one->name, *one->value ? " " : "",
                       one->value);
    }
    (void)snprintf(spelt.text, sizeof spelt.text, "%.*s%s%s", (int)advice->cure_at, advice->text,
                   spelt.cure, advice->text + advice->cure_at);
    return spelt;
}

static hankel_status judge(const hankel_plan *plan, const double *in, const double *out,
                           size_t columns, bool is_complex, hankel_note *notes, size_t *count)
{
    hankel_advice found[HANKEL_MAX_NOTES];
    const hankel_status status = (is_complex ? hankel_advise_complex : hankel_advise)(
        plan, in, out, NULL, columns, notes ? found : NULL, count);
    for (size_t i = 0; notes && status == HANKEL_OK && i < *count; i++) {
        const spelt_advice spelt = advice_spell(&found[i]);
        notes[i] = (hankel_note){found[i].cause, found[i].column, found[i].share, "", ""};
        memcpy(notes[i].cure, spelt.cure, sizeof notes[i].cure - 1);
        memcpy(notes[i].text, spelt.text, sizeof notes[i].text - 1);
    }
    return status;
}

hankel_status hankel_judge(const hankel_plan *plan, const double *in, const double *out,
                           size_t columns, hankel_note *notes, size_t *count)
{
    return judge(plan, in, out, columns, false, notes, count);
}

hankel_status hankel_judge_complex(const hankel_plan *plan, const double *in, const double *out,
                                   size_t columns, hankel_note *notes, size_t *count)
{
    return judge(plan, in, out, columns, true, notes, count);
}

hankel_status hankel_choice_advice(const hankel_plan *plan, const hankel_choice *choice,
                                   hankel_advice *advice)
{
    if (!plan || !choice || !advice)
        return HANKEL_INVALID;
    note_list one = {.items = advice};
    call c;
    call_begin(&c, NULL);
    if (choice->status == HANKEL_LOW_TAIL_DIVERGES) {
        notes_add(&one, HANKEL_NOTE_GAP, 0, 0.0,
                  "below the table f goes on as r^%s, and that tail cannot be integrated at r = 0. "
                  "To start the integral at the table's least r, write ",
                  notes_number(choice->low_tail.exponent, 6).text);
        char tails[sizeof advice->cure->value];
        (void)snprintf(tails, sizeof tails, "zero,%s", notes_tail(plan->problem.high_tail).text);
        notes_cure(advice, "tails", tails);
    } else if (choice->status == HANKEL_HIGH_TAIL_DIVERGES && plan->problem.task >= HANKEL_ABEL) {
        notes_add(&one, HANKEL_NOTE_SLOW_TAIL, 0, 0.0,
                  "beyond the table the rows go on as r^%s, and the transform of that tail "
                  "diverges. If they end at a baseline, take it away with ",
                  notes_number(choice->high_tail.exponent + 0.0, 6).text);
        notes_cure(advice, "subtract", "");
    } else if (choice->status == HANKEL_HIGH_TAIL_DIVERGES) {
        notes_add(&one, HANKEL_NOTE_SLOW_TAIL, 0, 0.0,
                  "beyond the table f goes on as r^%s, and the integral of that tail diverges at "
                  "k = 0. Leave 0 out of ",
                  notes_number(choice->high_tail.exponent + 0.0, 6).text);
        notes_cure(advice, "at", "");
    } else if (choice->status == HANKEL_KERNEL_DIVERGES) {
        notes_add(
            &one, HANKEL_NOTE_SLOW_TAIL, 0, 0.0,
            "beyond the table f goes on as r^%s, and the integral of that tail diverges%s. To "
            "end the integral at the table's last r, write ",
            notes_number(choice->high_tail.exponent + 0.0, 6).text,
            plan->problem.times != HANKEL_DEFAULT   ? " where b = k"
            : plan->problem.kernel == HANKEL_BESSEL ? " in the bin that starts at k = 0"
                                                    : " against this kernel");
        char tails[sizeof advice->cure->value];
        (void)snprintf(tails, sizeof tails, "%s,zero", notes_tail(plan->problem.low_tail).text);
        notes_cure(advice, "tails", tails);
    } else if (choice->status == HANKEL_TAIL_TOO_STEEP) {
        notes_add(&one, HANKEL_NOTE_COARSE, 0, 0.0,
                  "a tail grows too steeply for the %s rule at this spacing of the rows; ",
                  rule_words[choice->rule]);
        notes_cure(advice, "rule", rule_words[choice_rule(HANKEL_RULE_AUTO)->id]);
        notes_say(advice, " takes it");
    }
    return plan_end_call(&c, one.count ? HANKEL_OK : HANKEL_INVALID);
}
