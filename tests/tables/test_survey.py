"""The promises of docs/tables.md on notes and estimates, over its survey of closed forms."""

import mpmath
import numpy as np
import pytest

from support import program
from tables import functions, survey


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


@pytest.mark.parametrize("name", ["gaussian", "exponential", "slow", "screened"])
def test_the_closed_forms_are_right(name):
    """Against mpmath's quadrature, so that the survey judges by the truth."""
    pair = getattr(functions, name)(2, 3)
    value = mpmath.quadosc(
        lambda r: float(pair.f(np.float64(r))) * r**1.5 * mpmath.besselj(2.5, r),
        [0, mpmath.inf],
        period=2 * mpmath.pi,
    )
    assert float(value) == pytest.approx(pair.transform(np.float64(1)), rel=1e-6)
