#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Prices a European call by Monte Carlo, to the same bit on any number of Dask workers.

Usage: option-price-dask.py [WORKERS [threads|processes]]

The jobs have the generators, not the workers, and their results are added in the jobs' order.
"""

import math
import sys

import dask
import numpy as np

import wallace

SEED, JOBS, PATHS_A_JOB = 42, 16, 250_000
SPOT, STRIKE, RATE, VOLATILITY, YEARS = 100, 105, 0.03, 0.2, 1


def mean_payoff(rng: wallace.Generator) -> float:
    drift, spread = (RATE - VOLATILITY**2 / 2) * YEARS, VOLATILITY * math.sqrt(YEARS)
    prices = SPOT * rng.lognormal(drift, spread, PATHS_A_JOB)
    return float(np.maximum(prices - STRIKE, 0).mean())


def main(workers: str = "4", scheduler: str = "threads") -> None:
    generators = wallace.default_rng(SEED, version=3).spawn(JOBS)
    jobs = [dask.delayed(mean_payoff)(rng) for rng in generators]
    payoffs = dask.compute(*jobs, scheduler=scheduler, num_workers=int(workers))
    prices = math.exp(-RATE * YEARS) * np.array(payoffs)
    print(f"{prices.mean():.17g} +- {prices.std(ddof=1) / math.sqrt(JOBS):.4f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
