"""Regenerates docs/internals/paper.md and its figures from page.md. Previews go to build/paper."""

import argparse
import platform
import re
import shutil
import sys
from collections.abc import Callable
from pathlib import Path
from string import Template

# As a script this file would hide the package of the same name.
sys.path[0] = str(Path(__file__).resolve().parents[1])

from paper import bounds, errors, speed  # noqa: E402
from paper.tools import HERE, Canvas, Fields, table  # noqa: E402
from support.program import ROOT, instruction_sets, run  # noqa: E402

INTERNALS = ROOT / "docs" / "internals"

# Sections 3.1 and 5 of the paper, at 1e-15.
PUBLISHED_PARAMETERS = {"M": "10", "s": "17.8", "K": "6", "T": "3", "p_K": "22.7", "q_T": "3.7"}


def explained(epsilon: float) -> dict[str, str]:
    done = run("dht", "--method", "townsend", "-e", epsilon, "--explain", stdin="1")
    return dict(re.findall(r"^(\w+) = (\S+)$", done.stderr, re.MULTILINE))


def parameters() -> Fields:
    ours = explained(1e-15)
    rows = [
        ["paper", *PUBLISHED_PARAMETERS.values()],
        ["ours", *(f"{float(ours[name]):.5g}" for name in PUBLISHED_PARAMETERS)],
    ]
    return {"parameters": table(["", *PUBLISHED_PARAMETERS], rows)}


def machine() -> Fields:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return {"processor": model[1] if model else platform.machine(), "simd": instruction_sets()[0]}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--docs", type=Path, default=INTERNALS, help="where to write")
    docs = parser.parse_args().docs
    if not shutil.which("gnuplot"):
        raise SystemExit("gnuplot is missing: run 'make deps'")

    canvas = Canvas(docs / "figures")
    chosen = {epsilon: int(explained(epsilon)["M"]) for epsilon in speed.TERMS_EPSILONS}
    steps: dict[str, Callable[[], Fields]] = {
        "tables": lambda: machine() | parameters() | bounds.tables(),
        "partition": lambda: bounds.partition(canvas),
        "error against N": lambda: errors.against_size(canvas),
        "self-inverse error": lambda: errors.self_inverse(canvas),
        "time against M": lambda: speed.against_terms(canvas, chosen),
        "time against N": lambda: speed.against_size(canvas) | speed.in_units(),
    }
    fields: Fields = {}
    for name, step in steps.items():
        print(name, file=sys.stderr, flush=True)
        fields |= step()
    page = Template((HERE / "page.md").read_text(encoding="utf-8")).substitute(fields)
    (docs / "paper.md").write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
