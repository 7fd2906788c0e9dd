"""The library's notes, as warnings whose advice is in Python's words; and when to ask for them."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping
from types import FrameType, MappingProxyType
from typing import Any, NamedTuple

import numpy as np

from fasthankel._arrays import Array, RealArray


class HankelWarning(UserWarning):
    """The result may not be the transform of the function that was sampled.

    The message says why, by about how much, and which keywords cure it.
    """

    cause: str
    """A word for why, such as "gap", "baseline", "slow-tail", "ringing" or "coarse"."""
    share: float
    """About how large the error may be, over the result's peak. 0 if that is not known."""
    cure: dict[str, Any]
    """The keywords that help, to be passed back. It is empty if there are none."""


class Note(NamedTuple):
    cause: str
    text: str
    cure: Mapping[str, Any] = MappingProxyType({})
    share: float = 0.0
    column: int = 0


_TINY = sys.float_info.min


def _value(text: str) -> Any:
    """For "origin,-2" that is ("origin", -2)."""
    if "," in text:
        return tuple(map(_value, text.split(",")))
    try:
        return int(text) if text.lstrip("-").isdigit() else float(text)
    except ValueError:
        return text


def note_of(
    cause: str, column: int, share: float, settings: list[tuple[str, str]], before: str, after: str
) -> Note:
    """A hankel_advice, with its cure as keywords."""
    cure = {"n" if name == "size" else name.replace("-", "_"): _value(x) for name, x in settings}
    spelt = ", ".join(f"`{name}`" if x == "" else f"{name}={x!r}" for name, x in cure.items())
    return Note(cause, before + spelt + after, cure, share, column)


def warn(note: Note) -> None:
    """Blames the first line outside this package."""
    warning = HankelWarning(note.text)
    warning.cause, warning.share, warning.cure = note.cause, note.share, dict(note.cure)
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame and os.path.dirname(frame.f_code.co_filename) == package:
        frame, level = frame.f_back, level + 1
    warnings.warn(warning, stacklevel=level)


class Warner:
    """Warns for one plan. Python shows, and keeps, each wording once. The figures in a note change
    from call to call, so a loop would fill the screen and the memory: past a few wordings of one
    cause, there is one for all."""

    MOST_WORDINGS = 8

    def __init__(self) -> None:
        self._wordings: dict[str, set[str]] = {}

    def warn(self, note: Note, place: str) -> None:
        text = place + note.text
        known = self._wordings.setdefault(note.cause, set())
        if len(known) < self.MOST_WORDINGS:
            known.add(text)
        elif text not in known:
            text = (
                "more results of this plan draw a warning like those before, with other figures; "
                "quiet=True ends the judging"
            )
        warn(note._replace(text=text))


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
