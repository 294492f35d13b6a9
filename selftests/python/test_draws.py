# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The methods that are the library's draws. The tests in C say whether those are right."""

import collections
import contextlib
import copy
import inspect
import itertools
import signal
import tracemalloc
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pytest
import scipy.stats as st
from common import command
from numpy.testing import assert_array_equal

from wallace import Generator, Wallace

# Each method's parameters, and the distribution that they mean.
METHODS = {
    "uniform": ((-1, 2.5), st.uniform(-1, 3.5)),
    "integers": ((-3, 1000), st.randint(-3, 1000)),
    "lognormal": ((0.3, 0.7), st.lognorm(0.7, scale=np.exp(0.3))),
    "standard_gamma": ((0.4,), st.gamma(0.4)),
    "gamma": ((2.5, 3), st.gamma(2.5, scale=3)),
    "chisquare": ((3,), st.chi2(3)),
    "noncentral_chisquare": ((0.5, 4), st.ncx2(0.5, 4)),
    "standard_t": ((5,), st.t(5)),
    "beta": ((0.5, 3), st.beta(0.5, 3)),
    "poisson": ((14.5,), st.poisson(14.5)),
    "binomial": ((100, 0.7), st.binom(100, 0.7)),
    "truncated_normal": ((10, 2, 9, 15), st.truncnorm(-0.5, 2.5, 10, 2)),
}
NUMPYS = [name for name in METHODS if name != "truncated_normal"]
INTEGER_TYPES = [np.dtype(kind + size).type for kind in "iu" for size in "1248"]


def fresh(**keywords: object) -> Generator:
    return Generator(42, version=3, **keywords)


@contextlib.contextmanager
def alarms(handler: Callable) -> Iterator[None]:
    usual = signal.signal(signal.SIGALRM, handler)
    signal.setitimer(signal.ITIMER_REAL, 1e-3, 1e-3)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, usual)


def outcome(call: Callable, *arguments: object, **keywords: object) -> tuple:
    """Return the kind of a call's result, or its error."""
    try:
        result = call(*arguments, **keywords)
    except (ValueError, TypeError, OverflowError, IndexError, NotImplementedError) as error:
        return type(error), str(error)
    return type(result), np.shape(result), np.asarray(result).dtype


@pytest.mark.parametrize("method", METHODS)
def test_the_parameters_mean_what_they_do_to_numpy_and_scipy(method: str) -> None:
    parameters, law = METHODS[method]
    points = law.ppf([0.01, 0.3, 0.6, 0.99])
    # Six and a half standard errors, so that even those without a seed fail once in 10^8 runs.
    for rng in fresh(), Generator(), Generator(version=3):
        below = getattr(rng, method)(*parameters, size=(10**5, 1)) <= points
        assert np.abs(below.mean(0) - law.cdf(points)).max() < 6.5 * 0.5 / 10**2.5


@pytest.mark.parametrize("method", METHODS)
def test_sizes_arrays_threads_and_skips_change_no_sample(method: str) -> None:
    parameters, count = METHODS[method][0], 2**20 + 3
    whole = getattr(fresh(), method)(*parameters, size=count)
    rng = fresh(threads=2)
    draw = getattr(rng, method)
    assert [draw(*parameters) for _ in range(300)] == whole[:300].tolist()
    arrays = [np.full((1, 20), value) for value in parameters]
    assert_array_equal(draw(*arrays, size=(5, 20)).ravel(), whole[300:400])
    assert_array_equal(draw(*(x.T.tolist() for x in arrays)).ravel(), whole[400:420])
    rng.skip(method, count - 430)
    assert_array_equal(draw(*parameters, size=10), whole[-10:])
    assert_array_equal(getattr(fresh(threads=2), method)(*parameters, size=count), whole)


def test_each_sample_takes_its_own_parameters() -> None:
    rng, n, p = fresh(), np.array([[0], [7], [2**62 + 1]]), np.array([0, 1, 1, 0], np.float32)
    assert_array_equal(rng.binomial(n, p), n * p.astype(int))
    assert_array_equal(rng.binomial(np.asfortranarray(n + 0 * p.astype(int)), 1.0), n + [0] * 4)
    assert_array_equal(rng.integers(n, n + 1, (2, 3, 4)), np.broadcast_to(n, (2, 3, 4)))
    assert rng.binomial(2**62 + 1, 1) == rng.integers(2**62 + 1, 2**62 + 2) == 2**62 + 1
    assert_array_equal(rng.dirichlet([0, 2, 0], (2, 1)), [[[0, 1, 0]]] * 2)


