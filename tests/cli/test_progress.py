"""Progress on a pseudo-terminal. Input that comes late through a FIFO passes the silent seconds, so
the work need only outlast a few polls."""

import contextlib
import os
import pty
import re
import subprocess
import time

import numpy as np
import pytest
from cli.helpers import start, text_of

PIPE = subprocess.PIPE
# Just over the time for which progress stays silent.
SILENT_SECONDS = 2.1
LINE = r"hankel: +(\d\d?)%, (?:(\d) of 3 files, )?[\d.]+ (?:s|min|h) left *"

DIRECT = ["dht", "-j1", "-N", 14000, "--method=direct"]
RADII = np.logspace(-6, 6, 60000)
DECAY = text_of(RADII, np.exp(-RADII))
WITH_SIGMA = text_of(RADII, np.exp(-RADII), np.exp(-RADII) / 100)
BARS = ["--sigma=3", "--estimate", "--at=lin:0:9:200"]
# The options, the text that comes late, and what standard error is.
CASES = {
    "checked": ([*DIRECT, "--check=all", "-o", "/dev/null"], "1 2 3", pty.openpty),
    "transform": (["transform", "-j1", "-o", "/dev/null"], DECAY, pty.openpty),
    "bars": (["transform", "-j1", "-o", "/dev/null", *BARS], WITH_SIGMA, pty.openpty),
    "batch": ([*DIRECT, "-d", "out", "--explain"], "1 2 3", pty.openpty),
    "quiet": (["dht", "-q", "-d", "out"], "1 2 3", pty.openpty),
    "piped": (["dht", "-d", "out"], "1 2 3", os.pipe),
}


def everything_on(terminal):
    shown = b""
    with contextlib.suppress(OSError), open(terminal, "rb", 0) as screen:
        while chunk := screen.read(4096):
            shown += chunk
    return shown.decode()


@pytest.fixture(scope="module")
def screens(tmp_path_factory):
    """What each case writes. They wait side by side."""
    folder = tmp_path_factory.mktemp("progress")
    for name in "ab":
        (folder / name).write_text("1 2 3")
    running = {}
    for name, (line, _, open_stream) in CASES.items():
        os.mkfifo(folder / name)
        ours, theirs = open_stream()
        process = start(*line, name, *("ab" if name == "batch" else ""), stderr=theirs, cwd=folder)
        os.close(theirs)
        running[name] = process, ours, os.open(folder / name, os.O_WRONLY)
    time.sleep(SILENT_SECONDS)
    shown = {}
    for name, (process, ours, fifo) in running.items():
        with open(fifo, "w") as late:
            late.write(CASES[name][1])
        shown[name] = everything_on(ours)
        assert process.wait() == 0, shown[name]
    return shown


def what_stays(screen):
    """The lines that a terminal is left with."""
    lines = []
    for written in screen.split("\r\n"):
        line = ""
        for piece in written.split("\r"):
            line = piece + line[len(piece) :]
        lines.append(line.strip())
    return lines


@pytest.mark.parametrize("name", ["checked", "transform", "bars", "batch"])
def test_one_rising_figure_with_the_time_left_is_shown_and_erased(screens, name):
    pieces = [piece for piece in re.split("[\r\n]", screens[name]) if "%" in piece]
    lines = [re.fullmatch(LINE, piece) for piece in pieces]
    assert lines and all(lines), pieces
    percents = [int(line[1]) for line in lines]
    assert percents == sorted(percents)
    assert all((line[2] is not None) == (name == "batch") for line in lines)
    assert not any("left" in line or "%" in line for line in what_stays(screens[name]))


def test_the_figure_of_a_batch_is_of_all_its_files(screens):
    for percent, done in re.findall(LINE, screens["batch"]):
        assert int(percent) <= 100 * (int(done) + 1) / 3


@pytest.mark.parametrize("name", ["quiet", "piped"])
def test_no_progress_unless_it_is_wanted(screens, name):
    assert screens[name] == ""


def test_short_work_shows_no_progress():
    ours, theirs = pty.openpty()
    process = start("dht", stdin=PIPE, stdout=PIPE, stderr=theirs)
    os.close(theirs)
    assert process.communicate(b"1 2 3")[0].count(b"\n") == 3
    assert everything_on(ours) == ""
