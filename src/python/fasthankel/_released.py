"""Plans that were pickled by version 0.1.0, whose problems held the fields of hankel_problem."""

from fasthankel._options import Problem

# These lists are that version's, and never change.
_NAMES = {"columns": "vectors", "roots_order": "roots", "dimension": "dim", "orders": "order"}
_WORDS = {
    "task": "dht idht schlomilch fourier-bessel sum qdht iqdht transform",
    "method": "auto multilevel townsend direct",
    "convention": "angular cycles fourier inverse-fourier",
    "rule": "spline linear trapezoid log auto",
}
_TAILS = {1: "zero", 3: "power", 4: "origin", 5: "auto"}
_FLAGS = {"subtract_last": ("subtract", "last"), "lorch": ("taper", "lorch")}


def options_of(fields: Problem) -> Problem:
    problem: Problem = {}
    for name, value in fields.items():
        if name in _FLAGS:
            problem.update([_FLAGS[name]])
        elif not name.startswith(("low_", "high_")):
            option = _NAMES.get(name, name.replace("_", "-"))
            problem[option] = _WORDS[name].split()[value] if name in _WORDS else value
    if "low_tail" in fields:
        problem["tails"] = ",".join(
            _TAILS.get(fields[f"{end}_tail"]) or repr(fields[f"{end}_exponent"])
            for end in ("low", "high")
        )
    return problem
