"""Plans under JAX's jit, vmap and derivatives of every kind.

    value, gradient = jax.value_and_grad(lambda x: fasthankel.jax.apply(plan, x).sum())(x)

The transform runs on the host's processor, in double precision. JAX keeps that precision only
after jax.config.update("jax_enable_x64", True).
"""

from __future__ import annotations

from typing import Any

import jax
import jax.numpy as jnp
import numpy as np
from jax.extend.core import Primitive
from jax.interpreters import ad, batching, mlir
from jax.typing import ArrayLike

from fasthankel import _arrays, _core, _orders
from fasthankel._plan import INPUT, OUTPUT, Plan

__all__ = ["apply"]

# A plan or its transpose, along the last axis. With `judges` it warns as the plan does: tangents
# are no samples of a function, so they go without.
_product = Primitive("fasthankel")


def apply(plan: Plan, x: ArrayLike, *, axis: int | None = None) -> jax.Array:
    """plan(x), as a function that JAX can trace. For the inverse, pass `plan.inverse`.

    Derivatives need a linear plan: for any other they raise a ValueError that names the cure.
    """
    x = jnp.asarray(x)
    axis = _arrays.axis_from_end(x, plan._axis if axis is None else axis)
    x = _orders.joined(x, axis, plan._blocks[INPUT], plan.shape[INPUT])
    widest = jax.dtypes.canonicalize_dtype(np.complex128 if jnp.iscomplexobj(x) else np.float64)
    vectors = jnp.moveaxis(x.astype(widest), axis, -1)
    result = _product.bind(vectors, plan=plan, transposes=False, judges=plan._judges)
    return _orders.parted(jnp.moveaxis(result, -1, axis), axis, plan._blocks[OUTPUT])


def _result_type(x: Any, *, plan: Plan, transposes: bool, judges: bool) -> Any:
    return jax.core.ShapedArray(
        (*x.shape[:-1], plan.shape[INPUT if transposes else OUTPUT]), x.dtype
    )


def _on_host(x: Any, *, plan: Plan, transposes: bool, judges: bool) -> np.ndarray:
    vectors = np.asarray(x)
    call = _core.transpose if transposes else _core.execute
    result = plan._run_joined(call, vectors, -1, judges=judges)
    return result.astype(vectors.dtype, copy=False)


def _eagerly(x: Any, **how: Any) -> jax.Array:
    return jnp.asarray(_on_host(x, **how))


def _compiled(x: Any, **how: Any) -> jax.Array:
    result = _result_type(x, **how)
    shape = jax.ShapeDtypeStruct(result.shape, result.dtype)
    return jax.pure_callback(lambda vectors: _on_host(vectors, **how), shape, x)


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
mlir.register_lowering(_product, mlir.lower_fun(_compiled, multiple_results=False))
ad.primitive_jvps[_product] = _derivative
ad.primitive_transposes[_product] = _transposed
batching.primitive_batchers[_product] = _batched
