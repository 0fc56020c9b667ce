"""Kendall's family: S = concordant − discordant pairs, divided by some number of pairs."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.effect import Effect, effect
from .._engine.patterns import ManyPasses, OfCounts, Statistic, sum_product
from .._input.tables import Cells, read_cells
from .pairs import (
    Partners,
    concordance,
    delta_method,
    exact_bound,
    pairs_of,
    untied_at_most,
    untied_on_both,
    untied_on_x,
    untied_on_y,
)
from .rank_tests import KENDALL


@dataclass(frozen=True)
class PairCounts:
    """The n(n − 1)/2 pairs of cases, by kind.

    `tied_x` pairs are tied on x (the rows) only, and `tied_y` pairs on y (the columns) only.
    """

    concordant: int
    discordant: int
    tied_x: int
    tied_y: int
    tied_both: int

    @property
    def s(self) -> int:
        """Kendall's S, concordant minus discordant."""
        return self.concordant - self.discordant

    @property
    def total(self) -> int:
        """The number of pairs."""
        return self.concordant + self.discordant + self.tied_x + self.tied_y + self.tied_both


def pair_counts(x: Any, y: Any = None, *, nan_policy: str = "omit") -> PairCounts:
    """Count the concordant, discordant and tied pairs of cases, exactly.

    A pair is concordant if the case that is higher on x is also higher on y, and discordant if it
    is lower.

    Parameters
    ----------
    x, y : sequences of scores, or one table of counts as `x`
        Scores are paired by position, whatever their pandas index. Without `y`, `x` is always a
        table, never two columns of scores. Its rows and columns run from the lowest level to the
        highest, with no totals.
    nan_policy : {"omit", "raise"}
        Whether a case with a missing score is dropped or refused.

    Returns
    -------
    PairCounts
        The five kinds of pair, with their `total` and `s`.

    References
    ----------
    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148.

    Examples
    --------
    >>> ol.pair_counts([[3, 1], [1, 2]])
    PairCounts(concordant=6, discordant=1, tied_x=5, tied_y=5, tied_both=4)
    """
    cells = read_cells(x, y, nan_policy)
    counts = cells.counts[:, None]  # whole numbers, so that nothing is rounded
    s = concordance(cells).s(counts).item()
    pairs = cells.n * (cells.n - 1) // 2
    differ_x, differ_y, differ_both = (
        sum_product(counts, partners(cells)(counts)).item() // 2
        for partners in (untied_on_x, untied_on_y, untied_on_both)
    )
    return PairCounts(
        concordant=(differ_both + s) // 2,
        discordant=(differ_both - s) // 2,
        tied_x=differ_y - differ_both,
        tied_y=differ_x - differ_both,
        tied_both=pairs - differ_x - differ_y + differ_both,
    )


def tau_a(
    x: Any, y: Any = None, *, weights: Any = None, clusters: Any = None, nan_policy: str = "omit"
) -> Effect:
    """Kendall's tau-a: S as a share of all pairs.

    ``tau_a = S / (n(n − 1)/2)``.

    The data are as for `pair_counts`, and `weights` and `clusters` as for `spearman`.

    Returns
    -------
    Effect
        From −1 to 1, but ties keep it short of either.

    References
    ----------
    Kendall (1938), *Biometrika* 30, 81–93.

    Examples
    --------
    >>> ol.tau_a([[3, 1], [1, 2]])
    tau-a = 0.238 (n = 7)
    """
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    return _coefficient("tau-a", cells, _tau_a)


def _tau_a(cells: Cells) -> OfCounts:
    s_of = concordance(cells).s

    def of_counts(counts: Array) -> Array:
        n = counts.sum(axis=0)
        itself = cells.weighted(counts).sum(axis=0) / n  # 1, unless the cases have weights
        return s_of(counts) / (n * (n - itself) / 2)

    return of_counts


def tau_b(
    x: Any, y: Any = None, *, weights: Any = None, clusters: Any = None, nan_policy: str = "omit"
) -> Effect:
    """Kendall's tau-b: S over the geometric mean of the pairs untied on each variable.

    ``tau_b = S / sqrt((pairs untied on x)(pairs untied on y))``.

    The data are as for `pair_counts`, and `weights` and `clusters` as for `spearman`.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Kendall (1945), *Biometrika* 33, 239–251.

    Examples
    --------
    >>> ol.tau_b([[3, 1], [1, 2]])
    tau-b = 0.417 (n = 7)
    """
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    cells.require_variation("tau-b")
    return _coefficient("tau-b", cells, _tau_b, untied_on_x, untied_on_y)


def _tau_b(cells: Cells) -> OfCounts:
    s_of = concordance(cells).s
    on_x, on_y = pairs_of(untied_on_x, cells), pairs_of(untied_on_y, cells)
    return lambda counts: s_of(counts) / np.sqrt(on_x(counts) * on_y(counts))


