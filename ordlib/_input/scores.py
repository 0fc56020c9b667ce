"""Turn labels into scores, in an order that the user gives."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from .._checks import Array
from .column import convert
from .labelled import Labelled
from .scales import match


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
    order = convert(levels, "levels").tolist()
    if not order or len(set(order)) < len(order):
        raise ValueError(f"levels={order!r} must name each level once, from lowest to highest.")
    column = convert(labels, "labels")
    seen, places = column.distinct()
    found = match(seen, order)
    if -1 in found:
        raise ValueError(
            f"labels holds {seen[found.index(-1)]!r}, which is not in levels={order!r}; "
            "add it to levels, or replace it with None if it marks a missing value."
        )
    scores = np.array([*found, np.nan])[places] + 1
    scores = scores if column.missing.any() else scores.astype(np.int64)
    return Labelled(scores, map(str, order), name=column.title)
