/* The limits that Linux's control groups put on this process. Elsewhere there are none. */
#ifndef HANKEL_NUMERIC_CGROUP_H
#define HANKEL_NUMERIC_CGROUP_H

/* Where a group keeps one limit. The limit is the first number in `file`, divided by the second if
 * there is one, and by the number in `divisor_file` unless that is NULL. */
typedef struct {
    const char *controller; /* such as "memory" in version 1; "" for version 2 */
    const char *file, *divisor_file;
} cgroup_limit;

/* The least value over the process's group and its ancestors. "max", a negative number and a
 * missing file all count as infinite. */
double cgroup_least(const cgroup_limit *limit);

#endif
