"""Populations of cases, from which samples are drawn with replacement."""

from typing import Any

from .._checks import Array
from .._input.cases import complete_cases, on_one_scale
from .._input.naming import Named, name_groups


class Independent:
    """A population of independent groups, each given as the scores of all its cases.

    Parameters
    ----------
    groups : list, dict or DataFrame
        One sequence of scores for each group. For continuous scores, give a few thousand.
    weights : optional
        One sequence of sampling weights for each group. A case keeps its weight when it is drawn.

    Examples
    --------
    >>> ol.simulation.Independent([[1, 2, 2, 3], [1, 1, 2]])
    Independent(2 groups of 4 and 3 cases)
    """

    def __init__(self, groups: Any, *, weights: Any = None) -> None:
        cases = complete_cases(name_groups(groups), "omit", paired=False, weights=weights)
        self.groups: list[Array] = cases.scores
        self.weights: list[Array] | None = (
            cases.weights() if "weights" in cases.companions else None
        )

    def __repr__(self) -> str:
        *most, last = (f"{len(group):,}" for group in self.groups)
        return f"Independent({len(self.groups)} groups of {', '.join(most)} and {last} cases)"


class Paired:
    """A population of cases that each have two or more scores: variables, or repeated measures.

    Parameters
    ----------
    measures : list, dict or DataFrame
        One sequence of scores for each variable or measure, with the cases in the same order.
    weights : optional
        A sampling weight for each case, which it keeps when it is drawn.

    Examples
    --------
    >>> ol.simulation.Paired([[1, 2, 2, 3], [1, 1, 2, 3]])
    Paired(2 measures of 4 cases)
    """

    _named: Named

    def __init__(self, measures: Any, *, weights: Any = None) -> None:
        self._named = name_groups(measures)
        cases = complete_cases(self._named, "omit", paired=True, weights=weights)
        self.measures: list[Array] = cases.scores
        self.weights: Array | None = cases.weights()[0] if "weights" in cases.companions else None

    def __repr__(self) -> str:
        return f"Paired({len(self.measures)} measures of {len(self.measures[0]):,} cases)"


def check_comparable(cases: Paired) -> None:
    """Measures to compare must share their levels, though variables to correlate need not."""
    on_one_scale(list(cases._named.columns.values()))
