"""Draw sample after sample from a population, and keep each method's interval."""

import math
import warnings
from collections.abc import Generator, Sequence
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from .. import _checks
from .._checks import Array, RandomSource
from .._engine import default
from .._engine.basis import Request
from .._engine.effect import Effect, IntervalMethod, basis_of
from .._engine.intervals import Interval, IntervalWarning, NoInterval, percentile
from .._engine.methods import interval_by
from .._engine.numerics import ROUNDING
from .._engine.resampling import MAX_RESAMPLES
from ._peers import scipy_bca
from ._sampling import Population, Sizes

# The six of Ruscio's study and our own. Each has a random stream, which goes by its place here.
METHODS: tuple[IntervalMethod, ...] = (
    "bca",
    "percentile",
    "fieller",
    "caruso_cliff",
    "bonett_wright",
    "smoothed",
)


@dataclass(frozen=True, eq=False, repr=False)
class Coverage:
    """One method's intervals in repeated samples from a known population.

    Attributes
    ----------
    method : str
        The interval method.
    rho : float
        The population's value of the statistic, whichever that is. `truth` is the same.
    estimates, low, high : numpy.ndarray
        One value for each sample. The limits are NaN where the method had no interval.
    n_undefined : int
        Samples that had no estimate, as when a variable is constant, and were drawn again.
    n_widened : int
        Samples whose interval was widened.
    """

    method: str
    rho: float
    estimates: Array
    low: Array
    high: Array
    n_undefined: int
    n_widened: int = 0

    @property
    def truth(self) -> float:
        """The population's value of the statistic."""
        return self.rho

    @property
    def covered(self) -> Array:
        """Whether each interval holds the truth. A sample with no interval counts as a miss."""
        return (self.low <= self.rho + ROUNDING) & (self.rho - ROUNDING <= self.high)

    @property
    def rate(self) -> float:
        """The share of samples whose interval holds the truth."""
        return float(self.covered.mean())

    @property
    def standard_error(self) -> float:
        """The Monte Carlo standard error of the rate."""
        return math.sqrt(self.rate * (1 - self.rate) / len(self.low))

    @property
    def n_no_interval(self) -> int:
        """The number of samples for which the method had no interval."""
        return int(np.isnan(self.low).sum())

    @property
    def mean_width(self) -> float:
        """The mean width of the intervals that exist."""
        widths = (self.high - self.low)[~np.isnan(self.low)]
        return float(widths.mean()) if len(widths) else math.nan

    def __repr__(self) -> str:
        return (
            f"{self.method}: covered {self.rate:.1%} of {len(self.low):,} samples "
            f"({self.n_no_interval} with no interval, {self.n_undefined} drawn again)"
        )


Steps = Generator[float, None, dict[str, Coverage]]


def trials(
    population: Population,
    n: Sizes,
    methods: Sequence[str],
    confidence_level: float,
    n_samples: int,
    n_resamples: int,
    rng: RandomSource,
    *,
    in_study: bool = False,
    so_far: dict[str, Coverage] | None = None,
) -> Steps:
    """Yield the progress after each sample, and return each method's `Coverage`.

    The default always starts from BCa's own resamples. In a study the percentile interval reuses
    them too, and SciPy's BCa may be among the methods. At each step `so_far`, if it is given, holds
    the results of the samples that have been drawn.
    """
    truth, level = population.truth(n), _checks.level(confidence_level)
    n_samples = _checks.whole("n_samples", n_samples, 1, 1_000_000)
    n_resamples = _checks.whole("n_resamples", n_resamples, 2, MAX_RESAMPLES)
    methods = [methods] if isinstance(methods, str) else list(methods)
    sampling, *spawned = _checks.generator(rng).spawn(1 + len(METHODS))
    names = (*METHODS, "default", "widened", "scipy_bca")
    streams = zip(names, [*spawned, *spawned[0].spawn(3)], strict=True)
    requests = {name: Request(level, n_resamples, stream) for name, stream in streams}

    estimates, limits = np.empty(n_samples), np.full((len(methods), 2, n_samples), np.nan)
    n_undefined, widened = 0, dict.fromkeys(methods, 0)

    def first(count: int) -> dict[str, Coverage]:
        return {
            method: Coverage(
                method, truth, estimates[:count], low, high, n_undefined, widened[method]
            )
            for method, (low, high) in zip(methods, limits[..., :count], strict=True)
        }

    for i in range(n_samples):
        effect, redrawn = population.sample(n, sampling)
        if i == 0:
            offered = ["default", *effect.methods]
            if in_study:
                offered.append("scipy_bca")
            for method in methods:
                _checks.option("methods", method, offered)
        n_undefined += redrawn
        estimates[i], sample = effect.estimate, _Sample(effect, requests, in_study)
        for j, method in enumerate(methods):
            with suppress(NoInterval):
                interval = sample.interval(method)
                limits[j, :, i] = tuple(interval)
                if interval.method == "widened":
                    widened[method] += 1
        if so_far is not None:
            so_far.update(first(i + 1))
        yield (i + 1) / n_samples
    return first(n_samples)


class _Sample:
    """One sample's intervals, for which BCa is computed once at most."""

    def __init__(self, effect: Effect, requests: dict[str, Request], share: bool) -> None:
        self._effect, self._requests, self._share = effect, requests, share
        self._bca: Interval | NoInterval | None = None

    def interval(self, method: str) -> Interval:
        basis, request = basis_of(self._effect), self._requests.get(method, self._requests["bca"])
        if method == "default" and "bca" not in self._effect.methods:
            with warnings.catch_warnings(action="ignore", category=IntervalWarning):
                return self._effect.confidence_interval(
                    request.level, n_resamples=request.n_resamples, rng=request.rng
                )
        if method in ("bca", "default", "widened"):
            self._bca = self._bca or default.bca_or_why_not(basis, self._requests["bca"])
            if method != "bca":
                request.rng.random()  # the guard leaves its generator where it finds it
                return default.guarded(self._bca, basis, request, always=method == "widened")
            if isinstance(self._bca, NoInterval):
                raise self._bca
            return self._bca
        if method == "percentile" and self._share and isinstance(self._bca, Interval):
            assert self._bca.bootstrap_distribution is not None
            return percentile(self._bca.bootstrap_distribution, request.level)
        if method == "scipy_bca":
            return scipy_bca(basis, request)
        return interval_by(method, basis, request)
