"""Keeps slow results under build/reference until the code that makes them changes."""

import functools
import hashlib
import os
import pickle
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar

from support.program import ROOT

FOLDER = ROOT / "build" / "reference"
Result = TypeVar("Result")


def _digest(*parts: bytes) -> str:
    return hashlib.sha256(b"".join(parts)).hexdigest()[:20]


_CODE = _digest(*(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.[cp]*"))))


def on_disk(function: Callable[..., Result]) -> Callable[..., Result]:
    """For a function in this package whose arguments are fully described by their repr."""

    @functools.lru_cache(maxsize=32)
    def cached(*arguments: Any) -> Result:
        path = FOLDER / _CODE / f"{function.__name__}-{_digest(repr(arguments).encode())}"
        if path.exists():
            return pickle.loads(path.read_bytes())
        result = function(*arguments)
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(f".{os.getpid()}")
        draft.write_bytes(pickle.dumps(result))
        draft.replace(path)
        return result

    return cached
