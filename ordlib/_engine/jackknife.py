"""The jackknife interval and its test, which leave out one cluster at a time.

Without clusters, each case is a cluster of its own. docs/strata-and-clusters.md has the rules.
"""

import math
from typing import NamedTuple

import numpy as np

from .intervals import Interval
from .numerics import ROUNDING, t_critical, t_pvalue
from .patterns import Patterns, Statistic
from .resampling import without_each_case, without_each_cluster
from .significance import RankTest

_FEW_CLUSTERS, _FEW_IN_A_GROUP = 10, 4


class Spread(NamedTuple):
    """The jackknife's standard error, and its degrees of freedom."""

    standard_error: float
    df: float


def spread(patterns: Patterns, statistic: Statistic) -> Spread:
    """``SE² = (G − 1)/G × sum((value without a cluster − mean of those values)²)``, for G clusters.

    The standard error is infinite if some cluster leaves no estimate behind.
    """
    of_counts = statistic(patterns)
    if patterns.clusters is None:
        values, repeats = without_each_case(patterns, of_counts)
    else:
        values = without_each_cluster(patterns, of_counts)
        repeats = np.ones(len(values))
    if np.isnan(values).any():
        return Spread(math.inf, 0)
    g, squares = repeats.sum(), (values - np.average(values, weights=repeats)) ** 2
    total = (repeats * squares).sum()
    if total <= ROUNDING**2:
        return Spread(0, 0)
    # A variance that comes mostly from a few clusters is itself uncertain, however many there are.
    effective = total**2 / (repeats * squares**2).sum()
    return Spread(math.sqrt((g - 1) / g * total), float(min(g - 1, 1.5 * effective)))


def interval(
    patterns: Patterns, statistic: Statistic, lowest: float, estimate: float, level: float
) -> Interval:
    """A t interval on Fisher's z scale, for a statistic that runs from `lowest` to 1.

    For A, whose `lowest` is 0, that is the same as the logit scale.
    """
    error, df = spread(patterns, statistic)
    r, reason = _as_correlation(estimate, lowest), None
    if math.isinf(error):
        low, high, reason = -1.0, 1.0, "The estimate rests on a single case or cluster."
    elif error == 0 or abs(r) > 1 - ROUNDING:
        # So large a share of quite different clusters could all have been missed.
        missed = 1 - ((1 - level) / 2) ** (1 / _independent_comparisons(patterns))
        low, high = r * (1 - missed) - missed, r * (1 - missed) + missed
        reason = "The jackknife found no variation, so the limits allow for unseen cases instead."
    else:
        margin = t_critical(level, df) * _error_of_z(error, r, lowest)
        low, high = math.tanh(math.atanh(r) - margin), math.tanh(math.atanh(r) + margin)
    low, high = (lowest + (1 - lowest) * (limit + 1) / 2 for limit in (low, high))
    return Interval(low, high, "jackknife", level, error, reason=reason)


def test(
    statistic: Statistic,
    lowest: float,
    estimate: float,
    patterns: Patterns,
    rng: np.random.Generator,
) -> RankTest:
    """The test that rejects the middle of the range exactly when `interval` leaves it out."""
    error, df = spread(patterns, statistic)
    r = _as_correlation(estimate, lowest)
    name, null = "Jackknife test", f"The effect in the population is {(lowest + 1) / 2:g}."
    if math.isinf(error):
        return RankTest(name, "t", 0.0, None, 1.0, null, "no standard error")
    if error == 0 or abs(r) > 1 - ROUNDING:
        p = min(2 * (1 + abs(r)) ** -_independent_comparisons(patterns), 1)
        t = math.copysign(math.inf, r) if abs(r) > ROUNDING else 0.0
        return RankTest(name, "t", t, None, p, null, "binomial bound")
    t = math.atanh(r) / _error_of_z(error, r, lowest)
    return RankTest(name, "t", t, df, t_pvalue(t, df), null, "t approximation")


def caution(patterns: Patterns) -> str | None:
    """A warning, if the clusters are too few."""
    if patterns.clusters is None:
        return None
    if patterns.n_clusters < _FEW_CLUSTERS:
        few, advice = f"only {patterns.n_clusters} clusters", f"{_FEW_CLUSTERS} or more"
    elif (fewest := min(_clusters_in_each_group(patterns))) < _FEW_IN_A_GROUP:
        few, advice = f"a group in only {fewest} of the clusters", f"{_FEW_IN_A_GROUP} or more"
    else:
        return None
    return f"With {few}, the jackknife may be too sure of itself; it needs {advice}."


def _as_correlation(value: float, lowest: float) -> float:
    """A value moved to the range from −1 to 1."""
    return 2 * (value - lowest) / (1 - lowest) - 1


def _error_of_z(error: float, r: float, lowest: float) -> float:
    """The standard error of atanh(r), by the delta method."""
    return error * 2 / (1 - lowest) / (1 - r**2)


def _independent_comparisons(patterns: Patterns) -> float:
    """How many comparisons the cases can make with no case or cluster in two of them."""
    return min([*patterns.effective_sizes, *_clusters_in_each_group(patterns)])


def _clusters_in_each_group(patterns: Patterns) -> list[int]:
    if patterns.clusters is None:
        return []
    cluster, pattern, _ = patterns.clusters
    group = patterns.group[pattern]
    return [len(np.unique(cluster[group == i])) for i in range(len(patterns.groups))]
