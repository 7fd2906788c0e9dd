/* Preloaded by the tests: /proc/self/cgroup and mountinfo are read from the folder $FAKE_PROC. */
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef FILE *opener(const char *, const char *);

// NOLINTNEXTLINE(readability-inconsistent-declaration-parameter-name): libc's names are reserved
FILE *fopen(const char *path, const char *mode)
{
    opener *real = (opener *)dlsym(RTLD_NEXT, "fopen");
    const char *folder = getenv("FAKE_PROC");
    if (!folder ||
        (strcmp(path, "/proc/self/cgroup") != 0 && strcmp(path, "/proc/self/mountinfo") != 0))
        return real(path, mode);
    char fake[PATH_MAX];
    snprintf(fake, sizeof fake, "%s%s", folder, strrchr(path, '/'));
    return real(fake, mode);
}
