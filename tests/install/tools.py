"""What the tests of installing share. Expected values are tests/reference's."""

import os
import re
import subprocess
from pathlib import Path

import numpy as np

from reference.problems import Problem
from support.program import ROOT

# What the make that runs these tests exports must steer neither the makes nor the Pythons that
# they run.
ENVIRONMENT = {
    name: value
    for name, value in os.environ.items()
    if not name.startswith(("MAKE", "HANKEL"))
    and name not in ("MFLAGS", "CC", "CFLAGS", "PYTHONPATH")
}
PLAIN_KERNELS = ("KERNEL_SETS=plain", "KERNEL_DEFINES=", "KERNEL_OPTIMIZE=-Og")
(VERSION,) = re.findall(r'HANKEL_VERSION "(.*)"', (ROOT / "src/hankel.h").read_text())


def shell(
    *command: object, cwd: Path | None = None, fails: bool = False, **variables: object
) -> str:
    """Standard output, or standard error if the command is to fail."""
    done = subprocess.run(
        list(map(str, command)),
        cwd=cwd,
        env=ENVIRONMENT | {name: str(value) for name, value in variables.items()},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )
    assert (done.returncode != 0) == fails, f"{command}\n{done.stdout}\n{done.stderr}"
    return done.stderr if fails else done.stdout


def clone(folder: Path) -> Path:
    shell("git", "clone", "--quiet", ROOT, folder / "clone")
    return folder / "clone"


def unpack(tarball: Path, folder: Path) -> Path:
    shell("tar", "xzf", tarball, cwd=folder)
    return folder / f"hankel-{VERSION}"


def fake_tools(folder: Path, **scripts: str) -> str:
    """A PATH on which these scripts come before the real tools."""
    folder.mkdir()
    for name, script in scripts.items():
        path = folder / name.replace("_", "-")
        path.write_text(f"#!/bin/sh\n{script}\n")
        path.chmod(0o755)
    return f"{folder}:{os.environ['PATH']}"


def hide_libraries(folder: Path) -> str:
    """CPPFLAGS under which FFTW and GSL seem to be missing."""
    for header in ("fftw3.h", "gsl/gsl_sf_bessel.h"):
        (folder / header).parent.mkdir(exist_ok=True)
        (folder / header).write_text("#error absent\n")
    return f"-I{folder}"


def assert_is_dht(text: str, c: np.ndarray, epsilon: float) -> None:
    indices = np.arange(len(c)) + 1
    expected = Problem("dht", 0, len(c)).entries(indices, indices) @ c
    assert np.abs(np.array(text.split(), float) - expected).max() <= epsilon * np.abs(c).sum()
