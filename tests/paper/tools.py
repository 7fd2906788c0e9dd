"""Runs the probe, draws with gnuplot, and sets Markdown tables."""

import subprocess
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from support.program import BUILD

HERE = Path(__file__).parent
TOOLS = BUILD / "tests" / "paper"
PREVIEWS = BUILD / "paper"

# A curve: y at each x, with x ascending.
Curve = dict[int, float]
# What a section contributes to page.md: the text for each of its $names.
Fields = dict[str, str]


def probe(*arguments: object) -> list[list[str]]:
    command = [str(TOOLS / "probe"), *map(str, arguments)]
    return [line.split() for line in subprocess.check_output(command, text=True).splitlines()]


def power_of_ten(epsilon: float) -> str:
    """1e-8, without the zero that Python puts in the exponent."""
    return f"{epsilon:.0e}".replace("e-0", "e-")


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(line) + " |" for line in lines)


def curves(named: Mapping[str, Curve]) -> str:
    """A gnuplot data block with one titled index for each curve."""
    return "\n\n\n".join(
        "\n".join([f'"{name}" y', *(f"{x} {y}" for x, y in curve.items())])
        for name, curve in named.items()
    )


@dataclass(frozen=True)
class Canvas:
    folder: Path

    def draw(
        self, name: str, script: str, blocks: Mapping[str, str], width: int = 760, **values: object
    ) -> None:
        """Run figures/SCRIPT.gp with these data blocks and variables, to SVG and a PNG preview."""
        text = "".join(f"${key} << END\n{block}\nEND\n" for key, block in blocks.items())
        text += "".join(f"{key} = {value!r}\n" for key, value in values.items())
        text += (HERE / "figures" / "style.gp").read_text()
        text += (HERE / "figures" / f"{script}.gp").read_text()
        for terminal, points, path in (
            ("svg", 14, self.folder / f"paper-{name}.svg"),
            ("pngcairo", 10.5, PREVIEWS / f"paper-{name}.png"),
        ):
            path.parent.mkdir(parents=True, exist_ok=True)
            head = (
                "set encoding utf8\n"
                f'set terminal {terminal} size {width},500 font "sans-serif,{points}" '
                'background "white"\n'
            )
            done = subprocess.run("gnuplot", input=(head + text).encode(), stdout=subprocess.PIPE)
            done.check_returncode()
            path.write_bytes(done.stdout)
