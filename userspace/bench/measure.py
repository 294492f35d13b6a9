#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Times the subjects of some programs in turns, and prints the timings as JSON, for report.py.

A program lists its subjects, each as "JOB JOB...<tab>NAME". Then come an empty
line, and a line about itself for the report. To each request, "INDEX BYTES
SAMPLES CALLS CLOCK", it replies with the nanoseconds that so many calls of
that subject took, by that clock_gettime() clock. In place of its jobs, a subject may
have "=GROUP: TITLE". It is then asked for one call of SAMPLES repeats.

Subjects whose names differ only in a last "(VARIANT)" are ways to do one
thing, and only the fastest is kept. One with "2 threads" in its name, or in
its job's title, gets every CPU and the wall clock.
"""

import argparse
import json
import os
import platform
import random
import re
import shlex
import subprocess
import sys
import time
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from jobs import BUFFER, CALL, JOBS

# Short, so that a whole job's subjects meet the same noise; but long beside a cold cache.
SLICE_NS = 4e6
# A slice follows this fraction of itself, untimed, since other programs have just run.
WARM_UP = 8
HEATS = 9
LEAST_TURNS = 3
CPUS = os.sched_getaffinity(0)


class Program:
    def __init__(self, command: str, clock: int) -> None:
        self.command, self.clock = command, clock
        try:
            self.process = subprocess.Popen(shlex.split(command), text=True, bufsize=1,
                                            stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            sys.exit(f"measure.py: cannot run {command}: {error.strerror}")
        self.offers = [line.split("\t") for line in iter(self.read, "")]
        self.about = self.read()

    def read(self) -> str:
        assert self.process.stdout
        line = self.process.stdout.readline()
        if not line:
            sys.exit(f"measure.py: {self.command} ended with status {self.process.wait()}")
        return line.rstrip("\n")

    def ask(self, cpus: set[int], *request: int) -> int:
        os.sched_setaffinity(self.process.pid, cpus)
        print(*request, file=self.process.stdin)
        return int(self.read())


@dataclass
class Subject:
    program: Program
    index: int
    job: str
    name: str
    variant: str
    calls: int = 1
    turns: list[float] = field(default_factory=list)

    def run(self, calls: int) -> int:
        job = JOBS.get(self.job)
        title = job.title if job else self.job
        cpus, clock = ((CPUS, time.CLOCK_MONOTONIC) if "2 threads" in self.name + title else
                       ({max(CPUS)}, self.program.clock))
        sizes = (job.call_bytes, job.samples, calls) if job else (BUFFER, calls, 1)
        return self.program.ask(cpus, self.index, *sizes, clock)

    def calibrate(self) -> None:
        # The first call may compile code, or touch memory for the first time.
        self.run(1)
        while (took := self.run(self.calls)) < SLICE_NS / 2:
            self.calls *= 2
        self.calls = max(1, round(self.calls * SLICE_NS / took))

    def time_slice(self) -> float:
        if self.calls >= WARM_UP:
            self.run(self.calls // WARM_UP)
        samples = JOBS[self.job].samples if self.job in JOBS else 1
        return self.run(self.calls) / (self.calls * samples)


def fastest(variants: list[Subject]) -> Subject:
    """By the best time of each, since noise only adds."""
    if len(variants) == 1:
        return variants[0]
    for variant in variants:
        variant.calibrate()
    heats = [[variant.time_slice() for variant in variants] for _ in range(HEATS)]
    best = [min(times) for times in zip(*heats)]
    return variants[best.index(min(best))]


def split(jobs: str) -> list[str]:
    return [jobs] if jobs.startswith(CALL) else jobs.split()


def choose_subjects(program: Program, only: re.Pattern[str]) -> list[Subject]:
    variants: dict[tuple[str, str], list[Subject]] = defaultdict(list)
    for index, (jobs, title) in enumerate(program.offers):
        name, _, variant = title.removesuffix(")").partition(" (")
        variants[jobs, name].append(Subject(program, index, split(jobs)[0], name, variant))

    chosen = []
    for (jobs, name), rivals in variants.items():
        if wanted := [job for job in split(jobs) if only.search(f"{job} {name}")]:
            winner = fastest(rivals)
            chosen += [Subject(program, winner.index, job, name, winner.variant) for job in wanted]
    return chosen


def take_turns(subjects: list[Subject], seconds: float) -> None:
    """A job's subjects run side by side, in a new order each turn."""
    end = time.monotonic() + seconds
    while time.monotonic() < end or len(subjects[0].turns) < LEAST_TURNS:
        for job in dict.fromkeys([*JOBS, *(subject.job for subject in subjects)]):
            rivals = [subject for subject in subjects if subject.job == job]
            random.shuffle(rivals)
            for subject in rivals:
                subject.turns.append(subject.time_slice())


def cpu_name() -> str:
    """Hypervisors often cut the name short, so the numbers come too."""
    facts = dict(re.findall(r"^(.*?)\s*: (.*)$", Path("/proc/cpuinfo").read_text(), re.MULTILINE))
    if "cpu family" not in facts:
        return platform.machine()
    return f"{facts['model name']} (family {facts['cpu family']}, model {facts['model']})"


def pattern(text: str) -> re.Pattern[str]:
    try:
        return re.compile(text)
    except re.error as error:
        raise argparse.ArgumentTypeError(error) from error


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", type=pattern, default="", metavar="REGEX",
                        help='time only the subjects whose "JOB NAME" it matches')
    parser.add_argument("--seconds", type=float, required=True, help="how long to take turns for")
    parser.add_argument("--wall-clock", dest="clock", action="store_const",
                        const=time.CLOCK_MONOTONIC, default=time.CLOCK_THREAD_CPUTIME_ID,
                        help="for a kernel that counts CPU time only in ticks")
    parser.add_argument("commands", nargs="+", metavar="COMMAND", help="a program, with arguments")
    options = parser.parse_args()

    programs = [Program(command, options.clock) for command in options.commands]
    subjects = [subject for program in programs
                for subject in choose_subjects(program, options.only)]
    if not subjects:
        sys.exit("measure.py: no subject is left to time")
    for subject in subjects:
        subject.calibrate()
    take_turns(subjects, options.seconds)
    json.dump({"cpu": cpu_name(),
               "about": [program.about for program in programs if program.about],
               "subjects": [{key: getattr(subject, key)
                             for key in ("job", "name", "variant", "turns")}
                            for subject in subjects]}, sys.stdout)


if __name__ == "__main__":
    main()
