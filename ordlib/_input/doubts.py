"""Arrangements of scores that are usually mistakes. Each function looks for one, and warns."""

from collections import Counter
from collections.abc import Mapping
from itertools import pairwise, permutations
from typing import Any

import numpy as np

from .._checks import Array
from .._faults import Setting, doubt
from .column import Column, convert
from .frames import column_names, is_groupby, row_labels
from .headings import is_frequency, is_identifier
from .labelled import Labelled
from .naming import USE_SPLIT, Named, Split
from .scales import evident_order, fold, match


def review(named: Named, samples: list[list[Column]]) -> None:
    """Run the doubts about one call. A sample is the columns that describe the same cases."""
    _groups_in_rows(named.given)
    if named.paired is not None:
        for find in (_wrong_design, _crosstab, _group_column, _other_scale, _unchosen_trend):
            find(named)
    for columns in samples:
        _misaligned(columns)
    _swapped(samples)


def review_unused(data: Any, used: list[Any], rows: Array, *, is_clustered: bool) -> None:
    """Doubt that each of these rows is one case, from the columns that `split` was not given."""
    for name in column_names(data) or ():
        if is_identifier(name) and name not in used and not is_clustered:
            ids = np.asarray(data[name]) if isinstance(data[name], Labelled) else data[name]
            together = (" To take all the rows together, ", Setting("clusters", name), ".")
            doubt_repeats(name, convert(ids, name).take(rows), *together)
        if is_frequency(name) and name not in used:
            cause = f"Each row was counted as one case, whatever its {name!r}."
            doubt(cause, "If that is how many cases it stands for, ", Setting("counts", name), ".")


def doubt_repeats(name: str, ids: Any, *other_remedy: str | Setting) -> None:
    """Doubt that the rows are separate cases, if an identifier comes twice."""
    seen = set()
    for one in convert(ids, name).tolist():
        if one is not None and one in seen:
            doubt(
                f"{name!r} is {one!r} in several rows, each counted as a case.",
                "If they are one case, keep only one occasion's rows or, to compare occasions, ",
                Setting("case", name),
                ".",
                *other_remedy,
            )
            return
        seen.add(one)


def doubt_spellings(names: list[Any], what: str, groups: list[int] | None = None) -> None:
    """Doubt names that differ only in capitals or spacing, unless their `groups` are separate."""
    keys: list[Any] = groups or [fold(str(name)) for name in names]
    counts = Counter(key for key in keys if key != -1)
    if alike := [name for name, key in zip(names, keys, strict=True) if counts[key] > 1]:
        other_way = " or, if they differ, name them all in order=" if what == "groups" else ""
        doubt(
            f"Some {what} differ only in capitals or spacing, {alike[:10]}, and were "
            f"{'merged' if groups else 'kept apart'}.",
            f"Correct their spelling{other_way}.",
        )


def _groups_in_rows(given: Any) -> None:
    if isinstance(given, np.ndarray) and given.ndim == 2 and len(given) > given.shape[1]:
        doubt(
            f"groups has shape {given.shape}, which is more groups than cases, as each row is a "
            "group.",
            "Pass groups.T if the columns are the groups, or list(groups) if the rows are.",
        )


def _wrong_design(named: Named) -> None:
    if isinstance(named.given, Split) and named.paired != named.given.matched:
        if named.paired:
            doubt("The groups were paired by the order of their rows.", "Give ol.split a case=.")
        else:
            doubt("The scores were matched by case, but taken as independent.", "Add paired=True.")


def _crosstab(named: Named) -> None:
    axes = (row_labels(named.given), getattr(named.given, "columns", None))
    if not named.paired and all(getattr(axis, "name", None) for axis in axes):
        doubt(
            "Each column was taken for a group's scores, but the table looks like a crosstab.",
            f"If it holds counts, {USE_SPLIT} from the cases; if scores, pass dict(groups).",
        )


