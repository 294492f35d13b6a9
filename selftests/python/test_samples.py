# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Which samples a seed gives, by every method, size and dtype."""

import itertools
import math
import random

import numpy as np
import pytest
from common import command
from numpy.random import SeedSequence
from numpy.testing import assert_allclose, assert_array_equal

from wallace import Generator, default_rng

each_dtype = pytest.mark.parametrize("dtype", [np.float32, np.float64])
each_version = pytest.mark.parametrize("version", [1, 2])


@each_dtype
@each_version
def test_a_seed_gives_the_commands_samples(dtype: type, version: int) -> None:
    rng = Generator(42, stream=2**64 - 1, version=version)
    for name, draw in [("normal", rng.standard_normal), ("uniform", rng.random),
                       ("exponential", rng.standard_exponential)]:
        expected = command(name, 70_001, "--stream", 2**64 - 1, dtype=dtype, version=version)
        assert draw(70_001, dtype=dtype).tobytes() == expected.tobytes()


@pytest.mark.parametrize("seed", [0, 42, np.uint8(42), 2**256 - 1], ids=range(4))
def test_the_default_is_version_2_of_the_commands_seed(seed: int) -> None:
    assert_array_equal(default_rng(seed).standard_normal(99), command("normal", 99, seed=seed))


def test_seeds_are_what_numpy_takes() -> None:
    def first(seed: object) -> float:
        return Generator(seed).standard_normal()

    seeds = [None, None, 1, 2**256, 2**256 + 1, [], [1, 2], [2, 1], [2**70],
             SeedSequence(1, pool_size=8), *SeedSequence(1).spawn(2)]
    assert len(set(map(first, seeds))) == len(seeds)
    assert first([1, 2]) == first((1, 2)) == first(np.array([1, 2])) == first(SeedSequence([1, 2]))
    logged = SeedSequence()
    assert first(logged) == first(logged.entropy)


@each_dtype
@each_version
def test_sizes_change_no_sample(dtype: type, version: int) -> None:
    for method, arguments in [("standard_normal", ()), ("normal", (0.1, 0.3)), ("normal", (5, 0)),
                              ("lognormal", (0.1, 0.3)), ("standard_exponential", ()),
                              ("exponential", (0.3,))]:
        draw, whole = (getattr(Generator(1, version=version), method) for _ in range(2))
        parts = np.concatenate([np.ravel(draw(*arguments, size=size, dtype=dtype))
                                for size in [None, 0, 3, (), None, (5, 7), 70_000, None, 4096]])
        assert_array_equal(parts, whole(*arguments, size=len(parts), dtype=dtype))


@each_dtype
@pytest.mark.parametrize("threads", [0, 2, 3])
def test_threads_change_no_sample(dtype: type, threads: int) -> None:
    def draw(rng: Generator) -> bytes:
        size = 2**21 + 5
        parts = [rng.standard_normal(3), rng.standard_normal(size, dtype), rng.normal(size=3),
                 rng.normal(0.1, 0.3, size, dtype), rng.exponential(0.3, size, dtype),
                 rng.complex_normal(0, 0.3, 99, np.result_type(dtype, np.complex64))]
        return b"".join(part.tobytes() for part in parts)

    assert hash(draw(Generator(1, threads=threads))) == hash(draw(Generator(1)))


def test_a_fill_of_many_pieces_is_one_run_of_samples() -> None:
    size = 2**24 + 9
    samples = Generator(42).standard_normal(size, np.float32)
    for start in 2**23 - 9, size - 18:
        assert_array_equal(samples[start:start + 18],
                           command("normal", 18, "--skip", start, dtype=np.float32))


@pytest.mark.parametrize("name", ["normal", "exponential"])
def test_any_mix_of_methods_and_dtypes_walks_one_stream_once(name: str) -> None:
    rng, chance = Generator(42), random.Random(1)
    undo = {
        "normal": [
            rng.standard_normal,
            lambda size, dtype: rng.normal(1, 2, size, dtype) / 2 - 0.5,
            lambda size, dtype: rng.normal(np.ones(size), dtype=dtype) - 1,
            lambda size, dtype: np.log(rng.lognormal(0, 1, size, dtype)),
            lambda size, dtype: rng.complex_normal(
                0, math.sqrt(2), size, np.result_type(dtype, np.complex64)).view(dtype),
        ],
        "exponential": [rng.standard_exponential,
                        lambda size, dtype: rng.exponential(2, size, dtype) / 2],
    }[name]
    parts = []
    for _ in range(200):
        size = chance.choice([1, 2, 17, 5000] * 5 + [40_000])
        parts.append(chance.choice(undo)(size, chance.choice([np.float32, np.float64])))
        rng.gamma(2, size=3)
    samples = np.concatenate(parts)
    assert rng.tell(name) == len(samples)
    assert_allclose(samples, command(name, len(samples)), rtol=1e-5, atol=1e-5)


