"""Change a notebook's traces where that needs no judgement, and offer choices for the rest."""

import re
from collections.abc import Iterator, Sequence

from nbformat import NotebookNode

from .check import QUOTED, record, recorded, trace_faults, uses
from .claims import Claim
from .naming import name
from .places import Place
from .traces import Sources


def candidates(claim: Claim, cell: int, sources: Sources) -> list[Place]:
    """The places that round to a claim: outputs before code, and the nearest first."""
    found = [place for place in sources.places if claim.agrees(place.value)]
    return sorted(found, key=lambda place: (place.in_code, abs(place.cell - cell)))


def stale(cell: NotebookNode) -> dict[str, list[str]]:
    used = uses(cell)
    return {number: traces for number, traces in recorded(cell).items() if number not in used}


def untraced(cell: NotebookNode) -> dict[str, list[Claim]]:
    entries = recorded(cell)
    return {number: said for number, said in uses(cell).items() if number not in entries}


def drop(cell: NotebookNode, number: str) -> None:
    record(cell, {other: traces for other, traces in recorded(cell).items() if other != number})


def carry(cells: Sequence[NotebookNode], sources: Sources) -> Iterator[str]:
    """Pass a stale entry to its number, if that has moved to another cell or been corrected."""
    wanting = [(i, cell) for i, cell in enumerate(cells, start=1) if untraced(cell)]
    for origin in cells:
        for old, traces in stale(origin).items():
            heirs = [
                (i, cell, number)
                for i, cell in wanting
                for number, said in untraced(cell).items()
                if (number == old or (cell is origin and QUOTED not in traces))
                and not any(trace_faults(said, traces, sources))
            ]
            if len(heirs) == 1:
                [(i, cell, number)] = heirs
                drop(origin, old)
                record(cell, recorded(cell) | {number: traces})
                yield f"cell {i}: {number} takes over the entry of {old}: {', '.join(traces)}"


def prune(cells: Sequence[NotebookNode]) -> Iterator[str]:
    for i, cell in enumerate(cells, start=1):
        for number in stale(cell):
            drop(cell, number)
            yield f"cell {i}: dropped the entry of {number}"


def trace_the_obvious(cells: Sequence[NotebookNode], sources: Sources) -> Iterator[str]:
    """Trace each number that only one place rounds to, if that is an output in the same section.

    A cell with a stale entry is left alone, since its new number may be the old one mistyped.
    """
    section, heading = {}, 0  # each cell's section, named by the cell that has its heading
    for i, cell in enumerate(cells, start=1):
        if cell.cell_type == "markdown" and re.search("^## ", cell.source, re.MULTILINE):
            heading = i
        section[i] = heading
    for i, cell in enumerate(cells, start=1):
        if stale(cell):
            continue
        for number, said in untraced(cell).items():
            found = candidates(said[0], i, sources)
            if len(found) != 1 or found[0].in_code or section[found[0].cell] != section[i]:
                continue
            if trace := name(found[0], sources):
                record(cell, recorded(cell) | {number: [trace]})
                yield f'cell {i}: traced {number} in "{said[0].words}"\n    to {trace!r}'
