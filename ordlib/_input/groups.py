"""Read groups of scores to compare, independent or paired, with or without weights."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from .._checks import Array
from .._engine.patterns import Patterns, distinct, even_levels, levels_of, tally
from .cases import complete_cases
from .naming import Named


@dataclass(frozen=True, eq=False)
class Groups(Patterns):
    """Independent groups. A pattern's one code is the place of its score among the `levels`."""

    levels: Array

    def possible(self) -> Array:
        """Every level that any group shows, or an even spread of them if they are many."""
        return even_levels(self.codes[0])[None]


class _Changes(Patterns):
    """Paired data, whose codes say which way each case changed."""

    @property
    def direction(self) -> int:
        """The sign of the first change."""
        changes = self.codes[self.codes != 0]
        return -1 if len(changes) and changes[0] < 0 else 1


@dataclass(frozen=True, eq=False)
class Signs(_Changes):
    """Paired measures. A pattern has a code of +1, 0 or −1 for each two of the `k` measures."""

    k: int

    def possible(self) -> Array:
        """Orders, rising and falling, in which each measure takes each place."""
        rotations = (np.arange(self.k)[:, None] + np.arange(self.k)) % self.k
        signs = np.array([np.sign(a - b) for a, b in combinations(rotations, 2)], dtype=np.int8)
        return np.hstack([signs, -signs])


@dataclass(frozen=True, eq=False)
class Differences(_Changes):
    """Paired differences. A pattern's one code has their sign and the order of their size."""

    def possible(self) -> Array:
        """Differences of each size, in both directions."""
        sizes = even_levels(np.abs(self.codes[0]))
        return np.concatenate([sizes, -sizes])[None]


def read_groups(named: Named, weights: Any, nan_policy: str) -> Groups:
    """Read independent groups, with one sequence of weights for each or None."""
    cases = complete_cases(named, nan_policy, paired=False, weights=weights)
    levels, codes = levels_of(np.concatenate(cases.scores))
    weight = _rescaled(np.concatenate(cases.weights()))
    group = np.repeat(np.arange(len(named)), [len(scores) for scores in cases.scores])
    first, pattern = distinct(group, codes, levels_of(weight)[1])
    counted = codes[None, first], tally(pattern), group[first], weight[first]
    return Groups(*counted, cases.n_missing, levels, contrast=named.contrast, notes=cases.notes)


def read_signs(named: Named, weights: Any, nan_policy: str) -> Signs:
    """Read paired measures, keeping only which of each two is higher in each case."""
    cases = complete_cases(named, nan_policy, paired=True, weights=weights)
    signs = np.array([_subtract(x, y)[0] for x, y in combinations(cases.scores, 2)])
    counted = _paired(signs, _rescaled(cases.weights()[0]))
    return Signs(*counted, cases.n_missing, len(named), contrast=named.contrast, notes=cases.notes)


def read_differences(named: Named, nan_policy: str) -> Differences:
    """Read the differences x − y, tying sizes that differ by rounding error alone."""
    cases = complete_cases(named, nan_policy, paired=True)
    x, y = cases.scores
    require_finite(x=x, y=y)
    sign, size, error = _subtract(x, y)
    moved = np.flatnonzero(sign)
    order = moved[np.argsort(size[moved], kind="stable")]
    # Going up the sizes, the code rises at each gap that rounding error cannot explain.
    is_larger = np.ones(len(order), dtype=bool)
    is_larger[1:] = np.diff(size[order]) > error[order][1:] + error[order][:-1]
    codes = np.zeros(len(sign), dtype=np.int64)
    codes[order] = sign[order] * np.cumsum(is_larger, dtype=np.int64)
    counted = _paired(codes[None], np.ones(len(codes)))
    return Differences(*counted, cases.n_missing, contrast=named.contrast, notes=cases.notes)


def require_finite(**named: Array) -> None:
    """Refuse an infinite score, for a statistic that does arithmetic with the scores."""
    for name, scores in named.items():
        if not np.isfinite(scores).all():
            raise ValueError(
                f"{name} holds an infinite score, and this statistic needs finite ones; "
                "ol.superiority uses only their order."
            )


def _subtract(x: Array, y: Array) -> tuple[Array, Array, Array]:
    """The sign and the size of x − y, and the most by which rounding could have changed it.

    In binary, 0.3 − 0.2 is not 0.8 − 0.7. The error grows with the scores themselves, so the
    tolerance does too, and the answer is the same in any unit. Whole numbers have no error.
    """
    sign = (x > y).astype(np.int8) - (x < y)
    if x.dtype.kind == y.dtype.kind == "i":
        size = np.maximum(x, y).astype(np.uint64) - np.minimum(x, y).astype(np.uint64)
        return sign, size, np.zeros(len(sign))
    x, y = x.astype(np.float64), y.astype(np.float64)
    scale = np.maximum(np.abs(x), np.abs(y))
    is_exact = np.isinf(scale) | ((x == np.floor(x)) & (y == np.floor(y)) & (scale < 2**53))
    error = np.where(is_exact, 0, 4 * np.finfo(np.float64).eps * scale)
    with np.errstate(invalid="ignore", over="ignore"):
        size = np.abs(x - y)
    return sign * (size > error), size, error


def _paired(codes: Array, weight: Array) -> tuple[Array, Array, Array, Array]:
    """Count patterns in the order they first occur, which swapping x and y leaves alone."""
    first, pattern = distinct(*codes, levels_of(weight)[1])
    order = np.argsort(first)
    first, counts = first[order], tally(pattern)[order]
    return codes[:, first], counts, np.zeros_like(counts), weight[first]


def _rescaled(weights: Array) -> Array:
    """Weights in a unit near the largest, so that their products cannot overflow."""
    return np.ldexp(weights, 1 - np.frexp(weights.max())[1])
