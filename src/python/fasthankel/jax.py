"""Plans under JAX's jit, vmap and derivatives of every kind.

    value, gradient = jax.value_and_grad(lambda x: fasthankel.jax.apply(plan, x).sum())(x)

Under jit a linear plan becomes a product with its matrix, on any device, unless the matrix is
beyond the plan's memory_limit or the plan is faster. Otherwise the plan itself runs, on the host's
processor. JAX keeps double precision only after jax.config.update("jax_enable_x64", True).
"""

from __future__ import annotations

import atexit
import contextlib
import functools
from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir
from jax.typing import ArrayLike

from fasthankel import _arrays, _core, _dense, _orders
from fasthankel._notes import Note
from fasthankel._plan import INPUT, OUTPUT, Plan

__all__ = ["apply"]

# A plan or its transpose, along the last axis. With `judges` it warns as the plan does: tangents
# are no samples of a function, so they go without.
_product = Primitive("fasthankel")


def apply(plan: Plan, x: ArrayLike, *, axis: int | None = None) -> jax.Array:
    """plan(x), as a function that JAX can trace. For the inverse, pass `plan.inverse`.

    Derivatives need a linear plan: for any other they raise a ValueError that names the cure.
    A vector that the plan would refuse, such as one with a NaN, gives NaN. A product with the
    matrix is not judged, so make one call outside jit to see the warnings.
    """
    x = jnp.asarray(x)
    axis = _arrays.axis_from_end(x, plan._axis if axis is None else axis)
    x = _orders.joined(x, axis, plan._blocks[INPUT], plan.shape[INPUT])
    widest = jax.dtypes.canonicalize_dtype(np.complex128 if jnp.iscomplexobj(x) else plan._dtype)
    vectors = _whole(jnp.moveaxis(x.astype(widest), axis, -1))
    result = _product.bind(vectors, plan=plan, transposes=False, judges=plan._judges)
    return _orders.parted(jnp.moveaxis(result, -1, axis), axis, plan._blocks[OUTPUT])


def _mesh_axes(x: Any) -> tuple[Any, ...]:
    """For each axis, the explicit axes of a mesh over which its type spreads it, or None."""
    return tuple(jax.typeof(x).sharding.spec)


def _whole(vectors: jax.Array) -> jax.Array:
    """With no vector split among devices."""
    *batch, last = _mesh_axes(vectors)
    if last is None:
        return vectors
    return jax.sharding.reshard(vectors, jax.sharding.PartitionSpec(*batch, None))


def _result_type(x: Any, *, plan: Plan, transposes: bool, judges: bool) -> Any:
    """It varies along the same axes of a shard_map as the input, and is sharded alike."""
    shape = (*x.shape[:-1], plan.shape[INPUT if transposes else OUTPUT])
    return x.update(shape=shape, weak_type=False)


def _on_host(x: Any, *, plan: Plan, transposes: bool, judges: bool) -> np.ndarray:
    """A vector that the plan refuses gives NaN, since an exception would end a sampler's run."""
    vectors = np.asarray(x)
    call = _core.transpose if transposes else _core.execute
    try:
        result = plan._run_joined(call, vectors, -1, judges=judges)
    except ValueError as error:
        if vectors.ndim > 1:
            alone = functools.partial(_on_host, plan=plan, transposes=transposes, judges=judges)
            return np.stack([alone(part) for part in vectors])
        if judges and np.isfinite(vectors).all():
            plan._warner.warn(Note("refused", f"a result is NaN: {error}"), "")
        nan = complex(np.nan, np.nan) if np.iscomplexobj(vectors) else np.nan
        result = np.full(plan.shape[INPUT if transposes else OUTPUT], nan)
    return result.astype(vectors.dtype, copy=False)


def _eagerly(x: Any, **how: Any) -> jax.Array:
    result = _on_host(x, **how)
    return jax.device_put(result, x.sharding) if any(_mesh_axes(x)) else jnp.asarray(result)


def _by_matrix(blocks: np.ndarray, transposes: bool, x: Any) -> jax.Array:
    if jnp.iscomplexobj(x) and np.isrealobj(blocks):  # a complex product would take twice as long
        return jax.lax.complex(*_by_matrix(blocks, transposes, jnp.stack([x.real, x.imag])))
    # Both directions read one constant, so that a gradient's program holds the matrix once. By
    # default a GPU would round the factors to 11 bits in single precision.
    products = [
        jnp.tensordot(part, block, (-1, 0 if transposes else 1), precision="highest")
        for part, block in zip(jnp.split(x, len(blocks), -1), blocks, strict=True)
    ]
    return jnp.concatenate(products, -1)


def _by_callback(x: Any, **how: Any) -> jax.Array:
    result = _result_type(jax.typeof(x), **how)
    shape = jax.ShapeDtypeStruct(result.shape, result.dtype)
    return jax.pure_callback(functools.partial(_on_host, **how), shape, x)


@functools.cache
def _wait_at_exit() -> None:
    """JAX returns before its results are ready, and a call back to a Python that is shutting down
    aborts the process."""

    @atexit.register
    def wait() -> None:
        for array in jax.live_arrays():
            with contextlib.suppress(RuntimeError):  # nobody will read that result
                array.block_until_ready()


def _lowered(context: Any, x: Any, **how: Any) -> Any:
    """As a product with the plan's matrix if that serves, and else as a call back to the plan."""
    plan, module = how["plan"], context.module_context
    is_exported = module.lowering_parameters.for_export
    runs_here = not is_exported and tuple(module.platforms) == ("cpu",)
    if not runs_here or _dense.keeps_up(plan):
        try:
            blocks = _dense.blocks(plan, np.finfo(context.avals_in[0].dtype).dtype)
        except (ValueError, MemoryError) as error:
            if is_exported:
                raise ValueError(f"a plan is exported as its matrix, but {error}") from None
        else:
            product = functools.partial(_by_matrix, blocks, how["transposes"])
            return mlir.lower_fun(product, multiple_results=False)(context, x)
    _wait_at_exit()
    if not runs_here:
        return mlir.lower_fun(_by_callback, multiple_results=False)(context, x, **how)
    # pure_callback would first copy a large input by XLA's threads, and so hang when they are all
    # in such callbacks, as they are with a device for each core.
    results, _, _ = mlir.emit_python_callback(
        context,
        lambda vectors: (_on_host(vectors, **how),),
        None,
        [x],
        context.avals_in,
        context.avals_out,
        has_side_effect=False,
    )
    return results


def _derivative(primals: Any, tangents: Any, *, plan: Plan, **how: bool) -> tuple[Any, Any]:
    plan._require_linear()
    (x,), (tangent,) = primals, tangents
    slope = _product.bind(
        ad.instantiate_zeros(tangent), plan=plan, transposes=how["transposes"], judges=False
    )
    return _product.bind(x, plan=plan, **how), slope


def _transposed(cotangent: Any, x: Any, *, plan: Plan, transposes: bool, judges: bool) -> list[Any]:
    plan._require_linear()
    cotangent = ad.instantiate_zeros(cotangent)
    return [_product.bind(cotangent, plan=plan, transposes=not transposes, judges=False)]


def _batched(arguments: Any, axes: Any, **how: Any) -> tuple[Any, int]:
    return _product.bind(jnp.moveaxis(arguments[0], axes[0], 0), **how), 0


_product.def_abstract_eval(_result_type)
_product.def_impl(_eagerly)
mlir.register_lowering(_product, _lowered)
ad.primitive_jvps[_product] = _derivative
ad.primitive_transposes[_product] = _transposed
batching.primitive_batchers[_product] = _batched
