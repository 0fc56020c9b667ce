"""From a tidy table, with a row for each score, to the groups that the statistics take."""

from datetime import date
from numbers import Real
from typing import Any

import numpy as np

from .._checks import Array
from .._faults import Fault, Setting, doubt
from .frames import categories_of, column, column_names
from .headings import is_frequency, is_identifier
from .labelled import Labelled
from .scores import is_missing, ordered, read_scores, sequence
from .tables import read_frequencies

MAX_REPEATED = 10_000_000


class Split(dict[Any, Array]):
    """Groups, and what a statistic needs to know in order to doubt how they are being used."""

    matched = False  # whether the same place in each group is the same case
    in_order = True  # whether their order was chosen, and is not just that of the rows


def split(
    data: Any,
    scores: Any,
    *,
    by: Any,
    order: Any = None,
    levels: Any = None,
    case: Any = None,
    counts: Any = None,
) -> dict[Any, Array]:
    """Split one column of a table into groups, ready for any statistic that compares groups.

    Parameters
    ----------
    data : data frame or dict
        A pandas, polars or pyarrow table, or the columns that `read_columns` gives.
    scores, by : str
        The column of scores, and the column that gives each row's group or occasion. A row with
        no group is left out. To split weights in the same way, name their column as `scores`.
    order : list, optional
        The groups to keep, in order. It sets the sign, so give it. Without it, numbers and
        dates rise, and labels take the order that their column declares, or else that of the rows.
    levels : list, optional
        For scores that are text: every label, from lowest to highest, as in `ordered`.
    case : str, optional
        For repeated measures: the column that says whose score it is. Each occasion then has a
        place for every case, with a missing value if the case has no row. Use ``paired=True``.
    counts : str, optional
        A frequency column, which says how many cases each row stands for, up to 10 million in all.

    Returns
    -------
    dict
        Each group's name and its scores.

    Examples
    --------
    >>> trial = ol.datasets.arthritis()
    >>> groups = ol.split(trial, "improved", by="treatment", order=["Treated", "Placebo"],
    ...                   levels=["None", "Some", "Marked"])
    >>> ol.superiority(groups)
    A = 0.706 (n = 84, Treated against Placebo)
    >>> visits = {"id": [1, 2, 2, 1], "week": [0, 0, 6, 6], "pain": [4, 2, 1, 3]}
    >>> ol.superiority(ol.split(visits, "pain", by="week", order=[0, 6], case="id"), paired=True)
    paired A = 1.000 (n = 2, 0 against 6)
    """
    if case is not None and counts is not None:
        raise ValueError("A row is one case or several, so give case or counts, but not both.")
    given = {"scores": scores, "by": by, "case": case, "counts": counts}
    columns = {key: column(data, name, key) for key, name in given.items() if name is not None}
    if len({len(values) for values in columns.values()}) > 1:
        lengths = {given[key]: len(values) for key, values in columns.items()}
        raise ValueError(f"The columns have the lengths {lengths}; they need one value a row.")
    values = _scores(columns["scores"], scores, levels)
    rows, in_order = _rows_by_group(columns["by"], by, order)
    if case is not None:
        places = rows_by_case(sequence(columns["case"], "case"), rows)
        groups = Split({name: _take(values, place) for name, place in places.items()})
    elif counts is not None:
        times = read_frequencies(columns["counts"], MAX_REPEATED).astype(np.intp)
        groups = Split({name: values[np.repeat(i, times[i])] for name, i in rows.items()})
    else:
        for name in column_names(data) or ():
            if is_identifier(name) and name not in (scores, by):
                doubt_repeats(name, sequence(data[name], name)[np.concatenate([*rows.values()])])
            if is_frequency(name) and name not in (scores, by):
                cause = f"Each row was counted as one case, whatever its {name!r}."
                doubt(
                    cause, "If that is how many cases it stands for, ", Setting("counts", name), "."
                )
        groups = Split({name: values[i] for name, i in rows.items()})
    groups.matched, groups.in_order = case is not None, in_order
    return groups


