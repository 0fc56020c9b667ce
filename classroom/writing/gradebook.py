"""Read the gradebook that a platform exports: who is in it, and the column for our marks."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from .. import ClassroomError, sheets
from ..reading.platforms import BLACKBOARD, CANVAS, MOODLE
from .grid import Grid

WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
CANVAS_COLUMN = re.compile(r"(?P<title>.+) \((?P<id>\d+)\)")
MOODLE_COLUMN = re.compile(r"(?P<title>.+)(?<! total) \(Real\)")
BLACKBOARD_COLUMN = re.compile(
    r"(?P<title>.+?) *\[Total Pts: (?P<maximum>[\d.,]+) ?(?P<shown>[^]]*)\] *\|(?P<id>\d+)"
)
CANVAS_POINTS = re.compile(r"-?[\d.,]*|EX|excused|N/A", re.IGNORECASE)

Rows = list[list[str]]


class Student(NamedTuple):
    """A row of the gradebook. Moodle's grade export has no `id` that its submissions have."""

    row: int
    id: str
    name: str


class Column(NamedTuple):
    place: int
    title: str
    maximum: str = ""
    id: str = ""
    shown: str = ""


@dataclass
class Gradebook:
    path: Path
    grid: Grid
    platform: str
    students: list[Student]
    column: Column
    maximum: float


def read(path: Path, wanted: str | None, out_of: float | None) -> Gradebook:
    grid = _grid(path)
    rows = grid.rows
    for platform, layout in LAYOUTS:
        if found := layout([heading.casefold() for heading in rows[0]], rows):
            students, columns = found
            column = _choose(path, columns, wanted, rows[0])
            return Gradebook(path, grid, platform, students, column, _maximum(column, out_of))
    raise ClassroomError(
        f"{path} is not a gradebook from Canvas, Moodle or Blackboard with English headings. "
        "Export it again, and name the file as it was downloaded."
    )


def _grid(path: Path) -> Grid:
    if not path.is_file():
        raise ClassroomError(f"There is no file {path}. Name the gradebook that you exported.")
    content = path.read_bytes()
    if content.startswith(WORKBOOKS):
        raise ClassroomError(
            f"{path} is a workbook or a zip. Export the gradebook as text (CSV, or Blackboard's "
            "own .xls), and do not save it from a spreadsheet."
        )
    try:
        return Grid(content)
    except UnicodeError:
        raise ClassroomError(f"{path} is damaged. Export the gradebook again.") from None


def _canvas(heads: list[str], rows: Rows) -> tuple[list[Student], list[Column]] | None:
    if heads[:2] != ["student", "id"] and heads[:3] != ["lastname", "firstname", "id"]:
        return None
    at = heads.index("id")
    students = [Student(i, r[at], ", ".join(r[:at])) for i, r in enumerate(rows) if r[at].isdigit()]
    points = next((row for row in rows if row[0] == "Points Possible"), [""] * len(heads))
    columns = [
        Column(place, found["title"], points[place], found["id"], _shown(rows, students, place))
        for place, heading in enumerate(rows[0])
        if (found := CANVAS_COLUMN.fullmatch(heading)) and points[place] != "(read only)"
    ]
    return students, columns


def _shown(rows: Rows, students: list[Student], place: int) -> str:
    """Canvas exports points however a column shows its marks, unless it is on a GPA scale."""
    held = (rows[student.row][place] for student in students)
    return "" if all(map(CANVAS_POINTS.fullmatch, held)) else "letters or words"


def _moodle_worksheet(heads: list[str], rows: Rows) -> tuple[list[Student], list[Column]] | None:
    if heads[0] != "identifier" or "grade" not in heads:
        return None
    students = [
        Student(i, found[0], _text_under(heads, row, "full name"))
        for i, row in enumerate(rows)
        if (found := re.search(r"\d+$", row[0]))
    ]
    maximum = _text_under(heads, rows[students[0].row], "maximum grade") if students else ""
    shown = "a scale" if "scale" in heads else ""
    return students, [Column(heads.index("grade"), "Grade", maximum, shown=shown)]


def _blackboard(heads: list[str], rows: Rows) -> tuple[list[Student], list[Column]] | None:
    columns = [
        Column(place, **found.groupdict())
        for place, heading in enumerate(rows[0])
        if (found := BLACKBOARD_COLUMN.fullmatch(heading))
    ]
    if "username" not in heads or (heads[0] == "first name" and not columns):
        return None
    students = [
        Student(i, username, _text_under(heads, row, "first name", "last name"))
        for i, row in enumerate(rows)
        if i and (username := _text_under(heads, row, "username"))
    ]
    return students, columns


def _moodle_export(heads: list[str], rows: Rows) -> tuple[list[Student], list[Column]] | None:
    if heads[0] != "first name":
        return None
    names = (_text_under(heads, row, "first name", "last name", "surname") for row in rows)
    columns = [
        Column(place, found["title"])
        for place, heading in enumerate(rows[0])
        if (found := MOODLE_COLUMN.fullmatch(heading))
    ]
    return [Student(i, "", name) for i, name in enumerate(names) if i and name], columns


LAYOUTS = [
    (CANVAS, _canvas),
    (MOODLE, _moodle_worksheet),
    (BLACKBOARD, _blackboard),
    (MOODLE, _moodle_export),
]


def _text_under(heads: list[str], row: list[str], *wanted: str) -> str:
    return " ".join(row[heads.index(head)] for head in wanted if head in heads).strip()


def _choose(path: Path, columns: list[Column], wanted: str | None, heads: list[str]) -> Column:
    """The one column that is meant. A guess could put marks under another assignment."""
    if not columns:
        raise ClassroomError(
            f"{path} has no column for an assignment's marks. Create the assignment on your "
            "platform, and export the gradebook again with its marks as numbers."
        )
    text = (wanted or "").casefold()
    exact = [c for c in columns if text and text in (c.title.casefold(), c.id)]
    words = re.compile(rf"(?<!\w){re.escape(text)}(?!\w|\.\d)" if text else "")
    options = exact or [c for c in columns if words.search(heads[c.place].casefold())]
    if len(options) != 1:
        listed = "".join(f"\n  {heads[column.place]}" for column in options or columns)
        raise ClassroomError(
            f"Set COLUMN (--column) to whole words that only one heading in {path} has:{listed}"
        )
    return options[0]


def _maximum(column: Column, out_of: float | None) -> float:
    if column.shown not in ("", "Score"):
        raise ClassroomError(
            f"The column {column.title!r} shows its marks as {column.shown.lower()}. "
            "Set it to show points, and export the gradebook again."
        )
    stated = sheets.number(re.sub(r"[.,](?=.*[.,])", "", column.maximum))
    if stated is not None and out_of not in (None, stated):
        raise ClassroomError(f"{column.title!r} is out of {stated:g}, not {out_of:g}. Drop OUT_OF.")
    maximum = out_of if stated is None else stated
    if maximum is None:
        raise ClassroomError(
            f"The gradebook does not say what {column.title!r} is out of. "
            "Give its maximum on the platform as OUT_OF (--out-of)."
        )
    if not 0 < maximum < math.inf:
        raise ClassroomError(f"{column.title!r} is out of {maximum:g}. It needs a maximum above 0.")
    return maximum
