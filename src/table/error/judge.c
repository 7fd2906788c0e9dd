/* Where the estimate passes the tolerance, each part that has a fair share in it gets a note. A
 * note says what was assumed, how much that may matter, and which option the same estimate shows to
 * be clearly better. docs/tables.md has the causes. */
#include "table/error/judge.h"

#include "numeric/memory.h"
#include "table/error/baseline.h"
#include "table/error/tolerance.h"
#include "table/tails/ends.h"
#include "table/tails/trend.h"
#include "table/words.h"

#include <stdio.h>
#include <string.h>

/* A tail is advised if it leaves at most this share of the error. */
#define MOST_LEFT 0.4

/* An end gets no note if the error between the rows is this many times as large. Mending it would
 * not show. */
#define SWAMPED 5.0

/* A smaller error is none, even beside a result of 0. A kernel that vanishes at k = 0 has one. */
#define LEAST_LOG_ERROR (-1e4)

/* Of a coordinate in a sentence, which goes without a letter, since the table's may be k. */
enum { SHOWN_DIGITS = 3 };

typedef struct {
    estimate e;
    const note_case *seen;
    note_list *notes;
    bool has_options;
    double *log_allowed, *log_trial; /* at each probe */

    bool is_noted[PART_COUNT];
    hankel_tail_kind better[BOTH_ENDS]; /* HANKEL_TAIL_UNSTATED if no tail is */
    tail laws[BOTH_ENDS];               /* what that gives, or else what the last one tried does */
    bool has_baseline;
    double baseline;
} verdict;

/* The logarithm of the most by which errors pass the tolerance, from one probe on. */
static double log_excess(const verdict *v, const double *log_errors, size_t first, size_t *where)
{
    double most = -INFINITY;
    for (size_t p = first; p < v->e.probes.count; p++) {
        if (log_errors[p] - v->log_allowed[p] > most) {
            most = log_errors[p] - v->log_allowed[p];
            *where = p;
        }
    }
    return most;
}

/* Whether the whole passes the tolerance at a probe, and the part does so too or is a third of it.
 */
static bool counts_at(const verdict *v, size_t part, size_t at)
{
    const double own = v->e.log_errors[part][at];
    if (own > v->log_allowed[at] || own < v->log_allowed[at] - log(PART_COUNT))
        return own > v->log_allowed[at];
    const double total = estimate_log_total(&v->e, at);
    return total > v->log_allowed[at] && own >= total - log(PART_COUNT);
}

static bool find_noted(verdict *v)
{
    bool any = false;
    for (size_t part = 0; part < PART_COUNT; part++) {
        v->is_noted[part] = false;
        for (size_t p = 0; p < v->e.probes.count && !v->is_noted[part]; p++)
            v->is_noted[part] = counts_at(v, part, p);
        any |= v->is_noted[part];
    }
    return any;
}

/* Tries the fitted tails at a noted end. With other vectors about, only `auto` serves them all.
 * Where a high tail diverges, k = 0 would have to go. */
static void find_better_tail(verdict *v, table_end end)
{
    const chooser *c = v->e.choices;
    size_t where;
    double left = MOST_LEFT;
    for (hankel_tail_kind kind = HANKEL_TAIL_POWER; kind <= HANKEL_TAIL_AUTO; kind++) {
        const hankel_tail word = {kind, 0.0};
        if ((kind == HANKEL_TAIL_AUTO) != v->seen->has_company ||
            (kind == HANKEL_TAIL_ORIGIN && end == HIGH_END) ||
            trend_rows(&c->whole->table, end) < TREND_LEAST_ROWS)
            continue;
        const tail t = kind == HANKEL_TAIL_ORIGIN
                           ? ends_tail(c->whole, v->e.vector->plain, word, end)
                           : ends_fitted(c->whole, &v->e.trends[end], word);
        const bool diverges = ends_diverges(c->whole, &t, word, end);
        if (v->better[end] == HANKEL_TAIL_UNSTATED && kind != HANKEL_TAIL_ORIGIN)
            v->laws[end] = t;
        if (t.terms == 0 || (diverges && end == LOW_END))
            continue;
        estimate_end(&v->e, &t, end, v->log_trial);
        size_t first = 0;
        while (diverges && first < v->e.probes.count &&
               v->e.probes.items[first].index < c->whole->zeros)
            first++;
        const double share = exp(log_excess(v, v->log_trial, first, &where) -
                                 log_excess(v, v->e.log_errors[end], first, &where));
        if (share < left) {
            left = MOST_LEFT * share;
            v->better[end] = kind;
            v->laws[end] = t;
        }
    }
}

