"""Fixtures for every command-line test."""

from collections.abc import Callable
from pathlib import Path
from subprocess import CompletedProcess
from typing import Any

import pytest

from support import program


@pytest.fixture
def hankel(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Callable[..., CompletedProcess[Any]]:
    """support.program.run, with an empty folder as the test's working directory.

    hankel("dht", "-e", 1e-8, stdin="1 2 3").stdout
    hankel("dht", "absent.dat", status=1).stderr
    """
    monkeypatch.chdir(tmp_path)
    return program.run
