"""Runs docs/bessel-grid.md, and holds what its recipes compute to independent values. Also the
table of other libraries' helpers for that grid."""

import doctest
import math
import re
import warnings

import numpy as np
import pyhank
import pytest
from numpy.testing import assert_allclose
from recipes import page
from scipy.special import j0, j1, jn_zeros, jv

import fasthankel
from support.program import ROOT

PAGE = (ROOT / "docs" / "bessel-grid.md").read_text(encoding="utf-8")
SECTIONS = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", PAGE, re.M | re.S))


def follow(title):
    """Runs a section's examples, which must print what it shows. Returns their variables."""
    text = re.sub(r"^```.*$", "", SECTIONS[title], flags=re.M)
    test = doctest.DocTestParser().get_doctest(
        text, {"np": np, "fasthankel": fasthankel}, title, None, 0
    )
    with warnings.catch_warnings():
        warnings.simplefilter("error", fasthankel.HankelWarning)
        found = doctest.DocTestRunner().run(test, clear_globs=False)
    assert found.attempted > 4 and found.failed == 0
    return test.globs


@pytest.mark.parametrize("title", ["Weights", "The series"])
def test_the_commands(title, tmp_path):
    """They show 1/2, and -r exp(-r^2 / 2)."""
    script, shown = re.findall(r"^```\w+\n(.*?)^```$", SECTIONS[title], re.M | re.S)
    assert page.shell(script, tmp_path) == shown


def test_the_beam():
    """On the axis the field is 1 / (1 + i z / z_R), with z_R = pi w^2 / lambda."""
    found = follow("A beam, its power and its axis")
    assert_allclose(found["power"], np.pi / 8, rtol=1e-13)
    exact = 1 / (1 + 1j * found["z"].ravel() * 633e-6 / (np.pi * 0.25))
    assert_allclose(found["on_axis"], exact, rtol=1e-13)


def test_the_heat():
    """The spot is far from the wall, so Dini's series has its transform over the whole plane."""
    found = follow("Heat behind an insulated wall")
    k = np.r_[0, jn_zeros(1, 30)]
    terms = 100 * 0.15**2 * np.exp(-((0.15 * k) ** 2) / 4 - 0.1 * k**2) / j0(k) ** 2
    assert_allclose(found["temperature"], terms @ j0(np.outer(k, found["plan"].r)), rtol=1e-11)
    assert_allclose(found["flux"], [terms @ (k * j1(k / 2)), 0], rtol=0, atol=1e-11)


def test_the_liquid():
    """The same equations, on Gauss-Legendre nodes in r and in k."""
    found = follow("A liquid in two dimensions")
    x, weights = np.polynomial.legendre.leggauss(300)
    r, weights = 8 * (x + 1), 64 * (x + 1) * weights
    matrix, gamma = j0(np.outer(r, r)) * weights, 0 * r
    for _ in range(200):
        c = np.exp(gamma - 2 * np.exp(-(r**2))) - 1 - gamma
        direct = 2 * np.pi * matrix @ c
        gamma += 0.3 * (matrix @ (0.5 * direct**2 / (1 - 0.5 * direct)) / (2 * np.pi) - gamma)
    exact = 1 / (1 - np.pi * j0(np.outer([0, 3], r)) @ (weights * c))
    assert_allclose(found["structure"], exact, rtol=1e-9)


def test_the_azimuthal_modes():
    """The page holds them to the Laguerre-Gauss beams."""
    found = follow("Three azimuthal modes on one grid")
    assert np.linalg.cond(found["to_field"]).max() < 30


# ---- The helpers of other libraries, in docs/conventions.md


def ours(helper, **values):
    """Evaluates what the table gives for the row that holds `helper`."""
    (row,) = [
        line for line in page.CONVENTIONS.splitlines() if f"`{helper}`" in line and "|" in line
    ]
    return eval(row.split("|")[3].strip(" `"), {"np": np, "QDHT": fasthankel.QDHT}, values)


def test_the_helpers_of_pyhank():
    r, k = np.linspace(0, 10, 64), np.linspace(0, 19, 64)
    peer = pyhank.HankelTransform(order=0, radial_grid=r)
    resampled = ours("pyhank.qdht(r, f)", N=64, R=10, V=0, r=r, f=np.exp(-(r**2)))
    assert_allclose(resampled, peer.qdht(peer.to_transform_r(np.exp(-(r**2)))), atol=1e-13)
    assert_allclose(resampled, pyhank.qdht(r, np.exp(-(r**2)))[1], atol=1e-13)

    plan = fasthankel.QDHT(64, 10, convention="cycles")
    f = np.exp(-(plan.r**2))
    series = ours("to_original_r(iqdht(F))", plan=plan, F=plan(f), r=r)
    assert_allclose(series, np.exp(-(r**2)), rtol=0, atol=1e-14)
    assert 1.5e-3 < abs(peer.to_original_r(peer.iqdht(plan(f))) - series).max() < 2.5e-3

    peer = pyhank.HankelTransform(order=0, k_grid=k)
    plan = fasthankel.QDHT(64, peer.max_radius, convention="cycles")
    f = np.exp(-(plan.r**2))
    series = ours("to_original_k(qdht(f))", plan=plan, f=f, k=k)
    assert_allclose(series, np.pi * np.exp(-(k**2) / 4), rtol=0, atol=1e-14)
    assert_allclose(series, peer.to_original_k(peer.qdht(f)), rtol=0, atol=0.01)  # its spline


@pytest.mark.parametrize("dim", [2, 3])
def test_the_helpers_of_hankel_jl(dim):
    """Its weights are 2 / (X^D K_1(j_n)^2), where X ends the other grid and K_1 is the kernel of
    order 1. It takes the axis from an integral in k, and oversamples by padding F with zeros."""
    alpha = dim / 2 - 1
    *roots, edge = fasthankel.roots(alpha, 65)
    weights = 2 * (np.array(roots) ** alpha / jv(alpha + 1, roots)) ** 2
    plan, finer = (fasthankel.QDHT(size, 10, dim=dim) for size in (64, 256))
    f = np.exp(-(plan.r**2))
    values = {"plan": plan, "f": f, "F": plan(f)}
    assert_allclose(ours("integrateR(f, Q)", **values), weights @ f / (edge / 10) ** dim, 1e-13)
    in_k = weights @ plan(f) / 10**dim
    assert_allclose(ours("integrateK(F, Q)", **values), in_k, 1e-13)
    axis = in_k / (2**alpha * math.gamma(alpha + 1))
    assert_allclose(ours("onaxis(F, Q)", **values), axis, 1e-13)
    symmetric = ours("symmetric(f, Q)", **values, x=np.r_[-plan.r[::-1], 0, plan.r])
    assert_allclose(symmetric, np.r_[f[::-1], axis, f], rtol=0, atol=1e-13)
    if dim == 2:
        padded = finer.inverse(np.pad(plan(f), (0, 192)))
        found = ours("oversample(f, Q, factor=4)", **values, N=64, R=10, V=0)
        assert_allclose(found, padded, rtol=0, atol=1e-13)
