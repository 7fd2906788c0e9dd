"""No instruction set may go untested unseen. Linux's list of the processor's flags is the judge."""

import os
import subprocess
from pathlib import Path

import pytest

from support import program

FLAGS = {
    "avx512": {"avx512f", "avx512dq", "avx512vl"},
    "avx2": {"avx2", "fma"},
    "neon": {"asimd"},
    "plain": set(),
}
CPUINFO = Path("/proc/cpuinfo")


@pytest.mark.skipif(bool(program.RUNNER) or not CPUINFO.exists(), reason="the flags are unknown")
def test_every_set_that_is_built_and_can_run_is_listed():
    built = os.environ.get("HANKEL_KERNEL_SETS", " ".join(FLAGS)).split()
    flags = set(CPUINFO.read_text().split())
    expected = tuple(name for name in FLAGS if name in built and FLAGS[name] <= flags)
    assert program.instruction_sets() == expected


@pytest.mark.parametrize("failure", ["kill -KILL $$", "exit 99", "exit 2", "exit 0"])
def test_a_program_that_fails_on_one_set_is_an_error(failure, tmp_path, monkeypatch):
    fake = tmp_path / "hankel"
    fake.write_text(
        f"#!/bin/sh\ntest $HANKEL_SIMD != avx2 || {failure}\necho instruction set $HANKEL_SIMD\n"
    )
    fake.chmod(0o755)
    monkeypatch.setattr(program, "BINARY", fake)
    with pytest.raises(subprocess.CalledProcessError):
        program.instruction_sets.__wrapped__()