/* ---- Words */

static phrase place_of(const verdict *v, double r)
{
    return notes_number(ldexp(r, v->e.choices->whole->table.exponent), SHOWN_DIGITS);
}

static phrase point_of(const verdict *v, size_t at)
{
    const integral *whole = v->e.choices->whole;
    return notes_number(whole->at[sorted_origin(&whole->k, v->e.probes.items[at].index)] /
                            v->e.choices->at_unit,
                        SHOWN_DIGITS);
}

/* "zero", "the power -2.5", ... */
static phrase tail_phrase(const tail *t)
{
    const hankel_tail told = ends_describe(t);
    phrase words = {"zero"};
    if (told.kind == HANKEL_TAIL_ORIGIN)
        return (phrase){"the origin's even polynomial"};
    if (told.kind == HANKEL_TAIL_EXPONENT) /* not 1e-15, nor -0 */
        (void)snprintf(words.text, sizeof words.text, "the power %.32s",
                       notes_number(round(told.exponent * 1e3) / 1e3 + 0.0, SHOWN_DIGITS + 1).text);
    return words;
}

static phrase end_of(const verdict *v, table_end end)
{
    const spline_table *table = &v->e.choices->whole->table;
    const double *x = table->knots.values;
    return place_of(v, end == LOW_END ? x[x[0] == 0.0] : x[table->rows - 1]);
}

/* Starts a note whose share is that part's. */
static hankel_advice *start_note(const verdict *v, hankel_cause cause, size_t part, size_t *worst)
{
    (void)log_excess(v, v->e.log_errors[part], 0, worst);
    return notes_add(v->notes, cause, v->seen->column,
                     exp(v->e.log_errors[part][*worst] - log(v->seen->peak)), "%s", "");
}

/* How much; and where, if that is only at the least or only at the greatest points. */
static void say_size(const verdict *v, hankel_advice *note, size_t part, size_t worst)
{
    size_t first = 0, end = v->e.probes.count;
    while (!counts_at(v, part, first))
        first++;
    while (!counts_at(v, part, end - 1))
        end--;
    const bool from_first = v->e.probes.items[first].index <= v->e.choices->whole->zeros;
    notes_say(note, "the result may be off by ");
    if (v->e.choices->rtol != HANKEL_DEFAULT)
        notes_say(note, "%s at the point %s, which passes the tolerance",
                  notes_number(exp(v->e.log_errors[part][worst]), 1).text, point_of(v, worst).text);
    else if (note && from_first == (end == v->e.probes.count))
        notes_say(note, "%s", notes_share(note->share).text);
    else if (note)
        notes_say(note, "%s at points %s %s", notes_share(note->share).text,
                  from_first ? "below" : "above", point_of(v, from_first ? end : first - 1).text);
}

/* Only if no note has an option that helps is it certain that none would. */
static void say_unsettled(const verdict *v, hankel_advice *note)
{
    if (!v->has_baseline && !v->better[LOW_END] && !v->better[HIGH_END] && v->has_options)
        notes_say(note, ": the table cannot settle the answer");
}

/* Both ends' notes name the same cure, which leaves an end that is not at fault as it is. So
 * following either one to the letter is right. */
