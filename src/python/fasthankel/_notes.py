"""The library's notes, as warnings whose advice is in Python's words."""

from __future__ import annotations

import os
import sys
import warnings
from collections.abc import Mapping
from types import FrameType, MappingProxyType
from typing import Any, NamedTuple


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
    """Plans that were pickled by version 0.1.0 hold one. It does nothing."""
