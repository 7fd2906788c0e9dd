"""Each way in which a table's spline is not the function that was sampled: the note, and the closed
form after its cure."""

import numpy as np
import pytest
from scipy import special

from table.command import follow, listed, transform


def gaussian(r):
    return np.exp(-r * r / 2)


def cure(r, f, option, *options):
    """The result after following the one note, which must name that option."""
    first = transform(r, f, *options)
    assert len(first.notes) == 1 and list(first.cures) == [option], first.notes
    last = follow(r, f, first, *options)
    assert last.notes == []
    return first.cures[option], last.value


def test_bin_centred_rows():
    r = np.arange(0.05, 5, 0.1)
    word, values = cure(r, np.exp(-r * r), "--tails", "--at", "0,5")
    assert word == "origin"
    assert values == pytest.approx([0.5, np.exp(-25 / 4) / 2], abs=1e-6)


def test_a_slow_tail():
    r = np.logspace(-3, 3, 361)
    word, values = cure(r, (1 + r * r) ** -1.1, "--tails", "--at", 0)
    assert word == "none,power" and values == pytest.approx([5], rel=1e-5)


def test_a_steep_origin():
    r = np.logspace(-4, 4, 161)
    word, values = cure(r, r**-1.8, "--tails", "--tails", "none,power", "--at", 100)
    exact = 2**-0.8 * 100**-0.2 * special.gamma(0.1) / special.gamma(0.9)
    assert word == "power" and values == pytest.approx([exact], rel=1e-12)


COULOMB = ("--dim", 3, "--convention", "fourier", "--at", 1)


def test_a_coulomb_tail():
    r = np.arange(1, 601) / 100
    _, values = cure(r, -special.erf(r) / r, "--tails", "--tails", "origin", *COULOMB)
    assert values == pytest.approx([-4 * np.pi * np.exp(-0.25)], rel=1e-8)


def test_a_taper_does_not_hide_a_tail():
    r = np.arange(1, 601) / 100
    options = (*COULOMB, "--tails", "origin", "--taper", 0.2)
    first = transform(r, -special.erf(r) / r, *options)
    assert first.cures == {"--tails": "origin,power", "--taper": "0"}
    cured = follow(r, -special.erf(r) / r, first, *options)
    assert cured.value == pytest.approx([-4 * np.pi * np.exp(-0.25)], rel=1e-8)


@pytest.mark.parametrize("taper", [(), ("--taper", 0.2)])
@pytest.mark.parametrize("level", [1, -0.25])
def test_a_baseline(level, taper):
    r = np.arange(401) / 20
    word, values = cure(r, level + gaussian(r), "--subtract", "--dim", 3, "--at", 1, *taper)
    assert float(word) == level and values == pytest.approx([np.exp(-0.5)], rel=1e-6)


def test_a_constant_with_a_transform_of_its_own_is_a_tail():
    r = np.arange(401) / 20
    _, values = cure(r, 1 + r * gaussian(r), "--tails", "--order", 1, "--at", 2)
    assert values == pytest.approx([1 / 4 + 2 * np.exp(-2)], rel=1e-6)


def test_one_cure_serves_both_ends():
    r = np.arange(0.1, 40, 0.2)
    first = transform(r, (1 + r * r) ** -1.5, "--at", "lin:0:3:7")
    assert len(first.notes) == 2 and all("--tails origin,power " in n for n in first.notes)


def test_an_oscillating_end_is_not_settled():
    r = np.linspace(0, 10 * np.pi, 500)
    found = transform(r, np.sinc(r / np.pi), "--tails", "auto", "--at", "lin:0:2:21")
    assert found.is_unsettled and not found.cures
    assert "zero (no law fits)" in found.notes[-1]


def test_a_note_allows_for_the_points_that_were_asked():
    r = np.logspace(-3, 2, 200)
    f = (1 + r * r) ** -1.5
    assert transform(r, f, "--at", "log:1:3:5").notes == []
    (note,) = transform(r, f, "--at", "log:1e-3:3:50").notes
    assert "at points below" in note


