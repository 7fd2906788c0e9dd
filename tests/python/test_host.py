"""The package in a Python program: threads, signals, other processes, other packages, memory."""

import copy
import pickle
import subprocess
import sys
import textwrap
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.special import j1

import fasthankel
from fasthankel import _core
from support.program import TIMEOUT_SECONDS

R = np.geomspace(1e-3, 30, 101)


def run_script(text, folder):
    script = folder / "script.py"
    script.write_text(textwrap.dedent(text))
    command = [sys.executable, script]
    done = subprocess.run(command, capture_output=True, text=True, timeout=TIMEOUT_SECONDS)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


def test_ctrl_c_stops_a_long_call(tmp_path):
    """Another thread sends the signal, which it can only if the lock is released. Each call would
    take minutes. The delay is in the caller's processor time, which a busy machine leaves alone."""
    delays = run_script(
        """
        import os, signal, threading, time
        import numpy as np, fasthankel

        def interrupt(plan, x):
            clock, sent = time.pthread_getcpuclockid(threading.get_ident()), []
            def send():
                time.sleep(0.15)
                sent.append(time.clock_gettime(clock))
                os.kill(os.getpid(), signal.SIGINT)
            threading.Thread(target=send).start()
            try:
                plan(x)
            except KeyboardInterrupt:
                print(time.clock_gettime(clock) - sent[0], flush=True)

        signal.signal(signal.SIGINT, signal.default_int_handler)
        x = np.ones(400_000)
        plan = fasthankel.DHT(len(x), method="direct", threads=2)
        interrupt(plan, x)
        interrupt(plan, x)

        def fork():  # the thread that forks is the child's main one
            if os.fork() == 0:
                interrupt(plan.transpose, x)
                os._exit(0)
            os.wait()
        threading.Thread(target=fork).start()
        """,
        tmp_path,
    )
    assert len(delays) == 3 and max(map(float, delays)) < 1


def test_a_signal_handler_may_use_the_plan_that_it_interrupts(tmp_path):
    printed = run_script(
        """
        import signal
        import numpy as np, fasthankel

        plan = fasthankel.BesselSum(np.arange(3000), np.zeros(1000) + 0.5, method="direct")
        def handle(*_):
            print(plan(np.eye(1, 3000)[0])[0])
            raise SystemExit
        signal.signal(signal.SIGALRM, handle)
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        plan(np.zeros((20_000, 3000)))
        """,
        tmp_path,
    )
    assert abs(float(*printed) - 1) < 2e-15


def test_threads_share_a_plan():
    plan, xs = fasthankel.QDHT(700), np.random.default_rng(14).standard_normal((40, 700))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda x: plan.inverse(plan(x)), xs))
    assert (np.array(results) == [plan.inverse(plan(x)) for x in xs]).all()


@pytest.mark.parametrize(
    "make",
    [
        lambda: fasthankel.DHT(101, 2).inverse,
        lambda: fasthankel.QDHT(101, 3, dim=3),
        lambda: fasthankel.BesselSum(R, [1, 2], axis=0),
        lambda: fasthankel.Transform(R, [1, 2], tails="power"),
    ],
)
def test_plans_pickle(make):
    plan, x = make(), np.exp(-R)
    before = plan(x)
    assert len(pickle.dumps(plan)) < 4000
    for other in (pickle.loads(pickle.dumps(plan)), copy.deepcopy(plan)):
        assert type(other) is type(plan) and (other(x) == before).all()


def test_multiprocessing(tmp_path):
    printed = run_script(
        """
        import multiprocessing
        import numpy as np, fasthankel

        if __name__ == "__main__":
            plan, xs = fasthankel.QDHT(20_000, threads=2, executions=1), np.eye(2, 20_000)
            expected = [plan(x) for x in xs]
            for start in ("fork", "spawn"):
                with multiprocessing.get_context(start).Pool(1) as pool:
                    print(np.array_equal(pool.map(plan, xs), expected))
        """,
        tmp_path,
    )
    assert printed == ["True", "True"]


def test_it_needs_only_numpy_and_works_beside_its_neighbours(tmp_path):
    printed = run_script(
        """
        import sys
        import numpy as np, fasthankel

        x = np.ones(5000)
        plan = fasthankel.DHT(5000, method="multilevel", executions=1)
        alone = plan(x)
        print({"scipy", "jax", "typing_extensions"} & set(sys.modules) == set())

        import hankel, pyfftw.builders, scipy.fft
        fft = pyfftw.builders.fft(x + 0j, threads=2, planner_effort="FFTW_ESTIMATE")
        pyfftw.forget_wisdom()
        print((plan(x) == alone).all(), np.allclose(fasthankel.dht(x), alone))
        print(np.allclose(fft(), scipy.fft.fft(x)), hankel.HankelTransform is not None)
        """,
        tmp_path,
    )
    assert printed == ["True"] * 5


def test_the_extension_exports_one_symbol():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", _core.__file__], text=True)
    assert listing.split()[2::3] == ["PyInit__core"]


@pytest.mark.parametrize("size", [256, 1024, 4096])
def test_a_propagation_keeps_its_power(size):
    """The weights are those of the QDHT's own quadrature, from SciPy's J_1."""
    plan = fasthankel.QDHT(size, radius=6)
    weights = j1(plan.k * 6) ** -2
    step, field = np.exp(-0.002j * plan.k**2), np.exp(-(plan.r**2)) + 0j
    power = weights @ np.abs(field) ** 2
    for _ in range(1000):
        field = plan.inverse(step * plan(field))
        field *= np.exp(0.01j * np.abs(field) ** 2)
    assert abs(weights @ np.abs(field) ** 2 / power - 1) < 1e-11


def test_a_million_executions_leak_no_memory(tmp_path):
    """The least block of malloc's, lost in each, would come to 30 MiB. Python's own caches take a
    few hundred objects."""
    kibibytes, objects = run_script(
        """
        import contextlib, resource, sys, warnings
        import numpy as np, fasthankel

        warnings.simplefilter("ignore")
        plan, x, r = fasthankel.QDHT(2), np.ones(2), np.geomspace(1e-3, 1, 40)

        def work(rounds):
            for _ in range(rounds):
                for _ in range(10_000):
                    plan(x)
                fasthankel.Transform(r, [1], tails="zero")(r)
                fasthankel.transform(r, r, 1, sigma=1, estimate=True)
                with contextlib.suppress(ValueError):
                    plan(x * np.nan)
            return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss, sys.getallocatedblocks()

        before = work(5)
        print(*np.subtract(work(100), before))
        """,
        tmp_path,
    )
    assert int(kibibytes) < 1024 and int(objects) < 1000
