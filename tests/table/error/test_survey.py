"""The promises of docs/tables.md on notes and estimates, over its survey of closed forms."""

import numpy as np
import pytest
from scipy import integrate, special

import fasthankel
from support import program
from table import families, field, functions, survey


def test_notes_and_estimates_over_the_survey():
    tables = survey.tables(1)
    assert len(tables) >= 300
    found = survey.survey(tables[::5] if program.SANITIZED else tables)
    assert found.wrong and found.right and found.cured
    assert [o.table.name for o in found.silent] == []
    assert [o.table.name for o in found.misled] == []
    assert len(found.false_alarms) <= 0.05 * len(found.right)
    for outcomes in (found.plain, found.advised):
        assert survey.coverage(outcomes) >= 0.95
        assert survey.median_excess(outcomes) <= 100


@pytest.mark.parametrize("name", ["gaussian", "laguerre", "exponential", "screened"])
def test_the_closed_forms_are_right(name):
    """Against SciPy's quadrature, at order 2 in three dimensions and k = 1."""
    pair = getattr(functions, name)(2, 3)
    value, _ = integrate.quad(lambda r: pair.f(r) * r**1.5 * special.jv(2.5, r), 0, 60, limit=200)
    assert value == pytest.approx(pair.transform(np.float64(1)), rel=1e-9)


def test_a_sample_of_the_families_keeps_the_promises():
    tables = [families.table(seed) for seed in range(600)]
    found = field.survey(tables)
    assert all(tally.tried > 50 for tally in found.values())
    assert {x: tally.failed for x, tally in found.items() if tally.share > field.PROMISED[x]} == {}


PAIRS = families.tuned_on(np.random.default_rng(1)) | families.held_out(np.random.default_rng(1))


@pytest.mark.parametrize("name", PAIRS)
def test_the_families_transforms_are_right(name):
    """Against a table so fine and long that no judgement is needed."""
    pair = PAIRS[name]
    last = pair.ends[1] * (1 if pair.ends[1] < 100 else 30)
    r = np.unique(np.r_[np.geomspace(1e-9, last, 8000), np.linspace(1e-2, min(last, 3e3), 30000)])
    k = pair.top * np.array([0.11, 0.3, 0.7])
    options = {"dim": pair.dim, "tails": "power", "rule": "linear", "quiet": True}
    with np.errstate(over="ignore"):
        found = fasthankel.transform(r, pair.f(r), k, pair.order, **options)
    assert np.abs(found - pair.transform(k)).max() < 3e-3 * np.abs(found).max()
