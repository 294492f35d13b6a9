# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Arguments mean what they do to numpy, and a bad one moves no stream."""

import inspect
import io
import itertools
import os
import pickle
from collections.abc import Callable
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from wallace import Generator, default_rng

METHODS = {"standard_normal": np.float64, "normal": np.float64, "lognormal": np.float64,
           "standard_exponential": np.float64, "exponential": np.float64,
           "complex_normal": np.complex128}
SIZES = [None, 0, 1, 2, (), (3, 2), [2, 1], np.int8(2), np.array([1, 2]), -1, (2, -1), 1.5, "2",
         2**55, 2**62, 2**64, (2**40, 2**40)]
PARAMETERS = [1, 0, -1, 0.5, -0.0, 1e300, 10**30, 10**400, np.nan, -np.nan, np.inf, -np.inf, True,
              np.float32(2), np.array(2.0), Fraction(1, 2), [], [2], [1, 2], [[1], [2], [3]],
              [1, -1], [np.nan, -0.0], [1, 2, 3], "a", "1", None, 1j, np.array([1j]), {}]


def outcome(draw: Callable[..., object], *arguments: object, **keywords: object) -> object:
    try:
        result = draw(*arguments, **keywords)
    except (TypeError, ValueError, MemoryError, OverflowError) as error:
        return type(error)
    return type(result), np.shape(result), np.result_type(result)


def agrees_with_numpy(method: str, *arguments: object, **keywords: object) -> None:
    rng = Generator(1)
    expected = outcome(getattr(np.random.default_rng(1), method), *arguments, **keywords)
    assert outcome(getattr(rng, method), *arguments, **keywords) == expected, (arguments, keywords)
    if isinstance(expected, type):
        assert rng.tell() == rng.tell("exponential") == 0


@pytest.mark.parametrize("method", ["standard_normal", "standard_exponential"])
def test_sizes_and_dtypes_are_numpys(method: str) -> None:
    for size in SIZES:
        agrees_with_numpy(method, size)
    for size, dtype in itertools.product([None, 2], [None, float, "f4", np.dtype("f8"), "f2", int,
                                                     np.dtype("f8").newbyteorder(), complex, "?!"]):
        agrees_with_numpy(method, size, dtype)


@pytest.mark.parametrize("method, names", [("normal", ["loc", "scale"]), ("exponential", ["scale"]),
                                           ("lognormal", ["mean", "sigma"])])
def test_parameters_and_broadcasting_are_numpys(method: str, names: list[str]) -> None:
    for name in names:
        for value, size in itertools.product(PARAMETERS, [None, 1, (3, 2)]):
            agrees_with_numpy(method, size=size, **{name: value})
        for value, size in itertools.product([1, [1, 2]], SIZES):
            agrees_with_numpy(method, size=size, **{name: value})
    for values in itertools.product([[1, 2], [1, 2, 3], [[1], [2]]], repeat=len(names)):
        agrees_with_numpy(method, *values)


def test_extreme_parameters_give_numpys_values_and_no_warning() -> None:
    rng = Generator(1)
    assert rng.lognormal(1000) == rng.normal(np.inf) == rng.normal(1e39, dtype="f4") == np.inf
    assert np.isnan(rng.normal(0, np.nan, 3)).all() and np.isinf(rng.lognormal(1000, size=3)).all()
    assert rng.normal(7, 0) == 7 and rng.exponential(0) == 0


@pytest.mark.parametrize("method", METHODS)
def test_out_is_filled_in_memory_order_and_returned(method: str) -> None:
    expected = getattr(Generator(1), method)(size=6)
    for order, size in itertools.product("CF", [None, (2, 3)]):
        out = np.empty((2, 3), METHODS[method], order)
        assert getattr(Generator(1), method)(size=size, out=out) is out
        assert_array_equal(out.ravel(order), expected)


@pytest.mark.parametrize("method", ["standard_normal", "standard_exponential"])
def test_the_quick_path_changes_no_outcome(method: str) -> None:
    """Giving both `size` and `out` takes a call past it."""
    short, long = Generator(1), Generator(1)
    dtypes = [np.float32, np.float64, np.dtype("f4"), np.dtype("f8"), "f4", np.dtype(">f8"), int]
    for dtype, held in itertools.product(dtypes, [None, *dtypes]):
        a, b = (None if held is None else np.zeros(3, held) for _ in range(2))
        size = None if held is None else 3
        assert (outcome(getattr(short, method), dtype=dtype, out=a)
                == outcome(getattr(long, method), size=size, dtype=dtype, out=b))
        assert_array_equal(a, b)
        assert getattr(short, method)() == getattr(long, method)(None)
    draw = getattr(short, method)
    assert pickle.loads(pickle.dumps(draw))() == draw()
    assert draw.__doc__.startswith("Draw") and "out" in inspect.signature(draw).parameters
    with pytest.raises(TypeError, match="shape"):
        draw(shape=2)


