"""Files as other programs write them. Where a message names a cure, the test follows it."""

import gzip
import itertools
import re
import struct
from pathlib import Path

import numpy as np
import pytest
from formats.cone import AT_ZERO, CONE, ROWS, advised, at_zero

LAMMPS = "# Time-averaged data for fix 1\n# TimeStep Number-of-rows\n# Row c[1] c[2] c[3]\n"
LAMMPS_CONE = "100 3\n1 0 1 0\n2 1 0.5 1\n3 2 0 4\n"


@pytest.mark.parametrize(
    ("text", "options", "said"),
    [
        (",r,f\n0,0.0,1.0\n1,1.0,0.5\n2,2.0,0.0\n", "", "index"),
        ('"r" "f"\n"1" 0 1\n"2" 1 0.5\n"3" 2 0\n', "", "index"),
        (ROWS + "creator: me\n", "", "footer"),
        (ROWS + "&\n", "", "footer"),
        (ROWS + "key: 15\n" * 40, "", "footer"),
        (ROWS + "key: 15\n" * 40, "-c 1,2", "footer"),
        (LAMMPS + LAMMPS_CONE, "-c 2,3", ""),
        ("{0, 1}\n{1, 5*^-1}\n{2, 0}\n", "", ""),
        ("#L r(A) G(A^-2)\n" + ROWS, "-c r,G", ""),
        ("# 1:k (h/Mpc) 2:P (Mpc/h)^3\n" + ROWS, "-c k,P", ""),
        ("The columns are | Q (1/A) | I(Q) |\n" + ROWS, "-c Q,I", ""),
    ],
)
def test_read_in_one_command(hankel, text, options, said):
    value, notes = at_zero(hankel, *options.split(), stdin=text.encode())
    assert value == pytest.approx(CONE, rel=1e-14)
    assert said in notes


@pytest.mark.parametrize(
    "text",
    [
        LAMMPS + LAMMPS_CONE,
        LAMMPS + "0 3\n1 0 9 0\n2 1 9 1\n3 2 9 4\n" + LAMMPS_CONE,
        "# Timestep Number-of-chunks Total-count\n# Chunk Coord1 Ncount density\n"
        "100 3 60\n  1 0 20 1\n  2 1 20 0.5\n  3 2 20 0\n",
        ROWS + "3 nan\n",
        "r,f\n0,1\n0.5,\n1,0.5\n2,0\n",
        ROWS + "sum 1.5\n",
        ROWS + "Temperature 300\nPressure 1\n",
        ROWS + "3 --\n",
        ROWS + "3 0.1e",
        "Al\n13.0 3.0 zatom,zion\n3 1.02\n1 0 1\n2 1 0.5\n3 2 0\n3 1.02\n1 0 7\n2 1 7\n3 2 7\n",
        "3\n" + ROWS + "end of data\n",
        "SAXS BOX\n3 0 0 0\n0.1 0.2 0.3\n1.5 0 0\n" + ROWS + "<fileinfo/>\n",
    ],
)
def test_an_errors_advice_gives_the_right_result(hankel, text):
    error = hankel("transform", *AT_ZERO, stdin=text.encode(), status=1).stderr
    value, _ = at_zero(hankel, *advised(error), stdin=text.encode())
    assert value == pytest.approx(CONE, rel=1e-14)


@pytest.mark.parametrize(
    "text", [",r,f\n3,0,1\n7,1,0.5\n9,2,0\n", "Row r f\n1 0 1\n2 1 0.5\n3 2 0\n"]
)
def test_a_doubtful_index_stays_with_advice(hankel, text):
    notes = hankel("transform", *AT_ZERO, stdin=text.encode()).stderr
    (note,) = (line for line in notes.splitlines() if "number the rows" in line)
    assert at_zero(hankel, *advised(note), stdin=text.encode())[0] == pytest.approx(CONE, rel=1e-14)


def test_tables_parted_by_words_are_listed(hankel):
    text = (ROWS + "second table\n0 2\n1 1\n2 0\n").encode()
    error = hankel("transform", stdin=text, status=1).stderr
    assert re.search("line 4, .*--block K: 1 is lines 1-3 .* 2 is lines 5-7", error)
    for block, factor in ("1", 1), ("2", 2), ("last", 2):
        value, _ = at_zero(hankel, "--block", block, stdin=text)
        assert value == pytest.approx(factor * CONE, rel=1e-14)


OCTAVE = "# name: {}\n# type: matrix\n# rows: 2\n# columns: 1\n {}\n {}\n\n\n"


@pytest.mark.parametrize(
    "text", ["1\n2\n\n\n3\n4\n", OCTAVE.format("a", 1, 2) + OCTAVE.format("b", 3, 4)]
)
def test_joined_tables_get_a_note(hankel, text):
    joined = hankel("dht", stdin=text.encode())
    assert joined.stdout == hankel("dht", stdin=b"1\n2\n3\n4\n").stdout
    assert "--block" in joined.stderr
    second = hankel("dht", "--block", "2", stdin=text.encode())
    assert second.stdout == hankel("dht", stdin=b"3\n4\n").stdout


