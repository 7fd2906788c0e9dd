"""The README and docs/ lead nowhere that does not exist: links, their anchors, and named files."""

import re
from pathlib import Path

import pytest

from support.program import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
FOLDERS = (".ci", "build-aux", "data", "docs", "man", "src", "tests")
SOURCE_SUFFIXES = (".c", ".h", ".py", ".mk", ".md", "/")
# What configure writes, and the programs that a page has its reader write.
MADE_LATER = {"config.mk", "angular.py", "beams.py", "gaussian.c"}
# Every file and folder, with a slash before it, and one after a folder.
TREE = [
    f"/{path.relative_to(ROOT)}{'/' * path.is_dir()}"
    for folder in FOLDERS
    for path in (ROOT / folder, *(ROOT / folder).rglob("*"))
]

FENCED = re.compile(r"^```.*?^```$", re.M | re.S)
LINK = re.compile(r'(?:\]\(|<img src=")(?!\w+://)([^)"\s]+)')
# A path from the top, in prose or in a command. One with a pattern or a placeholder is passed over.
FROM_TOP = re.compile(rf"(?<![\w/.-])(?:\./)?((?:{'|'.join(map(re.escape, FOLDERS))})/[\w/.*-]*)")
PLACEHOLDER = re.compile(r"\*|[A-Z]{3}")


def read(page):
    return page.read_text(encoding="utf-8")


def anchors(text):
    """As GitHub makes them of the headings."""
    headings = re.findall(r"^#+ (.*)$", FENCED.sub("", text), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page, text):
    """Each as it is written, with its file and its anchor."""
    for link in LINK.findall(FENCED.sub("", text)):
        name, _, anchor = link.partition("#")
        yield link, (page.parent / name).resolve() if name else page, anchor


def broken_links(page, text):
    return [
        link
        for link, target, anchor in links(page, text)
        if not target.exists() or (anchor and anchor not in anchors(read(target)))
    ]


def missing_paths(text):
    """A file of source, or a folder, may be named by the end of its path. A suite needs no `.c`."""
    whole = {path.rstrip(".") for path in FROM_TOP.findall(text) if not PLACEHOLDER.search(path)}
    missing = {path for path in whole if not any((ROOT / (path + e)).exists() for e in ("", ".c"))}
    for name in set(re.findall(r"`(\w[\w/.-]*)`", text)) - MADE_LATER:
        is_ours = name.endswith(SOURCE_SUFFIXES) and not name.startswith(("include/", "share/"))
        if is_ours and not PLACEHOLDER.search(name):
            missing |= set() if any(path.endswith(f"/{name}") for path in TREE) else {name}
    return sorted(missing)


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    assert broken_links(page, read(page)) == []


@pytest.mark.parametrize("page", [*PAGES, *sorted((ROOT / "man").iterdir())], ids=name_of)
def test_named_paths_exist(page):
    assert missing_paths(read(page).replace("\\-", "-")) == []


def test_every_page_and_figure_is_linked():
    linked = {
        target for page in PAGES for _, target, _ in links(page, read(page)) if target != page
    }
    assert set(filter(Path.is_file, (ROOT / "docs").rglob("*"))) - linked == set()


def test_faults_would_be_seen():
    text = "[a](none.md) [b](README.md#none) [c](README.md#limits) `src/none` `none.c` `hankel.h`"
    assert broken_links(ROOT / "README.md", text) == ["none.md", "README.md#none"]
    assert missing_paths(text) == ["none.c", "src/none"]
