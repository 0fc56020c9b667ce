"""A confidence interval, and the rules that read one from resampled values or a standard error."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .._checks import Array
from .numerics import NORMAL, ROUNDING, z_critical


class IntervalWarning(UserWarning):
    """The interval that was asked for does not exist for these data, or is known to fail."""

    cause = ""  # the reason alone, as a clause


class NoInterval(ValueError):
    """Raised, with the reason, by a method that has no interval for the data."""


@dataclass(frozen=True, eq=False, repr=False)
class Interval:
    """A confidence interval. It unpacks, indexes and formats as the pair ``(low, high)``.

    ``0.5 in interval`` asks whether that value lies between the limits.

    Attributes
    ----------
    low, high : float
        The limits. Both are NaN, after a warning, if a named method has no interval for the data.
    method : str
        The method that was really used. A "widened" interval keeps the four attributes below from
        the interval that it widens.
    confidence_level : float
        The nominal coverage.
    standard_error : float or None
        The standard deviation of the resampled values, or the Wald method's standard error.
    bootstrap_distribution : numpy.ndarray or None
        The resampled values, in the order drawn.
    bias_correction, acceleration : float or None
        BCa's z0 and a.
    reason : str or None
        Why the default did not give plain BCa, in a sentence. None if it did.

    Examples
    --------
    >>> interval = ol.gamma([[29, 7, 7], [13, 7, 21]]).confidence_interval(method="wald")
    >>> interval
    95% CI [0.364, 0.859] (wald)
    >>> f"{interval:.2f}", 0 in interval
    ('[0.36, 0.86]', False)
    """

    low: float
    high: float
    method: str
    confidence_level: float
    standard_error: float | None = None
    bootstrap_distribution: Array | None = None
    bias_correction: float | None = None
    acceleration: float | None = None
    reason: str | None = None

    def __iter__(self) -> Iterator[float]:
        return iter((self.low, self.high))

    def __len__(self) -> int:
        return 2

    def __getitem__(self, place: Any) -> Any:
        return (self.low, self.high)[place]

    def __contains__(self, value: Any) -> bool:
        return bool(self.low <= value <= self.high)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple | Interval):
            return NotImplemented
        return tuple(self) == tuple(other)

    __hash__ = object.__hash__  # so that two intervals with the same limits stay two keys

    def __format__(self, spec: str) -> str:
        return f"[{self.low:{spec}}, {self.high:{spec}}]" if spec else repr(self)

    def __repr__(self) -> str:
        level = f"{100 * self.confidence_level:.10g}%"
        return f"{level} CI [{self.low:z.3f}, {self.high:z.3f}] ({self.method})"


def percentile(values: Array, level: float) -> Interval:
    """The middle share `level` of the resampled values (Ruscio 2008, Eqs. 8 and 9)."""
    return between(values, (1 - level) / 2, (1 + level) / 2, "percentile", level)


def bca(
    values: Array, level: float, estimate: float, acceleration: float, strict: bool = False
) -> Interval:
    """The percentile interval, moved for bias and skewness (Ruscio 2008, Eqs. 10 to 12)."""
    _require_variation(values)
    below = np.count_nonzero(values < estimate - ROUNDING)
    above = np.count_nonzero(values > estimate + ROUNDING)
    if not (below and above):  # the estimate is as extreme as the statistic can be
        raise NoInterval("the resamples do not fall on both sides of the estimate")
    tied = len(values) - below - above
    share = float(below if strict else below + tied / 2) / len(values)
    z0, z = NORMAL.inv_cdf(share), z_critical(level)
    if max(acceleration * (z0 - z), acceleration * (z0 + z)) >= 1:
        raise NoInterval("the acceleration is too large for this confidence level")
    lower, upper = (NORMAL.cdf(z0 + w / (1 - acceleration * w)) for w in (z0 - z, z0 + z))
    interval = between(values, lower, upper, "bca", level)
    return replace(interval, bias_correction=z0, acceleration=acceleration)


def between(values: Array, lower: float, upper: float, method: str, level: float) -> Interval:
    """The interval between two quantiles of the resampled values."""
    _require_variation(values)
    low, high = quantiles(values, lower, upper)
    if high - low <= ROUNDING:
        raise NoInterval("both limits fall on the same value")
    return Interval(low, high, method, level, float(values.std(ddof=1)), values)


def quantiles(values: Array, lower: float, upper: float) -> tuple[float, float]:
    """Two quantiles.

    Each limit is counted in from its own end of the sorted values and rounded outwards, so
    negating the values mirrors the interval exactly.
    """
    ranked = np.sort(values)
    from_bottom, from_top = (max(int(len(values) * tail + 1e-9), 1) for tail in (lower, 1 - upper))
    return float(ranked[from_bottom - 1]), float(ranked[-from_top])


def wald(estimate: float, standard_error: float, level: float, lowest: float = -1) -> Interval:
    """The estimate ± z standard errors, clipped to the range from `lowest` to 1."""
    if not standard_error > ROUNDING or math.isinf(standard_error):
        raise NoInterval("its standard error is zero or undefined")
    margin = z_critical(level) * standard_error
    low, high = max(estimate - margin, lowest), min(estimate + margin, 1)
    return Interval(float(low), float(high), "wald", level, standard_error)


def _require_variation(values: Array) -> None:
    if np.ptp(values) <= ROUNDING:
        raise NoInterval("every resample gives the same value")
