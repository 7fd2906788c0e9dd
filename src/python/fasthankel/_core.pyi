"""The extension in src/python/core: hankel.h, with exceptions in place of statuses.

An array holds vectors along its last axis. It is float64 or complex128, native, aligned and in C
order. A problem is a dict of options, by the names of hankel_problem_set.
"""

from collections.abc import Mapping
from typing import Any, NewType

from numpy.typing import NDArray

_Plan = NewType("_Plan", object)
_Array = NDArray[Any]
# The cause, column, share and cure, and the sentence before and after the cure.
_Advice = tuple[str, int, float, list[tuple[str, str]], str, str]
_Tails = tuple[str | float, str | float]

VERSION: str
MACHINE_BYTES: int
HAS_CGROUP_LIMIT: int  # whether that is the cgroup's limit
DEFAULT_MEMORY_LIMIT: int
HANKEL_MIN_ESTIMATE_ROWS: int
PANEL_NODES: int

def set_main_thread(identity: int, /) -> None:
    """Names the thread whose long calls run the handlers of signals."""

def interpolate(nodes: _Array, values: _Array, at: _Array, share: float, out: _Array, /) -> None:
    """From real values on Chebyshev panels. It is NaN in a panel whose last coefficients are above
    that share of the vector's peak, and not negligible beside the panel's own."""

def pairs(vectors: int, orders: int, /) -> bool: ...
def memory(problem: Mapping[str, Any], /) -> float:
    """An upper estimate in bytes. Like `create`, it raises the problem's fault."""

def create(problem: Mapping[str, Any], /) -> _Plan: ...
def explain(plan: _Plan, /) -> str: ...
def coordinates(plan: _Plan, out: _Array, /) -> None: ...
def is_complex(plan: _Plan, /) -> bool: ...
def grid(problem: Mapping[str, Any], r: _Array, k: _Array, weights: bool = False, /) -> None: ...
def grid_end(problem: Mapping[str, Any], /) -> float:
    """The largest `at` of qdht or iqdht."""

def roots(order: float, out: _Array, of_slope: bool = False, /) -> None: ...
def execute(plan: _Plan, x: _Array, out: _Array, judges: bool = False, /) -> bool:
    """With `judges` it returns whether `advise` may have a note, and else False."""

def transpose(plan: _Plan, y: _Array, out: _Array, /) -> None: ...
def matrix(plan: _Plan, out: _Array, /) -> None: ...
def estimate(plan: _Plan, x: _Array, out: _Array, /) -> None: ...
def deviation(plan: _Plan, x: _Array, sigma: _Array, out: _Array, /) -> None: ...
def advise(plan: _Plan, x: _Array, y: _Array, deviation: _Array | None, /) -> list[_Advice]: ...
def choose(plan: _Plan, x: _Array, /) -> list[tuple[str, _Tails, _Advice | None]]:
    """For each vector, order and part, in that nesting: the rule, the tails, and the refusal."""

def check(plan: _Plan, x: _Array, y: _Array, rows: int, /) -> tuple[bool, float, float, int]:
    """Whether it passed, the error, its bound, and the rows checked."""
