"""The package in a Python program: threads, signals, other processes, other packages, memory."""

import copy
import ctypes.util
import pickle
import re
import subprocess
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from cli.resources.fake_cgroups import VERSION_2, build_preload, cgroups
from python.scripts import run_script
from scipy.special import j1

import fasthankel
from fasthankel import _core
from support.program import ROOT

R = np.geomspace(1e-3, 30, 101)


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


def test_a_signal_handler_may_wait_for_a_thread_that_shares_the_plan(tmp_path):
    printed = run_script(
        """
        import os, signal, threading
        import numpy as np, fasthankel

        plan = fasthankel.BesselSum(np.arange(3000), np.zeros(1000) + 0.5, method="direct")
        def handle(*_):
            other = threading.Thread(target=plan, args=[np.ones(3000)])
            other.start()
            other.join(30)
            print(other.is_alive(), flush=True)
            os._exit(0)
        many = np.zeros((20_000, 3000))
        signal.signal(signal.SIGALRM, handle)
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        plan(many)
        """,
        tmp_path,
    )
    assert printed == ["False"]


def test_threads_share_a_plan():
    plan = fasthankel.QDHT(700, quiet=True)
    xs = np.random.default_rng(14).standard_normal((40, 700))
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


@pytest.mark.skipif(not ctypes.util.find_library("fftw3_omp"), reason="FFTW has no OpenMP here")
def test_beside_a_package_that_plans_with_the_threads_of_the_systems_fftw(tmp_path):
    """ctypes does what the distributions' pyFFTW does. A thread of OpenMP's would stay, and a child
    that is forked after it would hang."""
    printed = run_script(
        """
        import ctypes, os, threading
        import numpy as np, fasthankel

        fftw = ctypes.CDLL("libfftw3_omp.so.3")
        fftw.fftw_plan_dft_1d.restype = ctypes.c_void_p
        room = np.zeros(5000, complex).ctypes
        FORWARD, ESTIMATE = -1, 64

        def theirs(length):
            fftw.fftw_plan_with_nthreads(4)
            plan = fftw.fftw_plan_dft_1d(length, room, room, FORWARD, ESTIMATE)
            fftw.fftw_destroy_plan(ctypes.c_void_p(plan))

        def ours():
            r = np.geomspace(1e-3, 1e3, 20_000)  # the log rule uses FFTW
            return fasthankel.transform(r, np.exp(-r), 1 / r, rule="log", threads=1, quiet=True)

        alone, threads = ours(), os.listdir("/proc/self/task")
        fftw.fftw_init_threads()
        theirs(4096)
        print((ours() == alone).all(), os.listdir("/proc/self/task") == threads)
        print(fftw.fftw_planner_nthreads())

        def keep_planning():
            while len(results) < 20:
                for length in range(4000, 4020):
                    theirs(length)

        results, other = [], threading.Thread(target=keep_planning)
        if HAS_OWN_FFTW:  # or else they share a planner, which docs/python.md warns of
            other.start()
            results.extend(ours() for _ in range(20))
            other.join()
        print(all((result == alone).all() for result in results))
        """.replace("HAS_OWN_FFTW", str(has_own_fftw())),
        tmp_path,
    )
    assert printed == ["True", "True", "4", "True"]


def has_own_fftw():
    """Whether configure found a static FFTW to put into the extension."""
    return bool(re.search(r"^OWN_FFTW_LIBS = \S", (ROOT / "config.mk").read_text(), re.M))


@pytest.mark.skipif(not has_own_fftw(), reason="the extension shares the system's FFTW")
def test_another_fftw_in_the_global_scope_is_left_alone(tmp_path):
    (tmp_path / "other.c").write_text(
        """
        int changes;
        void fftw_plan_guru64_dft(void) {}
        int fftw_init_threads(void) { return ++changes; }
        int fftw_planner_nthreads(void) { return 4; }
        void fftw_plan_with_nthreads(int count) { changes++; }
        """
    )
    subprocess.run(
        ["cc", "-shared", "-fPIC", "other.c", "-o", "other.so"], cwd=tmp_path, check=True
    )
    printed = run_script(
        f"""
        import ctypes
        other = ctypes.CDLL("{tmp_path}/other.so", ctypes.RTLD_GLOBAL)
        import fasthankel

        r = [1.01**n for n in range(500)]
        fasthankel.transform(r, [1] * 500, r, rule="log", tails="zero", quiet=True)
        print(ctypes.c_int.in_dll(other, "changes").value)
        """,
        tmp_path,
    )
    assert printed == ["0"]


def test_a_cgroups_limit_refuses_what_would_pass_it(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    limit = cgroups(build_preload(tmp_path), "0::/", VERSION_2, {"memory.max": 96 * 2**20})
    printed = run_script(
        """
        import numpy as np, fasthankel

        for job in (
            lambda: fasthankel.DHT(1e7),
            lambda: fasthankel.DHT(4000, executions=1).matrix(),
            lambda: fasthankel.BesselSum([1], np.arange(4000))(np.ones((4000, 1))),
            lambda: fasthankel.roots(0, 2e7),
            lambda: fasthankel.dht([1], size=1e15),
        ):
            try:
                job()
            except MemoryError as error:
                print(str(error).endswith(", and the cgroup's limit is 0.0938 GiB"))
        print(len(fasthankel.dht(np.ones(1000))))
        """,
        tmp_path,
        **limit,
    )
    assert printed == ["True"] * 5 + ["1000"]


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
