"""Runs the examples of docs/python.md, and the README's. The numbers that they show follow from
closed forms, or from another package."""

import doctest
import re
import warnings

import numpy as np

from fasthankel import HankelWarning
from support.program import ROOT


def show_ours(message, category, *_):
    if category is HankelWarning:
        print(f"HankelWarning: {message}")


def test_the_page(monkeypatch):
    monkeypatch.chdir(ROOT)
    with warnings.catch_warnings():
        warnings.simplefilter("always")
        warnings.showwarning = show_ours
        found = doctest.testfile(
            "docs/python.md", module_relative=False, optionflags=doctest.ELLIPSIS, encoding="utf-8"
        )
    assert found.attempted > 40 and found.failed == 0


def test_the_readme(monkeypatch, hankel):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.S)[1], names)
    options = "--dim 3 --convention inverse-fourier --tails auto --at lin:1:200:200"
    printed = hankel("transform", *options.split(), "data/spectrum.dat").stdout
    assert np.allclose(names["xi"], np.loadtxt(printed.splitlines())[:, 1], rtol=1e-12, atol=0)
