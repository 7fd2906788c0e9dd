"""Tables on which a result was once wrong without a word, or the advice made it worse. Expected
values are closed forms."""

import warnings

import numpy as np
import pytest
from scipy import special

import fasthankel
from fasthankel import HankelWarning
from table import command
from table.command import follow


def caught(function, *arguments, **options):
    with warnings.catch_warnings(record=True) as said:
        warnings.simplefilter("always")
        result = function(*arguments, **options)
    assert all(w.category is HankelWarning for w in said)
    return result, [w.message for w in said]


def causes(notes):
    return [note.cause for note in notes]


# ---- Tails that nobody asked for

DISC = np.linspace(0, 1, 101)


@pytest.mark.parametrize(("order", "exact"), [(0, 0.440051), (1, 0.154533)])
def test_a_disc_is_told_that_it_was_continued(order, exact):
    value, (note,) = caught(fasthankel.transform, DISC, 1 + 0 * DISC, 1, order)
    assert "f is continued as the power 0 beyond the last row" in str(note)
    assert 'tails="zero"' in str(note) and 'tails="auto"' in str(note) and note.cure == {}
    if order == 1:
        assert note.share == pytest.approx(abs(value - exact) / abs(value), rel=1e-4)
    cut, notes = caught(fasthankel.transform, DISC, 1 + 0 * DISC, 1, order, tails="zero")
    assert cut == pytest.approx(exact, abs=1e-6) and notes == []


def test_a_tail_that_moves_nothing_is_not_mentioned():
    r = np.geomspace(1e-4, 1e6, 300)
    value, notes = caught(fasthankel.transform, r, (1 + r * r) ** -1.5, 1)
    assert value == pytest.approx(np.exp(-1), rel=1e-9) and notes == []


def test_a_part_that_is_continued_alone_is_named():
    f = np.exp(1j * DISC**2)
    plain, first = caught(fasthankel.transform, DISC, f, 1)
    turned, second = caught(fasthankel.transform, DISC, f * np.exp(0.7j), 1)
    said = " ".join(map(str, first + second))
    assert turned == pytest.approx(plain * np.exp(0.7j), rel=1e-6) or "part is continued" in said
    assert first and second


# ---- Edges


def test_a_stated_edge_is_hard_everywhere():
    x = np.geomspace(1e-4, 1, 128)
    options = {"dim": 3, "convention": "fourier", "tails": "zero"}
    plan = fasthankel.Transform(x, [0], **options)
    value, notes = caught(plan, x**0)
    assert notes == [] and plan.rule == "log"
    found = command.transform(x, x**0, "--dim=3", "--convention=fourier", "--tails=zero", "--at=0")
    once = fasthankel.transform(x, x**0, [0], **options)
    for result in (value, plan.operator() @ x**0, plan.matrix() @ x**0, once, found.value):
        assert result == pytest.approx([4 * np.pi / 3], rel=1e-7)


def test_a_plan_with_hard_edges_has_the_deviation_of_its_matrix():
    x = np.geomspace(1e-3, 1, 101)
    plan = fasthankel.Transform(x, np.geomspace(0.1, 300, 37), tails="zero")
    expected = np.sqrt((plan.matrix() ** 2) @ x**2)
    assert plan.deviation(1 + x, x) == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(("a_decade", "last"), [(5, 60), (10, 40), (20, 30), (40, 30)])
def test_a_table_that_has_just_decayed_keeps_its_digits(a_decade, last):
    r = np.geomspace(last * 1e-11, last, 11 * a_decade + 1)
    k = np.geomspace(0.01, 1, 20)
    options = {"dim": 3, "tails": "zero", "quiet": True}
    exact = np.sqrt(2 / np.pi) / (1 + k * k)
    hard, soft = (
        np.abs(fasthankel.transform(r, np.exp(-r) / r, k, rule=rule, **options) - exact).max()
        for rule in ("auto", "log")
    )
    assert hard <= 2 * soft


