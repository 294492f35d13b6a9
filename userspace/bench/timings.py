# SPDX-License-Identifier: GPL-2.0 OR MIT
"""One run of measure.py, and the statistics that the report takes of it."""

import copy
import itertools
import json
import statistics
from pathlib import Path
from typing import NamedTuple

from jobs import CALLS_ALONE

BACKENDS = "avx512", "avx2", "neon", "generic"


class Quartiles(NamedTuple):
    low: float
    median: float
    high: float


class Timings:
    def __init__(self, path: Path) -> None:
        run = json.loads(path.read_text(encoding="utf-8"))
        self.cpu: str = run["cpu"]
        self.about: list[str] = run["about"]
        # Both by job and name.
        self.turns: dict[tuple[str, str], list[float]] = {
            (subject["job"], subject["name"]): subject["turns"] for subject in run["subjects"]}
        self.variants: dict[tuple[str, str], str] = {
            (subject["job"], subject["name"]): subject["variant"] for subject in run["subjects"]}
        self.names = list(dict.fromkeys(name for _, name in self.turns))
        # From the fastest.
        self.backends = [backend for backend in BACKENDS
                         if any(backend in name for name in self.names)]

    def time(self, job: str, name: str) -> Quartiles | None:
        turns = self.turns.get((job, name))
        return Quartiles(*statistics.quantiles(turns, method="inclusive")) if turns else None

    def less_system_calls(self) -> "Timings":
        """Return the times that remain when each turn's system calls are taken out."""
        net = copy.copy(self)
        net.turns = {(job, name): [whole - calls for whole, calls in zip(
            turns, self.turns.get((job, name + CALLS_ALONE), itertools.repeat(0)))]
            for (job, name), turns in self.turns.items()}
        return net

    def fastest(self, job: str, names: list[str]) -> str | None:
        medians = {name: time.median for name in names if (time := self.time(job, name))}
        return min(medians, key=medians.__getitem__) if medians else None

    def ratio(self, job: str, ours: str, peer: str | None) -> Quartiles | None:
        """Turn by turn, since a machine's speed changes more than the ratios do."""
        if (job, ours) not in self.turns or peer is None or (job, peer) not in self.turns:
            return None
        pairs = zip(self.turns[job, ours], self.turns[job, peer])
        return Quartiles(*statistics.quantiles((theirs / mine for mine, theirs in pairs),
                                               method="inclusive"))
