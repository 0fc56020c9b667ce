"""What cells mean: numbers, labels, dates and missing values."""

import re
from collections import Counter
from collections.abc import Collection, Iterable
from itertools import pairwise

from ..scales import fold, numbered

_SPREADSHEET_ERRORS = {"#n/a", "#null!", "#div/0!", "#value!", "#ref!", "#name?", "#num!"}
_MISSING = {"", ".", "na", "n/a", "<na>", "nan"} | _SPREADSHEET_ERRORS
UNCOMPUTED = "#FORMULA!"  # stands for a formula whose result a workbook does not store
MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

# For each decimal mark: a number whose thousands may be grouped by the other mark, or by spaces.
_NUMBER = {
    mark: re.compile(
        rf"[-+−]?(?=[{mark}]?\d)(\d*|[1-9]\d{{0,2}}([{other} '’]\d{{3}})+)([{mark}]\d*)?"
        r"([eE][-+]?\d+)?"
    )
    for mark, other in (".,", ",.")
}
_MONTH = f"({'|'.join(MONTHS)})"
_NO_YEAR = re.compile(rf"(?i)\d\d?[-. ]+{_MONTH}|(1899|1900)-\d\d-\d\d")
_DATE = re.compile(rf"(?i){_MONTH}[- ]\d\d|\d{{4}}-\d\d-\d\d|\d\d?([/.])\d\d?\2\d{{2,4}}")
_BAND = re.compile(r"[<>≤≥]? ?\d{1,3}( ?[-–] ?\d{1,3}|\+| or more)?")
_CHOICES = re.compile(r"(1?[1-9]|10)(,(1?[1-9]|10))*")


def to_number(cell: str, decimal: str) -> float | None:
    """The value of a cell under one decimal mark, or None if it is not a number."""
    if not _NUMBER[decimal].fullmatch(cell):
        return None
    ungrouped = re.sub(rf"[^-+−\deE{decimal}]", "", cell)
    return float(ungrouped.replace(",", ".").replace("−", "-"))


def is_number(cell: str) -> bool:
    """Whether a cell is a number under either decimal mark."""
    return any(pattern.fullmatch(cell) for pattern in _NUMBER.values())


def is_missing(cell: str, among_labels: bool = False) -> bool:
    """Whether a cell is blank, NA or the like. Among labels, "Na" and "Nan" are names."""
    return fold(cell) in _MISSING and not (among_labels and cell.isalpha() and cell.istitle())


def is_word(cell: str) -> bool:
    """Whether a cell is neither a number nor a missing value."""
    return not is_missing(cell) and not is_number(cell)


def is_date(cell: str) -> bool:
    return bool(_NO_YEAR.fullmatch(cell) or _DATE.fullmatch(cell))


def decimal_marks(cells: Iterable[str]) -> Counter[str]:
    """Count the cells that are numbers under only one decimal mark, as 1.5 is and 1.234 is not."""
    votes: Counter[str] = Counter()
    for cell in cells:
        marks = [mark for mark, pattern in _NUMBER.items() if pattern.fullmatch(cell)]
        if len(marks) == 1:
            votes[marks[0]] += 1
    return votes


def are_lists(cells: Collection[str]) -> bool:
    """Whether these distinct cells could be the boxes that people ticked, as "2" and "1,3" could.

    Decimals soon give themselves away, by a zero or by digits that do not rise. Halves never do.
    """
    if not all(_CHOICES.fullmatch(cell) or is_missing(cell) for cell in cells):
        return False
    lists = [list(map(int, cell.split(","))) for cell in cells if not is_missing(cell)]
    rising = all(a < b for choices in lists for a, b in pairwise(choices))
    tails = {tuple(choices[1:]) for choices in lists}
    return rising and () in tails and bool(tails - {(), (5,)})


def names_points(cells: Collection[str]) -> bool:
    """Whether some of these distinct cells name points of a scale, as "1 - Not at all" does."""
    words = [cell for cell in cells if is_word(cell) and not is_date(cell)]
    if any(code is not None and text for code, text in map(numbered, words)):
        return True
    # "1 Not at all" is told from "3 hours" by being the end of the scale.
    named = {numbered(cell, loosely=True)[0] for cell in words} - {None}
    bare = [numbered(cell)[0] for cell in cells if is_number(cell)]
    points = [point for point in bare if point is not None]
    return bool(named) and points == bare and named <= {min(points) - 1, max(points) + 1}


def stray_dates(cells: Collection[str]) -> list[str]:
    """Those of these distinct cells that a spreadsheet may have made from ratings such as 1-2."""
    dates = list(filter(is_date, cells))
    if not 0 < len(dates) <= 12:
        return []
    among_bands = any(map(_BAND.fullmatch, cells))
    return dates if among_bands or any(map(_NO_YEAR.fullmatch, dates)) else []
