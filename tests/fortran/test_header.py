"""Holds the module to hankel.h. The two compilers report constants and layouts; the declarations of
functions are compared as text, since no Fortran program can ask about them."""

import re

import pytest
from recipes.page import shell

from support.program import ROOT

SOURCE = ROOT / "src/fortran/hankel.f90"
HEADER = re.sub(r"/\*.*?\*/", "", (ROOT / "src/hankel.h").read_text(), flags=re.S)
# Without comments, and with each statement on one line.
MODULE = re.sub(r"&\n *", "", re.sub(r" *!.*", "", SOURCE.read_text()))

# A problem is set by name, and Fortran takes the version's macro for the function.
NOT_MIRRORED = {"HANKEL_H", "HANKEL_VERSION", "HANKEL_PROBLEM_INIT", "hankel_problem"}
CONSTANTS = sorted(set(re.findall(r"\bHANKEL_\w+", HEADER)) - NOT_MIRRORED)
ENUMERATIONS = re.findall(r"typedef enum (\w+)", HEADER)
STRUCTS = {
    name: re.findall(r"(\w+)(?:\[\w+\])?[,;]", body)
    for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", HEADER, re.S)
    if name not in NOT_MIRRORED
}
FUNCTIONS = {
    name: (result, [] if arguments == "void" else arguments.split(","))
    for result, name, arguments in re.findall(
        r"^(?!typedef)(\w[\w ]*[ *])(hankel_\w+)\((.*?)\);", HEADER, re.M | re.S
    )
}
TYPES = {
    "void": "",
    "int": "integer(c_int)",
    "size_t": "integer(c_size_t)",
    "double": "real(c_double)",
    "char": "character(kind=c_char)",
    **dict.fromkeys(ENUMERATIONS, "integer(c_int)"),
    **{name: f"type({name})" for name in STRUCTS},
}


def in_fortran(declaration):
    """The name, the type and the way of passing that a declaration in C calls for."""
    const, base, stars, name = re.fullmatch(
        r"\s*(const )?(\w+) (\**)(\w*)(?:\[\w+\])?", declaration
    ).groups()
    if base in ("hankel_problem", "hankel_plan") or (stars and not name):
        return name, "type(c_ptr)", "intent(out)" if stars == "**" else "value"
    return name, TYPES[base], "value" if not stars else "intent(in)" if const else "intent(out)"


def expected_interface(name):
    """A complex function's vectors are complex, but for the errors of a check."""
    result, arguments = FUNCTIONS[name]
    expected = []
    for argument, kind, passing in map(in_fortran, arguments):
        if name.endswith("_complex") and kind == TYPES["double"] and argument != "errors":
            kind = "complex(c_double_complex)"
        expected.append((argument, kind, passing))
    return in_fortran(result)[1], expected


def declared(body):
    """Each name's type and attributes. An array that C cannot take has the type None."""
    found = {}
    for left, right in re.findall(r"^ *(.*) :: (.*)$", body, re.M):
        kind, *attributes = left.split(", ")
        for name, shape in re.findall(r"(\w+)(\(.*?\))?", right):
            found[name] = (None if ":" in shape else kind, *attributes)
    return found


def interfaces(module):
    """Those of the library's functions that the module calls, by the names that the linker sees."""
    found = {}
    for result, name, arguments, label, body in re.findall(
        r'^ *(\S*?) ?(?:function|subroutine) (\w+)\(([\w, ]*)\) bind\(c(?:, name="(\w+)")?\)\n'
        r"((?s:.*?))^ *end ",
        module,
        re.M,
    ):
        names, types = re.findall(r"\w+", arguments), declared(body)
        found[label or name] = (result, [(each, *types[each][:2]) for each in names])
    return {name: interface for name, interface in found.items() if name.startswith("hankel_")}


def test_the_functions_are_the_headers():
    assert len(FUNCTIONS) == len(re.findall(r"^(?!typedef).*\bhankel_\w+\(", HEADER, re.M))
    assert interfaces(MODULE) == {name: expected_interface(name) for name in FUNCTIONS}


@pytest.mark.parametrize(
    ("right", "wrong"),
    [
        ("type(c_ptr), value :: plan", "type(c_ptr), intent(in) :: plan"),
        ("integer(c_size_t), value :: columns", "integer(c_int), value :: columns"),
        ("(plan, in, out, columns)", "(plan, out, in, columns)"),
        ("roots(*)", "roots(:)"),
        ('name="hankel_gsl_version"', 'name="hankel_fftw_version"'),
    ],
)
def test_a_wrong_interface_would_be_seen(right, wrong):
    assert interfaces(MODULE.replace(right, wrong, 1)) != interfaces(MODULE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_what_a_program_calls_has_the_headers_arguments(name):
    """Where a wrapper stands before the library's function, that is the wrapper."""
    (arguments,) = re.findall(rf"(?:function|subroutine) {name}\((.*?)\)", MODULE)
    assert re.findall(r"\w+", arguments) == [each for each, *_ in expected_interface(name)[1]]


def test_there_are_no_other_constants():
    assert sorted(set(re.findall(r"\bHANKEL_\w+", MODULE))) == CONSTANTS


@pytest.mark.parametrize("name", STRUCTS)
def test_the_components_have_the_types_of_the_fields(name):
    (fields,) = re.findall(rf"typedef struct {name} \{{(.*?)\}}", HEADER, re.S)
    expected = {
        field: (TYPES[base],)
        for base, names in re.findall(r"(\w+) (.*?);", fields)
        for field in re.findall(r"(\w+)(?:\[\w+\])?", names)
    }
    (components,) = re.findall(rf"type, bind\(c\) :: {name}\n(.*?)end type", MODULE, re.S)
    assert declared(components) == expected


def test_constants_and_layouts_are_the_compilers(tmp_path):
    numbers = [(name, name) for name in CONSTANTS]  # each in C and in Fortran
    numbers += [(f"sizeof({name})", f"c_sizeof({name})") for name in CONSTANTS]
    for name, fields in STRUCTS.items():
        numbers.append((f"sizeof({name})", f"c_sizeof(a_{name})"))
        for field in fields:
            offset = f"loc(a_{name}%{field}) - loc(a_{name})"
            numbers.append((f"offsetof({name}, {field})", offset))
            numbers.append((f"sizeof(({name} *)0)->{field}", f"sizeof(a_{name}%{field})"))
    (tmp_path / "numbers.c").write_text(
        "#include <hankel.h>\n#include <stdio.h>\nint main(void) {\n"
        + "".join(f'printf("%.17g\\n", (double)({c}));\n' for c, _ in numbers)
        + "}\n"
    )
    (tmp_path / "numbers.f90").write_text(
        "use hankel\nimplicit none\n"
        + "".join(f"type({name}) :: a_{name}\n" for name in STRUCTS)
        + "".join(f"print *, real({fortran}, c_double)\n" for _, fortran in numbers)
        + "end\n"
    )
    flags = "$(pkg-config --cflags --libs hankel)"
    c, fortran = (
        dict(zip(numbers, map(float, shell(command, tmp_path).split()), strict=True))
        for command in (
            f"cc numbers.c {flags} && ./a.out",
            f"gfortran '{SOURCE}' numbers.f90 {flags} && ./a.out",
        )
    )
    assert fortran == c
