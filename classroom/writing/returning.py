"""The feedback as a zip that the platform takes back. Blackboard has no such upload."""

from pathlib import Path, PurePosixPath
from zipfile import ZIP_DEFLATED, ZipFile

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell, new_notebook

from ..reading import roster
from ..reading.platforms import CANVAS, MOODLE
from ..settling import attempts
from ..settling.marks import Script
from . import report


def write(folder: Path, master: NotebookNode, scripts: list[Script]) -> list[str]:
    """Zip the feedback of each student whose mark is final, and return a summary."""
    groups = attempts.by_student(scripts)
    lines = []
    for platform, files in ((CANVAS, _for_canvas), (MOODLE, _for_moodle)):
        path = folder / f"feedback-for-{platform.lower()}.zip"
        path.unlink(missing_ok=True)
        own = [group for student, group in groups.items() if student[0] == platform]
        members: dict[str, str] = {}
        for group in own:
            if (script := attempts.counted(group)) and script.final:
                members |= files(report.feedback(master, script), group)
        if members:
            with ZipFile(path, "w", ZIP_DEFLATED) as archive:
                for name, content in members.items():
                    archive.writestr(name, content)
            lines.append(f"Feedback for {platform}, {len(members)} of {len(own)} students: {path}")
    return lines


def _for_canvas(page: str, group: list[Script]) -> dict[str, str]:
    """Canvas takes a file named after one in the latest submission, and returns it under that name.

    So the feedback has to be a notebook too.
    """
    names = [PurePosixPath(roster.given_name(script.name)) for script in group]
    notebooks = [name.name for name in names if name.suffix.lower() == ".ipynb"]
    body = page.partition("<main>")[2].rpartition("</main>")[0]
    # Markdown leaves a block of HTML alone as far as its first blank line.
    html = body.replace("\r", "").replace("\n", "&#10;").replace("$", "&#36;")
    notebook = new_notebook(cells=[new_markdown_cell(f"<div>{html}</div>")])
    return {name: nbformat.writes(notebook) for name in notebooks[-1:]}


def _for_moodle(page: str, group: list[Script]) -> dict[str, str]:
    """Moodle before 4.1 needs the last underscore, and later versions accept it."""
    origin = group[-1].origin
    assert origin
    return {f"{origin.label}_{origin.id}_assignsubmission_file_/feedback.html": page}
