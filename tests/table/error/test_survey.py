"""The promises of docs/tables.md on notes and estimates, over its survey of closed forms."""

import numpy as np
import pytest
from scipy import integrate, special

from support import program
from table import functions, survey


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
