"""The files that the command lines read. Each vector has a 1-norm of 1, and each table an integral
of |f| r of at most 1, so that an error bound is its bare factor."""

import shutil
from pathlib import Path

import numpy as np

from compat.releases import Release

SIZE = 1013


def write(folder: Path, release: Release) -> None:
    generator = np.random.default_rng(1)
    real = generator.normal(size=(SIZE, 4))
    real /= np.abs(real).sum(axis=0)
    c, complex_c = real[:, 0], (real[:, :2] + 1j * real[:, 2:]) / 2
    r = np.linspace(0, 9, 181)
    log_r = np.geomspace(1e-3, 9, 200)
    gauss = np.exp(-(r**2) / 2)
    decades = np.geomspace(1e-2, 1e2, 201)

    texts = {
        "c.dat": c,
        "small.dat": c[:19],
        "three.dat": real[:50, :3],
        "complex.dat": complex_c[:50],
        "terms.dat": np.column_stack([generator.uniform(0, 3000, SIZE), c]),
        "gauss.dat": np.column_stack([r, gauss]),
        "poles.dat": np.column_stack([r, gauss, r**2 * gauss / 2, r**4 * gauss / 8]),
        "bars-on-gauss.dat": np.column_stack([r, gauss, (1 + gauss) / 100]),
        "level.dat": np.column_stack([r, 1 + gauss]),
        "centred.dat": np.column_stack([r + r[1] / 2, np.exp(-((r + r[1] / 2) ** 2) / 2)]),
        "law.dat": np.column_stack([decades, decades**-1.5 / 20]),
        "log.dat": np.column_stack([log_r, np.exp(-(log_r**2) / 2)]),
        "at.dat": generator.uniform(0, 2, 700),
    }
    for name, values in texts.items():
        np.savetxt(folder / name, values, fmt="%.17g")
    np.savetxt(folder / "named.csv", real[:50, :3], "%.17g", ",", header="a,b,c", comments="")

    np.save(folder / "c.npy", c)
    np.save(folder / "complex.npy", complex_c)
    np.save(folder / "fortran.npy", np.asfortranarray(real).astype(">f4"))
    np.save(folder / "whole.npy", np.array([0, 1, 0], np.int16))
    real.T.tofile(folder / "four.f64")
    c.astype("<f4").tofile(folder / "c.f32")
    complex_c[:, 0].tofile(folder / "c.c128")
    for name in ("c.bin", "c.raw", "unnamed"):
        c.tofile(folder / name)

    literal = {
        "row.dat": "0.5 -0.25 0.25\n",
        "comma.dat": "0,5\n0,25\n",
        "bars.dat": "0.5|0.25\n0.125|0.5\n",
        "pairs.dat": "(0.25,0.125)\n(0.125,-0.25)\n",
        "ragged.dat": "1 2\n3 4\n5\n6 7\n",
        "nan.dat": "1\nnan\n3\n",
        "empty.dat": "",
        "negative.dat": "-1 1\n0 1\n1 1\n",
        "list.txt": "small.dat\n\nrow.dat\nc.npy\n",
        "blocks.dat": "first\nx y\n0.5 0.25\n0.25 0.5\n\nsecond\nu v\n0.125 0.5\n0.75 0.25\n",
        "masked.dat": "0 0.25\n1 nan\n2 0.5\n3 0.25\n",
        "footer.dat": "0.5 0.25\n0.25 0.5\ncreator: me\n",
        "index.csv": ",w,c\n0,0.5,0.25\n1,1.5,0.5\n2,4,0.25\n",
        "braces.dat": "{{0.5, 2.5*^-1}, {0.25, 0.5 + 0.125*I}}\n",
        "done/small.dat": "7\n",
    }
    (folder / "done").mkdir()
    for name, text in literal.items():
        (folder / name).write_text(text)
    (folder / "utf16.txt").write_text("q\r\n0.5\r\n\u22120.25D0\r\n", encoding="utf-16")

    shutil.copytree(release.tree / "data", folder / "data")
    shutil.copytree(release.tree / "tests" / "formats" / "samples", folder / "samples")
