"""A and the rank-biserial correlation when cases are compared only within their own stratum."""

import numpy as np

from .._checks import Array
from .._engine.patterns import OfCounts, sum_product
from .._engine.ranking import Ranking
from .._input.groups import Strata


def stratified_a(strata: Strata) -> OfCounts:
    """The mean of the strata's values of A, with van Elteren's weights, n1 × n2 / (n1 + n2 + 1).

    A stratum has n1 × n2 comparisons, so each of them counts 1 / (n1 + n2 + 1).
    """
    (stratum, score), (x, y) = strata.codes, strata.groups
    place = stratum * (score.max() + 1) + score  # by stratum, and by score within that
    by_place = Ranking(place[x], among=place[y])
    by_stratum, among_x = Ranking(stratum[x], among=stratum[y]), Ranking(stratum[x])

    def of_counts(counts: Array) -> Array:
        below, tied = by_place.below_and_tied(counts[y])
        in_earlier_strata, n2 = by_stratum.below_and_tied(counts[y])
        _, n1 = among_x.below_and_tied(counts[x])
        cases = counts[x] / (n1 + n2 + 1)
        wins, ties = sum_product(cases, below - in_earlier_strata), sum_product(cases, tied)
        return np.clip((wins + ties / 2) / sum_product(cases, n2), 0, 1)  # rounding can pass 1

    return of_counts


def stratified_rank_biserial(strata: Strata) -> OfCounts:
    """2A − 1."""
    a = stratified_a(strata)
    return lambda counts: 2 * a(counts) - 1
