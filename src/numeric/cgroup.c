/* Finds this process's control groups through /proc, as cgroups(7) and proc(5) describe. */
#include "numeric/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    VALUE_LENGTH = 64,     /* holds two 64-bit numbers */
    FIELDS_BEFORE_ROOT = 3 /* in a line of mountinfo */
};

static bool list_holds(char *list, const char *word)
{
    while (list)
        if (strcmp(strsep(&list, ","), word) == 0)
            return true;
    return false;
}

/* The file's first number, over its second if it has one. */
static double read_value(const char *folder, const char *name)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return INFINITY;
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    char text[VALUE_LENGTH];
    char *end = text;
    const double first = fgets(text, sizeof text, file) ? strtod(text, &end) : 0.0;
    (void)fclose(file);
    if (end == text || first < 0.0)
        return INFINITY;
    const double second = strtod(end, NULL);
    return second > 0.0 ? first / second : first;
}

static double limit_in_folder(const cgroup_limit *limit, const char *folder)
{
    const double value = read_value(folder, limit->file);
    if (!limit->divisor_file || isinf(value))
        return value;
    const double divisor = read_value(folder, limit->divisor_file);
    return divisor > 0.0 && isfinite(divisor) ? value / divisor : INFINITY;
}

/* The mount shows the groups from `root` down at the folder `mount_point`. */
static double limit_with_ancestors(const cgroup_limit *limit, const char *group, const char *root,
                                   const char *mount_point)
{
    const size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] != '/' && group[hidden] != '\0'))
        return INFINITY;
    char folder[PATH_MAX];
    (void)snprintf(folder, sizeof folder, "%s%s", mount_point, group + hidden);
    double least = INFINITY;
    for (;;) {
        least = fmin(least, limit_in_folder(limit, folder));
        char *slash = strrchr(folder, '/');
        if (!slash || (size_t)(slash - folder) < strlen(mount_point))
            return least;
        *slash = '\0';
    }
}

/* mountinfo writes a space, a tab, a newline or a backslash in a path as \ and three octal digits.
 * Decodes those in place. */
static const char *unescaped(char *path)
{
    char *to = path;
    for (const char *from = path; *from; from++) {
        if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to++ = (char)((from[1] - '0') * 64 + (from[2] - '0') * 8 + (from[3] - '0'));
            from += 3;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    return path;
}

/* `line` is "ID PARENT DEVICE ROOT MOUNT_POINT ... - FILE_SYSTEM SOURCE OPTIONS". */
static double limit_in_mount(char *line, const cgroup_limit *limit, const char *group)
{
    char *tail = strstr(line, " - ");
    if (!tail)
        return INFINITY;
    tail += strlen(" - ");
    const char *file_system = strsep(&tail, " ");
    strsep(&tail, " ");
    const bool version_1 = *limit->controller != '\0';
    if (strcmp(file_system, version_1 ? "cgroup" : "cgroup2") != 0 ||
        (version_1 && !list_holds(tail, limit->controller)))
        return INFINITY;
    for (int skipped = 0; skipped < FIELDS_BEFORE_ROOT; skipped++)
        strsep(&line, " ");
    char *root = strsep(&line, " ");
    char *mount_point = strsep(&line, " ");
    if (!root || !mount_point)
        return INFINITY;
    return limit_with_ancestors(limit, group, unescaped(root), unescaped(mount_point));
}

typedef double line_limit(char *line, const cgroup_limit *limit, const char *group);

static double least_over_lines(const char *path, line_limit *limit_of, const cgroup_limit *limit,
                               const char *group)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    double least = INFINITY;
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, file) > 0) {
        line[strcspn(line, "\n")] = '\0';
        least = fmin(least, limit_of(line, limit, group));
    }
    free(line);
    (void)fclose(file);
    return least;
}

/* `line` is "ID:CONTROLLERS:GROUP". Version 2's list of controllers is empty. */
static double limit_of_membership(char *line, const cgroup_limit *limit, const char *unused)
{
    (void)unused;
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    if (!line || !list_holds(controllers, limit->controller))
        return INFINITY;
    return least_over_lines("/proc/self/mountinfo", limit_in_mount, limit, line);
}

double cgroup_least(const cgroup_limit *limit)
{
    return least_over_lines("/proc/self/cgroup", limit_of_membership, limit, "");
}
