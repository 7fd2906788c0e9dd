"""The extension in src/python/core: hankel.h, with exceptions in place of statuses.

An array holds vectors along its last axis. It is float64 or complex128, native, aligned and in C
order. A problem is a dict of the fields of hankel_problem.
"""

from collections.abc import Mapping
from typing import Any, NewType, TypeAlias

from numpy.typing import NDArray

_Plan = NewType("_Plan", object)
_Array: TypeAlias = NDArray[Any]
# The cause, column, share and cure, and the sentence before and after the cure.
_Advice: TypeAlias = tuple[str, int, float, list[tuple[str, str]], str, str]
_Tail: TypeAlias = tuple[int, float]

VERSION: str

# The header's constants, without HANKEL_.
LOW_TAIL_DIVERGES: int
HIGH_TAIL_DIVERGES: int
DHT: int
IDHT: int
SCHLOMILCH: int
FOURIER_BESSEL: int
SUM: int
QDHT: int
IQDHT: int
TRANSFORM: int
AUTO: int
MULTILEVEL: int
TOWNSEND: int
DIRECT: int
ANGULAR: int
CYCLES: int
FOURIER: int
INVERSE_FOURIER: int
SPLINE: int
LINEAR: int
TRAPEZOID: int
LOG: int
RULE_AUTO: int
TAIL_UNSTATED: int
TAIL_ZERO: int
TAIL_EXPONENT: int
TAIL_POWER: int
TAIL_ORIGIN: int
TAIL_AUTO: int

def set_main_thread(identity: int, /) -> None:
    """Names the thread whose long calls run the handlers of signals."""

def memory(problem: Mapping[str, Any], /) -> float:
    """An upper estimate in bytes. Like `create`, it raises the problem's fault."""

def create(problem: Mapping[str, Any], /) -> _Plan: ...
def explain(plan: _Plan, /) -> str: ...
def grid(problem: Mapping[str, Any], r: _Array, k: _Array, /) -> None: ...
def roots(order: float, out: _Array, /) -> None: ...
def execute(plan: _Plan, x: _Array, out: _Array, /) -> None: ...
def transpose(plan: _Plan, y: _Array, out: _Array, /) -> None: ...
def estimate(plan: _Plan, x: _Array, out: _Array, /) -> None: ...
def deviation(plan: _Plan, x: _Array, sigma: _Array, out: _Array, /) -> None: ...
def advise(plan: _Plan, x: _Array, y: _Array, deviation: _Array | None, /) -> list[_Advice]: ...
def choose(plan: _Plan, x: _Array, /) -> list[tuple[int, _Tail, _Tail, int]]:
    """The rule, low tail, high tail and status of each vector, order and part, in that nesting."""

def check(plan: _Plan, x: _Array, y: _Array, rows: int, /) -> tuple[bool, float, float, int]:
    """Whether it passed, the error, its bound, and the rows checked."""
