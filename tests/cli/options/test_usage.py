"""Help, the manual, completion, and what is refused as wrong usage."""

import os
import re
import shlex
import subprocess

import pytest
from cli.helpers import rows, shell, start

from support.program import ROOT

SERIES = {"dht", "idht", "schlomilch", "fourier-bessel"}
QUASI = {"qdht", "iqdht"}
TABLES = {"transform", "abel", "iabel"}
READING = SERIES | QUASI | TABLES | {"sum"}
TASKS = READING | {"grid", "roots"}
MANUAL = ROOT / "man" / "hankel.1"


def options_in(help_text):
    return set(re.findall(r"^  (?:-., |    )(--[a-z-]+)", help_text, re.MULTILINE))


@pytest.mark.parametrize("task", sorted(TASKS))
def test_help_gives_the_formula_and_an_example_that_runs(hankel, task):
    text = hankel(task, "--help").stdout
    formula = re.search(rf"^  {task} +(.+)", text, re.MULTILINE)[0]
    assert "j_" in formula or "J_v" in formula or "P" in formula
    assert formula in hankel("--help").stdout
    done = shell(re.search(r"Example:\n  (.+)", text)[1])
    assert (done.returncode, done.stderr) == (0, "")
    assert len(rows(done.stdout)) >= 3


def test_manual_defines_every_option_and_task_without_warnings(hankel):
    command = ["groff", "-t", "-man", "-ww", "-Tascii", "-P-cbou", MANUAL]
    page = subprocess.run(command, capture_output=True, text=True, check=True)
    assert page.stderr == ""
    defined = set(re.findall(r"^ {7}(?:-., )?(--[a-z-]+)", page.stdout, re.MULTILINE))
    assert defined == options_in(hankel("--help").stdout)
    assert set(re.findall(r"^ {7}([a-z-]+)", page.stdout, re.MULTILINE)) >= TASKS


def test_examples_of_the_manual_run(hankel):
    examples = re.findall(r"\.EX\n(.*?)\.EE", MANUAL.read_text().split(".SH EXAMPLES")[1], re.S)
    assert len(examples) == 5
    for example in examples:
        example = example.replace(r"\(ha", "^")
        done = shell(example.replace(r"\-", "-").replace(r"\(aq", "'").replace(r"\e", "\\"))
        assert done.returncode == 0, done.stderr
    assert sorted(os.listdir()) == ["airy.png", "out.npy"]


def test_version(hankel):
    text = hankel("--version", env={"HANKEL_SIMD": "plain"}).stdout
    assert re.fullmatch(r"hankel \d\S+\nFFTW \S*3\S+\nGSL \d\S+\ninstruction set plain\n", text)


@pytest.mark.parametrize("arguments", [["--version"], ["dht"], ["roots", "-N", 1]])
def test_an_unusable_instruction_set_is_named(hankel, arguments):
    done = hankel(*arguments, stdin="1", env={"HANKEL_SIMD": "sse9"}, status=2)
    assert "HANKEL_SIMD is 'sse9'" in done.stderr and done.stdout == ""


