"""Made-up control groups, which a process sees through preload/fake_proc.c."""

import os
import subprocess
from collections.abc import Mapping
from pathlib import Path

VERSION_2 = "/ {} rw shared:9 - cgroup2 cgroup2 rw"
# mountinfo writes a space as \040, and a backslash as \134.
FOLDER, ESCAPED_FOLDER = "control groups", r"control\040groups"


def build_preload(folder: Path) -> Path:
    library = folder / "fake_proc.so"
    source = Path(__file__).parent / "preload" / "fake_proc.c"
    subprocess.run(["cc", "-D_GNU_SOURCE", "-shared", "-fPIC", source, "-o", library], check=True)
    return library


def cgroups(
    preload: Path, membership: str, mount: str, files: Mapping[str, object]
) -> dict[str, str]:
    """The environment in which a process sees these groups, mounted in the working directory."""
    Path("cgroup").write_text(f"9:name=systemd:/other\n{membership}\n")
    mount = mount.format(Path(ESCAPED_FOLDER).resolve())
    Path("mountinfo").write_text(f"1 0 8:1 / / rw - ext4 /dev/sda1 rw\n2 1 0:2 {mount}\n")
    for name, value in files.items():
        Path(FOLDER, name).parent.mkdir(parents=True, exist_ok=True)
        Path(FOLDER, name).write_text(f"{value}\n")
    asan = os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"
    return {"LD_PRELOAD": str(preload), "FAKE_PROC": os.getcwd(), "ASAN_OPTIONS": asan}
