"""From a column's cells to numbers or labels."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._faults import Doubt, Fault, Setting, doubt
from ..labelled import Concern, Labelled
from ..scales import fold, is_non_answer
from .codes import coded_labels, labelled_beyond, likely_codes
from .matching import as_cell, matcher
from .sheet import Sheet
from .values import (
    UNCOMPUTED,
    are_lists,
    is_missing,
    is_number,
    names_points,
    stray_dates,
    to_number,
)


class Reading(NamedTuple):
    """A column's values, those that look like missing codes, and the numbers marked missing."""

    values: Labelled
    suspects: Sequence[float | str] = ()
    marked: Collection[float] = ()


def read_for_use(
    sheet: Sheet, name: str, missing: Sequence[Any] = (), as_text: bool = False
) -> Reading:
    """Read a column, and raise its fault or give its doubts at once.

    >>> read_for_use(Sheet({"x": ("3", "NA", "9")}, [2, 3, 4]), "x", [9]).values
    array([ 3., nan, nan])
    """
    reading = _read(sheet, name, missing, as_text)
    reading.values.raise_concerns()
    reading.values.concerns = ()
    return reading


def read_for_later(sheet: Sheet, name: str, missing: Sequence[Any], as_text: bool) -> Reading:
    """Read a column that may never be used. With a fault it is text, so never taken for scores."""
    try:
        return _read(sheet, name, missing, as_text)
    except Fault as fault:
        cells = (None if is_missing(cell) else cell for cell in sheet.cells[name])
        return Reading(Labelled(cells, name=name, concerns=[Concern(fault.with_traceback(None))]))


def _read(sheet: Sheet, name: str, missing: Sequence[Any], as_text: bool) -> Reading:
    counts = Counter(sheet.cells[name])
    marks = {"", *(fold(as_cell(mark)) for mark in missing)}
    if UNCOMPUTED in counts and fold(UNCOMPUTED) not in marks:
        row = sheet.row_of(name, UNCOMPUTED)
        raise Fault(
            f"Row {row} of column {name!r} has a formula whose result is not in the file.",
            "Open the workbook in Excel and save it. If the row is not a case, ",
            Setting("skip", row),
            ".",
        )
    if as_text:
        cells = (None if fold(cell) in marks else cell for cell in sheet.cells[name])
        return Reading(Labelled(cells, name=name))

    codes, gone = sheet.codes.get(name, {}), set()
    if missing:
        match = matcher(counts, sheet.decimal_mark(counts) or ".", sheet.exact, codes)
        gone = {cell for mark in missing for cell in match(mark)}
    if codes and name not in sheet.numeric:
        return _value_labels(sheet, name, gone)
    present = [cell for cell in counts if cell not in gone and not is_missing(cell)]
    n_numbers = sum(counts[cell] for cell in present if is_number(cell))
    if n_numbers and "," in present:
        present.remove(",")  # What SPSS shows in place of "." where the decimal mark is a comma.
    n = sum(counts[cell] for cell in present)
    if 2 * n_numbers < n or (n_numbers < n and names_points(present)):
        words = [c for c in counts if c not in gone and not is_missing(c, among_labels=True)]
        return _labels(sheet, name, Counter({cell: counts[cell] for cell in words}))
    return _numbers(sheet, name, present, gone)


def _value_labels(sheet: Sheet, name: str, gone: set[str]) -> Reading:
    """A column of SPSS or Stata in which every value has a label."""
    codes, used = sheet.codes[name], set(sheet.cells[name])
    odd = likely_codes(list(codes.values()))
    aside = [label for label in codes if codes[label] in odd or is_non_answer(label)]
    # An unused "Refused" is no level, so that columns with the same scale have the same levels.
    gone = gone | (set(aside) - used)
    kept = {c: codes[c] for c in codes if c not in gone and not is_missing(c, among_labels=True)}
    cells = (cell if cell in kept else None for cell in sheet.cells[name])
    return Reading(Labelled(cells, kept, kept.values(), name), [c for c in aside if c in kept])


