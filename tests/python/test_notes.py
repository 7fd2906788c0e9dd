"""A warning carries its cause and its cure as data."""

import pickle

import numpy as np
import pytest

import fasthankel
from fasthankel import HankelWarning


def warning_of(function, *arguments, **keywords):
    with pytest.warns(HankelWarning) as caught:
        function(*arguments, **keywords)
    (one,) = caught
    return one.message


def test_a_baseline_is_cured_by_passing_the_cure_back():
    r, k = np.linspace(0, 7, 141), np.array([0.5, 1, 2])
    f = 1.5 + np.exp(-(r**2))
    warning = warning_of(fasthankel.Transform(r, k), f)
    assert (warning.cause, warning.cure) == ("baseline", {"subtract": 1.5})
    assert warning.share > 0.1 and "; subtract=1.5 takes" in str(warning)
    cured = fasthankel.Transform(r, k, **warning.cure)(f)
    assert np.allclose(cured, np.exp(-(k**2) / 4) / 2, rtol=1e-5)
    assert pickle.loads(pickle.dumps(warning)).cure == warning.cure


def test_a_cure_for_one_end_keeps_the_other():
    r = np.linspace(0.01, 30, 600)
    warning = warning_of(fasthankel.Transform(r, [0.05, 0.1], tails=(0, -2)), (1 + r**2) ** -1.5)
    assert warning.cause == "slow-tail" and warning.cure["tails"][0] == 0


def test_a_cure_may_have_several_keywords():
    r = np.linspace(0, 40, 4001)
    warning = warning_of(fasthankel.QDHT(16, radius=40, resample=r), np.exp(-(r**2)))
    assert (warning.cause, list(warning.cure)) == ("steps-over", ["radius", "n"])
    plan = fasthankel.QDHT(**warning.cure, resample=r)
    assert np.allclose(plan(np.exp(-(r**2))), np.exp(-(plan.k**2) / 4) / 2, atol=1e-4)


@pytest.mark.parametrize("dim", [1, 2, 3])
@pytest.mark.parametrize(("rows", "low", "high"), [(161, 0, 4), (161, 3, 5), (1000, 1, 20)])
def test_noise_gets_a_note_unless_its_sigma_is_given(dim, rows, low, high):
    r, k = np.linspace(0, 8, rows), np.linspace(low, high, 16)
    for noise in np.random.default_rng(rows).standard_normal((20, rows)):
        f = np.exp(-(r**2)) + 1e-2 * noise
        fasthankel.transform(r, f, k, dim=dim, tails="zero", sigma=1e-2)
        with pytest.warns(HankelWarning, match="too noisy"):
            fasthankel.transform(r, f, k, dim=dim, tails="zero")
