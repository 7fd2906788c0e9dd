"""Every recipe of docs/recipes.md, against the closed form of its model in data/generate.py."""

import re
import subprocess
import sys

import numpy as np
from numpy import exp, pi, sqrt
from numpy.testing import assert_allclose
from recipes import page
from scipy.special import j1, jn_zeros

from support.program import ROOT


def test_airy_pattern(tmp_path):
    page.follow("An aperture's Airy pattern", tmp_path)
    rho, field = np.loadtxt(tmp_path / "airy.dat").T
    assert_allclose(field, [pi / 4, *(j1(pi * rho[1:]) / (2 * rho[1:]))], rtol=0, atol=1e-14)


def test_gaussian_beam(tmp_path):
    """The field is exp(-r^2 / w^2 q) / q, with q = 1 + i z / z_R and z_R = pi w^2 / lambda."""
    page.follow("Propagating a Gaussian beam", tmp_path)
    table = np.loadtxt(tmp_path / "field.dat", dtype=complex)
    q = 1 + 1j * np.array([0, 1000, 2000, 3000]) * 632.8e-6 / (pi * 0.25)
    assert_allclose(table[:, 1:], exp(-(table[:, :1] ** 2) / (0.25 * q)) / q, rtol=0, atol=1e-8)


def test_correlation_function(tmp_path):
    """The smooth part of P is an exponential's transform, the rest a Gaussian shell's."""
    page.follow("A correlation function from a power spectrum", tmp_path)
    r, xi = np.loadtxt(tmp_path / "xi.dat").T
    smooth = 25000 / (8 * pi * 12**3) * exp(-r / 12)
    shell = 3800 / (4 * pi * r * 105 * sqrt(2 * pi) * 8) * exp(-((r - 105) ** 2) / 128)
    assert_allclose(r**2 * xi, r**2 * (smooth + shell), rtol=0, atol=0.01)


def test_structure_factor(tmp_path):
    """The transforms of a Gaussian, and of a thin shell blurred by one."""
    page.follow("From g(r) to S(Q)", tmp_path)
    q, s = np.loadtxt(tmp_path / "structure.dat").T
    hole = (2 * pi * 1.5**2) ** 1.5 * exp(-((1.5 * q) ** 2) / 2)
    shell = (
        4 * pi * 3.7**2 * sqrt(2 * pi) * 0.4 * exp(-((0.4 * q) ** 2) / 2) * np.sinc(3.7 * q / pi)
    )
    assert_allclose(s, 1 + 0.02 * (shell - hole), rtol=0, atol=1e-6)


def test_numpy(tmp_path):
    """The script compares with the closed form itself."""
    assert page.follow("From NumPy", tmp_path).endswith("True\n")


def test_c(tmp_path):
    k, value, _ = map(float, re.findall(r"\d\.\d+", page.follow("From C", tmp_path)))
    exact_k = jn_zeros(0, 5)[4] / 12
    assert abs(k - exact_k) < 1e-6
    assert abs(value - exp(-(exact_k**2) / 2)) < 1e-12


def test_no_recipe_is_left_out():
    tests = (ROOT / "tests" / "recipes" / "test_recipes.py").read_text(encoding="utf-8")
    for title, section in page.SECTIONS.items():
        assert "```" not in section or f'page.follow("{title}"' in tests


def test_inputs_are_what_their_generator_writes(tmp_path):
    subprocess.run([sys.executable, ROOT / "data" / "generate.py", tmp_path], check=True)
    written = list(tmp_path.iterdir())
    assert written
    for path in written:
        assert_allclose(np.loadtxt(ROOT / "data" / path.name), np.loadtxt(path), 1e-10, 1e-15)
