/* Walks over every line, and sorts it: a row, something that may be a damaged row, or words.
 * In the examples the rows are like "0.5 2.1". */
#include "io/text/parts.h"

#include <strings.h>

#include "io/text/encoding.h"
#include "numeric/memory.h"

typedef struct walk {
    source *in;
    const read_options *options;
    const char *limit;
    part_list *list;
    bool takes_labels;    /* rows may hold words: "Na 0.5 2.1" */
    size_t opening_width; /* of LAMMPS's blocks; else 0 */

    text_part *open;  /* the part that the next row may continue, or NULL */
    line_shape model; /* of its last sound row */
    size_t gap;       /* since the last line with content ... */
    size_t row_gap;   /* ... and before the last row */
    text_part next;   /* what is known of the next part before its first row */
} walk;

/* Fortran's "******", or a number with a slip in it: "O.125". */
static bool is_garbled(text_line line)
{
    size_t digits = 0;
    size_t letters = 0;
    size_t stars = 0;
    size_t points = 0;
    for (const char *at = line.start; at < line.end; at++) {
        if (is_one_of(*at, ":=/"))
            return false;
        digits += is_digit(*at);
        letters += is_letter(*at);
        stars += is_one_of(*at, "*?");
        points += *at == '.';
    }
    return (stars > 0 && letters == 0) || (points > 0 && digits >= letters && digits > 0);
}

/* In a table of one column, one last word may stand for a value, unless it is a closing mark. */
static bool is_lone_word(text_line line)
{
    static const char *const closings[] = {"end", "eof", "eod", "stop", "done", "finish"};
    const char *word = line.start;
    while (word < line.end && !is_letter(*word) && *word != '<')
        word++;
    if (word == line.end || *word == '<' || strcspn(word, ":=\r\n") < (size_t)(line.end - word))
        return false;
    for (size_t i = 0; i < sizeof closings / sizeof closings[0]; i++)
        if (strncasecmp(word, closings[i], strlen(closings[i])) == 0)
            return false;
    return true;
}

/* Whether a line with words, below a row, may be a row too. Set apart by a wider gap than the rows
 * have, it must look more like one. */
static bool may_be_row(const walk *state, text_line line, const line_shape *shape)
{
    const line_shape *model = &state->model;
    const bool adjoins = state->gap <= state->row_gap;
    const bool ends_text = !line_next_content(line, BLANKS, state->limit).start;
    if (shape->has_key && !model->has_key)
        return false;
    if (shape->count == 0 || (shape->count == model->count && shape->word_mask == model->word_mask))
        return true;
    /* "0.5 abc", "0.5 2.1 saturated", "0.5 not measured". But ",,total" is a spreadsheet's remark.
     */
    if (shape->starts_as_row && (shape->numbers > 0 || !shape_starts_empty(shape)))
        return adjoins || shape->count <= model->count || shape->leading >= model->count;
    /* One word in a number's place, or before them all: "abc 2.1", "about 0.5 2.1". */
    if (shape->numbers > 0 && shape->words <= model->words + 1 &&
        shape->numbers + 1 >= model->numbers)
        return (adjoins || ends_text) && (model->count > 1 || shape->count == 1);
    return shape->count == model->count &&
           ((adjoins && is_garbled(line)) ||
            (ends_text && model->numbers == 1 && is_lone_word(line)));
}

static bool is_sound_row(const walk *state, const line_shape *shape)
{
    if (shape->numbers == 0 || shape_is_numbers(shape))
        return shape->numbers > 0;
    /* Numbers and then a flag, "0.5 2.1 ok", are never a footer's line. */
    const bool flagged = shape->leading > 1;
    return (state->takes_labels || flagged) && (!state->open || state->gap >= PARTING_GAP) &&
           !shape->has_key;
}

static bool start_part(walk *state, text_line line)
{
    part_list *list = state->list;
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 1;
        text_part *parts = source_allocate(state->in, capacity, sizeof *parts);
        if (!parts)
            return false;
        for (size_t i = 0; i < list->count; i++)
            parts[i] = list->parts[i];
        source_release(state->in, list->parts, list->capacity * sizeof *parts);
        *list = (part_list){parts, list->count, capacity};
    }
    state->open = &list->parts[list->count++];
    *state->open = state->next;
    state->open->first = line;
    state->next = (text_part){0};
    return true;
}