def test_masked_rows_of_an_array(hankel):
    np.save("in.npy", [[0, 1], [0.5, np.nan], [1, 0.5], [2, 0]])
    error = hankel("transform", "in.npy", status=1).stderr
    assert at_zero(hankel, "in.npy", *advised(error))[0] == pytest.approx(CONE, rel=1e-14)
    np.save("in.npy", [[0, np.nan], [1, 1], [-1, 0]])
    assert "row 3" in hankel("transform", "in.npy", "--drop-nan", status=1).stderr


def test_julias_complex_numbers(hankel):
    expected = hankel("dht", stdin=b"1+2j\n3-4j\n").stdout
    assert hankel("dht", stdin=b"1.0 + 2.0im\n3.0 - 4.0im\n").stdout == expected


SHAPES = {
    "one column": ("dht", [["1.5"], ["0.25"], ["-3.5"]], b"1.5\n0.25\n-3.5\n"),
    "index": (
        "transform",
        [["", "r", "f"], ["0", "0.0", "1.0"], ["1", "1.0", "0.5"], ["2", "2.0", "0.0"]],
        ROWS.encode(),
    ),
    "footer": (
        "transform",
        [
            ["Probe é"],
            ["q", "I"],
            ["0.0", "1.0"],
            ["1.0", "0.5"],
            ["2.0", "0.0"],
            ["T:", "20.5"],
            ["Größe", "µm"],
        ],
        ROWS.encode(),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_encoding_separator_and_line_end(hankel, shape):
    task, rows, clean = SHAPES[shape]
    expected = hankel(task, stdin=clean).stdout
    encodings = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
    separators = [
        (" ", "."),
        ("\t", "."),
        (",", "."),
        (", ", "."),
        (";", "."),
        (";", ","),
        ("\t", ","),
    ]
    if shape == "one column":
        separators = separators[:1]
    for encoding, (separator, mark), end in itertools.product(
        encodings, separators, ["\n", "\r\n", "\r"]
    ):
        text = end.join(separator.join(row).replace(".", mark) for row in rows) + end
        assert hankel(task, stdin=text.encode(encoding)).stdout == expected, (encoding, text)


VALUES = np.exp(-np.linspace(0, 5, 40))


def record(data):
    return struct.pack("<i", len(data)) + data + struct.pack("<i", len(data))


@pytest.mark.parametrize(
    ("name", "content", "said"),
    [
        ("x.mat", b"MATLAB 5.0 MAT-file, Platform: posix".ljust(124) + b"\0\1IM", "MATLAB"),
        ("x.mat", struct.pack("<5i", 0, 40, 1, 0, 2) + b"x\0" + VALUES.tobytes(), "MATLAB"),
        ("x.bin", b"\x89HDF\r\n\x1a\n" + bytes(56), "HDF5"),
        ("x.f64", gzip.compress(VALUES.tobytes()), "zcat"),
        ("x.dat", record(VALUES.tobytes()), "Fortran"),
        ("x.bin", VALUES[:39].astype("<f4").tobytes(), "--from f32"),
    ],
    ids=["mat5", "mat4", "hdf5", "gzip", "record", "odd floats"],
)
def test_foreign_files_are_named(hankel, name, content, said):
    Path(name).write_bytes(content)
    assert said in hankel("dht", name, status=1).stderr


@pytest.mark.parametrize("values", [VALUES, np.arange(1.0, 9)], ids=["smooth", "whole"])
@pytest.mark.parametrize("kind", ["<f4", ">f4", ">f8"])
def test_advice_on_raw_files_gives_the_right_result(hankel, values, kind):
    values.astype(kind).tofile("x.bin")
    np.save("right.npy", values.astype(kind))
    message = hankel("dht", "x.bin", status=None).stderr
    if found := re.search(r"fromfile\(name, '(.*?)'\) as npy", message):
        np.save("x.npy", np.fromfile("x.bin", found[1]))
        cured = hankel("dht", "x.npy")
    else:
        cured = hankel("dht", "x.bin", *advised(message))
    assert (cured.stdout, cured.stderr) == (hankel("dht", "right.npy").stdout, "")


def test_other_raw_files_get_a_note(hankel):
    Path("x.bin").write_bytes(record(VALUES.tobytes()))
    assert "Fortran" in hankel("dht", "x.bin", status=None).stderr
    np.arange(10).tofile("x.bin")
    assert "integers" in hankel("dht", "x.bin").stderr
    VALUES.tofile("x.f32")
    assert advised(hankel("dht", "x.f32", status=None).stderr) == ["--from", "f64"]


def test_sound_raw_files_get_no_note(hankel):
    random = np.random.default_rng(1)
    r = np.linspace(0, 30, 301)
    for values in (
        *(r, np.exp(-r * r), np.round(np.sin(r), 2), np.zeros(5), np.full(9, 0.37), np.eye(1, 64)),
        *(scale * random.normal(size=n) for n in (3, 16, 2000) for scale in (1e-30, 1, 1e30)),
    ):
        for name, kind in ("x.f64", "<f8"), ("x.f32", "<f4"):
            values.astype(kind).tofile(name)
            assert "seems" not in hankel("dht", name).stderr, (name, values)
