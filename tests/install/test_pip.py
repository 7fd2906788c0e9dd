"""Installs the Python package as users do, each time in a new environment outside the checkout.

`make check-install` has put the wheel and the source distribution in dist/.
"""

import re
import sys
import zipfile

import numpy as np
import pytest

from install.tools import PLAIN_KERNELS, assert_is_dht, clone, fake_tools, hide_libraries, shell
from support.program import ROOT

DATA = ROOT / "data/in.dat"
MAIN_JOB = f"""
import fasthankel, numpy
print(*fasthankel.dht(numpy.loadtxt({str(DATA)!r}), epsilon=1e-12).tolist())
print(fasthankel.__file__)
print(open("/proc/self/maps").read())
"""
QUICK_BUILD = {"CFLAGS": "-O0", "MAKEFLAGS": " ".join(PLAIN_KERNELS)}


def distribution(pattern):
    (path,) = (ROOT / "dist").glob(pattern)
    return path


def install(folder, *what, **options):
    shell(sys.executable, "-m", "venv", "--without-pip", folder / "env")
    pip = [sys.executable, "-m", "pip", "--python", folder / "env/bin/python"]
    return shell(*pip, "install", "--no-compile", *what, cwd=folder, **options)


def run_main_job(folder, home="env"):
    """From Python and from the shell. Returns the libraries of note that each has loaded."""
    python, command = folder / "env/bin/python", folder / "env/bin/hankel"
    values, package, maps = shell(python, "-c", MAIN_JOB, cwd=folder).split("\n", 2)
    assert package.startswith(str(folder / home))
    assert_is_dht(values, np.loadtxt(DATA), 1e-12)
    assert_is_dht(shell(command, "dht", "-e", 1e-12, DATA, cwd=folder), np.loadtxt(DATA), 1e-12)
    of_note = re.compile(r"/lib(fftw3|gsl|gomp|hankel)\b")
    return set(of_note.findall(maps)), set(of_note.findall(shell("ldd", command)))


def test_the_wheel_needs_no_library_of_the_system(tmp_path):
    install(tmp_path, distribution("fasthankel-*-cp310-abi3-*manylinux*.whl"))
    assert run_main_job(tmp_path) == (set(), set())
    (extension,) = tmp_path.rglob("_core.abi3.so")
    assert shell("nm", "-D", "--defined-only", extension).split()[2::3] == ["PyInit__core"]


def test_the_wheel_carries_its_licences_and_types():
    wheel = zipfile.ZipFile(distribution("*.whl"))
    files = {name.rsplit("/")[-1]: name for name in wheel.namelist()}
    assert {"py.typed", "_core.pyi", "hankel.1"} <= set(files)
    for name in ("COPYING", "FFTW.txt", "GSL.txt"):
        assert b"GNU GENERAL PUBLIC LICENSE" in wheel.read(files[name])
    required = re.findall(
        r"^Requires-Dist: (\w+)[^;\n]*$", wheel.read(files["METADATA"]).decode(), re.M
    )
    assert required == ["numpy"]


def test_a_git_url_builds_with_the_libraries_of_the_system(tmp_path):
    install(tmp_path, f"git+file://{clone(tmp_path)}", **QUICK_BUILD)
    in_python, in_command = run_main_job(tmp_path)
    assert in_python - {"fftw3"} == {"gsl"}  # the extension holds FFTW, where there is a static one
    assert in_command == {"fftw3", "gsl"}


def test_a_missing_library_is_named(tmp_path):
    """The source distribution gets that far without autoconf."""
    path = fake_tools(tmp_path / "tools", autoconf="exit 1")
    hidden = hide_libraries(tmp_path)
    message = install(tmp_path, distribution("*.tar.gz"), fails=True, CPPFLAGS=hidden, PATH=path)
    assert "libfftw3-dev" in message and "libgsl-dev" in message


@pytest.mark.parametrize("source", ["sdist", "clone", "editable"])
def test_other_sources(source, tmp_path):
    what = distribution("*.tar.gz") if source == "sdist" else clone(tmp_path)
    install(tmp_path, *["--editable"] * (source == "editable"), what, **QUICK_BUILD)
    run_main_job(tmp_path, "clone" if source == "editable" else "env")
    assert source == "sdist" or not shell("git", "status", "--porcelain", cwd=what)