@pytest.mark.parametrize(
    ("dim", "step", "last"), [(5, 0.29, 4.3), (7, 0.17, 4.68), (25, 0.21, 7.07)]
)
def test_coarse_rows_that_are_dying_out_get_a_soft_edge(dim, step, last):
    r = last * np.exp(step * np.arange(-44, 1))
    k = np.linspace(0.1, 5, 40)
    found = fasthankel.transform(r, np.exp(-r * r / 2), k, dim=dim, tails="power", quiet=True)
    assert np.abs(found - np.exp(-k * k / 2)).max() < 3e-3


@pytest.mark.parametrize("rows", [257, 1021, 30_000])
@pytest.mark.parametrize("dim", [1, 2, 3])
def test_a_note_on_noise_covers_its_effect(rows, dim):
    r, k = np.linspace(0, 6, rows), np.linspace(0, 12, 200)
    f = np.exp(-r * r / 2) + 0.01 * np.random.default_rng(rows).standard_normal(rows)
    found, (note,) = caught(fasthankel.transform, r, f, k, dim=dim, tails="zero")
    error = np.abs(found - np.exp(-k * k / 2)).max()
    assert note.cause == "coarse" and note.cure == {}
    assert error < note.share < 30 * error


def test_noise_does_not_hide_a_cusp_that_the_rows_miss():
    r = np.linspace(0, 8, 2001)[1:]
    f = r**-1.8 * np.exp(-r * r) + 1e-7 * np.random.default_rng(1).standard_normal(len(r))
    _, (note,) = caught(fasthankel.transform, r, f, 1, tails="zero", rule="spline")
    assert note.cure == {"rule": "log"}


def test_a_soft_edge_that_cuts_f_is_noted():
    x = np.geomspace(1e-4, 1, 128)
    _, (note,) = caught(fasthankel.transform, x, x**0, 0, tails="zero", rule="log")
    assert note.cure == {"rule": "spline"}


def test_ends_outside_the_range_get_no_note():
    r = np.linspace(1, 9, 201)
    assert len(command.transform(r, 1 / r, "--at", 1).notes) == 2
    assert command.transform(r, 1 / r, "--at", 1, "--range", "2:8").notes == []
    options = {"tails": (-3, "zero"), "range": (0.01, None), "rule": "spline", "estimate": True}
    (value, estimate), notes = caught(fasthankel.transform, r, r**-3, 0, **options)
    assert abs(value - (100 - 1 / 9)) <= estimate < 1e-3 and notes == []


# ---- The choice of rule


def test_rows_that_turn_from_logarithmic_to_even():
    r = np.r_[np.logspace(-4, -1.01, 300), np.arange(0.1, 100, 0.5)]
    found = command.transform(r, (1 + r * r) ** -1.5, "--tails=power", "--at=1", "--estimate")
    (value,), (estimate,) = found.columns
    assert abs(value - np.exp(-1)) <= estimate < 0.1 and found.notes


def test_a_small_result_far_beyond_coarse_rows():
    r = np.logspace(-5, 2, 36)
    options = ("--dim", 1, "--order", 1, "--tails", "power", "--at", "1,1000")
    first = command.transform(r, r**1.5 * np.exp(-r), *options)
    advised = follow(r, r**1.5 * np.exp(-r), first, *options)
    exact = np.sqrt(2 / np.pi) * special.gamma(2.5) * ((1 - 1j * first.k) ** -2.5).imag
    assert first.value == pytest.approx(exact, rel=0.01)
    assert advised.value == pytest.approx(exact, rel=0.01)


def test_two_rows_a_decade():
    r = np.logspace(-4, 4, 16)
    f = r**1.3 * np.exp(-r * r / 2)  # is its own transform, with these powers
    options = {"power": 0, "output_power": 1, "quiet": True}
    automatic, by_spline = (
        np.abs(fasthankel.transform(r, f, r, 0.3, rule=rule, **options) - f).max()
        for rule in ("auto", "spline")
    )
    assert automatic <= by_spline < 0.15 * f.max()


