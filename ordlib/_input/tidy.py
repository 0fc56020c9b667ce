"""From a tidy table, with a row for each score, to the groups that the statistics take."""

from dataclasses import replace
from datetime import date
from numbers import Real
from typing import Any

import numpy as np

from .._checks import Array
from .._faults import Fault, doubt
from .cases import COMPANIONS
from .column import Column, convert
from .doubts import doubt_spellings, review_unused
from .frames import column
from .labelled import Labelled
from .naming import Split
from .scales import match, plain
from .scores import ordered
from .tables import read_frequencies

MAX_REPEATED = 10_000_000


def split(
    data: Any,
    scores: Any,
    *,
    by: Any,
    order: Any = None,
    levels: Any = None,
    case: Any = None,
    counts: Any = None,
    strata: Any = None,
    clusters: Any = None,
    weights: Any = None,
) -> dict[Any, Array]:
    """Split one column of a table into groups, ready for any statistic that compares groups.

    Parameters
    ----------
    data : data frame or dict
        A pandas, polars or pyarrow table, or the columns that `read_columns` gives.
    scores, by : str
        The column of scores, and the column that gives each row's group or occasion. A row with
        no group counts as missing.
        `scores` can be a list of columns, such as items or visits, to take them together: each
        column is then a stratum and each row a cluster, and n counts the scores. They must all
        run in the same direction.
    order : list, optional
        The groups to keep, in order. It sets the sign, so give it. Without it, numbers and
        dates rise, and labels take the order that their column declares, or else that of the rows.
        Names are matched as in `ordered`, so "drug" takes in "Drug" too, with a warning.
    levels : list, optional
        For scores that are text: every label, from lowest to highest, as in `ordered`.
    case : str, optional
        For repeated measures: the column that says whose score it is. Each occasion then has a
        place for every case, with a missing value if the case has no row. Use ``paired=True``.
    counts : str, optional
        A frequency column, which says how many cases each row stands for, up to 10 million in all.
    strata, clusters, weights : str, optional
        Columns for the groups to carry to a statistic, as if given to it: see `superiority`.
        They follow a group's slices and arithmetic, but not into a list or a data frame.
        For strata of two variables, first make a column that names each combination.

    Returns
    -------
    dict
        Each group's name and its scores. It displays as the table that `describe` gives.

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
    >>> trial = ol.datasets.respiratory_full()
    >>> ol.superiority(ol.split(trial, ["visit1", "visit2"], by="treatment", order=["A", "P"]))
    A = 0.652 (n = 222, 2 strata, 111 clusters, A against P)
    """
    if case is not None and counts is not None:
        raise ValueError("A row is one case or several, so give case or counts, but not both.")
    is_several = isinstance(scores, list | tuple)
    items = list(scores) if is_several else [scores]
    if is_several and case is not None:
        raise ValueError("Several columns of scores are not supported with case=; name one.")
    if not items or (is_several and len(set(map(repr, items))) < len(items)):
        raise ValueError(f"scores={scores!r} must name one column, or several different ones.")
    names = {"by": by, "case": case, "counts": counts}
    names |= {"strata": strata, "clusters": clusters, "weights": weights}
    given = {item: column(data, item, "scores") for item in items}
    columns = {
        key: convert(column(data, name, key), f"The column {name!r}").without_blanks()
        for key, name in names.items()
        if name is not None or key == "by"
    }
    values, n_rows = _end_to_end(given, levels), len(columns["by"])
    lengths = {item: len(x) for item, x in given.items()}
    lengths |= {names[key]: len(x) for key, x in columns.items()}
    if set(lengths.values()) != {n_rows}:
        raise ValueError(f"The columns have the lengths {lengths}; they need one value a row.")

    groups = Split()
    rows, ungrouped, groups.in_order = _rows_by_group(columns["by"], order)
    grouped = np.concatenate([*rows.values()])
    if case is not None:
        rows, groups.matched = rows_by_case(columns["case"], rows), True
        ids = columns["case"].distinct()[1]
        groups.n_ungrouped = len(np.setdiff1d(ids[ungrouped], [*ids[grouped], -1]))
    elif counts is not None:
        times = read_frequencies(columns["counts"], MAX_REPEATED).astype(np.intp)
        rows = {name: np.repeat(i, times[i]) for name, i in rows.items()}
        groups.n_ungrouped = int(times[ungrouped].sum())
    else:
        review_unused(data, [*items, *names.values()], grouped, is_clustered=clusters is not None)
        groups.n_ungrouped = int(ungrouped.sum())
    groups.n_ungrouped *= len(items)

    before = 0
    for name, i in rows.items():
        # Column by column, these are the group's rows, with −1 where a case has none.
        item, row = np.repeat(np.arange(len(items)), len(i)), np.tile(i, len(items))
        found = _with_gaps(values[item * n_rows + row], row < 0)
        group = Labelled(found, values.levels, values.codes, str(name))
        for role in columns.keys() & COMPANIONS:
            taken = columns[role].take(row)
            group.companions[role] = replace(taken, missing=taken.missing | (row < 0))
        if is_several:
            group.companions["strata"] = _within(item, group.companions.get("strata"))
            own_row = before + np.tile(np.arange(len(i)), len(items))
            group.companions.setdefault("clusters", convert(own_row, "clusters"))
        group.flags.writeable = not group.companions  # sorting it would leave them behind
        groups[name], before = group, before + len(i)
    return groups


