/* Converts binary numbers of any type, byte order and order of storage to columns of doubles. */
#include "io/array.h"

#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "io/bytes.h"
#include "io/columns.h"
#include "io/sizes.h"
#include "numeric/memory.h"
#include "simd/scan.h"

enum {
    TILE_COLUMNS = 8, /* a cache line of doubles in C order is used whole ... */
    TILE_ROWS = 256,  /* ... while these many lines stay in the first-level cache */
};

/* IEEE binary16: a sign, 5 bits of exponent, 10 of fraction. */
enum {
    HALF_BYTES = 2,
    HALF_SIGN = 1 << 15,
    HALF_ALL_ONES = 31,
    HALF_BIAS = 15,
    HALF_FRACTION_BITS = 10
};

static bool is_wide(array_type type)
{
    return type.part_size == WIDE_SHORT_BYTES || type.part_size == WIDE_LONG_BYTES;
}

bool array_type_is_known(array_type type)
{
    const size_t size = type.part_size;
    if (type.kind == 'f')
        return (size == HALF_BYTES && !type.is_complex) || size == sizeof(float) ||
               size == sizeof(double) || is_wide(type);
    if (type.kind == 'b')
        return size == 1;
    return is_one_of(type.kind, "iu") && (size == sizeof(int8_t) || size == sizeof(int16_t) ||
                                          size == sizeof(int32_t) || size == sizeof(int64_t));
}

static double from_half(unsigned bits)
{
    const unsigned one = 1U << HALF_FRACTION_BITS;
    const int field = (int)(bits >> HALF_FRACTION_BITS & HALF_ALL_ONES);
    const unsigned fraction = bits & (one - 1);
    double size = ldexp(field > 0 ? one + fraction : fraction,
                        (field > 0 ? field : 1) - HALF_BIAS - HALF_FRACTION_BITS);
    if (field == HALF_ALL_ONES)
        size = fraction ? NAN : INFINITY;
    return bits & HALF_SIGN ? -size : size;
}

static double from_any(const char *at, array_type type)
{
    if (is_wide(type))
        return wide_float_value(at, type.part_size, type.big_endian, type.wide);
    union {
        char bytes[sizeof(uint64_t)];
        uint64_t whole;
        float single;
        double plain;
    } part = {{0}};
    for (size_t i = 0; i < type.part_size; i++)
        part.bytes[i] = at[type.big_endian ? type.part_size - 1 - i : i];

    if (type.kind == 'b')
        return part.whole != 0;
    if (type.kind == 'u')
        return (double)part.whole;
    if (type.kind == 'i') {
        const uint64_t sign = UINT64_C(1)
                              << (CHAR_BIT * type.part_size - 1) % (CHAR_BIT * sizeof sign);
        return (double)(int64_t)((part.whole ^ sign) - sign);
    }
    if (type.part_size == HALF_BYTES)
        return from_half((unsigned)part.whole);
    return type.part_size == sizeof(float) ? part.single : part.plain;
}

/* Sets the format of parts that are wider than a double, or refuses them. */
static bool recognise_wide(source *in, source_bytes bytes, array_type *type)
{
    if (!is_wide(*type))
        return true;
    const wide_array parts = {bytes.data, bytes.size / type->part_size, type->part_size,
                              type->big_endian};
    bool may_be_zeros = false;
    type->wide = wide_float_recognise(parts, &may_be_zeros);
    char name[sizeof "<c18446744073709551615"];
    (void)snprintf(name, sizeof name, "%c%c%zu", type->big_endian ? '>' : '<',
                   type->is_complex ? 'c' : 'f', array_item_size(*type));
    if (may_be_zeros)
        io_note(in->messages, in->name,
                "read its longdoubles ('%s') as IEEE quadruples, which arm64 writes. If x86 wrote "
                "them, they are all zero",
                name);
    return type->wide != WIDE_UNKNOWN ||
           SOURCE_FAIL(
               in,
               "the array's type, '%s', is a longdouble, whose format differs among machines, "
               "and these values do not show which it is; on the machine that wrote it, save "
               "array.astype(%s)",
               name, type->is_complex ? "complex" : "float");
}

