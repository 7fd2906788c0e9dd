"""The program as a function of arrays."""

import io
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from support import program


def call(*arguments: object, data: Any = None, at: Any = None) -> Any:
    """Sends `data` and receives the result as .npy. `at` goes to --at."""
    sent = io.BytesIO()
    if data is not None:
        np.save(sent, data)
    with tempfile.TemporaryDirectory() as folder:
        if at is not None:
            np.save(Path(folder) / "at.npy", np.asarray(at, dtype=float))
            arguments += ("--at", Path(folder) / "at.npy")
        done = program.run(*arguments, "--to", "npy", stdin=sent.getvalue())
    result = np.load(io.BytesIO(done.stdout))
    # assert_allclose takes NaN for equal to NaN, and some expected values start from a result.
    assert np.isfinite(result).all()
    return result


def call_on_table(*arguments: object, r: Any, f: Any, at: Any) -> Any:
    """One column of values, without the coordinates."""
    return call(*arguments, data=np.column_stack([r, f]), at=at)[:, 1]