def _end_to_end(given: dict[Any, Any], levels: Any) -> Any:
    """The columns of scores as one. A file's labels, which know their order, stay as text."""
    columns: list[Any] = [convert(x, f"The column {name!r}") for name, x in given.items()]
    if levels is not None:
        columns = [convert(ordered(x, levels), x.name) for x in columns]
    first, *others = given.values()
    if isinstance(first, Labelled) and columns[0].kind == "ordered" and not others:
        return first
    try:
        scores = np.concatenate([_with_gaps(x.scores(), x.missing) for x in columns])
    except TypeError as error:
        error.add_note("In ol.split, pass the labels from lowest to highest as levels=.")
        raise
    if all(x.labels == columns[0].labels for x in columns):
        return Labelled(scores, columns[0].labels.values(), columns[0].labels)
    if lowest := [x.labels[min(x.labels)] for x in columns if x.kind == "ordered"]:
        doubt(
            f"The columns have different scales, whose lowest labels are {lowest}.",
            "Check that they run in the same direction, and score each with ol.ordered.",
        )
    return Labelled(scores)


def _within(item: Array, strata: Column | None) -> Column:
    """A stratum for each item or, if there are strata already, for each item in each of those."""
    if strata is None:
        return convert(item, "strata")
    both = [f"{i}: {name}" for i, name in zip(item.tolist(), strata.tolist(), strict=True)]
    return replace(convert(both, strata.name), missing=strata.missing)


def rows_by_case(ids: Any, rows: dict[Any, Array], numbers: Any = None) -> dict[Any, Array]:
    """Each case's row on each occasion, or −1. Errors call the rows by their `numbers`."""
    numbers, names = numbers or range(1, len(ids) + 1), convert(ids, "case").tolist()
    found: dict[Any, dict[Any, int]] = {occasion: {} for occasion in rows}
    for occasion, chosen in rows.items():
        for i in chosen.tolist():
            if names[i] is None:
                raise Fault(f"Row {numbers[i]} has no case identifier.", "Give it one.")
            if (first := found[occasion].setdefault(names[i], i)) != i:
                raise Fault(
                    f"Rows {numbers[first]} and {numbers[i]} are both case {names[i]!r} on "
                    f"occasion {occasion!r}.",
                    "Each case needs an identifier of its own.",
                )
    cases = dict.fromkeys(names[i] for i in np.sort(np.concatenate([*rows.values()])).tolist())
    return {name: np.array([row.get(case, -1) for case in cases]) for name, row in found.items()}


def _rows_by_group(by: Column, order: Any) -> tuple[dict[Any, Array], Array, bool]:
    """Each group's rows, which rows have no group, and whether the groups' order means anything."""
    seen, places = by.distinct()
    if not (names := list(map(plain, seen))):
        raise ValueError(f"{by.name} has no values; by must name the column of groups.")
    in_order = order is not None or by.kind != "unordered"
    if order is not None:
        names = [] if isinstance(order, str) else list(map(plain, order))
        if not names or len(set(names)) < len(names):
            raise ValueError(f"order={order!r} must be a list that names each group once.")
    elif not in_order and any(all(isinstance(x, kind) for x in names) for kind in (Real, date)):
        names, in_order = sorted(names), True
    found = match(seen, names)
    if absent := set(range(len(names))).difference(found):
        raise ValueError(
            f"order names {names[min(absent)]!r}, but {by.name.replace('The', 'the', 1)} has the "
            f"groups {seen[:20]}."
        )
    doubt_spellings(seen, "groups", None if order is None else found)
    group = np.array([*found, -1])[places]
    rows = np.split(np.argsort(group, kind="stable"), np.bincount(group + 1).cumsum()[:-1])[1:]
    return dict(zip(names, rows, strict=True)), by.missing, in_order


def _with_gaps(values: Array, missing: Array) -> Array:
    """Mark missing values with NaN, or with None if a float would round the others."""
    if not missing.any():
        return values
    is_exact = values.dtype.kind == "f" or (values.dtype.kind == "i" and abs(values).max() < 2**53)
    values = values.astype(np.float64 if is_exact else object)
    values[missing] = np.nan if is_exact else None
    return values
