"""Where the program under test is, and how to run it."""

import functools
import os
import shlex
import subprocess
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BINARY = Path(os.environ.get("HANKEL", ROOT / "hankel")).resolve()
BUILD = Path(os.environ.get("HANKEL_BUILD", ROOT / "build")).resolve()
# What goes before the program in a command: an emulator, say.
RUNNER = shlex.split(os.environ.get("HANKEL_RUNNER", ""))
SANITIZED = os.environ.get("HANKEL_SANITIZED") == "1"

# Only a hang should time out.
TIMEOUT_SECONDS = 600


def run(
    *arguments: object,
    stdin: str | bytes = "",
    status: int | None = 0,
    env: dict[str, str] | None = None,
    binary: Path = BINARY,
    **options: Any,
) -> subprocess.CompletedProcess[Any]:
    """Run hankel and assert its exit status, unless `status` is None.

    Standard output is bytes if `stdin` is; standard error is always text. `env` adds to the
    environment, and other options go to subprocess.run.
    """
    command = [*RUNNER, str(binary), *map(str, arguments)]
    options = {"timeout": TIMEOUT_SECONDS, "stdout": subprocess.PIPE} | options
    done: subprocess.CompletedProcess[Any] = subprocess.run(
        command,
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        stderr=subprocess.PIPE,
        env=os.environ | (env or {}),
        **options,
    )
    done.stderr = done.stderr.decode(errors="replace")
    if isinstance(stdin, str) and done.stdout is not None:
        done.stdout = done.stdout.decode(errors="replace")
    assert status in (None, done.returncode), (
        f"{' '.join(command)}: status {done.returncode}, not {status}\n{done.stderr}"
    )
    return done


@functools.cache
def instruction_sets() -> tuple[str, ...]:
    """The values of HANKEL_SIMD that this build runs on this processor, widest first."""
    script = Path(__file__).with_name("instruction_sets.sh")
    listing = subprocess.check_output(["sh", script], env=os.environ | {"HANKEL": str(BINARY)})
    return tuple(listing.decode().split())
