/* Converts binary numbers of any type, byte order and layout to columns of doubles. */
#include "io/array.h"

#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "io/bytes.h"
#include "io/columns.h"
#include "io/threads.h"
#include "numeric/memory.h"

enum {
    TILE_COLUMNS = 8,  /* a cache line of doubles in C order is used whole ... */
    TILE_ROWS = 256,   /* ... while these many lines stay in the first-level cache */
    CHECK_BLOCK = 1024 /* a fixed count, which compilers vectorise */
};

bool array_type_is_known(array_type type)
{
    const size_t size = type.part_size;
    if (type.kind == 'f')
        return (size == 2 && !type.is_complex) || size == sizeof(float) || size == sizeof(double) ||
               size == sizeof(long double);
    if (type.kind == 'b')
        return size == 1;
    return is_one_of(type.kind, "iu") && (size == 1 || size == 2 || size == 4 || size == 8);
}

/* IEEE binary16: a sign, 5 bits of exponent, 10 of fraction. */
static double from_half(unsigned bits)
{
    const int exponent = (int)(bits >> 10 & 31);
    const unsigned fraction = bits & 1023;
    double size = exponent == 0 ? ldexp(fraction, -24) : ldexp(1024 + fraction, exponent - 25);
    if (exponent == 31)
        size = fraction ? NAN : INFINITY;
    return bits >> 15 ? -size : size;
}

static double from_any(const char *at, array_type type)
{
    union {
        char bytes[sizeof(long double)];
        uint64_t whole;
        float single;
        double plain;
        long double extended;
    } part = {{0}};
    for (size_t i = 0; i < type.part_size; i++)
        part.bytes[i] = at[type.big_endian ? type.part_size - 1 - i : i];

    if (type.kind == 'b')
        return part.whole != 0;
    if (type.kind == 'u')
        return (double)part.whole;
    if (type.kind == 'i') {
        const uint64_t sign = UINT64_C(1) << ((8 * type.part_size - 1) & 63);
        return (double)(int64_t)((part.whole ^ sign) - sign);
    }
    if (type.part_size == 2)
        return from_half((unsigned)part.whole);
    if (type.part_size == sizeof(float))
        return part.single;
    return type.part_size == sizeof(double) ? part.plain : (double)part.extended;
}

static bool is_native(array_type type, size_t part_size)
{
    return type.kind == 'f' && type.part_size == part_size && !type.big_endian;
}

/* Converts `count` parts that lie `stride` bytes apart into doubles that lie `step` apart. */
static void convert_run(const char *from, size_t stride, array_type type, double *to, size_t step,
                        size_t count)
{
    if (is_native(type, sizeof(double))) {
        for (size_t i = 0; i < count; i++)
            memcpy(&to[i * step], from + i * stride, sizeof(double));
    } else if (is_native(type, sizeof(float))) {
        for (size_t i = 0; i < count; i++) {
            float single;
            memcpy(&single, from + i * stride, sizeof single);
            to[i * step] = single;
        }
    } else {
        for (size_t i = 0; i < count; i++)
            to[i * step] = from_any(from + i * stride, type);
    }
}

typedef struct conversion {
    const array_layout *layout;
    const char *bytes;
    const selection *chosen;
    const table *result;
} conversion;

static void convert_tile(const void *context, size_t tile, size_t thread)
{
    (void)thread;
    const conversion *job = context;
    const array_layout *layout = job->layout;
    const selection *chosen = job->chosen;
    const table *result = job->result;
    const size_t across = size_blocks(chosen->count, TILE_COLUMNS);
    const size_t row = tile / across * TILE_ROWS;
    const size_t first = tile % across * TILE_COLUMNS;
    const size_t item = array_item_size(layout->type);
    const size_t row_stride = layout->by_rows ? layout->columns * item : item;
    const size_t column_stride = layout->by_rows ? item : layout->rows * item;
    const size_t parts = table_parts(result);
    for (size_t i = first; i < size_min(first + TILE_COLUMNS, chosen->count); i++) {
        const char *from =
            job->bytes + row * row_stride + selection_column(chosen, i) * column_stride;
        for (size_t part = 0; part < parts; part++)
            convert_run(from + part * layout->type.part_size, row_stride, layout->type,
                        table_column(result, i) + row * parts + part, parts,
                        size_min(TILE_ROWS, layout->rows - row));
    }
}

/* An exponent field of all ones carries into the sign bit. */
static bool block_is_finite(const double *values)
{
    uint64_t carries = 0;
    for (size_t i = 0; i < CHECK_BLOCK; i++)
        carries |= (bytes_load((const char *)&values[i]) & INT64_MAX) + (UINT64_C(1) << 52);
    return carries >> 63 == 0;
}

typedef struct finite_check {
    const double *values;
    atomic_bool *failed;
} finite_check;

static void check_block(const void *context, size_t block, size_t thread)
{
    (void)thread;
    const finite_check *job = context;
    if (!block_is_finite(job->values + block * CHECK_BLOCK))
        *job->failed = true;
}

/* The index of the first value that is not finite, or `count`. */
static size_t first_not_finite(const double *values, size_t count, int threads)
{
    atomic_bool failed = false;
    parallel_for(count / CHECK_BLOCK, threads, check_block, &(finite_check){values, &failed});
    size_t first = failed ? 0 : count - count % CHECK_BLOCK;
    while (first < count && isfinite(values[first]))
        first++;
    return first;
}

static bool check_finite(source *in, const selection *chosen, const table *result, int threads)
{
    const size_t length = result->rows * table_parts(result);
    const size_t index = first_not_finite(result->values, length * result->columns, threads);
    if (index == length * result->columns)
        return true;
    return io_fail(in->messages, in->name, "row %zu, column %zu: the value is %s",
                   index % length / table_parts(result) + 1,
                   selection_column(chosen, index / length) + 1,
                   isnan(result->values[index]) ? "NaN" : "infinite, or too large for a double");
}

bool array_to_table(source *in, const array_layout *layout, source_bytes bytes, table *result)
{
    selection chosen;
    bool ok = columns_select(in, layout->columns, NULL, &chosen);
    result->rows = layout->rows;
    result->columns = chosen.count;
    result->is_complex = layout->type.is_complex;
    const int threads = io_threads_for(bytes.size, IO_LEAST_BYTES_COPIED, in->options->threads);
    const bool in_order = !layout->by_rows || layout->rows == 1 || layout->columns == 1;

    if (ok && in_order && !chosen.columns && is_native(layout->type, sizeof(double))) {
        result->values = (void *)bytes.data;
        bytes.data = NULL;
    } else if (ok) {
        result->values =
            source_allocate(in, result->rows * chosen.count, table_parts(result) * sizeof(double));
        ok = result->values != NULL;
        const size_t tiles =
            ok ? size_blocks(result->rows, TILE_ROWS) * size_blocks(chosen.count, TILE_COLUMNS) : 0;
        parallel_for(tiles, threads, convert_tile,
                     &(conversion){layout, bytes.data, &chosen, result});
    }
    ok = ok && check_finite(in, &chosen, result, threads);
    free(bytes.data);
    free(chosen.columns);
    return ok;
}
