"""Where compat.mk puts the released commits and their builds."""

from dataclasses import dataclass
from pathlib import Path

from support.program import ROOT


@dataclass(frozen=True)
class Release:
    commit: str

    @property
    def tree(self) -> Path:
        return ROOT / "build" / "released" / self.commit

    @property
    def quick_build(self) -> Path:
        """The folder with the unoptimised program and libraries."""
        return self.tree / "build" / "quick"

    @property
    def lineage(self) -> list[str]:
        """The names of this release and the earlier ones: it runs what was written for any."""
        return [str(release) for release in RELEASES[: RELEASES.index(self) + 1]]

    def programs(self, suffix: str) -> list[Path]:
        """Those of its lineage, in the language of that suffix."""
        paths = (Path(__file__).with_name("programs") / (name + suffix) for name in self.lineage)
        return [path for path in paths if path.exists()]

    def __str__(self) -> str:
        return self.commit[:7]


_LINES = Path(__file__).with_name("releases.txt").read_text().splitlines()
RELEASES = [Release(line) for line in _LINES if line and not line.startswith("#")]
