"""The distributions and the root finder that the intervals need.

SciPy has them all, and the tests compare the two, but a browser takes three seconds to load it.
"""

import math
from collections.abc import Callable
from functools import cache, lru_cache
from statistics import NormalDist

import numpy as np

from .._checks import Array

NORMAL = NormalDist()

# Two values of a statistic that are closer than this differ by rounding error alone.
ROUNDING = 1e-12


def z_critical(level: float) -> float:
    """The z with a share `level` of the normal distribution between −z and z."""
    return -NORMAL.inv_cdf((1 - level) / 2)


@lru_cache(maxsize=256)
def t_critical(level: float, df: float) -> float:
    """The t with a share `level` of Student's distribution between −t and t."""
    angle = boundary(lambda a: _t_tail(a, df) >= 1 - level, 0, min(math.pi / 2, 40 / df**0.5))
    return math.sqrt(df) * math.tan(angle)


def t_pvalue(t: float, df: float) -> float:
    """The two-sided p value of t."""
    return _t_tail(math.atan(abs(t) / math.sqrt(df)), df)


def _t_tail(angle: float, df: float) -> float:
    """The chance that atan(|t| / sqrt(df)) passes `angle`. Its density follows cos^(df − 1)."""

    def area(start: float) -> float:
        points, weights = quadrature(start, min(math.pi / 2, start + 12 / math.sqrt(df)))
        return float((weights * np.exp((1 - df) / 2 * np.log1p(np.tan(points) ** 2))).sum())

    return area(angle) / area(0)


def quadrature(start: float, stop: float) -> tuple[Array, Array]:
    """Points and weights whose weighted sum integrates a smooth function (Gauss–Legendre)."""
    points, weights = _legendre()
    half = (stop - start) / 2
    return start + half * (1 + points), half * weights


@cache
def _legendre() -> tuple[Array, Array]:
    return np.polynomial.legendre.leggauss(64)


def boundary(
    holds: Callable[[float], bool], inside: float, outside: float, steps: int = 48
) -> float:
    """The point between `inside` and `outside` where `holds` stops being true, by bisection."""
    for _ in range(steps):
        middle = (inside + outside) / 2
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside
