/* Parses and makes .npy headers, versions 1 to 3. */

#include <stdio.h>
#include <stdlib.h>

#include "io/array.h"
#include "io/bytes.h"
#include "io/sizes.h"

static const char signature[] = "\x93NUMPY";

enum {
    SIGNATURE_BYTES = sizeof signature - 1,
    OPENING_BYTES = SIGNATURE_BYTES + 2, /* with the version; the header's length follows */
    LAST_VERSION = 3
};

/* The keys that a header must have, as bits. */
enum { HAS_TYPE = 1, HAS_ORDER = 2, HAS_SHAPE = 4 };

/* The header's text, and what has been read from it. */
typedef struct dictionary {
    const char *at;
    unsigned keys;
    const char *type;
    size_t type_length;
    bool structured;
    bool fortran_order;
    size_t dimensions;
    size_t shape[2];
} dictionary;

bool npy_has_signature(const source *in)
{
    return source_starts_with(in, signature, SIGNATURE_BYTES);
}

/* Passes blanks, and then `word` if that comes next. */
static bool accept(dictionary *header, const char *word)
{
    header->at += strspn(header->at, " \t\r\n");
    if (strncmp(header->at, word, strlen(word)) != 0)
        return false;
    header->at += strlen(word);
    return true;
}

static bool parse_string(dictionary *header, const char **text, size_t *length)
{
    if (!accept(header, "'") && !accept(header, "\""))
        return false;
    const char *end = strchr(header->at, header->at[-1]);
    if (!end)
        return false;
    *text = header->at;
    *length = (size_t)(end - header->at);
    header->at = end + 1;
    return true;
}

static bool parse_shape(dictionary *header)
{
    if (!accept(header, "("))
        return false;
    for (header->dimensions = 0; !accept(header, ")");) {
        size_t size = 0;
        if (!scan_count(&header->at, &size))
            return false;
        if (header->dimensions < 2)
            header->shape[header->dimensions] = size;
        header->dimensions++;
        (void)accept(header, "L"); /* Python 2's long integers */
        if (!accept(header, ","))
            return accept(header, ")");
    }
    return true;
}

static bool is_key(const char *text, size_t length, const char *key)
{
    return length == strlen(key) && memcmp(text, key, length) == 0;
}

static bool parse_entry(dictionary *header)
{
    const char *key = NULL;
    size_t length = 0;
    if (!parse_string(header, &key, &length) || !accept(header, ":"))
        return false;
    if (is_key(key, length, "descr")) {
        header->keys |= HAS_TYPE;
        header->structured = accept(header, "[");
        return !header->structured && parse_string(header, &header->type, &header->type_length);
    }
    if (is_key(key, length, "fortran_order")) {
        header->keys |= HAS_ORDER;
        header->fortran_order = accept(header, "True");
        return header->fortran_order || accept(header, "False");
    }
    header->keys |= HAS_SHAPE;
    return is_key(key, length, "shape") && parse_shape(header);
}

static bool parse_dictionary(dictionary *header)
{
    if (!accept(header, "{"))
        return false;
    for (bool separated = true; !accept(header, "}"); separated = accept(header, ","))
        if (!separated || !parse_entry(header))
            return false;
    (void)accept(header, "");
    return header->keys == (HAS_TYPE | HAS_ORDER | HAS_SHAPE) && *header->at == '\0';
}

/* "<f8": byte order, kind, bytes. */
static bool parse_type(const char *at, size_t length, array_type *type)
{
    const char *end = at + length;
    type->big_endian = *at == '>';
    at += is_one_of(*at, "<>|=");
    type->is_complex = *at == 'c';
    type->kind = (char)(type->is_complex ? 'f' : *at);
    size_t size = 0;
    if (at++ >= end || !scan_count(&at, &size) || at != end)
        return false;
    type->part_size = type->is_complex ? size / 2 : size;
    return array_item_size(*type) == size && array_type_is_known(*type);
}

