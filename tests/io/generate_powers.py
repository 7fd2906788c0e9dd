"""Prints the table of powers of ten that the decimal parser and printer share.

python3 tests/io/generate_powers.py > src/io/decimal_powers.c
"""

from fractions import Fraction

LEAST, MOST = -326, 324
WORD = 2**64

OPENING = """\
/* The leading 128 bits of each power of ten. Written by tests/io/generate_powers.py. */
#include "io/decimal_powers.h"

const decimal_power decimal_powers[POWER_MOST - POWER_LEAST + 1] = {"""


def entry(k: int) -> str:
    """10^k, scaled into [2^127, 2^128) as power_binary_exponent does it, and rounded down."""
    binary_exponent = (k * 1741647) >> 19
    high, low = divmod(int(Fraction(10) ** k * Fraction(2) ** (127 - binary_exponent)), WORD)
    assert WORD // 2 <= high < WORD
    assert low != WORD - 1
    return f"{{0x{high:016X}, 0x{low:016X}}},"


def source() -> str:
    """The whole C file."""
    entries = [entry(k) for k in range(LEAST, MOST + 1)]
    rows = ["    " + " ".join(entries[i : i + 2]) for i in range(0, len(entries), 2)]
    return "\n".join([OPENING, *rows, "};", ""])


if __name__ == "__main__":
    print(source(), end="")
