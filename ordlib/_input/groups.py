"""Read groups of scores to compare, independent or paired, with or without weights."""

from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np

from .._checks import Array
from .._engine.effect import Undefined
from .._engine.patterns import Patterns, even_levels, levels_of
from .cases import Cases, complete_cases
from .naming import Named


@dataclass(frozen=True, eq=False)
class Groups(Patterns):
    """Independent groups. A pattern's one code is the place of its score among the `levels`."""

    levels: Array

    def possible(self) -> Array:
        """Every level that any group shows, or an even spread of them if they are many."""
        return even_levels(self.codes[0])[None]


class Strata(Patterns):
    """Two groups, compared within strata. A pattern's codes are its stratum and its score."""

    @property
    def effective_sizes(self) -> list[float]:
        """In each stratum, only as many cases as the smaller group has."""
        sizes = np.zeros((2, self.n_strata))
        np.add.at(sizes, (self.group, self.codes[0]), self.counts)
        return [float(sizes.min(axis=0).sum())] * 2


class _Changes(Patterns):
    """Paired data, in order of their first cases, which swapping x and y leaves alone."""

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


def read_groups(named: Named, nan_policy: str, **companions: Any) -> Groups:
    """Read independent groups, with the companions that the statistic supports."""
    return _groups(complete_cases(named, nan_policy, paired=False, **companions))


def read_two(named: Named, nan_policy: str, **companions: Any) -> Groups | Strata:
    """The same for two groups, which may lie in strata."""
    cases = complete_cases(named, nan_policy, paired=False, **companions)
    return _strata(cases) if "strata" in cases.companions else _groups(cases)


def _groups(cases: Cases) -> Groups:
    levels, codes = levels_of(np.concatenate(cases.scores))
    return cases.counted(Groups, codes[None], levels=levels)


def _strata(cases: Cases) -> Strata:
    if "weights" in cases.companions:
        raise ValueError(
            "strata together with weights are not supported; leave one out. Several columns "
            "that were split together are strata too."
        )
    group, stratum = cases.group(), cases.numbered("strata")
    shared = np.intersect1d(stratum[group == 0], stratum[group == 1])
    if not len(shared):
        raise Undefined("No stratum holds both groups, so there is nothing to compare.")
    kept = np.isin(stratum, shared)
    codes = np.array([levels_of(x[kept])[1] for x in (stratum, np.concatenate(cases.scores))])
    return cases.counted(Strata, codes, kept, n_strata=len(shared), n_uncompared=int((~kept).sum()))


def read_signs(named: Named, nan_policy: str, **companions: Any) -> Signs:
    """Read paired measures, keeping only which of each two is higher in each case."""
    cases = _paired_cases(named, nan_policy, companions)
    signs = np.array([_subtract(x, y)[0] for x, y in combinations(cases.scores, 2)])
    return cases.counted(Signs, signs, by_first_case=True, k=len(named))


def read_differences(named: Named, nan_policy: str, **companions: Any) -> Differences:
    """Read the differences x − y, tying sizes that differ by rounding error alone."""
    cases = _paired_cases(named, nan_policy, companions)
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
    return cases.counted(Differences, codes[None], by_first_case=True)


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


def _paired_cases(named: Named, nan_policy: str, companions: dict[str, Any]) -> Cases:
    cases = complete_cases(named, nan_policy, paired=True, **companions)
    if "strata" in cases.companions:
        raise ValueError(
            "strata are not supported with paired=True, where a case is compared only with "
            "itself; leave them out."
        )
    return cases
