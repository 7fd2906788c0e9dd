"""Keywords, and the fields of hankel_problem that they set. The library checks their ranges."""

from __future__ import annotations

import functools
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from fasthankel import _core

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


class TableOptions(RadialOptions, total=False):
    tails: str | float | Sequence[str | float] | None
    rule: str
    subtract: float | str
    taper: float | str
    power: float | None
    output_power: float
    add: float
    phase: bool


class IntegralOptions(RadialOptions, total=False):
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


class TablePlanOptions(TableOptions, Hints, total=False):
    pass


# A plan is for a loop, so the time to make it hardly counts.
MANY_EXECUTIONS = 1_000_000

METHODS = {
    "auto": _core.AUTO,
    "multilevel": _core.MULTILEVEL,
    "direct": _core.DIRECT,
    "townsend": _core.TOWNSEND,
}
CONVENTIONS = {
    "angular": _core.ANGULAR,
    "cycles": _core.CYCLES,
    "fourier": _core.FOURIER,
    "inverse-fourier": _core.INVERSE_FOURIER,
}
RULES = {
    "auto": _core.RULE_AUTO,
    "spline": _core.SPLINE,
    "linear": _core.LINEAR,
    "log": _core.LOG,
    "trapezoid": _core.TRAPEZOID,
}
TAILS = {
    "zero": _core.TAIL_ZERO,
    "power": _core.TAIL_POWER,
    "origin": _core.TAIL_ORIGIN,
    "auto": _core.TAIL_AUTO,
}


def word_for(value: int, words: Mapping[str, int]) -> str:
    return next(word for word in words if words[word] == value)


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


def _word(words: Mapping[str, int], name: str, value: Any) -> int:
    if isinstance(value, str) and value.replace("_", "-") in words:
        return words[value.replace("_", "-")]
    raise ValueError(f"{name} must be one of {', '.join(map(repr, words))}, not {value!r}")


def _tail(end: str, value: Any) -> Problem:
    if isinstance(value, str) and value.strip() in TAILS:
        return {f"{end}_tail": TAILS[value.strip()]}
    exponent = float(value) if isinstance(value, str) else real("a tail", value)
    return {f"{end}_tail": _core.TAIL_EXPONENT, f"{end}_exponent": exponent}


def _tails(name: str, value: Any) -> Problem:
    ends = value.split(",") if isinstance(value, str) else value if np.iterable(value) else [value]
    ends = list(ends)
    if len(ends) == 1:
        ends.append("zero" if ends == ["origin"] else ends[0])
    try:
        low, high = ends
        return _tail("low", low) | _tail("high", high)
    except ValueError:
        raise ValueError(
            f"{name} must be LOW or (LOW, HIGH), each one of 'zero', 'power', 'auto' or an "
            f"exponent; LOW may also be 'origin'. {value!r} is none of these"
        ) from None


Reader = Callable[[str, Any], Problem]


def _sets(field: str, convert: Callable[[str, Any], Any]) -> Reader:
    return lambda name, value: {field: convert(name, value)}


def _number_or(word: str, flag: str) -> Reader:
    def read(name: str, value: Any) -> Problem:
        if not isinstance(value, str):
            return {name: real(name, value)}
        if value != word:
            raise ValueError(f"{name} must be a real number or {word!r}, not {value!r}")
        return {flag: 1}

    return read


_REALS = ("order", "epsilon", "scale", "shift", "radius", "power", "output_power", "add")
_READERS: dict[str, Reader] = {
    **{name: _sets(name, real) for name in (*_REALS, "memory_limit")},
    **{name: _sets(name, count) for name in ("threads", "partitions", "executions")},
    "n": _sets("size", count),
    "vectors": _sets("columns", count),
    "roots": _sets("roots_order", real),
    "dim": _sets("dimension", real),
    "method": _sets("method", functools.partial(_word, METHODS)),
    "convention": _sets("convention", functools.partial(_word, CONVENTIONS)),
    "rule": _sets("rule", functools.partial(_word, RULES)),
    "phase": _sets("phase", lambda name, value: int(bool(value))),
    "tails": _tails,
    "subtract": _number_or("last", "subtract_last"),
    "taper": _number_or("lorch", "lorch"),
    "quiet": lambda name, value: {},  # the package's own
}
_MAY_BE_NONE = ("threads", "partitions", "roots", "power", "tails")


def problem_of(task: int, known: type, options: Mapping[str, Any], **arguments: Any) -> Problem:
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
        if value is not None or name not in _MAY_BE_NONE:
            problem |= _READERS[name](name, value)
    return problem


def columns_of(array: Any, axis: int) -> int:
    """The real vectors in a float64 or complex128 array."""
    return int(array.size // max(array.shape[axis], 1)) * (2 if array.dtype.kind == "c" else 1)
