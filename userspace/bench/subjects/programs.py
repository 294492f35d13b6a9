# SPDX-License-Identifier: GPL-2.0 OR MIT
"""Ten whole programs, written as numpy's users write them. Only their generator is ever changed."""

import math
from typing import Any

import numpy as np
from numpy.random import Generator

OBSERVED = np.random.default_rng(0).normal(1, 2, 1000)
IMAGE = np.add.outer(np.linspace(0, 150, 256), np.linspace(1, 100, 256))


def asian_option(rng: Generator) -> Any:
    paths, steps, rate, sigma = 2000, 252, 0.03, 0.2
    dt = 1 / steps
    shocks = rng.normal((rate - sigma**2 / 2) * dt, sigma * math.sqrt(dt), (paths, steps))
    prices = 100 * np.exp(np.cumsum(shocks, axis=1))
    return math.exp(-rate) * np.maximum(prices.mean(axis=1) - 100, 0).mean()


def bond_under_cox_ingersoll_ross(rng: Generator) -> Any:
    kappa, theta, sigma, dt = 0.5, 0.04, 0.1, 1 / 12
    decay = math.exp(-kappa * dt)
    scale = sigma**2 * (1 - decay) / (4 * kappa)
    rate, integral = np.full(5000, 0.03), np.zeros(5000)
    for _ in range(60):
        rate = scale * rng.noncentral_chisquare(4 * kappa * theta / sigma**2, rate * decay / scale)
        integral += rate * dt
    return np.exp(-integral).mean()


def metropolis(rng: Generator) -> Any:
    def log_density(x: float) -> float:
        return -(x * x - 1)**2

    x, chain = 0.0, []
    for _ in range(5000):
        proposal = x + rng.normal(0, 0.8)
        if math.log(1 - rng.random()) < log_density(proposal) - log_density(x):
            x = proposal
        chain.append(x)
    return np.var(chain)


def gibbs_sampler(rng: Generator) -> Any:
    """A mean and a variance under Student's t errors, as a mixture of normals."""
    mean: Any = 0.0
    precision, means = 1.0, []
    for _ in range(100):
        squares = (OBSERVED - mean)**2
        weights = rng.gamma(2.5, 2 / (4 + precision * squares))
        precision = rng.gamma(len(OBSERVED) / 2, 2 / (weights @ squares))
        total = weights.sum()
        mean = rng.normal(weights @ OBSERVED / total, 1 / math.sqrt(precision * total))
        means.append(mean)
    return np.mean(means)


def ising_model(rng: Generator) -> Any:
    spins = rng.choice([-1, 1], (128, 128))
    black = np.add.outer(np.arange(128), np.arange(128)) % 2 == 0
    for _ in range(10):
        for colour in black, ~black:
            field = sum(np.roll(spins, step, axis) for step in (-1, 1) for axis in (0, 1))
            flip = colour & (rng.random(spins.shape) < np.exp(-2 * 0.44 * spins * field))
            spins[flip] *= -1
    return spins.mean()


def bootstrap(rng: Generator) -> Any:
    means = [rng.choice(OBSERVED, len(OBSERVED)).mean() for _ in range(300)]
    return np.percentile(means, [2.5, 97.5])


def permutation_test(rng: Generator) -> Any:
    found, extreme = abs(OBSERVED[:500].mean() - OBSERVED[500:].mean()), 0
    for _ in range(300):
        mixed = rng.permutation(OBSERVED)
        extreme += abs(mixed[:500].mean() - mixed[500:].mean()) >= found
    return extreme / 300


def particle_filter(rng: Generator) -> Any:
    count = 5000
    particles = rng.normal(0, 1, count)
    for seen in OBSERVED[:30]:
        particles = 0.9 * particles + rng.normal(0, 1, count)
        weights = np.exp(-(seen - particles)**2 / 8)
        edges = np.cumsum(weights / weights.sum())
        picks = np.searchsorted(edges, (rng.random() + np.arange(count)) / count)
        particles = particles[np.minimum(picks, count - 1)]
    return particles.mean()


def image_noise(rng: Generator) -> Any:
    return np.clip(rng.poisson(IMAGE) + rng.normal(0, 3, IMAGE.shape), 0, 255).astype(np.uint8)


def epidemic(rng: Generator) -> Any:
    healthy, ill = np.full(2000, 9990), np.full(2000, 10)
    for _ in range(60):
        infected = rng.binomial(healthy, 1 - np.exp(-0.4 * ill / 10000))
        healthy, ill = healthy - infected, ill + infected - rng.binomial(ill, 0.15)
    return healthy.mean()


PROGRAMS = {
    "an Asian option's price": asian_option,
    "a bond's price, with Cox-Ingersoll-Ross rates": bond_under_cox_ingersoll_ross,
    "a Metropolis chain, one step at a time": metropolis,
    "a Gibbs sampler": gibbs_sampler,
    "an Ising model": ising_model,
    "a bootstrap": bootstrap,
    "a permutation test": permutation_test,
    "a particle filter": particle_filter,
    "shot noise and read noise in an image": image_noise,
    "a chain-binomial epidemic": epidemic,
}
