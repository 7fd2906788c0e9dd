"""Draws docs/figures/abel.png from the recipe in docs/abel.md:

PYTHONPATH=build/python:tests build/venv/bin/python -m task.abel.picture
"""

import doctest
import subprocess
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from support.program import ROOT

SCRIPT = """
set terminal png size 720,370 font ",10"
set output '{picture}'
set multiplot layout 1,4 margins 0.01,0.99,0.01,0.92 spacing 0.01
unset key; unset tics; unset colorbox; set autoscale fix
set palette gray negative maxcolors 32
"""


def follow_recipe() -> dict[str, Any]:
    """Its variables. It must print what the page shows."""
    page = (ROOT / "docs" / "abel.md").read_text(encoding="utf-8")
    recipe = doctest.DocTestParser().get_doctest(page, {}, "docs/abel.md", None, 0)
    found = doctest.DocTestRunner().run(recipe, clear_globs=False)
    assert found.attempted > 5 and found.failed == 0
    return recipe.globs


def main() -> None:
    names = follow_recipe()
    panels = [
        ("the half image", names["image"], names["image"].max()),
        ("its inverse", names["raw"], 1),
        ("with resolution=2", names["smooth"], 1),
        ("the source", names["source"](names["y"]), 1),
    ]
    script = SCRIPT.format(picture=ROOT / "docs" / "figures" / "abel.png")
    with tempfile.TemporaryDirectory() as folder:
        for number, (title, values, darkest) in enumerate(panels):
            np.savetxt(Path(folder) / str(number), values)
            script += f"set title '{title}' offset 0,-0.7; set cbrange [0:{darkest}]\n"
            script += f"plot '{number}' matrix with image\n"
        subprocess.run(["gnuplot"], input=script, text=True, cwd=folder, check=True)


if __name__ == "__main__":
    main()
