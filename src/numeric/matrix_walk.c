/* Sends groups of unit vectors through the map. */
#include "numeric/matrix_walk.h"

#include "numeric/call.h"
#include "numeric/memory.h"

/* Enough to share the cost of the Bessel values. */
enum { MOST_VECTORS = 96 };

size_t matrix_walk_group(size_t inputs, size_t outputs)
{
    return memory_group(size_min(size_min(inputs, outputs), MOST_VECTORS), inputs + 3 * outputs);
}

hankel_status matrix_walk_run(const matrix_walk *walk)
{
    const size_t total = size_min(walk->inputs, walk->outputs);
    const size_t group = walk->group;
    matrix_block block = {.are_rows = walk->outputs < walk->inputs,
                          .length = size_max(walk->inputs, walk->outputs)};
    double *units = memory_zeroed(group * total, sizeof *units);
    double *entries = memory_doubles(group * block.length);
    block.entries = entries;
    hankel_status status = units && entries ? HANKEL_OK : HANKEL_NO_MEMORY;
    for (; status == HANKEL_OK && block.first < total; block.first += group) {
        block.count = size_min(group, total - block.first);
        for (size_t v = 0; v < block.count; v++)
            units[v * total + block.first + v] = walk->height;
        stage part;
        stage_open(&part, (double)block.count / (double)total);
        status = walk->multiply(walk->context, block.are_rows, units, entries, block.count);
        stage_close(&part);
        for (size_t v = 0; v < block.count; v++)
            units[v * total + block.first + v] = 0.0;
        if (call_cancelled())
            status = HANKEL_CANCELLED;
        if (status == HANKEL_OK)
            status = walk->take(walk->context, &block);
    }
    memory_free(units);
    memory_free(entries);
    return status;
}
