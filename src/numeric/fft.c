/* FFTW plans, made and destroyed under a lock. */
#include "numeric/fft.h"

#include "numeric/memory.h"

#include <pthread.h>
#include <stdlib.h>

/* FFTW's planner is process-wide, so its lock has to be. */
static pthread_mutex_t planner_lock = PTHREAD_MUTEX_INITIALIZER;

fftw_plan fft_create(const fft_shape *shape)
{
    const fftw_iodim64 transform = {(ptrdiff_t)shape->length, (ptrdiff_t)shape->in_stride,
                                    (ptrdiff_t)shape->out_stride};
    const fftw_iodim64 batch = {(ptrdiff_t)shape->count, (ptrdiff_t)shape->in_distance,
                                (ptrdiff_t)shape->out_distance};
    /* FFTW_ESTIMATE looks at the arrays' alignment, and at whether they are one, but not inside. */
    _Alignas(64) fftw_complex in[4];
    _Alignas(64) fftw_complex out[4];

    pthread_mutex_lock(&planner_lock);
    fftw_plan plan = fftw_plan_guru64_dft(1, &transform, 1, &batch, in, shape->in_place ? in : out,
                                          shape->sign, FFTW_ESTIMATE);
    pthread_mutex_unlock(&planner_lock);
    return plan;
}

void fft_destroy(fftw_plan plan)
{
    if (!plan)
        return;
    pthread_mutex_lock(&planner_lock);
    fftw_destroy_plan(plan);
    pthread_mutex_unlock(&planner_lock);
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
