"""List the places where a notebook's code cells print or state a number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import cache

from nbformat import NotebookNode

from .tables import entries

NUMBER = re.compile(
    r"(?:(?<![\w)\]])-)?(?<![\w.])"
    r"(?>(?:\d{1,3}(?:,\d{3})+(?!\d)|\d+(?:_\d+)*)(?:\.\d+)?(?:e[-+]?\d+)?)(?!\w)"
    r"|(?:(?<![\w)\]])-)?(?<![\w.:,])\.\d+(?!\w)"  # not the .3 of a format
)


@dataclass(frozen=True)
class Place:
    cell: int  # counted from 1
    in_code: bool
    before: str  # the rest of its line; in a table, the line is "row | column | entry"
    number: str
    after: str
    label: str = ""  # the "row | column | " with which `before` starts

    @property
    def value(self) -> Decimal:
        return Decimal(self.number.replace(",", "").replace("_", ""))

    @property
    def line(self) -> str:
        return self.before + self.number + self.after


def squeezed(text: str) -> str:
    """Text without the padding that changes with a number's width, and with plain minus signs."""
    return re.sub(r"(?<=\[) | (?=\])", "", re.sub(r"\s+", " ", text)).replace("−", "-")


@cache
def in_text(cell: int, in_code: bool, text: str, is_table: bool = False) -> list[Place]:
    found = []
    lines = entries(text) if is_table else [("", line) for line in text.splitlines()]
    for label, line in lines:
        label, line = squeezed(label).lstrip(), squeezed(line).strip()
        for match in NUMBER.finditer(line):
            before, after = label + line[: match.start()], line[match.end() :]
            found.append(Place(cell, in_code, before, match[0], after, label))
    return found


def places(cells: Sequence[NotebookNode]) -> Iterator[Place]:
    for number, cell in enumerate(cells, start=1):
        if cell.cell_type != "code":
            continue
        yield from in_text(number, True, cell.source)
        for output in cell.outputs:
            data = output.get("data", {})
            if "<th" in data.get("text/html", "").partition("<tbody")[2]:  # its rows have labels
                yield from in_text(number, False, data["text/html"], is_table=True)
            else:
                yield from in_text(number, False, output.get("text", data.get("text/plain", "")))
