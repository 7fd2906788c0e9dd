"""Tables as users bring them: functions with closed-form transforms, on the grids that occur in
practice, cut off anywhere, rounded and noisy. A seed gives one table."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy import cos, exp, log, pi, sin, sqrt
from scipy import special

from table.command import Column

Function = Callable[[Any], Any]
Random = np.random.Generator

# In three dimensions the kernel is this times j_0; in one, this times the cosine.
ROOT = sqrt(2 / pi)


@dataclass(frozen=True)
class Pair:
    f: Function
    transform: Function
    ends: tuple[float, float]  # between which a table's last row lies
    top: float  # the greatest k worth asking for
    dim: int = 2
    order: float = 0


def ring(r: Column, centre: float, width: float) -> Any:
    bell = exp(-0.5 * ((r - centre) / width) ** 2)
    return bell * special.i0e(r * centre / width**2) / width**2


def ring_transform(k: Column, centre: float, width: float) -> Any:
    return exp(-0.5 * (k * width) ** 2) * special.j0(k * centre)


def nfw_transform(k: Column) -> Any:
    si, ci = special.sici(k)
    return ROOT * (sin(k) * (pi / 2 - si) - cos(k) * ci)


def lens_area(k: Column) -> Any:
    """Of two unit discs that are k apart, over 2 pi."""
    x = np.minimum(k / 2, 1)
    return (np.arccos(x) - x * sqrt(1 - x * x)) / pi


def lens_volume(k: Column) -> Any:
    """Of two unit balls that are k apart, over that of one."""
    x = np.minimum(k / 2, 1)
    return (1 - x) ** 2 * (1 + x / 2)


def tuned_on(random: Random) -> dict[str, Pair]:
    """The families on which the estimate's constants were set."""
    damping, wave, cusp = random.uniform(0.1, 1), random.uniform(1, 5), random.uniform(0.1, 1.8)
    small, far = 10 ** random.uniform(-3, -0.5), 10 ** random.uniform(0.3, 2)
    centre, width = random.uniform(5, 100), random.uniform(0.2, 2)
    rings, order = int(random.integers(1, 8)), int(random.integers(3, 80))
    dim, rim = int(random.integers(4, 30)), int(random.integers(1, 5)) / 2
    rate, chirp = complex(damping, -wave), complex(1, -wave)
    damped = (3 / damping, 25 / damping)
    outer = sqrt(4 * rings + 2)

    def vortex(r: Column) -> Any:
        return exp(order * log(r / sqrt(order)) + (order - r * r) / 2)

    def laguerre(r: Column) -> Any:
        return special.eval_laguerre(rings, r * r) * exp(-r * r / 2)

    def gaussian(r: Column) -> Any:
        return exp(-r * r / 2)

    return {
        "damped cosine": Pair(
            lambda r: exp(-rate * r).real,
            lambda k: (rate * (rate**2 + k * k) ** -1.5).real,
            damped,
            2 * wave,
        ),
        "damped sinc": Pair(
            lambda r: exp(-damping * r) * np.sinc(wave * r / pi),
            lambda k: ROOT / wave * (1 / (rate**2 + k * k)).imag,
            damped,
            2 * wave,
            dim=3,
        ),
        "NFW": Pair(lambda r: 1 / (r * (1 + r) ** 2), nfw_transform, (10, 1e4), 20, dim=3),
        "K0": Pair(special.k0, lambda k: 1 / (1 + k * k), (4, 40), 10),
        "ring": Pair(
            lambda r: ring(r, centre, width),
            lambda k: ring_transform(k, centre, width),
            (centre + 2 * width, 3 * centre),
            3 / width,
        ),
        "bump on a wing": Pair(
            lambda r: (1 + r * r) ** -1.5 + small * ring(r, 10, 1),
            lambda k: exp(-k) + small * ring_transform(k, 10, 1),
            (12, 1e3),
            5,
        ),
        "core and halo": Pair(
            lambda r: exp(-r) + small * far * (far**2 + r * r) ** -1.5,
            lambda k: (1 + k * k) ** -1.5 + small * exp(-far * k),
            (5 + 2 * far, 100 * far),
            5,
        ),
        "vortex": Pair(
            vortex, vortex, (sqrt(order) + 1.5, sqrt(order) + 8), sqrt(order) + 4, order=order
        ),
        "high dimension": Pair(gaussian, gaussian, (sqrt(dim) + 1.5, sqrt(dim) + 8), 5, dim),
        "Airy pattern": Pair(lambda r: (special.j1(r) / r) ** 2, lens_area, (20, 500), 3),
        "sphere": Pair(
            lambda r: (3 * special.spherical_jn(1, r) / r) ** 2,
            lambda k: 3 / ROOT * lens_volume(k),
            (15, 500),
            2.5,
            dim=3,
        ),
        "Yukawa": Pair(lambda r: exp(-r) / r, lambda k: ROOT / (1 + k * k), (4, 40), 10, dim=3),
        "cusp": Pair(
            lambda r: r**-cusp * exp(-r * r),
            lambda k: special.gamma(1 - cusp / 2) * special.hyp1f1(1 - cusp / 2, 1, -k * k / 4) / 2,
            (2, 8),
            10,
        ),
        "Laguerre": Pair(
            laguerre, lambda k: (-1) ** rings * laguerre(k), (0.9 * outer, outer + 5), 8
        ),
        "late change of sign": Pair(
            lambda r: (1 + r * r) ** -2.5 - small * (1 + r * r) ** -1.5,
            lambda k: ((1 + k) / 3 - small) * exp(-k),
            (2 + 0.5 / sqrt(small), 10 / sqrt(small)),
            5,
        ),
        "logarithm at 0": Pair(
            lambda r: np.log1p(r**-2), lambda k: 2 * (1 - k * special.k1(k)) / k**2, (5, 1e4), 10
        ),
        "high order": Pair(
            lambda r: exp(-r) / r,
            lambda k: exp(-order * np.arcsinh(1 / k)) / np.hypot(1, k),
            (4, 40),
            10 * order,
            order=order,
        ),
        "Kelvin": Pair(lambda r: 1 / (1 + r**4), lambda k: -special.kei(k), (3, 1e3), 10),
        "Lorentzian": Pair(lambda r: 1 / (1 + r * r), lambda k: exp(-k) / ROOT, (5, 1e4), 5, dim=1),
        "cap": Pair(
            lambda r: np.maximum(1 - r * r, 0) ** rim,
            lambda k: (2 / k) ** rim * special.gamma(rim + 1) * special.jv(rim + 1, k) / k,
            (1, 3),
            30,
        ),
        "slow, order 1": Pair(
            lambda r: r * (1 + r * r) ** -1.5, lambda k: exp(-k), (5, 1e4), 5, order=1
        ),
        "chirp": Pair(
            lambda r: exp(-chirp * r * r).real,
            lambda k: (exp(-k * k / (4 * chirp)) / (2 * chirp)).real,
            (2, 6),
            6 * wave,
        ),
    }