static void cure_tails(const verdict *v, hankel_advice *note)
{
    const chooser *c = v->e.choices;
    phrase words[BOTH_ENDS];
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        words[end] =
            notes_tail(v->better[end] ? (hankel_tail){v->better[end], 0.0} : c->tails[end]);
    if (c->whole->table.knots.values[0] == 0.0 && !c->is_logarithmic &&
        !v->e.vector->chosen.rule->skips_origin)
        words[LOW_END] = words[HIGH_END]; /* there is no low end */
    const bool is_one_word = strcmp(words[LOW_END].text, words[HIGH_END].text) == 0 ||
                             (v->better[LOW_END] == HANKEL_TAIL_ORIGIN && !v->better[HIGH_END] &&
                              c->tails[HIGH_END].kind == HANKEL_TAIL_UNSTATED);
    char text[sizeof note->cure->value];
    (void)snprintf(text, sizeof text, "%.32s%s%.32s", words[LOW_END].text, is_one_word ? "" : ",",
                   is_one_word ? "" : words[HIGH_END].text);
    notes_cure(note, "tails", text);
    if (v->better[HIGH_END] && c->whole->ends_at_zero)
        notes_cure(note, v->e.vector->values == v->e.vector->plain ? "subtract" : "taper", "0");
}

static void tell_end(const verdict *v, table_end end)
{
    const chooser *c = v->e.choices;
    const bool has_baseline = end == HIGH_END && v->has_baseline;
    const bool is_tapered = end == HIGH_END && v->e.vector->values != v->e.vector->plain;
    const bool drops_tail =
        end == HIGH_END && c->whole->ends_at_zero && c->tails[end].kind == HANKEL_TAIL_EXPONENT;
    if (is_tapered && !has_baseline && !v->better[end] && !drops_tail)
        return; /* a taper is there for just such an end */
    size_t worst = 0;
    hankel_advice *note = start_note(v,
                                     has_baseline     ? HANKEL_NOTE_BASELINE
                                     : end == LOW_END ? HANKEL_NOTE_GAP
                                                      : HANKEL_NOTE_SLOW_TAIL,
                                     end, &worst);
    const tail *taken = &v->e.vector->chosen.tails[end];
    notes_say(note,
              end == LOW_END
                  ? "f is not known below the first row, at %s, and is taken as %s there"
                  : "f has not decayed at the table's end, at %s, and is taken as %s beyond",
              end_of(v, end).text, tail_phrase(taken).text);
    if (drops_tail)
        notes_say(note, ", since the given tail starts from a last row that has been made 0");
    notes_say(note, taken->terms > 0 ? ". If it goes on otherwise, "
                    : end == LOW_END ? ". Unless f starts at that row, "
                                     : ". Unless f stops there, ");
    say_size(v, note, end, worst);
    const bool diverges =
        ends_diverges(c->whole, &v->laws[end], (hankel_tail){HANKEL_TAIL_POWER, 0.0}, end);
    if (has_baseline) {
        notes_say(note, ". It levels off at %s; ",
                  notes_number(v->baseline, 2 * SHOWN_DIGITS).text);
        notes_cure(note, "subtract", v->seen->has_company ? "last" : notes_exact(v->baseline).text);
        notes_say(note, " takes the baseline away");
    } else if (v->better[end]) {
        notes_say(note, ". Its rows there follow %s; ", tail_phrase(&v->laws[end]).text);
        cure_tails(v, note);
        notes_say(note, " carries that on%s",
                  diverges ? ", at every point but 0, where the integral diverges" : "");
    } else if (v->has_options) {
        if (diverges && end == LOW_END)
            notes_say(note, ". It follows %s, which cannot be integrated at 0",
                      tail_phrase(&v->laws[end]).text);
        else
            notes_say(note, ". Its rows there do not show well enough how it goes on");
        say_unsettled(v, note);
    }
}

