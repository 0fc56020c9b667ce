"""Tell the numbers that stand for a missing answer, such as 99, from real scores.

Only the set of values is known, so a code must be both a usual one and out of place among the rest.
"""

from collections.abc import Collection, Mapping

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..scales import is_non_answer, numbered
from .values import is_date

# 55, 66 to 99 and 96 to 98, then the same with more digits.
_LONG = [int(digit * n) for n in range(2, 10) for digit in "56789"]
_LONG += [10**n - step for n in range(2, 10) for step in (2, 3, 4)]
_ALWAYS_NEGATIVE = [-100, -90, -80, -70, -60, -40]  # as in the General Social Survey


def likely_codes(distinct: ArrayLike) -> list[float]:
    """Those of a column's distinct numbers that look like missing codes, in rising order.

    >>> likely_codes([1, 2, 3, 4, 5, 8, 9]), likely_codes([-99, 0, 1, 2])
    ([8.0, 9.0], [-99.0])
    >>> likely_codes([19, 34, 52, 77, 99]), likely_codes([-1, 0, 1])
    ([], [])
    """
    values = np.unique(np.asarray(distinct, dtype=np.float64))
    values = values[np.isfinite(values)]
    codes: list[float] = []
    for find in (_long_codes, _negative_digits, _high_digits):
        codes += find(values[~np.isin(values, codes)])
    return sorted(codes)


def coded_labels(labels: Collection[str]) -> list[str]:
    """The labels that look like missing codes, as "-99" and "9 = Refused" may."""
    if len(labels) > 30:
        return []  # Free text.
    points = {x: code for x in labels if (code := numbered(x)[0]) is not None and not is_date(x)}
    # Labels with no number stand for low points of the scale.
    codes = likely_codes([*points.values(), 1] if len(points) < len(labels) else [*points.values()])
    return sorted((label for label in points if points[label] in codes), key=points.__getitem__)


def labelled_beyond(labels: Mapping[str, float], values: set[float]) -> list[float]:
    """The labelled codes outside a scale that has labels only for some points, such as its ends.

    >>> labelled_beyond({"Nada": 1, "Mucho": 7, "No sabe": 8}, {2, 3, 6, 8})
    [8]
    """
    codes = list(labels.values())
    found = [code for label, code in labels.items() if is_non_answer(label)]
    if not (bare := values.difference(codes)):
        return found
    below, above = [x for x in codes if x < min(bare)], [x for x in codes if x > max(bare)]
    if below and above:  # Each end may have a second labelled point, which mirrors the other's.
        low, high = max(below), min(above)
        return found + [x for x in below + above if low + high - x not in codes]
    # With no end in sight, a label on a high code is suspect, unless it is "90 or more".
    alone = [x for label, x in labels.items() if x in above and f"{x:g}" not in label]
    return found + alone if len(alone) < len(bare) else found


def _long_codes(values: NDArray[np.float64]) -> list[float]:
    """Such as 77, 999 and -99."""
    usual = np.isin(np.abs(values), np.array(_LONG, dtype=np.float64))
    if (values[~usual & ~np.isin(values, _ALWAYS_NEGATIVE)] >= 0).all():
        usual |= np.isin(values, _ALWAYS_NEGATIVE) & (values[~usual].max(initial=0) <= 12)
    rest = values[~usual]
    if not rest.size:
        return []
    low, high = rest[0], rest[-1]
    # Two digits may be an age or a percentage, unless the rest are the points of a short scale.
    short = high <= 12 or (low <= 10 and high <= 30 and 2 * len(rest) > high - low)
    short |= high <= 31 and usual.sum() > 1  # such as days of a month, beside 77, 88 and 99
    return [
        code
        for code in values[usual].tolist()
        if (code < 3 * low if code < 0 else short if code < 100 else code > 3 * high)
    ]


def _negative_digits(values: NDArray[np.float64]) -> list[float]:
    """Such as -1 and -9, below values that are otherwise never negative."""
    below, rest = set(values[values < 0].tolist()), values[values >= 0]
    if not below or len(rest) < 2:
        return []
    top = rest[-1]
    if below <= {-9, -8, -7}:
        found = below != {-7} or rest[0] > 0
    elif not below <= set(range(-9, 0)):
        found = False
    elif rest[0] == 0:
        # Changes and two-sided scales pass through zero too, but seldom stop just below it.
        ends_a_scale = (top in (10, 100) or (top > 5 and _is_run(rest))) and not (rest % 1).any()
        found = ends_a_scale and below <= {-9, -8, -7, -2, -1} and below != {-2, -1}
    elif rest[0] >= 10:
        found = True
    else:
        # Zero is passed over, as on a scale from −3 to 3. But that is symmetric, and codes are not.
        is_scale = rest[0] == 1 and _is_run(rest) and top > 3 and below != set(-rest)
        found = is_scale or (below == {-1} and 5 < top <= 10 and not (rest % 1).any())
    return sorted(below) if found else []


def _high_digits(values: NDArray[np.float64]) -> list[float]:
    """7, 8 and 9, above a scale of five points or fewer."""
    scale, above = values[values <= 5], values[values > 5].tolist()
    if len(scale) < 2 or scale[0] < 0 or (scale % 1).any():
        return []
    from_one = scale[0] == 1 and _is_run(scale)
    if above == [9]:
        found = len(scale) > 2 or scale[-1] <= 3
    elif above == [8, 9]:
        found = from_one or (len(scale) > 3 and _is_run(scale))
    else:
        one_gap = scale[-1] == 5  # as on a longer scale on which nobody chose 6
        found = from_one and (
            above in ([8], [7, 8, 9]) or above == [7, 9] or (above == [7, 8] and not one_gap)
        )
    return above if found else []


def _is_run(values: NDArray[np.float64]) -> bool:
    return bool(values[0] % 1 == 0 and (np.diff(values) == 1).all())
