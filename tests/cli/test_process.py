"""The program as a process: threads, signals, pipes and terminals."""

import contextlib
import os
import pty
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from cli.helpers import explained, start

PIPE = subprocess.PIPE
# Just over the time for which progress stays silent.
SILENT_SECONDS = 2.1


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


def everything_on(terminal):
    shown = b""
    with contextlib.suppress(OSError), open(terminal, "rb", 0) as screen:
        while chunk := screen.read(4096):
            shown += chunk
    return shown.decode()


def test_short_work_shows_no_progress():
    ours, theirs = pty.openpty()
    process = start("dht", stdin=PIPE, stdout=PIPE, stderr=theirs)
    os.close(theirs)
    assert process.communicate(b"1 2 3")[0].count(b"\n") == 3
    assert everything_on(ours) == ""


def test_progress_shows_on_a_terminal_after_a_while_and_is_erased(hankel):
    """Input that comes late through a FIFO stands in for long work."""
    single = ["dht", "-N", 300, "--method=townsend", "-o", "/dev/null"]
    cases = {
        "single": (single, pty.openpty, r"(hankel: +\d+%\r)+ +\r"),
        "batch": (["dht", "-d", "out"], pty.openpty, r"(hankel: [01] of 1 files .{4}\r)+ +\r"),
        "quiet": ([*single, "-q"], pty.openpty, ""),
        "piped": (single, os.pipe, ""),
    }
    running = []
    for name, (line, open_stream, expected) in cases.items():
        os.mkfifo(name)
        ours, theirs = open_stream()
        process = start(*line, name, stderr=theirs)
        os.close(theirs)
        running.append((process, ours, expected, os.open(name, os.O_WRONLY)))
        os.write(running[-1][-1], b"1 2 3")
    time.sleep(SILENT_SECONDS)
    for process, ours, expected, fifo in running:
        os.close(fifo)
        assert re.fullmatch(expected, everything_on(ours))
        assert process.wait() == 0
