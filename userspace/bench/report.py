#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prints the timings of measure.py as Markdown: times, and ratios beside their floors and goals."""

import argparse
import re
import statistics
import sys
from collections.abc import Iterable
from pathlib import Path

import targets as aims
from jobs import CALLS_ALONE, DEVICE_JOBS, JOBS, KERNEL_JOBS, PROCESS_JOBS
from targets import Target, call_targets, targets, titles
from timings import Quartiles, Timings


def figure(value: float) -> str:
    """To three significant digits, with no exponent."""
    return f"{value:#.3g}" if value < 99.95 else f"{float(f'{value:.3g}'):,.0f}"


def table(heads: list[str], rows: Iterable[list[str]], text_columns: int = 1) -> str:
    rule = ["---"] * text_columns + ["--:"] * (len(heads) - text_columns)
    return "\n".join(f"| {' | '.join(row)} |" for row in (heads, rule, *rows))


def times_table(timings: Timings, jobs: Iterable[str], names: list[str]) -> str:
    """Has no empty row or column, and so may be empty itself."""
    cells = {(job, name): figure(time.median) for job in jobs for name in names
             if (time := timings.time(job, name))}
    jobs = list(dict.fromkeys(job for job, _ in cells))
    rows = [[name, *(cells.get((job, name), "") for job in jobs)] for name in names]
    return table(["ns a sample", *(JOBS[job].title for job in jobs)],
                 (row for row in rows if any(row[1:]))) if cells else ""


def caption(timings: Timings) -> str:
    turns = len(next(iter(timings.turns.values())))
    return f"One run of {turns} turns on {timings.cpu}: {'; '.join(timings.about)}."


def variants(timings: Timings) -> str:
    winners: dict[str, dict[str, None]] = {}
    for (job, name), variant in timings.variants.items():
        if variant and job in ("f32", "f64") and "one value" not in name:
            winners.setdefault(name, {})[f"`{variant}`"] = None
    listed = "; ".join(f"{name} {', '.join(names)}" for name, names in winners.items())
    return listed and f"The peers' fastest variants, float32's first: {listed}."


def backend_tables(timings: Timings, names: list[str]) -> list[str]:
    """A subject that names no back end goes with the fastest."""
    def backend_of(name: str) -> str:
        return next((backend for backend in timings.backends if backend in name), backends[0])

    backends = timings.backends or ["Others"]
    return [f"### {backend}\n\n{times}" for backend in backends
            if (times := times_table(timings, PROCESS_JOBS,
                                     [name for name in names if backend_of(name) == backend]))]


def verdict(target: Target, ratio: Quartiles) -> str:
    if target.floor and ratio.median < target.floor:
        return "**below the floor**"
    if target.goal and ratio.median >= target.goal:
        return "goal met"
    return "floor met" if target.floor else "short of the goal" if target.goal else ""


def ratio_row(timings: Timings, target: Target) -> list[str]:
    job, ours, peers, floor, goal = target
    peer = timings.fastest(job, peers)
    ratio = timings.ratio(job, ours, peer)
    array = timings.ratio(f"{job}-array", ours, timings.fastest(f"{job}-array", peers))
    # The best of several is no better than those that were there.
    present = [name for name in peers if timings.time(job, name)] or peers
    against = present[0] if len(present) == 1 else f"best of {', '.join(present)}"
    return [JOBS[job].title, ours, against,
            f"{figure(ratio.median)}× ({figure(ratio.low)}–{figure(ratio.high)})" if ratio else "",
            *(f"{limit:.3g}×" if limit else "" for limit in (floor, goal)),
            verdict(target, ratio) if ratio else "not measured",
            f"{figure(array.median)}×" if array else ""]


def ratios_table(timings: Timings, wanted: Iterable[Target]) -> str:
    """Leaves out only what none of our own subjects ran for, so a missing peer shows."""
    rows = [ratio_row(timings, target) for target in wanted
            if timings.time(target.job, target.ours)]
    heads = ["Job", "This", "against this", "is as fast by", "Floor", "Goal", "Verdict", "Array"]
    if rows and not any(row[-1] for row in rows):
        heads, *rows = (row[:-1] for row in (heads, *rows))
    return table(heads, rows, text_columns=3) if rows else ""


def device_tables(timings: Timings) -> list[str]:
    """The times as measured, with the number of system calls; and then without those."""
    def cell(job: str, name: str) -> str:
        time, calls = timings.time(job, name), timings.variants.get((job, name + CALLS_ALONE))
        return f"{figure(time.median)}{f' ({calls})' if calls else ''}" if time else ""

    names = [name for name in timings.names if not name.endswith(CALLS_ALONE)]
    jobs = [job for job in DEVICE_JOBS if any(cell(job, name) for name in names)]
    rows = [[name, *(cell(job, name) for job in jobs)] for name in names]
    net = timings.less_system_calls()
    one_call = timings.time("take-4", "/dev/urandom" + CALLS_ALONE)
    return [
        caption(timings),
        "As measured, with the number of system calls in brackets:",
        table(["ns a sample", *(JOBS[job].title for job in jobs)],
              (row for row in rows if any(row[1:]))),
        f"A system call that does nothing takes {figure(one_call.median)} ns." if one_call else "",
        "With that taken out for each:",
        times_table(net, ["take-64K", "take-1M", "take-16M"], names),
        times_table(net, KERNEL_JOBS, names),
    ] if jobs else []


