"""The guard: a second opinion on an interval, from a method that can reach unseen patterns.

It is the smoothed interval with allowances for the smallest group, for heavy weights and for a
strong correlation. A statistic that cannot fall below its null value gets a lower limit by
inverting a test. docs/intervals.md gives the reasons.
"""

import math
from copy import deepcopy
from dataclasses import replace

import numpy as np

from .._checks import Array
from .basis import Basis, Request, Unsigned
from .intervals import quantiles
from .numerics import NORMAL, ROUNDING, boundary, z_critical
from .patterns import Patterns, Statistic
from .progress import ignore
from .resampling import evaluate, simulate
from .smoothed import smoothed_counts

Limits = tuple[float, float]

_CLEAR = 2.0  # the standard errors from zero at which a contrast counts as real
_MOST_NUMBERS = 4_000_000  # contrasts × draws, in one round
_TICKETS = 100  # for the imaginary case, held by a pattern that is wholly plausible


def side_request(request: Request) -> Request:
    """The request with a stream of its own, seeded without moving the caller's generator."""
    seed = deepcopy(request.rng).integers(2**32, size=4, dtype=np.uint32)
    return replace(request, rng=np.random.default_rng(seed))


class Guard:
    """Limits that grow more exact with each round of draws.

    A `rough` guard takes an eighth of the draws, and assumes that they are normal. With
    `rule_of_three` the limits also allow for three cases of any pattern that was missed.
    """

    def __init__(
        self, basis: Basis, request: Request, *, rough: bool = False, rule_of_three: bool = False
    ) -> None:
        assert basis.data is not None
        (patterns, statistic), self._unsigned = basis.data, basis.unsigned
        self._request, self._rough = request, rough
        self._extremes = _rule_of_three(*basis.data, request.level) if rule_of_three else []
        # Student's t, and the smaller variance of Dirichlet weights, together need about 4/n.
        self._stretch = math.sqrt(1 + 4 / min(patterns.effective_sizes))
        self._wanted = max(request.n_resamples // 2, 500)
        if self._unsigned is not None:
            statistic = self._unsigned.contrasts
            self._observed = evaluate(statistic(patterns), patterns.observed).ravel()
            self._wanted = min(self._wanted, max(_MOST_NUMBERS // len(self._observed), 500))
        wider, pseudo = patterns.with_possible(patterns.direction, heavy=True)
        tickets = _TICKETS * pseudo * patterns.possible().shape[1] * wider.plausibility()
        self._counts = smoothed_counts(wider, tickets, request.rng)
        self._of_counts, self._size = statistic(wider), len(wider.counts)
        self._rounds: list[Array] = []

    def draw(self) -> Limits:
        """Draw another round, and give the limits from all the rounds so far."""
        self._rounds.append(self._round())
        draws, level = np.hstack(self._rounds), self._request.level
        tail = NORMAL.cdf(-z_critical(level) * self._stretch)
        if self._unsigned is None:
            limits = quantiles(draws[0], tail, 1 - tail)
        else:
            limits = _unsigned_limits(
                self._unsigned, self._observed, draws, self._stretch, tail, level
            )
        return min(*limits, *self._extremes), max(*limits, *self._extremes)

    def _round(self) -> Array:
        """The statistic under smoothed weights: a row for each of its values, a column a draw."""
        drawn = self._wanted // 8 if self._rough else self._wanted
        report = ignore if self._rounds else self._request.report
        values = np.atleast_2d(simulate(self._of_counts, self._counts, drawn, self._size, report))
        if not self._rough:
            return values
        mean = values.mean(axis=1, keepdims=True)
        mixing = self._request.rng.standard_normal((drawn, min(self._wanted, 2000)))
        return mean + np.einsum("md,db->mb", values - mean, mixing) / math.sqrt(drawn - 1)


def _rule_of_three(patterns: Patterns, statistic: Statistic, level: float) -> list[float]:
    """The statistic if three of the cases, but at most half, had each possible pattern in turn.

    A pattern with three cases expected is missing from one sample in twenty. Other levels than
    95% have their own number in place of three.
    """
    moved = min(math.ceil(-math.log(1 - level)), patterns.n / 2)
    wider, pseudo = patterns.with_possible()
    of_counts, rows, values = statistic(wider), np.flatnonzero(pseudo), []
    step = max(2**16 // len(pseudo), 1)
    for start in range(0, len(rows), step):
        chosen = rows[start : start + step]
        counts = np.repeat(wider.observed * (1 - moved / patterns.n), len(chosen), axis=1)
        counts[chosen, np.arange(len(chosen))] += moved
        values += evaluate(of_counts, counts).tolist()
    return [value for value in values if not math.isnan(value)]


def _unsigned_limits(
    unsigned: Unsigned, observed: Array, draws: Array, stretch: float, tail: float, level: float
) -> Limits:
    """Limits for a mean of absolute contrasts, which noise can only push up."""
    centre = draws.mean(axis=1, keepdims=True)
    sizes, estimate = np.abs(draws).mean(axis=0), np.abs(observed).mean()
    low, high = quantiles(sizes, tail, 1 - tail)
    high -= sizes.mean() - np.abs(centre).mean()  # what the draws' own noise added
    low = min(low, _least_size(observed, (draws - centre) * stretch, level))
    return float(unsigned.from_size(low)), float(unsigned.from_size(max(high, estimate)))


def _least_size(observed: Array, noise: Array, level: float) -> float:
    """The least true mean size that, with this noise added, could well have given the estimate.

    Noise inflates the estimate most when the true effect lies in few contrasts, so it is put in
    those that are clear of zero, or else in the largest.
    """
    size = np.abs(observed)
    is_real = (size > _CLEAR * noise.std(axis=1)) | (size >= size.max() - ROUNDING)
    if size.max() <= ROUNDING:
        return 0.0
    shape = (observed * is_real / (size * is_real).mean())[:, None]

    def is_plausible(true_size: float) -> bool:
        estimates = np.abs(true_size * shape + noise).mean(axis=0)
        return bool(np.mean(estimates >= size.mean()) >= (1 - level) / 2)

    if is_plausible(0.0):
        return 0.0
    return boundary(lambda true: not is_plausible(true), 0.0, float(size.mean()), steps=10)
