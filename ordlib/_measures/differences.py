"""The difference between two effects from independent samples."""

import math
from dataclasses import dataclass, replace
from typing import cast

from .._engine.basis import Basis, Request
from .._engine.effect import Effect, IntervalMethod, basis_of, contrast_of
from .._engine.intervals import Interval, IntervalWarning
from .._engine.progress import part


def difference(first: Effect, second: Effect) -> Effect:
    """How much larger an effect is in one sample than in another, such as at two centres.

    The samples must be independent, with no case or cluster in both, and that cannot be checked
    here. The interval, "mover", combines each effect's default limits, low and high::

        lower = difference − sqrt((first − its low)² + (second's high − second)²)
        upper = difference + sqrt((first's high − first)² + (second − its low)²)

    Parameters
    ----------
    first, second : Effect
        The same statistic, one that has a sign, in each sample.

    Returns
    -------
    Effect
        `first` less `second`. It has no test: see whether its interval holds 0.

    References
    ----------
    Zou (2007), *Psychological Methods* 12, 399–413.

    Examples
    --------
    >>> ol.difference(ol.superiority([2, 3, 4], [1, 2, 3]), ol.superiority([1, 3], [2, 2]))
    difference in A = 0.278 (n = 10)
    """
    for name, given in (("first", first), ("second", second)):
        if not isinstance(given, Effect):
            raise TypeError(f"{name} is {given!r}; pass an Effect, such as ol.superiority(x, y).")
    if first.name != second.name:
        raise ValueError(f"first is {first.name} but second is {second.name}; use one statistic.")
    if first is second:
        raise ValueError("first and second are one effect; they must come from separate samples.")
    one, other = (contrast_of(effect).split(" against ") for effect in (first, second))
    if one != other and one == other[::-1]:
        raise ValueError(
            f"first is {contrast_of(first)} but second is {contrast_of(second)}; give ol.split "
            "the same order= for both."
        )
    if basis_of(first).unsigned:
        raise ValueError(
            f"A difference in {first.name} is not supported, since it has no sign and noise "
            "raises it more in a smaller sample; compare two groups at a time."
        )
    estimate = first.estimate - second.estimate
    n, n_missing = first.n + second.n, first.n_missing + second.n_missing
    basis = _Parts(estimate, tests="it compares two effects", parts=(first, second))
    return _Difference(f"difference in {first.name}", estimate, n, n_missing, basis)


@dataclass(frozen=True, eq=False)
class _Parts(Basis):
    parts: tuple[Effect, ...] = ()


class _Difference(Effect):
    @property
    def methods(self) -> tuple[IntervalMethod, ...]:
        return ("mover",)

    @property
    def n_uncompared(self) -> int:
        return sum(effect.n_uncompared for effect in self._parts)

    @property
    def _parts(self) -> tuple[Effect, ...]:
        return cast(_Parts, basis_of(self)).parts

    def _named(self, method: str, request: Request) -> tuple[Interval, IntervalWarning | None]:
        first, second = self._parts
        one = _default(first, replace(request, report=part(request.report, 0, 0.5)))
        other = _default(second, replace(request, report=part(request.report, 0.5, 1)))
        low = self.estimate - math.hypot(first.estimate - one.low, other.high - second.estimate)
        high = self.estimate + math.hypot(one.high - first.estimate, second.estimate - other.low)
        return Interval(low, high, method, request.level), None


def _default(effect: Effect, request: Request) -> Interval:
    return effect.confidence_interval(
        request.level,
        n_resamples=request.n_resamples,
        rng=request.rng,
        strict=request.strict,
        progress=request.report,
    )
