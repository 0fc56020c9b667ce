"""Read two ordinal variables, given as scores or as a table of counts."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import _checks
from .._checks import MAX_CASES, Array
from .._engine.effect import Undefined
from .._engine.numerics import ROUNDING
from .._engine.patterns import Patterns, even_levels, levels_of
from .._engine.summary import table_notes
from .cases import complete_cases
from .column import convert
from .frames import row_labels
from .naming import name_variables
from .table_doubts import doubt_level_order, doubt_shares, is_tally, review_table, vouched

MAX_CELLS = 10_000_000


@dataclass(frozen=True, eq=False)
class Cells(Patterns):
    """The occupied cells of a table. The codes are their rows and columns, empty ones removed."""

    names: tuple[str, str]

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of non-empty rows and columns."""
        rows, columns = self.codes.max(axis=1) + 1
        return int(rows), int(columns)

    def possible(self) -> Array:
        """Every cell of the table, or an even grid of them if it is large."""
        rows, columns = map(even_levels, self.codes)
        return np.array([np.repeat(rows, len(columns)), np.tile(columns, len(rows))])

    def plausibility(self) -> Array:
        """Less far from the diagonal, the more so with a strong correlation and many levels."""
        places = self.codes - self.codes.min(axis=1, keepdims=True)
        levels = int(places.max(axis=1).min()) + 1
        x, y = places / places.max(axis=1, keepdims=True)
        (xx, xy), (_, yy) = np.cov(x, y, ddof=0, aweights=self.counts * self.weights)
        if min(xx, yy) <= ROUNDING:
            return np.ones(len(self.counts))
        distance = np.abs(x - y) if xy > 0 else np.abs(x + y - 1)  # 1 in the two far corners
        r_squared = min(xy**2 / (xx * yy), 1)
        return (1 - r_squared * distance) ** (3 - 6 / levels)

    def require_variation(self, statistic: str, axes: tuple[int, ...] = (0, 1)) -> None:
        """Refuse a constant variable."""
        for axis in axes:
            if self.shape[axis] == 1:
                raise Undefined(
                    f"{self.names[axis]} is constant, so {statistic} is undefined; "
                    "it needs cases at two or more levels."
                )


def crosstab(x: Any, y: Any, *, counts: Any = None, nan_policy: str = "omit") -> Array:
    """Count the cases at each pair of levels: a row for each level of x, a column for each of y.

    Levels are in rising order. Only those that occur have a row or a column. `counts` is a
    frequency column, which says how many cases each pair of scores stands for.

    Returns
    -------
    numpy.ndarray
        The table of counts, which every correlation takes.

    Examples
    --------
    >>> ol.crosstab([1, 1, 2, 2], [1, 2, 2, 2]).tolist()
    [[1, 1], [0, 2]]
    >>> ol.crosstab([1, 1, 2], [1, 2, 2], counts=[20, 10, 5]).tolist()
    [[20, 10], [0, 5]]
    """
    given = {"x": x, "y": y}
    if counts is not None:
        given["counts"] = read_frequencies(counts, MAX_CASES)
    x, y, *times = complete_cases(name_variables(**given), nan_policy, paired=True).scores
    rows, columns = (levels_of(scores)[1] for scores in (x, y))
    shape = int(rows.max()) + 1, int(columns.max()) + 1
    check_table_size(*shape)
    table = np.zeros(shape, dtype=np.int64)
    np.add.at(table, (rows, columns), times[0] if times else 1)
    return vouched(table[table.any(axis=1)][:, table.any(axis=0)])


def read_frequencies(values: Any, most: int) -> Array:
    """Read a column that says how many cases each row stands for."""
    counts = read_counts(convert(values, "counts").amounts(), "counts", 1)
    if counts.sum() > most:
        raise ValueError(f"counts totals {counts.sum():,}; the limit here is {most:,} cases.")
    return counts


def read_cells(x: Any, y: Any, nan_policy: str, **companions: Any) -> Cells:
    """Read two sequences of scores with their companions, or one table if `y` is None."""
    if y is None:
        _checks.option("nan_policy", nan_policy, ("omit", "raise"))
        if given := [role for role, values in companions.items() if values is not None]:
            raise ValueError(f"{given[0]} are not supported for a table; pass the scores x and y.")
        return _of_table(x)
    cases = complete_cases(name_variables(x=x, y=y), nan_policy, paired=True, **companions)
    codes = np.array([_places(scores, cases.scaled_weights()) for scores in cases.scores])
    return cases.counted(Cells, codes, names=("x", "y"))