@pytest.mark.parametrize("order", "CF")
def test_parameters_broadcast_in_any_layout(order: str) -> None:
    shape = 3, 4, 50
    x = Generator(1).standard_normal(out=np.empty(shape, order=order))
    z = Generator(1).complex_normal(0, 2, out=np.empty(shape, complex, order))
    for kept in itertools.product([False, True], repeat=3):
        part = np.arange(1.0, 601).reshape(shape)[tuple(slice(None if k else 1) for k in kept)]
        for values in part, part.copy("F"), part.astype("f4"), part.astype(">f8"), part[0, ::-1]:
            out = np.empty(shape, order=order)
            assert_array_equal(Generator(1).normal(values, 3, out=out), values + 3 * x)
            assert_array_equal(Generator(1).normal(part, values, out=out), part + values * x)
            out, loc = np.empty(shape, complex, order), values * 1j
            assert_array_equal(Generator(1).complex_normal(loc, 2, out=out), z + loc)


def test_out_may_be_a_parameter_too() -> None:
    walk = np.arange(1.0, 5.0)
    expected = Generator(1).normal(walk, walk[::-1])
    assert_array_equal(Generator(1).normal(walk, walk[::-1], out=walk), expected)


@pytest.mark.parametrize("method", METHODS)
def test_a_bad_out_or_size_is_refused_and_moves_nothing(method: str) -> None:
    rng, dtype = Generator(1), np.dtype(METHODS[method])
    before = rng.bit_generator.state
    for error, words, keywords in [
        (TypeError, "out holds float32", {"out": np.zeros(4, np.float32)}),
        (TypeError, "out holds int64", {"out": np.zeros(4, np.int64)}),
        (TypeError, "Unsupported dtype", {"dtype": np.float16}),
        (ValueError, "writable", {"out": np.frombuffer(bytes(64), dtype)}),
        (ValueError, "contiguous", {"out": np.zeros(4, dtype)[::2]}),
        (ValueError, "aligned", {"out": np.zeros(65, np.uint8)[1:].view(dtype)}),
        (ValueError, "byte order", {"out": np.zeros(4, dtype.newbyteorder())}),
        (ValueError, "an array", {"out": [0.0]}),
        (ValueError, "must match", {"out": np.zeros(4, dtype), "size": 3}),
        (ValueError, "too big", {"size": 2**62}),
        (MemoryError, "allocate", {"size": 2**55}),
    ]:
        with pytest.raises(error, match=words):
            getattr(rng, method)(**keywords)
        assert not np.any(keywords.get("out", 0))
    assert rng.bit_generator.state == before


def test_other_bad_arguments_are_refused_and_move_nothing() -> None:
    rng = Generator(1)
    before = rng.bit_generator.state
    for error, words, call in [
        (ValueError, "scale < 0", lambda: rng.normal(0, -1)),
        (ValueError, "sigma < 0", lambda: rng.lognormal(0, [1, -1])),
        (ValueError, "scale < 0", lambda: rng.complex_normal(0, -1)),
        (TypeError, "complex", lambda: rng.complex_normal(0, 1j)),
        (ValueError, "shape", lambda: rng.normal(np.ones((2, 3)), out=np.empty(3))),
        (ValueError, "sample must be from 0", lambda: rng.seek(-1)),
        (ValueError, "sample must be from 0", lambda: rng.seek(2**58 + 1)),
        (TypeError, "sample must be an integer", lambda: rng.seek(1e6)),
        (ValueError, "distribution must be", lambda: rng.seek(1, "gamma")),
        (ValueError, "n_children", lambda: rng.spawn(-1)),
        (ValueError, "n_children", lambda: rng.spawn(2**32)),
        (io.UnsupportedOperation, "seeded", lambda: Generator().seek(1)),
        (io.UnsupportedOperation, "seeded", lambda: Generator().tell()),
        (ValueError, "a seed is", lambda: Generator(-1)),
        (TypeError, "a seed is", lambda: Generator(1.5)),
        (TypeError, "a seed is", lambda: default_rng(np.random.default_rng())),
        (ValueError, "stream must be", lambda: Generator(1, stream=2**64)),
        (ValueError, "only a seeded", lambda: Generator(stream=1)),
        (ValueError, "version must be 1 or 2 or 3", lambda: Generator(1, version=4)),
        (ValueError, "threads must be", lambda: Generator(threads=-1)),
        (ValueError, "source must be", lambda: Generator(source="gpu")),
    ]:
        with pytest.raises(error, match=words):
            call()
    assert rng.bit_generator.state == before


def test_the_source_is_the_device_only_where_there_is_one() -> None:
    assert Generator(source="process").source == Generator(1).source == "process"
    if os.path.exists("/dev/wallace_normal"):
        assert Generator().source == "device"
        return
    assert Generator().source == "process"
    with pytest.raises(FileNotFoundError, match="modprobe wallace"):
        Generator(source="device")