def test_a_cusp_on_even_rows_gets_the_log_rule():
    r = np.arange(0.025, 6, 0.05)
    found = command.transform(r, r**-1.5 * np.exp(-r * r), "--tails", "auto", "--at", 0)
    advised = follow(r, r**-1.5 * np.exp(-r * r), found, "--tails", "auto", "--at", 0)
    for result in (found, advised):
        assert result.value == pytest.approx([special.gamma(0.25) / 2], rel=0.008)


def test_a_plan_takes_the_log_rule_on_less_than_a_decade():
    r = np.geomspace(800, 3500, 256)
    plan = fasthankel.Transform(r, [1e-3, 1e-2], tails=-1)
    assert plan.rule == "log" and plan(1 / r) == pytest.approx([1e3, 1e2], rel=1e-11)
    assert fasthankel.Transform(np.linspace(800, 3500, 256), [1e-3], tails=-1).rule == "spline"


# ---- Advice


def test_advice_leaves_the_other_end_alone():
    r = np.arange(5.0, 1001, 5)
    f, exact = np.log1p(r**-2), 2 * (1 - 0.01 * special.k1(0.01)) / 0.01**2
    first = command.transform(r, f, "--at", 0.01)
    advised = follow(r, f, first, "--at", 0.01)
    assert first.cures.get("--tails", "none,").startswith("none,")
    assert abs(advised.value - exact) <= 1.05 * abs(first.value - exact)
    assert any("below the first row" in note for note in advised.notes)


def test_a_turning_point_is_not_called_a_baseline():
    r = np.arange(480) / 100
    f = (1 + r * r) ** -2.5 - 0.085 * (1 + r * r) ** -1.5
    first = command.transform(r, f, "--at", 0)
    advised = follow(r, f, first, "--at", 0)
    assert "--subtract" not in first.cures
    assert advised.is_unsettled or advised.value == pytest.approx([1 / 3 - 0.085], rel=1e-3)


def test_a_level_that_is_slightly_off():
    r = np.arange(0.05, 12, 0.1)
    g = 0.996 * (1 - np.exp(-r * r / 4))
    options = "--dim 3 --convention fourier --subtract 1 --tails origin --scale 0.02 --add 1 --at 0"
    first = command.transform(r, g, *options.split())
    assert list(first.cures) == ["--subtract"]
    advised = follow(r, g, first, *options.split())
    assert advised.value == pytest.approx([1 - 0.02 * 0.996 * (4 * np.pi) ** 1.5], abs=1e-3)


def test_a_level_of_rounding_gets_no_note():
    r = np.arange(121) / 20
    there = command.transform(r, np.exp(-r * r), "--convention=fourier", "--at=lin:0:12:241")
    options = ("--dim=1", "--convention=inverse-fourier", "--at=lin:0:6:121")
    back = command.transform(there.k, there.value, *options)
    assert there.notes == back.notes == []
    assert back.value == pytest.approx(np.sqrt(np.pi) * np.exp(-(back.k**2)), abs=4e-6)


@pytest.mark.parametrize("option", ["--taper=0.2", "--subtract=last"])
def test_a_tail_that_is_dropped_is_said_to_be(option):
    r = np.linspace(0, 10, 201)
    (note,) = command.transform(r, 1 / (1 + r * r), "--tails=zero,-2", option, "--at=0.5").notes
    assert "is taken as zero beyond, since the given tail starts from a last row" in note


def test_cannot_settle_is_not_said_beside_a_cure():
    r = np.arange(1.0, 30)
    found = command.transform(r, np.cos(2 * r) / (1 + r) ** 2 * (r < 9) + 1 / r, "--at=lin:0.1:2:9")
    assert len(found.notes) > 1 and found.cures and not found.is_unsettled


# ---- Tolerances


def test_a_small_result_gets_a_note_under_rtol():
    r = np.arange(801) / 100
    f = np.exp(-(r ** (5 / 3)))
    assert command.transform(r, f, "--at=0,1000").notes == []
    (note,) = command.transform(r, f, "--at=0,1000", "--rtol=0.01").notes
    assert "at the point 1e+03" in note
    assert command.transform(r, f, "--at=0,1000", "--rtol=0.01", "--atol=1e-7").notes == []
    assert command.transform(r, f, "--at=0,1", "--rtol=1e-5").notes == []
    assert command.transform(r, f, "--at=0,1", "--atol=1e-13").notes != []


