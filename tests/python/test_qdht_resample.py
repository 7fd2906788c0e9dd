"""The inverse of a plan that resamples ends on the Bessel grid, which is easy to overlook."""

import numpy as np
import pytest

from fasthankel import QDHT, HankelWarning

X = np.linspace(0, 12, 256)


def test_the_inverse_warns_once():
    plan = QDHT(256, 12, resample=X)
    spectrum = plan(np.exp(-(X**2)))
    with pytest.warns(HankelWarning, match="f at plan.r") as found:
        results = [plan.inverse(spectrum) for _ in range(3)]
    assert [warning.filename for warning in found] == [__file__]
    assert np.allclose(results, np.exp(-(plan.r**2)), rtol=0, atol=1e-5)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("options", [{}, {"dim": 3}, {"resample": X, "quiet": True}])
def test_other_plans_do_not(options):
    assert QDHT(256, 12, **options).inverse.shape == (256, 256)
