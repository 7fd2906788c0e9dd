/* FFTW plans, made and destroyed under a lock. */
#include "numeric/fft.h"

#include "numeric/call.h"
#include "numeric/fft_threads.h"

#include <pthread.h>
#include <stdbool.h>
#include <sys/mman.h>

/* FFTW_ESTIMATE plans without timing anything, but would take the host's wisdom where there is
 * any. Wisdom serves only plans that ask for no more than it was made under, so
 * FFTW_CONSERVE_MEMORY, which hosts hardly use and which bars only very long buffers, keeps theirs
 * and ours apart. */
#define PLANNER_FLAGS (FFTW_ESTIMATE | FFTW_CONSERVE_MEMORY)

/* What FFTW may allocate for one plan: twiddle factors and a buffer, of a complex number a point
 * each; and its planner, of 0.2 MB, with malloc's steps of 1 MiB. */
enum { BYTES_A_POINT = 2 * sizeof(fftw_complex), PLANNER_BYTES = 2 << 20 };

/* FFTW's planner is process-wide, so its lock has to be. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

static void lock_planner(void)
{
    pthread_mutex_lock(&planner_lock);
}

static void unlock_planner(void)
{
    pthread_mutex_unlock(&planner_lock);
}

/* A fork waits for the plan in hand, so that its child finds the planner whole and the lock free.
 * The C library forgets these handlers when this library is unloaded. */
__attribute__((constructor)) static void guard_forks(void)
{
    pthread_atfork(lock_planner, unlock_planner, unlock_planner);
}

/* FFTW aborts when an allocation fails, so the memory is tried for first. */
static bool memory_is_left(size_t bytes)
{
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

fftw_plan fft_create(const fft_shape *shape)
{
    if (call_cancelled() || !memory_is_left(PLANNER_BYTES + BYTES_A_POINT * shape->length))
        return NULL;
    const fftw_iodim64 transform = {(ptrdiff_t)shape->length, (ptrdiff_t)shape->in_stride,
                                    (ptrdiff_t)shape->out_stride};
    const fftw_iodim64 batch = {(ptrdiff_t)shape->count, (ptrdiff_t)shape->in_distance,
                                (ptrdiff_t)shape->out_distance};
    /* FFTW_ESTIMATE looks at the arrays' alignment, and at whether they are one, but not inside. */
    _Alignas(64) fftw_complex in[1];
    _Alignas(64) fftw_complex out[1];

    lock_planner();
    const fft_threads host = fft_threads_suspend();
    fftw_plan plan =
        fftw_plan_guru64_dft(1, &transform, 1, &batch, in, out, shape->sign, PLANNER_FLAGS);
    fft_threads_resume(host);
    unlock_planner();
    return plan;
}

void fft_destroy(fftw_plan plan)
{
    if (!plan)
        return;
    lock_planner();
    fftw_destroy_plan(plan);
    unlock_planner();
}

size_t fft_fast_length(size_t least)
{
    /* Lengths with a factor of 3 were a third slower under FFTW_ESTIMATE. */
    static const size_t FIRST_OCTAVE[] = {64, 80, 100};
    for (size_t power = 1;; power *= 2) {
        for (size_t i = 0; i < sizeof FIRST_OCTAVE / sizeof *FIRST_OCTAVE; i++) {
            if (FIRST_OCTAVE[i] * power >= least)
                return FIRST_OCTAVE[i] * power;
        }
    }
}
