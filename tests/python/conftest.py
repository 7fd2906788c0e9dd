"""In these tests a HankelWarning that nobody expects is a failure."""

import warnings
from collections.abc import Iterator

import pytest

from fasthankel import HankelWarning


@pytest.fixture(autouse=True)
def strict_warnings() -> Iterator[None]:
    with warnings.catch_warnings():
        warnings.simplefilter("error", HankelWarning)
        yield
