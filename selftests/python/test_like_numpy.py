# SPDX-License-Identifier: GPL-2.0 OR MIT
"""What works with numpy's generator works with ours, or fails loudly."""

import copy
import importlib.metadata
import io
import pickle
from collections.abc import Callable

import numpy as np
import pytest
from common import mixture
from numpy.random import SeedSequence

import wallace
from wallace import Generator, Wallace, default_rng

each_way = pytest.mark.parametrize("duplicate", [copy.deepcopy,
                                                 lambda x: pickle.loads(pickle.dumps(x))])


def test_the_package_has_its_version() -> None:
    assert wallace.__version__ == importlib.metadata.version("wallace-rng")


def test_a_bit_generator_is_used_as_it_is() -> None:
    for make in Generator, default_rng:
        bits = Wallace(1, stream=7, version=1, threads=2)
        assert make(bits).bit_generator is bits
        assert mixture(make(bits, stream=7)) == mixture(Generator(1, stream=7, version=1))
        for keyword in {"stream": 0}, {"version": 2}, {"threads": 3}, {"source": "process"}:
            with pytest.raises(ValueError, match="the seed that was passed"):
                make(bits, **keyword)
    for holder in np.random.Generator(bits), np.random.RandomState(bits):
        assert type(default_rng(holder)) is Generator and default_rng(holder).bit_generator is bits


def test_another_bit_generator_gives_numpys_own_generator_or_is_refused() -> None:
    assert default_rng(np.random.PCG64(1)).normal() == np.random.default_rng(1).normal()
    for call in (lambda: Generator(np.random.PCG64(1)),
                 lambda: default_rng(np.random.PCG64(1), version=1)):
        with pytest.raises(TypeError, match="a seed is"):
            call()


def test_default_rng_takes_the_keywords() -> None:
    rng = default_rng(1, stream=7, version=1, threads=2, source="process")
    assert mixture(rng) == mixture(Generator(1, stream=7, version=1))


def test_a_state_may_have_been_stored_by_numpy() -> None:
    rng, other, file = Generator(1, stream=2**63), Generator(), io.BytesIO()
    mixture(rng)
    state = rng.bit_generator.state
    np.savez(file, **{**state, "state": 0})
    file.seek(0)
    other.bit_generator.state = {**np.load(file), "state": {
        key: np.uint64(value) if type(value) is int else value
        for key, value in state["state"].items()}}
    assert other.bit_generator.state == state


class LikeNumpys(Generator):
    def __init__(self, bit_generator: Wallace) -> None:
        super().__init__(bit_generator)
        self.made = ["here"]


class LikeOurs(Generator):
    def __init__(self, seed: object = None, *, version: int = 2, threads: int = 1,
                 source: str = "auto") -> None:
        super().__init__(seed, stream=7 if seed else 0, version=version, threads=threads,
                         source=source)
        self.made, self.unpicklable = ["here"], lambda: None


class Bits(Wallace):
    def __init__(self, seed: object) -> None:
        super().__init__(seed, version=1)
        self.made = ["here"]


@each_way
def test_subclasses_spawn_and_copy_as_themselves(duplicate: Callable) -> None:
    for rng, stream in (LikeNumpys(Bits(1)), 0), (LikeOurs(1, version=1), 7):
        plain = Generator(1, stream=stream, version=1)
        child, = rng.spawn(1)
        seed, = plain.bit_generator.seed_seq.spawn(1)
        assert mixture(child) == mixture(Generator(seed, stream=stream, version=1))
        for other in child, duplicate(rng), copy.copy(rng):
            assert type(other) is type(rng) and type(other.bit_generator) is type(rng.bit_generator)
            if other is not child:
                assert other.made == rng.made and mixture(other) == mixture(plain.copy())
    assert duplicate(Bits(1)).made == ["here"]


@each_way
def test_a_copy_keeps_its_links(duplicate: Callable) -> None:
    rng = Generator(1)
    methods = rng.standard_normal, rng.standard_exponential, rng.normal
    twin, bits, numpys, *draws = duplicate(
        [rng, rng.bit_generator, np.random.Generator(rng.bit_generator), *methods])
    for draw in draws:
        draw()
    assert bits is twin.bit_generator
    assert [each.tell(name) for each in (twin, rng)
            for name in ("normal", "exponential")] == [2, 1, 0, 0]
    if np.lib.NumpyVersion(np.__version__) >= "2.0.0":
        assert numpys.bit_generator is bits


def test_no_two_unseeded_pickles_are_alike() -> None:
    rng = Generator()
    things = [rng, rng, *rng.spawn(2), Generator(), Wallace(), Wallace(),
              Wallace().seed_seq, Wallace().seed_seq,
              np.random.Generator(Wallace()), np.random.Generator(Wallace())]
    assert len(set(map(pickle.dumps, things))) == len(things)
    assert pickle.dumps(Generator(1)) == pickle.dumps(Generator(1))


@each_way
@pytest.mark.parametrize("make", [
    lambda: Generator(42), lambda: Generator([1, 2]), lambda: Generator(2**300),
    lambda: Generator(42).spawn(2)[1], lambda: Generator(42, version=1),
    lambda: Generator(SeedSequence(1).spawn(1)[0], stream=7)])
def test_seed_seq_replays_the_run(duplicate: Callable, make: Callable) -> None:
    rng = make()
    run = mixture(rng) + mixture(rng.spawn(1)[0])
    restored = Generator()
    restored.bit_generator.state = rng.bit_generator.state
    for each in rng, duplicate(rng), restored:
        sequence = duplicate(each.bit_generator.seed_seq)
        replays = [default_rng(sequence)]
        if rng.bit_generator.state["state"]["stream"]:
            with pytest.raises(io.UnsupportedOperation, match="stream number"):
                _ = sequence.entropy
        else:
            plain = SeedSequence(sequence.entropy, spawn_key=sequence.spawn_key,
                                 pool_size=sequence.pool_size)
            replays.append(Generator(plain, version=rng.bit_generator.state["stream_version"]))
        assert [mixture(x) + mixture(x.spawn(1)[0]) for x in replays] == [run] * len(replays)


def test_an_unseeded_seed_seq_refuses_to_replay_and_still_spawns() -> None:
    sequence = Generator().bit_generator.seed_seq
    for call in lambda: sequence.entropy, lambda: sequence.state, lambda: default_rng(sequence):
        with pytest.raises(ValueError, match="cannot be replayed"):
            call()
    assert "no SeedSequence" in repr(sequence)
    assert len({child.entropy for _ in range(2) for child in sequence.spawn(1)}) == 2


@pytest.mark.parametrize("seed", [1, None])
def test_dask_arrays_take_it(seed: object) -> None:
    import dask.array

    def draw() -> list:
        rng = dask.array.random.default_rng(Generator(seed))
        parts = rng.normal(5, 1, 1000, chunks=500), rng.choice(9, 4, chunks=2), rng.permutation(9)
        return [part.compute(scheduler="synchronous").tolist() for part in parts]

    normal, _, order = first = draw()
    assert len(set(normal)) == 1000 and abs(np.mean(normal) - 5) < 0.2
    assert sorted(order) == list(range(9)) and (draw() == first) == (seed is not None)


def test_dask_takes_no_two_unseeded_children_for_one() -> None:
    import dask

    tasks = map(dask.delayed(Generator.normal, pure=True), Generator().spawn(4))
    assert len(set(dask.compute(*tasks, scheduler="synchronous"))) == 4
