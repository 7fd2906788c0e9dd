"""The library's notes, as warnings whose advice is in Python's words; and when to ask for them."""

from __future__ import annotations

import os
import re
import sys
import warnings
from types import FrameType
from typing import NamedTuple

import numpy as np

from fasthankel._arrays import Array, RealArray


class HankelWarning(UserWarning):
    """The result may not be the transform of the function that was sampled.

    The message says why, by about how much, and which keywords cure it.
    """


class Note(NamedTuple):
    """A hankel_note."""

    cause: int
    column: int
    share: float
    cure: str
    text: str


_TINY = sys.float_info.min
_KEYWORDS = {"-R": "radius", "-N": "n"}
_NUMBER = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?")


def _as_keywords(cure: str) -> str:
    """For "--tails origin,-2" that is "tails=('origin', -2)"."""
    words = cure.split()
    keywords = []
    for option, given in zip(words[::2], words[1::2], strict=True):
        values = [part if _NUMBER.fullmatch(part) else repr(part) for part in given.split(",")]
        value = values[0] if len(values) == 1 else f"({', '.join(values)})"
        keywords.append(f"{_KEYWORDS.get(option, option[2:].replace('-', '_'))}={value}")
    return ", ".join(keywords)


def sentence(note: Note) -> str:
    return note.text.replace(note.cure, _as_keywords(note.cure)) if note.cure else note.text


def warn(text: str) -> None:
    """Blames the first line outside this package."""
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, HankelWarning, stacklevel=level)


class Warner:
    """Warns for one plan. Python shows, and keeps, each wording once. The figures in a note change
    from call to call, so a loop would fill the screen and the memory: past a few wordings of one
    cause, there is one for all."""

    MOST_WORDINGS = 8

    def __init__(self) -> None:
        self._wordings: dict[int, set[str]] = {}

    def warn(self, cause: int, text: str) -> None:
        known = self._wordings.setdefault(cause, set())
        if len(known) < self.MOST_WORDINGS:
            known.add(text)
        elif text not in known:
            text = (
                "more results of this plan draw a warning like those before, with other figures; "
                "quiet=True ends the judging"
            )
        warn(text)


class Schedule:
    """Which calls of a plan are judged. Judging a table takes about six times as long as a plan's
    execution, so a long loop pays about a tenth more for it."""

    FIRST_CALLS = 32
    PERIOD = 64
    # Most notes are about the ends, and grow with f there. So a call is judged out of turn if an
    # end's share of the peak is this many times the greatest that has been judged.
    GROWTH = 2.0

    def __init__(self, points: RealArray) -> None:
        """`points` are where an input is given, or at least in the same order."""
        self._rows = len(points)
        self._ends = int(points.argmin()), int(points.argmax())
        self._calls = 0
        self._low = self._high = 0.0

    def is_due(self, vectors: Array) -> bool:
        self._calls += 1
        sizes = np.abs(vectors)
        if sizes.shape != (self._rows,):
            sizes = sizes.reshape(-1, self._rows)
            peaks = np.maximum(sizes.max(axis=-1), _TINY)
            low, high = ((sizes[..., end] / peaks).max() for end in self._ends)
        else:  # the same, in a third of the time
            peak = max(sizes[sizes.argmax()], _TINY)
            low, high = sizes[self._ends[0]] / peak, sizes[self._ends[1]] / peak
        is_new = low > self.GROWTH * self._low or high > self.GROWTH * self._high
        if not (is_new or self._calls <= self.FIRST_CALLS or self._calls % self.PERIOD == 0):
            return False
        self._low, self._high = max(self._low, low), max(self._high, high)
        return True
