"""Plans in compiled programs: as a matrix or a callback, exported, sharded, and given NaN.

Expected values are those of the plan outside JAX. test_derivatives.py has the derivatives.
"""

import jax
import jax.numpy as jnp
import numpy as np
import pytest
from python.scripts import run_script

from fasthankel import DHT, QDHT, BesselSum, HankelWarning, Transform
from fasthankel.jax import apply

jax.config.update("jax_enable_x64", True)

RANDOM = np.random.default_rng(20)
R, K = np.geomspace(1e-3, 30, 61), np.linspace(0.1, 3, 7)
SPECTRUM = np.geomspace(1e-4, 1e2, 1024), np.linspace(1, 200, 200)

# Each plan, and whether jit on a processor takes its matrix.
PLANS = {
    "short": (lambda: QDHT(13, 4, quiet=True).inverse, True),
    "spectrum": (lambda: Transform(*SPECTRUM, dim=3, tails=(1, -3), quiet=True), True),
    "stored": (lambda: BesselSum(np.arange(3001), np.linspace(0, 1, 101)), True),
    "orders": (lambda: Transform(R, K, [0, 2, 4], quiet=True), True),
    "paired": (lambda: Transform(R, K, [0, 2, 4], paired=True, quiet=True), True),
    "empty": (lambda: BesselSum(R, []), True),
    "faster than its matrix": (lambda: DHT(1009), False),
    "without the memory": (lambda: DHT(13, memory_limit=1000), False),
}


@pytest.fixture
def export():
    """The earliest JAX that we take imports absl for it, without requiring that package."""
    return pytest.importorskip("jax.export", exc_type=ImportError)


def compiled(plan):
    return jax.jit(lambda x: apply(plan, x))


def calls_back(function, x):
    return "callback" in jax.jit(function).lower(x).as_text()


def assert_close(result, expected, tolerance=1e-13):
    assert result.shape == expected.shape
    assert np.abs(result - expected).max(initial=0) <= tolerance * np.abs(expected).max(initial=0)


@pytest.mark.parametrize("unit", [1, 1 + 2j])
@pytest.mark.parametrize("name", PLANS)
def test_a_compiled_plan_and_its_transpose(name, unit):
    make, takes_matrix = PLANS[name]
    plan = make()
    shape = (2, 3, len(R)) if name == "paired" else (2, plan.shape[1])
    x = RANDOM.standard_normal(shape) * unit

    def both(x):
        y, back = jax.vjp(jax.vmap(lambda row: apply(plan, row)), x)
        return y, *back(y)

    y, z = jax.jit(both)(x)
    assert_close(y, plan(x))
    assert_close(z, plan.transpose(plan(x)))
    assert calls_back(both, x) != takes_matrix


@pytest.mark.parametrize("size", [13, 1009])
def test_a_plan_is_exported_for_any_device_and_batch_with_its_gradient(export, size):
    plan, platforms = DHT(size), ["cpu", "cuda", "rocm", "tpu"]
    shape = jax.ShapeDtypeStruct(export.symbolic_shape(f"batch, {size}"), float)
    exported = export.export(compiled(plan), platforms=platforms)(shape)
    x = RANDOM.standard_normal((3, size))
    assert_close(exported.call(x), plan(x))
    assert_close(exported.vjp().call(x, x)[0], plan.transpose(x))


def test_a_plan_without_a_matrix_says_why_it_is_not_exported(export):
    with pytest.raises(ValueError, match="exported as its matrix, but .*not linear"):
        export.export(compiled(Transform(R, K, tails="power")))(R)
    with pytest.raises(ValueError, match="needs a memory_limit of 29768$"):
        export.export(compiled(DHT(61, memory_limit=1000)))(R)
    export.export(compiled(DHT(61, memory_limit=29768)))(R)


def test_a_gpu_takes_a_matrix_that_a_processor_would_not():
    lowered = compiled(DHT(1009)).trace(np.ones(1009)).lower(lowering_platforms=("cuda",))
    assert "dot_general" in lowered.as_text() and "callback" not in lowered.as_text()


@pytest.mark.parametrize("scale, takes_matrix", [(1, True), (1e-45, False), (1e45, False)])
def test_single_precision_takes_a_matrix_only_if_it_can_hold_it(scale, takes_matrix):
    plan, x = DHT(13, scale=scale), RANDOM.standard_normal(13) / scale**0.5
    jax.config.update("jax_enable_x64", False)
    try:
        result = compiled(plan)(x)
        assert calls_back(compiled(plan), x) != takes_matrix
    finally:
        jax.config.update("jax_enable_x64", True)
    assert result.dtype == np.float32
    assert_close(np.asarray(result), plan(x), 1e-6)


@pytest.mark.parametrize("wrap", [jax.vmap, jax.jit, lambda f: jax.jit(jax.vmap(jax.vmap(f)))])
@pytest.mark.parametrize("keywords", [{"tails": (0, "zero")}, {"tails": "power"}])
def test_a_nan_stays_in_its_row(keywords, wrap):
    plan, x = Transform(R, K, **keywords, quiet=True), np.exp(-R) * np.ones((2, 3, 1))
    x[0, 1, 5], x[1, 2, 9] = np.nan, np.inf
    result = np.asarray(wrap(lambda x: apply(plan, x))(x))
    is_sound = np.isfinite(x).all(axis=-1)
    assert np.isnan(result[0, 1]).all() and not np.isfinite(result[1, 2]).any()
    assert_close(result[is_sound], plan(x[is_sound]))


