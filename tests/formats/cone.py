"""The cone f = 1 - r/R with R = 2, whose transform at k = 0 is R^2/6, and how to follow advice."""

import re
import shlex
from typing import Any

AT_ZERO = ("--at", "lin:0:0:1")
CONE = 2**2 / 6
ROWS = "0 1\n1 0.5\n2 0\n"


def at_zero(hankel: Any, *arguments: object, **keywords: object) -> tuple[float, str]:
    done = hankel("transform", *AT_ZERO, *arguments, **keywords)
    _, value = done.stdout.split()
    return float(value), done.stderr


def advised(message: str) -> list[str]:
    """The options after the message's last "give"."""
    return shlex.split(
        re.findall(r"give ((?:-[-a-z]+(?: (?:last|f\d\d|\d\S*\d|\d-?))? ?)+)", message)[-1]
    )
