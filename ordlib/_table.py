"""Columns of plain values that print as a table, in a terminal and in a notebook."""

import sys
from collections.abc import Callable, Iterable, Mapping
from html import escape
from typing import Any
from unicodedata import combining, east_asian_width

import numpy as np

Format = str | Callable[[float], str]

_MOST_ROWS = 120  # to display


class Table(dict[str, list[Any]]):
    """A dict of equally long lists, so that ``pd.DataFrame`` and ``pl.DataFrame`` take it.

    The values are Python's own, unrounded, with None for a gap. For display alone, `formats`
    gives some columns a format, such as ".3f", `notes` are lines to go underneath, and `hidden`
    columns are left out.

    >>> Table({"group": ["a", "b"], "n": [1200, 8], "mean": [2.5, None]}, {"mean": ".2f"})
    group      n  mean
    a      1,200  2.50
    b          8
    """

    def __init__(
        self,
        columns: Mapping[str, Iterable[Any]],
        formats: Mapping[str, Format] | None = None,
        notes: Iterable[str] = (),
        hidden: Iterable[str] = (),
    ) -> None:
        super().__init__({name: list(map(_plain, values)) for name, values in columns.items()})
        self._formats, self._notes = dict(formats or {}), list(notes)
        self._hidden = set(hidden)

    def __repr__(self) -> str:
        columns = []
        for cells, side in self._displayed():
            width = max(map(_width, cells))
            gaps = [(cell, " " * (width - _width(cell))) for cell in cells]
            columns.append([cell + gap if side == "left" else gap + cell for cell, gap in gaps])
        lines = ["  ".join(row).rstrip() for row in zip(*columns, strict=False)]
        return printable("\n".join(lines + self._notes))

    def _repr_html_(self) -> str:
        return self.html()

    def html(self) -> str:
        """The table and its notes, with all their text escaped."""
        columns = [
            [
                f'<{tag} style="text-align: {side}">{escape(cell)}</{tag}>'
                for tag, cell in zip(["th"] + ["td"] * len(cells), cells, strict=False)
            ]
            for cells, side in self._displayed()
        ]
        rows = [f"<tr>{''.join(row)}</tr>" for row in zip(*columns, strict=False)]
        notes = "".join(f"<p>{escape(note)}</p>" for note in self._notes)
        # The classes stop MathJax from reading "$10 to $20" as a formula.
        return (
            '<div class="tex2jax_ignore mathjax_ignore">'
            f'<table class="dataframe"><thead>{"".join(rows[:1])}</thead>'
            f"<tbody>{''.join(rows[1:])}</tbody></table>{notes}</div>"
        )

    def _displayed(self) -> list[tuple[list[str], str]]:
        """Each column's heading and cells as text, and the side to align them on."""
        columns = []
        for name, values in self.items():
            if name in self._hidden:
                continue
            cells = [_written(value, self._formats.get(name)) for value in values[:_MOST_ROWS]]
            if len(values) > _MOST_ROWS:
                cells.append("...")
            is_text = any(isinstance(value, str) for value in values)
            columns.append(([str(name), *cells], "left" if is_text else "right"))
        return columns


def printable(text: str) -> str:
    """Text, spelt in ASCII if printing it would fail, as it can in a pipe on Windows."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    try:
        text.encode(encoding)
    except UnicodeEncodeError:
        text = text.replace("√N", "sqrt(N)").replace("²", "^2")
    return text.encode(encoding, "replace").decode(encoding)


def _plain(value: Any) -> Any:
    return value.item() if isinstance(value, np.generic) else value


def _written(value: Any, spec: Format | None) -> str:
    if value is None:
        return ""
    if not isinstance(value, int | float):
        return " ".join(str(value).splitlines())
    if callable(spec):
        return spec(value)
    return format(value, spec or ("," if isinstance(value, int) else "z,.7g"))


def _width(text: str) -> int:
    """The places that text takes in a terminal, where a Chinese character takes two."""
    return sum(2 if east_asian_width(x) in "WF" else 1 for x in text if not combining(x))
