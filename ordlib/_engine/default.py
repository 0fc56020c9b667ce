"""The default interval: BCa, widened wherever the guard shows that it cannot be trusted."""

import math
from contextlib import suppress
from dataclasses import replace

import numpy as np

from . import intervals
from .basis import Basis, Request
from .guard import Guard, Limits, side_request
from .intervals import Interval, NoInterval
from .methods import interval_by
from .numerics import ROUNDING
from .progress import ignore, part
from .resampling import bootstrap
from .smoothed import smoothed

# The guard's reach is how far it passes BCa, as a share of BCa's width. Between these two values
# the limits move gradually from BCa's out to the guard's.
TOLERANCE, FULL_REACH = 0.12, 0.16

_ROUNDS = 6  # of draws, at most
_MARGIN = 2.0  # over the root of the resamples so far, about 1.3 standard errors of the reach

# With this many patterns, and cases in every group, a rough guard is tried first.
_MANY_PATTERNS, _MANY_CASES = 500, 200


def bca_or_why_not(basis: Basis, request: Request) -> Interval | NoInterval:
    """BCa's interval, or the reason why it has none."""
    try:
        return interval_by("bca", basis, request)
    except NoInterval as reason:
        return reason


def stages(basis: Basis, request: Request) -> tuple[Request, Request]:
    """The request for BCa and the request for its guard, each with its share of the progress."""
    turn = 0.9 if _is_large(basis) else 0.65
    first, second = part(request.report, 0, turn), part(request.report, turn, 1)
    return replace(request, report=first), replace(request, report=second)


def spare(basis: Basis) -> str:
    """The method that takes BCa's place where that does not exist."""
    return "newcombe" if "newcombe" in basis.formulas else "smoothed"


def guarded(
    bca: Interval | NoInterval, basis: Basis, request: Request, *, always: bool = False
) -> Interval:
    """BCa or its spare, widened towards the guard's limits if need be, or all the way `always`."""
    if isinstance(bca, NoInterval):
        interval = _instead(bca, basis, request)
        if not (always or basis.unsigned or basis.brittle):
            return interval  # the spares allow for unseen patterns already
        guard = Guard(basis, side_request(request), rule_of_three=basis.brittle)
        return _widened(interval, guard.draw(), 1, basis.estimate)

    limits, reach = _second_opinion(bca, basis, side_request(request), always)
    reason = _objection(bca, limits, reach, basis)
    if reason is None and not always:
        return bca
    share = 1 if always else (reach - TOLERANCE) / (FULL_REACH - TOLERANCE)
    return _widened(replace(bca, reason=reason), limits, share, basis.estimate)


def known_fault(interval: Interval, basis: Basis, request: Request) -> str | None:
    """Why a resampling method that was asked for by name fails on data like these, if it does."""
    if basis.kinked and interval.method == "smoothed":
        return "it covers too seldom where the statistic has a kink, even in large samples"
    if basis.unsigned is None or interval.method not in ("bca", "percentile", "smoothed"):
        return None
    null = basis.unsigned.from_size(0.0)
    quiet = side_request(replace(request, report=ignore))
    low, _ = Guard(basis, quiet, rough=_is_large(basis)).draw()
    if low - null <= max(interval.low - null, 0) / 2:
        return f"the statistic is near {null:g}, its least value, and noise alone pushes it up"
    return None


def _instead(missing: NoInterval, basis: Basis, request: Request) -> Interval:
    assert basis.data is not None
    if spare(basis) == "newcombe":
        interval = interval_by("newcombe", basis, request)
    else:
        (patterns, statistic), quiet = basis.data, replace(request, report=ignore)
        interval = smoothed(patterns, statistic, basis.estimate, quiet, patterns.direction)
    return replace(interval, reason=f"No BCa interval exists, because {missing}.")


def _second_opinion(
    bca: Interval, basis: Basis, request: Request, always: bool
) -> tuple[Limits, float]:
    """The guard's limits and its reach.

    While the reach is so near the tolerance that another seed could fall on its other side, both
    methods draw again. BCa's further resamples serve only to measure the reach.
    """
    if _is_large(basis) and not always:
        limits = Guard(basis, replace(request, report=ignore), rough=True).draw()
        if (reach := _reach(bca, limits, basis)) <= TOLERANCE:
            return limits, reach
    guard = Guard(basis, request, rule_of_three=basis.wary)
    for rounds in range(1, _ROUNDS + 1):
        if rounds > 1:
            bca = _with_more_resamples(bca, basis, request)
        limits = guard.draw()
        reach = _reach(bca, limits, basis)
        if abs(reach - TOLERANCE) > _MARGIN / math.sqrt(rounds * request.n_resamples):
            break
    return limits, reach


def _with_more_resamples(bca: Interval, basis: Basis, request: Request) -> Interval:
    assert basis.data and bca.bootstrap_distribution is not None and bca.acceleration is not None
    patterns, statistic = basis.data
    more = bootstrap(patterns, statistic(patterns), request.n_resamples, request.rng)
    values = np.append(bca.bootstrap_distribution, more)
    with suppress(NoInterval):
        return intervals.bca(
            values, request.level, basis.estimate, bca.acceleration, request.strict
        )
    return bca


def _reach(bca: Interval, guard: Limits, basis: Basis) -> float:
    """How far the guard passes BCa at either end, as a share of BCa's width."""
    low, high = guard
    if basis.kinked and low * high > 0:  # noise pushes the guard away from zero, but not BCa
        low, high = (low, basis.estimate) if low > 0 else (basis.estimate, high)
    reach = max(bca.low - low, high - bca.high) / (bca.high - bca.low)
    if basis.unsigned is not None:  # a guard that gets down to the null value counts in full
        gap = bca.low - basis.unsigned.from_size(0.0)
        if gap > ROUNDING:
            reach = max(reach, FULL_REACH * (bca.low - low) / gap)
    return reach


def _objection(bca: Interval, guard: Limits, reach: float, basis: Basis) -> str | None:
    """Why BCa cannot be trusted, as a sentence, or None if it can."""
    if reach <= TOLERANCE:
        return None if basis.estimate in bca else "BCa did not hold its own estimate."
    if basis.unsigned is None:
        return "BCa was too narrow: the sample is small, or may have missed a rare kind of case."
    null = basis.unsigned.from_size(0.0)
    if guard[0] <= null < bca.low:
        return f"Chance alone could give this estimate, but BCa did not reach {null:g}."
    return "BCa was too narrow, as it often is for a statistic that has no sign."


def _widened(interval: Interval, guard: Limits, share: float, estimate: float) -> Interval:
    """Move the limits out by a share of the way to the guard's, and to the estimate if need be."""
    share = 1.0 if share > 1 - ROUNDING else max(share, 0.0)
    low = (1 - share) * interval.low + share * guard[0]
    high = (1 - share) * interval.high + share * guard[1]
    low, high = min(interval.low, low, estimate), max(interval.high, high, estimate)
    return replace(interval, low=low, high=high, method="widened")


def _is_large(basis: Basis) -> bool:
    assert basis.data is not None
    patterns, _ = basis.data
    return len(patterns.counts) >= _MANY_PATTERNS and min(patterns.effective_sizes) >= _MANY_CASES
