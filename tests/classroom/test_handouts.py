"""The student copies, and the course folder that they are written to."""

import re
import subprocess
import sys
import tarfile
from contextlib import suppress
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell
from nbgrader.preprocessors import ClearHiddenTests, ClearSolutions

from classroom import ClassroomError, masters
from classroom.__main__ import main
from classroom.course import Course
from tests.classroom import answers
from tests.classroom.students import cell, fill_in, hand_in
from tests.released.release import STORED


@pytest.mark.parametrize("name", masters.NAMES)
def test_a_student_copy_is_what_nbgrader_would_release(name):
    theirs = masters.master(name)
    for step in (ClearSolutions(), ClearHiddenTests()):
        theirs, _ = step.preprocess(theirs, {})
    ours = masters.student_copy(masters.master(name))
    nbformat.validate(ours)
    assert [c.source for c in ours.cells] == [c.source.rstrip() for c in theirs.cells]


@pytest.mark.parametrize("marker", ["BEGIN HIDDEN TESTS", "END HIDDEN TESTS"])
def test_a_mistyped_marker_stops_the_release(marker):
    master = masters.master("tau-c")
    cell(master, "q1-tests").source = cell(master, "q1-tests").source.replace(marker, "")
    with pytest.raises(ClassroomError, match="stray"):
        masters.student_copy(master)


def last_report(cells, monkeypatch):
    """What the last cell shows when `cells` have been run, whether or not they failed."""
    shown, names = [], {}
    monkeypatch.setattr("IPython.display.display", shown.append)
    for each in cells:
        if each.cell_type == "code":
            with suppress(Exception):
                exec(each.source, names)
    return shown[-1].data


@pytest.mark.parametrize("name", masters.NAMES)
def test_the_last_cell_finds_every_question_of_a_blank_copy_unanswered(name, monkeypatch):
    cells = masters.student_copy(masters.master(name)).cells
    assert not cells[-1].metadata.editable
    assert last_report(cells, monkeypatch).count("unanswered") == 7
    alone = last_report(cells[-1:], monkeypatch)
    assert alone.count("has not run") == 7
    assert "cannot see written answers, so look at **Question 8**" in alone
    assert "Save before you download" in alone


def test_the_last_cell_gives_each_checks_latest_result(monkeypatch):
    name = "superiority"
    own = {q: answers.wrong(name, q)[0] for q in ("q2", "q7")}
    notebook = fill_in(name, 7, q3=masters.CODE_STUB, q4="def (", **own)
    cells = [each for each in notebook.cells if "q5" not in each.id]
    spoiled = [new_code_cell("x_ratings = y_ratings"), cell(notebook, "q6-tests")]
    report = last_report([*cells, *spoiled, cells[-1]], monkeypatch)
    assert re.findall(r"Question \d: \W*([a-z ]+)", report) == [
        "passes its check",
        "does not pass its check yet",
        "unanswered",
        "unanswered",
        "its check has not run",
        "does not pass its check yet",
        "look again",
    ]


def test_an_error_need_not_stop_run_all():
    """JupyterLab heeds a tag. JupyterLite stops at any error that IPython shows in its own way."""
    handout = masters.student_copy(masters.master("tau-c"))
    for ending in ("q1-answer", "q1-tests"):
        assert cell(handout, ending).metadata.tags == ["raises-exception"]
    code = (
        "import sys, IPython; run = IPython.InteractiveShell.instance().run_cell; "
        "run(sys.argv[1]); sys.platform = 'emscripten'; run(sys.argv[2]); run(sys.argv[3])"
    )
    sources = [cell(handout, ending).source for ending in ("seed", "tools", "q1-answer")]
    run = subprocess.run([sys.executable, "-c", code, *sources], capture_output=True)
    assert b"NotImplementedError" in run.stderr and b"Error" not in run.stdout


def test_student_copies_do_not_need_nbgrader(tmp_path):
    code = (
        "import sys; sys.modules['nbgrader'] = None; from classroom.__main__ import main; "
        "main(['assignments', '--course', sys.argv[1]]); main(['grade', 'x'])"
    )
    command = [sys.executable, "-c", code, tmp_path]
    run = subprocess.run(command, cwd=Path(__file__).parents[2], capture_output=True, text=True)
    assert len(list((tmp_path / "handouts").iterdir())) == 4
    assert run.stderr.startswith("Marking needs nbgrader")


def test_a_course_keeps_its_seed_and_stays_out_of_git(tmp_path):
    course = Course(tmp_path)
    course.release()
    course.release(2027)
    course.release()
    seeds = [masters.seed_of(nbformat.read(path, 4)) for path in course.handouts.iterdir()]
    assert seeds == [2027] * 4
    assert (tmp_path / ".gitignore").read_text() == "*\n"


@pytest.mark.parametrize(
    ("seed", "file", "label"),
    [
        (2027, "seed-2027-tau-c.ipynb", "(seed 2027)"),
        (0, "assignment-1-tau-c.ipynb", "(seed 0, the site's copy)"),
    ],
)
def test_the_name_and_the_title_tell_a_courses_copy_from_the_sites(seed, file, label, tmp_path):
    path = Course(tmp_path).release(seed)[0]
    handout, title = nbformat.read(path, 4), "Assignment 1. Pairs, bounds and τc"
    assert path.name == file
    assert handout.cells[0].source.startswith(f"# {title} {label}\n")
    assert masters.title(handout) == title


def test_a_released_course_keeps_its_handouts_names_until_its_seed_changes(tmp_path):
    with tarfile.open(STORED / "a94dc50/course.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    course = Course(tmp_path / "course")
    before = set(course.handouts.iterdir())
    assert set(course.release()) == before == set(course.handouts.iterdir())

    (course.folder / "marks").rename(tmp_path / "marks")
    course.release(2028)
    assert {path.name[:9] for path in course.handouts.iterdir()} == {"seed-2028"}


def test_the_seed_cannot_change_under_a_marked_class(tmp_path):
    course = Course(tmp_path)
    course.release(1)
    course.results("tau-c").mkdir(parents=True)
    with pytest.raises(ClassroomError, match="holds marks for seed 1"):
        course.release(2)
    assert course.seed == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("assignments --seed -1", "The seed must be from 0"),
        ("assignments --course class", "holds other files"),
        ("grade class --course none", "Run `make assignments` first"),
        ("grade class", "do not show which assignment"),
        ("grade .", "holds the course itself"),
        ("grade class --timeout 0", "at least 1 second"),
    ],
)
def test_a_bad_command_is_explained(arguments, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    main(["assignments"])
    hand_in(tmp_path / "class", {"notes.txt": "hello"})
    with pytest.raises(SystemExit, match=message):
        main(arguments.split())
