"""Files that invite a wrong number without a word: rows that look blank or like comments, names
that fit the wrong column, and arrays that look like tables."""

import re

import numpy as np
import pytest
from formats.cone import CONE, ROWS, advised, at_zero

IS_CONE = pytest.approx(CONE, rel=1e-14)


def refusal(hankel, text, *options, task="transform"):
    return hankel(task, *options, stdin=text, status=1).stderr


def cone_in(column, width):
    """Rows of r and other numbers, with f in `column`, from 1."""
    table = np.full((3, width), 7.0)
    table[:, 0], table[:, column - 1] = [0, 1, 2], [1, 0.5, 0]
    return "".join(" ".join(map(str, row)) + "\n" for row in table)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("1.5,2\n,\n3,1\n", ""),
        ("1.5,2\n,\n,\n3,1\n", ""),
        ("1,5;2\n;\n3;1\n", ""),
        ("1.5\t2\n\t\n3\t1\n", ""),
        ('"1.5","2"\n"",""\n"3","1"\n', ""),
        ("1.5,2,3\r\n,,\r\n3,1,3\r\n", "-c 1"),
        ('1.5\n""\n3\n', "--delimiter ,"),
        ('1.5\n""\n3\n', "--from csv"),
    ],
)
def test_an_empty_row_would_shift_the_later_ones(hankel, text, options):
    error = refusal(hankel, text, *options.split(), task="dht")
    assert error.endswith("line 2, column 1: the cell is empty\n")


def test_an_empty_row_is_found_at_the_end_of_a_threads_share(hankel):
    for rows in 43690, 43691, 43692:  # 256 KiB of them
        text = "1.5,2\n" * rows + ",\n" + "3,1\n"
        assert f"line {rows + 1}, " in refusal(hankel, text, task="dht")


@pytest.mark.parametrize(
    "text", ["1.5,2\n\n3,1\n,\n,\n", ",\na,b\n,\n1.5,2\n3,1\n", "1.5\t2\n \t\n3\t1\n\t\n"]
)
def test_blank_lines_and_empty_rows_at_the_ends_shift_nothing(hankel, text):
    assert hankel("dht", stdin=text).stdout == hankel("dht", stdin="1.5 2\n3 1\n").stdout


def test_rows_with_a_coordinate_may_be_empty(hankel, tmp_path):
    (tmp_path / "at.csv").write_text("0.0,1\n,\n0.0,1\n")
    done = hankel("transform", "--at", "at.csv", stdin="0,1\n,\n1,0.5\n2,0\n")
    assert [float(word) for word in done.stdout.split()] == [0, IS_CONE] * 2


@pytest.mark.parametrize("delimiter", ";,\t")
@pytest.mark.parametrize(
    "row", ["#NV;#NV", "###;###", "#####;4", "0.5;#NV", "#N/D;#¡VALOR!", "#ЗНАЧ!;#Н/Д"]
)
def test_a_spreadsheets_errors_are_masked_cells(hankel, row, delimiter):
    for line in range(row[0] != "#", 4):
        rows = ["0.0;1", "1;0.5", "2;0"]
        rows.insert(line, row)
        text = "\n".join(rows).replace(";", delimiter)
        error = refusal(hankel, text)
        assert re.search(rf"line {line + 1}, column .: '#.*' is not a number", error)
        value, notes = at_zero(hankel, *advised(error), stdin=text)
        assert value == IS_CONE and "1 row with a NaN" in notes


def test_a_spreadsheets_errors_part_no_tables(hankel):
    assert "line 2, column 1" in refusal(hankel, "1\n#NV\n3\n", task="dht")
    text = "0;1\n1;0.5\n#NV;#NV\n2;0\nnext\n0;7\n1;7\n"
    assert "line 3, column 1" in refusal(hankel, text, "--block=1")


