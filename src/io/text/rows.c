/* Spreads a table over the threads. A first pass counts each chunk's rows, so that the table is
 * allocated once, at its true size, and the second pass puts every value in its final place. The
 * chunks do not depend on the number of threads, so neither do the errors. */
#include "io/text/passage.h"

#include <stdlib.h>

#include "io/sizes.h"
#include "io/text/chunk.h"

/* About half a millisecond of parsing: small enough to balance, large enough to hide its start. */
enum { CHUNK_BYTES = 1 << 18 };

typedef struct chunk_list {
    text_chunk *chunks;
    size_t count;
    int threads;
} chunk_list;

static bool cut_chunks(source *in, const text_layout *layout, chunk_list *list)
{
    const size_t size = (size_t)(layout->limit - layout->first.start);
    list->threads = io_threads_for(size, IO_LEAST_BYTES_PARSED, in->options->threads);
    list->chunks = source_allocate(in, size / CHUNK_BYTES + 1, sizeof *list->chunks);
    for (const char *at = layout->first.start; list->chunks && at < layout->limit;) {
        const char *end = (size_t)(layout->limit - at) > CHUNK_BYTES
                              ? pass_line_end(find_line_end(at + CHUNK_BYTES))
                              : layout->limit;
        /* A gap between rows stays in one chunk, which can then measure it. */
        const text_line row =
            line_with_content(line_at(end, 0, layout->limit), layout->delimiter, layout->limit);
        end = row.start ? row.start : layout->limit;
        list->chunks[list->count++] = (text_chunk){.start = at, .end = end};
        at = end;
    }
    return list->chunks != NULL;
}

/* One pass over the chunks. */
typedef struct chunk_pass {
    text_chunk *chunks;
    const chunk_job *job;
} chunk_pass;

static void count_one(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const chunk_pass *pass = context;
    chunk_count(&pass->chunks[index], pass->job->layout);
}

static void parse_one(const void *context, size_t index, size_t thread)
{
    (void)thread;
    const chunk_pass *pass = context;
    chunk_parse(&pass->chunks[index], pass->job);
}

static bool count_rows(source *in, const chunk_list *list, const chunk_job *job, table *result)
{
    parallel_for(list->count, list->threads, count_one, &(chunk_pass){list->chunks, job});

    tally total = {.lines = job->layout->first.number - 1};
    for (text_chunk *chunk = list->chunks; chunk < list->chunks + list->count; chunk++) {
        chunk->before = total;
        total.lines += chunk->size.lines;
        total.rows += chunk->size.rows;
        total.stretches += chunk->size.stretches;
        total.partings += chunk->size.partings;
    }
    total.partings -= list->chunks[list->count - 1].ends_in_parting;
    result->account.joined_parts = total.partings > 0 ? total.partings + 1 : 0;
    result->rows = total.rows;
    result->stretch_count = total.stretches;
    if (total.rows == 0)
        return SOURCE_FAIL(in, "no numbers: only separators");
    return source_allows_shape(in, result->rows, result->columns) &&
           (result->stretches = source_allocate(in, total.stretches, sizeof *result->stretches)) !=
               NULL;
}

/* A column that is chosen twice is parsed into its first place. */
static size_t *make_slots(source *in, size_t width, const selection *chosen)
{
    size_t *slots = source_allocate(in, width, sizeof *slots);
    for (size_t column = 0; slots && column < width; column++)
        slots[column] = NO_SLOT;
    for (size_t i = chosen->count; slots && i-- > 0;)
        slots[chosen->columns[i]] = i;
    return slots;
}

static size_t column_bytes(const table *result)
{
    return result->rows * table_parts(result) * sizeof(double);
}

static void copy_repeats(const size_t *slots, const selection *chosen, const table *result)
{
    for (size_t i = 0; slots && i < chosen->count; i++)
        if (slots[chosen->columns[i]] != i)
            memcpy(table_column(result, i), table_column(result, slots[chosen->columns[i]]),
                   column_bytes(result));
}

/* Returns the first chunk that stopped, or NULL. */
static const text_chunk *parse_chunks(const chunk_list *list, const chunk_job *job)
{
    parallel_for(list->count, list->threads, parse_one, &(chunk_pass){list->chunks, job});
    for (size_t i = 0; i < list->count; i++)
        if (list->chunks[i].outcome != CHUNK_DONE)
            return &list->chunks[i];
    return NULL;
}

static marks_seen merge_marks(const chunk_list *list)
{
    marks_seen all = {0};
    for (size_t i = list->count; i-- > 0;) {
        const marks_seen *seen = &list->chunks[i].marks;
        if (seen->point.line.start)
            all.point = seen->point;
        if (seen->comma.line.start)
            all.comma = seen->comma;
        all.sure_comma |= seen->sure_comma;
    }
    return all;
}

/* The table is taken for real until a complex value turns up. */
static bool parse_rows(source *in, const chunk_list *list, const chunk_job *job, table *result)
{
    /* Every cell takes a byte. With fewer, a row is short: find it, and allocate nothing. */
    const text_layout *layout = job->layout;
    const bool possible =
        result->rows * layout->width <= (size_t)(layout->limit - layout->first.start);
    for (;;) {
        if (possible &&
            !(result->values = source_allocate(in, result->columns, column_bytes(result))))
            return false;
        const text_chunk *stopped = parse_chunks(list, job);
        if (!stopped)
            break;
        if (stopped->outcome != CHUNK_COMPLEX)
            return fault_explain(in, layout, stopped);
        source_release(in, result->values, result->columns * column_bytes(result));
        result->values = NULL;
        result->is_complex = true;
    }
    const marks_seen marks = merge_marks(list);
    return fault_check_marks(in, &marks);
}

bool rows_read(source *in, const text_layout *layout, const selection *chosen, table *result)
{
    result->columns = chosen->count;
    chunk_list list = {0};
    size_t *slots = chosen->columns ? make_slots(in, layout->width, chosen) : NULL;
    const chunk_job job = {layout, in->options, slots, result};
    const bool ok = (slots || !chosen->columns) && cut_chunks(in, layout, &list) &&
                    count_rows(in, &list, &job, result) && parse_rows(in, &list, &job, result);
    if (ok)
        copy_repeats(slots, chosen, result);
    free(list.chunks);
    free(slots);
    return ok;
}
