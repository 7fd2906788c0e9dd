"""Every function gives the command's numbers and its notes. The command's own tests hold it to Arb
and to closed forms."""

import io
import re
import warnings

import numpy as np
import pytest

import fasthankel
from fasthankel import HankelWarning
from support.program import run

RANDOM = np.random.default_rng(14)
EVEN, CENTRES = np.linspace(0, 8, 161), np.arange(0.025, 8, 0.05)
DECADES = np.geomspace(1e-4, 1e4, 161)
K = np.linspace(0.25, 4, 16)
AT = ",".join(map(str, K))


def command(task, columns=None, **keywords):
    """The result's columns as rows, and the notes. Keywords become the options of their names."""
    arguments = []
    for name, value in keywords.items():
        words = [",".join(map(str, value))] if isinstance(value, tuple) else [value]
        arguments += [f"--{name.replace('_', '-')}", *(words if value is not True else [])]
    sent = io.BytesIO()
    if columns is not None:
        np.save(sent, np.transpose(columns))
    done = run(task, *arguments, "--to", "npy", stdin=sent.getvalue())
    return np.load(io.BytesIO(done.stdout)).T, done.stderr.splitlines()


def caught(function, *arguments, **keywords):
    with warnings.catch_warnings(record=True) as found:
        warnings.simplefilter("always")
        result = function(*arguments, **keywords)
    assert all(w.category is HankelWarning and w.filename == __file__ for w in found)
    return result, [str(w.message) for w in found]


def assert_close(result, expected, bound):
    assert np.abs(result - expected).max() <= bound


def assert_same_notes(warned, notes):
    """They differ in how they name the input, and in how they spell options."""
    assert len(warned) == len(notes)
    for warning, note in zip(warned, notes, strict=True):
        assert "--" not in warning
        assert re.split(r"\w+=", re.sub(r"^in \[.*?\], ", "", warning))[0] in note


@pytest.mark.parametrize("size", [1, 17, 701])
@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("dht", {}),
        ("dht", {"order": 2.5, "scale": -0.5, "epsilon": 1e-6, "method": "multilevel"}),
        ("dht", {"method": "townsend", "partitions": 1, "epsilon": 1e-12, "threads": 2}),
        ("idht", {"order": 1}),
        ("schlomilch", {"shift": -0.25, "order": -3}),
        ("fourier_bessel", {"roots": 1, "order": 2}),
    ],
)
def test_series(name, keywords, size):
    c = RANDOM.standard_normal(size) + 1j * RANDOM.standard_normal(size)
    expected, _ = command(name.replace("_", "-"), c, **keywords)
    norm = np.abs(expected if name == "idht" else c).sum()
    bound = 2 * keywords.get("epsilon", 2e-15) * norm
    assert_close(getattr(fasthankel, name)(c, **keywords), expected, bound)


@pytest.mark.parametrize("size", [3, 9])
def test_size_pads_or_cuts(size):
    c = np.arange(1.0, 6)
    expected, notes = command("dht", c, size=size)
    result, warned = caught(fasthankel.dht, c, size=size)
    assert_close(result, expected, 1e-13)
    assert len(warned) == len(notes) == (size < 5)


def test_sums_and_roots():
    omega, c = RANDOM.uniform(0, 90, 300), RANDOM.standard_normal(300)
    (_, expected), _ = command("sum", [omega, c], at=AT, order=1.5)
    bound = 4e-15 * np.abs(c).sum()
    assert_close(fasthankel.bessel_sum(omega, c, K, 1.5), expected, bound)
    assert_close(fasthankel.BesselSum(omega, K, order=1.5)(c), expected, bound)
    assert (fasthankel.roots(7.5, 40) == command("roots", order=7.5, size=40)[0]).all()


def test_multipoles():
    f = np.exp(-(EVEN**2))
    (_, *expected), _ = command("transform", [EVEN, f], at=AT, order=(0, 2, 4), phase=True, dim=3)
    assert_close(fasthankel.transform(EVEN, f, K, (0, 2, 4), phase=True, dim=3), expected, 1e-14)


