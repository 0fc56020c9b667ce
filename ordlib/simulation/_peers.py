"""SciPy's BCa interval for Spearman's r or for A, as a user of SciPy would compute it."""

import math
import warnings
from typing import Any

import numpy as np

from .._checks import Array
from .._engine.basis import Basis, Request
from .._engine.intervals import Interval, NoInterval


def scipy_bca(basis: Basis, request: Request) -> Interval:
    """The interval for one table's Spearman's r, or for two unweighted groups' A."""
    from scipy import stats  # slow to load, and needed nowhere else

    def spearman(x: Array, y: Array, axis: int) -> Any:
        # SciPy counts the resamples that equal the estimate, so the last bit matters. These sums
        # are exact, where those of `pearsonr` are rounded differently on each processor.
        middle = (x.shape[axis] + 1) / 2
        u, v = (stats.rankdata(scores, axis=axis) - middle for scores in (x, y))
        return (u * v).sum(axis) / np.sqrt((u * u).sum(axis) * (v * v).sum(axis))

    def superiority(x: Array, y: Array, axis: int) -> Any:
        u = stats.mannwhitneyu(x, y, axis=axis, method="asymptotic").statistic
        return u / (x.shape[axis] * y.shape[axis])

    assert basis.data is not None
    patterns, _ = basis.data
    counts = patterns.counts.astype(np.intp)
    cases = [row for g in patterns.groups for row in patterns.codes[:, g].repeat(counts[g], axis=1)]
    paired = len(patterns.groups) == 1
    with warnings.catch_warnings(action="ignore"):
        low, high = stats.bootstrap(
            cases,
            spearman if paired else superiority,
            paired=paired,
            vectorized=True,
            n_resamples=request.n_resamples,
            confidence_level=request.level,
            random_state=request.rng,
        ).confidence_interval
    if math.isnan(low) or math.isnan(high):
        raise NoInterval("SciPy gives NaN")
    return Interval(float(low), float(high), "scipy_bca", request.level)
