"""The Hankel transform of a table, in one call."""

from __future__ import annotations

from typing import TYPE_CHECKING, Literal, overload

from numpy.typing import ArrayLike

from fasthankel import _arrays, _options, _orders
from fasthankel._arrays import Array
from fasthankel._notes import Note
from fasthankel._options import TableOptions
from fasthankel._table_plan import TablePlan, table_problem

if TYPE_CHECKING:
    from typing_extensions import Unpack


def _with_choice(note: Note) -> Note:
    """Only the caller knows which of the two is right, so neither is the note's cure."""
    choice = '. Write tails="zero" if it is, and tails="auto" if it does go on'
    return note._replace(text=note.text + choice) if note.cause == "tails-chosen" else note


@overload
def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: ArrayLike = 0,
    *,
    paired: bool | None = None,
    sigma: None = None,
    estimate: Literal[False] = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array: ...


@overload
def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: ArrayLike = 0,
    *,
    paired: bool | None = None,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array | tuple[Array, ...]: ...


def transform(
    r: ArrayLike,
    f: ArrayLike,
    at: ArrayLike,
    order: ArrayLike = 0,
    *,
    paired: bool | None = None,
    sigma: ArrayLike | None = None,
    estimate: bool = False,
    axis: int = -1,
    **options: Unpack[TableOptions],
) -> Array | tuple[Array, ...]:
    """F(k) = ∫ f(r) J_order(kr) r dr at each k of `at`, whose shape takes the place of `axis`.

    f is given at the points r, of any spacing and in any order. A HankelWarning says when they do
    not settle the result. Beside those of help(fasthankel), the keywords are:

        dim=2                   the dimension of the space: 1, or any from 2
        convention="angular"    or "fourier", "inverse-fourier", "cycles"
        at_unit=1               multiplies `at`; or "deg", "arcmin", "arcsec"
        tails=None              how f goes on outside the table: "zero", "power", "origin", "auto",
                                "none" or an exponent; or a pair, for the low end and the high.
                                None is "auto", with a warning only if a tail moves the result
        range=None              (A, B) integrates from A to B only; either may be None. Rows outside
                                still shape the curve, and a limit outside the table needs a tail
        rule="auto"             or "spline", "linear", "log", "trapezoid"
        subtract=0              is taken from f; "last" is its value at the largest r, or at B
        taper=0                 the last fraction of the range, over which f fades; or "lorch"
        power=None              integrates with r^power in place of r^(dim-1)
        output_power=0, add=0   the result is times k^output_power, and then gets `add` added
        phase=False             multiplies order l by i^l, or (-i)^l under "fourier" and "cycles"
        kernel="bessel"         or, at order 0, "tophat", "gaussian", either with "-squared", or
                                "one-minus"
        derivative=0            1 or 2: the result's derivative in k
        bins=False              `at` lists edges, and each result is the mean between two of them
        times=None              an order N: f is multiplied by J_N(br), where b is k, or
        times_ratio=None        this times k, or
        times_at=None           each of these points, which get an axis just before `axis`
        rtol=None, atol=None    warn where the error may pass atol + rtol times the result
        sigma=None              the standard deviation of each f
        estimate=False          asks for the error that the table's spacing and ends may leave

    With either of the last two it returns a tuple: the values, then their standard deviations if
    `sigma` is given, then their estimates if asked for.

    If `order` is a list, the result has an axis for it, before that. One vector serves all
    orders. Several must pair off with them along that axis, unless paired=False asks for every
    vector at every order.
    """
    array, targets = _arrays.as_numbers(f, "f"), _arrays.as_numbers(at, "at")
    has_tails = options.get("tails") is not None
    problem = table_problem(
        r, _arrays.flat_points(targets, options.get("bins")), TableOptions, options
    )
    if not has_tails:
        problem |= {"tails": "auto", "assumes-tails": 1}
    problem |= _orders.fields(order, _orders.pairs_off(order, paired, array, axis))
    axis = _arrays.axis_from_end(array, axis)
    problem["vectors"] = _options.columns_of(array, axis)
    plan = TablePlan(problem, axis, not options.get("quiet"))
    if has_tails:
        return plan._once(array, sigma, estimate, targets)
    return plan._once(array, sigma, estimate, targets, _with_choice)