static bool interpret_header(source *in, const char *text, array_form *form)
{
    dictionary header = {.at = text, .type = "", .shape = {1, 1}};
    if (!parse_dictionary(&header)) {
        if (header.structured)
            return SOURCE_FAIL(in, "the array has named fields; save a plain array of numbers");
        return SOURCE_FAIL(in, "the npy header is damaged at its byte %zu",
                           (size_t)(header.at - text) + 1);
    }
    if (!parse_type(header.type, header.type_length, &form->type))
        return SOURCE_FAIL(in, "the array's type, '%s', is not a real, complex or integer type",
                           io_excerpt_of(header.type, header.type_length).text);
    if (header.dimensions < 1 || header.dimensions > 2)
        return SOURCE_FAIL(in, "the array has %zu dimensions; its shape must be (N,) or (N, M)",
                           header.dimensions);
    form->rows = header.shape[0];
    form->columns = header.shape[1];
    form->by_rows = !header.fortran_order;
    if (form->rows == 0 || form->columns == 0)
        return SOURCE_FAIL(in, "no numbers: the array is empty");
    return source_allows_shape(in, form->rows, form->columns);
}

static bool take_header_bytes(source *in, char *bytes, size_t size)
{
    size_t taken = 0;
    return source_take(in, bytes, size, &taken) &&
           (taken == size || SOURCE_FAIL(in, "truncated: the file ends inside its npy header"));
}

static bool read_header(source *in, array_form *form)
{
    char opening[OPENING_BYTES];
    if (!take_header_bytes(in, opening, sizeof opening))
        return false;
    const unsigned version = (unsigned char)opening[SIGNATURE_BYTES];
    if (version < 1 || version > LAST_VERSION)
        return SOURCE_FAIL(in, "npy version %u is not one of 1, 2 and 3", version);
    char field[sizeof(uint64_t)] = {0};
    if (!take_header_bytes(in, field, version == 1 ? sizeof(uint16_t) : sizeof(uint32_t)))
        return false;
    const size_t length = bytes_load(field);
    if (length > IO_MAX_NPY_HEADER_BYTES)
        return SOURCE_FAIL(in, "the npy header has %zu bytes, more than the limit of %zu", length,
                           IO_MAX_NPY_HEADER_BYTES);
    char *text = source_allocate(in, length + 1, 1);
    if (!text)
        return false;
    text[length] = '\0';
    const bool ok = take_header_bytes(in, text, length) && interpret_header(in, text, form);
    source_release(in, text, length + 1);
    return ok;
}

static bool check_size(source *in, size_t size, size_t expected)
{
    if (size < expected)
        return SOURCE_FAIL(
            in,
            "truncated: the npy header promises %zu bytes of data, but the file ends "
            "after %zu",
            expected, size);
    return size == expected ||
           SOURCE_FAIL(in, "the array is followed by %zu more byte%s; save one array in a file",
                       size - expected, io_plural(size - expected));
}

bool npy_read(source *in, table *result)
{
    if (!npy_has_signature(in))
        return SOURCE_FAIL(
            in, "not an npy file: its first bytes are not NumPy's signature; give --from if "
                "it has another format");
    array_form form = {0};
    if (!read_header(in, &form))
        return false;
    /* The limits keep this below 2^64. */
    const size_t expected = form.rows * form.columns * array_item_size(form.type);
    size_t size = 0;
    if (source_size(in, &size) && !check_size(in, size, expected))
        return false;
    source_bytes bytes;
    if (!source_affords(in, (double)expected) || !source_take_all(in, false, &bytes))
        return false;
    if (check_size(in, bytes.size, expected))
        return array_to_table(in, form, bytes, result);
    free(bytes.data);
    return false;
}

void npy_make_header(char header[NPY_HEADER_BYTES], size_t rows, size_t columns, bool is_complex)
{
    enum {
        TEXT_START = OPENING_BYTES + sizeof(uint16_t),
        TEXT_BYTES = NPY_HEADER_BYTES - TEXT_START
    };
    const char version_and_length[] = {1, 0, TEXT_BYTES, 0};
    memcpy(header, signature, SIGNATURE_BYTES);
    memcpy(header + SIGNATURE_BYTES, version_and_length, sizeof version_and_length);

    char second[sizeof " 18446744073709551615"] = "";
    if (columns != 1)
        (void)snprintf(second, sizeof second, " %zu", columns);
    char *text = header + TEXT_START;
    const size_t used = (size_t)snprintf(
        text, TEXT_BYTES, "{'descr': '%s', 'fortran_order': %s, 'shape': (%zu,%s), }",
        is_complex ? "<c16" : "<f8", columns != 1 ? "True" : "False", rows, second);
    memset(text + used, ' ', TEXT_BYTES - used);
    text[TEXT_BYTES - 1] = '\n';
}