def test_dht_plan():
    plan, c = fasthankel.DHT(301, 2), RANDOM.standard_normal(301)
    assert_close(plan(c), command("dht", c, order=2)[0], 4e-15 * np.abs(c).sum())
    assert_close(plan.inverse(plan(c)), c, 1e-13)
    assert plan.check(c).passed and plan.check(c).rows_checked == 32
    assert plan.explain().startswith("method = ")


@pytest.mark.parametrize(
    "keywords", [{}, {"order": 1, "convention": "cycles"}, {"dim": 3, "convention": "fourier"}]
)
def test_qdht_plan(keywords):
    plan = fasthankel.QDHT(97, 9, **keywords)
    assert (command("grid", size=97, radius=9, **keywords)[0] == [plan.r, plan.k]).all()
    f = plan.r ** keywords.get("order", 0) * np.exp(-(0.5 + 0.2j) * plan.r**2)
    for way, task in ((plan, "qdht"), (plan.inverse, "iqdht")):
        expected, _ = command(task, f, radius=9, **keywords)
        assert_close(way(f), expected, 1e-13 * np.abs(expected).max())


def test_the_inverse_undoes_the_scale():
    plan, f = fasthankel.QDHT(8, 2, scale=4, quiet=True), np.arange(8.0)
    assert_close(plan.inverse(plan(f)), f, 1e-13)


def test_a_grid_that_steps_over_the_table():
    f = np.exp(-((EVEN - 3) ** 2) * 20)
    expected, notes = command("qdht", [EVEN, f], resample=True, size=12, radius=8)
    result, warned = caught(fasthankel.QDHT(12, 8, resample=EVEN), f)
    assert_close(result, expected, 1e-14)
    assert_same_notes(warned, notes)
    advice = re.search(r"radius=\S+, n=\d+", warned[0])[0]
    fasthankel.QDHT(**eval(f"dict({advice})"), resample=EVEN)(f)


def test_rows_that_are_lost_in_high_dimension():
    plan = fasthankel.QDHT(4096, 15, dim=20, executions=1)
    spectrum = plan(np.exp(-(plan.r**2) / 2))
    _, notes = command("iqdht", spectrum, radius=15, dim=20)
    assert_same_notes(caught(plan.inverse, spectrum)[1], notes)
    assert notes


STEP = np.array([0, 1, 2, 2.001, 3, 4, 5.0])
TABLES = {
    "sound": (EVEN, np.exp(-(EVEN**2)), {}),
    "gap": (CENTRES + 0.2, np.exp(-((CENTRES + 0.2) ** 2)), {}),
    "baseline": (EVEN, 1 + np.exp(-(EVEN**2)), {}),
    "slow tail": (EVEN * 5, (1 + 25 * EVEN**2) ** -1.5, {}),
    "cut": (EVEN, 1 + EVEN, {"tails": "zero"}),
    "rings": (STEP, 1.0 * (STEP <= 2), {"rule": "spline"}),
    "coarse": (EVEN[::16], np.exp(-(EVEN[::16] ** 2)), {"rule": "linear"}),
    "logarithmic": (DECADES, (1 + 2j) / (1 + DECADES**2), {"tails": "power", "order": 1}),
    "exponents": (DECADES, 1 / (1 + DECADES**2), {"tails": (0, -2), "power": 0.5}),
    "chosen": (CENTRES, np.exp(-(CENTRES**2)), {"tails": "auto"}),
    "liquid": (
        CENTRES,
        1 - np.exp(-(CENTRES**2)),
        {"dim": 3, "convention": "fourier", "subtract": 1, "tails": "origin", "add": 1},
    ),
    "tapered": (
        EVEN,
        2 + np.cos(EVEN),
        {"taper": "lorch", "subtract": "last", "output_power": 2, "rule": "trapezoid"},
    ),
    "faded": (EVEN, np.cos(EVEN), {"taper": 0.5, "convention": "inverse-fourier", "dim": 1}),
}


