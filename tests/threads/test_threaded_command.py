"""The command's own threaded work: reading, writing and batches. `make check-threads` runs this
under ThreadSanitizer. Expected bytes are one thread's, which hankel(1) promises."""

import json
from pathlib import Path

import numpy as np
import pytest

THREADS = 4
# About 1.3 MB of text: several chunks for the reader, and several blocks for the writer.
ROWS = 30_000


@pytest.fixture
def long_table(hankel):
    np.savetxt("long.dat", np.random.default_rng(1).random((ROWS, 2)), fmt="%.18f")
    return Path("long.dat")


@pytest.mark.parametrize("task", [["sum", "--at", "lin:0:1:2"], ["dht", "-e", 1e-3]], ids=str)
def test_long_text_is_read_and_written_as_by_one_thread(hankel, long_table, task):
    alone, together = (hankel(*task, "-j", count, long_table).stdout for count in (1, THREADS))
    assert alone.count("\n") in (2, ROWS)
    assert together == alone


def test_the_first_fault_is_named_whichever_thread_meets_it(hankel, long_table):
    lines = long_table.read_text().splitlines()
    lines[ROWS // 3] = lines[ROWS - 2] = "1 nan"
    long_table.write_text("\n".join(lines))
    alone, together = (hankel("dht", "-j", n, long_table, status=1).stderr for n in (1, THREADS))
    assert str(ROWS // 3 + 1) in alone
    assert together == alone


def test_a_batch_is_done_as_by_one_thread(hankel):
    generator = np.random.default_rng(2)
    names = [f"{index}.dat" for index in range(16)]
    for index, name in enumerate(names):
        np.savetxt(name, generator.normal(size=(40, 41, 1500)[index % 3]))
    Path("bad.dat").write_text("1\nnan\n")
    results = []
    for count in (1, THREADS):
        options = ["-j", count, "-d", count, "--explain", "--report", "report.json"]
        hankel("dht", "--method", "multilevel", *options, "bad.dat", *names, status=1)
        assert [report["input"] for report in json.loads(Path("report.json").read_text())] == names
        results.append({path.name: path.read_bytes() for path in Path(str(count)).iterdir()})
    assert results[0].keys() == set(names)
    assert results[1] == results[0]
