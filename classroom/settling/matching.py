"""Whose each row of the sheet is.

A row belongs to one piece of work, whose id is in its `work` column, whatever the file is called
now. Only a row that the teacher added, or one of format 1, has to be placed in another way.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping

from .. import sheets
from ..reading import platforms, roster
from ..reading.roster import Roster
from ..sheets import Row
from .attempts import CHOICE
from .marks import Mark, Script

Marks = list[tuple[Script, Mark]]  # the class's answers to one question


def by_name(rows: list[Row], record: Roster) -> None:
    """Give a row with no `work` the one that its name has in this sheet, or has always had."""
    present = {entry.file.name: entry.id for entry in record.entries}
    listed, loose = defaultdict(set), []
    for row in rows:
        name = row["submission"]
        holders = _holders(name.removesuffix(roster.UNMATCHED), record.names)
        if row["work"] in (*holders, present.get(name)):
            listed[name].add(row["work"])
        else:
            loose.append(row)
    for row in loose:
        if any(row["work"] in works for works in listed.values()):  # copied, and given a new name
            row["work"] = row["version"] = ""
        name = row["submission"]
        works = listed.get(name) or _holders(name, record.names)
        if not works and not row["version"] and name in present:
            works = {present[name]}
        if len(works) == 1 and not row["work"]:
            (row["work"],) = works


def by_answer(rows: list[Row], scripts: list[Script], record: Roster) -> None:
    """Give a row of no known work to the one answer that it fits, if no other row does."""
    known = {script.id for script in scripts}.union(*record.names.values())
    fits = [(row, _fits(row, scripts, record)) for row in rows if row["work"] not in known]
    claims = Counter((work, row["question"]) for row, works in fits for work in works)
    claims.update((row["work"], row["question"]) for row in rows)
    for row, works in fits:
        if len(works) == 1 and claims[works[0], row["question"]] == 1:
            row["work"] = works[0]


def take(spare: list[Row], marks: Marks) -> dict[str, Row]:
    """Take each work's row from `spare`."""
    ours = {s.id: {"submission": s.name, "version": mark.version} for s, mark in marks}
    matched: dict[str, Row] = {}
    for row in sorted(spare, key=lambda row: not (row["mark"] or row["comment"])):
        if (own := ours.pop(row["work"], None)) is not None:
            spare.remove(row)
            matched[row["work"]] = row | own | {"version": row["version"] or own["version"]}
    return matched


def carry_over(
    matched: dict[str, Row], spare: list[Row], marks: Marks, record: Roster
) -> list[str]:
    """Deal with answers that were marked in another file of the same student's.

    A written answer keeps its mark if nothing that bears on it has changed. Code may have been
    mended anywhere, so it is put to the teacher if they gave it more than the tests now do.
    """
    lines, marked = [], [row for row in (*matched.values(), *spare) if row["mark"]]
    for script, mark in marks:
        if matched.get(script.id, {}).get("mark") or not script.was_run or mark.question is CHOICE:
            continue
        versions = [mark.version] if mark.question.written else [mark.version, ""]
        rows = [r for r in marked if r["version"] in versions and _is_theirs(r, script, marks)]
        if not mark.question.written:
            given = max((sheets.number(row["mark"]) or 0 for row in rows), default=0)
            if mark.score is not None and given > mark.score:
                reason = f"You gave {given:g} in their other file. The tests gave {mark}."
                mark.doubt, mark.score = reason, None
        elif mark.text and script.arrived == record.runs and script.id not in matched:
            rows = [row for row in rows if record.context.get(row["work"]) == script.context]
            if len({(sheets.number(row["mark"]), row["comment"]) for row in rows}) == 1:
                matched[script.id] = rows[0]
                spare[:] = [row for row in spare if row is not rows[0]]
                lines.append(
                    f"{script.name}: {mark.question.name} is unchanged and keeps its mark."
                )
    return lines


def _holders(name: str, names: Mapping[str, list[str]]) -> set[str]:
    """The works that have had a name. A spreadsheet may have spoilt its letters beyond ASCII."""
    if name in names:
        return set(names[name])
    return {
        work
        for known, works in names.items()
        if not known.isascii() and re.fullmatch(re.sub("[^ -~]", ".", re.escape(known)), name)
        for work in works
    }


def _fits(row: Row, scripts: list[Script], record: Roster) -> list[str]:
    name = row["submission"]
    fits = [
        script
        for script in scripts
        for mark in script.asked
        if mark.question.name == row["question"] and mark.version == row["version"]
        if script.name == name or (mark.answer and roster.are_alike(name, script.name))
    ]
    holders = _holders(name, record.names)
    surest = [s for s in fits if s.id in holders or (s.origin and s.name == name)]
    return [script.id for script in surest or fits]


def _is_theirs(row: Row, script: Script, marks: Marks) -> bool:
    """With no id, a name shows the student only if nobody else's is like it."""
    if script.origin:
        named = platforms.origin(row["submission"])
        return named is not None and named.is_same_student(script.origin)
    name = roster.given_name(script.name)
    return roster.given_name(row["submission"]) == name and all(
        roster.given_name(other.name) == name
        for other, _ in marks
        if roster.are_alike(other.name, name)
    )
