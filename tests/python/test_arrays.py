"""Arrays as people hold them, and bad input. Expected values are products with SciPy's J_0."""

import tracemalloc
from collections import deque
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy.special import j0, jn_zeros

import fasthankel
from fasthankel import _core

N = 5
ROOTS = jn_zeros(0, N + 1)
MATRIX = j0(np.outer(ROOTS[:N], ROOTS[:N]) / ROOTS[N])
RANDOM = np.random.default_rng(14)
R = np.linspace(0, 6, 61)


def assert_is_dht(result, x, axis=-1):
    x = np.asarray(x)
    kind = np.complex128 if np.iscomplexobj(x) else np.float64
    expected = np.moveaxis(np.moveaxis(x.astype(kind), axis, -1) @ MATRIX, -1, axis)
    assert (type(result), result.dtype, result.shape) == (np.ndarray, kind, x.shape)
    assert np.allclose(result, expected, rtol=0, atol=1e-13)


def unaligned(x):
    return np.frombuffer(b"\0" + x.tobytes(), x.dtype, offset=1).reshape(x.shape)


LAYOUTS = {
    "C": lambda x: x,
    "Fortran": np.asfortranarray,
    "permuted": lambda x: x.transpose(2, 0, 3, 1),
    "reversed": lambda x: x[::-1, :, :, ::-1],
    "strided": lambda x: np.repeat(x, 2, axis=1)[:, ::2],
    "broadcast": lambda x: np.broadcast_to(x[0, :, :1], x.shape),
    "swapped": lambda x: x.astype(x.dtype.newbyteorder()),
    "unaligned and read-only": unaligned,
    "list": lambda x: x.tolist(),
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("unit", [1, 1 - 2j])
def test_any_layout_and_axis(layout, unit):
    x = LAYOUTS[layout](unit * RANDOM.standard_normal((N, N, N, N)))
    before = np.array(x)
    for axis in range(-4, 4):
        assert_is_dht(fasthankel.dht(x, axis=axis), x, axis)
        assert_is_dht(fasthankel.DHT(N, axis=axis)(x), x, axis)
        assert_is_dht(fasthankel.DHT(N).transpose(x, axis=axis), x, axis)
    assert (before == x).all()
    for vector in (np.asarray(x)[0, 0, 0], np.asarray(x)[:, 0, 0, 0]):
        assert_is_dht(fasthankel.DHT(N)(vector), vector)


@pytest.mark.parametrize("kind", "?bBhHiIlLefdgFDG")
def test_any_numeric_type(kind):
    x = np.arange(N).astype(kind)
    assert_is_dht(fasthankel.dht(x), x)
    assert_is_dht(fasthankel.DHT(N)(x), x)


def test_python_numbers():
    assert_is_dht(fasthankel.dht([Fraction(1, 2), Decimal(2), 1, 0, 0]), [0.5, 2, 1, 0, 0])
    assert_is_dht(fasthankel.dht([Fraction(1, 2), 1j, 1, 0, 0]), [0.5, 1j, 1, 0, 0])
    assert_is_dht(fasthankel.dht(range(N), order=np.array(0), threads=np.int8(1)), range(N))
    assert_is_dht(fasthankel.dht(np.ma.array(range(N), mask=False)), range(N))


def test_empty_arrays():
    assert fasthankel.dht([]).shape == fasthankel.roots(0, 0).shape == (0,)
    assert fasthankel.QDHT(0)([]).shape == fasthankel.QDHT(0).r.shape == (0,)
    assert fasthankel.dht(np.empty((0, N), complex)).dtype == complex
    assert fasthankel.DHT(N)(np.empty((N, 0)), axis=0).shape == (N, 0)
    assert fasthankel.transform(R, np.empty((0, 61)), [1, 2]).shape == (0, 2)
    assert fasthankel.transform(R, np.ones((2, 61)), []).shape == (2, 0)
    assert fasthankel.Transform(R, []).transpose([]).tolist() == [0] * 61
    assert fasthankel.bessel_sum([], [], [1, 2]).tolist() == [0, 0]
    assert fasthankel.integrate(np.reciprocal, []).values.shape == (0,)


@pytest.mark.parametrize("at", [2.0, [2.0], np.arange(6.0).reshape(2, 3)])
def test_the_shape_of_at_takes_the_place_of_the_axis(at):
    c = RANDOM.standard_normal((2, 3, 4))
    expected = np.einsum("anb,...n->a...b", c, j0(np.multiply.outer(at, [1, 2, 3])))
    result = fasthankel.bessel_sum([1, 2, 3], c, at, axis=1)
    assert result.shape == expected.shape and np.allclose(result, expected, rtol=0, atol=1e-14)
    assert np.shape(fasthankel.transform(R, np.exp(-(R**2)), at)) == np.shape(at)


@pytest.mark.parametrize("layout", ["C", "Fortran", "reversed", "swapped"])
@pytest.mark.parametrize("kind", [float, complex])
def test_out(layout, kind):
    plan, x = fasthankel.DHT(N), RANDOM.standard_normal((2, N, 3, 4))
    out = LAYOUTS[layout](np.zeros(x.shape, kind))
    assert plan(x, out, axis=1) is out
    assert_is_dht(out.real.astype(float), x, 1)


def test_out_may_overlap_the_input():
    plan, x = fasthankel.DHT(N), RANDOM.standard_normal(N + 1)
    for start in (0, 1):
        both = x.copy()
        assert_is_dht(plan(both[:N], out=both[start : start + N]), x[:N])


@pytest.mark.parametrize("axes", [(0, 1, 2, 3), (3, 2, 1, 0), (1, 3, 0, 2)])
def test_no_copy_where_the_layout_allows(axes):
    plan, x = fasthankel.DHT(N), np.ones((20, 20, 20, N)).transpose(axes)
    x.flags.writeable = False
    out = np.empty_like(x)
    tracemalloc.start()
    plan(x, out, axis=axes.index(3))
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < x.nbytes / 10


def test_a_plan_keeps_its_own_points():
    omega = np.array([1.0, 2.0])
    plan = fasthankel.BesselSum(omega, [1])
    omega[:] = 0
    assert plan.__getstate__()["_problem"]["points"].tolist() == [1, 2]
    with pytest.raises(ValueError, match="read-only"):
        fasthankel.QDHT(4).r[0] = 0


DECADES = np.geomspace(1e-3, 1e3, 61)
REFUSED = {
    "the order must be from 0 to": lambda: fasthankel.dht([1], -0.5),
    "the order must be from 0 to ": lambda: fasthankel.roots(np.nan, 3),
    "order='1': expected a finite number": lambda: fasthankel.dht([1], "1"),
    "scale must be a real number": lambda: fasthankel.dht([1], scale=1j),
    "epsilon must be from": lambda: fasthankel.dht([], epsilon=0),
    "from 1 to 1024 threads": lambda: fasthankel.dht([1], threads=2**70),
    "the size must be from 1": lambda: fasthankel.DHT(10**30),
    "n must be a whole number": lambda: fasthankel.QDHT(2.5),
    "the radius must be positive": lambda: fasthankel.QDHT(4, -1),
    "method='fast': expected one of auto": lambda: fasthankel.dht([1], method="fast"),
    "ownsend": lambda: fasthankel.dht([1], 0.5, method="townsend"),
    "tails='nil': expected LOW or": lambda: fasthankel.Transform(R, [1], tails="nil"),
    "tails=True: expected LOW or": lambda: fasthankel.Transform(R, [1], tails=True),
    "too large for a double": lambda: fasthankel.dht([10**400]),
    "origin serves only the low end": lambda: fasthankel.Transform(R, [1], tails=(0, "origin")),
    "taper='hann': expected a finite number, or lorch": lambda: fasthankel.Transform(
        R, 1, taper="hann"
    ),
    r"infinity: nan at \[1, 0\]": lambda: fasthankel.dht([[1, 1], [np.nan, 1]], axis=0),
    r"inf at \[1\]": lambda: fasthankel.DHT(2)(np.array([1, np.inf])),
    "not datetime64": lambda: fasthankel.DHT(2)(np.zeros(2, "M8[s]")),
    "must have 2 values": lambda: fasthankel.DHT(2)(np.zeros(3)),
    "overflows": lambda: fasthankel.dht([1e308] * 9),
    "has masked values": lambda: fasthankel.dht(np.ma.array([1, 2], mask=[0, 1])),
    "must hold numbers, not <U1": lambda: fasthankel.dht(["1"]),
    "must hold numbers, not object": lambda: fasthankel.dht([1, None]),
    r"shape \(\) has no axis": lambda: fasthankel.dht(1),
    "has no axis 1": lambda: fasthankel.DHT(1)([1], axis=1),
    r"5 values along axis -1, but its shape is \(5, 2\)": lambda: fasthankel.DHT(5)(
        np.ones((5, 2))
    ),
    "out must be complex128": lambda: fasthankel.DHT(1)([1j], np.empty(1)),
    r"of shape \(1,\), not float64 of shape \(2,\)": lambda: fasthankel.DHT(1)([1], np.empty(2)),
    "not float32": lambda: fasthankel.DHT(1)([1], np.empty(1, "f")),
    "that can be written": lambda: fasthankel.DHT(1)([1], [0]),
    r"not negative: at\[1\] is -1": lambda: fasthankel.transform(R, R, [1, -1]),
    "r must be real": lambda: fasthankel.transform(R + 0j, R, 1),
    "omega must have one dimension": lambda: fasthankel.BesselSum([[1]], [1]),
    "points on each side": lambda: fasthankel.transform([], [], 1),
    "at least 4 rows": lambda: fasthankel.transform([0, 1], [1, 0], 1, estimate=True, quiet=True),
    "sigma must be finite and not": lambda: fasthankel.transform(R, R, 1, sigma=-1),
    "sigma has the shape": lambda: fasthankel.transform(R, R, 1, sigma=[1, 2]),
    r"r\^-3.*tails=\('zero', 'auto'\)": lambda: fasthankel.transform(DECADES, DECADES**-3, 1),
    r"r\^-1,.* Leave 0 out": lambda: fasthankel.transform(DECADES, 1 / DECADES, 0),
    "has no inverse": lambda: fasthankel.DHT(2, scale=0).inverse,
}


@pytest.mark.parametrize("message", REFUSED)
def test_bad_input(message):
    with pytest.raises(ValueError, match=message):
        REFUSED[message]()


@pytest.mark.parametrize(
    "nest",
    [
        lambda row: [row, row],
        lambda row: ([[1, 2]], (row,)),
        lambda row: deque([np.ones(2), row]),
        list,  # which holds np.ma.masked
    ],
)
def test_masked_values_are_refused_at_any_depth(nest):
    with pytest.raises(ValueError, match="has masked values"):
        fasthankel.dht(nest(np.ma.array([1, 1e20], mask=[0, 1])))
    unmasked = fasthankel.dht(nest(np.ma.array([1, 3], mask=False)))
    assert (unmasked == fasthankel.dht(nest(np.array([1, 3])))).all()


def test_an_unknown_keyword():
    with pytest.raises(TypeError, match="'dim'.* takes epsilon, threads"):
        fasthankel.dht([1], dim=3)


def test_a_plan_beyond_the_memory(monkeypatch):
    monkeypatch.setattr(fasthankel._plan, "_MACHINE_BYTES", 2**30)
    with pytest.raises(MemoryError, match="may need .* GiB"):
        fasthankel.DHT(4e9)


@pytest.mark.parametrize(
    "out", [np.empty(N - 1), np.empty(N, complex), np.empty((2, N)), np.empty(2 * N)[::2]]
)
def test_the_extension_trusts_no_array(out):
    with pytest.raises(TypeError):
        _core.execute(fasthankel.DHT(N)._native, np.ones(N), out)
