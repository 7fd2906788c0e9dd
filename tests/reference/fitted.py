"""Bessel values and roots by the million, from polynomials through Arb's values."""

import ctypes
import itertools
import math

import numpy as np
from flint import arb, arb_mat

from reference import cache, exact, pairs, recurrence
from reference.pairs import Pairs

PI = Pairs(*exact.pair(arb.pi()))

# On a piece this wide the first Chebyshev coefficient left out is about J_36(8), or 1e-20.
PIECE_WIDTH = 16
PIECE_TERMS = 36
# From here on |J| < 0.04, so that a sine rounded to double costs less than 1e-17.
LEAST_FAR_ARGUMENT = 512
# A far root's distance from McMahon's leading term is analytic well beyond the fitted range.
ROOT_TERMS = 12
# At a high order the pieces end this many times order^(1/3) past the turning point. Spans follow,
# each reaching this many times as far from it: their Chebyshev terms fall by 9.9 each, and a phase
# is less than 1e4 from its chord.
TURNING_WIDTHS = 4
SPAN_RATIO = 1.5
SPAN_TERMS = 22
# Newton's method with a slope from differences this far apart gains seven digits a step.
SLOPE_STEP = 2.0**-11
ROOT_STEPS = 5


class _Fit(ctypes.Structure):
    """bessel_fit of entries.c."""

    _fields_ = [
        ("order", ctypes.c_double),
        ("width", ctypes.c_double),
        ("first", ctypes.c_size_t),
        ("pieces", ctypes.c_size_t),
        ("terms", ctypes.c_size_t),
        ("chebyshev", ctypes.c_void_p),
        ("spans", ctypes.c_size_t),
        ("span_terms", ctypes.c_size_t),
        ("span_table", ctypes.c_void_p),
    ]


def _angles(terms: int) -> list[arb]:
    """Of Chebyshev's nodes, in half-turns."""
    return [arb(2 * i + 1) / (2 * terms) for i in range(terms)]


def _series(samples: list[list[arb]]) -> np.ndarray:
    """Each row of values at the nodes becomes a Chebyshev series."""
    terms = len(samples[0])
    cosines = arb_mat([[(m * angle).cos_pi() for m in range(terms)] for angle in _angles(terms)])
    sums = (arb_mat(samples) * cosines * 2 / terms).tolist()
    table = np.array([[exact.extended(x) for x in row] for row in sums])
    table[:, 0] /= 2
    return table


def _piece_range(order: float) -> range:
    if order <= exact.LOW_ORDERS:
        return range(math.ceil(max(LEAST_FAR_ARGUMENT, order**2 / 8) / PIECE_WIDTH))
    end = math.ceil((order + TURNING_WIDTHS * order ** (1 / 3)) / PIECE_WIDTH)
    decays = [recurrence.decay(order, (piece + 1) * PIECE_WIDTH) for piece in range(end)]
    return range(sum(decay > exact.NEGLIGIBLE_DECAY for decay in decays), end)


@cache.on_disk
def _chebyshev_pieces(order: float) -> np.ndarray:
    def sample(piece: int, angle: arb) -> arb:
        place = piece + (1 + angle.cos_pi()) / 2
        value = exact.quick_bessel(order, place * PIECE_WIDTH)
        return value if piece else value / place ** (order % 1)

    angles = _angles(PIECE_TERMS)
    return _series([[sample(piece, angle) for angle in angles] for piece in _piece_range(order)])


def _span(order: float, start: int, end: int) -> np.ndarray:
    """A row of `spans` in entries.c."""
    centre, half = (start + end) / 2, (end - start) / 2
    rate = (exact.rough_phase(order, end) - exact.rough_phase(order, start)) / (end - start)
    turn = 2 * arb.pi()
    whole = round(exact.rough_phase(order, centre) / float(turn))
    moduli, phases = [], []
    for angle in _angles(SPAN_TERMS):
        z = (centre + half * angle.cos_pi()).mid()
        j, y = recurrence.first_kind(order, z)[0], recurrence.second_kind(order, z)
        phase = arb.atan2(y, j)
        turns = round((exact.rough_phase(order, float(z)) - float(phase)) / float(turn))
        moduli.append((j * j + y * y).sqrt())
        phases.append(phase + (turns - whole) * turn - rate * (z - centre))
    return np.r_[start, end, rate, _series([moduli, phases]).ravel()]


