"""A C program, built against a release, must print the same with this library as with its own."""

import os
import re
import subprocess

import pytest

from compat import compare
from compat.releases import RELEASES
from support.program import BUILD, ROOT

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=str, scope="module")


def output(*command, libraries=""):
    environment = os.environ | {"LD_LIBRARY_PATH": str(libraries)}
    return subprocess.check_output(command, env=environment, text=True)


def build(sources, tree, libraries, folder):
    flags = ["-std=gnu99", "-Wall", "-Wextra", "-Werror", f"-I{tree}/src", f"-L{libraries}"]
    for source in sources:
        output("cc", *flags, source, "-lhankel", "-lm", "-o", folder / source.stem)
    return [folder / source.stem for source in sources]


def results(programs, libraries):
    for program in programs:
        assert f"=> {libraries}/libhankel.so" in output("ldd", program, libraries=libraries)
    return "".join(output(program, libraries=libraries) for program in programs)


def symbols(*paths):
    return set(re.findall(r"\bhankel_\w+", output("nm", "--dynamic", "--just-symbols", *paths)))


@pytest.fixture(scope="module")
def old_programs(release, tmp_path_factory):
    folder = tmp_path_factory.mktemp("old")
    return build(release.programs(".c"), release.tree, release.quick_build, folder)


@pytest.fixture(scope="module")
def expected(release, old_programs):
    return results(old_programs, release.quick_build)


def test_the_old_binaries_run_with_this_library(old_programs, expected):
    compare.assert_same_results(results(old_programs, BUILD), expected)


def test_the_old_sources_build_with_this_header(release, expected, tmp_path):
    new_programs = build(release.programs(".c"), ROOT, BUILD, tmp_path)
    compare.assert_same_results(results(new_programs, BUILD), expected)


def test_the_programs_call_every_function(release, old_programs):
    assert symbols(*old_programs) == symbols(release.quick_build / "libhankel.so")


def test_the_programs_use_every_field(release):
    header = re.sub(r"/\*.*?\*/", "", (release.tree / "src" / "hankel.h").read_text(), flags=re.S)
    structs = " ".join(re.findall(r"struct \w+ \{(.*?)\}", header, re.S))
    fields = set(re.findall(r"(\w+)(?:\[\d+\])?[,;]", structs))
    sources = "".join(source.read_text() for source in release.programs(".c"))
    # HANKEL_PROBLEM_INIT sets that one.
    assert fields - set(re.findall(r"(?:->|\.)(\w+)", sources)) == {"struct_size"}


def test_the_header_keeps_every_name(release):
    old, new = ((tree / "src" / "hankel.h").read_text() for tree in (release.tree, ROOT))
    name = re.compile(r"\b(?:hankel|HANKEL)_\w+")
    assert set(name.findall(old)) - set(name.findall(new)) == set()
