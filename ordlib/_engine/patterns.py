"""The form that every statistic works on: distinct patterns of scores, and a count for each.

A statistic is written in two steps. Given the patterns, it does once whatever sorting it needs and
returns a function of counts. That function takes a *batch*: an array with a row for each pattern
and a column for each sample. It returns a value for each column, NaN where there is none. The
estimate is a batch of one; the bootstrap and the jackknife are wider batches.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from .._checks import Array

OfCounts = Callable[[Array], Array]
Statistic = Callable[[Any], OfCounts]


@dataclass(frozen=True)
class ManyPasses:
    """A function of counts that looks up each row so often that a wide batch always pays."""

    of_counts: OfCounts

    def __call__(self, counts: Array) -> Array:
        return self.of_counts(counts)


@dataclass(frozen=True, eq=False)
class Patterns:
    """Cases that a statistic cannot tell apart, counted. There is one entry for each pattern."""

    codes: Array  # whole numbers that describe the patterns, a row for each variable
    counts: Array  # how many cases show the pattern
    group: Array  # the independent sample that it belongs to, in rising order from 0
    weights: Array  # the weight of each one of its cases
    n_missing: int
    contrast: str = field(default="", kw_only=True)  # which of two named groups is the first
    notes: tuple[str, ...] = field(default=(), kw_only=True)  # for a notebook to show
    # Three rows, in the order of the first: a cluster, a pattern in it, and how many cases.
    clusters: Array | None = field(default=None, kw_only=True)
    n_strata: int = field(default=0, kw_only=True)
    n_uncompared: int = field(default=0, kw_only=True)  # cases in strata with only one group

    @property
    def n(self) -> int:
        """The number of cases."""
        return int(self.counts.sum())

    @property
    def n_clusters(self) -> int:
        """The number of clusters, or 0 if the cases are independent."""
        return 0 if self.clusters is None else int(self.clusters[0, -1]) + 1

    @property
    def needs_jackknife(self) -> bool:
        """Whether there are strata or clusters, which resampling the cases would ignore."""
        return bool(self.n_strata or self.n_clusters)

    @property
    def design(self) -> list[str]:
        """What a result should say of how its cases were compared."""
        counted = [
            (self.n_strata, "stratum", "strata"),
            (self.n_uncompared, "in a stratum with one group", "in strata with one group"),
            (self.n_clusters, "cluster", "clusters"),
        ]
        phrases = [f"{n:,} {one if n == 1 else many}" for n, one, many in counted if n]
        return [*phrases, self.contrast] if self.contrast else phrases

    @cached_property
    def is_weighted(self) -> bool:
        """Whether the cases' weights differ."""
        return bool(np.ptp(self.weights) > 0)

    @property
    def groups(self) -> list[slice]:
        """Where the patterns of each independent sample lie."""
        edges = np.searchsorted(self.group, np.arange(self.group[-1] + 2)).tolist()
        return [slice(start, stop) for start, stop in pairwise(edges)]

    @property
    def observed(self) -> Array:
        """The counts as a batch of one."""
        return self.counts[:, None].astype(np.float64)

    @property
    def direction(self) -> int:
        """1 or −1. Where swapping x and y negates the codes, it negates this too."""
        return 1

    @property
    def effective_sizes(self) -> list[float]:
        """Kish's size of each group: the unweighted cases that would be as informative."""
        sizes = []
        for group in self.groups:
            counts, weights = self.counts[group], self.weights[group] / self.weights[group].max()
            sizes.append(float((counts * weights).sum() ** 2 / (counts * weights**2).sum()))
        return sizes

    def weighted(self, counts: Array) -> Array:
        """A batch in which each case counts its weight."""
        return counts * self.weights[:, None] if self.is_weighted else counts

    def possible(self) -> Array:
        """The codes of patterns that span what a new case could show, seen or not."""
        raise NotImplementedError

    def plausibility(self) -> Array:
        """How readily the guard's imaginary case lands in each pattern, from 0 to 1."""
        return np.ones(len(self.counts))

    def with_possible(self, direction: int = 1, *, heavy: bool = False) -> tuple[Self, Array]:
        """Add the possible patterns to every group, with counts of 0 where they are new.

        Also returns each pattern's share of one pseudo-observation spread evenly over them. They
        come in rising order of their codes, or in falling order if `direction` is −1. Its
        weight is the group's mean weight or, if `heavy`, its largest.
        """
        possible, groups = self.possible(), self.groups
        size = possible.shape[1]
        typical = [
            self.weights[g].max() if heavy else np.average(self.weights[g], weights=self.counts[g])
            for g in groups
        ]
        codes = np.hstack([self.codes, np.tile(possible, len(groups))])
        group = np.append(self.group, np.repeat(np.arange(len(groups)), size))
        weights = np.append(self.weights, np.repeat(typical, size))
        first, pattern = distinct(group, *(direction * codes), levels_of(weights)[1])
        seen, added = np.split(pattern, [len(self.counts)])
        counts = np.zeros(len(first), dtype=np.int64)
        counts[seen] = self.counts
        wider = replace(
            self, codes=codes[:, first], counts=counts, group=group[first], weights=weights[first]
        )
        return wider, tally(added, len(first)) / size


def distinct(*variables: Array) -> tuple[Array, Array]:
    """Sort cases into patterns by their whole-number codes on each variable.

    Returns the first case that shows each pattern, and the pattern of each case.
    """
    key, size = np.zeros(len(variables[0]), dtype=np.int64), 1
    for codes in variables:
        low = int(codes.min())
        span = int(codes.max()) - low + 1
        if size * span >= 2**63:
            key, size = levels_of(key)[1], len(key)
        key, size = key * span + (codes - low), size * span
    _, first, pattern = np.unique(key, return_index=True, return_inverse=True)
    return first, pattern


def by_cluster(cluster: Array, pattern: Array) -> Array:
    """Count each cluster's patterns, as `Patterns.clusters` holds them, from those of the cases."""
    cluster = levels_of(cluster)[1]
    first, place = distinct(cluster, pattern)
    return np.array([cluster[first], pattern[first], tally(place)])


def tally(codes: Array, size: int = 0) -> Array:
    """How often each of 0, 1, 2, ... occurs, in 64 bits on every platform."""
    counts = np.bincount(codes.astype(np.intp, copy=False), minlength=size)
    return counts.astype(np.int64, copy=False)


def even_levels(codes: Array, most: int = 12) -> Array:
    """Levels spread evenly over the codes' range: all of them, unless there are more than `most`.

    A variable that never varied gains a level on either side.
    """
    low, high = int(codes.min()), int(codes.max())
    if low == high:
        low, high = low - 1, high + 1
    return np.linspace(low, high, min(high - low + 1, most)).round().astype(np.int64)


def sum_product(*batches: Array) -> Array:
    """Multiply batches together and sum over the patterns."""
    return np.einsum(",".join(["kb"] * len(batches)) + "->b", *batches)


def levels_of(scores: Array) -> tuple[Array, Array]:
    """The distinct scores in rising order, and each case's place among them, from 0."""
    levels, codes = np.unique(scores, return_inverse=True)
    return levels, codes.astype(np.int64, copy=False)
