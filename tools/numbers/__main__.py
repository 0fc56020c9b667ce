"""Trace the numbers in a notebook's prose: `python -m tools.numbers NOTEBOOK`."""

import argparse
import os
import shlex
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

import nbformat
from nbformat import NotebookNode

from .check import QUOTED, faults, malformed, record, recorded, trace_faults, uses
from .claims import Claim, spelling
from .mend import candidates, carry, prune, trace_the_obvious
from .naming import name
from .traces import Sources

SHOWN = 6  # candidates for each number


def arguments() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="python -m tools.numbers",
        description="Trace the new numbers in a notebook's prose that have one plausible source, "
        "and list the candidates for the others. Cells are counted from 1.",
    )
    parser.add_argument("notebook", type=Path, metavar="NOTEBOOK")
    parser.add_argument(
        "--trace",
        nargs=2,
        action="append",
        default=[],
        metavar=("CELL:NUMBER", "TRACE"),
        help="trace a number; repeat it for each use, if its uses report different things",
    )
    # The name under which --trace was released.
    parser.add_argument("--tie", dest="trace", nargs=2, action="append", help=argparse.SUPPRESS)
    parser.add_argument(
        "--quote",
        nargs="+",
        action="extend",
        default=[],
        metavar="CELL:NUMBER",
        help="list numbers as from the literature or conventional",
    )
    parser.add_argument("--prune", action="store_true", help="drop the entries of deleted numbers")
    parser.add_argument(
        "--also",
        type=Path,
        action="append",
        default=[],
        metavar="NOTEBOOK",
        help="list candidates in this notebook too",
    )
    return parser


def enter(cells: Sequence[NotebookNode], given: list[list[str]], sources: Sources) -> Iterator[str]:
    """Record the author's [CELL:NUMBER, TRACE] pairs, or exit at the first that is wrong."""
    entries: dict[str, list[str]] = {}
    for target, trace in given:
        entries.setdefault(target, []).append(trace)
    for target, traces in entries.items():
        i, _, written = target.partition(":")
        if not (written and i.isdecimal() and 1 <= int(i) <= len(cells)):
            sys.exit(f"{target}: write CELL:NUMBER, with a cell from 1 to {len(cells)}.")
        cell, number = cells[int(i) - 1], spelling(written)
        if number not in (used := uses(cell)):
            sys.exit(f"cell {i} does not claim {number}. It claims: {' '.join(used) or 'nothing'}")
        for fault in trace_faults(used[number], traces, sources):
            sys.exit(f"cell {i}: {fault}")
        record(cell, recorded(cell) | {number: traces})
        yield f"cell {i}: {number} is now {', '.join(map(repr, traces))}"


def choices(claim: Claim, cell: int, notebooks: dict[str, Sources]) -> Iterator[str]:
    target = shlex.quote(f"{cell}:{claim.number}")
    for prefix, sources in notebooks.items():
        found = candidates(claim, cell, sources)
        for place in found[:SHOWN]:
            if trace := name(place, sources):
                quote = repr if "'" in trace and not set('"$`\\!') & set(trace) else shlex.quote
                option = f"--trace {target} {quote(prefix + trace)}"
                yield f"{option}  # {place.number}, cell {place.cell}"
        if len(found) > SHOWN:
            yield f"and {len(found) - SHOWN} more, further away or in code"
    yield f"--quote {target}  # only if it is not a result"


def remaining(cells: Sequence[NotebookNode], notebooks: dict[str, Sources]) -> Iterator[str]:
    for i, cell in enumerate(cells, start=1):
        for fault in faults(cell, notebooks[""]):
            yield f"cell {i}: {fault}"
            if fault.kind == "stale":
                yield "    --prune  # if it is gone"
            elif fault.kind != "differs":
                claim = uses(cell)[fault.number][0]
                yield from (f"    {choice}" for choice in choices(claim, i, notebooks))


def main(argv: Sequence[str] | None = None) -> None:
    parser = arguments()
    options = parser.parse_args(argv)
    path = options.notebook
    for file in (path, *options.also):
        try:
            nbformat.read(file, as_version=4)
        except (OSError, ValueError, AttributeError, nbformat.ValidationError) as error:
            parser.error(f"cannot read {file} as a notebook: {error}")
    notebook = nbformat.read(path, as_version=4)
    cells = notebook.cells
    for i, cell in enumerate(cells, start=1):
        if fault := malformed(cell):
            sys.exit(f"cell {i}: {fault}")

    sources = Sources(cells, path.parent)
    given = [*options.trace, *([target, QUOTED] for target in options.quote)]
    changes = [*enter(cells, given, sources), *carry(cells, sources)]
    changes += trace_the_obvious(cells, sources)
    if options.prune:  # last, so that a number which may be a slip is never traced unseen
        changes += prune(cells)
    if changes:
        path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")
        print(*changes, "Check that each new trace is what its sentence reports.\n", sep="\n")

    others = [Path(os.path.relpath(file, path.parent)).as_posix() for file in options.also]
    notebooks = {"": sources} | {f"{other} >> ": sources.other(other) for other in others}
    if left := list(remaining(cells, notebooks)):
        print(*left, sep="\n")
        sys.exit("Correct the prose, or run this again with the options that apply.")
    print(f"{path}: every number is traced or quoted.")


if __name__ == "__main__":
    main()
