"""Keywords, and how they are spelt as the library's options. The library checks their values."""

from __future__ import annotations

import operator
from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from fasthankel import _arrays

Problem = dict[str, Any]


class Options(TypedDict, total=False):
    """What everything takes. The package's docstring describes them."""

    epsilon: float
    threads: int | None
    method: str
    partitions: int | None
    scale: float
    quiet: bool


class RadialOptions(Options, total=False):
    dim: float
    convention: str


class SumOptions(Options, total=False):
    at_unit: float | str


class KernelOptions(Options, total=False):
    kernel: str
    derivative: int
    bins: bool
    times: float | None
    times_at: ArrayLike | None
    times_ratio: float | None


class TableOptions(RadialOptions, SumOptions, KernelOptions, total=False):
    tails: str | float | Sequence[str | float] | None
    range: Sequence[float | None] | None
    rule: str
    subtract: float | str
    taper: float | str
    power: float | None
    output_power: float
    add: float
    rtol: float | None
    atol: float | None
    phase: bool


class IntegralOptions(RadialOptions, KernelOptions, total=False):
    power: float | None
    output_power: float
    phase: bool


class Hints(TypedDict, total=False):
    """What a plan takes besides. `Plan` describes them."""

    executions: int
    memory_limit: float
    vectors: int


class PlanOptions(Options, Hints, total=False):
    pass


class RadialPlanOptions(RadialOptions, Hints, total=False):
    pass


class SumPlanOptions(SumOptions, Hints, total=False):
    pass


class TablePlanOptions(TableOptions, Hints, total=False):
    pass


class FunctionPlanOptions(IntegralOptions, Hints, total=False):
    pass


# A plan is for a loop, so the time to make it hardly counts.
MANY_EXECUTIONS = 1_000_000


def real(name: str, value: Any) -> float:
    """True is refused too: tails=True would pass for the exponent 1."""
    is_other = isinstance(value, str | bytes | bool | np.bool_) or np.iscomplexobj(value)
    if not is_other and np.ndim(value) == 0:
        try:
            return float(value)
        except (TypeError, OverflowError):
            pass
    raise ValueError(f"{name} must be a real number, not {value!r}")


def count(name: str, value: Any) -> int:
    """Like the command, it takes 1e6."""
    try:
        whole = int(value) if isinstance(value, float) and value.is_integer() else value
        if operator.index(whole) >= 0:
            return operator.index(whole)
    except TypeError:
        pass
    raise ValueError(f"{name} must be a whole number, and not negative: {value!r} is not")


def tolerance(rtol: Any, atol: Any) -> tuple[float, float]:
    rtol, atol = real("rtol", rtol), real("atol", atol)
    if not (rtol >= 0 and atol >= 0 and 0 < rtol + atol < np.inf):
        raise ValueError("rtol and atol must be finite and not negative, and one of them above 0")
    return rtol, atol


_MAY_BE_NONE = (
    "threads",
    "partitions",
    "roots",
    "power",
    "tails",
    "phase",
    "range",
    "rtol",
    "atol",
    "times",
    "times_at",
    "times_ratio",
)


def _spelt_range(limits: Any) -> str:
    """For (1, None), and for (1, inf), that is "1.0:"."""
    if isinstance(limits, str | bytes) or not np.iterable(limits) or len(tuple(limits)) != 2:
        raise ValueError(f"range must be a pair (A, B) of numbers or None, not {limits!r}")
    low, high = ("" if limit is None else repr(real("a limit", limit)) for limit in limits)
    return f"{low}:{'' if high == 'inf' else high}"


def _spelt(name: str, value: Any) -> str | float:
    """As a word or a number. For ("origin", -2) that is "origin,-2.0"."""
    if name == "range":
        return _spelt_range(value)
    if isinstance(value, str):
        return value.replace("_", "-").replace(" ", "")
    if isinstance(value, int | float):
        return float(value) if isinstance(value, float) else value
    if isinstance(value, np.bool_):
        return bool(value)
    if np.iterable(value) and not isinstance(value, bytes):
        return ",".join(str(_spelt(name, part)) for part in value)
    return real(name, value)


def problem_of(task: str, known: type, options: Mapping[str, Any], **arguments: Any) -> Problem:
    """`options` must be among those that the class `known` lists. `arguments` need not."""
    for name in options:
        if name not in known.__annotations__:
            raise TypeError(
                f"unexpected keyword {name!r}: beside those in its signature, this call takes "
                f"{', '.join(known.__annotations__)}"
            )
    problem: Problem = {"task": task}
    if "executions" in known.__annotations__:
        problem["executions"] = MANY_EXECUTIONS
    for name, value in (arguments | dict(options)).items():
        if name == "n":
            problem["size"] = count(name, value)
        elif name == "times_at" and value is not None:
            points = _arrays.as_points(value, name)
            if not points.size:
                raise ValueError("times_at must have at least one point")
            problem["times-at"] = points if np.ndim(value) else float(points[0])
        elif name != "quiet" and (value is not None or name not in _MAY_BE_NONE):
            problem[name.replace("_", "-")] = _spelt(name, value)
    return problem


def columns_of(array: Any, axis: int) -> int:
    """The real vectors in a float64 or complex128 array."""
    return int(array.size // max(array.shape[axis], 1)) * (2 if array.dtype.kind == "c" else 1)
