"""Hand out the book's assignments and mark them with nbgrader: `python -m classroom --help`.

`masters` makes the student copies and needs only nbformat, so the site can use it. `grading` joins
the five steps of marking, a folder each, which docs/marking.md describes.
"""

TIMEOUT = 30


class ClassroomError(Exception):
    """Something that the teacher must put right. The message says what, and how."""
