"""--at-unit, in the command and in Python, against SciPy's J_0 and a Gaussian's transform."""

import numpy as np
import pytest
from cli.helpers import rows
from numpy.testing import assert_allclose
from scipy.special import j0

import fasthankel

UNITS = {"deg": np.radians(1), "arcmin": np.radians(1 / 60), "arcsec": np.radians(1 / 3600), 3: 3}
AT = np.array([2, 0, 0.7])


@pytest.mark.parametrize("unit", UNITS)
def test_points_are_multiplied_for_use_and_written_as_given(hankel, unit):
    omega = 1.5 / UNITS[unit]
    done = hankel("sum", "--at", "2,0,0.7", "--at-unit", unit, stdin=f"{omega:.17g} 1\n")
    assert_allclose(rows(done.stdout), np.c_[AT, j0(1.5 * AT)], rtol=1e-14)
    assert_allclose(fasthankel.bessel_sum([omega], [1], AT, at_unit=unit), j0(1.5 * AT), 1e-14)
    assert_allclose(fasthankel.BesselSum([omega], AT, at_unit=unit)([1]), j0(1.5 * AT), 1e-14)


def test_the_output_power_goes_by_the_product_at_every_order():
    r, k = np.linspace(0, 10, 2001), np.radians([30, 100])
    f = r ** np.array([[0], [2]]) * np.exp(-(r**2) / 2)
    found = fasthankel.transform(r, f, [30, 100], [0, 2], at_unit="deg", output_power=1)
    assert_allclose(found, [k, k**3] * np.exp(-(k**2) / 2), rtol=1e-9)


def test_the_abbreviation_of_at_keeps_its_meaning(hankel):
    assert hankel("sum", "--a", "0", stdin="1 5\n").stdout.split() == ["0", "5"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("transform --at-unit deg", "--at-unit needs --at"),
        ("sum --at 1 --at-unit rad", "a finite number, or deg, arcmin, arcsec"),
        ("sum --at 1 --at-unit 0", "unit of the output points must be finite and above 0"),
        ("dht --at-unit 2", "does not apply to dht"),
    ],
)
def test_wrong_usage(hankel, line, message):
    assert message in hankel(*line.split(), status=2).stderr
