"""Writes the inputs of docs/recipes.md into this folder, or into the one given.

Each is a model whose transform has a closed form, which tests/recipes holds the recipes to.
"""

import math
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

# A description, and the columns by name.
Table = tuple[str, dict[str, NDArray[np.float64]]]


def aperture() -> Table:
    r = np.linspace(0, 0.5, 11)
    return "An open circular aperture of radius 0.5 mm.", {"r(mm)": r, "transmission": np.ones(11)}


def beam() -> Table:
    r = np.linspace(0, 2.5, 251)
    about = "A Gaussian beam at its waist: exp(-r^2 / w^2), w = 0.5 mm."
    return about, {"r(mm)": r, "field": np.exp(-((r / 0.5) ** 2))}


def spectrum() -> Table:
    k = np.geomspace(1e-4, 100, 700)
    smooth = 25000 / (1 + (12 * k) ** 2) ** 2
    acoustic = 3800 * np.exp(-((8 * k) ** 2) / 2) * np.sin(105 * k) / (105 * k)
    about = (
        "A toy matter power spectrum with acoustic oscillations, in (Mpc/h)^3:\n"
        "25000 / (1 + (12 k)^2)^2 + 3800 exp(-(8 k)^2 / 2) sin(105 k) / (105 k)."
    )
    return about, {"k(h/Mpc)": k, "P(k)": smooth + acoustic}


def multipoles() -> Table:
    k = np.geomspace(1e-5, 1e3, 161)
    about = (
        "The multipoles of a toy spectrum in redshift space, in (Mpc/h)^3:\n"
        "(1 + b mu^2)^2 25000 / (1 + (12 k)^2)^2, with b = 0.5."
    )
    power, b = 25000 / (1 + (12 * k) ** 2) ** 2, 0.5
    shares = {"P0": 1 + 2 * b / 3 + b**2 / 5, "P2": 4 * b / 3 + 4 * b**2 / 7, "P4": 8 * b**2 / 35}
    return about, {"k(h/Mpc)": k, **{name: share * power for name, share in shares.items()}}


def pairs() -> Table:
    r = 0.04 * (np.arange(300) + 0.5)
    about = (
        "A toy liquid's pair distribution at bin centres: a hole, and one shell of neighbours.\n"
        "g = 1 - exp(-r^2 / 4.5) + (3.7 / r) (exp(-(r - 3.7)^2 / 0.32) - exp(-(r + 3.7)^2 / 0.32))."
    )
    shell = 3.7 / r * (np.exp(-((r - 3.7) ** 2) / 0.32) - np.exp(-((r + 3.7) ** 2) / 0.32))
    return about, {"r(Å)": r, "g(r)": 1 - np.exp(-(r**2) / 4.5) + shell}


def structure() -> Table:
    q = np.linspace(0, 20, 401)
    about = "The structure factor of the liquid in pairs.dat, at a density of 0.02 per cubic Å."
    hole = (4.5 * np.pi) ** 1.5 * np.exp(-4.5 * q**2 / 4)
    shell = 4 * np.pi * 3.7**2 * math.sqrt(0.32 * np.pi) * np.exp(-0.32 * q**2 / 4)
    return about, {"Q(1/Å)": q, "S(Q)": 1 + 0.02 * (shell * np.sinc(3.7 * q / np.pi) - hole)}


def shear() -> Table:
    ell = np.geomspace(0.1, 1e6, 141)
    about = "A toy angular power spectrum of cosmic shear: 1e-8 / (1 + (l / 200)^2)^1.5."
    return about, {"ℓ": ell, "C(ℓ)": 1e-8 / (1 + (ell / 200) ** 2) ** 1.5}


def scattering() -> Table:
    q = np.linspace(0.05, 3, 119)
    about = (
        "Small-angle scattering by a Gaussian particle whose radius of gyration is 2 nm:\n"
        "100 exp(-(2 q)^2 / 3), with normal noise of the deviation in the third column."
    )
    exact = 100 * np.exp(-((2 * q) ** 2) / 3)
    sigma = 0.2 * np.sqrt(1 + exact)
    noise = np.random.RandomState(1).standard_normal(len(q))  # NumPy keeps this stream fixed
    return about, {"q(1/nm)": q, "I(q)": exact + sigma * noise, "sigma": sigma}


def earth() -> Table:
    wavenumber = np.geomspace(1e-8, 10, 181)
    about = (
        "The resistivity transform of 10 m of 100 ohm m over a half-space of 10 ohm m:\n"
        "100 (10 + 100 t) / (100 + 10 t), with t = tanh(10 lambda)."
    )
    t = np.tanh(10 * wavenumber)
    return about, {"λ(1/m)": wavenumber, "T(Ωm)": 100 * (10 + 100 * t) / (100 + 10 * t)}


def induction() -> Table:
    wavenumber = np.geomspace(1e-5, 20, 190)
    about = (
        "The reflection coefficient R at 10 kHz of 20 m of 0.01 S/m over a half-space of 0.3 S/m,\n"
        "times exp(-2 lambda h) for a loop and a receiver at the height h = 1 m."
    )
    top, below = (np.sqrt(wavenumber**2 + 8e-3j * np.pi**2 * sigma) for sigma in (0.01, 0.3))
    t = np.tanh(20 * top)
    surface = top * (below + top * t) / (top + below * t)
    kernel = (wavenumber - surface) / (wavenumber + surface) * np.exp(-2 * wavenumber)
    return about, {"λ(1/m)": wavenumber, "Re": kernel.real, "Im": kernel.imag}


def turbulence() -> Table:
    kappa = np.geomspace(0.1, 1e4, 101)
    about = (
        "Kolmogorov's spectrum of phase, for Fried's parameter r0 = 0.1 m:\n"
        "0.4898 r0^(-5/3) kappa^(-11/3)."
    )
    return about, {"κ(rad/m)": kappa, "Φ(m²)": 0.4898 * 0.1 ** (-5 / 3) * kappa ** (-11 / 3)}


def potential() -> Table:
    r = np.geomspace(1e-4, 100, 241)
    about = "A local pseudopotential of charge 4 on a logarithmic mesh: -4 erf(r) / r."
    return about, {"r(bohr)": r, "V(hartree)": -4 * np.vectorize(math.erf)(r) / r}


def emission() -> Table:
    r = np.linspace(0, 6, 121)
    about = "The emissivity of a hollow plasma column: r^2 exp(-r^2)."
    return about, {"r(mm)": r, "emissivity": r**2 * np.exp(-(r**2))}


MODELS = (
    aperture,
    beam,
    spectrum,
    multipoles,
    pairs,
    structure,
    shear,
    scattering,
    earth,
    induction,
    turbulence,
    potential,
    emission,
)


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for model in MODELS:
        about, columns = model()
        rows = np.column_stack(list(columns.values()))
        header = f"{about}\n{' '.join(columns)}"
        np.savetxt(folder / f"{model.__name__}.dat", rows, "%.12g", header=header, encoding="utf-8")


if __name__ == "__main__":
    main()
