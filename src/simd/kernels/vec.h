/* A vector of doubles, as wide as the instruction set that this file is compiled for. All that
 * differs between instruction sets is here. */
#ifndef HANKEL_SIMD_KERNELS_VEC_H
#define HANKEL_SIMD_KERNELS_VEC_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(__AVX512F__) && defined(__AVX512DQ__)
#include <immintrin.h>
#define LANE_BITS 3U
#define VEC_AVX512
#elif defined(__AVX2__) && defined(__FMA__)
#include <immintrin.h>
#define LANE_BITS 2U
#define VEC_AVX2
#elif defined(VEC_NEON) /* set by the build, since the plain kernels see __ARM_NEON too */
#include <arm_neon.h>
#define LANE_BITS 1U
#else
#define LANE_BITS 1U
#endif

#define LANES ((size_t)1 << LANE_BITS)

#define INLINE static inline __attribute__((always_inline))

/* A loop of known length, unrolled so that its arrays live in registers. */
#define UNROLLED(i, count) _Pragma("GCC unroll 24") for (size_t i = 0; (i) < (count); (i)++)

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t vec_bits __attribute__((vector_size(LANES * sizeof(double))));

/* Adding this to |x| < 2^51 leaves the nearest whole number in the low bits. */
#define ROUNDER 0x1.8p52

INLINE vec splat(double x)
{
    return x - (vec){0};
}

INLINE vec load(const double *from)
{
    vec v;
    memcpy(&v, from, sizeof v);
    return v;
}

INLINE void store(double *to, vec v)
{
    memcpy(to, &v, sizeof v);
}

/* Where the mask, the result of a comparison, is set: a. Elsewhere: b. */
#define SELECT(mask, a, b)                                                                         \
    ((vec)(((vec_bits)(mask) & (vec_bits)(a)) | (~(vec_bits)(mask) & (vec_bits)(b))))

#if defined(VEC_AVX512)

#define VEC_FUSED
#define LANE_NUMBERS ((vec){0, 1, 2, 3, 4, 5, 6, 7})
#define ZIP_LOW 0, 8, 1, 9, 2, 10, 3, 11
#define ZIP_HIGH 4, 12, 5, 13, 6, 14, 7, 15
#define UNZIP_EVEN 0, 2, 4, 6, 8, 10, 12, 14
#define UNZIP_ODD 1, 3, 5, 7, 9, 11, 13, 15
#define EVEN_LANES 0, 8, 2, 10, 4, 12, 6, 14
#define ODD_LANES 1, 9, 3, 11, 5, 13, 7, 15
#define SWAP_NEIGHBOURS 1, 0, 3, 2, 5, 4, 7, 6

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm512_fmadd_pd(a, b, c);
}