static bool opens_block(const walk *state, text_line line, const line_shape *shape)
{
    return shape->count == state->opening_width && lammps_promised_rows(line) > 0 &&
           (state->open
                ? state->open->rows >= state->open->promised || shape->count != state->model.count
                : state->next.promised == 0);
}

static bool take_line(walk *state, text_line line)
{
    line_shape shape = state->open ? shape_of(line, state->model.delimiter) : (line_shape){0};
    if (!state->open || !shape_is_numbers(&shape)) {
        const line_shape own = shape_guess(line, state->options);
        if (!state->open || shape_is_numbers(&own) || own.numbers > shape.numbers)
            shape = own;
    }
    if (opens_block(state, line, &shape)) {
        state->open = NULL;
        state->next = (text_part){
            .promised = lammps_promised_rows(line), .after_words = true, .floor = line.number};
        return true;
    }
    const bool sound = is_sound_row(state, &shape);
    if (!sound && !(state->open && may_be_row(state, line, &shape))) {
        state->open = NULL;
        state->next.after_words = true;
        return true;
    }
    const bool starts = !state->open || (sound && state->gap >= PARTING_GAP);
    if (starts && !start_part(state, line))
        return false;
    text_part *part = state->open;
    part->last = line;
    part->rows++;
    state->row_gap = starts ? 1 : state->gap; /* after one row, the spacing is not yet known */
    if (sound || (shape.numbers > 0 && shape.word_mask == state->model.word_mask)) {
        part->last_sound = line.number;
        part->width = size_max(part->width, shape.count);
        state->model = shape;
    }
    return true;
}

static bool take_lines(walk state, text_line line)
{
    const char delimiter = (char)(state.options->delimiter ? state.options->delimiter : BLANKS);
    for (state.list->count = 0; line.start; line = line_after(line, state.limit)) {
        const char *binary = line_find_binary(line);
        if (binary)
            return encoding_fail_binary(state.in, line.number, *binary);
        line_kind kind = line_kind_of(line, (char)(state.open ? state.model.delimiter : delimiter));
        if (state.open && shape_has_errors(line, state.model.delimiter, state.open->width))
            kind = LINE_CONTENT;
        if (kind == LINE_CONTENT && !take_line(&state, line))
            return false;
        state.gap = kind == LINE_CONTENT ? 0 : state.gap + gap_of(kind);
    }
    return true;
}

static bool stands_alone(const text_part *part)
{
    return part->last_sound <= part->first.number;
}

/* The part with the most numbers among those of several rows, if there are such. */
static text_part largest_part(const part_list *list)
{
    text_part largest = {0};
    for (size_t i = 0; i < list->count; i++) {
        const text_part *part = &list->parts[i];
        const bool same_class = stands_alone(part) == stands_alone(&largest);
        if (same_class ? part->rows * part->width >= largest.rows * largest.width
                       : !stands_alone(part))
            largest = *part;
    }
    return largest;
}

static void drop_settings(part_list *list, const char *limit)
{
    const size_t width = largest_part(list).width;
    size_t kept = 0;
    size_t floor = 0;
    for (size_t i = 0; i < list->count; i++) {
        text_part part = list->parts[i];
        if (stands_alone(&part) && part.width != width &&
            line_next_content(part.last, BLANKS, limit).start) {
            floor = part.last.number;
            continue;
        }
        part.after_words |= floor > 0;
        part.floor = size_max(part.floor, floor);
        floor = 0;
        list->parts[kept++] = part;
    }
    list->count = kept;
}

bool parts_find(source *in, const read_options *options, text_line start, const char *limit,
                part_list *list)
{
    walk state = {.in = in,
                  .options = options,
                  .limit = limit,
                  .list = list,
                  .opening_width = lammps_opening_width(options, start, limit)};
    if (!take_lines(state, start))
        return false;
    /* Only where there is no table of numbers alone, so that no footer passes for one. */
    const text_part largest = largest_part(list);
    state.takes_labels = options->columns && stands_alone(&largest);
    if (state.takes_labels && !take_lines(state, start))
        return false;
    if (list->count > 0)
        drop_settings(list, limit);
    return true;
}