def held_out(random: Random) -> dict[str, Pair]:
    """Families on which nothing was tuned. Keep it so: their figures tell what users may expect."""
    beta, power, wave = random.uniform(1.2, 5), random.uniform(-0.5, 3), random.uniform(1, 8)
    order, wide, depth = int(random.integers(0, 6)), random.uniform(2, 10), random.uniform(0.2, 2)

    def hernquist_transform(k: Column) -> Any:
        si, ci = special.sici(k)
        return ROOT / 2 * (1 - k * (ci * sin(k) + (pi / 2 - si) * cos(k)))

    return {
        "Hernquist": Pair(lambda r: 1 / (r * (1 + r) ** 3), hernquist_transform, (5, 1e3), 20, 3),
        "Moffat": Pair(
            lambda r: (1 + r * r) ** -beta,
            lambda k: (k / 2) ** (beta - 1) * special.kv(beta - 1, k) / special.gamma(beta),
            (3, 300),
            8,
        ),
        "soliton": Pair(
            lambda r: 1 / np.cosh(r), lambda k: 1 / ROOT / np.cosh(pi * k / 2), (3, 30), 5, 1
        ),
        "Bessel-Gauss": Pair(
            lambda r: special.jv(order, wave * r) * exp(-r * r / 2),
            lambda k: exp(-((k - wave) ** 2) / 2) * special.ive(order, wave * k),
            (2.5, 9),
            wave + 4,
            order=order,
        ),
        "screened Coulomb": Pair(
            lambda r: special.erfc(r) / r,
            lambda k: -ROOT * np.expm1(-k * k / 4) / k**2,
            (2, 8),
            10,
            3,
        ),
        "centre and surround": Pair(
            lambda r: exp(-r * r / 2) - exp(-0.5 * (r / wide) ** 2) / wide**2,
            lambda k: exp(-k * k / 2) - exp(-0.5 * (k * wide) ** 2),
            (2 * wide, 8 * wide),
            4,
        ),
        "Sommerfeld": Pair(
            lambda r: exp(-depth * np.hypot(1, r)) / np.hypot(1, r),
            lambda k: exp(-np.hypot(depth, k)) / np.hypot(depth, k),
            (4 / depth, 40 / depth),
            6,
        ),
        "Slater orbital": Pair(
            lambda r: r * r * exp(-r),
            lambda k: ROOT * 48 * k * k / (1 + k * k) ** 4,
            (12, 60),
            4,
            3,
            2,
        ),
        "saturating": Pair(
            lambda r: -np.expm1(-r) / r**2, lambda k: np.arcsinh(1 / k), (5, 1e3), 10
        ),
        "vortex core": Pair(lambda r: r / (1 + r * r), special.k1, (5, 1e3), 5, order=1),
        "triangle": Pair(
            lambda r: np.maximum(1 - r, 0), lambda k: ROOT * (1 - cos(k)) / k**2, (1, 3), 30, dim=1
        ),
        "gamma, by sines": Pair(
            lambda r: r**power * exp(-r),
            lambda k: ROOT * special.gamma(power + 1) * ((1 - 1j * k) ** (-power - 1)).imag,
            (8, 50),
            10,
            dim=1,
            order=1,
        ),
        "exponential integral": Pair(
            special.exp1, lambda k: ROOT * np.arctan(k) / k, (3, 30), 10, 1
        ),
    }


