"""Turn the sequences that users pass into plain arrays of scores, with missing cases set aside."""

import numbers
from collections.abc import Iterable, Mapping, Sequence, Set
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from .. import _checks
from .._checks import Array
from .._engine.patterns import levels_of
from .._faults import doubt
from .frames import as_list, categories_of, row_labels
from .labelled import Labelled
from .scales import evident_order, folded

_MOST_LEVELS = 30  # for which an error suggests an order


def ordered(labels: Iterable[Any], levels: Iterable[Any]) -> Array:
    """Turn text labels into the scores 1, 2, 3, ... in the order given.

    Parameters
    ----------
    labels : sequence
        One label for each case. None and NaN stay missing.
    levels : sequence
        Every label that can occur, from lowest to highest. A label that is not among them is
        matched without regard to capitals or spacing, if that leaves no doubt.

    Returns
    -------
    numpy.ndarray
        Integers, or floats with NaN if any label is missing.

    Examples
    --------
    >>> ol.ordered(["mid", "Low", "high"], ["low", "mid", "high"]).tolist()
    [2, 1, 3]
    """
    order = sequence(levels, "levels").tolist()
    if not order or len(set(order)) < len(order):
        raise ValueError(f"levels={order!r} must name each level once, from lowest to highest.")
    values = sequence(labels, "labels").tolist()
    score = {}
    for label in dict.fromkeys(x for x in values if not is_missing(x)):
        alike = [label] if label in order else [x for x in order if folded(x) == folded(label)]
        if len(alike) != 1:
            raise ValueError(
                f"labels holds {label!r}, which is not in levels={order!r}; "
                "add it to levels, or replace it with None if it marks a missing value."
            )
        score[label] = order.index(alike[0]) + 1
    scores = np.array([np.nan if is_missing(label) else score[label] for label in values])
    return scores if np.isnan(scores).any() else scores.astype(np.int64)


def complete_cases(columns: dict[str, Any], nan_policy: str) -> tuple[list[Array], int]:
    """Read named sequences that describe the same cases.

    Returns the scores of the cases with nothing missing, and the number of the other cases.
    """
    _checks.option("nan_policy", nan_policy, ("omit", "raise"))
    read = {name: read_scores(values, name) for name, values in columns.items()}
    first = next(iter(read))
    dropped = np.zeros(len(read[first][0]), dtype=bool)
    for name, (scores, _) in read.items():
        if len(scores) != len(dropped):
            raise ValueError(
                f"{first} has length {len(dropped)} but {name} has length {len(scores)}; "
                "they need one value for each case."
            )
    _doubt_alignment(columns)
    for name, (_, missing) in read.items():
        if nan_policy == "raise" and missing.any():
            raise ValueError(
                f"{name} has a missing value at position {missing.argmax()}; "
                "use nan_policy='omit' to drop such cases."
            )
        dropped |= missing
        if dropped.all():
            cause = "is empty once missing values are dropped" if len(dropped) else "is empty"
            raise ValueError(f"{name} {cause}; it needs at least one complete case.")
    return [scores[~dropped] for scores, _ in read.values()], int(dropped.sum())


def check_same_scale(columns: dict[str, Any]) -> None:
    """Refuse to compare ordered categoricals whose levels differ."""
    scales = {name: (categories_of(values) or [None])[0] for name, values in columns.items()}
    first = next(iter(scales))
    for name, scale in scales.items():
        if scale != scales[first]:
            one, other = (
                "no declared levels" if levels is None else f"the levels {levels}"
                for levels in (scales[first], scale)
            )
            raise ValueError(
                f"{first} has {one} but {name} has {other}; give both the same categories in the "
                "same order, or score both with ol.ordered(labels, levels)."
            )


