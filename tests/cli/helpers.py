"""What the tests of the command share."""

import io
import os
import subprocess
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from support.program import BINARY


def rows(text: str, dtype: type = float) -> NDArray[Any]:
    """The table that `text` holds, always with two dimensions."""
    return np.loadtxt(io.StringIO(text), dtype=dtype, ndmin=2)


def text_of(*columns: ArrayLike) -> str:
    lists = [np.asarray(column).tolist() for column in columns]
    return "".join(" ".join(map(repr, row)) + "\n" for row in zip(*lists, strict=True))


def explained(stderr: str) -> dict[str, str]:
    return dict(line.split(" = ", 1) for line in stderr.splitlines() if " = " in line)


def inputs_done(stderr: str) -> list[str]:
    """The files that a batch with --explain worked on."""
    lines = stderr.splitlines()
    return [line.removeprefix("input = ") for line in lines if line.startswith("input = ")]


def contents(folder: str) -> dict[str, bytes]:
    """Every file of the folder, hidden ones too."""
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def write_inputs(folder: str, count: int) -> list[str]:
    """Seeded text files of three sizes, listed in files.txt."""
    Path(folder).mkdir()
    generator = np.random.default_rng(count)
    names = [f"{folder}/{index}.dat" for index in range(count)]
    for name in names:
        Path(name).write_text(text_of(generator.normal(size=generator.choice([7, 16, 31]))))
    Path("files.txt").write_text("".join(f"{name}\n" for name in names))
    return names


def start(*arguments: object, **options: Any) -> "subprocess.Popen[bytes]":
    return subprocess.Popen([BINARY, *map(str, arguments)], **options)


def shell(script: str) -> "subprocess.CompletedProcess[str]":
    """Runs bash with the program under test first on the PATH."""
    path = {"PATH": f"{BINARY.parent}:{os.environ['PATH']}", "HANKEL": str(BINARY)}
    command = ["bash", "-o", "pipefail", "-ec", script]
    return subprocess.run(command, env=os.environ | path, capture_output=True, text=True, input="")
