/* The count of threads is read and set through libfftw3_threads or libfftw3_omp, which we do not
 * link with. The host may be linked with one, or may have loaded one privately at any time. */
#include "numeric/fft_threads.h"

#include <stddef.h>

#ifdef __ELF__

#include <dlfcn.h>
#include <fftw3.h>
#include <link.h>
#include <stdbool.h>
#include <string.h>

/* Null unless the host is linked with them. */
#pragma weak fftw_init_threads
#pragma weak fftw_plan_with_nthreads
extern int fftw_planner_nthreads(void) __attribute__((weak)); /* older headers lack it */

/* Before glibc 2.34 these are in libdl, and a host without that has loaded nothing. */
#pragma weak dlsym
#pragma weak dlclose

/* ISO C has no cast from void * to a function, but POSIX requires one. */
#define FUNCTION(library, name) (__extension__(__typeof__(name) *) dlsym(library, #name))

/* Whether those libraries act on another copy of FFTW than ours, as when ours is linked into a
 * Python extension. A static program has no symbols to look up, and only one copy. */
static bool has_other_fftw(void *scope)
{
    __typeof__(fftw_plan_guru64_dft) *found = dlsym ? FUNCTION(scope, fftw_plan_guru64_dft) : NULL;
    return found && found != fftw_plan_guru64_dft;
}

/* For dl_iterate_phdr: stops at a threaded library, and gives its name. */
static int find_threaded(struct dl_phdr_info *loaded, size_t size, void *name)
{
    (void)size;
    static const char *const NAMES[] = {"libfftw3_threads.so.3", "libfftw3_omp.so.3"};
    for (size_t i = 0; loaded->dlpi_name && i < sizeof NAMES / sizeof *NAMES; i++) {
        if (strstr(loaded->dlpi_name, NAMES[i])) {
            *(const char **)name = NAMES[i];
            return 1;
        }
    }
    return 0;
}

/* NULL if none is loaded. dlopen alone could tell, but would search the disk for every plan. */
static void *open_threaded(void)
{
    const char *name = NULL;
    if (!dlsym || !dl_iterate_phdr(find_threaded, (void *)&name))
        return NULL;
    /* To call dlopen by its name would draw a warning from the linker of every static program. */
    __typeof__(dlopen) *open_library = FUNCTION(RTLD_DEFAULT, dlopen);
    return open_library ? open_library(name, RTLD_LAZY | RTLD_NOLOAD) : NULL;
}

fft_threads fft_threads_suspend(void)
{
    void *library = fftw_planner_nthreads ? NULL : open_threaded();
    int (*get)(void) = library ? FUNCTION(library, fftw_planner_nthreads) : fftw_planner_nthreads;
    const bool is_ours = get && !has_other_fftw(library ? library : RTLD_DEFAULT);
    fft_threads host = {is_ours ? get() : 1, NULL, library};
    if (host.count == 1)
        return host;
    /* The host may have both libraries, and have set the count through the other. Setting it
     * through one that is not initialised would discard the host's plans. */
    if ((library ? FUNCTION(library, fftw_init_threads) : fftw_init_threads)()) {
        host.set = library ? FUNCTION(library, fftw_plan_with_nthreads) : fftw_plan_with_nthreads;
        host.set(1);
    }
    return host;
}

void fft_threads_resume(fft_threads host)
{
    if (host.set)
        host.set(host.count);
    if (host.library)
        dlclose(host.library);
}

#else

fft_threads fft_threads_suspend(void)
{
    return (fft_threads){1, NULL, NULL};
}

void fft_threads_resume(fft_threads host)
{
    (void)host;
}

#endif