@pytest.mark.parametrize("name", TABLES)
def test_tables(name):
    r, f, keywords = TABLES[name]
    plan = fasthankel.Transform(r, K, **keywords)
    # The command may find a better rule for these values, where a plan keeps to its own.
    (_, expected), notes = command("transform", [r, f], at=AT, **{"rule": plan.rule} | keywords)
    result, warned = caught(plan, f)
    assert_close(result, expected, 1e-12 * np.abs(expected).max())
    assert_same_notes(warned, notes)

    (_, expected), notes = command("transform", [r, f], at=AT, **{"tails": "auto"} | keywords)
    result, warned = caught(fasthankel.transform, r, f, K, **keywords)
    assert (result == expected).all()
    # What "auto" chose is told to those who ask for it, and to others only if it matters.
    is_assumed = [text.startswith("no tails were given") for text in warned]
    assert any(is_assumed) == (name in ("gap", "baseline", "slow tail"))
    assert_same_notes(
        [text for text, assumed in zip(warned, is_assumed, strict=True) if not assumed],
        [note for note in notes if "tails" in keywords or "f is taken as" not in note],
    )
    fasthankel.transform(r, f, K, **keywords, quiet=True)


@pytest.mark.parametrize("name", ["gap", "baseline", "slow tail", "rings"])
def test_advice_is_python(name):
    r, f, keywords = TABLES[name]
    _, (first, *_) = caught(fasthankel.Transform(r, K, **keywords), f)
    advice = eval("dict({})".format(re.search(r"\w+=(\(.*?\)|\S+)", first)[0]))
    _, warned = caught(lambda: fasthankel.Transform(r, K, **keywords | advice)(f))
    assert not [text for text in warned if text[:20] == first[:20]]


@pytest.mark.parametrize(
    ("r", "f", "keywords", "kept", "other"),
    [
        (STEP, 1.0 * (STEP <= 2), {}, "spline", "linear"),
    ],
)
def test_a_plan_warns_where_the_command_would_switch_rules(r, f, keywords, kept, other):
    assert f"chosen_rule = {other}" in command("transform", [r, f], explain=True, **keywords)[1]
    plan = fasthankel.Transform(r, K, **keywords)
    assert plan.rule == kept
    assert f"rule='{other}'" in " ".join(caught(plan, f)[1])


def test_a_warning_names_the_vector():
    f = np.exp(-(EVEN[:, None, None] ** 2)) + np.zeros((2, 3))
    f[:, 1, 2] += 1
    with pytest.warns(HankelWarning, match=r"^in \[:, 1, 2\], f has not decayed"):
        fasthankel.Transform(EVEN, K, axis=0)(f)


@pytest.mark.parametrize("part", [1, 1 + 1j])
def test_error_bars(part):
    f = part * (np.exp(-(EVEN**2)) + 1e-3 * RANDOM.standard_normal(161))
    keywords = {"tails": "zero", "estimate": True}
    table = [EVEN, f, np.full(161, 1e-3)]
    (_, *expected), notes = command("transform", table, at=AT, sigma=3, **keywords)
    results, warned = caught(fasthankel.transform, EVEN, f, K, sigma=1e-3, **keywords)
    assert (np.array(results) == expected).all()
    assert len(warned) == len([note for note in notes if "rows" not in note or "coarse" in note])
    assert len(warned) == (part != 1)


def test_a_loop_is_judged_without_a_flood():
    plan, sound = fasthankel.Transform(EVEN, K), np.exp(-(EVEN**2))
    for _ in range(100):
        plan(sound)
    assert "levels off" in caught(plan, sound + 1)[1][0]
    noisy = sound * (1 + 0.1 * (-1) ** np.arange(161))
    assert "too coarse" in caught(lambda: [plan(noisy) for _ in range(64)])[1][0]
    _, warned = caught(lambda: [plan(sound + 1 + step) for step in range(2000)])
    assert len(warned) > 30 and len(set(warned)) < 10