@pytest.mark.parametrize(
    "option, tasks",
    [
        ("--shift=1", {"schlomilch"}),
        ("--roots=1", {"fourier-bessel"}),
        ("--at=lin:0:1:2", QUASI | TABLES | {"sum"}),
        ("--size=3", TASKS - TABLES - {"sum"}),
        ("--boundary=neumann", QUASI | {"grid", "roots"}),
        ("--weights", {"grid"}),
        ("--radius=2", QUASI | {"grid"}),
        ("--resample", QUASI),
        ("--convention=cycles", QUASI | {"grid", "transform"}),
        ("--dim=3", QUASI | {"grid", "transform"}),
        ("--rule=linear", {"transform"}),
        ("--power=0", {"transform"}),
        ("--taper=0.1", {"transform"}),
        ("--tails=zero", TABLES),
        ("--subtract=last", TABLES),
        ("--resolution=1", {"abel", "iabel"}),
        ("--output-power=1", {"transform"}),
        ("--add=1", {"transform"}),
        ("--header", TASKS),
        ("--check", READING),
        ("--columns=1,2", READING),
        ("--write-pairs", READING),
    ],
)
def test_an_option_serves_only_its_tasks(hankel, option, tasks):
    needed = {"sum": ["--at=lin:0:1:2"], "iqdht": ["-R1"], "grid": ["-N2"], "roots": ["-N2"]}
    for task in TASKS:
        arguments = [task, option, *needed.get(task, [])]
        done = hankel(*arguments, stdin="1 1\n2 0\n", status=0 if task in tasks else 2)
        assert (f"{option.split('=')[0]} does not apply to {task}" in done.stderr) != (
            task in tasks
        )


@pytest.mark.parametrize(
    "line, words",
    [
        ("", "no task"),
        ("dft", "unknown task 'dft'"),
        ("dht --frobnicate", "'--frobnicate'"),
        ("dht -xq", "'-x'"),
        ("dht -e", "--epsilon needs a value"),
        ("dht --explain=1", "--explain takes no value"),
        ("dht -o ''", "--output has an empty value"),
        ("dht -e 1e-16", "1e-15"),
        ("dht -e 0.2", "1e-15"),
        ("dht -e 1,5", "--epsilon 1,5"),
        ("dht -e nan", "--epsilon nan"),
        ("dht -N 0", "--size 0"),
        ("dht -N -3", "--size -3"),
        ("dht -N 2.5", "--size 2.5"),
        ("dht -N 1e30", "--size 1e30"),
        ("dht --order -1", "order"),
        ("dht --order 10000.5", "order"),
        ("sum --at lin:0:1:2 --order -0.5", "order"),
        ("schlomilch --shift -1", "shift"),
        ("fourier-bessel --roots -1e300", "--roots"),
        ("qdht -R 0", "radius"),
        ("grid -N 2 --dim 1.5", "dim"),
        ("transform --taper 2", "taper"),
        ("transform --taper hann", "or lorch"),
        ("transform --subtract first", "or last"),
        ("transform --tails zero,origin", "only the low end"),
        ("transform --tails powers", "LOW,HIGH"),
        ("transform --tails 1,2,3", "LOW,HIGH"),
        ("transform --tails power,", "LOW,HIGH"),
        ("transform --rule log --tails -5", "low tail"),
        ("transform --power -3 --tails origin", "low tail"),
        ("transform --tails 999", "exponent"),
        ("transform --output-power 999", "output power"),
        ("transform --sigma 0", "--sigma 0"),
        ("transform --dim 3 --order -1", "order"),
        ("qdht --convention inverse-fourier", "fourier"),
        ("qdht --resample --sigma 3", "does not apply"),
        ("sum --at 1 --estimate", "does not apply"),
        ("roots -N 2 --order 10001", "order"),
        ("dht --scale inf", "--scale inf"),
        ("dht --method fast", "auto, multilevel, townsend, direct"),
        ("dht --method townsend --order 1", "multilevel"),
        ("dht --partitions 1", "--method townsend"),
        ("dht --check=0", "--check 0"),
        ("dht --check=some", "--check some"),
        ("dht -j 0", "--threads 0"),
        ("dht -j 1025", "1024"),
        ("dht --to xls", "--to xls"),
        ("dht --vectors 0", "--vectors 0"),
        ("dht --from text --vectors 2", "--vectors"),
        ("dht --from f64 --decimal-comma", "--decimal-comma"),
        ("dht --from c128 --read-pairs", "--read-pairs"),
        ("grid -N 2 --read-pairs", "does not apply"),
        ("dht -c 0", "--columns 0"),
        ("dht --delimiter 5", "--delimiter 5"),
        ("dht --plot a.gif", ".png"),
        ("roots", "needs -N"),
        ("grid -N 3 file", "reads no file"),
        ("sum", "needs --at"),
        ("sum --at -", "standard input"),
        ("sum --at lin:0:1", "lin:A:B:COUNT"),
        ("sum --at lin:0:1:0", "COUNT"),
        ("sum --at lin:0:1:1", "both ends"),
        ("sum --at lin:-1:1:3", "negative"),
        ("sum --at log:0:1:3", "cannot reach 0"),
        ("sum --at 1,-2", "negative"),
        ("dht --block 0", "--block 0"),
        ("dht --lines 5-2", "--lines 5-2"),
        ("dht --from npy --lines 2-", "--lines"),
        ("dht --drop-nan", "does not apply"),
        ("qdht --drop-nan", "needs --resample"),
        ("dht --names a,,b", "a name is empty"),
        ("dht --names a,", "a name is empty"),
        ("iqdht --resample", "needs -R"),
        ("dht a b", "need -d"),
        ("dht --skip-existing a", "needs -d"),
        ("dht --shard 0/2 a", "needs -d"),
        ("dht --files-from list", "needs -d"),
        ("dht -d out", "input files"),
        ("dht -d out -", "standard input"),
        ("dht -d out -o b a", "choose one"),
        ("dht -d out --plot p.png a", "--plot"),
        ("dht -d out --shard 2/2 a", "I/COUNT"),
        ("dht -d out --shard 1 a", "I/COUNT"),
        ("dht -o a --report a", "of their own"),
        ("dht a --report a", "overwrite"),
    ],
)
def test_wrong_usage_is_refused_without_waiting_for_input(hankel, line, words):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    with start(*shlex.split(line), **pipes) as process:
        assert process.wait(timeout=60) == 2
        assert words in process.stderr.read().decode()
        assert process.stdout.read() == b""
    assert os.listdir() == []