@pytest.mark.parametrize(
    "comment", ["####", "###;", "#r;f", "#0.5;2", "#STEP;2", "###;###;###", "#NV centres", "#NOTE!"]
)
def test_comments_stay_comments(hankel, comment):
    text = f"{comment}\n0;1\n{comment}\n1;0.5\n2;0\n{comment}\n"
    assert at_zero(hankel, stdin=text)[0] == IS_CONE


def legends(*names):
    lines = [f'@ s{index} legend "{name}"\n' for index, name in enumerate(names)]
    return '# gmx rdf\n@    title "RDF"\n@TYPE xy\n@ legend length 2\n' + "".join(lines)


MANY = [f"C {index}" for index in range(12)]


@pytest.mark.parametrize(
    ("header", "name", "column", "width"),
    [
        (legends("OW", "HW", "CL"), "OW", 2, 4),
        (legends("OW", "HW", "NA"), "NA", 4, 4),
        (legends("OW"), "OW", 2, 2),
        (legends(*MANY), "C 1", 3, 13),
        (legends("OW", "HW", "CL") + "@ s0 line color 2\n", "HW", 3, 4),
        ("sExp | iExp | Err | iFit(+Const) | Chi^2= 0.2\n", "iFit", 4, 4),
        ("sExp | iExp | Err | iFit(+Const) | Chi^2= 0.2 |\n", "iExp", 2, 4),
        ("Columns: | q | I(T=3) | dI\n", "I", 2, 3),
        ("Data | q | I |\n", "I", 2, 2),
    ],
)
def test_a_name_finds_its_column(hankel, header, name, column, width):
    text = header + cone_in(column, width)
    assert at_zero(hankel, "-c", f"1,{name}", stdin=text)[0] == IS_CONE


@pytest.mark.parametrize(
    ("header", "width"),
    [
        (legends("OW", "I"), 4),
        ('@ s1 legend "I"\n@ s0 legend "OW"\n', 3),
        ('@ yaxis label "I"\n', 4),
        ("q | I | dI | remark\n", 3),
        ("# q | I\n", 3),
        ("# T = I\n", 3),
        ("# q (1/A) I (1/cm)\n", 4),
    ],
)
def test_a_name_that_may_be_another_columns_is_refused(hankel, header, width):
    assert "give column numbers" in refusal(hankel, header + cone_in(2, width), "-c", "1,I")


def indexed(header, *indexes):
    rows = zip(*indexes, ["0.0,1", "1.0,0.5", "2.0,0"], strict=True)
    return header + "\n" + "".join(",".join(row) + "\n" for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        indexed(",Unnamed: 0,r,f", "012", "012"),
        indexed(",Unnamed: 0,r,f", "012", "937"),
        indexed(",Unnamed: 0.1,Unnamed: 0,r,f", "012", "012", "012"),
    ],
)
def test_each_index_that_pandas_adds_is_left_out(hankel, text):
    value, notes = at_zero(hankel, stdin=text)
    assert value == IS_CONE and "as indexes" in notes


@pytest.mark.parametrize(
    "text",
    [
        indexed('"","X","r","f"', "123", "123"),
        indexed(",index,r,f", "012", "379"),
        indexed(",Unnamed: 0,r,f", "379", "379"),
        indexed("Unnamed: 0.1,Unnamed: 0,r,f", "012", "012"),
    ],
)
def test_advice_leaves_out_every_doubtful_index(hankel, text):
    notes = hankel("transform", stdin=text).stderr
    (note,) = (line for line in notes.splitlines() if "number the rows" in line)
    assert at_zero(hankel, *advised(note), stdin=text)[0] == IS_CONE


CHUNKS = "# Timestep Number-of-chunks Total-count\n# Chunk {} Ncount density\n100 3 60\n"
CHUNK_ROWS = "1 4 0 20 1\n2 5 1 20 0.5\n3 7 2 20 0\n"


