/* Finds the columns at a table's ends, and shares a matrix's rows out among the threads. */
#include "table/rule/rows.h"

#include "numeric/call.h"
#include "numeric/memory.h"
#include "numeric/parallel.h"

/* A thread's scratch, as hankel(3) states it. */
#define THREAD_BYTES 2e6
#define THREAD_BYTES_A_KNOT 40.0

double rows_bytes(const integral *whole, double plan_bytes)
{
    const double threads = fmin(whole->work.threads, (double)whole->k.count);
    return 2.0 * plan_bytes +
           threads * (THREAD_BYTES + THREAD_BYTES_A_KNOT * (double)whole->table.rows);
}

static void list_column(row_walk *walk, size_t knot)
{
    for (size_t c = 0; c < walk->column_count; c++) {
        if (walk->knots[c] == knot)
            return;
    }
    walk->knots[walk->column_count++] = knot;
}

void rows_list_columns(row_walk *walk, const tail tails[BOTH_ENDS])
{
    for (table_end end = LOW_END; end < BOTH_ENDS; end++) {
        for (size_t i = 0; i < tails[end].terms; i++)
            list_column(walk, tails[end].knot[i]);
    }
}

int rows_threads(const integral *whole, double nanoseconds)
{
    const size_t count = whole->k.count;
    const int worth = parallel_worth(whole->work.threads, nanoseconds * (double)count);
    return (int)size_min((size_t)worth, count);
}

/* Unit vectors that go together share their responses. A group of them takes no more memory than
 * all the columns do. */
static hankel_status find_columns(const row_walk *walk)
{
    const rule_plan *plan = walk->plan;
    const size_t inputs = plan->whole->table.rows, outputs = plan->whole->k.count;
    const size_t total = walk->column_count;
    const size_t group = size_min(total, size_blocks(total * outputs, inputs));
    double *units = memory_zeroed(group * inputs, sizeof *units);
    choice *choices = memory_array(group, sizeof *choices);
    hankel_status status = units && choices ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (size_t first = 0; status == HANKEL_OK && first < total; first += group) {
        const size_t count = size_min(group, total - first);
        for (size_t v = 0; v < count; v++) {
            choices[v] = *walk->wanted->chosen;
            units[v * inputs + walk->knots[first + v]] = walk->wanted->height;
        }
        double *out = walk->columns + first * outputs;
        status = walk->added ? responses_add(walk->added, units, choices, count, out)
                             : plan->kind->apply(plan, units, choices, count, out);
        for (size_t v = 0; v < count; v++)
            units[v * inputs + walk->knots[first + v]] = 0.0;
    }
    memory_free(units);
    memory_free(choices);
    return status;
}

static void fill_group(const void *context, size_t group, size_t thread)
{
    row_walk *walk = (row_walk *)context;
    const size_t first = group * walk->group;
    if (walk->status == HANKEL_OK)
        walk->fill(walk, first, size_min(first + walk->group, walk->plan->whole->k.count), thread);
}

hankel_status rows_run(row_walk *walk)
{
    const size_t outputs = walk->plan->whole->k.count;
    walk->columns = memory_zeroed(walk->column_count * outputs + 1, sizeof(double));
    walk->spare = memory_doubles((size_t)walk->threads * walk->wanted->spare);
    walk->status = walk->columns && walk->spare ? HANKEL_OK : HANKEL_NO_MEMORY;
    if (walk->status == HANKEL_OK && walk->column_count > 0) {
        stage unmetered;
        stage_open(&unmetered, 0.0);
        walk->status = find_columns(walk);
        stage_close(&unmetered);
    }
    const bool dropped = parallel_drop_if_cancelled(true);
    parallel_for_metered(size_blocks(outputs, walk->group), walk->threads, fill_group, walk, 1.0);
    parallel_drop_if_cancelled(dropped);
    memory_free(walk->columns);
    memory_free(walk->spare);
    return call_cancelled() ? HANKEL_CANCELLED : walk->status;
}

void rows_give(row_walk *walk, size_t index, double *row, size_t thread)
{
    const rule_rows *wanted = walk->wanted;
    const sorted_list *k = &walk->plan->whole->k;
    const size_t point = sorted_origin(k, index);
    for (size_t c = 0; c < walk->column_count; c++) {
        double *entry = &row[walk->knots[c]];
        *entry = (walk->added ? *entry : 0.0) + walk->columns[c * k->count + point];
    }
    const hankel_status status =
        wanted->take(wanted->context, point, row, walk->spare + thread * wanted->spare);
    if (status != HANKEL_OK)
        walk->status = status;
}
