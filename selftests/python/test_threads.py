# SPDX-License-Identifier: GPL-2.0 OR MIT
"""One generator under several threads, signals and forks."""

import contextlib
import signal
import sys
import sysconfig
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from common import command, in_child, mixture
from numpy.testing import assert_array_equal

from wallace import Generator

# Several of the pieces between which a fill looks for signals.
LARGE = 2**25


@contextlib.contextmanager
def switching_every(seconds: float) -> Iterator[None]:
    usual = sys.getswitchinterval()
    sys.setswitchinterval(seconds)
    try:
        yield
    finally:
        sys.setswitchinterval(usual)


def fill_with(rng: Generator, action: Callable[[], object], out: np.ndarray) -> None:
    """Fill a zeroed array, and have a signal's handler call `action` once, halfway through."""
    once = threading.Lock()

    def handle(*_: object) -> None:
        if out[0] and not out[-1] and once.acquire(blocking=False):
            signal.setitimer(signal.ITIMER_REAL, 0)
            action()

    usual = signal.signal(signal.SIGALRM, handle)
    signal.setitimer(signal.ITIMER_REAL, 1e-3, 1e-3)
    try:
        rng.standard_normal(dtype=out.dtype, out=out)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


@pytest.mark.parametrize("method", ["standard_normal", "standard_exponential", "random"])
def test_threads_that_share_a_generator_get_each_sample_once(method: str) -> None:
    draw = getattr(Generator(1), method)
    with switching_every(1e-6), ThreadPoolExecutor(4) as pool:
        samples = np.hstack(list(pool.map(draw, [None, 3, 70_000, None, 1000] * 20)))
    assert_array_equal(np.sort(samples), np.sort(getattr(Generator(1), method)(len(samples))))


def test_threads_that_spawn_get_different_children() -> None:
    rng = Generator(1)
    with switching_every(1e-6), ThreadPoolExecutor(4) as pool:
        children = sum(pool.map(rng.spawn, [25] * 8), [])
    assert len({child.bit_generator.state["state"]["seed"] for child in children}) == 200


def test_a_large_fill_lets_other_threads_run() -> None:
    rng, out = Generator(1), np.zeros(LARGE, np.float32)
    thread = threading.Thread(target=rng.standard_normal, args=(None, np.float32, out))
    # With no switch forced, start() returns only when the thread ends or lets go by itself.
    with switching_every(1000):
        thread.start()
        unfinished = out[-1] == 0
        thread.join()
    assert unfinished and out[-1]


def test_an_interrupted_fill_stops_and_uses_up_its_samples() -> None:
    rng, out = Generator(42), np.zeros(LARGE, np.float32)
    with pytest.raises(KeyboardInterrupt):
        fill_with(rng, lambda: signal.default_int_handler(signal.SIGINT, None), out)
    assert out[-1] == 0 and rng.tell() == LARGE
    assert_array_equal(rng.standard_normal(3, np.float32),
                       command("normal", 3, "--skip", LARGE, dtype=np.float32))


def test_a_signal_handler_may_save_draw_fork_and_restore() -> None:
    rng, out, seen = Generator(42), np.zeros(LARGE, np.float32), []

    def meddle() -> None:
        seen.append(rng.copy().standard_normal(1, np.float32).tobytes())
        seen.append(in_child(lambda: rng.standard_normal(1, np.float32).tobytes()))
        seen.append(rng.standard_normal(1, np.float32).tobytes())
        rng.bit_generator.state = Generator(7).bit_generator.state

    fill_with(rng, meddle, out)
    last, following = command("normal", 2, "--skip", LARGE - 1, dtype=np.float32)
    assert out[-1] == last and seen == [following.tobytes()] * 3
    assert mixture(rng) == mixture(Generator(7))


def test_a_child_is_not_stopped_by_a_lock_that_another_thread_held() -> None:
    rng = Generator(1)
    with ThreadPoolExecutor(1) as other:
        other.submit(rng.bit_generator.lock.acquire).result()
        try:
            drawn = in_child(lambda: mixture(rng))
        finally:
            other.submit(rng.bit_generator.lock.release).result()
    assert drawn == mixture(rng)


def test_the_lock_takes_numpys_arguments() -> None:
    lock = Generator(1).bit_generator.lock
    with ThreadPoolExecutor(1) as other, lock:
        assert lock.acquire(blocking=False) and lock.locked()
        lock.release()
        assert not other.submit(lock.acquire, False).result()
        assert not other.submit(lock.acquire, timeout=0.05).result()
    assert not lock.locked()
    with pytest.raises(ValueError, match="timeout"):
        lock.acquire(False, 1)
    with pytest.warns(RuntimeWarning, match="does not hold"):
        lock.release()


@pytest.mark.parametrize("wait", [Generator.random, Generator.tell, Generator.copy])
def test_a_signal_ends_a_wait_for_the_lock(wait: Callable) -> None:
    rng = Generator(1)
    usual = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with ThreadPoolExecutor(1) as other:
        other.submit(rng.bit_generator.lock.acquire).result()
        try:
            with pytest.raises(KeyboardInterrupt):
                signal.setitimer(signal.ITIMER_REAL, 0.05)
                wait(rng)
        finally:
            signal.signal(signal.SIGALRM, usual)
            other.submit(rng.bit_generator.lock.release).result()
    assert mixture(rng) == mixture(Generator(1))


def test_threads_that_draw_one_by_one_repeat_no_sample_and_leave_the_gil_as_it_was() -> None:
    def draw(method: Callable) -> list[float]:
        return [method() for _ in range(50_000)]

    for rng in Generator(1), Generator():
        with ThreadPoolExecutor(4) as pool:
            samples = np.hstack(list(pool.map(draw, [rng.standard_normal, rng.normal] * 2)))
        # Chance makes one pair equal in 10^4 runs, and two pairs in 10^8.
        assert len(set(samples)) >= len(samples) - 1
    if sysconfig.get_config_var("Py_GIL_DISABLED"):
        assert not sys._is_gil_enabled()
