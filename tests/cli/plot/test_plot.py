"""--plot. An SVG's text is read to see what was drawn."""

import os
import re
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest
from cli.helpers import rows, text_of


def labels():
    texts = ElementTree.parse("plot.svg").iter("{http://www.w3.org/2000/svg}text")
    return {"".join(text.itertext()).strip() for text in texts}


@pytest.fixture
def script_of(hankel):
    """Runs with a gnuplot whose picture is the script that it was given."""
    Path("bin").mkdir()
    Path("bin/gnuplot").write_text("#!/bin/sh\ncat\n")
    Path("bin/gnuplot").chmod(0o755)

    def run(*arguments, **options):
        path = f"{Path('bin').resolve()}:{os.environ['PATH']}"
        hankel(*arguments, "--plot=script.png", env={"PATH": path}, **options)
        return Path("script.png").read_text()

    return run


@pytest.mark.parametrize("name, start", [("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_formats(hankel, name, start):
    done = hankel("dht", "--plot", name, stdin="1 2 3")
    assert Path(name).read_bytes().startswith(start)
    assert done.stdout == hankel("dht", stdin="1 2 3").stdout and done.stderr == ""


def test_axes_and_curves_are_labelled_and_check_adds_the_error(hankel):
    table = "radius left right\n0 1 2j\n1 2 1\n2 0 0\n"
    hankel("transform", "--plot=plot.svg", "--check", stdin=table)
    assert labels() >= {"radius", "f(r)", "k", "F(k)", "Re left", "Im F_right", "|error|", "bound"}
    hankel("qdht", "--convention=cycles", "--plot=plot.svg", stdin="1 2 3")
    assert labels() >= {"r", "k / 2 pi"} and "|error|" not in labels()


@pytest.mark.parametrize(
    "line, text",
    [
        ("dht", "0"),
        ("dht -N 100", "1"),
        ("idht -N 3", "1e300"),
        ("dht --check=1", "1e-300 0 0"),
        ("iqdht", "1 " * 20 + "\n" + "2 " * 20),
        ("sum --at lin:0:0:2", "0 1\n0 1"),
    ],
)
def test_flat_and_extreme_data_draw_without_complaint(hankel, line, text):
    done = hankel("--check", *line.split(), "--plot=plot.svg", stdin=text)
    assert len(done.stderr.splitlines()) == 1 and "check passed" in done.stderr
    assert "bound" in labels()


def test_names_and_headers_stay_text(hankel):
    name = "a`touch 1`'\";system('touch 2');\n@x_{1}^é\\"
    header = "`touch 3`'.system('touch 4').'"
    Path(name).write_text(f'"$x%s<&","{header}"\n0,1\n1,0\n')
    hankel("transform", name, "--plot", "|touch 5;.svg")
    assert set(os.listdir()) == {name, "|touch 5;.svg"}
    os.rename("|touch 5;.svg", "plot.svg")
    assert labels() >= {name.replace("\n", "?"), header, "$x%s<&"}


def test_axes_are_logarithmic_where_the_data_are(script_of):
    def scales(r, f):
        script = script_of("transform", "--at=lin:0:1:9", stdin=text_of(r, f))
        return [line for line in script.splitlines() if "logscale" in line][:2]

    even, spread = np.linspace(0, 10, 99), np.geomspace(1e-3, 1e3, 99)
    assert scales(even, np.exp(-(even**2))) == ["unset logscale x", "unset logscale y"]
    assert scales(even, np.exp(-(even**2)) + 1e-8)[1] == "unset logscale y"
    assert scales(even, (0.1 + even) ** -3) == ["unset logscale x", "set logscale y"]
    assert scales(even, (7 - even) / (0.1 + even) ** 3)[1] == "set logscale y"
    assert scales(even, np.cos(3 * even) / (0.1 + even) ** 3)[1] == "unset logscale y"
    assert scales(spread, 1 / spread) == ["set logscale x", "set logscale y"]
    assert scales(spread, np.log(spread)) == ["set logscale x", "unset logscale y"]


def test_a_spectrum_over_decades_has_logarithmic_axes_named_k_and_r(hankel, script_of):
    k = np.linspace(1e-4 ** (1 / 3), 10 ** (1 / 3), 400) ** 3
    table = "k P\n" + text_of(k, k / (1 + (k / 0.02) ** 2) ** 2)
    script = script_of("transform", "--dim=3", stdin=table)
    assert re.findall(r"(\w+) logscale (.)", script)[:3] == [("set", axis) for axis in "xyx"]
    assert re.findall(r"set xlabel (.*)", script) == ['"k"', '"r"']


@pytest.mark.parametrize(
    "header, options, expected",
    [
        ("k (h/Mpc),P", [], {"k (h/Mpc)", "P", "r (Mpc/h)", "f(r)"}),
        ("Q [1/nm],I", [], {"r (nm)"}),
        ("q(A^-1),I", [], {"r (A)"}),
        ("q (Å⁻¹),I", [], {"r (Å)"}),
        ("r (Å),g", [], {"k (1/Å)", "F(k)"}),
        ("r (m^2/s),g", [], {"k"}),
        ("r,g", ["--names=Q,S(Q)"], {"Q", "S(Q)"}),
        ("r,g", ["--names=Q"], {"Q", "F"}),
        ("q,I", ["--output-power=2"], {"r^2 f(r)"}),
        ("", ["--names=r (nm),p"], {"k", "r (nm)", "p"}),
    ],
)
def test_axes_are_named_after_the_data(hankel, header, options, expected):
    hankel("transform", "--plot=plot.svg", *options, stdin=header + "\n0,1.0\n1,0.5\n2,0.0\n")
    assert labels() >= expected


def test_deviations_and_estimates_are_bands_around_their_curves(hankel, script_of):
    r = np.linspace(0, 6, 13)
    line = ["transform", "--at=lin:0:1:5", "--sigma=3", "--estimate", "-o", "out.npy"]
    table = text_of(r, np.exp(-(r**2) / 2), 0.01 + 0 * r)
    script = script_of(*line, stdin=table)
    k, value, deviation, estimate = np.load("out.npy").T
    bands = [rows(text) for text in re.findall(r"\$band\w+ << END\n(.*?)END", script, re.S)]
    assert len(bands) == 3 and np.allclose(bands[0][:, 2] - bands[0][:, 1], 0.02)
    for band, width in zip(bands[1:], (estimate, deviation), strict=True):
        assert np.array_equal(band, np.c_[k, value - width, value + width])
    assert hankel(*line, "-q", "--plot=plot.svg", stdin=table).stderr == ""
    assert labels() >= {"± standard deviation", "± estimated error"}


@pytest.mark.parametrize(
    "values, corner", [([4, 3, 2, 1, 0], "top right"), ([0, 1, 2, 3, 4], "top left")]
)
def test_the_key_keeps_off_the_curves(script_of, values, corner):
    script = script_of("sum", "--at=1", stdin=text_of(np.arange(5.0), np.array(values, float)))
    assert re.findall(r"set key (\w+ \w+)\n", script)[0] == corner


def test_a_million_rows_are_thinned_and_keep_their_peaks(script_of):
    table = np.c_[np.arange(10**6), np.zeros(10**6)]
    table[[123457, 123458], 1] = 7, -5
    np.save("in.npy", table)
    script = script_of("sum", "in.npy", "--at=lin:0:0:1")
    assert len(script.splitlines()) < 5000
    assert "\n123457 7 1\n123458 -5 -1\n" in script


def test_without_gnuplot_the_result_is_written(hankel):
    done = hankel("dht", "--plot=a.png", stdin="1 2 3", env={"PATH": "/absent"}, status=1)
    assert "apt install gnuplot" in done.stderr
    assert rows(done.stdout).shape == (3, 1) and os.listdir() == []


def test_a_failing_gnuplot_leaves_the_old_picture(script_of):
    Path("script.png").write_text("old")
    Path("bin/gnuplot").write_text("#!/bin/sh\necho half\nexit 1\n")
    assert script_of("dht", stdin="1 2 3", status=1) == "old"
