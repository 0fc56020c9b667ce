"""A file or pasted cells as named columns of text, whose rows can be chosen and recoded."""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import compress
from numbers import Real
from typing import Any, NamedTuple, Self

from ..._faults import Fault, Setting, doubt
from ..wording import listed, no_such_column, rows_named
from .matching import as_cell, as_list, matcher
from .values import decimal_marks, is_number

_MOST_TO_SKIP = 30


class Strays(NamedTuple):
    """Rows that may not be cases. The doubt waits until they are used, as a filter may end it."""

    rows: Collection[int]
    cause: str  # a sentence that the rows' numbers complete
    remedy: Setting | None = None


@dataclass(frozen=True)
class Sheet:
    """Columns of text cells, so that a fault in one column need not stop the use of another."""

    cells: dict[str, tuple[str, ...]]
    row_numbers: list[int]
    delimiter: str = "\t"
    decimal: str | None = None  # if the user has said
    marks_in_file: Callable[[], Collection[str]] = tuple  # the decimal marks, found when needed
    kind: str = ""  # such as "a Qualtrics export", or nothing for plain text
    questions: dict[str, str] = field(default_factory=dict)  # where they add to a column's name
    sheets: list[str] = field(default_factory=list)  # those of a workbook that have data
    sheet: str | None = None
    exact: frozenset[str] = frozenset()  # as in a `Grid`
    codes: dict[str, dict[str, float]] = field(default_factory=dict)  # of value labels, rising
    numeric: frozenset[str] = frozenset()  # the columns that hold those codes, not the labels
    weight: str = ""  # the column by which SPSS weights the cases
    strays: Collection[Strays] = ()

    def review_rows(self) -> None:
        """Warn of the rows that are still here and may not be cases."""
        for rows, cause, remedy in self.strays:
            if left := sorted(set(rows).intersection(self.row_numbers)):
                skip = Setting("skip", left) if len(left) <= _MOST_TO_SKIP else Setting("where")
                doubt(
                    f"{cause} {rows_named(left)}. Every row was read as a case.",
                    "To leave them out, " if len(left) > 1 else "To leave that one out, ",
                    remedy or skip,
                    ".",
                )

    def check_names(self, option: str, names: Iterable[str]) -> None:
        for name in names:
            if name not in self.cells:
                wording = {column: self.questions.get(column, "") for column in self.cells}
                raise no_such_column(option, name, wording)

    def row_of(self, name: str, cell: str) -> int:
        return self.row_numbers[self.cells[name].index(cell)]

    def locate(self, name: str, cell: str) -> str:
        return f"In row {self.row_of(name, cell)} of column {name!r}, {cell!r}"

    def decimal_mark(self, cells: Collection[str]) -> str | None:
        """The mark that these cells show, or else the rest of the file. None if neither does."""
        if self.decimal:
            return self.decimal
        unclear = self._with_marks(cells)
        if votes := decimal_marks(unclear):
            return votes.most_common(1)[0][0]
        if not unclear or (self.delimiter == "," and "," not in "".join(unclear)):
            return "."
        marks = list(self.marks_in_file())
        return marks[0] if len(marks) == 1 else None

    def assume_point(self, name: str, cells: Collection[str]) -> str:
        """With nothing to go on, take a point for decimal if it is likely to be, and say so."""
        unclear = self._with_marks(cells)
        cause = f"{self.locate(name, unclear[0])} could have a decimal mark or a thousands mark"
        remedy = "Format the numbers without thousands marks, or ", Setting("decimal"), "."
        if self.delimiter == ";" or "," in "".join(unclear):
            raise Fault(f"{cause}.", *remedy)
        doubt(f"{cause}, and was read as a decimal.", *remedy)
        return "."

    def matcher(self, name: str, values: Iterable[Any] = ()) -> Callable[[Any], list[str]]:
        """A function that finds a value's cells. To find numbers, it must know how to read them."""
        cells = dict.fromkeys(self.cells[name])
        decimal = self.decimal_mark(cells)
        if decimal is None and any(isinstance(value, Real) for value in values):
            decimal = self.assume_point(name, cells)
        return matcher(cells, decimal, self.exact, self.codes.get(name, {}))

    def where(self, wanted: Mapping[str, Any]) -> Self:
        """The rows in which each of these columns has its value, or one of its values.

        >>> Sheet({"week": ("0", "6.0", "6")}, [2, 3, 4]).where({"week": 6}).row_numbers
        [3, 4]
        """
        _check_mapping(wanted, "where", "{'week': 6}")
        self.check_names("where", wanted)
        keep = [True] * len(self.row_numbers)
        for name, choices in wanted.items():
            distinct, choices = dict.fromkeys(self.cells[name]), as_list(choices)
            match, kept = self.matcher(name, choices), set()
            for value in choices:
                if not (found := distinct.keys() & match(value)):
                    raise Fault(
                        f"No row has {value!r} in column {name!r}, which holds {listed(distinct)}."
                    )
                kept |= found
            keep = [k and cell in kept for k, cell in zip(keep, self.cells[name], strict=True)]
        if not any(keep):
            raise Fault(f"No row has the values wanted in {listed(wanted)}.")
        return self.only(keep)

    def only(self, keep: list[bool]) -> Self:
        """The rows that are flagged."""
        if all(keep):
            return self
        cells = {name: tuple(compress(column, keep)) for name, column in self.cells.items()}
        return replace(self, cells=cells, row_numbers=list(compress(self.row_numbers, keep)))

    def recoded(self, changes: Mapping[str, Mapping[Any, Any]]) -> Self:
        """The sheet with old values replaced by new, all at once. None makes a value missing.

        >>> Sheet({"arm": ("a", "B", "c")}, [2, 3, 4]).recoded({"arm": {"b": "a"}}).cells
        {'arm': ('a', 'a', 'c')}
        """
        _check_mapping(changes, "recode", "{'arm': {'old': 'new'}}")
        self.check_names("recode", changes)
        cells, codes, exact = dict(self.cells), dict(self.codes), set(self.exact)
        matched = set()
        for name, pairs in changes.items():
            _check_mapping(pairs, f"recode[{name!r}]", "{'old': 'new'}")
            match = self.matcher(name, pairs)
            new = {cell: as_cell(value) for old, value in pairs.items() for cell in match(old)}
            matched |= set(filter(match, pairs))
            exact |= {as_cell(value) for value in pairs.values() if isinstance(value, float)} - {""}
            if (labels := codes.pop(name, None)) and name not in self.numeric:
                if any(is_number(text) and text not in labels for text in new.values()):
                    new = {label: as_cell(code) for label, code in labels.items()} | new
                else:
                    codes[name] = _relabelled(labels, new)
            cells[name] = tuple([new.get(cell, cell) for cell in cells[name]])
        olds = dict.fromkeys(old for pairs in changes.values() for old in pairs)
        if unmatched := [old for old in olds if old not in matched]:
            doubt(f"No cell of {listed(changes)} matched {listed(unmatched)}, to be replaced.")
        return replace(self, cells=cells, codes=codes, exact=frozenset(exact))

    def _with_marks(self, cells: Collection[str]) -> list[str]:
        marked = (cell for cell in cells if "." in cell or "," in cell)
        return [cell for cell in marked if cell not in self.exact and is_number(cell)]


def _check_mapping(value: Any, option: str, example: str) -> None:
    if not isinstance(value, Mapping):
        raise TypeError(f"{option} must be a dict such as {example}, not {value!r}.")


def _relabelled(codes: dict[str, float], new: dict[str, str]) -> dict[str, float]:
    """A label that the scale has keeps its place. A fresh one takes the first that it replaces."""
    renamed: dict[str, float] = {}
    for label, code in codes.items():
        if text := new.get(label, label):
            renamed.setdefault(text, codes.get(text, code))
    return dict(sorted(renamed.items(), key=lambda pair: pair[1]))
