"""--header and --names."""

import csv
import shlex
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import rows

CONE = "0 1\n1 0.5\n2 0\n"
PAIR = "0 1 2\n1 0.5 1\n2 0 0\n"


@pytest.mark.parametrize(
    "line, text, names",
    [
        ("transform", CONE, "k,F"),
        ("transform", "k P\n" + CONE, "r,f"),
        ("transform", "# Q(1/A) I\n" + CONE, "r,f"),
        ("transform", "kappa f\n" + CONE, "k,F"),
        ("transform", PAIR, "k,F_2,F_3"),
        ("transform", "r a b\n" + PAIR, "k,F_a,F_b"),
        ("transform --names Q", CONE, "Q,F"),
        ("transform --names Q,S", PAIR, "Q,S,F_3"),
        ("sum --at 1", CONE, "r,f"),
        ("dht", "1 2 3", "f_k"),
        ("dht --names y", "1 2 3", "y"),
        ("dht --names x,y", "1 2 3", "y"),
        ("qdht --with-grid", "1 2 3", "k,F"),
        ("iqdht --with-grid --names x,y", "1 2 3", "x,y"),
        ("grid -N 3", "", "r,k"),
        ("roots -N 3", "", "j_n"),
    ],
)
def test_a_csv_header_names_every_column(hankel, line, text, names):
    plain = hankel(*line.split(), "--to=csv", stdin=text).stdout
    assert hankel(*line.split(), "--to=csv", "--header", stdin=text).stdout == f"{names}\n{plain}"


def test_a_text_header_holds_the_version_and_a_command_that_gives_the_file_again(hankel):
    Path("it's here.dat").write_text(CONE)
    text = hankel("transform", "it's here.dat", "-qj1", "--header", "--names", "Q (1/A),S").stdout
    version, command, _ = text.splitlines()[:3]
    assert version == "# " + hankel("--version").stdout.splitlines()[0]
    assert hankel(*shlex.split(command.removeprefix("# hankel "))).stdout == text
    assert rows(text).shape == (3, 2)
    back = hankel("transform", "-c", "Q,S", "--header", stdin=text).stdout
    assert back.splitlines()[2] == "# r f"


def test_each_result_of_a_batch_names_its_own_input(hankel):
    for name in "ab":
        Path(name).write_text(CONE)
    hankel("transform", "--header", "a", "b", "-d", "out")
    assert Path("out/b").read_text().splitlines()[1] == "# hankel transform --header -d out b"


def test_names_stay_text(hankel):
    done = hankel("transform", "--header", "--to=csv", "--names==1+1,@A1\n2", stdin=CONE)
    assert next(csv.reader(done.stdout.splitlines())) == ["'=1+1", "'@A1 2"]
    done = hankel("transform", "--header", "--names=a\n1 2," + "b" * 9000, stdin=CONE)
    assert rows(done.stdout).shape == (3, 2)


def test_too_many_names_are_refused(hankel):
    done = hankel("transform", "--header", "--names=a,b,c", stdin=CONE, status=1)
    assert "--names lists 3 names" in done.stderr and done.stdout == ""


def test_names_that_cannot_show_get_a_note(hankel):
    assert "--header is ignored" in hankel("dht", "--header", "-o", "a.npy", stdin="1 2").stderr
    assert np.load("a.npy").shape == (2,)
    assert "--header or --plot" in hankel("dht", "--names=a", stdin="1 2").stderr
