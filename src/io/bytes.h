/* Eight characters at a time in one integer, the first in the lowest byte. */
#ifndef HANKEL_IO_BYTES_H
#define HANKEL_IO_BYTES_H

#include <stdbool.h>
#include <stdint.h>
#include <string.h>

_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__,
               "the readers and writers need a little-endian processor");

__extension__ typedef unsigned __int128 uint128;

enum { BYTES_IN_WORD = sizeof(uint64_t) };

/* Readable bytes that must follow any text that is scanned: twice the widest load, of 16. */
enum { BYTES_PADDING = 32 };

static inline uint64_t bytes_load(const char *at)
{
    uint64_t word;
    memcpy(&word, at, sizeof word);
    return word;
}

static inline void bytes_store(char *at, uint64_t word)
{
    memcpy(at, &word, sizeof word);
}

static inline uint64_t bytes_repeat(unsigned char byte)
{
    return UINT64_C(0x0101010101010101) * byte;
}

/* The top bit of each byte below `limit`, which is at most 0x80; exact up to the first such. */
static inline uint64_t bytes_below(uint64_t word, unsigned char limit)
{
    return (word - bytes_repeat(limit)) & ~word & bytes_repeat(0x80);
}

/* The first byte of `flags` that is not zero. There must be one. */
static inline unsigned bytes_first(uint64_t flags)
{
    return (unsigned)__builtin_ctzll(flags) / 8;
}

/* Unlike <ctype.h>, these ignore the locale. */
static inline bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Reads the digits at *at, and passes them. False if there are none, or if the count is too large
 * for a size_t; it is then SIZE_MAX. */
static inline bool scan_count(const char **at, size_t *count)
{
    const char *start = *at;
    for (*count = 0; is_digit(**at); ++*at)
        *count = *count < SIZE_MAX / 10 ? 10 * *count + (size_t)(**at - '0') : SIZE_MAX;
    return *at > start && *count < SIZE_MAX;
}

static inline bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

static inline bool is_one_of(char c, const char *set)
{
    for (; *set; set++)
        if (c == *set)
            return true;
    return false;
}

#endif
