"""Read a folder or a zip of submissions. Files are only read, and a zip is never unpacked."""

import hashlib
import json
import lzma
import os
import unicodedata
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple
from zipfile import BadZipFile, ZipFile, ZipInfo

from .. import ClassroomError

MAX_MEGABYTES = 50
CLUTTER = {"__MACOSX", ".ipynb_checkpoints", ".DS_Store", "Thumbs.db", "desktop.ini"}

Opener = Callable[[], IO[bytes]]


class Cell(NamedTuple):
    """All that is taken from a student's cell."""

    id: str
    kind: str
    source: str


@dataclass
class Submission:
    """A file's name and its cells, or else the `problem` that keeps it from being marked.

    `digest` knows the same work again under another name.
    """

    name: str
    cells: list[Cell] = field(default_factory=list)
    problem: str = ""
    digest: str = ""


def read(path: Path) -> list[Submission]:
    found: dict[str, Submission] = {}
    for raw_name, opener in _files(path):
        file = PurePosixPath(raw_name)
        if CLUTTER.intersection(file.parts) or file.name.startswith("._"):
            continue
        name = _printable(raw_name)
        while name in found:
            name += " (again)"
        found[name] = _submission(name, opener, file.suffix.lower())
    if not found:
        raise ClassroomError(f"There are no files in {path}.")
    return sorted(found.values(), key=lambda submission: submission.name.casefold())


def _submission(name: str, opener: Opener, suffix: str) -> Submission:
    content, cells, problem = b"", [], ""
    try:
        content = _content(opener)
        cells = _cells(content, suffix)
        # Saving a notebook again changes its outputs, and may change its own cells' ids.
        content = json.dumps([cell.source for cell in cells if cell.source]).encode()
    except ValueError as error:
        problem = str(error)
    return Submission(name, cells, problem, hashlib.sha256(content).hexdigest())


def _files(path: Path) -> Iterator[tuple[str, Opener]]:
    if not path.exists():
        raise ClassroomError(
            f"There is no {path}. Name the folder or zip of submissions: "
            'make grade SUBMISSIONS="path/to/export.zip"'
        )
    if path.is_dir():
        for file in sorted(filter(Path.is_file, path.rglob("*"))):
            name = _decode(os.fsencode(file.relative_to(path).as_posix()))
            yield name, partial(_open, file)
    elif path.suffix.lower() == ".ipynb":
        raise ClassroomError(f"{path} is one notebook. Name the folder that holds the class's.")
    else:
        try:
            archive = ZipFile(path)
        except BadZipFile:
            raise ClassroomError(f"{path} is not a folder or a whole zip file.") from None
        with archive:
            for member in archive.infolist():
                if not member.is_dir():
                    yield _member_name(member), partial(archive.open, member)


def _open(file: Path) -> IO[bytes]:
    return file.open("rb")


def _member_name(member: ZipInfo) -> str:
    """Many zip tools write UTF-8 names without setting the flag that says so."""
    declared_utf8 = member.flag_bits & 0x800
    try:
        name = member.filename if declared_utf8 else _decode(member.filename.encode("cp437"))
    except UnicodeEncodeError:
        name = member.filename
    return name.replace("\\", "/")


def _decode(name: bytes) -> str:
    try:
        return name.decode("utf-8")
    except UnicodeDecodeError:
        return name.decode("cp437")


def _printable(name: str) -> str:
    """One spelling for accents, whichever system saved them, and no control characters."""
    letters = unicodedata.normalize("NFC", name)
    return "".join(letter if letter.isprintable() else " " for letter in letters).strip()


def _content(opener: Opener) -> bytes:
    try:
        with opener() as file:
            content = file.read(MAX_MEGABYTES * 10**6 + 1)
    except (OSError, BadZipFile, EOFError, RuntimeError, zlib.error, lzma.LZMAError) as error:
        reason = "it is damaged, locked or protected by a password"
        raise ValueError(f"The file could not be read: {reason}.") from error
    if len(content) > MAX_MEGABYTES * 10**6:
        raise ValueError(
            f"The file is over {MAX_MEGABYTES} MB. Clear its outputs and save it again."
        )
    return content


def _cells(content: bytes, suffix: str) -> list[Cell]:
    """Judge a file by its content, since browsers sometimes add .txt or .json to a notebook."""
    if not content.strip():
        raise ValueError("The file is empty.")
    try:
        return [_cell(cell) for cell in json.loads(content)["cells"]]
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        if suffix == ".ipynb":
            raise ValueError("The file is corrupt: it cannot be read as a notebook.") from None
        raise ValueError("The file is not a notebook. Hand in the .ipynb file itself.") from None


def _cell(cell: dict[str, Any]) -> Cell:
    # Editors differ in which of a cell's two ids they keep.
    name = cell.get("metadata", {}).get("nbgrader", {}).get("grade_id") or cell.get("id", "")
    source = "".join(cell["source"]).encode("utf-8", "replace").decode().replace("\r\n", "\n")
    return Cell(str(name), str(cell["cell_type"]), source.rstrip())