static hankel_status tell_rows(const verdict *v)
{
    const chooser *c = v->e.choices;
    const rule_kind *better = NULL;
    const hankel_status status =
        v->e.is_from_differences || v->e.looks_rounded
            ? HANKEL_OK
            : choice_better_rule(c, v->e.vector->values, &v->e.vector->chosen, &better);
    const bool rings = better && c->is_uneven && v->e.vector->chosen.rule->is_cubic;
    size_t worst = 0;
    hankel_advice *note =
        start_note(v, rings ? HANKEL_NOTE_RINGING : HANKEL_NOTE_COARSE, PART_ROWS, &worst);
    double log_r = 0.0;
    (void)residual_log_at(&v->e.rows, v->e.probes.items[worst].log_k, 0.0, &log_r);
    notes_say(
        note,
        v->e.looks_rounded
            ? "the coordinates near %s look rounded, since some repeat where f shows no jump, so "
        : rings ? "the spline rings between the rows near %s, so "
                : "the rows near %s are too coarse for f, or too noisy, so ",
        place_of(v, exp(log_r)).text);
    say_size(v, note, PART_ROWS, worst);
    if (v->e.looks_rounded) {
        notes_say(note, ". Write them with more digits");
    } else if (better && !v->has_options) {
        notes_say(note, "; the %s rule of transform gets more out of them", rule_words[better->id]);
    } else if (better) {
        notes_say(note, "; ");
        notes_cure(note, "rule", rule_words[better->id]);
        notes_say(note, " gets more out of them");
    } else {
        say_unsettled(v, note);
    }
    notes_say(note, rings ? ". A step needs two rows with the same coordinate" : "");
    return status;
}

/* The largest share of the peak by which the tails move a result, if they move any by more than its
 * tolerance; else 0. They cannot if the ends would be fine without. */
static hankel_status measure_tails(const verdict *v, bool moves[BOTH_ENDS], double *share)
{
    const integral *whole = v->e.choices->whole;
    size_t where;
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        if (moves[end])
            estimate_end(&v->e, &(tail){0}, end, v->log_trial);
        moves[end] = moves[end] && log_excess(v, v->log_trial, 0, &where) > 0.0;
    }
    if (!moves[LOW_END] && !moves[HIGH_END])
        return HANKEL_OK;
    double *bare = memory_doubles(whole->k.count);
    const hankel_status status =
        bare ? estimate_transform(&v->e, v->e.vector->values, bare) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK)
        integral_weigh(whole, bare);
    for (size_t p = 0, i = 0; status == HANKEL_OK && p < v->e.probes.count; p++) {
        for (const double allowed = exp(v->log_allowed[p]); i <= v->e.probes.items[p].index; i++) {
            const size_t point = sorted_origin(&whole->k, i);
            const double moved = fabs(v->seen->out[point] - v->seen->sign * bare[point]);
            *share = moved > allowed ? fmax(*share, moved / v->seen->peak) : *share;
        }
    }
    memory_free(bare);
    return status;
}

static bool is_lawless(const verdict *v, table_end end)
{
    return v->e.choices->tails[end].kind == HANKEL_TAIL_AUTO &&
           v->e.vector->chosen.tails[end].terms == 0 && v->is_noted[end];
}

/* What `auto` took: always if the caller asked for it, and else if it matters. Whether f goes on at
 * all is then the first question, and that end gets no other note. */
static hankel_status tell_chosen(verdict *v)
{
    const chooser *c = v->e.choices;
    const choice *chosen = &v->e.vector->chosen;
    bool is_told[BOTH_ENDS];
    for (table_end end = LOW_END; end < BOTH_ENDS; end++)
        is_told[end] = c->assumes_tails
                           ? chosen->tails[end].terms > 0 && !v->e.is_settled[end]
                           : end == HIGH_END || c->whole->table.knots.values[0] > 0.0 ||
                                 chosen->rule->skips_origin;
    double share = 0.0;
    const hankel_status status = c->assumes_tails ? measure_tails(v, is_told, &share) : HANKEL_OK;
    if (c->assumes_tails && share == 0.0)
        return status;
    hankel_advice *note =
        notes_add(v->notes, HANKEL_NOTE_TAILS_CHOSEN, v->seen->column, share, "%s%s is %s ",
                  c->assumes_tails ? "no tails were given, so " : "",
                  !v->seen->other_part    ? "f"
                  : v->seen->is_imaginary ? "f's imaginary part"
                                          : "f's real part",
                  c->assumes_tails ? "continued" : "taken");
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        if (is_told[end])
            notes_say(note, "as %s%s %s row, at %s", tail_phrase(&chosen->tails[end]).text,
                      is_lawless(v, end) ? " (no law fits)" : "",
                      end == LOW_END ? "before the first" : "beyond the last", end_of(v, end).text);
        notes_say(note, end == LOW_END && is_told[LOW_END] && is_told[HIGH_END] ? ", and " : "");
        v->is_noted[end] &= !(c->assumes_tails && is_told[end]);
    }
    if (c->assumes_tails)
        notes_say(note, ". That changes the result by %s, and is wrong if f is cut off there",
                  notes_share(share).text);
    return status;
}

