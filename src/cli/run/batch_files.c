/* Decides, before any work, which file goes where. */
#include "cli/run/batch_files.h"

#include "cli/run/paths.h"
#include "io/path.h"
#include "io/read.h"
#include "io/utf8.h"
#include "numeric/memory.h"

#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

enum { NEW_FOLDER_MODE = 0777 }; /* before the umask */

static exit_status out_of_memory(void)
{
    return FAILURE("not enough memory for the list of files");
}

/* The input's own name, unless its extension would belie the format of --to. */
static char *result_path(const char *input, const settings *wanted)
{
    const char *folder = wanted->line.given[OPTION_OUTPUT_DIR];
    const char *end = input + strlen(input);
    while (end > input && end[-1] == '/')
        end--;
    const char *name = end;
    while (name > input && name[-1] != '/')
        name--;
    const char *extension = "";
    const io_format implied = format_from_path(input);
    if (wanted->to && wanted->to != (implied ? implied : FORMAT_TEXT)) {
        const char *dot = strrchr(name, '.'); /* only slashes follow `end` */
        /* The 5 of run_0.5 is no extension. */
        if (dot && dot > name && dot + 1 + strspn(dot + 1, "0123456789") < end)
            end = dot;
        extension = format_extension(wanted->to);
    }
    char *path = NULL;
    const char *slash = folder[strlen(folder) - 1] == '/' ? "" : "/";
    if (asprintf(&path, "%s%s%.*s%s", folder, slash, (int)(end - name), name, extension) < 0)
        return NULL;
    return path;
}

static exit_status add(batch_files *list, const char *input, const settings *wanted)
{
    if (path_is_standard_stream(input))
        return USAGE_ERROR("standard input has no name to give a result in -d");
    if (list->count == list->capacity) {
        const size_t capacity = 2 * list->capacity + 1;
        batch_file *files = realloc(list->files, capacity * sizeof *files);
        if (!files)
            return out_of_memory();
        list->files = files;
        list->capacity = capacity;
    }
    const batch_file file = {strdup(input), result_path(input, wanted)};
    list->files[list->count++] = file;
    return file.input && file.result ? STATUS_DONE : out_of_memory();
}

/* Reads a line without its end. False if it is longer than a path, or not text. */
static bool read_name_line(FILE *names, char name[PATH_MAX])
{
    size_t length = 0;
    for (int byte = getc(names); byte != '\n' && byte != EOF; byte = getc(names)) {
        if (byte == '\0' || length == PATH_MAX - 1)
            return false;
        name[length++] = (char)byte;
    }
    if (length > 0 && name[length - 1] == '\r')
        length--;
    name[length] = '\0';
    return true;
}

static exit_status add_lines(batch_files *list, FILE *names, const char *source,
                             const settings *wanted)
{
    exit_status status = STATUS_DONE;
    char text[PATH_MAX] = "";
    for (size_t line = 1; status == STATUS_DONE && !feof(names); line++) {
        if (!read_name_line(names, text))
            return FAILURE("%s: line %zu: this is no file's name", source, line);
        if (ferror(names))
            return FAILURE("%s: cannot read: %s", source, strerror(errno));
        const char *name = line == 1 ? text + utf8_mark_length(text) : text;
        if (*name)
            status = add(list, name, wanted);
    }
    return status;
}

static exit_status add_listed(batch_files *list, const char *path, const settings *wanted)
{
    FILE *names = path_is_standard_stream(path) ? stdin : fopen(path, "re");
    if (!names)
        return FAILURE("%s: cannot open: %s", path, strerror(errno));
    const exit_status status = add_lines(list, names, read_name(path), wanted);
    if (names != stdin)
        fclose(names);
    if (status == STATUS_DONE && list->count == 0)
        return FAILURE("%s: it names no file", read_name(path));
    return status;
}

static int compare_results(const void *a, const void *b)
{
    return strcmp(((const batch_file *)a)->result, ((const batch_file *)b)->result);
}

