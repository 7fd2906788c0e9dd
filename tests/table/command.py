"""Runs `transform` on a table, and follows the advice of its notes."""

import io
import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from support import program

Column = NDArray[np.float64]

# Each round cures at least one of four causes, or improves on an earlier cure.
MOST_ROUNDS = 6


@dataclass(frozen=True)
class Result:
    k: Column
    columns: Column
    notes: list[str]

    @property
    def value(self) -> Column:
        return self.columns[0]

    @property
    def cures(self) -> dict[str, str]:
        return dict(re.findall(r"(--[a-z]+) (\S+)", "\n".join(self.notes)))

    @property
    def is_unsettled(self) -> bool:
        return any("cannot settle" in note for note in self.notes)


def as_npy(*columns: Column) -> bytes:
    data = io.BytesIO()
    np.save(data, np.column_stack(columns))
    return data.getvalue()


def listed(points: Column) -> str:
    return ",".join(repr(float(point)) for point in points)


def transform(r: Column, f: Column, *options: object) -> Result:
    done = program.run("transform", "-j1", "--to", "npy", *options, stdin=as_npy(r, f))
    table = np.load(io.BytesIO(done.stdout)).T
    return Result(table[0], table[1:], done.stderr.splitlines())


def follow(r: Column, f: Column, first: Result, *options: object) -> Result:
    """Adds every option that a note names, until the notes name nothing new."""
    taken: dict[str, str] = {}
    result = first
    for _ in range(MOST_ROUNDS):
        if result.cures.items() <= taken.items():
            return result
        taken |= result.cures
        result = transform(r, f, *options, *(word for cure in taken.items() for word in cure))
    raise AssertionError(f"the advice goes round in circles: {taken}, then {result.notes}")
