"""Reads docs/recipes.md and docs/conventions.md, and runs their commands as a reader would."""

import os
import re
import subprocess
import sys
from pathlib import Path

from support.program import BINARY, BUILD, ROOT, SANITIZED, TIMEOUT_SECONDS

CONVENTIONS = (ROOT / "docs" / "conventions.md").read_text(encoding="utf-8")
PAGE = (ROOT / "docs" / "recipes.md").read_text(encoding="utf-8")
SECTIONS: dict[str, str] = dict(re.findall(r"^## (.*?)\n(.*?)(?=^## |\Z)", PAGE, re.M | re.S))


def shell(script: str, folder: Path, allowed_note: str | None = None) -> str:
    """The script's output, with this build in the place of an installed one. It must be silent on
    standard error, but for lines that hold `allowed_note`."""
    tools = folder / "installed"
    if not tools.exists():
        tools.mkdir()
        (tools / "hankel").symlink_to(BINARY)
        (tools / "python3").write_text(f'#!/bin/sh\nexec "{sys.executable}" "$@"\n')
        (tools / "python3").chmod(0o755)
        sanitizers = "-fsanitize=address,undefined" if SANITIZED else ""
        (tools / "hankel.pc").write_text(
            f"Name: hankel\nDescription: this build\nVersion: 0\nCflags: -I{ROOT}/src\n"
            f"Libs: -L{BUILD} -Wl,-rpath,{BUILD} -lhankel {sanitizers}\n"
        )
        (folder / "data").symlink_to(ROOT / "data")
    done = subprocess.run(
        ["bash", "-euo", "pipefail", "-c", script],
        cwd=folder,
        env=os.environ | {"PATH": f"{tools}:{os.environ['PATH']}", "PKG_CONFIG_PATH": str(tools)},
        capture_output=True,
        text=True,
        timeout=TIMEOUT_SECONDS,
    )
    assert done.returncode == 0, done.stderr
    for note in done.stderr.splitlines():
        assert allowed_note and allowed_note in note, note
    return done.stdout


def follow(title: str, folder: Path, allowed_note: str | None = None) -> str:
    """Saves the section's program, runs its commands, and asserts that they print what it shows."""
    section = SECTIONS[title]
    printed = shown = ""
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```$", section, re.M | re.S):
        if language == "sh":
            printed += shell(block, folder, allowed_note)
        elif language == "text":
            shown += block
        else:
            (name,) = re.findall(r"Save this as\s`(.*?)`", section)
            (folder / name).write_text(block)
    assert printed == shown, f"the page shows\n{shown}but the commands print\n{printed}"
    return printed


def equivalent(call: str, **values: object) -> list[str]:
    """The arguments that the table of conventions gives for the row that holds `call`."""
    (row,) = [line for line in CONVENTIONS.splitlines() if line.startswith("|") and call in line]
    return [str(values.get(word, word)) for word in row.split("|")[3].strip(" `").split()]
