"""Each row of the table in docs/conventions.md, against the library that it names."""

import io

import mcfit
import numpy as np
import pyhank
import pytest
import scipy.fft
from hankel import HankelTransform, SymmetricFourierTransform
from numpy.testing import assert_allclose
from recipes import page
from recipes.arrays import call, call_on_table
from scipy.special import jv

GSL_PROGRAM = r"""
#include <gsl/gsl_dht.h>
#include <stdio.h>
int main(void)
{
    double f[5] = {1, -2, 3, 0.5, 4}, out[5];
    gsl_dht *t = gsl_dht_new(5, 1.0, 2.5);
    gsl_dht_apply(t, f, out);
    for (int n = 0; n < 5; n++)
        printf("%.17g %.17g %.17g %.17g\n", gsl_dht_x_sample(t, n), gsl_dht_k_sample(t, n), f[n],
               out[n]);
}
"""


def test_gsl(tmp_path):
    (tmp_path / "peer.c").write_text(GSL_PROGRAM)
    printed = page.shell("cc peer.c $(pkg-config --cflags --libs gsl) && ./a.out", tmp_path)
    r, k, f, theirs = np.loadtxt(io.StringIO(printed)).T
    task, *options = page.equivalent("gsl_dht_new", V=1, R=2.5)
    assert_allclose(call(task, *options, data=f), theirs, rtol=0, atol=1e-13)
    assert_allclose(call("grid", "-N", 5, *options).T, [r, k], rtol=1e-14)


def test_the_example_in_the_tests_of_gsl(hankel):
    printed = hankel("qdht", "--order", 1, stdin="1 2 3").stdout
    expected = [0.375254649407520, -0.133507872695560, 0.044679925143840]
    assert_allclose(np.loadtxt(io.StringIO(printed)), expected, rtol=0, atol=2e-15)


@pytest.mark.parametrize(("order", "size"), [(0, 16), (1, 127), (4, 256)])
def test_pyhank(order, size):
    peer = pyhank.HankelTransform(order=order, max_radius=3.0, n_points=size)
    task, *options = page.equivalent("max_radius", V=order, R=3)
    f = np.random.default_rng(size).normal(size=(size, 2)) @ [1, 1j]
    theirs = peer.qdht(f)
    assert_allclose(call(task, *options, data=f), theirs, rtol=0, atol=1e-11 * abs(theirs).max())
    assert_allclose(call("grid", "-N", size, *options).T, [peer.r, peer.v], rtol=1e-13)
    assert_allclose(call("grid", "-N", size, *options[:-2])[:, 1], peer.kr, rtol=1e-13)


def test_the_inverse_of_pyhank_is_nearly_ours():
    peer = pyhank.HankelTransform(order=0, max_radius=1.0, n_points=16)
    ours = call("iqdht", "--convention", "cycles", data=peer.qdht(np.eye(16)[-1]))
    assert_allclose(ours, np.eye(16)[-1], rtol=0, atol=1e-14)
    assert 1e-8 < abs(peer.iqdht(peer.qdht(ours)) - ours).max() < 2.4e-7


def test_the_example_of_hankel_jl():
    """The result that its documentation prints for QDHT{0, 1}(1e-2, 8)."""
    task, *options = page.equivalent("QDHT{", V=0, R=1e-2, D=2)
    r = call("grid", "-N", 8, *options)[:, 0]
    theirs = [4.326937831591551e-6, 2.3341589529175126e-6, 7.689558743828849e-7]
    assert_allclose(call(task, *options, data=np.exp(-(r**2) / 1e-5))[:3], theirs, rtol=1e-13)


@pytest.mark.parametrize("dimension", [3, 4])
def test_the_formula_of_hankel_jl(dimension):
    """Its matrix has entries j_1(a_m a_n / S) / j_2(a_n)^2, in hyperspherical Bessel functions."""
    task, *options = page.equivalent("QDHT{", V=1, R=2, D=dimension)
    excess = dimension / 2 - 1
    *roots, edge = call("roots", "-N", 9, "--order", 1 + excess)
    z, roots = np.outer(roots, roots) / edge, np.array(roots)
    matrix = jv(1 + excess, z) / z**excess / (jv(2 + excess, roots) / roots**excess) ** 2
    theirs = 2 * (2 / edge) ** dimension * matrix
    assert_allclose(call(task, *options, data=np.eye(8)), theirs, rtol=0, atol=1e-14)


def profile(r):
    return r**2 * np.exp(-(r**2))


RADII = np.linspace(0, 8, 2001)
FREQUENCIES = np.array([0.5, 1.0, 2.5])


