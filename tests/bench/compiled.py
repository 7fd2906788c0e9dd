"""From a power spectrum to its correlation function in JAX, by fasthankel and by mcfit.

Both run in double precision, with JAX's own threads. The plan has the options of a user, and so is
not quiet. mcfit has its fastest ones: zeros for tails, and a broken line to the wanted points.
"""

from collections.abc import Callable, Iterator
from typing import Any

import jax
import jax.numpy as jnp
import mcfit
import numpy as np

import fasthankel
from bench import inputs, package

ROWS, POINTS, BATCH = 1024, 200, 64

Function = Callable[[Any], Any]


def gradient(correlation: Function) -> Function:
    result: Function = jax.grad(lambda power: (correlation(power) ** 2).sum())
    return result


def timed(function: Function, power: Any) -> package.Call:
    compiled = jax.jit(function)
    return lambda: compiled(power).block_until_ready()


def matches() -> Iterator[package.Match]:
    k, power = np.fromfile(inputs.wiggly_spectrum(ROWS)).reshape(2, ROWS)
    r = np.linspace(1, 200, POINTS)
    plan = fasthankel.Transform(k, r, dim=3, convention="inverse-fourier", tails=(1, -2.8))
    peer = mcfit.P2xi(jnp.asarray(k), lowring=True, backend="jax")

    def ours(power: Any) -> Any:
        return fasthankel.jax.apply(plan, power)

    def theirs(power: Any) -> Any:
        return jnp.interp(r, *peer(power, extrap=False))

    one, many = jnp.asarray(power), jnp.outer(jnp.linspace(1, 2, BATCH), power)
    forms: list[tuple[str, Callable[[Function], Function], Any]] = [
        ("`jit`", lambda f: f, one),
        ("`jit` of `grad`", gradient, one),
        (f"`jit` of `vmap`, {BATCH} spectra", jax.vmap, many),
        (f"`jit` of `vmap` of `grad`, {BATCH} spectra", lambda f: jax.vmap(gradient(f)), many),
    ]
    for job, form, x in forms:
        yield package.Match(job, timed(form(ours), x), "mcfit", [timed(form(theirs), x)], 1)


def run(turns: int) -> None:
    jax.config.update("jax_enable_x64", True)
    print(f"P(k) of {ROWS} rows to {POINTS} points, with JAX {jax.__version__}\n")
    package.compare(matches(), turns)
