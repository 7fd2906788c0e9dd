"""Runs Python in a process of its own, for tests that may hang or that change the process."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

from support.program import TIMEOUT_SECONDS


def run_script(text: str, folder: Path, **environment: str) -> list[str]:
    """The words that it prints."""
    script = folder / "script.py"
    script.write_text(textwrap.dedent(text))
    done = subprocess.run(
        [sys.executable, script],
        env=os.environ | environment,
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.split()
