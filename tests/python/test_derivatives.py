"""JAX's derivatives, against finite differences and the plan's transpose."""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from jax.test_util import check_grads

import fasthankel
from fasthankel.jax import apply

jax.config.update("jax_enable_x64", True)

RANDOM = np.random.default_rng(14)
R, K = np.geomspace(1e-3, 30, 60), np.linspace(0.1, 3, 7)


def test_fitted_tails_have_values_but_no_gradient():
    f = (1 + R**2) ** -1.5
    plan = fasthankel.Transform(R, K, tails="power", quiet=True)
    assert (jax.jit(lambda x: apply(plan, x))(f) == plan(f)).all()
    with pytest.raises(ValueError, match=r"not linear.*exponent.*plan\.choose\(f\)"):
        jax.grad(lambda x: apply(plan, x).sum())(f)


@pytest.mark.parametrize("paired", [False, True])
def test_the_gradient_of_a_list_of_orders_is_its_transpose(paired):
    r = np.linspace(0, 8, 161)
    plan = fasthankel.Transform(r, K, [0, 4, 2], paired=paired)
    f = np.exp(-np.multiply.outer([1, 1.5, 2] if paired else 1, r**2))
    gradient = jax.grad(lambda x: (apply(plan, x) ** 2).sum() / 2)(f)
    expected = plan.transpose(plan(f))
    assert gradient.shape == f.shape
    assert np.abs(gradient - expected).max() <= 1e-12 * np.abs(expected).max()


def test_a_gradient_matches_finite_differences():
    plan = fasthankel.Transform(R, K, tails=(0, "zero"))

    def loss(widths):
        spectra = jax.vmap(lambda w: apply(plan, jnp.exp(-R / w)))(widths)
        return jnp.sum(jnp.sin(spectra))

    widths, step = np.array([0.5, 0.8]), 1e-6
    value, gradient = jax.jit(jax.value_and_grad(loss)), []
    for nudge in step * np.eye(2):
        gradient.append((value(widths + nudge)[0] - value(widths - nudge)[0]) / (2 * step))
    assert np.allclose(value(widths)[1], gradient, rtol=1e-8)


def test_complex_derivatives_of_both_modes_and_second_order():
    plan, x = fasthankel.QDHT(6, 2), RANDOM.standard_normal((6, 2)) + 0.5j
    check_grads(lambda x: apply(plan.inverse, apply(plan, x, axis=0) ** 2, axis=0), (x,), order=2)


def test_vmap_along_any_axis_and_in_single_precision():
    plan, x = fasthankel.BesselSum([1, 2, 3], K), np.arange(12).reshape(3, 4)
    assert np.allclose(jax.vmap(lambda v: apply(plan, v), in_axes=1)(x), plan(x.T), rtol=1e-14)
    jax.config.update("jax_enable_x64", False)
    try:
        result = jax.jit(lambda v: apply(plan, v))(x.T)
    finally:
        jax.config.update("jax_enable_x64", True)
    assert result.dtype == np.float32 and np.allclose(result, plan(x.T), rtol=1e-6)
    with pytest.raises(ValueError, match="must have 3 values"):
        apply(plan, x)
