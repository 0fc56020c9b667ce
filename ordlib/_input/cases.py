"""Put each case's scores beside its companions, such as its weight, and keep the complete cases."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, TypeVar

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.patterns import Patterns, by_cluster, distinct, levels_of, tally
from .._engine.summary import effect_notes
from .._faults import doubt
from .column import Column, convert
from .doubts import doubt_spellings, review
from .naming import Named, Split, has_keys, is_sequence, members
from .scales import match

COMPANIONS = ("weights", "strata", "clusters")

P = TypeVar("P", bound=Patterns)


@dataclass(frozen=True)
class Cases:
    """Complete cases. A companion has a column for each independent group, so one if paired."""

    scores: list[Array]
    companions: dict[str, list[Column]]
    sizes: list[int]  # of the independent groups
    n_missing: int
    contrast: str
    notes: tuple[str, ...]  # for a notebook to show

    def weights(self) -> list[Array]:
        """The weights that were given, or else ones."""
        if "weights" in self.companions:
            return [column.amounts() for column in self.companions["weights"]]
        return [np.ones(size) for size in self.sizes]

    def scaled_weights(self) -> Array:
        """Every case's weight, in a unit near the largest, so that products cannot overflow."""
        weights = np.concatenate(self.weights())
        return np.ldexp(weights, 1 - np.frexp(weights.max())[1])

    def group(self) -> Array:
        """Every case's independent group."""
        return np.repeat(np.arange(len(self.sizes)), self.sizes)

    def numbered(self, role: str) -> Array:
        """Every case's stratum or cluster, as a number that all the groups share."""
        numbers: dict[Any, int] = {}
        each = []
        for column in self.companions[role]:
            names, places = column.distinct()
            own = [numbers.setdefault(name, len(numbers)) for name in names]
            each.append(np.array(own, dtype=np.int64)[places])
        doubt_spellings([name for name in numbers if isinstance(name, str)], role)
        return np.concatenate(each)

    def counted(
        self,
        kind: type[P],
        codes: Array,
        kept: Any = slice(None),
        *,
        by_first_case: bool = False,
        **fields: Any,
    ) -> P:
        """Count the patterns of the cases that are `kept`. `codes` has a column for each of those.

        They come in order of their codes, or else of their first cases.
        """
        group, weight = self.group()[kept], self.scaled_weights()[kept]
        first, pattern = distinct(group, *codes, levels_of(weight)[1])
        if by_first_case:
            first, pattern = levels_of(first[pattern])
        if "clusters" in self.companions:
            fields["clusters"] = by_cluster(self.numbered("clusters")[kept], pattern)
        each = codes[:, first], tally(pattern), group[first], weight[first]
        return kind(*each, self.n_missing, contrast=self.contrast, notes=self.notes, **fields)


def complete_cases(named: Named, nan_policy: str, *, paired: bool, **companions: Any) -> Cases:
    """Every statistic's scores pass through here.

    `companions` are all those that the statistic supports, with None for any that was not given.
    """
    _checks.option("nan_policy", nan_policy, ("omit", "raise"))
    columns = list(named.columns.values())
    beside = _carried(columns, companions, paired)
    for role, values in companions.items():
        if values is not None and paired:
            is_matched = isinstance(values, Split) and values.matched
            beside[role] = [_for_all(values.values() if is_matched else [values], role)]
        elif values is not None:
            # Groups taken out of a split still know their names.
            is_named = isinstance(values, Split) and named.titles and not named.labels
            beside[role] = for_each(values, role, named.titles if is_named else [*named.columns])
    beside = {role: list(map(Column.without_blanks, each)) for role, each in beside.items()}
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
        [int(np.count_nonzero(cases)) for cases in kept],
        named.n_ungrouped + sum(int(np.count_nonzero(~cases)) for cases in kept),
        named.contrast,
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


def _carried(
    columns: list[Column], supported: dict[str, Any], paired: bool
) -> dict[str, list[Column]]:
    """The companions that `split` gave to the groups."""
    found = {}
    for role in COMPANIONS:
        each = [column.companions[role] for column in columns if role in column.companions]
        if not each:
            continue
        if role not in supported:
            raise ValueError(
                f"The scores carry {role}, which this statistic does not support; split them "
                f"without {role}=, and one column at a time."
            )
        if supported[role] is not None:
            raise ValueError(f"The {role} were given twice; give them to ol.split alone.")
        if None in each or (len(each) < len(columns) and not paired):
            raise ValueError(
                f"A group has lost its {role}, by being copied or changed; change the table "
                "instead, and split it again."
            )
        found[role] = [_for_all(each, role)] if paired else each
    return found


def for_each(values: Any, role: str, groups: list[Any]) -> list[Column]:
    """A companion's column for each group: by key if every group has one, and else in order."""
    found = members(values, role)
    keys = list(found)
    places = match(groups, keys) if has_keys(values) else [-1]
    if -1 not in places and len(set(places)) == len(groups):
        keys = [keys[place] for place in places]
    elif len(keys) != len(groups) or not all(map(is_sequence, found.values())):
        raise ValueError(
            f"{role} must hold {len(groups)} sequences, one for each group; "
            "a single sequence is for paired=True."
        )
    elif any(place not in (-1, i) for i, place in enumerate(places)):
        doubt(f"The {role} of {keys} went to {groups}, in order.", "Give them the same names.")
    return [convert(found[key], f"{role}[{key!r}]") for key in keys]


def _for_all(occasions: Iterable[Any], role: str) -> Column:
    """A companion of paired cases, which `split` gives once for each occasion."""
    columns = [convert(values, role) for values in occasions]
    if len(columns) == 1:
        return columns[0]
    cases = list(zip(*(column.tolist() for column in columns), strict=False))
    if any(len(set(case) - {None}) > 1 for case in cases):
        raise ValueError(f"The {role} must be the same in every row of a case.")
    return convert([None if None in case else case[0] for case in cases], role)