@pytest.mark.parametrize("memory_limit", [0, 1e6])
def test_a_nan_stays_in_its_row_of_a_gradient(memory_limit):
    plan, x = DHT(5, memory_limit=memory_limit), np.array([[1, 2, 3, 4, 5], [1, np.nan, 3, 4, 5]])
    gradients = jax.jit(jax.vmap(jax.grad(lambda x: (apply(plan, x) ** 2).sum() / 2)))(x)
    assert_close(gradients[0], plan.transpose(plan(x[0])))
    assert np.isnan(gradients[1]).all()


def test_any_other_refusal_gives_nan_and_its_reason():
    plan, x = Transform(R, K, tails="power"), np.array([np.exp(-R), np.exp(-R) / R**3])
    with pytest.warns(HankelWarning, match="a result is NaN: .*r = 0"):
        result = np.asarray(compiled(plan)(x))
    assert_close(result[0], plan(x[0]))
    assert np.isnan(result[1]).all()


def test_outside_jit_a_plan_with_a_matrix_warns():
    plan = Transform(R, K)
    with pytest.warns(HankelWarning, match="has not decayed"):
        jax.grad(lambda level: apply(plan, level + jnp.exp(-R)).sum())(1.0)


# As many devices as cores leave XLA no spare thread. A hang ends by the alarm.
SHARDED = """
    import os, signal
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
    signal.alarm(120)
    import jax, numpy as np, fasthankel
    from jax.sharding import Mesh, NamedSharding, PartitionSpec as P
    from fasthankel.jax import apply

    jax.config.update("jax_enable_x64", True)
    jax.config.update("jax_num_cpu_devices", 2)
    if not hasattr(jax, "shard_map"):
        import jax.experimental.shard_map
        jax.shard_map = jax.experimental.shard_map.shard_map
    mesh = Mesh(np.array(jax.devices()), ["rows"])

    def show(result, expected):
        print(np.abs(result - expected).max() < 1e-13 * np.abs(expected).max())
"""


def test_gradients_under_shard_map(tmp_path):
    script = """
    x = np.random.default_rng(20).standard_normal((4, 13))
    for plan in (fasthankel.DHT(13), fasthankel.DHT(13, memory_limit=0)):
        def part(w, x):
            return jax.lax.psum(((w * apply(plan, x)) ** 2).sum(), "rows")
        loss = jax.shard_map(part, mesh=mesh, in_specs=(P(), P("rows")), out_specs=P())
        for gradient in (jax.grad(loss, (0, 1)), jax.jit(jax.grad(loss, (0, 1)))):
            in_w, in_x = gradient(3.0, x)
            show(in_w, 6 * (plan(x) ** 2).sum())
            show(in_x, 18 * plan.transpose(plan(x)))
    """
    assert run_script(SHARDED + script, tmp_path) == ["True"] * 8


def test_long_vectors_on_a_device_for_each_core(tmp_path):
    script = """
    plan = fasthankel.DHT(30_000, executions=1)
    x = np.random.default_rng(20).standard_normal((2, 30_000))
    whole = lambda x: apply(plan, x)
    by_rows = jax.shard_map(whole, mesh=mesh, in_specs=P("rows"), out_specs=P("rows"))
    for function, spec in [(by_rows, P("rows")), (whole, P("rows")), (whole, P(None, "rows"))]:
        call, spread = jax.jit(function), jax.device_put(x, NamedSharding(mesh, spec))
        for _ in range(10):  # a hang takes the two devices at the same moment
            result = np.asarray(call(spread))
        show(result, plan(x))
    """
    assert run_script(SHARDED + script, tmp_path) == ["True"] * 3


def test_a_script_may_end_before_its_results_are_ready(tmp_path):
    script = """
    plan = fasthankel.DHT(300_000, executions=1)
    call = jax.jit(lambda x: apply(plan, x))
    results = [call(np.ones((2, 300_000))) for _ in range(4)]
    print(len(results))
    """
    assert run_script(SHARDED + script, tmp_path) == ["4"]


@pytest.mark.skipif(not hasattr(jax, "set_mesh"), reason="this JAX has no explicit sharding")
def test_gradients_in_a_mesh_with_explicit_axes(tmp_path):
    script = """
    jax.set_mesh(jax.make_mesh([2], ["rows"], axis_types=(jax.sharding.AxisType.Explicit,)))
    x = np.random.default_rng(20).standard_normal((4, 14))
    for memory_limit, spec in [(0, P("rows")), (1e6, P("rows")), (1e6, P(None, "rows"))]:
        plan = fasthankel.BesselSum(range(14), range(7), memory_limit=memory_limit)
        gradient = jax.grad(lambda x: (apply(plan, x) ** 2).sum() / 2)
        for function in (gradient, jax.jit(gradient)):
            show(np.asarray(function(jax.device_put(x, spec))), plan.transpose(plan(x)))
    """
    assert run_script(SHARDED + script, tmp_path) == ["True"] * 6