def _labels(sheet: Sheet, name: str, counts: Counter[str]) -> Reading:
    """Labels that differ only in case take their commonest spelling."""
    first: dict[str, str] = {}
    spelling = {cell: first.setdefault(fold(cell), cell) for cell, _ in counts.most_common()}
    concerns = []
    if twins := [(first[x[:-1]], first[x]) for x in first if x.endswith(".") and x[:-1] in first]:
        cause = "In column {!r}, {!r} and {!r} were kept as two labels".format(name, *twins[0])
        cause += ", as were other such pairs." if len(twins) > 1 else "."
        advice = Doubt(cause, "If they are one, spell them alike, or ", Setting("recode"), ".")
        concerns.append(Concern(advice, [dotted for _, dotted in twins]))
    if dates := stray_dates(counts):
        concerns.append(Concern(Doubt(*_made_a_date(sheet, name, dates[0])), dates))
    if all(re.fullmatch("[A-Z]{2}", cell) for cell in counts) and "NA" in sheet.cells[name]:
        cause = f"{sheet.locate(name, 'NA')} was taken as missing, though it is like the labels."
        concerns.append(Concern(Doubt(cause, "If it is one, ", Setting("text", name), ".")))
    values = Labelled(map(spelling.get, sheet.cells[name]), name=name, concerns=concerns)
    return Reading(values, coded_labels(first.values()))


def _numbers(sheet: Sheet, name: str, present: list[str], gone: set[str]) -> Reading:
    if words := [cell for cell in present if not is_number(cell)]:
        raise _not_numbers(sheet, name, words, present, "")
    if not sheet.decimal and are_lists(present) and "," not in sheet.marks_in_file():
        _doubt_lists(sheet, name, next(cell for cell in present if "," in cell))
    decimal = sheet.decimal_mark(present) or sheet.assume_point(name, present)
    numbers = {}
    for cell in [*present, *gone]:
        if (number := to_number(cell, "." if cell in sheet.exact else decimal)) is not None:
            numbers[cell] = number
    if others := [cell for cell in present if cell not in numbers]:
        raise _not_numbers(sheet, name, others, present, f", whose decimal mark is {decimal!r}")

    marked = {numbers.pop(cell) for cell in gone if cell in numbers}
    kept = set(numbers.values())
    labels = {
        label: code for label, code in sheet.codes.get(name, {}).items() if code not in marked
    }
    # A 7 shows itself as a code only beside the 8 and 9 that may be marked already.
    suspects = {*likely_codes([*kept]), *(likely_codes([*kept, *marked]) if marked else ())}
    suspects.update(labelled_beyond(labels, kept))
    values = np.array([numbers.get(cell, np.nan) for cell in sheet.cells[name]], dtype=np.float64)
    return Reading(
        Labelled(values, labels, labels.values(), name),
        [int(code) if code % 1 == 0 else code for code in sorted(suspects & kept)],
        marked,
    )


def _doubt_lists(sheet: Sheet, name: str, cell: str) -> None:
    """Where commas separate the cells, a list is likelier than a decimal comma."""
    cause = f"{sheet.locate(name, cell)} could be a list of choices or a decimal"
    remedy = "For lists, ", Setting("text", name), ". For decimals, ", Setting("decimal", ","), "."
    if sheet.delimiter == ",":
        raise Fault(f"{cause}.", *remedy)
    doubt(f"{cause}, and was read as a decimal.", *remedy)


def _not_numbers(sheet: Sheet, name: str, odd: list[str], present: list[str], how: str) -> Fault:
    if odd[0] in stray_dates(present):
        return Fault(*_made_a_date(sheet, name, odd[0]))
    return Fault(
        f"{sheet.locate(name, odd[0])} is not a number like the rest{how}.",
        "Correct it. If the column holds labels, ",
        Setting("text", name),
        ". If the cell marks a missing value, ",
        Setting("missing", {name: odd[:1]}),
        ". If the row is not a case, ",
        Setting("skip", sheet.row_of(name, odd[0])),
        ".",
    )


def _made_a_date(sheet: Sheet, name: str, cell: str) -> tuple[Any, ...]:
    return (
        f"{sheet.locate(name, cell)} is a date, which a spreadsheet may have made from a number "
        "or from a rating such as 1-2.",
        "Type it again as text, or ",
        Setting("recode"),
        " to restore it. If the dates are right, ",
        Setting("text", name),
        ".",
    )
