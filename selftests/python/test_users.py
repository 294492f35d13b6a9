# SPDX-License-Identifier: GPL-2.0 OR MIT
"""The package as it is installed, other people's libraries, the manual and the example."""

import doctest
import importlib.metadata
import os
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from scipy import stats

import wallace
from wallace import Generator

NOBODY = 65534
BLACK_SCHOLES = 7.1281


def test_the_package_is_installed_with_its_types_and_docstrings() -> None:
    package = Path(wallace.__file__).parent
    assert Path(sys.prefix) in package.parents
    assert (package / "py.typed").exists() and (package / "_core.pyi").exists()
    assert importlib.metadata.requires("wallace-rng") == ["numpy>=1.24"]
    for kind in *wallace.Generator.__mro__[:-2], wallace.Wallace:
        assert all(getattr(kind, name).__doc__ for name in vars(kind) if name[0] != "_")
    assert doctest.testmod(wallace) == (0, 3)


def test_it_is_a_numpy_generator() -> None:
    rng = Generator(1)
    assert np.random.default_rng(rng) is rng and wallace.default_rng(rng) is rng
    assert sorted(rng.permutation(99)) == list(range(99))
    assert stats.kstest(rng.gamma(3, size=50_000), stats.gamma(3).cdf).pvalue > 1e-3
    assert stats.kstest(rng.gamma(3.1, size=50_000), stats.gamma(3).cdf).pvalue < 1e-9


def test_scipy_draws_our_normal_samples() -> None:
    expected = Generator(1).standard_normal(6)
    assert_array_equal(stats.norm.rvs(size=6, random_state=Generator(1)), expected)
    pairs = stats.multivariate_normal([0, 0]).rvs(3, random_state=Generator(1))
    assert_array_equal(np.sort(abs(pairs), None), np.sort(abs(expected)))


def test_scipy_can_spawn_from_it() -> None:
    def points(rng: Generator) -> bytes:
        return stats.qmc.Sobol(2, seed=rng).random(4).tobytes()

    rng = Generator(1)
    assert points(rng) == points(Generator(1)) != points(rng) != points(Generator())


@pytest.mark.parametrize("page", ["README.md", "library.md"])
def test_the_manuals_examples_print_their_comments_for_an_ordinary_user(page: str) -> None:
    blocks = re.findall(r"^```python\n(.*?)^```", Path(page).read_text(), re.M | re.S)
    examples = [block for block in blocks if "import wallace" in block]
    user = {} if os.geteuid() else {"user": NOBODY, "group": NOBODY, "extra_groups": []}
    assert examples
    for example in examples:
        done = subprocess.run([sys.executable, "-c", example], env={}, cwd="/", text=True,
                              capture_output=True, **user)
        expected = re.findall(r"^print\(.*\) +# (.*)", example, re.M)
        assert expected and (done.stdout.splitlines(), done.stderr) == (expected, "")


def test_the_dask_example_gives_one_price_on_any_number_of_workers() -> None:
    said = {subprocess.check_output([sys.executable, "option-price-dask.py", *arguments], text=True)
            for arguments in (["1"], ["2", "processes"], ["4"])}
    assert len(said) == 1
    price, error = map(float, said.pop().split("+-"))
    assert abs(price - BLACK_SCHOLES) < 4 * error < 0.05
