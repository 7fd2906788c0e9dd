"""Many files: names, failures, resuming and shards."""

import fcntl
import os
import random
import shlex
import signal
import time
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import contents, inputs_done, shell, start, text_of, write_inputs

from support.program import ROOT

LISTED = ["dht", "--files-from", "files.txt"]


@pytest.mark.parametrize(
    "line, sizes",
    [("dht", 17), ("transform -q", 1), ("qdht --resample", 1), ("sum --at log:1:9:5", 1)],
)
def test_results_are_those_of_single_runs_whatever_the_threads(hankel, line, sizes):
    """Some shapes differ only in their points or columns, and 17 outnumber the plans kept."""
    generator = np.random.default_rng(4)
    shapes = [(size, 1, 1) for size in range(5, 5 + sizes)] + [(99, 1, 1), (99, 2, 1), (99, 1, 20)]
    names = [f"{index}.npy" for index in range(len(shapes) + 4)]
    Path("single").mkdir()
    for name, (size, step, columns) in zip(names, shapes + shapes[-3:] + shapes[:1], strict=True):
        np.save(name, np.c_[step * np.arange(size), generator.normal(size=(size, columns))])
        hankel(*line.split(), name, "-o", f"single/{name}")
    for threads in (1, 3):
        hankel(*line.split(), *names, "-j", threads, "-d", f"deep/{threads}/")
        assert contents(f"deep/{threads}") == contents("single")


def test_bad_files_do_not_stop_the_others(hankel):
    names = write_inputs("in", 6)
    Path(names[1]).write_text("1\nword\n2\n")
    Path(names[3]).unlink()
    Path("folder").mkdir()
    message = hankel("dht", "-d", "out", *names, "folder/", status=1).stderr
    for words in ("in/1.dat: line 2", "in/3.dat", "folder/", "3 of 7 files failed"):
        assert words in message
    assert sorted(contents("out")) == ["0.dat", "2.dat", "4.dat", "5.dat"]


def test_the_extension_follows_the_format(hankel):
    names = ["a.dat", "b", "run_0.5", ".c"]
    for name in names:
        Path(name).write_text("1 2 3")
    np.save("d.npy", [1.0, 2, 3])
    hankel("dht", "-d", "npy", "--to=npy", *names, "d.npy")
    assert sorted(contents("npy")) == [".c.npy", "a.npy", "b.npy", "d.npy", "run_0.5.npy"]
    assert len(set(contents("npy").values())) == 1
    hankel("dht", "-d", "text", "--to=text", "a.dat", "d.npy")
    assert sorted(contents("text")) == ["a.dat", "d.txt"]


@pytest.mark.parametrize(
    "line",
    [
        "-d out a/x.dat a/y.dat b/x.dat",
        "-d out a/x.dat b/x.dat --shard 0/2",
        "-d out a/x.dat a/x.dat",
        "-d out --to npy a/x.dat a/x.txt",
        "-d b/../a b/z.dat a/x.dat",
        "-d a a/x.dat --skip-existing",
    ],
)
def test_collisions_are_refused_before_any_work(hankel, line):
    for name in ("a/x.dat", "a/y.dat", "a/x.txt", "b/x.dat", "b/z.dat"):
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_text("1 2 3")
    before = contents("a")
    assert "names collide" in hankel("dht", *line.split(), status=2).stderr
    assert contents("a") == before and not Path("out").exists()


def test_lists_of_names(hankel):
    for name in ("a b", "c", "d"):
        Path(name).write_text("1")
    line = ["dht", "-d", "out", "--files-from"]
    hankel(*line, "-", "d", stdin="\ufeffa b\r\n\nc")
    assert sorted(contents("out")) == ["a b", "c", "d"]
    assert "line 2" in hankel(*line, "-", stdin="c\nd\0c\0", status=1).stderr
    assert "line 1" in hankel(*line, "-", stdin="c" * 5000, status=1).stderr
    assert "names no file" in hankel(*line, "-", status=1).stderr
    assert "absent" in hankel(*line, "absent", status=1).stderr
    assert "cannot read" in hankel(*line, "out", status=1).stderr
    assert "cannot make" in hankel("dht", "-d", "c", "d", status=1).stderr


def test_skip_existing_keeps_what_is_there(hankel):
    write_inputs("in", 3)
    Path("out").mkdir()
    Path("out/1.dat").write_text("old")
    hankel(*LISTED, "-d", "out", "--skip-existing")
    assert len(contents("out")) == 3 and contents("out")["1.dat"] == b"old"
    hankel(*LISTED, "-d", "out")
    assert contents("out")["1.dat"] != b"old"