def doubt_repeats(name: str, ids: Array) -> None:
    """Doubt that the rows are separate cases, if an identifier comes twice."""
    seen = set()
    for one in ids.tolist():
        if not is_missing(one) and one in seen:
            doubt(
                f"{name!r} is {_plain(one)!r} in several rows, each counted as a case.",
                "If they are one case, keep only one occasion's rows or, to compare occasions, ",
                Setting("case", name),
                ".",
            )
            return
        seen.add(one)


def rows_by_case(ids: Array, rows: dict[Any, Array], numbers: Any = None) -> dict[Any, Array]:
    """Each case's row on each occasion, or −1. Errors call the rows by their `numbers`."""
    numbers, names = numbers or range(1, len(ids) + 1), ids.tolist()
    found: dict[Any, dict[Any, int]] = {occasion: {} for occasion in rows}
    for occasion, chosen in rows.items():
        for i in chosen.tolist():
            if is_missing(names[i]):
                raise Fault(f"Row {numbers[i]} has no case identifier.", "Give it one.")
            if (first := found[occasion].setdefault(names[i], i)) != i:
                raise Fault(
                    f"Rows {numbers[first]} and {numbers[i]} are both case {_plain(names[i])!r} on "
                    f"occasion {occasion!r}.",
                    "Each case needs an identifier of its own.",
                )
    cases = dict.fromkeys(names[i] for i in np.sort(np.concatenate([*rows.values()])).tolist())
    return {name: np.array([row.get(case, -1) for case in cases]) for name, row in found.items()}


def _scores(values: Any, name: Any, levels: Any) -> Array:
    """Numbers, in which a missing value is NaN, or None if a float would round the others."""
    if levels is not None:
        return ordered(values, levels)
    if isinstance(values, Labelled) and categories_of(values):
        return values
    try:
        scores, missing = read_scores(values, f"The column {name!r}")
    except TypeError as error:
        error.add_note("In ol.split, pass the labels from lowest to highest as levels=.")
        raise
    return _with_gaps(scores, missing)


def _take(values: Array, rows: Array) -> Array:
    return _with_gaps(values[rows], rows < 0)


def _with_gaps(values: Array, missing: Array) -> Array:
    if not missing.any():
        return values
    is_exact = values.dtype.kind == "f" or (values.dtype.kind == "i" and abs(values).max() < 2**53)
    values = values.astype(np.float64 if is_exact else object)
    values[missing] = np.nan if is_exact else None
    return values


def _rows_by_group(values: Any, by: Any, order: Any) -> tuple[dict[Any, Array], bool]:
    """Each group's rows, and whether the order of the groups means anything."""
    found: dict[Any, list[int]] = {}
    array = sequence(values, "by")
    for i, name in enumerate(array if array.dtype.kind == "M" else array.tolist()):
        if not is_missing(name := _plain(name)):
            found.setdefault(name, []).append(i)
    if not found:
        raise ValueError(f"The column {by!r} has no values; by must name the column of groups.")
    declared = categories_of(values)
    if order is not None:
        names = [] if isinstance(order, str) else list(map(_plain, order))
        if not names or len(set(names)) < len(names):
            raise ValueError(f"order={order!r} must be a list that names each group once.")
        if absent := [name for name in names if name not in found]:
            raise ValueError(
                f"order names {absent[0]!r}, but the groups in {by!r} are {list(found)[:20]}."
            )
    elif declared and declared.ordered:
        names = [_plain(level) for level in declared.levels if level in found]
    else:
        if not any(all(isinstance(name, kind) for name in found) for kind in (Real, date)):
            return {name: np.array(rows) for name, rows in found.items()}, False
        names = sorted(found)
    return {name: np.array(found[name]) for name in names}, True


def _plain(name: Any) -> Any:
    """A group's name as it was typed: 6, where a column of numbers holds 6.0."""
    if isinstance(name, np.datetime64):
        name = name.astype("datetime64[us]")  # Nanoseconds would come out as a number.
    name = name.item() if isinstance(name, np.generic) else name
    return int(name) if isinstance(name, float) and name.is_integer() else name
