/* What the C programs of this folder share. Each line that they print is "name bound value...",
 * where the values may err by the bound. */
#ifndef TESTS_COMPAT_PROGRAMS_USER_H
#define TESTS_COMPAT_PROGRAMS_USER_H

#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#define SHOW(expression) printf("%s\t0\t%.17g\n", #expression, (double)(expression))

static inline void show(const char *name, double bound, const double *values, size_t count)
{
    printf("%s\t%g\t", name, bound);
    for (size_t i = 0; i < count; i++)
        printf("%.17g ", values[i]);
    putchar('\n');
}

/* Memory that ends at a page which cannot be touched, so that a library which takes a struct for
 * longer than it was crashes. */
static inline void *fenced(size_t bytes)
{
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t room = (bytes / page + 1) * page;
    char *pages =
        mmap(NULL, room + page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (pages == MAP_FAILED || mprotect(pages + room, page, PROT_NONE) != 0)
        abort();
    return pages + room - bytes;
}

#endif
