"""Rows of totals and averages, which are not cases."""

import re
from collections.abc import Sequence
from functools import lru_cache
from math import fsum
from statistics import median

from ..._faults import Fault, Setting
from .values import is_word, to_number

# Below a column of people's names, a row of whole medians shows no sign but its own name.
_SUMMARY = re.compile(
    r"(?i)\b((grand |sub)?totals?|sum|means?|average|avg|median|variance"
    r"|stdev|std\.? dev|standard deviation)\b[.:]*"
)
# These may be answers too: "SD" is "strongly disagree".
_BESIDE = re.compile(
    r"(?i)(mode|st?d|sem?|var|(min|max)(imum)?|range|n|count|iqr|q[13]|(25|50|75)%)[.:]*"
)
_MOST_ROWS = 8  # in a block of summaries

Columns = Sequence[Sequence[str]]


def check_named_summaries(numbers: list[int], columns: Columns) -> None:
    """Refuse a block of last rows that is labelled as totals or averages."""
    column = next((column for column in columns if column[-1]), ("",))
    block: list[int] = []
    for i in reversed(range(len(column))):
        label = column[i]
        if not (_SUMMARY.fullmatch(label) or _BESIDE.fullmatch(label)) or column.count(label) > 1:
            break
        block.insert(0, i)
    if plain := [i for i in block if _SUMMARY.fullmatch(column[i])]:
        rows = [numbers[i] for i in block if i >= plain[0] or len(column[i]) > 2]
        raise Fault(
            f"Row {numbers[plain[0]]} starts with {column[plain[0]]!r}, so it looks like a "
            "summary, not a case.",
            "Delete the summaries, or " if len(rows) > 1 else "Delete it, or ",
            Setting("skip", rows if len(rows) > 1 else rows[0]),
            ". If it is a case, move it up.",
        )


def likely_summaries(numbers: list[int], columns: Columns) -> list[int]:
    """The rows that their place, their gaps and their arithmetic give away."""
    found = _subtotals(columns)
    for i in range(max(3, len(numbers) - _MOST_ROWS), len(numbers)):
        after_gap = numbers[i] > numbers[i - 1] + 1
        if i not in found and _starts_summaries(columns, i, after_gap):
            found += range(i, len(numbers))
            break
    return [numbers[i] for i in found]


def _subtotals(columns: Columns) -> list[int]:
    """Rows such as "Group A mean", if each summarises the rows since the last, or all the cases."""
    for column in columns[:3]:
        labels = set(filter(_SUMMARY.search, set(column)))
        rows = [i for i, cell in enumerate(column) if cell in labels]
        for previous, i in zip([-1, *rows], rows, strict=False):
            above = range(previous + 1, i) or sorted(set(range(i)).difference(rows))
            scores = [c for c in columns if _number(c[i]) is not None]
            found = [_summary(c[i], [c[k] for k in above]) for c in scores]
            if not found or not set(found) <= {"sum", "large sum", "mean"}:
                break
        else:
            if rows:
                return rows
    return []


def _starts_summaries(columns: Columns, i: int, after_gap: bool) -> bool:
    """A case may show any one sign by chance, so it takes two, or a sum far above the rest."""
    scores = [column for column in columns if _number(column[i]) is not None]
    if not scores:
        return False
    unlike = [column for column in columns if _is_unlike_a_case(column, i)]
    finer = any(_is_finer(column, i) for column in scores if _decimals(column[i]))
    found = set()
    for column in sorted(scores, key=lambda c: len(set(c[:100]))):  # the quickest to read first
        found.add(_summary(column[i], column[:i]))
        if "" in found:
            break
    # Many a case is at the median, and a column of scores may just be shorter than the next.
    unnamed = any(c[i] or is_word(c[i - 1]) or len(set(c[:i])) == i for c in unlike)
    by_chance = not finer and (len(scores) == 1 or ("median" in found and not unnamed))
    computed = "" not in found and not by_chance
    signs = [after_gap, bool(unlike), finer, computed]
    return sum(signs) >= 2 or ("large sum" in found and "" not in found)


def _is_unlike_a_case(column: Sequence[str], i: int) -> bool:
    """Whether the last rows lack what every case has, or have a word below numbers or dates."""
    if not any(column[i:]):
        return all(column[:i])
    has_digits = [bool(re.search(r"\d", cell)) for cell in column[max(0, i - 50) : i + 1]]
    return is_word(column[i]) and all(has_digits[:-1]) and not has_digits[-1]


def _is_finer(column: Sequence[str], i: int) -> bool:
    """Whether a number has more decimals than any above it, as a column's only fraction has."""
    above = [cell for cell in set(column[:i]) if _number(cell) is not None]
    return bool(above) and _decimals(column[i]) > max(map(_decimals, above))


def _summary(cell: str, above: Sequence[str]) -> str:
    """Which summary of the cells above this one is, to the decimals that it shows, if any."""
    values = [x for text in above if (x := _number(text)) is not None]
    value = _number(cell)
    if value is None or len(values) < 2:
        return ""
    total, places = fsum(values), len(re.split("[.,]", cell + ".")[1])
    margin = (0.5 * 10.0**-places if places else 0) + 1e-9 * abs(value)
    if abs(value - total) <= margin:
        return "large sum" if value > 3 * max(map(abs, values)) else "sum"
    if abs(value - total / len(values)) <= margin:
        return "mean"
    return "median" if abs(value - median(values)) <= margin else ""


def _decimals(cell: str) -> int:
    return len(re.split("[.,]", cell + ".")[1].rstrip("0"))


@lru_cache(maxsize=10_000)
def _number(cell: str) -> float | None:
    value = to_number(cell, "." if "." in cell else ",")
    return value if value is not None and abs(value) < 1e100 else None
