"""The rows and columns of a table that are not levels: totals, and missing answers."""

from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from ..._faults import Fault, Setting, doubt
from ..._input.files.codes import likely_codes
from ..._input.files.matching import as_list, matcher
from ..._input.files.values import is_missing, to_number
from ..._input.scales import fold
from ..._input.wording import listed

Matrix = NDArray[np.int64]


def is_total(label: str) -> bool:
    """Whether a label announces a row or column of totals."""
    return fold(label).rstrip(":") in ("total", "totals", "grand total", "sum")


def marked_totals(table: Matrix, labels: list[str]) -> set[int]:
    """The row that is labelled as the total of the others, and is."""
    marked = [i for i, label in enumerate(labels) if is_total(label) or fold(label) == "all"]
    # Of two equal rows, either is the total of the other, and "All" may be a level.
    return {i for i in marked[-1:] if _is_sum(table, i) and (labels[2:] or is_total(labels[i]))}


def left_out(labels: list[str], unwanted: Collection[str], side: str) -> set[int]:
    """The places of the labels to be left out."""
    match, found = matcher(labels), set()
    for label in as_list(unwanted):
        if not match(label):
            raise Fault(f"The table has no {side} {label!r} to leave out, only {listed(labels)}.")
        found.update(match(label))
    return {i for i, label in enumerate(labels) if label in found}


def review_margins(
    table: Matrix, rows: list[str], columns: list[str], gone_rows: set[int], gone_columns: set[int]
) -> None:
    """Warn of the totals and the missing answers that are still among the counts."""
    for side, lines, labels, gone in (
        ("row", table, rows, gone_rows),
        ("column", table.T, columns, gone_columns),
    ):
        for find, what in ((_totals, "holds totals"), (_codes, "counts missing answers")):
            if found := [labels[i] for i in find(lines, labels, gone) if i not in gone]:
                several = len(found) > 1
                subject = f"{side}s {listed(found)} were" if several else f"{side} {found[0]!r} was"
                doubt(
                    f"The {subject} read as part of the scale.",
                    f"If {'each' if several else 'it'} {what}, as it seems to, ",
                    Setting(f"leave_{side}s", found),
                    ".",
                )


def _is_sum(table: Matrix, i: int) -> bool:
    return bool((table.sum(axis=0) == 2 * table[i]).all())


def _totals(table: Matrix, labels: list[str], gone: set[int]) -> list[int]:
    """A total may or may not count the rows that were left out."""
    found = {i for i, label in enumerate(labels) if is_total(label)}
    for among in (list(range(len(labels))), [i for i in range(len(labels)) if i not in gone]):
        if np.count_nonzero(table[among].any(axis=1)) > 2:
            found |= {among[end] for end in (0, -1) if _is_sum(table[among], end)}
    return sorted(found)


def _codes(table: Matrix, labels: list[str], gone: set[int]) -> list[int]:
    numbers = [to_number(label, ".") for label in labels]
    codes = likely_codes([x for x in numbers if x is not None])
    blank = [x for x in filter(None, labels) if is_missing(x, among_labels=True)]
    blank += [x for x in labels if fold(x) in ("(blank)", "missing")]
    odd = [i for i, label in enumerate(labels) if numbers[i] in codes or label in blank]
    return [i for i in odd if table[i].any()]
