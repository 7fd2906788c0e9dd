/* Replacing functions of the C library, for the code that is linked into a suite. A stand-in is
 * hidden, so shared libraries, FFTW and the sanitizers among them, keep the real function. */
#ifndef HANKEL_TESTS_HOST_STAND_IN_H
#define HANKEL_TESTS_HOST_STAND_IN_H

#include <dlfcn.h>

/*     void *counted_malloc(size_t size) STANDS_IN_FOR(malloc);
 *     void *counted_malloc(size_t size) { count++; return REAL(malloc)(size); } */
#define STANDS_IN_FOR(name) __asm__(#name) __attribute__((visibility("hidden")))
#define REAL(name) ((__typeof__(&(name)))dlsym(RTLD_NEXT, #name))

/* From here on the clock gains a second each time that a call of the library reads it. So the
 * library runs its callbacks wherever it could, and no test depends on how fast the machine is. */
void hurry_clock(void);

#endif
