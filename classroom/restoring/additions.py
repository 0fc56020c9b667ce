"""Tell what a student added to one of our cells from what they changed in it."""

import ast
import re
from difflib import SequenceMatcher
from typing import NamedTuple

from .. import masters
from .statements import FUNCTIONS, IMPORTS, bound, is_constant, parse, salvage

REWORDED = 0.6  # a line this like one of ours is ours, perhaps from another edition


class Additions(NamedTuple):
    """Code to run before our cell and after it, and whether any of ours was changed."""

    before: str = ""
    after: str = ""
    edited: bool = False


def protected(sources: list[str]) -> set[str]:
    """The names in our cells that make the data and run the tests."""
    ours = [each for source in sources for each in salvage(source)]
    return {"SEED"} | bound(*(each for each in ours if isinstance(each, FUNCTIONS)))


def code(theirs: str, ours: str, reserved: set[str], *, is_test: bool) -> Additions:
    """Their statements, less any that replaces one of ours or sets a reserved name."""
    theirs, ours = (masters.SEED_LINE.sub("SEED = 0", source) for source in (theirs, ours))
    if theirs == ours:
        return Additions()
    given = {ast.unparse(each): each for each in salvage(ours)}
    written = [(ast.unparse(each), each) for each in salvage(theirs)]
    missing = [given[text] for text in given.keys() - dict(written)]
    taken = reserved | bound(*missing)
    before: list[str] = []
    after: list[str] = []
    kept, edited = before, bool(missing)
    for text, statement in written:
        if text in given:
            kept = after
        elif bound(statement) & taken and not isinstance(statement, IMPORTS):
            kept, edited = after, True
        else:
            kept.append(text)
    if kept is before and not is_test:  # nothing of ours is left, and theirs may need it
        before, after = [], before
    return Additions("\n".join(before), "\n".join(after), edited)


def text(theirs: str, ours: str, *, rewordings: bool) -> str:
    """Their lines, less ours. `rewordings` keeps those that are nearly ours."""
    given = [line.strip() for line in ours.splitlines() if line.strip()]
    added = []
    for line in map(str.strip, theirs.splitlines()):
        if whole := [each for each in given if line.startswith(each) or line.endswith(each)]:
            line = line.replace(max(whole, key=len), "", 1).strip()
        elif not rewordings and any(_is_near(line, each) for each in given):
            continue
        if line:
            added.append(line)
    return "\n".join(added)


def remarks(theirs: str, ours: str) -> str:
    """The comments and bare strings added to a code cell, or all that was if it is not Python."""
    body = parse(theirs)
    if body is None:
        return text(theirs, ours, rewordings=False)
    values = (ast.literal_eval(ast.unparse(each)) for each in body if is_constant(each))
    strings = (each.encode(errors="replace").decode() for each in values if isinstance(each, str))
    return "\n".join(each for each in (*re.findall("#.*", theirs), *strings) if each not in ours)


def _is_near(line: str, other: str) -> bool:
    return SequenceMatcher(None, line.split(), other.split()).ratio() >= REWORDED
