"""Files as they reach the program: instruments' shapes, and bad ones that must change nothing.

These are not in tests/io, because pytest would import that folder in place of Python's io.
"""

import io
import itertools
import re
from pathlib import Path

import numpy as np
import pytest

SAMPLES = Path(__file__).parent / "samples"


@pytest.mark.parametrize(
    ("name", "note"),
    [
        ("exponents.txt", None),
        ("instrument.txt", "lines 1-5"),
        ("prose.txt", "lines 1-6"),
        ("spreadsheet.csv", "lines 1-3"),
    ],
)
def test_samples_give_the_clean_result(hankel, name, note):
    np.save("clean.npy", np.loadtxt(SAMPLES / "clean.txt"))
    for options in (), ("-c", "2"), ("-c", "1,3"):
        done = hankel("dht", SAMPLES / name, *options)
        assert done.stdout == hankel("dht", "clean.npy", *options).stdout
        assert note in done.stderr if note else "preamble" not in done.stderr


ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
# Each with its decimal mark.
SEPARATORS = [" .", "\t.", ",.", ";.", ";,", "\t,", " ,"]


def resaved(line, separator, mark):
    """A sample's line with another separator between its cells, and another mark in its numbers."""
    if "\t" in line or ";" in line:
        cells = re.split("\t" if "\t" in line else r';(?![^"]*"$)|;(?=")', line)
    else:
        cells = [line] if re.search("[A-DF-z]", line) else line.split()
    for index, cell in enumerate(cells):
        if re.fullmatch(r"[-+\d.,Ee]+", cell):
            cells[index] = re.sub("[.,]", mark, cell)
        elif separator in cell.strip() and separator != " " and '"' not in cell:
            cells[index] = f'"{cell}"'
    return separator.join(cells)


@pytest.mark.parametrize("sample", sorted(SAMPLES.iterdir()), ids=lambda path: path.name)
def test_samples_in_every_encoding_separator_and_line_end(hankel, sample):
    lines = sample.read_text(encoding="cp1252").splitlines()
    Path("in").mkdir()
    forms = list(itertools.product(ENCODINGS, SEPARATORS, ["\n", "\r\n", "\r"], [True, False]))
    for index, (encoding, marks, end, is_closed) in enumerate(forms):
        text = end.join(resaved(line, *marks) for line in lines) + end * is_closed
        Path(f"in/{index}").write_bytes(text.encode(encoding))
    np.save("clean.npy", np.loadtxt(SAMPLES / "clean.txt"))
    for task in ["dht"], ["transform", "-c", "1,2"]:
        expected = hankel(*task, "clean.npy").stdout
        hankel(*task, "-q", "-d", "out", *Path("in").iterdir())
        for index, form in enumerate(forms):
            assert Path(f"out/{index}").read_text() == expected, form


@pytest.mark.parametrize(
    "encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1251", "shift_jis", "gbk"]
)
def test_encodings(hankel, encoding):
    text = "Время;Сигнал\r\n" + "1,5;2\r\n3;4,25\r\n" * 5
    expected = hankel("dht", stdin=b"1.5 2\n3 4.25\n" * 5).stdout
    assert hankel("dht", stdin=text.encode(encoding)).stdout == expected


def truncated_npy():
    file = io.BytesIO()
    np.save(file, np.ones(10))
    return file.getvalue()[:-8]


BAD_FILES = {
    "empty": (b"", "is empty"),
    "nan": (b"1\nNaN\n3\n", "line 2, column 1"),
    "overflow": (b"1 2\n3 1e999\n", "line 2, column 2"),
    "word": (b"1\n2\nthree\n4\n", "line 3, column 1"),
    "ragged": (b"1 2\n3\n4 5\n", "line 2, column 2"),
    "empty cell": (b"1,2,3\n4,,6\n", "line 2, column 2"),
    "two readings": (b"1,5\n2,5\n", "line 1, column 1"),
    "binary": (np.linspace(1, 2, 100).tobytes(), "line 1: binary"),
    "truncated": (truncated_npy(), "ends after 72"),
}


@pytest.mark.parametrize("case", BAD_FILES)
def test_bad_file_leaves_the_old_output(hankel, case):
    content, place = BAD_FILES[case]
    Path("in.dat").write_bytes(content)
    Path("out.dat").write_text("old")
    error = hankel("dht", "in.dat", "-o", "out.dat", status=1).stderr
    assert "in.dat: " in error
    assert place in error
    assert Path("out.dat").read_text() == "old"
    assert sorted(path.name for path in Path().iterdir()) == ["in.dat", "out.dat"]