def kill_after(files, delay, *arguments):
    """A pipe of one page keeps the batch from running far ahead of what has been read of it."""
    reading, writing = os.pipe()
    fcntl.fcntl(writing, fcntl.F_SETPIPE_SZ, 4096)
    with start(*arguments, "--explain", stderr=writing) as process, open(reading, "rb", 0) as log:
        os.close(writing)
        for _ in range(files):
            next(line for line in log if line.startswith(b"input = "))
        time.sleep(delay)
        process.kill()
        assert process.wait() == -signal.SIGKILL


def test_a_thousand_files_killed_twenty_times_end_as_an_uninterrupted_run(hankel):
    write_inputs("long" * 50, 1000)
    hankel(*LISTED, "-d", "whole", "-j", 1)
    whole = contents("whole")
    resume = [*LISTED, "-d", "resumed", "--skip-existing"]
    chance = random.Random(5)
    for _ in range(20):
        kill_after(
            chance.randint(1, 30), chance.random() / 2000, *resume, "-j", chance.randint(1, 3)
        )
    assert 0 < len(contents("resumed")) < len(whole) == 1000
    hankel(*resume)
    assert contents("resumed") == whole


def array_variables(task, tasks, step):
    values = {"ID": task, "MIN": tasks[0], "MAX": tasks[-1], "STEP": step, "COUNT": len(tasks)}
    return {f"SLURM_ARRAY_TASK_{name}": str(value) for name, value in values.items()}


@pytest.mark.parametrize(
    "tasks, step",
    [(None, 1), ([0, 1, 2], 1), ([5, 8, 11, 14], 3), ([1, 5, 7], 1), ([3, 7], 1), ([4], 1)],
)
def test_shards_do_each_file_exactly_once(hankel, tasks, step):
    """The variables are those that `make check-slurm` meets in a real array."""
    names = write_inputs("in", 20)
    count = len(tasks) if tasks else 3
    for index in range(count):
        env = array_variables(tasks[index], tasks, step) if tasks else {}
        shard = "slurm" if tasks else f"{index}/3"
        done = hankel(*LISTED, "-d", "out", "--explain", "--shard", shard, env=env)
        assert sorted(inputs_done(done.stderr)) == sorted(names[index::count])
    hankel(*LISTED, "-d", "serial")
    assert contents("out") == contents("serial")


def test_a_shard_may_be_empty(hankel):
    write_inputs("in", 2)
    assert hankel(*LISTED, "-d", "out", "--shard", "2/3").stderr == ""
    assert contents("out") == {}


@pytest.mark.parametrize(
    "env, words",
    [
        ({}, "SLURM_ARRAY_TASK_ID is not set"),
        (array_variables("x", [0, 1], 1), "SLURM_ARRAY_TASK_ID is not a whole number"),
        (array_variables(9, [0, 1], 1), "no part of"),
        (array_variables(0, [0, 1], 0), "no part of"),
        *[(array_variables(task, [1, 5, 7, 8], 1), "are a list") for task in (1, 5, 7, 8)],
    ],
)
def test_a_task_that_cannot_know_its_place_refuses(hankel, monkeypatch, env, words):
    monkeypatch.delenv("SLURM_ARRAY_TASK_ID", raising=False)
    assert words in hankel("dht", "-d", "out", "a", "--shard=slurm", env=env, status=2).stderr


def test_the_job_script(hankel, monkeypatch):
    write_inputs("in", 5)
    Path("in/0.dat").write_text(text_of([1, 2, 3]))
    for name, value in array_variables(0, [0, 1], 1).items():
        monkeypatch.setenv(name, value)
    script = shlex.quote(str(ROOT / "data/hankel.sbatch"))
    assert shell(f"bash {script} files.txt out dht --order 1").returncode == 0
    assert sorted(contents("out")) == ["0.dat", "2.dat", "4.dat"]
    assert Path("out/0.dat").read_text() == hankel("dht", "--order=1", stdin="1 2 3").stdout


@pytest.mark.parametrize(("task", "size"), [("dht", 301), ("iqdht", 301), ("qdht", 2003)])
def test_files_of_one_shape_share_stored_values_and_keep_their_bytes(hankel, task, size):
    names = [f"{i}.f64" for i in range(5)]
    for seed, name in enumerate(names):
        np.random.default_rng(seed).standard_normal(size).tofile(name)
    done = hankel(task, "-j", 1, "--explain", "-d", "out", *names)
    assert done.stderr.count("stored_bytes") >= 3
    for name in names:
        hankel(task, name, "-o", "alone.f64")
        assert Path("out", name).read_bytes() == Path("alone.f64").read_bytes()
