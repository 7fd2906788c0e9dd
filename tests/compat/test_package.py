"""A Python program must print the same with this fasthankel as with a release's, and so must the
plans that the release pickled."""

import os
import re
import subprocess
import sys

import pytest

from compat import compare
from compat.releases import RELEASES
from support.program import BUILD, TIMEOUT_SECONDS

each_program = pytest.mark.parametrize(
    ("release", "program"),
    [
        pytest.param(release, program, id=f"{release}-{program.name}")
        for release in RELEASES
        for program in release.programs(".py")
    ],
)


def output(build, *arguments):
    """Of Python, with the package of that build folder."""
    assert (build / "python" / "fasthankel").is_dir()
    environment = os.environ | {"PYTHONPATH": str(build / "python")}
    command = [sys.executable, *arguments]
    return subprocess.check_output(command, env=environment, text=True, timeout=TIMEOUT_SECONDS)


@each_program
def test_the_program_prints_what_it_did(release, program):
    compare.assert_same_results(output(BUILD, program), output(release.quick_build, program))


@each_program
def test_pickled_plans_do_what_they_did(release, program, tmp_path):
    expected = output(release.quick_build, program, "save", tmp_path / "plans")
    compare.assert_same_results(output(BUILD, program, "load", tmp_path / "plans"), expected)


def test_the_programs_use_every_name():
    newest = RELEASES[-1]
    names = output(newest.quick_build, "-c", "import fasthankel; print(*fasthankel.__all__)")
    sources = "".join(program.read_text() for program in newest.programs(".py"))
    assert set(re.findall(r"fasthankel\.(\w+)", sources)) >= set(names.split())