def test_a_stated_zero_is_not_questioned():
    r = np.linspace(0.5, 1, 11)
    assert len(transform(r, np.ones(11), "--at", 1).notes) == 2
    ring = transform(r, np.ones(11), "--at", 1, "--tails", "zero")
    assert ring.notes == []
    assert ring.value == pytest.approx([special.j1(1) - special.j1(0.5) / 2], rel=1e-13)


def test_a_coarse_logarithmic_table():
    r = np.logspace(-4, 4, 41)
    options = ("--dim", 3, "--at", "0,1e-4,1e-3,0.01")
    found = transform(r, gaussian(r), *options)
    assert found.value == pytest.approx(1, rel=1e-2) and found.is_unsettled
    forced = transform(r, gaussian(r), *options, "--rule", "spline")
    assert forced.value[0] > 1e4 and forced.cures == {"--rule": "log"}


@pytest.mark.parametrize("edge", [1 + 1e-9, 1 + 1e-4, 1])
def test_a_jump(edge):
    r = np.r_[np.arange(101) / 100, edge, np.arange(101, 201) / 100]
    found = transform(r, (np.arange(len(r)) <= 100).astype(float), "--at", 0)
    assert found.value == pytest.approx([0.5], abs=edge - 1 + 1e-14)
    assert found.notes == []


@pytest.mark.parametrize("step", [0.00097656, 0.0009, 0.00052])
def test_rounded_coordinates_are_not_taken_for_jumps_in_silence(step):
    r = np.arange(0, 1, step)
    f, right = np.exp(-(((r - 0.27) / 0.01) ** 2)), 0.27 * 0.01 * np.sqrt(np.pi)
    assert "look rounded" in transform(r.round(3), f, "--at", 0).notes[0]
    found = transform(r.round(9), f, "--at", 0)
    assert found.notes == [] and found.value == pytest.approx([right], rel=1e-6)


@pytest.mark.parametrize("beyond", [lambda r: 0.9 * gaussian(r), lambda r: gaussian(r) * (2 - r)])
def test_a_small_jump_or_a_kink_on_a_slope(beyond):
    inner, outer = np.linspace(0, 1, 101), np.linspace(1, 9, 801)
    found = transform(np.r_[inner, outer], np.r_[gaussian(inner), beyond(outer)], "--at", 0)
    assert found.notes == []


@pytest.mark.parametrize("seed", range(8))
def test_noise_at_random_rows(seed):
    random = np.random.default_rng(seed)
    r = np.sort(random.uniform(0, 8, 200))
    f = gaussian(r) + 0.01 * random.standard_normal(200)
    found = transform(r, f, "--at", "lin:0:5:26")
    assert found.value == pytest.approx(
        transform(r, f, "--at", "lin:0:5:26", "--rule", "linear").value
    )
    assert np.abs(found.value - gaussian(found.k)).max() < 0.1
    assert "too noisy" in "".join(found.notes)


def test_smooth_random_rows_keep_the_spline():
    r = np.r_[0, np.sort(np.random.default_rng(1).uniform(0, 8, 200))]
    found = transform(r, gaussian(r), "--at", "lin:0:5:26")
    assert found.notes == [] and np.abs(found.value - gaussian(found.k)).max() < 1e-5


def test_noise_within_the_error_bars_gets_no_note(hankel):
    r = np.linspace(0, 8, 200)
    f = gaussian(r) + 0.01 * np.random.default_rng(1).standard_normal(200)
    options = ("transform", "--tails", "zero", "--at", "lin:0:5:6", "in.dat")
    for sigma, is_noted in ((0.01, False), (1e-4, True)):
        np.savetxt("in.dat", np.c_[r, f, np.full(200, sigma)])
        assert ("too noisy" in hankel(*options, "--sigma", 3).stderr) == is_noted


def test_the_log_rule_on_request():
    r = np.logspace(-7, 1, 128)
    assert transform(r, gaussian(r), "--rule", "log", "--at", 2).value == pytest.approx(
        [np.exp(-2)], abs=1e-7
    )


