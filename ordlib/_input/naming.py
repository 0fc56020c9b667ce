"""Find the groups, or the variables, in what a user passed, and convert each one."""

from collections.abc import Iterable, Iterator, Set
from dataclasses import dataclass, replace
from numbers import Real
from typing import Any

import numpy as np

from .._checks import Array
from .._engine.summary import summary
from .._faults import doubt
from .._table import Table
from .column import Column, convert
from .frames import column_names, is_groupby, row_labels
from .scales import match

MAX_GROUPS = 100
USE_SPLIT = "pass the groups that ol.split(data, scores, by=, order=) makes"


class Split(dict[Any, Array]):
    """Groups, with what their table said about them."""

    matched = False  # whether the same place in each group is the same case
    in_order = True  # whether their order was chosen, and is not just that of the rows
    n_ungrouped = 0  # the cases that had no group

    def _shown(self) -> dict[Any, Any]:
        """The groups' table, or a plain dict if they have been replaced by something else."""
        try:
            return summary(name_any(self).columns, self.n_ungrouped)
        except (TypeError, ValueError):
            return dict(self)

    def __repr__(self) -> str:
        return repr(self._shown())

    def _repr_html_(self) -> str | None:
        shown = self._shown()
        return shown.html() if isinstance(shown, Table) else None


@dataclass(frozen=True)
class Named:
    """The columns of scores in one call, and how they were given."""

    columns: dict[Any, Column]  # by the user's key, by place, or as "x" and "y"
    given: Any = None  # what held them, unless they were separate arguments
    paired: bool | None = None  # None if they are not being compared
    is_trend: bool = False

    def __len__(self) -> int:
        return len(self.columns)

    @property
    def labels(self) -> list[Any]:
        """The user's own names for the groups, if they have any."""
        return list(self.columns) if has_keys(self.given) else []

    @property
    def contrast(self) -> str:
        """Which of two groups is the first, if they have names."""
        return "{} against {}".format(*self.labels) if len(self.labels) == 2 else ""

    @property
    def titles(self) -> list[str]:
        """The labels, or else the names that the columns came with, if those tell them apart."""
        titles = list(map(str, self.labels)) or [x.title for x in self.columns.values()]
        return titles if all(titles) and len(set(titles)) == len(self) else []

    @property
    def n_ungrouped(self) -> int:
        return self.given.n_ungrouped if isinstance(self.given, Split) else 0


def name_variables(**variables: Any) -> Named:
    """Name columns that are not compared, and so need not share a scale."""
    return Named({name: convert(values, name) for name, values in variables.items()})


def name_groups(groups: Any, paired: bool | None = None, *, is_trend: bool = False) -> Named:
    """Name each of the k groups in a sequence, a dict, a groupby or the columns of a table."""
    found = members(groups, "groups")
    if not 2 <= len(found) <= MAX_GROUPS:
        rows = " Each row of an array is a group." if isinstance(groups, np.ndarray) else ""
        raise ValueError(
            f"groups has length {len(found)}; pass one sequence of scores for each group or "
            f"measure, from 2 to the limit of {MAX_GROUPS}.{rows}"
        )
    columns = {key: convert(scores, f"groups[{key!r}]") for key, scores in found.items()}
    return Named(columns, groups, paired, is_trend)


def name_any(given: Any) -> Named:
    """Name any number of groups, or one sequence of scores as a group by itself."""
    given = list(given) if isinstance(given, Iterator) else given
    if not has_keys(given) and not _holds_sequences(given):
        column = convert(given, "scores")
        return Named({column.title or "scores": column})
    if not (found := members(given, "groups")):
        raise ValueError("There are no groups; pass one sequence of scores for each.")
    return Named({key: convert(x, f"groups[{key!r}]") for key, x in found.items()}, given)


