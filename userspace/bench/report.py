#!/usr/bin/python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""usage: report.py TIMINGS [PLOT.svg]

Turns the benchmark's timings into Markdown tables and ratios, and a plot.
"""

import statistics
import sys
from collections.abc import Iterator

# By group and subject: the time of each turn, and the three quartiles of those.
Turns = dict[str, dict[str, list[float]]]
Quartiles = dict[str, dict[str, list[float]]]

TITLES = {"f32": "Normal float32", "f64": "Normal float64", "words": "Uniform words",
          "devices": "The module", "seeks": "After the longest seek"}
GEN = "wallace gen >/dev/null"
SPANS = "wallace, spans read value by value"


def rounded(ns: float) -> str:
    return f"{ns:.3g}" if ns < 999 else f"{float(f'{ns:.3g}'):,.0f}"


def table(timings: Quartiles, groups: list[str]) -> None:
    print("\n| ns a sample: median (quartiles) |", " | ".join(TITLES[g] for g in groups), "|")
    print("|---|" + "---:|" * len(groups))
    for name in dict.fromkeys(name for group in groups for name in timings[group]):
        cells = [timings[group].get(name) for group in groups]
        print(f"| {name} |", " | ".join("{1} ({0}–{2})".format(*map(rounded, c)) if c else ""
                                        for c in cells), "|")


def comparisons(timings: Quartiles) -> Iterator[tuple[str, str, str]]:
    """Yields a group, one of our subjects, and what it is measured against."""
    for group in "f32", "f64", "words":
        subjects = timings.get(group, {})
        ours = next(iter(subjects), "")
        mkl = min((name for name in subjects if name.startswith("MKL")),
                  key=lambda name: subjects[name][1], default="")
        for name in ours, GEN:
            for peer in "yardstick", mkl, "/dev/urandom", "OpenSSL ChaCha20":
                yield group, name, peer
        yield group, "wallace, 2 rounds", mkl
        for backend in "wallace avx2", "wallace generic":
            yield group, backend, "GSL ziggurat"
        for name in subjects:
            yield group, name + ", Kbuild objects", name
    yield "devices", "ring", "/dev/wallace_normal, reads of 65536 bytes"
    yield "devices", "ring", "in the process"
    yield "devices", "ring, all CPUs", "ring"
    yield "devices", "in the process, all CPUs", "in the process"
    for path in "/dev/wallace_normal", "/dev/urandom":
        yield "devices", f"{path}, all CPUs", f"{path}, reads of 65536 bytes"


def ratios(timings: Quartiles, turns: Turns) -> None:
    """Turn by turn, since the machine's speed changes more than the ratios do."""
    print("\n| | This | against this | is as fast by |\n|---|---|---|---:|")
    for group, ours, peer in comparisons(timings):
        subjects = turns.get(group, {})
        if ours in subjects and peer in subjects:
            low, median, high = statistics.quantiles(
                theirs / mine for mine, theirs in zip(subjects[ours], subjects[peer]))
            print(f"| {TITLES[group]} | {ours} | {peer} | {median:.2f}× ({low:.2f}–{high:.2f}) |")


def plot(timings: Quartiles, how: str, path: str) -> None:
    import matplotlib
    matplotlib.use("svg")
    matplotlib.rcParams["svg.fonttype"] = "none"
    from matplotlib import pyplot

    shown = sorted(((name, t) for name, t in timings["f32"].items()
                    if "Kbuild" not in name and name not in (GEN, SPANS, "memset")),
                   key=lambda item: -item[1][1])
    figure, axes = pyplot.subplots(figsize=(8, 0.27 * len(shown) + 1), layout="constrained")
    bars = axes.barh([name for name, _ in shown], [1 / t[1] for _, t in shown],
                     xerr=[[1 / t[1] - 1 / t[2] for _, t in shown],
                           [1 / t[0] - 1 / t[1] for _, t in shown]],
                     color=["#20609c" if name.startswith("wallace") else "#a8b0b8"
                            for name, _ in shown])
    axes.bar_label(bars, [f"{t[1]:.3g} ns" for _, t in shown], padding=4)
    axes.set_xlabel(f"Normal float32 samples a nanosecond on one core, {how} (median, quartiles)")
    axes.margins(x=0.13, y=0.01)
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, metadata={"Date": None, "Creator": None})


def main() -> None:
    timings: Quartiles = {}
    turns: Turns = {}
    with open(sys.argv[1], encoding="ascii") as lines:
        how = next(lines).strip()
        for line in lines:
            group, name, *times = line.split("\t")
            turns.setdefault(group, {})[name] = [float(time) for time in times]
            timings.setdefault(group, {})[name] = statistics.quantiles(turns[group][name])

    print(f"All figures are {how}, from one run.")
    for groups in ["f32", "f64"], ["words"], ["seeks"], ["devices"]:
        if groups[0] in timings:
            table(timings, groups)
    ratios(timings, turns)
    if len(sys.argv) > 2:
        plot(timings, how, sys.argv[2])


if __name__ == "__main__":
    main()
