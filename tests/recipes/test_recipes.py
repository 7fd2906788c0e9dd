"""Every recipe of docs/recipes.md, against the closed form of its model in data/generate.py."""

import re
import subprocess
import sys

import numpy as np
from numpy import exp, pi, sqrt
from numpy.testing import assert_allclose
from recipes import page, sounding
from scipy.special import gamma, gammainc, j0, j1, jn_zeros, spherical_jn

from support.program import BINARY, ROOT


def read(path):
    """The columns of a result or an input."""
    return np.loadtxt(path, encoding="utf-8").T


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


def test_beam_with_a_curved_wavefront(tmp_path):
    """The same beam, given a metre before its waist."""
    r = np.linspace(0, 6, 1201)
    q = 1 + 1j * np.array([-1000, 0, 1000, 2000]) * 632.8e-6 / (pi * 0.25)
    np.save(tmp_path / "curved.npy", np.column_stack([r, exp(-(r**2) / (0.25 * q[0])) / q[0]]))
    script = page.SECTIONS["Propagating a Gaussian beam"].split("```")[1].removeprefix("sh")
    page.shell(script.replace("data/beam.dat", "curved.npy"), tmp_path)
    table = np.loadtxt(tmp_path / "field.dat", dtype=complex)
    assert_allclose(table[:, 1:], exp(-(table[:, :1] ** 2) / (0.25 * q)) / q, rtol=0, atol=1e-8)


def test_vortex_beam(tmp_path):
    """As the Gaussian beam, with a further (r / a q)^l."""
    page.follow("A Laguerre-Gauss beam of order 1,000", tmp_path)
    table = np.loadtxt(tmp_path / "vortex.dat", dtype=complex)
    r = table[:, :1].real
    q = 1 + 1j * np.array([0, 50, 100]) * 632.8e-6 / (pi * 0.01)
    exact = exp(1000 * np.log(r / (sqrt(5) * q)) + (5 - r**2 / q) / 0.01) / q
    assert_allclose(table[:, 1:], exact, rtol=0, atol=1e-11)
    assert_allclose(r[abs(exact).argmax(axis=0), 0][[0, 2]], [2.2, 5.0], atol=0.05)
    assert round(r[0, 0], 1) == 1.8


def structure(q):
    """The transforms of a Gaussian, and of a thin shell blurred by one."""
    hole = (2 * pi * 1.5**2) ** 1.5 * exp(-((1.5 * q) ** 2) / 2)
    shell = (
        4 * pi * 3.7**2 * sqrt(2 * pi) * 0.4 * exp(-((0.4 * q) ** 2) / 2) * np.sinc(3.7 * q / pi)
    )
    return 1 + 0.02 * (shell - hole)


def test_structure_factor(tmp_path):
    page.follow("From g(r) to S(Q), and back", tmp_path)
    q, s = read(tmp_path / "structure.dat")
    assert_allclose(s, structure(q), rtol=0, atol=1e-6)
    r, g = read(tmp_path / "g.dat")
    shell = 3.7 / np.maximum(r, 1) * exp(-((r - 3.7) ** 2) / 0.32)  # under 1e-9 below r = 1
    assert_allclose(g, 1 - exp(-(r**2) / 4.5) + shell, rtol=0, atol=1e-5)


def test_a_cut_structure_factor(tmp_path):
    """Against Gauss-Legendre quadrature of the closed form, with Lorch's window."""
    page.follow("An S(Q) that is cut at Q_max", tmp_path)
    r, g = read(tmp_path / "cut.dat")
    x, weights = np.polynomial.legendre.leggauss(100)
    q = 3.01 * (1 + x)
    terms = 3.01 * weights * (structure(q) - 1) * np.sinc(q / 6.02) * q**2 / (2 * pi**2)
    assert_allclose(g, 1 + 50 * np.sinc(np.outer(r, q) / pi) @ terms, rtol=0, atol=1e-5)


def test_distances(tmp_path):
    """The deviations are held to those of the trapezoid rule, and the errors to the deviations."""
    page.follow("From a scattering curve with error bars to p(r)", tmp_path, "cannot settle")
    r, p, deviation = read(tmp_path / "distances.dat")
    exact = 100 * (3 / (16 * pi)) ** 1.5 * r**2 * exp(-3 * r**2 / 16)
    assert np.all(abs(p - exact) <= 3 * deviation)
    q, _, sigma = read(ROOT / "data" / "scattering.dat")
    weights = np.outer(r**2, q**2) * np.sinc(np.outer(r, q) / pi) * (q[1] - q[0]) / (2 * pi**2)
    weights[:, [0, -1]] /= 2
    assert_allclose(deviation, np.linalg.norm(weights * sigma, axis=1), rtol=0.02)


