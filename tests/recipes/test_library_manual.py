"""man/hankel.3 against src/hankel.h and against the library."""

import re

from recipes import page
from scipy.special import j1

from support.program import ROOT

MANUAL = (ROOT / "man" / "hankel.3").read_text(encoding="utf-8")


def test_every_public_name_is_described():
    header = re.sub(r"/\*.*?\*/", "", (ROOT / "src" / "hankel.h").read_text(), flags=re.S)
    names = set(re.findall(r"\b(?:hankel|HANKEL)_\w+", header)) - {"HANKEL_H"}
    for body in re.findall(r"typedef struct \w+ \{(.*?)\}", header, re.S):
        names |= set(re.findall(r"(\w+);", body))
    described = re.sub(r"\\f[BIRP]", "", MANUAL.split(".SH DESCRIPTION")[1])
    assert sorted(names - set(re.findall(r"\w+", described))) == []


def test_the_example_gives_the_transform_of_the_disc(tmp_path):
    (source,) = re.findall(r"\.SH EXAMPLES.*?\.EX\n(.*?)\.EE", MANUAL, re.S)
    (tmp_path / "disc.c").write_text(source.replace(r"\-", "-").replace(r"\e", "\\"))
    printed = page.shell("cc disc.c $(pkg-config --cflags --libs hankel) && ./a.out", tmp_path)
    rows = [tuple(map(float, line.split())) for line in printed.splitlines()]
    assert len(rows) == 3
    for k, value in rows:
        assert abs(value - (j1(k) / k if k else 0.5)) < 1e-14
