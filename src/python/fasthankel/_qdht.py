"""The quasi-discrete Hankel transform."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays, _core, _notes
from fasthankel._arrays import RealArray
from fasthankel._options import RadialPlanOptions, problem_of
from fasthankel._plan import InvertiblePlan, Plan

if TYPE_CHECKING:
    from typing_extensions import Unpack


class QDHT(InvertiblePlan):
    """F(k) = ∫ f(r) J_order(kr) r dr over [0, radius], between two Bessel grids of n points.

        plan = QDHT(1024, radius=10)
        spectrum = plan(np.exp(-plan.r**2))     # at plan.k
        field = plan.inverse(spectrum)

    Choose the radius so that f has decayed there, and n so that F has at k = πn / radius.
    With dim=3 at order 0, an n of 2**p - 1 is several times as fast as 2**p.

        resample=None           a list of r: the input is given there, and a spline carries it to
                                the grid. The inverse still ends on the grid
        dim=2                   the dimension of the space: 1, or any from 2
        convention="angular"    "fourier" multiplies by (2π)^(dim/2); so does "cycles", in which
                                `k` also holds k / 2π

    `Plan` has the methods and the other keywords.
    """

    r: RealArray
    """Where f is given: j_m radius / j_(n+1), for the roots j_m of J_order."""
    k: RealArray
    """Where F comes out: j_m / radius."""

    _inverse_task = "iqdht"

    def __init__(
        self,
        n: int,
        radius: float = 1.0,
        order: float = 0,
        *,
        resample: ArrayLike | None = None,
        axis: int = -1,
        **options: Unpack[RadialPlanOptions],
    ) -> None:
        problem = problem_of("qdht", RadialPlanOptions, options, n=n, radius=radius, order=order)
        if resample is not None:
            problem["points"] = _arrays.as_points(resample, "resample")
        # The library has notes on a table, and on the first rows in high dimension.
        has_notes = resample is not None or problem.get("dim", 2) not in (1, 2)
        super().__init__(problem, axis, has_notes and not options.get("quiet"))

    @property
    def inverse(self) -> Plan:
        """The true inverse, as a plan that is made on first use. Its result is at `r`."""
        if self._inverse is None and self._judges and "points" in self._problem:
            text = "the inverse gives f at plan.r, and not at the points of resample"
            _notes.warn(_notes.Note("other-grid", text))
        return super().inverse

    def _prepare(self) -> None:
        super()._prepare()
        self.r, self.k = np.empty((2, self.shape[0]))
        if not self._is_empty:
            _core.grid(self._problem, self.r, self.k)
        self.r.flags.writeable = self.k.flags.writeable = False
