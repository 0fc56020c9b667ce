"""The goals of a plan, and the search among round sample sizes for one that meets a goal."""

import math
from bisect import bisect_left
from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from .._checks import Array
from .._engine.numerics import NORMAL, z_critical
from ._plan_designs import Design

# The steps are about as fine as the simulation can tell apart. The default interval has been
# tested from ten cases up.
SIZES = (
    *range(10, 50),
    *range(50, 100, 2),
    *range(100, 200, 5),
    *range(200, 500, 10),
    *range(500, 1000, 20),
    *range(1000, 2000, 50),
    *range(2000, 5000, 100),
    *range(5000, 10_001, 200),
)


@dataclass(frozen=True)
class Power:
    """The share of studies whose test is significant must reach `target`."""

    target: float
    name = "power"
    batch = 1000

    def draw(self, design: Design, n: int, batch: int, rng: np.random.Generator) -> Array:
        """Whether each of a batch of studies is significant."""
        return design.significant(n, batch, rng)

    def summary(self, outcomes: Array) -> tuple[float, float]:
        """The power and its standard error."""
        power = float(outcomes.mean())
        return power, math.sqrt(power * (1 - power) / len(outcomes))

    def is_enough(self, outcomes: Array) -> bool:
        """Whether these are studies enough to report."""
        return len(outcomes) >= 20_000

    def shortfall(self, power: float, alpha: float) -> float:
        """The log of the factor by which n must grow, if the test's z grows as √n."""
        z = z_critical(1 - alpha)
        power = min(max(power, alpha), 0.9999)
        return 2 * math.log((z + NORMAL.inv_cdf(self.target)) / (z + NORMAL.inv_cdf(power)))


@dataclass(frozen=True)
class Width:
    """The median width of the studies' intervals must fall to `target`."""

    target: float
    name = "median width"
    batch = 6

    def draw(self, design: Design, n: int, batch: int, rng: np.random.Generator) -> Array:
        """The width in each of a batch of studies."""
        return np.array([design.width(n, rng) for _ in range(batch)])

    def summary(self, outcomes: Array) -> tuple[float, float]:
        """The median and its standard error.

        The share of widths below the true median has the standard error 1/(2√count). Two of those
        each way give two quantiles. The further is used, as a small study's widths come in lumps.
        """
        reach = min(1 / math.sqrt(len(outcomes)), 0.5)
        low, median, high = np.quantile(outcomes, [0.5 - reach, 0.5, 0.5 + reach])
        return float(median), float(max(high - median, median - low)) / 2

    def is_enough(self, outcomes: Array) -> bool:
        """Whether these are studies enough to report, or to rule this size out."""
        if len(outcomes) % 60 != 0:  # Looking after every batch would stop on a lucky run.
            return False
        median, error = self.summary(outcomes)
        return error <= 0.015 * median or median - 2 * error > self.target or len(outcomes) == 300

    def shortfall(self, width: float, alpha: float) -> float:
        """The log of the factor by which n must grow, if the width shrinks as 1/√n."""
        return 2 * math.log(width / self.target)


Goal = Power | Width


class Search:
    """Simulates one design for one goal. Its generators yield the progress."""

    def __init__(self, design: Design, goal: Goal, rng: np.random.Generator) -> None:
        self.design = design
        self.goal = goal
        self._rng = rng
        self._batches = 0

    def outcomes(self, n: int, count: int | None) -> Generator[float, None, Array]:
        """What happens in `count` studies of this size, or in as many as the goal asks for."""
        goal = self.goal
        found = np.empty(0, dtype=np.bool_)
        while True:
            batch = min(goal.batch, count - len(found)) if count else goal.batch
            found = np.append(found, goal.draw(self.design, n, batch, self._rng))
            self._batches += 1
            yield 1 - 0.96**self._batches  # nobody knows yet how many there will be
            is_done = len(found) == count if count else goal.is_enough(found)
            if is_done:
                return found

    def size(self, count: int | None) -> Generator[float, None, tuple[int, Array]]:
        """The size that meets the goal, or else the largest, with its studies' outcomes."""
        guess, _ = yield from self._home_in(100, self.goal.batch)
        return (yield from self._home_in(guess, count))

    def shortfall(self, outcomes: Array) -> float:
        """The log of the factor by which n must grow: not above 0 if the goal is met."""
        return self.goal.shortfall(self.goal.summary(outcomes)[0], self.design.alpha)

    def _home_in(self, n: int, count: int | None) -> Generator[float, None, tuple[int, Array]]:
        """Try the size that the last results point to, until that is one known to be enough."""
        fails, meets = -1, len(SIZES)  # places in SIZES, which close in on each other
        tried: dict[int, Array] = {}
        place = SIZES.index(n)
        while place not in tried:
            tried[place] = yield from self.outcomes(SIZES[place], count)
            shortfall = self.shortfall(tried[place])
            if shortfall > 0:
                fails = place
            else:
                meets = place
            wanted = SIZES[place] * math.exp(shortfall)
            if fails in tried and meets in tried:
                short, spare = self.shortfall(tried[fails]), -self.shortfall(tried[meets])
                wanted = SIZES[fails] * (SIZES[meets] / SIZES[fails]) ** (short / (short + spare))
            place = max(bisect_left(SIZES, wanted), fails + 1)
            place = min(place, meets, len(SIZES) - 1)
        return SIZES[place], tried[place]