@cache.on_disk
def _spans(order: float) -> np.ndarray:
    """From the pieces' end to order^2 / 8; none at low orders."""
    edges = [_piece_range(order).stop * PIECE_WIDTH]
    while edges[-1] < order**2 / 8:
        edges.append(math.floor(order + SPAN_RATIO * (edges[-1] - order)))
    return np.array([_span(order, *ends) for ends in itertools.pairwise(edges)], np.longdouble)


def entries(order: float, r: Pairs, omega: Pairs) -> np.ndarray:
    """The matrix J_order(r_k omega_n), in long double."""
    size = abs(float(order))
    table, spans = _chebyshev_pieces(size), _spans(size)
    pieces = (_piece_range(size).start, *table.shape, table.ctypes.data)
    fit = _Fit(size, PIECE_WIDTH, *pieces, len(spans), SPAN_TERMS, spans.ctypes.data)
    rows, columns = np.column_stack(r), np.column_stack(omega)
    out = np.empty((len(rows), len(columns)), np.longdouble)
    ctypes.CDLL(str(cache.FOLDER / "fitted.so")).reference_entries(
        ctypes.byref(fit),
        rows.ctypes,
        ctypes.c_size_t(len(rows)),
        columns.ctypes,
        ctypes.c_size_t(len(columns)),
        out.ctypes,
    )
    return -out if order < 0 and order % 2 else out


def _near_roots(order: float, count: int) -> np.ndarray:
    """One pair a row. A high order has too many for Arb, and takes those of the fitted entries."""
    if order <= exact.LOW_ORDERS:
        return np.array([exact.pair(exact.root(order, n)) for n in range(1, count + 1)])

    def values(z: Pairs) -> np.ndarray:
        return entries(order, Pairs([1.0], [0.0]), z)[0]

    z = pairs.of(np.array([exact.rough_root(order, n) for n in range(1, count + 1)]))
    for _ in range(ROOT_STEPS):
        ahead, behind = (values(pairs.add(z, Pairs(h, 0.0))) for h in (SLOPE_STEP, -SLOPE_STEP))
        z = pairs.add(z, pairs.of(values(z) * 2 * SLOPE_STEP / (behind - ahead)))
    return np.column_stack(z)


@cache.on_disk
def _root_fit(order: float) -> tuple[np.ndarray, list[np.longdouble]]:
    """The near roots; and for the rest, (root - beta) beta as a polynomial in 1 / beta^2."""
    start = exact.far_start(order)
    near = _near_roots(order, start - 1)
    # With these indices 1 / beta^2 falls close to Chebyshev's nodes.
    nodes = np.cos((np.arange(ROOT_TERMS) + 0.5) * np.pi / (2 * ROOT_TERMS))
    indices = [round((start + order / 2) / x - order / 2) + i for i, x in enumerate(nodes)]
    betas = [exact.leading_term(order, n) for n in indices]
    unit = betas[0] ** 2
    powers = arb_mat([[(unit / beta**2) ** m for m in range(ROOT_TERMS)] for beta in betas])
    values = [[(exact.root(order, n) - b) * b] for n, b in zip(indices, betas, strict=True)]
    solution = powers.solve(arb_mat(values)).entries()
    return near, [exact.extended(x * unit**m) for m, x in enumerate(solution)]


def multiples_of_pi(n: np.ndarray, offset: arb) -> Pairs:
    """(n + offset) pi."""
    return pairs.multiply(pairs.add(pairs.of(n), Pairs(*exact.pair(offset))), PI)


def roots(order: float, n: np.ndarray) -> Pairs:
    """The nth positive roots of J_order."""
    near, polynomial = _root_fit(float(order))
    beta = multiples_of_pi(n, arb(order) / 2 - 0.25)
    inverse = 1 / (beta.high.astype(np.longdouble) + beta.low)
    correction = inverse * np.polynomial.polynomial.polyval(inverse**2, np.array(polynomial))
    high, low = pairs.add(beta, pairs.of(correction))
    listed = n <= len(near)
    high[listed], low[listed] = near[n[listed] - 1].T
    return Pairs(high, low)
