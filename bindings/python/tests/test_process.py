"""Threads, Ctrl-C, fork and limits. A failure here is mostly a hang, so each runs in a process of its own."""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import uvgcd


def test_threads_get_the_same_bits():
    u, v, w = np.random.default_rng(0).standard_normal((3, 30))
    p, q = np.convolve(u, v), np.convolve(u, w)
    with ThreadPoolExecutor(8) as pool:
        answers = set(pool.map(lambda _: uvgcd.gcd(p, q).u.tobytes(), range(400)))
    assert answers == {uvgcd.gcd(p, q).u.tobytes()}


@pytest.mark.parametrize(
    "call", ["gcd(p, q)", "roots(p)", "gcd_batch([p, p], [q, q])", "roots([10**30, *range(100_000)])"]
)
def test_ctrl_c_stops_a_long_call(run_python, call):
    # The signal comes from a Python thread, which runs only if the call releases the GIL.
    program = f"""
import os, signal, threading, numpy, uvgcd
signal.signal(signal.SIGINT, signal.default_int_handler)
p, q = numpy.random.default_rng(0).standard_normal((2, 1_000_000))
threading.Timer(0.7, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    uvgcd.{call}
except KeyboardInterrupt:
    print("stopped, then", uvgcd.gcd([1, 1], [2, 2]).degree)
"""
    assert run_python("-c", program) == "stopped, then 1\n"


def test_signals_get_through_while_a_large_workspace_is_zeroed(run_python):
    # The gaps are in the thread's own processor time, which a busy machine does not stretch.
    program = """
import contextlib, signal, time, numpy, uvgcd
p, q = numpy.random.default_rng(0).standard_normal((2, 7001))
uvgcd.gcd([1, 1], [2, 2])
times = [time.thread_time()]
signal.signal(signal.SIGALRM, lambda *_: times.append(time.thread_time()))
signal.setitimer(signal.ITIMER_REAL, 0.01, 0.01)
with contextlib.suppress(MemoryError):
    uvgcd.bezout(p, q)
signal.setitimer(signal.ITIMER_REAL, 0)
print(numpy.diff([*times, time.thread_time()]).max())
"""
    assert float(run_python("-c", program)) < 0.25


def test_multiprocessing_forks_after_a_call(run_python):
    program = """
import multiprocessing, os, uvgcd
def degree(k):
    return uvgcd.gcd_batch([[k, 1]], [[2, 1]])[0].degree
def in_grandchild(k):
    degree(k)
    child = os.fork()
    if child == 0:
        os._exit(degree(k))
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
degree(1)
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(degree, range(4)), pool.map(in_grandchild, [1, 2]), degree(2))
"""
    assert run_python("-c", program) == "[0, 0, 1, 0] [0, 1] 1\n"


@pytest.mark.parametrize(("limit", "field", "megabytes", "flag"), [("AS", 0, 500, "-v"), ("DATA", 5, 40, "-d")])
def test_too_little_memory_to_start_is_an_error(run_python, limit, field, megabytes, flag):
    program = f"""
import resource, uvgcd
used = int(open("/proc/self/statm").read().split()[{field}]) * resource.getpagesize()
resource.setrlimit(resource.RLIMIT_{limit}, (used + ({megabytes} << 20),) * 2)
for attempt in range(2):
    try:
        uvgcd.gcd([1, 1], [2, 2])
    except MemoryError as error:
        print("ulimit {flag}" in str(error))
"""
    assert run_python("-c", program) == "True\nTrue\n"


@pytest.mark.parametrize("threads", [1, 7])
def test_gomaxprocs_may_be_set_from_python(run_python, monkeypatch, threads):
    monkeypatch.delenv("GOMAXPROCS", raising=False)
    monkeypatch.setenv("GODEBUG", "schedtrace=1")  # Go's trace says how many threads may compute at once
    program = f"""
import os, re
os.environ["GOMAXPROCS"] = "{threads}"
import uvgcd
uvgcd.gcd([1, 1], [2, 2])
os.dup2(os.open("trace", os.O_WRONLY | os.O_CREAT), 2)
while not (found := re.search(r"gomaxprocs=(\\d+) ", open("trace").read())):
    uvgcd.gcd([1, 1], [2, 2])
print(found[1])
"""
    assert run_python("-c", program) == f"{threads}\n"


def test_child_processes_inherit_what_they_did_before(run_python):
    program = """
import resource, subprocess, uvgcd
resource.setrlimit(resource.RLIMIT_NOFILE, (100, resource.getrlimit(resource.RLIMIT_NOFILE)[1]))
def inherited():
    script = "ulimit -n; grep -E 'Sig(Blk|Ign)' /proc/self/status"
    return subprocess.check_output(script, shell=True, restore_signals=False)
before = inherited()
uvgcd.gcd([1, 1], [2, 2])
print(inherited() == before)
"""
    assert run_python("-c", program) == "True\n"