@pytest.mark.parametrize("method", NUMPYS)
def test_results_and_errors_are_of_numpys_kinds(method: str) -> None:
    numpys, rng = np.random.default_rng(1), fresh()
    values = [1, 0.5, 0, -0.0, -1, True, np.float32(1), np.uint8(1), np.array(1), [], [1], [1, 3],
              [[1], [1], [1]], np.array([1.0, -1.0]), "one", 10**400]
    # Old numpy drops a bound's fraction only if neither bound is an array.
    if method == "integers" and np.__version__ < "2":
        values.remove(0.5)
    sizes = [None, 2, (), (3, 2), 0, -1, 2.0]
    for *parameters, size in itertools.product(*[values] * len(METHODS[method][0]), sizes):
        before = rng.tell("uniform"), rng.tell()
        ours = outcome(getattr(rng, method), *parameters, size=size)
        theirs = outcome(getattr(numpys, method), *parameters, size=size)
        if len(ours) == 2:
            assert before == (rng.tell("uniform"), rng.tell())
        # A call for no samples need not be checked, and of two bad arguments either may be named.
        is_empty = size == 0 or any(value == [] for value in parameters if type(value) is list)
        if len(ours) == len(theirs) == 2 and size in (-1, 2.0) or is_empty:
            continue
        # numpy takes minus zero to be below zero, and lets the bounds of integers be too many.
        assert ours == theirs or (method, *map(str, parameters[1:])) == ("uniform", "-0.0") or (
            method == "integers" and "shape" in ours[1]), (parameters, size)


@pytest.mark.parametrize("method", [*NUMPYS, "dirichlet", "permutation", "shuffle", "random"])
def test_numpys_keywords_are_taken(method: str) -> None:
    first = getattr(np.random.Generator, method).__doc__.strip().splitlines()[0]
    names = [word.partition("=")[0].strip() for word in first.partition("(")[2][:-1].split(",")]
    assert list(inspect.signature(getattr(fresh(), method)).parameters)[:len(names)] == names


@pytest.mark.parametrize("method", [name for name in METHODS if name != "integers"])
def test_nan_is_refused_and_takes_no_samples(method: str) -> None:
    rng, parameters = fresh(), METHODS[method][0]
    for at, bad in itertools.product(range(len(parameters)), (np.nan, [1] * 99_999 + [np.nan])):
        with pytest.raises((ValueError, OverflowError)):
            getattr(rng, method)(*parameters[:at], bad, *parameters[at + 1:])
    assert rng.bit_generator.state == fresh().bit_generator.state


def test_a_limit_of_ours_is_named_and_spares_the_output() -> None:
    out = np.zeros(4)
    with pytest.raises(ValueError, match="shape must be from 0 to 1e300"):
        fresh().standard_gamma(1e301, out=out)
    assert not out.any()
    with pytest.raises(ValueError, match="low must be below its high"):
        fresh().truncated_normal(0, 1, 2, 2)


def test_an_unseeded_generator_of_version_2_still_takes_what_numpy_takes() -> None:
    rng = Generator()
    assert np.isnan([rng.gamma(np.nan), rng.lognormal(np.nan), *rng.beta([np.nan], 1)]).all()
    assert rng.standard_gamma(np.inf) == np.inf


@pytest.mark.parametrize("version", [1, 2])
def test_seeded_generators_of_released_versions_keep_numpys_methods(version: int) -> None:
    rng, numpys = Generator(1, version=version), np.random.Generator(Wallace(1, version=version))
    calls = [(name, *METHODS[name][0], size) for name in NUMPYS if name != "lognormal"
             for size in (None, 9)]
    calls += [("random", size, dtype) for size in (None, 3, 99_999) for dtype in "fd"]
    for name, *arguments in [*calls, ("dirichlet", [1, 2]), ("permutation", 9)]:
        assert_array_equal(getattr(rng, name)(*arguments), getattr(numpys, name)(*arguments))
    with pytest.raises(ValueError, match="can skip only"):
        rng.skip("gamma", 1)


def test_the_methods_follow_a_state_that_is_assigned() -> None:
    rng = Generator(1)
    rng.bit_generator.state = fresh().bit_generator.state
    assert rng.gamma(2) == fresh().gamma(2)


def test_random_gives_the_commands_samples() -> None:
    for dtype in np.float32, np.float64:
        assert_array_equal(fresh().random(50_000, dtype),
                           command("uniform", 50_000, dtype=dtype, version=3))


