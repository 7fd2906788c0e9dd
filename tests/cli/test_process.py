"""The program as a process: threads, signals and pipes."""

import os
import resource
import shutil
import signal
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import explained, start, text_of

from support.program import BINARY, SANITIZED

PIPE = subprocess.PIPE
UNUSED_USER = 61234


@pytest.mark.parametrize(
    "options, env, expected",
    [
        (["-j", 5], {"OMP_NUM_THREADS": "3", "SLURM_CPUS_PER_TASK": "4"}, 5),
        ([], {"OMP_NUM_THREADS": "3,2", "SLURM_CPUS_PER_TASK": "4"}, 3),
        ([], {"SLURM_CPUS_PER_TASK": "4"}, 4),
        ([], {"SLURM_CPUS_PER_TASK": "many"}, 1),
        ([], {}, 1),
    ],
)
def test_threads_default(hankel, monkeypatch, options, env, expected):
    for name in ("OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"):
        monkeypatch.delenv(name, raising=False)
    one_processor = {min(os.sched_getaffinity(0))}
    pinned = {"env": env, "preexec_fn": lambda: os.sched_setaffinity(0, one_processor)}
    done = hankel("dht", "--explain", *options, stdin="1", **pinned)
    assert explained(done.stderr)["threads"] == str(expected)


@pytest.mark.skipif(SANITIZED, reason="the leak checker needs a process of its own")
@pytest.mark.parametrize("processes", [1, 3])
@pytest.mark.parametrize("line", ["dht large", "dht -d out large a b c d e f"])
def test_threads_that_cannot_start_change_nothing(hankel, line, processes):
    """The large file is read, transformed and written by several threads."""
    Path("large").write_text(text_of(np.random.default_rng(1).normal(size=200000)))
    for name in "abcdef":
        Path(name).write_text("1 2 3")
    expected = hankel("dht", "large", "-j1").stdout
    # The limit does not bind root. Another user needs no way to this folder, only the use of it.
    user = {"user": UNUSED_USER} if os.getuid() == 0 else {}
    shutil.copy(BINARY, "hankel")
    for name in [".", *os.listdir()]:
        os.chmod(name, 0o777)
    done = subprocess.run(
        ["./hankel", *line.split(), "-j8"],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NPROC, (processes, processes)),
        capture_output=True,
        text=True,
        timeout=600,
        **user,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert (done.stdout or Path("out/large").read_text()) == expected


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_a_signal_during_the_work_leaves_the_old_output(hankel, number):
    Path("out").write_text("old")
    line = ["dht", "-N", 300000, "--method=direct", "-j1", "--explain", "-o", "out"]
    default = {"preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)}
    with start(*line, stdin=PIPE, stderr=PIPE, **default) as process:
        process.stdin.write(b"1")
        process.stdin.close()
        process.stderr.readline()
        process.send_signal(number)
        assert process.wait() == -number
    assert Path("out").read_text() == "old"
    assert number == signal.SIGKILL or os.listdir() == ["out"]


@pytest.mark.parametrize("ignores_signal", [False, True])
@pytest.mark.parametrize("line", ["--help", "roots -N 9", "dht --check"])
def test_a_closed_pipe_ends_the_program_quietly(line, ignores_signal):
    reading, writing = os.pipe()
    os.close(reading)
    streams = {"stdin": PIPE, "stdout": writing, "stderr": PIPE}
    with start(*line.split(), **streams, restore_signals=not ignores_signal) as process:
        os.close(writing)
        assert process.communicate(b"1 2 3")[1] == b""
        assert process.returncode in (1, -signal.SIGPIPE)


@pytest.mark.parametrize("line", ["--help", "--version", "roots -N 9", "dht"])
def test_a_full_disk_is_an_error(line):
    with open("/dev/full", "w") as full:
        process = start(*line.split(), stdin=PIPE, stdout=full, stderr=PIPE)
    assert b"No space left" in process.communicate(b"1 2 3")[1]
    assert process.returncode == 1


def test_notes_do_not_land_in_the_result_when_standard_error_is_closed(hankel):
    hankel("dht", "-N2", "-o", "out", stdin="1 2 3", preexec_fn=lambda: os.close(2))
    assert Path("out").read_text() == hankel("dht", stdin="1 2").stdout


def test_a_missing_folder_is_found_before_the_input_is_read(hankel):
    with start("dht", "-o", "absent/out", stdin=PIPE, stderr=PIPE) as process:
        assert process.wait(timeout=60) == 1
        assert b"absent/out" in process.stderr.read()