def tau_c(
    x: Any,
    y: Any = None,
    *,
    bound: Literal["stuart", "exact"] = "stuart",
    weights: Any = None,
    clusters: Any = None,
    nan_policy: str = "omit",
) -> Effect:
    """Stuart's tau-c: S over a bound on its size.

    ``tau_c = 2mS / (n²(m − 1))``, where m is the smaller of the numbers of non-empty rows and
    columns.

    The data are as for `pair_counts`, and `weights` and `clusters` as for `spearman`.

    Parameters
    ----------
    bound : {"stuart", "exact"}
        "exact" divides a positive S by the largest S that the marginals allow, and a negative S by
        the size of the smallest. In a resample the exact bound follows the resample's marginals,
        whereas Stuart's m stays fixed.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Stuart (1953), *Biometrika* 40, 105–110.

    Berry, Johnston, Zahran and Mielke (2009), *Behavior Research Methods* 41, 1144–1148.

    Examples
    --------
    >>> ol.tau_c([[20, 10], [0, 30]])
    tau-c = 0.667 (n = 60)
    >>> ol.tau_c([[20, 10], [0, 30]], bound="exact")
    tau-c (exact bound) = 1.000 (n = 60)
    """
    _checks.option("bound", bound, ("stuart", "exact"))
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    cells.require_variation("tau-c")
    if bound == "exact":
        if weights is not None or cells.is_weighted or cells.n_clusters:
            raise ValueError("bound='exact' is not supported with weights or clusters.")
        return _coefficient("tau-c (exact bound)", cells, _exact_tau_c, kinked=True, brittle=True)
    return _coefficient("tau-c", cells, _tau_c, untied_at_most)


def _tau_c(cells: Cells) -> OfCounts:
    s_of, m = concordance(cells).s, min(cells.shape)

    def of_counts(counts: Array) -> Array:
        s, n = s_of(counts), counts.sum(axis=0)
        return 2 * m * s / (n**2 * (m - 1))

    return of_counts


def _exact_tau_c(cells: Cells) -> OfCounts:
    s_of, bound_of = concordance(cells).s, exact_bound(cells)

    def of_counts(counts: Array) -> Array:
        s = s_of(counts)
        return s / bound_of(counts, s)

    return of_counts


def gamma(
    x: Any, y: Any = None, *, weights: Any = None, clusters: Any = None, nan_policy: str = "omit"
) -> Effect:
    """Goodman and Kruskal's gamma: S as a share of the pairs with no tie.

    ``gamma = (P − Q) / (P + Q)`` for P concordant and Q discordant pairs.

    The data are as for `pair_counts`, and `weights` and `clusters` as for `spearman`.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Goodman and Kruskal (1954), *Journal of the American Statistical Association* 49, 732–764.

    Examples
    --------
    >>> ol.gamma([[3, 1], [1, 2]])
    gamma = 0.714 (n = 7)
    """
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    cells.require_variation("gamma")
    return _coefficient("gamma", cells, _gamma, untied_on_both, brittle=True)


def _gamma(cells: Cells) -> OfCounts:
    p_minus_q, p_plus_q = concordance(cells).s, pairs_of(untied_on_both, cells)
    return lambda counts: p_minus_q(counts) / p_plus_q(counts)


def somers_d(
    x: Any,
    y: Any = None,
    *,
    dependent: Literal["columns", "rows"] = "columns",
    weights: Any = None,
    clusters: Any = None,
    nan_policy: str = "omit",
) -> Effect:
    """Somers' d: S as a share of the pairs that differ on the predictor.

    ``d = S / (pairs untied on the predictor)``.

    The data are as for `pair_counts`, and `weights` and `clusters` as for `spearman`.

    Parameters
    ----------
    dependent : {"columns", "rows"}
        The outcome. Given scores, x is the rows and y the columns.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Somers (1962), *American Sociological Review* 27, 799–811.

    Examples
    --------
    >>> ol.somers_d([[29, 7, 7], [13, 7, 21]])
    Somers' d = 0.413 (n = 84)
    """
    _checks.option("dependent", dependent, ("columns", "rows"))
    predictor, untied = (0, untied_on_x) if dependent == "columns" else (1, untied_on_y)
    cells = read_cells(x, y, nan_policy, weights=weights, clusters=clusters)
    cells.require_variation("Somers' d", axes=(predictor,))
    return _coefficient("Somers' d", cells, partial(_somers_d, untied), untied)


def _somers_d(untied_on_predictor: Partners, cells: Cells) -> OfCounts:
    s_of, untied = concordance(cells).s, pairs_of(untied_on_predictor, cells)
    return lambda counts: s_of(counts) / untied(counts)


def _coefficient(
    name: str,
    cells: Cells,
    statistic: Statistic,
    *divisor: Partners,
    kinked: bool = False,
    brittle: bool = False,
) -> Effect:
    """A coefficient has a Wald interval if it says which kinds of pair are its `divisor`."""
    formulas = (
        {"wald": partial(delta_method, cells, divisor)} if divisor and not cells.is_weighted else {}
    )
    statistic = partial(_of_weighted_cases, statistic)
    return effect(
        name,
        cells,
        statistic,
        formulas,
        lowest=None if kinked else -1,
        kinked=kinked,
        brittle=brittle,
        wary=kinked,
        tests=KENDALL,
    )


def _of_weighted_cases(statistic: Statistic, cells: Cells) -> OfCounts:
    """Count each case as its weight. With fractional counts a coefficient could pass ±1."""
    of_counts = statistic(cells)
    return ManyPasses(lambda counts: np.clip(of_counts(cells.weighted(counts)), -1, 1))