@pytest.mark.parametrize("dtype", INTEGER_TYPES)
def test_integers_of_every_width_reach_its_limits_and_no_further(dtype: type) -> None:
    least, most = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    assert_array_equal(fresh().integers(3, 100, 999, dtype), fresh().integers(3, 100, 999))
    for high in most + 1, [most + 1]:
        assert set(fresh().integers(most - 1, high, 99, dtype).tolist()) == {most - 1, most}
    assert type(fresh().integers(least, least, dtype=dtype, endpoint=True)) is dtype
    full = fresh().integers(least, most, 99, dtype, endpoint=True).tolist()
    assert min(full) < least + (most - least) // 4 and max(full) > most - (most - least) // 4
    for bounds in (least - 1, 5), (0, most + 2), ([0], [most + 2]), (5, 5):
        assert (outcome(fresh().integers, *bounds, dtype=dtype) ==
                outcome(np.random.default_rng().integers, *bounds, dtype=dtype))


def test_integers_may_be_booleans() -> None:
    assert_array_equal(fresh().integers(2, size=99, dtype=bool), fresh().integers(2, size=99) == 1)
    for dtype in bool, np.bool_, int, float, ">i4", "q":
        for high in 2, 3:
            assert (outcome(fresh().integers, high, dtype=dtype) ==
                    outcome(np.random.default_rng().integers, high, dtype=dtype))


def test_everything_is_shuffled_into_the_permutations_order() -> None:
    order, table = fresh().permutation(3000), np.arange(3000 * 6).reshape(3000, 2, 3)
    assert sorted(order) == list(range(3000)) != order.tolist()
    row = table[:, 0, 0]
    arrays = [table, table.copy("F"), row, row.astype("M8[s]"), row.astype(object), row.astype(str),
              np.ma.masked_less(row, 500)]
    for x in [*map(copy.deepcopy, arrays), table.copy()[::-1, 1], table.copy()[:, :, ::2]]:
        expected = x[order].tolist()
        assert fresh().shuffle(x) is None and x.tolist() == expected
    for x in list(range(3000)), collections.deque(range(3000)):
        fresh().shuffle(x)
        assert list(x) == order.tolist()
    x = table.T.copy()
    fresh().shuffle(x, axis=-1)
    assert_array_equal(x.T, table[order])
    assert_array_equal(fresh().permutation(table.T, 2).T, table[order])


def test_a_shuffle_needs_no_copy_of_an_array(tmp_path: Path) -> None:
    mapped = np.memmap(tmp_path / "table", np.float64, "w+", shape=(3000, 300))
    for x, axis in (mapped, 0), (np.ones((3000, 300), order="F"), 0), (np.ones((300, 3000)), 1):
        tracemalloc.start()
        fresh().shuffle(x, axis)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        assert peak < x.nbytes / 10


def test_an_interrupted_shuffle_loses_no_element() -> None:
    rng, x = fresh(), list(range(2**21))

    def interrupt(*_: object) -> None:
        if x[:99] != list(range(99)) and x[-1] == len(x) - 1:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt), alarms(interrupt):
        rng.shuffle(x)
    assert sorted(x) == list(range(2**21)) and rng.tell("uniform") == 2 * len(x)


def test_a_subclass_may_have_private_methods_of_any_name() -> None:
    kind = type("Mine", (Generator,), dict.fromkeys(["_draw", "_fill", "_refuse", "_scaled"]))
    for method in "gamma", "normal":
        assert_array_equal(getattr(kind(42, version=3), method)([1, 2]),
                           getattr(fresh(), method)([1, 2]))


def test_a_shuffle_has_numpys_errors() -> None:
    frozen = np.broadcast_to(np.arange(3), 3)
    for x, axis in (frozen, 0), (np.array(1), 0), ([1, 2], 1), ((1,) * 99, 0), (np.ones(2), 1):
        assert (outcome(fresh().shuffle, x, axis)[0] is
                outcome(np.random.default_rng(1).shuffle, x, axis)[0] is not type(None))


def test_choice_takes_our_integers() -> None:
    assert_array_equal(fresh().choice(1000, 99), fresh().integers(1000, size=99))


def test_children_keep_version_3_by_every_way() -> None:
    expected = [child.gamma(2) for child in fresh().spawn(2)]
    seeds = fresh().bit_generator.seed_seq.spawn(2)
    assert [Generator(seed).gamma(2) for seed in seeds] == expected
    assert Generator(Generator(version=3).bit_generator.seed_seq.spawn(1)[0])._core.version == 3


def test_an_interrupted_draw_uses_up_its_samples() -> None:
    rng, out = fresh(), np.zeros(2**25, np.float32)

    def interrupt(*_: object) -> None:
        if out[0] and not out[-1]:
            signal.setitimer(signal.ITIMER_REAL, 0)
            raise ValueError("not a refusal")

    with pytest.raises(ValueError, match="not a refusal"), alarms(interrupt):
        rng.standard_gamma(3, dtype=np.float32, out=out)
    assert rng.tell() == rng.tell("exponential") == len(out) and not out[-1]
