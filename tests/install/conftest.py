"""Installations of the last commit, made as users make them."""

import os
import shutil
from pathlib import Path

import pytest

from install.tools import PLAIN_KERNELS, VERSION, clone, fake_tools, shell, unpack

JOBS = f"-j{len(os.sched_getaffinity(0))}"


@pytest.fixture(scope="session")
def tarball(tmp_path_factory: pytest.TempPathFactory) -> Path:
    source = clone(tmp_path_factory.mktemp("dist"))
    shell("make", "dist", cwd=source)
    return source / f"hankel-{VERSION}.tar.gz"


@pytest.fixture(scope="session")
def from_tarball(tarball: Path, tmp_path_factory: pytest.TempPathFactory) -> Path:
    """With gcc, and without threads, autoconf, Python, gfortran and CMake. To save time it hardly
    optimises, and has the plain kernels alone."""
    folder = tmp_path_factory.mktemp("tarball")
    source = unpack(tarball, folder)
    absent = dict.fromkeys(("autoconf", "python3", "gfortran", "cmake"), "exit 1")
    path = fake_tools(folder / "tools", **absent)
    options = ["CC=gcc", "CFLAGS=-O0", f"--prefix={folder}/prefix"]
    shell("./configure", "--disable-openmp", *options, cwd=source, PATH=path)
    by_the_other_name = (source / "config.mk").read_text()
    shell("./configure", "--disable-threads", *options, cwd=source, PATH=path)
    assert (source / "config.mk").read_text() == by_the_other_name
    shell("make", JOBS, *PLAIN_KERNELS, "WERROR=1", cwd=source, PATH=path)
    shell("make", "install", *PLAIN_KERNELS, "WERROR=1", cwd=source, PATH=path)
    shutil.rmtree(source)
    return folder / "prefix"


@pytest.fixture(scope="session")
def built_clone(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """With clang, by the README's first command. It too hardly optimises."""
    source = clone(tmp_path_factory.mktemp("git"))
    quick = "KERNEL_OPTIMIZE=-Og"
    shell("make", JOBS, "deps", "demo", "WERROR=1", quick, cwd=source, CC="clang", CFLAGS="-O0")
    return source


@pytest.fixture(scope="session")
def from_clone(built_clone: Path) -> Path:
    prefix = built_clone.parent / "prefix"
    shell("make", "install", f"prefix={prefix}", cwd=built_clone)
    return prefix
