"""Jobs that cannot fit are refused before they start, and those that are admitted do fit."""

import os
import re
import resource
import subprocess
from pathlib import Path

import numpy as np
import pytest
from cli.helpers import contents, explained, shell, start
from cli.resources.fake_cgroups import VERSION_2, build_preload, cgroups

from support.program import SANITIZED

MIB = 2**20
FIGURES = r"needs about [\d.]+ [MGTPE]iB, and (.+) is ([\d.]+ [MGTPE]iB)"
unsanitized = pytest.mark.skipif(SANITIZED, reason="ASan's shadow memory swamps any limit")


def limited(size, kind=resource.RLIMIT_AS):
    return lambda: resource.setrlimit(kind, (size, size))


def refusal(*arguments, **options):
    """The message of a run that ends while its input is still open, having taken no memory."""
    with start(*arguments, stdin=subprocess.PIPE, stderr=subprocess.PIPE, **options) as process:
        assert process.wait(timeout=60) == 1
        return process.stderr.read().decode()


@pytest.mark.parametrize(
    "line",
    [
        "dht -N 1000000000000",
        "qdht --resample -N 1000000000000",
        "schlomilch --method townsend -N 1e12",
        "roots -N 1e12",
        "grid -N 1e18",
        "sum --at lin:0:1:1e12",
    ],
)
def test_an_absurd_size_is_refused_with_both_figures(line):
    assert re.search(FIGURES, refusal(*line.split()))


@unsanitized
@pytest.mark.parametrize("kind, name", [(resource.RLIMIT_AS, "-v"), (resource.RLIMIT_DATA, "-d")])
def test_fifty_million_points_do_not_fit_in_a_gibibyte(kind, name):
    message = refusal("dht", "-N", 50000000, preexec_fn=limited(1024 * MIB, kind))
    source, limit = re.search(FIGURES, message).groups()
    assert f"ulimit {name}" in source and limit == "1 GiB"


@unsanitized
def test_a_logarithmic_table_needs_no_room_for_the_spline(hankel):
    r = np.geomspace(1e-6, 1e6, 200000)
    np.save("in.npy", np.c_[r, np.exp(-r)])
    line = ["transform", "-j1", "--tails=power", "in.npy", "-o", "out.npy"]
    small = {"preexec_fn": limited(256 * MIB)}
    hankel(*line, **small)
    k, found = np.load("out.npy").T
    assert abs(found - (1 + k * k) ** -1.5).max() < 1e-12


@unsanitized
def test_columns_and_the_file_itself_count(hankel):
    small = {"preexec_fn": limited(256 * MIB), "status": 1}
    done = hankel("dht", "-N", 100000, stdin=("1 " * 500 + "\n") * 2, **small)
    assert re.search(FIGURES, done.stderr)
    with open("sparse.f64", "wb") as file:
        file.truncate(1024 * MIB)
    assert "memory" in hankel("dht", "sparse.f64", **small).stderr


@unsanitized
@pytest.mark.parametrize("threads", [1, 64])
@pytest.mark.parametrize("line", ["dht -N 200000 --check=2", "qdht -N 600 --to npy"])
def test_no_address_space_limit_causes_a_crash(hankel, line, threads):
    """Bisects to the least limit that is admitted: it must be enough."""
    table = ("1 " * (1 if "check" in line else 300) + "\n") * 2
    refused, admitted = 24, 536
    while admitted - refused > 2:
        middle = (refused + admitted) // 2
        options = {"stdin": table.encode(), "status": None, "preexec_fn": limited(middle * MIB)}
        done = hankel(*line.split(), "-j", threads, "-o", "/dev/null", **options)
        if done.returncode == 0:
            admitted = middle
        else:
            assert done.returncode == 1 and re.search(FIGURES, done.stderr), done.stderr
            refused = middle
    assert admitted < 536


