"""NumPy's longdouble as every kind of machine writes it. The bytes are built here from the formats'
definitions, and the expected doubles come from Python's correctly rounded division of integers."""

import math
import random
import struct
from fractions import Fraction

import numpy as np
import pytest


def fields(value, digits):
    """The sign with the biased exponent, and the significand cut to so many bits."""
    if value == 0:
        return 0, 0
    size = abs(Fraction(value))
    power = size.numerator.bit_length() - size.denominator.bit_length()
    power -= size < Fraction(2) ** power
    return (value < 0) << 15 | power + 16383, int(size * Fraction(2) ** (digits - 1 - power))


def x87(value, padding=bytes(6)):
    top, significand = fields(value, 64)
    return struct.pack("<QH", significand, top) + padding


def quadruple(value):
    top, significand = fields(value, 113)
    return (top << 112 | significand % 2**112).to_bytes(16, "little")


def pair(value):
    return struct.pack("<dd", float(value), float(value - Fraction(float(value))))


def stale(value):
    """x87, written over memory that held doubles: the padding looks like a quadruple."""
    return x87(value, struct.pack("<d", 1.2345)[2:])


def noisy(value):
    return x87(value, random.Random(str(value)).randbytes(6))


def short(value):
    return x87(value, b"\xab\xcd")


def read(hankel, numbers, kind="<f", status=0):
    """Each number is a vector of its own, and `sum` multiplies it by J_0(0) = 1."""
    size = len(numbers[0]) * (2 if kind[1] == "c" else 1)
    data = bytes(size) + b"".join(each[:: 1 if kind[0] == "<" else -1] for each in numbers)
    header = {"descr": f"{kind}{size}", "fortran_order": False, "shape": (1, len(data) // size)}
    with open("in.npy", "wb") as file:
        np.lib.format.write_array_header_1_0(file, header)
        file.write(data)
    done = hankel("sum", "--at=lin:0:0:1", "--method=direct", "in.npy", status=status)
    return [complex(word) for word in done.stdout.split()[1:]], done.stderr


def seeded(count, digits):
    draw = random.Random(count)
    return [
        Fraction(draw.choice([-1, 1]) * draw.getrandbits(digits), 2 ** draw.randrange(200))
        for _ in range(count)
    ]


WRITERS = [(x87, 64), (stale, 64), (noisy, 64), (short, 64), (quadruple, 113)]


@pytest.mark.parametrize("kind", ["<f", ">f", "<c", ">c"])
@pytest.mark.parametrize("write, digits", WRITERS)
def test_every_machine_and_byte_order(hankel, write, digits, kind):
    values = [*seeded(39, digits), 0]
    expected = np.array([float(value) for value in values])
    found = read(hankel, [write(value) for value in values], kind)
    assert found == (expected.view(complex if kind[1] == "c" else float).tolist(), "")


@pytest.mark.parametrize("values", [seeded(20, 106), [1, 2, 3], [-1]])
def test_pairs_of_doubles(hankel, values):
    assert read(hankel, [pair(value) for value in values])[0] == [float(each) for each in values]


@pytest.mark.parametrize("write, digits", WRITERS)
def test_rounding_is_to_nearest_and_even(hankel, write, digits):
    last, least = Fraction(2) ** (1 - digits), Fraction(2) ** -1074
    ties = [1 + Fraction(odd, 2**53) for odd in (1, 3, 2**53 - 1)]
    values = [tie + nudge for tie in ties for nudge in (-last, 0, last)]
    values += [least * part / 4 for part in (1, 2, 3, 6, 10)] + [least / 2 * (1 + last)]
    values += [Fraction(2) ** -5000, Fraction(2) ** 1024 * (1 - Fraction(1, 2**53))]
    assert read(hankel, [write(value) for value in values])[0] == [float(each) for each in values]


@pytest.mark.parametrize("write", [x87, stale, noisy, quadruple])
def test_few_numbers_are_read_rightly_or_refused_by_name(hankel, write):
    cases = [[1], [1, 1], [1, 2, 3], [0.1], [0.1, 0.2], [math.pi, -math.e], [Fraction(1, 3)]]
    for values in cases + [seeded(count, 53) for count in range(1, 6)]:
        found, said = read(hankel, [write(value) for value in values], status=None)
        refused = write is not x87 and len(values) < 3 and not found and "'<f16'" in said
        assert refused or found == [float(value) for value in values], values


def test_short_quadruples_get_a_note_and_zeros_stay_zeros(hankel):
    found, said = read(hankel, [quadruple(value) for value in (1, 2, 3)])
    assert found == [1, 2, 3] and "IEEE quadruples" in said
    assert read(hankel, [x87(0)] * 3) == ([0] * 3, "")
    padded = [x87(0, random.Random(seed).randbytes(6)) for seed in range(99)]
    assert read(hankel, padded) == ([0] * 99, "")


@pytest.mark.parametrize(
    "numbers, words",
    [
        ([stale(1)], "'<f16', is a longdouble"),
        ([struct.pack("<QHH", 1, 16383, 0)], "'<f12', is a longdouble"),
        ([quadruple(1), bytes(13) + b"\x80\xff\x7f"], "column 3: the value is NaN"),
        ([x87(1), struct.pack("<QH6x", 3 << 62, 32767)], "column 3: the value is NaN"),
        ([quadruple(value) for value in (*seeded(20, 113), 2**1024)], "too large"),
        ([x87(1), x87(2**1024)], "too large"),
    ],
)
def test_refusals(hankel, numbers, words):
    assert words in read(hankel, numbers, status=1)[1]
