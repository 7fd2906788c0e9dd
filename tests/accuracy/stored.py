"""Runs a problem through a plan for many executions, by way of often.c."""

import os
import subprocess

import numpy as np

from reference.problems import Problem
from support.program import BUILD, RUNNER

# The trials' names for such plans, with their memory limits. Most plans outgrow the second.
LIMITS = {"stored": 2**28, "half-stored": 2**20}
TASK_NUMBERS = {"dht": 0, "schlomilch": 2, "fourier-bessel": 3, "sum": 4}


def transform(
    problem: Problem, vectors: np.ndarray, method: str, epsilon: float, simd: str
) -> np.ndarray:
    """The result, one vector a row."""
    arguments = [
        TASK_NUMBERS[problem.task],
        problem.order,
        epsilon,
        problem.shift or 0,
        problem.roots_order,
        problem.size,
        problem.outputs,
        len(vectors),
        LIMITS[method],
    ]
    arrays = [*(problem.points() if problem.layout else ()), vectors]
    done = subprocess.run(
        [*RUNNER, BUILD / "tests/accuracy/often", *map(str, arguments)],
        input=b"".join(array.tobytes() for array in arrays),
        env=os.environ | {"HANKEL_SIMD": simd},
        capture_output=True,
    )
    assert done.returncode == 0, f"status {done.returncode}: {done.stderr.decode()}"
    return np.frombuffer(done.stdout).reshape(len(vectors), problem.outputs)
