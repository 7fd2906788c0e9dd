"""Projects outside the checkout find the installed package. The recipes are the page's own."""

import re

import numpy as np
import pytest
from scipy.special import jn_zeros

from install.tools import VERSION, shell
from support.program import ROOT

PAGE = (ROOT / "docs/fortran-cmake.md").read_text(encoding="utf-8")
WARNINGS = "-Wall -Wextra -pedantic -Werror"
STRICT = {"FFLAGS": f"-std=f2018 -fcheck=all {WARNINGS}", "CXXFLAGS": f"-std=c++11 {WARNINGS}"}
# The first of 256 points of the grid, over its radius.
FIRST_POINT = np.divide(*jn_zeros(0, 257)[[0, -1]])


@pytest.fixture(scope="module")
def moved(built_clone, tmp_path_factory):
    """An installation that was made for another place, with folders of its own choosing."""
    stage = tmp_path_factory.mktemp("moved") / "a stage"
    places = ["prefix=/opt/absent", "includedir=/opt/absent/include/hankel"]
    shell("make", "install", f"DESTDIR={stage}", *places, cwd=built_clone)
    return stage / "opt/absent"


def follow(title, folder, **variables):
    """Saves the section's files and runs its commands. Returns the first line's numbers."""
    (section,) = re.findall(rf"^## {re.escape(title)}\n(.*?)(?=^## |\Z)", PAGE, re.M | re.S)
    for name, text in re.findall(r"this as `(.*?)`:\n\n```\w+\n(.*?)^```", section, re.M | re.S):
        (folder / name).write_text(text)
    commands = "".join(re.findall(r"^```sh\n(.*?)^```", section, re.M | re.S))
    printed = shell("sh", "-ec", commands, cwd=folder, **STRICT, **variables)
    assert f"```text\n{printed}```" in section
    return [float(word) for word in printed.splitlines()[0].split(":")[1].split()]


def configure(folder, prefix, lines, language="NONE", fails=False):
    head = f"cmake_minimum_required(VERSION 3.13)\nproject(user {language})\n"
    (folder / "CMakeLists.txt").write_text(head + lines)
    return shell("cmake", "-B", "build", cwd=folder, fails=fails, CMAKE_PREFIX_PATH=prefix)


def test_the_fortran_beam_is_the_gaussian_one(from_tarball, tmp_path):
    """The field is exp(-r^2 / w^2 q) / q, with q = 1 + i z lambda / (pi w^2)."""
    places = {"CMAKE_PREFIX_PATH": from_tarball, "PKG_CONFIG_PATH": from_tarball / "lib/pkgconfig"}
    field = complex(*follow("A beam in Fortran", tmp_path, **places))
    q = 1 + 3000j * 632.8e-6 / (np.pi * 0.25)
    assert abs(field - np.exp(-((8 * FIRST_POINT) ** 2) / (0.25 * q)) / q) < 1e-11
    without_cmake = shell(tmp_path / "a.out", LD_LIBRARY_PATH=from_tarball / "lib")
    assert without_cmake == shell(tmp_path / "build/beam")


def test_the_heat_in_cpp_is_the_gaussian_one(moved, tmp_path):
    (heat,) = follow("Diffusion in C++", tmp_path, CMAKE_PREFIX_PATH=moved)
    assert abs(heat - np.exp(-((25 * FIRST_POINT) ** 2) / 13) / 13) < 1e-11


def test_folders_share_the_module_and_a_library_that_uses_it_can_be_exported(moved, tmp_path):
    for name in ("left", "right"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "user.f90").write_text(
            f"subroutine {name}\nuse hankel\nprint *, hankel_version()\nend\n"
        )
        (tmp_path / name / "CMakeLists.txt").write_text(
            "find_package(hankel REQUIRED)\nfind_package(hankel REQUIRED COMPONENTS fortran)\n"
            f"add_library({name} SHARED user.f90)\n"
            f"target_link_libraries({name} PUBLIC hankel::fortran)\n"
            f"install(TARGETS {name} EXPORT {name} DESTINATION lib)\n"
            f"install(EXPORT {name} DESTINATION lib)\n"
        )
    (tmp_path / "main.f90").write_text("call left\ncall right\nend\n")
    lines = (
        "add_subdirectory(left)\nadd_subdirectory(right)\n"
        "add_executable(main main.f90)\ntarget_link_libraries(main left right)\n"
    )
    configure(tmp_path, moved, lines, "Fortran")
    shell("cmake", "--build", "build", "--parallel", cwd=tmp_path)
    assert shell(tmp_path / "build/main").split() == [VERSION, VERSION]


def test_the_header_is_found_when_lib_is_reached_by_a_link(from_tarball, tmp_path):
    (tmp_path / "lib").symlink_to(from_tarball / "lib")
    lines = (
        "find_package(hankel REQUIRED)\n"
        "get_target_property(headers hankel::hankel INTERFACE_INCLUDE_DIRECTORIES)\n"
        'message(STATUS "<${headers}>")\n'
    )
    assert f"<{from_tarball}/include>" in configure(tmp_path, tmp_path, lines)


@pytest.mark.parametrize(
    ("wanted", "refusal"),
    [
        ("0.1", None),
        (f"{VERSION} EXACT", None),
        (f"0.1...{VERSION}", None),
        ("OPTIONAL_COMPONENTS fortran", None),
        ("0.1 EXACT", f"version: {VERSION}"),
        ("99", f"version: {VERSION}"),
        ("0.1...0.2", f"version: {VERSION}"),
        (f"0.1...<{VERSION}", f"version: {VERSION}"),
        ("COMPONENTS fortran", "has enabled Fortran"),
    ],
)
def test_versions_and_components(wanted, refusal, moved, tmp_path):
    lines = f'find_package(hankel {wanted} REQUIRED)\nmessage(STATUS "<${{hankel_VERSION}}>")\n'
    said = configure(tmp_path, moved, lines, fails=bool(refusal))
    assert (refusal or f"<{VERSION}>") in " ".join(said.split())
