"""The command against each release's: the same status, files, layout and keys, and numbers within
the bounds of that release's hankel(1). The wording of messages is not promised."""

import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from compat import compare, inputs
from compat.lines import LINES
from compat.releases import RELEASES
from support.program import BINARY, TIMEOUT_SECONDS, run

INVERSE_ACCURACY = 1e-12


def lines_of(release):
    return [line for name in release.lineage for line in LINES[name]]


def options_of(binary):
    """The short name, if any, and the long one of each."""
    return re.findall(r"^  (?:(-\w), |    )(--[\w-]+)", run("--help", binary=binary).stdout, re.M)


@pytest.fixture(scope="module", params=RELEASES, ids=str)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def folder(release, tmp_path_factory):
    path = tmp_path_factory.mktemp("inputs")
    inputs.write(path, release)
    return path


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder): path.read_bytes() for path in files}


def follow(script, binary, folder, place):
    """Runs it in a copy of the folder. Also returns the files that it wrote or changed."""
    shutil.copytree(folder, place)
    done = subprocess.run(
        ["bash", "-o", "pipefail", "-c", script],
        cwd=place,
        env=os.environ | {"PATH": f"{binary.parent}:{os.environ['PATH']}"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=TIMEOUT_SECONDS,
    )
    before, after = contents(folder), contents(place)
    assert before.keys() <= after.keys(), "a file is gone"
    return done, {name: data for name, data in after.items() if before.get(name) != data}


def bound(line, printed):
    """An inverse's is relative to its result. Listings have none but rounding."""
    task = re.findall(r"hankel ?(\S*)", line.script)[-1]
    if task in ("idht", "iqdht"):
        values = compare.decode(printed, "")[1]
        coordinates = "--with-grid" in line.script
        return INVERSE_ACCURACY * np.linalg.norm(values[1::2] if coordinates else values)
    if task in ("grid", "roots"):
        return 0
    floor = 2e-14 if "townsend" in line.script else 1e-14 if task == "transform" else 2e-15
    epsilons = re.findall(r" (?:-e|--epsilon) (\S+)", line.script) or [0]
    return max(float(epsilons[-1]), floor) * line.norm


@pytest.mark.parametrize(
    ("release", "line"),
    [(release, line) for release in RELEASES for line in lines_of(release)],
    ids=str,
    indirect=["release"],
    scope="module",
)
def test_a_command_line_does_what_it_did(line, release, folder, tmp_path):
    old, old_files = follow(line.script, release.quick_build / "hankel", folder, tmp_path / "old")
    new, new_files = follow(line.script, BINARY, folder, tmp_path / "new")
    assert old.returncode == line.status, old.stderr
    assert new.returncode == line.status, new.stderr
    assert (old.stdout or old_files) if line.status == 0 else new.stderr

    allowed = bound(line, old.stdout)
    compare.assert_same_table(new.stdout, old.stdout, "", allowed)
    assert new_files.keys() == old_files.keys()
    for name, data in old_files.items():
        compare.assert_same_file(new_files[name], data, name.suffix, allowed)
    compare.assert_same_explanation(new.stderr.decode(), old.stderr.decode())


def test_the_lines_use_every_task_and_option(release):
    text = run("--help", binary=release.quick_build / "hankel").stdout
    tasks = re.findall(r"^  ([a-z][\w-]+)  ", text, re.M)
    options = options_of(release.quick_build / "hankel")
    assert len(tasks) >= 10 and len(options) >= 37
    scripts = [line.script for line in lines_of(release) if not line.status]
    used = {word for script in scripts for word in re.split("[ =]", script)}
    named = {*tasks, *(name for pair in options for name in pair if name)}
    assert named - used == {"-h", "--help", "--version"}


def option_meant(word, binary):
    """The option that the program takes the word for, or None. Every option refuses an empty
    value, in a message that names that option alone."""
    message = run(f"{word}=", binary=binary, status=2).stderr.splitlines()[0]
    named = re.findall(r"--[\w-]+", message)
    return named[0] if len(named) == 1 and f"{word}=" not in message else None


def test_an_abbreviation_keeps_its_meaning(release):
    old = release.quick_build / "hankel"
    names = {name for _, name in options_of(old)}
    words = {name[:end] for name in names for end in range(len("--x"), len(name) + 1)}
    meanings = {word: meant for word in words if (meant := option_meant(word, old))}
    assert set(meanings.values()) == names and meanings["--res"] == "--resample"
    lost = {word: name for word, name in meanings.items() if option_meant(word, BINARY) != name}
    assert not lost, lost


@pytest.mark.parametrize("arguments", [["-h"], ["--help"], ["transform", "--help"]], ids=str)
def test_help_names_the_options_that_it_did(release, arguments):
    old, new = (run(*arguments, binary=b).stdout for b in (release.quick_build / "hankel", BINARY))
    assert set(re.findall(r"--[\w-]+", old)) <= set(re.findall(r"--[\w-]+", new))


def test_the_version_has_the_lines_that_it_had(release):
    old, new = (run("--version", binary=b).stdout for b in (release.quick_build / "hankel", BINARY))
    labels = re.findall(r"^(.*) \S+$", old, re.M)
    assert re.findall(r"^(.*) \S+$", new, re.M)[: len(labels)] == labels


@pytest.mark.parametrize(
    ("source", "name", "options"),
    [
        *(
            (source, f"old.{end}", [])
            for source in ("three.dat", "complex.dat")
            for end in ("dat", "csv", "npy")
        ),
        ("three.dat", "old.f64", ["--vectors", 3]),
        ("three.dat", "old.f32", ["--vectors", 3]),
        ("complex.dat", "old.c128", ["--vectors", 2]),
    ],
)
def test_a_file_that_it_wrote_reads_as_it_did(release, folder, source, name, options, tmp_path):
    old = release.quick_build / "hankel"
    run("dht", folder / source, "-o", tmp_path / name, binary=old)
    arguments = ["dht", tmp_path / name, *options, "--to", "npy"]
    theirs, ours = (run(*arguments, stdin=b"", binary=b).stdout for b in (old, BINARY))
    # Each of the file's 50 values is at most the source's 1-norm, which is below 1/10.
    compare.assert_same_table(ours, theirs, ".npy", 2e-15 * 5)


@pytest.mark.parametrize("name", ["old.dat", "old.csv"])
@pytest.mark.parametrize("release", RELEASES[1:], ids=str, indirect=True)
def test_a_header_that_it_wrote_names_the_same_columns(release, folder, name, tmp_path):
    old, path = release.quick_build / "hankel", tmp_path / name
    names = ["--header", "--with-grid", "--names", "k (1/Å),=A1,two words,7up"]
    run("dht", folder / "three.dat", *names, "-o", path, binary=old)
    arguments = ["dht", path, "--columns", "7up,=A1,two words", "--header", "--to", "csv"]
    theirs, ours = (run(*arguments, stdin=b"", binary=b).stdout for b in (old, BINARY))
    assert len(theirs.splitlines()) == 1 + 50
    compare.assert_same_table(ours, theirs, ".csv", 2e-15 * 5)


@pytest.mark.parametrize(
    "changed", [b"1.0 2.00000000000002\n", b"1.0 nan\n", b"1.0,2.0\n", b"1.0\n"]
)
def test_the_comparison_sees_a_changed_table(changed):
    with pytest.raises(AssertionError):
        compare.assert_same_table(changed, b"1.0 2.0\n", "", 2e-15)


@pytest.mark.parametrize("changed", [b"{}", b'{"n": 4}', b'{"n": "3"}', b'[{"n": 3}]'])
def test_the_comparison_sees_a_changed_report(changed):
    with pytest.raises(AssertionError):
        compare.assert_same_report(changed, b'{"n": 3}')
