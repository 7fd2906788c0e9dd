/* NumPy's longdouble, of 12 or 16 bytes. A file does not say which machine's format it has, so that
 * is told from the bits. The reading machine's own format plays no part. */
#ifndef HANKEL_IO_WIDE_FLOAT_H
#define HANKEL_IO_WIDE_FLOAT_H

#include <stdbool.h>
#include <stddef.h>

/* On 32-bit x86, and on 64-bit machines. */
enum { WIDE_SHORT_BYTES = 12, WIDE_LONG_BYTES = 16 };

typedef enum wide_format {
    WIDE_UNKNOWN = 0,
    WIDE_X87,       /* x86: 80 bits, and padding that holds whatever was in memory */
    WIDE_QUADRUPLE, /* arm64 and RISC-V: IEEE binary128 */
    WIDE_PAIR       /* POWER: a double, and a second one with what the first leaves out */
} wide_format;

/* Numbers that lie one after another. */
typedef struct wide_array {
    const char *bytes;
    size_t count;
    size_t size; /* of one */
    bool big_endian;
} wide_array;

/* WIDE_UNKNOWN if the bits do not settle it. Short quadruples, such as 1, 2 and 3, have the bits of
 * x87 zeros whose padding happens to look like numbers. They are taken for quadruples, with
 * `*may_be_zeros` set. */
wide_format wide_float_recognise(wide_array numbers, bool *may_be_zeros);

/* The double nearest the number at `at`. */
double wide_float_value(const char *at, size_t size, bool big_endian, wide_format format);

#endif
