"""The studies that can be planned: each draws samples, and tests them or finds their intervals."""

import warnings
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator

from .._checks import Array
from .._engine.effect import Effect, Undefined
from .._engine.intervals import IntervalWarning
from .._engine.numerics import NORMAL, boundary
from .._input.table_doubts import vouched
from .._measures.spearman_r import spearman
from .._measures.superiority_a import superiority
from ._plan_tests import are_significant


@dataclass(frozen=True, eq=False)
class TwoGroups:
    """Two independent groups of n cases each, as a row of shares of the categories for each."""

    table: Array
    alpha: float
    is_null: bool
    unit = "cases in each group"
    span = 1.0  # A runs from 0 to 1

    def significant(self, n: int, batch: int, rng: Generator) -> Array:
        """Whether the Mann–Whitney test is significant, in each of a batch of studies."""
        tables = np.stack([rng.multinomial(n, row, batch) for row in self.table], axis=1)
        return are_significant(tables.astype(np.int64), self.alpha, rng, are_groups=True)

    def width(self, n: int, rng: Generator) -> float:
        """The width of the default interval for A in one sample."""
        scores = np.arange(self.table.shape[1])
        groups = [np.repeat(scores, rng.multinomial(n, row).astype(np.intp)) for row in self.table]
        return _width(superiority(dict(enumerate(groups))), self.alpha, rng)


@dataclass(frozen=True, eq=False)
class TwoVariables:
    """Two variables measured on n cases, as a table of probabilities."""

    table: Array
    alpha: float
    is_null: bool
    unit = "cases"
    span = 2.0  # ρ runs from −1 to 1

    def significant(self, n: int, batch: int, rng: Generator) -> Array:
        """Whether the test of Spearman's r is significant, in each of a batch of studies."""
        tables = rng.multinomial(n, self.table.ravel(), batch).reshape(batch, *self.table.shape)
        return are_significant(tables.astype(np.int64), self.alpha, rng, are_groups=False)

    def width(self, n: int, rng: Generator) -> float:
        """The width of the default interval for ρ in one sample: from −1 to 1 if it has no r."""
        counts = rng.multinomial(n, self.table.ravel()).reshape(self.table.shape)
        try:
            return _width(spearman(vouched(counts)), self.alpha, rng)
        except Undefined:
            return self.span


Design = TwoGroups | TwoVariables


def shifted(shares: Array, a: float) -> Array:
    """The shares of a group that has this A against a group with these shares.

    The shares cut a normal distribution, which is moved along under the same cuts.
    """
    used = shares[shares > 0]
    low, high = used[0] / 2, 1 - used[-1] / 2
    if not low + 1e-9 < a < high - 1e-9:
        raise ValueError(
            f"A = {a:g} is out of reach: ties with the comparison group's lowest and highest "
            f"answers keep A strictly between {low:.4g} and {high:.4g}. Choose a value in that "
            "range, or change the shares."
        )
    cuts = [NORMAL.inv_cdf(below) for below in used.cumsum()[:-1].clip(1e-16, 1 - 1e-16)]
    beaten = shares.cumsum() - shares / 2  # by each answer, with ties counted as half

    def moved(shift: float) -> Array:
        first = np.zeros(len(shares))
        first[shares > 0] = np.diff([0, *(NORMAL.cdf(cut - shift) for cut in cuts), 1])
        return first

    return moved(boundary(lambda shift: bool(moved(shift) @ beaten <= a), -20, 20))


def _width(effect: Effect, alpha: float, rng: Generator) -> float:
    with warnings.catch_warnings(action="ignore", category=IntervalWarning):
        interval = effect.confidence_interval(1 - alpha, rng=rng)
    return interval.high - interval.low
