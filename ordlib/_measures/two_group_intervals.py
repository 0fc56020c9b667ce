"""Intervals for two groups, or two paired measures, that need no resampling.

They are worked out for A. A statistic that runs from `lowest` to 1 is ``lowest + (1 − lowest)·A``,
so the rank-biserial correlation, with a `lowest` of −1, shares them.
"""

import math
from dataclasses import replace
from functools import partial

import numpy as np

from .._engine.basis import Formula
from .._engine.intervals import Interval, NoInterval, wald
from .._engine.numerics import ROUNDING, boundary, z_critical
from .._engine.ranking import Ranking
from .._input.groups import Groups, Signs


def formulas(groups: Groups, lowest: float) -> dict[str, Formula]:
    """The intervals for independent groups. With weights, Newcombe's uses Kish's sizes."""
    sizes = groups.effective_sizes
    return {
        "wald": partial(delong, groups, lowest),
        "newcombe": partial(newcombe, sizes[0], sizes[1], lowest),
        "brunner_munzel": partial(brunner_munzel, groups, lowest),
    }


def paired_formulas(signs: Signs) -> dict[str, Formula]:
    """Bonett and Price's interval, which is not defined for weighted cases."""
    return {} if signs.is_weighted else {"bonett_price": partial(bonett_price, signs)}


def delong(groups: Groups, lowest: float, estimate: float, level: float) -> Interval:
    """The Wald interval, with DeLong's standard error."""
    return wald(estimate, (1 - lowest) * _standard_error(groups), level, lowest)


def brunner_munzel(groups: Groups, lowest: float, estimate: float, level: float) -> Interval:
    """The Wald interval for the log odds of A, turned back into limits for A.

    Brunner and Munzel's (2000) standard error is the same as DeLong's.
    """
    a, standard_error = (estimate - lowest) / (1 - lowest), _standard_error(groups)
    if min(standard_error, a, 1 - a) <= ROUNDING:
        raise NoInterval("its standard error is zero")
    logit, margin = math.log(a / (1 - a)), z_critical(level) * standard_error / (a * (1 - a))
    low, high = (
        lowest + (1 - lowest) / (1 + math.exp(-limit)) for limit in (logit - margin, logit + margin)
    )
    return Interval(low, high, "brunner_munzel", level, (1 - lowest) * standard_error)


def _standard_error(groups: Groups) -> float:
    """A's standard error, from each case's share of wins (DeLong et al. 1988)."""
    (scores,), mass = groups.codes, groups.counts * groups.weights
    variance = 0.0
    for own, other in (groups.groups, groups.groups[::-1]):
        n = int(groups.counts[own].sum())
        if n < 2:
            raise NoInterval("a group of one case has no variance")
        balance = Ranking(scores[own], scores[other]).balance(mass[other, None])[:, 0]
        wins = (1 + balance / mass[other].sum()) / 2
        deviation = wins - np.average(wins, weights=mass[own])
        influence = deviation * groups.weights[own] / mass[own].sum()
        variance += n / (n - 1) * (groups.counts[own] * influence**2).sum()
    return math.sqrt(variance)


def newcombe(n1: float, n2: float, lowest: float, estimate: float, level: float) -> Interval:
    """Every θ within z of its own standard errors of the observed A (Newcombe 2006)."""
    a, z, size = (estimate - lowest) / (1 - lowest), z_critical(level), (n1 + n2) / 2 - 1

    def is_plausible(theta: float) -> bool:
        inflation = 1 + size * (1 - theta) / (2 - theta) + size * theta / (1 + theta)
        return (a - theta) ** 2 <= z**2 * theta * (1 - theta) * inflation / (n1 * n2)

    low, high = (lowest + (1 - lowest) * boundary(is_plausible, a, end) for end in (0, 1))
    return Interval(low, high, "newcombe", level)


def bonett_price(signs: Signs, estimate: float, level: float) -> Interval:
    """The Wald interval for paired A, after adding a win and a loss (Bonett and Price 2012)."""
    (sign,), n = signs.codes, signs.n + 2
    wins, losses = (signs.counts[sign > 0].sum() + 1) / n, (signs.counts[sign < 0].sum() + 1) / n
    standard_error = math.sqrt((wins + losses - (wins - losses) ** 2) / n) / 2
    interval = wald((1 + wins - losses) / 2, standard_error, level, lowest=0)
    return replace(interval, method="bonett_price")
