"""Follow a trace to the one place that it names.

A trace is `[NOTEBOOK.ipynb >> ][piece of the cell's code >> ][code: ]pattern[ @N]`. The pattern is
a piece of a line, with `#` for the number, `?` for any other number, `...` for any text and `^` for
the start of the line.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .places import NUMBER, Place, places, squeezed

TRACE = re.compile(
    r"(?:(?P<notebook>\S+\.ipynb) >> )?(?:(?P<scope>.+?) >> )?(?P<code>code: )?"
    r"(?P<start>\^)?(?P<before>[^#]*?)(?P<minus>-?)#(?P<after>[^#]*?)(?: @(?P<nth>[1-9]\d*))?"
)
WILDCARDS = {"?": f"(?:{NUMBER.pattern})", "...": ".*"}


class BrokenTrace(ValueError):
    """A trace names no place, or more than one. The message follows the word "which"."""


def expression(pattern: str) -> str:
    pieces = re.split(r"(\?| ?\.\.\. ?)", pattern)
    return "".join(WILDCARDS.get(piece.strip(), re.escape(piece)) for piece in pieces)


class Sources:
    """The code cells in which a notebook's traces are looked up."""

    def __init__(self, cells: Sequence[NotebookNode], folder: Path = Path()) -> None:
        self.folder = folder
        self.places = list(places(cells))
        self.code = {
            number: squeezed(cell.source)
            for number, cell in enumerate(cells, start=1)
            if cell.cell_type == "code"
        }
        self.others: dict[str, Sources] = {}
        self.followed: dict[str, Place] = {}

    def other(self, name: str) -> "Sources":
        path = self.folder / name
        if name not in self.others:
            if not path.is_file():
                raise BrokenTrace(f"names {name}, which is not there; give its path from here")
            self.others[name] = Sources(nbformat.read(path, as_version=4).cells, path.parent)
        return self.others[name]

    def matches(self, trace: re.Match[str]) -> list[Place]:
        # A pattern takes whole words and numbers: "weighted #" is not in "unweighted 0.55".
        start = r"(?<!\w)(?<!\d[.,])" if trace["before"][:1].isalnum() else ""
        end = r"(?!\w|[.,]\d)" if trace["after"][-1:].isalnum() else ""
        if trace["start"]:
            start = "^"
        before = re.compile(start + expression(trace["before"]) + "$")
        after = re.compile(expression(trace["after"]) + end)
        cells = {number for number, code in self.code.items() if (trace["scope"] or "") in code}
        in_code = bool(trace["code"])
        found = [p for p in self.places if p.in_code == in_code and p.cell in cells]
        if trace["minus"]:  # the pattern takes the sign, and leaves the size
            found = [replace(p, number=p.number[1:]) for p in found if p.number[0] == "-"]
        return [p for p in found if after.match(p.after) and before.search(p.before)]

    def follow(self, text: str) -> Place:
        if text not in self.followed:
            self.followed[text] = self.search(text)
        return self.followed[text]

    def search(self, text: str) -> Place:
        trace = TRACE.fullmatch(squeezed(text).strip())
        if not trace:
            raise BrokenTrace('must hold one # in place of the number, as in "Women: tau-c = #"')
        found = (self.other(trace["notebook"]) if trace["notebook"] else self).matches(trace)
        nth = int(trace["nth"] or 1)
        if len(found) < nth:
            raise BrokenTrace(
                "matches nothing. If the label has changed, change the trace; if the code is now "
                'in another notebook, start the trace with its path, as in "../further/x.ipynb >> "'
            )
        if len({place.cell for place in found}) > 1 or (len(found) > 1 and not trace["nth"]):
            lines = "; ".join(f"cell {place.cell}: {place.line!r}" for place in found[:4])
            raise BrokenTrace(
                f"matches {len(found)} places ({lines}). Give more of the line, start with "
                '"a piece of the cell\'s code >> ", or end with " @2" for the second in one cell'
            )
        return found[nth - 1]
