/* Keeps the threads that a host has asked of FFTW out of our plans. The count is a setting of
 * FFTW's one planner, so both functions are called under the planner's lock. */
#ifndef HANKEL_NUMERIC_FFT_THREADS_H
#define HANKEL_NUMERIC_FFT_THREADS_H

typedef struct {
    int count;              /* the host's */
    void (*set)(int count); /* NULL if the count was left as it is */
    void *library;          /* NULL, or a handle of dlopen that keeps `set` loaded */
} fft_threads;

/* Makes FFTW plan for one thread. It takes FFTW 3.3.9 or later on an ELF system, and does nothing
 * elsewhere. */
fft_threads fft_threads_suspend(void);

void fft_threads_resume(fft_threads host);

#endif