/* The envelopes alone clear most vectors, and then no transform is needed. */
static hankel_status find_faults(verdict *v)
{
    const bool has_tolerance = v->e.choices->rtol != HANKEL_DEFAULT;
    if (!has_tolerance && !(find_noted(v) && v->e.rows.known))
        return HANKEL_OK;
    double *errors = memory_doubles(v->e.choices->whole->k.count);
    hankel_status status = errors ? estimate_points(&v->e, errors) : HANKEL_NO_MEMORY;
    if (status == HANKEL_OK && has_tolerance)
        status = tolerance_at_probes(&v->e, v->seen, errors, v->log_allowed);
    memory_free(errors);
    find_noted(v);
    return status;
}

hankel_status judge_vector(const chooser *choices, const table_vector *vector,
                           const note_case *seen, double subtracted, bool has_options,
                           note_list *notes)
{
    verdict v = {.seen = seen, .notes = notes, .has_options = has_options};
    const double log_allowed = fmax(log(NOTE_SHARE) + log(seen->peak), LEAST_LOG_ERROR);
    hankel_status status = estimate_create(
        &v.e, choices, vector, choices->rtol == HANKEL_DEFAULT ? log_allowed - 2.0 : -INFINITY);
    if (status == HANKEL_OK) {
        v.log_trial = v.e.probes.scratch + PART_COUNT * v.e.probes.count;
        v.log_allowed = v.log_trial + v.e.probes.count;
        for (size_t p = 0; p < v.e.probes.count; p++)
            v.log_allowed[p] = log_allowed;
        status = find_faults(&v);
    }
    for (table_end end = LOW_END; status == HANKEL_OK && v.is_noted[PART_ROWS] && end < BOTH_ENDS;
         end++) {
        size_t where;
        v.is_noted[end] &= log_excess(&v, v.e.log_errors[end], 0, &where) + log(SWAMPED) >
                           log_excess(&v, v.e.log_errors[PART_ROWS], 0, &where);
    }
    if (status == HANKEL_OK && has_options &&
        (choices->tails[LOW_END].kind == HANKEL_TAIL_AUTO ||
         choices->tails[HIGH_END].kind == HANKEL_TAIL_AUTO))
        status = tell_chosen(&v);
    if (status == HANKEL_OK && has_options) {
        v.has_baseline =
            v.is_noted[HIGH_END] &&
            baseline_of(&choices->whole->kernel, &v.e.trends[HIGH_END], subtracted, &v.baseline);
        for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
            if (v.is_noted[end] && !(end == HIGH_END && v.has_baseline))
                find_better_tail(&v, end);
        }
    }
    for (table_end end = LOW_END; status == HANKEL_OK && end < BOTH_ENDS; end++) {
        if (v.is_noted[end])
            tell_end(&v, end);
    }
    if (status == HANKEL_OK && v.is_noted[PART_ROWS])
        status = tell_rows(&v);
    if (seen->peak == 0.0 && !seen->has_company && choices->whole->work.executions == 1 &&
        choices->whole->table.simd->largest(seen->in, choices->whole->table.rows) == 0.0)
        notes_add(notes, HANKEL_NOTE_COARSE, seen->column, 0.0,
                  "f is 0 in every row, so the result is 0 whatever lies between them");
    estimate_destroy(&v.e);
    return status;
}
