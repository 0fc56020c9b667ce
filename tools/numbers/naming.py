"""Write a short trace for a place."""

import re
from collections.abc import Iterator
from contextlib import suppress

from .places import NUMBER, Place
from .traces import TRACE, BrokenTrace, Sources

LONG = 36  # characters of a line, beyond which its middle is left out


def blanked(text: str, place: Place, code: str) -> str:
    """Put ? for the results in a piece of a line. A number that the code states is a label."""
    stated = {number.replace("_", "") for number in NUMBER.findall(code)} | {"95"}
    stated.discard(place.number.replace("_", "").replace(",", ""))
    return NUMBER.sub(lambda m: m[0] if m[0].replace(",", "") in stated else "?", text)


def patterns(place: Place, code: str) -> Iterator[str]:
    """Patterns that match the place, from the shortest that still reads as a label."""
    before = place.label + blanked(place.before.removeprefix(place.label), place, code)
    after = blanked(place.after, place, code).partition("#")[0].rstrip()
    before = before.rpartition("#")[2]
    words, short = before.split(" "), before
    if not place.label and len(before) > LONG and len(words) > 7:
        short = " ".join([*words[:3], "...", *words[-4:]])
    near = re.match(r"\S*(?: \S+){0,3}", after)
    ending = near[0].rstrip(",[(? ") if near else ""
    if re.search(r"[^\W\d]{3}", before):
        yield f"{short}#"
    yield f"{short}#{ending}"
    yield f"^{short}#{ending}"
    yield f"{before}#{after}"


def scope(cell: int, sources: Sources) -> str:
    """A short piece of a cell's code that no other cell has, if possible without numbers."""
    code = sources.code[cell]
    others = " ".join(text for number, text in sources.code.items() if number != cell)
    pieces = re.findall(r"[\w.]+\([^(){}\"]*\)|def \w+|\b\w+ = [\w.]+|for \w+ in \w+", code)
    own = [piece for piece in [*pieces, code] if piece not in others]
    return min(own, key=lambda p: (bool(NUMBER.search(p)), abs(len(p) - 20)), default=code)


def attempts(place: Place, sources: Sources) -> Iterator[str]:
    kind = "code: " if place.in_code else ""
    plain = [kind + pattern for pattern in patterns(place, sources.code[place.cell])]
    scoped = [f"{scope(place.cell, sources)} >> {trace}" for trace in plain]
    worded = [trace for trace in plain if re.search(r"[^\W\d]", trace.removeprefix(kind))]
    yield from worded + scoped
    for text in worded[:1] + scoped[:1]:
        if trace := TRACE.fullmatch(text):
            found = sources.matches(trace)
            yield from (f"{text} @{nth}" for nth, one in enumerate(found, start=1) if one is place)


def name(place: Place, sources: Sources) -> str | None:
    """A trace that leads to the place. There is none if another cell holds all the same code."""
    for trace in attempts(place, sources):
        with suppress(BrokenTrace):
            if sources.follow(trace) is place:
                return trace
    return None
