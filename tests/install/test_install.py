"""Builds and installs as users do, outside the checkout. Expected values are tests/reference's."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from install.tools import VERSION, assert_is_dht, clone, fake_tools, hide_libraries, shell, unpack
from support.program import ROOT


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


@pytest.fixture(params=["from_tarball", "from_clone"])
def prefix(request):
    return request.getfixturevalue(request.param)


@pytest.mark.parametrize("epsilon", [1e-12, 2e-15])
def test_the_installed_program_runs_the_main_job(prefix, epsilon, tmp_path):
    data = prefix / "share/hankel/in.dat"
    output = shell(prefix / "bin/hankel", "dht", "-e", epsilon, data, cwd=tmp_path)
    assert_is_dht(output, np.loadtxt(data), epsilon)


@pytest.mark.parametrize("static", [False, True], ids=["shared", "static"])
def test_a_program_links_through_pkg_config(prefix, static, tmp_path):
    query = ["pkg-config", "--cflags", "--libs", *["--static"] * static, "hankel"]
    flags = shell(*query, PKG_CONFIG_PATH=prefix / "lib/pkgconfig").split()
    if static:
        flags[flags.index("-lhankel")] = "-l:libhankel.a"
    source, user = Path(__file__).with_name("user.c"), tmp_path / "user"
    shell("gcc", "-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", source, *flags, "-o", user)
    assert ("[libhankel.so.0]" in shell("readelf", "-d", user)) != static
    assert_is_dht(shell(user, LD_LIBRARY_PATH=prefix / "lib"), np.array([1.0, 2, 3]), 2e-15)


@pytest.mark.parametrize(("library", "table"), [("libhankel.so", "-D"), ("libhankel.a", "-g")])
def test_the_libraries_export_the_header_and_nothing_else(prefix, library, table):
    code = shell("gcc", "-E", "-P", prefix / "include/hankel.h")
    declared = set(re.findall(r"\b(hankel_\w+)\(", code)) - {"hankel_progress", "hankel_cancel"}
    listing = shell("nm", table, "--defined-only", prefix / "lib" / library)
    assert set(re.findall(r"^\w+ \w (\S+)$", listing, re.MULTILINE)) == declared


def test_a_staged_installation_is_complete_and_uninstalls(built_clone, tmp_path):
    stage = tmp_path / "a stage"
    places = [f"DESTDIR={stage}", "prefix=/opt/hankel"]
    shell("make", "install", *places, cwd=built_clone)
    assert files_under(stage / "opt/hankel") >= {
        "bin/hankel",
        "include/hankel.h",
        "include/hankel.f90",
        "lib/cmake/hankel/hankel-config.cmake",
        *(f"lib/libhankel.{end}" for end in ("a", "so", "so.0", f"so.{VERSION}")),
        "share/man/man1/hankel.1",
        "share/man/man3/hankel.3",
        "share/bash-completion/completions/hankel",
    }
    assert "libdir=/opt/hankel/lib\n" in (stage / "opt/hankel/lib/pkgconfig/hankel.pc").read_text()
    shell("make", "uninstall", *places, cwd=built_clone)
    assert files_under(stage) == set()
    assert list(stage.glob("opt/hankel/**/hankel")) == []


def test_it_builds_without_threads(from_tarball):
    program, data = from_tarball / "bin/hankel", from_tarball / "share/hankel/in.dat"
    assert "pthread_create" not in shell("nm", program)
    assert_is_dht(shell(program, "dht", "-j", 2, data), np.loadtxt(data), 2e-15)


@pytest.mark.parametrize("name", ["bin/hankel", "lib/libhankel.so"])
def test_no_openmp_runtime_is_needed(prefix, name):
    assert not re.search(r"\[libg?omp", shell("readelf", "-d", prefix / name))


def test_configure_names_all_that_is_missing(tarball, tmp_path):
    source = unpack(tarball, tmp_path)
    message = shell("./configure", f"CPPFLAGS={hide_libraries(tmp_path)}", cwd=source, fails=True)
    assert "libfftw3-dev" in message
    assert "libgsl-dev" in message


@pytest.mark.parametrize(
    ("python", "user", "expected"),
    [
        ("exit 0", 0, []),
        ("exit 1", 0, ["apt-get", "apt-get"]),
        ("exit 1", 1000, ["sudo", "apt-get", "sudo", "apt-get"]),
    ],
    ids=["nothing missing", "root", "not root"],
)
def test_deps_installs_only_what_is_missing(python, user, expected, tmp_path):
    log = tmp_path / "log"
    log.touch()
    path = fake_tools(
        tmp_path / "tools",
        python3=python,
        id=f"echo {user}",
        sudo=f'echo sudo >>{log}; exec "$@"',
        apt_get=f'echo apt-get "$@" >>{log}',
    )
    shell("make", "deps", cwd=clone(tmp_path), PATH=path)
    calls = log.read_text().splitlines()
    assert [call.split()[0] for call in calls] == expected
    assert not calls or calls[-1].endswith("--no-install-recommends python3-venv python3-dev")


def test_deps_says_what_to_install_on_other_systems(tmp_path):
    (tmp_path / "cat").symlink_to(shutil.which("cat"))
    script = ROOT / "build-aux/deps.sh"
    message = shell(shutil.which("sh"), script, cwd=tmp_path, fails=True, PATH=tmp_path)
    assert "FFTW3" in message
    assert "dnf install" in message
