"""What an interval is computed from, and what is asked of it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .intervals import Interval
from .patterns import Patterns, Statistic
from .progress import Report, ignore
from .significance import RankTest

# An interval that needs no resampling, as a function of the estimate and the confidence level.
Formula = Callable[[float, float], Interval]
# Rank tests by name, the usual one first. Each is a function of the patterns and a generator.
Tests = Mapping[str, Callable[[Any, np.random.Generator], RankTest]]


@dataclass(frozen=True)
class Unsigned:
    """Marks a statistic that cannot fall below its null value, ``from_size(0)``.

    It is ``from_size(mean of abs(contrasts))``. `contrasts` is written like a statistic, but gives
    a row for each contrast, between −1 and 1.
    """

    contrasts: Statistic
    from_size: Callable[[float], float]


@dataclass(frozen=True, eq=False)
class Basis:
    """An estimate, with the data behind it unless it was recovered from print."""

    estimate: float
    data: tuple[Patterns, Statistic] | None = None
    formulas: Mapping[str, Formula] = field(default_factory=dict)
    unsigned: Unsigned | None = None
    kinked: bool = False  # whether the statistic turns a corner at some tables
    brittle: bool = False  # whether missing one kind of case can push it to the end of its range
    tests: Tests | str = "it was recovered from print, which does not give the ties"  # or why none
    wary: bool = False  # whether a missed kind of case can mislead BCa even where that exists
    caveat: str | None = None  # why none of its intervals can be trusted for these data


@dataclass(frozen=True)
class Request:
    """The checked arguments of `Effect.confidence_interval`."""

    level: float
    n_resamples: int
    rng: np.random.Generator
    strict: bool = False
    report: Report = ignore
