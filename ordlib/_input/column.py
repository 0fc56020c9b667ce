"""The one conversion: whatever holds a value for each case becomes a `Column`."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field, replace
from decimal import Decimal
from numbers import Integral, Real
from typing import Any, Literal, Self

import numpy as np

from .._checks import Array, amounts
from .._engine.patterns import levels_of
from .frames import categories_of, items_of, row_labels
from .labelled import Labelled
from .scales import evident_order, plain

_MOST_LEVELS = 30  # for which an error suggests an order


@dataclass(frozen=True, eq=False)
class Column:
    """A number for each case: the user's own, or the code of an ordered or an unordered label."""

    name: str  # as errors call it
    values: Array  # which mean nothing where a case is missing
    missing: Array
    kind: Literal["numbers", "ordered", "unordered"] = "numbers"
    labels: dict[Any, Any] = field(default_factory=dict)  # by rising code; numbers can have some
    rows: Any = None  # a pandas index
    title: str = ""  # the name that it came with
    companions: Mapping[str, "Column"] = field(default_factory=dict)  # that `split` gave it

    def __len__(self) -> int:
        return len(self.values)

    def take(self, cases: Array) -> Self:
        return replace(self, values=self.values[cases], missing=self.missing[cases], rows=None)

    def distinct(self) -> tuple[list[Any], Array]:
        """The numbers or labels that occur, in order, and each case's place among them, or −1."""
        places = np.full(len(self), -1, dtype=np.intp)
        codes, places[~self.missing] = levels_of(self.values[~self.missing])
        seen = codes.tolist()
        return [plain(x) if self.kind == "numbers" else self.labels[x] for x in seen], places

    def without_blanks(self) -> Self:
        """For a column of names, in which text that is blank is missing too."""
        blanks = [code for code, x in self.labels.items() if isinstance(x, str) and not x.strip()]
        return replace(self, missing=self.missing | np.isin(self.values, blanks))

    def tolist(self) -> list[Any]:
        """Each case's number or label, or None."""
        seen, places = self.distinct()
        seen.append(None)
        return [seen[place] for place in places.tolist()]

    def scores(self) -> Array:
        """The values as int64 or float64. Labels that have no order are refused."""
        if self.kind == "unordered":
            raise TypeError(f"{self.name} {_why_not_scores(list(self.labels.values()))}")
        is_whole = self.values.dtype.kind in "biu" and int(self.values.max(initial=0)) < 2**63
        return self.values.astype(np.int64 if is_whole else np.float64, copy=False)

    def amounts(self) -> Array:
        """Weights or counts: the numbers themselves, even if they came as categories."""
        column = self if self.kind == "numbers" else convert(self.tolist(), self.name)
        return amounts(self.name, np.where(self.missing, np.nan, column.scores()))


def convert(values: Any, name: str) -> Column:
    """Read a sequence of any kind. This counts as using it, so a file's concerns are raised."""
    if isinstance(values, Column):
        return values
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise TypeError(f"{name} is of type {type(values).__name__}; pass a list or an array.")
    if not isinstance(values, Sequence) and not hasattr(values, "__array__"):
        values = list(values)
    levels, is_ordered = categories_of(values, name)
    labels: dict[Any, Any] = dict(enumerate(levels, 1)) if is_ordered else {}
    if isinstance(values, Labelled):
        values.raise_concerns()
        labels = dict(zip(values.codes, values.levels, strict=True))
    if is_ordered is not None or (column := _of_numbers(values, name, labels)) is None:
        column = _of_objects(values, name, labels, is_ordered)
    title = getattr(values, "name", None)
    return replace(
        column,
        rows=row_labels(values),
        title=title if isinstance(title, str) else "",
        companions=values.companions if isinstance(values, Labelled) else {},
    )


def is_missing(item: Any) -> bool:
    """Whether a value is None, NaN or one of pandas' and numpy's marks for a gap."""
    if item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(item, float | np.generic | Decimal) and bool(item != item)


def _of_numbers(values: Any, name: str, labels: dict[Any, Any]) -> Column | None:
    """The quick way, for what numpy can hold as numbers without loss."""
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} holds nested sequences; pass one value for each case.") from None
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}; pass one value for each case.")
    if array.dtype.kind not in "biuf":
        return None
    missing = np.isnan(array) | (values.mask if isinstance(values, np.ma.MaskedArray) else False)
    if array.dtype.kind == "f" and array.itemsize < 8:
        levels, places = levels_of(array)
        array = np.array(list(map(_number, levels)))[places]
    elif array.dtype.kind == "f" and array is not values and (abs(array) >= 2**53).any():
        return None  # These may be whole numbers, rounded to make room for a NaN.
    return Column(name, array, missing, labels=labels)


def _of_objects(values: Any, name: str, labels: dict[Any, Any], is_ordered: bool | None) -> Column:
    """The general way, which looks at each distinct value once."""
    items = items_of(values)
    try:
        place = {item: i for i, item in enumerate(dict.fromkeys(items))}
    except TypeError:
        raise ValueError(f"{name} holds nested sequences; pass one value for each case.") from None
    places = np.fromiter(map(place.__getitem__, items), np.intp, len(items))
    missing = np.array([is_missing(item) for item in place], dtype=bool)
    seen = [item for item, is_gap in zip(place, missing, strict=True) if not is_gap]
    labels = {code: label for code, label in labels.items() if not is_missing(label)}
    code_of, levels = {label: code for code, label in labels.items()}, list(labels.values())

    kind: Any = "numbers"
    if is_ordered and all(map(_is_number, levels)) and levels == sorted(levels):
        codes, labels = list(map(_number, seen)), {x: x for x in map(_number, levels)}
    elif is_ordered is None and all(map(_is_number, seen)):
        codes = list(map(_number, seen))
    elif labels and all(label in code_of for label in seen):
        kind, codes = "ordered", [code_of[label] for label in seen]
    else:
        kind, codes = "unordered", list(range(len(seen)))
        labels = dict(enumerate(map(plain, seen)))
    numbers = np.zeros(len(place), dtype=np.array(codes).dtype)
    numbers[~missing] = codes
    return Column(name, numbers[places], missing[places], kind, labels)


def _is_number(item: Any) -> bool:
    return isinstance(item, Real | Decimal | np.bool_) and not isinstance(item, np.timedelta64)


def _number(item: Any) -> Any:
    """Python's own number. A 32-bit 0.1 is widened as it is written, to tie with a 64-bit 0.1."""
    if isinstance(item, Integral | np.bool_):
        return plain(item)
    return float(str(item) if isinstance(item, np.floating) and not item.is_integer() else item)


def _why_not_scores(labels: list[Any]) -> str:
    if texts := [label for label in labels if isinstance(label, str | bytes)]:
        order = evident_order(texts) if len(texts) <= _MOST_LEVELS else []
        return (
            f"holds text such as {texts[0]!r}, whose order is unknown; turn labels into scores "
            "with ol.ordered(labels, levels)." + (f" The levels may be {order}." if order else "")
        )
    if others := [label for label in labels if not _is_number(label)]:
        return f"holds {others[0]!r}, which is not a real number; pass numeric scores."
    return "is an unordered Categorical; declare it ordered, or use ol.ordered(labels, levels)."
