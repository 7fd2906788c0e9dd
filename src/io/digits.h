/* Integers to and from their decimal digits, 8 or 16 at a time. SSE2, which every x86-64 processor
 * has, takes 16 in the time of 8. */
#ifndef HANKEL_IO_DIGITS_H
#define HANKEL_IO_DIGITS_H

#include "io/bytes.h"

#ifdef __SSE2__
#include <emmintrin.h>
#endif

#define TEN_TO_THE_8 UINT64_C(100000000)
#define TEN_TO_THE_16 UINT64_C(10000000000000000)

/* Sixteen digits, one a byte, from 0 to 9. */
typedef struct digit_words {
    uint64_t first;
    uint64_t second;
} digit_words;

/* The top bit of each byte of `word` that is not from 0 to 9; exact up to the first such. */
static inline uint64_t digits_strays(uint64_t word)
{
    return ((word + bytes_repeat(0x80 - 10)) | word) & bytes_repeat(0x80);
}

/* The value of eight digits, one a byte. Each step joins neighbouring lanes into one twice as wide.
 */
static inline uint64_t digits_join_eight(uint64_t word)
{
    word = (word * (10 * 0x100 + 1)) >> 8 & 0x00FF00FF00FF00FF;
    word = (word * (100 * 0x10000 + 1)) >> 16 & 0x0000FFFF0000FFFF;
    return (word * (10000 * 0x100000000 + 1)) >> 32;
}

#ifdef __SSE2__

/* The value of the 16 characters at `at`; false unless all are digits. */
static inline bool digits_join_sixteen(const char *at, uint64_t *value)
{
    const __m128i ones = _mm_sub_epi8(_mm_loadu_si128((const void *)at), _mm_set1_epi8('0'));
    if (_mm_movemask_epi8(_mm_adds_epu8(ones, _mm_set1_epi8(0x80 - 10))) != 0)
        return false;
    const __m128i twos = _mm_srli_epi16(_mm_mullo_epi16(ones, _mm_set1_epi16(10 * 0x100 + 1)), 8);
    const __m128i fours = _mm_madd_epi16(twos, _mm_set1_epi32(0x10000 + 100));
    const __m128i eights =
        _mm_madd_epi16(_mm_packs_epi32(fours, fours), _mm_set1_epi32(0x10000 + 10000));
    const uint64_t both = (uint64_t)_mm_cvtsi128_si64(eights);
    *value = (both & UINT32_MAX) * TEN_TO_THE_8 + (both >> 32);
    return true;
}

/* Each step splits every lane in two, dividing by a multiplication and a shift. The factors are
 * 2^40 / 10^4, 2^19 / 100 and 2^16 / 10, rounded up, which is exact for all that a lane holds. */
static inline digit_words digits_split_sixteen(uint64_t value)
{
    const __m128i eights =
        _mm_set_epi64x((long long)(value % TEN_TO_THE_8), (long long)(value / TEN_TO_THE_8));
    const __m128i upper = _mm_srli_epi64(_mm_mul_epu32(eights, _mm_set1_epi64x(109951163)), 40);
    const __m128i lower = _mm_sub_epi64(eights, _mm_madd_epi16(upper, _mm_set1_epi64x(10000)));
    const __m128i fours = _mm_or_si128(upper, _mm_slli_epi64(lower, 32));
    const __m128i hundreds = _mm_srli_epi16(_mm_mulhi_epu16(fours, _mm_set1_epi32(5243)), 3);
    const __m128i rest = _mm_sub_epi32(fours, _mm_madd_epi16(hundreds, _mm_set1_epi32(100)));
    const __m128i twos = _mm_or_si128(hundreds, _mm_slli_epi32(rest, 16));
    const __m128i tens = _mm_mulhi_epu16(twos, _mm_set1_epi16(6554));
    const __m128i ones = _mm_sub_epi16(_mm_slli_epi16(twos, 8),
                                       _mm_mullo_epi16(tens, _mm_set1_epi16(10 * 0x100 - 1)));
    return (digit_words){(uint64_t)_mm_cvtsi128_si64(ones),
                         (uint64_t)_mm_cvtsi128_si64(_mm_unpackhi_epi64(ones, ones))};
}

#else

static inline bool digits_join_sixteen(const char *at, uint64_t *value)
{
    const uint64_t first = bytes_load(at) ^ bytes_repeat('0');
    const uint64_t second = bytes_load(at + 8) ^ bytes_repeat('0');
    *value = digits_join_eight(first) * TEN_TO_THE_8 + digits_join_eight(second);
    return (digits_strays(first) | digits_strays(second)) == 0;
}

/* Each step splits every lane in two. The factors are 2^20 / 100 and 2^10 / 10, rounded up, which
 * is exact for all that a lane holds. */
static inline uint64_t digits_split_eight(uint64_t value)
{
    const uint64_t fours = value / 10000 | (value % 10000) << 32;
    const uint64_t hundreds = (fours * 10486) >> 20 & 0x0000007F0000007F;
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = (twos * 103) >> 10 & 0x000F000F000F000F;
    return tens | (twos - 10 * tens) << 8;
}

static inline digit_words digits_split_sixteen(uint64_t value)
{
    return (digit_words){digits_split_eight(value / TEN_TO_THE_8),
                         digits_split_eight(value % TEN_TO_THE_8)};
}

#endif

#endif