def correlation(r):
    """The smooth part of P is an exponential's transform, the rest a Gaussian shell's."""
    smooth = 25000 / (8 * pi * 12**3) * exp(-r / 12)
    return smooth + 3800 / (4 * pi * r * 105 * sqrt(2 * pi) * 8) * exp(-((r - 105) ** 2) / 128)


def test_correlation_function(tmp_path):
    page.follow("From a power spectrum to a correlation function, and back", tmp_path)
    r, xi = read(tmp_path / "xi.dat")
    assert_allclose(xi, correlation(r), rtol=1e-9, atol=1e-11)
    k, power = read(tmp_path / "power.dat")
    assert_allclose(power, spectrum(k), rtol=1e-5)


def test_the_round_trip_keeps_a_spectrum_that_rises_as_k(tmp_path):
    """Its xi falls only as r^-4, so the least k needs all of the first --at."""

    def power(k):
        return k / (1 + (k / 0.02) ** 2) ** 2

    k = np.logspace(-4, 0.4, 500)
    np.savetxt(tmp_path / "own.dat", np.c_[k, power(k)])
    section = page.SECTIONS["From a power spectrum to a correlation function, and back"]
    script = "".join(re.findall(r"^```sh\n(.*?)^```", section, re.M | re.S))
    page.shell(script.replace("data/spectrum.dat", "--quiet own.dat"), tmp_path)
    k, found = read(tmp_path / "power.dat")
    assert k[0] == 0.001
    assert_allclose(found, power(k), rtol=1e-5)


def test_multipoles(tmp_path):
    """They follow from xi and its means within s, weighted by s^2 and s^4."""
    page.follow("The multipoles of a correlation function", tmp_path)
    s, *found = read(tmp_path / "multipoles.dat")
    x, b = s / 12, 0.5
    xi, mean, second = exp(-x), 6 * gammainc(3, x) / x**3, 120 * gammainc(5, x) / x**5
    exact = [
        (1 + 2 * b / 3 + b**2 / 5) * xi,
        (4 * b / 3 + 4 * b**2 / 7) * (xi - mean),
        8 * b**2 / 35 * (xi + 2.5 * mean - 3.5 * second),
    ]
    assert_allclose(found, 25000 / (8 * pi * 12**3) * s**2 * np.array(exact), rtol=0, atol=1e-8)


def test_shear(tmp_path):
    """xi_- is xi_+ plus the integral of xi_+(t) (4 t / x^2 - 12 t^3 / x^4) from 0 to x."""
    page.follow("Shear correlations from an angular spectrum", tmp_path)
    theta, *found = read(tmp_path / "shear.dat")
    x, peak = 200 * np.radians(theta / 60), 1e-8 * 200**2 / (2 * pi)
    minus = exp(-x) + 4 * gammainc(2, x) / x**2 - 72 * gammainc(4, x) / x**4
    assert_allclose(found, [peak * exp(-x), peak * minus], rtol=1e-9)
    edges = np.geomspace(2.5, 250, 21)
    x = 200 * np.radians(edges / 60)
    theta, binned = read(tmp_path / "binned.dat")
    assert_allclose(theta, 2 / 3 * np.diff(edges**3) / np.diff(edges**2), rtol=1e-14)
    assert_allclose(
        binned, -2 * peak * np.diff((1 + x) * exp(-x)) / np.diff(x * x), 0, 1e-12 * peak
    )


def test_layered_earth(tmp_path):
    """The sum over the source's images, 20 m apart."""
    page.follow("The response of a layered earth", tmp_path)
    s, resistivity = read(tmp_path / "sounding.dat")
    n, reflection = np.arange(1, 300)[:, None], (10 - 100) / (10 + 100)
    images = (reflection**n / (1 + (20 * n / s) ** 2) ** 1.5).sum(axis=0)
    assert_allclose(resistivity, 100 * (1 + 2 * images), rtol=1e-8)


def test_electromagnetic_sounding(tmp_path):
    page.follow("An electromagnetic sounding", tmp_path)
    found, offsets = np.load(tmp_path / "sounding.npz"), np.geomspace(10, 300, 50)
    field = sounding.field(1j * np.geomspace(1e-2, 1e9, 111), offsets)
    assert sounding.error(found["field"], field) < 1e-4
    decay = sounding.decay(np.geomspace(1e-5, 1e-2, 31), offsets)
    assert sounding.error(found["decay"], decay) < 1e-4


