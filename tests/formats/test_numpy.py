"""NumPy loads what hankel writes, and hankel reads what NumPy writes.

A file is read rightly if its transform has the same bits as that of NumPy's own conversion to
doubles, given as raw numbers. The transform is invertible, and one wrong digit in float16 shows.
"""

import io

import numpy as np
import pytest

REAL = ["f2", "f4", "f8", "g", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "?"]
COMPLEX = ["c8", "c16", "G"]


def random_array(dtype, shape):
    dtype = np.dtype(dtype)
    rng = np.random.default_rng(1)
    if dtype.kind in "iu":
        limits = np.iinfo(dtype)
        return rng.integers(limits.min, limits.max, shape, dtype.type, endpoint=True).astype(dtype)
    if dtype.kind == "b":
        return rng.random(shape) < 0.5
    real, imaginary = rng.standard_normal((2, *shape)).astype(np.longdouble) / 3
    return (real + 1j * imaginary if dtype.kind == "c" else real).astype(dtype)


def transform_raw(hankel, array):
    """The DHT of each column, with no format but raw doubles involved."""
    name, dtype = ("c128", "<c16") if array.dtype.kind == "c" else ("f64", "<f8")
    vectors = array.size // len(array)
    raw = array.astype(dtype).tobytes("F")
    done = hankel("dht", "--from", name, "--to", name, "--vectors", vectors, stdin=raw)
    return np.frombuffer(done.stdout, dtype).reshape(array.shape, order="F")


def transform_npy(hankel, array, *options, version=None):
    file = io.BytesIO()
    np.lib.format.write_array(file, array, version)
    return np.load(io.BytesIO(hankel("dht", "--to", "npy", *options, stdin=file.getvalue()).stdout))


def assert_same(found, expected):
    np.testing.assert_array_equal(found, expected, strict=True)


@pytest.mark.parametrize("code", REAL + COMPLEX)
def test_every_type_byte_order_and_layout(hankel, code):
    for shape in (7,), (5, 3):
        array = random_array(code, shape)
        expected = transform_raw(hankel, array)
        for byte_order in "<>":
            for layout in "CF"[: len(shape)]:
                saved = array.astype(array.dtype.newbyteorder(byte_order), order=layout)
                assert_same(transform_npy(hankel, saved), expected)


def test_every_finite_float16(hankel):
    values = np.arange(2**16, dtype="u2").view("f2")
    values = values[np.isfinite(values)].reshape(2, -1)
    assert_same(transform_npy(hankel, values), transform_raw(hankel, values))


@pytest.mark.parametrize("version", [(1, 0), (2, 0), (3, 0)])
def test_versions_and_many_tiles(hankel, version):
    array = random_array("c16", (301, 19))
    assert_same(transform_npy(hankel, array, version=version), transform_raw(hankel, array))


def test_columns_and_one_row(hankel):
    array = random_array("f4", (6, 4))
    assert_same(transform_npy(hankel, array, "-c", "4,2"), transform_raw(hankel, array[:, [3, 1]]))
    assert_same(transform_npy(hankel, array[:1]), transform_raw(hankel, array[0]))


@pytest.mark.parametrize("code", ["f8", "c16"])
def test_numpy_loads_every_output(hankel, code):
    array = random_array(code, (9, 2))
    expected = transform_raw(hankel, array)
    np.save("in.npy", array)
    for name in "out.npy", "out.txt", "out.csv", "out.c128":
        hankel("dht", "in.npy", "-o", name)
    assert_same(np.load("out.npy"), expected)
    assert_same(np.asarray(np.load("out.npy", mmap_mode="r")), expected)
    assert_same(np.loadtxt("out.txt", code), expected)
    assert_same(np.loadtxt("out.csv", code, delimiter=","), expected)
    assert_same(np.fromfile("out.c128", "<c16"), expected.astype("c16").ravel("F"))

    with_grid = transform_npy(hankel, array, "--with-grid")
    assert_same(with_grid[:, 1:], expected)
    assert_same(
        np.loadtxt(io.StringIO(hankel("dht", "in.npy", "--with-grid").stdout), code), with_grid
    )


@pytest.mark.parametrize("code", ["f8", "c16"])
@pytest.mark.parametrize("delimiter", [" ", ",", "\t"])
def test_savetxt(hankel, code, delimiter):
    array = random_array(code, (9, 2))
    np.savetxt("in.txt", array, delimiter=delimiter, header="two columns")
    hankel("dht", "in.txt", "-o", "out.npy")
    assert_same(np.load("out.npy"), transform_raw(hankel, array))


@pytest.mark.parametrize(
    ("array", "message"),
    [
        (np.array([[1, 2], [3, np.nan]]), "row 2, column 2: the value is NaN"),
        (np.array([1, np.inf], "f2"), "row 2, column 1: the value is infinite"),
        (np.zeros((2, 2, 2)), "3 dimensions"),
        (np.zeros(2, [("r", "f8"), ("f", "f8")]), "named fields"),
        (np.array(["1", "2"]), "not a real, complex or integer type"),
        (np.array([1, None]), "not a real, complex or integer type"),
    ],
)
def test_arrays_that_are_no_table(hankel, array, message):
    np.save("in.npy", array)
    assert message in hankel("dht", "in.npy", status=1).stderr
