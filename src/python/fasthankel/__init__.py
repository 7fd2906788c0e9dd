"""Fast Hankel transforms of NumPy arrays, right to the last digits.

    you have                                          call                         in a loop
    a table of f(r), on any grid                      transform                    Transform
    a function that you can compute at any r          integrate
    a field to take there and back                                                 QDHT
    a round profile, or its projection                abel, iabel                  Abel
    a vector of coefficients                          dht, idht                    DHT
    a sum of Bessel functions                         bessel_sum, schlomilch,      BesselSum
                                                      fourier_bessel

Keywords are the long options of the command `hankel`, with _ for -. Everything takes these:

    axis=-1          the axis along which the vectors lie
    epsilon=1e-15    the working accuracy, up to 0.1; a looser one is faster
    threads=None     OMP_NUM_THREADS, or else all usable processors; no result depends on it
    method="auto"    or "multilevel", "direct", "townsend"
    scale=1          multiplies the result
    quiet=False      True judges no result, and so gives no HankelWarning

Bad input raises ValueError. `fasthankel.jax` runs plans under JAX.
"""

import importlib
import os
import threading
from types import ModuleType

from fasthankel import _core
from fasthankel._abel import Abel, abel, iabel
from fasthankel._integrate import Integral, integrate
from fasthankel._notes import HankelWarning
from fasthankel._plan import Plan, Report
from fasthankel._qdht import QDHT
from fasthankel._sums import (
    DHT,
    BesselSum,
    bessel_sum,
    dht,
    fourier_bessel,
    idht,
    roots,
    schlomilch,
)
from fasthankel._table_plan import Choice, Transform
from fasthankel._transform import transform

__version__ = _core.VERSION
__all__ = [
    "DHT",
    "QDHT",
    "Abel",
    "BesselSum",
    "Choice",
    "HankelWarning",
    "Integral",
    "Plan",
    "Report",
    "Transform",
    "abel",
    "bessel_sum",
    "dht",
    "fourier_bessel",
    "iabel",
    "idht",
    "integrate",
    "roots",
    "schlomilch",
    "transform",
]


def __getattr__(name: str) -> ModuleType:
    if name == "jax":  # which imports JAX, so it waits until it is used
        return importlib.import_module("fasthankel.jax")
    raise AttributeError(f"module 'fasthankel' has no attribute {name!r}")


_core.set_main_thread(threading.main_thread().ident or 0)
os.register_at_fork(after_in_child=lambda: _core.set_main_thread(threading.get_ident()))
