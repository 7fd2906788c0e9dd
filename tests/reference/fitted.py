"""Bessel values and roots by the million, from polynomials through Arb's values."""

import ctypes
import math

import numpy as np
from flint import arb, arb_mat

from reference import cache, exact, pairs
from reference.pairs import Pairs

PI = Pairs(*exact.pair(arb.pi()))

# On a piece this wide the first Chebyshev coefficient left out is about J_36(8), or 1e-20.
PIECE_WIDTH = 16
PIECE_TERMS = 36
# From here on |J| < 0.04, so that a sine rounded to double costs less than 1e-17.
LEAST_FAR_ARGUMENT = 512
# A far root's distance from McMahon's leading term is analytic well beyond the fitted range.
ROOT_TERMS = 12


class _Fit(ctypes.Structure):
    """bessel_fit of entries.c."""

    _fields_ = [
        ("order", ctypes.c_double),
        ("width", ctypes.c_double),
        ("pieces", ctypes.c_size_t),
        ("terms", ctypes.c_size_t),
        ("chebyshev", ctypes.c_void_p),
    ]


@cache.on_disk
def _chebyshev_pieces(order: float) -> np.ndarray:
    angles = [arb(2 * i + 1) / (2 * PIECE_TERMS) for i in range(PIECE_TERMS)]
    cosines = arb_mat([[(m * angle).cos_pi() for m in range(PIECE_TERMS)] for angle in angles])

    def sample(piece: int, angle: arb) -> arb:
        place = piece + (1 + angle.cos_pi()) / 2
        value = exact.bessel(order, place * PIECE_WIDTH)
        return value if piece else value / place ** (order % 1)

    count = math.ceil(max(LEAST_FAR_ARGUMENT, order**2 / 8) / PIECE_WIDTH)
    samples = arb_mat([[sample(piece, angle) for angle in angles] for piece in range(count)])
    sums = (samples * cosines * 2 / PIECE_TERMS).tolist()
    table = np.array([[exact.extended(x) for x in row] for row in sums])
    table[:, 0] /= 2
    return table


def entries(order: float, r: Pairs, omega: Pairs) -> np.ndarray:
    """The matrix J_order(r_k omega_n), in long double."""
    table = _chebyshev_pieces(abs(float(order)))
    fit = _Fit(abs(order), PIECE_WIDTH, *table.shape, table.ctypes.data)
    rows, columns = np.column_stack(r), np.column_stack(omega)
    out = np.empty((len(rows), len(columns)), np.longdouble)
    ctypes.CDLL(str(cache.FOLDER / "entries.so")).reference_entries(
        ctypes.byref(fit),
        rows.ctypes,
        ctypes.c_size_t(len(rows)),
        columns.ctypes,
        ctypes.c_size_t(len(columns)),
        out.ctypes,
    )
    return -out if order < 0 and order % 2 else out


@cache.on_disk
def _root_fit(order: float) -> tuple[np.ndarray, list[np.longdouble]]:
    """The near roots; and for the rest, (root - beta) beta as a polynomial in 1 / beta^2."""
    start = exact.far_start(order)
    near = np.array([exact.pair(exact.root(order, n)) for n in range(1, start)])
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
