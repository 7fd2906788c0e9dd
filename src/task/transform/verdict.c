/* Puts a verdict into notes. A note names one cure, or says that the table cannot settle the
 * answer. Both ends' notes name the same --tails, which keeps what was given for an end that is not
 * at fault, so that following either one to the letter is right. */
#include "task/transform/verdict.h"

#include "table/words.h"

#include <stdio.h>
#include <string.h>

static const char UNSETTLED[] = "the table cannot settle the answer";

/* An end this far below being worth a note may be declared zero, which silences it for good. */
#define NEGLIGIBLE_SHARE (1e-3 * NOTE_SHARE)

/* Of a coordinate in a sentence, which goes without a letter, since the table's may be k; and the
 * step to which an exponent is rounded there. */
enum { SHOWN_DIGITS = 3 };
#define SHOWN_STEPS 1e3

static phrase word(const char *text)
{
    phrase p;
    (void)snprintf(p.text, sizeof p.text, "%s", text);
    return p;
}

static phrase place_of(const verdict *v, double r)
{
    return notes_number(ldexp(r, v->s->table.exponent), SHOWN_DIGITS);
}

typedef struct {
    char text[2 * sizeof(phrase)];
} clause;

/* How much, and where if that is only at the least or only at the greatest points. */
static clause size_of(const verdict *v, const effect *doubt)
{
    const sorted_list *k = &v->s->whole.k;
    const bool from_first = doubt->first <= v->s->whole.zeros;
    const bool to_last = doubt->end == k->count;
    clause c;
    if (from_first == to_last || doubt->end == 0) {
        (void)snprintf(c.text, sizeof c.text, "%s", notes_share(doubt->share).text);
    } else {
        const double point = v->s->whole.at[sorted_origin(k, to_last ? doubt->first : doubt->end)];
        (void)snprintf(c.text, sizeof c.text, "%.32s at points %s %.32s",
                       notes_share(doubt->share).text, to_last ? "from" : "below",
                       notes_number(point, SHOWN_DIGITS).text);
    }
    return c;
}

static phrase end_of(const verdict *v, table_end end)
{
    return place_of(v, v->s->table.knots.values[v->ends[end].law.knot]);
}

static phrase power_of(double exponent)
{
    phrase p;
    const double shown = round(exponent * SHOWN_STEPS) / SHOWN_STEPS + 0.0; /* not 1e-15, nor -0 */
    (void)snprintf(p.text, sizeof p.text, "the power %.32s",
                   notes_number(shown, SHOWN_DIGITS + 1).text);
    return p;
}

static phrase word_for(hankel_tail_kind kind)
{
    return word(
        tail_words[kind == HANKEL_TAIL_POWER || kind == HANKEL_TAIL_ORIGIN ? kind
                                                                           : HANKEL_TAIL_AUTO]);
}

static bool cannot_be_integrated(const end_verdict *low)
{
    return low->law.follows && low->best == HANKEL_TAIL_ZERO;
}

static phrase tail_word(const verdict *v, table_end end, bool prefers_power)
{
    const hankel_tail *stated = stated_tail(&v->s->whole.problem, end);
    const end_verdict *found = &v->ends[end];
    const bool has_baseline = end == HIGH_END && v->has_baseline;
    if (stated->kind != HANKEL_TAIL_UNSTATED && (!found->is_curable || has_baseline))
        return notes_tail(*stated);
    if (end == LOW_END && cannot_be_integrated(found) && v->s->table.knots.values[0] > 0.0)
        return word("zero");
    if (v->seen->has_company || has_baseline)
        return word("auto");
    return word_for(prefers_power && found->power_serves ? HANKEL_TAIL_POWER : found->best);
}

static void cure_tails(const verdict *v, hankel_advice *note)
{
    const phrase high = tail_word(v, HIGH_END, true);
    const bool needs_high = v->ends[HIGH_END].doubt.share > NEGLIGIBLE_SHARE ||
                            v->s->whole.problem.high_tail.kind != HANKEL_TAIL_UNSTATED;
    const bool needs_low = v->s->table.knots.values[0] > 0.0 || v->s->rows.logarithmic ||
                           v->vector->chosen.rule->id == HANKEL_LOG;
    const phrase low =
        needs_low ? tail_word(v, LOW_END, needs_high || v->s->rows.logarithmic) : high;
    const bool one_word =
        strcmp(low.text, high.text) == 0 || (!needs_high && strcmp(low.text, "origin") == 0);
    clause c;
    (void)snprintf(c.text, sizeof c.text, "%.32s%s%.32s", low.text, one_word ? "" : ",",
                   one_word ? "" : high.text);
    notes_cure(note, "tails", c.text);
}

static void tell_gap(const verdict *v, note_list *notes)
{
    const end_verdict *low = &v->ends[LOW_END];
    hankel_advice *note =
        notes_add(notes, HANKEL_NOTE_GAP, v->seen->column, low->doubt.share,
                  "f is not known below the first row, at %s, which may move the result by %s",
                  end_of(v, LOW_END).text, size_of(v, &low->doubt).text);
    if (low->is_curable) {
        notes_say(note, "; ");
        cure_tails(v, note);
        notes_say(note, " carries it on to 0");
    } else if (cannot_be_integrated(low)) {
        notes_say(note, ". It follows %s, which cannot be integrated at 0: %s",
                  power_of(low->law.exponent).text, UNSETTLED);
    } else {
        notes_say(note, ". The first rows do not show well enough how it goes on: %s", UNSETTLED);
    }
}