def test_one_dimension():
    r = np.arange(4001) / 100
    found = transform(r, np.exp(-r), "--dim", 1, "--at", "lin:0:20:21")
    assert found.value == pytest.approx(np.sqrt(2 / np.pi) / (1 + found.k**2), abs=1e-9)
    assert found.notes == []


def test_a_bessel_grid_that_steps_over_the_function(hankel):
    r = np.logspace(-4, 4, 1000)
    np.savetxt("in.dat", np.c_[r, np.exp(-r)])
    words = hankel("qdht", "--resample", "in.dat").stderr.split()
    advice = words[words.index("-R") :][:4]
    assert advice[2] == "-N"
    done = hankel("qdht", "--resample", "--with-grid", *advice, "in.dat")
    k, values = np.loadtxt(done.stdout.splitlines()).T
    assert np.abs(values - (1 + k * k) ** -1.5).max() < 1e-3 and done.stderr == ""


def test_first_rows_lost_in_high_dimension(hankel):
    options = ("-N", 4096, "-R", 15, "--dim", 20)
    r = np.loadtxt(hankel("grid", *options).stdout.splitlines())[:, 0]
    spectrum = hankel("qdht", *options, stdin=listed(gaussian(r)).replace(",", "\n")).stdout
    done = hankel("iqdht", *options, stdin=spectrum)
    words = done.stderr.split()
    lost = int(words[words.index("first") + 1])
    errors = np.abs(np.loadtxt(done.stdout.splitlines()) - gaussian(r))
    assert errors[0] > 1 and lost < 40 and errors[lost:].max() < 1e-3


REFUSED = {
    "a low tail that follows r^-2.5": ("r^-2.5", ("--tails", "power"), "cannot be integrated"),
    "a given low tail": ("r^-2.5", ("--tails", "-2,zero"), "cannot be integrated"),
    "a high tail at k = 0": ("1/r", ("--tails", "power", "--at", "0,1"), "diverge"),
    "a steep tail for the log rule": ("1/r", ("--rule", "log", "--tails", "0,3"), "too steeply"),
    "two rows for a law": ("two", ("--tails", "power"), "too short"),
    "two rows for the origin": ("two", ("--tails", "origin"), "too short"),
    "three rows for the log rule": ("three", ("--rule", "log"), "too short"),
    "three rows for an estimate": ("three", ("--estimate",), "rows"),
    "a jump for the log rule": ("jump", ("--rule", "log"), "jump"),
    "a negative deviation": ("sigma", ("--sigma", 3), "negative"),
}
TABLES = {
    "r^-2.5": "".join(f"{2.0**n} {2 ** (-2.5 * n)}\n" for n in range(8)),
    "1/r": "".join(f"{2.0**n} {2.0**-n}\n" for n in range(8)),
    "two": "1 1\n2 0.5\n",
    "three": "1 1\n2 0.5\n3 0.2\n",
    "jump": "1 1\n2 1\n2 0.5\n3 0.5\n4 0\n",
    "sigma": "0 1 0.1\n1 0.5 -0.1\n2 0 0.1\n",
}


@pytest.mark.parametrize("name", REFUSED)
def test_what_cannot_be_done_is_refused(hankel, name):
    table, options, cause = REFUSED[name]
    done = hankel("transform", *options, stdin=TABLES[table], status=None)
    assert done.returncode in (1, 2) and done.stdout == "" and cause in done.stderr


def test_a_narrow_table_has_a_law():
    r = np.linspace(100, 105, 21)
    found = transform(r, 1 / r, "--tails", "power", "--at", 0.5)
    assert found.value == pytest.approx([2], rel=1e-9)


def test_default_points_leave_out_a_divergent_zero():
    r = np.arange(1, 101) / 10
    found = transform(r, 1 / r, "--tails", "power", "--rule", "linear")
    assert len(found.k) == 99 and found.k[0] > 0
    assert found.value[0] == pytest.approx(1 / found.k[0], rel=2e-2)
