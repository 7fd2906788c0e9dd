"""A user's program, written against the first release of fasthankel: it must never need a change.

It prints what the C programs do: lines of a name, a bound and values. Its tables are so clean that
any right fit or choice of rule agrees on them.

    f05e9bc.py              calls every function, and makes and uses every kind of plan
    f05e9bc.py save FILE    pickles those plans, new and used, and prints what they give
    f05e9bc.py load FILE    prints what the plans in FILE give
"""

import pickle
import sys
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

import fasthankel

# hankel(1)'s bounds for norms up to 10. Then what an inverse, the log rule or a fitted exponent may
# lose to rounding, and six digits of a deviation, which has no bound.
SUM, INTEGRAL, ROUNDED, DEVIATION = 2e-14, 1e-13, 1e-12, 1e-8

C = np.sin(1.0 + np.arange(40) ** 2) / 40
OMEGA = np.linspace(0, 30, 40)
AT = np.array([0.5, 1, 1.5, 2.5, 4])
R = np.linspace(0, 9, 121)
GAUSS = np.exp(-(R**2) / 2)
POLES = np.array([GAUSS, R**2 * GAUSS / 2])
DECADES = np.geomspace(1e-2, 1e2, 121)
LAW = DECADES**-1.5 / 20

# A plan, its input, and the bound of its results.
Job = tuple[Any, Any, float]


def show(name: str, value: Any, bound: float = 0) -> None:
    if isinstance(value, np.ndarray):
        name += f" {value.dtype}{value.shape}"
        value = [*value.real.ravel().tolist(), *value.imag.ravel().tolist()]
    print(name, bound, value, sep="\t")


def outcome(call: Callable[..., Any], *arguments: Any, **keywords: Any) -> Any:
    """The result, or the name of the exception."""
    try:
        return call(*arguments, **keywords)
    except (ValueError, TypeError, MemoryError) as error:
        return type(error).__name__


def warns(call: Callable[..., Any], *arguments: Any, **keywords: Any) -> bool:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        call(*arguments, **keywords)
    return any(issubclass(each.category, fasthankel.HankelWarning) for each in caught)


def call_the_sums() -> None:
    show("dht", fasthankel.dht(C), SUM)
    show("dht, padded", fasthankel.dht(C, 2.5, size=50, scale=-0.5, threads=2), SUM)
    show("dht, columns", fasthankel.dht(np.outer(C, [1, 1j]), axis=0, method="direct"), SUM)
    show("dht, loose", fasthankel.dht(C, epsilon=1e-8, method="multilevel"), 1e-8)
    show("dht, empty", fasthankel.dht(np.empty((0, 4))))
    show("idht", fasthankel.idht(C, order=1), ROUNDED)
    show("schlomilch", fasthankel.schlomilch(C, -0.25, method="townsend", partitions=0), SUM)
    show("fourier_bessel", fasthankel.fourier_bessel(C, roots=0.5, order=-2), SUM)
    show("bessel_sum", fasthankel.bessel_sum(OMEGA, C, [[0, 1], [2, 3]], 1), SUM)
    show("bessel_sum, orders", fasthankel.bessel_sum(OMEGA, [C, -C], AT, [0, 300]), SUM)
    show("roots", fasthankel.roots(37.25, 5))


def call_the_integrals() -> None:
    cases: list[tuple[Any, dict[str, Any]]] = [
        (GAUSS, {}),
        (GAUSS * (1 + 2j), {"order": -1, "rule": "linear", "tails": "zero"}),
        (GAUSS, {"rule": "trapezoid", "taper": 0.5, "power": 0, "convention": "cycles"}),
        (GAUSS, {"rule": "spline", "dim": 3, "convention": "inverse_fourier", "taper": "lorch"}),
        (GAUSS + 1, {"rule": "spline", "subtract": 1, "output_power": 1, "add": 0.5}),
        (GAUSS + 1, {"rule": "spline", "subtract": "last", "dim": 1, "tails": None}),
        (POLES, {"rule": "spline", "order": [0, 2], "phase": True}),
        (POLES.T, {"rule": "spline", "order": [0, 2], "paired": False, "axis": 0}),
    ]
    for f, keywords in cases:
        show(f"transform {keywords}", fasthankel.transform(R, f, AT, **keywords), INTEGRAL)
    for tails in (None, "auto", "power", -1.5, ("power", -1.5), "-1.5,power"):
        show(f"tails {tails}", fasthankel.transform(DECADES, LAW, AT, tails=tails), ROUNDED)

    both = fasthankel.transform(R, GAUSS, AT, rule="spline", sigma=0.01, estimate=True)
    show("values", both[0], INTEGRAL)
    show("deviations", both[1], DEVIATION)
    show("estimates", both[2], np.inf)

    integral = fasthankel.integrate(lambda r: np.exp(-r), AT, 1e-10, atol=1e-14, order=[0, 1])
    values, errors = integral
    show("integrate", values, 1e-10)
    show("its errors", errors, 1e-10)
    show("by name", isinstance(integral, fasthankel.Integral) and integral.values is values)
    show("errors by name", integral.errors is errors)