INLINE vec nearest(vec x)
{
    return _mm512_roundscale_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

/* Either, if one is NaN. */
INLINE vec greater(vec a, vec b)
{
    return _mm512_max_pd(a, b);
}

/* For finite x > 0. From 14 bits, one step of fourth order beats the divider. */
INLINE vec inverse_root(vec x)
{
    const vec y = _mm512_rsqrt14_pd(x);
    const vec e = mul_add(-(x * y), y, splat(1.0));
    return mul_add(y * e, mul_add(mul_add(e, splat(0.3125), splat(0.375)), e, splat(0.5)), y);
}

/* For normal x. Likewise from 14 bits. */
INLINE vec reciprocal(vec x)
{
    const vec y = _mm512_rcp14_pd(x);
    const vec e = mul_add(-x, y, splat(1.0));
    const vec first = mul_add(e, e, e);
    return mul_add(y, mul_add(first, e * e, first), y);
}

INLINE bool any_below(vec a, double b)
{
    return _mm512_cmp_pd_mask(a, splat(b), _CMP_LT_OQ) != 0;
}

INLINE vec load_first(const double *from, size_t count)
{
    return _mm512_maskz_loadu_pd((__mmask8)((1U << count) - 1), from);
}

INLINE void store_first(double *to, size_t count, vec v)
{
    _mm512_mask_storeu_pd(to, (__mmask8)((1U << count) - 1), v);
}

#elif defined(VEC_AVX2)

#define VEC_FUSED
#define LANE_NUMBERS ((vec){0, 1, 2, 3})
#define ZIP_LOW 0, 4, 1, 5
#define ZIP_HIGH 2, 6, 3, 7
#define UNZIP_EVEN 0, 2, 4, 6
#define UNZIP_ODD 1, 3, 5, 7
#define EVEN_LANES 0, 4, 2, 6
#define ODD_LANES 1, 5, 3, 7
#define SWAP_NEIGHBOURS 1, 0, 3, 2

INLINE vec mul_add(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

INLINE vec nearest(vec x)
{
    return _mm256_round_pd(x, _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC);
}

INLINE vec greater(vec a, vec b)
{
    return _mm256_max_pd(a, b);
}

INLINE vec inverse_root(vec x)
{
    return 1.0 / (vec)_mm256_sqrt_pd(x);
}

INLINE bool any_below(vec a, double b)
{
    return _mm256_movemask_pd((vec)(a < b)) != 0;
}

INLINE vec load_first(const double *from, size_t count)
{
    return _mm256_maskload_pd(from, (__m256i)(LANE_NUMBERS < (double)count));
}

INLINE void store_first(double *to, size_t count, vec v)
{
    _mm256_maskstore_pd(to, (__m256i)(LANE_NUMBERS < (double)count), v);
}

#else /* two lanes: NEON or plain C */

#define LANE_NUMBERS ((vec){0, 1})
#define ZIP_LOW 0, 2
#define ZIP_HIGH 1, 3
#define UNZIP_EVEN ZIP_LOW
#define UNZIP_ODD ZIP_HIGH
#define EVEN_LANES ZIP_LOW
#define ODD_LANES ZIP_HIGH
#define SWAP_NEIGHBOURS 1, 0

INLINE vec load_first(const double *from, size_t count)
{
    return (vec){count > 0 ? from[0] : 0.0, 0.0};
}

INLINE void store_first(double *to, size_t count, vec v)
{
    if (count > 0)
        to[0] = v[0];
}

#ifdef VEC_NEON

#define VEC_FUSED

INLINE vec mul_add(vec a, vec b, vec c)
{
    return vfmaq_f64(c, a, b);
}

INLINE vec nearest(vec x)
{
    return vrndnq_f64(x);
}

INLINE vec greater(vec a, vec b)
{
    return vmaxq_f64(a, b);
}

INLINE vec inverse_root(vec x)
{
    return 1.0 / (vec)vsqrtq_f64(x);
}

INLINE bool any_below(vec a, double b)
{
    return vminnmvq_f64(a) < b; /* this minimum passes over a NaN */
}

#else

#ifdef FP_FAST_FMA
#define VEC_FUSED
INLINE vec mul_add(vec a, vec b, vec c)
{
    return (vec){fma(a[0], b[0], c[0]), fma(a[1], b[1], c[1])};
}
#else
INLINE vec mul_add(vec a, vec b, vec c)
{
    return a * b + c;
}
#endif

/* From 2^52 up a double is whole already. */
INLINE vec nearest(vec x)
{
    const vec shift = SELECT(x < 0.0, splat(-0x1p52), splat(0x1p52));
    return SELECT(x * x < 0x1p104, (x + shift) - shift, x);
}

INLINE vec greater(vec a, vec b)
{
    return SELECT(a > b, a, b);
}

INLINE vec inverse_root(vec x)
{
    return 1.0 / (vec){sqrt(x[0]), sqrt(x[1])};
}

INLINE bool any_below(vec a, double b)
{
    return a[0] < b || a[1] < b;
}

#endif
#endif

#ifndef VEC_AVX512
INLINE vec reciprocal(vec x)
{
    return 1.0 / x;
}
#endif

/* Stops the compiler from loading a value again at each use. */
#if defined(VEC_AVX512) || defined(VEC_AVX2)
#define KEEP_IN_REGISTER(x) __asm__("" : "+v"(x))
#else
#define KEEP_IN_REGISTER(x) (void)(x)
#endif

/* Stops it from packing separate recurrences into one register, which makes them wait. */
#if defined(VEC_AVX512) || defined(VEC_AVX2)
#define KEEP_SCALAR(x) __asm__("" : "+x"(x))
#else
#define KEEP_SCALAR(x) (void)(x)
#endif

/* Stops it from deriving a pointer for each offset, which runs out of registers. */
#define KEEP_POINTER(p) __asm__("" : "+r"(p))

#ifdef __clang__
#define SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define SHUFFLE(a, b, ...) __builtin_shuffle(a, b, (vec_bits){__VA_ARGS__})
#endif

/* Items i .. i + LANES - 1 of an array of `count`; zero past its end. */
INLINE vec load_within(const double *array, size_t i, size_t count)
{
    if (i + LANES <= count)
        return load(array + i);
    return i < count ? load_first(array + i, count - i) : splat(0.0);
}

INLINE void store_within(double *array, size_t i, size_t count, vec v)
{
    if (i + LANES <= count)
        store(array + i, v);
    else if (i < count)
        store_first(array + i, count - i, v);
}

/* a b - product exactly, where `product` is a b rounded. */
INLINE vec product_error(vec a, vec b, vec product)
{
#ifdef VEC_FUSED
    return mul_add(a, b, -product);
#else
    /* Dekker's product. Splitting by a mask cannot overflow, and costs 2^-105 relatively. */
    const uint64_t upper = ~(uint64_t)0 << 27;
    const vec a1 = (vec)((vec_bits)a & upper);
    const vec b1 = (vec)((vec_bits)b & upper);
    return (((a1 * b1 - product) + a1 * (b - b1)) + (a - a1) * b1) + (a - a1) * (b - b1);
#endif
}

/* a + b - sum exactly, where `sum` is a + b rounded. */
INLINE vec sum_error(vec a, vec b, vec sum)
{
    const vec b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

#ifdef VEC_AVX2

/* As the two below, but for the order of the shuffles: AVX2 is slow to move single lanes from one
 * half of a register to the other. */
INLINE vec lane_sums(const vec rows[LANES])
{
    const vec a = SHUFFLE(rows[0], rows[1], EVEN_LANES) + SHUFFLE(rows[0], rows[1], ODD_LANES);
    const vec b = SHUFFLE(rows[2], rows[3], EVEN_LANES) + SHUFFLE(rows[2], rows[3], ODD_LANES);
    return SHUFFLE(a, b, 0, 1, 6, 7) + SHUFFLE(a, b, 2, 3, 4, 5);
}

INLINE void transpose(vec rows[LANES])
{
    const vec halves[2][2] = {
        {SHUFFLE(rows[0], rows[1], EVEN_LANES), SHUFFLE(rows[2], rows[3], EVEN_LANES)},
        {SHUFFLE(rows[0], rows[1], ODD_LANES), SHUFFLE(rows[2], rows[3], ODD_LANES)}};
    UNROLLED (i, 2) {
        rows[i] = SHUFFLE(halves[i][0], halves[i][1], 0, 1, 4, 5);
        rows[i + 2] = SHUFFLE(halves[i][0], halves[i][1], 2, 3, 6, 7);
    }
}

#else

/* Lane i is the sum of the lanes of rows[i], added in pairs. */
INLINE vec lane_sums(const vec rows[LANES])
{
    vec sums[LANES];
    UNROLLED (i, LANES)
        sums[i] = rows[i];
    UNROLLED (round, LANE_BITS) {
        UNROLLED (i, LANES / 2) /* the compiler drops those that are not used */
            sums[i] = SHUFFLE(sums[2 * i], sums[2 * i + 1], UNZIP_EVEN) +
                      SHUFFLE(sums[2 * i], sums[2 * i + 1], UNZIP_ODD);
    }
    return sums[0];
}

/* Each round zips row i with row i + LANES / 2; LANE_BITS rounds transpose. */
INLINE void transpose(vec rows[LANES])
{
    UNROLLED (round, LANE_BITS) {
        vec zipped[LANES];
        UNROLLED (i, LANES / 2) {
            zipped[2 * i] = SHUFFLE(rows[i], rows[i + LANES / 2], ZIP_LOW);
            zipped[2 * i + 1] = SHUFFLE(rows[i], rows[i + LANES / 2], ZIP_HIGH);
        }
        UNROLLED (i, LANES)
            rows[i] = zipped[i];
    }
}

#endif

#endif
