/* Opens the input and hands it to the reader of its format. */
#include "io/read.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

#include "io/index.h"
#include "io/mask.h"
#include "io/npy.h"
#include "io/path.h"
#include "io/raw.h"
#include "io/text/text.h"

const char *read_name(const char *path)
{
    return path_is_standard_stream(path) ? "standard input" : path;
}

static io_format choose_format(const source *in)
{
    if (npy_has_signature(in))
        return FORMAT_NPY;
    const io_format format =
        in->options->format != FORMAT_AUTO ? in->options->format : format_from_path(in->name);
    return format != FORMAT_AUTO ? format : FORMAT_TEXT;
}

/* One row and one column are the same in memory. */
static void turn_row_into_column(table *result)
{
    result->rows = result->columns;
    result->columns = 1;
    result->was_one_row = true;
    free((void *)result->names);
    result->names = NULL;
    free(result->origins);
    result->origins = NULL;
}

static bool read_source(source *in, table *result)
{
    const io_format format = choose_format(in);
    bool ok;
    if (in->ahead_size == 0)
        ok = SOURCE_FAIL(in, "no numbers: the input is empty");
    else if (format == FORMAT_NPY)
        ok = npy_read(in, result);
    else if (format_is_raw(format))
        ok = raw_read(in, format, in->options->format == FORMAT_AUTO, result);
    else
        ok = text_read(in, result);
    if (!ok || !index_settle(in, result) ||
        (mask_is_allowed(in->options) && !mask_drop_rows(in, result))) {
        table_free(result);
        return false;
    }
    result->format = format;
    if (in->options->row_is_vector && !format_is_raw(format) && result->rows == 1 &&
        result->columns > 1 && result->sigma_columns == 0)
        turn_row_into_column(result);
    return true;
}

bool table_read(const char *path, const read_options *options, table *result, io_messages *messages)
{
    *result = (table){0};
    source in = {.name = read_name(path), .options = options, .messages = messages};
    const bool standard = path_is_standard_stream(path);
    const int descriptor = standard ? STDIN_FILENO : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    if (descriptor < 0)
        return io_fail_system(messages, in.name, "open", errno);
    const bool ok = source_start(&in, descriptor) && read_source(&in, result);
    if (!standard)
        (void)close(descriptor);
    return ok;
}

bool table_read_bytes(const char *name, const void *bytes, size_t size, const read_options *options,
                      table *result, io_messages *messages)
{
    *result = (table){0};
    source in = {.name = name,
                 .options = options,
                 .messages = messages,
                 .ahead = bytes,
                 .ahead_size = size,
                 .descriptor = -1};
    return read_source(&in, result);
}