/* Over all shards, since they write to one folder. */
static exit_status refuse_collisions(const batch_files *list)
{
    if (list->count < 2)
        return STATUS_DONE;
    batch_file *sorted = memory_array(list->count, sizeof *sorted);
    if (!sorted)
        return out_of_memory();
    memcpy(sorted, list->files, list->count * sizeof *sorted);
    qsort(sorted, list->count, sizeof *sorted, compare_results);
    exit_status status = STATUS_DONE;
    for (size_t i = 1; i < list->count && status == STATUS_DONE; i++)
        if (compare_results(&sorted[i - 1], &sorted[i]) == 0)
            status = USAGE_ERROR("names collide: '%s' and '%s' would both be written to '%s'",
                                 sorted[i - 1].input, sorted[i].input, sorted[i].result);
    free(sorted);
    return status;
}

/* Likewise over all shards, and over the files that --skip-existing leaves out. */
static exit_status refuse_overwriting_report(const batch_files *list, const settings *wanted)
{
    side_output report;
    overwrites_identify(&wanted->line, OPTION_REPORT, &report);
    exit_status status = STATUS_DONE;
    for (size_t i = 0; i < list->count && status == STATUS_DONE; i++)
        status = overwrites_check_job(&report, list->files[i].input, list->files[i].result);
    return status;
}

/* Sets *is_due if the file is still to do. A result in its input's place is refused: a second run
 * could not tell the two apart. */
static exit_status examine(batch_files *list, const batch_file *file, const settings *wanted,
                           bool *is_due)
{
    struct stat result;
    struct stat input;
    const bool exists = stat(file->result, &result) == 0 && S_ISREG(result.st_mode);
    const bool may_skip = exists && wanted->line.given[OPTION_SKIP_EXISTING];
    /* No result is empty, but a crash of the machine can leave one so. */
    *is_due = !may_skip || result.st_size == 0;
    list->skipped += !*is_due;
    list->redone += may_skip && *is_due;
    if (exists && stat(file->input, &input) == 0 && input.st_dev == result.st_dev &&
        input.st_ino == result.st_ino)
        return USAGE_ERROR("names collide: the result '%s' would overwrite its input; give -d "
                           "another folder",
                           file->result);
    return STATUS_DONE;
}

static void free_file(batch_file *file)
{
    free(file->input);
    free(file->result);
}

static exit_status keep_due_files(batch_files *list, const settings *wanted)
{
    exit_status status = STATUS_DONE;
    size_t kept = 0;
    for (size_t i = 0; i < list->count; i++) {
        bool is_due = false;
        if (status == STATUS_DONE && i % wanted->share.count == wanted->share.index)
            status = examine(list, &list->files[i], wanted, &is_due);
        if (is_due)
            list->files[kept++] = list->files[i];
        else
            free_file(&list->files[i]);
    }
    list->count = kept;
    return status;
}

/* As mkdir -p does it; other shards may be doing the same. */
static exit_status make_folder(const char *folder)
{
    char *path = strdup(folder);
    if (!path)
        return out_of_memory();
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        mkdir(path, NEW_FOLDER_MODE);
        *slash = '/';
    }
    free(path);
    const int code = mkdir(folder, NEW_FOLDER_MODE) == 0 ? 0 : errno;
    struct stat made;
    if (code == 0 || (stat(folder, &made) == 0 && S_ISDIR(made.st_mode)))
        return STATUS_DONE;
    return FAILURE("%s: cannot make this folder: %s", folder, strerror(code));
}

exit_status batch_files_gather(batch_files *list, const settings *wanted)
{
    const command_line *line = &wanted->line;
    *list = (batch_files){0};
    exit_status status = STATUS_DONE;
    for (size_t i = 0; i < line->file_count && status == STATUS_DONE; i++)
        status = add(list, line->files[i], wanted);
    if (status == STATUS_DONE && line->given[OPTION_FILES_FROM])
        status = add_listed(list, line->given[OPTION_FILES_FROM], wanted);
    if (status == STATUS_DONE)
        status = refuse_collisions(list);
    if (status == STATUS_DONE)
        status = refuse_overwriting_report(list, wanted);
    if (status == STATUS_DONE)
        status = keep_due_files(list, wanted);
    if (status == STATUS_DONE)
        status = make_folder(line->given[OPTION_OUTPUT_DIR]);
    return status;
}

void batch_files_free(batch_files *list)
{
    for (size_t i = 0; i < list->count; i++)
        free_file(&list->files[i]);
    free(list->files);
    *list = (batch_files){0};
}
