# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The saved state as a dict, which may never change. No message quotes a seed."""

from __future__ import annotations

import math
import re
import zlib
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

NAME = "Wallace"
FORMAT = 1
STREAM_VERSIONS = (1, 2, 3)
SEED_BYTES = 32
STREAM_MAX = 2**64 - 1
# The library seeks 2^62 bytes at most, which is this many float64 samples.
POSITION_MAX = 2**59
# SeedSequence counts its children in 32 bits.
SPAWNED_MAX = 2**32 - 1
# In the order of enum wallace_format, whose uint32 no normal stream has.
DTYPES = (None, "uint32", "float32", "float64")


class State(NamedTuple):
    """All that decides a generator's samples and children, in the order in which it is saved."""

    stream_version: int
    seed: bytes | None
    stream: int
    uniform: int = 0
    normal: int = 0
    exponential: int = 0
    # What `normal` counts. It is 0 unless the stream is version 1, where that makes a difference.
    normal_format: int = 0
    spawned: int = 0


def as_text(state: State) -> str:
    """Return the state in the form of wallace_generator(3)."""
    text = f"wallace-generator/1 stream-version={state.stream_version} seed="
    if state.seed is None:
        text += "none"
    else:
        text += (f"{state.seed.hex()} stream={state.stream} uniform={state.uniform} "
                 f"normal={state.normal} exponential={state.exponential}")
    if state.normal_format:
        text += f" normal-bits={np.dtype(DTYPES[state.normal_format]).itemsize * 8}"
    if state.spawned:
        text += f" spawned={state.spawned}"
    return f"{text} crc32={zlib.crc32(text.encode()):08x}"


def encode(state: State) -> dict[str, Any]:
    """Return the state in the layout of numpy's, with only what JSON can hold too."""
    head = {"bit_generator": NAME, "format": FORMAT, "stream_version": state.stream_version}
    body = {
        "seed": None if state.seed is None else state.seed.hex(),
        "stream": state.stream,
        "uniform": state.uniform,
        "normal": state.normal,
        "exponential": state.exponential,
        "normal_dtype": DTYPES[state.normal_format],
        "spawned": state.spawned,
    }
    text = " ".join(map(str, [*head.values(), *body.values()]))
    return {**head, "state": body, "crc32": zlib.crc32(text.encode())}


def _damaged(key: str) -> ValueError:
    return ValueError(f"the saved state is damaged: its {key!r} is missing or invalid")


def _plain(value: object) -> object:
    """Undo what storing a state with numpy does to its numbers and strings."""
    return value.item() if isinstance(value, (np.generic, np.ndarray)) and not value.ndim else value


def _number(saved: Mapping[str, Any], key: str, most: float = math.inf) -> int:
    value = saved.get(key)
    value = value if type(value) is int else _plain(value)
    if type(value) is not int or not 0 <= value <= most:
        raise _damaged(key)
    return value


def _decode_body(body: object, version: int) -> State:
    if not isinstance(body, Mapping):
        raise _damaged("state")
    seed, dtype = _plain(body.get("seed", "")), _plain(body.get("normal_dtype", ""))
    if not (seed is None or isinstance(seed, str) and re.fullmatch("[0-9a-f]{64}", seed)):
        raise _damaged("seed")
    seeded = seed is not None
    dtypes = ("float32", "float64") if seeded and version == 1 else ()
    if not (dtype is None or isinstance(dtype, str) and dtype in dtypes):
        raise _damaged("normal_dtype")
    # Without a seed, every number is zero.
    return State(
        stream_version=version,
        seed=bytes.fromhex(seed) if isinstance(seed, str) else None,
        stream=_number(body, "stream", STREAM_MAX * seeded),
        uniform=_number(body, "uniform", POSITION_MAX * seeded),
        # Version 1 has two float32 samples for each float64 one.
        normal=_number(body, "normal", POSITION_MAX * seeded * (2 if dtype == "float32" else 1)),
        exponential=_number(body, "exponential", POSITION_MAX * seeded),
        normal_format=DTYPES.index(dtype),
        spawned=_number(body, "spawned", SPAWNED_MAX * seeded),
    )


def decode(saved: Mapping[str, Any]) -> State:
    """Undo encode(), or raise. Other keys are passed over, since RandomState adds its own."""
    if not isinstance(saved, Mapping):
        raise TypeError(f"a saved state is a dict, not {type(saved).__name__}")
    if str(saved.get("bit_generator")) != NAME:
        raise ValueError("the saved state is damaged, or is not from a wallace generator")
    for key, known in ("format", (FORMAT,)), ("stream_version", STREAM_VERSIONS):
        if _number(saved, key) not in known:
            raise ValueError(f"the saved state has {key} {saved[key]}, so it is damaged or needs "
                             "a newer release of wallace")
    state = _decode_body(_plain(saved.get("state")), _number(saved, "stream_version"))
    if _number(saved, "crc32") != encode(state)["crc32"]:
        raise ValueError("the saved state is damaged: its checksum does not match")
    return state
