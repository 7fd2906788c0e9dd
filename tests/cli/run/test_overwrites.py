"""--report and --plot never overwrite an input or another output, however it is spelt."""

import json
import os
from pathlib import Path

import pytest
from cli.helpers import shell

TABLE = "0 1\n1 2\n2 0\n"


@pytest.fixture(autouse=True)
def files(hankel):
    """Every name ends in .svg, so that it can be a plot's too."""
    Path("real/deep").mkdir(parents=True)
    for name in "a.svg", "real/b.svg", "old.svg":
        Path(name).write_text(TABLE)
    Path("at.svg").write_text("1\n2\n")
    Path("list.svg").write_text("a.svg\nreal/b.svg\n")
    os.link("a.svg", "hard.svg")
    links = {
        "soft.svg": "a.svg",
        "folder": "real",
        "deep": "real/deep",
        "dangling.svg": "folder/new.svg",
        "absolute.svg": Path("real/new.svg").resolve(),
        "future": "out",
    }
    for name, target in links.items():
        os.symlink(target, name)


def everything():
    return {path: path.is_file() and path.read_bytes() for path in Path().rglob("*")}


def assert_refused(line):
    before = everything()
    done = shell(f"hankel {line}")
    assert done.returncode == 2 and "would overwrite" in done.stderr, done.stderr
    assert done.stdout == "" and everything() == before


@pytest.mark.parametrize("option", ["--report", "--plot"])
@pytest.mark.parametrize(
    "line",
    [
        "dht a.svg {} a.svg",
        "dht a.svg {} ./a.svg",
        "dht a.svg {} real/../a.svg",
        "dht a.svg {} $PWD//a.svg",
        "dht a.svg {} soft.svg",
        "dht soft.svg {} hard.svg",
        "dht real/b.svg {} folder/b.svg",
        "dht real/b.svg {} deep/../b.svg",
        "dht {} a.svg < a.svg",
        "dht /dev/stdin {} soft.svg < a.svg",
        "sum a.svg --at at.svg {} ./at.svg",
        "sum a.svg --at - {} at.svg < at.svg",
        "dht a.svg -o old.svg {} ./old.svg",
        "dht a.svg -o new.svg {} ./new.svg",
        "dht a.svg -o real/new.svg {} folder/new.svg",
        "dht a.svg -o real/new.svg {} deep/../new.svg",
        "dht a.svg -o real/new.svg {} dangling.svg",
        "dht a.svg -o dangling.svg {} absolute.svg",
        "dht a.svg {} old.svg >> old.svg",
        "dht a.svg -o /dev/fd/3 {} old.svg 3>> old.svg",
    ],
)
def test_one_file(option, line):
    assert_refused(line.format(option))


@pytest.mark.parametrize(
    "line",
    [
        "dht a.svg --report new.svg --plot ./new.svg",
        "dht a.svg -o new --report - --plot old.svg >> old.svg",
        "dht a.svg -o old.svg --report /dev/stdout >> old.svg",
        "dht a.svg -o new --report - >> a.svg",
        "dht a.svg --report /dev/fd/3 1<> old.svg 3<> old.svg",
        "dht -d out a.svg real/b.svg --report folder/b.svg",
        "dht -d out --files-from list.svg --report hard.svg",
        "dht -d out --files-from list.svg --report ./list.svg",
        "dht -d out --files-from - --report list.svg < list.svg",
        "dht -d out --files-from list.svg --shard 0/2 --report real/b.svg",
        "dht -d out --files-from list.svg --shard 0/2 --report out/b.svg",
        "dht -d out/more a.svg --report out/more/../more/./a.svg",
        "dht -d out a.svg --report out/../a.svg",
        "dht -d out a.svg --report future/a.svg",
        "dht -d real a.svg --report folder/a.svg",
        "sum -d out a.svg --at at.svg --report at.svg",
    ],
)
def test_streams_and_batches(line):
    assert_refused(line)


def test_the_result_may_still_be_the_input(hankel):
    expected = hankel("dht", "a.svg").stdout
    hankel("dht", "a.svg", "-o", "./a.svg", "--report", "real/a.svg", "--plot", "real/deep/a.svg")
    assert Path("a.svg").read_text() == expected
    assert json.loads(Path("real/a.svg").read_text())["passed"]


@pytest.mark.parametrize(
    "line",
    [
        "--report /dev/stdout > both",
        "--report /dev/stdout | cat > both",
        "-o /dev/stdout --report - > both",
        "--report /dev/fd/3 > both 3>&1",
        "--report /dev/fd/3 > both 3>> both",
    ],
)
def test_a_report_may_follow_the_result_in_one_stream(hankel, line):
    assert shell(f"hankel dht a.svg {line}").returncode == 0
    result, brace, report = Path("both").read_text().partition("{")
    assert result == hankel("dht", "a.svg").stdout and json.loads(brace + report)["passed"]


@pytest.mark.parametrize(
    "line",
    [
        "dht a.svg --report /dev/null > /dev/null",
        "dht a.svg -o new --report - > old.svg",
        "dht a.svg --report old.svg < old.svg",
        "dht -d out a.svg --report out/report.json",
        "sum a.svg --at lin:0:1:2 --report lin:0:1:2",
    ],
)
def test_what_harms_nothing_is_allowed(line):
    done = shell(f"hankel {line}")
    assert done.returncode == 0 and "check passed" in done.stderr, done.stderr
