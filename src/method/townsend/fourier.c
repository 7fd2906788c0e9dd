/* One step of Cooley and Tukey's. With length = A B, the input's index a B + b and the output's
 * j + A k: transform from a to j, multiply by exp(-2 pi i b j / length), transform from b to k. */
#include "method/townsend/fourier.h"

#include "numeric/call.h"

#include <string.h>

enum {
    BAND = 8,   /* transforms that are gathered together: two cache lines of each row */
    PADDING = 4 /* a cache line after each, so that they do not compete for the same cache sets */
};

/* A: a power of two, from the root of the length to twice that. So B is at most A. */
static size_t first_length_of(size_t length)
{
    if (length <= TOWNSEND_WHOLE_FFT)
        return length;
    size_t A = 1;
    while (A * A < length)
        A *= 2;
    return A;
}

static fftw_plan plan_of(size_t length)
{
    return fft_create(&(fft_shape){
        .length = length, .count = 1, .in_stride = 1, .out_stride = 1, .sign = FFTW_FORWARD});
}

bool townsend_fourier_create(townsend_fourier *f, size_t length)
{
    const size_t A = first_length_of(length);
    *f = (townsend_fourier){length, A, plan_of(A), A < length ? plan_of(length / A) : NULL,
                            kernels_select()};
    return f->first && (A == length || f->second);
}

void townsend_fourier_destroy(townsend_fourier *f)
{
    fft_destroy(f->first);
    fft_destroy(f->second);
}

/* Doubles from one transform of a band to the next. */
static size_t pitch_of(size_t count)
{
    return 2 * (count + PADDING);
}

size_t townsend_fourier_scratch(size_t length)
{
    const size_t A = first_length_of(length);
    return A < length ? pitch_of(A) * 2 * BAND : 0;
}

/* Copies BAND neighbouring columns of a complex matrix, each to a stretch of `band`. */
static void gather(const double *matrix, size_t rows, size_t columns, double *band)
{
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < BAND; i++)
            memcpy(band + i * pitch_of(rows) + 2 * row, matrix + 2 * (row * columns + i),
                   sizeof(fftw_complex));
    }
}

static void scatter(double *matrix, size_t rows, size_t columns, const double *band)
{
    for (size_t row = 0; row < rows; row++) {
        for (size_t i = 0; i < BAND; i++)
            memcpy(matrix + 2 * (row * columns + i), band + i * pitch_of(rows) + 2 * row,
                   sizeof(fftw_complex));
    }
}

static void multiply_by_conjugates(double *restrict values, const double *restrict roots,
                                   size_t count)
{
#pragma omp simd
    for (size_t i = 0; i < count; i++) {
        const double real = values[2 * i];
        const double imaginary = values[2 * i + 1];
        values[2 * i] = real * roots[2 * i] + imaginary * roots[2 * i + 1];
        values[2 * i + 1] = imaginary * roots[2 * i] - real * roots[2 * i + 1];
    }
}

void townsend_fourier_run(const townsend_fourier *f, double *in, double *out, double *scratch)
{
    if (!f->second) {
        fft_run(f->first, in, out);
        return;
    }
    const size_t A = f->first_length;
    const size_t B = f->length / A;
    double *band = scratch;
    double *spare = scratch + BAND * pitch_of(A);

    for (size_t first = 0; first < B && !call_cancelled(); first += BAND) {
        gather(in + 2 * first, A, B, band);
        for (size_t i = 0; i < BAND; i++) {
            double *row = out + 2 * (first + i) * A;
            fft_run(f->first, band + i * pitch_of(A), row);
            f->simd->unit_roots(0.0, (double)(first + i), 0.5 * (double)f->length, A, spare);
            multiply_by_conjugates(row, spare, A);
        }
    }
    for (size_t first = 0; first < A && !call_cancelled(); first += BAND) {
        gather(out + 2 * first, B, A, band);
        for (size_t i = 0; i < BAND; i++)
            fft_run(f->second, band + i * pitch_of(B), spare + i * pitch_of(B));
        scatter(out + 2 * first, B, A, spare);
    }
}