def _group_column(named: Named) -> None:
    """Refuse two names, or doubt two codes, beside as many scores."""
    two, is_table = list(named.columns.values()), column_names(named.given) is not None
    is_bare = named.given is None or (is_table and not isinstance(named.given, Mapping))
    if named.paired or not is_bare or len(two) != 2 or len(two[0]) != len(two[1]):
        return
    if all(len(set(x.values[:100][~x.missing[:100]].tolist())) > 2 for x in two):
        return  # as is usual, and then there is no need to go through them all
    column, other = sorted(reversed(two), key=lambda x: len(x.distinct()[0]))
    codes, scores = column.distinct()[0], other.distinct()[0]
    if len(codes) != 2:
        return
    cause = (
        f"{column.name} has only the values {sorted(codes, key=str)}, one for each score of "
        f"{other.name}"
    )
    if all(isinstance(code, str) for code in codes):
        is_shared = max(match(codes, scores)) >= 0 or column.labels == other.labels
        if not (is_shared or evident_order({*codes, *scores})):
            raise TypeError(f"{cause}. If it gives their groups, {USE_SPLIT}.")
    elif _are_codes(column, other, set(codes)) and len(scores) >= 3:
        doubt(
            f"{cause}, but was taken for a second group's scores.",
            f"If it gives their groups, {USE_SPLIT}; if not, pass dict(a=x, b=y) alone.",
        )


def _are_codes(column: Column, other: Column, codes: set[Any]) -> bool:
    """A real group may use only two answers, but seldom when the other often gives the rest."""
    n, same_rows = len(column), column.rows is not None and column.rows.equals(other.rows)
    if n < 6 or not (codes in ({0, 1}, {1, 2}, {-1, 1}) or (same_rows and n >= 30)):
        return False
    outside = [x for x in other.tolist() if x is not None and x not in codes]
    return len(outside) >= n / 4 and len(set(outside)) >= (1 if n >= 30 else 3)


def _other_scale(named: Named) -> None:
    """Scores that were numbered from different lists of labels. Reversing one list is fine."""
    labelled = [x for x in named.columns.values() if x.kind == "numbers" and x.labels]
    for one, other in pairwise(labelled):
        first, second = ({label: code for code, label in x.labels.items()} for x in (one, other))
        moved = [label for label in first if second.get(label, first[label]) != first[label]]
        if moved and first.keys() != second.keys():
            doubt(
                f"{moved[0]!r} scores {first[moved[0]]} in {one.name} but {second[moved[0]]} in "
                f"{other.name}.",
                "Score both with the same levels.",
            )
            return


def _unchosen_trend(named: Named) -> None:
    """A trend along groups whose order their names contradict, or nobody chose."""
    given, labels = named.given, named.labels
    if not named.is_trend or len(labels) < 3:
        return
    evident = evident_order(labels)
    if evident in (labels, labels[::-1]):
        return
    is_alphabetical = all(isinstance(x, str) for x in labels) and labels == sorted(labels)
    if isinstance(given, Split):
        unchosen = not given.in_order
    else:
        is_sorted_by_pandas = is_groupby(given) or column_names(given) is None
        unchosen = is_alphabetical and (is_sorted_by_pandas or bool(evident))
        unchosen |= bool(evident) and not isinstance(given, dict)
    if unchosen:
        doubt(
            f"The trend was taken along {labels}, which is "
            f"{'alphabetical order' if is_alphabetical else 'the order that they came in'}.",
            f"To choose the order, {USE_SPLIT}, or a list of them.",
        )


def _misaligned(columns: list[Column]) -> None:
    """Cases are matched by position, where pandas would match them by label."""
    for one, other in pairwise(x for x in columns if x.rows is not None):
        if len(one) != len(other) or one.rows.equals(other.rows):
            continue
        shared = set(other.rows)
        if moved := [
            a for a, b in zip(one.rows, other.rows, strict=True) if a != b and a in shared
        ]:
            doubt(
                f"{one.name} and {other.name} have the row {moved[0]!r} in different places, but "
                "their cases were matched by position.",
                "To match them by label, put both in one DataFrame first; to keep the positions, "
                "pass their .to_numpy().",
            )
            return


def _swapped(samples: list[list[Column]]) -> None:
    """A companion whose row labels are those of another group's scores."""
    labelled = [columns for columns in samples if columns[0].rows is not None]
    for (scores, *companions), (other, *_) in permutations(labelled, 2):
        for column in companions:
            if other.rows.equals(column.rows) and not scores.rows.equals(column.rows):
                cause = f"{column.name} went to {scores.name}, but has the rows of {other.name}."
                doubt(cause, "Give them in the order of the groups.")
                return