@pytest.mark.parametrize("others", [[], [0.1, 3.8, 40]])
@pytest.mark.parametrize("root", special.jn_zeros(2, 9)[[0, 8]])
def test_a_zero_of_the_result_is_held_to_its_envelope(root, others):
    """The transform of 1 - r^2 is 2 J_2(k) / k^2."""
    options = {"tails": "zero", "rule": "linear"}
    value, notes = caught(
        fasthankel.transform, DISC, 1 - DISC**2, [root, *others], rtol=0.2, **options
    )
    assert abs(value[0]) < 1e-5 and notes == []
    _, notes = caught(
        fasthankel.transform, DISC, 1 - DISC**2, [root, *others], rtol=1e-6, **options
    )
    assert causes(notes) == ["coarse"]


@pytest.mark.parametrize("name", ["rtol", "atol"])
def test_a_negative_tolerance_is_refused(hankel, name):
    done = hankel("transform", f"--{name}=-1", stdin="0 1\n1 0\n", status=2)
    assert "not negative" in done.stderr and name in done.stderr
    with pytest.raises(ValueError, match="not negative"):
        fasthankel.transform(DISC, DISC, 1, **{name: -1e-3})


# ---- Batches and loops

FLAWS = {
    "slow-tail": lambda r, f: f + 1e-2 * r**2 / (1 + r) ** 4,
    "gap": lambda r, f: f + 1e-2 * r**-1.9 * np.exp(-r),
    "coarse": lambda r, f: f * (1 + 0.3 * (np.arange(len(r)) == 130)),
}


@pytest.mark.parametrize("cause", FLAWS)
@pytest.mark.parametrize("factor", [1, 1j])
@pytest.mark.parametrize(("count", "bad"), [(3, 1), (1500, 1234)])
def test_one_bad_vector_among_many_is_found(cause, factor, count, bad):
    r = np.geomspace(1e-4, 1e3, 257)
    plan = fasthankel.Transform(r, 1 / r, tails=(0, -5))
    f = factor * (1 + np.outer(np.linspace(1, 2, count), r) ** 2) ** -2.5
    assert caught(plan, f)[1] == []
    f[bad] = FLAWS[cause](r, f[bad] / factor) * factor
    _, notes = caught(plan, f)
    assert cause in causes(notes) and all(f"in [{bad}, :]" in str(note) for note in notes)


def test_a_plan_judges_every_call():
    r = np.linspace(0, 8, 100)
    plan, f = fasthankel.Transform(r, [0, 1]), np.exp(-r * r)
    for _ in range(70):
        plan(f)
    f[20] += 0.1
    assert causes(caught(plan, f)[1]) == ["coarse"]


def test_a_wild_row_in_a_long_table_is_found():
    r = np.linspace(0, 8, 60001)
    f = np.exp(-r * r)
    assert caught(fasthankel.transform, r, f, [0, 1], tails="zero")[1] == []
    f[31234] += 10
    assert causes(caught(fasthankel.transform, r, f, [0, 1], tails="zero")[1]) == ["coarse"]


def test_a_resampled_table_that_is_cut(hankel):
    r = np.arange(401) / 100
    np.savetxt("in.dat", np.c_[r, np.exp(-r)])
    assert (
        "f has not decayed at the table's end, at 4"
        in hankel("qdht", "--resample", "in.dat").stderr
    )
    np.savetxt("in.dat", np.c_[r, np.exp(-2 * r * r)])
    assert hankel("qdht", "--resample", "in.dat").stderr == ""


def test_rows_that_step_over_all_of_f():
    r = np.geomspace(1e-3, 1e3, 13)
    value, (note,) = caught(fasthankel.transform, r, np.exp(-(((r - 55) / 0.2) ** 2)), 0)
    assert value == 0 and "0 in every row" in str(note)