def test_hankel_package():
    theirs = HankelTransform(2, 3000, 0.001).transform(profile, FREQUENCIES, ret_err=False)
    arguments = page.equivalent("HankelTransform(V)", V=2)
    ours = call_on_table(*arguments, r=RADII, f=profile(RADII), at=FREQUENCIES)
    assert_allclose(ours, theirs, rtol=0, atol=1e-8)


@pytest.mark.parametrize("dimension", [2, 3])
def test_hankel_package_in_more_dimensions(dimension):
    peer = SymmetricFourierTransform(dimension, N=3000, h=0.001)
    theirs = peer.transform(profile, FREQUENCIES, ret_err=False)
    arguments = page.equivalent("SymmetricFourierTransform", D=dimension)
    ours = call_on_table(*arguments, r=RADII, f=profile(RADII), at=FREQUENCIES)
    assert_allclose(ours, theirs, rtol=0, atol=1e-8)


def test_scipy_fht():
    """With no offset, its k are the reciprocals of its r."""
    r = np.geomspace(1e-7, 1e7, 4096)
    theirs = scipy.fft.fht(profile(r), np.log(r[1] / r[0]), 1.5)
    k = 1 / r[::-1]
    ours = call_on_table(*page.equivalent("dln", V=1.5), r=r, f=profile(r), at=k[::16])
    assert_allclose(ours, theirs[::16], rtol=0, atol=1e-8)


@pytest.mark.parametrize(
    ("name", "keyword", "sign"),
    [("Hankel", "nu", 1), ("SphericalBessel", "nu", 1), ("P2xi", "l", -1), ("xi2P", "l", -1)],
)
@pytest.mark.parametrize("order", [0, 2])
def test_mcfit(name, keyword, sign, order):
    """Each fits a tail's exponent in its own way, so the table runs until that is plain. `sign` is
    that of order 2."""
    x = np.geomspace(1e-4, 1e3, 1024)
    f = x**order / (1 + x**2) ** (1.75 + order / 2)
    peer = getattr(mcfit, name)(x, N=8192, lowring=True, **{keyword: order})
    y, theirs = peer(f, extrap=True)
    inner = (y > 0.1) & (y < 10)
    arguments = page.equivalent(f"`{name}({'x, nu=V)' if keyword == 'nu' else ''}", V=order)
    ours = sign ** (order // 2) * call_on_table(*arguments, r=x, f=f, at=y[inner])
    assert_allclose(ours, theirs[inner], rtol=0, atol=1e-9 * abs(ours).max())


@pytest.mark.parametrize(
    ("name", "row", "keywords"),
    [
        ("TophatVar", "`TophatVar(", {}),
        ("GaussVar", "`GaussVar(", {}),
        ("DoubleBessel", "`DoubleBessel(", {"alpha": 0.7, "nu1": 2, "nu2": 1}),
        ("Hankel", "deriv=1", {"nu": 2, "deriv": 1, "q": 0.5}),
    ],
)
def test_mcfits_other_kernels(name, row, keywords):
    x = np.geomspace(1e-4, 1e3, 512)
    f = x / (1 + x**2) ** 2.25
    y, theirs = getattr(mcfit, name)(x, N=4096, lowring=True, **keywords)(f, extrap=True)
    inner = (y > 0.1) & (y < 10)
    ours = call_on_table(*page.equivalent(row, V=2, N=1, X=0.7), r=x, f=f, at=y[inner])
    assert_allclose(ours, theirs[inner], rtol=0, atol=1e-8 * abs(ours).max())


def test_mcfit_without_extrapolation():
    x = np.geomspace(1e-4, 1e2, 1024)
    f = 1 / (1 + x**2) ** 2
    y, theirs = mcfit.Hankel(x, N=8192, lowring=True)(f, extrap=False)
    inner = (y > 0.1) & (y < 1)
    ours = call_on_table("transform", "--rule", "log", "--tails", "zero", r=x, f=f, at=y[inner])
    assert_allclose(ours, theirs[inner], rtol=0, atol=1e-9)


@pytest.mark.parametrize("order", [0, 1])
def test_digital_filters(order):
    """Lipschitz's integral, of exp(-lambda) J_v(lambda r)."""
    wavenumber, r = np.geomspace(1e-9, 1e3, 241), np.geomspace(0.01, 100, 9)
    arguments = page.equivalent("digital filter", V=order)
    ours = call_on_table(*arguments, r=wavenumber, f=np.exp(-wavenumber), at=r)
    distance = np.hypot(1, r)
    assert_allclose(ours, (r / (distance + 1)) ** order / distance, rtol=1e-10)
