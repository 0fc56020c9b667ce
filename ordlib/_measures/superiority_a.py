"""The probability of superiority A, for two independent groups and for paired scores."""

from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.effect import Effect, effect
from .._engine.patterns import OfCounts, sum_product
from .._engine.ranking import Ranking
from .._input.groups import Groups, Signs, Strata, read_signs, read_two
from .._input.naming import name_two
from . import rank_tests, two_group_intervals
from .strata import stratified_a


def superiority(
    x: Any,
    y: Any = None,
    *,
    paired: bool = False,
    weights: Any = None,
    strata: Any = None,
    clusters: Any = None,
    nan_policy: str = "omit",
) -> Effect:
    """The probability of superiority: the chance that a score from x beats one from y.

    ``A = (wins + ties/2) / comparisons``. Independent groups compare every x with every y, and
    add the intervals "wald" (DeLong's), "newcombe" and "brunner_munzel" (on the logit scale).
    Pairs without weights add "bonett_price".

    Parameters
    ----------
    x, y : sequences of scores
        A is above 0.5 if x tends to be the higher. Without y, x holds both groups, as `split`
        gives them. Every statistic for two groups takes them in either way.
    paired : bool
        Compare x with y within each case only. Then y can be a single value, such as the middle
        of the scale.
    weights : optional
        Sampling weights: one sequence for each group, or one for all cases when paired. A
        comparison counts the product of its cases' weights. Weights do not change n.
    strata : optional
        Each case's sex, centre or baseline score, say, given as weights are. Cases are compared
        only within a stratum, and A is the mean of the strata's values, each weighted by
        ``n1 × n2 / (n1 + n2 + 1)`` (van Elteren's weights). The interval and the test become the
        jackknife's. Not for paired or weighted cases.
    clusters : optional
        The class, clinic or person that each case belongs to, given as weights are. Cases in a
        cluster tend to be alike, so the interval and the test become the jackknife's. A name
        means the same cluster in both groups.
    nan_policy : {"omit", "raise"}
        Whether a case with a missing score, weight, stratum or cluster is dropped or refused.

    Returns
    -------
    Effect
        From 0 to 1, with 0.5 for no tendency either way.

    References
    ----------
    Ruscio and Gera (2013), *Multivariate Behavioral Research* 48, 208–219. Eqs. 1 and 2.

    Examples
    --------
    >>> ol.superiority([2, 3, 4], [1, 2, 3])
    A = 0.778 (n = 6)
    >>> ol.superiority([2, 3, 4, 5], [2, 1, 1, 1], paired=True)
    paired A = 0.875 (n = 4)
    """
    _checks.flag("paired", paired)
    named = name_two(x, y, paired)
    companions = {"weights": weights, "strata": strata, "clusters": clusters}
    if paired:
        signs = read_signs(named, nan_policy, **companions)
        formulas, tests = two_group_intervals.paired_formulas(signs), rank_tests.of(signs)
        return effect(
            "paired A", signs, _paired_a, formulas, lowest=0, brittle=True, wary=True, tests=tests
        )
    groups = read_two(named, nan_policy, **companions)
    if isinstance(groups, Strata):
        return effect("A", groups, stratified_a, lowest=0)
    formulas = two_group_intervals.formulas(groups, lowest=0)
    return effect("A", groups, _a, formulas, lowest=0, tests=rank_tests.of(groups))


def _a(groups: Groups) -> OfCounts:
    """Each case of x wins against the cases of y that lie below it."""
    (scores,), (x, y) = groups.codes, groups.groups
    ranking = Ranking(scores[x], among=scores[y])

    def of_counts(counts: Array) -> Array:
        cases = groups.weighted(counts)
        below, tied = ranking.below_and_tied(cases[y])
        wins, ties = sum_product(cases[x], below), sum_product(cases[x], tied)
        comparisons = cases[x].sum(axis=0) * cases[y].sum(axis=0)
        return np.clip((wins + ties / 2) / comparisons, 0, 1)  # rounding can pass 1

    return of_counts


def _paired_a(signs: Signs) -> OfCounts:
    """Each case is one comparison, which x wins if the sign of x − y is positive."""
    (sign,) = signs.codes

    def of_counts(counts: Array) -> Array:
        cases = signs.weighted(counts)
        wins, ties = cases[sign > 0].sum(axis=0), cases[sign == 0].sum(axis=0)
        return np.clip((wins + ties / 2) / cases.sum(axis=0), 0, 1)

    return of_counts
