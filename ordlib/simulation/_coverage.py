"""How often intervals cover the truth, in samples from one population."""

import inspect
import math
from collections.abc import Iterable, Sequence
from typing import Any

from .. import _checks
from .._checks import RandomSource
from .._engine.numerics import z_critical
from .._engine.progress import Report, finish, reporting
from .._input.tables import read_amounts
from .._measures.each_pair import compares_two_groups
from .._measures.spearman_r import spearman
from .._measures.superiority_a import superiority
from ._cases import Independent, Paired
from ._sampling import (
    CasePopulation,
    EffectFunction,
    Population,
    SharesPopulation,
    Sizes,
    TablePopulation,
)
from ._trials import Coverage, trials

_RUSCIOS = ("bca", "fieller", "caruso_cliff", "bonett_wright")


def coverage(
    population: Any,
    n: int | Sequence[int],
    *,
    statistic: EffectFunction | None = None,
    methods: Sequence[str] | None = None,
    confidence_level: float = 0.95,
    n_samples: int = 1000,
    n_resamples: int = 2000,
    rng: RandomSource = None,
    progress: bool | Report = False,
) -> dict[str, Coverage]:
    """Draw samples from a population, and see how often each method's interval holds its value.

    Every method sees the same samples, which depend on neither `methods` nor `n_resamples`.

    Parameters
    ----------
    population : table, Independent or Paired
        With one `n`, a table gives the probabilities or counts of two variables' categories. With
        an `n` for each row, the rows are independent groups' shares of the categories. For
        repeated measures, weights or continuous scores, give the cases themselves, as `Paired` or
        `Independent`.
    n : int or sequence of int
        The number of cases in a sample, or in each of its groups.
    statistic : function, optional
        Any of the library's, such as ``ol.gamma``. Set its options with ``functools.partial``;
        `paired` and `weights` follow from the population. Without it, independent groups get A,
        and any other population gets Spearman's r.
    methods : sequence of str, optional
        "default", or any of the statistic's methods. Without it, they are "default" and "bca",
        except that a table with one `n` and no `statistic` gets the four of Ruscio's study.
    progress : bool or callable
        As for `Effect.confidence_interval`.

    Returns
    -------
    dict
        A `Coverage` for each method.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> table = ol.simulation.population([0.25] * 4, [0.2] * 5, 0.5)
    >>> found = ol.simulation.coverage(table, 50, methods=["fieller"], n_samples=200, rng=1)
    >>> 0.9 < found["fieller"].rate < 1
    True
    >>> shares = [[0.1, 0.9], [0.6, 0.4]]  # no and yes, among patients and among controls
    >>> found = ol.simulation.coverage(shares, (10, 100), n_samples=100, rng=1)
    >>> round(found["default"].truth, 2), found["bca"].rate < 0.9 < found["default"].rate
    (0.75, True)
    """
    source, sizes = _read(population, n, statistic)
    if methods is None:
        is_ruscios = statistic is None and isinstance(source, TablePopulation)
        methods = _RUSCIOS if is_ruscios else ("default", "bca")
    steps = trials(source, sizes, methods, confidence_level, n_samples, n_resamples, rng)
    with reporting(progress, "Simulating") as report:
        return finish(steps, report)


def control_limits(
    n_samples: int, confidence_level: float = 0.95, *, alpha: float = 0.05
) -> tuple[float, float]:
    """The range in which an exact method's observed coverage falls, with probability 1 − alpha.

    ``level ± z × sqrt(level(1 − level) / n_samples)``.

    Returns
    -------
    tuple of float
        The lower and the upper limit.

    References
    ----------
    Ruscio (2008), *Journal of Modern Applied Statistical Methods* 7(2), Article 7.

    Examples
    --------
    >>> [round(limit, 4) for limit in ol.simulation.control_limits(1000)]
    [0.9365, 0.9635]
    """
    level, n_samples = _checks.level(confidence_level), _checks.whole("n_samples", n_samples, 1)
    z = z_critical(1 - _checks.number("alpha", alpha, 0, 1, ends=False))
    margin = z * math.sqrt(level * (1 - level) / n_samples)
    return max(level - margin, 0.0), min(level + margin, 1.0)


def _read(population: Any, n: Any, statistic: EffectFunction | None) -> tuple[Population, Sizes]:
    """The population, and the size of each group of a sample."""
    if statistic is not None and not callable(statistic):
        raise TypeError(f"statistic={statistic!r} is not a function; pass one such as ol.gamma.")
    if isinstance(population, Independent):
        sizes = _group_sizes(n, len(population.groups), statistic)
        return CasePopulation(population, statistic or superiority), sizes
    if isinstance(population, Paired):
        return CasePopulation(population, statistic or spearman), (_checks.whole("n", n, 4),)
    table = read_amounts(population, "population", 2, hint=", simulation.Independent or Paired")
    if _is_several(n):
        if not table.any(axis=1).all():
            raise ValueError("population has a row of zeros; every group needs some cases.")
        sizes = _group_sizes(n, len(table), statistic)
        return SharesPopulation(table, statistic or superiority), sizes
    if not _takes_tables(statistic or spearman):
        raise ValueError(
            f"statistic compares groups or measures, but n={n!r} makes population one table of two "
            "variables. Give an n for each row if the rows are groups, or use simulation.Paired."
        )
    return TablePopulation(table, statistic or spearman), (_checks.whole("n", n, 4),)


def _takes_tables(statistic: EffectFunction) -> bool:
    signature = inspect.signature(statistic)
    try:
        signature.bind(None)
    except TypeError:
        return False
    # The library's statistics for two groups can do without y as well, but take no table.
    return not compares_two_groups(statistic) and "groups" not in signature.parameters


def _group_sizes(n: Any, groups: int, statistic: EffectFunction | None) -> Sizes:
    sizes = list(n) if _is_several(n) else [n] * groups
    if len(sizes) != groups:
        raise ValueError(f"n has length {len(sizes)} for {groups} groups; give one size for each.")
    if statistic is None and groups != 2:
        raise ValueError(
            f"There are {groups} groups; name a statistic, such as ol.superiority_ord."
        )
    return tuple(_checks.whole("n", size, 2, 1_000_000) for size in sizes)


def _is_several(n: Any) -> bool:
    return isinstance(n, Iterable) and not isinstance(n, str)
