"""One statistic for each two of several groups, measures or variables."""

import inspect
from collections.abc import Callable
from copy import copy
from itertools import combinations
from typing import Any

from .._engine.effect import Effect, Undefined
from .._input.cases import COMPANIONS, for_each
from .._input.doubts import review
from .._input.naming import Split, members, name_groups
from . import kendall_family, mean_based, rank_biserial_r, spearman_r, superiority_a
from .superiority_a import superiority


def pairwise(
    groups: Any, statistic: Callable[..., Effect] = superiority, **options: Any
) -> dict[tuple[Any, Any], Effect]:
    """A statistic for each two groups, to ask which of them differ.

    The more intervals there are, the likelier it is that one misses. To allow for that, pass the
    result to `report` with ``adjust=True``.

    Parameters
    ----------
    groups : dict, list, data frame or pandas groupby
        The scores of each group or repeated measure, as `split` gives them. For a correlation,
        the variables. Each pair uses every case that is complete for that pair.
    statistic : function
        Any statistic for two groups, or any correlation.
    options : keywords
        Passed on to the statistic, such as ``paired=True``. For independent groups, `weights`,
        `strata` and `clusters` hold a sequence for every group.

    Returns
    -------
    dict
        An `Effect` for each ``(first, second)``, where first comes before second in `groups`.

    References
    ----------
    Vargha and Delaney (2000), *Journal of Educational and Behavioral Statistics* 25, 101–132.

    Examples
    --------
    >>> effects = ol.pairwise({"high": [3, 4, 5], "low": [2, 3, 4], "none": [1, 2, 3]})
    >>> effects["high", "none"]
    A = 0.944 (n = 6, high against none)
    >>> ol.pairwise({"q1": [1, 2, 3, 4], "q2": [1, 3, 2, 4]}, ol.spearman)
    {('q1', 'q2'): Spearman's r = 0.800 (n = 4)}
    """
    if not callable(statistic):
        raise TypeError(f"statistic={statistic!r} is not a function; pass one such as ol.gamma.")
    named, is_comparison = name_groups(groups), compares_two_groups(statistic)
    review(named, [])
    is_correlation = _module_of(statistic) in (kendall_family, spearman_r)
    if is_correlation and isinstance(groups, Split) and not groups.matched:
        raise ValueError("A correlation needs the same cases twice, but the groups are separate.")
    columns, is_paired = named.columns, (getattr(statistic, "keywords", {}) | options).get("paired")
    scores = columns if is_comparison else members(groups, "groups")
    by_group = {
        role: dict(zip(columns, for_each(options[role], role, list(columns)), strict=True))
        for role in COMPANIONS
        if options.get(role) is not None and is_comparison and not is_paired
    }
    effects = {}
    for first, second in combinations(columns, 2):
        own = options | {role: [each[first], each[second]] for role, each in by_group.items()}
        pair: dict[Any, Any] = copy(groups) if isinstance(groups, Split) else {}
        pair.clear()  # A split's copy still knows whether its cases are matched.
        pair.update({first: scores[first], second: scores[second]})
        try:
            found = statistic(pair, **own) if is_comparison else statistic(*pair.values(), **own)
        except Undefined as error:
            raise Undefined(f"For {first!r} and {second!r}: {error}") from None
        effects[first, second] = found
    return effects


def compares_two_groups(statistic: Callable[..., Effect]) -> bool:
    """Whether this is one of the library's statistics for two groups, with or without options."""
    return _module_of(statistic) in (mean_based, rank_biserial_r, superiority_a)


def _module_of(statistic: Callable[..., Effect]) -> Any:
    return inspect.getmodule(getattr(statistic, "func", statistic))
