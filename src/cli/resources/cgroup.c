/* Finds this process's control groups through /proc, as cgroups(7) and proc(5) describe. */
#include "cli/resources/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    const char *file_system;
    const char *controller; /* its word in the lists of controllers; version 2 has an empty list */
    const char *limit_file;
} hierarchy;

static const hierarchy hierarchies[] = {{"cgroup", "memory", "memory.limit_in_bytes"},
                                        {"cgroup2", "", "memory.max"}};

static bool list_holds(char *list, const char *word)
{
    while (list)
        if (strcmp(strsep(&list, ","), word) == 0)
            return true;
    return false;
}

/* Infinite for "max", and for a file that is missing. */
static double read_limit(const char *folder, const char *name)
{
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", folder, name) >= (int)sizeof path)
        return INFINITY;
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    char text[32];
    char *end = text;
    const double limit = fgets(text, sizeof text, file) ? strtod(text, &end) : 0;
    fclose(file);
    return end == text ? INFINITY : limit;
}

/* The mount shows the groups from `root` down at the folder `mount_point`. */
static double limit_with_ancestors(const hierarchy *kind, const char *group, const char *root,
                                   const char *mount_point)
{
    const size_t hidden = strcmp(root, "/") == 0 ? 0 : strlen(root);
    if (strncmp(group, root, hidden) != 0 || (group[hidden] != '/' && group[hidden] != '\0'))
        return INFINITY;
    char folder[PATH_MAX];
    snprintf(folder, sizeof folder, "%s%s", mount_point, group + hidden);
    double limit = INFINITY;
    for (;;) {
        limit = fmin(limit, read_limit(folder, kind->limit_file));
        char *slash = strrchr(folder, '/');
        if (!slash || (size_t)(slash - folder) < strlen(mount_point))
            return limit;
        *slash = '\0';
    }
}

/* `line` is "ID PARENT DEVICE ROOT MOUNT_POINT ... - FILE_SYSTEM SOURCE OPTIONS". */
static double limit_in_mount(char *line, const hierarchy *kind, const char *group)
{
    char *tail = strstr(line, " - ");
    if (!tail)
        return INFINITY;
    tail += strlen(" - ");
    const char *file_system = strsep(&tail, " ");
    strsep(&tail, " ");
    if (strcmp(file_system, kind->file_system) != 0 ||
        (*kind->controller && !list_holds(tail, kind->controller)))
        return INFINITY;
    for (int skipped = 0; skipped < 3; skipped++)
        strsep(&line, " ");
    const char *root = strsep(&line, " ");
    const char *mount_point = strsep(&line, " ");
    return root && mount_point ? limit_with_ancestors(kind, group, root, mount_point) : INFINITY;
}

typedef double line_limit(char *line, const hierarchy *kind, const char *group);

static double least_over_lines(const char *path, line_limit *limit_of, const hierarchy *kind,
                               const char *group)
{
    FILE *file = fopen(path, "re");
    if (!file)
        return INFINITY;
    double limit = INFINITY;
    char *line = NULL;
    size_t capacity = 0;
    while (getline(&line, &capacity, file) > 0) {
        line[strcspn(line, "\n")] = '\0';
        limit = fmin(limit, limit_of(line, kind, group));
    }
    free(line);
    fclose(file);
    return limit;
}

/* `line` is "ID:CONTROLLERS:GROUP". */
static double limit_of_membership(char *line, const hierarchy *kind, const char *unused)
{
    (void)unused;
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    if (!line || !list_holds(controllers, kind->controller))
        return INFINITY;
    return least_over_lines("/proc/self/mountinfo", limit_in_mount, kind, line);
}

double cgroup_memory_limit(void)
{
    double limit = INFINITY;
    for (size_t i = 0; i < sizeof hierarchies / sizeof hierarchies[0]; i++)
        limit = fmin(
            limit, least_over_lines("/proc/self/cgroup", limit_of_membership, &hierarchies[i], ""));
    return limit;
}
