/* Reads bare little-endian numbers: one or more vectors of equal length, one after another. Such a
 * file does not say what it holds, but a wrong reading usually shows in a sample of its bits. */

#include <math.h>
#include <stdlib.h>

#include "io/array.h"
#include "io/bytes.h"
#include "io/foreign.h"
#include "io/source.h"
#include "numeric/memory.h"

enum {
    SAMPLES = 512, /* spread over the file; the shares below are then known to a few percent */
    /* Neighbouring floats are of like size. The last bits of a double pass for a float within 2^6
     * of its first bits' only 13 times in 256. */
    NEAR_EXPONENTS = 6,
    WIDENED_FLOAT_ZEROS = (1 << 29) - 1, /* the bits of a double that a float leaves empty */
    FLOAT_FRACTION_BITS = 23,
    FLOAT_EXPONENT_MASK = 0xFF
};

/* Data lie within these factors of 1, or are zero. Random bits do so one time in three as a
 * double, and one in two as a float; round numbers in the wrong byte order never do. */
#define TAME_DOUBLE 1e100
#define TAME_FLOAT 1e19

/* Counts over the sampled words of 8 bytes that are not zero, in one byte order. */
typedef struct evidence {
    size_t words;
    size_t wild_doubles;
    size_t subnormal_doubles;
    size_t wild_floats[2]; /* in the word's lower half, and in its upper */
    size_t float_pairs;    /* words whose halves are floats of like size */
} evidence;

static bool is_wild(double value, double tame)
{
    return value != 0 && !(fabs(value) < tame && fabs(value) > 1 / tame);
}

static int float_exponent(uint32_t bits)
{
    return (int)(bits >> FLOAT_FRACTION_BITS & FLOAT_EXPONENT_MASK);
}

static evidence gather(source_bytes bytes, bool big_endian)
{
    evidence seen = {0};
    const size_t count = bytes.size / BYTES_IN_WORD;
    uint64_t previous = 0;
    for (size_t i = 0; i < count; i += size_blocks(count, SAMPLES)) {
        const uint64_t stored = bytes_load(bytes.data + i * BYTES_IN_WORD);
        const union {
            uint64_t word;
            double plain;
            uint32_t halves[2];
            float singles[2];
        } bits = {big_endian ? __builtin_bswap64(stored) : stored};
        /* A constant is one piece of evidence, however long, unless it is one float twice. */
        if (stored == 0 || (stored == previous && bits.halves[0] != bits.halves[1]))
            continue;
        previous = stored;
        seen.words++;
        seen.wild_doubles += is_wild(bits.plain, TAME_DOUBLE);
        seen.subnormal_doubles += fpclassify(bits.plain) == FP_SUBNORMAL;
        for (size_t half = 0; half < 2; half++)
            seen.wild_floats[half] += is_wild(bits.singles[half], TAME_FLOAT);
        seen.float_pairs +=
            bits.singles[1] != 0 && !is_wild(bits.singles[1], TAME_FLOAT) &&
            (bits.halves[0] & WIDENED_FLOAT_ZEROS) != 0 &&
            abs(float_exponent(bits.halves[0]) - float_exponent(bits.halves[1])) <= NEAR_EXPONENTS;
    }
    return seen;
}

/* Half of the words that could show it do; one word alone is chance. */
static bool are_floats(evidence seen)
{
    return seen.float_pairs >= 2 && 2 * seen.float_pairs >= seen.words - seen.wild_floats[1];
}

/* Whether a reading with `wild` values among `count` is bad, and one with `other` far better. */
static bool is_outdone(size_t wild, size_t other, size_t count)
{
    return wild > 0 && 3 * wild >= count && 3 * other <= wild;
}

static bool is_all_records(source_bytes bytes)
{
    size_t done = 0;
    for (size_t length; (length = foreign_record_length(bytes.data + done, bytes.size - done));)
        done += length + 2 * sizeof(uint32_t);
    return done == bytes.size;
}