static bool is_native(array_type type, size_t part_size)
{
    return type.kind == 'f' && type.part_size == part_size && !type.big_endian;
}

/* Converts `count` parts that lie `stride` bytes apart into doubles that lie `step` apart. */
static void convert_parts(const char *from, size_t stride, array_type type, double *to, size_t step,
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
    const array_form *form;
    const char *bytes;
    const selection *chosen;
    const table *result;
} conversion;

static void convert_tile(const void *context, size_t tile, size_t thread)
{
    (void)thread;
    const conversion *job = context;
    const array_form *form = job->form;
    const selection *chosen = job->chosen;
    const table *result = job->result;
    const size_t across = size_blocks(chosen->count, TILE_COLUMNS);
    const size_t row = tile / across * TILE_ROWS;
    const size_t first = tile % across * TILE_COLUMNS;
    const size_t item = array_item_size(form->type);
    const size_t row_stride = form->by_rows ? form->columns * item : item;
    const size_t column_stride = form->by_rows ? item : form->rows * item;
    const size_t parts = table_parts(result);
    for (size_t i = first; i < size_min(first + TILE_COLUMNS, chosen->count); i++) {
        const char *from =
            job->bytes + row * row_stride + selection_column(chosen, i) * column_stride;
        for (size_t part = 0; part < parts; part++)
            convert_parts(from + part * form->type.part_size, row_stride, form->type,
                          table_column(result, i) + row * parts + part, parts,
                          size_min(TILE_ROWS, form->rows - row));
    }
}

static bool check_finite(source *in, const selection *chosen, const table *result, int threads)
{
    const size_t length = result->rows * table_parts(result);
    const size_t count = length * result->columns;
    const kernels *simd = kernels_select();
    if (simd && isfinite(scan_largest(simd, result->values, count, threads)))
        return true;
    const bool takes_nan = mask_is_allowed(in->options);
    size_t index = 0;
    while (index < count &&
           (takes_nan ? !isinf(result->values[index]) : isfinite(result->values[index])))
        index++;
    if (index == count)
        return true;
    const bool is_nan = isnan(result->values[index]);
    SOURCE_FAIL(in, "row %zu, column %zu: the value is %s",
                index % length / table_parts(result) + 1,
                selection_column(chosen, index / length) + 1,
                is_nan ? "NaN" : "infinite, or too large for a double");
    if (is_nan)
        mask_advise(in);
    return false;
}

bool array_to_table(source *in, array_form form, source_bytes bytes, table *result)
{
    selection chosen;
    bool ok =
        columns_select(in, form.columns, NULL, &chosen) && recognise_wide(in, bytes, &form.type);
    result->rows = form.rows;
    result->columns = chosen.count;
    result->is_complex = form.type.is_complex;
    const int threads = io_threads_for(bytes.size, IO_LEAST_BYTES_COPIED, in->options->threads);
    const bool in_order = !form.by_rows || form.rows == 1 || form.columns == 1;

    if (ok && in_order && !chosen.columns && is_native(form.type, sizeof(double))) {
        result->values = (void *)bytes.data;
        bytes.data = NULL;
    } else if (ok) {
        result->values =
            source_allocate(in, result->rows * chosen.count, table_parts(result) * sizeof(double));
        ok = result->values != NULL;
        const size_t tiles =
            ok ? size_blocks(result->rows, TILE_ROWS) * size_blocks(chosen.count, TILE_COLUMNS) : 0;
        parallel_for(tiles, threads, convert_tile,
                     &(conversion){&form, bytes.data, &chosen, result});
    }
    ok = ok && check_finite(in, &chosen, result, threads);
    free(bytes.data);
    columns_record(chosen, form.columns, result);
    return ok;
}
