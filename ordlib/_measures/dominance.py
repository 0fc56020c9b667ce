"""The dominance matrix of k groups or measures, from which A's generalisations are built.

Entry (i, j) is the share of comparisons that group i wins against group j, less the share that it
loses. That is 2A − 1.
"""

from collections.abc import Callable
from itertools import combinations

import numpy as np

from .._checks import Array
from .._engine.patterns import sum_product
from .._engine.ranking import Ranking
from .._input.groups import Groups, Signs


def dominance(data: Groups | Signs) -> Callable[[Array], tuple[Array, Array]]:
    """The dominance matrix and each group's total weight, as a function of counts."""
    return _between_groups(data) if isinstance(data, Groups) else _within_cases(data)


def _between_groups(data: Groups) -> Callable[[Array], tuple[Array, Array]]:
    """Each case of group i nets the weight of group j below it, less the weight above it."""
    (scores,), groups = data.codes, data.groups
    pairs = list(combinations(range(len(groups)), 2))
    rankings = [Ranking(scores[groups[i]], scores[groups[j]]) for i, j in pairs]

    def of_counts(counts: Array) -> tuple[Array, Array]:
        cases = data.weighted(counts)
        sizes = np.array([cases[group].sum(axis=0) for group in groups])
        net = [
            sum_product(cases[groups[i]], ranking.balance(cases[groups[j]])) / (sizes[i] * sizes[j])
            for (i, j), ranking in zip(pairs, rankings, strict=True)
        ]
        return _matrix(np.array(net), len(groups)), sizes

    return of_counts


def _within_cases(data: Signs) -> Callable[[Array], tuple[Array, Array]]:
    """The weighted mean sign of measure i − measure j. Every measure has the same size."""

    def of_counts(counts: Array) -> tuple[Array, Array]:
        cases = data.weighted(counts)
        net = np.einsum("pk,kb->pb", data.codes, cases) / cases.sum(axis=0)
        return _matrix(net, data.k), np.ones((data.k, counts.shape[1]))

    return of_counts


def _matrix(net: Array, k: int) -> Array:
    """Fill the dominance matrix from its entries above the diagonal."""
    upper = np.zeros((k, k, net.shape[1]))
    upper[~np.tri(k, dtype=bool)] = np.clip(net, -1, 1)
    return upper - upper.swapaxes(0, 1)
