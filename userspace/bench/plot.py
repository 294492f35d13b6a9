# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The plot of normal samples in bulk, for the manual."""

import re
from pathlib import Path

import matplotlib
from matplotlib.figure import Figure

from jobs import JOBS
from timings import Timings

PANELS = "f32", "f64"
# These would repeat a bar, or are no generators.
LEFT_OUT = re.compile(r"Kbuild|memset|one value|Python|C\+\+|generic,")
OURS, THEIRS = "#20609c", "#a8b0b8"


def plot(timings: Timings, path: Path) -> None:
    rows = {name: times for name in timings.names if not LEFT_OUT.search(name)
            if len(times := [t for job in PANELS if (t := timings.time(job, name))]) == len(PANELS)}
    names = sorted(rows, key=lambda name: -rows[name][0].median)

    figure = Figure(figsize=(9, 0.25 * len(names) + 1), layout="constrained")
    for panel, axes in enumerate(figure.subplots(1, len(PANELS), sharey=True)):
        times = [rows[name][panel] for name in names]
        bars = axes.barh(names, [1 / t.median for t in times],
                         xerr=[[1 / t.median - 1 / t.high for t in times],
                               [1 / t.low - 1 / t.median for t in times]],
                         color=[OURS if name.startswith("wallace") else THEIRS for name in names])
        axes.bar_label(bars, [f"{t.median:.3g} ns" for t in times], padding=4)
        axes.set_title(JOBS[PANELS[panel]].title)
        axes.margins(x=0.25, y=0.01)
        axes.spines[["top", "right"]].set_visible(False)
    figure.supxlabel(f"Normal samples a nanosecond (median, quartiles), one core of {timings.cpu}",
                     fontsize="medium")
    # Text stays text, and the same timings give the same file.
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": "wallace"}):
        figure.savefig(path, metadata={"Date": None, "Creator": None})
