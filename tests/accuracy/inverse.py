"""Whether `idht` undoes `dht`. The expected values are the input."""

import numpy as np

from accuracy.judge import transform
from reference.problems import Problem, dense_vectors
from support.program import instruction_sets

# On the error's 2-norm, relative to the vector's.
TOLERANCE = 1e-12
SIZES = (1, 19, 1013, 20_011, 2**20)


def round_trip(order: float, size: int) -> float:
    """The worst error of the dense vectors, and of the first and the last unit vector."""
    units = np.zeros((2, size))
    units[0, 0] = units[1, -1] = 1
    vectors = np.vstack([dense_vectors(size), units])
    simd = instruction_sets()[0]
    images = transform(Problem("dht", order, size), vectors, simd=simd)
    results = transform(Problem("idht", order, size), images, simd=simd)
    errors = np.linalg.norm(results - vectors, axis=1) / np.linalg.norm(vectors, axis=1)
    return float(errors.max())