/* What `bytes` seem to be, if not numbers of `format`, and what to do about it; or NULL. */
static const char *raw_doubt(source_bytes bytes, io_format format)
{
    if (is_all_records(bytes))
        return "Fortran's unformatted records, whose lengths would be read as numbers; write the "
               "array with access='stream'";
    const evidence little = gather(bytes, false);
    const evidence big = gather(bytes, true);
    if (are_floats(little))
        return format == FORMAT_F32 ? NULL : "floats of 4 bytes; if so, give --from f32";
    if (are_floats(big) && is_outdone(little.wild_doubles, big.wild_doubles, little.words))
        return "big-endian floats of 4 bytes; if so, save numpy.fromfile(name, '>f4') as npy";
    if (is_outdone(little.wild_doubles, big.wild_doubles, little.words))
        return "big-endian doubles; if so, save numpy.fromfile(name, '>f8') as npy";
    if (little.words > 1 && little.subnormal_doubles == little.words)
        return "integers; if so, read them with numpy.fromfile, and save them as npy";
    const bool are_doubles = little.words > 2 && little.float_pairs < little.words / 2 &&
                             is_outdone(little.wild_floats[0], little.wild_floats[1], little.words);
    return format == FORMAT_F32 && are_doubles ? "doubles; if so, give --from f64" : NULL;
}

/* Text is often saved as .raw, and one file in eight then has a length that would pass. */
static bool looks_like_text(const source *in)
{
    bool has_line_end = false;
    for (size_t i = 0; i < size_min(in->ahead_size, SOURCE_HEAD_BYTES); i++) {
        const char c = in->ahead[i];
        has_line_end |= is_one_of(c, "\r\n");
        if ((c < ' ' || c > '~') && !is_one_of(c, "\t\r\n"))
            return false;
    }
    return has_line_end;
}

static bool find_rows(source *in, io_format format, size_t size, array_form *form)
{
    const size_t item = array_item_size(form->type);
    if (size % item != 0)
        return SOURCE_FAIL(
            in, "its length, %zu byte%s, is not a multiple of the %zu bytes of one %s value", size,
            io_plural(size), item, format_name(format));
    if (size / item % form->columns != 0)
        return SOURCE_FAIL(
            in, "%zu value%s cannot be split into %zu vectors of equal length (--vectors)",
            size / item, io_plural(size / item), form->columns);
    form->rows = size / item / form->columns;
    return source_allows_shape(in, form->rows, form->columns);
}

bool raw_read(source *in, io_format format, bool guessed, table *result)
{
    if (guessed && looks_like_text(in))
        return SOURCE_FAIL(
            in,
            "the extension means raw %s, but the file looks like text; give --from text "
            "or --from %s",
            format_name(format), format_name(format));
    const char *foreign = foreign_by_signature(in);
    if (guessed && foreign)
        return SOURCE_FAIL(in, "the extension means raw %s, but this is %s", format_name(format),
                           foreign);
    array_form form = {
        .type = {.kind = 'f',
                 .part_size = format == FORMAT_F32 ? sizeof(float) : sizeof(double),
                 .is_complex = format == FORMAT_C128},
        .columns = size_max(in->options->vectors, 1),
    };
    /* A shape past the limits is refused before the file is read. */
    size_t size = 0;
    const size_t row_bytes = form.columns * array_item_size(form.type);
    if (source_size(in, &size) && row_bytes > 0 &&
        !source_allows_shape(in, size / row_bytes, form.columns))
        return false;
    source_bytes bytes;
    if (!source_take_all(in, false, &bytes))
        return false;
    const char *doubt = foreign ? foreign : raw_doubt(bytes, format);
    bool ok = find_rows(in, format, bytes.size, &form);
    if (ok)
        ok = array_to_table(in, form, bytes, result);
    else
        free(bytes.data);
    if (doubt && ok)
        io_note(in->messages, in->name, "read as raw %s, but it seems to be %s",
                format_name(format), doubt);
    else if (doubt)
        io_advise(in->messages, ". The file seems to be %s", doubt);
    return ok;
}