def _places(scores: Array, weight: Array) -> Array:
    """Each score's place among the levels. Cases with no weight make no level of their own."""
    if weight.all():
        return levels_of(scores)[1]
    levels = np.unique(scores[weight > 0])
    return np.minimum(np.searchsorted(levels, scores), len(levels) - 1).astype(np.int64)


def _of_table(x: Any) -> Cells:
    if isinstance(x, Mapping):
        raise ValueError("x is a dict; pass its two sequences of scores as x and y.")
    table = read_counts(x, "the table x", 2, hint=", or two sequences of scores x and y")
    review_table(x, table)
    table = table[table.any(axis=1)][:, table.any(axis=0)]
    codes, counts = np.array(np.nonzero(table), dtype=np.int64), table[table > 0]
    names = ("the row variable", "the column variable")
    notes = () if row_labels(x) is None else table_notes(x.index, x.columns)
    return Cells(codes, counts, np.zeros_like(counts), np.ones(len(counts)), 0, names, notes=notes)


def read_marginals(rows: Any, columns: Any) -> tuple[Array, Array]:
    """Read the row totals and the column totals of one table."""
    rows, columns = read_counts(rows, "rows", 1), read_counts(columns, "columns", 1)
    if rows.sum() != columns.sum():
        raise ValueError(
            f"rows total {rows.sum():,} but columns total {columns.sum():,}; "
            "the marginals of one table must have the same total."
        )
    return rows, columns


def read_shares(values: Any, name: str) -> Array:
    """Read the shares or counts of a scale's answers, from lowest to highest."""
    shares = read_amounts(values, name, 1)
    doubt_shares(values, shares, name)
    return shares


def read_counts(values: Any, name: str, dimensions: int, hint: str = "") -> Array:
    """Read a list or a table of counts as int64."""
    counts = read_amounts(values, name, dimensions, hint)
    fractional = counts != np.floor(counts)
    if fractional.any():
        raise ValueError(
            f"{name} holds the fractional count {counts[fractional][0]}; "
            "use whole numbers of cases, not proportions."
        )
    if counts.sum() > MAX_CASES:
        raise ValueError(f"{name} totals {counts.sum():,.0f}; the limit is {MAX_CASES:,} cases.")
    return counts.astype(np.int64)


def read_amounts(values: Any, name: str, dimensions: int, hint: str = "") -> Array:
    """Read a list or a table of amounts that are finite, not negative and not all zero.

    `hint` adds a remedy to the error for the wrong shape.
    """
    wanted = "a list of numbers" if dimensions == 1 else "rows of counts, all of one length"
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has a masked value; write 0 where there are no cases.")
    try:
        array = np.asarray(values)
        amounts = array.astype(np.float64) if array.dtype.kind in "biufO" else None
    except (TypeError, ValueError):
        amounts = None
    if amounts is None:
        raise ValueError(
            f"{name} must be {wanted}, with none missing; "
            "for text labels, use ol.ordered(labels, levels)."
        )
    if amounts.ndim != dimensions:
        raise ValueError(f"{name} has shape {amounts.shape}; pass {wanted}{hint}.")
    _checks.amounts(name, amounts)
    return _in_order(values, amounts, name) if dimensions == 1 else amounts


def _in_order(given: Any, amounts: Array, name: str) -> Array:
    """Counts from lowest to highest by their labels, where pandas' value_counts() gives some."""
    index = row_labels(given)
    is_by_size = is_tally(given) and bool((np.diff(amounts) <= 0).all())
    if index is None or not (is_by_size or index.name is not None or index.dtype.kind != "i"):
        return amounts  # It has row numbers at most.
    is_declared = getattr(index, "ordered", False)
    labels = convert(index if is_declared else np.asarray(index), f"The index of {name}")
    kept = np.flatnonzero(~labels.missing)
    if labels.kind == "unordered":
        doubt_level_order(f"The labels of {name}", labels.distinct()[0], name, is_by_size)
        return amounts[kept]
    return amounts[kept[np.argsort(labels.values[kept], kind="stable")]]


def check_table_size(rows: int, columns: int) -> None:
    """Refuse to build a table that would be too large to hold."""
    if rows * columns > MAX_CELLS:
        raise ValueError(
            f"A {rows:,} × {columns:,} table passes the limit of {MAX_CELLS:,} cells; "
            "use fewer levels, or pass the scores themselves to the statistic."
        )
