"""Whether an output of this build would serve a script written for a release's."""

import io
import json
import re
from typing import Any

import numpy as np

NUMBER = re.compile(r"[-+]?\d+\.?\d*(?:e[-+]?\d+)?")
# The first line of a text result with --header.
VERSION = re.compile(r"\A(# hankel) [\d.]+$", re.M)
RAW_TYPES = {".f64": "<f8", ".f32": "<f4", ".c128": "<c16"}
PICTURES = {".png": b"\x89PNG", ".svg": b"<?xml", ".pdf": b"%PDF"}

# Coordinates and roots have no absolute bound. Each build's are within 2 ulp.
ULPS = 4

# The keys of a report that describe the job. The others are measured, or follow from a choice
# that a later version may make better.
FIXED_KEYS = ("input", "task", "n", "rows", "columns", "order", "epsilon", "rows_checked", "passed")


def decode(data: bytes, suffix: str) -> tuple[object, np.ndarray]:
    """A table's layout, which is all of it but the values, and its values."""
    if suffix == ".npy":
        values = np.load(io.BytesIO(data))
        return (values.dtype, values.shape, values.flags.c_contiguous), values.ravel()
    if suffix in RAW_TYPES:
        return len(data), np.frombuffer(data, RAW_TYPES[suffix])
    text = VERSION.sub(r"\1 VERSION", data.decode())
    return NUMBER.sub("#", text), np.array(NUMBER.findall(text), float)


def assert_same_table(ours: bytes, theirs: bytes, suffix: str, bound: float) -> None:
    """Each build may be `bound` from the truth. If that is infinite, only the layout counts."""
    (our_layout, values), (layout, expected) = decode(ours, suffix), decode(theirs, suffix)
    assert our_layout == layout, f"the layout differs: {ours[:200]!r}, not {theirs[:200]!r}"
    if bound == np.inf:
        assert np.isfinite(values).all(), f"a value is not finite: {ours[:200]!r}"
        return
    rounding = ULPS * np.finfo(expected.dtype).eps
    np.testing.assert_allclose(values, expected, rounding, 2 * bound, equal_nan=False)


def assert_same_results(ours: str, theirs: str) -> None:
    """What a program of programs/ prints: lines of a name, a bound and values, parted by tabs."""
    found, expected = ([line.split("\t") for line in text.splitlines()] for text in (ours, theirs))
    assert expected, "the program printed nothing"
    assert [name for name, _, _ in found] == [name for name, _, _ in expected], "the names differ"
    for index, (name, bound, values) in enumerate(expected):
        try:
            assert_same_table(found[index][2].encode(), values.encode(), "", float(bound))
        except AssertionError as failure:
            raise AssertionError(f"line {index + 1}, {name}: {failure}") from None


def _kind(value: Any) -> type:
    return float if type(value) is int else type(value)


def assert_same_report(ours: bytes, theirs: bytes) -> None:
    found, expected = json.loads(ours), json.loads(theirs)
    assert type(found) is type(expected), "a batch's report is an array, and no other is"
    pairs = zip(found, expected, strict=True) if isinstance(found, list) else [(found, expected)]
    for report, old in pairs:
        for key, value in old.items():
            assert key in report, f"the report lacks {key}"
            assert _kind(report[key]) is _kind(value), f"{key} is {report[key]!r}, not {value!r}"
            assert key not in FIXED_KEYS or report[key] == value, f"{key} is not {value!r}"


def assert_same_file(ours: bytes, theirs: bytes, suffix: str, bound: float) -> None:
    if suffix == ".json":
        assert_same_report(ours, theirs)
    elif suffix in PICTURES:
        assert ours.startswith(PICTURES[suffix]), f"it is no {suffix} file"
    else:
        assert_same_table(ours, theirs, suffix, bound)


def assert_same_explanation(ours: str, theirs: str) -> None:
    """The lines of --explain. There may be new keys, but the last two stay last."""
    found, expected = (re.findall(r"^(\w+) = (.*)$", text, re.M) for text in (ours, theirs))
    keys, old_keys = ([key for key, _ in lines] for lines in (found, expected))
    assert [key for key in keys if key in old_keys] == old_keys, f"{keys}, not {old_keys}"
    assert keys[-2:] == old_keys[-2:], f"it ends with {keys[-2:]}"
    for (key, value), (_, old) in zip(
        (p for p in found if p[0] in old_keys), expected, strict=True
    ):
        if key in ("input", "method", "threads"):
            assert value == old, f"{key} is {value}, not {old}"
        elif key == "memory":
            assert value.endswith(" MiB"), f"memory is {value}"
