# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Saving, copying and resuming. If a test of a released state fails, mend the code."""

import copy
import hashlib
import json
import pickle
import zlib
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pytest
from common import command, in_child, mixture
from numpy.random import SeedSequence

from wallace import Generator, Wallace


def through_json(rng: Generator) -> Generator:
    other = Generator(7)
    mixture(other)
    other.bit_generator.state = json.loads(json.dumps(rng.bit_generator.state))
    return other


def through_pickle(rng: Generator) -> Generator:
    return pickle.loads(pickle.dumps(rng))


each_way = pytest.mark.parametrize(
    "duplicate", [Generator.copy, copy.deepcopy, through_pickle, through_json])


def test_a_seed_file_gives_the_commands_samples_or_a_clear_error(tmp_path: Path) -> None:
    path = tmp_path / "seed"
    with pytest.raises(FileNotFoundError, match="seed"):
        Generator.from_seed_file(path)
    for text in "", "42\n", "g" * 64, "0" * 65:
        path.write_text(text)
        with pytest.raises(ValueError, match="seed"):
            Generator.from_seed_file(path)
    seed = 2**255 + 42
    for name, encoding in (path, "ascii"), (str(path), "utf-8-sig"), (bytes(path), "utf-16"):
        path.write_text(f"{seed:064X}\r\n", encoding)
        assert (Generator.from_seed_file(name, stream=7, version=3).random(9).tolist() ==
                command("uniform", 9, "--stream", 7, seed=f"{seed:064x}", version=3).tolist())
    assert Generator.from_seed_file(path).bit_generator.state == Generator(seed).bit_generator.state


def future(rng: Generator) -> bytes:
    return mixture(rng) + mixture(rng.spawn(1)[0])


@each_way
@pytest.mark.parametrize("version", [1, 2])
def test_a_seeded_copy_resumes_exactly_and_by_itself(duplicate: Callable, version: int) -> None:
    rng = Generator([1, 2], stream=2**63, version=version)
    for step in future, Generator.standard_normal, lambda rng: rng.seek(2**58), future:
        other = duplicate(rng)
        assert type(other) is Generator and future(other) == future(rng)
        step(rng)
    assert future(duplicate(rng)) == future(rng)


@each_way
def test_an_unseeded_copy_never_repeats(duplicate: Callable) -> None:
    rng = Generator()
    mixture(rng)
    copies = [duplicate(rng), duplicate(rng), rng]
    for draw in Generator.standard_normal, Generator.standard_exponential, Generator.random:
        assert len({draw(each) for each in copies}) == len(copies)
    assert len({each.spawn(1)[0].normal() for each in copies}) == len(copies)
    assert rng.bit_generator.state["state"]["seed"] is None


def test_a_forked_unseeded_generator_never_repeats() -> None:
    rng = Generator()
    mixture(rng)
    for draw in [rng.standard_normal, rng.standard_exponential, rng.random,
                 lambda size: rng.standard_normal(size, np.float32),
                 lambda size: rng.spawn(1)[0].random(size),
                 lambda size: rng.bit_generator._seed_seq.spawn(1)[0].generate_state(size)]:
        def work(draw: Callable = draw) -> bytes:
            return draw(4).tobytes()

        assert len({in_child(work), in_child(work), work()}) == 3


def test_a_forked_seeded_generator_goes_on() -> None:
    rng = Generator(1)
    mixture(rng)
    assert in_child(lambda: future(through_pickle(rng)) + future(rng)) == future(rng) * 2


def test_a_pickle_is_small_and_keeps_the_settings() -> None:
    rng = Generator(1, threads=3, source="process")
    mixture(rng)
    assert len(pickle.dumps(rng)) < 512
    for other in through_pickle(rng), rng.spawn(1)[0]:
        assert other.__reduce__()[0].keywords == {"threads": 3, "source": "process"}