def call_row(timings: Timings, target: Target) -> list[str]:
    peer = timings.fastest(target.job, target.peers)
    ratio = timings.ratio(target.job, target.ours, peer)
    times = (timings.time(target.job, name or "") for name in (target.ours, peer))
    return [target.job.partition(": ")[2], peer or "",
            *(figure(time.median) if time else "" for time in times),
            f"{figure(ratio.median)}×" if ratio else "", f"{target.floor:.3g}×",
            verdict(target, ratio) if ratio else "not measured"]


def calls_table(timings: Timings) -> str:
    rows = [call_row(timings, target) for target in call_targets(timings)]
    heads = ["Call", "Peer", "ns today", "Peer's ns", "As fast by", "Floor", "Verdict"]
    return table(heads, rows, text_columns=2) if rows else ""


def marked(ratio: Quartiles | None, floor: float | None) -> str:
    """A ratio below its floor is bold."""
    if not ratio:
        return "not measured"
    bold = "**" if floor and ratio.median < floor else ""
    return f"{bold}{figure(ratio.median)}×{bold}"


def draw_row(timings: Timings, title: str, job: str) -> list[str]:
    floor, goal, samples = next(aim for start, aim in aims.DRAW_TARGETS.items()
                                if title.startswith(start))
    times = [timings.time(job, name) for name in ("today", "numpy", "scipy", "MKL", "randompack")]
    times[1:3] = [times[1] or times[2]]
    peers = ["numpy"] if title.startswith(aims.GOALS_AGAINST_NUMPY) else ["MKL", "randompack"]
    return [f"`{title}`",
            *(figure(time.median / samples) if time else "" for time in times),
            marked(timings.ratio(job, "today", timings.fastest(job, ["numpy", "scipy"])), floor),
            f"{floor:g}×",
            marked(timings.ratio(job, "today", timings.fastest(job, peers)), goal) if goal else "",
            f"{goal:g}×" if goal else ""]


def draws_table(timings: Timings) -> str:
    rows = [draw_row(timings, *each) for each in titles(timings, "draw").items()]
    heads = ["ns a sample", "wallace", "numpy", "MKL", "randompack", "Against numpy", "Floor",
             "Against the goal's peer", "Goal"]
    return table(heads, rows) if rows else ""


def programs_table(timings: Timings) -> str:
    jobs = titles(timings, "program")
    ratios = [timings.ratio(job, "today", "numpy") for job in jobs.values()]
    rows = [[title, *(figure(time.median / 1e6) if (time := timings.time(job, name)) else ""
                      for name in ("today", "numpy")), marked(ratio, aims.NEVER_SLOWER)]
            for (title, job), ratio in zip(jobs.items(), ratios)]
    if ratios and all(ratios):
        mean = statistics.geometric_mean(ratio.median for ratio in ratios if ratio)
        floor, goal = aims.PROGRAMS_MEAN
        rows.append([f"geometric mean, with a floor of {floor}× and a goal of {goal}×", "", "",
                     marked(Quartiles(mean, mean, mean), floor)])
    heads = ["Program", "ms with wallace", "ms with numpy", "As fast by"]
    return table(heads, rows) if rows else ""


def methods_table(timings: Timings) -> str:
    cells: dict[str, dict[str, str]] = {}
    for title, job in titles(timings, "method").items():
        method, _, size = title.partition(", ")
        cells.setdefault(method, {})[size] = marked(timings.ratio(job, "today", "numpy"),
                                                    aims.NEVER_SLOWER)
    sizes = list(dict.fromkeys(size for row in cells.values() for size in row))
    rows = [[f"`{name}`", *(row.get(size, "") for size in sizes)] for name, row in cells.items()]
    return table(["Against numpy", *(f"size {size}" for size in sizes)], rows) if rows else ""


def sections(timings: Timings) -> dict[str, str]:
    """By the names that a page's markers use, without those that this run has nothing for."""
    paper = [name for name in timings.names if name.startswith("paper's")]
    times = backend_tables(timings, [name for name in timings.names if name not in paper])
    parts = {
        "paper": [times_table(timings, PROCESS_JOBS, paper)],
        "times": [caption(timings), *times, variants(timings)] if times else [],
        "devices": device_tables(timings),
        "device_ratios": [ratios_table(timings.less_system_calls(), aims.MODULE_TARGETS)],
        "ratios": [ratios_table(timings, targets(timings) if timings.backends else [])],
        "programs": [programs_table(timings)],
        "draws": [draws_table(timings)],
        "methods": [methods_table(timings)],
        "calls": [calls_table(timings)],
    }
    return {name: text for name, part in parts.items() if (text := "\n\n".join(filter(None, part)))}


def update(page: Path, texts: dict[str, str]) -> None:
    def replace(match: re.Match[str]) -> str:
        if match[1] not in texts:
            return match[0]
        return f"<!-- report: {match[1]} -->\n{texts[match[1]]}\n<!-- end -->"

    text, markers = re.subn(r"<!-- report: (\w+) -->.*?<!-- end -->", replace,
                            page.read_text(encoding="utf-8"), flags=re.DOTALL)
    if not markers:
        sys.exit(f"report.py: {page} has no marker such as <!-- report: times --> <!-- end -->")
    page.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("timings", type=Path)
    parser.add_argument("--page", type=Path, help="also put the tables between this page's markers")
    parser.add_argument("--plot", type=Path, metavar="SVG", help="also plot the normal samples")
    options = parser.parse_args()

    timings = Timings(options.timings)
    texts = sections(timings)
    print(*texts.values(), sep="\n\n")
    if options.page:
        update(options.page, texts)
    if options.plot:
        # Only here, so that the tables need no matplotlib.
        from plot import plot
        plot(timings, options.plot)


if __name__ == "__main__":
    main()
