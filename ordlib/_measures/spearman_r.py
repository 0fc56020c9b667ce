"""Spearman's rank correlation, its t test and its Fisher-z intervals."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.effect import Effect, effect
from .._engine.intervals import Interval, NoInterval
from .._engine.numerics import ROUNDING, t_critical, t_pvalue, z_critical
from .._engine.patterns import OfCounts, Patterns, sum_product
from .._engine.ranking import Ranking
from .._faults import doubt
from .._input.tables import read_cells
from . import rank_tests

# The variance of z = atanh(r) in a sample of n (Ruscio 2008, Eqs. 5 to 7).
_VARIANCES: dict[str, Callable[[float, int], float]] = {
    "fieller": lambda r, n: 1.06 / (n - 3),
    "caruso_cliff": lambda r, n: 1 / (n - 2) + abs(math.atanh(r)) / (6 * n + 4 * math.sqrt(n)),
    "bonett_wright": lambda r, n: (1 + r**2 / 2) / (n - 3),
}


class TTest(NamedTuple):
    """A t statistic, its degrees of freedom and its two-sided p value."""

    statistic: float
    df: int
    pvalue: float


def spearman(
    x: Any, y: Any = None, *, weights: Any = None, clusters: Any = None, nan_policy: str = "omit"
) -> Effect:
    """Spearman's rank correlation: Pearson's correlation of the midranks.

    ``r = sum(uv) / sqrt(sum(u²) sum(v²))``, where u and v are the midranks less their mean. The
    data are as for `pair_counts`. Its intervals include "fieller", "caruso_cliff" and
    "bonett_wright".

    Parameters
    ----------
    weights : sequence, optional
        A sampling weight for each case, which counts in the ranks as well as in the sums. Weights
        do not change n. They rule out the rank test, and the intervals that come from a formula.
    clusters : sequence, optional
        The class, clinic or person that each case belongs to. Cases in a cluster tend to be
        alike, so the interval and the test become the jackknife's.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Spearman (1904), *American Journal of Psychology* 15, 72–101.

    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> ol.spearman([1, 1, 2, 3], [1, 2, 2, 4])
    Spearman's r = 0.833 (n = 4)
    """
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    cells.require_variation("Spearman's r")
    methods = () if cells.is_weighted else _VARIANCES
    formulas = {method: partial(_fisher, method, cells.n) for method in methods}
    return effect(
        "Spearman's r", cells, rank_correlation, formulas, lowest=-1, tests=rank_tests.SPEARMAN
    )


def rank_correlation(cells: Patterns) -> OfCounts:
    """Spearman's r as a function of counts, or of probabilities."""
    x, y = map(Ranking, cells.codes)

    def of_counts(counts: Array) -> Array:
        cases = cells.weighted(counts)
        u, v = x.balance(cases), y.balance(cases)  # twice the centred midranks; the 2s cancel
        uv = sum_product(cases, u, v)
        uu, vv = sum_product(cases, u, u), sum_product(cases, v, v)
        return np.clip(uv / np.sqrt(uu * vv), -1, 1)  # rounding can pass 1

    return of_counts


def spearman_test(x: Any, y: Any = None, *, nan_policy: str = "omit") -> TTest:
    """Test for no association with the large-sample t test of Spearman's r.

    ``t = r / sqrt((1 − r²)/(n − 2))`` on n − 2 degrees of freedom.
    It warns where that is a poor approximation: with fewer than 20 cases, or when so many share one
    score that as little is left to go on. ``spearman(x, y).test()`` then uses permutations.

    Returns
    -------
    TTest
        t, its degrees of freedom and the two-sided p-value.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7. Eq. 2.

    Examples
    --------
    >>> t, df, p = ol.spearman_test([[10, 5, 2], [4, 8, 5], [3, 6, 9]])
    >>> print(f"t({df}) = {t:.2f}, p = {p:.3f}")
    t(50) = 3.20, p = 0.002
    """
    cells = read_cells(x, y, nan_policy)
    cells.require_variation("Spearman's r")
    r, df = float(rank_correlation(cells)(cells.observed)[0]), cells.n - 2
    if df < 1:
        raise ValueError(f"x and y have {cells.n} complete cases; the t test needs at least 3.")
    if rank_tests.is_sparse(cells):
        doubt(
            f"The t test's p may be far out: these {cells.n:,} cases are too few, or too many of "
            "them share one score.",
            "Use ol.spearman(x, y).test(), which finds p by permutation.",
        )
    t = r / math.sqrt((1 - r**2) / df) if abs(r) < 1 else math.copysign(math.inf, r)
    return TTest(t, df, t_pvalue(t, df))


def fisher_interval(
    r: float,
    n: int,
    confidence_level: float = 0.95,
    *,
    method: Literal["fieller", "caruso_cliff", "bonett_wright", "pearson"],
) -> Interval:
    """A Fisher-z interval from a published correlation and sample size.

    ``tanh(atanh(r) ± t × sqrt(V))``, with t on n − 2 degrees of freedom.

    Parameters
    ----------
    method : {"fieller", "caruso_cliff", "bonett_wright", "pearson"}
        The variance V: ``1.06/(n − 3)``, ``1/(n − 2) + abs(atanh(r))/(6n + 4 sqrt(n))`` or
        ``(1 + r²/2)/(n − 3)`` for Spearman's r. "pearson" is the interval for Pearson's r, with
        ``1/(n − 3)`` and the normal quantile in place of t.

    Returns
    -------
    Interval
        The limits for the correlation in the population.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7. Eqs. 3 to 7.

    Examples
    --------
    >>> ol.fisher_interval(0.5, 50, method="pearson")
    95% CI [0.257, 0.683] (pearson)
    """
    _checks.option("method", method, (*_VARIANCES, "pearson"))
    r, n = _checks.number("r", r, -1, 1, ends=False), _checks.whole("n", n, 4)
    return _fisher(method, n, r, _checks.level(confidence_level))


def _fisher(method: str, n: int, r: float, level: float) -> Interval:
    if n < 4 or abs(r) > 1 - ROUNDING:
        raise NoInterval("Fisher's z needs at least 4 cases and a correlation short of ±1")
    if method == "pearson":
        margin = z_critical(level) / math.sqrt(n - 3)
    else:
        margin = t_critical(level, n - 2) * math.sqrt(_VARIANCES[method](r, n))
    z = math.atanh(r)
    return Interval(math.tanh(z - margin), math.tanh(z + margin), method, level)