@unsanitized
@pytest.mark.parametrize(
    "line",
    [
        "dht in.f64",
        "dht --vectors 8000 -c 1 wide.f64",
        "qdht --with-grid --vectors 2 in.f64",
        "transform -q -e 1e-6 --vectors 2 --at lin:0:1e-3:9999 in.f64",
        "transform -q -e 1e-6 --vectors 2 --at lin:0:1e-3:999 --estimate in.f64",
        "transform -q -e 1e-6 --vectors 4 --at lin:0:1e-3:16 -c 1,2 --sigma 3 -j 16 in.f64",
    ],
)
def test_the_estimate_covers_the_peak(hankel, line):
    np.arange(400000.0).tofile("in.f64")
    with open("wide.f64", "wb") as file:
        file.truncate(8000 * 8000)
    # The shell stands between, because a child starts with the peak of the process that forked it.
    done = shell(
        f'python3 -Sc \'import os, resource as r; os.system("hankel {line} --explain -o out");'
        "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)'"
    )
    assert Path("out").exists(), done.stderr
    assert int(done.stdout) * 1024 <= int(explained(done.stderr)["memory"].split()[0]) * MIB


@pytest.fixture(scope="module")
def preload(tmp_path_factory):
    return build_preload(tmp_path_factory.mktemp("preload"))


VERSION_1 = "{} rw - cgroup cgroup rw,cpu,memory"
LIMIT_1 = "memory.limit_in_bytes"


@pytest.mark.parametrize(
    "membership, mount, files",
    [
        ("0::/", VERSION_2, {"memory.max": 96 * MIB}),
        (
            "0::/job/step/task",
            VERSION_2,
            {
                "job/step/task/memory.max": "max",
                "job/step/memory.max": 900 * MIB,
                "job/memory.max": 96 * MIB,
                "other/memory.max": MIB,
                "../memory.max": MIB,
            },
        ),
        (
            "4:cpu,memory:/a/b",
            f"/ {VERSION_1}",
            {f"a/b/{LIMIT_1}": 2**63, f"a/{LIMIT_1}": 96 * MIB},
        ),
        ("4:memory:/docker/a/b", f"/docker/a {VERSION_1}", {f"b/{LIMIT_1}": 96 * MIB}),
        (r"0::/a\x2db.scope/c", rf"/a\134x2db.scope{VERSION_2[1:]}", {"c/memory.max": 96 * MIB}),
    ],
    ids=["v2", "v2 ancestor", "v1 ancestor", "v1 container", "a name that systemd has escaped"],
)
def test_cgroup_limits(hankel, preload, membership, mount, files):
    env = cgroups(preload, membership, mount, files)
    message = hankel("dht", "-N", "1e7", stdin="1", env=env, status=1).stderr
    assert re.search(FIGURES, message).groups() == ("the cgroup's limit", "96 MiB")
    hankel("dht", "-N", 1000, stdin="1", env=env)


CPU_1 = {"a/cpu.cfs_quota_us": 50000, "a/cpu.cfs_period_us": 100000}


@pytest.mark.parametrize(
    "membership, mount, files, asked, expected",
    [
        ("0::/a/b", VERSION_2, {"a/cpu.max": "100000 100000", "a/b/cpu.max": "max 100000"}, {}, 1),
        ("4:cpu,memory:/a", f"/ {VERSION_1}", CPU_1, {}, 1),
        ("0::/", VERSION_2, {"cpu.max": "max 100000"}, {}, len(os.sched_getaffinity(0))),
        ("0::/", VERSION_2, {"cpu.max": "100000 100000"}, {"OMP_NUM_THREADS": "3"}, 3),
    ],
)
def test_a_cpu_quota_limits_the_default_threads(
    hankel, monkeypatch, preload, membership, mount, files, asked, expected
):
    for name in ("OMP_NUM_THREADS", "SLURM_CPUS_PER_TASK"):
        monkeypatch.delenv(name, raising=False)
    env = cgroups(preload, membership, mount, files) | asked
    done = hankel("dht", "--explain", stdin="1", env=env)
    assert explained(done.stderr)["threads"] == str(expected)


def test_a_batch_does_in_turn_what_does_not_fit_side_by_side(hankel, preload):
    Path("a").write_text("title\n1\n")
    Path("b").write_text("2\n")
    Path("wide").write_text(("1 " * 999 + "\n") * 2)
    line = ["dht", "-N", 50000, "-j", 2, "--to=f64", "a", "b"]
    need = int(explained(hankel(*line, "-d", "free", "--explain").stderr)["memory"].split()[0])
    env = cgroups(preload, "0::/", VERSION_2, {"memory.max": (need + 4) * MIB})
    message = hankel(*line, "wide", "-d", "tight", env=env, status=1).stderr
    assert re.search("wide: .*" + FIGURES, message) and message.count("hankel: a:") == 1
    assert contents("tight") == contents("free")