def test_options_follow_files_and_a_double_dash_ends_them(hankel, tmp_path):
    (tmp_path / "-q").write_text("1 2 3")
    expected = hankel("dht", "--order", 1, stdin="1 2 3").stdout
    assert hankel("dht", "./-q", "--order", 1, env={"POSIXLY_CORRECT": "1"}).stdout == expected
    assert hankel("--order=1", "dht", "--", "-q").stdout == expected


@pytest.mark.parametrize(
    "words, expected",
    [
        ([""], TASKS),
        (["i"], {"idht", "iqdht", "iabel"}),
        (["schlomilch", "--sh"], {"--shift", "--shard"}),
        (["dht", "--sh"], {"--shard"}),
        (["dht", "--ep"], {"--epsilon"}),
        (["dht", "--method", "t"], {"townsend"}),
        (["dht", "--to", "=", "f"], {"f64", "f32"}),
        (["transform", "--ta"], {"--tails", "--taper"}),
        (["transform", "--tails", "o"], {"origin"}),
        (["transform", "--tails", "origin,p"], {"origin,power"}),
        (["transform", "--taper", ""], {"lorch"}),
        (["transform", "--subtract", ""], {"last"}),
        (["transform", "--rule", "l"], {"log", "linear"}),
        (["transform", "--convention", "i"], {"inverse-fourier"}),
        (["qdht", "--boundary", "n"], {"neumann"}),
        (["dht", "--block", ""], {"last"}),
        (["transform", "--dr"], {"--drop-nan"}),
        (["dht", "--check", ""], set()),
        (["dht", "da"], set()),
    ],
)
def test_completion(words, expected):
    done = shell(
        f"source {shlex.quote(str(ROOT / 'data/hankel.bash'))}; set +e\n"
        f"COMP_WORDS=(hankel {shlex.join(words)}); COMP_CWORD={len(words)}\n"
        '_hankel hankel "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo "${COMPREPLY[@]}"'
    )
    assert (set(done.stdout.split()), done.stderr) == (expected, "")
