"""The rank-biserial correlation, for two groups and for matched pairs."""

from functools import partial
from typing import Any, Literal

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.effect import Effect, effect
from .._engine.patterns import OfCounts, sum_product
from .._engine.ranking import Ranking
from .._input.groups import Differences, Groups, Strata, read_differences, read_two
from .._input.naming import name_two
from . import rank_tests, two_group_intervals
from .strata import stratified_rank_biserial

NO_DIFFERENCES = "x − y is constant at zero; it needs a pair whose scores differ"


def rank_biserial(
    x: Any,
    y: Any = None,
    *,
    paired: bool = False,
    zero_method: Literal["wilcox", "pratt"] = "wilcox",
    strata: Any = None,
    clusters: Any = None,
    nan_policy: str = "omit",
) -> Effect:
    """The rank-biserial correlation, positive if x tends to be the higher.

    For independent groups it is ``(wins − losses) / (n1 × n2)``, which is also Cliff's delta,
    Somers' d and 2A − 1, and it adds A's intervals "wald", "newcombe" and "brunner_munzel". For
    matched pairs it is ``(T+ − T−) / (T+ + T−)``, where T+ and T− sum the ranks of the sizes of the
    positive and the negative differences.

    Parameters
    ----------
    paired : bool
        Rank the differences x − y. Sizes that are equal in decimal are tied. To compare one sample
        with a value, give that value as y.
    zero_method : {"wilcox", "pratt"}
        Whether zero differences are dropped before the ranking or after it. Either way they
        belong to neither sum, and they count in n.
    strata, clusters : optional
        As for `superiority`.
    nan_policy : {"omit", "raise"}
        Whether a case with a missing score, stratum or cluster is dropped or refused.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Glass (1966), *Educational and Psychological Measurement* 26, 623–631.

    Kerby (2014), *Comprehensive Psychology* 3, Article 11.IT.3.1.

    Wuensch (2020), *Nonparametric effect size estimators*.

    Examples
    --------
    >>> ol.rank_biserial([10, 9, 7, 4], [8, 6, 5, 3, 2, 1])
    rank-biserial r = 0.667 (n = 10)
    >>> ol.rank_biserial([0.3, 0.7, 1.5], [0.2, 0.8, 1.0], paired=True)
    matched-pairs rank-biserial r = 0.500 (n = 3)
    """
    _checks.flag("paired", paired)
    _checks.option("zero_method", zero_method, ("wilcox", "pratt"))
    if paired:
        name = "matched-pairs rank-biserial r"
        pairs = read_differences(
            name_two(x, y, paired), nan_policy, strata=strata, clusters=clusters
        )
        statistic, tests = partial(_matched, zero_method), rank_tests.of(pairs, zero_method)
        return effect(
            name, pairs, statistic, lowest=-1, undefined=NO_DIFFERENCES, brittle=True, tests=tests
        )
    if zero_method != "wilcox":
        raise ValueError(
            f"zero_method={zero_method!r} is for matched pairs; add paired=True, or leave it out."
        )
    groups = read_two(name_two(x, y), nan_policy, strata=strata, clusters=clusters)
    if isinstance(groups, Strata):
        return effect("rank-biserial r", groups, stratified_rank_biserial, lowest=-1)
    formulas = two_group_intervals.formulas(groups, lowest=-1)
    return effect(
        "rank-biserial r", groups, _independent, formulas, lowest=-1, tests=rank_tests.of(groups)
    )


def _independent(groups: Groups) -> OfCounts:
    """Each case of x wins against the cases of y below it, and loses to those above it."""
    (scores,), (x, y) = groups.codes, groups.groups
    ranking = Ranking(scores[x], among=scores[y])

    def of_counts(counts: Array) -> Array:
        n1, n2 = counts[x].sum(axis=0), counts[y].sum(axis=0)
        below, tied = ranking.below_and_tied(counts[y])
        wins, ties = sum_product(counts[x], below), sum_product(counts[x], tied)
        losses = n1 * n2 - wins - ties
        return np.clip((wins - losses) / (n1 * n2), -1, 1)  # rounding can pass 1

    return of_counts


def _matched(zero_method: str, pairs: Differences) -> OfCounts:
    (difference,), ranks_of = pairs.codes, ranks_by_size(pairs, zero_method)

    def of_counts(counts: Array) -> Array:
        rank_sums = counts * ranks_of(counts)
        t_plus = rank_sums[difference > 0].sum(axis=0)
        t_minus = rank_sums[difference < 0].sum(axis=0)
        return (t_plus - t_minus) / (t_plus + t_minus)

    return of_counts


def ranks_by_size(pairs: Differences, zero_method: str = "wilcox") -> OfCounts:
    """The midrank of each difference's size. Only Pratt's method lets the zeros take up ranks."""
    (difference,) = pairs.codes
    ranking = Ranking(np.abs(difference))
    is_ranked = (difference != 0) | (zero_method == "pratt")
    return lambda counts: ranking.midranks(np.where(is_ranked[:, None], counts, 0))
