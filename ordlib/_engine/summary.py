"""Show what a result rests on: the groups, their counts and the order of their labels."""

from collections.abc import Iterable, Mapping
from typing import Any, Protocol

import numpy as np

from .._checks import Array
from .._table import Table
from .patterns import levels_of, tally

_MOST_LEVELS = 30  # to count, or to list


class Scored(Protocol):
    """A converted column. Its `labels` name some or all of its scores."""

    @property
    def missing(self) -> Array: ...
    @property
    def labels(self) -> Mapping[Any, Any]: ...
    def scores(self) -> Array: ...


def summary(groups: Mapping[Any, Scored], n_ungrouped: int = 0) -> Table:
    """The table that `describe` returns."""
    scores = [group.scores()[~group.missing] for group in groups.values()]
    seen, places = levels_of(np.concatenate(scores))
    ties = tally(places)
    midranks = ties.cumsum() - (ties - 1) / 2
    each = np.split(places, np.cumsum([len(x) for x in scores])[:-1])

    is_one_kind = len(set(map(type, groups))) == 1  # as a column of polars must be
    first: dict[str, list[Any]] = {
        "group": list(groups if is_one_kind else map(str, groups)),
        "n": [len(x) for x in scores],
        "missing": [group.missing.sum() for group in groups.values()],
    }
    last: dict[str, list[Any]] = {
        name: [_quantile(x, share) for x in scores]
        for name, share in (("median", 0.5), ("q1", 0.25), ("q3", 0.75))
    }
    last["mean_rank"] = [midranks[x].mean() if len(x) else None for x in each]

    notes = _label_notes(groups)
    scales = [x.labels for x in groups.values() if x.labels or not x.missing.all()]
    labels = scales[0] if scales and all(scale == scales[0] for scale in scales) else {}
    counts: dict[str, list[Any]] = {}
    if len(seen) > _MOST_LEVELS:
        notes.append(f"There are {len(seen):,} different scores, too many to count one by one.")
    else:
        for level in sorted({*seen.tolist(), *(labels if len(labels) <= _MOST_LEVELS else ())}):
            heading = _written(labels.get(level, level))
            while heading in first | counts | last:
                heading += f" ({_written(level)})"
            counts[heading] = [np.count_nonzero(x == level) for x in scores]
    if n_ungrouped:
        notes.append(f"Cases with no group, which count as missing too: {n_ungrouped:,}.")
    return Table(first | counts | last, {"group": str, "mean_rank": ",.1f"}, notes)


def effect_notes(columns: Mapping[str, Scored], *, are_groups: bool) -> tuple[str, ...]:
    """What a notebook shows under an effect. `are_groups` if they are compared, and have names."""
    names = list(columns)
    if not are_groups:
        order = []
    elif len(names) == 2:
        order = [f"First: {names[0]}. Second: {names[1]}."]
    else:
        order = [f"In order: {_listed(names)}."]
    return (*order, *_label_notes(columns))


def _label_notes(columns: Mapping[Any, Scored]) -> list[str]:
    """The labels from lowest to highest: once if all columns share them, or else for each."""
    scales = {
        name: [f"{_written(code)} = {_written(label)}" for code, label in column.labels.items()]
        for name, column in columns.items()
        if any(_written(code) != _written(label) for code, label in column.labels.items())
    }
    if len(scales) == len(columns) and len(set(map(tuple, scales.values()))) == 1:
        return [_order_note("Scores", next(iter(scales.values())))]
    return [_order_note(f"Scores of {name}", scale) for name, scale in scales.items()]


def table_notes(rows: Iterable[Any], columns: Iterable[Any]) -> tuple[str, ...]:
    """What a notebook shows under the effect of a table of counts that has labels."""
    return _order_note("Rows", rows), _order_note("Columns", columns)


def _order_note(what: str, levels: Iterable[Any]) -> str:
    return f"{what}, from lowest to highest: {_listed(levels)}."


def _listed(items: Iterable[Any]) -> str:
    """A list, with its middle left out if it is long. Labels often hold commas."""
    texts = list(map(_written, items))
    if len(texts) > _MOST_LEVELS:
        texts[5:-5] = ["..."]
    return "; ".join(texts)


def _written(value: Any) -> str:
    return str(value).removesuffix(".0") if isinstance(value, float) else str(value)


def _quantile(scores: Array, share: float) -> float | None:
    """The score with this share of cases below it, or halfway between two, as for a median."""
    if not len(scores):
        return None
    low, high = int(np.ceil(share * len(scores))) - 1, int(share * len(scores))
    in_order = np.partition(scores, [low, high])
    return (float(in_order[low]) + float(in_order[high])) / 2