def test_numpys_own_classes_can_hold_and_save_the_bit_generator() -> None:
    for rng in np.random.Generator(Wallace(1)), np.random.RandomState(Wallace(1)):
        rng.standard_normal(3)
        assert pickle.loads(pickle.dumps(rng)).standard_normal() == rng.standard_normal()


def test_the_state_has_its_released_form() -> None:
    rng = Generator(42, stream=7)
    mixture(rng)
    rng.spawn(2)
    text = f"Wallace 1 2 {42:064x} 7 20 15 15 None 2"
    assert rng.bit_generator.state == {
        "bit_generator": "Wallace", "format": 1, "stream_version": 2,
        "state": {"seed": f"{42:064x}", "stream": 7, "uniform": 20, "normal": 15,
                  "exponential": 15, "normal_dtype": None, "spawned": 2},
        "crc32": zlib.crc32(text.encode())}


def test_released_pickles_resume() -> None:
    """The file holds the two generators below, and an unseeded one."""
    new, old, unseeded = pickle.loads(Path("format-1.pickle").read_bytes())
    expected = [Generator(42, stream=7), Generator([1, 2], version=1, threads=2, source="process")]
    for rng in expected:
        future(rng)
    assert [rng.bit_generator.state for rng in (new, old, unseeded)] == [
        rng.bit_generator.state for rng in (*expected, Generator())]
    assert new.copy().standard_normal() == command("normal", 1, "--stream", 7, "--skip", 15)[0]
    assert hashlib.sha256(future(new) + future(old)).hexdigest()[:16] == "234eabd6f525eacc"


def test_derived_seeds_keep_their_released_values() -> None:
    derived = [Generator([1, 2]), Generator(2**256), Generator(SeedSequence(1).spawn(1)[0]),
               Generator(42, stream=2**32 + 7).spawn(2)[1]]
    assert [rng.bit_generator.state["state"]["seed"][:16] for rng in derived] == [
        "ab642d5fc14885d7", "a136fba201545e63", "60f2d56194ef0375", "2c011759c3d0ddbf"]


def spoiled(good: dict) -> Iterator[dict]:
    """Yield a state with each of its values in turn left out, changed, or of another type."""
    for key, value in good.items():
        yield {name: other for name, other in good.items() if name != key}
        near = (spoiled(value) if isinstance(value, dict) else
                [value ^ 1] if isinstance(value, int) else [value[:-1] + "0"])
        for bad in [*near, None, -1, 2**64, True, 1.0, "", "float64", [value], np.zeros(2)]:
            yield {**good, key: bad}


def test_a_damaged_state_is_refused_and_moves_nothing() -> None:
    rng = Generator(1, version=1)
    future(rng)
    good = rng.bit_generator.state
    for state in [*spoiled(good), {}, np.random.PCG64(1).state]:
        with pytest.raises(ValueError, match="saved state") as error:
            rng.bit_generator.state = state
        assert good["state"]["seed"] not in str(error.value)
    for state in None, b"", list(good.items()):
        with pytest.raises(TypeError, match="saved state"):
            rng.__setstate__(state)
    assert rng.bit_generator.state == good


@pytest.mark.parametrize("key", ["format", "stream_version"])
def test_a_later_releases_state_is_named_as_such(key: str) -> None:
    bits = Wallace(1)
    with pytest.raises(ValueError, match=f"{key} 9.*newer release"):
        bits.state = {**bits.state, key: 9}


def test_no_flipped_bit_of_a_pickled_state_gives_other_samples() -> None:
    rng = Generator(1)
    future(rng)
    good, state, refused = pickle.dumps(rng, protocol=4), rng.bit_generator.state, 0
    for at in range(good.index(b"bit_generator"), len(good) - 3):
        try:
            # A flipped opcode can have the unpickler in C allocate tens of gigabytes.
            other = pickle._loads(good[:at] + bytes([good[at] ^ 1]) + good[at + 1:])
        except Exception:
            refused += 1
        else:
            assert other.bit_generator.state == state
    assert refused > 150
