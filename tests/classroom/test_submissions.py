"""Reading what was handed in, and setting it into the master."""

import json
from zipfile import ZipFile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

from classroom import ClassroomError, masters
from classroom.reading import submissions
from classroom.restoring.restore import restore
from tests.classroom.students import cell, fill_in, hand_in

MASTER = masters.master("tau-c", 5)


@pytest.fixture
def restored(tmp_path):
    def read_and_restore(notebook):
        (file,) = submissions.read(hand_in(tmp_path, {"a.ipynb": json.dumps(notebook)}))
        work = restore(file.cells, MASTER)
        return work.notebook, work.notes

    return read_and_restore


@pytest.mark.parametrize(
    "content", ["[]", "null", "{}", '{"cells": 3}', '{"cells": [1]}', '{"cells": [{"source": 1}]}']
)
def test_json_that_is_no_notebook_is_corrupt(tmp_path, content):
    (file,) = submissions.read(hand_in(tmp_path, {"a.ipynb": content}))
    assert "corrupt" in file.problem


def test_a_notebook_is_known_by_its_content(tmp_path):
    text = nbformat.writes(MASTER)
    (tmp_path / "a.ipynb.txt").write_text(text, encoding="utf-8-sig")
    (tmp_path / "Åsa Ek_17_file").mkdir()
    (tmp_path / "Åsa Ek_17_file" / "a.ipynb").write_text(text, encoding="utf-16")
    found = {file.name: len(file.cells) for file in submissions.read(tmp_path)}
    assert found == dict.fromkeys(["a.ipynb.txt", "Åsa Ek_17_file/a.ipynb"], len(MASTER.cells))


def test_odd_members_of_a_zip_each_get_a_row(tmp_path, monkeypatch):
    monkeypatch.setattr(submissions, "MAX_MEGABYTES", 1)
    path = tmp_path / "class.zip"
    with ZipFile(path, "w") as archive, pytest.warns(UserWarning, match="Duplicate"):
        for name, content in [("Zo__", ""), ("a", "sound"), ("a", ""), ("big", "x" * 1_000_001)]:
            archive.writestr(name, content)
    path.write_bytes(path.read_bytes().replace(b"Zo__", "Zoë".encode()).replace(b"sound", b"SOUND"))
    problems = {file.name: file.problem for file in submissions.read(path)}
    assert list(problems) == ["a", "a (again)", "big", "Zoë"]
    assert "damaged" in problems["a"] and "over 1 MB" in problems["big"]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("none", "There is no"),
        ("empty", "no files"),
        ("a.zip", "whole zip"),
        ("a.ipynb", "one note"),
    ],
)
def test_a_path_that_holds_no_class_is_refused(tmp_path, name, message):
    (hand_in(tmp_path, {"a.zip": "PK", "a.ipynb": "{}"}) / "empty").mkdir()
    with pytest.raises(ClassroomError, match=message):
        submissions.read(tmp_path / name)


@pytest.mark.parametrize("lost", ["id", "metadata"])
def test_either_id_identifies_a_cell_wherever_it_is_moved(restored, lost):
    notebook = fill_in("tau-c", 5)
    notebook.cells.reverse()
    for each in notebook.cells:
        del each[lost]
    assert restored(notebook) == (MASTER, [])


def test_answers_in_cells_of_the_students_own_count(restored):
    notebook = fill_in("tau-c", 5, q8=masters.TEXT_STUB)
    notebook.cells[notebook.cells.index(cell(notebook, "q3-answer"))] = new_code_cell("mine = 1")
    notebook.cells.append(new_markdown_cell("My report."))
    marked, notes = restored(notebook)
    sources = [each.source for each in masters.questions(marked)[2].cells[1:-1]]
    assert sources == ["mine = 1", ""]
    assert cell(marked, "q8-answer").source == "My report."
    assert notes == ["q3: the answer cell was deleted."]


def test_an_edited_seed_is_put_back_and_noted(restored):
    marked, notes = restored(fill_in("tau-c", 6))
    assert masters.seed_of(marked) == 5
    assert len(notes) == 1 and "has seed 6" in notes[0]


@pytest.mark.parametrize("line", ["%pip install x", "!python -m pip install x", "pip install x"])
def test_installations_are_not_run_on_the_markers_computer(restored, line):
    marked, _ = restored(fill_in("tau-c", 5, q1=f"{line}\ntied = 3"))
    assert cell(marked, "q1-answer").source == "pass  # an installation was skipped\ntied = 3"
