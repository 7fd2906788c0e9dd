/* Cuts a short FFT into passes, and makes their tables. */
#include "method/short_fft.h"

#include "numeric/dd_functions.h"

struct short_fft {
    const kernels *simd;
    size_t count;
    fft_pass passes[];
};

/* The largest power of two comes first, which makes the later passes a whole number of registers
 * wide. 0 if the length has no such factor. */
static size_t next_radix(size_t length)
{
    static const size_t RADICES[] = {8, 4, 2, 3, 5, 7, 11, MOST_RADIX};
    for (size_t i = 0; i < sizeof RADICES / sizeof *RADICES; i++) {
        if (length % RADICES[i] == 0)
            return RADICES[i];
    }
    return 0;
}

/* 0 if there is no FFT of this length. */
static size_t count_passes(size_t length)
{
    size_t count = 0;
    for (size_t radix; length > 1 && (radix = next_radix(length)) != 0; length /= radix)
        count++;
    return length == 1 ? count : 0;
}

bool short_fft_takes(size_t length)
{
    return count_passes(length) > 0;
}

/* Writes (radix - 1) groups complex numbers to `twiddles`. */
static void make_pass(fft_pass *pass, size_t length, size_t width, double *twiddles,
                      const kernels *simd)
{
    const size_t radix = next_radix(length);
    *pass = (fft_pass){radix, length / radix, width, .twiddles = twiddles};
    for (size_t k = 1; k < radix; k++)
        simd->unit_roots(0.0, 2.0 * (double)k, (double)length, pass->groups,
                         twiddles + 2 * (k - 1) * pass->groups);
    for (size_t j = 1; radix % 2 == 1 && j < radix; j++) {
        const dd angle = dd_div_double(dd_of(2.0 * (double)j), (double)radix);
        pass->roots[j][0] = dd_cos_pi(angle).hi;
        pass->roots[j][1] = dd_sin_pi(angle).hi;
    }
}

const short_fft *short_fft_cached(plan_cache *cache, size_t length, size_t count,
                                  const kernels *simd)
{
    const cache_key key = {"short FFT", {(double)length, (double)count}};
    short_fft *fft = cache_find(cache, key);
    if (fft)
        return fft;
    const size_t passes = count_passes(length);
    double *twiddles = cache_add(cache, (cache_key){.kind = "unit roots"}, length * COMPLEX_BYTES);
    if (!twiddles || !(fft = cache_add(cache, key, sizeof *fft + passes * sizeof(fft_pass))))
        return NULL;
    *fft = (short_fft){simd, passes};
    for (fft_pass *pass = fft->passes; pass < fft->passes + passes; pass++) {
        make_pass(pass, length, count, twiddles, simd);
        twiddles += 2 * (length - pass->groups);
        length = pass->groups;
        count *= pass->radix;
    }
    return fft;
}

/* The last pass has one group, so it can work in place. */
void short_fft_run(const short_fft *fft, const double *in, double *out, double *spare)
{
    for (size_t i = 0; i < fft->count; i++) {
        double *to = i + 1 == fft->count || in == spare ? out : spare;
        fft->simd->run_fft_pass(fft->passes + i, in, to);
        in = to;
    }
}
