"""The benchmark's input files. Each function writes one, once, and returns its path."""

import functools
import tempfile
from pathlib import Path

import numpy as np

from reference import scattered
from reference.problems import dense_vectors

_folder = tempfile.TemporaryDirectory(prefix="hankel-bench-")
FOLDER = Path(_folder.name)


def _saved(name: str, array: np.ndarray) -> Path:
    path = FOLDER / name
    if path.suffix == ".f64":
        array.tofile(path)
    elif path.suffix == ".npy":
        np.save(path, np.asfortranarray(array))
    else:
        np.savetxt(path, array, fmt="%.17g")
    return path


@functools.cache
def coefficients(size: int, extension: str = "f64") -> Path:
    """The reference's Gaussian vector."""
    return _saved(f"{size}.{extension}", dense_vectors(size)[0])


@functools.cache
def scattered_points(layout: str, size: int) -> tuple[Path, Path]:
    """The table and the --at file of `sum`."""
    omega, r = scattered.points(layout, size)
    table = np.column_stack([omega, dense_vectors(size)[0]])
    return _saved(f"{layout}.npy", table), _saved(f"{layout}-at.f64", r[:size])


@functools.cache
def complex_columns(size: int, columns: int) -> Path:
    parts = np.random.default_rng(1).standard_normal((size, 2 * columns))
    return _saved("columns.npy", parts.view(complex))


@functools.cache
def even_table(size: int) -> Path:
    """Noise at r = 0, 1, 2 ..., so that every k up to pi matters."""
    return _saved("even.npy", np.column_stack([np.arange(size), dense_vectors(size)[0]]))


@functools.cache
def power_spectrum() -> Path:
    """Text with the range and shape of a matter power spectrum."""
    k = np.geomspace(1e-4, 1e2, 3000)
    return _saved("spectrum.txt", np.column_stack([k, k / (1 + (k / 0.02) ** 2) ** 2]))


@functools.cache
def wiggly_spectrum(size: int) -> Path:
    """All of k, then all of P: six decades that rise as k, wiggle, and end near k^-2.8."""
    k = np.geomspace(1e-4, 1e2, size)
    wiggles = 1 + 0.05 * np.sin(105 * k) * np.exp(-((8 * k) ** 2) / 2)
    power = 4e6 * k / (1 + (k / 0.02) ** 2) ** 1.9 * wiggles
    return _saved("wiggly.f64", np.array([k, power]))


@functools.cache
def logarithmic_table(size: int) -> tuple[Path, Path]:
    """(1 + r^2)^-1.5 over twelve decades, and the --at file of as many k."""
    r = np.geomspace(1e-6, 1e6, size)
    table = np.column_stack([r, (1 + r**2) ** -1.5])
    return _saved(f"log-{size}.npy", table), _saved(f"log-{size}-at.f64", 1 / r[::-1])


@functools.cache
def text_table(size: int) -> Path:
    """Rows of r and four values."""
    values = np.random.default_rng(1).standard_normal((size, 4))
    return _saved("table.txt", np.column_stack([np.arange(size) / size, values]))
