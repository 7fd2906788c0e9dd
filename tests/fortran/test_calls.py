"""What calls.f90 gets through the module. Numbers come from closed forms, and strings from
hankel(3) and the command."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from recipes.page import shell
from scipy.special import j1, jn_zeros

from support import program

MODULE = program.ROOT / "src/fortran/hankel.f90"
COMPILE = f"gfortran -std=f2018 -O2 -fcheck=bounds -Wall -Wextra -pedantic -Werror '{MODULE}'"


@pytest.fixture(scope="module")
def said(tmp_path_factory):
    source = Path(__file__).with_name("calls.f90")
    command = f"{COMPILE} '{source}' $(pkg-config --libs hankel) && ./a.out"
    lines = shell(command, tmp_path_factory.mktemp("calls")).splitlines()
    return dict(map(str.strip, line.split(":", 1)) for line in lines)


def numbers(text):
    return np.array(text.split(), float)


def test_returned_strings_are_whole_and_unpadded(said):
    about = program.run("--version").stdout.split()
    versions = said["versions"].strip("<>").split(" ")
    assert len(versions) == 4 and set(versions) <= set(about)
    assert said["names"] == "<direct gap>"
    assert "NaN" in said["status"] and "size" in said["fault"]
    assert said["no fault"] == "<>"
    assert said["cure"] == "<subtract>"


def test_written_text_is_cut_or_padded(said):
    assert said["bad word"].startswith("<rule simpson: expected one of spline")
    assert int(said["its length"]) == len(said["bad word"]) - len("<>")
    assert said["bad name"] == "<there is no option 'colour'>"
    assert (said["short"], said["capacity"]) == ("<there>", "<th   >")
    assert said["explained"] == "<method>"


def test_an_optional_array_may_be_left_out(said):
    assert_allclose(numbers(said["k"]), jn_zeros(0, 3), rtol=1e-15)
    assert list(numbers(said["report"])) == [2, 1]


@pytest.mark.parametrize("way", ["discs", "by the matrix", "as complex"])
def test_columns_are_vectors(said, way):
    assert_allclose(numbers(said[way]), [0.5, j1(1), 1, 2 * j1(1)], rtol=0, atol=1e-14)


def test_a_complex_estimate_has_both_parts(said):
    of_columns, of_parts = numbers(said["estimates"]).reshape(2, 4)
    assert_allclose(of_parts, of_columns, rtol=1e-12)


@pytest.mark.parametrize("array", ["2 * kept", "kept(::2)", "not_a_target"])
def test_an_array_whose_address_might_not_last_does_not_compile(array, tmp_path):
    (tmp_path / "user.f90").write_text(
        "use hankel\nreal(c_double), target :: kept(4) = 1\nreal(c_double) :: not_a_target(4) = 1\n"
        f"print *, hankel_problem_set_array(c_null_ptr, 'at', {array}, 2_c_size_t)\nend\n"
    )
    refusal = shell(f"! gfortran -fsyntax-only '{MODULE}' user.f90 2>&1", tmp_path)
    assert "values" in refusal and "pointer" in refusal
