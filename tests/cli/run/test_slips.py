"""Command lines that are misspelt, or valid but unlikely to be meant."""

import os
import pty
import re
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import contents, rows, start, write_inputs
from numpy.testing import assert_allclose

CONE = "0 1\n1 0.5\n2 0\n"


@pytest.mark.parametrize(
    "line, meant",
    [
        ("trasnform", "transform"),
        ("DHT", "dht"),
        ("fourier", "fourier-bessel"),
        ("schloemilch", "schlomilch"),
        ("dht --oder 1", "--order"),
        ("dht --oder=1", "--order"),
        ("--dimension 3 transform", "--dim"),
        ("dht --with_grid", "--with-grid"),
        ("dht --skip 2", "--skip-lines or --skip-existing"),
        ("grid -n 3", "-N"),
        ("transform -D 3", "--dim"),
    ],
)
def test_a_misspelt_word_gets_a_suggestion(hankel, line, meant):
    assert f"did you mean {meant}?" in hankel(*line.split(), status=2).stderr


@pytest.mark.parametrize("line", ["laplace", "dht --frobnicate", "dht --" + "x" * 99, "dht --=1"])
def test_a_word_like_no_other_gets_none(hankel, line):
    assert "did you mean" not in hankel(*line.split(), status=2).stderr


def test_a_file_in_place_of_the_task(hankel):
    Path("in.dat").write_text(CONE)
    assert "'hankel transform in.dat'" in hankel("in.dat", status=2).stderr


@pytest.mark.parametrize(
    "spec, points",
    [
        ("0:10:5", [0, 2.5, 5, 7.5, 10]),
        ("linspace(0,1,3)", [0, 0.5, 1]),
        ("LIN:0:1:2", [0, 1]),
        ("geom:1:100:3", [1, 10, 100]),
    ],
)
def test_a_range_in_other_words_is_corrected(hankel, spec, points):
    advice = re.search(r"write (--at \S+)", hankel("sum", "--at", spec, status=1).stderr)[1]
    assert rows(hankel("sum", *advice.split(), stdin="1 1").stdout)[:, 0].tolist() == points


@pytest.mark.parametrize("spec", ["1,,2", "0:0.5"])
def test_a_broken_range_fails_as_a_missing_file_does(hankel, spec):
    assert "lin:A:B:COUNT" in hankel("sum", "--at", spec, status=1).stderr


@pytest.mark.parametrize("word", ["-order=1", "-output", "-check", "-epsilon=1e-3", "-quiet"])
def test_a_long_option_with_one_dash_is_refused(hankel, word):
    assert f"write -{word}" in hankel("dht", word, stdin="1 2 3", status=2).stderr
    assert os.listdir() == []


def test_a_value_may_still_touch_its_letter_or_look_like_an_option(hankel):
    hankel("dht", "-oout.dat", stdin="1 2 3")
    hankel("dht", "-o", "-order", stdin="1 2 3")
    assert hankel("dht", "--", "-order").stdout == hankel("dht", "out.dat").stdout
    assert hankel("-help").stdout == hankel("--help").stdout


def test_d_for_dim_gets_a_note(hankel):
    Path("in.dat").write_text(CONE)
    line = ["transform", "--at=0", "in.dat"]
    advice = re.search(r"write (--dim \S+) in its place", hankel(*line, "-d", 3).stderr)[1]
    assert Path("3/in.dat").exists()
    # The integral of (1 - r / 2) r^2 is 2 / 3.
    assert_allclose(rows(hankel(*line, *advice.split()).stdout), [[0, (2 / np.pi) ** 0.5 * 2 / 3]])
    for folder in ("./3", "2026", "out"):
        assert "--dim" not in hankel(*line, "-d", folder).stderr
    assert "--dim" in hankel("transform", "-d", 3, stdin=CONE, status=2).stderr


@pytest.mark.parametrize("name", ["x.h5", "x.npz", "x.MAT", "x.xlsx", "x.csv.gz", "x.png"])
def test_a_foreign_extension_gets_a_note(hankel, name):
    assert f"{name}: this will hold text" in hankel("dht", "-o", name, stdin="1 2 3").stderr
    assert Path(name).read_text() == hankel("dht", stdin="1 2 3").stdout


@pytest.mark.parametrize("name", ["x.dat", "x", "x.h", "x.gr", "x.npy", "x.gz.txt"])
def test_other_extensions_get_none(hankel, name):
    assert hankel("dht", "-o", name, stdin="1 2 3").stderr == ""


def test_a_terminal_as_input_gets_a_hint_and_is_read(hankel):
    ours, theirs = pty.openpty()
    with start("dht", stdin=theirs, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"Ctrl-D" in process.stderr.readline()
        os.write(ours, b"1 2 3\n\x04")
        assert process.communicate(timeout=60)[0].decode() == hankel("dht", stdin="1 2 3").stdout
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize(
    "line", ["dht --to npy", "dht --to f32 -o /dev/stdout", "roots -N2 --to f64"]
)
def test_binary_output_to_a_terminal_is_refused(hankel, line):
    ours, theirs = pty.openpty()
    done = hankel(*line.split(), stdin="1 2 3", stdout=theirs, status=2)
    option, name = re.search(r"add (-o) (\S+)", done.stderr).groups()
    hankel(*line.split(), option, name, stdin="1 2 3", stdout=theirs)
    assert Path(name).read_bytes() == hankel(*line.split(), stdin=b"1 2 3").stdout
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("threads", [1, 3])
def test_a_batch_stops_at_a_full_disk_and_can_be_resumed(hankel, threads):
    names = write_inputs("in", 30)
    Path("out").mkdir()
    full = [Path("out", Path(name).name) for name in names[5:]]
    for result in full:
        result.symlink_to("/dev/full")
    line = ["dht", *names, "-j", threads, "-d"]
    done = hankel(*line, "out", status=1)
    assert 1 <= done.stderr.count("No space left") <= threads
    for result in full:
        result.unlink()
    hankel(*line, "out", re.search(r"add (--\S+)", done.stderr)[1])
    hankel(*line, "whole")
    assert contents("out") == contents("whole")


def test_skip_existing_counts_and_redoes_an_empty_result(hankel):
    line = ["dht", *write_inputs("in", 4), "-d", "out", "--skip-existing"]
    assert hankel(*line).stderr == ""
    whole = contents("out")
    Path("out/2.dat").write_text("")
    notes = hankel(*line).stderr
    assert "skipped 3 of 4 files" in notes and "redoing 1 empty result" in notes
    assert contents("out") == whole
    assert hankel(*line, "-q").stderr == ""


def test_which_task_comes_before_any_formula(hankel):
    alone = hankel(status=2)
    assert alone.stdout == "" and len(alone.stderr.splitlines()) < 16
    for text in (alone.stderr, hankel("--help").stdout.split("J_v")[0]):
        guide = text.split("Which task do I need?")[1]
        assert all(f"\n  {task}" in guide for task in ("transform", "qdht", "dht", "sum"))
