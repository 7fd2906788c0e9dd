"""Writes the inputs of docs/recipes.md into this folder, or into the one given.

Each is a model whose transform has a closed form, which tests/recipes holds the recipes to.
"""

import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Column = NDArray[np.float64]


def aperture() -> tuple[str, Column, Column]:
    r = np.linspace(0, 0.5, 11)
    return "An open circular aperture of radius 0.5 mm.\nr/mm transmission", r, np.ones_like(r)


def beam() -> tuple[str, Column, Column]:
    r = np.linspace(0, 2.5, 251)
    header = "A Gaussian beam at its waist: exp(-r^2 / w^2), w = 0.5 mm.\nr/mm field"
    return header, r, np.exp(-((r / 0.5) ** 2))


def spectrum() -> tuple[str, Column, Column]:
    k = np.geomspace(1e-4, 100, 700)
    smooth = 25000 / (1 + (12 * k) ** 2) ** 2
    acoustic = 3800 * np.exp(-((8 * k) ** 2) / 2) * np.sin(105 * k) / (105 * k)
    header = (
        "A toy matter power spectrum with acoustic oscillations, k in h/Mpc and P in (Mpc/h)^3:\n"
        "25000 / (1 + (12 k)^2)^2 + 3800 exp(-(8 k)^2 / 2) sin(105 k) / (105 k).\nk P"
    )
    return header, k, smooth + acoustic


def pairs() -> tuple[str, Column, Column]:
    r = np.linspace(0, 12, 301)
    header = (
        "A toy liquid's pair distribution, r in angstroms: a hole, and one shell of neighbours.\n"
        "g = 1 - exp(-r^2 / 4.5) + (3.7 / r) (exp(-(r - 3.7)^2 / 0.32) - exp(-(r + 3.7)^2 / 0.32))."
        "\nr g"
    )
    difference = np.exp(-((r - 3.7) ** 2) / 0.32) - np.exp(-((r + 3.7) ** 2) / 0.32)
    shell = 3.7 * np.divide(difference, r, out=np.zeros_like(r), where=r > 0)
    return header, r, 1 - np.exp(-(r**2) / 4.5) + shell


def main() -> None:
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for model in (aperture, beam, spectrum, pairs):
        header, *columns = model()
        np.savetxt(folder / f"{model.__name__}.dat", np.transpose(columns), "%.12g", header=header)


if __name__ == "__main__":
    main()
