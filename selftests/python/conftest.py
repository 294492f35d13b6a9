# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Has pytest print TAP, in which a skipped test is a failure."""

import pytest


def pytest_collectreport(report: pytest.CollectReport) -> None:
    if not report.passed:
        fail(report)


def pytest_runtest_logreport(report: pytest.TestReport) -> None:
    if not report.passed:
        fail(report)
    elif report.when == "call":
        print(f"ok - {report.nodeid}", flush=True)


def fail(report: "pytest.CollectReport | pytest.TestReport") -> None:
    for line in report.longreprtext.splitlines():
        print("#", line)
    print(f"not ok - {report.nodeid}", flush=True)
