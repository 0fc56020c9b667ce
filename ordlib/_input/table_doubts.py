"""Catch counts whose labels or shape show that they are something else, or out of order."""

from typing import Any
from weakref import WeakValueDictionary

import numpy as np

from .._checks import Array
from .._faults import doubt
from .column import is_missing
from .frames import column_names, row_labels
from .scales import evident_order, is_non_answer

_AS_IT_IS = "pass np.asarray(x).tolist()"
_MOST_POINTS = 11  # on a usual scale
_ours: WeakValueDictionary[int, Array] = WeakValueDictionary()


def vouched(table: Array) -> Array:
    """A table of our own making, which is not to be doubted however much it looks like cases."""
    _ours[id(table)] = table
    return table


def review_table(given: Any, table: Array) -> None:
    """Refuse or doubt what was passed as a table. Nested lists are taken as they stand."""
    if isinstance(given, list | tuple) or id(given) in _ours:
        return
    index, names = row_labels(given), column_names(given)
    if index is not None and names is not None:
        _review_labels(given, table)
    has_row_names = index is not None and (index.name is not None or index.dtype.kind != "i")
    are_variables = names is not None and all(isinstance(name, str) for name in names)
    if not has_row_names and _looks_like_cases(table, are_variables):
        doubt(
            f"x was read as a table of counts, but its {len(table):,} rows look like cases.",
            f"If they are, pass two columns of scores as x and y; if not, {_AS_IT_IS}.",
        )
    elif not has_row_names and names and _starts_with_labels(given, names, table[:, 0]):
        doubt(
            f"The column {names[0]!r} of the table x was counted, but looks like its rows' labels.",
            f"If it is, leave it out; if not, {_AS_IT_IS}.",
        )


def doubt_level_order(what: str, levels: list[Any], name: str, is_by_size: bool = False) -> None:
    """Doubt levels that are not in the order they suggest, or are in one that pandas chose."""
    evident = evident_order(levels)
    are_words = all(isinstance(level, str) and level[:1].isalpha() for level in levels)
    if evident == [level for level in levels if not _is_gap(level)]:
        return
    if evident:
        cause = f"were taken as lowest to highest, but their labels suggest {evident}"
    elif is_by_size or (are_words and len(levels) > 2 and levels == sorted(levels)):
        order = "order of frequency" if is_by_size else "alphabetical order"
        cause = f"are in {order}, which was taken as lowest to highest"
    else:
        return
    doubt(
        f"{what}, {levels}, {cause}.",
        "Put them in order, or score the labels with ol.ordered(labels, levels); if the order is "
        f"right, pass np.asarray({name}).tolist().",
    )


def is_tally(given: Any) -> bool:
    """Whether a column has one of the names that pandas' value_counts() gives."""
    return getattr(given, "name", None) in ("count", "proportion")


def doubt_shares(given: Any, shares: Array, name: str) -> None:
    """Doubt shares that look like scores: whole numbers that repeat, or jump up and down."""
    steps = np.sign(np.diff(shares))
    is_jagged = np.count_nonzero(np.diff(steps[steps != 0])) >= 3
    if len(shares) > _MOST_POINTS:
        are_scores = is_jagged or 1 < len(set(shares)) <= len(shares) / 2
    else:
        are_scores = is_jagged and len(shares) > 5 and shares.min() >= 1 and shares.max() <= 7
    if are_scores and not (shares % 1).any() and not is_tally(given):
        doubt(
            f"{name} was read as counts of {len(shares):,} answers, but looks like cases' scores.",
            "If it is, pass how many gave each answer, lowest first; if not, pass proportions.",
        )


def _looks_like_cases(table: Array, are_variables: bool) -> bool:
    """Unnamed numbers look like cases if they are long, well filled columns of ratings or ranks."""
    rows, columns = table.shape
    if are_variables:
        return rows > 10 or rows >= max(5, 2 * columns)
    if columns == 2 and rows > 100:
        return bool(np.median(table, axis=0).min() >= 1)
    if columns > 2 and rows > _MOST_POINTS and rows != columns:
        are_ratings = not _rises_and_falls(table.sum(axis=1)) if rows > 30 else table.max() <= 10
        return bool((table > 0).mean() > 0.4 and are_ratings)
    is_long = rows >= max(6, 2 * columns)
    return is_long and bool(table.min() >= 1 and table.max() <= max(rows, 7))


def _rises_and_falls(totals: Array) -> bool:
    """Whether totals make one gradual hump, as counts by age do. Those of cases jump about."""
    return bool(np.diff(totals).var() < totals.var() and totals[[0, -1]].max() < totals.mean())


def _starts_with_labels(given: Any, names: list[Any], first: Array) -> bool:
    """Whether the first column is unlike the others, as after pandas' reset_index()."""
    if len(names) < 3 or evident_order(names) or len(set(first)) < len(first):
        return False
    steps, heading = np.diff(first), getattr(getattr(given, "columns", None), "name", None)
    counts_up = len(first) > 2 and (steps == 1).all()
    return bool(evident_order(names[1:]) or counts_up or (heading and (steps > 0).all()))


def _review_labels(frame: Any, table: Array) -> None:
    _review_extras("row", list(frame.index), table)
    _review_extras("column", list(frame.columns), table.T)
    sides = {"rows": frame.index, "columns": frame.columns}
    levels = {side: [x for x in labels if not _is_gap(x)] for side, labels in sides.items()}
    if all(evident_order(labels)[::-1] == labels for labels in levels.values()):
        return  # Reversing both changes nothing.
    for side, labels in sides.items():
        if not getattr(labels.dtype, "ordered", False):
            doubt_level_order(f"The {side} of the table x", levels[side], "x")


def _review_extras(side: str, names: list[Any], counts: Array) -> None:
    """Look for a row or a column that is not a level: totals, missing values or non-answers."""
    remedy = f"Leave it out or, if it is a level, {_AS_IT_IS}."
    last = f"The last {side} of the table x, {names[-1]!r},"
    if (counts[:-1].sum(axis=0) == counts[-1]).all():
        if str(names[-1]).lower() in ("all", "total", "totals", "sum", "grand total"):
            raise ValueError(f"{last} holds totals. {remedy}")
        if len(names) > 2 and names[-1] not in evident_order(names):
            doubt(f"{last} is the sum of the others, but was counted.", remedy)
    for name, line in zip(names, counts, strict=True):
        if line.any() and _is_gap(name):
            doubt(f"The {side} {name!r} of the table x was counted as a level.", remedy)


def _is_gap(name: Any) -> bool:
    return is_missing(name) or is_non_answer(name)