def be_warned_and_refused() -> None:
    show("a level", warns(fasthankel.Transform(R, AT), GAUSS + 1))
    show("quiet", warns(fasthankel.Transform(R, AT, quiet=True), GAUSS + 1))
    show("category", issubclass(fasthankel.HankelWarning, UserWarning))
    show("NaN", outcome(fasthankel.dht, [1, np.nan]))
    show("a bad value", outcome(fasthankel.dht, C, epsilon=1))
    show("a bad word", outcome(fasthankel.transform, R, GAUSS, AT, rule="none"))
    show("a bad keyword", outcome(fasthankel.dht, C, tails="zero"))
    show("a bad length", outcome(fasthankel.DHT(3), C))
    show("divergence", outcome(fasthankel.transform, DECADES, LAW, [0], tails="power"))


def jobs() -> dict[str, Job]:
    dht, qdht, bessel_sum = fasthankel.DHT, fasthankel.QDHT, fasthankel.BesselSum

    def table(r: Any = R, **keywords: Any) -> fasthankel.Transform:
        return fasthankel.Transform(r, AT, **keywords)

    return {
        "DHT": (dht(40), C, SUM),
        "DHT, hints": (dht(40, 1, executions=1, vectors=2, memory_limit=1e6, threads=1), C, SUM),
        "DHT, scaled": (dht(40, axis=0, scale=2, method="direct"), np.outer(C, [1, 1j]), SUM),
        "DHT, townsend": (dht(40, method="townsend", partitions=0, epsilon=1e-12), C, 1e-12),
        "DHT, empty": (dht(0), [], 0),
        "inverse DHT": (dht(40, scale=2).inverse, C, ROUNDED),
        "QDHT": (qdht(40, 10, 1, convention="cycles"), C, ROUNDED),
        "QDHT, 3 dimensions": (qdht(40, radius=10, dim=3), C, ROUNDED),
        "QDHT, resampling": (qdht(40, radius=9, resample=R), GAUSS, INTEGRAL),
        "inverse QDHT": (qdht(40, radius=10, dim=3).inverse, C, ROUNDED),
        "BesselSum": (bessel_sum(OMEGA, AT, 2.5), C, SUM),
        "BesselSum, orders": (bessel_sum(OMEGA, AT, [0, 3]), C, SUM),
        "BesselSum, paired": (bessel_sum(OMEGA, AT, [0, 3], paired=True), [C, -C], SUM),
        "Transform": (table(), GAUSS, INTEGRAL),
        "Transform, quiet": (table(rule="linear", tails="zero", quiet=True), GAUSS, INTEGRAL),
        "Transform, tapered": (table(rule="trapezoid", taper=0.5, power=0), GAUSS, INTEGRAL),
        "Transform, steps": (table(subtract=1, output_power=1, add=0.5), GAUSS + 1, INTEGRAL),
        "Transform, words": (table(subtract="last", taper="lorch"), GAUSS + 1, INTEGRAL),
        "Transform, origin": (table(R + 0.05, tails="origin"), GAUSS, INTEGRAL),
        "Transform, poles": (table(order=[0, 2], paired=True, phase=True, dim=3), POLES, ROUNDED),
        "Transform, log": (table(DECADES, tails=-1.5), LAW, ROUNDED),
        "Transform, fitted": (table(DECADES, rule="log", tails=("power", "auto")), LAW, ROUNDED),
    }


def use(name: str, plan: Any, x: Any, bound: float) -> None:
    show(name, (type(plan).__name__, isinstance(plan, fasthankel.Plan), plan.shape))
    y = plan(x)
    show("result", y, bound)
    show("into out", plan(x, out=np.empty_like(y)), bound)
    show("transpose", outcome(plan.transpose, np.ones_like(y) / max(y.size, 1)), 10 * bound)
    show("explain", plan.explain().startswith("method = "))
    report = plan.check(x, rows=3)
    show("check", isinstance(report, fasthankel.Report) and report.passed)
    show("its figures", (report.rows_checked, report.max_abs_error <= report.bound))
    if isinstance(plan, fasthankel.DHT | fasthankel.QDHT):
        show("inverse", plan.inverse(y), max(ROUNDED, bound))
    if isinstance(plan, fasthankel.QDHT):
        show("grids", np.array([plan.r, plan.k]))
    if isinstance(plan, fasthankel.Transform):
        choice = plan.choose(x)
        show("rule", (plan.rule, choice.rule, isinstance(choice, fasthankel.Choice)))
        show("tails", choice.tails, ROUNDED)
        show("estimate", plan.estimate(x), np.inf)
        show("deviation", plan.deviation(x, np.abs(x) / 100), DEVIATION)


def use_all(plans: dict[str, Job]) -> None:
    for name, job in plans.items():
        use(name, *job)
    show("it judges", warns(plans["Transform"][0], GAUSS + 1))
    show("it keeps quiet", warns(plans["Transform, quiet"][0], GAUSS + 1))
    show("operator", plans["BesselSum"][0].operator().T @ (AT / 10), SUM)


def main(action: str = "", path: str = "") -> None:
    warnings.simplefilter("ignore", fasthankel.HankelWarning)
    if action == "save":
        plans = jobs()
        # A used plan also holds its inverse, and what it has warned of.
        new = pickle.dumps(plans)
        use_all(plans)
        Path(path).write_bytes(new + pickle.dumps(plans))
        use_all(plans)
    elif action == "load":
        with open(path, "rb") as file:
            use_all(pickle.load(file))
            use_all(pickle.load(file))
    else:
        call_the_sums()
        call_the_integrals()
        be_warned_and_refused()
        use_all(jobs())


if __name__ == "__main__":
    main(*sys.argv[1:])
