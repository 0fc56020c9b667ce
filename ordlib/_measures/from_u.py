"""Recover an effect size from what a paper printed: U, a rank sum or mean ranks."""

from functools import partial

from .. import _checks
from .._engine.basis import Basis
from .._engine.effect import Effect
from .two_group_intervals import newcombe


def superiority_from_u(u: float, n1: int, n2: int) -> Effect:
    """The probability of superiority from Mann and Whitney's U, with Newcombe's interval.

    ``A = U / (n1 × n2)``.

    Parameters
    ----------
    u : float
        The comparisons that the *first* group wins, ties counting half, as SciPy reports it. SPSS
        prints the smaller of the two groups' U: if the first group has the higher mean rank, pass
        ``n1 * n2 - U``.
    n1, n2 : int
        The sizes of the first and the second group.

    Returns
    -------
    Effect
        From 0 to 1.

    References
    ----------
    Newcombe (2006), *Statistics in Medicine* 25, 559–573.

    Wuensch (2020), *Nonparametric effect size estimators*.

    Examples
    --------
    >>> ol.superiority_from_u(20, 4, 6)
    A = 0.833 (n = 10)
    """
    return _from_u("A", 0, u, n1, n2)


def rank_biserial_from_u(u: float, n1: int, n2: int) -> Effect:
    """The rank-biserial correlation from the first group's U, with Newcombe's interval.

    ``r = 2U / (n1 × n2) − 1``. The arguments are as for `superiority_from_u`. Wuensch's U is the
    second group's, so his formula has the opposite sign.

    Returns
    -------
    Effect
        From −1 to 1.

    References
    ----------
    Wuensch (2020), *Nonparametric effect size estimators*.

    Examples
    --------
    >>> ol.rank_biserial_from_u(20, 4, 6)
    rank-biserial r = 0.667 (n = 10)
    """
    return _from_u("rank-biserial r", -1, u, n1, n2)


def u_from_rank_sum(w: float, n1: int, n2: int) -> float:
    """The first group's U from the first group's rank sum W.

    ``U = W − n1(n1 + 1)/2``, whichever group is the smaller. Midranks already count ties as half.

    Returns
    -------
    float
        U, from 0 to n1 × n2.

    References
    ----------
    Mann and Whitney (1947), *Annals of Mathematical Statistics* 18, 50–60.

    Examples
    --------
    >>> ol.u_from_rank_sum(25, 6, 4)
    4.0
    """
    n1, n2 = _sizes(n1, n2)
    least = n1 * (n1 + 1) / 2
    return _checks.number("w", w, least, least + n1 * n2) - least


def u_from_mean_ranks(mean1: float, mean2: float, n1: int, n2: int) -> float:
    """The first group's U from the two mean ranks, as precisely as they were printed.

    ``U = n1 × n2 × (1/2 + (mean1 − mean2) / (n1 + n2))``.

    Returns
    -------
    float
        U, from 0 to n1 × n2.

    References
    ----------
    Wuensch (2020), *Nonparametric effect size estimators*.

    Examples
    --------
    >>> round(ol.u_from_mean_ranks(7.50, 4.17, 4, 6), 1)
    20.0
    """
    n1, n2 = _sizes(n1, n2)
    n = n1 + n2
    mean1 = _checks.number("mean1", mean1, (n1 + 1) / 2, n2 + (n1 + 1) / 2)
    mean2 = _checks.number("mean2", mean2, (n2 + 1) / 2, n1 + (n2 + 1) / 2)
    overall = (n1 * mean1 + n2 * mean2) / n
    if abs(overall - (n + 1) / 2) > 0.5:  # more than rounding to whole numbers can explain
        raise ValueError(
            f"mean1={mean1:g} and mean2={mean2:g} average {overall:g} over the cases, but {n:,} "
            f"ranks average {(n + 1) / 2:g}; check that n1 and n2 are not swapped."
        )
    return n1 * n2 * (1 / 2 + (mean1 - mean2) / n)


def _from_u(name: str, lowest: float, u: float, n1: int, n2: int) -> Effect:
    n1, n2 = _sizes(n1, n2)
    a = _checks.number("u", u, 0, n1 * n2) / (n1 * n2)
    formulas = {"newcombe": partial(newcombe, n1, n2, lowest)}
    estimate = lowest + (1 - lowest) * a
    return Effect(name, estimate, n1 + n2, 0, Basis(estimate, None, formulas))


def _sizes(n1: int, n2: int) -> tuple[int, int]:
    return _checks.whole("n1", n1, 1), _checks.whole("n2", n2, 1)