static void tell_baseline(const verdict *v, note_list *notes)
{
    const end_verdict *high = &v->ends[HIGH_END];
    const bool by_last = v->seen->has_company || v->s->whole.problem.subtract_last;
    hankel_advice *note = notes_add(
        notes, HANKEL_NOTE_BASELINE, v->seen->column, high->doubt.share,
        "f has not decayed at the table's end, at %s, but levels off at %s. Unless f stops "
        "there, that may move the result by %s; ",
        end_of(v, HIGH_END).text, notes_number(v->baseline, 2 * SHOWN_DIGITS).text,
        size_of(v, &high->doubt).text);
    notes_cure(note, "subtract", by_last ? "last" : notes_exact(v->baseline).text);
    notes_say(note, " takes the baseline away");
}

static void tell_slow_tail(const verdict *v, note_list *notes)
{
    const integral *whole = &v->s->whole;
    const end_verdict *high = &v->ends[HIGH_END];
    const bool has_tail = v->vector->chosen.tails[HIGH_END].terms > 0 && !v->s->taper;
    if (!high->is_curable && v->s->taper) /* which is there for just such an end */
        return;
    hankel_advice *note = notes_add(
        notes, HANKEL_NOTE_SLOW_TAIL, v->seen->column, high->doubt.share,
        "f has not decayed at the table's end, at %s. %s may move the result by %s",
        end_of(v, HIGH_END).text, has_tail ? "What its tail misses" : "Unless f stops there, that",
        size_of(v, &high->doubt).text);
    if (high->is_curable) {
        const bool diverges =
            whole->zeros > 0 && !ends_converges(&whole->kernel, HIGH_END, high->law.exponent);
        notes_say(note, ". It follows %s; %s", power_of(high->law.exponent).text,
                  v->s->taper ? "in place of the taper, " : "");
        cure_tails(v, note);
        notes_say(note, " carries that on%s",
                  diverges ? ", at every point but 0, where the integral diverges" : "");
    } else {
        notes_say(note, ". The last rows do not show well enough how it goes on: %s", UNSETTLED);
    }
}

static void tell_rows(const verdict *v, note_list *notes)
{
    const hankel_rule rule = v->vector->chosen.rule->id;
    const size_t column = v->seen->column;
    hankel_advice *note = NULL;
    if (v->spline.rings && rule == HANKEL_SPLINE) {
        note = notes_add(
            notes, HANKEL_NOTE_RINGING, column, v->row_doubt.share,
            "the spline rings between the rows near %s, which may move the result by %s; ",
            place_of(v, v->spline.where).text, size_of(v, &v->row_doubt).text);
        notes_cure(note, "rule", rule_words[v->better_rule]);
        notes_say(note, " does not");
        return;
    }
    if (v->vector->chosen.spline.rings) {
        note = notes_add(notes, HANKEL_NOTE_RINGING, column, 0.0,
                         "the spline rings between the rows near %s, so ",
                         place_of(v, v->spline.where).text);
        notes_cure(note, "rule", rule_words[rule]);
        notes_say(note, " is used");
    }
    if (v->row_doubt.share <= NOTE_SHARE)
        return;
    note = notes_add(
        notes, HANKEL_NOTE_COARSE, column, v->row_doubt.share,
        "the rows near %s are too coarse for f, or too noisy, which may move the result by %s",
        place_of(v, v->row_place).text, size_of(v, &v->row_doubt).text);
    if (v->better_rule == rule) {
        notes_say(note, ": %s", UNSETTLED);
        return;
    }
    notes_say(note, "; ");
    notes_cure(note, "rule", rule_words[v->better_rule]);
    notes_say(note, " gets more out of them");
}

static phrase chosen_words(const verdict *v, table_end end)
{
    const tail *t = &v->vector->chosen.tails[end];
    if (t->terms > 0)
        return !t->is_origin ? power_of(t->exponent[0]) : word("the origin's even polynomial");
    const bool is_open = stated_tail(&v->s->whole.problem, end)->kind == HANKEL_TAIL_AUTO &&
                         v->vector->values[v->ends[end].law.knot] != 0.0;
    return word(is_open ? "zero (no law fits)" : "zero");
}

static void tell_chosen(const verdict *v, note_list *notes)
{
    const bool has_low =
        v->s->table.knots.values[0] > 0.0 || v->vector->chosen.rule->id == HANKEL_LOG;
    notes_add(notes, HANKEL_NOTE_TAILS_CHOSEN, v->seen->column, 0.0,
              "f is taken as %s%s%s beyond the last row",
              has_low ? chosen_words(v, LOW_END).text : "",
              has_low ? " before the first row, and as " : "", chosen_words(v, HIGH_END).text);
}

void verdict_tell(const verdict *v, note_list *notes)
{
    const hankel_problem *problem = &v->s->whole.problem;
    if (v->ends[LOW_END].doubt.share > NOTE_SHARE)
        tell_gap(v, notes);
    if (v->has_baseline)
        tell_baseline(v, notes);
    else if (v->ends[HIGH_END].doubt.share > NOTE_SHARE)
        tell_slow_tail(v, notes);
    tell_rows(v, notes);
    if (problem->low_tail.kind == HANKEL_TAIL_AUTO || problem->high_tail.kind == HANKEL_TAIL_AUTO)
        tell_chosen(v, notes);
}