def test_lammps_is_advised_its_coordinate(hankel):
    text = CHUNKS.format("OrigID Coord1") + CHUNK_ROWS
    assert at_zero(hankel, *advised(refusal(hankel, text)), stdin=text)[0] == IS_CONE


@pytest.mark.parametrize(
    "text",
    [
        CHUNKS.format("Coord1 Coord2") + CHUNK_ROWS,
        CHUNKS.format("OrigID") + "1 4 20 1\n2 5 20 0.5\n3 7 20 0\n",
    ],
)
def test_lammps_is_advised_no_coordinate_unless_it_has_one(hankel, text):
    assert "give --columns, with the coordinate first: the columns are" in refusal(hankel, text)


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("1/1000 0.9995\n1 0.5\n1.5 0.25\n2 0\n", 1),
        ("1/1000 1999/2000\n1 0.5\n2 0\n", 1),
        (ROWS + "5/2 1/4\n", 4),
        (ROWS + "5//2 -1//4\n", 4),
        ("{{1/2, 1/4}, {1, 0.5}, {2, 0}}\n", 1),
    ],
)
def test_a_row_of_fractions_is_not_left_out(hankel, text, line):
    assert re.search(
        rf"line {line}, .*; write fractions as decimal numbers$", refusal(hankel, text)
    )


@pytest.mark.parametrize("words", ["19/3/2020 12:00", "page 1/2", "1/nm 1/cm"])
def test_dates_and_units_are_no_fractions(hankel, words):
    assert at_zero(hankel, stdin=f"{words}\n{ROWS}\n{words}\n")[0] == IS_CONE


@pytest.mark.parametrize(
    "text",
    [
        "data = {{0, 1}, {1, 0.5}, {2, 0}}\n",
        "data = {{0, 1}, {1,\n 0.5},\n {2, 0}};\n",
        "(* a cone *)\nf[1]={\n  {0, 1},\n  {1, 0.5},\n  {2, 0}\n};\n",
        "data =\n {{0, 1}, {1, 0.5}, {2, 0}}\n",
        "range = {5, 6}\n{0, 1}\n{1, 0.5}\n{2, 0}\n",
    ],
)
def test_a_list_may_have_a_name(hankel, text):
    assert at_zero(hankel, stdin=text)[0] == IS_CONE


def test_two_named_lists_are_not_joined(hankel):
    assert "not the only one" in refusal(hankel, "a = {{0, 1}, {1, 2}}\nb = {{2, 1}, {3, 2}}\n")


def test_a_table_has_one_number(hankel):
    """Whatever a message numbers, --block reads by that number."""
    r = np.linspace(0, 2, 10)
    ten = "".join(f"{row + 1} {x} {1 - x / 2}\n" for row, x in enumerate(r))
    text = f"title\n0 7.5\n{ten}1\n{ten}settings\n0 2\n1 4\n"
    error = refusal(hankel, text)
    assert at_zero(hankel, *advised(error), stdin=text)[0] == IS_CONE
    listed = re.findall(r"(\d) is (lines \d+-\d+)", error + refusal(hankel, text, "--block=9"))
    assert ("2", "lines 25-26") in listed and len(dict(listed)) == len(set(listed))
    assert "from lines 25-26" in hankel("transform", "--block=2", stdin=text).stderr


@pytest.mark.parametrize(("count", "width"), [(40, 4), (41, 4), (100, 6)])
def test_wrapped_arrays_are_named(hankel, count, width):
    def wrapped(tag, values):
        lines = [" ".join(map(str, values[i : i + width])) for i in range(0, count, width)]
        return "\n".join([f"<{tag}>", *lines, f"</{tag}>\n"])

    r = np.geomspace(1e-3, 10, count)
    text = wrapped("R", r) + wrapped("V", 1 / (1 + r))
    error = refusal(hankel, text, "-q")
    assert "wrapped array" in error and "--" not in error
    assert "wrapped array" in hankel("transform", "--block=2", stdin=text, status=None).stderr