def test_coulomb_tail(tmp_path):
    """The potential is that of a Gaussian charge. The estimate is no bound at each point."""
    page.follow("A potential with a Coulomb tail", tmp_path)
    q, form, estimate = read(tmp_path / "form.dat")
    exact = -16 * pi * exp(-(q**2) / 4)
    assert_allclose(form, exact, rtol=0, atol=1e-8)
    assert abs(form - exact).max() <= estimate.max() < 1e-7


def spectrum(k):
    acoustic = 3800 * exp(-((8 * k) ** 2) / 2) * np.sinc(105 * k / pi)
    return 25000 / (1 + (12 * k) ** 2) ** 2 + acoustic


def gauss_panels(edges):
    x, weights = np.polynomial.legendre.leggauss(20)
    half = np.diff(edges)[:, None] / 2
    return (edges[:-1, None] + half * (1 + x)).ravel(), (half * weights).ravel()


def test_variance(tmp_path):
    printed = page.follow("The variance in spheres", tmp_path)
    radii, sigma = np.array(re.findall(r"σ\((\d+)\) = (\S+)", printed), float).T
    k, weights = gauss_panels(np.arange(0, 50, 0.05))
    z = np.outer(radii, k)
    variance = (3 * spherical_jn(1, z) / z) ** 2 @ (weights * spectrum(k) * k * k) / (2 * pi**2)
    assert_allclose(sigma, sqrt(variance), rtol=0, atol=6e-7)


def test_angular_spectrum(tmp_path):
    """Bessel's equation gives the second derivative. The recipe's sum over k has three digits."""
    page.follow("An angular spectrum without Limber's approximation", tmp_path)
    k, k_weights = gauss_panels(np.linspace(0, 0.12, 13))
    chi, weights = gauss_panels(np.linspace(400, 1600, 9))
    weights *= exp(-(((chi - 1000) / 100) ** 2) / 2) / (100 * sqrt(2 * pi))
    z = np.outer(k, chi)
    for ell, found in zip([2, 10, 42], np.load(tmp_path / "angular.npy"), strict=True):
        j = spherical_jn(ell, z)
        second = (ell * (ell + 1) / z**2 - 1) * j - 2 / z * spherical_jn(ell, z, derivative=True)
        delta = (1.5 * j - 0.7 * second) @ weights
        assert_allclose(found, 2 / pi * delta**2 @ (k_weights * spectrum(k) * k * k), rtol=1e-3)


def test_loop(tmp_path):
    page.follow("A loop's field over a layered earth", tmp_path)
    offset, real, imaginary = read(tmp_path / "loop.dat")[:, ::5]
    x, weights = gauss_panels(np.r_[np.linspace(0, 0.1, 10), np.arange(0.2, 12, 0.1)])
    top, below = (sqrt(x * x + 4e-7j * pi * 2e4 * pi * sigma) for sigma in (0.01, 0.3))
    upper, lower = (x - top) / (x + top), (top - below) / (top + below) * exp(-40 * top)
    kernel = (upper + lower) / (1 + upper * lower) * exp(-2 * x)
    field = 25 * j0(np.outer(offset, x)) @ (weights * kernel * j1(50 * x) * x)
    assert_allclose(real + 1j * imaginary, field, rtol=0, atol=1e-9 * abs(field).max())


def test_structure_function(tmp_path):
    page.follow("A structure function", tmp_path)
    r, found = read(tmp_path / "phase.dat")
    factor = -4 * pi * 0.4898 * 2 ** (-8 / 3) * gamma(-5 / 6) / gamma(11 / 6)
    assert round(factor, 2) == 6.88
    assert_allclose(found, factor * (r / 0.1) ** (5 / 3), rtol=1e-9)


def test_the_examples_of_the_readme(tmp_path):
    """They print no note."""
    readme = (ROOT / "README.md").read_text(encoding="utf-8")
    blocks = re.findall(r"(?:^    .*\n)+", readme, re.M)
    script = "".join(block for block in blocks if not block.lstrip().startswith("make"))
    assert "./hankel dht -e 1e-12 data/in.dat" in script
    (tmp_path / "hankel").symlink_to(BINARY)
    page.shell(script, tmp_path)
    r, weighted = read(tmp_path / "xi.dat")
    assert_allclose(weighted, r**2 * correlation(r), rtol=0, atol=1e-7)
    assert (tmp_path / "xi.png").read_bytes().startswith(b"\x89PNG")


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
        assert_allclose(read(ROOT / "data" / path.name), read(path), 1e-10, 1e-15)
