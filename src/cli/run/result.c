/* Calls the library for each part of a result, real or complex, and writes the parts side by side.
 */
#include "cli/run/result.h"

#include "api/front.h"
#include "io/write.h"
#include "numeric/memory.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

static bool wants_plan_coordinates(const input *source, const settings *wanted)
{
    return (!source->problem.at || source->problem.bins) &&
           (wanted->with_grid || wanted->line.given[OPTION_PLOT]);
}

double result_doubles(const input *source, const settings *wanted)
{
    const size_t parts = settings_columns_a_vector(wanted);
    const double held = (double)input_real_results(source) * (double)parts;
    /* Several parts, or pairs, are copied once more, to be written. */
    const double copied = wanted->write_pairs ? 2 * (double)source->results * (double)parts
                          : parts > 1         ? held
                                              : 0;
    return (held + copied + (wants_plan_coordinates(source, wanted) ? 1 : 0)) *
           (double)source->outputs;
}

static double *allocate_part(const input *source)
{
    return memory_array(input_real_results(source), source->outputs * sizeof(double));
}

hankel_status result_transform(result *found, const hankel_plan *plan, const input *source,
                               const settings *wanted)
{
    found->values = allocate_part(source);
    if (!found->values)
        return HANKEL_NO_MEMORY;
    const hankel_status status =
        (source->data.is_complex ? hankel_execute_complex : hankel_execute)(
            plan, input_vectors(source), found->values, input_library_vectors(source));
    if (status != HANKEL_OK || !wants_plan_coordinates(source, wanted))
        return status;
    found->coordinates = memory_doubles(source->outputs);
    if (!found->coordinates)
        return HANKEL_NO_MEMORY;
    front_coordinates(plan, found->coordinates);
    return HANKEL_OK;
}

hankel_status result_deviate(result *found, const hankel_plan *plan, const input *source)
{
    found->deviations = allocate_part(source);
    if (!found->deviations)
        return HANKEL_NO_MEMORY;
    return (source->data.is_complex ? hankel_deviation_complex : hankel_deviation)(
        plan, input_vectors(source), input_sigma(source), found->deviations,
        input_library_vectors(source));
}

hankel_status result_estimate(result *found, const hankel_plan *plan, const input *source)
{
    found->estimates = allocate_part(source);
    if (!found->estimates)
        return HANKEL_NO_MEMORY;
    return (source->data.is_complex ? hankel_estimate_complex : hankel_estimate)(
        plan, input_vectors(source), found->estimates, input_library_vectors(source));
}

void result_judge(const result *found, const hankel_plan *plan, const input *source)
{
    hankel_advice notes[HANKEL_MAX_NOTES];
    size_t count = 0;
    const hankel_status status = (source->data.is_complex ? hankel_advise_complex : hankel_advise)(
        plan, input_vectors(source), found->values, found->deviations,
        input_library_vectors(source), notes, &count);
    if (status != HANKEL_OK)
        message("%s: cannot judge whether the table settles the result: %s", source->name,
                hankel_status_text(status));
    for (size_t i = 0; status == HANKEL_OK && i < count; i++) {
        if (source->results == 1)
            message("%s: %s", source->name, advice_spell(&notes[i]).text);
        else
            message("%s: %s: %s", source->name, input_describe_result(source, notes[i].column).text,
                    advice_spell(&notes[i]).text);
    }
}

const double *result_coordinates(const result *found, const input *source)
{
    return found->coordinates ? found->coordinates : source->problem.at;
}

/* Copies a column of the result, as `pairs` of real columns or as it is. Returns the end. */
static double *copy_column(double *to, const double *from, const input *source, bool pairs)
{
    const size_t rows = source->outputs;
    const size_t parts = table_parts(&source->data);
    if (!pairs)
        return (double *)memcpy(to, from, rows * parts * sizeof *to) + rows * parts;
    for (size_t row = 0; row < rows; row++) {
        to[row] = from[row * parts];
        to[rows + row] = parts > 1 ? from[row * parts + 1] : 0;
    }
    return to + 2 * rows;
}

/* Each column of values, followed by its deviations and its estimates. NULL if memory is short. */
static double *interleave(const result *found, const input *source, const table_view *view,
                          bool pairs)
{
    const size_t length = source->outputs * table_parts(&source->data);
    double *all =
        memory_array(view->columns, view->rows * (view->is_complex ? 2 : 1) * sizeof *all);
    const double *const parts[] = {found->values, found->deviations, found->estimates};
    double *next = all;
    for (size_t vector = 0; all && vector < source->results; vector++)
        for (size_t part = 0; part < sizeof parts / sizeof parts[0]; part++)
            if (parts[part])
                next = copy_column(next, parts[part] + vector * length, source, pairs);
    return all;
}

bool result_write(const result *found, const input *source, const settings *wanted, output *out,
                  io_format format, io_messages *messages)
{
    const bool pairs = wanted->write_pairs;
    table_view view = {.rows = source->outputs,
                       .columns =
                           source->results * settings_columns_a_vector(wanted) * (pairs ? 2 : 1),
                       .is_complex = source->data.is_complex && !pairs,
                       .values = found->values,
                       .coordinate = wanted->with_grid ? result_coordinates(found, source) : NULL};
    double *all = NULL;
    if (view.columns > source->results) {
        view.values = all = interleave(found, source, &view, pairs);
        if (!all)
            return io_fail_system(messages, output_name(out), "write", ENOMEM);
    }
    const bool ok =
        names_write_header(&found->names, wanted, source->path, out, format, messages) &&
        table_write_to(out, format, &view, source->problem.threads, messages);
    free(all);
    return ok;
}

void result_free(result *found)
{
    free(found->values);
    free(found->deviations);
    free(found->estimates);
    free(found->coordinates);
    names_free(&found->names);
    *found = (result){0};
}