def test_version_1_shares_no_value_between_its_dtypes() -> None:
    values = command("normal", 4096, dtype=np.float32, version=1)
    doubles = command("normal", 2048, version=1)
    rng, chance, used = Generator(42, version=1), random.Random(1), []
    for _ in range(60):
        if chance.random() < 0.5:
            singles = rng.standard_normal(chance.randrange(40), np.float32)
            used += [np.flatnonzero(values == x).item() for x in singles]
            continue
        for x in rng.standard_normal(chance.randrange(20)):
            run, lane = divmod(np.flatnonzero(doubles == x).item(), 16)
            used += [32 * run + lane, 32 * run + 16 + lane]
    assert len(set(used)) == len(used) > 500


def test_numpys_own_methods_take_each_word_once() -> None:
    rng, words = Generator(42), command("uniform", 8, dtype=np.uint32).tolist()
    assert rng.integers(2**32, dtype=np.uint32) == words[0]
    assert rng.random() == ((words[2] << 32 | words[1]) >> 11) / 2**53
    rng.standard_normal(5)
    assert rng.random(dtype=np.float32) == (words[3] >> 8) / 2**24
    assert rng.bit_generator.random_raw() == words[5] << 32 | words[4]
    assert rng.tell("uniform") == 6


def test_a_caller_without_the_lock_gets_words_too() -> None:
    bits = Generator(42).bit_generator
    assert bits.ctypes.next_uint32(bits.ctypes.state) == command("uniform", 1, dtype=np.uint32)[0]


def test_children_and_stream_numbers_never_meet() -> None:
    streams = [Generator(1, stream=stream) for stream in (0, 1, 2, 2**32, 2**32 + 1)]
    children = [child for rng in streams for count in (2, 1) for child in rng.spawn(count)]
    family = [*streams, *children, *(each for child in children for each in child.spawn(2)),
              *map(Generator, [0, 2, *SeedSequence(1).spawn(3)])]
    for draw in Generator.standard_normal, Generator.standard_exponential, Generator.random:
        assert len({draw(rng) for rng in family}) == len(family)


def test_children_depend_only_on_the_seed_and_their_number() -> None:
    used = Generator(1)
    used.standard_normal(9)
    assert ([child.normal() for child in used.spawn(1) + used.spawn(2)] ==
            [child.normal() for child in Generator(1).spawn(3)])
    child, = Generator(1, version=1).spawn(1)
    assert type(child) is Generator and child.bit_generator.state["stream_version"] == 1


@each_dtype
def test_seek_goes_to_any_sample(dtype: type) -> None:
    rng = Generator(42)
    for name, draw in [("normal", rng.standard_normal), ("exponential", rng.standard_exponential)]:
        for sample in 10**12 + 1, 5, 100, 2**58:
            rng.seek(sample, name)
            assert_array_equal(draw(9, dtype), command(name, 9, "--skip", sample, dtype=dtype))
            assert rng.tell(name) == sample + 9
    rng.random()
    rng.seek(10**12, "uniform")
    assert rng.random() == command("uniform", 1, "--skip", 10**12 // 2)[0]


@each_dtype
def test_parameters_are_applied_as_documented(dtype: type) -> None:
    x = Generator(1).standard_normal((4, 3), dtype)
    e = Generator(1).standard_exponential((4, 3), dtype)
    column, row = np.array([[0.1], [-2], [3], [4e9]]), [0.3, 0, 7]
    for loc, scale in itertools.product([0.1, np.int8(1), column], [0.3, np.half(2), row]):
        mean, sigma = np.asarray(loc, dtype), np.asarray(scale, dtype)
        assert_array_equal(Generator(1).normal(loc, scale, x.shape, dtype), mean + sigma * x)
        assert_array_equal(Generator(1).exponential(scale, x.shape, dtype), sigma * e)
    assert_allclose(Generator(1).lognormal(0.1, row, x.shape, dtype), np.exp(0.1 + row * x), 1e-5)


@pytest.mark.parametrize("dtype, part", [(np.complex64, np.float32), (np.complex128, np.float64)])
def test_complex_samples_are_pairs_with_the_power_asked_for(dtype: type, part: type) -> None:
    pairs = (Generator(1).standard_normal(200_000, part) * part(3 * math.sqrt(0.5))).view(dtype)
    assert abs(np.mean(abs(pairs)**2) / 9 - 1) < 0.02 and abs(np.mean(pairs**2)) / 9 < 0.02
    for loc, scale in (0, 3), (1 + 2j, 3), (0, np.full(len(pairs), 3)):
        z = Generator(1).complex_normal(loc, scale, len(pairs), dtype)
        assert z.dtype == dtype
        assert_array_equal(z, pairs + dtype(loc))
    one = Generator(1).complex_normal(scale=3, dtype=dtype)
    assert type(one) is complex and one == pairs[0]
