"""Remember which assignment each gradebook column is for, so that no other's marks go in it."""

import hashlib
import json
from pathlib import Path

from .. import ClassroomError, masters
from ..course import Course
from .gradebook import Gradebook


def check(course: Course, book: Gradebook, guessed: str, files: int) -> None:
    """Refuse to fill in the column on the word of a few files, which may be the wrong notebook."""
    owner = _load(course).get(_key(book))
    if owner == guessed:
        return
    others = any(course.results(name).exists() for name in masters.NAMES if name != guessed)
    if owner or (others and 2 * files < len(book.students)):
        past = f"was filled in for {owner}" if owner else "may be for another assignment"
        raise ClassroomError(
            f"These files look like {guessed}, but the column {book.column.title!r} {past}. "
            "Nothing was marked. Set ASSIGNMENT (--assignment) to the one that the column is for."
        )


def remember(course: Course, book: Gradebook, name: str) -> None:
    _path(course).write_text(json.dumps(_load(course) | {_key(book): name}), encoding="utf-8")


def _path(course: Course) -> Path:
    return course.folder / "marks" / "columns.json"


def _load(course: Course) -> dict[str, str]:
    try:
        return dict(json.loads(_path(course).read_bytes()))
    except (FileNotFoundError, ValueError, TypeError):
        return {}


def _key(book: Gradebook) -> str:
    if book.column.id or book.column.title != "Grade":
        return f"{book.platform} {book.column.id or book.column.title}"
    # Every Moodle worksheet has this heading, so go by the file's name and its participants.
    ids = " ".join(sorted(student.id for student in book.students))
    return f"{book.path.name} {hashlib.sha256(ids.encode()).hexdigest()[:8]}"
