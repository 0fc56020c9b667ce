"""Check a Markdown cell's numbers against the traces and quoted numbers in its metadata."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

from nbformat import NotebookNode

from .claims import Claim, claims, spelling
from .traces import BrokenTrace, Sources

QUOTED = "quoted"  # in a list of traces, marks a use of the number that no code reports
KEY = "traces"  # where a cell's metadata keeps its traces
SHAPE = f'write "{KEY}": {{"0.63": "Women: tau-c = #"}} and "quoted": ["1.96"]'


@dataclass(frozen=True)
class Fault:
    kind: Literal["malformed", "untraced", "stale", "broken", "differs"]
    number: str
    advice: str

    def __str__(self) -> str:
        return f"{self.number} {self.advice}"


def uses(cell: NotebookNode) -> dict[str, list[Claim]]:
    found: dict[str, list[Claim]] = {}
    if cell.cell_type == "markdown":
        for claim in claims(cell.source):
            found.setdefault(claim.number, []).append(claim)
    return found


def listed(traces: Any) -> list[Any]:
    return traces if isinstance(traces, list) else [traces]


def malformed(cell: NotebookNode) -> Fault | None:
    traces, quoted = cell.metadata.get(KEY, {}), cell.metadata.get("quoted", [])
    if not (isinstance(traces, dict) and isinstance(quoted, list)) or not all(
        one and all(isinstance(trace, str) for trace in listed(one)) for one in traces.values()
    ):
        return Fault("malformed", "The metadata", f"has the wrong shape: {SHAPE}.")
    numbers = [spelling(number) for number in [*traces, *quoted]]
    for number in numbers:
        if numbers.count(number) > 1:
            return Fault("malformed", number, f"is listed twice in `{KEY}` and `quoted`. Keep one.")
    return None


def recorded(cell: NotebookNode) -> dict[str, list[str]]:
    """Each number's traces: one for all its uses in the cell, or one for each use in turn."""
    traces = {spelling(number): listed(one) for number, one in cell.metadata.get(KEY, {}).items()}
    return traces | {spelling(number): [QUOTED] for number in cell.metadata.get("quoted", [])}


def record(cell: NotebookNode, entries: dict[str, list[str]]) -> None:
    """The reverse of `recorded`."""
    quoted = [number for number, traces in entries.items() if traces == [QUOTED]]
    traced = {
        n: traces if len(traces) > 1 else traces[0]
        for n, traces in entries.items()
        if n not in quoted
    }
    for key, value in ((KEY, traced), ("quoted", quoted)):
        cell.metadata.pop(key, None)
        if value:
            cell.metadata[key] = value


def trace_faults(said: list[Claim], traces: list[str], sources: Sources) -> Iterator[Fault]:
    number = said[0].number
    if len(traces) not in (1, len(said)):
        advice = f"is used {len(said)} time(s) but has {len(traces)} traces. Give one, or one each."
        yield Fault("broken", number, advice)
        return
    for claim, trace in zip(said, traces, strict=False):
        if trace == QUOTED:
            continue
        try:
            place = sources.follow(trace)
        except BrokenTrace as error:
            yield Fault("broken", number, f"has the trace {trace!r}, which {error}.")
            continue
        if not claim.agrees(place.value):
            advice = (
                f'in "{claim.words}" is traced to {trace!r}, which is {place.number}. Correct the '
                "prose, and see that the sentence still holds."
            )
            yield Fault("differs", number, advice)


def faults(cell: NotebookNode, sources: Sources) -> Iterator[Fault]:
    if fault := malformed(cell):
        yield fault
        return
    used, entries = uses(cell), recorded(cell)
    for number, said in used.items():
        if number in entries:
            yield from trace_faults(said, entries[number], sources)
        else:
            yield Fault("untraced", number, f'in "{said[0].words}" is neither traced nor quoted.')
    for number, traces in entries.items():
        if number not in used:
            how = "quoted" if traces == [QUOTED] else f"traced to {traces[0]!r}"
            advice = f"is {how}, but the cell's prose does not claim it. Is it mistyped, or gone?"
            yield Fault("stale", number, advice)
