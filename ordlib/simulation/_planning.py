"""How many cases a study needs for a wanted power or width of interval, by simulation."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array, RandomSource
from .._engine.progress import finish
from .._input.tables import read_amounts, read_shares
from ._plan_designs import Design, TwoGroups, TwoVariables, shifted
from ._plan_search import SIZES, Power, Search, Width
from ._population import population

_MOST_CATEGORIES = 50


@dataclass(frozen=True, eq=False, repr=False)
class SampleSize:
    """The size that a study needs, and how simulated studies of that size fared.

    Attributes
    ----------
    n : int
        A round number of cases from 10 to 10,000. From 20 up, the steps are at most 5%.
    unit : str
        "cases" or "cases in each group".
    goal : str
        "power" or "median width".
    achieved, standard_error : float
        The simulated power or median width with `n` cases, and its Monte Carlo standard error.
    outcomes : numpy.ndarray
        For each simulated study, whether it was significant or how wide its interval was.
    population : numpy.ndarray
        The two groups' shares, the comparison group's second, or the two variables' table.
    """

    n: int
    unit: str
    goal: str
    achieved: float
    standard_error: float
    outcomes: Array
    population: Array

    def __repr__(self) -> str:
        achieved, error = rounded(self.achieved, self.standard_error)
        return (
            f"{self.n:,} {self.unit}: {self.goal} {achieved} "
            f"(Monte Carlo SE {error}, {len(self.outcomes):,} studies)"
        )


def n_for_superiority(
    shares: Any,
    a: float,
    *,
    power: float | None = None,
    width: float | None = None,
    alpha: float = 0.05,
    n_samples: int | None = None,
    rng: RandomSource = None,
) -> SampleSize:
    """The cases needed in each of two independent groups of equal size. Give `power` or `width`.

    Parameters
    ----------
    shares : sequence of numbers
        The comparison group's expected shares or counts of up to 50 answers, lowest first.
        pandas' ``value_counts()`` of numbers or ordered categories is put in that order.
    a : float
        The other group's A against it. The shares cut a normal distribution, which is moved along
        under the same cuts until the population has this A.
    power : float, optional
        The wanted chance, from 0.5 to 0.99, that a two-sided Mann–Whitney test gives p < `alpha`.
        The test is ``superiority(x, y).test()``, which is exact in small samples.
    width : float, optional
        The wanted median of ``high − low`` for the default interval, at the level 1 − `alpha`.
        About half of all studies of this size get a wider one.
    n_samples : int, optional
        The studies simulated at each size that comes close. Without it, there are 20,000 for a
        power. For a width there are 60, or up to 300 until the median is good to 1.5%.

    Returns
    -------
    SampleSize
        The number of cases, and what they achieved in the simulation.

    Examples
    --------
    >>> ol.simulation.n_for_superiority([10, 20, 35, 25, 10], 0.7, power=0.8, rng=1)
    30 cases in each group: power 0.815 (Monte Carlo SE 0.003, 20,000 studies)
    """
    design = two_groups(read_shares(shares, "shares"), a, alpha)
    return finish(plan(search_for(design, power, width, rng), n_samples))


def n_for_spearman(
    rows: Any,
    columns: Any,
    rho: float,
    *,
    power: float | None = None,
    width: float | None = None,
    alpha: float = 0.05,
    n_samples: int | None = None,
    rng: RandomSource = None,
) -> SampleSize:
    """The cases needed for Spearman's correlation in ``population(rows, columns, rho)``.

    The options are those of `n_for_superiority`, and the test is ``spearman(x, y).test()``.
    A sample in which a variable is constant counts as not significant, and its interval as −1 to 1.

    Returns
    -------
    SampleSize
        The number of cases, and what they achieved in the simulation.

    Examples
    --------
    >>> ol.simulation.n_for_spearman([1, 2, 1], [5, 3, 1, 1], 0.3, width=0.2, rng=1)
    330 cases: median width 0.200 (Monte Carlo SE 0.002, 60 studies)
    """
    design = two_variables(read_shares(rows, "rows"), read_shares(columns, "columns"), rho, alpha)
    return finish(plan(search_for(design, power, width, rng), n_samples))


def two_groups(shares: Any, a: float, alpha: float) -> TwoGroups:
    """A comparison group with these shares, and a group that has this A against it."""
    second = _shares(shares, "shares")
    a = _checks.number("a", a, 0, 1)
    return TwoGroups(np.array([shifted(second, a), second]), _alpha(alpha), is_null=a == 0.5)


def two_variables(rows: Any, columns: Any, rho: float, alpha: float) -> TwoVariables:
    """Two variables with these shares and this ρ."""
    table = population(_shares(rows, "rows"), _shares(columns, "columns"), rho)
    return TwoVariables(table, _alpha(alpha), is_null=rho == 0)


def search_for(
    design: Design, power: float | None, width: float | None, rng: RandomSource
) -> Search:
    """The search for whichever goal was given."""
    if (power is None) == (width is None):
        raise ValueError("Give one goal: either power, such as 0.8, or width, such as 0.2.")
    if power is None:
        wanted = _checks.number("width", width, 0, design.span, ends=False)
        return Search(design, Width(wanted), _checks.generator(rng))
    if design.is_null:
        raise ValueError(
            "There is no effect to detect, so no number of cases gives that power. Choose the "
            "smallest effect that would matter, or plan for a width."
        )
    return Search(design, Power(_checks.number("power", power, 0.5, 0.99)), _checks.generator(rng))


def plan(search: Search, n_samples: int | None = None) -> Generator[float, None, SampleSize]:
    """Yield the progress of a search, and return the size that it finds."""
    if n_samples is not None:
        n_samples = _checks.whole("n_samples", n_samples, 20, 1_000_000)
    n, outcomes = yield from search.size(n_samples)
    design, goal = search.design, search.goal
    if search.shortfall(outcomes) > 0:
        raise ValueError(
            f"That {goal.name} needs more than {SIZES[-1]:,} {design.unit}, which is the most that "
            "is tried. Set an easier goal."
        )
    return SampleSize(n, design.unit, goal.name, *goal.summary(outcomes), outcomes, design.table)


def rounded(value: float, error: float) -> tuple[str, str]:
    """A simulated value and its standard error, written as far as the error's first digit."""
    places = -math.floor(math.log10(error)) if error > 1e-6 else 3
    return f"{value:.{places}f}", f"{error:.{places}f}"


def _shares(values: Any, name: str) -> Array:
    amounts = read_amounts(values, name, 1)
    if np.count_nonzero(amounts) < 2 or len(amounts) > _MOST_CATEGORIES:
        raise ValueError(
            f"{name} must hold from 2 to {_MOST_CATEGORIES} shares, at least two of them above "
            f"zero; it holds {len(amounts):,}, with {np.count_nonzero(amounts):,} above zero."
        )
    return amounts / amounts.sum()


def _alpha(alpha: float) -> float:
    return _checks.number("alpha", alpha, 0.001, 0.2)
