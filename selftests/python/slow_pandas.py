# SPDX-License-Identifier: GPL-2.0 OR MIT
"""pandas takes long to install, so only `run all` collects this file."""

import pandas as pd

from wallace import Generator


def test_pandas_samples_with_it() -> None:
    rng, rows = Generator(1), pd.Series(range(1000))
    expected = Generator(1).choice(1000, 9, replace=False)
    assert list(rows.sample(9, random_state=rng)) == list(expected)
    assert rng.tell("uniform")
