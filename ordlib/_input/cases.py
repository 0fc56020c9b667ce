"""Put each case's scores beside its companions, such as its weight, and keep the complete cases."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.summary import effect_notes
from .._faults import doubt
from .column import Column, convert
from .doubts import review
from .naming import Named, Split, has_keys, members
from .scales import match


@dataclass(frozen=True)
class Cases:
    """Complete cases. A companion has a column for each independent group, so one if paired."""

    scores: list[Array]
    companions: dict[str, list[Column]]
    n_missing: int
    notes: tuple[str, ...]  # for a notebook to show

    def weights(self) -> list[Array]:
        """The weights that were given, or else ones."""
        if "weights" in self.companions:
            return [column.amounts() for column in self.companions["weights"]]
        return [np.ones(len(scores)) for scores in self.scores]


def complete_cases(named: Named, nan_policy: str, *, paired: bool, **companions: Any) -> Cases:
    """Every statistic's scores pass through here. A companion that is None was not given."""
    _checks.option("nan_policy", nan_policy, ("omit", "raise"))
    given = dict(named.given.companions) if isinstance(named.given, Split) else {}
    given |= {role: values for role, values in companions.items() if values is not None}
    beside = {
        role: [_for_all(values, role)] if paired else _for_each(values, role, list(named.columns))
        for role, values in given.items()
    }
    columns = list(named.columns.values())
    samples = [columns] if paired else [[column] for column in columns]
    samples = [[*own, *(each[i] for each in beside.values())] for i, own in enumerate(samples)]
    review(named, samples)

    is_compared = named.paired is not None or not paired
    columns = on_one_scale(columns) if is_compared else columns
    scores = [column.scores() for column in columns]
    titles = named.titles or [column.name for column in columns]
    titled = dict(zip(titles, columns, strict=True))
    if nan_policy == "raise" and named.n_ungrouped:
        raise ValueError("A row has no group; use nan_policy='omit' to drop such cases.")
    kept = [_complete(sample, nan_policy) for sample in samples]
    return Cases(
        [values[kept[0 if paired else i]] for i, values in enumerate(scores)],
        {role: list(map(Column.take, each, kept)) for role, each in beside.items()},
        named.n_ungrouped + sum(int(np.count_nonzero(~cases)) for cases in kept),
        effect_notes(titled, are_groups=is_compared and bool(named.titles)),
    )


def on_one_scale(columns: list[Column]) -> list[Column]:
    """Columns to compare. Ordered labels must be the same, and are renumbered if codes differ."""
    first, kinds = columns[0], {column.kind for column in columns}
    share_labels = all(column.labels == first.labels for column in columns)
    if share_labels or kinds == {"numbers"} or "unordered" in kinds:
        return columns
    scales = [list(x.labels.values()) if x.kind == "ordered" else None for x in columns]
    for column, scale in zip(columns, scales, strict=True):
        if scale != scales[0]:
            one, other = (
                f"the levels {x}" if x else "no declared levels" for x in (scales[0], scale)
            )
            raise ValueError(
                f"{first.name} has {one} but {column.name} has {other}; give both the same "
                "categories in the same order, or score both with ol.ordered(labels, levels)."
            )
    labels = dict(enumerate(first.labels.values(), 1))
    return [
        replace(x, values=np.searchsorted(list(x.labels), x.values) + 1, labels=labels)
        for x in columns
    ]


def _complete(columns: list[Column], nan_policy: str) -> Array:
    """Which cases have a value in every one of these columns."""
    first, kept = columns[0], np.ones(len(columns[0]), dtype=bool)
    for column in columns:
        if len(column) != len(first):
            raise ValueError(
                f"{first.name} has length {len(first)} but {column.name} has length {len(column)}; "
                "they need one value for each case."
            )
        if nan_policy == "raise" and column.missing.any():
            raise ValueError(
                f"{column.name} has a missing value at position {column.missing.argmax()}; "
                "use nan_policy='omit' to drop such cases."
            )
        kept &= ~column.missing
        if not kept.any():
            cause = "is empty once missing values are dropped" if len(kept) else "is empty"
            raise ValueError(f"{column.name} {cause}; it needs at least one complete case.")
    return kept


def _for_each(values: Any, role: str, groups: list[Any]) -> list[Column]:
    """A companion's column for each group: by key if every group has one, and else in order."""
    found = members(values, role)
    keys = list(found)
    places = match(groups, keys) if has_keys(values) else [-1]
    if -1 not in places and len(set(places)) == len(groups):
        keys = [keys[place] for place in places]
    elif len(keys) != len(groups) or not all(isinstance(x, Iterable) for x in found.values()):
        raise ValueError(
            f"{role} must hold {len(groups)} sequences, one for each group; "
            "a single sequence is for paired=True."
        )
    elif any(place not in (-1, i) for i, place in enumerate(places)):
        doubt(f"The {role} of {keys} went to {groups}, in order.", "Give them the same names.")
    return [convert(found[key], f"{role}[{key!r}]") for key in keys]


def _for_all(values: Any, role: str) -> Column:
    """A companion of paired cases, which `split` gives once for each occasion."""
    if not (isinstance(values, Split) and values.matched):
        return convert(values, role)
    cases = list(zip(*(convert(x, role).tolist() for x in values.values()), strict=True))
    if any(len(set(case) - {None}) > 1 for case in cases):
        raise ValueError(f"The {role} must be the same in every row of a case.")
    return convert([None if None in case else case[0] for case in cases], role)