def read_scores(values: Any, name: str) -> tuple[Array, Array]:
    """One sequence as int64 or float64 scores, and which of them are missing."""
    if declared := categories_of(values):
        if not declared.ordered:
            raise TypeError(
                f"{name} is an unordered Categorical; declare it ordered, "
                "or give its order with ol.ordered(labels, levels)."
            )
        categorical = getattr(values, "cat", values)
        if hasattr(categorical, "codes") and not isinstance(values, Labelled):
            codes = np.asarray(categorical.codes, dtype=np.int64)
            return codes + 1, codes < 0
        scores = ordered(values, declared.levels)
        return np.nan_to_num(scores).astype(np.int64), np.isnan(scores)

    array = sequence(values, name)
    missing = np.zeros(len(array), dtype=bool)
    if array.dtype.kind not in "biuf":
        items = array.tolist() if array.dtype.kind in "OUST" else list(array)
        missing = np.array([is_missing(item) for item in items], dtype=bool)
        _refuse_text(items, name)
        array = np.array([0 if is_missing(item) else _number(item, name) for item in items])
    if array.dtype.kind == "f":
        return _as_written(array), missing | np.isnan(array)
    past_int64 = array.dtype.kind == "O" or int(array.max(initial=0)) >= 2**63
    return array.astype(np.float64 if past_int64 else np.int64, copy=False), missing


def sequence(values: Any, name: str) -> Array:
    """A one-dimensional array, in which a masked value has become None."""
    if isinstance(values, str | bytes | Mapping | Set) or not isinstance(values, Iterable):
        raise TypeError(f"{name} is of type {type(values).__name__}; pass a list or an array.")
    if isinstance(values, Labelled):
        values.raise_concerns()
    if (listed := as_list(values)) is not None:
        values = listed
    elif isinstance(values, np.ma.MaskedArray):
        data = _as_written(values.data) if values.dtype.kind == "f" else values.data
        values = np.ma.MaskedArray(data, values.mask).tolist()
    elif not isinstance(values, Sequence) and not hasattr(values, "__array__"):
        values = list(values)
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} holds nested sequences; pass one value for each case.") from None
    if array.ndim != 1:
        raise ValueError(f"{name} has shape {array.shape}; pass one value for each case.")
    # numpy turns a list that mixes text with numbers or NaN into text alone.
    return np.asarray(values, dtype=object) if array.dtype.kind in "US" else array


def _as_written(array: Array) -> Array:
    """Widen floats by their decimal value, so that a 32-bit 0.1 ties with a 64-bit 0.1."""
    if array.itemsize >= 8:
        return array.astype(np.float64, copy=False)
    levels, codes = levels_of(array)
    is_whole = levels == np.floor(levels)
    return np.where(is_whole, levels, levels.astype(str).astype(np.float64))[codes]


def _doubt_alignment(columns: dict[str, Any]) -> None:
    """Cases are matched by position, where pandas would match them by label."""
    indexes = {name: row_labels(values) for name, values in columns.items()}
    labelled = [(name, index) for name, index in indexes.items() if index is not None]
    for (name, index), (other_name, other) in pairwise(labelled):
        if index.equals(other):
            continue
        shared = set(other)
        if moved := [a for a, b in zip(index, other, strict=True) if a != b and a in shared]:
            doubt(
                f"{name} and {other_name} have the row {moved[0]!r} in different places, but their "
                "cases were matched by position.",
                "To match them by label, put both in one DataFrame first; to keep the positions, "
                "pass their .to_numpy().",
            )
            return


def _refuse_text(items: list[Any], name: str) -> None:
    if labels := list(dict.fromkeys(item for item in items if isinstance(item, str | bytes))):
        order = evident_order(labels) if len(labels) <= _MOST_LEVELS else []
        raise TypeError(
            f"{name} holds text such as {labels[0]!r}, whose order is unknown; "
            "turn labels into scores with ol.ordered(labels, levels)."
            + f" The levels may be {order}."
            * bool(order)
        )


def _number(item: Any, name: str) -> int | float:
    if isinstance(item, np.timedelta64) or not isinstance(item, numbers.Real | Decimal | np.bool_):
        raise TypeError(f"{name} holds {item!r}, which is not a real number; pass numeric scores.")
    return int(item) if isinstance(item, numbers.Integral) else float(item)


def is_missing(item: Any) -> bool:
    """Whether a value is None, NaN or one of pandas' and numpy's marks for a gap."""
    if item is None or type(item).__name__ in ("NAType", "NaTType", "MaskedConstant"):
        return True
    return isinstance(item, float | np.floating | Decimal) and item != item