def usual_grids(random: Random, end: float, count: int) -> dict[str, Column]:
    knee, half = min(end / 10, 10 ** random.uniform(-1, 0.5)), count // 2
    by_ratio = np.geomspace(min(end / 100, 10 ** random.uniform(-5, -1)), end, count)
    return {
        "even": np.linspace(0, end, count),
        "bin centres": end / count * np.arange(0.5, count),
        "logarithmic": by_ratio,
        "coarse logarithmic": by_ratio[:: max(1, count // 40)],
        "even, then logarithmic": np.r_[
            np.linspace(0, knee, half, endpoint=False), np.geomspace(knee, end, half)
        ],
        "logarithmic, then even": np.r_[
            np.geomspace(knee / 1e3, knee, half, endpoint=False), np.linspace(knee, end, half)
        ],
    }


def more_grids(random: Random, end: float, count: int) -> dict[str, Column]:
    """The usual ones, and three on which nothing was tuned."""
    steps, growth = np.linspace(0, 1, count), random.uniform(2, 9)
    return usual_grids(random, end, count) | {
        "atomic mesh": end * np.expm1(growth * steps) / np.expm1(growth),
        "Gauss's nodes": end * (1 + special.roots_legendre(count)[0]) / 2,
        "even, with rows missing": end * steps[random.random(count) > 0.1],
    }


@dataclass(frozen=True)
class Table:
    name: str
    r: Column
    f: Column
    k: Column
    pair: Pair


def table(
    seed: int,
    families: Callable[[Random], dict[str, Pair]] = tuned_on,
    grids: Callable[[Random, float, int], dict[str, Column]] = usual_grids,
) -> Table:
    """It has 30 to 2,000 rows. Three in five are printed to 4, 5 or 6 digits, and one in four has a
    noise of 0.1%."""
    random = np.random.default_rng(seed)

    def any_of(choices: dict[str, Any]) -> tuple[str, Any]:
        return list(choices.items())[random.integers(len(choices))]

    family, pair = any_of(families(random))
    end = exp(random.uniform(*log(pair.ends)))
    grid, r = any_of(grids(random, end, int(10 ** random.uniform(1.5, 3.3))))
    with np.errstate(all="ignore"):
        r = r[np.isfinite(pair.f(r))]
        exact = pair.f(r)
    digits, noise = random.choice([17, 17, 6, 5, 4]), random.choice([0, 0, 0, 1e-3])
    printed = np.array([float(f"{value:.{digits}g}") for value in exact])
    f = printed * (1 + noise * random.standard_normal(len(r)))
    is_even = random.random() < 0.5
    k = pair.top * (np.linspace(1 / 40, 1, 40) if is_even else np.geomspace(1e-3, 1, 40))
    return Table(f"seed {seed}: {family}, {len(r)} rows, {grid}", r, f, k, pair)
