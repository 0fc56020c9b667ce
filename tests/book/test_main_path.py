"""The primer and the chapters stay short, and make the reader act."""

import re
from itertools import pairwise
from pathlib import Path

import nbformat
import pytest

from book._ext.notebooks import CHOICE, label

BOOK = Path(__file__).parents[2] / "book"
CHAPTERS = sorted(BOOK.glob("chapters/*.ipynb"))
PRIMER = BOOK / "foundations.ipynb"
LESSONS = [PRIMER, *CHAPTERS, BOOK / "whole-study.ipynb"]
each_lesson = pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)


def read(path):
    return nbformat.read(path, as_version=4).cells


def main_path(path):
    """The Markdown cells up to a chapter's "How to report it", or the primer's "Summary"."""
    cells = [cell for cell in read(path) if cell.cell_type == "markdown"]
    end = "## Summary" if path == PRIMER else "## How to report it"
    return cells[: [cell.source for cell in cells].index(end)]


def words(text):
    """Everything that is read, folded or not. A formula counts as one word."""
    text = re.sub(r"\$\$.+?\$\$|\$.+?\$", "x", text, flags=re.DOTALL)
    text = re.sub(r"\]\([^)]*\)|</?[a-z][^>]*>", " ", text)
    return sum(bool(re.search(r"\w", word)) for word in text.split())


@each_lesson
def test_it_is_short(path):
    count = sum(words(cell.source) for cell in main_path(path))
    assert count <= (1900 if path == PRIMER else 2800)


@each_lesson
def test_each_section_of_the_main_path_ends_with_one_question(path):
    sections = re.split("^## ", "\0\n".join(c.source for c in main_path(path)), flags=re.MULTILINE)
    assert len(sections) > 3
    for section in sections[1:]:
        asks = [
            cell.startswith("**Check yourself ") for cell in section.strip("\0\n").split("\0\n")
        ]
        assert asks[-1] and sum(asks) == 1, section.partition("\0")[0]


@each_lesson
def test_a_question_has_one_right_choice_and_a_reason_for_each(path):
    right = []
    for cell in filter(lambda cell: label(cell, "Check yourself"), read(path)):
        choices = list(CHOICE.finditer(cell.source))
        assert len(choices) == cell.source.count("<details") >= 3, cell.source
        assert "".join(choice["letter"] for choice in choices) == "abcde"[: len(choices)]
        (letter,) = (choice["letter"] for choice in choices if choice["verdict"] == "Yes")
        right.append(letter)
        for choice in choices:
            assert words(choice["reason"]) >= 5, choice[0]
            assert not re.search(r"[$*`]", choice["text"]), "A summary takes HTML, not Markdown."
    assert len(set(right)) > 1


@each_lesson
def test_each_explorers_answer_is_folded_below_it(path):
    pairs = pairwise(read(path))
    answers = [after for cell, after in pairs if "explorer" in cell.metadata.get("tags", [])]
    assert answers
    for answer in answers:
        assert answer.source.startswith(
            '<details class="answer"><summary>What happens</summary>\n\n'
        )
        assert answer.source.endswith("\n\n</details>")


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_a_chapter_leads_to_the_primer_and_to_its_companion(path):
    text = " ".join(cell.source for cell in read(path))
    assert "](../foundations.ipynb" in text and f"](../further/{path.name}" in text
