"""program.c, built against a release, must print the same with this library as with its own."""

import os
import re
import subprocess
from pathlib import Path

import pytest

from compat import compare
from compat.releases import RELEASES
from support.program import BUILD, ROOT

SOURCE = Path(__file__).with_name("program.c")

pytestmark = pytest.mark.parametrize("release", RELEASES, ids=str)


def output(*command, libraries=""):
    environment = os.environ | {"LD_LIBRARY_PATH": str(libraries)}
    return subprocess.check_output(command, env=environment, text=True)


def build(tree, libraries, program):
    flags = ["-std=gnu99", "-Wall", "-Wextra", "-Werror", f"-I{tree}/src", f"-L{libraries}"]
    output("cc", *flags, SOURCE, "-lhankel", "-lm", "-o", program)
    return program


def results(program, libraries):
    assert f"=> {libraries}/libhankel.so" in output("ldd", program, libraries=libraries)
    return [line.split("\t") for line in output(program, libraries=libraries).splitlines()]


def assert_same(ours, theirs):
    assert [name for name, _, _ in ours] == [name for name, _, _ in theirs]
    for index, (name, bound, expected) in enumerate(theirs):
        try:
            compare.assert_same_table(ours[index][2].encode(), expected.encode(), "", float(bound))
        except AssertionError as failure:
            pytest.fail(f"line {index + 1}, {name}: {failure}")


def symbols(path):
    return set(re.findall(r"\bhankel_\w+", output("nm", "--dynamic", "--just-symbols", path)))


@pytest.fixture
def old_program(release, tmp_path):
    return build(release.tree, release.quick_build, tmp_path / "old")


def test_the_old_binary_runs_with_this_library(release, old_program):
    assert_same(results(old_program, BUILD), results(old_program, release.quick_build))


def test_the_old_source_builds_with_this_header(release, old_program, tmp_path):
    new_program = build(ROOT, BUILD, tmp_path / "new")
    assert_same(results(new_program, BUILD), results(old_program, release.quick_build))


def test_the_program_calls_every_function(release, old_program):
    assert symbols(old_program) == symbols(release.quick_build / "libhankel.so")


def test_the_header_keeps_every_name(release):
    old, new = ((tree / "src" / "hankel.h").read_text() for tree in (release.tree, ROOT))
    name = re.compile(r"\b(?:hankel|HANKEL)_\w+")
    assert set(name.findall(old)) - set(name.findall(new)) == set()