def name_two(x: Any, y: Any, paired: bool = False) -> Named:
    """Name two groups: x and y, the two in x alone, or x and the one value y to compare it with."""
    if y is None:
        # Two bare lists could as well be the rows of a table of counts.
        if not has_keys(x) or len(named := name_groups(x, paired)) != 2:
            found = f"has length {len(named)}" if has_keys(x) else "has no names for them"
            raise ValueError(
                f"Without y, x must hold two named groups of scores, but it {found}; pass x and y, "
                "or choose two groups with ol.split(data, scores, by=, order=)."
            )
        return named
    x = convert(x, "x")
    y = _repeated(y, x, paired) if isinstance(y, Real | str) else convert(y, "y")
    return Named({"x": x, "y": y}, paired=paired)


def index_of(index: Any, named: Named) -> Any:
    """The place of the group that `index` names. A whole number is always a place."""
    (place,) = match([index], named.labels)
    is_place = isinstance(index, Real)
    if not is_place and place < 0:
        choices = f" or one of {list(map(str, named.labels))}" if named.labels else ""
        raise ValueError(f"index={index!r} is not a group; use a place from 0{choices}.")
    if is_place and place not in (-1, index) and index in range(len(named)):
        doubt(
            f"index={index!r} counts from 0, and so chose the group {named.labels[int(index)]!r}.",
            f"For the group called {index!r}, pass {str(index)!r}, in quotation marks.",
        )
    return index if is_place else place


def has_keys(groups: Any) -> bool:
    """Whether groups have names, as in a dict, a table, a groupby or a pandas Series of lists."""
    if is_groupby(groups) or column_names(groups) is not None:
        return True
    return row_labels(groups) is not None and _holds_sequences(groups)


def members(groups: Any, name: str) -> dict[Any, Any]:
    """Groups by their keys if they have any, and otherwise by their places."""
    if has_keys(groups):
        if is_groupby(groups):
            items = [(k[0] if type(k) is tuple and len(k) == 1 else k, v) for k, v in groups]
            if any(np.ndim(scores) != 1 for _, scores in items):
                raise TypeError(f"{name} is a groupby of whole rows; {USE_SPLIT}.")
        elif hasattr(groups, "items"):
            items = list(groups.items())
        else:
            items = [(key, groups[key]) for key in column_names(groups) or ()]
        keyed = {key.item() if isinstance(key, np.generic) else key: item for key, item in items}
        if len(keyed) == len(items):  # a DataFrame can repeat a name
            return keyed
        groups = [item for _, item in items]
    if isinstance(groups, str | Set) or not isinstance(groups, Iterable):
        raise TypeError(
            f"{name} is of type {type(groups).__name__}; pass one sequence for each group."
        )
    return dict(enumerate(groups))


def is_sequence(values: Any) -> bool:
    is_one = isinstance(values, str | bytes) or values is np.ma.masked
    return isinstance(values, Iterable | Column) and not is_one


def _holds_sequences(values: Any) -> bool:
    return isinstance(values, Iterable) and is_sequence(next(iter(values), None))


def _repeated(value: Any, x: Column, paired: bool) -> Column:
    """One score, or one of x's labels, for every case of x."""
    if not paired:
        raise TypeError(
            f"y is the single value {value!r}; pass a list or an array, or add paired=True to "
            "compare each score with that value."
        )
    if x.kind == "unordered":
        return x  # which will be refused for its own sake
    levels, score = list(x.labels.values()), value
    (place,) = match([value], levels)
    code = list(x.labels)[place] if place >= 0 else None
    if levels and (x.kind == "ordered" or isinstance(value, str) or value in levels):
        if (score := code) is None:
            raise ValueError(f"y={value!r} is not one of the levels of x, {levels}.")
    elif code not in (None, value):
        doubt(
            f"y={value!r} was taken as a score, but x's level {value!r} scores {code}.",
            f"For that level, pass {str(value)!r}, in quotation marks.",
        )
    y = convert(np.full(len(x), score), "y")
    return replace(y, kind=x.kind, labels=x.labels, title=str(value)) if levels else y
