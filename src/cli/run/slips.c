/* Command lines that are valid, but unlikely to do what was meant. */
#include "cli/run/paths.h"

#include "cli/options/command_line.h"
#include "io/path.h"

#include <string.h>
#include <strings.h>
#include <unistd.h>

static bool is_terminal(const char *path, int standard_stream)
{
    if (path_is_standard_stream(path))
        return isatty(standard_stream);
    const int descriptor = path_descriptor(path);
    return descriptor >= 0 ? isatty(descriptor) : strcmp(path, "/dev/tty") == 0;
}

/* `list` is of extensions, each with its dot and followed by a space. */
static bool is_listed(const char *extension, const char *list)
{
    const size_t length = strlen(extension);
    for (; *list; list = strchr(list, ' ') + 1)
        if (strncasecmp(list, extension, length) == 0 && list[length] == ' ')
            return true;
    return false;
}

static void note_foreign_extension(const char *path, io_format format)
{
    static const struct {
        const char *extensions, *advice;
    } kinds[] = {
        {".h5 .hdf5 .hdf .he5 .nxs .nc .npz .mat .jld .jld2 .fits .fit .root .pkl .pickle .rds "
         ".rdata .parquet .feather .arrow .json .xml .yaml ",
         "A name that ends in .npy or .csv gets a format that most programs read"},
        {".xlsx .xls .ods ", "Spreadsheets open a result whose name ends in .csv"},
        {".gz .bz2 .xz .zst .zip .7z .lz4 ",
         "To compress the result, leave out -o and pipe it to the compressor"},
        {".png .svg .pdf .jpg .jpeg .gif .eps ", "--plot draws a picture, as .png, .svg or .pdf"},
    };
    const char *extension = strrchr(path, '.');
    for (size_t i = 0; extension && i < sizeof kinds / sizeof kinds[0]; i++)
        if (is_listed(extension, kinds[i].extensions))
            message("%s: this will hold %s, because hankel writes no %s files. %s", path,
                    format_name(format), extension, kinds[i].advice);
}

static void note_terminal_input(const command_line *line)
{
    const char *const *given = line->given;
    const char *awaited = NULL;
    if (given[OPTION_AT] && is_terminal(given[OPTION_AT], STDIN_FILENO))
        awaited = "the points of --at";
    else if (given[OPTION_FILES_FROM] && is_terminal(given[OPTION_FILES_FROM], STDIN_FILENO))
        awaited = "the names of files";
    else if (!given[OPTION_OUTPUT_DIR] && (line->task->bit & TASKS_READING) &&
             is_terminal(command_line_input(line), STDIN_FILENO))
        awaited = "numbers";
    if (awaited)
        message("reading %s from the terminal: type them and end with Ctrl-D, or press Ctrl-C and "
                "name a file",
                awaited);
}

exit_status slips_check(const settings *wanted)
{
    const command_line *line = &wanted->line;
    const char *result = line->given[OPTION_OUTPUT];
    const io_format format = settings_format(wanted, result);
    const bool is_binary = format == FORMAT_NPY || format_is_raw(format);
    if (is_binary && !line->given[OPTION_OUTPUT_DIR] && is_terminal(result, STDOUT_FILENO))
        return USAGE_ERROR("%s is binary, and is not written to a terminal; add -o result%s",
                           format_name(format), format_extension(format));
    if (wanted->quiet)
        return STATUS_DONE;
    const char *folder = line->given[OPTION_OUTPUT_DIR];
    if (combinations_folder_looks_like_dimension(line))
        message("-d %s names the folder for the results. For %s dimensions write --dim %s in its "
                "place; for the folder without this note, -d ./%s",
                folder, folder, folder, folder);
    if (result)
        note_foreign_extension(result, format);
    if (line->given[OPTION_NAMES] && !line->given[OPTION_HEADER] && !line->given[OPTION_PLOT])
        message("--names shows only with --header or --plot");
    if (line->given[OPTION_HEADER] && is_binary)
        message("--header is ignored, because %s has no place for names", format_name(format));
    note_terminal_input(line);
    return STATUS_DONE;
}
