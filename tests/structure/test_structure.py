"""Holds src/ to its layout: what may include what, and arithmetic that every machine has."""

import graphlib
import re

import pytest

from support.program import ROOT

SOURCE = ROOT / "src"
# A file includes from its own room, from later ones, and hankel.h.
ROOMS = ["cli", "python", "io", "api", "task", "table", "method", "bessel", "simd", "numeric"]
# These know less than their place would allow: io knows no mathematics.
ONLY_FROM = {"io": {"io", "simd", "numeric"}, "python": {"python", "api/front.h"}}

COMMENT = re.compile(r"/\*.*?\*/|//[^\n]*", re.S)
STRING = re.compile(r"""'(?:\\.|[^'\\])+'|"(?:\\.|[^"\\])*\"""")
# The type, its constants and literals, and libm's functions of it.
LONG_DOUBLE = re.compile(
    r"\blong\s+double\b|\bLDBL_\w+|\bM_\w+l\b"
    r"|\b(?:\d+\.\d*(?:e[-+]?\d+)?|\d+e[-+]?\d+|0x[\da-f.]+p[-+]?\d+)[lL]\b"
    r"|\b(?:a?(?:sin|cos|tan)h?|exp(?:2|10|m1)?|log(?:2|10|1p)?|pow|sqrt|fabs|fma|[lt]gamma|ldexp"
    r"|frexp|floor|ceil|round|fmod|j[01n])l\s*\(|\bstrtold\b"
)

FILES = {
    str(path.relative_to(SOURCE)): path.read_text(encoding="utf-8")
    for path in sorted(SOURCE.rglob("*.[ch]"))
}


def includes(text):
    return re.findall(r'^\s*#\s*include "(.*?)"', text, re.M)


def room(name):
    return name.split("/")[0]


def wrong_includes(files):
    wrong = []
    for name, text in files.items():
        later = ROOMS[ROOMS.index(room(name)) :] if room(name) in ROOMS else []
        allowed = {"hankel.h", *ONLY_FROM.get(room(name), later)}
        wrong += [
            f"{name} -> {other}" for other in includes(text) if not allowed & {room(other), other}
        ]
    return wrong


def circle(files):
    """Modules that include each other, or None. A module is x.c with x.h."""
    graph = {}
    for name, text in files.items():
        used = {other[:-2] for other in includes(text)} - {name[:-2]}
        graph.setdefault(name[:-2], set()).update(used)
    try:
        graphlib.TopologicalSorter(graph).prepare()
    except graphlib.CycleError as error:
        return " -> ".join(reversed(error.args[1]))
    return None


def long_doubles(text):
    return LONG_DOUBLE.findall(STRING.sub("", COMMENT.sub("", text)))


def test_every_file_is_in_a_room():
    assert {room(name) for name in FILES} - set(ROOMS) == {"hankel.h"}


def test_includes_give_the_path_from_src():
    assert [
        other for text in FILES.values() for other in includes(text) if other not in FILES
    ] == []


def test_includes_point_down_the_list_of_rooms():
    assert wrong_includes(FILES) == []


def test_no_modules_include_each_other():
    assert circle(FILES) is None


def test_there_is_no_long_double():
    assert {name: found for name, text in FILES.items() if (found := long_doubles(text))} == {}


def test_the_library_frees_through_memory_free():
    """A plan's pool of scratch has to know of every block that is freed."""
    own = (
        "cli",
        "python",
        "io",
        "numeric/memory",
        "numeric/pool",
        "numeric/cgroup",
        "numeric/proc",
    )
    library = {name: text for name, text in FILES.items() if not name.startswith(own)}
    assert [name for name, text in library.items() if re.search(r"\bfree\(", text)] == []


def test_wrong_includes_would_be_seen():
    files = {"simd/a.c": '#include "task/b.h"', "io/c.c": '#include "bessel/d.h"'}
    assert len(wrong_includes(files)) == 2
    assert circle({"io/a.c": '#include "io/b.h"', "io/b.c": '#include "io/a.h"'})


@pytest.mark.parametrize("code", ["long double x;", "x = 0.5L;", "x = expl(y);", "x = M_PIl;"])
def test_a_long_double_would_be_seen(code):
    assert long_doubles(code)
    assert not long_doubles(f'/* {code} */ puts("{code}");')
