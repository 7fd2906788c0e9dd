"""Logarithmic tables with --tails power and no other setting, against closed forms."""

import numpy as np
import pytest
from scipy import special

from table.command import listed, transform

PAIRS = {
    "(1+r^2)^-1.5": (0, lambda r: (1 + r * r) ** -1.5, lambda k: np.exp(-k), 10),
    "1/(1+r^2)": (0, lambda r: 1 / (1 + r * r), special.k0, 10),
    "exp(-r)": (0, lambda r: np.exp(-r), lambda k: (1 + k * k) ** -1.5, 100),
    "1/r": (0, lambda r: 1 / r, lambda k: 1 / k, 1e3),
    "r": (0, lambda r: r, lambda k: -(k**-3), 1e3),
    "1 at order 1": (1, np.ones_like, lambda k: k**-2, 1e3),
}
FIRST = PAIRS["(1+r^2)^-1.5"][1]


@pytest.mark.parametrize("name", PAIRS)
def test_twenty_rows_a_decade_give_ten_digits(name):
    order, f, exact, last = PAIRS[name]
    r = np.logspace(-6, 6, 241)
    found = transform(r, f(r), "--tails", "power", "--order", order, "--at", f"log:1e-3:{last}:997")
    assert np.abs(found.value / exact(found.k) - 1).max() <= 1e-10
    assert found.notes == []


def test_sixty_rows():
    r = np.logspace(-3, 3, 60, endpoint=False)
    on_rows = transform(r, FIRST(r), "--tails", "power", "--at", listed(1 / r[20:]))
    assert on_rows.k.max() == pytest.approx(10)
    assert np.abs(on_rows.value * np.exp(on_rows.k) - 1).max() <= 2e-7
    between = transform(r, FIRST(r), "--tails", "power", "--at", f"log:{1 / r[-1]}:10:997")
    assert np.abs(between.value * np.exp(between.k) - 1).max() <= 2e-6


def six_digits(values):
    return np.array([float(f"{value:.5e}") for value in values])


def uneven(gaps):
    r = 10 ** (-6 + 12 * np.r_[0, np.cumsum(gaps)] / gaps.sum())
    return r, FIRST(r)


IMPERFECT = {
    "six digits": [six_digits(column) for column in uneven(np.ones(480))],
    "spacing in waves": uneven(2 + np.sin(np.arange(480) / 20)),
    "spacing at random": uneven(np.random.default_rng(1).uniform(1, 3, 480)),
}


@pytest.mark.parametrize("name", IMPERFECT)
def test_imperfect_rows(name):
    found = transform(*IMPERFECT[name], "--tails", "power", "--at", "log:1e-3:10:199")
    assert np.abs(found.value - np.exp(-found.k)).max() <= 1e-6
