"""Hatchling's hook, which puts the extension and the command into a wheel.

`make wheel` has made them already, and names their folder in HANKEL_WHEEL_STAGE. Under pip they are
made here, by configure and make, with the system's FFTW and GSL.
"""

import os
import platform
import shutil
import subprocess
import sysconfig
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

EXTENSION = "_core.abi3.so"


def require(found: object, what: str) -> None:
    if not found:
        raise SystemExit(f"fasthankel cannot be built without {what}")


def run(folder: Path, *command: str) -> None:
    # The linker's and configure's own messages come just before this one.
    if subprocess.run(command, cwd=folder, stdin=subprocess.DEVNULL).returncode != 0:
        raise SystemExit(f"fasthankel cannot be built: '{' '.join(command[:2])}' failed")


def build(source: Path, folder: Path) -> tuple[Path, Path]:
    """Returns the extension and the command. It works among links to the sources, so that it
    neither uses nor changes a clone's own configuration."""
    headers = sysconfig.get_path("include")
    require(not sysconfig.get_config_var("Py_GIL_DISABLED"), "the global interpreter lock")
    require(Path(headers, "Python.h").exists(), "Python's headers (Debian: python3-dev)")
    require(shutil.which("make"), "GNU make (Debian: build-essential)")
    for name in ("Makefile", "configure.ac", "build-aux", "src", "tests"):
        (folder / name).symlink_to(source / name)
    if (source / "configure").exists() and not (source / ".git").exists():
        shutil.copy(source / "configure", folder)
    else:
        require(shutil.which("autoconf"), "autoconf (Debian: autoconf)")
        run(folder, "autoconf")
    run(folder, "sh", "configure", "--quiet", f"CFLAGS={os.environ.get('CFLAGS', '-O2')}")
    jobs = f"-j{os.cpu_count() or 1}"
    run(
        folder,
        "make",
        "python",
        "hankel",
        "--old-file=configure",
        jobs,
        f"PYTHON_INCLUDE={headers}",
    )
    return folder / "build/python/fasthankel" / EXTENSION, folder / "hankel"


def replace(old: Path, new: Path) -> None:
    """Writing over the old file would crash every interpreter that has it loaded."""
    with tempfile.TemporaryDirectory(dir=old.parent) as folder:
        os.replace(shutil.copy(new, folder), old)


def platform_tag() -> str:
    name = sysconfig.get_platform()
    if not name.startswith("macosx-"):
        return name.replace("-", "_").replace(".", "_")
    major, minor, *_ = map(int, f"{name.split('-')[1]}.0".split("."))
    # The build is for this processor alone, though the interpreter may be universal.
    machine = platform.machine()
    # From macOS 11, the first for arm64, pip takes only a minor version of 0.
    if major >= 11 or machine == "arm64":
        major, minor = max(major, 11), 0
    return f"macosx_{major}_{minor}_{machine}"


class Binaries(BuildHookInterface):
    scratch: str | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        source, files = Path(self.root), build_data["force_include"]
        if stage := os.environ.get("HANKEL_WHEEL_STAGE"):
            extension, command = source / stage / EXTENSION, source / stage / "hankel"
            about = f"fasthankel-{self.metadata.version}.dist-info"
            for licence in (source / stage / "licenses").iterdir():
                files[str(licence)] = f"{about}/licenses/{licence.name}"
        else:
            self.scratch = tempfile.mkdtemp()
            extension, command = build(source, Path(self.scratch))

        if version == "editable":  # which imports from the source
            replace(source / "src/python/fasthankel" / EXTENSION, extension)
        else:
            files[str(extension)] = f"fasthankel/{EXTENSION}"
        build_data["shared_scripts"][str(command)] = "hankel"
        build_data.update(pure_python=False, tag=f"cp310-abi3-{platform_tag()}")

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self.scratch:
            shutil.rmtree(self.scratch)
