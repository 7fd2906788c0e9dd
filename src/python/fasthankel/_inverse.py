"""Plans that have a true inverse."""

from __future__ import annotations

from fasthankel._plan import Plan


class InvertiblePlan(Plan):
    _inverse_task: str
    _inverse: Plan | None = None

    @property
    def inverse(self) -> Plan:
        """The true inverse: call it as `plan.inverse(y)`. It is a plan too, made on first use."""
        if self._inverse is None:
            problem = {name: value for name, value in self._problem.items() if name != "points"}
            problem["task"] = self._inverse_task
            if "scale" in problem:
                if problem["scale"] == 0:
                    raise ValueError("a plan whose scale is 0 has no inverse")
                problem["scale"] = 1 / problem["scale"]
            self._inverse = Plan(problem, self._axis, self._judges)
        return self._inverse
