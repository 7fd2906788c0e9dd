"""Installs the Python package as users do, each time in a new environment outside the checkout.

`make check-install` has put the wheel and the source distribution in dist/.
"""

import re
import shutil
import subprocess
import sys
import zipfile

import numpy as np
import pytest
from packaging.tags import mac_platforms

from install.tools import (
    ENVIRONMENT,
    PLAIN_KERNELS,
    assert_is_dht,
    clone,
    fake_tools,
    hide_libraries,
    shell,
)
from support.program import ROOT

DATA = ROOT / "data/in.dat"
MAIN_JOB = f"""
import fasthankel, numpy
print(*fasthankel.dht(numpy.loadtxt({str(DATA)!r}), epsilon=1e-12).tolist())
print(fasthankel.__file__)
print(open("/proc/self/maps").read())
"""
QUICK_BUILD = {"CFLAGS": "-O0", "MAKEFLAGS": " ".join(PLAIN_KERNELS)}
# Takes the binaries that `make wheel` has made.
NO_BUILD = {"HANKEL_WHEEL_STAGE": ROOT / "build/wheel"}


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


def test_the_wheel_states_the_versions_and_sources_of_its_libraries():
    """The command in it knows the versions, and Debian the packages."""
    wheel = zipfile.ZipFile(distribution("*.whl"))
    (name,) = (name for name in wheel.namelist() if name.endswith("/licenses/SOURCES.txt"))
    statement = wheel.read(name).decode()
    about = shell(ROOT / "build/wheel/hankel", "--version")
    for library, package in (("FFTW", "libfftw3-dev"), ("GSL", "libgsl-dev")):
        assert re.search(rf"^{library} .*$", about, re.M)[0] in statement
        source = shell("dpkg-query", "-Wf", "${source:Package}=${source:Version}", package)
        assert f"apt-get source {source}\n" in statement
    assert "make wheel-sources" in statement


def test_a_library_of_no_package_needs_its_source_named(tmp_path):
    script, library = ROOT / "build-aux/library_source.sh", tmp_path / "libgsl.a"
    tarball = tmp_path / "gsl-2.8.tar.gz"
    library.touch()
    tarball.write_text("the source")
    assert "set GSL_SOURCE" in shell("sh", script, "GSL", library, "", fails=True)
    assert tarball.name in shell("sh", script, "GSL", library, tarball)
    shell("sh", script, "GSL", library, tarball, tmp_path / "collected")
    assert (tmp_path / "collected" / tarball.name).read_text() == "the source"


def test_the_sources_are_collected():
    """Each of Debian's descriptions lists the files of its source, with their SHA-256."""
    folder = ROOT / "dist/sources"
    statement = (folder / "SOURCES.txt").read_text()
    packages = re.findall(r"apt-get source (.*)=(?:\d+:)?(.*)", statement)
    assert len(packages) == 2 and len(list(folder.glob("fasthankel-*.tar.gz"))) == 1
    for package, version in packages:
        description = (folder / f"{package}_{version}.dsc").read_text()
        files = re.findall(r"^ (\w{64}) \d+ (\S+)$", description, re.M)
        assert any(".orig.tar" in name for _, name in files)
        for digest, name in files:
            assert shell("sha256sum", folder / name).split()[0] == digest


@pytest.mark.parametrize(
    ("reported", "machine", "expected"),
    [
        ("macosx-14.5-arm64", "arm64", "macosx_14_0_arm64"),
        ("macosx-14-arm64", "arm64", "macosx_14_0_arm64"),
        ("macosx-10.15-x86_64", "x86_64", "macosx_10_15_x86_64"),
        ("macosx-10.9-universal2", "arm64", "macosx_11_0_arm64"),
    ],
)
def test_a_wheel_for_macos_has_a_tag_that_pip_takes(reported, machine, expected, tmp_path):
    script = f"""
import hatchling.build, platform, sysconfig
sysconfig.get_platform = lambda: {reported!r}
platform.machine = lambda: {machine!r}
print(hatchling.build.build_wheel(".."))
"""
    name = shell(sys.executable, "-c", script, cwd=clone(tmp_path), **NO_BUILD)
    assert name.endswith(f"-{expected}.whl\n")
    assert expected in mac_platforms((14, 5), machine)


def test_an_interpreter_outlives_a_second_editable_installation(tmp_path):
    source = clone(tmp_path)
    shutil.copy(ROOT / "build/wheel/_core.abi3.so", source / "src/python/fasthankel")  # the first
    script = "import fasthankel as f; print(f.__file__); input(); print(*f.dht([1, 2, 3]).tolist())"
    with subprocess.Popen(
        [sys.executable, "-u", "-c", script],
        env=ENVIRONMENT | {"PYTHONPATH": str(source / "src/python")},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as interpreter:
        assert interpreter.stdout.readline().startswith(str(source))
        install(tmp_path, "--no-deps", "--editable", source, **NO_BUILD)
        values, _ = interpreter.communicate("\n")
    assert interpreter.returncode == 0
    assert_is_dht(values, np.array([1.0, 2, 3]), 2e-15)
    assert not shell("git", "status", "--porcelain", cwd=source)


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
